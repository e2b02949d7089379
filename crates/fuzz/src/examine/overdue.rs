//! Tells a hang from a run that a busy machine has held up.

use anyhow::Result;
use cutbench_harness::{Case, FailureKind, RunLimits};

use super::{AT_ONCE, Examiner, FEW_ITEMS, Sitting, failure_of};

/// The time limit of the run that confirms a hang.
fn longer(seconds: f64) -> f64 {
    (10.0 * seconds).clamp(3.0, 30.0).max(3.0 * seconds)
}

fn is_overdue(case: &Case) -> bool {
    failure_of(case) == Some(FailureKind::Timeout)
}

impl Examiner<'_> {
    /// A solver that is not told of the time limit may simply be slow.
    pub(super) fn should_have_stopped(&self, sitting: &Sitting) -> bool {
        let is_told = self.subject.takes("{time_limit}");
        self.subject.is_hasty
            || !sitting.was_held_up && (is_told || sitting.instance.items() <= FEW_ITEMS)
    }

    /// The case, or if it ran out of time, that of a run with far more.
    pub(super) fn after_second_chance(
        &mut self,
        sitting: &mut Sitting,
        first: Case,
        limits: RunLimits,
    ) -> Result<Case> {
        let is_due =
            is_overdue(&first) && !self.subject.is_hasty && self.should_have_stopped(sitting);
        let Some(seconds) = limits.seconds.filter(|_| is_due) else { return Ok(first) };
        let within = |seconds| {
            let mut limits = limits;
            limits.seconds = Some(seconds);
            limits
        };
        let second = self.run(sitting, within(longer(seconds)))?;
        // A solver may count its limit in processor time, of which it has then had too little. One
        // that only waits uses no more of it in the longer run.
        let is_computing = second.cpu_seconds > 1.5 * first.cpu_seconds + 0.05;
        if is_overdue(&second) && is_computing && second.cpu_seconds < longer(seconds) {
            // Few items need no such time, unless the solver is one that spends all it is given.
            let is_stuck = sitting.instance.items() <= FEW_ITEMS
                && second.cpu_seconds >= seconds
                && self.run(sitting, within(AT_ONCE))?.bins.is_none();
            sitting.was_held_up = !is_stuck;
        }
        Ok(second)
    }
}
