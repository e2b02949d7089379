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
    0.6,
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
    Parameter::whole("lattice_types", 250, 1..=1000, "Most lengths in a node that gets mod-k cuts");
pub const ROOT_ROUNDS: Parameter =
    Parameter::whole("root_rounds", 10, 0..=1000, "Rounds of cutting planes at the root");
pub const RECOMBINE_TICKS: Parameter = Parameter::whole(
    "recombine_ticks",
    1_000_000,
    0..=1 << 40,
    "Work of an exact pricing pass above which patterns are recombined first",
);
pub const SIDE_DELAY: Parameter = Parameter::real(
    "side_delay",
    1.0,
    0.0..=1000.0,
    "Work before the side methods start, as a multiple of that of a usual root LP",
);
pub const SIDE_SHARE: Parameter = Parameter::real(
    "side_share",
    0.5,
    0.0..=0.99,
    "The side methods' share of the work while the gap is above one bin or the root LP is overdue",
);
pub const SIDE_SHARE_LAST: Parameter =
    Parameter::real("side_share_last", 0.04, 0.0..=0.99, "Their share of the work at other times");
pub const REPACK_FIRST: Parameter = Parameter::whole(
    "repack_first",
    3_000_000,
    0..=1 << 40,
    "Most work of the local search before the LP, where bins hold many items",
);
pub const MANY_TYPES: Parameter = Parameter::whole(
    "many_types",
    1100,
    0..=4000,
    "Number of lengths above which the side methods go before the root LP",
);
pub const GRID_POINTS: Parameter =
    Parameter::whole("grid_points", 100, 2..=1500, "Points of the first grids");
pub const GRID_SHARE: Parameter = Parameter::real(
    "grid_share",
    0.4,
    0.05..=1.0,
    "Share of the bins that are built from one grid",
);
pub const GRID_TRIES: Parameter =
    Parameter::whole("grid_tries", 64, 1..=10_000, "Tries for each bin that is built from a grid");
pub const GRID_REST: Parameter =
    Parameter::whole("grid_rest", 250, 1..=4000, "Number of lengths that is solved without a grid");
pub const TREE_NODES: Parameter =
    Parameter::whole("tree_nodes", 30, 1..=1_000_000, "Nodes of the tree's first turn");
pub const RESTART_CYCLE: Parameter = Parameter::whole(
    "restart_cycle",
    7,
    1..=1000,
    "Restarts after which the tree first forgets its history",
);
pub const DIVE_SHARE: Parameter =
    Parameter::real("dive_share", 0.3, 0.0..=0.99, "Share of the tree's work that goes to dives");
pub const HISTORY_WEIGHT: Parameter = Parameter::real(
    "history_weight",
    0.15,
    0.0..=100.0,
    "Weight of the root of the number of nodes that a pair has closed",
);
pub const BRANCH_NOISE: Parameter = Parameter::real(
    "branch_noise",
    0.2,
    0.0..=100.0,
    "How far chance moves a pair's score after a restart",
);
pub const CUTS_PER_ROUND: Parameter =
    Parameter::whole("cuts_per_round", 20, 1..=300, "Most subset-row cuts from one round");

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
    RECOMBINE_TICKS,
    SIDE_DELAY,
    SIDE_SHARE,
    SIDE_SHARE_LAST,
    REPACK_FIRST,
    MANY_TYPES,
    GRID_POINTS,
    GRID_SHARE,
    GRID_TRIES,
    GRID_REST,
    TREE_NODES,
    RESTART_CYCLE,
    DIVE_SHARE,
    HISTORY_WEIGHT,
    BRANCH_NOISE,
    CUTS_PER_ROUND,
    cover::POOL_COLUMNS,
    cover::PARTIAL_COLUMNS,
    cover::COVER_SHARE,
    cover::COVER_RAMP,
    cover::BEAM_SHARE,
    cover::BEAM_WIDTH,
    cover::BEAM_SWEEPS,
    cover::BEAM_DAMPING,
    cover::BEAM_NOISE,
];
