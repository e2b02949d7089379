//! What is known of an instance for certain: a checked packing and a checked bound.

use cutbench_harness::internal::run_once;
use cutbench_harness::{Proof, RunLimits, Variant};
use cutbench_instances::Problem;
use cutbench_solver::internal::Exact;
use cutbench_solver::{Instance, first_fit_decreasing};

use crate::layout::Layout;

const EXACT_STEPS: u64 = 300_000;

pub struct Reference<'a> {
    instance: &'a Instance,
    pub packing: Layout,
    pub bound: u64,
    has_searched: bool,
}

impl<'a> Reference<'a> {
    /// Starts from the guess, if it holds, and from the continuous bound.
    pub fn new(instance: &'a Instance, guess: &Layout) -> Self {
        let first_fit = first_fit_decreasing(instance);
        let packing = match guess.count() <= first_fit.bins() && guess.packs(instance) {
            true => guess.clone(),
            false => Layout::of(instance.capacity(), &first_fit),
        };
        Self { instance, packing, bound: instance.continuous_bound(), has_searched: false }
    }

    pub fn offer(&mut self, packing: Layout) {
        if packing.count() < self.packing.count() && packing.packs(self.instance) {
            self.packing = packing;
        }
    }

    /// The optimum, if the packing and the bound meet.
    pub fn optimum(&self) -> Option<u64> {
        (self.bound == self.packing.count()).then_some(self.bound)
    }

    /// Tries to close the gap. The oracle may be the very solver under test, so where its bound
    /// is not certified a plain search looks for a better packing too.
    pub fn search(&mut self, oracle: &Variant, work: u64) {
        if self.optimum().is_some() || std::mem::replace(&mut self.has_searched, true) {
            return;
        }
        let mut limits = RunLimits::default();
        limits.work = Some(work);
        let problem = Problem::new("", self.instance.clone());
        if let Ok((case, Some(outcome))) = run_once(oracle, problem, limits, 0) {
            if case.bins.is_some() {
                self.offer(Layout::of(self.instance.capacity(), &outcome.packing));
            }
            if case.proof == Some(Proof::Certified) {
                self.bound = self.bound.max(case.lower_bound);
            }
        }
        let mut exact = Exact::new(self.instance, EXACT_STEPS);
        let items: Vec<_> = self.instance.types().iter().map(|k| (k.length, k.demand)).collect();
        for bins in (self.bound..self.packing.count()).rev() {
            let Ok(Some(packing)) = exact.pack(&items, bins) else { break };
            self.offer(Layout::of(self.instance.capacity(), &packing));
        }
    }
}
