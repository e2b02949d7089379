//! Runs an outside solver on one case, and judges what it printed.

use std::fmt::Write;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cutbench_instances::Problem;
use cutbench_solver::{Instance, Outcome, Packing, Random};

use super::colour::without_colour;
use super::supervisor::{End, INSTANCE_FILE, Job, Report, supervise};
use super::{DEFAULT_SECONDS, Order, OutsideSolver, Printed, crash_by, json};
use crate::answer::Units;
use crate::judge::{Claim, Shown};
use crate::{Answer, Case, FailureKind, RunLimits, Status, stream};

/// The bytes of standard error that a failed case keeps.
const STDERR_KEPT: usize = 2000;

impl OutsideSolver {
    /// Runs and judges one case. An error is the harness's own, never the solver's.
    pub(crate) fn run_case(
        &self,
        problem: &Problem,
        limits: &RunLimits,
        case: &mut Case,
    ) -> Result<Option<Outcome>> {
        let scratch = tempfile::Builder::new().prefix("cutbench-").tempdir();
        let scratch = scratch.context("cannot make a folder for the instance")?;
        let instance = std::path::absolute(scratch.path().join(INSTANCE_FILE))?;
        let stream = stream(case.seed, &case.hash);
        fs::write(&instance, self.order.bpp(&problem.instance, stream))
            .with_context(|| format!("cannot write {}", instance.display()))?;
        let limit = limits.seconds.unwrap_or(DEFAULT_SECONDS);
        let command = self.command_for(&instance, limits, stream);
        let report = supervise(&Job {
            command,
            folder: self.folder().to_owned(),
            scratch: std::path::absolute(scratch.path())?,
            seconds: limit * 1.05 + self.grace,
            notice: self.grace.max(1.0),
            memory: limits.memory,
            max_output: (16 << 20) + 256 * problem.instance.items(),
            reads_stdin: self.reads_stdin,
            logs: self.logs.as_ref().map(|folder| new_logs(folder, case)).transpose()?,
        })?;
        (case.seconds, case.cpu_seconds) = (report.seconds, report.cpu_seconds);
        case.includes_start = Some(true);
        case.peak_memory = Some(report.peak_memory);
        self.patterns.iter().for_each(|patterns| patterns.note(&report.stdout, &report.stderr));
        let outcome = match self.read(&report, &problem.instance, limit) {
            Ok(Printed { answer, numbers }) => {
                case.numbers = numbers;
                self.judge_answer(problem, &answer, limit, case)
            }
            Err((kind, message)) => {
                let was_stopped = kind.status() == Status::Limit;
                let kept = was_stopped.then(|| self.salvage(&report.stdout, problem, case));
                let outcome = kept.flatten().and_then(|Printed { answer, numbers }| {
                    case.numbers = numbers;
                    self.judge_answer(problem, &answer, limit, case)
                });
                if case.status != Status::Wrong {
                    case.fail(kind, message);
                }
                outcome
            }
        };
        let stderr = without_colour(&report.stderr);
        let from = stderr.len().saturating_sub(STDERR_KEPT);
        case.stderr = (from..stderr.len()).find_map(|from| stderr.get(from..)).map(String::from);
        Ok(outcome)
    }

    fn read(
        &self,
        report: &Report,
        instance: &Instance,
        limit: f64,
    ) -> Result<Printed, (FailureKind, String)> {
        let parse = || match &self.patterns {
            Some(patterns) => patterns.read(&report.stdout, instance),
            None => json::read(&report.stdout),
        };
        let is_fine =
            |code: i32| code == 0 || self.exit_codes.iter().any(|&c| i32::from(c) == code);
        let crash = |message| (FailureKind::Crash, message);
        Err(match report.end {
            End::Exited(code) if is_fine(code) => {
                let stdout = without_colour(&report.stdout);
                let last = stdout.trim_end().rsplit(['\n', '\r']).next().filter(|l| !l.is_empty());
                let last =
                    last.map_or(String::new(), |line| format!(" (its last line: `{line:.100}`)"));
                return parse().map_err(|message| (FailureKind::Output, message + &last));
            }
            End::Exited(code) if parse().is_ok() => crash(format!(
                "it exited with code {code}; if that is no failure, add it to `exit_codes`"
            )),
            End::Exited(code) => crash(format!("it exited with code {code}")),
            End::Signalled(signal) => crash(crash_by(signal)),
            End::NotStarted(ref cause) => crash(cause.clone()),
            End::Timeout | End::Abandoned => {
                (FailureKind::Timeout, format!("it hung past the time limit of {limit} s"))
            }
            End::Memory => (FailureKind::Memory, "it passed the memory limit".into()),
            End::Flood => (FailureKind::Flood, "it printed a flood of output".into()),
        })
    }

    fn judge_answer(
        &self,
        problem: &Problem,
        answer: &Answer,
        limit: f64,
        case: &mut Case,
    ) -> Option<Outcome> {
        let plausible = |own: &f64| self.times_itself && (0.0..=case.seconds).contains(own);
        if let Some(own) = answer.seconds.filter(plausible) {
            (case.seconds, case.includes_start) = (own, Some(false));
        }
        (case.nodes, case.work) = answer.counters();
        let may_omit_packing = self.patterns.is_some() && answer.packing.is_none();
        let outcome = match answer.bins.and_then(|bins| bins.0.scaled(0)) {
            Some(bins) if may_omit_packing => {
                let least = if answer.status == Some(Status::Optimal) { bins } else { 0 };
                let outcome = Outcome::new(Packing::default(), answer.bound().max(least));
                case.enter(problem, &Claim { outcome, shown: Shown::Number(bins) });
                None
            }
            _ => {
                let claim = answer.claim(problem, Units::Instance);
                let claim = claim.map_err(|flaw| case.fail(FailureKind::Invalid, flaw)).ok()?;
                case.enter(problem, &claim);
                Some(claim.outcome)
            }
        };
        if case.is_solved() && case.seconds > limit * 1.05 + 0.05 {
            let message =
                format!("it answered after {:.2} s, past the limit of {limit} s", case.seconds);
            case.fail(FailureKind::Timeout, message);
        }
        outcome
    }
}

impl Order {
    pub(crate) fn bpp(self, instance: &Instance, stream: u64) -> String {
        let mut lengths: Vec<u64> = instance.lengths().collect();
        if self == Self::Shuffled {
            Random::new(stream).shuffle(&mut lengths);
        }
        let mut text = format!("{}\n{}\n", instance.items(), instance.capacity());
        lengths.iter().for_each(|length| _ = writeln!(text, "{length}"));
        text
    }
}

/// Makes the files for a case's standard output and standard error.
fn new_logs(folder: &Path, case: &Case) -> Result<[PathBuf; 2]> {
    let file_name = |name: &str| {
        let is_plain = |c: char| c.is_alphanumeric() || "+-=_".contains(c);
        let plain = |(at, c)| if is_plain(c) || c == '.' && at > 0 { c } else { '_' };
        name.char_indices().take_while(|&(at, _)| at < 200).map(plain).collect::<String>()
    };
    let folder = std::path::absolute(folder.join(file_name(&case.variant)))?;
    // The hash keeps apart the instances that have one name in two suites.
    let name = format!("{}.{:.8}.seed{}", file_name(&case.instance), case.hash, case.seed);
    let files = ["out", "err"].map(|stream| folder.join(format!("{name}.{stream}")));
    for file in &files {
        let made = fs::create_dir_all(&folder).and_then(|()| File::create(file));
        made.with_context(|| format!("cannot write {}", file.display()))?;
    }
    Ok(files)
}
