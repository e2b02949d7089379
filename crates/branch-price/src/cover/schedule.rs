//! The search for a packing that meets the lower bound: turns of the tree, and between them turns
//! of the other searches, each with a share of the work.

use super::account::Account;
use super::finish::pack;
use super::parameters::COVER_SHARE;
use super::pooled::Pooled;
use super::reduce::forced_bins;
use crate::dive::shuffled_dive;
use crate::generation::Relaxed;
use crate::node::Node;
use crate::parameters::{RESTART_CYCLE, ROOT_ROUNDS, TREE_NODES};
use crate::refutation::{Cover, refute_by_pricing, refute_pool};
use crate::run::Run;
use crate::switches::Switch;
use crate::tree::{Searched, Tree, tighten};

/// The most ticks for finding forced bins.
const REDUCTION_TICKS: u64 = 1 << 30;
/// The searches over a pool take one bin a step, so they leave larger packings to the tree.
const MOST_BINS: u64 = 2000;
const MOST_DEMAND: u64 = 1 << 16;

/// Searches for a packing that meets the lower bound. Says whether there is provably none.
/// The root has no cuts and no conflicts.
pub fn refute(run: &mut Run, mut root: Node) -> bool {
    let mut reduced = None;
    run.attempt(Switch::Forced, |run| {
        reduced = without_forced_bins(run, &root);
        reduced.is_some()
    });
    let mut others = Others::new(run, root.clone());
    if let Some(reduced) = reduced {
        run.log(format_args!("forced bins leave {} lengths", reduced.items.len()));
        // A forced bin can push items into longer patterns, which partial pools lack.
        if 10 * reduced.items.len() <= 9 * root.items.len() {
            others = Others::new(run, reduced.clone());
        }
        root = reduced;
    }
    let mut restarts = Restarts::new(run, root);
    let mut tree_work = 0;
    loop {
        let start = run.budget.work();
        let searched = restarts.turn(run);
        tree_work += run.budget.work() - start;
        if searched != Searched::Stopped || run.over() {
            return searched == Searched::Refuted;
        } else if others.turn(run, tree_work as f64) {
            return true;
        }
    }
}

/// The turns of the tree. Each allows a quarter more nodes, and with `history` it starts afresh.
struct Restarts {
    root: Node,
    tree: Option<Tree>,
    nodes: u64,
    /// The history and the warm start can lead every restart into the same barren subtree, so at
    /// the end of a cycle both are forgotten and the turns are short again. Each cycle is longer.
    cycle: u64,
    starts: u64,
}

impl Restarts {
    fn new(run: &Run, root: Node) -> Self {
        let (nodes, cycle) = (run.values.whole(&TREE_NODES), run.values.whole(&RESTART_CYCLE));
        Self { root, tree: None, nodes, cycle, starts: 0 }
    }

    fn turn(&mut self, run: &mut Run) -> Searched {
        let rounds = run.values.whole(&ROOT_ROUNDS) as u32;
        if self.tree.is_none() && tighten(run, &mut self.root, rounds) == Relaxed::Refuted {
            return Searched::Refuted;
        }
        let tree = self.tree.get_or_insert_with(|| Tree::new(&self.root, Some(shuffled_dive)));
        let searched = tree.resume(run, &mut self.root, self.nodes);
        self.nodes = self.nodes.saturating_add((self.nodes / 4).max(1));
        if searched == Searched::Stopped && !run.over() && run.on(Switch::History) {
            (self.tree, self.starts) = (None, self.starts + 1);
            run.restarts += 1;
            if self.starts == self.cycle {
                (self.nodes, self.starts) = (run.values.whole(&TREE_NODES), 0);
                self.cycle += 1;
                run.closed_by.clear();
                self.root.forget_solution();
            }
        }
        searched
    }
}

/// The searches that take turns with the tree.
struct Others {
    pooled: Pooled,
    /// Whether the packing is small enough for searches that take one bin a step.
    is_small: bool,
    strong: Account,
}

impl Others {
    fn new(run: &Run, node: Node) -> Self {
        let is_small = run.lower_bound - node.fixed_bins <= MOST_BINS
            && node.items.iter().all(|item| item.demand <= MOST_DEMAND);
        Self { pooled: Pooled::new(node), is_small, strong: Account::default() }
    }

    /// Catches up with the tree. Says whether provably no packing meets the lower bound.
    fn turn(&mut self, run: &mut Run, tree_work: f64) -> bool {
        if self.is_small && self.pooled.turn(run, tree_work) {
            return true;
        }
        let (node, mut refuted) = (&self.pooled.node, false);
        let earned = run.values.real(&COVER_SHARE) * tree_work;
        self.strong.retry(run, Switch::Strong, earned, |run, ticks| {
            let bins = run.lower_bound - node.fixed_bins;
            let cover = match self.pooled.complete() {
                Some(pool) => {
                    let patterns: Vec<_> =
                        pool.columns.iter().map(|at| at.pattern.clone()).collect();
                    refute_pool(run, node, &patterns, bins, ticks, &mut |_| {})
                }
                None => refute_by_pricing(run, node, bins, ticks, &mut |_| {}),
            };
            refuted = cover == Cover::Refuted;
            let Cover::Found(bins) = cover else { return refuted };
            let (bins, _) = pack(node, bins.iter().map(|(pattern, count)| (pattern, *count)));
            run.offer(node.complete(&[&bins]))
        });
        refuted
    }
}

/// The node without its forced bins, if it has any.
fn without_forced_bins(run: &mut Run, node: &Node) -> Option<Node> {
    let bins = run.lower_bound - node.fixed_bins;
    let forced = forced_bins(node, bins, REDUCTION_TICKS, &mut run.budget);
    debug_assert!(forced.iter().all(|bin| node.load(&bin.pattern) == node.capacity));
    let (fixed, left) = pack(node, forced.iter().map(|bin| (&bin.pattern, bin.count)));
    (!forced.is_empty()).then(|| node.fix(fixed, &left))
}
