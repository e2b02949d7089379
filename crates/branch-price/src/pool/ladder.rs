//! Partial pools of growing size. A pattern is charged its cost, and for each of its items the mean
//! cost of a bin. A pool holds the patterns up to some charge.

use cutbench_solver::Parameter;

use super::{Filter, Pool, PoolColumn, Unlisted, enumerate};
use crate::node::Node;
use crate::state::SolveState;

pub const PARTIAL_COLUMNS: Parameter = Parameter::whole(
    "partial_columns",
    30,
    0..=200,
    "Most columns for each length in a partial pool",
);

/// The most that a column may be charged, in mean costs of a bin.
const MOST_CHARGE: u64 = 200;

#[derive(Default)]
pub struct Ladder {
    /// The charge, in mean costs, and the size of the last pool.
    charge: u64,
    size: usize,
}

impl Ladder {
    /// The next pool that is twice as large as the last and has columns for nearly all items. Its
    /// columns come from the complete pool of this node and filter, if there is one.
    pub fn climb(
        &mut self,
        run: &mut SolveState,
        (node, filter): (&Node, &Filter),
        complete: Option<&Pool>,
    ) -> Result<Pool, Unlisted> {
        let (bins, items) = (node.open_bins().max(1), node.items.len());
        // Beyond half of it, the complete pool is about as easy to search.
        let half = complete.map_or(usize::MAX, |pool| pool.columns.len() / 2);
        let most = half.min(run.values.whole(&PARTIAL_COLUMNS) as usize * items);
        // The fees of a whole bin must stay far from overflow.
        let most_items = node.capacity / node.items.last().ok_or(Unlisted::TooMany)?.length;
        let mean = filter.gap.max(0) / i128::from(bins);
        let fee = mean.min(i128::from((1 << 56) / most_items)) as i64 + 1;
        let values = filter.values.iter().map(|value| value - fee).collect();
        let mut charged = Filter { values, most: filter.most, gap: 0 };
        // Below the mean number of items in a bin, a pool holds no cover.
        let mean_items = node.demands().iter().sum::<u64>().div_ceil(bins);
        while self.charge < MOST_CHARGE {
            let charge = mean_items.max(self.charge + 1 + self.charge / 6);
            charged.gap = i128::from(charge) * i128::from(fee);
            let mut columns = match complete {
                Some(pool) => {
                    run.budget.spend(20 * pool.columns.len() as u64);
                    let count =
                        |at: &PoolColumn| at.pattern.iter().map(|e| e.1).sum::<u64>() as i64;
                    let is_cheap =
                        |at: &&PoolColumn| i128::from(at.cost + fee * count(at)) <= charged.gap;
                    pool.columns.iter().filter(is_cheap).take(most + 1).cloned().collect()
                }
                None => enumerate(run, node, (&charged, charge), most, run.ticks_left())?.columns,
            };
            (columns.len() <= most).then_some(()).ok_or(Unlisted::TooMany)?;
            self.charge = charge;
            let mut bare = vec![true; items];
            columns.iter().flat_map(|at| &at.pattern).for_each(|entry| bare[entry.0] = false);
            let broad = 10 * bare.iter().filter(|&&bare| bare).count() <= items;
            if broad && columns.len() >= (2 * self.size).max(items) {
                self.size = columns.len();
                let recost = |at: PoolColumn| PoolColumn::new(node, filter, at.pattern);
                columns = columns.into_iter().map(recost).collect();
                return Ok(Pool { columns, complete: false, ..Pool::empty(node, filter) });
            }
        }
        Err(Unlisted::TooMany)
    }
}
