//! Branch-and-price for bin packing.
//!
//! An LP in floating point steers the search, and nothing else: its duals are rounded to whole
//! numbers and priced exactly before they close a node or raise the bound.

mod bounds;
mod branching;
mod certificate;
mod cover;
mod dive;
mod duals;
mod fill;
mod generation;
mod kernel;
mod lattice;
mod lp;
mod master;
mod node;
mod parameters;
mod pricing;
mod proof;
mod random;
mod recombine;
mod refutation;
mod root;
mod rounding;
mod run;
mod seed;
mod settings;
mod side;
mod solve;
mod subset_row;
mod switches;
#[cfg(test)]
mod tests;
mod tree;
mod walk;

use cutbench_solver::{Instance, Limits, Outcome, Request, Solver};

pub use parameters::PARAMETERS;
use run::SolveState;
pub use settings::BranchPrice;
pub use switches::SWITCHES;

/// Whether the counters are the same on every machine and in every build profile.
///
/// They are, wherever floats follow IEEE 754: the LP uses only its basic operations, in an order
/// that does not depend on the vector instructions.
pub const REPEATABLE: bool = true;

impl Solver for BranchPrice {
    fn solve(&self, instance: &Instance, limits: &Limits) -> Outcome {
        self.solve_with(instance, &Request::new(*limits))
    }

    fn solve_with(&self, instance: &Instance, request: &Request) -> Outcome {
        let budget = request.budget();
        solve::in_lowest_terms(instance, |instance| {
            solve::solve(SolveState::new(self, instance, request, budget))
        })
    }

    fn is_randomised(&self) -> bool {
        true
    }

    fn prove(&self, instance: &Instance, bound: u64, request: &Request) -> Option<String> {
        proof::prove(self, instance, bound, request)
    }
}
