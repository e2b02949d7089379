//! Bins that can be fixed, by Martello and Toth's dominance among the bins that the waste allows.
//!
//! Let an item and one or two partners fill a bin exactly. If the item's bin holds a partner, the
//! rest of that bin is no longer than the other partner, and can change places with it. So the
//! full bin may be fixed if, without the partners' lengths, nothing fills the item's bin well enough.

use std::rc::Rc;

use cutbench_solver::Budget;

use crate::node::{Node, Pattern};

/// The largest room whose subset sums are listed.
const MOST_ROOM: u64 = 1 << 22;

/// Full bins that some packing has, if there is any packing.
#[derive(Clone, Debug)]
pub struct Forced {
    /// The item whose other bins they dominate.
    pub item: usize,
    pub pattern: Pattern,
    pub count: u64,
}

impl Forced {
    /// The items of one such bin, from the one whose other bins it dominates.
    pub fn members(&self) -> Vec<usize> {
        let each = |&(item, copies): &(usize, u64)| std::iter::repeat_n(item, copies as usize);
        let mut items: Vec<usize> = self.pattern.iter().flat_map(each).collect();
        items.sort_by_key(|&item| item != self.item);
        items
    }
}

/// The bins that can be fixed in a packing that meets the node's aim, each given those
/// before it. The node has no conflicts. Stops after about `ticks`.
pub fn forced_bins(node: &Node, ticks: u64, budget: &mut Budget) -> Vec<Forced> {
    debug_assert!(node.items.iter().all(|item| item.conflicts.is_empty()));
    let Some(spare) = node.spare_room() else { return Vec::new() };
    Stock::new(node, spare).force(ticks, budget)
}

/// The items that no fixed bin holds, and the room that their bins may leave empty.
#[derive(Clone)]
pub struct Stock {
    capacity: u64,
    /// Longest first.
    lengths: Rc<[u64]>,
    pub left: Vec<u64>,
    spare: u64,
}

impl Stock {
    pub fn new(node: &Node, spare: u64) -> Self {
        let lengths = node.items.iter().map(|item| item.length).collect();
        Self { capacity: node.capacity, lengths, left: node.demands(), spare }
    }

    /// Takes out forced bins until there are no more, or for about `ticks`.
    pub fn force(&mut self, ticks: u64, budget: &mut Budget) -> Vec<Forced> {
        let deadline = budget.work().saturating_add(ticks);
        let (mut forced, mut fruitless) = (Vec::new(), 0);
        for item in (0..self.left.len()).cycle() {
            if fruitless == self.left.len() || budget.work() >= deadline || budget.exhausted() {
                break;
            }
            fruitless += 1;
            budget.spend(1);
            if self.left[item] == 0 {
                continue;
            }
            self.left[item] -= 1;
            let partners = self.dominant(self.capacity - self.lengths[item], budget);
            self.left[item] += 1;
            if let Some(mut members) = partners {
                members.push(item);
                forced.push(self.take(item, members));
                fruitless = 0;
            }
        }
        forced
    }

    /// The items that fill `room` exactly, and dominate all else that leaves at most the spare room.
    fn dominant(&self, room: u64, budget: &mut Budget) -> Option<Vec<usize>> {
        let first = self.lengths.partition_point(|&length| length > room);
        budget.spend(20);
        if room == 0 {
            return Some(Vec::new());
        } else if self.lengths.get(first) == Some(&room) && self.left[first] > 0 {
            return Some(vec![first]);
        }
        let pair = self.only_pair(first, room, budget)?;
        let rival = room > MOST_ROOM || self.fills(first, room, pair, budget);
        (!rival).then(|| pair.to_vec())
    }

    /// The two items from `first` on that fill `room` exactly, if no other two do.
    fn only_pair(&self, first: usize, room: u64, budget: &mut Budget) -> Option<[usize; 2]> {
        let (mut long, mut end, mut found) = (first, self.lengths.len(), None);
        while long < end {
            budget.spend(4);
            let (short, sum) = (end - 1, self.lengths[long] + self.lengths[end - 1]);
            let stocked = self.left[long] > 0 && self.left[short] > u64::from(long == short);
            if sum == room && stocked && found.replace([long, short]).is_some() {
                return None;
            }
            long += usize::from(sum >= room);
            end -= usize::from(sum <= room);
        }
        found
    }

    /// Whether items from `first` on, without the `barred` ones, fill `room` but for the spare.
    fn fills(&self, first: usize, room: u64, barred: [usize; 2], budget: &mut Budget) -> bool {
        if self.spare >= room {
            return true;
        }
        // Bit `r` says that a room of `r` can be left, so that the goal is the lowest bits.
        let words = room as usize / 64 + 1;
        let mut sums = vec![0u64; words + 1];
        sums[words - 1] = 1 << (room % 64);
        for index in (first..self.lengths.len()).rev().filter(|index| !barred.contains(index)) {
            let (mut left, mut bundle) = (self.left[index].min(room / self.lengths[index]), 1);
            while left > 0 {
                let length = (bundle * self.lengths[index]) as usize;
                let (skip, shift) = (length / 64, length % 64);
                for word in 0..words - skip {
                    let (low, high) = (sums[word + skip], sums[word + skip + 1]);
                    sums[word] |= ((u128::from(high) << 64 | u128::from(low)) >> shift) as u64;
                }
                budget.spend(10 + words as u64);
                let lowest = sums.iter().position(|&word| word != 0).unwrap_or(0);
                let least = 64 * lowest as u64 + u64::from(sums[lowest].trailing_zeros());
                if least <= self.spare || budget.exhausted() {
                    return true;
                }
                left -= bundle;
                bundle = left.min(2 * bundle);
            }
        }
        false
    }

    /// Takes as many bins of these members as there are. Fewer items make no new rival.
    fn take(&mut self, item: usize, mut members: Vec<usize>) -> Forced {
        members.sort_unstable();
        let groups = members.chunk_by(|a, b| a == b);
        let pattern: Pattern = groups.map(|same| (same[0], same.len() as u64)).collect();
        let count = pattern.iter().map(|&(index, copies)| self.left[index] / copies).min();
        let count = count.unwrap_or(0);
        pattern.iter().for_each(|&(index, copies)| self.left[index] -= count * copies);
        Forced { item, pattern, count }
    }
}
