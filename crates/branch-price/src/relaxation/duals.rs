//! Dual values as whole numbers, and the bound that they prove.
//!
//! Give the items any values and the cuts any penalties that are not negative. The bins of every
//! packing are then worth at least `total` together: the value of all items less each penalty
//! times its cut's right-hand side. So if no bin is worth more than `most`, a packing needs
//! `total / most` bins. This is Farley's bound, and it does not matter where the values came from.

use crate::node::Node;

/// Item values and cut penalties, on a scale where the LP's bin costs `one`.
pub struct WholeDuals {
    pub values: Vec<i64>,
    pub penalties: Vec<i64>,
    pub one: i64,
    total: i128,
}

impl WholeDuals {
    /// Rounds the duals of the item rows and cut rows, whose right-hand sides are `rhs`.
    pub fn round(node: &Node, duals: &[f64], rhs: &[u64]) -> Self {
        let (items, cuts) = duals.split_at(node.items.len());
        let lowest = if node.loose { 0.0 } else { -1e3 };
        let tame =
            |dual: f64, lowest: f64| if dual.is_nan() { 0.0 } else { dual.clamp(lowest, 1e3) };
        let values = items.iter().map(|&dual| tame(dual, lowest));
        let penalties = cuts.iter().map(|&dual| tame(-dual, 0.0));
        // The scale keeps every sum in pricing below 2^60, with a factor of two to spare.
        let size = values
            .clone()
            .enumerate()
            .map(|(i, value)| value.abs() * node.most_copies(i) as f64)
            .sum::<f64>()
            + penalties
                .clone()
                .zip(&rhs[items.len()..])
                .map(|(penalty, &rhs)| penalty * rhs.max(1) as f64)
                .sum::<f64>();
        let one = 1i64 << (58 - (size as u64 + 1).ilog2()).min(46);
        let whole = |dual: f64| (dual * one as f64) as i64;
        let (values, penalties): (Vec<_>, Vec<_>) =
            (values.map(whole).collect(), penalties.map(whole).collect());
        let signed = values.iter().copied().chain(penalties.iter().map(|penalty| -penalty));
        let total = signed.zip(rhs).map(|(dual, &rhs)| i128::from(dual) * i128::from(rhs)).sum();
        Self { values, penalties, one, total }
    }

    /// The highest `most` with which these duals show that `bins` bins are too few.
    pub fn most_to_refute(&self, bins: u64) -> i64 {
        ((self.total - 1).div_euclid(bins.max(1).into())).clamp(-1, i64::MAX.into()) as i64
    }

    /// The bound as a float, for steering only.
    pub fn estimate(&self, most: i64) -> f64 {
        self.total as f64 / most as f64
    }
}
