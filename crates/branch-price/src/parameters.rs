//! The numbers that a user may set, as in `bp:root_rounds=3`. None is needed for a correct answer.

use cutbench_solver::Parameter;

use crate::cover::parameters as cover;

pub const FILL_STEPS: Parameter =
    Parameter::whole("fill_steps", 300, 1..=1_000_000, "Steps of the greedy search for one bin");
pub const SEED_PATTERNS: Parameter =
    Parameter::whole("seed_patterns", 6, 1..=100, "Short patterns for each item in the first LP");
pub const COLUMNS_PER_ROW: Parameter =
    Parameter::whole("columns_per_row", 5, 2..=100, "Patterns that an LP keeps for each row");
pub const PRICING_SHARES: Parameter = Parameter::whole(
    "pricing_shares",
    20,
    1..=10_000,
    "Patterns of one pass that may share an item",
);
pub const SMOOTHING_PULL: Parameter = Parameter::real(
    "smoothing_pull",
    0.5,
    0.0..=0.99,
    "How far smoothing pulls the duals towards those of the best bound",
);
pub const MISSING_SLACK: Parameter = Parameter::real(
    "missing_slack",
    0.25,
    0.0..=1.0,
    "Share of the slack below the bound that an LP may leave unused",
);
pub const DIVE_BATCH: Parameter = Parameter::real(
    "dive_batch",
    0.2,
    0.0..=1.0,
    "Share of the open bins that a dive fixes at once",
);
pub const DIVE_FAILURES: Parameter =
    Parameter::whole("dive_failures", 4, 1..=1000, "Failed patterns after which a dive is stuck");
pub const DIVE_NODES: Parameter =
    Parameter::whole("dive_nodes", 30, 0..=1_000_000, "Nodes of the search that ends a dive");
pub const DIVE_NOISE: Parameter = Parameter::real(
    "dive_noise",
    0.2,
    0.0..=10.0,
    "How far chance moves a pattern's value in the dives of the tree",
);
pub const LATTICE_TYPES: Parameter =
    Parameter::whole("lattice_types", 40, 1..=200, "Most lengths in a node that gets mod-k cuts");
pub const ROOT_ROUNDS: Parameter =
    Parameter::whole("root_rounds", 10, 0..=1000, "Rounds of cutting planes at the root");

/// The table of `bp`'s parameters.
pub const PARAMETERS: &[Parameter] = &[
    FILL_STEPS,
    SEED_PATTERNS,
    COLUMNS_PER_ROW,
    PRICING_SHARES,
    SMOOTHING_PULL,
    MISSING_SLACK,
    DIVE_BATCH,
    DIVE_FAILURES,
    DIVE_NODES,
    DIVE_NOISE,
    LATTICE_TYPES,
    ROOT_ROUNDS,
    cover::POOL_COLUMNS,
];
