//! A packing taken apart into single bins, for the heuristics to work on.

use std::cmp::Reverse;

use cutbench_solver::{Budget, ItemType, Packing, Pattern, Standing};

/// The cap on the items that a heuristic moves. Beyond it, the fullest bins are set aside.
const MAX_ITEMS: u64 = 5_000;
/// With more different bins than this nothing is moved: handing in a packing would take too long.
const MAX_PATTERNS: usize = 50_000;

/// An item: its length, and its position in the instance's types.
#[derive(Clone, Copy)]
pub struct Item {
    pub length: u64,
    pub kind: usize,
}

#[derive(Default)]
pub struct Bin {
    pub items: Vec<Item>,
    pub room: u64,
}

impl Bin {
    pub fn empty(capacity: u64) -> Self {
        Self { items: Vec::new(), room: capacity }
    }

    /// Moves the items at the set bits of `positions` to another bin. Its room may go through
    /// zero, and is right again once enough is moved out.
    pub fn pass(&mut self, mut positions: u64, other: &mut Self) {
        while let Some(position) = positions.checked_ilog2() {
            positions ^= 1 << position;
            self.pass_one(position as usize, other);
        }
    }

    /// Moves one item to another bin. The last item takes its position.
    pub fn pass_one(&mut self, position: usize, other: &mut Self) {
        let item = self.items.swap_remove(position);
        self.room = self.room.wrapping_add(item.length);
        other.room = other.room.wrapping_sub(item.length);
        other.items.push(item);
    }
}

pub struct Workbench {
    pub bins: Vec<Bin>,
    aside: Packing,
    aside_bins: u64,
}

impl Workbench {
    /// Takes the best packing apart, emptiest bins first.
    pub fn new(standing: &Standing, budget: &mut Budget) -> Self {
        if standing.packing().patterns().len() > MAX_PATTERNS {
            return Self { bins: Vec::new(), aside: Packing::default(), aside_bins: u64::MAX };
        }
        let (types, capacity) = (standing.instance().types(), standing.instance().capacity());
        let room = |pattern: &Pattern| {
            capacity - pattern.items.iter().map(|kind| kind.length * kind.demand).sum::<u64>()
        };
        let mut patterns: Vec<&Pattern> = standing.packing().patterns().iter().collect();
        patterns.sort_by_cached_key(|pattern| Reverse(room(pattern)));
        let (mut bins, mut aside, mut allowed) = (Vec::new(), Packing::default(), MAX_ITEMS);
        for pattern in patterns {
            let size: u64 = pattern.items.iter().map(|kind| kind.demand).sum();
            let taken = pattern.count.min(allowed / size);
            allowed -= taken * size;
            for _ in 0..taken {
                let items = pattern.items.iter().flat_map(|&ItemType { length, demand }| {
                    let kind = types.partition_point(|kind| kind.length > length);
                    std::iter::repeat_n(Item { length, kind }, demand as usize)
                });
                bins.push(Bin { items: items.collect(), room: room(pattern) });
            }
            let rest = pattern.items.iter().map(|kind| (kind.length, kind.demand));
            aside.push(pattern.count - taken, rest);
            budget.spend(60 + taken * (40 + 20 * size));
        }
        Self { bins, aside_bins: aside.bins(), aside }
    }

    /// The number of bins, those set aside included.
    pub fn count(&self) -> u64 {
        self.aside_bins + self.bins.len() as u64
    }

    /// Hands the bins in as a packing.
    pub fn offer(&self, standing: &mut Standing, budget: &mut Budget) {
        let mut packing = self.aside.clone();
        let mut lengths = Vec::new();
        for bin in self.bins.iter().filter(|bin| !bin.items.is_empty()) {
            lengths.extend(bin.items.iter().map(|item| (item.length, 1)));
            debug_assert_eq!(
                lengths.iter().fold(bin.room, |sum, (length, _)| sum.wrapping_add(*length)),
                standing.instance().capacity(),
                "a bin's room is what its items leave"
            );
            lengths.sort_unstable_by_key(|&length| Reverse(length));
            packing.push(1, lengths.drain(..));
        }
        let items: usize = self.bins.iter().map(|bin| bin.items.len()).sum();
        budget.spend((60 * packing.patterns().len() + 15 * items) as u64);
        standing.offer(packing);
    }
}
