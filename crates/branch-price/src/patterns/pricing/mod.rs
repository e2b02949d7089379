//! Pricing: the patterns that are worth more than a bin, in whole numbers.

mod priced;
mod search;
mod table;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use cutbench_solver::{Budget, Parameter};

use crate::kernel::Isa;
use crate::node::Node;
pub use priced::Priced;
use search::Search;
use table::FINEST;
pub use table::{MOST_CELLS, Table};

pub const PRICING_SHARES: Parameter = Parameter::whole(
    "pricing_shares",
    20,
    1..=10_000,
    "Patterns of one pass that may share an item",
);

/// A pass ends when this many searches in a row give up empty-handed.
const MISSES: usize = 20;
/// The resolution of the first table.
const COARSEST: u32 = 2;

/// An item that pricing may use.
struct Candidate {
    /// Its index in the node.
    source: usize,
    length: u64,
    value: i64,
    /// The most copies in one bin.
    copies: u64,
    conflicts: Vec<usize>,
    /// Its weight in each cut that has a penalty.
    cuts: Vec<(usize, u64)>,
}

/// A pricing problem. A pattern is worth its items' values less the cuts' penalties.
pub struct Knapsack {
    capacity: u64,
    /// The most room that a pattern may leave.
    waste: u64,
    /// Longest first.
    items: Vec<Candidate>,
    /// The penalty and the divisor of each cut.
    cuts: Vec<(i64, u64)>,
}

impl Knapsack {
    /// The values of all copies and all penalties must add up to less than 2^60 in size.
    pub fn new(node: &Node, waste: u64, values: &[i64], penalties: &[i64]) -> Self {
        let mut items = Vec::with_capacity(values.len());
        let mut places = vec![None; values.len()];
        for (source, &value) in values.iter().enumerate() {
            // Only a limit on waste can make a worthless item useful.
            if value > 0 || waste < node.capacity {
                places[source] = Some(items.len());
                let (length, copies) = (node.items[source].length, node.most_copies(source));
                let (conflicts, cuts) = Default::default();
                items.push(Candidate { source, length, value, copies, conflicts, cuts });
            }
        }
        for item in &mut items {
            item.conflicts
                .extend(node.items[item.source].conflicts.iter().filter_map(|&i| places[i]));
        }
        for (index, cut) in node.cuts.iter().enumerate().filter(|&(cut, _)| penalties[cut] > 0) {
            for &(source, weight) in &cut.weights {
                if let Some(place) = places[source] {
                    items[place].cuts.push((index, weight));
                }
            }
        }
        let cuts = penalties
            .iter()
            .zip(&node.cuts)
            .map(|(&penalty, cut)| (penalty, cut.divisor))
            .collect();
        Self { capacity: node.capacity, waste, items, cuts }
    }

    /// The most items that one bin can hold.
    fn most_items(&self) -> u64 {
        let mut room = self.capacity;
        let fitting = self.items.iter().rev().map(|item| {
            let copies = item.copies.min(room / item.length);
            room -= copies * item.length;
            copies
        });
        fitting.take_while(|&copies| copies > 0).sum()
    }
}

/// Prices knapsacks, and learns how fine a table they need.
pub struct Pricer {
    isa: Isa,
    table: Table,
    resolution: u32,
    /// The number of items that last needed a finer table.
    refined_at: usize,
    /// How many patterns of one pass may share an item.
    pub shares: u64,
}

impl Pricer {
    pub fn new(isa: Isa) -> Self {
        let shares = PRICING_SHARES.default as u64;
        Self { isa, table: Table::default(), resolution: COARSEST, refined_at: 0, shares }
    }

    /// Finds patterns worth more than `threshold`, which must not be negative: one, or if
    /// `diverse` one for each longest item. Returns nothing if the budget ends first.
    pub fn price(
        &mut self,
        knapsack: &Knapsack,
        threshold: i64,
        diverse: bool,
        budget: &mut Budget,
    ) -> Option<Priced> {
        loop {
            let start = budget.work();
            if !self.table.build(self.isa, knapsack, self.resolution, budget) {
                return None;
            }
            let table_work = budget.work() - start;
            let finest = self.table.exact || self.resolution == FINEST;
            let patience = if finest { u64::MAX } else { 4 * table_work + 100_000 };
            let priced = self.collect(knapsack, threshold, diverse, patience, budget);
            if budget.exhausted() {
                return None;
            }
            // A finer table makes the search cheaper, so keep the two costs in balance.
            let search_work = budget.work() - start - table_work;
            // Rounded lengths say little about bins that must be filled to within the rounding,
            // or once the best patterns differ by less than it.
            let too_tight = knapsack.waste < self.table.grid() - 1 && 8 * search_work > table_work;
            let starved = |priced: &Priced| priced.misses > 5 + 2 * priced.patterns.len();
            let blurred =
                too_tight || self.table.grid() > 1 && priced.as_ref().is_some_and(starved);
            if !finest && (priced.is_none() || blurred || search_work > 2 * table_work) {
                (self.resolution, self.refined_at) = (self.resolution + 1, knapsack.items.len());
            } else if self.resolution > COARSEST
                && 16 * search_work < table_work
                && 3 * knapsack.items.len() < 2 * self.refined_at
            {
                self.resolution -= 1;
            }
            if priced.is_some() {
                return priced;
            }
        }
    }

    /// The finest table that takes about `ticks` or less, unless the budget ends first.
    pub fn table_within(
        &mut self,
        knapsack: &Knapsack,
        ticks: u64,
        budget: &mut Budget,
    ) -> Option<&Table> {
        let width = 6 * (ticks / (1 + knapsack.items.len() as u64)).min(1 << 30);
        let resolution = (width / 1024).max(1).ilog2().clamp(COARSEST, FINEST - 1);
        self.table.build(self.isa, knapsack, resolution, budget).then_some(&self.table)
    }

    /// The exact most that a pattern is worth, given a `ceiling` on it, if that takes little work.
    pub fn maximum(
        &mut self,
        knapsack: &Knapsack,
        ceiling: i64,
        budget: &mut Budget,
    ) -> Option<i64> {
        let start = budget.work();
        self.table.build(self.isa, knapsack, self.resolution, budget).then_some(())?;
        let deadline = budget.work() + 4 * (budget.work() - start) + 1_000_000;
        let mut search = Search::new(knapsack, &self.table, budget);
        (search.ceiling, search.deadline) = (ceiling, deadline);
        for (bound, index, copies) in openings(&mut search, knapsack, 0) {
            if bound.min(ceiling) > search.best && !search.gave_up {
                search.branch(index, copies, knapsack.capacity, 0);
            }
        }
        (!search.gave_up || search.best == ceiling).then_some(search.best)
    }

    /// Returns nothing if `patience` ticks neither find a pattern nor show that there is none.
    fn collect(
        &self,
        knapsack: &Knapsack,
        threshold: i64,
        diverse: bool,
        patience: u64,
        budget: &mut Budget,
    ) -> Option<Priced> {
        let mut search = Search::new(knapsack, &self.table, budget);
        let mut open = openings(&mut search, knapsack, threshold);
        let mut priced =
            Priced { patterns: Vec::new(), most: threshold, work_after_first: 0, misses: 0 };
        let mut uses = vec![0; knapsack.items.len()];
        let glance = 2000 + 20 * knapsack.items.len() as u64;
        let mut effort = glance;
        let deadline = search.budget.work().saturating_add(patience);
        // Each sweep gives the unsettled openings more effort, until one yields a pattern.
        while priced.patterns.is_empty() && !open.is_empty() {
            if effort > glance && search.budget.work() >= deadline || search.budget.exhausted() {
                return None;
            }
            let mut misses = 0;
            open.retain(|&(bound, index, copies)| {
                let unrestricted = priced.patterns.is_empty();
                let now = search.budget.work();
                let hopeless = if unrestricted {
                    effort > glance && now >= deadline
                } else {
                    !diverse || misses > MISSES
                };
                if hopeless || search.budget.exhausted() {
                    return true;
                }
                (search.best, search.ceiling, search.gave_up) = (threshold, bound, false);
                search.deadline_once_found = now + glance;
                search.deadline = now.saturating_add(if unrestricted { effort } else { glance });
                search.branch(index, copies, knapsack.capacity, 0);
                priced.work_after_first +=
                    if unrestricted { 0 } else { search.budget.work() - now };
                if search.best > threshold {
                    misses = 0;
                    priced.most = priced.most.max(search.best);
                    for &(index, _) in &search.found {
                        uses[index] += 1;
                        search.barred[index] += u32::from(uses[index] == self.shares);
                    }
                    let found = search.found.iter();
                    priced
                        .patterns
                        .push(found.map(|&(i, n)| (knapsack.items[i].source, n)).collect());
                } else if search.gave_up && !unrestricted {
                    misses += 1;
                    priced.misses += 1;
                }
                search.gave_up || !unrestricted
            });
            effort = effort.saturating_mul(8);
        }
        priced.most = open.first().map_or(priced.most, |&(bound, ..)| bound.max(priced.most));
        Some(priced)
    }
}

/// The items that could be the longest of a pattern above `threshold`: bound, item and copies,
/// the highest bound first.
fn openings(search: &mut Search, knapsack: &Knapsack, threshold: i64) -> Vec<(i64, usize, u64)> {
    let mut open = Vec::new();
    for index in 0..knapsack.items.len() {
        let (bound, copies) = search.best_copies(index, knapsack.capacity, 0);
        if bound > threshold {
            open.push((bound, index, copies));
        }
    }
    search.budget.spend(30 * knapsack.items.len() as u64);
    open.sort_unstable_by_key(|&(bound, index, _)| (Reverse(bound), index));
    open
}
