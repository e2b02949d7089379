//! One solve, from the instance to its outcome.

use cutbench_solver::{Instance, ItemType, Outcome, Packing, Request};

use crate::BranchPrice;
use crate::methods::METHODS;
use crate::node::gcd;
use crate::portfolio::Portfolio;
use crate::proof::steps::{Numbering, proof_text};
use crate::state::SolveState;

pub fn solve(solver: &BranchPrice, instance: &Instance, request: &Request) -> Outcome {
    let budget = request.budget();
    let (unit, instance) = in_lowest_terms(instance);
    let numbering = request.wants_proof.then(|| Numbering::plain(instance.types().len()));
    let mut run = SolveState::new(solver, instance, request, budget);
    run.numbering = numbering;
    Portfolio::new(METHODS).resume(&mut run, u64::MAX);
    let certificate = run.final_certificate();
    let bound = run.bound();
    let mut outcome = Outcome::new(scaled(run.best, unit), bound);
    outcome.nodes = run.nodes;
    outcome.work = run.budget.work();
    outcome.cuts = run.stats;
    outcome.certificate = certificate;
    outcome.proof = run.proven.steps().map(|steps| proof_text(bound, steps));
    outcome
}

/// The greatest common divisor of the lengths, and the instance in that unit. It keeps the pricing
/// table small, and proofs are written in it.
pub fn in_lowest_terms(instance: &Instance) -> (u64, Instance) {
    let common = |unit, kind: &ItemType| Some(gcd(kind.length, unit)).filter(|&unit| unit > 1);
    let unit = instance.types().iter().try_fold(0, common).filter(|&unit| unit > 1);
    let divided = |unit| {
        let types = instance.types().iter().map(|kind| (kind.length / unit, kind.demand));
        Some((unit, Instance::new(instance.capacity() / unit, types).ok()?))
    };
    unit.and_then(divided).unwrap_or_else(|| (1, instance.clone()))
}

fn scaled(packing: Packing, unit: u64) -> Packing {
    if unit == 1 {
        return packing;
    }
    let mut scaled = Packing::default();
    for bins in packing.patterns() {
        scaled.push(bins.count, bins.items.iter().map(|kind| (kind.length * unit, kind.demand)));
    }
    scaled
}
