//! Finds item values under which few patterns are left.
//!
//! The duals of one vertex leave every pattern that happens to be tight there. So the LP here
//! gives a discount on each pattern outside a kept set, which makes the duals price all those
//! below a bin by that margin. While the discount pays, the patterns that earn it join the set.
//! In the end the set is about what fractional packings can use, and the duals rule out the rest.

use std::collections::BTreeMap;

use super::{Filter, Pool, PoolColumn, Unlisted};
use crate::lp::Entry;
use crate::node::{Node, Pattern};
use crate::patterns::walk::Walk;
use crate::relaxation::program::{MISS, Program, largest_scale, whole};
use crate::state::SolveState;

/// The discount is this, and a multiple of the gap between the bins and the LP's value.
const LEAST_DISCOUNT: f64 = 0.02;
const DISCOUNT_PER_GAP: f64 = 4.0;
/// The new patterns that the first round takes for each longest item.
const FIRST_SHARE: usize = 12;
/// Idle patterns outside the set are forgotten when the LP has this many for each row.
const IDLE_PER_ROW: usize = 10;

#[derive(Clone, Copy, Default)]
struct Member {
    kept: bool,
    value: Option<f64>,
}

pub struct Narrowing {
    pub node: Node,
    columns: BTreeMap<Pattern, Member>,
    duals: Vec<f64>,
    helpers: Vec<[bool; 2]>,
    discount: f64,
    /// The new patterns that a round takes for each longest item.
    share: usize,
}

impl Narrowing {
    /// The node has no cuts and no conflicts, and its LP solution is the start.
    pub fn new(node: Node) -> Self {
        let spare = node.spare_room().unwrap_or(0);
        let allowed =
            node.columns.iter().filter(|c| node.capacity - node.load(&c.pattern) <= spare);
        let columns = allowed.map(|c| (c.pattern.clone(), Member { kept: false, value: c.value }));
        let duals: Vec<f64> = node.items.iter().map(|item| item.dual).collect();
        let value: f64 = node.items.iter().map(|item| item.dual * item.demand as f64).sum();
        let gap = (node.open_bins() as f64 - value).max(0.0);
        let discount = (LEAST_DISCOUNT + DISCOUNT_PER_GAP * gap).min(0.5);
        let (columns, helpers) = (columns.collect(), vec![[false; 2]; duals.len()]);
        Self { node, columns, duals, helpers, discount, share: FIRST_SHARE }
    }

    /// Goes on until it has the complete pool and its filter, more than about `most_columns` are
    /// left, or the turn is over.
    pub fn resume(
        &mut self,
        run: &mut SolveState,
        most_columns: usize,
    ) -> Result<(Filter, Pool), Unlisted> {
        while !run.turn_is_over() {
            let objective = self.solve(run).ok_or(Unlisted::TooMany)?;
            if objective < self.node.open_bins() as f64 - 0.75 * self.discount
                && self.keep_support()
            {
                continue;
            }
            let kept = self.columns.values().filter(|column| column.kept).count();
            self.forget_idle(kept);
            if self.columns.len() > most_columns {
                return Err(Unlisted::TooMany);
            } else if let Some(listed) = self.price(run) {
                return Ok(listed);
            }
        }
        Err(Unlisted::OutOfTicks)
    }

    fn solve(&mut self, run: &mut SolveState) -> Option<f64> {
        let demands = self.node.items.iter().map(|item| item.demand);
        let mut program = Program::new(run, demands.zip(self.duals.iter().copied()));
        for (row, &basic) in self.helpers.iter().enumerate() {
            program.add_helpers(run, row, [MISS; 2], basic);
        }
        let mut entries: Vec<Entry> = Vec::new();
        for (pattern, column) in &self.columns {
            entries.clear();
            entries.extend(pattern.iter().map(|&(item, copies)| (item as u32, copies as f64)));
            let cost = if column.kept { 1.0 } else { 1.0 - self.discount };
            program.add(run, cost, &entries, column.value.is_some());
        }
        let mut solution = program.solve(run)?;
        self.helpers.fill_with(|| solution.helpers());
        self.columns.values_mut().zip(solution.values).for_each(|(c, value)| c.value = value);
        self.duals = solution.duals;
        Some(solution.objective)
    }

    /// Says whether the solution has patterns outside the set.
    fn keep_support(&mut self) -> bool {
        let used = self.columns.values_mut().filter(|c| !c.kept && c.value > Some(1e-7));
        used.map(|column| column.kept = true).count() > 0
    }

    fn forget_idle(&mut self, kept: usize) {
        if self.columns.len() - kept > IDLE_PER_ROW * self.duals.len() + 200 {
            let worth = |&(item, copies): &(usize, u64)| self.duals[item] * copies as f64;
            let is_near = |pattern: &Pattern| {
                pattern.iter().map(worth).sum::<f64>() > 1.0 - 1.5 * self.discount
            };
            self.columns.retain(|pattern, c| c.kept || c.value.is_some() || is_near(pattern));
        }
    }

    /// Lists what the duals leave, with a share of new patterns for each longest item, which the LP
    /// gets. Returns the pool if that is all.
    fn price(&mut self, run: &mut SolveState) -> Option<(Filter, Pool)> {
        let (node, share, deadline) = (&self.node, self.share, run.grace_ends());
        let (bins, spare) = (node.open_bins(), node.spare_room().unwrap_or(0));
        let items: u64 = node.items.iter().map(|item| item.demand).sum();
        let uses =
            self.duals.iter().enumerate().map(|(item, &dual)| (dual, node.most_copies(item)));
        // On this scale the rounding of all items is small beside the allowance of one bin.
        let one = (((bins * items).next_power_of_two() << 12) as i64).min(largest_scale(uses));
        let allowance = (one as f64 * self.discount / (8 * bins.max(1)) as f64) as i64;
        let values: Vec<i64> = self.duals.iter().map(|&dual| whole(dual, one)).collect();
        let worths = values.iter().zip(&node.items);
        let total: i128 = worths.map(|(&v, item)| i128::from(v) * i128::from(item.demand)).sum();
        let least = |most: i64| total - (i128::from(bins) - 1) * i128::from(most);
        let floor = least(one + allowance).clamp(-1 << 60, one.into()) as i64;

        let (mut listed, mut fresh) = (Vec::new(), vec![0; node.items.len()]);
        let table_ticks = deadline.saturating_sub(run.budget.work()) / 16;
        let most_items = u64::MAX;
        let walk =
            Walk { node, spare, values: &values, least: floor, most_items, table_ticks, deadline };
        walk.visit(run, &mut |pattern: &Pattern, worth| {
            listed.push((pattern.clone(), worth));
            let count = &mut fresh[pattern[0].0];
            *count += usize::from(!self.columns.contains_key(pattern));
            if *count < share { floor } else { i64::MAX }
        })?;
        let most = listed.iter().map(|entry| entry.1).fold(floor.max(0), i64::max);
        if fresh.iter().all(|&count| count < share) && least(most) >= floor.into() {
            listed.retain(|entry| i128::from(entry.1) >= least(most));
            let filter = Filter::new(node, values, most);
            let columns = listed.into_iter().map(|entry| PoolColumn::new(node, &filter, entry.0));
            let pool = Pool { columns: columns.collect(), ..Pool::empty(node, &filter) };
            return Some((filter, pool));
        }
        run.budget.spend(200 * listed.len() as u64);
        for (pattern, _) in listed {
            self.columns.entry(pattern).or_default();
        }
        self.share += 1 + share / 16;
        None
    }
}
