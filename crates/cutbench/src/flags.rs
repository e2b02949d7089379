//! Flags that several commands share.

mod budget;
mod forward;
mod read;

use std::fmt;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use cutbench_harness::internal::{PROOF_SECONDS, parse_seed, parse_seed_count};
use cutbench_harness::{SuiteOptions, parse_count, parse_memory, parse_time};
use serde::Serialize;

pub use budget::BudgetFlags;
use forward::{as_path, as_text};
pub use read::ReadFlags;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Table,
    Json,
}

/// A work limit, or the word `none`.
#[derive(Clone, Copy, Debug)]
pub struct WorkLimit(pub Option<u64>);

impl fmt::Display for WorkLimit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.map_or("none".into(), |work| work.to_string()))
    }
}

pub fn parse_work_limit(text: &str) -> Result<WorkLimit, String> {
    Ok(WorkLimit(if text == "none" { None } else { Some(parse_count(text)?) }))
}

/// What to run on each instance, and how to read instances.
#[derive(Args, Clone, Debug, Default, Serialize)]
pub struct CaseFlags {
    /// A variant, such as mk, mk-swap or mbv+reserve+l2 or bp:root_rounds=3; repeat it for more
    #[arg(long = "variant", short = 'v', value_name = "V", value_delimiter = ',')]
    pub variants: Vec<String>,
    /// The time for each case, such as 10s or 200ms; a bare number is seconds
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub time_limit: Option<f64>,
    /// The ticks of work for each case, such as 50000000 or 50M, or `none`
    #[arg(long, value_name = "N", value_parser = parse_work_limit)]
    #[serde(serialize_with = "as_text")]
    pub work_limit: Option<WorkLimit>,
    /// The memory for each case of an outside solver, such as 2GB
    #[arg(long, value_name = "SIZE", value_parser = parse_memory)]
    pub memory_limit: Option<u64>,
    /// Run each case with N seeds; a variant that draws no random numbers still runs once
    #[arg(long, value_name = "N", value_parser = parse_seed_count)]
    pub seeds: Option<u64>,
    /// The first seed [default: 0]
    #[arg(long, value_name = "K", value_parser = parse_seed)]
    pub seed: Option<u64>,
    /// Write and check a proof of each optimum, and record what that costs
    #[arg(long)]
    pub prove: bool,
    /// The time for writing a proof, and again for checking it; implies --prove [default: 5m]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub proof_time_limit: Option<f64>,
    /// A suite file whose outside solvers can then be named as variants
    #[arg(long, value_name = "FILE")]
    #[serde(serialize_with = "as_path")]
    pub solvers: Option<PathBuf>,
    /// Keep all that outside solvers print, in two files for each case in this folder
    #[arg(long, value_name = "DIR")]
    #[serde(serialize_with = "as_path")]
    pub logs: Option<PathBuf>,
    /// A table of known optima, with the columns `instance` and `optimum`
    #[arg(long, value_name = "FILE")]
    #[serde(serialize_with = "as_path")]
    pub optima: Option<PathBuf>,
    /// Only the instances with this name, content hash or pattern (with * and ?); repeat it for more
    #[arg(long = "instance", value_name = "NAME")]
    pub instances: Vec<String>,
    /// How to read files
    #[command(flatten)]
    #[serde(flatten)]
    pub read: ReadFlags,
}

impl CaseFlags {
    /// What these flags change in a suite.
    pub fn options(&self) -> Result<SuiteOptions> {
        let mut options = SuiteOptions::default();
        options.variants = self.variants.clone();
        options.limits.seconds = self.time_limit;
        options.limits.work = self.work_limit.and_then(|limit| limit.0);
        options.no_work_limit = matches!(self.work_limit, Some(WorkLimit(None)));
        options.limits.memory = self.memory_limit;
        options.limits.proof_seconds =
            self.proof_time_limit.or(self.prove.then_some(PROOF_SECONDS));
        (options.seed, options.seeds) = (self.seed, self.seeds);
        options.solvers = self.solvers.clone();
        options.logs = self.logs.clone();
        options.optima = self.optima.clone();
        options.read = self.read.options()?;
        Ok(options)
    }
}

/// The suites of a command, and what the user changes in them.
#[derive(Args, Clone, Debug, Default, Serialize)]
pub struct SuiteFlags {
    /// Built-in names, YAML files, instance files or folders [default: the default suites]
    #[arg(value_name = "SUITE")]
    pub suites: Vec<String>,
    /// The folder of instances for suites that need one, such as bpplib
    #[arg(long, value_name = "DIR")]
    #[serde(serialize_with = "as_path")]
    pub data: Option<PathBuf>,
    /// Only N instances of each entry of the suite, evenly spaced
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub sample: Option<u64>,
    #[command(flatten)]
    #[serde(flatten)]
    pub cases: CaseFlags,
}

impl SuiteFlags {
    pub fn options(&self) -> Result<SuiteOptions> {
        let mut options = self.cases.options()?;
        options.data = self.data.clone();
        options.sample = self.sample;
        Ok(options)
    }

    /// The arguments that give these flags to another `cutbench`.
    pub fn to_arguments(&self) -> Vec<String> {
        forward::arguments(self)
    }
}
