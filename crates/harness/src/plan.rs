//! A plan: the instances, variants and limits of one run of one suite.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;

use anyhow::Result;
use cutbench_instances::Problem;
use cutbench_solver::{Observer, Request};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::record::{FORMAT_WITH_SEEDS, MadeFrom};
use crate::registry::Engine;
use crate::source::source_of_suite;
use crate::{
    Ablation, Build, Case, FORMAT, Header, Machine, OutsideSolver, RunLimits, Seeds, Source,
    Variant,
};

/// One of several parts of a run. It takes every `count`th instance, with all its variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// Which part, from 1.
    pub index: usize,
    /// How many parts there are.
    pub count: usize,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        numbers
            .filter(|(index, count)| (1..=*count).contains(index))
            .map(|(index, count)| Self { index, count })
            .ok_or_else(|| format!("`{text}` is no shard; write I/N with I from 1 to N, as in 2/8"))
    }
}

type KeepProof = dyn Fn(&Case, &str) -> Result<()> + Send + Sync;
type Observe = dyn Fn(&Case) -> Observer + Send + Sync;

/// Every variant on every instance.
#[derive(Clone)]
#[non_exhaustive]
pub struct Plan {
    /// The suite's name.
    pub suite: String,
    /// The instances, with unique names.
    pub problems: Vec<Problem>,
    /// The variants.
    pub variants: Vec<Variant>,
    /// The limits on each case.
    pub limits: RunLimits,
    /// The seeds of each randomised variant.
    pub seeds: Seeds,
    /// The part to run, if not all.
    pub shard: Option<Shard>,
    /// Warnings for the user: files that were passed over, and guesses at how to read others.
    pub notes: Vec<String>,
    /// What is taken apart, if the variants are those of an ablation.
    pub ablation: Option<Ablation>,
    /// Once this is set, solvers in this process stop as at a limit, and no other instance starts.
    /// A run that is cut short so is not recorded.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Called as a case starts, for the observer of its solver.
    pub observe: Option<Arc<Observe>>,
    /// Called with the text of each proof, if the limits ask for proofs.
    pub keep_proof: Option<Arc<KeepProof>>,
    /// The suite and the flags that it was made from, for its record.
    pub made_from: Option<MadeFrom>,
    pub(crate) filtered: bool,
    /// The commit under test, where it need not or cannot be asked of a checkout.
    pub(crate) pinned: Option<Source>,
}

impl Plan {
    /// A plan to run all of it.
    pub fn new(
        suite: &str,
        problems: Vec<Problem>,
        variants: Vec<Variant>,
        limits: RunLimits,
    ) -> Self {
        let suite = suite.to_owned();
        let (seeds, shard, notes, ablation, interrupt, observe, filtered, pinned) =
            Default::default();
        Self {
            suite,
            problems,
            variants,
            limits,
            seeds,
            shard,
            notes,
            ablation,
            interrupt,
            observe,
            keep_proof: None,
            made_from: None,
            filtered,
            pinned,
        }
    }

    /// The places of the instances in this plan's shard.
    pub(crate) fn indices(&self) -> impl Iterator<Item = usize> + use<> {
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 1, count: 1 });
        (index - 1..self.problems.len()).step_by(count)
    }

    /// The number of cases in this plan's shard.
    pub fn cases(&self) -> usize {
        self.indices().count() * self.trials().len()
    }

    /// The variant and the seed of each of one instance's cases.
    pub(crate) fn trials(&self) -> Vec<(&Variant, u64)> {
        let seeds = |variant: &Variant| {
            self.seeds.all().take(if variant.info().randomised { usize::MAX } else { 1 })
        };
        self.variants.iter().flat_map(|v| seeds(v).map(move |seed| (v, seed))).collect()
    }

    /// What a solver in this process is given for a case.
    pub(crate) fn request(&self, case: &Case) -> Request {
        let mut request = Request::new(self.limits.for_solver());
        request.wants_proof = self.limits.proof_seconds.is_some();
        request.seed = crate::stream(case.seed, &case.hash);
        request.interrupt = self.interrupt.clone();
        request.observer = self.observe.as_ref().map(|observe| observe(case));
        request
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    pub(crate) fn outside_solvers(&self) -> impl Iterator<Item = &OutsideSolver> {
        self.variants.iter().filter_map(|variant| match &variant.engine {
            Engine::Outside(solver) => Some(&**solver),
            Engine::InProcess(_) => None,
        })
    }

    /// The file that defines the plan's outside solvers, if it has any.
    pub fn solver_file(&self) -> Option<PathBuf> {
        self.outside_solvers().next().map(|solver| solver.file().to_owned())
    }

    /// The commit under test, for a binary of this build.
    pub fn source(&self, build: &Build, results: Option<&Path>) -> Result<Source> {
        if let Some(source) = &self.pinned {
            return Ok(source.clone());
        }
        match self.solver_file() {
            Some(file) => {
                let scripts: Vec<_> =
                    self.outside_solvers().flat_map(OutsideSolver::source_files).collect();
                source_of_suite(&file, &scripts, results)
            }
            None => Ok(build.source.clone()),
        }
    }

    pub(crate) fn header(&self, build: &Build, source: Source, hashes: &[String]) -> Header {
        let variants: Vec<_> = self.variants.iter().map(|variant| variant.info().clone()).collect();
        let names: Vec<&str> = self.problems.iter().map(|problem| problem.name.as_str()).collect();
        // Their order changes no case, so it makes no other plan.
        let mut by_name: Vec<_> = variants.iter().collect();
        by_name.sort_by_key(|variant| &variant.name);
        let code = (&source, &build.source, &build.version, &build.profile);
        Header {
            format: if self.trials().len() > variants.len() { FORMAT_WITH_SEEDS } else { FORMAT },
            started: humantime::format_rfc3339_micros(SystemTime::now()).to_string(),
            suite: self.suite.clone(),
            made_from: self.made_from.clone(),
            plan: digest(&(&self.suite, names, hashes, by_name, self.limits, self.seeds, code)),
            source,
            build: build.clone(),
            machine: Machine::current(),
            limits: self.limits,
            seeds: self.seeds,
            variants,
            shard: self.shard,
            filtered: self.filtered,
            ablation: self.ablation.clone(),
            cases: self.cases(),
            ..Header::default()
        }
    }
}

/// Twelve hexadecimal digits that stand for a value.
pub(crate) fn digest(value: &impl Serialize) -> String {
    format!("{:x}", Sha256::digest(serde_json::to_vec(value).unwrap_or_default()))[..12].to_owned()
}

/// The time, then random digits.
pub(crate) fn new_run_name() -> String {
    let now = humantime::format_rfc3339_seconds(SystemTime::now()).to_string();
    let random = RandomState::new().hash_one(std::process::id()) as u32;
    format!("{}-{random:08x}", now.replace(['-', ':'], ""))
}
