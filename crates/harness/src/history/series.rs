//! One variant on one suite from commit to commit, and the steps in it.

use std::collections::{BTreeMap, HashMap, HashSet};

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
            let mut records = Vec::from_iter(entry.records.iter().filter(|r| r.header.is_whole()));
            records.sort_by_key(|record| record.header.rank());
            for record in records {
                for variant in &record.header.variants {
                    let point = Point::new(place, record, &variant.name);
                    let points = all.entry((&record.header.suite, &variant.name)).or_default();
                    points.retain(|old| {
                        old.entry != place
                            || old.cases.len() != point.cases.len()
                            || !old.has_instances_of(&point)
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

    /// Whether both ran the same instances, without which their means do not compare.
    pub fn has_instances_of(&self, other: &Self) -> bool {
        let hashes = |point: &Self| HashSet::<&str>::from_iter(point.rows().map(|r| &*r[0].hash));
        hashes(self) == hashes(other)
    }

    /// What a step from `earlier` is made of: each shared instance's name, and its mean charge
    /// before and after.
    pub fn changes_since(&self, earlier: &Self, metric: Metric) -> Vec<(&'a str, f64, f64)> {
        let old: HashMap<&String, &[&Case]> =
            earlier.rows().map(|runs| (&runs[0].hash, runs)).collect();
        let change = |runs: &[&'a Case]| {
            let (before, after) =
                (earlier.costs(old.get(&runs[0].hash)?, metric)?, self.costs(runs, metric)?);
            let dearest = before.iter().chain(&after).map(|cost| cost.value()).fold(0.0, f64::max);
            let mean = |costs: &[Cost]| metric.mean(costs.iter().map(|cost| cost.charge(dearest)));
            Some((runs[0].instance.as_str(), mean(&before)?, mean(&after)?))
        };
        self.rows().filter_map(change).collect()
    }

    /// The runs on each instance.
    fn rows(&self) -> impl Iterator<Item = &[&'a Case]> {
        self.cases.chunk_by(|a, b| a.instance == b.instance)
    }

    fn is_randomised(&self) -> bool {
        let name = self.cases.first().map(|case| &case.variant);
        self.header.variants.iter().any(|v| Some(&v.name) == name && v.randomised)
    }

    /// Whether both ran under the same limits and, for time, with the same clock.
    pub fn is_comparable(&self, other: &Self, metric: Metric) -> bool {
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
            let changes = point.changes_since(&points[from], metric).into_iter();
            let pairs = Vec::from_iter(changes.map(|(_, before, after)| (before, after)));
            (!pairs.is_empty()).then_some((from, pairs))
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
