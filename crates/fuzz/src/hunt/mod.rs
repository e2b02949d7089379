//! Searches for the instances on which a variant needs the most effort.

mod climb;
mod gauge;
mod lighten;
mod starts;

use anyhow::{Context, Result, ensure};
use cutbench_harness::internal::Allowance;
use cutbench_instances::generate::Family;
use cutbench_solver::Instance;

use crate::diagnose::Finding;
use crate::dice::Dice;
use crate::layout::{Bins, Layout};
use crate::subject::Subject;
use gauge::Gauge;
pub use gauge::Reading;

/// The instances that a hunt gives.
const KEPT: usize = 5;
/// The seeds of a reported figure.
const FRESH_SEEDS: u64 = 5;
/// The most starts that are drawn, and the most of the allowance that they take.
const STARTS: u64 = 1200;
const START_SHARE: f64 = 0.15;
/// Unless the user sets a limit, a run may take about a thirtieth of the time.
const TICKS_PER_SECOND: f64 = 2e7;
const RUN_SHARE: f64 = 1.0 / 30.0;
const USUAL_SECONDS: f64 = 30.0;

/// What counts as effort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    /// Ticks.
    Work,
    /// Nodes.
    Nodes,
    /// Processor seconds.
    Time,
}

impl Metric {
    /// What `--metric` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Work => "work",
            Self::Nodes => "nodes",
            Self::Time => "time",
        }
    }
}

/// What a hunt tells its caller.
pub enum Event<'a> {
    /// The best score so far, after so many runs.
    Best(f64, u64),
    /// The instance is down to so many items.
    Smaller(u64),
    /// A fault of the variant with this name.
    Fault(&'a str, Box<Finding>),
}

/// Where a hunt starts.
pub enum Origin<'a> {
    /// From these families, with so many items and this capacity.
    Families(&'a [Family], (u64, u64)),
    /// From an instance that is to get smaller.
    Instance(&'a Instance),
}

/// A search for hard instances.
pub struct Hunt<'a> {
    /// The variant, and perhaps the one that it is set against.
    pub subjects: Vec<Subject<'a>>,
    /// What counts, unless that is left to the variants.
    pub metric: Option<Metric>,
    /// The seed of the search.
    pub seed: u64,
    /// The whole effort.
    pub allowance: Allowance,
    /// The processes that may run at once.
    pub jobs: usize,
}

/// What a hunt found.
pub struct Bag {
    /// What counted.
    pub metric: Metric,
    /// The instances, the hardest first, as measured under fresh seeds. None after a wrong answer.
    pub found: Vec<Reading>,
    /// The instances that it started from.
    pub ordinary: Vec<Reading>,
    /// The seeds of each figure in `found`.
    pub seeds: u64,
    /// The runs that it made.
    pub runs: u64,
    /// The limit on each run's work.
    pub work_limit: Option<u64>,
}

impl<'a> Hunt<'a> {
    /// Call it only while no other thread is at work.
    pub fn run(
        mut self,
        origin: Origin,
        tell: &'a mut dyn FnMut(Event) -> Result<()>,
    ) -> Result<Bag> {
        let seconds =
            if let Allowance::Seconds(seconds) = self.allowance { seconds } else { USUAL_SECONDS };
        for subject in &mut self.subjects {
            let mut limits = subject.given_limits;
            if subject.is_outside {
                limits.seconds = limits.seconds.or(Some((seconds * RUN_SHARE).ceil()));
            }
            if subject.is_outside || limits.seconds.is_none() {
                limits.work = limits.work.or(Some((seconds * TICKS_PER_SECOND) as u64));
            }
            subject.limits = limits;
        }
        let mut gauge = Gauge::new(self.subjects, (self.allowance, self.jobs), tell);
        let bin = || Bins { count: 2, lengths: vec![44, 32, 24] };
        gauge.choose_metric(self.metric, &Layout { capacity: 100, bins: vec![bin()] })?;
        let (dice, seeds) =
            (&mut Dice::new(&[self.seed]), if gauge.is_noisy() { FRESH_SEEDS } else { 1 });
        let (ordinary, best) = match origin {
            Origin::Families(families, size) => {
                let starts = draw_starts(&mut gauge, families, size, dice)?;
                let best = climb::climb(&mut gauge, starts.clone(), dice)?;
                (starts, climb::best_different(best, KEPT))
            }
            Origin::Instance(instance) => {
                let first = gauge.read_over_seeds(&Layout::first_fit(instance), seeds.min(3))?;
                let smaller = first.as_ref().map(|first| lighten::lighten(&mut gauge, first, dice));
                gauge.lift_deadline();
                let smaller = smaller.transpose()?.map(|layout| gauge.read_over_seeds(&layout, 1));
                (Vec::from_iter(first), Vec::from_iter(smaller.transpose()?.flatten()))
            }
        };
        gauge.lift_deadline();
        let mut found = Vec::new();
        for reading in best {
            found.extend(if seeds > 1 {
                gauge.read_over_seeds(&reading.layout, seeds)?
            } else {
                Some(reading)
            });
        }
        found.retain(|_| !gauge.is_refuted);
        found.sort_by(|a, b| b.score.total_cmp(&a.score));
        let Gauge { metric, runs, .. } = gauge;
        Ok(Bag { metric, found, ordinary, seeds, runs, work_limit: gauge.subjects[0].limits.work })
    }
}

fn draw_starts(
    gauge: &mut Gauge,
    families: &[Family],
    size: (u64, u64),
    dice: &mut Dice,
) -> Result<Vec<Reading>> {
    Instance::new(size.1, [(1, size.0)]).context("--items and --capacity make no instance")?;
    let (mut readings, mut drawn) = (Vec::<Reading>::new(), 0);
    let mut draws = (0..STARTS).filter_map(|number| starts::start(number, families, size, dice));
    loop {
        let batch = draws.by_ref().take(climb::BATCH.max(gauge.jobs));
        let requests: Vec<_> = batch.map(|layout| (layout, 0.0)).collect();
        drawn += requests.len();
        readings.extend(gauge.read_once(&requests)?.into_iter().flatten());
        if requests.is_empty() || gauge.spent_after(0.0, 0) >= START_SHARE {
            break;
        }
    }
    ensure!(drawn > 0, "no family has instances of {} items and capacity {}", size.0, size.1);
    // A lucky seed must not decide where the climb begins.
    if gauge.is_noisy() {
        readings.sort_by(|a, b| b.score.total_cmp(&a.score));
        for at in 0..readings.len().min(2 * KEPT) {
            if gauge.spent_after(0.0, 0) < 2.0 * START_SHARE {
                let again = gauge.read_over_seeds(&readings[at].layout.clone(), 2)?;
                readings[at] = again.unwrap_or_else(|| readings[at].clone());
            }
        }
    }
    Ok(readings)
}
