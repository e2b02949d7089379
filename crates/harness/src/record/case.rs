//! A record's line for one variant on one instance.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Header, VariantInfo};
use crate::RunLimits;
use crate::features::Shape;

/// How a case ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// The packing is valid and proven optimal.
    Optimal,
    /// A limit came first.
    Limit,
    /// There is no answer: a crash, a panic or output that can't be read.
    #[default]
    Error,
    /// The packing is invalid, or the bounds contradict what is known.
    Wrong,
}

impl Status {
    /// The word for it in records and JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Limit => "limit",
            Self::Error => "error",
            Self::Wrong => "wrong",
        }
    }

    /// The exit code of a run whose worst case ended so.
    pub fn exit_code(self) -> u8 {
        match self {
            Self::Optimal | Self::Limit => 0,
            Self::Error => 2,
            Self::Wrong => 3,
        }
    }
}

/// Why an optimal packing is optimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Proof {
    /// The checker confirmed a certificate or a proof of the bound.
    Certified,
    /// The solver's own search or bounds say so.
    Search,
    /// There is a certificate or a proof, but its check ran out of time or memory.
    Unchecked,
}

impl Proof {
    /// The word for it in records and JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Certified => "certified",
            Self::Search => "search",
            Self::Unchecked => "unchecked",
        }
    }
}

/// What it took to write and to check a case's proof.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProofCost {
    /// The length of its text.
    pub bytes: u64,
    /// Its steps.
    pub steps: u64,
    /// How many of them split a branch.
    pub splits: u64,
    /// The processor time of writing it.
    pub write_seconds: f64,
    /// The processor time of checking it.
    pub check_seconds: f64,
    /// The ticks of that check.
    pub check_work: u64,
    /// Why no proof was confirmed, if none was.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
}

/// What ended a case whose status is `limit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Stop {
    /// The limit on work.
    Work,
    /// The limit on time.
    Time,
    /// The limit on memory.
    Memory,
    /// The user.
    Interrupt,
    /// The solver gave up before any limit of the run.
    Solver,
}

/// What went wrong in a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FailureKind {
    /// It hung or answered after the time limit. Status `limit`.
    Timeout,
    /// It passed the memory limit. Status `limit`.
    Memory,
    /// It could not start, or ended by a signal or with a code other than 0. Status `error`.
    Crash,
    /// A solver in this process panicked. Status `error`.
    Panic,
    /// It printed more than an answer can need. Status `error`.
    Flood,
    /// Its output is no answer. Status `error`.
    Output,
    /// Its packing or certificate is invalid. Status `wrong`.
    Invalid,
    /// Its bounds contradict a known optimum or a valid packing. Status `wrong`.
    Contradiction,
}

impl FailureKind {
    pub(crate) fn status(self) -> Status {
        match self {
            Self::Timeout | Self::Memory => Status::Limit,
            Self::Crash | Self::Panic | Self::Flood | Self::Output => Status::Error,
            Self::Invalid | Self::Contradiction => Status::Wrong,
        }
    }
}

/// The cause of a case that did not end with a sound answer in time.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// Its kind.
    pub kind: FailureKind,
    /// A sentence about it.
    pub message: String,
}

/// What one cut did in one case.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CutCounters {
    /// The cut.
    pub name: String,
    /// How often it was asked.
    pub asked: u64,
    /// How often it pruned.
    pub pruned: u64,
    /// The work that it cost.
    pub work: u64,
}

/// One variant on one instance, with one seed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Case {
    /// The instance's name, unique within a record.
    pub instance: String,
    /// The variant's name.
    pub variant: String,
    /// The seed. A variant that draws no random numbers runs with only the first of the run.
    #[serde(default)]
    pub seed: u64,
    /// How it ended.
    pub status: Status,
    /// What ended it, if its status is `limit`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stop>,
    /// Whether its bins rest on the word of a solver that shows no packing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unverified: bool,
    /// The bins of its packing, if it gave a valid one.
    pub bins: Option<u64>,
    /// Its lower bound, or 0 if it gave none.
    pub lower_bound: u64,
    /// Nodes, if the solver counts them.
    pub nodes: Option<u64>,
    /// Work, if the solver counts it.
    pub work: Option<u64>,
    /// The solver's wall-clock time, without reading and checking.
    pub seconds: f64,
    /// For an outside solver, whether that time includes the start of its process. Older records
    /// do not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub includes_start: Option<bool>,
    /// The processor time of this case alone.
    pub cpu_seconds: f64,
    /// The peak resident bytes of an outside solver's processes, or what a built-in one added.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub peak_memory: Option<u64>,
    /// The solver's own figures, such as its columns or its seconds in the LP.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub numbers: BTreeMap<String, f64>,
    /// Why it is optimal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
    /// What its proof cost, if one was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof_cost: Option<ProofCost>,
    /// What went wrong.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failure: Option<Failure>,
    /// The end of a failed outside solver's standard error.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stderr: Option<String>,
    /// The instance's place in the suite, from 0.
    pub index: usize,
    /// A digest of the instance's content.
    pub hash: String,
    /// The number of items.
    pub items: u64,
    /// The bins of first fit decreasing.
    pub ffd: u64,
    /// What the features of its instance are worked out from. Older records lack it.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shape: Option<Shape>,
    /// The optimum, where the suite knew it before the run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub optimum: Option<u64>,
    /// What results can be grouped by: `m`, `L`, `v1`, `v2`, `n`, `family`, `folder`, `file`.
    pub params: BTreeMap<String, String>,
    /// Counters for each cut that was on.
    pub cuts: Vec<CutCounters>,
}

impl Case {
    /// Whether it is proven optimal.
    pub fn is_solved(&self) -> bool {
        self.status == Status::Optimal
    }

    /// Whether another run would give the same counters: its variant repeats, and it was solved
    /// or stopped by the work limit, not by a clock or a failure.
    pub fn is_repeatable(&self, header: &Header) -> bool {
        let Some(variant) = header.variants.iter().find(|v| v.name == self.variant) else {
            return false;
        };
        let has_clock = header.limits.seconds.is_some() || variant.command.is_some();
        let used_up = self.work.zip(header.limits.work).is_some_and(|(work, limit)| work >= limit);
        // An outside solver may give up by a count of its own, long before any clock.
        let allowed = header.limits.seconds.unwrap_or(crate::outside::DEFAULT_SECONDS);
        let gave_up = variant.command.is_some() && self.seconds < allowed / 2.0;
        variant.repeatable
            && self.failure.is_none()
            && (self.is_solved() || !has_clock || used_up || gave_up)
    }

    /// Fills in what stopped it, unless that is known: from its failure, its work and its time.
    /// Records of format 1 and the output of older programs do not say.
    pub fn settle_stop(&mut self, limits: &RunLimits, variant: &VariantInfo) {
        let by_default = variant.command.as_ref().map(|_| crate::outside::DEFAULT_SECONDS);
        let cause = match self.failure.as_ref().map(|failure| failure.kind) {
            Some(FailureKind::Memory) => Stop::Memory,
            Some(_) => Stop::Time,
            None if self.work.zip(limits.work).is_some_and(|(work, most)| work >= most) => {
                Stop::Work
            }
            // A solver may leave some of its time unused, to be sure of answering within it.
            None if limits
                .seconds
                .or(by_default)
                .is_some_and(|most| self.seconds >= most / 2.0) =>
            {
                Stop::Time
            }
            None => Stop::Solver,
        };
        self.stopped = (self.status == Status::Limit).then(|| self.stopped.unwrap_or(cause));
    }

    pub(crate) fn fail(&mut self, kind: FailureKind, message: impl Into<String>) {
        self.status = kind.status();
        (self.proof, self.stopped) = (None, None);
        self.failure = Some(Failure { kind, message: message.into() });
    }
}
