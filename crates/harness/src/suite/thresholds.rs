//! A suite's thresholds for the gate.

use std::collections::BTreeMap;

use super::Suite;
use super::scalar::{self, Parsed};

/// When the gate calls a change a regression. Increases are fractions: 0.02 is 2%.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Thresholds {
    /// The increase allowed in a variant's shifted geometric mean of nodes or work.
    pub mean_increase: f64,
    /// The increase in one case's nodes or work that fails, if it ends above the floor.
    pub case_increase: f64,
    /// The floor for nodes.
    pub nodes_floor: u64,
    /// The floor for work.
    pub work_floor: u64,
    /// The increase allowed in time.
    pub time_increase: f64,
    /// The increase allowed in instructions.
    pub instruction_increase: f64,
    /// The increase allowed in one case's peak memory, if it ends above the floor.
    pub memory_increase: f64,
    /// The floor for memory, in bytes.
    pub memory_floor: u64,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            mean_increase: 0.02,
            case_increase: 1.0,
            nodes_floor: 1000,
            work_floor: 100_000,
            time_increase: 0.05,
            instruction_increase: 0.01,
            memory_increase: 0.25,
            memory_floor: 16 << 20,
        }
    }
}

impl Suite {
    /// Its thresholds for the gate.
    pub fn thresholds(&self) -> Thresholds {
        let (gate, default) = (&self.spec.gate, Thresholds::default());
        let share = |set: Option<Parsed<scalar::Percent>>, default| set.map_or(default, |p| p.0.0);
        let count = |set: Option<Parsed<scalar::Count>>, default| set.map_or(default, |p| p.0.0);
        Thresholds {
            mean_increase: share(gate.mean_increase, default.mean_increase),
            case_increase: share(gate.case_increase, default.case_increase),
            nodes_floor: count(gate.nodes_floor, default.nodes_floor),
            work_floor: count(gate.work_floor, default.work_floor),
            time_increase: share(gate.time_increase, default.time_increase),
            instruction_increase: share(gate.instruction_increase, default.instruction_increase),
            memory_increase: share(gate.memory_increase, default.memory_increase),
            memory_floor: gate.memory_floor.map_or(default.memory_floor, |floor| floor.0.0),
        }
    }

    /// The increase allowed in the mean of each of its solvers' own numbers that has a threshold.
    pub fn number_thresholds(&self) -> BTreeMap<String, f64> {
        self.spec.gate.numbers.iter().map(|(name, share)| (name.clone(), share.0.0)).collect()
    }
}
