//! Races: challengers run on the same instances and seeds as the leader, and losers drop out early.
//!
//! The leader never drops out, and only a challenger that has stayed to the end can replace it.
//! Each race is longer than the last, so a leader that was lucky does not last.

use std::collections::HashSet;
use std::f64::consts::LN_2;

use anyhow::{Error, Result, ensure};
use cutbench_solver::Random;
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::propose::Move;
use super::space::{Setting, Space};
use super::trials::{Ended, Trial, Trials};
use super::{Objective, TuneEvent};
use crate::{Record, Registry, Status, Variant};

/// The challengers in a race.
const WIDTH: usize = 12;
/// How many of them may bring along a change that looked good in the race before.
const CARRIED: usize = 3;
/// The trials of the first race, and how many each later one adds at least.
const LENGTH: (usize, usize) = (8, 2);
/// On a large suite races grow faster, or the winner would fit only a corner of it.
const RACES_TO_SEE_ALL: usize = 25;
/// The seeds for each instance that the races of a randomised leader grow to, at least.
const PASSES: u64 = 4;
/// How sure it must be that a challenger is behind. It may be drawn again, so little is at stake.
const CONFIDENCE: f64 = 0.9;
/// What each change from the start must save, so that the winner has no needless ones.
const PRICE_OF_A_CHANGE: f64 = 0.005;
/// The trials after which a challenger that merely ties drops out.
const TRIALS_FOR_A_TIE: usize = 6;
/// Draws for a setting that has not raced yet, and races with no new run before the search ends.
const PATIENCE: usize = 30;

#[derive(Clone)]
struct Candidate {
    setting: Setting,
    variant: Variant,
}

struct Challenger {
    candidate: Candidate,
    /// For each trial so far, its cost less the leader's, on the logarithmic scale.
    lags: Vec<f64>,
    /// The price of its changes, less that of the leader's.
    price: f64,
}

impl Challenger {
    fn mean(&self) -> f64 {
        self.lags.iter().sum::<f64>() / self.lags.len() as f64
    }

    fn score(&self) -> f64 {
        self.mean() + self.price
    }

    fn standard_error(&self) -> f64 {
        let (mean, count) = (self.mean(), self.lags.len() as f64);
        let squares: f64 = self.lags.iter().map(|lag| (lag - mean).powi(2)).sum();
        (squares / (count - 1.0).max(1.0) / count).sqrt()
    }

    /// A simpler setting need only keep up. Any other must be ahead by more than chance tends to give.
    fn wins(&self) -> bool {
        self.score() + if self.price < 0.0 { 0.0 } else { self.standard_error() } < 0.0
    }
}

pub(super) struct Race<'a> {
    space: &'a Space,
    registry: &'a Registry,
    random: Random,
    /// The starting variant, and each that has led since.
    leaders: Vec<Candidate>,
    /// Settings to try next, and to draw others from.
    promising: Vec<Setting>,
    raced: HashSet<String>,
    pub metric: Option<String>,
    pub races: usize,
}

impl<'a> Race<'a> {
    pub fn new(space: &'a Space, registry: &'a Registry, start: &Variant, random: Random) -> Self {
        let leaders = vec![Candidate { setting: space.start.clone(), variant: start.clone() }];
        let (promising, raced, metric, races) = Default::default();
        Self { space, registry, random, leaders, promising, raced, metric, races }
    }

    /// The last leader that gave no wrong answer, or else the starting variant.
    fn leader(&self, trials: &Trials) -> &Candidate {
        let sound = self.leaders.iter().rfind(|leader| !trials.is_wrong(&leader.variant));
        sound.unwrap_or(&self.leaders[0])
    }

    pub fn winner(&self, trials: &Trials) -> &Variant {
        &self.leader(trials).variant
    }

    pub fn go_on(
        &mut self,
        trials: &mut Trials,
        objective: &dyn Fn(&Record) -> Result<Objective>,
    ) -> Result<()> {
        let start = self.leaders[0].variant.clone();
        let first =
            (0..trials.instances().min(LENGTH.0 / 2)).map(|instance| Trial { instance, pass: 0 });
        let first = trials.record(&start, &Vec::from_iter(first))?;
        ensure!(!trials.is_wrong(&start), Ended);
        let has_answer = first.cases.iter().any(|case| case.status != Status::Error);
        ensure!(has_answer, "`{}` gave no answer, so there is nothing to tune", start.name());
        let objective = objective(&first)?;
        self.metric = Some(objective.name.clone());
        let mut idle = 0;
        // A solver that is wrong as it stands is no ground for comparing others.
        while idle < PATIENCE && !trials.is_wrong(&start) {
            let before = trials.cases;
            self.race(trials, &objective)?;
            self.races += 1;
            idle = if trials.cases == before { idle + 1 } else { 0 };
        }
        Ok(())
    }

    /// The next race's trials. Those that have told no candidates apart come last.
    fn course(&mut self, trials: &Trials, objective: &Objective) -> Vec<Trial> {
        let is_randomised = self.winner(trials).info().randomised;
        let (count, passes) = (trials.instances(), trials.seeds().max(PASSES) as usize);
        let length = LENGTH.0 + LENGTH.1.max(count / RACES_TO_SEE_ALL) * self.races;
        let length = length.min(if is_randomised { count * passes } else { count });
        let trial = |place: usize| Trial { instance: place % count, pass: (place / count) as u64 };
        let mut course = Vec::from_iter((0..length).map(trial));
        self.random.shuffle(&mut course);
        course.sort_by_cached_key(|trial| trials.is_dull(trial.instance, objective));
        course
    }

    fn challengers(&mut self, leader: &Candidate, trials: &Trials) -> Result<Vec<Challenger>> {
        let space = self.space;
        let mut names = HashSet::from([space.name(&leader.setting)]);
        self.raced.extend(names.iter().cloned());
        let mut settings = self.promising.clone();
        while settings.len() < WIDTH {
            let parent = self.promising.get(self.random.below(4 * CARRIED as u64) as usize);
            let parent = parent.unwrap_or(&leader.setting);
            let (mut kind, mut setting) = (Move::draw(&mut self.random), parent.clone());
            for draw in 1..=PATIENCE {
                setting = kind.apply(space, parent, &mut self.random);
                if self.raced.insert(space.name(&setting)) {
                    break;
                } else if draw % 10 == 0 {
                    kind = Move::draw(&mut self.random);
                }
            }
            settings.push(setting);
        }
        let price = |setting: &Setting| PRICE_OF_A_CHANGE * space.changes(setting).len() as f64;
        let mut challengers = Vec::new();
        for setting in settings.into_iter().filter(|setting| names.insert(space.name(setting))) {
            let start = &self.leaders[0].variant;
            let variant = match space.changes(&setting).is_empty() {
                true => Ok(start.clone()),
                false => self.registry.resolve_beside(start, &space.name(&setting)),
            };
            let price = price(&setting) - price(&leader.setting);
            let candidate = Candidate { setting, variant: variant.map_err(Error::msg)? };
            challengers.push(Challenger { candidate, lags: Vec::new(), price });
        }
        challengers.retain(|challenger| !trials.is_wrong(&challenger.candidate.variant));
        Ok(challengers)
    }

    fn race(&mut self, trials: &mut Trials, objective: &Objective) -> Result<()> {
        let leader = self.leader(trials).clone();
        let course = self.course(trials, objective);
        let (mut running, mut out) = (self.challengers(&leader, trials)?, Vec::new());
        for (done, &trial) in (1usize..).zip(&course) {
            if running.is_empty() {
                break;
            }
            step(trials, objective, &leader.variant, &mut running, trial)?;
            running.sort_by(|a, b| a.score().total_cmp(&b.score()));
            if let Ok(spread) = StudentsT::new(0.0, 1.0, done as f64 - 1.0) {
                let quantile = spread.inverse_cdf(CONFIDENCE);
                running.retain(|one| {
                    let lag = if done < TRIALS_FOR_A_TIE { one.mean() } else { one.score() };
                    lag <= quantile * one.standard_error()
                });
            }
            // Where noise hides who is behind, the field thins out all the same.
            out.extend(running.drain(running.len().min((2 * WIDTH).div_ceil(done))..));
        }
        if running.first().is_some_and(Challenger::wins) {
            // A run that was capped may hide a far greater cost.
            running[0].lags.clear();
            let mut best = Vec::from_iter(running.drain(..1));
            for &trial in &course {
                best.iter()
                    .try_for_each(|one| trials.run_in_full(&one.candidate.variant, trial))?;
                step(trials, objective, &leader.variant, &mut best, trial)?;
            }
            if let Some(best) = best.pop().filter(Challenger::wins) {
                let name = best.candidate.variant.name();
                (trials.listener)(TuneEvent::Leads(name, best.mean().exp(), course.len()));
                self.leaders.push(best.candidate);
            }
        }
        out.extend(running);
        out.retain(|one| one.score() < 0.0 && one.lags.len() > 2);
        out.sort_by(|a, b| a.score().total_cmp(&b.score()));
        // What beat the old leader may add to the gain of the new one.
        let newest = &self.leader(trials).setting;
        let carry = |one: &Challenger| {
            let values = one.candidate.setting.iter().zip(&leader.setting).zip(newest);
            values.map(|((own, old), new)| if own == old { *new } else { *own }).collect()
        };
        self.promising = out.iter().take(CARRIED).map(carry).collect();
        Ok(())
    }
}

/// Runs one trial, adds each challenger's lag, and drops those that fail where the leader does not.
fn step(
    trials: &mut Trials,
    objective: &Objective,
    leader: &Variant,
    running: &mut Vec<Challenger>,
    trial: Trial,
) -> Result<()> {
    let others = Vec::from_iter(running.iter().map(|one| &one.candidate.variant));
    trials.run_beside(leader, &others, trial, objective)?;
    let cost = |variant: &Variant| trials.get(variant, trial).cost(objective);
    let values = others.into_iter().chain([leader]).filter_map(cost).map(|cost| cost.value());
    let dearest = values.fold(0.0, f64::max);
    // An unsolved run counts double, since it would have needed more than it was charged.
    let log = |variant: &Variant| {
        let charge = cost(variant).map_or(dearest, |cost| cost.charge(dearest));
        let is_solved = trials.get(variant, trial).case.is_solved();
        objective.scale.log(charge) + if is_solved { 0.0 } else { LN_2 }
    };
    let has_failed = |variant: &Variant| trials.get(variant, trial).case.status == Status::Error;
    running.retain_mut(|Challenger { candidate: Candidate { variant, .. }, lags, .. }| {
        // Rounding keeps the last bits of a platform's logarithm from deciding a tie.
        lags.push(((log(variant) - log(leader)) * 1e9).round() / 1e9);
        !trials.is_wrong(variant) && (!has_failed(variant) || has_failed(leader))
    });
    Ok(())
}
