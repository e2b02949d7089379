//! The limits on a check of a certificate or a proof.

use std::time::Duration;

use cutbench_solver::{Budget, Limits, Request};

/// The seconds for writing a proof, and again for checking one, unless the user says otherwise.
pub const PROOF_SECONDS: f64 = 300.0;
/// A check may always take these ticks, so that a short limit or an interrupt spares the easy ones.
const FREE_TICKS: u64 = 1 << 28;

/// Limits of so many seconds.
pub fn within_seconds(seconds: f64) -> Request {
    let time = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    Request::new(Limits::default().with_time(time))
}

/// The checker's meter for a budget.
pub(crate) fn meter(budget: &mut Budget) -> impl FnMut(u64) -> bool {
    |ticks| {
        budget.spend(ticks);
        budget.work() > FREE_TICKS && budget.exhausted()
    }
}
