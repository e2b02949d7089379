//! Upper bounds on what the rest of a bin can be worth, by dynamic programming.
//!
//! The table ignores conflicts and cuts, which only lower a pattern's value. To stay small it may
//! also round lengths down to a coarser grid, and let neighbouring items share one row. Both admit
//! more patterns, so the bounds stay valid; with neither, they are exact.

use cutbench_solver::Budget;

use super::Knapsack;
use crate::kernel::{Isa, offer_item, offer_item_from};

/// The value of a room that cannot be filled. Adding every item's value leaves it negative.
const IMPOSSIBLE: i64 = i64::MIN / 2;
/// The most cells, 256 MiB, and the resolution at which the table has them.
pub const MOST_CELLS: usize = 1 << 25;
pub const FINEST: u32 = 12;

/// For each item and room, the most that this item and shorter ones can add.
#[derive(Default)]
pub struct Table {
    cells: Vec<i64>,
    /// Where the row of each item starts; the last is the row of no items.
    starts: Vec<usize>,
    /// Lengths are divided by two to this power.
    shift: u32,
    /// Whether a finer resolution would give the same table.
    pub exact: bool,
}

impl Table {
    /// A bound on the value of items `from..` in `room`, which must be what a longer item left.
    #[inline]
    pub fn bound(&self, from: usize, room: u64) -> i64 {
        self.cells[self.starts[from] + (room >> self.shift) as usize]
    }

    /// The length of one cell.
    pub fn grid(&self) -> u64 {
        1 << self.shift
    }

    /// Fills the table. Returns false if the budget ends first.
    pub fn build(
        &mut self,
        isa: Isa,
        knapsack: &Knapsack,
        resolution: u32,
        budget: &mut Budget,
    ) -> bool {
        let Knapsack { capacity, items, .. } = knapsack;
        let most_width = 1024u64 << resolution.min(FINEST - 1);
        let most_cells = (1usize << (15 + resolution)).clamp(1 << 17, MOST_CELLS);
        let shift = (0..64).find(|shift| capacity >> shift < most_width).unwrap_or(63);
        // An item only ever follows one that is at least as long.
        let width = |index: usize| ((capacity - items[index].length) >> shift) as usize + 1;
        let first_short = items.partition_point(|item| 2 * item.length > *capacity);
        let widest = items.len().checked_sub(1).map_or(1, width);
        let share = (items.len() - first_short).div_ceil(most_cells / widest - 1).max(1);
        self.shift = shift;
        self.exact = shift == 0 && share == 1;

        // On a coarse grid each item of a pattern can seem to leave one more cell empty.
        let rounding = if shift == 0 { 0 } else { knapsack.most_items() + 1 };
        let waste = (knapsack.waste >> shift).saturating_add(rounding).min(widest as u64 - 1);
        let rows = (items.len() - first_short).div_ceil(share);
        if self.cells.len() < (rows + 1) * widest {
            // Fresh zeros cost nothing until they are touched; growing the old cells would copy.
            self.cells = Vec::new();
            self.cells = vec![0; ((rows + 1) * widest).next_power_of_two()];
        }
        self.cells[..=waste as usize].fill(0);
        self.cells[waste as usize + 1..widest].fill(IMPOSSIBLE);
        budget.spend(widest as u64 / 8);
        self.starts.clear();
        self.starts.resize(items.len() + 1, 0);
        let (mut start, mut used, mut end) = (0, widest, items.len());
        while end > first_short {
            let begin = end.saturating_sub(share).max(first_short);
            let (done, free) = self.cells.split_at_mut(used);
            let (mut previous, row) = (Some(&done[start..]), &mut free[..width(end - 1)]);
            (start, used) = (used, used + row.len());
            for item in &items[begin..end] {
                // Bundles of 1, 2, 4, ... copies add up to every possible number.
                let (mut left, mut bundle) = (item.copies, 1);
                while left > 0 {
                    let length = ((bundle * item.length) >> shift) as usize;
                    let value = bundle as i64 * item.value;
                    match previous.take() {
                        Some(old) => offer_item_from(isa, row, old, length, value),
                        None => offer_item(isa, row, length, value),
                    }
                    budget.spend(row.len().saturating_sub(length) as u64 / 6 + 15);
                    if budget.exhausted() {
                        return false;
                    }
                    left -= bundle;
                    bundle = left.min(2 * bundle);
                }
            }
            self.starts[begin..end].fill(start);
            end = begin;
        }
        self.starts[..first_short].fill(start);
        true
    }
}
