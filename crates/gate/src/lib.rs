//! The regression gate.
//!
//! Its [`Verdict`] has three layers: wrong answers, the search against a [`Baseline`], and
//! [speed] against another commit. A [`Project`] builds other commits away from the checkout.
//! This crate knows no solver by name and prints nothing.

mod baseline;
pub mod bisect;
mod project;
pub mod render;
mod results;
mod search;
pub mod speed;
mod variance;
mod verdict;

pub use baseline::{Baseline, Scope, is_near_the_clock};
pub use project::{Binary, Cache, Project, stale_source};
pub use results::find_results;
pub use verdict::{Finding, Kind, Outcome, Verdict};

/// What only cutbench's own crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::project::NO_FIXED_PASS;
    pub use crate::render::terminal::terminal;
    pub use crate::search::{BASELINE_SEEDS, Draws, RunSeeds, judge_over_seeds, short_of_seeds};
    pub use crate::search::{Rules, judge_suite, unreported_numbers};
    pub use crate::speed::{is_settled, judge_between};
}
