//! The search for a packing that meets the lower bound: turns of the tree, and between them turns
//! of the other searches, each with a share of the work.

use super::others::Others;
use super::reduce::forced_bins;
use crate::dive::shuffled_dive;
use crate::generation::Relaxed;
use crate::node::Node;
use crate::parameters::{RESTART_CYCLE, ROOT_ROUNDS, TREE_NODES};
use crate::run::SolveState;
use crate::switches::Switch;
use crate::tree::{Searched, Tree, tighten};

/// The most ticks for finding forced bins.
const REDUCTION_TICKS: u64 = 1 << 30;

/// Searches for a packing that meets the lower bound. Says whether there is provably none.
/// The root has no cuts and no conflicts.
pub fn refute(run: &mut SolveState, root: Node) -> bool {
    let reduced = without_forced_bins(run, &root);
    let mut others = Others::new(run, root, &reduced);
    let mut restarts = Restarts::new(run, reduced);
    let mut tree_work = 0;
    loop {
        let start = run.budget.work();
        let searched = restarts.turn(run);
        tree_work += run.budget.work() - start;
        if searched != Searched::Stopped || run.over() {
            return searched == Searched::Refuted;
        } else if others.turn(run, tree_work) {
            return true;
        }
    }
}

fn without_forced_bins(run: &mut SolveState, root: &Node) -> Node {
    let mut node = root.clone();
    run.attempt(Switch::Forced, |run| {
        let bins = run.lower_bound - root.fixed_bins;
        let forced = forced_bins(root, bins, REDUCTION_TICKS, &mut run.budget);
        debug_assert!(forced.iter().all(|bin| root.load(&bin.pattern) == root.capacity));
        if !forced.is_empty() {
            let (fixed, left) = root.take_bins(forced.iter().map(|bin| (&bin.pattern, bin.count)));
            node = root.fix(fixed, &left);
            run.log(format_args!("forced bins leave {} lengths", node.items.len()));
        }
        !forced.is_empty()
    });
    node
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
    fn new(run: &SolveState, root: Node) -> Self {
        let (nodes, cycle) = (run.values.whole(&TREE_NODES), run.values.whole(&RESTART_CYCLE));
        Self { root, tree: None, nodes, cycle, starts: 0 }
    }

    fn turn(&mut self, run: &mut SolveState) -> Searched {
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
