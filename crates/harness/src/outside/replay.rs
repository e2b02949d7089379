//! The command of one case, and the words for how it crashed.

use std::path::Path;

use super::{DEFAULT_SECONDS, OutsideSolver};
use crate::RunLimits;

/// `{seed}` lies from 1 to this, which suits a C `int` and the generators modulo 2^31 - 1.
const LARGEST_SEED: u64 = (1 << 31) - 2;

impl OutsideSolver {
    /// The words that run it on this file, with the case's random stream.
    pub(crate) fn command_for(&self, file: &Path, limits: &RunLimits, stream: u64) -> Vec<String> {
        self.arguments(&[
            ("instance", file.to_string_lossy().into_owned()),
            ("time_limit", limits.seconds.unwrap_or(DEFAULT_SECONDS).to_string()),
            ("work_limit", limits.work.unwrap_or(0).to_string()),
            ("seed", (1 + stream % LARGEST_SEED).to_string()),
        ])
    }
}

/// What to say of a solver that a signal has ended.
pub fn crash_by(signal: i32) -> String {
    match signal_hook::low_level::signal_name(signal) {
        Some(name) => format!("it crashed with {name} (signal {signal})"),
        None => format!("it crashed with signal {signal}"),
    }
}
