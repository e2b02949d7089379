//! The combinatorial search with the cuts of `modern`, started afresh with more work in each turn.
//!
//! Its reductions and its tree settle at once some instances whose optimum is above the LP's bound.

use cutbench_solver::{Search, Solver};

use super::{Method, Prices};
use crate::run::SolveState;

pub struct Restarts(Search);

impl Restarts {
    pub fn new() -> Self {
        let mut cuts = [
            cutbench_mbv::cuts(),
            cutbench_martello_toth::cuts(),
            cutbench_mukhacheva_kartak::cuts(),
            cutbench_modern::cuts(),
        ]
        .concat();
        cuts.retain(|cut| cutbench_modern::VARIANT.contains(&cut.name));
        Self(Search::new(&cuts))
    }
}

impl Method for Restarts {
    fn turn(&mut self, run: &mut SolveState, ticks: u64, _: &mut Prices) -> bool {
        // Twice all earlier turns, so that little of the work is done twice.
        let request = run.budget.request_within(ticks.saturating_mul(2));
        let outcome = self.0.solve_with(run.instance, &request.with_seed(run.random.bits()));
        run.budget.spend(outcome.work);
        run.offer(outcome.packing);
        run.prove(outcome.lower_bound);
        true
    }
}
