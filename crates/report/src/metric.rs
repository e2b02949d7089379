//! What variants are compared in, and how it is named and written.

use cutbench_harness::internal::ShiftedScale;
use cutbench_harness::summary::{Cost, Metric};
use cutbench_harness::{Case, RunLimits};

use crate::number;

pub(crate) trait MetricText {
    /// Its key in CSV and JSON.
    fn key(self) -> &'static str;
    /// Its heading.
    fn title(self) -> &'static str;
    /// Its name within a sentence.
    fn word(self) -> &'static str;
    /// The label of an axis.
    fn with_unit(self) -> &'static str;
    fn show(self, value: f64) -> String;
}

impl MetricText for Metric {
    fn key(self) -> &'static str {
        ["nodes", "work", "seconds"][self as usize]
    }

    fn title(self) -> &'static str {
        ["Nodes", "Work", "Time"][self as usize]
    }

    fn word(self) -> &'static str {
        ["nodes", "work", "time"][self as usize]
    }

    fn with_unit(self) -> &'static str {
        ["Nodes", "Work (ticks)", "Time (s)"][self as usize]
    }

    fn show(self, value: f64) -> String {
        if self == Metric::Seconds { number::seconds(value) } else { number::count(value) }
    }
}

/// The name of [`Measure::Memory`].
pub(crate) const MEMORY: &str = "memory";

/// What variants are compared in. Less of it is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure<'a> {
    Standard(Metric),
    /// The peak, in bytes.
    Memory,
    /// A number that a solver prints under this name.
    Own(&'a str),
}

impl From<Metric> for Measure<'_> {
    fn from(metric: Metric) -> Self {
        Self::Standard(metric)
    }
}

impl<'a> Measure<'a> {
    /// Nodes, work and time, and then this measure unless it is one of them.
    pub fn after_standard(self) -> Vec<Self> {
        let own = (!matches!(self, Self::Standard(_))).then_some(self);
        Metric::ALL.into_iter().map(Self::from).chain(own).collect()
    }

    /// Whether a clock measures it. Of a solver's own number, only the name can tell.
    pub fn is_time(self) -> bool {
        match self {
            Self::Standard(metric) => metric == Metric::Seconds,
            Self::Memory => false,
            Self::Own(name) => (name.split(|c: char| !c.is_alphabetic()))
                .any(|word| ["seconds", "secs", "time"].contains(&&*word.to_lowercase())),
        }
    }

    /// Its value in a case. A geometric mean has no room for negative numbers.
    pub fn of(self, case: &Case) -> Option<f64> {
        match self {
            Self::Standard(metric) => metric.of(case),
            Self::Memory => case.peak_memory.map(|bytes| bytes as f64),
            Self::Own(name) => case.numbers.get(name).copied().filter(|&value| value >= 0.0),
        }
    }

    pub fn cost(self, case: &Case, limits: &RunLimits) -> Option<Cost> {
        match self {
            Self::Standard(metric) => Cost::of(case, limits, metric),
            Self::Memory | Self::Own(_) => Some(Cost::new(self.of(case)?, case.is_solved())),
        }
    }

    pub fn scale(self) -> ShiftedScale {
        match self {
            Self::Standard(metric) => metric.into(),
            Self::Memory => ShiftedScale::new(16.0 * 1024.0, 1.0),
            Self::Own(_) if self.is_time() => Metric::Seconds.into(),
            Self::Own(_) => ShiftedScale::new(1.0, 1e-6),
        }
    }

    /// Its key in CSV and JSON. A prefix keeps a solver's names apart from the tables' own.
    pub fn key(self) -> String {
        match self {
            Self::Standard(metric) => metric.key().into(),
            Self::Memory => MEMORY.into(),
            Self::Own(name) => format!("number:{name}"),
        }
    }

    pub fn title(self) -> &'a str {
        self.text(Metric::title, "Memory")
    }

    pub fn word(self) -> &'a str {
        self.text(Metric::word, MEMORY)
    }

    pub fn with_unit(self) -> &'a str {
        self.text(Metric::with_unit, "Memory (bytes)")
    }

    fn text(self, of_metric: fn(Metric) -> &'static str, of_memory: &'static str) -> &'a str {
        match self {
            Self::Standard(metric) => of_metric(metric),
            Self::Memory => of_memory,
            Self::Own(name) => name,
        }
    }

    pub fn show(self, value: f64) -> String {
        match self {
            Self::Standard(metric) => metric.show(value),
            Self::Memory => number::bytes(value),
            Self::Own(_) if value > 0.0 && value < 1.0 => number::ratio(value),
            Self::Own(_) => number::count(value),
        }
    }
}
