//! Writes a proof of a lower bound, in the format of `docs/proof-format.md`.
//!
//! This is a search of its own that needs only the instance and the bound. So it cannot change an
//! answer, and it serves a bound that any solver found by any argument.

mod fixing;
mod pairs;

use cutbench_solver::{Instance, Request};

use crate::BranchPrice;
use crate::generation::{Goal, Relaxed, relax};
use crate::node::gcd;
use crate::refutation::steps::{Prices, Step};
use crate::refutation::{Cover, narrow, refute_by_pricing, refute_pool};
use crate::root::root_bound;
use crate::run::Run;
use crate::switches::Switch;
use fixing::Rest;
use pairs::Pairs;

/// The ticks of the first turn of each search. Each turn has four times those of the last.
const FIRST_TURN: u64 = 1 << 30;
/// The most patterns in a list.
const PATTERNS_PER_ITEM: usize = 10;
const MOST_PATTERNS: usize = 50_000;

/// The text of a proof that the instance needs `bound` bins, unless it does not or a limit comes
/// first.
pub fn prove(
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
    let mut run = Run::new(solver, &rest, &quiet, budget);
    text += &refute(&mut run, bins, &numbers, instance.types().len())?;
    Some(text + "end\n")
}

/// The steps that show that the run's instance does not fit in `bins` bins. `numbers` has the
/// number in the proof of each of its items, of which the proof has `items`.
fn refute(run: &mut Run, bins: u64, numbers: &[usize], items: usize) -> Option<String> {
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
    let (mut ticks, mut narrowed) = (FIRST_TURN, None);
    while !run.over() {
        let most = PATTERNS_PER_ITEM * root.items.len() + (ticks / FIRST_TURN) as usize * 1000;
        narrowed =
            narrowed.or_else(|| narrow(run, &root, bins, most.min(MOST_PATTERNS), ticks / 32));
        text.clear();
        let mut write = |step: &Step| step.write(numbers, &mut text);
        let cover = match &narrowed {
            Some(list) => {
                write(&Step::Keep(list.most, Prices::of_items(list.values.clone())));
                refute_pool(run, &root, &list.patterns, bins, ticks, &mut write)
            }
            None => refute_by_pricing(run, &root, bins, ticks, &mut write),
        };
        match cover {
            Cover::Refuted => return Some(text),
            Cover::Found(_) => return None,
            Cover::Unknown => {}
        }
        let deadline = run.budget.work().saturating_add(ticks);
        while run.budget.work() < deadline {
            if pairs.start(run)? {
                return Some(pairs.text);
            }
        }
        ticks = ticks.saturating_mul(4);
    }
    None
}
