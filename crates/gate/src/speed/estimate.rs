//! The interval for a ratio of times, with the luck of a changed search taken out.
//!
//! Another tie-break or random stream makes single cases many times easier or harder, which would
//! drown a slowdown of a fifth. But that luck shows in the counters too. So the ratio of times is
//! split into the effort, which follows the counters, and the cost of that effort, which is steady.
//! A fall in effort pays for a dearer cost in full. A rise is excused as far as luck explains it.
//! Where the search is the same, the effort is zero and the cost is all there is.

use crate::variance::Variance;

/// The share of a case's pairs that is dropped at each end. A preempted run is far off, not a little.
const TRIM: f64 = 0.2;
pub(crate) const CONFIDENCE: f64 = 0.99;
const TAIL: f64 = (1.0 - CONFIDENCE) / 2.0;
/// How often a slowdown must be caught to count as one that could be seen.
const POWER: f64 = 0.9;
/// The chance that unlucky seeds hide a gain. It matters only once the cost has certainly risen.
const HIDDEN_GAIN: f64 = 0.1;
/// With fewer seeds than this, more of them are drawn before a rise in effort is put down to luck.
pub(super) const AMPLE_SEEDS: usize = 16;
/// The luck in the cost is taken as nearly known, or two or three cases could never show anything.
const LEAST_FREEDOM: f64 = 8.0;

/// One pair of runs, as logarithms of the present source over the base.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sample {
    /// Of time, or of instructions.
    pub time: f64,
    /// Of work, or else of nodes.
    pub effort: f64,
}

/// One pair for each case.
pub(super) type Round = Vec<Sample>;

/// An estimate of a log ratio.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    /// The ratio as it was measured.
    pub measured: f64,
    /// The ratio without the rise in effort that luck explains, and its confidence interval.
    pub centre: f64,
    pub low: f64,
    pub high: f64,
    /// What the lower end would be if these seeds were all there are.
    pub low_for_these_seeds: f64,
    /// How far above the threshold a true ratio must be for the interval to clear it reliably.
    pub reach: f64,
}

/// The estimate from timed rounds, of which there is at least one.
pub(super) fn of_times(rounds: &[Round]) -> Estimate {
    let slope = slope(rounds);
    combine(&Cost::of(rounds, slope), &Effort::of(rounds, slope))
}

/// The estimate from counts of instructions. They are too slow to take over many seeds, so the
/// effort comes from `uncounted` rounds.
pub(super) fn of_counts(counts: Round, uncounted: &[Round]) -> Estimate {
    let counts = [counts];
    let slope = slope(&counts);
    combine(&Cost::of(&counts, slope), &Effort::of(uncounted, slope))
}

fn combine(cost: &Cost, effort: &Effort) -> Estimate {
    let gain = |doubt: f64| (effort.mean + doubt).min(0.0);
    let loss = (effort.mean - effort.luck).max(0.0);
    let most_loss = if effort.wants_seeds { effort.mean.max(0.0) } else { loss };
    let doubt = |chance| cost.noise.margin(chance).max(cost.luck.margin(chance));
    let low_for_these_seeds = cost.centre - doubt(TAIL) + gain(0.0) + loss;
    let hidden = effort.seeds.margin(HIDDEN_GAIN);
    Estimate {
        measured: cost.centre + effort.mean,
        centre: cost.centre + gain(0.0) + loss,
        low: low_for_these_seeds + (gain(-hidden) - gain(0.0)),
        high: cost.centre + cost.noise.margin(TAIL) + gain(effort.seeds.margin(TAIL)) + most_loss,
        low_for_these_seeds,
        reach: doubt(TAIL) + doubt(1.0 - POWER) + hidden + effort.seeds.margin(1.0 - POWER),
    }
}

/// How closely time follows effort. It is below 1 where starting up takes a share of the time.
fn slope(rounds: &[Round]) -> f64 {
    let all = || rounds.iter().flatten();
    let middle = mean(&Vec::from_iter(all().map(|sample| sample.effort)));
    let squares: f64 = all().map(|sample| (sample.effort - middle).powi(2)).sum();
    let products: f64 = all().map(|sample| (sample.effort - middle) * sample.time).sum();
    if squares < 1e-12 { 1.0 } else { (products / squares).clamp(0.0, 1.0) }
}

/// The part of the ratio that the counters do not explain.
struct Cost {
    centre: f64,
    /// Of the clock.
    noise: Variance,
    /// Another path through the search has another mix of cheap and dear steps.
    luck: Variance,
}

impl Cost {
    /// The mean over the cases of each one's trimmed mean. Trimming across cases would drop a case
    /// that is really slower as if it were noise.
    fn of(rounds: &[Round], slope: f64) -> Self {
        let costs = by_case(rounds, |sample| sample.time - slope * sample.effort);
        let cases = costs.len() as f64;
        let (mut centres, mut noise) = (Vec::new(), Variance::default());
        for (centre, variance, freedom) in costs.into_iter().map(trimmed) {
            centres.push(centre);
            noise = noise + Variance::new(variance / (cases * cases), freedom);
        }
        // Cases whose counters hardly moved had no luck, however much their times differ.
        let moves = by_case(rounds, |sample| sample.effort);
        let moved = mean(&Vec::from_iter(moves.iter().map(|efforts| mean(efforts).powi(2))));
        let luck = variance(&centres).min(moved) / cases;
        let luck = Variance::new(luck, LEAST_FREEDOM.max(cases - 1.0));
        Self { centre: mean(&centres), noise, luck }
    }
}

/// The part of the ratio that follows the counters.
struct Effort {
    mean: f64,
    /// The largest mean that luck explains, judged by how much the cases disagree.
    luck: f64,
    /// What more seeds would average out.
    seeds: Variance,
    wants_seeds: bool,
}

impl Effort {
    fn of(rounds: &[Round], slope: f64) -> Self {
        let efforts = by_case(rounds, |sample| slope * sample.effort);
        let (cases, draws) = (efforts.len() as f64, rounds.len() as f64);
        let of_case = |one: &Vec<f64>| variance(one) / (draws * cases * cases);
        let parts = efforts.iter().map(of_case).filter(|&part| part > 1e-20);
        let seeds =
            parts.fold(Variance::default(), |sum, part| sum + Variance::new(part, draws - 1.0));
        let means = Vec::from_iter(efforts.iter().map(|one| mean(one)));
        let luck = match efforts.len() {
            1 => f64::INFINITY,
            _ => Variance::new(variance(&means) / cases, cases - 1.0).margin(TAIL),
        };
        let wants_seeds = seeds.value > 0.0 && rounds.len() < AMPLE_SEEDS;
        Self { mean: mean(&means), luck: luck.max(seeds.margin(TAIL)), seeds, wants_seeds }
    }
}

fn by_case(rounds: &[Round], figure: impl Fn(&Sample) -> f64) -> Vec<Vec<f64>> {
    let of_case = |case| rounds.iter().map(|round| figure(&round[case])).collect();
    (0..rounds[0].len()).map(of_case).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn variance(values: &[f64]) -> f64 {
    let middle = mean(values);
    values.iter().map(|x| (x - middle).powi(2)).sum::<f64>() / (values.len() as f64 - 1.0).max(1.0)
}

/// The trimmed mean, with its variance and degrees of freedom after Tukey and McLaughlin.
fn trimmed(mut values: Vec<f64>) -> (f64, f64, f64) {
    values.sort_by(f64::total_cmp);
    let dropped = (values.len() as f64 * TRIM) as usize;
    let kept = &values[dropped..values.len() - dropped];
    let clamped: Vec<f64> = values.iter().map(|x| x.clamp(kept[0], kept[kept.len() - 1])).collect();
    let (squares, count) = (variance(&clamped) * (values.len() as f64 - 1.0), kept.len() as f64);
    (mean(kept), squares / (count * (count - 1.0)).max(1.0), count - 1.0)
}
