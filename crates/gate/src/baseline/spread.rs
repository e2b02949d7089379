//! What a randomised variant did on one instance over several seeds, and its field of text.

use std::collections::BTreeMap;

use cutbench_harness::summary::{Cost, Metric};
use cutbench_harness::{Case, Header, RunLimits};

/// A mean and a standard deviation, rounded as they are written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Moments {
    pub mean: f64,
    pub deviation: f64,
}

/// The runs of one case, summed up.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Spread {
    pub first: u64,
    pub seeds: u64,
    pub solved: u64,
    /// The runs whose counters repeat. The figures below are over these alone.
    pub counted: u64,
    /// The bins less the bound.
    pub gap: Moments,
    /// Shifted geometric means, each with its geometric deviation, which is a factor.
    pub nodes: Option<Moments>,
    pub work: Option<Moments>,
}

/// Whether a slower or busier machine might run out of time on a case that took so long.
pub fn is_near_the_clock(seconds: f64, limits: &RunLimits) -> bool {
    limits.seconds.is_some_and(|limit| seconds > limit / 4.0)
}

impl Moments {
    pub(super) fn of(values: &[f64]) -> Option<Self> {
        let count = Some(values.len() as f64).filter(|&count| count > 0.0)?;
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        Some(Self { mean, deviation: (squares / (count - 1.0).max(1.0)).sqrt() })
    }

    /// Rounding also hides the last digits of a logarithm, in which machines may differ.
    fn rounded(self) -> Self {
        let round = |value: f64| {
            let places = if value < 1000.0 { 3 } else { 0 };
            format!("{value:.places$}").parse().unwrap_or(value)
        };
        Self { mean: round(self.mean), deviation: round(self.deviation) }
    }

    fn geometric(metric: Metric, values: impl Iterator<Item = f64>) -> Option<Self> {
        let logs: Vec<f64> = values.map(|value| (value / metric.shift()).ln_1p()).collect();
        let Self { mean, deviation } = Self::of(&logs)?;
        Some(Self { mean: metric.shift() * mean.exp_m1(), deviation: deviation.exp() }.rounded())
    }
}

impl Spread {
    /// `runs` are one variant's on one instance, with seeds that follow each other.
    pub fn of(runs: &[Case], header: &Header) -> Self {
        let repeats = |run: &&Case| {
            run.is_repeatable(header)
                && (run.is_solved() || !is_near_the_clock(run.seconds, &header.limits))
        };
        let counted: Vec<&Case> = runs.iter().filter(repeats).collect();
        // One bin for each item is a packing too.
        let gap =
            |run: &&Case| run.bins.unwrap_or(run.items).saturating_sub(run.lower_bound) as f64;
        let gaps: Vec<f64> = counted.iter().map(gap).collect();
        let costs = |metric| {
            let reported = counted.iter().filter(|run| Metric::of(metric, run).is_some());
            let costs = reported.filter_map(|run| Cost::of(run, &header.limits, metric));
            Moments::geometric(metric, costs.map(Cost::value))
        };
        Self {
            first: runs.iter().map(|run| run.seed).min().unwrap_or(0),
            seeds: runs.len() as u64,
            solved: runs.iter().filter(|run| run.is_solved()).count() as u64,
            counted: counted.len() as u64,
            gap: Moments::of(&gaps).unwrap_or_default().rounded(),
            nodes: costs(Metric::Nodes),
            work: costs(Metric::Work),
        }
    }

    pub fn counter(&self, metric: Metric) -> Option<Moments> {
        if metric == Metric::Nodes { self.nodes } else { self.work }
    }

    pub(super) fn to_text(&self) -> String {
        let Self { first, seeds, solved, counted, gap, .. } = *self;
        let geometric = |name, counter: Option<Moments>| {
            counter.map(|Moments { mean, deviation }| format!("{name}={mean}*{deviation}"))
        };
        let parts = [
            Some(format!("{first}..{} solved={solved}", first + (seeds - 1))),
            (counted != seeds).then(|| format!("counted={counted}")),
            (gap.mean > 0.0).then(|| format!("gap={}~{}", gap.mean, gap.deviation)),
            geometric("nodes", self.nodes),
            geometric("work", self.work),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let example = "0..31 solved=30 gap=0.062~0.246 nodes=57.2*1.8 work=912004*1.4";
        Self::parsed(text)
            .ok_or_else(|| format!("`{text}` in the column `seeds` is not of the form `{example}`"))
    }

    fn parsed(text: &str) -> Option<Self> {
        let mut words = text.split_whitespace();
        let (first, last) = words.next()?.split_once("..")?;
        let (first, last): (u64, u64) = (first.parse().ok()?, last.parse().ok()?);
        let seeds = last.checked_sub(first)?.checked_add(1)?;
        let mut values = BTreeMap::new();
        for word in words {
            let (key, value) = word.split_once('=')?;
            values.insert(key, value).is_none().then_some(())?;
        }
        let runs = |text: &str| text.parse().ok().filter(|&runs| runs <= seeds);
        let solved = runs(values.remove("solved")?)?;
        let counted = values.remove("counted").map_or(Some(seeds), runs)?;
        // The outer `None` is a fault, the inner one a figure that is left out.
        let mut moments = |key, sign, least_deviation: f64| {
            let Some(text) = values.remove(key) else { return Some(None) };
            let (mean, deviation) = text.split_once::<char>(sign)?;
            let from = |least, text: &str| text.parse().ok().filter(|x| (least..1e30).contains(x));
            Some(Some(Moments {
                mean: from(0.0, mean)?,
                deviation: from(least_deviation, deviation)?,
            }))
        };
        let gap = moments("gap", '~', 0.0)?.unwrap_or_default();
        let (nodes, work) = (moments("nodes", '*', 1.0)?, moments("work", '*', 1.0)?);
        values.is_empty().then_some(Self { first, seeds, solved, counted, gap, nodes, work })
    }
}
