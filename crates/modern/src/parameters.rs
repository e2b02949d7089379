//! The numbers that a user may set, as in `modern:slack_looks=10`. Every choice of them is exact.

use cutbench_solver::Parameter;

pub const DFF_ROOT: Parameter =
    Parameter::whole("dff_root", 20, 0..=200, "Dual feasible functions tried at the root");
pub const DFF_NODE: Parameter =
    Parameter::whole("dff_node", 6, 0..=200, "Dual feasible functions tried at each other node");
pub const WEIGHTS_PATIENCE: Parameter = Parameter::whole(
    "weights_patience",
    150,
    2..=1_000_000,
    "Rounds without progress after which the fitting of weights may end",
);
pub const WEIGHTS_SWEEPS: Parameter = Parameter::whole(
    "weights_sweeps",
    10,
    1..=100,
    "Passes over the known bins in each round of the fitting",
);
pub const NOGOOD_COLUMNS: Parameter = Parameter::whole(
    "nogood_columns",
    16,
    1..=1000,
    "Earlier columns with which a new one tries to trade items",
);
pub const MEMO_MIB: Parameter =
    Parameter::whole("memo_mib", 32, 1..=1024, "The size of the memo in MiB");
pub const SLACK_LOOKS: Parameter = Parameter::whole(
    "slack_looks",
    30,
    1..=1000,
    "How often the search for one full bin may look at each item",
);
pub const REPACK_EPOCH: Parameter = Parameter::whole(
    "repack_epoch",
    200,
    1..=100_000,
    "Rises of the prices before they fall halfway back",
);
pub const REPACK_BUNDLES: Parameter = Parameter::whole(
    "repack_bundles",
    256,
    1..=4096,
    "Sets of the pool's items that a trade chooses from",
);
