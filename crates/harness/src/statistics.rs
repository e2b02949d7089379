//! Tests and intervals for paired measurements. All tests are two-sided.

pub(crate) mod censored;
mod interval;

use std::f64::consts::SQRT_2;

use cutbench_solver::Random;
use statrs::distribution::{Binomial, DiscreteCDF};
use statrs::function::erf::erfc;

pub use interval::{FEWEST_FOR_INTERVAL, interval};

/// The most differences for which Wilcoxon's test counts the signs' arrangements exactly.
const EXACT_UP_TO: usize = 50;
/// How many of the largest differences [`sign_flips`] tries with both signs.
const FLIPPED: usize = 12;
const SEED: u64 = 1;

/// How many samples `bootstrap` draws.
#[doc(hidden)]
pub const RESAMPLES: usize = 2000;

/// The result of Wilcoxon's test.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SignedRanks {
    /// The p-value.
    pub p: f64,
    /// Whether the positive differences have the greater sum of ranks.
    pub leans_positive: bool,
}

/// Wilcoxon's signed-rank test. Zeros are left out, equal sizes share their mean
/// rank, and an infinite difference ranks above all others.
pub fn wilcoxon(differences: impl IntoIterator<Item = f64>) -> SignedRanks {
    let mut differences: Vec<f64> = differences.into_iter().filter(|d| d.abs() > 0.0).collect();
    differences.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    // Doubled, so that mean ranks are whole.
    let mut ranks: Vec<usize> = Vec::with_capacity(differences.len());
    for tied in differences.chunk_by(|a, b| a.abs() == b.abs()) {
        ranks.extend(std::iter::repeat_n(2 * ranks.len() + tied.len() + 1, tied.len()));
    }
    let total: usize = ranks.iter().sum();
    let positive: usize = ranks.iter().zip(&differences).filter(|r| *r.1 > 0.0).map(|r| r.0).sum();
    let p = twice_the_tail(&ranks, positive.min(total - positive));
    SignedRanks { p, leans_positive: 2 * positive > total }
}

/// Twice the chance that a random subset of the ranks sums to `lesser` at most.
fn twice_the_tail(ranks: &[usize], lesser: usize) -> f64 {
    if ranks.len() > EXACT_UP_TO {
        let variance = ranks.iter().map(|&rank| (rank as f64).powi(2)).sum::<f64>() / 4.0;
        let mean = ranks.iter().sum::<usize>() as f64 / 2.0;
        return erfc((mean - lesser as f64) / variance.sqrt() / SQRT_2);
    }
    let mut subsets_with_sum = vec![0u64; lesser + 1];
    subsets_with_sum[0] = 1;
    for &rank in ranks {
        for sum in (rank..=lesser).rev() {
            subsets_with_sum[sum] += subsets_with_sum[sum - rank];
        }
    }
    let tail = subsets_with_sum.iter().sum::<u64>() as f64 / (1u64 << ranks.len()) as f64;
    (2.0 * tail).min(1.0)
}

/// The p-value of the permutation test that finite differences have a mean of zero. Unlike a rank
/// test, it lets a few large gains outweigh many small losses, as the mean does. The largest
/// differences get every arrangement of signs, and the sum of the others counts as normal.
pub fn sign_flips(differences: impl IntoIterator<Item = f64>) -> f64 {
    let mut differences: Vec<f64> = differences.into_iter().collect();
    differences.sort_by(|a, b| b.abs().total_cmp(&a.abs()));
    let observed = differences.iter().sum::<f64>().abs();
    let (largest, others) = differences.split_at(differences.len().min(FLIPPED));
    let spread = others.iter().map(|d| d * d).sum::<f64>().sqrt();
    let flip = |sums: Vec<f64>, d: &f64| sums.iter().flat_map(|sum| [sum + d, sum - d]).collect();
    let sums = largest.iter().fold(vec![0.0], flip);
    let chance_to_reach = |sum: &f64| match spread > 0.0 {
        true => erfc((observed - sum) / spread / SQRT_2) / 2.0,
        false => f64::from(*sum >= observed * (1.0 - 1e-12)),
    };
    (2.0 * sums.iter().map(chance_to_reach).sum::<f64>() / sums.len() as f64).min(1.0)
}

/// The p-value of McNemar's exact test, from the instances that only one side solved.
pub fn mcnemar(only_first: usize, only_second: usize) -> f64 {
    let lesser = only_first.min(only_second) as u64;
    Binomial::new(0.5, (only_first + only_second) as u64)
        .map_or(1.0, |coin| (2.0 * coin.cdf(lesser)).min(1.0))
}

/// Corrects p-values for their number by Holm's method, keeping their order.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut corrected = vec![1.0; p_values.len()];
    let mut highest = 0.0f64;
    for (rank, place) in order.into_iter().enumerate() {
        highest = highest.max(p_values[place] * (p_values.len() - rank) as f64);
        corrected[place] = highest.min(1.0);
    }
    corrected
}

/// The 95% percentile interval of a statistic of the two sides' means, from resampling whole
/// pairs. The seed is fixed. Fewer than two pairs give no interval.
#[doc(hidden)]
#[deprecated(note = "it is too narrow on small samples; use `interval`")]
pub fn bootstrap(pairs: &[(f64, f64)], statistic: impl Fn(f64, f64) -> f64) -> Option<(f64, f64)> {
    if pairs.len() < 2 {
        return None;
    }
    let mut random = Random::new(SEED);
    let resample = |_| {
        let (mut first, mut second) = (0.0, 0.0);
        for _ in pairs {
            let pair = pairs[random.below(pairs.len() as u64) as usize];
            (first, second) = (first + pair.0, second + pair.1);
        }
        statistic(first / pairs.len() as f64, second / pairs.len() as f64)
    };
    let mut values: Vec<f64> = (0..RESAMPLES).map(resample).collect();
    values.sort_by(f64::total_cmp);
    let tail = RESAMPLES / 40;
    Some((values[tail - 1], values[RESAMPLES - tail]))
}

/// Each expected value was computed with SciPy 1.17.1, by the call above it.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::summary::Metric;

    fn wilcoxon(differences: impl IntoIterator<Item = f64>) -> f64 {
        super::wilcoxon(differences).p
    }

    #[track_caller]
    fn assert_close(found: f64, expected: f64) {
        assert!((found / expected - 1.0).abs() < 1e-8, "{found} is not {expected}");
    }

    /// `[(7*i*i + 3*i) % 23 - offset for i in range(1, count + 1)]`
    fn sequence(count: i32, offset: i32) -> impl Iterator<Item = f64> {
        (1..=count).map(move |i| f64::from((7 * i * i + 3 * i) % 23 - offset))
    }

    #[test]
    fn wilcoxon_is_exact_for_small_samples() {
        // wilcoxon(d, method="exact")
        assert_close(wilcoxon([1.5, -0.4, 2.2, 3.1, -0.9, 4.0, 0.7, 2.8, -1.1, 5.5]), 0.048828125);
        let every_third_negative = (1..=50).map(|i| f64::from(if i % 3 == 0 { -i } else { i }));
        assert_close(wilcoxon(every_third_negative), 0.02616696817119646);
        // wilcoxon(d, method=PermutationMethod(n_resamples=inf))
        assert_close(wilcoxon([1, 1, -1, 2, 2, 0, 3, -3, 4, 4, 0, 5].map(f64::from)), 0.0625);
    }

    #[test]
    fn wilcoxon_corrects_large_samples_for_ties() {
        // wilcoxon(d, method="asymptotic")
        assert_close(wilcoxon(sequence(200, 9)), 0.09181960917609869);
        assert_close(wilcoxon(sequence(400, 5)), 1.120180628511627e-35);
    }

    #[test]
    fn wilcoxon_ranks_infinite_differences_highest() {
        let with = |top: f64| wilcoxon([-1.0, 2.0, -3.0, top, top, top, 4.0]);
        assert_eq!(with(f64::INFINITY), with(9.0));
        assert_eq!(wilcoxon([0.0, 0.0]), 1.0);
        assert!(!super::wilcoxon([1.0, 2.0, 3.0, -4.0, f64::NEG_INFINITY]).leans_positive);
    }

    #[test]
    fn sign_flips_are_exact_for_small_samples_and_close_for_large_ones() {
        // permutation_test((d,), sum, permutation_type="samples", n_resamples=inf)
        assert_close(
            sign_flips([1.5, -0.4, 2.2, 3.1, -0.9, 4.0, 0.7, 2.8, -1.1, 5.5]),
            0.037109375,
        );
        assert_close(sign_flips([5.0; 8].into_iter().chain([-0.1; 4])), 0.0078125);
        assert!((sign_flips(sequence(20, 7)) - 0.0306).abs() < 0.004);
        // The same with n_resamples=400000, rng=1
        assert!((sign_flips(sequence(200, 9)) - 0.0286).abs() < 0.002);
        assert_eq!((sign_flips([]), sign_flips([0.0; 20])), (1.0, 1.0));
    }

    #[test]
    fn mcnemar_is_the_binomial_test() {
        // binomtest(b, b + c)
        assert_close(mcnemar(1, 9), 0.021484375);
        assert_close(mcnemar(12, 5), 0.143463134765625);
        assert_close(mcnemar(0, 30), 1.862645149230957e-09);
        assert_close(mcnemar(480, 560), 0.014259079095385853);
        assert_eq!((mcnemar(7, 7), mcnemar(0, 0)), (1.0, 1.0));
    }

    /// SciPy has no Holm correction: these are 4 × 0.01, 3 × 0.03, that again, and 1 × 0.5.
    #[test]
    fn holm_steps_down_and_never_reorders() {
        assert_eq!(holm(&[0.04, 0.5, 0.01, 0.03]), [0.09, 0.5, 0.04, 0.09]);
        assert_eq!(holm(&[0.6, 0.7]), [1.0, 1.0]);
    }

    #[test]
    #[allow(deprecated)]
    fn bootstrap_agrees_within_its_sampling_error() {
        // bootstrap((d,), mean, method="percentile", n_resamples=200000, rng=1): 0.13 to 1.91
        let pairs: Vec<_> =
            (0..).zip(sequence(200, 9)).map(|(i, d)| (i as f64, i as f64 + d)).collect();
        let (low, high) = bootstrap(&pairs, |first, second| second - first).unwrap();
        assert!((low - 0.13).abs() < 0.06 && (high - 1.91).abs() < 0.06, "{low} to {high}");
        assert_eq!(bootstrap(&pairs[..1], |first, _| first), None);
    }

    #[test]
    fn the_shifted_mean_is_geometric() {
        // gmean(array([0, 5, 120, 33000]) + 10) - 10
        assert_close(Metric::Nodes.mean([0.0, 5.0, 120.0, 33000.0]).unwrap(), 149.28322268014642);
    }
}
