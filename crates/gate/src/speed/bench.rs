//! Sets up a trial for each variant.

use std::collections::HashMap;
use std::path::Path;

use anyhow::Result;
use cutbench_harness::{Case, Plan, Record, RunOptions};
use cutbench_instances::{Problem, content_hash, to_bpp};

use super::choose;
use super::settings::{Ran, Settings};
use super::slice::{self, BASE, Slice};
use super::trial::Trial;
use crate::Binary;
use crate::verdict::Conclusion;

/// The two versions of what is under test.
pub(super) enum Sides {
    Own([Binary; 2]),
    /// For each suite, the base's plan and the present one.
    Outside(Vec<[Plan; 2]>),
}

/// All that trials are made from.
pub(super) struct Bench<'a> {
    pub sides: Sides,
    pub suites: &'a [Ran<'a>],
    pub options: &'a RunOptions,
    pub settings: &'a Settings,
    pub folder: &'a Path,
}

impl Bench<'_> {
    /// A trial for each variant that the project's commits can change.
    pub fn trials(&self) -> Result<Vec<Trial<'_>>> {
        let records: Vec<&Record> = self.suites.iter().map(|suite| suite.record).collect();
        // Another commit's program may have run other instances under the same suite's name.
        let problems = self.suites.iter().flat_map(|suite| &suite.plan.problems);
        let problems: HashMap<String, &Problem> =
            problems.map(|problem| (content_hash(&problem.instance), problem)).collect();
        let mut trials: Vec<Trial> = Vec::new();
        for info in records.iter().flat_map(|record| &record.header.variants) {
            let is_ours = info.command.is_some() == matches!(self.sides, Sides::Outside(_));
            let has_it = |ran: &&Ran| ran.plan.variants.iter().any(|v| v.name() == info.name);
            let is_due = is_ours && self.suites.iter().any(|ran| has_it(&ran));
            if !is_due || trials.iter().any(|trial| trial.speed.variant == info.name) {
                continue;
            }
            let candidates = choose::candidates(&records, &info.name, self.settings.slice);
            let allowed =
                self.suites.iter().filter(has_it).map(|ran| match self.settings.instructions {
                    true => ran.thresholds.instruction_increase,
                    false => ran.thresholds.time_increase,
                });
            let mut trial = Trial::new(info, allowed.fold(f64::INFINITY, f64::min));
            let slice = |&(suite, case): &(usize, &Case)| {
                let is_long = info.command.is_some() && case.seconds > choose::SHORT_SECONDS;
                Some((is_long, self.slice(suite, problems.get(&case.hash)?, &info.name)))
            };
            if self.base_has(&info.name)? {
                trial.find_slices(candidates.iter().filter_map(slice), self.settings)?;
            } else {
                trial.speed.conclusion = Conclusion::New;
            }
            trials.push(trial);
        }
        Ok(trials)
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

    /// The slice of a variant on an instance of a suite, unless the base's suite lacks the variant.
    fn slice<'a>(
        &'a self,
        suite: usize,
        problem: &Problem,
        variant: &'a str,
    ) -> Result<Option<Slice<'a>>> {
        match &self.sides {
            Sides::Own(programs) => {
                // As a file, it is the same instance whatever the base's suites and generators are.
                let file = self.folder.join(format!("{}.txt", content_hash(&problem.instance)));
                std::fs::write(&file, to_bpp(&problem.instance))?;
                let limit = self.suites[suite].plan.limits.work.unwrap_or(u64::MAX);
                let work = limit.min(self.settings.slice);
                Ok(Some(Slice::Own { programs, file, variant, work }))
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
