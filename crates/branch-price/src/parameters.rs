//! The numbers that a user may set, as in `bp:root_rounds=3`. None is needed for a correct answer.

use cutbench_solver::Parameter;

use crate::cover::parameters as cover;

pub const ROOT_ROUNDS: Parameter =
    Parameter::whole("root_rounds", 10, 0..=1000, "Rounds of cutting planes at the root");

/// The table of `bp`'s parameters.
pub const PARAMETERS: &[Parameter] = &[ROOT_ROUNDS, cover::POOL_COLUMNS];
