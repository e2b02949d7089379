//! Which patterns a packing with few bins can have, judged by whole-number values of the items.
//!
//! If no bin is worth more than `most`, the bins of a packing fall short of that by
//! `bins * most - total` together, so none of them falls short by more.

use crate::duals::WholeDuals;
use crate::node::{Node, Pattern};
use crate::pricing::Knapsack;
use crate::run::SolveState;

/// A pattern beats a bin if it does so by two to the minus this.
const PRECISION: u32 = 35;

/// Values for the items of a node without cuts.
#[derive(Clone, Debug)]
pub struct Filter {
    pub values: Vec<i64>,
    /// No pattern within the spare room is worth more. It is not negative.
    pub most: i64,
    /// The most that all bins fall short together. Below zero, there is no packing.
    pub gap: i128,
}

impl Filter {
    /// The filter of these values, for a packing of the node's items in `bins` bins. The values of
    /// all copies that fit in a bin must add up to less than 2^60 in size.
    pub fn new(node: &Node, bins: u64, values: Vec<i64>, most: i64) -> Self {
        let worth = values.iter().zip(&node.items);
        let total: i128 = worth.map(|(&value, item)| value as i128 * item.demand as i128).sum();
        Self { values, most, gap: i128::from(bins) * i128::from(most) - total }
    }

    /// The filter that leaves the choice to the waste alone.
    pub fn lengths(node: &Node) -> Self {
        Self { values: vec![0; node.items.len()], most: 0, gap: 0 }
    }

    /// Rounds any duals and prices them exactly, for a packing of the node's items in `bins` bins.
    /// Also returns patterns that are worth more than a bin, if there are any.
    pub fn of_duals(
        run: &mut SolveState,
        node: &Node,
        bins: u64,
        duals: &[f64],
    ) -> Option<(Self, Vec<Pattern>)> {
        debug_assert!(node.cuts.is_empty());
        let waste = node.spare_room(node.fixed_bins + bins)?.min(node.capacity);
        let duals = WholeDuals::round(node, duals, &node.demands());
        let knapsack = Knapsack::new(node, waste, &duals.values, &[]);
        run.budget.spend(40 * node.items.len() as u64 + 300);
        let threshold = duals.one + (duals.one >> PRECISION);
        let priced = run.pricer.price(&knapsack, threshold, true, &mut run.budget)?;
        Some((Self::new(node, bins, duals.values, priced.most), priced.patterns))
    }
}
