//! Writes a proof of a lower bound, in the format of `docs/proof-format.md`.
//!
//! A solve that is asked for a proof writes its own steps down where it can. For any other bound,
//! the same portfolio runs again with only the methods that write steps. That needs only the
//! instance and the bound, so it serves a bound that any solver found by any argument.

mod fixing;
pub mod steps;
#[cfg(test)]
mod tests;

use cutbench_solver::{Instance, Request};
use fixing::Rest;
use steps::{Numbering, Step, proof_text};

use crate::BranchPrice;
use crate::methods::{FORCED, METHODS, for_proofs};
use crate::portfolio::Portfolio;
use crate::solve::in_lowest_terms;
use crate::state::SolveState;

/// The text of a proof that the instance needs `bound` bins, unless it does not or a limit comes
/// first.
pub fn prove(
    solver: &BranchPrice,
    instance: &Instance,
    bound: u64,
    request: &Request,
) -> Option<String> {
    let mut text = String::new();
    let Some(bins) = bound.checked_sub(1) else { return Some(proof_text(bound, &text)) };
    (bound <= instance.items()).then_some(())?;
    let (_, instance) = in_lowest_terms(instance);

    let (mut budget, mut rest) = (request.budget(), Rest::new(&instance, bins));
    let mut numbering = Numbering::plain(instance.types().len());
    if solver.on.contains(&FORCED.name) {
        rest.fix_bins(&mut budget).iter().for_each(|step| step.write(&numbering.items, &mut text));
    }
    let Rest { left, bins, .. } = rest;
    numbering.items.retain(|number| left[number - 1] > 0);
    let lengths = instance.types().iter().map(|kind| kind.length);
    let rest = Instance::new(instance.capacity(), lengths.zip(left)).ok()?;

    let quiet = Request::new(request.limits).with_seed(request.seed);
    let mut run = SolveState::new(&for_proofs(solver), rest, &quiet, budget);
    (run.wanted, run.numbering) = (bins..=bins, Some(numbering.clone()));
    Portfolio::new(METHODS).resume(&mut run, u64::MAX);
    (run.bound() > bins).then_some(())?;
    match run.final_certificate() {
        Some(values) => {
            Step::Certificate(values.bin_value, values.values).write(&numbering.items, &mut text)
        }
        None => text += run.proven.steps()?,
    }
    Some(proof_text(bound, &text))
}
