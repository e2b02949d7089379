//! The four figures by which a randomised search is judged. For each of them, more is worse.

use cutbench_harness::Thresholds;
use cutbench_harness::summary::Metric;
use cutbench_report::number::count;

use super::statistics::{Pair, Sample, Test};
use crate::Kind;
use crate::baseline::Spread;
use crate::verdict::change;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Measure {
    /// The share of seeds that do not solve a case.
    Unsolved,
    /// The bins less the bound.
    Gap,
    /// The logarithm of a shifted count.
    Counter(Metric),
}

pub(super) const MEASURES: [Measure; 4] = [
    Measure::Unsolved,
    Measure::Gap,
    Measure::Counter(Metric::Nodes),
    Measure::Counter(Metric::Work),
];

pub(super) fn counter_name(metric: Metric) -> &'static str {
    if metric == Metric::Nodes { "nodes" } else { "work" }
}

/// The count that a single case must end above for its rise to matter.
pub(super) fn floor(metric: Metric, thresholds: &Thresholds) -> u64 {
    if metric == Metric::Nodes { thresholds.nodes_floor } else { thresholds.work_floor }
}

impl Measure {
    fn sample(self, spread: &Spread) -> Option<Sample> {
        let (seeds, mean, variance) = match self {
            Self::Unsolved => {
                let seeds = spread.seeds as f64;
                let share = 1.0 - spread.solved as f64 / seeds;
                (spread.seeds, share, share * (1.0 - share) * seeds / (seeds - 1.0).max(1.0))
            }
            Self::Gap => (spread.counted, spread.gap.mean, spread.gap.deviation.powi(2)),
            Self::Counter(metric) => {
                let counter = spread.counter(metric)?;
                let log = (counter.mean / metric.shift()).ln_1p();
                (spread.counted, log, counter.deviation.ln().powi(2))
            }
        };
        (seeds > 0).then_some(Sample { seeds: seeds as f64, mean, variance })
    }

    /// The counts of a case that no run solves only tell where the limit lies.
    pub fn pair(self, [before, after]: [&Spread; 2]) -> Option<Pair> {
        let says_something = !matches!(self, Self::Counter(_)) || before.solved + after.solved > 0;
        let pair = Pair { before: self.sample(before)?, after: self.sample(after)? };
        says_something.then_some(pair)
    }

    pub fn allowed_in_mean(self, thresholds: &Thresholds) -> f64 {
        if let Self::Counter(_) = self { thresholds.mean_increase.ln_1p() } else { 0.0 }
    }

    /// The rise allowed in one case, unless this figure of it is not judged alone.
    pub fn allowed_in_case(self, [before, after]: [&Spread; 2], by: &Thresholds) -> Option<f64> {
        let Self::Counter(metric) = self else { return Some(0.0) };
        let is_large = after.counter(metric)?.mean > floor(metric, by) as f64;
        (is_large && 2 * before.solved >= before.seeds).then(|| by.case_increase.ln_1p())
    }

    /// What to say of an alarm about the mean over `cases`.
    pub fn about_mean(self, pairs: &[Pair], test: &Test, by: &Thresholds) -> (Kind, String) {
        let cases = pairs.len();
        let before = pairs.iter().map(|pair| pair.before.mean).sum::<f64>() / cases as f64;
        let after = before + test.rise;
        match self {
            Self::Unsolved => {
                let [before, after] = [before, after].map(|share| 100.0 * (1.0 - share));
                let shares = format!("{before:.1}% → {after:.1}%");
                (Kind::LostSolve, format!("runs solved {shares}, over the seeds of {cases} cases"))
            }
            Self::Gap => {
                let gaps = format!("{before:.2} → {after:.2}");
                (Kind::WorseAtLimit, format!("bins above the bound {gaps}, in the mean over seeds"))
            }
            Self::Counter(metric) => {
                let over = format!("over the seeds of {cases} cases");
                (Kind::MeanUp, mean_rose(metric, (test.rise, test.at_least), &over, by))
            }
        }
    }

    /// What to say of an alarm about one case.
    pub fn about_case(self, [before, after]: [&Spread; 2], test: &Test) -> (Kind, String) {
        match self {
            Self::Unsolved => {
                let [before, after] =
                    [before, after].map(|s| format!("{} of {}", s.solved, s.seeds));
                (Kind::LostSolve, format!("seeds solved {before} → {after}"))
            }
            Self::Gap => {
                let gaps = format!("{:.2} → {:.2}", before.gap.mean, after.gap.mean);
                (Kind::WorseAtLimit, format!("bins above the bound {gaps}, in the mean over seeds"))
            }
            Self::Counter(metric) => {
                let mean = |side: &Spread| count(side.counter(metric).unwrap_or_default().mean);
                let means = format!("{} {} → {}", counter_name(metric), mean(before), mean(after));
                let certain = change(test.at_least.exp());
                (Kind::CaseUp, format!("{means} in the mean over seeds, at least {certain}"))
            }
        }
    }
}

/// `rises` are logarithms: the estimate, and the part of it that is certain.
pub(super) fn mean_rose(metric: Metric, rises: (f64, f64), over: &str, by: &Thresholds) -> String {
    let [rise, certain, most] = [rises.0.exp(), rises.1.exp(), 1.0 + by.mean_increase].map(change);
    format!("mean {} {rise} {over}, at least {certain}; allowed: {most}", counter_name(metric))
}
