//! What layer 3 is given.

use std::time::Duration;

use cutbench_harness::{Plan, Record, Thresholds};

/// How speed is measured.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Whether to count instructions in place of time.
    pub instructions: bool,
    /// How long to measure before an open question is called inconclusive.
    pub budget: Duration,
    /// The work after which a built-in variant's search is cut short.
    pub slice: u64,
    /// Whether the check fails if speed is inconclusive, or a search changed too much to be timed.
    pub strict: bool,
}

/// A suite as it has just been run.
#[derive(Clone, Copy)]
pub struct Ran<'a> {
    /// What was run.
    pub plan: &'a Plan,
    /// What came of it.
    pub record: &'a Record,
    /// Its thresholds.
    pub thresholds: Thresholds,
}
