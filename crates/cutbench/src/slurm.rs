//! The flags of `run --slurm`, and what it shows while it waits.

use std::time::Duration;

use anyhow::Result;
use clap::Args;
use cutbench_harness::internal::{SlurmEvent, SlurmRun};
use cutbench_harness::{Plan, Record, parse_time};

use crate::execute::{Context, progress_bar};
use crate::output::{tell, warn};

#[derive(Args)]
#[command(next_help_heading = "Slurm")]
pub struct SlurmFlags {
    /// Submit the run as a job array, wait for it and merge it
    #[arg(long)]
    pub slurm: bool,
    /// How many shards the array has
    #[arg(long, value_name = "N", default_value_t = 8, requires = "slurm")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=100_000))]
    shards: u32,
    /// Options for sbatch, such as --sbatch='--partition=short --array=%20'; repeat it for more
    #[arg(long, value_name = "OPTIONS", allow_hyphen_values = true, requires = "slurm")]
    sbatch: Vec<String>,
    /// The least time between two looks at the queue
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = parse_time, requires = "slurm")]
    poll: f64,
}

impl SlurmFlags {
    /// Runs the plans on the cluster, each shard with these arguments, and stores the records.
    pub fn run(
        &self,
        context: &Context,
        arguments: &[String],
        plans: &[Plan],
        resume: bool,
    ) -> Result<Vec<Record>> {
        let run = SlurmRun {
            arguments,
            build: &context.build,
            shards: self.shards,
            jobs: context.jobs,
            sbatch: &self.sbatch,
            poll: Duration::from_secs_f64(self.poll.max(0.1)),
            resume,
        };
        let all = plans.iter().map(Plan::cases).sum();
        let (bar, mut told) = (progress_bar("slurm", all), None);
        let records = run.run(plans, &context.store(), &mut |event| match event {
            SlurmEvent::Done(shards, cases) => {
                bar.set_position(cases as u64);
                if bar.is_hidden() && told.replace(shards) != Some(shards) {
                    let shards = format!("{shards} of {} shards", self.shards);
                    tell("slurm", format!("{shards} and {cases} of {all} cases done"));
                }
            }
            SlurmEvent::Submitted(shards, job) => {
                bar.suspend(|| tell("slurm", format!("submitted {shards} shards as job {job}")));
            }
            SlurmEvent::Warning(message) => bar.suspend(|| warn(message)),
        });
        bar.finish_and_clear();
        records
    }
}
