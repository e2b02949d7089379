//! The figures behind a verdict: those of layer 2 for each group, and of layer 3 for each variant.

use serde::Serialize;

/// One variant on one suite against its baseline.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Group {
    pub suite: String,
    pub variant: String,
    /// Whether the bins of any of its cases rest on the solver's word alone.
    pub unverified: bool,
    pub cases: usize,
    /// The cases that could be set against the baseline.
    pub compared: usize,
    /// Those among them whose search differs.
    pub changed: usize,
    /// Those among them that are solved: in the baseline, and now.
    pub solved: [usize; 2],
    pub nodes_ratio: Option<f64>,
    pub work_ratio: Option<f64>,
    /// The cuts whose counters moved, the most moved first.
    pub cuts: Vec<CutMove>,
    /// There if it was judged over seeds. The two ratios above are then those over seeds too.
    pub over_seeds: Option<OverSeeds>,
}

/// A randomised variant on one suite, over seeds.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct OverSeeds {
    /// The fewest seeds that a case has in the baseline.
    pub baseline_seeds: u64,
    /// The seeds of every case now, and those of the cases that were longest in doubt.
    pub seeds: u64,
    pub most_seeds: u64,
    pub runs: usize,
    /// The share of runs that solve their case: in the baseline, and now.
    pub solved: [f64; 2],
    pub nodes: Option<Rise>,
    pub work: Option<Rise>,
}

/// A mean over seeds and cases, as a ratio to the baseline's.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Rise {
    pub ratio: f64,
    /// The part of it that luck can't explain.
    pub at_least: f64,
    /// The smallest ratio that would have been caught nine times in ten.
    pub detectable: f64,
}

/// A cut's sums of `[asked, pruned, work]` over the changed cases, or nothing where it was off.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct CutMove {
    pub name: String,
    pub before: Option<[u64; 3]>,
    pub after: Option<[u64; 3]>,
}

/// What layer 3 says of a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Conclusion {
    /// It is not slower by more than is allowed.
    Pass,
    Slower,
    Inconclusive,
    /// Its search differs, and only in cases that have no time to solve.
    SearchChanged,
    /// The base lacks the variant.
    New,
}

/// One variant's speed against the base. Ratios are of the present source over the base.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Speed {
    pub variant: String,
    /// `cpu-time`, `wall-time` or `instructions`.
    pub measure: &'static str,
    pub conclusion: Conclusion,
    pub cases: usize,
    /// The cases that were tried and not timed, because their search differs.
    pub changed_cases: usize,
    /// The cases that were timed although their search differs.
    pub timed_changed_cases: usize,
    /// The seeds that were drawn for a randomised search that has changed.
    pub seeds: u64,
    pub pairs: usize,
    pub allowed: f64,
    /// Without the rise in the counters that luck explains.
    pub ratio: Option<f64>,
    /// With it.
    pub measured: Option<f64>,
    pub interval: Option<[f64; 2]>,
    /// The smallest ratio that this many pairs would have shown as a regression.
    pub detectable: Option<f64>,
    /// The ratio of an alarm that was measured again.
    pub first_alarm: Option<f64>,
    /// The time spent on measuring it.
    pub seconds: f64,
}

impl Speed {
    /// Whether it passes only because luck explains its longer time.
    pub fn is_unlucky(&self) -> bool {
        self.conclusion == Conclusion::Pass && self.measured > Some(self.allowed)
    }
}
