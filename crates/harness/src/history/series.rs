//! One variant on one suite from commit to commit, and the steps in it.

use std::collections::{BTreeMap, HashMap};

use super::{Entry, History};
use crate::summary::shifted::ShiftedScale;
use crate::summary::{Cost, Metric};
use crate::{Case, Header, Record, Status, Thresholds};

/// Runs at different moments drift apart on one machine, so only a large change in time is a step.
const TIME_STEP: f64 = 0.3;

/// One variant on one suite.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Series<'a> {
    /// The suite.
    pub suite: &'a str,
    /// The variant.
    pub variant: &'a str,
    /// A point for each commit and setting, in the order of the entries.
    pub points: Vec<Point<'a>>,
}

/// The newest record of a commit with one machine, build profile, job count and set of limits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point<'a> {
    /// The commit's place among the entries.
    pub entry: usize,
    /// The record's header.
    pub header: &'a Header,
    /// The variant's cases, by instance and then by seed.
    pub cases: Vec<&'a Case>,
    /// The shifted geometric means of [`Metric::ALL`] over [`Metric::censored`], unless a case
    /// ended in an error or a wrong answer.
    pub means: [Option<f64>; 3],
    /// How [`Metric::ALL`] changed since the nearest ancestor that each can be compared with.
    pub steps: [Option<Step>; 3],
}

/// A change between two points, over the instances that both have.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The earlier point's place in the series. For time, it is from the same machine.
    pub from: usize,
    /// The later mean over the earlier: see [`Metric::ratio`].
    pub ratio: f64,
    /// Whether it is large enough to point out: 2% in a counter, or 30% in time. For a randomised
    /// variant, the ratio's 95% interval must also leave out 1, or the step could be luck.
    pub marked: bool,
}

impl<'a> History<'a> {
    /// The series along [`History::line`], by suite and variant.
    pub fn series(&self) -> Vec<Series<'a>> {
        Series::all(&self.line)
    }
}

impl<'a> Series<'a> {
    /// The series in these entries, by suite and variant. Runs of chosen instances are left out.
    pub fn all(entries: &[Entry<'a>]) -> Vec<Self> {
        let mut all: BTreeMap<(&str, &str), Vec<Point>> = BTreeMap::new();
        for (place, entry) in entries.iter().enumerate() {
            for record in entry.records.iter().filter(|record| record.header.is_whole()) {
                for variant in &record.header.variants {
                    let point = Point::new(place, record, &variant.name);
                    let points = all.entry((&record.header.suite, &variant.name)).or_default();
                    points.retain(|old| {
                        old.entry != place
                            || old.cases.len() != point.cases.len()
                            || !old.is_comparable(&point, Metric::Seconds)
                    });
                    points.push(point);
                }
            }
        }
        let series = |((suite, variant), mut points): (_, Vec<Point<'a>>)| {
            for later in 0..points.len() {
                points[later].steps = Metric::ALL.map(|m| step(entries, &points, later, m));
            }
            Self { suite, variant, points }
        };
        all.into_iter().map(series).collect()
    }
}

impl<'a> Point<'a> {
    fn new(entry: usize, record: &'a Record, variant: &str) -> Self {
        let header = &record.header;
        let cases: Vec<&Case> = record.cases.iter().filter(|c| c.variant == variant).collect();
        let mean = |metric: Metric| {
            let value = |case| metric.censored(case, &header.limits).filter(|_| is_answer(case));
            let values = cases.iter().copied().map(value);
            metric.mean(values.collect::<Option<Vec<_>>>()?)
        };
        Self { entry, header, means: Metric::ALL.map(mean), cases, steps: [None; 3] }
    }

    /// How many of its cases ended so.
    pub fn count(&self, status: Status) -> usize {
        self.cases.iter().filter(|case| case.status == status).count()
    }

    /// The number of its instances.
    pub fn instances(&self) -> usize {
        self.rows().count()
    }

    /// The most seeds with which it ran an instance.
    pub fn seeds(&self) -> usize {
        self.rows().map(<[_]>::len).max().unwrap_or(0)
    }

    /// The instances that a seed solves, on average.
    pub fn mean_solved(&self) -> f64 {
        self.count(Status::Optimal) as f64 / self.seeds().max(1) as f64
    }

    /// The geometric standard deviation between the seeds of an instance, if there are several.
    /// Instances that no seed solved show no spread, and are left out.
    pub fn spread(&self, metric: Metric) -> Option<f64> {
        let solved = self.rows().filter(|runs| runs.iter().any(|case| case.is_solved()));
        let value = |case: &&Case| metric.censored(case, &self.header.limits);
        ShiftedScale::from(metric).spread(solved.filter_map(|r| r.iter().map(value).collect()))
    }

    /// The runs on each instance.
    fn rows(&self) -> impl Iterator<Item = &[&'a Case]> {
        self.cases.chunk_by(|a, b| a.instance == b.instance)
    }

    fn is_randomised(&self) -> bool {
        let name = self.cases.first().map(|case| &case.variant);
        self.header.variants.iter().any(|v| Some(&v.name) == name && v.randomised)
    }

    fn is_comparable(&self, other: &Self, metric: Metric) -> bool {
        let setting = |h: &'a Header| (&h.machine.fingerprint, &h.build.profile, h.jobs);
        self.header.limits == other.header.limits
            && (metric != Metric::Seconds || setting(self.header) == setting(other.header))
    }

    /// What an instance's runs add to a step. Counters that a clock stopped say nothing.
    fn costs(&self, runs: &[&Case], metric: Metric) -> Option<Vec<Cost>> {
        let cost = |case: &&Case| {
            let is_noise = metric != Metric::Seconds && !case.is_repeatable(self.header);
            let is_measured = metric.of(case).is_some() && is_answer(case) && !is_noise;
            Cost::of(case, &self.header.limits, metric).filter(|_| is_measured)
        };
        runs.iter().map(cost).collect()
    }
}

fn is_answer(case: &Case) -> bool {
    matches!(case.status, Status::Optimal | Status::Limit)
}

fn step(entries: &[Entry], points: &[Point], later: usize, metric: Metric) -> Option<Step> {
    let point = &points[later];
    let previous = |&entry: &usize| entries[entry].previous;
    let (from, pairs) =
        std::iter::successors(previous(&point.entry), previous).find_map(|entry| {
            let is_earlier = |old: &Point| old.entry == entry && old.is_comparable(point, metric);
            let from = points.iter().rposition(is_earlier)?;
            Some((from, charges(&points[from], point, metric))).filter(|step| !step.1.is_empty())
        })?;
    let least = match metric {
        Metric::Seconds => TIME_STEP,
        _ => Thresholds::default().mean_increase,
    };
    let ratio = metric.ratio(pairs.iter().copied())?;
    let is_luck = (point.is_randomised() || points[from].is_randomised())
        && ShiftedScale::from(metric).interval(pairs).is_none_or(|i| (i.0..=i.1).contains(&1.0));
    Some(Step { from, ratio, marked: (ratio - 1.0).abs() > least && !is_luck })
}

/// Both points' mean charges over their seeds, for each instance that both have.
fn charges(old: &Point, new: &Point, metric: Metric) -> Vec<(f64, f64)> {
    let earlier: HashMap<&String, &[&Case]> =
        old.rows().map(|runs| (&runs[0].hash, runs)).collect();
    let pair = |runs: &[&Case]| {
        let (before, after) =
            (old.costs(earlier.get(&runs[0].hash)?, metric)?, new.costs(runs, metric)?);
        let dearest = before.iter().chain(&after).map(|cost| cost.value()).fold(0.0, f64::max);
        let mean = |costs: &[Cost]| metric.mean(costs.iter().map(|cost| cost.charge(dearest)));
        mean(&before).zip(mean(&after))
    };
    new.rows().filter_map(pair).collect()
}
