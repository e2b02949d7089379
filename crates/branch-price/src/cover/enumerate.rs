//! The enumeration of every pattern that waste and reduced cost allow.

use super::filter::Filter;
use super::pool::{Pool, PoolColumn};
use crate::node::{Node, Pattern};
use crate::run::SolveState;
use crate::walk::Walk;

/// A pool holds at most this many entries for each column that it may have.
const MEAN_ENTRIES: usize = 12;

/// Every pattern, maximal or not, that can be in a packing of the node's items in `bins` bins.
/// The node has no conflicts. Returns nothing if there are more than `most_columns`, or if `ticks`
/// do not find them all.
pub fn enumerate(
    run: &mut SolveState,
    node: &Node,
    bins: u64,
    filter: &Filter,
    most_columns: usize,
    ticks: u64,
) -> Option<Pool> {
    debug_assert!(node.items.iter().all(|item| item.conflicts.is_empty()));
    let mut pool = Pool::empty(node, bins, filter);
    if node.spare_room(node.fixed_bins + bins).is_none() || filter.gap < 0 {
        return Some(pool);
    }
    // No sum of values is below this floor.
    let least = (i128::from(filter.most) - filter.gap).max(-1 << 60) as i64;
    let (spare, deadline) = (pool.spare, run.budget.work().saturating_add(ticks));
    let walk =
        Walk { node, spare, values: &filter.values, least, table_ticks: ticks / 2, deadline };
    let (mut entries, mut fits) = (0, true);
    walk.visit(run, &mut |pattern: &Pattern, _| {
        entries += pattern.len();
        fits &= pool.columns.len() < most_columns && entries / MEAN_ENTRIES <= most_columns;
        pool.columns.extend(fits.then(|| PoolColumn::new(node, filter, pattern.clone())));
        if fits { least } else { i64::MAX }
    })?;
    run.budget.spend(60 * pool.columns.len() as u64);
    fits.then_some(pool)
}
