//! A 95% interval that keeps its promise on small, skewed samples.
//!
//! The percentile bootstrap is too narrow on a few instances. Student's interval mends that, but
//! still misses on the side of a long tail, and costs of search have one. So each end is the
//! farther of Student's and of the skewness-corrected one of Willink (Metrologia 42, 2005).

use statrs::distribution::{ContinuousCDF, StudentsT};

/// With fewer pairs that differ, simulations show no interval to cover 95%.
pub const FEWEST_FOR_INTERVAL: usize = 8;
/// Beyond this many degrees of freedom, Student's quantile changes by less than 0.2%.
const MOST_FREEDOM: f64 = 1000.0;

/// The 95% interval of a smooth statistic of the two sides' means, by the jackknife over whole
/// pairs. There is none unless at least [`FEWEST_FOR_INTERVAL`] pairs differ.
pub fn interval(pairs: &[(f64, f64)], statistic: impl Fn(f64, f64) -> f64) -> Option<(f64, f64)> {
    if pairs.iter().filter(|(a, b)| a != b).count() < FEWEST_FOR_INTERVAL {
        return None;
    }
    let n = pairs.len() as f64;
    let (sum_a, sum_b) = pairs.iter().fold((0.0, 0.0), |sum, (a, b)| (sum.0 + a, sum.1 + b));
    let estimate = statistic(sum_a / n, sum_b / n);
    let without = |(a, b): &(f64, f64)| statistic((sum_a - a) / (n - 1.0), (sum_b - b) / (n - 1.0));
    let partial: Vec<f64> = pairs.iter().map(without).collect();
    let centre = partial.iter().sum::<f64>() / n;
    let moment =
        |power| partial.iter().map(|p| ((n - 1.0) * (centre - p)).powi(power)).sum::<f64>();
    let deviation = (moment(2) / (n - 1.0)).sqrt();
    if deviation < 1e-9 {
        return Some((estimate, estimate));
    }
    let skewness = n * moment(3) / ((n - 1.0) * (n - 2.0) * deviation.powi(3));
    let quantile = StudentsT::new(0.0, 1.0, MOST_FREEDOM.min(n - 1.0)).ok()?.inverse_cdf(0.975);
    let corrected = |t: f64| match skewness / (6.0 * n.sqrt()) {
        a if a.abs() < 1e-9 => t,
        a => ((1.0 + 6.0 * a * (t - a)).cbrt() - 1.0) / (2.0 * a),
    };
    let (below, above) = (quantile.max(corrected(quantile)), quantile.max(-corrected(-quantile)));
    let error = deviation / n.sqrt();
    Some((estimate - below * error, estimate + above * error))
}

#[cfg(test)]
mod tests {
    use cutbench_solver::Random;

    use super::*;

    const TRIALS: usize = 2000;

    fn of_differences(differences: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
        interval(&Vec::from_iter(differences.into_iter().map(|d| (0.0, d))), |a, b| b - a)
    }

    fn exponential(random: &mut Random) -> f64 {
        -((random.below(1 << 40) as f64 + 0.5) / (1u64 << 40) as f64).ln()
    }

    /// The share of the intervals given that hold the true mean.
    fn coverage(size: usize, mean: f64, draw: fn(&mut Random) -> f64) -> f64 {
        let mut random = Random::new(size as u64);
        let intervals =
            (0..TRIALS).filter_map(|_| of_differences((0..size).map(|_| draw(&mut random))));
        let hits: Vec<bool> = intervals.map(|(low, high)| (low..=high).contains(&mean)).collect();
        hits.iter().filter(|&&hit| hit).count() as f64 / hits.len() as f64
    }

    #[test]
    fn it_covers_the_true_mean_95_times_in_100() {
        let symmetric = |random: &mut Random| exponential(random) - exponential(random);
        let mostly_tied =
            |random: &mut Random| exponential(random) * f64::from(random.below(3) == 0);
        let mut found = vec![coverage(50, 1.0 / 3.0, mostly_tied)];
        for size in [FEWEST_FOR_INTERVAL, 10, 20, 50] {
            found.extend([coverage(size, 0.0, symmetric), coverage(size, 1.0, exponential)]);
        }
        // The simulation's own standard error is half a point.
        assert!(found.iter().all(|share| (0.93..0.99).contains(share)), "{found:?}");
    }

    #[test]
    fn a_symmetric_sample_gets_students_interval() {
        // SciPy 1.17.1: ttest_1samp(range(1, 11), 0).confidence_interval()
        let (low, high) = of_differences((1..=10).map(f64::from)).unwrap();
        assert!((low - 3.33414941).abs() < 1e-6 && (high - 7.66585059).abs() < 1e-6);
        assert_eq!(of_differences([2.0; 8]), Some((2.0, 2.0)));
    }

    #[test]
    fn too_few_differences_give_none() {
        assert_eq!(of_differences((0..100).map(|i| f64::from(i < 7))), None);
        assert!(of_differences((0..100).map(|i| f64::from(i < 8))).is_some());
    }
}
