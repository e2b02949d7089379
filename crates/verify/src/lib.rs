//! Checks answers. This crate depends on no solver and shares no type or logic with one.

mod certificate;
mod halves;
mod packing;
mod proof;
mod veripb;

pub use certificate::{Refusal, certified_bound, certified_bound_within};
pub use packing::{Flaw, count_bins};
pub use proof::rejection::{Fault, Rejection};
pub use proof::syntax::MAX_PROOF_BYTES;
pub use proof::{Proven, check_proof};
pub use veripb::{Export, export_for_veripb};

/// Is told of each stretch of a check's work, in ticks, and stops the check by returning true.
pub type Meter<'a> = &'a mut dyn FnMut(u64) -> bool;

/// What is to be packed.
#[derive(Clone, Debug)]
pub struct Order {
    capacity: u64,
    /// `(length, demand)`, sorted by length, each length once.
    demands: Vec<(u64, u128)>,
}

impl Order {
    /// An order from `(length, demand)` pairs in any order.
    pub fn new(capacity: u64, pairs: impl IntoIterator<Item = (u64, u64)>) -> Self {
        let mut pairs: Vec<(u64, u64)> = pairs.into_iter().collect();
        pairs.sort_unstable();
        let total = |run: &[(u64, u64)]| (run[0].0, run.iter().map(|p| u128::from(p.1)).sum());
        Self { capacity, demands: pairs.chunk_by(|a, b| a.0 == b.0).map(total).collect() }
    }

    fn position(&self, length: u64) -> Option<usize> {
        self.demands.binary_search_by_key(&length, |&(length, _)| length).ok()
    }
}
