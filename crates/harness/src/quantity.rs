//! Limits, and the ways of writing them.

use std::time::Duration;

use cutbench_instances::Decimal;
use cutbench_solver::Limits;
use serde::{Deserialize, Serialize};

/// The limits on each case of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RunLimits {
    /// Ticks of work. Outside solvers are not held to it.
    pub work: Option<u64>,
    /// Wall-clock seconds.
    pub seconds: Option<f64>,
    /// Resident bytes. Only outside solvers are held to it.
    pub memory: Option<u64>,
    /// Wall-clock seconds for writing a proof of each optimum, and again for checking it. Without
    /// them no proof is asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof_seconds: Option<f64>,
}

impl RunLimits {
    /// The limits that a solver in this process keeps to.
    pub fn for_solver(&self) -> Limits {
        let mut limits = Limits::default();
        limits.work = self.work;
        limits.time = self.seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        limits
    }
}

impl std::fmt::Display for RunLimits {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let parts = [
            self.work.map(|work| format!("work limit {work}")),
            self.seconds.map(|seconds| format!("time limit {seconds} s")),
            self.memory.map(|bytes| format!("memory limit {} MiB", bytes >> 20)),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        out.write_str(&if parts.is_empty() { "no limits".into() } else { parts.join(", ") })
    }
}

/// Reads a whole number: `50000000`, `50_000_000`, `5e7` or `50M`.
pub fn parse_count(text: &str) -> Result<u64, String> {
    let digits = text.trim().replace('_', "");
    let suffixes = [("k", 3), ("K", 3), ("M", 6), ("G", 9), ("T", 12), ("", 0)];
    let (number, power) = (suffixes.into_iter())
        .find_map(|(suffix, power)| Some((digits.strip_suffix(suffix)?, power)))
        .unwrap_or_default();
    let number: Decimal = number.parse()?;
    number.scaled(power).ok_or_else(|| format!("`{text}` is not a whole number below 2^64"))
}

/// Reads a time in seconds: `10`, `0.5`, `0.5s`, `200ms` or `1m 30s`.
pub fn parse_time(text: &str) -> Result<f64, String> {
    const CENTURY: f64 = 100.0 * 365.0 * 86_400.0;
    let text = text.trim();
    let bare = text.strip_suffix('s').unwrap_or(text).trim_end().parse::<f64>().ok();
    bare.or_else(|| humantime::parse_duration(text).ok().map(|time| time.as_secs_f64()))
        .filter(|seconds| (0.0..CENTURY).contains(seconds))
        .ok_or_else(|| format!("`{text}` is not a time; examples: 10, 0.5s, 200ms, 2m"))
}

/// Reads a size in bytes: `512M`, `2GB` or `1.5 GiB`. All units are powers of 1024.
pub fn parse_memory(text: &str) -> Result<u64, String> {
    let upper = text.trim().to_uppercase();
    let bare = upper.trim_end_matches('B').trim_end_matches('I');
    let units = [("K", 10), ("M", 20), ("G", 30), ("T", 40), ("", 0)];
    (units.into_iter())
        .find_map(|(unit, shift)| Some((bare.strip_suffix(unit)?, shift)))
        .and_then(|(number, shift)| Some(number.trim().parse::<f64>().ok()? * 2f64.powi(shift)))
        .filter(|bytes| (1_048_576.0..1e18).contains(bytes))
        .map(|bytes| bytes as u64)
        .ok_or_else(|| format!("`{text}` is not a size of 1 MiB or more; examples: 512M, 2GB"))
}
