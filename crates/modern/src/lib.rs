//! The variant `modern`: the same search with later cuts, each a switch of its own.

mod cardinality;
mod dff;
mod memo;
mod nogood;
mod parameters;
mod reach;
mod repack;
mod slack;
mod weights;
mod workbench;

use cutbench_solver::CutSpec;

use parameters::*;

/// The cuts of the variant, those of other crates included.
pub const VARIANT: &[&str] = &[
    "l1",
    "reduce",
    "dominance",
    "group",
    "reserve",
    "cardinality",
    "dff",
    "weights",
    "reach",
    "nogood",
    "memo",
    "slack",
    "repack",
];

/// The cuts that this crate defines.
pub fn cuts() -> Vec<CutSpec> {
    vec![
        CutSpec::new("cardinality", "A bound from the number of items per bin", |_| {
            cardinality::Cardinality::default()
        }),
        CutSpec::with_parameters(
            "dff",
            "Bounds from Fekete and Schepers's dual feasible functions",
            &[DFF_ROOT, DFF_NODE],
            dff::Dff::new,
        ),
        CutSpec::with_parameters(
            "weights",
            "Item weights fitted to the instance, as bound and reserve",
            &[WEIGHTS_PATIENCE, WEIGHTS_SWEEPS],
            weights::Weights::new,
        ),
        CutSpec::new("reach", "Drop a column that no subset of the items fills far enough", |_| {
            reach::Reach::default()
        }),
        CutSpec::with_parameters(
            "nogood",
            "Skip a column that only trades items with an earlier one",
            &[NOGOOD_COLUMNS],
            nogood::Nogood::new,
        ),
        CutSpec::with_parameters(
            "memo",
            "Remember the sets of unpacked items that have failed",
            &[MEMO_MIB],
            memo::Memo::new,
        ),
        CutSpec::with_parameters(
            "slack",
            "Heuristic: minimum bin slack with seeded perturbation",
            &[SLACK_LOOKS],
            slack::Slack::new,
        )
        .randomised(),
        CutSpec::with_parameters(
            "repack",
            "Heuristic: bins trade items with a pool at rising prices",
            &[REPACK_EPOCH, REPACK_BUNDLES],
            repack::Repack::new,
        )
        .randomised(),
    ]
}
