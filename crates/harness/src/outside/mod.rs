//! Outside solvers: any program that reads a BPP file and prints an answer as JSON.

mod build;
mod copy;
mod processes;
mod supervisor;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cutbench_instances::{Problem, to_bpp};
use cutbench_solver::Outcome;

use crate::judge::judge;
use crate::{Answer, Case, FailureKind, RunLimits, Status, VariantInfo};
pub use supervisor::supervise_if_asked;
use supervisor::{End, Job, Report, supervise};

/// The time limit of an outside solver in a run that has none, since it knows no work limit.
pub(crate) const DEFAULT_SECONDS: f64 = 60.0;

/// A program from a suite's `solvers:`.
#[derive(Clone, Debug)]
pub struct OutsideSolver {
    pub(crate) name: String,
    /// The suite file, as an absolute path. The program runs in its folder.
    pub(crate) file: PathBuf,
    pub(crate) command: Vec<String>,
    pub(crate) build: Option<Vec<String>>,
    /// Seconds past the time limit in which it may start up and print.
    pub(crate) grace: f64,
    /// Whether the `seconds` in its answer count, in place of its process's.
    pub(crate) times_itself: bool,
    pub(crate) repeatable: bool,
    /// Where finished builds are noted, for a copy that lies in no repository.
    pub(crate) stamps: Option<PathBuf>,
}

impl OutsideSolver {
    /// Its name in the suite.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn file(&self) -> &Path {
        &self.file
    }

    fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(&self.file)
    }

    /// The files in its folder that these words name.
    fn named_files(&self, words: &[String]) -> Vec<PathBuf> {
        let paths = words.iter().map(|word| self.folder().join(word));
        paths.filter(|path| path.starts_with(self.folder()) && path.is_file()).collect()
    }

    /// The files that are known to be its source.
    pub(crate) fn source_files(&self) -> Vec<PathBuf> {
        self.named_files(self.build.as_ref().unwrap_or(&self.command))
    }

    pub(crate) fn info(&self) -> VariantInfo {
        let (name, command) = (self.name.clone(), Some(self.command.clone()));
        VariantInfo {
            name,
            cuts: Vec::new(),
            command,
            repeatable: self.repeatable,
            ..VariantInfo::default()
        }
    }

    /// Runs and judges one case. An error is the harness's own, never the solver's.
    pub(crate) fn run_case(
        &self,
        problem: &Problem,
        limits: &RunLimits,
        case: &mut Case,
    ) -> Result<Option<Outcome>> {
        // The file's name tells the solver nothing about the instance.
        let scratch = tempfile::Builder::new().prefix("cutbench-").tempdir();
        let scratch = scratch.context("cannot make a folder for the instance")?;
        let instance = std::path::absolute(scratch.path().join("instance.txt"))?;
        std::fs::write(&instance, to_bpp(&problem.instance))
            .with_context(|| format!("cannot write {}", instance.display()))?;
        let limit = limits.seconds.unwrap_or(DEFAULT_SECONDS);
        let fill = |word: &String| {
            word.replace("{time_limit}", &limit.to_string())
                .replace("{work_limit}", &limits.work.unwrap_or(0).to_string())
                .replace("{instance}", &instance.to_string_lossy())
        };
        let report = supervise(&Job {
            command: self.command.iter().map(fill).collect(),
            folder: self.folder().to_owned(),
            scratch: scratch.path().to_owned(),
            seconds: limit * 1.05 + self.grace,
            memory: limits.memory,
            max_output: (16 << 20) + 256 * problem.instance.items(),
        })?;
        (case.seconds, case.cpu_seconds) = (report.seconds, report.cpu_seconds);
        case.peak_memory = Some(report.peak_memory);
        let outcome = match answer_of(&report, limit) {
            Ok(answer) => self.judge_answer(problem, &answer, limit, case),
            Err((kind, message)) => {
                case.fail(kind, message);
                None
            }
        };
        case.stderr = Some(report.stderr).filter(|text| !text.is_empty());
        Ok(outcome)
    }

    fn judge_answer(
        &self,
        problem: &Problem,
        answer: &Answer,
        limit: f64,
        case: &mut Case,
    ) -> Option<Outcome> {
        let plausible = |own: &f64| self.times_itself && (0.0..=case.seconds).contains(own);
        case.seconds = answer.seconds.filter(plausible).unwrap_or(case.seconds);
        (case.nodes, case.work) = answer.counters();
        let claim = answer.claim(problem, 0);
        let claim = claim.map_err(|flaw| case.fail(FailureKind::Invalid, flaw)).ok()?;
        judge(problem, &claim, case);
        if case.is_solved() && case.seconds > limit * 1.05 + 0.05 {
            let message =
                format!("it answered after {:.2} s, past the limit of {limit} s", case.seconds);
            case.fail(FailureKind::Timeout, message);
        }
        Some(claim.outcome)
    }
}

fn answer_of(report: &Report, limit: f64) -> Result<Answer, (FailureKind, String)> {
    let (kind, message) = match &report.end {
        End::Exited(0) => {
            return parse_output(&report.stdout).map_err(|m| (FailureKind::Output, m));
        }
        End::Exited(code) => (FailureKind::Crash, format!("it exited with code {code}")),
        End::Signalled(signal) => (FailureKind::Crash, format!("it was ended by signal {signal}")),
        End::NotStarted(cause) => (FailureKind::Crash, cause.clone()),
        End::Timeout => (FailureKind::Timeout, format!("it hung past the time limit of {limit} s")),
        End::Memory => (FailureKind::Memory, "it passed the memory limit".into()),
        End::Flood => (FailureKind::Flood, "it printed a flood of output".into()),
    };
    Err((kind, message))
}

/// The answer may come after a solver's log: it is the last object that starts a line.
fn parse_output(stdout: &str) -> Result<Answer, String> {
    let stdout = stdout.trim_start_matches('\u{feff}').trim_start();
    let starts_line = |&at: &usize| at == 0 || stdout[..at].ends_with(['\n', '\r']);
    let line_starts = stdout.rmatch_indices('{').map(|(at, _)| at).filter(starts_line).take(8);
    // A log may end without a line end.
    let line_starts = line_starts.chain(stdout.rfind(r#"{"status""#));
    let mut cause = "it printed no JSON object".to_owned();
    for text in line_starts.map(|at| &stdout[at..]).filter(|text| text.starts_with('{')) {
        match serde_json::Deserializer::from_str(text).into_iter::<Answer>().next() {
            Some(Ok(answer)) => match answer.status {
                Some(Status::Optimal | Status::Limit) => return Ok(answer),
                Some(status) => {
                    return Err(format!("it reported the status `{}`", status.as_str()));
                }
                None => cause = "its answer has no `status`".into(),
            },
            Some(Err(error)) => cause = format!("its output is no answer: {error}"),
            None => {}
        }
    }
    Err(cause)
}
