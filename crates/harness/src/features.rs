//! Features of an instance that may explain why a solver finds it hard.

use cutbench_solver::Instance;
use serde::{Deserialize, Serialize};

use crate::Case;

/// What a record keeps of an instance's lengths, in the whole units that solvers see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shape {
    /// The capacity.
    pub capacity: u64,
    /// The sum of the lengths.
    pub total: u64,
    /// The least length.
    pub shortest: u64,
    /// The greatest length.
    pub longest: u64,
    /// How many different lengths there are.
    pub types: u64,
    /// Martello and Toth's bound L2.
    pub l2: u64,
}

impl Shape {
    pub(crate) fn of(instance: &Instance) -> Self {
        let types = instance.types();
        Self {
            capacity: instance.capacity(),
            total: instance.total_length(),
            shortest: types.last().map_or(0, |kind| kind.length),
            longest: types.first().map_or(0, |kind| kind.length),
            types: types.len() as u64,
            l2: l2(instance),
        }
    }
}

/// For a threshold `k`, shorter items are dropped, and those beside which `k` does not fit take a
/// whole bin. L2 is the best continuous bound that this gives, or the number of items above half.
fn l2(instance: &Instance) -> u64 {
    let (capacity, types) = (instance.capacity(), instance.types());
    let (long, short) = types.split_at(types.partition_point(|kind| 2 * kind.length > capacity));
    let own_bins = long.iter().map(|kind| kind.demand).sum::<u64>();
    let (mut load, mut most) = (instance.total_length(), 0);
    let mut long = long.iter().peekable();
    for least in short.iter().rev() {
        while let Some(kind) = long.next_if(|kind| kind.length + least.length > capacity) {
            load += (capacity - kind.length) * kind.demand;
        }
        most = most.max(load);
        load -= least.length * least.demand;
    }
    own_bins.max(most.div_ceil(capacity))
}

/// A number that describes an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// Items to a bin of an optimal packing.
    ItemsPerBin,
    /// The least length, as a share of the capacity.
    Shortest,
    /// The greatest length, as a share of the capacity.
    Longest,
    /// The difference of those two.
    LengthRange,
    /// The share of the items that only repeat a length.
    EqualLengths,
    /// All the waste of an optimal packing, as a share of one bin.
    SpareRoom,
    /// The bins of first fit decreasing above the optimum.
    FfdGap,
    /// The optimum above the continuous bound.
    L1Gap,
    /// The optimum above the bound L2.
    L2Gap,
}

/// Where the classes of a share end, in percent.
const BANDS: [u32; 6] = [0, 10, 25, 50, 75, 100];
/// Gaps of this many bins or more are one class.
const WIDE_GAP: f64 = 3.0;

impl Feature {
    /// All, in the order of tables.
    pub const ALL: [Self; 9] = [
        Self::ItemsPerBin,
        Self::Shortest,
        Self::Longest,
        Self::LengthRange,
        Self::EqualLengths,
        Self::SpareRoom,
        Self::FfdGap,
        Self::L1Gap,
        Self::L2Gap,
    ];

    /// What `--group-by` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::ItemsPerBin => "items-per-bin",
            Self::Shortest => "shortest",
            Self::Longest => "longest",
            Self::LengthRange => "length-range",
            Self::EqualLengths => "equal-lengths",
            Self::SpareRoom => "spare-room",
            Self::FfdGap => "ffd-gap",
            Self::L1Gap => "l1-gap",
            Self::L2Gap => "l2-gap",
        }
    }

    /// The feature of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|feature| feature.name() == name)
    }

    /// Its value for a case's instance, given the optimum. Older records lack most features.
    pub fn of(self, case: &Case, optimum: u64) -> Option<f64> {
        let shape = case.shape;
        let of_bin = |length: u64| Some(length as f64 / shape?.capacity.max(1) as f64);
        let above = |more: u64, less: u64| Some(more.saturating_sub(less) as f64);
        match self {
            Self::ItemsPerBin => Some(case.items as f64 / optimum.max(1) as f64),
            Self::Shortest => of_bin(shape?.shortest),
            Self::Longest => of_bin(shape?.longest),
            Self::LengthRange => of_bin(shape?.longest.saturating_sub(shape?.shortest)),
            Self::EqualLengths => Some(above(case.items, shape?.types)? / case.items.max(1) as f64),
            Self::SpareRoom => {
                of_bin(optimum.saturating_mul(shape?.capacity).saturating_sub(shape?.total))
            }
            Self::FfdGap => above(case.ffd, optimum),
            Self::L1Gap => above(optimum, shape?.total.div_ceil(shape?.capacity.max(1))),
            Self::L2Gap => above(optimum, shape?.l2),
        }
    }

    fn is_share(self) -> bool {
        !matches!(self, Self::ItemsPerBin | Self::FfdGap | Self::L1Gap | Self::L2Gap)
    }

    /// A value as people read it.
    pub fn show(self, value: f64) -> String {
        match self.is_share() {
            true => format!("{:.0}%", 100.0 * value),
            false => ((10.0 * value).round() / 10.0).to_string(),
        }
    }

    /// The class of a value: the nearest whole number, or a band that includes its upper end.
    pub fn class(self, value: f64) -> String {
        if !self.is_share() && self != Self::ItemsPerBin && value >= WIDE_GAP {
            return format!("{WIDE_GAP}+");
        } else if !self.is_share() {
            return value.round().to_string();
        }
        match BANDS.iter().position(|&end| value <= f64::from(end) / 100.0) {
            Some(0) => "0%".into(),
            Some(band) => format!("{}–{}%", BANDS[band - 1], BANDS[band]),
            None => "100%+".into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use cutbench_instances::Problem;
    use cutbench_solver::Random;

    use super::*;

    #[test]
    fn an_instance_has_the_features_worked_out_by_hand() {
        let lengths = [70, 70, 70, 44, 44, 32, 32, 32];
        let case =
            Case::for_problem(&Problem::new("", Instance::from_lengths(100, &lengths).unwrap()));
        let values = Feature::ALL.map(|feature| feature.of(&case, 5).unwrap());
        assert_eq!(values, [1.6, 0.32, 0.7, 0.38, 0.625, 1.06, 0.0, 1.0, 0.0]);
        let classes = [0.0, 0.1, 0.101, 1.0, 1.06].map(|share| Feature::SpareRoom.class(share));
        assert_eq!(classes, ["0%", "0–10%", "10–25%", "75–100%", "100%+"]);
    }

    #[test]
    fn l2_follows_its_definition() {
        let mut random = Random::new(1);
        for _ in 0..500 {
            let capacity = 2 + random.below(30);
            let lengths = Vec::from_iter((0..12).map(|_| 1 + random.below(capacity)));
            let with = |k: u64| {
                let long = || lengths.iter().filter(|&&length| 2 * length > capacity);
                let room: u64 = long().map(|length| capacity - length).filter(|&r| r >= k).sum();
                let short: u64 = lengths.iter().filter(|&&l| l >= k && 2 * l <= capacity).sum();
                long().count() as u64 + short.saturating_sub(room).div_ceil(capacity)
            };
            let instance = Instance::from_lengths(capacity, &lengths).unwrap();
            assert_eq!(Some(l2(&instance)), (0..=capacity / 2).map(with).max());
        }
    }
}
