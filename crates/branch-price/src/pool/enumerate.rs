//! The enumeration of every pattern that waste and reduced cost allow.

use super::{Filter, Pool, PoolColumn};
use crate::node::{Node, Pattern};
use crate::patterns::walk::Walk;
use crate::state::SolveState;

/// A pool holds at most this many entries for each column that it may have.
const MEAN_ENTRIES: usize = 12;

/// Why there is no pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unlisted {
    TooMany,
    OutOfTicks,
}

/// Every pattern, maximal or not, that can be in a packing that meets the node's aim. The node has
/// no conflicts, and the filter lets through no pattern of more than `most_items`.
pub fn enumerate(
    run: &mut SolveState,
    node: &Node,
    (filter, most_items): (&Filter, u64),
    most_columns: usize,
    ticks: u64,
) -> Result<Pool, Unlisted> {
    debug_assert!(node.items.iter().all(|item| item.conflicts.is_empty()));
    let mut pool = Pool::empty(node, filter);
    if node.spare_room().is_none() || filter.gap < 0 {
        return Ok(pool);
    }
    // No sum of values is below this floor.
    let least = (i128::from(filter.most) - filter.gap).max(-1 << 60) as i64;
    let (spare, deadline) = (pool.spare, run.budget.work().saturating_add(ticks));
    let (values, table_ticks) = (&filter.values, ticks / 2);
    let walk = Walk { node, spare, values, least, most_items, table_ticks, deadline };
    let (mut entries, mut fits) = (0, true);
    let walked = walk.visit(run, &mut |pattern: &Pattern, _| {
        entries += pattern.len();
        fits &= pool.columns.len() < most_columns && entries / MEAN_ENTRIES <= most_columns;
        pool.columns.extend(fits.then(|| PoolColumn::new(node, filter, pattern.clone())));
        if fits { least } else { i64::MAX }
    });
    run.budget.spend(60 * pool.columns.len() as u64);
    fits.then_some(()).ok_or(Unlisted::TooMany)?;
    walked.map(|()| pool).ok_or(Unlisted::OutOfTicks)
}
