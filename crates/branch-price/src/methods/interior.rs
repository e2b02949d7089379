//! Making the complete pool under duals from inside the optimal face, where those of a vertex
//! leave too many patterns.

use std::rc::Rc;

use super::common::{is_searching, lp_bid, pool_root};
use super::enumerate::most_columns;
use crate::pool::{Listing, Narrowing, Unlisted};
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::state::{SolveState, Switch};

const INTERIOR: Switch = Switch {
    name: "interior",
    summary: "Where those are too many, look for interior duals that allow fewer.",
};

pub const METHOD: MethodSpec = MethodSpec {
    title: "interior duals",
    switch: Some(INTERIOR),
    switches: &[INTERIOR],
    is_for_one_aim: true,
    serves_proofs: true,
    start: |_| Some(Box::<Interior>::default()),
    ..MethodSpec::USUAL
};

#[derive(Default)]
struct Interior {
    narrowing: Option<Narrowing>,
    is_hopeless: bool,
}

impl Method for Interior {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        // A round solves an LP of the root's size.
        let price = 10 * (run.instance.types().len() as u64).pow(2);
        let is_wanted = is_searching(run) && run.board.at_aim.complete.is_none();
        (is_wanted && !self.is_hopeless).then(|| lp_bid(run, price))
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let Some(mut narrowing) =
            self.narrowing.take().or_else(|| pool_root(run).map(Narrowing::new))
        else {
            self.is_hopeless = true;
            return false;
        };
        match narrowing.resume(run, most_columns(run, u64::MAX)) {
            Ok((filter, pool)) => {
                let listing = Listing::new(run, narrowing.node, filter, pool);
                run.board.at_aim.complete = Some(Rc::new(listing));
                return true;
            }
            Err(Unlisted::TooMany) => self.is_hopeless = true,
            Err(Unlisted::OutOfTicks) => self.narrowing = Some(narrowing),
        }
        false
    }
}
