//! The order of the steps: cheap bounds and packings, the root LP, a dive, then the tree.

use cutbench_solver::{Instance, ItemType, Outcome, Packing};

use crate::cover::refute;
use crate::dive::dive;
use crate::node::{Node, gcd};
use crate::root::root_bound;
use crate::rounding::round;
use crate::run::SolveState;
use crate::side::Schedule;
use crate::switches::Switch;

/// Calls `solve` with the lengths divided by their greatest common divisor, which keeps the
/// pricing table small, and scales the packing back.
pub fn in_lowest_terms(instance: &Instance, solve: impl FnOnce(&Instance) -> Outcome) -> Outcome {
    let common = |unit, kind: &ItemType| Some(gcd(kind.length, unit)).filter(|&unit| unit > 1);
    let unit = instance.types().iter().try_fold(0, common).unwrap_or(1);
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

pub fn solve(mut run: SolveState) -> Outcome {
    close_gap(&mut run);
    let certificate = run.final_certificate();
    run.report();
    let bound = run.bound();
    let mut outcome = Outcome::new(run.best, bound);
    outcome.nodes = run.nodes;
    outcome.work = run.budget.work();
    outcome.cuts = run.stats.into_iter().flatten().collect();
    outcome.certificate = certificate;
    outcome
}

fn close_gap(run: &mut SolveState) {
    let mut schedule = Schedule::new(run, close_gap);
    run.side_methods = Some(Box::new(move |run, at_root| schedule.catch_up(run, at_root)));
    if let Some(root) = root_bound(run) {
        branch(run, root);
    }
    // There are too many lengths for an LP, or the tree has outgrown its memory.
    let mut schedule = Schedule::new(run, close_gap);
    while !run.over() && schedule.turn(run) {}
}

fn branch(run: &mut SolveState, mut root: Node) {
    run.lower_bound = run.bound();
    if !run.over() {
        round(run, &root);
    }
    if !run.over() && run.on(Switch::Diving) {
        run.attempt(Switch::Diving, |run| dive(run, &root, false));
        run.log("dive");
    }
    root.loose = false;
    while !run.over() && refute(run, root.clone()) {
        run.lower_bound = run.side_bound.max(run.lower_bound + 1);
        run.report();
        run.log("the search found no packing that meets the bound");
    }
}
