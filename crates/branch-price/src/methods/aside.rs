//! Setting short items aside, so that more bins are forced.
//!
//! A short item fits into so many bins that it keeps the dominance rule from fixing any of them,
//! although it can be in only one. This search guesses a few items that are packed last, and fixes
//! what is forced without them. That may lose every packing, so it proves nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cutbench_solver::Budget;

use super::common::{Part, has_forced, is_searching, is_tight, part_of, reduced_root};
use super::forced::SMALL_REST;
use crate::node::Node;
use crate::patterns::dominance::{Forced, Stock};
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::state::{SolveState, Switch};

const ASIDE: Switch = Switch {
    name: "aside",
    summary: "Guess a few short items to pack last, and fix what is forced without them.",
};

pub const METHOD: MethodSpec = MethodSpec {
    title: "short items aside",
    switch: Some(ASIDE),
    switches: &[ASIDE],
    is_for_one_aim: true,
    start: |_| Some(Box::new(Aside(None))),
    ..MethodSpec::USUAL
};

/// The ticks for the forced bins after one guess.
const FORCING_TICKS: u64 = 200_000_000;
/// The most bytes in all stages.
const MOST_BYTES: usize = 64 << 20;
/// Each further item aside makes a guess at least so many times less likely.
const DEPTH_ODDS: u64 = 3;

/// The ticks for packing the rest after a guess: a fixed part, and one for each pair of lengths.
const REST_TICKS: u64 = 1_000_000;
const REST_TICKS_PER_PAIR: u64 = 1000;
/// Its share where few bins are likely to be forced, and where many are.
const SHARES: [f64; 2] = [0.03, 4.0];
const PATIENCE_PER_PAIR: u64 = 50;

/// The root without its forced bins, and the search in it.
struct Aside(Option<(Node, Guesses)>);

impl Method for Aside {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        let is_spent = self.0.as_ref().is_some_and(|(_, guesses)| guesses.is_spent());
        // Only an item that fills half a bin leaves a room with few ways to fill it.
        let types = run.instance.types();
        let long = types.partition_point(|kind| 2 * kind.length >= run.instance.capacity());
        let is_likely = is_tight(run) && SMALL_REST * long as u64 >= run.aim();
        let share = SHARES[usize::from(is_likely)];
        let patience = PATIENCE_PER_PAIR * (types.len() as u64).pow(2);
        (has_forced(run) && !is_spent && (is_likely || is_searching(run)))
            .then_some(Bid { patience, ..Bid::share(share) })
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let (root, guesses) = self.0.get_or_insert_with(|| {
            let root = reduced_root(run);
            let guesses = Guesses::new(&root);
            (root, guesses)
        });
        if let Some(forced) = guesses.resume(run.ticks_left(), &mut run.budget) {
            let (bins, left) = root.take_bins(forced.iter().map(|bin| (&bin.pattern, bin.count)));
            let rest = part_of(run, root.parts(left.into_iter().enumerate()));
            let ticks = REST_TICKS + REST_TICKS_PER_PAIR * (rest.types().len() as u64).pow(2);
            let needed = root.open_bins() - bins.bins();
            let mut rest = Part::new(run, rest, needed..=needed);
            rest.resume(run, ticks);
            rest.offer_after(run, &root.complete(&[&bins]));
        }
        false
    }
}

/// What is left after one more item is set aside.
struct Stage {
    parent: Option<usize>,
    bins: Vec<Forced>,
    stock: Stock,
    open_bins: u64,
    /// The odds against it.
    odds: u64,
}

/// An untried guess: the odds against it, its stage, its rank there, and one more than the last
/// item that it may set aside.
type Guess = (Reverse<u64>, usize, u64, usize);

/// A best-first search, which takes the shortest items first and follows up those that force bins.
pub struct Guesses {
    stages: Vec<Stage>,
    guesses: BinaryHeap<Guess>,
}

impl Guesses {
    /// For a packing of the node's items at its aim. The node has no conflicts.
    pub fn new(node: &Node) -> Self {
        let bins = node.open_bins();
        let stock = Stock::new(node, node.spare_room().unwrap_or(0));
        let root = Stage { parent: None, bins: Vec::new(), stock, open_bins: bins, odds: 1 };
        Self {
            stages: vec![root],
            guesses: BinaryHeap::from([(Reverse(1), 0, 1, node.items.len())]),
        }
    }

    fn is_spent(&self) -> bool {
        let bytes = self.stages.len() * (200 + 8 * self.stages[0].stock.left.len());
        self.guesses.is_empty() || bytes >= MOST_BYTES
    }

    /// Searches on for about `ticks`, for bins that leave at most a quarter of all open.
    pub fn resume(&mut self, ticks: u64, budget: &mut Budget) -> Option<Vec<&Forced>> {
        let deadline = budget.work().saturating_add(ticks);
        while budget.work() < deadline && !budget.exhausted() && !self.is_spent() {
            let (Reverse(odds), at, rank, end) = self.guesses.pop()?;
            let parent = &self.stages[at];
            let Some(item) = (0..end).rfind(|&item| parent.stock.left[item] > 0) else { continue };
            self.guesses.push((Reverse(parent.odds.saturating_mul(rank + 1)), at, rank + 1, item));
            let mut stock = parent.stock.clone();
            stock.left[item] -= 1;
            budget.spend(200 + stock.left.len() as u64);
            let bins = stock.force(FORCING_TICKS, budget);
            let gain: u64 = bins.iter().map(|forced| forced.count).sum();
            let open_bins = parent.open_bins.saturating_sub(gain);
            let odds = (odds / (1 + gain)).max(parent.odds).saturating_mul(DEPTH_ODDS);
            self.guesses.push((Reverse(odds), self.stages.len(), 1, item + 1));
            self.stages.push(Stage { parent: Some(at), bins, stock, open_bins, odds });
            if gain > 0 && SMALL_REST * open_bins <= self.stages[0].open_bins {
                let parent = |stage: &&Stage| stage.parent.map(|at| &self.stages[at]);
                let path = std::iter::successors(self.stages.last(), parent);
                return Some(path.flat_map(|stage| &stage.bins).collect());
            }
        }
        None
    }
}
