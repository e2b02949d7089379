//! A pool of columns, which turns a node into an exact cover with demands.

use cutbench_solver::Packing;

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

/// Columns from which to meet the demands exactly. A choice of them has at most `bins` bins exactly
/// if its waste is at most `spare`, and then its cost is at most `gap`.
#[derive(Clone, Debug)]
pub struct Pool {
    pub demands: Vec<u64>,
    pub bins: u64,
    pub spare: u64,
    pub gap: i128,
    pub columns: Vec<PoolColumn>,
    /// Whether it holds every pattern that such a packing can have.
    pub complete: bool,
}

impl Pool {
    /// The start of a complete pool, for a packing of the node's items in `bins` bins.
    pub fn empty(node: &Node, bins: u64, filter: &Filter) -> Self {
        let (demands, spare) = (node.demands(), node.spare_room(node.fixed_bins + bins));
        let (spare, columns) = (spare.unwrap_or(0), Vec::new());
        Self { demands, bins, spare, gap: filter.gap, columns, complete: true }
    }

    /// The packing of the node's fixed bins and one bin for each of these columns.
    pub fn packing(&self, node: &Node, cover: &[u32]) -> Packing {
        let mut cover = cover.to_vec();
        cover.sort_unstable();
        let bins = |same: &[u32]| (&self.columns[same[0] as usize].pattern, same.len() as u64);
        let (bins, left) = node.take_bins(cover.chunk_by(|a, b| a == b).map(bins));
        debug_assert!(bins.bins() <= self.bins && left.iter().all(|&left| left == 0));
        node.complete(&[&bins])
    }
}

impl Node {
    /// So many bins of each pattern, and the demands that they leave.
    pub fn take_bins<'a>(
        &self,
        bins: impl Iterator<Item = (&'a Pattern, u64)>,
    ) -> (Packing, Vec<u64>) {
        let (mut packing, mut left) = (Packing::default(), self.demands());
        for (pattern, count) in bins {
            pattern.iter().for_each(|&(item, copies)| left[item] -= count * copies);
            self.unglue(pattern, count, &mut packing);
        }
        (packing, left)
    }
}
