//! The options of `sbatch`: the user's, between our defaults and what the driver must decide.

use std::path::Path;

use anyhow::{Context, Result};

pub(super) struct SbatchOptions {
    words: Vec<String>,
    /// The most tasks that may run at once, from the `%N` of the user's `--array`.
    pub throttle: Option<u32>,
}

impl SbatchOptions {
    pub fn parse(texts: &[String]) -> Result<Self> {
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
        Ok(Self { words, throttle: throttle.transpose()? })
    }

    /// All arguments but the script. Of two options of a kind, `sbatch` takes the later.
    pub fn arguments(&self, folder: &Path, jobs: usize, offset: u32, tasks: &[u32]) -> Vec<String> {
        let folder = folder.to_string_lossy().replace('%', "%%");
        let shard = if offset == 0 { "%a".to_owned() } else { format!("{offset}+%a") };
        let defaults = [
            "--job-name=cutbench".to_owned(),
            format!("--cpus-per-task={jobs}"),
            format!("--output={folder}/shard-{shard}.%A.log"),
        ];
        let runs = tasks.chunk_by(|a, b| a + 1 == *b);
        let ranges: Vec<_> = runs.map(|run| format!("{}-{}", run[0], run[run.len() - 1])).collect();
        let throttle = self.throttle.map(|most| format!("%{most}")).unwrap_or_default();
        let fixed = ["--parsable".to_owned(), format!("--array={}{throttle}", ranges.join(","))];
        [&defaults[..], &self.words, &fixed].concat()
    }
}
