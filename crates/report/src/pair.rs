//! Two variants on the same instances. The instance is the unit of every test and interval, and
//! its seeds only make its own figure more exact.

use cutbench_harness::Stop;
use cutbench_harness::statistics::{mcnemar, sign_flips, wilcoxon};

use crate::matrix::{Charges, ResultMatrix, VariantRuns, clock_mismatch};
use crate::metric::Measure;

/// Two times tie if they differ by less than this share, once shifted.
const TIME_TIE: f64 = 0.1;
/// A corrected p-value below this gives a verdict.
pub(crate) const SIGNIFICANCE: f64 = 0.05;
/// Up to this many variants, a suite's page and figures set each against each.
const MOST_FOR_ALL_PAIRS: usize = 6;

/// A baseline `a` and a challenger `b`, whose rows at one place are of one instance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair<'a> {
    pub a: &'a VariantRuns<'a>,
    pub b: &'a VariantRuns<'a>,
    /// All variants of the table. They settle the charges, so that each has one mean in all pairs.
    pub among: &'a [VariantRuns<'a>],
}

/// How B fared against A.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Score {
    pub wins: usize,
    pub ties: usize,
    pub losses: usize,
    /// Not yet corrected for the number of comparisons.
    pub p: f64,
    /// Which way the test leans, however weakly.
    pub favours_b: bool,
}

/// B's mean over A's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Factor {
    pub value: f64,
    /// The 95% interval, unless too few instances differ.
    pub interval: Option<(f64, f64)>,
}

impl Factor {
    pub fn is_surely_above_one(self) -> bool {
        self.interval.is_some_and(|(low, _)| low > 1.0)
    }

    pub fn is_surely_below_one(self) -> bool {
        self.interval.is_some_and(|(_, high)| high < 1.0)
    }
}

/// A pair's charges for each instance, in one measure.
pub(crate) struct Measured<'a> {
    pub pair: Pair<'a>,
    pub charges: Charges<'a>,
    pub a: Vec<f64>,
    pub b: Vec<f64>,
}

impl<'a> Pair<'a> {
    /// The first of these variants as A, and the last as B.
    pub fn of(sides: &'a [VariantRuns<'a>]) -> Self {
        Self { a: &sides[0], b: &sides[sides.len() - 1], among: sides }
    }

    /// Each variant against the baseline or, if `all` and they are few, against each other.
    pub fn chosen(matrix: &'a ResultMatrix<'a>, baseline: Option<&str>, all: bool) -> Vec<Self> {
        let among = &matrix.variants[..];
        if all && baseline.is_none() && among.len() <= MOST_FOR_ALL_PAIRS {
            let later = |(place, a)| among[place + 1..].iter().map(move |b| Self { a, b, among });
            return among.iter().enumerate().flat_map(later).collect();
        }
        let a = baseline.and_then(|name| matrix.variant(name)).unwrap_or(&among[0]);
        among.iter().filter(|b| b.name != a.name).map(|b| Self { a, b, among }).collect()
    }

    pub fn sides(&self) -> [&'a VariantRuns<'a>; 2] {
        [self.a, self.b]
    }

    pub fn instances(&self) -> usize {
        self.a.instances()
    }

    /// The shares of A's and of B's seeds that solved an instance.
    pub fn shares(&self, row: usize) -> (f64, f64) {
        (self.a.share_solved(row), self.b.share_solved(row))
    }

    fn has_seeds(&self) -> bool {
        self.sides().iter().any(|side| side.seeds() > 1)
    }

    /// Wins and losses in solves. With one run a side, the permutation test is McNemar's.
    pub fn solved(&self) -> Score {
        let gains = (0..self.instances()).map(|row| self.shares(row)).map(|(a, b)| b - a);
        let gains: Vec<f64> = gains.filter(|&gain| gain != 0.0).collect();
        let wins = gains.iter().filter(|&&gain| gain > 0.0).count();
        let (losses, ties) = (gains.len() - wins, self.instances() - gains.len());
        let favours_b = gains.iter().sum::<f64>() > 0.0;
        let p = if self.has_seeds() { sign_flips(gains) } else { mcnemar(wins, losses) };
        Score { wins, ties, losses, p, favours_b }
    }

    pub fn measure(&self, measure: Measure<'a>) -> Option<Measured<'a>> {
        self.charged(&Charges::new(self.among, measure))
    }

    /// Each of these pairs, measured. The charges are worked out once for each table's variants.
    pub fn measure_all(pairs: &[Self], measure: Measure<'a>) -> Vec<Option<Measured<'a>>> {
        let of_one_table = |pairs: &[Self]| {
            let charges = Charges::new(pairs[0].among, measure);
            Vec::from_iter(pairs.iter().map(|pair| pair.charged(&charges)))
        };
        pairs.chunk_by(|x, y| std::ptr::eq(x.among, y.among)).flat_map(of_one_table).collect()
    }

    /// Nothing if a side was wrong or lacks the measure, or if the clocks or units do not compare.
    pub fn charged(&self, charges: &Charges<'a>) -> Option<Measured<'a>> {
        let has_two_clocks = clock_mismatch(self.a.header, self.b.header).is_some();
        if charges.measure.is_time() && has_two_clocks
            || !self.a.shares_unit(self.b, charges.measure)
        {
            return None;
        }
        let (a, b) = (charges.of(self.a)?, charges.of(self.b)?);
        Some(Measured { pair: *self, charges: charges.clone(), a, b })
    }
}

impl Measured<'_> {
    pub fn means(&self) -> [Option<f64>; 2] {
        [&self.a, &self.b].map(|side| self.charges.measure.scale().mean(side.iter().copied()))
    }

    /// Over all instances, unless neither side solved any.
    pub fn factor(&self) -> Option<Factor> {
        self.factor_on(&Vec::from_iter(0..self.a.len()))
    }

    /// Over the instances at these places. If neither side solved any, there is no data.
    pub fn factor_on(&self, rows: &[usize]) -> Option<Factor> {
        let scale = self.charges.measure.scale();
        let pairs = || rows.iter().map(|&row| (self.a[row], self.b[row]));
        rows.iter().find(|&&row| self.pair.shares(row) != (0.0, 0.0))?;
        Some(Factor { value: scale.ratio(pairs())?, interval: scale.interval(pairs()) })
    }

    /// B's shifted logarithm less A's on one instance.
    pub fn difference(&self, row: usize) -> f64 {
        let scale = self.charges.measure.scale();
        // Halving and doubling must be of exactly one size, or the ranks would favour a side.
        ((scale.log(self.b[row]) - scale.log(self.a[row])) * 1e12).round() / 1e12
    }

    /// The same, but infinite where one side always solved the instance and the other never.
    /// A clock that stopped a run does not show that the run needs more of a counter, though.
    fn difference_in_rank(&self, row: usize) -> f64 {
        let is_beaten = |side: &VariantRuns| {
            let by_clock = side.runs(row).iter().any(|case| case.stopped == Some(Stop::Time));
            self.charges.measure.is_time() || !by_clock
        };
        match self.pair.shares(row) {
            (1.0, 0.0) if is_beaten(self.pair.b) => f64::INFINITY,
            (0.0, 1.0) if is_beaten(self.pair.a) => f64::NEG_INFINITY,
            (0.0, 0.0) => 0.0,
            _ => self.difference(row),
        }
    }

    /// Wins and losses, with Wilcoxon's test. That needs differences which are symmetric when the
    /// sides are alike, and a mean of many seeds less a mean of few is not. So with several seeds
    /// the test is of the means.
    pub fn score(&self) -> Score {
        let differences = (0..self.a.len()).map(|row| self.difference_in_rank(row));
        let decided: Vec<f64> = differences.filter(|&d| !self.is_tie(d)).collect();
        let wins = decided.iter().filter(|&&difference| difference < 0.0).count();
        let (losses, ties) = (decided.len() - wins, self.a.len() - decided.len());
        let (p, favours_b) = if self.pair.has_seeds() {
            self.test_of_means()
        } else {
            let test = wilcoxon(decided);
            (test.p, !test.leans_positive)
        };
        Score { wins, ties, losses, p, favours_b }
    }

    /// The p-value of a test of the factor itself, for which the size of each win counts, and
    /// whether B is the better.
    pub fn test_of_means(&self) -> (f64, bool) {
        let differences = (0..self.a.len()).map(|row| self.difference(row));
        let decided: Vec<f64> = differences.filter(|&d| !self.is_tie(d)).collect();
        let favours_b = decided.iter().sum::<f64>() < 0.0;
        (sign_flips(decided), favours_b)
    }

    fn is_tie(&self, difference: f64) -> bool {
        difference.abs() <= if self.charges.measure.is_time() { TIME_TIE.ln_1p() } else { 0.0 }
    }
}
