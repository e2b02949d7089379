//! The combinatorial search with the cuts of `modern`, started afresh with more work in each turn.
//!
//! Its reductions and its tree settle at once some instances whose optimum is above the LP's bound.

use cutbench_solver::{Search, Solver};

use super::common::side_bid;
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::state::{SolveState, Switch};

const SEARCH: Switch = Switch {
    name: "search",
    summary: "Run `modern`, with its reductions and bounds, for a share of the work.",
};

pub const METHOD: MethodSpec = MethodSpec {
    title: "combinatorial search",
    switch: Some(SEARCH),
    switches: &[SEARCH],
    start: |_| Some(Box::new(Restarts { spent: 0 })),
    ..MethodSpec::USUAL
};

struct Restarts {
    spent: u64,
}

impl Method for Restarts {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        Some(side_bid(run, 2, 2 * self.spent))
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let mut cuts = [
            cutbench_mbv::cuts(),
            cutbench_martello_toth::cuts(),
            cutbench_mukhacheva_kartak::cuts(),
            cutbench_modern::cuts(),
        ]
        .concat();
        cuts.retain(|cut| cutbench_modern::VARIANT.contains(&cut.name));
        let request = run.budget.request_within(run.ticks_left()).with_seed(run.random.bits());
        let outcome = Search::new(&cuts).solve_with(&run.instance, &request);
        run.budget.spend(outcome.work);
        self.spent += outcome.work;
        run.offer(outcome.packing);
        run.refute(outcome.lower_bound.saturating_sub(1), None);
        false
    }
}
