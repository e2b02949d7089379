//! The options of `sbatch`: the user's, between our defaults and what the driver must decide.

use std::path::Path;

use anyhow::{Context, Result};

/// What a job needs beside its solvers, in MiB: cutbench itself, the instances and the checker.
const OWN_MEMORY: u64 = 512;
/// The ways in which a user asks for memory. `sbatch` refuses two of them together.
const MEMORY_VARIABLES: [&str; 3] =
    ["SBATCH_MEM_PER_NODE", "SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_GPU"];

pub(super) struct SbatchOptions {
    words: Vec<String>,
    /// The MiB to ask for, unless the user has asked.
    pub memory: Option<u64>,
    /// The most tasks that may run at once, from the `%N` of the user's `--array`.
    pub throttle: Option<u32>,
}

impl SbatchOptions {
    /// `memory` is the most bytes that the cases of one job may hold together.
    pub fn parse(texts: &[String], memory: Option<u64>) -> Result<Self> {
        let split =
            |text: &String| shlex::split(text).context("--sbatch has an unclosed quotation mark");
        let mut given = texts.iter().map(split).collect::<Result<Vec<_>>>()?.concat().into_iter();
        let (mut words, mut array) = (Vec::new(), std::env::var("SBATCH_ARRAY_INX").ok());
        while let Some(word) = given.next() {
            match word.strip_prefix("--array").or(word.strip_prefix("-a")) {
                Some("") => array = given.next(),
                Some(value) => array = Some(value.to_owned()),
                None => words.push(word),
            }
        }
        let throttle = array.map(|array| {
            let throttle = array.split_once('%').and_then(|(_, most)| most.parse().ok());
            throttle.context("--shards sets the array's tasks; give --array only for a throttle, as in --array=%20")
        });
        let has_asked =
            words.iter().any(|word| word.starts_with("--mem") && !word.starts_with("--mem-b"))
                || MEMORY_VARIABLES.iter().any(|name| std::env::var_os(name).is_some());
        // A solver passes its limit briefly before it is ended, and Slurm must not end the job for that.
        let with_room = |bytes: u64| bytes.div_ceil(1 << 20) * 11 / 10 + OWN_MEMORY;
        let memory = memory.filter(|_| !has_asked).map(with_room);
        Ok(Self { words, memory, throttle: throttle.transpose()? })
    }

    /// All arguments but the script. Of two options of a kind, `sbatch` takes the later.
    pub fn arguments(&self, folder: &Path, jobs: usize, offset: u32, tasks: &[u32]) -> Vec<String> {
        let folder = folder.to_string_lossy().replace('%', "%%");
        let mut defaults = vec![
            "--job-name=cutbench".to_owned(),
            format!("--cpus-per-task={jobs}"),
            format!("--output={folder}/{}", log_name(offset, "%a", "%A")),
        ];
        defaults.extend(self.memory.map(|memory| format!("--mem={memory}M")));
        let runs = tasks.chunk_by(|a, b| a + 1 == *b);
        let ranges: Vec<_> = runs.map(|run| format!("{}-{}", run[0], run[run.len() - 1])).collect();
        let throttle = self.throttle.map(|most| format!("%{most}")).unwrap_or_default();
        let fixed = ["--parsable".to_owned(), format!("--array={}{throttle}", ranges.join(","))];
        [&defaults[..], &self.words, &fixed].concat()
    }
}

/// The file that holds what a task prints.
pub(super) fn log_name(offset: u32, task: &str, job: &str) -> String {
    let offset = if offset == 0 { String::new() } else { format!("{offset}+") };
    format!("shard-{offset}{task}.{job}.log")
}
