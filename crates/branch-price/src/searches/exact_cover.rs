//! A complete depth-first search for a cover, which can stop and go on later.

use cutbench_solver::Budget;

use crate::pool::residual::{Graph, Residual};

/// How a turn of a search over a pool ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Covered {
    /// These columns, one bin each, are a cover.
    Found(Vec<u32>),
    /// The pool has no cover.
    Never,
    /// Its ticks ran out.
    Unknown,
}

/// Branches on the cheapest column of the item with the fewest: one more bin of it, or none.
pub struct ExactCover {
    open: Vec<Residual>,
}

impl ExactCover {
    pub fn new(root: Option<Residual>) -> Self {
        Self { open: root.into_iter().collect() }
    }

    /// Searches on for about `ticks`.
    pub fn resume(&mut self, graph: &Graph, ticks: u64, budget: &mut Budget) -> Covered {
        let deadline = budget.work().saturating_add(ticks);
        while budget.work() < deadline && !budget.exhausted() {
            let Some(mut without) = self.open.pop() else { return Covered::Never };
            let unmet = (0..without.left.len()).filter(|&item| without.left[item] > 0);
            let scarcest = unmet.min_by_key(|&item| without.degrees[item]);
            let price = |&column: &u32| {
                let column = &graph.pool.columns[column as usize];
                (column.cost, column.waste)
            };
            let cheapest = |item| without.columns_of(graph, item).min_by_key(price);
            let Some(column) = scarcest.and_then(cheapest) else {
                debug_assert!(without.is_cover());
                return Covered::Found(without.taken);
            };
            let (mut with, mut work) = (without.clone(), 5 * without.size());
            self.open.extend(without.ban(graph, column, &mut work).then_some(without));
            self.open.extend(with.take(graph, column, &mut work).then_some(with));
            budget.spend(work);
        }
        Covered::Unknown
    }
}
