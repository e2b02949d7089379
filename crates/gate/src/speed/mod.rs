//! Layer 3: speed.
//!
//! A machine's speed drifts by far more than the change to be found, but little within a few
//! milliseconds. So both sides run the same short slice back to back, in random order, and only
//! the ratio within each pair is kept. Where the search has changed, a slice is a whole solve.

mod bench;
mod choose;
mod estimate;
mod instructions;
mod settings;
mod slice;
mod statistics;
mod survey;
mod trial;

use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use cutbench_harness::history::Commit;
use cutbench_harness::{Build, Plan, Registry, RunOptions};

use crate::verdict::{Conclusion, Speed, change};
use crate::{Binary, Finding, Kind, Project, Verdict};
use bench::{Bench, Sides};
pub(crate) use estimate::CONFIDENCE;
pub use instructions::has_valgrind;
pub use settings::{Ran, Settings};
use trial::Trial;

/// How many more budgets a variant that looks slower may take.
const OVERTIME: u32 = 4;

impl Verdict {
    /// Layer 3: builds `base` and measures the present source against it.
    pub fn judge_speed(
        &mut self,
        (project, base): (&Project, &Commit),
        suites: &[Ran],
        runner: (&Registry, &RunOptions),
        settings: &Settings,
    ) -> Result<()> {
        self.time((project, base, None), suites, runner, settings)
    }

    /// Measures `head`, or else the present source, against `base`.
    fn time(
        &mut self,
        (project, base, head): (&Project, &Commit, Option<&Commit>),
        suites: &[Ran],
        (registry, options): (&Registry, &RunOptions),
        settings: &Settings,
    ) -> Result<()> {
        let (scratch, build) = (project.cache.scratch()?, &options.build);
        let is_new = |plan: &Plan| project.lacks_solvers(base, plan);
        let sides = if project.is_own_source() {
            let base = project.binary(base, build)?;
            let head = match head {
                Some(commit) => project.binary(commit, build)?,
                None => {
                    self.hints.extend(other_toolchain(&base, build, scratch.path()));
                    Binary(std::env::current_exe()?)
                }
            };
            Sides::Own(slice::stage([&base, &head], scratch.path())?)
        } else {
            let both = |Ran { plan, .. }: &Ran| {
                let at = |commit| project.plan_at(commit, plan, registry, build);
                // A commit from before the suite need not have its solvers, or be able to build them.
                let then = at(base).or_else(|error| {
                    let none = Plan::new(&plan.suite, Vec::new(), Vec::new(), plan.limits);
                    if is_new(plan) { Ok(none) } else { Err(error) }
                });
                Ok([then?, head.map_or_else(|| plan.built(build, None), at)?])
            };
            Sides::Outside(suites.iter().map(both).collect::<Result<_>>()?)
        };
        let bench = Bench::new((sides, suites), options, settings, scratch.path());
        let mut trials = bench.trials(is_new)?;
        let deadline = Instant::now() + settings.budget;
        if settings.instructions {
            trials.iter_mut().try_for_each(|trial| trial.count_instructions(scratch.path()))?;
        }
        // Variants take turns, so that a close call on one leaves time for the others.
        while trials.iter().any(Trial::is_open) && Instant::now() < deadline {
            trials.iter_mut().filter(|trial| trial.is_open()).try_for_each(Trial::time_round)?;
        }
        // The worse a slowdown, the longer its pairs take. That must not let it pass.
        let overtime = deadline + settings.budget * OVERTIME;
        while trials.iter().any(Trial::is_suspect) && Instant::now() < overtime {
            trials.iter_mut().filter(|trial| trial.is_suspect()).try_for_each(Trial::time_round)?;
        }
        for trial in trials {
            let must_settle = settings.strict || trial.is_suspect();
            self.add_speed(trial.conclude(), must_settle);
        }
        let is_open = |speed: &Speed| speed.conclusion == Conclusion::Inconclusive;
        if !settings.instructions && self.speed.iter().any(is_open) {
            let hint = match has_valgrind() {
                true => "Valgrind is installed: --instructions counts instructions, without noise.",
                false => "A longer --budget or a quieter machine may settle what is inconclusive.",
            };
            self.hints.push(hint.into());
        }
        Ok(())
    }

    fn add_speed(&mut self, speed: Speed, must_settle: bool) {
        let finding = match (speed.conclusion, speed.ratio) {
            (Conclusion::Slower, Some(ratio)) => {
                let (rise, most) = (change(ratio), change(speed.allowed));
                let measure = speed.measure.replace('-', " ");
                let search = match speed.timed_changed_cases {
                    0 if speed.seeds > 0 => "over seeds",
                    0 => "at the same search",
                    _ => "to solve, after a change in the search",
                };
                let cause = format!("{measure} {rise} {search}; allowed: {most}");
                Some(Finding { size: ratio, ..Finding::new(Kind::Slower, cause) })
            }
            (Conclusion::Inconclusive, _) if must_settle => {
                Some(Finding::new(Kind::Untimed, "its speed is inconclusive"))
            }
            (Conclusion::SearchChanged, _) if must_settle => Some(Finding::new(
                Kind::Untimed,
                "its search differs only in cases that neither side solves",
            )),
            _ => None,
        };
        if let Some(measured) = speed.measured.filter(|_| speed.is_unlucky()) {
            self.hints.push(format!(
                "{} was measured at {} on these cases, but its counters rose with that, and by no \
                 more than the luck of a changed search explains.",
                speed.variant,
                change(measured)
            ));
        }
        self.add(finding.map(|found| Finding { variant: Some(speed.variant.clone()), ..found }));
        self.speed.push(speed);
    }
}

/// Layer 3 between two commits. `suites` holds the records of `head`.
#[doc(hidden)]
pub fn judge_between(
    project: &Project,
    [base, head]: [&Commit; 2],
    suites: &[Ran],
    runner: (&Registry, &RunOptions),
    settings: &Settings,
) -> Result<Verdict> {
    let mut verdict = Verdict::default();
    verdict.time((project, base, Some(head)), suites, runner, settings)?;
    Ok(verdict)
}

/// Whether layer 3 has cleared every variant that both commits have, and there is one.
#[doc(hidden)]
pub fn is_settled(verdict: &Verdict) -> bool {
    let mut shared = verdict.speed.iter().filter(|s| s.conclusion != Conclusion::New).peekable();
    shared.peek().is_some() && shared.all(|speed| speed.conclusion == Conclusion::Pass)
}

/// A remark if the base was compiled otherwise, which may be the change under test or a mistake.
fn other_toolchain(base: &Binary, ours: &Build, scratch: &Path) -> Option<String> {
    let theirs = base.measure(&[slice::one_item(scratch).ok()?]).ok()?.pop()?.header.build;
    let tools = |build: &Build| format!("{} {}", build.compiler, build.flags).trim().to_owned();
    let (theirs, ours) = (tools(&theirs), tools(ours));
    (theirs != ours).then(|| format!("The base was built with {theirs}, this program with {ours}."))
}
