//! Two entrants on the same instances.

use cutbench_harness::Case;
use cutbench_harness::statistics::{bootstrap, mcnemar, sign_flips, wilcoxon};
use cutbench_harness::summary::Metric;

use crate::lineup::{Entrant, charges, clock_mismatch};
use crate::metric::MetricText;

/// Two times tie if they differ by less than this share, once shifted.
const TIME_TIE: f64 = 0.1;
/// A corrected p-value below this gives a verdict.
pub(crate) const SIGNIFICANCE: f64 = 0.05;

/// A baseline `a` and a challenger `b`, whose cases at one place are of one instance.
#[derive(Clone, Debug)]
pub(crate) struct Pair<'a> {
    pub a: Entrant<'a>,
    pub b: Entrant<'a>,
}

/// How B fared against A.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Score {
    pub wins: usize,
    pub ties: usize,
    pub losses: usize,
    /// Not yet corrected for the number of comparisons.
    pub p: f64,
    /// Whether B is the better, unless the test and the means lean different ways: then one side
    /// wins often and the other wins big.
    favours_b: Option<bool>,
}

impl Score {
    /// Whether B is the better, if the corrected p-value shows that either is.
    pub fn verdict(&self, corrected: f64) -> Option<bool> {
        self.favours_b.filter(|_| corrected < SIGNIFICANCE)
    }
}

/// A pair's charges in one metric.
pub(crate) struct Measured {
    pub metric: Metric,
    pub a: Vec<f64>,
    pub b: Vec<f64>,
    /// For each instance, B's shifted logarithm less A's: infinite if only one solved it.
    pub differences: Vec<f64>,
}

impl<'a> Pair<'a> {
    pub fn new(a: &Entrant<'a>, b: &Entrant<'a>) -> Self {
        Self { a: a.clone(), b: b.clone() }
    }

    pub fn cases(&self) -> impl Iterator<Item = (&'a Case, &'a Case)> {
        self.a.cases.iter().copied().zip(self.b.cases.iter().copied())
    }

    /// Wins and losses in instances solved, with McNemar's test.
    pub fn solved(&self) -> Score {
        let wins = self.cases().filter(|(a, b)| b.is_solved() && !a.is_solved()).count();
        let losses = self.cases().filter(|(a, b)| a.is_solved() && !b.is_solved()).count();
        let ties = self.a.cases.len() - wins - losses;
        Score { wins, ties, losses, p: mcnemar(wins, losses), favours_b: Some(wins > losses) }
    }

    /// Nothing if a side was wrong or lacks the metric, or if the clocks do not compare.
    pub fn measure(&self, metric: Metric) -> Option<Measured> {
        if metric == Metric::Seconds && clock_mismatch(self.a.header, self.b.header).is_some() {
            return None;
        }
        let mut sides = charges(&[&self.a, &self.b], metric).into_iter();
        let (a, b) = (sides.next()??, sides.next()??);
        let difference = |(row, cases): (usize, (&Case, &Case))| match (
            cases.0.is_solved(),
            cases.1.is_solved(),
        ) {
            (true, true) => ((b[row] + metric.shift()) / (a[row] + metric.shift())).ln(),
            (true, false) => f64::INFINITY,
            (false, true) => f64::NEG_INFINITY,
            (false, false) => 0.0,
        };
        // Halving and doubling must be of exactly one size, or the ranks would favour a side.
        let round = |difference: f64| (difference * 1e12).round() / 1e12;
        let differences = self.cases().enumerate().map(difference).map(round).collect();
        Some(Measured { metric, a, b, differences })
    }
}

impl Measured {
    pub fn means(&self) -> [f64; 2] {
        [&self.a, &self.b].map(|side| self.metric.mean(side.iter().copied()).unwrap_or(0.0))
    }

    /// B's mean over A's.
    pub fn ratio(&self) -> f64 {
        let [a, b] = self.means();
        self.quotient(a, b)
    }

    /// The same on the instances at these places.
    pub fn ratio_on(&self, rows: &[usize]) -> f64 {
        let mean = |side: &[f64]| self.metric.mean(rows.iter().map(|&row| side[row]));
        self.quotient(mean(&self.a).unwrap_or(0.0), mean(&self.b).unwrap_or(0.0))
    }

    fn quotient(&self, a: f64, b: f64) -> f64 {
        b.max(self.metric.floor()) / a.max(self.metric.floor())
    }

    /// The bootstrap interval of [`Self::ratio`].
    pub fn interval(&self) -> Option<(f64, f64)> {
        let shift = self.metric.shift();
        let (log, unlog) = (|v: &f64| (v / shift).ln_1p(), |mean: f64| shift * mean.exp_m1());
        let logs: Vec<_> = self.a.iter().map(log).zip(self.b.iter().map(log)).collect();
        bootstrap(&logs, |a, b| self.quotient(unlog(a), unlog(b)))
    }

    /// Wins and losses, with Wilcoxon's test. Times within the margin of a tie count as equal.
    pub fn score(&self) -> Score {
        let decided = || self.differences.iter().copied().filter(|&d| !self.is_tie(d));
        let wins = decided().filter(|&difference| difference < 0.0).count();
        let losses = decided().count() - wins;
        let ties = self.differences.len() - wins - losses;
        let (test, ratio) = (wilcoxon(decided()), self.ratio());
        let agree = if test.leans_positive { ratio >= 1.0 } else { ratio <= 1.0 };
        Score { wins, ties, losses, p: test.p, favours_b: agree.then_some(!test.leans_positive) }
    }

    /// The p-value of a test of [`Self::ratio`] itself, for which the size of each win counts, and
    /// whether B is the better.
    pub fn test_of_means(&self) -> (f64, bool) {
        let shift = self.metric.shift();
        let logs = self.a.iter().zip(&self.b).map(|(a, b)| ((b + shift) / (a + shift)).ln());
        let decided: Vec<f64> = logs.filter(|&d| !self.is_tie(d)).collect();
        let favours_b = decided.iter().sum::<f64>() < 0.0;
        (sign_flips(decided), favours_b)
    }

    fn is_tie(&self, difference: f64) -> bool {
        difference.abs() <= if self.metric == Metric::Seconds { TIME_TIE.ln_1p() } else { 0.0 }
    }
}
