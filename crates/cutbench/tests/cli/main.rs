//! The commands that solve, run and record, used as a user would.

mod cluster;
mod cut_lists;
mod fuzzing;
mod other_files;
mod outside;
mod proofs;
mod published;
mod recording;
mod released;
mod seeds;
mod solving;
#[path = "../support/mod.rs"]
mod support;
mod surviving;
mod tutorial;

use cutbench_harness::Record;
use support::{Desk, Ran, skip};

/// First fit decreasing needs three bins here, and two are enough.
const SIX_ITEMS: &str = "6\n100\n44\n44\n32\n32\n24\n24\n";

/// The cases without their times.
fn counters(record: &Record) -> Vec<cutbench_harness::Case> {
    let mut cases = record.cases.clone();
    cases.iter_mut().for_each(|case| (case.seconds, case.cpu_seconds) = (0.0, 0.0));
    cases
}
