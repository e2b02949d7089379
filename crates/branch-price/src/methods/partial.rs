//! Making partial pools, each larger than the last, of the patterns that a packing most likely has.

use std::rc::Rc;

use super::common::listing_bid;
use crate::node::Node;
use crate::pool::{Filter, Ladder, Listing, PARTIAL_COLUMNS, Unlisted};
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::state::{SolveState, Switch};

const PARTIAL: Switch = Switch {
    name: "partial",
    summary: "Make smaller pools of the patterns with the least cost and the fewest items.",
};

pub const METHOD: MethodSpec = MethodSpec {
    title: "partial pool",
    switch: Some(PARTIAL),
    switches: &[PARTIAL],
    parameters: &[PARTIAL_COLUMNS],
    is_for_one_aim: true,
    start: |_| Some(Box::<Partial>::default()),
    ..MethodSpec::USUAL
};

#[derive(Default)]
struct Partial {
    /// The filter that the ladder stands on.
    filter: Option<Rc<(Node, Filter)>>,
    /// Nothing once its pools are too large.
    ladder: Option<Ladder>,
    /// The ticks of the last try that they did not suffice for.
    ticks: u64,
}

impl Partial {
    fn is_outdated(&self, run: &SolveState) -> bool {
        self.filter.as_ref().map(Rc::as_ptr) != run.board.at_aim.filter.as_ref().map(Rc::as_ptr)
    }
}

impl Method for Partial {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        let is_wanted = self.ladder.is_some() && run.board.at_aim.partial.is_none();
        (is_wanted || self.is_outdated(run)).then(|| listing_bid(run, self.ticks))
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        if self.is_outdated(run) {
            (self.filter, self.ladder) = (run.board.at_aim.filter.clone(), Some(Ladder::default()));
        }
        let (Some(made_from), Some(ladder)) = (&self.filter, &mut self.ladder) else {
            return false;
        };
        let (complete, ticks) = (run.board.at_aim.complete.clone(), run.ticks_left());
        let (node, filter) = match &complete {
            Some(all) => (&all.node, &all.filter),
            None => (&made_from.0, &made_from.1),
        };
        match ladder.climb(run, (node, filter), complete.as_ref().map(|all| &all.graph.pool)) {
            Ok(pool) => {
                let listing = Listing::new(run, node.clone(), filter.clone(), pool);
                run.board.at_aim.partial = Some(Rc::new(listing));
                return true;
            }
            Err(Unlisted::TooMany) => self.ladder = None,
            Err(Unlisted::OutOfTicks) => self.ticks = ticks,
        }
        false
    }
}
