//! From an LP solution to a packing: its whole bins, then a greedy packing of the rest.

use cutbench_solver::internal::first_fit_in_time;
use cutbench_solver::{Instance, Packing};

use crate::node::Node;
use crate::searches::greedy::{FILL, fill};
use crate::state::{SolveState, Switch};

pub const ROUNDING: Switch = Switch {
    name: "rounding",
    summary: "Round each LP solution down, and pack the rest greedily.",
};

/// A value this close to a whole number counts as that number.
const NEARLY: f64 = 1e-5;
/// A rest of more bins than this is left to first fit, unless the best packing is far off.
const FEW_BINS: u64 = 12;

/// The fractional part of a value that is not negative; zero if it is nearly whole.
pub fn fraction(value: f64) -> f64 {
    let fraction = value - ((value + NEARLY) as u64) as f64;
    if fraction > NEARLY { fraction } else { 0.0 }
}

/// The whole bins of the node's LP solution, less `held_back` of each pattern, and the demands that they leave.
pub fn whole_bins(node: &Node, held_back: u64) -> (Packing, Vec<u64>) {
    let (mut bins, mut left) = (Packing::default(), node.demands());
    for (pattern, value) in node.support() {
        node.pack(
            pattern,
            ((value + NEARLY) as u64).saturating_sub(held_back),
            &mut left,
            &mut bins,
        );
    }
    (bins, left)
}

/// Offers the rounded solution to the run. With `rounding` off, only if nothing is left over.
pub fn round(run: &mut SolveState, node: &Node) {
    let (bins, left) = whole_bins(node, 0);
    run.budget.spend(30 * left.len() as u64);
    if left.iter().all(|&left| left == 0) {
        run.offer(node.complete(&[&bins]));
        return;
    }
    run.attempt(ROUNDING, |run| {
        let Ok(rest) =
            Instance::new(run.instance.capacity(), node.parts(left.into_iter().enumerate()))
        else {
            return false;
        };
        let used = node.fixed_bins + bins.bins();
        let offer = |run: &mut SolveState, packed: Packing| {
            used + packed.bins() < run.best.bins() && run.offer(node.complete(&[&bins, &packed]))
        };
        run.budget.spend(70 * rest.types().len() as u64);
        let packed = first_fit_in_time(&rest, &mut run.budget);
        let mut better = offer(run, packed);
        let urgent = run.gap() > 1 || rest.continuous_bound() <= FEW_BINS;
        if !run.over() && urgent && used + rest.continuous_bound() < run.best.bins() {
            better |= run.attempt(FILL, |run| {
                let target = run.aim().saturating_sub(used);
                fill(run, &rest, target).is_some_and(|packed| offer(run, packed))
            });
        }
        better
    });
}
