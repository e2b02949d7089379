//! The master problem of a node as an LP: a row for each item type and cut, a column for each pattern.
//!
//! Every row is an equation. Helper columns keep it feasible and its duals tame. They only relax
//! it, and no bound relies on them. Costs are shifted by the parent's duals, so that the LP starts
//! from those whichever of the parent's basic columns survive.

use cutbench_solver::Parameter;

use crate::lp::Entry;
use crate::node::{Column, Node, Pattern};
use crate::state::{SolveState, Switch};

pub const EXCHANGING: Switch = Switch {
    name: "exchange",
    summary: "Let an item take the place of a longer one in the root LP and in dives.",
};
pub const COLUMNS_PER_ROW: Parameter =
    Parameter::whole("columns_per_row", 5, 2..=100, "Patterns that an LP keeps for each row");

/// A shifted cost below this is zero, so its column may start in the basis.
const TIGHT: f64 = 1e-8;

/// An item's helpers: a bin of its own, a discarded copy, and its place given to the next shorter.
const COVER: usize = 0;
const DISCARD: usize = 1;
const EXCHANGE: usize = 2;

/// What a column that is not a pattern does.
#[derive(Clone, Copy)]
enum Helper {
    /// An item, and the kind of its helper.
    Item(usize, usize),
    Slack(usize),
}

/// The link between a node and the LP that is loaded for it.
pub struct Master {
    /// The most room that a pattern may leave.
    pub waste: u64,
    pub rhs: Vec<u64>,
    pub duals: Vec<f64>,
    pub objective: f64,
    /// The ticks of the latest solve.
    pub ticks: u64,
    shift: Vec<f64>,
    helpers: Vec<Helper>,
    /// For each item, its rows of cuts and its weight in them.
    memberships: Vec<Vec<(u32, u64)>>,
    entries: Vec<Entry>,
}

impl Master {
    /// Loads the node's LP, with the basis that it inherited.
    pub fn load(run: &mut SolveState, node: &mut Node, waste: u64) -> Self {
        let mut rhs = node.demands();
        let mut memberships = vec![Vec::new(); rhs.len()];
        for cut in &node.cuts {
            cut.weights
                .iter()
                .for_each(|&(item, weight)| memberships[item].push((rhs.len() as u32, weight)));
            rhs.push(
                cut.weights.iter().map(|&(item, weight)| weight * rhs[item]).sum::<u64>()
                    / cut.divisor,
            );
        }
        run.lp.reset(&rhs.iter().map(|&rhs| rhs as f64).collect::<Vec<_>>());
        let shift = node
            .items
            .iter()
            .map(|item| item.dual)
            .chain(node.cuts.iter().map(|cut| cut.dual))
            .collect();
        let (duals, helpers, entries) = Default::default();
        let mut master = Self {
            waste,
            rhs,
            duals,
            objective: 0.0,
            ticks: 0,
            shift,
            helpers,
            memberships,
            entries,
        };

        // Under a cap on waste, a free discard would let surplus items pad any pattern. Charging
        // for it lets duals go negative, and refutes a node by a far wider margin.
        let discard = if waste < node.capacity { 1.0 } else { 0.0 };
        // Columns of the old basis, short ones first.
        let mut basis = Vec::new();
        let mut add_helper =
            |run: &mut SolveState, helper, cost, entries: &[Entry], basic: bool| {
                let cost = cost - worth(entries, &master.shift);
                run.lp.add_column(cost, entries);
                basis.extend((basic && cost.abs() < TIGHT).then_some((0, master.helpers.len())));
                master.helpers.push(helper);
            };
        for (index, item) in node.items.iter().enumerate() {
            let (row, basic) = (index as u32, item.basic_helpers);
            add_helper(run, Helper::Item(index, COVER), 1.0, &[(row, 1.0)], basic[COVER]);
            add_helper(run, Helper::Item(index, DISCARD), discard, &[(row, -1.0)], basic[DISCARD]);
            if node.loose && run.on(EXCHANGING) && index + 1 < node.items.len() {
                add_helper(
                    run,
                    Helper::Item(index, EXCHANGE),
                    0.0,
                    &[(row, -1.0), (row + 1, 1.0)],
                    basic[EXCHANGE],
                );
            }
        }
        for (index, cut) in node.cuts.iter().enumerate() {
            let row = (node.items.len() + index) as u32;
            add_helper(run, Helper::Slack(index), 0.0, &[(row, 1.0)], cut.slack.is_some());
        }
        for column in std::mem::take(&mut node.columns) {
            if node.capacity - node.load(&column.pattern) <= waste {
                let index = master.helpers.len() + node.columns.len();
                let length = column.pattern.len();
                let cost = master.add(run, node, column.pattern);
                basis.extend(
                    (column.value.is_some() && cost.abs() < TIGHT).then_some((length, index)),
                );
            }
        }
        basis.sort_unstable();
        let basis: Vec<usize> = basis.into_iter().map(|(_, index)| index).collect();
        run.budget.spend(60 * master.helpers.len() as u64);
        run.lp.suggest_basis(&basis, &mut run.budget);
        master
    }

    fn write_entries(&mut self, node: &Node, pattern: &Pattern) {
        self.entries.clear();
        for &(item, copies) in pattern {
            self.entries.extend(
                self.memberships[item].iter().map(|&(row, weight)| (row, (weight * copies) as f64)),
            );
        }
        self.entries.sort_unstable_by_key(|entry| entry.0);
        self.entries.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
            next.0 == kept.0
        });
        self.entries.retain_mut(|(row, weight)| {
            *weight = (*weight as u64 / node.cuts[*row as usize - node.items.len()].divisor) as f64;
            *weight > 0.0
        });
        self.entries.extend(pattern.iter().map(|&(item, copies)| (item as u32, copies as f64)));
    }

    /// Adds a pattern to the node and the LP, and returns its shifted cost.
    pub fn add(&mut self, run: &mut SolveState, node: &mut Node, pattern: Pattern) -> f64 {
        self.write_entries(node, &pattern);
        let cost = 1.0 - worth(&self.entries, &self.shift);
        run.lp.add_column(cost, &self.entries);
        run.budget.spend(30 + 10 * self.entries.len() as u64);
        node.columns.push(Column { pattern, value: None });
        cost
    }

    /// Adds those of the patterns that would improve the LP's solution.
    pub fn add_improving(&mut self, run: &mut SolveState, node: &mut Node, patterns: Vec<Pattern>) {
        for pattern in patterns {
            self.write_entries(node, &pattern);
            if worth(&self.entries, &self.duals) > 1.0 + 2e-11 {
                self.add(run, node, pattern);
            }
        }
    }

    /// Solves the LP, or gets it down to `enough`, and stores the solution in the node.
    pub fn solve(&mut self, run: &mut SolveState, node: &mut Node, enough: f64) -> bool {
        let total = |duals: &[f64]| {
            duals.iter().zip(&self.rhs).map(|(dual, &rhs)| dual * rhs as f64).sum::<f64>()
        };
        let start = run.budget.work();
        if !run.lp.solve(enough - total(&self.shift), &mut run.budget) {
            return false;
        }
        self.duals =
            run.lp.duals().iter().zip(&self.shift).map(|(dual, shift)| dual + shift).collect();
        self.ticks = run.budget.work() - start;
        self.objective = total(&self.duals);
        let duals = node.items.iter_mut().map(|item| &mut item.dual);
        for (stored, &dual) in
            duals.chain(node.cuts.iter_mut().map(|cut| &mut cut.dual)).zip(&self.duals)
        {
            *stored = dual;
        }
        let mut exchanged = false;
        for (index, &helper) in self.helpers.iter().enumerate() {
            let value = run.lp.value(index);
            match helper {
                Helper::Item(item, kind) => {
                    node.items[item].basic_helpers[kind] = value.is_some();
                    exchanged |= kind == EXCHANGE && value.is_some();
                }
                Helper::Slack(cut) => node.cuts[cut].slack = value,
            }
        }
        for (index, column) in node.columns.iter_mut().enumerate() {
            column.value = run.lp.value(self.helpers.len() + index);
        }
        if node.loose {
            run.count(EXCHANGING, exchanged, 0);
        }
        run.budget.spend(3 * (self.helpers.len() + node.columns.len()) as u64);
        self.forget_columns(run, node);
        true
    }

    /// Keeps the LP small by dropping the patterns with the highest reduced costs.
    fn forget_columns(&self, run: &mut SolveState, node: &mut Node) {
        // With too few, a degenerate LP prices the same ones over and over.
        let wanted = run.values.whole(&COLUMNS_PER_ROW) as usize * self.rhs.len() + 50;
        if node.columns.len() < wanted + wanted / 2 {
            return;
        }
        let first = self.helpers.len();
        let mut idle: Vec<usize> =
            (0..node.columns.len()).filter(|&i| node.columns[i].value.is_none()).collect();
        idle.sort_by_cached_key(|&i| {
            (std::cmp::Reverse((run.lp.reduced_cost(first + i) * 1e9) as i64), i)
        });
        let mut keep = vec![true; first + node.columns.len()];
        idle.iter()
            .take(node.columns.len() - wanted)
            .for_each(|&index| keep[first + index] = false);
        run.lp.retain(&keep);
        run.budget.spend(node.size());
        let mut flags = keep[first..].iter();
        node.columns.retain(|_| flags.next() == Some(&true));
    }
}

fn worth(entries: &[Entry], duals: &[f64]) -> f64 {
    entries.iter().map(|&(row, coefficient)| coefficient * duals[row as usize]).sum()
}
