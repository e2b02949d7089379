//! The unpacked items, with quick answers to "what is the longest one that fits?".

use std::sync::Arc;

use crate::index_set::IndexSet;
use crate::{Instance, ItemType};

/// The most entries in the table from free room to slot, unless there are more slots than that.
const MAX_TABLE: u64 = 1 << 14;

/// Items in numbered *slots*, longest first.
///
/// A slot holds all items of one length if the search groups them, and a single item otherwise.
/// Slots keep their numbers as they empty. Searches skip empty slots, and those that go towards
/// shorter items return [`Items::end`] if they find nothing.
#[derive(Clone, Debug)]
pub struct Items {
    capacity: u64,
    /// One more than there are slots: the end is a slot of length zero that is never emptied.
    lengths: Arc<[u64]>,
    /// Entry `i` is the first slot shorter than `i << shift`.
    shorter: Arc<[u32]>,
    shift: u32,
    left: Vec<u32>,
    present: IndexSet,
}

impl Items {
    /// All items of an instance, with one slot per length if `grouped` and per item if not.
    pub fn new(instance: &Instance, grouped: bool) -> Self {
        let types = instance.types().iter();
        let (lengths, left): (Vec<u64>, Vec<u32>) = if grouped {
            types.map(|kind| (kind.length, kind.demand as u32)).chain([(0, 1)]).unzip()
        } else {
            (instance.lengths().chain([0]).collect(), vec![1; instance.items() as usize + 1])
        };
        let end = lengths.len() - 1;
        let entries = MAX_TABLE.min(64 * lengths.len() as u64).max(end as u64 / 4);
        let shift = (instance.capacity() / entries).checked_ilog2().map_or(0, |log| log + 1);
        let mut slot = end;
        let shorter = (0..(instance.capacity() >> shift) + 2).map(|entry| {
            while slot > 0 && lengths[slot - 1] < entry << shift {
                slot -= 1;
            }
            slot as u32
        });
        let shorter = shorter.collect();
        let present = IndexSet::up_to(end);
        Self {
            capacity: instance.capacity(),
            lengths: lengths.into(),
            shorter,
            shift,
            left,
            present,
        }
    }

    /// Becomes equal to `other`, which must be a clone of the same items, without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.left.copy_from_slice(&other.left);
        self.present.copy_from(&other.present);
    }

    /// The capacity of a bin.
    #[inline(always)]
    pub fn capacity(&self) -> u64 {
        self.capacity
    }

    /// The number after the last slot. Its length is zero.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.lengths.len() - 1
    }

    /// The length of the items in a slot.
    #[inline(always)]
    pub fn length(&self, slot: usize) -> u64 {
        self.lengths[slot]
    }

    /// How many items a slot still holds.
    #[inline(always)]
    pub fn left(&self, slot: usize) -> u64 {
        self.left[slot].into()
    }

    /// The first slot from `slot` on that holds an item.
    #[inline(always)]
    pub fn first_from(&self, slot: usize) -> usize {
        self.present.first_from(slot)
    }

    /// The last slot before `slot` that holds an item.
    #[inline(always)]
    pub fn last_before(&self, slot: usize) -> Option<usize> {
        self.present.last_before(slot)
    }

    /// The last slot that holds an item.
    #[inline(always)]
    pub fn shortest(&self) -> Option<usize> {
        self.last_before(self.end())
    }

    /// The first slot, empty or not, no longer than `room`, which is at most the capacity.
    #[inline(always)]
    pub fn boundary(&self, room: u64) -> usize {
        let entry = (room >> self.shift) as usize;
        let first = self.shorter[entry + 1] as usize;
        if self.shift == 0 {
            return first;
        }
        let unsure = &self.lengths[first..self.shorter[entry] as usize];
        first + unsure.partition_point(|&length| length > room)
    }

    /// The first slot from `slot` on that holds an item no longer than `room`.
    #[inline(always)]
    pub fn first_fitting(&self, room: u64, slot: usize) -> usize {
        self.first_from(self.boundary(room).max(slot))
    }

    /// The slots that hold items, in order.
    #[inline]
    pub fn slots(&self) -> impl Iterator<Item = usize> + '_ {
        self.present.iter().take_while(|&slot| slot < self.end())
    }

    /// The contents of the slots that hold items, longest first. A length may repeat.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = ItemType> + '_ {
        self.slots().map(|slot| ItemType { length: self.length(slot), demand: self.left(slot) })
    }

    /// Removes `copies` items from a slot that holds at least that many.
    #[inline(always)]
    pub fn take(&mut self, slot: usize, copies: u64) {
        let left = &mut self.left[slot];
        *left -= copies as u32;
        if *left == 0 {
            self.present.remove(slot);
        }
    }

    /// Returns one or more items that were taken from a slot.
    #[inline(always)]
    pub fn put_back(&mut self, slot: usize, copies: u64) {
        debug_assert!(copies > 0 && slot < self.end(), "only items that were taken come back");
        self.left[slot] += copies as u32;
        self.present.insert(slot);
    }
}
