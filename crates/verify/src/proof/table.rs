//! The knapsack table that bounds what the rest of a bin can be worth.

use super::branch::{Branch, lots};
use super::prices::{MAX_WORTH, Prices};
use super::rejection::{Result, reserve, spend};
use crate::Meter;

/// The entry for a room that cannot be filled. No sum of values lifts it to `-MAX_WORTH`.
const UNFILLED: i64 = -2 * MAX_WORTH;

/// For each place in the order and each room, the most that the items from there on can add.
#[derive(Default)]
pub struct Table {
    cells: Vec<i64>,
    starts: Vec<usize>,
    /// Lengths are divided by two to this power, and rounded down.
    pub shift: u32,
}

impl Table {
    /// The room must be one that an item at or before this place leaves.
    pub fn most(&self, place: usize, room: u64) -> i64 {
        self.cells[self.starts[place] + (room >> self.shift) as usize]
    }

    pub fn build(
        &mut self,
        branch: &Branch,
        order: &[usize],
        prices: &Prices,
        spare: u64,
        cells: u64,
        meter: Meter,
    ) -> Result<()> {
        let length = |index: usize| branch.items[index].length;
        let rooms: u128 = order.iter().map(|&i| u128::from(branch.capacity - length(i))).sum();
        let shift = (0..63).find(|shift| rooms >> shift <= cells.into()).unwrap_or(63);
        let width = |index: usize| ((branch.capacity - length(index)) >> shift) as usize + 1;
        // With rounded lengths, each item of a bin can seem to leave one more cell empty.
        let (mut room, mut empty) = (branch.capacity, spare >> shift);
        for &index in order.iter().rev().filter(|_| shift > 0) {
            let copies = branch.most_copies(index).min(room / length(index));
            (room, empty) = (room - copies * length(index), empty + copies);
        }
        let widest = order.last().map_or(1, |&index| width(index));
        (self.shift, self.starts) = (shift, vec![0; order.len() + 1]);
        self.cells.clear();
        reserve(&mut self.cells, widest + order.iter().map(|&index| width(index)).sum::<usize>())?;
        self.cells.extend((0..widest as u64).map(|room| if room <= empty { 0 } else { UNFILLED }));
        for (place, &index) in order.iter().enumerate().rev() {
            let (previous, start) = (self.starts[place + 1], self.cells.len());
            self.cells.extend_from_within(previous..previous + width(index));
            self.starts[place] = start;
            let row = &mut self.cells[start..];
            for copies in lots(branch.most_copies(index)) {
                let cells = ((copies * length(index)) >> shift) as usize;
                let value = copies as i64 * prices.values[index];
                for room in (cells..row.len()).rev() {
                    row[room] = row[room].max(row[room - cells] + value);
                }
                spend(meter, row.len())?;
            }
        }
        Ok(())
    }
}
