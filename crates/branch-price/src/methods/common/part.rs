//! The portfolio at work on another instance, such as the items that some fixed bins leave.

use std::ops::RangeInclusive;

use cutbench_solver::{Instance, Packing, Request};

use crate::methods::METHODS;
use crate::portfolio::{MethodSpec, Portfolio};
use crate::state::SolveState;

/// It tells the user nothing, and its counters count as those of the run around it.
pub struct Part {
    pub run: SolveState,
    portfolio: Portfolio,
}

impl Part {
    /// All methods, until they have a packing or a bound outside what is `wanted`.
    pub fn new(outer: &mut SolveState, instance: Instance, wanted: RangeInclusive<u64>) -> Self {
        let mut part = Self::with(METHODS, outer, instance);
        part.run.wanted = wanted;
        part
    }

    pub fn with(
        methods: &'static [MethodSpec],
        outer: &mut SolveState,
        instance: Instance,
    ) -> Self {
        let request = Request::default().with_seed(outer.random.bits());
        let run = SolveState::new(&outer.solver(), instance, &request, outer.budget.clone());
        outer.budget.clone_from(&run.budget);
        Self { run, portfolio: Portfolio::new(methods) }
    }

    /// Works for about `ticks`. Says whether there is more to do.
    pub fn resume(&mut self, outer: &mut SolveState, ticks: u64) -> bool {
        self.run.budget.clone_from(&outer.budget);
        let goes_on = self.portfolio.resume(&mut self.run, ticks);
        outer.budget.clone_from(&self.run.budget);
        outer.nodes += std::mem::take(&mut self.run.nodes);
        // Its work is charged to the method that it works for.
        for stats in &mut self.run.stats {
            if let Some(sum) = outer.stats.iter_mut().find(|sum| sum.name == stats.name) {
                sum.asked += std::mem::take(&mut stats.asked);
                sum.pruned += std::mem::take(&mut stats.pruned);
            }
        }
        goes_on
    }

    /// Offers the outer run these bins together with the part's best packing.
    pub fn offer_after(&self, outer: &mut SolveState, first: &Packing) {
        if first.bins() + self.run.best.bins() < outer.best.bins() {
            let mut packing = first.clone();
            for bins in self.run.best.patterns() {
                packing.push(bins.count, bins.items.iter().map(|kind| (kind.length, kind.demand)));
            }
            outer.offer(packing);
        }
    }
}

/// Lets all methods pack the `rest` that `packing` leaves, and offers both together.
pub fn pack_rest(run: &mut SolveState, packing: &Packing, rest: Instance, ticks: u64) {
    let needed = run.aim().saturating_sub(packing.bins());
    let mut part = Part::new(run, rest, needed..=u64::MAX);
    // A rest that is no smaller would call the same method again, without end.
    if packing.bins() > 0 {
        part.resume(run, ticks);
    }
    part.offer_after(run, packing);
}
