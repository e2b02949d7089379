//! Runs candidates within the allowance, and keeps every result so that none is run twice.

use std::collections::{HashMap, HashSet};
use std::time::Instant;

use anyhow::{Result, ensure};
use cutbench_instances::Problem;

use super::log::{Batch, Log};
use super::{Objective, TuneEvent};
use crate::allowance::Allowance;
use crate::filing::cross_check;
use crate::outside::DEFAULT_SECONDS;
use crate::summary::{Cost, Metric};
use crate::{Case, Plan, Record, RunLimits, RunOptions, Seeds, Status, Stop, Variant, run};

/// A run is hopeless at this multiple of the leader's cost.
const CAP: f64 = 10.0;
/// The same for work or time where the objective is something else, which they may buy.
const LOOSE_CAP: f64 = 100.0;
/// A busy machine can hold up any run for this long.
const DELAY_SECONDS: f64 = 0.05;
/// An instance tells nothing if this many runs have all cost the same.
const RUNS_TO_BE_DULL: usize = 8;

/// The error that ends a search in good order.
#[derive(Debug)]
pub(super) struct Ended;

impl std::fmt::Display for Ended {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("the search has ended")
    }
}

impl std::error::Error for Ended {}

/// An instance, and which of its seeds.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    pub instance: usize,
    pub pass: u64,
}

pub(super) struct Tried {
    pub case: Case,
    limits: RunLimits,
}

impl Tried {
    pub fn cost(&self, objective: &Objective) -> Option<Cost> {
        (objective.cost)(&self.case, &self.limits)
    }
}

/// What is known of one instance.
struct Known {
    problem: Problem,
    /// By variant and seed.
    runs: HashMap<(String, u64), Tried>,
    /// The fewest bins and the highest bound that any run has claimed.
    bracket: (u64, u64),
}

pub(super) struct Trials<'a> {
    /// It has no instances and no variants.
    plan: Plan,
    known: Vec<Known>,
    options: RunOptions,
    allowance: Allowance,
    /// The runs that the test of the winner will take.
    test_runs: u64,
    pub log: Option<Log>,
    pub listener: &'a dyn Fn(TuneEvent),
    pub cases: u64,
    /// The time that had passed at an instant, the time before an interruption included.
    clock: (f64, Instant),
    /// The number and the seconds of the runs that had no cap.
    uncapped: (f64, f64),
    /// The variants that gave a wrong answer.
    wrong: HashSet<String>,
}

impl<'a> Trials<'a> {
    pub fn new(
        mut plan: Plan,
        options: &RunOptions,
        (allowance, test_runs): (Allowance, u64),
        log: Option<Log>,
        listener: &'a dyn Fn(TuneEvent),
    ) -> Self {
        let know = |problem| Known { problem, runs: HashMap::new(), bracket: (u64::MAX, 0) };
        let known = std::mem::take(&mut plan.problems).into_iter().map(know).collect();
        plan.variants.clear();
        Self {
            plan,
            known,
            options: RunOptions { store: None, resume: false, ..options.clone() },
            allowance,
            test_runs,
            log,
            listener,
            cases: 0,
            clock: (0.0, Instant::now()),
            uncapped: (0.0, 0.0),
            wrong: HashSet::new(),
        }
    }

    pub fn instances(&self) -> usize {
        self.known.len()
    }

    pub fn seeds(&self) -> u64 {
        self.plan.seeds.count
    }

    pub fn candidates(&self) -> usize {
        HashSet::<_>::from_iter(self.known.iter().flat_map(|k| k.runs.keys()).map(|k| &k.0)).len()
    }

    pub fn has_wrong_answer(&self) -> bool {
        !self.wrong.is_empty()
    }

    pub fn is_wrong(&self, variant: &Variant) -> bool {
        self.wrong.contains(variant.name())
    }

    fn key(&self, variant: &Variant, trial: Trial) -> (String, u64) {
        let pass = if variant.info().randomised { trial.pass } else { 0 };
        (variant.name().to_owned(), self.plan.seeds.first + pass)
    }

    /// The result of a run that has been made.
    pub fn get(&self, variant: &Variant, trial: Trial) -> &Tried {
        &self.known[trial.instance].runs[&self.key(variant, trial)]
    }

    /// Whether many runs have all cost the same on an instance, or all failed to solve it.
    pub fn is_dull(&self, instance: usize, objective: &Objective) -> bool {
        let runs = &self.known[instance].runs;
        let mut costs =
            runs.values().map(|run| run.cost(objective).filter(|_| run.case.is_solved()));
        let first = costs.next();
        runs.len() >= RUNS_TO_BE_DULL && costs.all(|cost| Some(cost) == first)
    }

    /// A record of one variant's runs, made without a cap.
    pub fn record(&mut self, variant: &Variant, trials: &[Trial]) -> Result<Record> {
        trials.iter().try_for_each(|&trial| self.run_in_full(variant, trial))?;
        let plan = Plan { variants: vec![variant.clone()], ..self.plan.clone() };
        let header = plan.header(&self.options.build, Default::default(), &[]);
        let cases = trials.iter().map(|&trial| self.get(variant, trial).case.clone()).collect();
        Ok(Record { header, cases, path: None })
    }

    /// Runs a variant under the suite's own limits, unless its result under those is known.
    pub fn run_in_full(&mut self, variant: &Variant, trial: Trial) -> Result<()> {
        let known = self.known[trial.instance].runs.get(&self.key(variant, trial));
        if known.is_some_and(|run| run.case.is_solved() || run.limits == self.plan.limits) {
            return Ok(());
        }
        let before = self.clock.0;
        self.run(&[variant], trial, self.plan.limits)?;
        self.uncapped = (self.uncapped.0 + 1.0, self.uncapped.1 + self.clock.0 - before);
        Ok(())
    }

    /// Runs the leader in full, and the others until they are hopeless beside it.
    pub fn run_beside(
        &mut self,
        leader: &Variant,
        others: &[&Variant],
        trial: Trial,
        objective: &Objective,
    ) -> Result<()> {
        self.run_in_full(leader, trial)?;
        let (led, mut limits) = (&self.get(leader, trial).case, self.plan.limits);
        let factor = |is_objective| if is_objective { CAP } else { LOOSE_CAP };
        if let Some(work) = led.work.filter(|_| led.is_solved() && !objective.is_time) {
            let cap = factor(objective.name == "work") * (work as f64 + Metric::Work.shift());
            limits.work = Some(limits.work.unwrap_or(u64::MAX).min(cap as u64));
        }
        // Only a clock stops an outside solver, and a search by --cases must not hang on one.
        let is_outside = leader.info().command.is_some();
        let is_timed = matches!(self.allowance, Allowance::Seconds(_));
        if led.is_solved() && (objective.is_time || is_outside && is_timed) {
            let cap = factor(objective.is_time) * (led.seconds + DELAY_SECONDS);
            limits.seconds = Some(cap.min(usual_seconds(&limits, leader)));
        }
        let runs = &self.known[trial.instance].runs;
        let is_new = |other: &&Variant| !runs.contains_key(&self.key(other, trial));
        let new = Vec::from_iter(others.iter().copied().filter(is_new));
        // A variant that draws no random numbers is known by the first seed.
        let (random, steady): (Vec<_>, Vec<_>) = new.iter().partition(|v| v.info().randomised);
        let batches = if trial.pass == 0 { vec![new] } else { vec![random, steady] };
        batches.iter().filter(|b| !b.is_empty()).try_for_each(|b| self.run(b, trial, limits))
    }

    fn seconds(&self) -> f64 {
        self.clock.0 + self.clock.1.elapsed().as_secs_f64()
    }

    /// The allowance less what the test will take, which may not be more than half of the time.
    fn for_search(&self) -> Allowance {
        let (runs, seconds) = self.uncapped;
        let test = self.test_runs as f64 * seconds / runs.max(1.0) / self.options.jobs as f64;
        match self.allowance {
            Allowance::Seconds(all) => Allowance::Seconds(all - test.min(all / 2.0)),
            Allowance::Cases(all) => Allowance::Cases(all - self.test_runs),
        }
    }

    fn run(&mut self, variants: &[&Variant], trial: Trial, limits: RunLimits) -> Result<()> {
        let allowance = self.for_search();
        ensure!(!allowance.is_spent(self.clock.0, self.cases + variants.len() as u64 - 1), Ended);
        let names = Vec::from_iter(variants.iter().map(|variant| variant.name()));
        let instance = &self.known[trial.instance].problem.name;
        let earlier = self.log.as_mut().map(|log| log.replay(instance, &names)).transpose()?;
        let batch = match earlier.flatten() {
            Some(batch) => batch,
            None => {
                let cases = self.solve(variants, trial, limits, allowance)?;
                let batch = Batch { seconds: self.seconds(), limits, cases };
                self.log.iter_mut().try_for_each(|log| log.append(&batch))?;
                batch
            }
        };
        self.clock = (batch.seconds, Instant::now());
        self.cases += batch.cases.len() as u64;
        self.enter(trial.instance, batch);
        (self.listener)(TuneEvent::Ran(
            allowance.share_spent(self.clock.0, self.cases),
            self.cases,
        ));
        Ok(())
    }

    /// Runs that the end of the search's time cuts short say nothing, and are dropped.
    fn solve(
        &self,
        variants: &[&Variant],
        trial: Trial,
        mut limits: RunLimits,
        allowance: Allowance,
    ) -> Result<Vec<Case>> {
        let left = match allowance {
            Allowance::Seconds(all) => all - self.seconds(),
            Allowance::Cases(_) => f64::INFINITY,
        };
        ensure!(left > 0.0, Ended);
        let is_last = left < usual_seconds(&limits, variants[0]);
        if is_last {
            limits.seconds = Some(left);
        }
        let plan = Plan {
            problems: vec![self.known[trial.instance].problem.clone()],
            variants: variants.iter().map(|&variant| variant.clone()).collect(),
            seeds: Seeds::new(self.key(variants[0], trial).1, 1),
            limits,
            ..self.plan.clone()
        };
        let start = Instant::now();
        let record = run(&plan, &self.options, &mut |_| {
            ensure!(start.elapsed().as_secs_f64() < left, Ended);
            Ok(())
        })?;
        ensure!(!is_last || record.cases.iter().all(|c| c.stopped != Some(Stop::Time)), Ended);
        Ok(record.cases)
    }

    fn enter(&mut self, instance: usize, Batch { limits, cases, .. }: Batch) {
        let known = &mut self.known[instance];
        let mut fresh = Vec::new();
        for case in cases {
            let (bins, bound) = &mut known.bracket;
            *bins = case.bins.map_or(*bins, |found| found.min(*bins));
            *bound = case.lower_bound.max(*bound);
            let case =
                Case { index: instance, params: Default::default(), cuts: Vec::new(), ..case };
            fresh.push(case.clone());
            known.runs.insert((case.variant.clone(), case.seed), Tried { case, limits });
        }
        // A packing may refute a bound that another candidate claimed long before.
        if known.bracket.0 < known.bracket.1 {
            let mut all = Vec::from_iter(known.runs.values().map(|run| run.case.clone()));
            all.sort_by(|a, b| (&a.variant, a.seed).cmp(&(&b.variant, b.seed)));
            cross_check(&mut all);
            fresh.extend(all.into_iter().filter(|case| case.status == Status::Wrong));
        }
        for case in &fresh {
            let is_news = case.status == Status::Wrong && self.wrong.insert(case.variant.clone());
            if is_news || case.status == Status::Error {
                (self.listener)(TuneEvent::Failed(case));
            }
        }
    }
}

/// The time after which a variant is stopped under these limits.
fn usual_seconds(limits: &RunLimits, variant: &Variant) -> f64 {
    let is_outside = variant.info().command.is_some();
    limits.seconds.unwrap_or(if is_outside { DEFAULT_SECONDS } else { f64::INFINITY })
}
