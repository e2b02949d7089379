//! Which patterns a packing with few bins can have, judged by whole-number values of the items.
//!
//! If no bin is worth more than `most`, the bins of a packing fall short of that by
//! `bins * most - total` together, so none of them falls short by more.

use crate::node::{Node, Pattern};
use crate::patterns::pricing::Knapsack;
use crate::relaxation::duals::WholeDuals;
use crate::relaxation::generation::DIVERSE;
use crate::relaxation::master::Master;
use crate::state::SolveState;

/// A pattern beats a bin if it does so by two to the minus this.
const PRECISION: u32 = 35;
/// An LP value this close to that of the lengths alone has reached it.
const CLOSE: f64 = 1e-8;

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
    /// The filter of these values, for a packing that meets the node's aim. The values of
    /// all copies that fit in a bin must add up to less than 2^60 in size.
    pub fn new(node: &Node, values: Vec<i64>, most: i64) -> Self {
        let worth = values.iter().zip(&node.items);
        let total: i128 = worth.map(|(&value, item)| value as i128 * item.demand as i128).sum();
        Self { values, most, gap: i128::from(node.open_bins()) * i128::from(most) - total }
    }

    /// The filter that leaves the choice to the waste alone.
    pub fn lengths(node: &Node) -> Self {
        Self { values: vec![0; node.items.len()], most: 0, gap: 0 }
    }

    /// The filter of an optimal dual solution, if the turn finds one. The node keeps its new columns,
    /// so that a later call goes on from here.
    pub fn optimal(run: &mut SolveState, node: &mut Node) -> Option<Self> {
        let spare = node.spare_room().unwrap_or(0).min(node.capacity);
        if spare == 0 || node.items.is_empty() {
            return Some(Self::lengths(node));
        }
        let share = |length: u64| length as f64 / node.capacity as f64;
        let shares: Vec<f64> = node.items.iter().map(|item| share(item.length)).collect();
        let least = share(node.total_length()) + CLOSE;
        let mut master = Master::load(run, node, spare);
        loop {
            if !master.solve(run, node, least) || master.objective <= least + CLOSE {
                return Self::of_duals(run, node, spare, &shares).map(|priced| priced.0);
            }
            let (filter, patterns) = Self::of_duals(run, node, spare, &master.duals)?;
            let before = node.columns.len();
            master.add_improving(run, node, patterns);
            if node.columns.len() == before || filter.gap < 0 {
                return Some(filter);
            } else if run.turn_is_over() {
                return None;
            }
        }
    }

    /// Rounds any duals and prices them exactly. Also returns patterns that are worth more than a
    /// bin, if there are any.
    fn of_duals(
        run: &mut SolveState,
        node: &Node,
        waste: u64,
        duals: &[f64],
    ) -> Option<(Self, Vec<Pattern>)> {
        debug_assert!(node.cuts.is_empty());
        let duals = WholeDuals::round(node, duals, &node.demands());
        let knapsack = Knapsack::new(node, waste, &duals.values, &[]);
        let threshold = duals.one + (duals.one >> PRECISION);
        let ticks = run.grace_ends().saturating_sub(run.budget.work());
        let mut budget = run.budget.request_within(ticks).budget();
        let priced = run.pricer.price(&knapsack, threshold, run.on(DIVERSE), &mut budget);
        run.budget.spend(budget.work() + 40 * node.items.len() as u64 + 300);
        priced.map(|priced| (Self::new(node, duals.values, priced.most), priced.patterns))
    }
}
