//! A record's first line.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{RunLimits, Seeds, Shard};

/// What was run, from which commit and where.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Header {
    /// The version of the record format.
    pub format: u32,
    /// Names the invocation. The records of the suites that it ran share it.
    pub run: String,
    /// When the suite was started: RFC 3339 in UTC with a fixed width, so that it sorts as text.
    pub started: String,
    /// The suite's name.
    pub suite: String,
    /// The suite and the flags that gave its instances and outside solvers, if that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub made_from: Option<MadeFrom>,
    /// The commit under test: that of the suite's repository if outside solvers ran, else the
    /// one that the binary was built from.
    #[serde(flatten)]
    pub source: Source,
    /// The binary that ran it.
    pub build: Build,
    /// The machine that ran it.
    pub machine: Machine,
    /// The limits on each case.
    pub limits: RunLimits,
    /// The seeds with which each randomised variant ran.
    #[serde(default)]
    pub seeds: Seeds,
    /// How many cases ran at once.
    pub jobs: usize,
    /// The variants, in the order given.
    pub variants: Vec<VariantInfo>,
    /// A digest of the suite's name, instances, variants, limits, seeds and commits.
    /// Parts of one run share it.
    pub plan: String,
    /// Which part of the plan this is, if not all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// The runs whose shards were joined into this record.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub merged: Vec<String>,
    /// Whether only some of the suite's instances were asked for.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub filtered: bool,
    /// What is taken apart, if the variants are those of an ablation.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ablation: Option<Ablation>,
    /// The number of cases that follow.
    pub cases: usize,
}

impl Header {
    /// Whether the record stands for its suite: it is no shard, choice of instances or ablation.
    pub fn is_whole(&self) -> bool {
        self.shard.is_none() && !self.filtered && self.ablation.is_none()
    }

    /// The word by which `run` takes its suite, as far as the record tells.
    pub fn suite_argument(&self) -> &str {
        self.made_from.as_ref().map_or(&self.suite, |made| &made.suite)
    }
}

/// What a rerun needs beyond the variants, limits and seeds.
///
/// A path starts at the top of its checkout, or outside git at the folder where the command was
/// given. Of any other path, only the last name is kept.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct MadeFrom {
    /// The name of a built-in suite, or a path, which then holds a `/`.
    pub suite: String,
    /// The flags that say how to read and sample the instances.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub flags: Vec<String>,
    /// Whether `--data` was given.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub data: bool,
    /// The file of `--solvers`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solvers: Option<String>,
    /// The file of `--optima`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub optima: Option<String>,
}

/// The two ends of an ablation. Its other variants differ from one of them by one cut.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ablation {
    /// The variant with all the cuts.
    pub full: String,
    /// The variant to which each cut is added alone.
    pub bare: String,
    /// Whether each pair of cuts is left out too.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub pairs: bool,
}

/// A state of a repository.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    /// The commit's full hash, or nothing outside git.
    pub commit: Option<String>,
    /// Whether the source differed from the commit. Changes to results don't count.
    pub modified: bool,
    /// A digest of those differences.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub changes: Option<String>,
}

impl Source {
    /// The short hash, with `-modified` where that holds, or `no-commit`.
    pub fn label(&self) -> String {
        let Some(commit) = &self.commit else { return "no-commit".into() };
        let short: String = commit.chars().filter(char::is_ascii_alphanumeric).take(12).collect();
        if self.modified { short + "-modified" } else { short }
    }
}

/// How a binary was built.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Build {
    /// The version of cutbench.
    pub version: String,
    /// The commit that it was built from.
    #[serde(flatten)]
    pub source: Source,
    /// The compiler's version.
    pub compiler: String,
    /// `release` or `debug`.
    pub profile: String,
    /// The target triple.
    pub target: String,
    /// Extra compiler flags.
    pub flags: String,
}

/// A kind of machine. Times compare only within one fingerprint.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Machine {
    /// A digest of the other fields and the processor's model numbers. It holds no host name.
    pub fingerprint: String,
    /// The processor.
    pub cpu: String,
    /// Logical cores.
    pub cores: usize,
    /// Memory, rounded to GiB.
    pub memory_gib: u64,
    /// The operating system and architecture.
    pub system: String,
}

/// A variant as it ran.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VariantInfo {
    /// The name as it was spelt, such as `mk-swap`.
    pub name: String,
    /// The cuts or switches that were on.
    pub cuts: Vec<String>,
    /// The command, for an outside solver.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub command: Option<Vec<String>>,
    /// Whether the same input and work limit give the same counters on every machine.
    pub repeatable: bool,
    /// Whether the seed changes its search. If so, it has a case for each seed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub randomised: bool,
    /// The parameters that its name sets.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub params: BTreeMap<String, String>,
}
