//! The search for a packing that meets the lower bound: restarts of the tree, and between them
//! turns of the searches over a pool.

use cutbench_solver::Packing;

use super::pooled::Pooled;
use super::reduce::forced_bins;
use crate::generation::Relaxed;
use crate::node::{Node, copies_of};
use crate::parameters::ROOT_ROUNDS;
use crate::run::Run;
use crate::switches::Switch;
use crate::tree::{Searched, search, tighten};

/// The nodes before the first restart. Each restart allows a quarter more.
const FIRST_RESTART: u64 = 30;
/// The history and the warm start can lead every restart into the same barren subtree, so after
/// this many both are forgotten and the restarts are short again. Each cycle has one restart more.
const FIRST_CYCLE: u32 = 7;
/// The most ticks for finding forced bins.
const REDUCTION_TICKS: u64 = 1 << 30;

/// Searches for a packing that meets the lower bound. Says whether there is provably none.
/// The root has no cuts and no conflicts.
pub fn refute(run: &mut Run, mut root: Node) -> bool {
    run.attempt(Switch::Forced, |run| fix_forced_bins(run, &mut root));
    let mut pooled = Pooled::new(root.clone());
    let mut nodes = if run.on(Switch::History) { FIRST_RESTART } else { u64::MAX };
    let (mut starts, mut cycle) = (0, FIRST_CYCLE);
    let rounds = run.values.whole(&ROOT_ROUNDS) as u32;
    loop {
        let start = run.budget.work();
        if tighten(run, &mut root, rounds) == Relaxed::Refuted {
            return true;
        }
        let searched = search(run, &mut root, nodes, true);
        if searched != Searched::Stopped || run.over() {
            return searched == Searched::Refuted;
        } else if pooled.turn(run, (run.budget.work() - start) / 4) {
            return true;
        }
        nodes = nodes.saturating_add(nodes / 4);
        run.restarts += 1;
        starts += 1;
        if starts == cycle {
            (nodes, starts, cycle) = (FIRST_RESTART, 0, cycle + 1);
            run.closed_by.clear();
            root.forget_solution();
        }
    }
}

/// Says whether there were any.
fn fix_forced_bins(run: &mut Run, node: &mut Node) -> bool {
    let bins = run.lower_bound - node.fixed_bins;
    let (mut fixed, mut left) = (Packing::default(), node.demands());
    for forced in forced_bins(node, bins, REDUCTION_TICKS, &mut run.budget) {
        debug_assert!(copies_of(&forced.pattern, forced.item) > 0);
        debug_assert_eq!(node.load(&forced.pattern), node.capacity);
        node.pack(&forced.pattern, forced.count, &mut left, &mut fixed);
    }
    let any = fixed.bins() > 0;
    if any {
        *node = node.fix(fixed, &left);
    }
    any
}
