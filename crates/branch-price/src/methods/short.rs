//! Solving the long items alone, and filling in the short ones afterwards.
//!
//! Short items make pricing hard, yet often fit into the room that the long ones leave anyway.
//! Leaving items out cannot raise the optimum, so a bound for the long ones holds for all, and
//! its certificate does too, with the value zero for the short ones.

use std::cmp::Reverse;
use std::collections::VecDeque;

use cutbench_solver::{Certificate, Instance, ItemType};

use super::common::{Part, has_large_demands, part_of, side_bid};
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::searches::greedy::top_up;
use crate::state::{SolveState, Switch};

const SHORT_ITEMS: Switch =
    Switch { name: "short", summary: "Solve the long items alone, then fill in the short ones." };

pub const METHOD: MethodSpec = MethodSpec {
    title: "long items first",
    switch: Some(SHORT_ITEMS),
    switches: &[SHORT_ITEMS],
    start: |run| Some(Box::new(Short::new(&run.instance))),
    ..MethodSpec::USUAL
};

/// An item may count as short if a bin holds this many of it.
const SHORT: u64 = 8;
/// Where the lengths have no wide gap, those of which a bin holds this many are short.
const VERY_SHORT: u64 = 20;
/// The most gaps that are tried.
const GAPS: usize = 3;

struct Short {
    /// The numbers of long lengths that are still tried, each with its solve once that has begun.
    splits: VecDeque<(usize, Option<Part>)>,
    spent: u64,
}

impl Short {
    fn new(instance: &Instance) -> Self {
        let (types, capacity) = (instance.types(), instance.capacity());
        let first = |copies: u64| types.partition_point(|kind| kind.length > capacity / copies);
        let ratio = |&split: &usize| types[split - 1].length / types[split].length;
        let mut splits: Vec<usize> = (first(SHORT).max(1)..types.len()).collect();
        splits.retain(|split| ratio(split) >= 2);
        splits.sort_by_key(|split| Reverse(ratio(split)));
        splits.truncate(GAPS);
        // Without items that are long for a bin, what is left would be no easier.
        if splits.is_empty() && first(SHORT / 2) > 0 && first(VERY_SHORT) < types.len() {
            splits.push(first(VERY_SHORT));
        }
        splits.sort_unstable();
        Self { splits: splits.into_iter().map(|split| (split, None)).collect(), spent: 0 }
    }
}

impl Method for Short {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        let bid = (!self.splits.is_empty()).then(|| side_bid(run, 4, self.spent / 2))?;
        Some(if has_large_demands(&run.instance) { bid.sooner() } else { bid })
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let Some((split, long)) = self.splits.pop_front() else { return false };
        let (instance, start) = (run.instance.clone(), run.budget.work());
        let pair = |kind: &ItemType| (kind.length, kind.demand);
        let (long_types, short_types) = instance.types().split_at(split);
        let mut long = long.unwrap_or_else(|| {
            let items = part_of(run, long_types.iter().map(pair));
            Part::new(run, items, 0..=u64::MAX)
        });
        // Fewer bins than the whole instance needs are of no use.
        long.run.wanted = run.aim()..=u64::MAX;
        let goes_on = long.resume(run, run.ticks_left());
        let Certificate { mut values, bin_value, .. } = long.run.proven.certificate().clone();
        values.resize(instance.types().len(), 0);
        run.certify(Certificate::new(values, bin_value));
        run.refute(long.run.bound() - 1, None);
        let (short, aim) = (part_of(run, short_types.iter().map(pair)), run.aim());
        if let Some(packing) = top_up(run, &long.run.best, &short, aim) {
            run.offer(packing);
        }
        self.splits.extend(goes_on.then_some((split, Some(long))));
        self.spent += run.budget.work() - start;
        false
    }
}
