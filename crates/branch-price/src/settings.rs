//! What a user chooses before a solve: the switches and the values of the parameters.

use cutbench_solver::Values;

use crate::kernel::Isa;
use crate::lp::{Lp, Simplex};
use crate::switches::SWITCHES;

/// The solver, with some of its [`SWITCHES`] on. Every choice of them is exact.
#[derive(Clone, Debug)]
pub struct BranchPrice {
    pub(crate) enabled: Vec<bool>,
    pub(crate) values: Values,
    pub(crate) isa: Isa,
    pub(crate) new_lp: fn(Isa) -> Box<dyn Lp>,
}

impl BranchPrice {
    /// A solver with the named switches on. Names that are not in [`SWITCHES`] have no effect.
    pub fn new(enabled: &[&str]) -> Self {
        Self {
            enabled: SWITCHES.iter().map(|(name, _)| enabled.contains(name)).collect(),
            values: Values::default(),
            isa: Isa::detect(),
            new_lp: |isa| Box::new(Simplex::new(isa)),
        }
    }

    /// This solver with these values for its [`PARAMETERS`](crate::PARAMETERS).
    pub fn with_values(self, values: Values) -> Self {
        Self { values, ..self }
    }

    /// The same solver on the LP library Clp, for comparison. Its counters do not repeat across
    /// machines.
    #[cfg(feature = "clp")]
    pub fn on_clp(self) -> Self {
        Self { new_lp: |_| Box::new(crate::lp::Clp::new()), ..self }
    }
}
