//! The first columns of the root LP: the bins of known packings, and well-filled short patterns.
//!
//! Where bins hold few items, most of an LP solution consists of such patterns, and listing them
//! costs less than the many rounds of pricing that would find them.

use cutbench_solver::{Packing, Parameter};

use crate::node::{Column, Node, Pattern};
use crate::state::{SolveState, Switch};

pub const SEED: Switch = Switch {
    name: "seed",
    summary: "Start the root LP with each item's fullest patterns of two or three items.",
};
pub const SEED_PATTERNS: Parameter =
    Parameter::whole("seed_patterns", 6, 1..=100, "Short patterns for each item in the first LP");

/// Patterns are listed if the average bin holds no more items than this.
const SHORT: u64 = 4;

/// Makes the bins of a packing columns of the root.
pub fn add_packing(root: &mut Node, packing: &Packing) {
    for bins in packing.patterns() {
        let index = |length: u64| root.items.partition_point(|item| item.length > length);
        let pattern = bins.items.iter().map(|kind| (index(kind.length), kind.demand)).collect();
        root.columns.push(Column { pattern, value: None });
    }
}

/// Adds, for each item, the fullest patterns of two or three items that hold it.
/// Says whether there were any.
pub fn add_short_patterns(run: &mut SolveState, root: &mut Node) -> bool {
    if run.instance.items() > SHORT * root.aim {
        return false;
    }
    let per_item = run.values.whole(&SEED_PATTERNS) as usize;
    let (items, count) = (&root.items, root.items.len());
    // For each item: the room left, a tie-break, and three items, where `count` stands for none.
    let mut fullest: Vec<Vec<(u64, u64, [usize; 3])>> = vec![Vec::new(); count];
    for first in 0..count {
        let mut third = count;
        for second in first..count {
            let Some(room) = root.capacity.checked_sub(items[first].length + items[second].length)
            else {
                continue;
            };
            while third > 0 && items[third - 1].length <= room {
                third -= 1;
            }
            let set = [first, second, third];
            let stocked = |&item: &usize| {
                item == count
                    || set.iter().filter(|&&other| other == item).count() as u64
                        <= items[item].demand
            };
            if third < second {
                break;
            } else if set.iter().all(stocked) {
                let entry =
                    (room - items.get(third).map_or(0, |item| item.length), run.random.bits(), set);
                for &item in set.iter().filter(|&&item| item < count) {
                    let list = &mut fullest[item];
                    if list.get(per_item - 1).is_none_or(|worst| entry < *worst)
                        && let Err(at) = list.binary_search(&entry)
                    {
                        list.insert(at, entry);
                        list.truncate(per_item);
                    }
                }
            }
        }
        run.budget.spend(5 * (count - first) as u64 + 200);
        if run.budget.exhausted() {
            return false;
        }
    }
    let mut sets: Vec<[usize; 3]> = fullest.into_iter().flatten().map(|entry| entry.2).collect();
    sets.sort_unstable();
    sets.dedup();
    for set in &sets {
        let groups = set.chunk_by(|a, b| a == b).filter(|group| group[0] < count);
        let pattern: Pattern = groups.map(|group| (group[0], group.len() as u64)).collect();
        root.columns.push(Column { pattern, value: None });
    }
    !sets.is_empty()
}
