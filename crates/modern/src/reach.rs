//! Subset-sum reachability for the limits on a column's waste.
//!
//! For each slot, a bit set holds the sums that the items from that slot on can make. A half-built
//! column is dropped if none of them brings its free room below the limit that other cuts have
//! set, or within the reserve.

use cutbench_solver::{Budget, Column, Cut, Hook, Items, Node};

/// The cap on the table: 8 MiB. A node that would need more goes without.
const MAX_WORDS: u64 = 1 << 20;

#[derive(Default)]
pub struct Reach {
    /// The node being served, and the work at which its table will have earned its cost.
    node: Option<u64>,
    build_at: u64,
    built: bool,
    /// Rows of `width` words, and for each slot the start of its row.
    sums: Vec<u64>,
    width: usize,
    rows: Vec<u32>,
}

impl Cut for Reach {
    fn hooks(&self) -> &'static [Hook] {
        &[Hook::Drop]
    }

    fn drops(&mut self, node: &Node, column: &Column, budget: &mut Budget) -> bool {
        let items = node.items();
        let below = column.waste_below.min((node.spare() + 1).max(1) as u64);
        if column.room < below || column.next == items.end() {
            return column.room >= below;
        }
        let most = items.capacity() - items.length(column.picks[0].slot);
        if self.node != Some(node.id()) {
            // Most nodes are done before a table would be. Waiting as long at most doubles the cost.
            let words =
                (most / 64 + 1).saturating_mul((items.end() - column.picks[0].slot + 1) as u64);
            let wait = if words > MAX_WORDS { u64::MAX } else { words / 4 };
            (self.node, self.built) = (Some(node.id()), false);
            self.build_at = budget.work().saturating_add(wait);
        }
        if !self.built {
            if budget.work() < self.build_at {
                return false;
            }
            self.build(items, column, most, budget);
        }
        let row = &self.sums[self.rows[column.next] as usize..][..self.width];
        debug_assert!(row[0] & 1 == 1 && column.room <= most, "the row spans zero to the room");
        !any_between(row, (column.room - below + 1) as usize, column.room as usize, budget)
    }
}

impl Reach {
    /// Tabulates the sums up to `most` of the node's items, the column's own included.
    fn build(&mut self, items: &Items, column: &Column, most: u64, budget: &mut Budget) {
        self.built = true;
        self.width = most as usize / 64 + 1;
        self.rows.resize(items.end(), 0);
        self.sums.clear();
        self.sums.resize(self.width, 0);
        self.sums[0] = 1;
        let mut picks = column.picks.iter().rev().peekable();
        let first = items.boundary(most).max(column.picks[0].slot + 1);
        for slot in (first..items.end()).rev() {
            let picked = picks.next_if(|pick| pick.slot == slot).map_or(0, |pick| pick.copies);
            let mut copies = items.left(slot) + picked;
            let mut start = self.sums.len() - self.width;
            if copies > 0 {
                self.sums.extend_from_within(start..);
                start += self.width;
            }
            self.rows[slot] = start as u32;
            // Batches of 1, 2, 4, ... copies make every count.
            let mut batch = 1;
            while copies > 0 && batch * items.length(slot) <= most {
                let taken = batch.min(copies);
                shift_in(&mut self.sums[start..], (taken * items.length(slot)) as usize);
                budget.spend(6 + self.width as u64 / 2);
                (copies, batch) = (copies - taken, 2 * batch);
            }
        }
        budget.spend((items.end() - first) as u64);
    }
}

/// `bits |= bits << shift`, for a shift within the set.
fn shift_in(bits: &mut [u64], shift: usize) {
    let (words, rest) = (shift / 64, shift % 64);
    for index in (words + 1..bits.len()).rev() {
        bits[index] |= bits[index - words] << rest | bits[index - words - 1] >> 1 >> (63 - rest);
    }
    bits[words] |= bits[0] << rest;
}

/// Whether a bit from `low` to `high` is set.
fn any_between(bits: &[u64], low: usize, high: usize, budget: &mut Budget) -> bool {
    let mut word = high / 64;
    let mut found = bits[word] & (u64::MAX >> (63 - high % 64));
    budget.spend(2);
    while found == 0 && word > low / 64 {
        word -= 1;
        found = bits[word];
        budget.spend(1);
    }
    found != 0 && word * 64 + found.ilog2() as usize >= low
}
