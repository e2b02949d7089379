//! A pool of columns, which turns a node into an exact cover with demands.

use super::filter::Filter;
use crate::node::{Node, Pattern};

/// A pattern that a packing may use, any number of times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PoolColumn {
    pub pattern: Pattern,
    /// The room that it leaves empty.
    pub waste: u64,
    /// Its reduced cost: how far its value falls short of the most that a bin holds.
    pub cost: i64,
}

impl PoolColumn {
    /// The pattern must be within the spare room.
    pub fn new(node: &Node, filter: &Filter, pattern: Pattern) -> Self {
        let values = pattern.iter().map(|&(item, copies)| filter.values[item] * copies as i64);
        let cost = filter.most - values.sum::<i64>();
        debug_assert!(cost >= 0, "the filter's bound on a bin must hold");
        Self { waste: node.capacity - node.load(&pattern), cost, pattern }
    }
}

/// What a pool has to say about the packings of its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// It holds every pattern that a packing can have.
    Complete,
    /// It holds some, so that a cover is a packing, but no cover proves nothing.
    Partial,
    /// It also has a column for each item alone, which leaves that item over for other means.
    Loose,
}

/// Columns from which to meet the demands exactly. A choice of them has at most `bins` bins exactly
/// if its waste is at most `spare`, and then its cost is at most `gap`.
#[derive(Clone, Debug)]
pub struct Pool {
    pub demands: Vec<u64>,
    pub bins: u64,
    pub spare: u64,
    pub gap: i128,
    pub columns: Vec<PoolColumn>,
    pub scope: Scope,
}

impl Pool {
    /// The start of a complete pool, for a packing of the node's items in `bins` bins.
    pub fn empty(node: &Node, bins: u64, filter: &Filter) -> Self {
        let (demands, spare) = (node.demands(), node.spare_room(node.fixed_bins + bins));
        let (spare, columns) = (spare.unwrap_or(0), Vec::new());
        Self { demands, bins, spare, gap: filter.gap, columns, scope: Scope::Complete }
    }

    /// The same columns, but about `items` items may be left over.
    pub fn loosened(&self, items: u64) -> Self {
        let cost = (self.gap / i128::from(items.max(1))).clamp(1, 1 << 60) as i64;
        let alone = |item| PoolColumn { pattern: vec![(item, 1)], waste: 0, cost };
        let mut pool = Self { scope: Scope::Loose, ..self.clone() };
        pool.columns.extend((0..self.demands.len()).map(alone));
        pool.gap += i128::from(items) * i128::from(cost);
        pool
    }

    /// The patterns of a cover that are bins, in its order.
    pub fn bins_of(&self, cover: &[u32]) -> Vec<&Pattern> {
        let patterns = cover.iter().map(|&column| &self.columns[column as usize].pattern);
        let is_left_over =
            |pattern: &Pattern| self.scope == Scope::Loose && matches!(pattern[..], [(_, 1)]);
        patterns.filter(|pattern| !is_left_over(pattern)).collect()
    }
}
