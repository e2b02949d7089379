//! What the side methods share: which instances suit them, and the end of a partial packing.

use cutbench_solver::{Instance, Packing};

use super::Solve;
use crate::run::SolveState;

/// A mean demand above this is large.
const LARGE_DEMAND: u64 = 20;
/// With more items to a bin than this, there are so many full bins that the continuous bound is
/// nearly always the optimum.
const ITEMS_PER_BIN: f64 = 3.25;

pub fn has_large_demands(instance: &Instance) -> bool {
    instance.items() > LARGE_DEMAND * instance.types().len() as u64
}

pub fn has_full_bins(run: &SolveState) -> bool {
    run.instance.items() as f64 > ITEMS_PER_BIN * run.bound() as f64
}

/// Lets the whole solver pack the `rest` that `packing` leaves, and offers both together.
pub fn pack_rest(
    run: &mut SolveState,
    solve: Solve,
    mut packing: Packing,
    rest: &Instance,
    ticks: u64,
) {
    let needed = run.bound().saturating_sub(packing.bins());
    // A rest that is no smaller would call the same method again, without end.
    let ticks = if packing.bins() == 0 { 0 } else { ticks };
    let last = run.nested(rest, ticks, |inner| {
        inner.lower_bound = inner.lower_bound.max(needed);
        solve(inner);
        std::mem::take(&mut inner.best)
    });
    for bins in last.patterns() {
        packing.push(bins.count, bins.items.iter().map(|kind| (kind.length, kind.demand)));
    }
    run.offer(packing);
}
