//! A plain exact search for a few items, against which the answers of cuts are checked.
//!
//! It shares no code with the search or its cuts. It tries the maximal columns for the longest
//! item in decreasing lexicographic order, and remembers the remainders that failed.

use std::collections::HashMap;

use crate::{Instance, Packing};

/// The recursion goes one call deeper for each item.
const MAX_ITEMS: u64 = 300;

/// The question was too large for the steps that were left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GaveUp;

/// Answers questions about parts of one instance.
#[derive(Debug)]
pub struct Exact {
    capacity: u64,
    lengths: Vec<u64>,
    /// The copies of each length that are not yet placed.
    left: Vec<u32>,
    /// The most bins that were found too few for each remainder.
    failed: HashMap<Vec<u32>, u64>,
    /// The lengths of the placed items, with a zero after each bin.
    placed: Vec<u64>,
    steps: u64,
}

/// The bins that are still to be filled, the open one included, and the length that they must take.
#[derive(Clone, Copy)]
struct Goal {
    bins: u64,
    total: u64,
}

impl Exact {
    /// All its answers together may take about `steps` looks at a length.
    pub fn new(instance: &Instance, steps: u64) -> Self {
        let lengths = instance.types().iter().map(|kind| kind.length).collect();
        let (left, failed, placed) = Default::default();
        Self { capacity: instance.capacity(), lengths, left, failed, placed, steps }
    }

    /// The lexicographically greatest packing of some of the instance's items, given as lengths
    /// with their copies, among those with at most `bins` bins.
    pub fn pack(&mut self, items: &[(u64, u64)], bins: u64) -> Result<Option<Packing>, GaveUp> {
        let count: u64 = items.iter().map(|(_, copies)| copies).sum();
        if count > MAX_ITEMS {
            return Err(GaveUp);
        }
        self.spend(self.lengths.len())?;
        self.left.clear();
        self.left.resize(self.lengths.len(), 0);
        for &(length, copies) in items {
            self.left[self.lengths.partition_point(|&other| other > length)] += copies as u32;
        }
        self.placed.clear();
        let total = items.iter().map(|(length, copies)| length * copies).sum();
        let found = self.open_bin(Goal { bins: bins.min(count), total })?;
        Ok(found.then(|| {
            let mut packing = Packing::default();
            for bin in self.placed.split(|&length| length == 0).filter(|bin| !bin.is_empty()) {
                packing.push(1, bin.iter().map(|&length| (length, 1)));
            }
            packing
        }))
    }

    fn spend(&mut self, steps: usize) -> Result<(), GaveUp> {
        self.steps = self.steps.saturating_sub(steps as u64 + 1);
        if self.steps == 0 { Err(GaveUp) } else { Ok(()) }
    }

    fn open_bin(&mut self, goal: Goal) -> Result<bool, GaveUp> {
        let Some(longest) = self.left.iter().position(|&copies| copies > 0) else {
            return Ok(true);
        };
        let Some(spare) = (goal.bins * self.capacity).checked_sub(goal.total) else {
            return Ok(false);
        };
        self.spend(self.left.len() + 20)?;
        if self.failed.get(&self.left).is_some_and(|&bins| bins >= goal.bins) {
            return Ok(false);
        }
        let found = self.place(longest, self.capacity, spare + 1, goal)?;
        if !found {
            self.failed.insert(self.left.clone(), goal.bins);
        }
        Ok(found)
    }

    /// Puts an item into the open bin, which must end with less room than `below`, and goes on.
    fn place(&mut self, kind: usize, room: u64, below: u64, goal: Goal) -> Result<bool, GaveUp> {
        let length = self.lengths[kind];
        self.left[kind] -= 1;
        self.placed.push(length);
        let found = self.complete(kind, room - length, below, goal)?;
        if !found {
            self.left[kind] += 1;
            self.placed.pop();
        }
        Ok(found)
    }

    fn complete(&mut self, from: usize, room: u64, below: u64, goal: Goal) -> Result<bool, GaveUp> {
        let fitting = from.max(self.lengths.partition_point(|&length| length > room));
        let kinds = fitting..self.lengths.len();
        self.spend(kinds.len() + 4)?;
        let total_of = |this: &Self, kind: usize| this.lengths[kind] * u64::from(this.left[kind]);
        let mut rest: u64 = kinds.clone().map(|kind| total_of(self, kind)).sum();
        let mut below = below;
        for kind in kinds {
            if room >= below + rest {
                return Ok(false);
            } else if self.left[kind] > 0 {
                if self.place(kind, room, below, goal)? {
                    return Ok(true);
                }
                // A column that passes over an item must leave no room for it.
                below = below.min(self.lengths[kind]);
                rest -= total_of(self, kind);
            }
        }
        if room >= below {
            return Ok(false);
        }
        self.placed.push(0);
        let total = goal.total - (self.capacity - room);
        let found = self.open_bin(Goal { bins: goal.bins - 1, total })?;
        if !found {
            self.placed.pop();
        }
        Ok(found)
    }
}

#[cfg(test)]
mod tests {
    use super::{Exact, GaveUp};
    use crate::{Instance, Random};

    /// Tries each item in each bin.
    fn fits(lengths: &[u64], rooms: &mut [u64]) -> bool {
        let Some((&length, rest)) = lengths.split_first() else { return true };
        (0..rooms.len()).any(|bin| {
            let Some(room) = rooms[bin].checked_sub(length) else { return false };
            rooms[bin] = room;
            let found = fits(rest, rooms);
            rooms[bin] += length;
            found
        })
    }

    #[test]
    fn it_finds_a_packing_exactly_where_there_is_one() {
        let mut random = Random::new(1);
        for _ in 0..2000 {
            let capacity = 4 + random.below(30);
            let lengths: Vec<u64> = (0..8).map(|_| 1 + random.below(capacity * 2 / 3)).collect();
            let instance = Instance::from_lengths(capacity, &lengths).unwrap();
            let mut exact = Exact::new(&instance, u64::MAX);
            for (part, bins) in [(8, 3), (6, 2), (8, 2), (8, 4), (7, 3)] {
                let items: Vec<_> = lengths[..part].iter().map(|&length| (length, 1)).collect();
                let found = exact.pack(&items, bins).unwrap();
                let expected = fits(&lengths[..part], &mut vec![capacity; bins as usize]);
                assert_eq!(found.is_some(), expected, "{instance:?}");
                assert!(found.is_none_or(|packing| packing.bins() <= bins));
            }
            assert_eq!(Exact::new(&instance, 3).pack(&[(lengths[0], 1)], 1), Err(GaveUp));
        }
    }
}
