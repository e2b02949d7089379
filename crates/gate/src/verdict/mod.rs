//! What the gate found, and what follows from it.

mod figures;

use cutbench_harness::history::Commit;
use serde::Serialize;

pub(crate) use figures::{Conclusion, CutMove, Group, OverSeeds, Rise, Speed};

/// The gate's answer, from the best to the one that overrules all others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    /// Nothing got worse.
    Pass,
    /// Something could not be measured or compared.
    Unmeasured,
    /// Layer 2 or 3 failed.
    Regression,
    /// Layer 1 failed.
    WrongAnswer,
}

impl Outcome {
    /// The program's exit code for it.
    pub fn exit_code(self) -> u8 {
        match self {
            Self::Pass => 0,
            Self::Regression => 1,
            Self::Unmeasured => 2,
            Self::WrongAnswer => 3,
        }
    }
}

/// What a finding is about. The graver kinds come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// An invalid packing, or a bound above a valid packing.
    WrongAnswer,
    /// A variant's mean of nodes, of work or of a number of its own rose.
    MeanUp,
    /// A solved case now stops at the limit.
    LostSolve,
    /// A stopped case has more bins or a lower bound.
    WorseAtLimit,
    /// One of these rose by far in one case.
    CaseUp,
    /// One case's peak memory rose.
    MemoryUp,
    /// The cases take longer.
    Slower,
    /// The solver gave no answer.
    Crash,
    /// There is nothing sound to compare with.
    NoBaseline,
    /// The baseline's case was not run.
    Vanished,
    /// The case has no counters that can be set against the baseline's.
    Incomparable,
    /// Speed could not be measured.
    Untimed,
    /// The search differs, within the thresholds.
    Changed,
    /// The baseline has no such case.
    New,
    /// The baseline's case was stopped by a clock, and is not compared.
    Clock,
}

impl Kind {
    /// The layer that it belongs to.
    pub fn layer(self) -> u8 {
        match self {
            Self::WrongAnswer | Self::Crash => 1,
            Self::Slower | Self::Untimed => 3,
            _ => 2,
        }
    }

    /// The best that a check with such a finding can end in.
    pub fn outcome(self) -> Outcome {
        match self {
            Self::WrongAnswer => Outcome::WrongAnswer,
            Self::MeanUp | Self::LostSolve | Self::WorseAtLimit => Outcome::Regression,
            Self::CaseUp | Self::MemoryUp | Self::Slower => Outcome::Regression,
            Self::Changed | Self::New | Self::Clock => Outcome::Pass,
            _ => Outcome::Unmeasured,
        }
    }
}

/// One thing that the user should know.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What it is about.
    pub kind: Kind,
    /// The suite, if it is about one.
    pub suite: Option<String>,
    /// The variant, if it is about one.
    pub variant: Option<String>,
    /// The instance, if it is about one.
    pub instance: Option<String>,
    /// The seed, if it is about one run of a randomised variant.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// A sentence about it.
    pub message: String,
    /// A command that shows it again.
    pub reproduce: Option<String>,
    /// A command that shrinks its instance, for a wrong answer or a crash.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shrink: Option<String>,
    /// Orders findings of one kind: the larger, the worse.
    #[serde(skip)]
    pub(crate) size: f64,
}

impl Finding {
    /// A finding about no suite in particular.
    pub fn new(kind: Kind, message: impl Into<String>) -> Self {
        let (suite, variant, instance, seed, reproduce, shrink) = Default::default();
        Self {
            kind,
            suite,
            variant,
            instance,
            seed,
            message: message.into(),
            reproduce,
            shrink,
            size: 0.0,
        }
    }

    /// This finding, about a suite.
    pub fn in_suite(self, suite: &str) -> Self {
        Self { suite: Some(suite.into()), ..self }
    }
}

/// All that one check found.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// What the user should know, the gravest first.
    pub findings: Vec<Finding>,
    pub(crate) groups: Vec<Group>,
    /// The commit that speed is measured against.
    pub base: Option<Commit>,
    pub(crate) speed: Vec<Speed>,
    /// The command that makes this run the baseline, if it differs from it.
    pub accept: Option<String>,
    /// What else the user can do.
    pub(crate) hints: Vec<String>,
}

impl Verdict {
    /// Adds findings, and keeps the gravest first.
    pub fn add(&mut self, findings: impl IntoIterator<Item = Finding>) {
        self.findings.extend(findings);
        self.findings.sort_by(|a, b| a.kind.cmp(&b.kind).then(b.size.total_cmp(&a.size)));
    }

    /// The answer.
    pub fn outcome(&self) -> Outcome {
        self.findings.first().map_or(Outcome::Pass, |finding| finding.kind.outcome())
    }

    /// The layer that decided a check that did not pass.
    pub fn failed_layer(&self) -> Option<u8> {
        self.failures().next().map(|finding| finding.kind.layer())
    }

    /// The findings that keep it from passing.
    pub fn failures(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.kind.outcome() != Outcome::Pass)
    }

    /// How many cases could be set against the baseline.
    pub fn compared(&self) -> usize {
        self.groups.iter().map(|group| group.compared).sum()
    }

    /// Call this after the last suite: a check that compared nothing must not pass.
    pub fn require_comparison(&mut self) {
        if self.compared() == 0 && self.outcome() == Outcome::Pass {
            let cause = "no case could be compared: all are new, or were stopped by a clock";
            self.add([Finding::new(Kind::NoBaseline, cause)]);
        }
    }
}

/// A ratio as a change: `+3.1%`, or `×12.0` where percentages stop being readable.
pub fn change(ratio: f64) -> String {
    if ratio >= 3.0 { format!("×{ratio:.1}") } else { format!("{:+.1}%", (ratio - 1.0) * 100.0) }
}
