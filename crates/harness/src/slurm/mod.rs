//! The shards of a run as Slurm job arrays: submitted, watched, submitted again if lost, and merged.

mod commands;
mod options;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};

use crate::plan::digest;
use crate::{Build, Loaded, Plan, Record, Store, merge_shards};
use commands::Job;
use options::SbatchOptions;

/// How often a shard is submitted before the run is given up.
const ATTEMPTS: u32 = 4;
/// The looks in a row at which a shard must be neither queued nor done to count as lost. NFS may
/// hide a new file for 60 s, and the looks are 5 s apart by default.
const LOOKS_BEFORE_LOST: u32 = 14;
/// How often in a row `squeue` or `sbatch` may fail, as they do while a controller restarts.
const FAILURES: u32 = 30;
/// The same for the first `sbatch`, whose failure is more likely to lie in its options.
const FIRST_FAILURES: u32 = 3;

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
        let options = SbatchOptions::parse(self.sbatch)?;
        commands::require_slurm()?;
        // Each job would refuse a stale program, but only after its wait in the queue.
        plans.iter().flat_map(Plan::outside_solvers).try_for_each(|s| s.require_fresh_program())?;
        let name = digest(&(self.arguments, self.shards, self.build));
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
        let shards = (1..=self.shards).map(|shard| (shard, ShardState::default())).collect();
        let array_size = commands::array_size();
        let mut driver = Driver { run: self, options, array_size, folder: &folder, shards, tell };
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

#[derive(Default)]
struct ShardState {
    attempts: u32,
    /// The looks in a row at which it was neither queued nor further on.
    missed: u32,
    cases: usize,
}

struct Driver<'a> {
    run: &'a SlurmRun<'a>,
    options: SbatchOptions,
    array_size: u32,
    folder: &'a Path,
    /// The shards that are not done.
    shards: BTreeMap<u32, ShardState>,
    tell: &'a mut dyn FnMut(SlurmEvent),
}

impl Driver<'_> {
    /// Submits each shard that is neither done nor in the queue, until all are done.
    fn see_through(&mut self, suites: usize) -> Result<Vec<Record>> {
        let mut failures = 0;
        loop {
            // The queue first: a shard that leaves it in between has its record by then.
            let jobs = self.jobs();
            let queued = commands::queued(&jobs);
            self.look_at_files(suites);
            if self.shards.is_empty() {
                return self.parts();
            }
            let is_busy = queued.as_ref().is_ok_and(|queued| !queued.is_empty());
            let due = queued.as_ref().map_or(Ok(Vec::new()), |queued| self.due(queued))?;
            // One array at a time keeps the user's throttle, which Slurm applies to each alone.
            let waits = is_busy && self.options.throttle.is_some();
            match queued.and_then(|_| self.submit(if waits { &[] } else { &due })) {
                Ok(()) => failures = 0,
                Err(error) => {
                    if failures == if jobs.is_empty() { FIRST_FAILURES } else { FAILURES } {
                        return Err(error);
                    } else if failures == 0 {
                        (self.tell)(SlurmEvent::Warning(format!("{error:#}; trying again")));
                    }
                    // A limit on the user's jobs lifts as those in the queue end.
                    failures = if is_busy { 1 } else { failures + 1 };
                }
            }
            std::thread::sleep(self.run.poll);
        }
    }

    fn jobs(&self) -> Vec<Job> {
        let list = fs::read_to_string(self.folder.join("jobs")).unwrap_or_default();
        list.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
    }

    /// Drops the shards that have a record for every suite, and notes which others have got on.
    fn look_at_files(&mut self, suites: usize) {
        let store = Store::new(self.folder);
        // Writing to a folder makes NFS list it afresh.
        drop(tempfile::NamedTempFile::new_in(store.shards()));
        let mut found: BTreeMap<u32, (usize, usize)> = BTreeMap::new();
        for ((shard, _), (cases, is_whole)) in store.furthest_shards() {
            let sums = found.entry(shard as u32).or_default();
            *sums = (sums.0 + cases, sums.1 + usize::from(is_whole));
        }
        self.shards.retain(|shard, state| {
            let (cases, whole) = found.get(shard).copied().unwrap_or_default();
            if std::mem::replace(&mut state.cases, cases) < cases {
                state.missed = 0;
            }
            whole < suites
        });
        let done = self.run.shards as usize - self.shards.len();
        (self.tell)(SlurmEvent::Done(done, found.values().map(|sums| sums.0).sum()));
    }

    fn due(&mut self, queued: &BTreeSet<u32>) -> Result<Vec<u32>> {
        let mut due = Vec::new();
        for (&shard, state) in &mut self.shards {
            state.missed = if queued.contains(&shard) { 0 } else { state.missed + 1 };
            if state.missed >= if state.attempts == 0 { 1 } else { LOOKS_BEFORE_LOST } {
                ensure!(state.attempts < ATTEMPTS, "shard {shard} was lost {ATTEMPTS} times");
                due.push(shard);
            }
        }
        Ok(due)
    }

    /// Slurm bounds the numbers of an array's tasks, so later shards go in arrays with an offset.
    fn submit(&mut self, shards: &[u32]) -> Result<()> {
        let size = self.array_size;
        let offset = |shard: u32| (shard - 1) / size * size;
        let arrays = shards.chunk_by(|&a, &b| offset(a) == offset(b));
        for array in arrays.take(if self.options.throttle.is_some() { 1 } else { usize::MAX }) {
            let offset = offset(array[0]);
            let tasks: Vec<u32> = array.iter().map(|shard| shard - offset).collect();
            let mut arguments = self.options.arguments(self.folder, self.run.jobs, offset, &tasks);
            arguments.push(self.write_script(offset)?.to_string_lossy().into_owned());
            let job = commands::submit(&arguments, offset)?;
            let path = self.folder.join("jobs");
            let mut list = fs::File::options().append(true).create(true).open(path)?;
            writeln!(list, "{}", serde_json::to_string(&job)?)?;
            for shard in array {
                let state = self.shards.entry(*shard).or_default();
                if state.attempts > 0 {
                    let warning = format!("shard {shard} was lost, and is submitted again");
                    (self.tell)(SlurmEvent::Warning(warning));
                }
                (state.attempts, state.missed) = (state.attempts + 1, 0);
            }
            (self.tell)(SlurmEvent::Submitted(array.len(), job.number));
        }
        Ok(())
    }

    fn write_script(&self, offset: u32) -> Result<PathBuf> {
        let [program, folder, here] =
            [&self.folder.join("cutbench"), self.folder, &std::env::current_dir()?]
                .map(|path: &Path| path.to_string_lossy().into_owned());
        let jobs = self.run.jobs.to_string();
        let words = [&program, "run", "--resume", "--results", &folder, "--jobs", &jobs];
        let words = words.into_iter().chain(self.run.arguments.iter().map(String::as_str));
        let (command, here) = (shlex::try_join(words)?, shlex::try_quote(&here)?);
        let shard = format!("$((SLURM_ARRAY_TASK_ID + {offset}))/{}", self.run.shards);
        let path = self.folder.join(format!("job-{offset}.sh"));
        fs::write(&path, format!("#!/bin/sh\ncd {here} && exec {command} --shard \"{shard}\"\n"))?;
        Ok(path)
    }

    /// One record for each suite and shard. Of two copies, the one with the worse news is kept.
    fn parts(&self) -> Result<Vec<Record>> {
        let Loaded { mut records, damaged } =
            Loaded::from_paths(&[Store::new(self.folder).shards()]);
        ensure!(damaged.is_empty(), "{}", damaged.join("\n"));
        records.sort_by_key(|record| std::cmp::Reverse(record.exit_code()));
        let mut seen = BTreeSet::new();
        records.retain(|Record { header, .. }| {
            seen.insert((header.suite.clone(), header.shard.map(|shard| shard.index)))
        });
        Ok(records)
    }
}
