//! The enumeration of every pattern that waste and reduced cost allow.

use cutbench_solver::Budget;

use super::filter::Filter;
use super::pool::{Pool, PoolColumn};
use crate::node::{Node, Pattern};
use crate::pricing::{Knapsack, Table};
use crate::run::Run;

/// A pool holds at most this many entries for each column that it may have.
const MEAN_ENTRIES: usize = 12;

/// Every pattern, maximal or not, that can be in a packing of the node's items in `bins` bins.
/// The node has no cuts and no conflicts. Returns nothing if there are more than `most_columns`,
/// or if `ticks` do not find them all.
pub fn enumerate(
    run: &mut Run,
    node: &Node,
    bins: u64,
    filter: &Filter,
    most_columns: usize,
    ticks: u64,
) -> Option<Pool> {
    debug_assert!(node.cuts.is_empty() && node.items.iter().all(|item| item.conflicts.is_empty()));
    let spare = node.spare_room(node.fixed_bins + bins);
    let mut pool = Pool {
        demands: node.demands(),
        bins,
        spare: spare.unwrap_or(0),
        gap: filter.gap,
        columns: Vec::new(),
        complete: true,
    };
    if spare.is_none() || filter.gap < 0 || node.items.is_empty() {
        return Some(pool);
    }
    let deadline = run.budget.work().saturating_add(ticks);
    // Below the capacity, the table keeps the worthless items too, each in the node's place.
    let waste = pool.spare.min(node.capacity - 1);
    let knapsack = Knapsack::new(node, waste, &filter.values, &[]);
    let table = run.pricer.table_within(&knapsack, ticks / 2, &mut run.budget)?;
    let mut walk = Walk {
        node,
        filter,
        table,
        budget: &mut run.budget,
        deadline,
        waste,
        // No sum of values is below this floor, and the table's mark of an unfillable room is.
        least: (i128::from(filter.most) - filter.gap).max(-1 << 60) as i64,
        most_columns,
        entries_left: most_columns.saturating_mul(MEAN_ENTRIES),
        path: Vec::new(),
        columns: &mut pool.columns,
    };
    walk.extend(0, node.capacity, 0)?;
    Some(pool)
}

/// A depth-first walk over patterns, from long items to short ones.
struct Walk<'a> {
    node: &'a Node,
    filter: &'a Filter,
    table: &'a Table,
    budget: &'a mut Budget,
    deadline: u64,
    waste: u64,
    /// The least value of a column.
    least: i64,
    most_columns: usize,
    entries_left: usize,
    path: Pattern,
    columns: &'a mut Vec<PoolColumn>,
}

impl Walk<'_> {
    /// Lists the patterns that add items `from..` to the path. Returns nothing at a limit.
    fn extend(&mut self, from: usize, room: u64, value: i64) -> Option<()> {
        let items = &self.node.items;
        let from = from + items[from..].partition_point(|item| item.length > room);
        self.budget.spend(20);
        for (index, item) in items.iter().enumerate().skip(from) {
            if !self.path.is_empty() && value + self.table.bound(index, room) < self.least {
                break;
            }
            let (mut room, mut value, mut copies) = (room, value, 0);
            while copies < item.demand && item.length <= room {
                (room, value) = (room - item.length, value + self.filter.values[index]);
                copies += 1;
                self.budget.spend(4);
                if self.budget.work() >= self.deadline || self.budget.exhausted() {
                    return None;
                } else if value + self.table.bound(index + 1, room) >= self.least {
                    self.path.push((index, copies));
                    if room <= self.waste && value >= self.least {
                        self.keep(room, value)?;
                    }
                    self.extend(index + 1, room, value)?;
                    self.path.pop();
                }
            }
        }
        Some(())
    }

    fn keep(&mut self, waste: u64, value: i64) -> Option<()> {
        debug_assert!(value <= self.filter.most, "the filter's bound on a bin must hold");
        self.entries_left = self.entries_left.checked_sub(self.path.len())?;
        self.budget.spend(40);
        let cost = self.filter.most - value;
        self.columns.push(PoolColumn { pattern: self.path.clone(), waste, cost });
        (self.columns.len() <= self.most_columns).then_some(())
    }
}
