//! Diving: fix patterns of the LP solution, generate columns for what is left, and repeat.
//! Where that gets stuck, a short tree search takes over from the last few steps.

use cutbench_solver::Parameter;

use super::pairs::{PairTree, Visited};
use crate::node::{Node, Pattern};
use crate::proof::steps::Transcript;
use crate::relaxation::generation::{Relaxed, relax};
use crate::relaxation::rounding::{fraction, round, whole_bins};
use crate::state::SolveState;

pub const DIVE_BATCH: Parameter = Parameter::real(
    "dive_batch",
    0.2,
    0.0..=1.0,
    "Share of the open bins that a dive fixes at once",
);
pub const DIVE_FAILURES: Parameter =
    Parameter::whole("dive_failures", 4, 1..=1000, "Failed patterns after which a dive is stuck");
pub const DIVE_NODES: Parameter =
    Parameter::whole("dive_nodes", 30, 0..=1_000_000, "Nodes of the search that ends a dive");
pub const DIVE_NOISE: Parameter = Parameter::real(
    "dive_noise",
    0.2,
    0.0..=10.0,
    "How far chance moves a pattern's value in the dives of the tree",
);

/// The most steps, and bytes, that are kept to back up to.
const PATH_STEPS: usize = 30;
const PATH_BYTES: u64 = 100 << 20;

/// A child whose LP is yet to be solved.
struct Trial {
    child: Node,
    /// The patterns that were rounded up for it.
    rounded: Vec<Pattern>,
    /// Whether the dive is stuck if it fails.
    is_last: bool,
}

pub struct Dive {
    /// The start, and the latest nodes whose LP meets the aim.
    path: Vec<Node>,
    trial: Option<Trial>,
    /// The patterns that failed in the last node, and how many more may fail in all.
    failed: Vec<Pattern>,
    failures_left: u64,
    /// The share of the open bins to fix at once, and whether to round nothing up as long as there
    /// are whole bins.
    share: f64,
    careful: bool,
    noise: f64,
    /// The search that ends it, the open bins of its root, and the nodes left for such searches.
    ending: Option<PairTree>,
    searched_bins: u64,
    nodes_left: u64,
}

impl Dive {
    /// A dive from a solved node.
    pub fn new(run: &SolveState, start: Node) -> Self {
        Self {
            path: vec![start],
            trial: None,
            failed: Vec::new(),
            failures_left: run.values.whole(&DIVE_FAILURES),
            share: run.values.real(&DIVE_BATCH),
            careful: true,
            noise: 0.0,
            ending: None,
            searched_bins: 0,
            nodes_left: run.values.whole(&DIVE_NODES),
        }
    }

    /// One in which chance has a say.
    pub fn shuffled(run: &SolveState, start: Node) -> Self {
        // With large demands, taking all whole bins may lose the optimum: leave a way back.
        let (bins, left) = whole_bins(&start, 1 + run.board.restarts as u64);
        let child = (2 * bins.bins() > start.open_bins()).then(|| start.fix(bins, &left));
        let trial = child.map(|child| Trial { child, rounded: Vec::new(), is_last: false });
        Self { trial, noise: run.values.real(&DIVE_NOISE), ..Self::new(run, start) }
    }

    /// Solves one LP. Says whether there was one to solve.
    pub fn advance(&mut self, run: &mut SolveState) -> bool {
        self.descend(run) || self.search(run)
    }

    fn descend(&mut self, run: &mut SolveState) -> bool {
        let Some(mut trial) = self.trial.take().or_else(|| self.propose(run)) else {
            self.failures_left = 0;
            return false;
        };
        let is_open = match relax(run, &mut trial.child) {
            Relaxed::Paused => {
                self.trial = Some(trial);
                return true;
            }
            relaxed => matches!(relaxed, Relaxed::Open),
        };
        if is_open || run.gap() > 1 {
            round(run, &trial.child);
        }
        if is_open {
            self.failed.clear();
            self.careful = false;
            let kept = (PATH_BYTES / (1 + trial.child.size())) as usize;
            if self.path.len() > kept.clamp(1, PATH_STEPS) {
                self.path.remove(1);
            }
            self.path.push(trial.child);
        } else if trial.is_last {
            self.failures_left = 0;
        } else if !trial.rounded.is_empty() {
            (self.share, self.careful) = (self.share / 3.0, true);
            if trial.rounded.len() == 1 {
                self.failures_left -= 1;
                self.failed.append(&mut trial.rounded);
            }
        }
        true
    }

    /// Fixes the last node's whole bins, and some of the patterns with the largest fractions.
    fn propose(&self, run: &mut SolveState) -> Option<Trial> {
        let node = self.path.last().filter(|_| self.failures_left > 0)?;
        let (mut bins, mut left) = whole_bins(node, 0);
        let (whole, mut rounded) = (bins.bins(), Vec::new());
        if whole == 0 || !self.careful {
            let batch = (self.share * node.open_bins().saturating_sub(whole) as f64) as usize;
            for (value, pattern) in candidates(run, node, self.noise, &self.failed) {
                let stocked = pattern.iter().all(|&(item, copies)| left[item] >= copies);
                if rounded.is_empty() || rounded.len() < batch && value > 0.5 && stocked {
                    node.pack(pattern, 1, &mut left, &mut bins);
                    rounded.push(pattern.clone());
                }
            }
        }
        let is_last = bins.bins() == whole;
        (bins.bins() > 0).then(|| Trial { child: node.fix(bins, &left), rounded, is_last })
    }

    /// Visits a node of a tree below the deepest step, or below an earlier one if that is refuted.
    fn search(&mut self, run: &mut SolveState) -> bool {
        while self.ending.is_none() && self.path.len() > 1 && self.nodes_left > 0 {
            let bins = self.searched_bins;
            if let Some(node) = self.path.pop().filter(|node| node.open_bins() > bins + bins / 3) {
                self.searched_bins = node.open_bins();
                self.ending = Some(PairTree::new(node, 1, Transcript::default()));
            }
        }
        let Some(tree) = self.ending.as_mut().filter(|_| self.nodes_left > 0) else { return false };
        self.nodes_left -= 1;
        if matches!(tree.visit(run), Visited::Refuted | Visited::TooLarge) {
            self.ending = None;
        }
        true
    }
}

/// The patterns with a fractional value, and that fraction, roughly from large to small.
fn candidates<'a>(
    run: &mut SolveState,
    node: &'a Node,
    noise: f64,
    failed: &[Pattern],
) -> Vec<(f64, &'a Pattern)> {
    let fractions = node.support().map(|(pattern, value)| (fraction(value), pattern));
    let usable =
        fractions.filter(|(fraction, pattern)| *fraction > 0.0 && !failed.contains(pattern));
    let mut ranked: Vec<_> =
        usable.map(|entry| (entry.0 + noise * run.random.unit(), entry)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().map(|(_, entry)| entry).collect()
}
