//! The figures by which variants are set side by side.

mod cost;
pub(crate) mod shifted;

pub use cost::Cost;
use shifted::ShiftedScale;

use crate::{Case, RunLimits};

/// What is measured of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Metric {
    /// Nodes of the search tree.
    Nodes,
    /// Ticks of work.
    Work,
    /// Wall-clock seconds.
    Seconds,
}

impl Metric {
    /// All three, in the order of tables.
    pub const ALL: [Self; 3] = [Self::Nodes, Self::Work, Self::Seconds];

    /// The shift of its geometric mean, which keeps trivial cases from ruling it.
    pub fn shift(self) -> f64 {
        match self {
            Self::Nodes => 10.0,
            Self::Work => 1000.0,
            Self::Seconds => 0.001,
        }
    }

    /// Its value in a case, if the solver reports it.
    pub fn of(self, case: &Case) -> Option<f64> {
        match self {
            Self::Nodes => case.nodes.map(|nodes| nodes as f64),
            Self::Work => case.work.map(|work| work as f64),
            Self::Seconds => Some(case.seconds),
        }
    }

    /// The limit on it, if there is one.
    pub fn limit(self, limits: &RunLimits) -> Option<f64> {
        match self {
            Self::Nodes => None,
            Self::Work => limits.work.map(|work| work as f64),
            Self::Seconds => limits.seconds,
        }
    }

    /// The value of a case's [`Cost`], if the solver reports this metric.
    pub fn censored(self, case: &Case, limits: &RunLimits) -> Option<f64> {
        self.of(case).and(Cost::of(case, limits, self)).map(Cost::value)
    }

    /// The shifted geometric mean of values of this metric, unless there are none.
    pub fn mean(self, values: impl IntoIterator<Item = f64>) -> Option<f64> {
        ShiftedScale::from(self).mean(values)
    }

    /// The mean of the second values over that of the first, unless there are no pairs. A mean
    /// below one node, tick or microsecond counts as one, so that no ratio is infinite.
    pub fn ratio(self, pairs: impl IntoIterator<Item = (f64, f64)>) -> Option<f64> {
        ShiftedScale::from(self).ratio(pairs)
    }
}

impl From<Metric> for ShiftedScale {
    fn from(metric: Metric) -> Self {
        Self::new(metric.shift(), if metric == Metric::Seconds { 1e-6 } else { 1.0 })
    }
}
