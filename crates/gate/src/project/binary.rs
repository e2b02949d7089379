//! A cutbench program of any commit, driven through the command line that all commits share.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use anyhow::{Context, Result, anyhow, ensure};
use cutbench_harness::{Case, Loaded, Record, Store};

use super::last_lines;

/// A variable that turns off the fixed pass. Unlike a flag, it is no error to an older program.
pub const NO_FIXED_PASS: &str = "CUTBENCH_NO_FIXED_PASS";

/// A cutbench program of any commit.
#[derive(Clone, Debug)]
pub struct Binary(pub(crate) PathBuf);

/// The limits and the seed of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub work: Option<u64>,
    pub seconds: Option<f64>,
    pub seed: u64,
}

impl Binary {
    /// Runs `cutbench run ARGUMENTS` into a results folder. Gives its exit code, which is 0 or 3.
    pub fn record(&self, arguments: &[String], results: &Path) -> Result<u8> {
        let done = self.run(arguments, results)?;
        match done.status.code() {
            Some(0) => Ok(0),
            Some(3) => Ok(3),
            _ => Err(failure(&done)),
        }
    }

    /// The records of `cutbench run ARGUMENTS`, which are not kept.
    pub fn measure(&self, arguments: &[String]) -> Result<Vec<Record>> {
        let results = tempfile::tempdir()?;
        let done = self.run(arguments, results.path())?;
        let Loaded { records, damaged, .. } = Store::new(results.path()).load();
        ensure!(damaged.is_empty(), damaged.join("\n"));
        // An exit code that the records don't explain means that the run broke off.
        let explained = records.iter().map(Record::exit_code).max().map(i32::from);
        ensure!(explained.is_some() && explained == done.status.code(), failure(&done));
        Ok(records)
    }

    fn run(&self, arguments: &[String], results: &Path) -> Result<Output> {
        let mut command = Command::new(&self.0);
        command.env(NO_FIXED_PASS, "1").arg("run").args(arguments).arg("--results").arg(results);
        command.stdin(Stdio::null()).output().context("cannot start the program")
    }

    /// Runs one variant on instance files, under the program in `wrapper` if there is one. A case
    /// that fails is no error here.
    pub(crate) fn cases(
        &self,
        wrapper: &[String],
        instances: &Path,
        variant: &str,
        Bounds { work, seconds, seed }: Bounds,
    ) -> Result<Vec<Case>> {
        let mut words = wrapper.iter().map(OsStr::new).chain([self.0.as_os_str()]);
        let mut command = Command::new(words.next().unwrap_or_default());
        command.env(NO_FIXED_PASS, "1").args(words).arg("run").arg(instances);
        command.args(["--no-record", "--results=.", "--format=json"]);
        let work = work.map_or("none".into(), |work| work.to_string());
        command.args([format!("--variant={variant}"), format!("--work-limit={work}")]);
        command.args(seconds.map(|seconds| format!("--time-limit={seconds}")));
        command.args((seed != 0).then(|| format!("--seed={seed}")));
        let done = command.stdin(Stdio::null()).output().context("cannot start the program")?;
        let cases = serde_json::Deserializer::from_slice(&done.stdout).into_iter();
        let cases: Result<Vec<Case>, _> = cases.collect();
        let explained = cases.iter().flatten().map(|case| case.status.exit_code()).max();
        ensure!(done.status.code() == Some(explained.unwrap_or(0).into()), failure(&done));
        cases.context("cannot read what it printed")
    }
}

fn failure(done: &Output) -> anyhow::Error {
    anyhow!("its run ended with {}\n{}", done.status, last_lines(&done.stderr))
}
