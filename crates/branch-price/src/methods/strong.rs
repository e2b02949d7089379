//! The search with cuts and strong branching: in the complete pool once there is one, and with
//! pricing until then.

use super::common::{is_searching, lp_bid, reduced_root, transcript};
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::searches::counts::{CountTree, Counted};
use crate::state::{SolveState, Switch};

const STRONG: Switch = Switch {
    name: "strong",
    summary: "Search with cuts and strong branching, in the complete pool if there is one.",
};

pub const METHOD: MethodSpec = MethodSpec {
    title: "strong branching",
    switch: Some(STRONG),
    switches: &[STRONG],
    is_for_one_aim: true,
    serves_proofs: true,
    start: |_| Some(Box::<Strong>::default()),
    ..MethodSpec::USUAL
};

/// The ticks of a turn for each pair of lengths, in a pool and with pricing.
const PRICES: [u64; 2] = [100, 500];

#[derive(Default)]
struct Strong {
    search: Option<CountTree>,
    is_in_pool: bool,
    has_given_up: bool,
}

impl Method for Strong {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        let (has_pool, types) = (run.board.at_aim.complete.is_some(), run.instance.types().len());
        let has_hope = !self.has_given_up || has_pool && !self.is_in_pool;
        let price = PRICES[usize::from(!has_pool)] * (types as u64).pow(2);
        (has_hope && (has_pool || is_searching(run))).then(|| lp_bid(run, price))
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        if let Some(listing) = run.board.at_aim.complete.as_ref().filter(|_| !self.is_in_pool) {
            let search = CountTree::of_pool(listing, transcript(run, &listing.node));
            *self = Self { search: Some(search), is_in_pool: true, has_given_up: false };
        }
        let mut search = self.search.take().unwrap_or_else(|| {
            let root = reduced_root(run);
            let steps = transcript(run, &root);
            CountTree::by_pricing(root, steps)
        });
        match search.resume(run) {
            Counted::Refuted => run.refute(search.aim(), search.transcript.0),
            Counted::Found(packing) => drop(run.offer(packing)),
            Counted::Paused => self.search = Some(search),
            Counted::GivenUp => self.has_given_up = true,
        }
        false
    }
}
