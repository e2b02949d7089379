//! The parameters of the searches that take turns with the tree.

use cutbench_solver::Parameter;

pub const POOL_COLUMNS: Parameter =
    Parameter::whole("pool_columns", 200_000, 0..=1_000_000, "Most columns in a complete pool");
pub const PARTIAL_COLUMNS: Parameter = Parameter::whole(
    "partial_columns",
    30,
    0..=200,
    "Most columns for each length in a partial pool",
);
pub const COVER_SHARE: Parameter = Parameter::real(
    "cover_share",
    0.1,
    0.0..=1e6,
    "Work for each way to make a pool, and for each other search, as a multiple of the tree's",
);
pub const COVER_RAMP: Parameter = Parameter::whole(
    "cover_ramp",
    600_000_000,
    0..=1_000_000_000_000,
    "Work of the tree at which the searches between its turns get half of their shares",
);
pub const BEAM_SHARE: Parameter = Parameter::real(
    "beam_share",
    4.0,
    0.0..=1e6,
    "Work for the beams, as a multiple of the tree's",
);
pub const BEAM_WIDTH: Parameter =
    Parameter::whole("beam_width", 8, 1..=1_000_000, "States in a level of the first beam");
pub const BEAM_SWEEPS: Parameter =
    Parameter::whole("beam_sweeps", 5, 1..=1000, "Sweeps of belief propagation for each state");
pub const BEAM_DAMPING: Parameter =
    Parameter::real("beam_damping", 0.15, 0.0..=0.99, "Share of a message that a sweep keeps");
pub const BEAM_NOISE: Parameter =
    Parameter::real("beam_noise", 0.05, 0.0..=1.0, "How far chance moves an item's certainty");
