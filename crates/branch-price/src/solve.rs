//! The order of the steps: cheap bounds and packings, the root LP, a dive, then the tree.

use cutbench_solver::{Instance, Outcome, Packing};

use crate::dive::dive;
use crate::fill::fill;
use crate::generation::{Goal, Relaxed, relax};
use crate::master::MAX_TYPES;
use crate::node::{Node, gcd};
use crate::parameters::ROOT_ROUNDS;
use crate::rounding::round;
use crate::run::Run;
use crate::switches::Switch;
use crate::tree::{Searched, search, tighten};
use crate::{bounds, seed};

/// The nodes before the first restart. Each restart allows a quarter more.
const FIRST_RESTART: u64 = 30;
/// The history and the warm start can lead every restart into the same barren subtree, so after
/// this many both are forgotten and the restarts are short again. Each cycle has one restart more.
const FIRST_CYCLE: u32 = 7;

/// Calls `solve` with the lengths divided by their greatest common divisor, which keeps the
/// pricing table small, and scales the packing back.
pub fn in_lowest_terms(instance: &Instance, solve: impl FnOnce(&Instance) -> Outcome) -> Outcome {
    let unit = instance.types().iter().fold(0, |unit, kind| gcd(kind.length, unit));
    let divided = || {
        let types = instance.types().iter().map(|kind| (kind.length / unit, kind.demand));
        Instance::new(instance.capacity() / unit, types).ok()
    };
    let Some(divided) = (unit > 1).then(divided).flatten() else { return solve(instance) };
    let mut outcome = solve(&divided);
    let mut packing = Packing::default();
    for bins in outcome.packing.patterns() {
        packing.push(bins.count, bins.items.iter().map(|kind| (kind.length * unit, kind.demand)));
    }
    outcome.packing = packing;
    outcome
}

pub fn solve(mut run: Run) -> Outcome {
    if !run.over() {
        run.attempt(Switch::Bounds, bounds::dual_feasible);
    }
    if !run.over() {
        close_gap(&mut run);
    }
    let certificate = run.final_certificate();
    let mut outcome = Outcome::new(run.best, run.lower_bound);
    outcome.nodes = run.nodes;
    outcome.work = run.budget.work();
    outcome.cuts = run.stats.into_iter().flatten().collect();
    outcome.certificate = certificate;
    outcome
}

fn close_gap(run: &mut Run) {
    let mut root = (run.instance.types().len() <= MAX_TYPES).then(|| Node::root(run.instance));
    let mut remember =
        |packing: &Packing| root.iter_mut().for_each(|root| seed::add_packing(root, packing));
    remember(&run.best);
    run.attempt(Switch::Fill, |run| {
        let packing = fill(run.instance, run.lower_bound, &mut run.budget);
        packing.inspect(remember).is_some_and(|packing| run.offer(packing))
    });
    let Some(mut root) = root.filter(|_| !run.over()) else { return };
    run.attempt(Switch::Seed, |run| seed::add_short_patterns(run, &mut root));
    relax(run, &mut root, Goal::Certify);
    if !run.over() {
        round(run, &root);
    }
    if !run.over() {
        run.attempt(Switch::Diving, |run| dive(run, &root, false));
    }
    root.loose = false;
    while !run.over() && refute(run, root.clone()) {
        run.lower_bound += 1;
    }
}

/// Searches for a packing that meets the lower bound. Says whether there is provably none.
fn refute(run: &mut Run, mut root: Node) -> bool {
    let mut nodes = if run.on(Switch::History) { FIRST_RESTART } else { u64::MAX };
    let (mut starts, mut cycle) = (0, FIRST_CYCLE);
    let rounds = run.values.whole(&ROOT_ROUNDS) as u32;
    while tighten(run, &mut root, rounds) != Relaxed::Refuted {
        let searched = search(run, &mut root, nodes, true);
        if searched != Searched::Stopped || run.over() {
            return searched == Searched::Refuted;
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
    true
}
