//! Shifted geometric means, and the ratios, intervals and spreads that go with them.

use crate::statistics::interval;

/// The scale `ln(x + shift)`, on which trivial cases cannot rule a mean.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShiftedScale {
    /// What is added to each value.
    pub shift: f64,
    /// The least that a mean counts as in a ratio, so that no ratio is infinite.
    pub floor: f64,
}

impl ShiftedScale {
    /// The scale with this shift and floor.
    pub const fn new(shift: f64, floor: f64) -> Self {
        Self { shift, floor }
    }

    /// A value's place on the scale.
    pub fn log(self, value: f64) -> f64 {
        (value / self.shift).ln_1p()
    }

    fn value_at(self, log: f64) -> f64 {
        self.shift * log.exp_m1()
    }

    /// The mean, unless there are no values.
    pub fn mean(self, values: impl IntoIterator<Item = f64>) -> Option<f64> {
        let add = |(sum, count), value| (sum + self.log(value), count + 1);
        let (sum, count) = values.into_iter().fold((0.0, 0u32), add);
        (count > 0).then(|| self.value_at(sum / f64::from(count)))
    }

    /// The mean of the second values over that of the first, unless there are no pairs.
    pub fn ratio(self, pairs: impl IntoIterator<Item = (f64, f64)>) -> Option<f64> {
        let (before, after): (Vec<f64>, Vec<f64>) = pairs.into_iter().unzip();
        Some(self.quotient(self.mean(before)?, self.mean(after)?))
    }

    fn quotient(self, before: f64, after: f64) -> f64 {
        after.max(self.floor) / before.max(self.floor)
    }

    /// The 95% interval of [`Self::ratio`], from one pair for each instance, unless too few differ.
    pub fn interval(self, pairs: impl IntoIterator<Item = (f64, f64)>) -> Option<(f64, f64)> {
        // Means of equal charges over different numbers of seeds differ in their last bits.
        let logs = pairs.into_iter().map(|(a, b)| (self.log(a), self.log(b)));
        let logs =
            Vec::from_iter(logs.map(|(a, b)| (a, if (a - b).abs() < 1e-12 { a } else { b })));
        let log_ratio = |a, b| self.quotient(self.value_at(a), self.value_at(b)).ln();
        interval(&logs, log_ratio).map(|(low, high)| (low.exp(), high.exp()))
    }

    /// The factor by which a seed typically departs from its instance's mean: the geometric
    /// standard deviation within instances, pooled. It needs an instance with two seeds.
    pub fn spread(self, instances: impl IntoIterator<Item = Vec<f64>>) -> Option<f64> {
        let (mut squares, mut freedom) = (0.0, 0);
        for seeds in instances.into_iter().filter(|seeds| seeds.len() > 1) {
            let logs: Vec<f64> = seeds.into_iter().map(|value| self.log(value)).collect();
            let mean = logs.iter().sum::<f64>() / logs.len() as f64;
            squares += logs.iter().map(|log| (log - mean).powi(2)).sum::<f64>();
            freedom += logs.len() - 1;
        }
        (freedom > 0).then(|| (squares / freedom as f64).sqrt().exp())
    }
}

#[cfg(test)]
mod tests {
    use super::ShiftedScale;

    #[test]
    fn the_spread_is_within_instances_and_not_between_them() {
        let scale = ShiftedScale::new(1.0, 1.0);
        // SciPy 1.17.1: gstd([1, 4, 16]) and gstd([100, 400, 1600]) are both 4.
        let spread = scale.spread([vec![0.0, 3.0, 15.0], vec![99.0, 399.0, 1599.0], vec![7.0]]);
        assert!((spread.unwrap() - 4.0).abs() < 1e-9);
        assert_eq!(scale.spread([vec![1.0], vec![9.0]]), None);
    }
}
