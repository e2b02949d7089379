//! Finds item values under which few patterns are left.
//!
//! The duals of one vertex leave every pattern that happens to be tight there. So the LP here
//! gives a discount on each pattern outside a kept set, which makes the duals price all those
//! below a bin by that margin. While the discount pays, the patterns that earn it join the set.
//! In the end the set is about what fractional packings can use, and the duals rule out the rest.

use std::collections::BTreeMap;

use super::program::{MISS, Program, largest_scale, whole};
use crate::lp::Entry;
use crate::node::{Node, Pattern};
use crate::run::SolveState;
use crate::walk::Walk;

/// The discount is this, and a multiple of the gap between the bins and the LP's value.
const LEAST_DISCOUNT: f64 = 0.02;
const DISCOUNT_PER_GAP: f64 = 4.0;
/// The new patterns that the first round takes for each longest item.
const FIRST_SHARE: usize = 12;
/// Idle patterns outside the set are forgotten when the LP has this many for each row.
const IDLE_PER_ROW: usize = 10;

/// Item values, and what they leave.
pub struct Narrowed {
    pub values: Vec<i64>,
    /// No pattern within the spare room is worth more. It is not negative.
    pub most: i64,
    /// Every pattern that a packing can have.
    pub patterns: Vec<Pattern>,
}

#[derive(Clone, Copy, Default)]
struct Column {
    kept: bool,
    value: Option<f64>,
}

struct Narrowing<'a> {
    node: &'a Node,
    columns: BTreeMap<Pattern, Column>,
    duals: Vec<f64>,
    helpers: Vec<[bool; 2]>,
    discount: f64,
}

/// Lists the patterns of a packing of the node's items in `bins` bins. The node has no cuts and no
/// conflicts, and its LP solution is the start. Returns nothing if more than about `most_columns`
/// are left, or if `ticks` do not suffice.
pub fn narrow(
    run: &mut SolveState,
    node: &Node,
    bins: u64,
    most_columns: usize,
    ticks: u64,
) -> Option<Narrowed> {
    let spare = node.spare_room(node.fixed_bins + bins)?;
    let deadline = run.budget.work().saturating_add(ticks);
    let allowed = node.columns.iter().filter(|c| node.capacity - node.load(&c.pattern) <= spare);
    let columns = allowed.map(|c| (c.pattern.clone(), Column { kept: false, value: c.value }));
    let duals: Vec<f64> = node.items.iter().map(|item| item.dual).collect();
    let value: f64 = node.items.iter().map(|item| item.dual * item.demand as f64).sum();
    let discount = LEAST_DISCOUNT + DISCOUNT_PER_GAP * (bins as f64 - value).max(0.0);
    let (columns, helpers) = (columns.collect(), vec![[false; 2]; duals.len()]);
    let mut narrowing = Narrowing { node, columns, duals, helpers, discount: discount.min(0.5) };
    let mut share = FIRST_SHARE;
    while run.budget.work() < deadline {
        let objective = narrowing.solve(run)?;
        if objective < bins as f64 - 0.75 * narrowing.discount && narrowing.keep_support() {
            continue;
        }
        let kept = narrowing.columns.values().filter(|column| column.kept).count();
        narrowing.forget_idle(kept);
        if narrowing.columns.len() > most_columns {
            return None;
        } else if let Some(narrowed) = narrowing.price(run, bins, spare, share, deadline)? {
            return Some(narrowed);
        }
        share += 1 + share / 16;
    }
    None
}

impl Narrowing<'_> {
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

    /// Lists what the duals leave, with up to `share` new patterns for each longest item, which
    /// the LP gets. Returns the list if that is all.
    fn price(
        &mut self,
        run: &mut SolveState,
        bins: u64,
        spare: u64,
        share: usize,
        deadline: u64,
    ) -> Option<Option<Narrowed>> {
        let node = self.node;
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
        let walk = Walk { node, spare, values: &values, least: floor, table_ticks, deadline };
        walk.visit(run, &mut |pattern: &Pattern, worth| {
            listed.push((pattern.clone(), worth));
            let count = &mut fresh[pattern[0].0];
            *count += usize::from(!self.columns.contains_key(pattern));
            if *count < share { floor } else { i64::MAX }
        })?;
        let most = listed.iter().map(|entry| entry.1).fold(floor.max(0), i64::max);
        if fresh.iter().all(|&count| count < share) && least(most) >= floor.into() {
            listed.retain(|entry| i128::from(entry.1) >= least(most));
            let patterns = listed.into_iter().map(|entry| entry.0).collect();
            return Some(Some(Narrowed { values, most, patterns }));
        }
        run.budget.spend(200 * listed.len() as u64);
        for (pattern, _) in listed {
            self.columns.entry(pattern).or_default();
        }
        Some(None)
    }
}
