//! Whether a figure of a randomised search rose by more than luck explains.
//!
//! There are two kinds of luck. That of the seeds shows in each case's own spread, and more seeds
//! average it out. That of the change does not: a tie broken the other way makes some instances
//! easier and others harder, whatever the seed. It is as likely to help as to harm, so the cases
//! that fell by more than their spread explains tell how much of it there is.

use statrs::function::factorial::ln_binomial;

use crate::variance::Variance;

/// The chance of missing a change of the size that a test says it could see. The same chance again
/// is spent on stopping early, so that nine in ten are caught.
const MISS: f64 = 0.05;
/// With fewer seeds, a side's own variance says too little.
const LEAST_SEEDS: f64 = 4.0;
/// The luck of a change is taken as nearly known, or one fall in a small suite would excuse any rise.
const LUCK_FREEDOM: f64 = 30.0;
/// Fewer cases have no middle that their extremes could be held against.
const LEAST_TO_TRIM: usize = 8;

/// A figure of one case on one side, over its seeds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub seeds: f64,
    pub mean: f64,
    pub variance: f64,
}

/// One case in the baseline and now.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub before: Sample,
    pub after: Sample,
}

/// What a test is held to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    /// The rise that is no regression.
    pub allowed: f64,
    /// The chance of a false alarm from this one test.
    pub chance: f64,
    /// How many seeds a case can still get.
    pub more_seeds: f64,
}

/// A test of the rise in the mean over some cases.
#[derive(Clone, Copy, Debug)]
pub(super) struct Test {
    pub rise: f64,
    /// The rise that is certain, at the rule's chance.
    pub at_least: f64,
    /// The least true rise that would be caught nine times in ten, with all the seeds to come.
    pub could_see: f64,
    pub is_alarm: bool,
    /// Whether more seeds may yet turn it into an alarm.
    pub is_open: bool,
}

impl Pair {
    pub fn rise(&self) -> f64 {
        self.after.mean - self.before.mean
    }

    /// The variance of its rise after `more` seeds. A few seeds may have missed a heavy tail, so
    /// they are given at least the variance of the other side.
    fn variance(&self, more: f64) -> Variance {
        let Self { before, after } = *self;
        let wider = before.variance.max(after.variance);
        let seeds = after.seeds + more;
        let (own, freedom) = match before.seeds < LEAST_SEEDS {
            true => (wider, seeds - 1.0),
            false => (before.variance, before.seeds - 1.0),
        };
        Variance::new(own / before.seeds, freedom) + Variance::new(wider / seeds, seeds - 1.0)
    }

    /// The logarithm of the number of ways to deal its runs to the two sides.
    fn log_deals(&self) -> f64 {
        ln_binomial((self.before.seeds + self.after.seeds) as u64, self.after.seeds as u64)
    }
}

/// The variance that the change itself gives to each case's rise.
pub(super) fn luck(pairs: &[Pair]) -> f64 {
    let mut rises: Vec<f64> = pairs.iter().map(Pair::rise).collect();
    rises.sort_by(f64::total_cmp);
    // A gain that most cases share is merit.
    let centre = rises.get(rises.len() / 2).map_or(0.0, |median| median.min(0.0));
    let fallen = pairs.iter().filter(|pair| pair.rise() < centre);
    let excess = fallen.map(|pair| (pair.rise() - centre).powi(2) - pair.variance(0.0).value);
    (2.0 * excess.sum::<f64>() / pairs.len() as f64).max(0.0)
}

/// The cases and their luck with the extremes at both ends pulled in, if a few great gains make up
/// most of the luck. Such gains would otherwise excuse a rise in all the other cases.
pub(super) fn without_extremes(pairs: &[Pair]) -> Option<(Vec<Pair>, f64)> {
    if pairs.len() < LEAST_TO_TRIM {
        return None;
    }
    let mut sorted = pairs.to_vec();
    sorted.sort_by(|a, b| a.rise().total_cmp(&b.rise()));
    let (cases, ends) = (pairs.len(), (pairs.len() / 10).max(1));
    let pulled_in = Vec::from_iter((0..cases).map(|at| sorted[at.clamp(ends, cases - 1 - ends)]));
    // Winsorised values spread less than their mean does (Tukey and McLaughlin, 1963).
    let kept = (cases - 2 * ends) as f64 / cases as f64;
    let own_luck = luck(&pulled_in) / kept.powi(2);
    (2.0 * own_luck < luck(pairs)).then_some((pulled_in, own_luck))
}

/// Tests the mean rise of one case or of many.
pub(super) fn test(pairs: &[Pair], luck: f64, rule: Rule) -> Option<Test> {
    let cases = Some(pairs.len() as f64).filter(|&cases| cases > 0.0)?;
    let rise = pairs.iter().map(Pair::rise).sum::<f64>() / cases;
    let of_sum = |more| {
        let of_change = Variance::new(luck * cases, LUCK_FREEDOM.max(cases - 1.0));
        pairs.iter().fold(of_change, |sum, pair| sum + pair.variance(more))
    };
    let (now, at_last) = (of_sum(0.0), of_sum(rule.more_seeds));
    let at_least = rise - now.margin(rule.chance) / cases;
    let could_see = rule.allowed + (at_last.margin(rule.chance) + at_last.margin(MISS)) / cases;
    // A few runs can all agree by chance, and then show no spread at all.
    let is_ample = pairs.iter().map(Pair::log_deals).sum::<f64>() >= -rule.chance.ln();
    let is_last = rule.more_seeds == 0.0;
    let is_alarm = at_least > rule.allowed + ROUNDING && (is_ample || is_last);
    let at_most = rise + now.margin(MISS / 2.0) / cases;
    let is_open = !is_alarm && !is_last && at_most > could_see + ROUNDING;
    Some(Test { rise, at_least, could_see, is_alarm, is_open })
}

/// Machines may round the last digit of a logarithm differently.
const ROUNDING: f64 = 1e-9;

/// The mean of the rises under one and the same seed, and how much of it is certain. Where a change
/// leaves the random stream alone, this sees far less than the spread over seeds would hide.
pub(super) fn paired(rises: &[f64], chance: f64) -> Option<(f64, f64)> {
    let moved = rises.iter().filter(|&&rise| rise != 0.0).count();
    if moved as f64 <= -chance.log2() {
        return None;
    }
    let cases = rises.len() as f64;
    let mean = rises.iter().sum::<f64>() / cases;
    let squares: f64 = rises.iter().map(|rise| (rise - mean).powi(2)).sum();
    let variance = Variance::new(squares / (cases * (cases - 1.0)), cases - 1.0);
    Some((mean, mean - variance.margin(chance) - ROUNDING))
}
