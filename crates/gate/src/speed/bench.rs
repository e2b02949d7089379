//! Sets up a trial for each variant.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use cutbench_harness::{Case, Plan, Record, RunOptions, VariantInfo};
use cutbench_instances::{Problem, content_hash, to_bpp};

use super::choose;
use super::settings::{Ran, Settings};
use super::slice::{self, BASE, Failed, Slice, is_mute};
use super::survey::{self, Surveyed};
use super::trial::Trial;
use crate::Binary;
use crate::project::Bounds;
use crate::verdict::Conclusion;

/// The cases that one process of the base runs in a survey.
const BATCH: usize = 64;

/// The two versions of what is under test.
pub(super) enum Sides {
    Own([Binary; 2]),
    /// For each suite, the base's plan and the present one.
    Outside(Vec<[Plan; 2]>),
}

/// All that trials are made from.
pub(super) struct Bench<'a> {
    sides: Sides,
    suites: &'a [Ran<'a>],
    options: &'a RunOptions,
    settings: &'a Settings,
    folder: &'a Path,
    /// By hash. Another commit's program may have run other instances under the same suite's name.
    problems: HashMap<String, &'a Problem>,
}

impl<'a> Bench<'a> {
    pub fn new(
        (sides, suites): (Sides, &'a [Ran<'a>]),
        options: &'a RunOptions,
        settings: &'a Settings,
        folder: &'a Path,
    ) -> Self {
        let problems = suites.iter().flat_map(|suite| &suite.plan.problems);
        let problems = problems.map(|problem| (content_hash(&problem.instance), problem)).collect();
        Self { sides, suites, options, settings, folder, problems }
    }

    /// A trial for each variant that the project's commits can change. `is_new` says whether the
    /// base lacks the file that defines a plan's solvers, and so need not be able to run them.
    pub fn trials(&self, is_new: impl Fn(&Plan) -> bool) -> Result<Vec<Trial<'_>>> {
        let mut trials: Vec<Trial> = Vec::new();
        for info in self.suites.iter().flat_map(|ran| &ran.record.header.variants) {
            let is_ours = info.command.is_some() == matches!(self.sides, Sides::Outside(_));
            let has_it = |ran: &&Ran| ran.plan.variants.iter().any(|v| v.name() == info.name);
            let is_due = is_ours && self.suites.iter().any(|ran| has_it(&ran));
            if !is_due || trials.iter().any(|trial| trial.speed.variant == info.name) {
                continue;
            }
            let allowed =
                self.suites.iter().filter(has_it).map(|ran| match self.settings.instructions {
                    true => ran.thresholds.instruction_increase,
                    false => ran.thresholds.time_increase,
                });
            let allowed = allowed.fold(f64::INFINITY, f64::min);
            let (start, mut trial) = (Instant::now(), Trial::new(info, allowed));
            let is_new = self.suites.iter().filter(has_it).all(|ran| is_new(ran.plan));
            let is_shared = self.base_has(&info.name)?
                && match self.prepare(info, &mut trial) {
                    Err(error) if is_new && error.downcast_ref() == Some(&Failed(BASE)) => false,
                    done => done.map(|()| true)?,
                };
            if !is_shared {
                trial = Trial::new(info, allowed);
                trial.speed.conclusion = Conclusion::New;
            }
            trial.speed.seconds = start.elapsed().as_secs_f64();
            trials.push(trial);
        }
        Ok(trials)
    }

    /// Gives a trial whole solves if the search has changed, and otherwise slices of it.
    fn prepare<'t>(&'t self, info: &'t VariantInfo, trial: &mut Trial<'t>) -> Result<()> {
        let mut surveyed = self.survey(info, true)?;
        if surveyed.iter().any(Surveyed::may_differ) {
            surveyed.extend(self.survey(info, false)?);
        }
        let substantial = survey::substantial(&surveyed, self.settings);
        let selection = survey::select(&substantial, self.settings);
        let changed = substantial.iter().filter(|one| one.differs()).count();
        if selection.all().any(Surveyed::may_differ) {
            let whole = |one: &&Surveyed| self.slice(one.suite, one.head, &info.name, None);
            let slices = selection.timed.iter().map(whole).collect::<Result<Vec<_>>>()?;
            let is_seeded = info.randomised && self.base_takes_seeds(&info.name)?;
            trial.take_solves(slices.into_iter().flatten().collect(), &selection, is_seeded);
            trial.speed.changed_cases = changed - trial.speed.timed_changed_cases;
            return Ok(());
        }
        let records: Vec<&Record> = self.suites.iter().map(|suite| suite.record).collect();
        let candidates = choose::candidates(&records, &info.name, self.settings.slice);
        let slice = |&(suite, case): &(usize, &Case)| {
            let is_long = info.command.is_some() && case.seconds > choose::SHORT_SECONDS;
            (is_long, self.slice(suite, case, &info.name, Some(self.settings.slice)))
        };
        trial.find_slices(candidates.iter().map(slice), self.settings)?;
        trial.speed.changed_cases = trial.speed.changed_cases.max(changed);
        Ok(())
    }

    /// Runs the base on the cases that are now solved, or else on those that stop at a point that
    /// repeats, for as long as the budget lasts. Those on which the base fails are left out.
    fn survey<'s>(&'s self, variant: &'s VariantInfo, solved: bool) -> Result<Vec<Surveyed<'s>>> {
        let (mut due, mut seen) = (Vec::new(), HashSet::new());
        for (suite, Ran { record, .. }) in self.suites.iter().enumerate() {
            let is_due = |case: &&Case| {
                (case.variant == variant.name && case.seed == record.header.seeds.first)
                    && case.is_solved() == solved
                    && (solved || case.is_repeatable(&record.header))
            };
            let cases = record.cases.iter().filter(is_due).filter(|case| seen.insert(&case.hash));
            due.extend(cases.map(|case| (suite, case)));
        }
        due.sort_by_key(|(_, case)| &case.hash);
        let (start, mut surveyed) = (Instant::now(), Vec::new());
        for batch in due.chunks_mut(if variant.command.is_some() { 1 } else { BATCH }) {
            batch.sort_by_key(|&(suite, _)| suite);
            for cases in batch.chunk_by(|a, b| a.0 == b.0) {
                let slice = |&(suite, case): &(usize, &Case)| {
                    self.slice(suite, case, &variant.name, None).transpose()
                };
                let slices = cases.iter().filter_map(slice).collect::<Result<Vec<_>>>()?;
                let ran = slice::run_all(&slices, BASE, self.folder).context(Failed(BASE))?;
                let answered = ran.into_iter().filter(|c| c.status.exit_code() == 0 && !is_mute(c));
                surveyed.extend(answered.filter_map(|base| {
                    let &(suite, head) = cases.iter().find(|(_, head)| head.hash == base.hash)?;
                    Some(Surveyed { suite, variant, base, head })
                }));
            }
            if start.elapsed() > self.settings.budget {
                break;
            }
        }
        Ok(surveyed)
    }

    fn base_has(&self, variant: &str) -> Result<bool> {
        match &self.sides {
            Sides::Own(programs) => slice::knows(&programs[BASE], variant, self.folder),
            Sides::Outside(plans) => {
                let mut variants = plans.iter().flat_map(|plans| &plans[BASE].variants);
                Ok(variants.any(|known| known.name() == variant))
            }
        }
    }

    /// The first release had no `--seed`.
    fn base_takes_seeds(&self, variant: &str) -> Result<bool> {
        let Sides::Own(programs) = &self.sides else { return Ok(true) };
        let file = PathBuf::from(slice::one_item(self.folder)?);
        let bounds = Bounds { work: Some(1), seconds: None, seed: 1 };
        Ok(programs[BASE].cases(&[], &file, variant, bounds).is_ok())
    }

    /// A case of a suite, which a built-in variant leaves after `most_work`. There is none if the
    /// base's suite lacks the variant, or the present one the instance.
    fn slice<'s>(
        &'s self,
        suite: usize,
        case: &Case,
        variant: &'s str,
        most_work: Option<u64>,
    ) -> Result<Option<Slice<'s>>> {
        let Some(&problem) = self.problems.get(&case.hash) else { return Ok(None) };
        match &self.sides {
            Sides::Own(programs) => {
                // As a file, it is the same instance whatever the base's suites and generators are.
                let file = self.folder.join(format!("{}.txt", case.hash));
                std::fs::write(&file, to_bpp(&problem.instance))?;
                let limits = self.suites[suite].plan.limits;
                let bounds = Bounds {
                    work: limits.work.into_iter().chain(most_work).min(),
                    seconds: limits.seconds.filter(|_| most_work.is_none()),
                    seed: case.seed,
                };
                Ok(Some(Slice::Own { programs, file, variant, bounds }))
            }
            Sides::Outside(plans) => {
                let plans = plans[suite].clone().map(|mut plan| {
                    (plan.problems, plan.seeds.count) = (vec![problem.clone()], 1);
                    plan.variants.retain(|other| other.name() == variant);
                    plan
                });
                let is_shared = plans.iter().all(|plan| !plan.variants.is_empty());
                Ok(is_shared.then(|| Slice::Outside { plans: plans.into(), options: self.options }))
            }
        }
    }
}
