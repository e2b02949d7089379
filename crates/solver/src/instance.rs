//! An instance in whole numbers, with equal lengths grouped.

/// The most items that are ever listed one by one. [`Instance::MAX_GROUPED_ITEMS`] is the limit for
/// work that follows the different lengths.
pub const MAX_ITEMS: u64 = 10_000_000;
/// The largest capacity.
pub const MAX_CAPACITY: u64 = 1_000_000_000_000_000_000;
/// The largest `items * capacity`, so that sums of lengths or of bins fit an `i64` twice over.
pub const MAX_VOLUME: u64 = 4_000_000_000_000_000_000;

/// A length and how many items have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ItemType {
    /// The length of each item.
    pub length: u64,
    /// The number of items.
    pub demand: u64,
}

/// Why numbers do not make an instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// The capacity is zero or above [`MAX_CAPACITY`].
    #[error("the capacity must be between 1 and {MAX_CAPACITY}")]
    Capacity,
    /// An item has length zero.
    #[error("a length must be above zero")]
    ZeroLength,
    /// An item fits no bin.
    #[error("the length {0} is above the capacity")]
    TooLong(u64),
    /// There are more than [`Instance::MAX_GROUPED_ITEMS`] items.
    #[error("more than {} items, which is the limit", Instance::MAX_GROUPED_ITEMS)]
    TooManyItems,
    /// `items * capacity` is above [`MAX_VOLUME`].
    #[error("overflow: items times capacity is above {MAX_VOLUME}, which is the limit")]
    Overflow,
}

/// A capacity and the items to pack.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    capacity: u64,
    types: Vec<ItemType>,
    items: u64,
    total_length: u64,
}

impl Instance {
    /// The most items in an instance. Every count of items fits an `i32`.
    pub const MAX_GROUPED_ITEMS: u64 = 2_000_000_000;

    /// Builds an instance from `(length, demand)` pairs in any order. A length may repeat.
    pub fn new(
        capacity: u64,
        demands: impl IntoIterator<Item = (u64, u64)>,
    ) -> Result<Self, InstanceError> {
        if !(1..=MAX_CAPACITY).contains(&capacity) {
            return Err(InstanceError::Capacity);
        }
        let mut types = Vec::new();
        let mut items = 0u64;
        for (length, demand) in demands {
            items = items.saturating_add(demand);
            if length == 0 {
                return Err(InstanceError::ZeroLength);
            } else if length > capacity {
                return Err(InstanceError::TooLong(length));
            } else if items > Self::MAX_GROUPED_ITEMS {
                return Err(InstanceError::TooManyItems);
            } else if items.saturating_mul(capacity) > MAX_VOLUME {
                return Err(InstanceError::Overflow);
            } else if demand > 0 {
                types.push(ItemType { length, demand });
            }
        }
        types.sort_unstable_by_key(|kind| std::cmp::Reverse(kind.length));
        types.dedup_by(|next, kept| {
            let same = next.length == kept.length;
            if same {
                kept.demand += next.demand;
            }
            same
        });
        types.shrink_to_fit();
        let total_length = types.iter().map(|kind| kind.length * kind.demand).sum();
        Ok(Self { capacity, types, items, total_length })
    }

    /// Builds an instance from one length per item.
    pub fn from_lengths(capacity: u64, lengths: &[u64]) -> Result<Self, InstanceError> {
        Self::new(capacity, lengths.iter().map(|&length| (length, 1)))
    }

    /// The capacity of each bin.
    pub fn capacity(&self) -> u64 {
        self.capacity
    }

    /// The different lengths, longest first, each with a demand of at least one.
    pub fn types(&self) -> &[ItemType] {
        &self.types
    }

    /// One length per item, longest first. Above [`MAX_ITEMS`], work with [`Instance::types`].
    pub fn lengths(&self) -> impl Iterator<Item = u64> + '_ {
        self.types.iter().flat_map(|kind| std::iter::repeat_n(kind.length, kind.demand as usize))
    }

    /// The number of items.
    pub fn items(&self) -> u64 {
        self.items
    }

    /// The sum of all lengths.
    pub fn total_length(&self) -> u64 {
        self.total_length
    }

    /// The continuous bound, `ceil(total length / capacity)`.
    pub fn continuous_bound(&self) -> u64 {
        self.total_length.div_ceil(self.capacity)
    }
}
