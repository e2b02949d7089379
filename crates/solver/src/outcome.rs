//! What a solver returns.

use crate::{Instance, Limits, MAX_ITEMS, Packing, Request};

/// An exact method for bin packing.
#[allow(unused_variables)]
pub trait Solver: Send + Sync {
    /// Returns the best packing and lower bound found within the limits.
    fn solve(&self, instance: &Instance, limits: &Limits) -> Outcome;

    /// The same with a seed, an interrupt and an observer, which by default are not used. The
    /// harness calls this one.
    fn solve_with(&self, instance: &Instance, request: &Request) -> Outcome {
        self.solve(instance, &request.limits)
    }

    /// Whether [`Request::seed`] changes its search. If not, the harness runs it only once.
    fn is_randomised(&self) -> bool {
        false
    }

    /// Whether it can take an instance of this size. Above [`MAX_ITEMS`], only a solver whose work
    /// follows the different lengths should say yes; the harness refuses the instance for others.
    fn takes(&self, instance: &Instance) -> bool {
        instance.items() <= MAX_ITEMS
    }

    /// The text of a proof that no packing has fewer than `bound` bins, or nothing if the solver
    /// writes no proofs or finds none within the limits.
    fn prove(&self, instance: &Instance, bound: u64, request: &Request) -> Option<String> {
        None
    }
}

/// A solver's answer. It claims optimality exactly when the bound meets the packing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The best packing found.
    pub packing: Packing,
    /// No packing has fewer bins than this.
    pub lower_bound: u64,
    /// Nodes of the search tree.
    pub nodes: u64,
    /// Deterministic ticks, roughly proportional to time.
    pub work: u64,
    /// Counters for each cut or switch that was on.
    pub cuts: Vec<CutStats>,
    /// A proof of `lower_bound` that needs no search to check.
    pub certificate: Option<Certificate>,
    /// The text of a proof of `lower_bound`, if one was [wanted](Request::wants_proof) and the solve
    /// wrote it down.
    pub proof: Option<String>,
}

impl Outcome {
    /// An answer with no counters and no certificate.
    pub fn new(packing: Packing, lower_bound: u64) -> Self {
        let (cuts, certificate, proof) = Default::default();
        Self { packing, lower_bound, nodes: 0, work: 0, cuts, certificate, proof }
    }

    /// Whether the packing is proven optimal.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound == self.packing.bins()
    }
}

/// What one cut did in one search.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CutStats {
    /// The cut's name.
    pub name: &'static str,
    /// How often it was asked.
    pub asked: u64,
    /// How often it pruned.
    pub pruned: u64,
    /// The share of the search's work that it cost.
    pub work: u64,
}

impl CutStats {
    /// Counters at zero.
    pub fn new(name: &'static str) -> Self {
        Self { name, asked: 0, pruned: 0, work: 0 }
    }
}

/// Item values that prove `ceil(sum of all items' values / bin_value)` bins to be needed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    /// The value of one item of each of [`Instance::types`], in that order.
    pub values: Vec<u64>,
    /// The most value that one bin can hold, using no more copies of a length than its demand.
    pub bin_value: u64,
}

impl Certificate {
    /// A certificate from its two parts.
    pub fn new(values: Vec<u64>, bin_value: u64) -> Self {
        Self { values, bin_value }
    }
}
