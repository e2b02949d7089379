//! Measures how hard instances are, and verifies each answer on the way.

use std::time::Instant;

use anyhow::{Result, bail};
use cutbench_harness::internal::Allowance;
use cutbench_harness::{Case, Status};
use serde::{Deserialize, Serialize};

use super::{Event, Metric};
use crate::deadline::Deadline;
use crate::diagnose::diagnose;
use crate::examine::Examiner;
use crate::fault::{Fault, Look};
use crate::isolate::{Beacon, Child};
use crate::layout::Layout;
use crate::subject::Subject;
use crate::trial::Trial;

/// The effort of a run that was killed before it told its counters.
const UNTOLD: f64 = 1e18;
/// Less than this cannot be timed.
const LEAST_SECONDS: f64 = 1e-4;
/// The further seeds under which a gain must hold.
const CONFIRMATIONS: u64 = 2;
/// The seeds of the search come after any that a user would run.
const FIRST_SEED: u64 = 1 << 32;

/// How hard one instance is.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reading {
    /// The instance, in the best packing known.
    pub layout: Layout,
    /// The variant's effort, or that as a multiple of the other's.
    pub score: f64,
    /// The effort of each variant.
    pub efforts: Vec<f64>,
    /// Whether a limit stopped the first variant, so that its effort is only a lower bound.
    pub is_stopped: bool,
    /// The wall time of measuring it once.
    pub(crate) seconds: f64,
}

impl Reading {
    /// The geometric mean of readings of one instance. It is stopped only if all are.
    fn mean(readings: Vec<Self>) -> Option<Self> {
        let count = readings.len() as f64;
        let mean = |of: &dyn Fn(&Self) -> f64| match &readings[..] {
            [only] => of(only),
            all => (all.iter().map(|reading| of(reading).ln()).sum::<f64>() / count).exp(),
        };
        let best = readings.iter().min_by_key(|reading| reading.layout.count())?;
        Some(Self {
            layout: best.layout.clone(),
            score: mean(&|reading| reading.score),
            efforts: (0..best.efforts.len()).map(|at| mean(&|r| r.efforts[at])).collect(),
            is_stopped: readings.iter().all(|reading| reading.is_stopped),
            seconds: readings.iter().map(|reading| reading.seconds).sum::<f64>() / count,
        })
    }
}

/// An instance, and the score below which its reading is of no interest.
pub type Request = (Layout, f64);

#[derive(Default, Serialize, Deserialize)]
struct Batch {
    readings: Vec<Option<Reading>>,
    runs: u64,
    /// The request, the subject and what was wrong.
    fault: Option<(u64, usize, Fault)>,
}

pub struct Gauge<'a> {
    /// The variant, and perhaps the one that it is set against.
    pub subjects: Vec<Subject<'a>>,
    pub metric: Metric,
    pub jobs: usize,
    allowance: Allowance,
    started: Instant,
    deadline: Deadline,
    pub runs: u64,
    next_seed: u64,
    seen: Vec<Look>,
    /// A solver that gives wrong answers has no effort worth measuring.
    pub is_refuted: bool,
    pub tell: &'a mut dyn FnMut(Event) -> Result<()>,
}

impl<'a> Gauge<'a> {
    pub fn new(
        subjects: Vec<Subject<'a>>,
        (allowance, jobs): (Allowance, usize),
        tell: &'a mut dyn FnMut(Event) -> Result<()>,
    ) -> Self {
        Self {
            subjects,
            metric: Metric::Time,
            jobs,
            allowance,
            started: Instant::now(),
            deadline: Deadline::of(allowance),
            runs: 0,
            next_seed: FIRST_SEED,
            seen: Vec::new(),
            is_refuted: false,
            tell,
        }
    }

    /// Settles on the wanted metric, or on the first that every variant tells.
    pub fn choose_metric(&mut self, wanted: Option<Metric>, easy: &Layout) -> Result<()> {
        let mut told = vec![Metric::Work, Metric::Nodes, Metric::Time];
        for subject in &self.subjects {
            let trial = Trial::plain(easy.clone(), subject.limits.work, 0);
            let run = |beacon: &Beacon| Ok(Examiner::new(subject, beacon).measure(&trial)?.0);
            // A failure here shows again, and is reported, on the instances that follow.
            if let Some(case) =
                Child::start(None, run)?.finish()?.ok().filter(|c| c.failure.is_none())
            {
                told.retain(|metric| metric.of(&case).is_some());
            }
            self.runs += 1;
        }
        self.metric = match wanted {
            Some(metric) if !told.contains(&metric) => {
                bail!("a solver does not tell its {}", metric.name())
            }
            wanted => wanted.unwrap_or(told[0]),
        };
        Ok(())
    }

    /// Whether two readings of one instance may differ.
    pub fn is_noisy(&self) -> bool {
        let varies = |s: &Subject| s.named.info().randomised || !s.named.info().repeatable;
        self.metric == Metric::Time || self.subjects.iter().any(varies)
    }

    /// The share of the allowance that is gone once so many further seconds and runs are.
    pub fn spent_after(&self, seconds: f64, runs: u64) -> f64 {
        let elapsed = self.started.elapsed().as_secs_f64();
        let spent = self.allowance.share_spent(elapsed + seconds, self.runs + runs);
        if self.is_refuted { 1.0 } else { spent }
    }

    /// The readings that reach their request's score. Where luck plays a part, the reading is
    /// that of further seeds, and they must reach it too.
    pub fn read(&mut self, requests: &[Request]) -> Result<Vec<Option<Reading>>> {
        let mut readings = self.read_once(requests)?;
        for (reading, (_, least)) in
            readings.iter_mut().zip(requests).filter(|_| self.is_noisy()).collect::<Vec<_>>()
        {
            if let Some(first) = reading.take().filter(|_| self.spent_after(0.0, 0) < 1.0) {
                let again = self.read_over_seeds(&first.layout, CONFIRMATIONS)?;
                *reading = again.filter(|again| again.score >= *least);
            }
        }
        Ok(readings)
    }

    /// A reading under seeds that have not been used before.
    pub fn read_over_seeds(&mut self, layout: &Layout, seeds: u64) -> Result<Option<Reading>> {
        let readings = self.read_once(&vec![(layout.clone(), 0.0); seeds as usize])?;
        Ok(readings.into_iter().collect::<Option<Vec<_>>>().and_then(Reading::mean))
    }

    /// Lets the last readings finish whatever the time.
    pub fn lift_deadline(&mut self) {
        self.deadline = Deadline::default();
    }

    pub fn read_once(&mut self, requests: &[Request]) -> Result<Vec<Option<Reading>>> {
        let first_seed = self.next_seed;
        self.next_seed += requests.len() as u64;
        let (subjects, metric, deadline) = (&self.subjects, self.metric, self.deadline);
        let trial = |at: u64, side: usize| {
            Trial::plain(
                requests[at as usize].0.clone(),
                subjects[side].limits.work,
                first_seed + at,
            )
        };
        let share = requests.len().div_ceil(self.jobs).max(1);
        let start = |from: usize| {
            let numbers = from as u64..requests.len().min(from + share) as u64;
            let memory = subjects.iter().all(|s| !s.is_outside).then(|| subjects[0].limits.memory);
            Child::start(memory.flatten(), |beacon| {
                let mut bench = Bench {
                    examiners: subjects.iter().map(|s| Examiner::new(s, beacon)).collect(),
                    metric,
                    beacon,
                    batch: Batch::default(),
                };
                for at in numbers.take_while(|_| !deadline.has_passed()) {
                    let reading = bench.read(at, requests[at as usize].1, &trial)?;
                    bench.batch.readings.push(reading);
                }
                Ok(bench.batch)
            })
        };
        let children: Vec<_> =
            (0..requests.len()).step_by(share).map(start).collect::<Result<_>>()?;
        let (mut readings, mut faults, mut runs) = (Vec::new(), Vec::new(), 0);
        for (place, child) in children.into_iter().enumerate() {
            let batch = child.finish()?.unwrap_or_else(|death| {
                let (at, side) = (death.number / 2, death.number as usize % 2);
                let fault = death.fault(&requests[at as usize].0).map(|fault| (at, side, fault));
                Batch { readings: Vec::new(), runs: share as u64, fault }
            });
            readings.extend(batch.readings);
            readings.resize(requests.len().min((place + 1) * share), None);
            faults.extend(batch.fault.map(|(at, side, fault)| (trial(at, side), side, fault)));
            runs += batch.runs;
        }
        self.runs += runs;
        faults.into_iter().try_for_each(|(trial, side, fault)| self.report(side, trial, fault))?;
        Ok(readings)
    }

    fn report(&mut self, side: usize, trial: Trial, fault: Fault) -> Result<()> {
        if self.is_refuted || self.seen.contains(&fault.look()) {
            return Ok(());
        }
        self.seen.push(fault.look());
        self.is_refuted = fault.kind.is_wrong_answer();
        let subject = &self.subjects[side];
        let finding = diagnose(subject, trial, fault, subject.shrinking(self.allowance))?;
        (self.tell)(Event::Fault(subject.named.name(), Box::new(finding)))
    }
}

/// The child's side of a gauge.
struct Bench<'a> {
    examiners: Vec<Examiner<'a>>,
    metric: Metric,
    beacon: &'a Beacon,
    batch: Batch,
}

impl Bench<'_> {
    fn read(
        &mut self,
        at: u64,
        least: f64,
        trial: &dyn Fn(u64, usize) -> Trial,
    ) -> Result<Option<Reading>> {
        let start = Instant::now();
        let Some((effort, is_stopped, layout)) = self.run((at, 0), trial(at, 0))? else {
            return Ok(None);
        };
        let mut reading =
            Reading { layout, score: effort, efforts: vec![effort], is_stopped, seconds: 0.0 };
        if self.examiners.len() > 1 {
            // The other variant need not run on once the ratio is too low.
            let mut other = Trial { layout: reading.layout, ..trial(at, 1) };
            if self.metric == Metric::Work && least > 0.0 {
                other.work = Some(
                    other.work.unwrap_or(u64::MAX).min(((effort / least) as u64).saturating_add(1)),
                );
            }
            let Some((other, false, layout)) = self.run((at, 1), other)? else { return Ok(None) };
            reading =
                Reading { layout, score: effort / other, efforts: vec![effort, other], ..reading };
        }
        reading.seconds = start.elapsed().as_secs_f64();
        Ok((reading.score >= least).then_some(reading))
    }

    /// The effort, whether a limit stopped it, and the best packing.
    fn run(
        &mut self,
        (at, side): (u64, usize),
        trial: Trial,
    ) -> Result<Option<(f64, bool, Layout)>> {
        self.beacon.begin(2 * at + side as u64);
        self.batch.runs += 1;
        let (case, layout, fault) = self.examiners[side].measure(&trial)?;
        if let Some(fault) = fault {
            if self.batch.fault.as_ref().is_none_or(|(.., first)| fault.kind < first.kind) {
                self.batch.fault = Some((at, side, fault));
            }
            return Ok(None);
        }
        let is_stopped = case.status == Status::Limit;
        let effort = self.metric.of(&case).or(is_stopped.then_some(UNTOLD));
        Ok(effort.map(|effort| (effort, is_stopped, layout)))
    }
}

impl Metric {
    /// About what it costs to measure even the easiest instance.
    pub(super) fn overhead(self) -> f64 {
        match self {
            Self::Work => 2e5,
            Self::Nodes => 2e3,
            Self::Time => 1e-3,
        }
    }

    fn of(self, case: &Case) -> Option<f64> {
        match self {
            Self::Work => case.work.map(|work| work.max(1) as f64),
            Self::Nodes => case.nodes.map(|nodes| nodes.max(1) as f64),
            Self::Time => Some(case.cpu_seconds.max(LEAST_SECONDS)),
        }
    }
}
