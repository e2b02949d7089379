//! What a user chooses before a solve: the switches and the values of the parameters.

use cutbench_solver::Values;

use crate::SWITCHES;
use crate::kernel::Isa;
use crate::lp::{Lp, Simplex};

/// The solver, with some of its [`SWITCHES`] on. Every choice of them is exact.
#[derive(Clone, Debug)]
pub struct BranchPrice {
    /// The names of the switches that are on, in the order of the table.
    pub(crate) on: Vec<&'static str>,
    pub(crate) values: Values,
    pub(crate) isa: Isa,
    pub(crate) new_lp: fn(Isa) -> Box<dyn Lp>,
}

impl BranchPrice {
    /// A solver with the named switches on. Names that are not in [`SWITCHES`] have no effect.
    pub fn new(enabled: &[&str]) -> Self {
        Self {
            on: SWITCHES.iter().map(|switch| switch.0).filter(|on| enabled.contains(on)).collect(),
            values: Values::default(),
            isa: Isa::detect(),
            new_lp: |isa| Box::new(Simplex::new(isa)),
        }
    }

    /// This solver with these values for its [`PARAMETERS`](crate::PARAMETERS).
    pub fn with_values(self, values: Values) -> Self {
        Self { values, ..self }
    }

    /// This solver as it is. It once ran on the LP library Clp, for a comparison.
    #[cfg(feature = "clp")]
    #[deprecated = "the feature `clp` does nothing: the built-in simplex was twice as fast"]
    #[doc(hidden)]
    pub fn on_clp(self) -> Self {
        self
    }
}
