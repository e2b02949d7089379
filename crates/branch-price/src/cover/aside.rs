//! Setting short items aside, so that more bins are forced.
//!
//! A short item fits into so many bins that it keeps the dominance rule from fixing any of them,
//! although it can be in only one. This search guesses a few items that are packed last, and fixes
//! what is forced without them. That may lose every packing, so it proves nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cutbench_solver::Budget;

use super::reduce::{Forced, Stock};
use crate::node::Node;

/// The ticks for the forced bins after one guess.
const FORCING_TICKS: u64 = 200_000_000;
/// The most bytes in all steps.
const MOST_BYTES: usize = 64 << 20;
/// Each further item aside makes a guess at least so many times less likely.
const DEPTH_ODDS: u64 = 3;

/// What is left after one more item is set aside.
struct Step {
    parent: Option<usize>,
    bins: Vec<Forced>,
    stock: Stock,
    open_bins: u64,
    /// The odds against it.
    odds: u64,
}

/// An untried guess: the odds against it, its step, its rank there, and one more than the last
/// item that it may set aside.
type Guess = (Reverse<u64>, usize, u64, usize);

/// A best-first search, which takes the shortest items first and follows up those that force bins.
pub struct Aside {
    steps: Vec<Step>,
    guesses: BinaryHeap<Guess>,
}

impl Aside {
    /// For a packing of the node's items in `bins` bins. The node has no conflicts.
    pub fn new(node: &Node, bins: u64) -> Self {
        let stock = Stock::new(node, node.spare_room(node.fixed_bins + bins).unwrap_or(0));
        let root = Step { parent: None, bins: Vec::new(), stock, open_bins: bins, odds: 1 };
        Self {
            steps: vec![root],
            guesses: BinaryHeap::from([(Reverse(1), 0, 1, node.items.len())]),
        }
    }

    /// Searches on for about `ticks`, for bins that leave at most a quarter of all open.
    pub fn resume(&mut self, ticks: u64, budget: &mut Budget) -> Option<Vec<&Forced>> {
        let deadline = budget.work().saturating_add(ticks);
        let most_steps = MOST_BYTES / (200 + 8 * self.steps[0].stock.left.len());
        while budget.work() < deadline && !budget.exhausted() && self.steps.len() < most_steps {
            let (Reverse(odds), at, rank, end) = self.guesses.pop()?;
            let parent = &self.steps[at];
            let Some(item) = (0..end).rfind(|&item| parent.stock.left[item] > 0) else { continue };
            self.guesses.push((Reverse(parent.odds.saturating_mul(rank + 1)), at, rank + 1, item));
            let mut stock = parent.stock.clone();
            stock.left[item] -= 1;
            budget.spend(200 + stock.left.len() as u64);
            let bins = stock.force(FORCING_TICKS, budget);
            let gain: u64 = bins.iter().map(|forced| forced.count).sum();
            let open_bins = parent.open_bins.saturating_sub(gain);
            let odds = (odds / (1 + gain)).max(parent.odds).saturating_mul(DEPTH_ODDS);
            self.guesses.push((Reverse(odds), self.steps.len(), 1, item + 1));
            self.steps.push(Step { parent: Some(at), bins, stock, open_bins, odds });
            if gain > 0 && 4 * open_bins <= self.steps[0].open_bins {
                let parent = |step: &&Step| step.parent.map(|at| &self.steps[at]);
                let path = std::iter::successors(self.steps.last(), parent);
                return Some(path.flat_map(|step| &step.bins).collect());
            }
        }
        None
    }
}
