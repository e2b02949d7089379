//! The depth-first search for an exact cover in a pool.

use super::common::{Lane, PoolKind, cover_bid, is_tight};
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::searches::exact_cover::{Covered, ExactCover};
use crate::state::{SolveState, Switch};

const COVER: Switch =
    Switch { name: "cover", summary: "Search a pool depth first for an exact cover." };

pub const IN_COMPLETE: MethodSpec = MethodSpec {
    title: "exact cover in the complete pool",
    switch: Some(COVER),
    switches: &[COVER],
    is_for_one_aim: true,
    start: |_| Some(Box::new(Cover(Lane::new(PoolKind::Complete)))),
    ..MethodSpec::USUAL
};
pub const IN_PARTIAL: MethodSpec = MethodSpec {
    title: "exact cover in a partial pool",
    switches: &[],
    parameters: &[],
    start: |_| Some(Box::new(Cover(Lane::new(PoolKind::Partial)))),
    ..IN_COMPLETE
};

/// Its large share in a tight instance is for a quick end, which comes soon or not at all.
const TIGHT_PATIENCE: u64 = 200_000;

struct Cover(Lane<ExactCover>);

impl Method for Cover {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        let bid = self.0.open_pool(run).map(|_| cover_bid(run, 0))?;
        Some(if is_tight(run) { Bid { patience: TIGHT_PATIENCE, ..bid } } else { bid })
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let entered = self.0.enter(run, |_, listing| Some(ExactCover::new(listing.root.clone())));
        let Some((listing, search)) = entered else { return false };
        let pool = &listing.graph.pool;
        match search.resume(&listing.graph, run.ticks_left(), &mut run.budget) {
            Covered::Found(cover) => drop(run.offer(pool.packing(&listing.node, &cover))),
            Covered::Never if pool.complete => run.refute(listing.node.aim, None),
            Covered::Never => self.0.leave(run),
            Covered::Unknown => {}
        }
        false
    }
}
