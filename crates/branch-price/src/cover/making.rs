//! The making of a pool: the duals that it rests on, and which columns a partial one gets.

use super::enumerate::enumerate;
use super::filter::Filter;
use super::parameters::PARTIAL_COLUMNS;
use super::pool::{Pool, PoolColumn};
use crate::master::Master;
use crate::node::Node;
use crate::refutation::narrow;
use crate::run::SolveState;

/// An LP value this close to that of the lengths alone has reached it.
const CLOSE: f64 = 1e-8;
/// The most that a column of a partial pool may be charged, in mean costs of a bin.
const MOST_CHARGE: i128 = 200;

/// The filter of an optimal dual solution, if `ticks` find one. The node keeps its new columns, so
/// that a later call goes on from here.
pub fn optimal_filter(
    run: &mut SolveState,
    node: &mut Node,
    bins: u64,
    ticks: u64,
) -> Option<Filter> {
    let spare = node.spare_room(node.fixed_bins + bins).unwrap_or(0);
    if spare == 0 || node.items.is_empty() {
        return Some(Filter::lengths(node));
    }
    let deadline = run.budget.work().saturating_add(ticks);
    let share = |length: u64| length as f64 / node.capacity as f64;
    let shares: Vec<f64> = node.items.iter().map(|item| share(item.length)).collect();
    let least = share(node.total_length()) + CLOSE;
    let mut master = Master::load(run, node, spare.min(node.capacity));
    while run.budget.work() < deadline {
        if !master.solve(run, node, least) || master.objective <= least + CLOSE {
            return Filter::of_duals(run, node, bins, &shares).map(|priced| priced.0);
        }
        let (filter, patterns) = Filter::of_duals(run, node, bins, &master.duals)?;
        let before = node.columns.len();
        master.add_improving(run, node, patterns);
        if node.columns.len() == before || filter.gap < 0 {
            return Some(filter);
        }
    }
    None
}

/// The complete pool under duals from inside the optimal face, if `ticks` find a small one.
pub fn interior_pool(
    run: &mut SolveState,
    node: &Node,
    bins: u64,
    most_columns: usize,
    ticks: u64,
) -> Option<Pool> {
    let narrowed = narrow(run, node, bins, most_columns, ticks)?;
    let filter = Filter::new(node, bins, narrowed.values, narrowed.most);
    let columns = narrowed.patterns.into_iter().map(|at| PoolColumn::new(node, &filter, at));
    Some(Pool { columns: columns.collect(), ..Pool::empty(node, bins, &filter) })
}

/// Partial pools of growing size. A pattern is charged its cost, and for each of its items the mean
/// cost of a bin. A pool holds the patterns up to some charge.
#[derive(Default)]
pub struct Ladder {
    /// The charge, in mean costs, and the size of the last pool.
    charge: i128,
    size: usize,
}

impl Ladder {
    /// The next pool that is twice as large as the last and has columns for nearly all items,
    /// unless it has more than `most_columns`.
    pub fn climb(
        &mut self,
        run: &mut SolveState,
        node: &Node,
        filter: &Filter,
        most_columns: usize,
        ticks: u64,
    ) -> Option<Pool> {
        let (bins, items) = (run.lower_bound - node.fixed_bins, node.items.len());
        let most = most_columns.min(run.values.whole(&PARTIAL_COLUMNS) as usize * items);
        // The fees of a whole bin must stay far from overflow.
        let most_items = node.capacity / node.items.last()?.length;
        let mean = filter.gap.max(0) / i128::from(bins.max(1));
        let fee = mean.min(i128::from((1 << 56) / most_items)) as i64 + 1;
        let values = filter.values.iter().map(|value| value - fee).collect();
        let mut charged = Filter { values, most: filter.most, gap: 0 };
        let deadline = run.budget.work().saturating_add(ticks);
        while self.charge < MOST_CHARGE {
            let charge = self.charge.max(1) + 1 + self.charge / 6;
            charged.gap = charge * i128::from(fee);
            let ticks = deadline.checked_sub(run.budget.work())?;
            let pool = enumerate(run, node, bins, &charged, most, ticks)?;
            self.charge = charge;
            let mut bare = vec![true; items];
            pool.columns.iter().flat_map(|at| &at.pattern).for_each(|entry| bare[entry.0] = false);
            let broad = 10 * bare.iter().filter(|&&bare| bare).count() <= items;
            if broad && pool.columns.len() >= (2 * self.size).max(items) {
                self.size = pool.columns.len();
                let columns = pool.columns.into_iter();
                let columns = columns.map(|at| PoolColumn::new(node, filter, at.pattern)).collect();
                return Some(Pool { columns, gap: filter.gap, complete: false, ..pool });
            }
        }
        None
    }
}
