//! What several methods share: which instances suit them, their bids, and where they start.

mod lane;
mod part;
mod roots;
mod shares;

use cutbench_solver::Instance;
pub use lane::{Lane, PoolKind};
pub use part::{Part, pack_rest};
pub use roots::{
    has_dived, has_forced, is_searching, is_tight, pool_root, reduced_root, transcript,
};
pub use shares::*;

use crate::state::SolveState;

/// A mean demand above this is large.
const LARGE_DEMAND: u64 = 20;
/// With more items to a bin than this, there are so many full bins that the continuous bound is
/// nearly always the optimum.
const ITEMS_PER_BIN: f64 = 3.25;

pub fn has_large_demands(instance: &Instance) -> bool {
    instance.items() > LARGE_DEMAND * instance.types().len() as u64
}

pub fn has_full_bins(run: &SolveState) -> bool {
    run.instance.items() as f64 > ITEMS_PER_BIN * run.aim() as f64
}

/// The instance of these lengths and demands, which are some of the run's.
pub fn part_of(run: &SolveState, demands: impl IntoIterator<Item = (u64, u64)>) -> Instance {
    Instance::new(run.instance.capacity(), demands).expect("part of a valid instance")
}
