//! The rows of a branch: one for each item, count and cut, in that order.

use cutbench_solver::Budget;

use crate::lp::Entry;
use crate::node::{Cut, Node, Pattern, copies_of};
use crate::patterns::walk::Visitor;
use crate::proof::steps::Prices;

/// At most, or at least, so many bins hold the set.
#[derive(Clone)]
pub struct Count {
    pub set: Pattern,
    pub at_least: bool,
    pub bins: u64,
}

/// The right-hand side of a cut.
pub fn limit(cut: &Cut, node: &Node) -> u64 {
    let weights = cut.weights.iter().map(|&(item, weight)| weight * node.items[item].demand);
    weights.sum::<u64>() / cut.divisor
}

/// The entries of patterns in the rows.
pub struct Rows<'a> {
    counts: &'a [Count],
    /// For each item, its cuts and its weight in them.
    weights: Vec<Vec<(usize, u64)>>,
    /// Each cut's divisor, and the weight of the pattern in hand.
    cuts: Vec<(u64, u64)>,
    entries: Vec<Entry>,
}

impl<'a> Rows<'a> {
    pub fn new(items: usize, counts: &'a [Count], all_cuts: impl Iterator<Item = &'a Cut>) -> Self {
        let (mut weights, mut cuts) = (vec![Vec::new(); items], Vec::new());
        for cut in all_cuts {
            cut.weights.iter().for_each(|&(item, weight)| weights[item].push((cuts.len(), weight)));
            cuts.push((cut.divisor, 0));
        }
        Self { counts, weights, cuts, entries: Vec::new() }
    }

    pub fn column(&mut self, pattern: &Pattern) -> &[Entry] {
        let items = self.weights.len();
        self.entries.clear();
        self.entries.extend(pattern.iter().map(|&(item, copies)| (item as u32, copies as f64)));
        let held = (items as u32..).zip(self.counts).filter(|entry| holds(pattern, &entry.1.set));
        self.entries.extend(held.map(|(row, _)| (row, 1.0)));
        for &(item, copies) in pattern {
            self.weights[item]
                .iter()
                .for_each(|&(cut, weight)| self.cuts[cut].1 += weight * copies);
        }
        for &(cut, _) in pattern.iter().flat_map(|&(item, _)| &self.weights[item]) {
            let (divisor, weight) = &mut self.cuts[cut];
            if *weight >= *divisor {
                let row = items + self.counts.len() + cut;
                self.entries.push((row as u32, (*weight / *divisor) as f64));
            }
            *weight = 0;
        }
        &self.entries
    }
}

/// Whether a pattern has at least the set's copies of each item.
pub fn holds(pattern: &Pattern, set: &[(usize, u64)]) -> bool {
    set.iter().all(|&(item, copies)| copies_of(pattern, item) >= copies)
}

/// What patterns are worth at some prices.
pub struct Appraisal<'a> {
    node: &'a Node,
    rows: Rows<'a>,
    /// The signed price of each row.
    prices: Vec<i64>,
    /// The bins of every packing of the branch are worth at least this together.
    pub total: i128,
    /// The best pattern that a walk has shown for each longest item.
    pub best: Vec<Pattern>,
}

impl<'a> Appraisal<'a> {
    pub fn new(node: &'a Node, counts: &'a [Count], prices: &'a Prices) -> Self {
        let values = prices.values.iter().zip(&node.items).map(|(&v, item)| (v, item.demand));
        let bonuses = (prices.counts.iter().zip(counts))
            .map(|(&price, count)| (if count.at_least { price } else { -price }, count.bins));
        let penalties = prices.cuts.iter().map(|(penalty, cut)| (-penalty, limit(cut, node)));
        let terms = values.chain(bonuses).chain(penalties);
        let total = terms.clone().map(|(price, rhs)| i128::from(price) * i128::from(rhs)).sum();
        let rows = Rows::new(node.items.len(), counts, prices.cuts.iter().map(|cut| &cut.1));
        Self { node, rows, prices: terms.map(|term| term.0).collect(), total, best: Vec::new() }
    }

    pub fn worth(&mut self, pattern: &Pattern, budget: &mut Budget) -> i64 {
        budget.spend(15 + 4 * self.rows.counts.len() as u64);
        let entries = self.rows.column(pattern);
        budget.spend(6 * entries.len() as u64);
        entries.iter().map(|&(row, entry)| self.prices[row as usize] * entry as i64).sum()
    }
}

impl Visitor for Appraisal<'_> {
    fn visit(&mut self, pattern: &Pattern, worth: i64) -> i64 {
        self.best.pop_if(|best| best[0].0 == pattern[0].0);
        self.best.push(pattern.clone());
        worth + 1
    }

    fn extra(&mut self, pattern: &Pattern, room: u64, budget: &mut Budget) -> (i64, i64) {
        let value: i64 = pattern.iter().map(|&(item, each)| self.prices[item] * each as i64).sum();
        let extra = self.worth(pattern, budget) - value;
        let items = &self.node.items;
        let can_be_earned = |set: &Pattern| {
            let at = set.partition_point(|entry| pattern.last().is_some_and(|l| entry.0 <= l.0));
            let lacking = set[at..].iter().map(|&(item, copies)| items[item].length * copies);
            at < set.len() && holds(pattern, &set[..at]) && lacking.sum::<u64>() <= room
        };
        let bonuses = self.rows.counts.iter().zip(&self.prices[items.len()..]);
        let open = bonuses.filter(|&(count, &bonus)| bonus > 0 && can_be_earned(&count.set));
        (extra, extra + open.map(|(_, bonus)| bonus).sum::<i64>())
    }
}
