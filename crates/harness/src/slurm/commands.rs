//! Slurm's own commands, and what they print.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

/// The highest number of a task that Slurm takes unless its `MaxArraySize` is changed.
const DEFAULT_ARRAY_SIZE: u32 = 1000;

/// A submitted array. Its task `t` runs the shard `offset + t`.
#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Job {
    pub number: String,
    cluster: Option<String>,
    pub offset: u32,
}

pub(super) fn require_slurm() -> Result<()> {
    run("sbatch", &["--version"]).map(drop)
}

/// The highest number of a task. Another cluster may take the job, so never above the default.
pub(super) fn array_size() -> u32 {
    let settings = run("scontrol", &["show", "config"]).unwrap_or_default();
    let size = settings.lines().find_map(|line| line.strip_prefix("MaxArraySize")?.split_once('='));
    let size = size.and_then(|(_, size)| size.trim().parse::<u32>().ok());
    size.map_or(DEFAULT_ARRAY_SIZE, |size| size.saturating_sub(1).clamp(1, DEFAULT_ARRAY_SIZE))
}

pub(super) fn submit(arguments: &[String], offset: u32) -> Result<Job> {
    let answer = run("sbatch", arguments)?;
    let line = answer.trim().lines().last().unwrap_or_default();
    let (number, cluster) = line.split_once(';').map_or((line, None), |(a, b)| (a, Some(b.into())));
    ensure!(number.parse::<u64>().is_ok(), "sbatch printed no job's number, but `{line}`");
    Ok(Job { number: number.into(), cluster, offset })
}

/// The shards that wait or run, in any partition of any cluster that has one of the jobs.
pub(super) fn queued(jobs: &[Job]) -> Result<BTreeSet<u32>> {
    let mut shards = BTreeSet::new();
    for cluster in jobs.iter().map(|job| &job.cluster).collect::<BTreeSet<_>>() {
        // Asking for a job by its number is an error once Slurm has forgotten it.
        let mut arguments = vec!["--me", "--all", "--noheader", "--array", "--format=%F %K"];
        let elsewhere = cluster.as_ref().map(|cluster| format!("--clusters={cluster}"));
        arguments.extend(elsewhere.as_deref());
        let shard = |line: &str| {
            let (number, task) = line.trim().split_once(' ')?;
            let job = jobs.iter().find(|job| job.number == number && job.cluster == *cluster)?;
            job.offset.checked_add(task.parse().ok()?)
        };
        shards.extend(run("squeue", &arguments)?.lines().filter_map(shard));
    }
    Ok(shards)
}

/// How Slurm's accounts say that a task ended.
#[derive(Clone)]
pub(super) struct Ending {
    pub state: String,
    pub exit_code: String,
}

/// How the last job of each of these shards ended. Not every cluster keeps accounts, and those
/// that do may lag.
pub(super) fn endings(shards: &[u32], last_job: &BTreeMap<u32, &Job>) -> BTreeMap<u32, Ending> {
    let mut endings = BTreeMap::new();
    let jobs = shards.iter().filter_map(|shard| last_job.get(shard));
    for (number, job) in jobs.map(|job| (&job.number, job)).collect::<BTreeMap<_, _>>() {
        let format =
            ["--noheader", "--parsable2", "--allocations", "--format=JobID,State,ExitCode"];
        let mut arguments = Vec::from(format.map(String::from));
        arguments.push(format!("--jobs={number}"));
        arguments.extend(job.cluster.as_ref().map(|cluster| format!("--clusters={cluster}")));
        for line in run("sacct", &arguments).unwrap_or_default().lines() {
            let [id, state, exit_code, ..] = line.split('|').collect::<Vec<_>>()[..] else {
                continue;
            };
            let is_meant = |shard: &&u32| {
                last_job.get(shard).is_some_and(|last| &last.number == number)
                    && names_task(id, number, **shard - job.offset)
            };
            let ending = Ending { state: state.into(), exit_code: exit_code.into() };
            endings.extend(shards.iter().filter(is_meant).map(|&shard| (shard, ending.clone())));
        }
    }
    endings
}

/// Tasks that never started share one line, as `12_[2,4-6%5]`.
fn names_task(id: &str, job: &str, task: u32) -> bool {
    let Some((_, tasks)) = id.split_once('_').filter(|(number, _)| *number == job) else {
        return false;
    };
    let tasks = tasks.trim_matches(['[', ']']).split('%').next().unwrap_or_default();
    tasks.split(',').any(|range| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        first.parse().is_ok_and(|first: u32| first <= task)
            && last.parse().is_ok_and(|last: u32| task <= last)
    })
}

fn run(program: &str, arguments: &[impl AsRef<str>]) -> Result<String> {
    let mut command = Command::new(program);
    command.args(arguments.iter().map(AsRef::as_ref));
    // These variables filter what `squeue` shows.
    let names = std::env::vars_os().map(|(name, _)| name);
    for name in
        names.filter(|name| program == "squeue" && name.as_encoded_bytes().starts_with(b"SQUEUE_"))
    {
        command.env_remove(name);
    }
    let output = command.output();
    let output = output.with_context(|| format!("cannot start {program}; is Slurm installed?"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{program} failed: {}", complaint.trim());
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
