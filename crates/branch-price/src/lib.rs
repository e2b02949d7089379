//! `bp`: a portfolio of exact and heuristic methods around branch-and-price.
//!
//! | Folder | Job |
//! |---|---|
//! | `portfolio` | The one loop that gives turns, and its ledger |
//! | `methods` | The list of methods, and a file for each |
//! | `state` | What a solve has proven, its best packing, and what methods leave for each other |
//! | `searches`, `pool`, `relaxation`, `patterns`, `node`, `lp` | The tools that methods use |
//! | `proof` | The text of proofs |
//!
//! An LP in floating point steers the search, and nothing else: its duals are rounded to whole
//! numbers and priced exactly before they close a node or raise the bound.

mod kernel;
mod lp;
mod methods;
mod node;
mod patterns;
mod pool;
mod portfolio;
mod proof;
mod random;
mod relaxation;
mod searches;
mod settings;
mod solve;
mod state;
mod tables;
#[cfg(test)]
mod tests;

use cutbench_solver::{Instance, Limits, Outcome, Request, Solver};

pub use settings::BranchPrice;
pub use tables::{PARAMETERS, SWITCHES};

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
        solve::solve(self, instance, request)
    }

    fn is_randomised(&self) -> bool {
        true
    }

    fn takes(&self, _: &Instance) -> bool {
        true
    }

    fn prove(&self, instance: &Instance, bound: u64, request: &Request) -> Option<String> {
        proof::prove(self, instance, bound, request)
    }
}
