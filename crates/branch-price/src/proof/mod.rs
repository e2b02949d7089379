//! Writes a proof of a lower bound, in the format of `docs/proof-format.md`.
//!
//! This is a search of its own that needs only the instance and the bound. So it cannot change an
//! answer, and it serves a bound that any solver found by any argument.

mod fixing;
mod pairs;
#[cfg(test)]
mod tests;

use cutbench_solver::{Instance, Request};

use crate::BranchPrice;
use crate::generation::{Goal, Relaxed, relax};
use crate::node::gcd;
use crate::refutation::steps::{Prices, Step};
use crate::refutation::{Cover, narrow, refute_by_pricing, refute_pool};
use crate::root::root_bound;
use crate::run::SolveState;
use crate::switches::Switch;
use fixing::Rest;
use pairs::Pairs;

/// The ticks of each way's first turn. Each later turn has four times those of the last.
const FIRST_TURN: u64 = 1 << 30;
/// A list gets one in so many of a turn's ticks. Where it is short, it is found quickly.
const LIST_SHARE: u64 = 64;
/// The most patterns in a list.
const MOST_PATTERNS: usize = 50_000;

/// A search for a refutation.
#[derive(Clone, Copy, Debug)]
enum Way {
    /// List the patterns that are left, then split on counts.
    List,
    /// Split on counts, with pricing.
    Counts,
    /// Split on pairs, with pricing. It needs no LP to succeed, but VeriPB cannot follow it.
    Pairs,
}

/// The text of a proof that the instance needs `bound` bins, unless it does not or a limit comes
/// first.
pub fn prove(
    solver: &BranchPrice,
    instance: &Instance,
    bound: u64,
    request: &Request,
) -> Option<String> {
    prove_by(&[Way::List, Way::Counts, Way::Pairs], solver, instance, bound, request)
}

fn prove_by(
    ways: &[Way],
    solver: &BranchPrice,
    instance: &Instance,
    bound: u64,
    request: &Request,
) -> Option<String> {
    let mut text = format!("cutbench-proof 1\nneeds {bound}\n");
    let Some(bins) = bound.checked_sub(1) else { return Some(text + "end\n") };
    (bound <= instance.items()).then_some(())?;
    let unit = instance.types().iter().fold(0, |unit, kind| gcd(kind.length, unit));
    let types = instance.types().iter().map(|kind| (kind.length / unit, kind.demand));
    let instance = Instance::new(instance.capacity() / unit, types).ok()?;

    let (mut budget, mut rest) = (request.budget(), Rest::new(&instance, bins));
    let mut numbers = Vec::from_iter(1..=instance.types().len());
    if solver.enabled[Switch::Forced as usize] {
        rest.fix_bins(&mut budget).iter().for_each(|step| step.write(&numbers, &mut text));
    }
    let Rest { left, bins, .. } = rest;
    numbers.retain(|number| left[number - 1] > 0);
    let lengths = instance.types().iter().map(|kind| kind.length);
    let rest = Instance::new(instance.capacity(), lengths.zip(left)).ok()?;

    let quiet = Request::new(request.limits).with_seed(request.seed);
    let mut run = SolveState::new(solver, &rest, &quiet, budget);
    text += &refute(ways, &mut run, bins, &numbers, instance.types().len())?;
    Some(text + "end\n")
}

/// The steps that show that the run's instance does not fit in `bins` bins. `numbers` has the
/// number in the proof of each of its items, of which the proof has `items`.
fn refute(
    ways: &[Way],
    run: &mut SolveState,
    bins: u64,
    numbers: &[usize],
    items: usize,
) -> Option<String> {
    let root = if run.lower_bound > bins { None } else { root_bound(run) };
    let mut text = String::new();
    if run.lower_bound > bins {
        let certificate = run.final_certificate()?;
        Step::Certificate(certificate.bin_value, certificate.values).write(numbers, &mut text);
        return Some(text);
    }
    let mut root = root?;
    (run.lower_bound, root.loose) = (bins, false);
    if relax(run, &mut root, Goal::Reach) == Relaxed::Refuted {
        let values = run.refuted_with.take().map(|duals| duals.values).unwrap_or_default();
        Step::Bound(Prices::of_items(values)).write(numbers, &mut text);
        return Some(text);
    }
    let mut pairs = Pairs::new(root.clone(), numbers.to_vec(), items);
    let (mut ticks, mut list) = (FIRST_TURN, None);
    while !run.over() {
        for way in ways {
            text.clear();
            let mut write = |step: &Step| step.write(numbers, &mut text);
            let cover = match way {
                Way::List => {
                    let share = ticks / LIST_SHARE;
                    list = list.or_else(|| narrow(run, &root, bins, MOST_PATTERNS, share));
                    let Some(list) = &list else { continue };
                    write(&Step::Keep(list.most, Prices::of_items(list.values.clone())));
                    refute_pool(run, &root, &list.patterns, bins, ticks, &mut write)
                }
                Way::Counts if list.is_some() => continue,
                Way::Counts => refute_by_pricing(run, &root, bins, ticks, &mut write),
                Way::Pairs if pairs.search(run, ticks)? => return Some(pairs.text),
                Way::Pairs => Cover::Unknown,
            };
            match cover {
                Cover::Refuted => return Some(text),
                Cover::Found(_) => return None,
                Cover::Unknown => {}
            }
        }
        ticks = ticks.checked_mul(4)?;
    }
    None
}
