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
mod random;
mod rounding;
mod run;
mod seed;
mod solve;
mod subset_row;
mod switches;
#[cfg(test)]
mod tests;
mod tree;

use cutbench_solver::{Instance, Limits, Outcome, Request, Solver, Values};

use kernel::Isa;
use lp::Lp;
pub use parameters::PARAMETERS;
use run::Run;
pub use switches::SWITCHES;

/// Whether the counters are the same on every machine and in every build profile.
///
/// They are, wherever floats follow IEEE 754: the LP uses only its basic operations, in an order
/// that does not depend on the vector instructions.
pub const REPEATABLE: bool = true;

/// The solver, with some of its [`SWITCHES`] on. Every choice of them is exact.
#[derive(Clone, Debug)]
pub struct BranchPrice {
    enabled: Vec<bool>,
    values: Values,
    isa: Isa,
    new_lp: fn(Isa) -> Box<dyn Lp>,
}

impl BranchPrice {
    /// A solver with the named switches on. Names that are not in [`SWITCHES`] have no effect.
    pub fn new(enabled: &[&str]) -> Self {
        Self {
            enabled: SWITCHES.iter().map(|(name, _)| enabled.contains(name)).collect(),
            values: Values::default(),
            isa: Isa::detect(),
            new_lp: |isa| Box::new(lp::Simplex::new(isa)),
        }
    }

    /// This solver with these values for its [`PARAMETERS`].
    pub fn with_values(self, values: Values) -> Self {
        Self { values, ..self }
    }

    /// The same solver on the LP library Clp, for comparison. Its counters do not repeat across
    /// machines.
    #[cfg(feature = "clp")]
    pub fn on_clp(self) -> Self {
        Self { new_lp: |_| Box::new(lp::Clp::new()), ..self }
    }
}

impl Solver for BranchPrice {
    fn solve(&self, instance: &Instance, limits: &Limits) -> Outcome {
        self.solve_with(instance, &Request::new(*limits))
    }

    fn solve_with(&self, instance: &Instance, request: &Request) -> Outcome {
        let budget = request.budget();
        solve::in_lowest_terms(instance, |instance| {
            solve::solve(Run::new(self, instance, request, budget))
        })
    }

    fn is_randomised(&self) -> bool {
        true
    }
}
