//! The order of the steps: cheap bounds and packings, the root LP, a dive, then the tree.

use cutbench_solver::{Instance, Outcome, Packing};

use crate::cover::refute;
use crate::dive::dive;
use crate::fill::fill;
use crate::generation::{Goal, relax};
use crate::master::MAX_TYPES;
use crate::node::{Node, gcd};
use crate::rounding::round;
use crate::run::Run;
use crate::switches::Switch;
use crate::{bounds, seed};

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
