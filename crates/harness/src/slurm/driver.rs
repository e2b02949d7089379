//! Submits the shards, watches them, and submits again those that are lost.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::commands::{self, Job};
use super::options::SbatchOptions;
use super::shard::ShardState;
use super::{SlurmEvent, SlurmRun};
use crate::{Loaded, Record, Store};

/// How many jobs in a row may finish no case of a shard before the run is given up.
const ATTEMPTS: u32 = 4;
/// The longest time between two looks at the shards' files, which ask nothing of Slurm.
const FILES_INTERVAL: Duration = Duration::from_secs(5);
/// How often in a row `squeue` or `sbatch` may fail, as they do while a controller restarts.
const FAILURES: u32 = 30;
/// The same for the first `sbatch`, whose failure is more likely to lie in its options.
const FIRST_FAILURES: u32 = 3;

pub(super) struct Driver<'a> {
    run: &'a SlurmRun<'a>,
    options: SbatchOptions,
    array_size: u32,
    folder: &'a Path,
    /// The shards that are not done.
    shards: BTreeMap<u32, ShardState>,
    tell: &'a mut dyn FnMut(SlurmEvent),
}

impl<'a> Driver<'a> {
    pub fn new(
        run: &'a SlurmRun<'a>,
        options: SbatchOptions,
        folder: &'a Path,
        tell: &'a mut dyn FnMut(SlurmEvent),
    ) -> Self {
        let shards = (1..=run.shards).map(|shard| (shard, ShardState::default())).collect();
        Self { run, options, array_size: commands::array_size(), folder, shards, tell }
    }

    /// Submits each shard that is neither done nor in the queue, until all are done.
    pub fn see_through(&mut self, suites: usize) -> Result<Vec<Record>> {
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
            if self.wait(suites) {
                return self.parts();
            }
        }
    }

    /// Watches the files until the queue has something to tell, and says whether all are done.
    /// Each `squeue` loads the controller, and a shard that finishes cases is not lost.
    fn wait(&mut self, suites: usize) -> bool {
        let mut since = Instant::now();
        loop {
            std::thread::sleep(self.run.poll.saturating_sub(since.elapsed()).min(FILES_INTERVAL));
            self.look_at_files(suites);
            if self.shards.is_empty() || self.jobs().is_empty() {
                return self.shards.is_empty();
            } else if since.elapsed() >= self.run.poll {
                let moved =
                    self.shards.values_mut().map(|state| std::mem::take(&mut state.has_moved));
                if moved.filter(|&moved| !moved).count() > 0 {
                    return false;
                }
                since = Instant::now();
            }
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
                (state.missed, state.fruitless, state.has_moved) = (0, 0, true);
            }
            whole < suites
        });
        let done = self.run.shards as usize - self.shards.len();
        (self.tell)(SlurmEvent::Done(done, found.values().map(|sums| sums.0).sum()));
    }

    fn due(&mut self, queued: &BTreeSet<u32>) -> Result<Vec<u32>> {
        let (poll, mut unexplained) = (self.run.poll, Vec::new());
        for (&shard, state) in &mut self.shards {
            state.missed = if queued.contains(&shard) { 0 } else { state.missed + 1 };
            state.ending.take_if(|_| state.missed == 0);
            // The accounts may lag, so they are asked once more before the shard counts as lost.
            unexplained.extend([1, state.patience(poll)].contains(&state.missed).then_some(shard));
        }
        let jobs =
            self.shards.iter().filter_map(|(&shard, state)| Some((shard, state.job.as_ref()?)));
        let mut endings = commands::endings(&unexplained, &jobs.collect());
        let mut due = Vec::new();
        for (&shard, state) in &mut self.shards {
            state.ending = endings.remove(&shard).or(state.ending.take());
            if state.missed >= state.patience(poll) {
                ensure!(
                    state.fruitless < ATTEMPTS,
                    "shard {shard} was lost {ATTEMPTS} times in a row with no case finished{}{}",
                    state.cause(shard, self.folder),
                    state.cut_short().unwrap_or_default()
                );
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
            let job = self.submit_array(offset, &tasks)?;
            let path = self.folder.join("jobs");
            let mut list = fs::File::options().append(true).create(true).open(path)?;
            writeln!(list, "{}", serde_json::to_string(&job)?)?;
            for shard in array {
                let state = self.shards.entry(*shard).or_default();
                if state.job.is_some() {
                    let cause = state.cause(*shard, self.folder);
                    let warning = format!("shard {shard} was lost{cause}, and is submitted again");
                    (self.tell)(SlurmEvent::Warning(warning));
                }
                (state.job, state.ending) = (Some(job.clone()), None);
                (state.fruitless, state.missed) = (state.fruitless + 1, 0);
            }
            (self.tell)(SlurmEvent::Submitted(array.len(), job.number));
        }
        Ok(())
    }

    fn submit_array(&mut self, offset: u32, tasks: &[u32]) -> Result<Job> {
        let mut arguments = self.options.arguments(self.folder, self.run.jobs, offset, tasks);
        arguments.push(self.write_script(offset)?.to_string_lossy().into_owned());
        let submitted = commands::submit(&arguments, offset);
        // Some clusters do not count memory, and refuse any request for it.
        let is_refused = |error: &anyhow::Error| error.to_string().contains("Memory specification");
        match self.options.memory.take_if(|_| submitted.as_ref().is_err_and(is_refused)) {
            Some(memory) => {
                let warning =
                    format!("no node offers --mem={memory}M, so the jobs ask for no memory");
                (self.tell)(SlurmEvent::Warning(warning));
                self.submit_array(offset, tasks)
            }
            None => submitted,
        }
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
