//! Solving the long items alone, and filling in the short ones afterwards.
//!
//! Short items make pricing hard, yet often fit into the room that the long ones leave anyway.
//! Leaving items out cannot raise the optimum, so a bound for the long ones holds for all, and
//! its certificate does too, with the value zero for the short ones.

use std::cmp::Reverse;

use cutbench_solver::{Certificate, Instance, ItemType};

use super::{Method, Prices, Solve};
use crate::fill::top_up;
use crate::run::SolveState;

/// An item may count as short if a bin holds this many of it.
const SHORT: u64 = 8;
/// Where the lengths have no wide gap, those of which a bin holds this many are short.
const VERY_SHORT: u64 = 20;
/// The most gaps that are tried.
const GAPS: usize = 3;

pub struct Short {
    solve: Solve,
    /// Numbers of long lengths that are still to be tried, the next one last.
    splits: Vec<usize>,
}

impl Short {
    pub fn new(run: &SolveState, solve: Solve) -> Self {
        let (types, capacity) = (run.instance.types(), run.instance.capacity());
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
        splits.sort_unstable_by_key(|&split| Reverse(split));
        Self { solve, splits }
    }
}

impl Method for Short {
    fn turn(&mut self, run: &mut SolveState, ticks: u64, _: &mut Prices) -> bool {
        let Some(split) = self.splits.pop() else { return false };
        let part = |types: &[ItemType]| {
            let demands = types.iter().map(|kind| (kind.length, kind.demand));
            Instance::new(run.instance.capacity(), demands).expect("part of a valid instance")
        };
        let (long, short) = run.instance.types().split_at(split);
        let (long, short, aim) = (part(long), part(short), run.bound());
        let (packing, bound, certificate) = run.nested(&long, ticks, |inner| {
            // Fewer bins than the whole instance needs are of no use.
            inner.good_enough = aim;
            (self.solve)(inner);
            (std::mem::take(&mut inner.best), inner.bound(), inner.certificate.take())
        });
        if let Some(Certificate { mut values, bin_value, .. }) = certificate {
            values.resize(run.instance.types().len(), 0);
            run.certify(Certificate::new(values, bin_value));
        }
        run.prove(bound);
        if let Some(packing) = top_up(run, &packing, &short, run.bound()) {
            run.offer(packing);
        }
        if packing.bins() > run.bound() {
            self.splits.insert(0, split);
        }
        !self.splits.is_empty()
    }
}
