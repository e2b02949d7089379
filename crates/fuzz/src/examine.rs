//! Runs one trial and says what is wrong with it. This happens in a child process.

mod overdue;

use anyhow::{Context, Result};
use cutbench_harness::internal::run_once;
use cutbench_harness::{Case, FailureKind, Proof, RunLimits, Status, Stop, Variant};
use cutbench_instances::Problem;
use cutbench_solver::Instance;

use crate::audit;
use crate::dice::Dice;
use crate::fault::{Fault, Kind};
use crate::isolate::{Beacon, take_panic_place};
use crate::layout::Layout;
use crate::reference::Reference;
use crate::subject::{Setting, Subject};
use crate::trial::{Tally, Trial};

/// Even a full enumeration is quick on so few items.
const FEW_ITEMS: u64 = 10;
/// The time limit of a run that is to stop at once, and of one in a hasty search for a hang.
const AT_ONCE: f64 = 0.001;
const HASTY_SECONDS: f64 = 0.15;

pub struct Examiner<'a> {
    subject: &'a Subject<'a>,
    beacon: &'a Beacon,
    latest: Option<(Setting, Variant)>,
    pub tally: Tally,
}

/// One trial's instance and what is known of it.
struct Sitting<'a> {
    trial: &'a Trial,
    instance: &'a Instance,
    variant: Variant,
    reference: Reference<'a>,
    /// Whether a run got too little of the processor to be judged by its time.
    was_held_up: bool,
}

impl<'a> Examiner<'a> {
    pub fn new(subject: &'a Subject, beacon: &'a Beacon) -> Self {
        Self { subject, beacon, latest: None, tally: Tally::default() }
    }

    pub fn examine(&mut self, trial: &Trial) -> Result<Option<Fault>> {
        let Some(instance) = &trial.layout.instance() else { return Ok(None) };
        self.tally.instances += 1;
        let (variant, reference) =
            (self.variant(&trial.setting)?, Reference::new(instance, &trial.layout));
        let sitting = &mut Sitting { trial, instance, variant, reference, was_held_up: false };
        let mut limits = self.subject.limits;
        limits.work = trial.work;
        if self.subject.is_hasty {
            limits.seconds = Some(HASTY_SECONDS);
        }
        let (case, audited, misstep) = match trial.audits && self.subject.is_search {
            true => audit::during(instance, || self.run(sitting, limits)),
            false => (self.run(sitting, limits), 0, None),
        };
        self.tally.audited += audited;
        let case = self.after_second_chance(sitting, case?, limits)?;
        let fault = self.judge(sitting, &case, limits);
        if let Some(step) = misstep {
            let packing = &sitting.reference.packing;
            let unsound = || Fault::new(Kind::UnsoundCut, &step.message, packing);
            let fault = fault.filter(|fault| fault.kind.is_wrong_answer()).unwrap_or_else(unsound);
            return Ok(Some(Fault { misstep: Some(step), ..fault }));
        } else if fault.is_some() || case.failure.is_some() {
            return Ok(fault);
        }
        match self.stop_early(sitting, &case, limits)? {
            None if trial.repeats => self.repeat(sitting, &case, limits),
            fault => Ok(fault),
        }
    }

    /// One run, with the best packing known after it. A limit is a measure here, and no fault.
    pub fn measure(&mut self, trial: &Trial) -> Result<(Case, Layout, Option<Fault>)> {
        let instance = &trial.layout.instance().context("a move has left no instance")?;
        let (variant, reference) =
            (self.variant(&trial.setting)?, Reference::new(instance, &trial.layout));
        let mut sitting = Sitting { trial, instance, variant, reference, was_held_up: false };
        let mut limits = self.subject.limits;
        limits.work = trial.work;
        let case = self.run(&mut sitting, limits)?;
        let fault = self.judge(&mut sitting, &case, limits);
        let fault =
            fault.filter(|fault| fault.kind.is_wrong_answer() || case.status == Status::Error);
        Ok((case, sitting.reference.packing, fault))
    }

    fn variant(&mut self, setting: &Setting) -> Result<Variant> {
        let latest = self.latest.take().filter(|(latest, _)| latest == setting);
        let latest = match latest {
            Some(latest) => latest,
            None => (setting.clone(), self.subject.variant(setting)?),
        };
        Ok(self.latest.insert(latest).1.clone())
    }

    fn run(&mut self, sitting: &mut Sitting, limits: RunLimits) -> Result<Case> {
        let mut problem = Problem::new("", sitting.instance.clone());
        problem.optimum = sitting.trial.known;
        let solve = || run_once(&sitting.variant, problem, limits, sitting.trial.seed);
        let (case, outcome) =
            self.beacon.solving(limits.work, self.subject.patience(&limits), solve)?;
        self.tally.count_run(&case);
        if let Some(outcome) = outcome
            .filter(|_| case.bins.is_some_and(|bins| bins < sitting.reference.packing.count()))
        {
            sitting.reference.offer(Layout::of(sitting.instance.capacity(), &outcome.packing));
        }
        Ok(case)
    }

    fn judge(&mut self, sitting: &mut Sitting, case: &Case, limits: RunLimits) -> Option<Fault> {
        let cause =
            || case.failure.as_ref().map_or(String::new(), |failure| failure.message.clone());
        let is_excused = !self.should_have_stopped(sitting);
        let (kind, message) = match failure_of(case) {
            Some(FailureKind::Invalid) => (Kind::InvalidAnswer, cause()),
            Some(FailureKind::Panic) => {
                let place = take_panic_place().unwrap_or_default();
                (Kind::Crash, format!("{} (at {place})", cause()))
            }
            _ if case.status == Status::Error => (Kind::Crash, cause() + &last_words(case)),
            failure => match (self.refute(sitting, case), failure) {
                (Some(message), _) => (Kind::WrongClaim, message),
                (None, None) => return None,
                (None, Some(FailureKind::Contradiction)) => (Kind::WrongClaim, cause()),
                // One that answers late has not hung.
                _ if is_excused || case.bins.is_some() && sitting.instance.items() > FEW_ITEMS => {
                    self.tally.too_slow += 1;
                    return None;
                }
                (None, Some(FailureKind::Timeout)) => (Kind::Hang, cause()),
                (None, Some(_)) => (Kind::Crash, cause()),
            },
        };
        let packing = &sitting.reference.packing;
        let is_refuted = kind == Kind::WrongClaim && packing.count() < case.lower_bound;
        let work = limits.work.filter(|&limit| case.work.is_none_or(|work| work >= limit));
        Some(Fault { is_refuted, work, ..Fault::new(kind, message, packing) })
    }

    /// Why the case's bound, or the bins that it shows no packing for, cannot be true.
    fn refute(&mut self, sitting: &mut Sitting, case: &Case) -> Option<String> {
        let (reference, bound) = (&mut sitting.reference, case.lower_bound);
        let unshown = case.bins.filter(|_| case.unverified);
        let is_open = |reference: &Reference| {
            let unsure = reference.bound..reference.packing.count();
            unsure.contains(&bound.wrapping_sub(1)) && case.proof != Some(Proof::Certified)
                || unshown.is_some_and(|bins| unsure.contains(&bins))
        };
        if is_open(reference) || case.status == Status::Wrong {
            reference.search(&self.subject.lab.oracle, sitting.trial.reference_work);
            self.tally.unconfirmed += u64::from(is_open(reference));
        }
        let (enough, needed) = (reference.packing.count(), reference.bound);
        if enough < bound {
            let are = if enough == 1 { "is" } else { "are" };
            return Some(format!(
                "it claims that {bound} bins are needed, but {enough} {are} enough"
            ));
        }
        let bins = unshown.filter(|&bins| bins < needed)?;
        Some(format!("it claims {bins} bins with no packing, but a checked bound is {needed}"))
    }

    /// A run that is stopped may claim too much, so limits are spread over the whole run's work.
    fn stop_early(
        &mut self,
        sitting: &mut Sitting,
        whole: &Case,
        limits: RunLimits,
    ) -> Result<Option<Fault>> {
        let (subject, stops) = (self.subject, sitting.trial.stops);
        let work = whole
            .work
            .or(whole.nodes)
            .filter(|_| !subject.is_outside || subject.takes("{work_limit}"));
        let mut dice = Dice::new(&[sitting.instance.total_length()]);
        for stop in 0..stops {
            let mut limits = limits;
            match work {
                Some(work) => {
                    let share = work / stops;
                    limits.work = Some(stop * share + dice.between(1, share));
                }
                None if stop == 0 && subject.takes("{time_limit}") => {
                    limits.seconds = Some(AT_ONCE)
                }
                None => break,
            }
            let mut case = self.run(sitting, limits)?;
            if work.is_some() {
                case = self.after_second_chance(sitting, case, limits)?;
            }
            // An outside solver need not take a fraction of a second for a limit.
            let counts = |fault: &Fault| fault.kind.is_wrong_answer() || work.is_some();
            if let Some(mut fault) = self.judge(sitting, &case, limits).filter(counts) {
                (fault.work, fault.seconds) = (limits.work, limits.seconds);
                fault.message += &match work {
                    Some(_) => format!("\nit was stopped after {} ticks", limits.work.unwrap_or(0)),
                    None => format!("\nit had a time limit of {AT_ONCE} s"),
                };
                return Ok(Some(fault));
            }
        }
        Ok(None)
    }

    fn repeat(
        &mut self,
        sitting: &mut Sitting,
        first: &Case,
        limits: RunLimits,
    ) -> Result<Option<Fault>> {
        if !sitting.variant.info().repeatable {
            return Ok(None);
        }
        let second = self.run(sitting, limits)?;
        if let Some(fault) = self.judge(sitting, &second, limits) {
            return Ok(Some(fault).filter(|fault| fault.kind != Kind::Hang));
        }
        let ended_alone = |case: &Case| case.failure.is_none() && case.stopped != Some(Stop::Time);
        let counters = |case: &Case| {
            [
                ("nodes", case.nodes),
                ("work", case.work),
                ("bins", case.bins),
                ("bound", Some(case.lower_bound)),
            ]
        };
        let mut pairs = counters(first).into_iter().zip(counters(&second));
        let differing =
            pairs.find(|(a, b)| a != b).filter(|_| ended_alone(first) && ended_alone(&second));
        Ok(differing.map(|((name, a), (_, b))| {
            let (a, b) = (a.unwrap_or(0), b.unwrap_or(0));
            let message = format!("two runs with one seed differ\n{name}: {a}, then {b}");
            Fault::new(Kind::Unrepeatable, message, &sitting.reference.packing)
        }))
    }
}

impl Subject<'_> {
    /// The processor time after which a run in this process is a hang, or zero for never. An
    /// outside solver has its supervisor.
    pub(crate) fn patience(&self, limits: &RunLimits) -> f64 {
        match (limits.seconds, limits.work) {
            _ if self.is_outside => 0.0,
            _ if self.is_hasty => 2.0 * HASTY_SECONDS,
            (Some(seconds), _) => 1.1 * seconds + 2.0,
            (None, work) => work.map_or(0.0, |work| 3.0 + work as f64 / 1e6),
        }
    }
}

fn failure_of(case: &Case) -> Option<FailureKind> {
    case.failure.as_ref().map(|failure| failure.kind)
}

fn last_words(case: &Case) -> String {
    let line = case.stderr.iter().flat_map(|text| text.lines()).rfind(|l| !l.trim().is_empty());
    line.map_or(String::new(), |line| format!("\nit said: {line}"))
}
