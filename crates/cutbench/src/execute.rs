//! What the commands that run cases share: planning, the progress bar and word of failures.

use std::path::PathBuf;

use anyhow::Result;
use cutbench_harness::internal::select_across;
use cutbench_harness::{
    Build, Case, Finished, Loaded, Plan, Progress, Record, Registry, RunOptions, Status, Store,
    Suite,
};
use indicatif::{ProgressBar, ProgressStyle};

use crate::flags::SuiteFlags;
use crate::made_from::made_from;
use crate::output::{plain, tell, warn};

/// Failures of one status that are told one by one; the record holds them all.
const FAILURES_TOLD: usize = 10;

pub type Show<'a> = dyn FnMut(Finished) -> Result<()> + Send + 'a;

/// What every command is given.
pub struct Context {
    pub registry: Registry,
    pub build: Build,
    pub results: PathBuf,
    /// Whether the user named that folder.
    pub results_named: bool,
    pub jobs: usize,
    pub compress: bool,
}

impl Context {
    pub fn store(&self) -> Store {
        Store::new(&self.results).compressing(self.compress)
    }

    /// The sound records in the results folder, oldest first. Damaged ones are named in warnings.
    pub fn records(&self) -> Loaded {
        let loaded = self.store().load();
        loaded.damaged.iter().for_each(warn);
        loaded
    }

    /// Options that record nothing.
    pub fn run_options(&self) -> RunOptions {
        let mut options = RunOptions::new(self.build.clone());
        options.jobs = self.jobs;
        options.prover = Some(crate::built_in::prover());
        options
    }

    /// Plans all suites before any is run, so that a mistake in the last one costs no time.
    pub fn plans(&self, flags: &SuiteFlags) -> Result<Vec<(Suite, Plan)>> {
        let options = flags.options()?;
        let plan = |(place, suite): (usize, Suite)| {
            let mut plan = suite.plan(&self.registry, &options)?;
            plan.made_from =
                Some(made_from(flags.suites.get(place).map_or(suite.name(), |word| word), flags));
            plan.notes.iter().for_each(warn);
            Ok((suite, plan))
        };
        let suites = Suite::open_all(&flags.suites, &options)?;
        let mut plans: Vec<_> = suites.into_iter().enumerate().map(plan).collect::<Result<_>>()?;
        let wanted = &flags.cases.instances;
        select_across(plans.iter_mut().map(|(_, plan)| plan).collect(), wanted)?;
        plans.retain(|(_, plan)| wanted.is_empty() || !plan.problems.is_empty());
        Ok(plans)
    }
}

/// A bar on standard error, if that is a terminal.
pub fn progress_bar(label: &str, steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{prefix:20!} {wide_bar} {pos}/{len} {elapsed}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(steps as u64).with_style(style).with_prefix(plain(label))
}

/// Runs a plan and tells the user of failures. `show` gets each case, in the plan's order.
pub fn execute(plan: &Plan, options: &RunOptions, show: Option<&mut Show>) -> Result<Record> {
    execute_under(progress_bar(&plan.suite, plan.cases()), plan, options, show)
}

/// The same under a bar of the caller's.
pub fn execute_under(
    bar: ProgressBar,
    plan: &Plan,
    options: &RunOptions,
    mut show: Option<&mut Show>,
) -> Result<Record> {
    let mut seeks_earlier_run = options.resume;
    let record = cutbench_harness::run(plan, options, &mut |progress| {
        if std::mem::take(&mut seeks_earlier_run) && !matches!(progress, Progress::Resumed(_)) {
            let cause = "no earlier run has these instances, variants, limits, seeds and source";
            bar.suspend(|| tell("resume", format!("{}: {cause}, so it starts afresh", plan.suite)));
        }
        match (progress, &mut show) {
            (Progress::Ran, _) => bar.inc(1),
            (Progress::Resumed(count), _) => {
                let all = plan.cases();
                bar.suspend(|| {
                    tell("resumed", format!("{}: {count} of {all} cases done", plan.suite))
                });
                bar.inc(count as u64);
            }
            (Progress::Finished(finished), Some(show)) => bar.suspend(|| show(finished))?,
            _ => {}
        }
        Ok(())
    });
    bar.finish_and_clear();
    record.inspect(tell_failures)
}

pub fn tell_failures(record: &Record) {
    crate::proofs::tell_problems(record);
    for (status, label) in
        [(Status::Limit, "stopped"), (Status::Error, "error"), (Status::Wrong, "wrong answer")]
    {
        let has_failed = |case: &&Case| case.status == status && case.failure.is_some();
        let mut failed = record.cases.iter().filter(has_failed);
        failed.by_ref().take(FAILURES_TOLD).for_each(|case| tell(label, describe_failure(case)));
        if let more @ 1.. = failed.count() {
            tell(label, format!("and {more} more in {}", record.header.suite));
        }
    }
}

pub fn describe_failure(case: &Case) -> String {
    let seed = if case.seed == 0 { String::new() } else { format!(" with seed {}", case.seed) };
    let cause = case.failure.as_ref().map_or("", |failure| &failure.message);
    let stderr: Vec<&str> = case.stderr.iter().flat_map(|text| text.lines()).collect();
    let last_lines =
        stderr[stderr.len().saturating_sub(3)..].iter().map(|line| format!("\n  | {line}"));
    format!(
        "{} on {}{seed}: {cause}{}",
        case.variant,
        case.instance,
        last_lines.collect::<String>()
    )
}
