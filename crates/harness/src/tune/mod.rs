//! Searches for the best cuts and parameter values by iterated racing.
//!
//! The search sees only some of the instances. Whether its winner is better is for a plain run on
//! the others to say, since the best of many candidates looks good even if all are alike.

mod log;
mod propose;
mod race;
mod space;
mod trials;

use std::collections::HashSet;

use anyhow::{Result, bail, ensure};
use cutbench_instances::{Problem, content_hash};
use cutbench_solver::Random;

use crate::allowance::Allowance;
use crate::summary::Cost;
use crate::summary::shifted::ShiftedScale;
use crate::{Case, Plan, Record, Registry, RunLimits, RunOptions};
use log::Log;
use race::Race;
use space::Space;
use trials::{Ended, Trials};

/// Instances that are held out even if that is more than a third of them. An interval needs
/// nearly as many.
const HELD_OUT: usize = 10;

type CostOf = dyn Fn(&Case, &RunLimits) -> Option<Cost>;

/// What is to be made small.
pub struct Objective {
    /// What `--metric` calls it.
    pub name: String,
    /// The scale of its means.
    pub scale: ShiftedScale,
    /// Whether a clock measures it.
    pub is_time: bool,
    /// Its value in a case that ran under these limits.
    pub cost: Box<CostOf>,
}

/// What to tune.
pub struct Tuning<'a> {
    /// The instances, limits and seeds, and the one variant to start from.
    pub plan: &'a Plan,
    /// The variants and cuts that exist.
    pub registry: &'a Registry,
    /// Only these cuts and parameters may change, unless there are none.
    pub only: &'a [String],
    /// For the search and the run on the held-out instances together.
    pub allowance: Allowance,
    /// The metric that the user named, if any.
    pub metric: Option<&'a str>,
    /// Settles the objective, from the first runs of the starting variant.
    pub objective: &'a dyn Fn(&Record) -> Result<Objective>,
}

/// What a search tells as it goes.
#[non_exhaustive]
pub enum TuneEvent<'a> {
    /// This many runs are taken from an interrupted search.
    Resumed(usize),
    /// The search has used this share of its allowance, for this many runs.
    Ran(f64, u64),
    /// This variant has taken the lead, with this multiple of the last leader's cost on this many
    /// pairs of an instance and a seed.
    Leads(&'a str, f64, usize),
    /// This run gave a wrong answer or none.
    Failed(&'a Case),
}

/// The end of a search.
#[non_exhaustive]
pub struct Tuned {
    /// The starting variant and then the winner, if that is another, on the held-out instances.
    pub test: Plan,
    /// The name of the objective, unless the allowance ended before it was settled.
    pub metric: Option<String>,
    /// The instances that the search could use.
    pub instances: usize,
    /// The variants that it ran, the starting one included.
    pub candidates: usize,
    /// Its runs.
    pub cases: u64,
    /// Its races that came to an end.
    pub races: usize,
    /// Whether any run gave a wrong answer.
    pub has_wrong_answer: bool,
    log: Option<Log>,
}

impl Tuned {
    /// Removes what `resume` would have gone on from.
    pub fn finish(self) -> Result<()> {
        self.log.map_or(Ok(()), Log::discard)
    }
}

impl Tuning<'_> {
    /// Searches until only the allowance for the test is left, or nothing is left to try.
    pub fn search(&self, options: &RunOptions, listener: &dyn Fn(TuneEvent)) -> Result<Tuned> {
        let plan = self.plan.built(&options.build, options.store.as_ref().map(|s| s.root()))?;
        let [start] = &plan.variants[..] else { bail!("tuning starts from one variant") };
        let space = Space::new(self.registry, start, self.only)?;
        let mut random = Random::new(plan.seeds.first);
        let (seen, held_out) = split(&plan.problems, &mut random)?;
        let test_runs = 2 * held_out.len() as u64 * plan.seeds.count;
        if let Allowance::Cases(all) = self.allowance {
            let cause = format!("the {} held-out instances alone take", held_out.len());
            ensure!(all > test_runs, "--cases {all} leaves no search: {cause} {test_runs} runs");
        }
        let instances = seen.len();
        let log = Log::open(&plan, options, &(format!("{space:?}"), self.metric))?;
        if let Some(cases @ 1..) = log.as_ref().map(Log::cases) {
            listener(TuneEvent::Resumed(cases));
        }
        let searched = Plan { problems: seen, ..plan.clone() };
        let mut trials = Trials::new(searched, options, (self.allowance, test_runs), log, listener);
        let mut race = Race::new(&space, self.registry, start, random);
        match race.go_on(&mut trials, self.objective) {
            Err(error) if !error.is::<Ended>() => return Err(error),
            _ => {}
        }
        let mut variants = vec![start.clone(), race.winner(&trials).clone()];
        variants.dedup_by(|a, b| a.name() == b.name());
        Ok(Tuned {
            test: Plan { problems: held_out, variants, filtered: true, ..plan.clone() },
            metric: race.metric,
            instances,
            candidates: trials.candidates(),
            cases: trials.cases,
            races: race.races,
            has_wrong_answer: trials.has_wrong_answer(),
            log: trials.log,
        })
    }
}

/// The instances for the search, in random order, and those held out. These are spread over the
/// suite, so that each of its parts has its share. Copies of an instance are left out.
fn split(problems: &[Problem], random: &mut Random) -> Result<(Vec<Problem>, Vec<Problem>)> {
    let mut hashes = HashSet::new();
    let all = Vec::from_iter(problems.iter().filter(|p| hashes.insert(content_hash(&p.instance))));
    ensure!(
        all.len() > 1,
        "tuning needs at least 2 different instances, and 30 or more serve well"
    );
    let count = (all.len() / 3).max(HELD_OUT).min(2 * all.len() / 3);
    let (mut seen, mut held_out) = (Vec::new(), Vec::new());
    for part in 0..count {
        let part = &all[part * all.len() / count..(part + 1) * all.len() / count];
        let chosen = random.below(part.len() as u64) as usize;
        for (place, &problem) in part.iter().enumerate() {
            if place == chosen { &mut held_out } else { &mut seen }.push(problem.clone());
        }
    }
    random.shuffle(&mut seen);
    Ok((seen, held_out))
}

/// The suites' instances as one plan, under the widest of their limits.
pub fn pooled(plans: Vec<Plan>) -> Option<Plan> {
    let join = |mut all: Plan, next: Plan| {
        let names: HashSet<String> = all.problems.iter().map(|p| p.name.clone()).collect();
        for mut problem in next.problems {
            if names.contains(&problem.name) {
                problem.name = format!("{}/{}", next.suite, problem.name);
            }
            all.problems.push(problem);
        }
        let (own, other) = (&mut all.limits, next.limits);
        own.work = own.work.zip(other.work).map(|(a, b)| a.max(b));
        own.memory = own.memory.zip(other.memory).map(|(a, b)| a.max(b));
        // With no limit on work, some limit on time must stay.
        let any = own.seconds.or(other.seconds).filter(|_| own.work.is_none());
        own.seconds = own.seconds.zip(other.seconds).map(|(a, b)| a.max(b)).or(any);
        all.seeds.count = all.seeds.count.max(next.seeds.count);
        Plan { suite: format!("{}+{}", all.suite, next.suite), made_from: None, ..all }
    };
    plans.into_iter().reduce(join)
}
