//! Depth-first search for the most valuable pattern, from long items to short ones.
//!
//! The table bounds each branch. Lengths, conflicts, cuts and values are all exact here.

use cutbench_solver::Budget;

use super::Knapsack;
use super::table::Table;

/// A bin may hold a billion copies of an item, so the budget is asked after so many.
const MANY_COPIES: u64 = 1 << 16;

/// One search's state. Items are indices into the knapsack's.
pub struct Search<'a> {
    knapsack: &'a Knapsack,
    table: &'a Table,
    pub budget: &'a mut Budget,
    /// An item may be added only while its count here is zero.
    pub barred: Vec<u32>,
    /// The weight that the partial pattern has in each cut.
    cut_weights: Vec<u64>,
    path: Vec<(usize, u64)>,
    /// The value to beat, and the last pattern that did.
    pub best: i64,
    pub found: Vec<(usize, u64)>,
    /// The search gives up when the work reaches this.
    pub deadline: u64,
    /// The deadline moves up to this when a pattern is found.
    pub deadline_once_found: u64,
    /// No pattern is known to be worth more than this.
    pub ceiling: i64,
    pub gave_up: bool,
}

impl<'a> Search<'a> {
    pub fn new(knapsack: &'a Knapsack, table: &'a Table, budget: &'a mut Budget) -> Self {
        Self {
            knapsack,
            table,
            budget,
            barred: vec![0; knapsack.items.len()],
            cut_weights: vec![0; knapsack.cuts.len()],
            path: Vec::new(),
            best: 0,
            found: Vec::new(),
            deadline: u64::MAX,
            deadline_once_found: u64::MAX,
            ceiling: i64::MAX,
            gave_up: false,
        }
    }

    /// The best bound over the numbers of copies of `index`, and that number.
    #[inline]
    pub fn best_copies(&mut self, index: usize, room: u64, value: i64) -> (i64, u64) {
        let item = &self.knapsack.items[index];
        let mut best = (i64::MIN, 0);
        let mut copies = 1;
        while copies <= item.copies && copies * item.length <= room {
            let rest = self.table.bound(index + 1, room - copies * item.length);
            best = best.max((value + self.gain(index, copies) + rest, copies));
            copies += 1;
            if copies % MANY_COPIES == 0 {
                self.budget.spend(2 * MANY_COPIES);
                if self.budget.exhausted() {
                    self.gave_up = true;
                    break;
                }
            }
        }
        self.budget.spend(2 * (copies % MANY_COPIES) + item.cuts.len() as u64);
        best
    }

    /// Searches the patterns that continue with `index`, starting with `first` copies of it.
    pub fn branch(&mut self, index: usize, first: u64, room: u64, value: i64) {
        self.take(index, first, room, value);
        let item = &self.knapsack.items[index];
        if item.copies > 1 {
            for copies in (1..=item.copies.min(room / item.length)).rev() {
                if self.stopped() {
                    return;
                } else if copies != first {
                    self.take(index, copies, room, value);
                }
            }
        }
    }

    #[inline]
    fn stopped(&mut self) -> bool {
        self.gave_up |= self.budget.work() >= self.deadline || self.budget.exhausted();
        self.gave_up || self.best >= self.ceiling
    }

    #[inline]
    fn gain(&self, index: usize, copies: u64) -> i64 {
        let item = &self.knapsack.items[index];
        let mut gain = item.value * copies as i64;
        for &(cut, weight) in &item.cuts {
            let (penalty, divisor) = self.knapsack.cuts[cut];
            let (before, added) = (self.cut_weights[cut], weight * copies);
            // Halving is by far the most common case, and much faster than a division.
            let steps = if divisor == 2 {
                (before % 2 + added) / 2
            } else {
                (before % divisor + added) / divisor
            };
            gain -= penalty * steps as i64;
        }
        gain
    }

    fn take(&mut self, index: usize, copies: u64, room: u64, value: i64) {
        let item = &self.knapsack.items[index];
        let (room, value) = (room - copies * item.length, value + self.gain(index, copies));
        self.budget.spend(3);
        if value + self.table.bound(index + 1, room) <= self.best {
            return;
        }
        self.budget.spend(30 + (item.cuts.len() + item.conflicts.len()) as u64);
        self.path.push((index, copies));
        item.cuts.iter().for_each(|&(cut, weight)| self.cut_weights[cut] += weight * copies);
        item.conflicts.iter().for_each(|&other| self.barred[other] += 1);
        if value > self.best && room <= self.knapsack.waste {
            self.best = value;
            self.found.clone_from(&self.path);
            self.deadline = self.deadline.min(self.deadline_once_found);
        }
        self.extend(index + 1, room, value);
        item.conflicts.iter().for_each(|&other| self.barred[other] -= 1);
        item.cuts.iter().for_each(|&(cut, weight)| self.cut_weights[cut] -= weight * copies);
        self.path.pop();
    }

    /// Tries each next item: the most promising one first, then the others from long to short.
    fn extend(&mut self, from: usize, room: u64, value: i64) {
        let items = &self.knapsack.items;
        let from = from + items[from..].partition_point(|item| item.length > room);
        let mut favourite = None;
        let mut promise = self.best;
        // Items before this one are known not to beat `best`.
        let mut first_open = items.len();
        for index in from..items.len() {
            if value + self.table.bound(index, room) <= promise {
                first_open = first_open.min(index);
                break;
            } else if self.barred[index] == 0 {
                let (bound, copies) = self.best_copies(index, room, value);
                if bound > promise {
                    first_open = first_open.min(index);
                    (promise, favourite) = (bound, Some((index, copies)));
                }
            }
        }
        let Some((favourite, copies)) = favourite else { return };
        if self.stopped() {
            return;
        }
        self.branch(favourite, copies, room, value);
        for index in first_open..items.len() {
            if self.best >= promise
                || value + self.table.bound(index, room) <= self.best
                || self.stopped()
            {
                return;
            } else if index != favourite && self.barred[index] == 0 {
                self.branch(index, 1, room, value);
            }
        }
    }
}
