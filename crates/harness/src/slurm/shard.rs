//! When a shard that has left the queue counts as lost, and why it did.

use std::path::Path;
use std::time::Duration;

use super::commands::{Ending, Job};
use super::options::log_name;

/// How long NFS may hide a new file, and a little more.
const HIDDEN_SECONDS: f64 = 70.0;
const MOST_LOOKS: u32 = 14;

/// The states of a job that Slurm itself ended, which so has no record on its way.
const CUT_SHORT: [(&str, &str); 7] = [
    ("TIMEOUT", "; ask for more with --sbatch=--time=..., or lower --time-limit"),
    ("OUT_OF_MEMORY", "; ask for more with --sbatch=--mem=..."),
    ("CANCELLED", ""),
    ("NODE_FAIL", ""),
    ("BOOT_FAIL", ""),
    ("PREEMPTED", ""),
    ("DEADLINE", ""),
];

/// A shard that is not done.
#[derive(Default)]
pub(super) struct ShardState {
    /// The last job that this driver gave it.
    pub job: Option<Job>,
    /// Its jobs since it last finished a case.
    pub fruitless: u32,
    /// The looks in a row at which it was neither queued nor further on.
    pub missed: u32,
    pub cases: usize,
    /// Whether it has finished a case since the last time for a look at the queue.
    pub has_moved: bool,
    pub ending: Option<Ending>,
}

impl ShardState {
    /// The `missed` at which it is lost, if the looks are so far apart.
    pub fn patience(&self, poll: Duration) -> u32 {
        match self.job.is_none() || self.cut_short().is_some() {
            true => 1,
            false => ((HIDDEN_SECONDS / poll.as_secs_f64()) as u32).clamp(1, MOST_LOOKS - 2) + 2,
        }
    }

    /// The advice for a job that Slurm itself ended.
    pub fn cut_short(&self) -> Option<&'static str> {
        let state = &self.ending.as_ref()?.state;
        CUT_SHORT.iter().find(|(name, _)| state.starts_with(name)).map(|&(_, advice)| advice)
    }

    /// What the accounts and its log say of its last job, in brackets.
    pub fn cause(&self, shard: u32, folder: &Path) -> String {
        let accounts =
            self.ending.as_ref().map(|Ending { state, exit_code }| match self.cut_short() {
                Some(_) => format!("sacct says {state}"),
                None => format!("sacct says {state}, with the exit code {exit_code}"),
            });
        let last_words = self.job.as_ref().filter(|_| self.cut_short().is_none()).and_then(|job| {
            let name = log_name(job.offset, &(shard - job.offset).to_string(), &job.number);
            let log = std::fs::read(folder.join(name)).ok()?;
            let log = String::from_utf8_lossy(&log);
            Some(format!("its log ends with `{:.200}`", log.trim_end().lines().next_back()?))
        });
        let causes: Vec<String> = accounts.into_iter().chain(last_words).collect();
        if causes.is_empty() { String::new() } else { format!(" ({})", causes.join("; ")) }
    }
}
