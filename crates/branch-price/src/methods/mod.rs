//! The methods. A new one is a file here and a line in the list.

pub mod aside;
mod beam;
mod bounds;
mod common;
mod cover;
mod dive;
mod enumerate;
mod fill;
mod forced;
mod grid;
mod interior;
mod level;
mod partial;
mod peel;
mod repack;
mod root;
mod search;
mod short;
mod strong;
mod tree;

pub use forced::FORCED;

use crate::BranchPrice;
use crate::portfolio::MethodSpec;

/// Among equal bids, the first goes first.
pub const METHODS: &[MethodSpec] = &[
    bounds::METHOD,
    fill::METHOD,
    repack::AT_FIRST,
    forced::METHOD,
    aside::METHOD,
    root::METHOD,
    dive::METHOD,
    tree::METHOD,
    short::METHOD,
    grid::METHOD,
    level::METHOD,
    repack::METHOD,
    search::METHOD,
    peel::METHOD,
    enumerate::METHOD,
    interior::METHOD,
    partial::METHOD,
    cover::IN_COMPLETE,
    cover::IN_PARTIAL,
    beam::IN_COMPLETE,
    beam::IN_PARTIAL,
    strong::METHOD,
];

/// The solver with only the methods that serve proofs. The tree comes last, since VeriPB cannot
/// follow its steps.
pub fn for_proofs(solver: &BranchPrice) -> BranchPrice {
    let mut writer = solver.clone();
    let others = METHODS.iter().filter(|spec| !spec.serves_proofs).filter_map(|spec| spec.switch);
    others.for_each(|switch| writer.on.retain(|&name| name != switch.name));
    for (parameter, value) in [(tree::TREE_DELAY, 2e9), (common::COVER_SHARE, 1.0)] {
        writer.values.set(&parameter, value).expect("within its range");
    }
    writer
}
