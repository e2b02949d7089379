//! The shards of a run as Slurm job arrays: submitted, watched, submitted again if lost, and merged.

mod commands;
mod driver;
mod options;
mod shard;

use std::collections::BTreeSet;
use std::fs;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};

use crate::plan::digest;
use crate::{Build, Plan, Record, Store, merge_shards};
use driver::Driver;
use options::SbatchOptions;

/// What to run on the cluster.
pub struct SlurmRun<'a> {
    /// The arguments of `cutbench run` that name the suites and their flags.
    pub arguments: &'a [String],
    /// The running program, of which the jobs get a copy.
    pub build: &'a Build,
    /// How many shards there are.
    pub shards: u32,
    /// How many cases each shard runs at once.
    pub jobs: usize,
    /// The user's options for `sbatch`.
    pub sbatch: &'a [String],
    /// The time between two looks at the queue.
    pub poll: Duration,
    /// Whether to take up a run that was submitted earlier.
    pub resume: bool,
}

/// What the driver tells while it waits.
pub enum SlurmEvent {
    /// So many shards and cases are done.
    Done(usize, usize),
    /// So many shards were submitted as the job with this number.
    Submitted(usize, String),
    /// Something went wrong, and the run goes on.
    Warning(String),
}

impl SlurmRun<'_> {
    /// Runs the plans and stores the merged records. The nodes must be able to reach the store.
    pub fn run(
        &self,
        plans: &[Plan],
        store: &Store,
        tell: &mut dyn FnMut(SlurmEvent),
    ) -> Result<Vec<Record>> {
        let memory = plans.iter().filter_map(|plan| plan.limits.memory).max();
        let memory = memory.map(|bytes| bytes.saturating_mul(self.jobs as u64));
        let options = SbatchOptions::parse(self.sbatch, memory)?;
        commands::require_slurm()?;
        // Each job would refuse a stale program, but only after its wait in the queue.
        plans.iter().flat_map(Plan::outside_solvers).try_for_each(|s| s.require_fresh_program())?;
        let name = digest(&(with_variants_sorted(self.arguments), self.shards, self.build));
        let folder = std::path::absolute(store.root().join("slurm").join(name))?;
        let (list, shown) = (folder.join("jobs"), folder.display());
        if list.exists() {
            ensure!(self.resume, "this run is already submitted; pass --resume, or remove {shown}");
        } else {
            // A copy, so that a rebuild while the jobs wait in the queue does not change them.
            let copy = || fs::copy(std::env::current_exe()?, folder.join("cutbench"));
            let copied = fs::create_dir_all(&folder).and_then(|()| copy());
            copied.with_context(|| format!("cannot write to {shown}"))?;
        }
        let mut driver = Driver::new(self, options, &folder, tell);
        let parts = driver.see_through(plans.len()).map_err(|error| match list.exists() {
            true => {
                error.context(format!("the run is kept in {shown} with its logs; --resume goes on"))
            }
            false => fs::remove_dir_all(&folder).map_or(anyhow!("{error:#}"), |()| error),
        })?;
        let mut records = merge_shards(parts)?;
        records
            .sort_by_key(|record| plans.iter().position(|plan| plan.suite == record.header.suite));
        records.iter_mut().try_for_each(|record| store.save(record))?;
        if let Err(error) = fs::remove_dir_all(&folder) {
            tell(SlurmEvent::Warning(format!("cannot remove {shown}: {error}")));
        }
        Ok(records)
    }
}

/// The order of the variants makes no other run.
fn with_variants_sorted(arguments: &[String]) -> (Vec<&String>, BTreeSet<&str>) {
    let (mut others, mut variants, mut words) = (Vec::new(), BTreeSet::new(), arguments.iter());
    while let Some(word) = words.next() {
        match word == "--variant" {
            true => variants.extend(words.next().into_iter().flat_map(|list| list.split(','))),
            false => others.push(word),
        }
    }
    (others, variants)
}
