//! A pool of columns, which turns a node into an exact cover with demands.

mod enumerate;
mod filter;
mod ladder;
mod narrowing;
pub mod residual;
#[cfg(test)]
mod tests;

use cutbench_solver::Packing;
pub use enumerate::{Unlisted, enumerate};
pub use filter::Filter;
pub use ladder::{Ladder, PARTIAL_COLUMNS};
pub use narrowing::Narrowing;
use residual::{Graph, Residual};

use crate::node::{Node, Pattern};
use crate::state::SolveState;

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
    /// The start of a complete pool, for a packing that meets the node's aim.
    pub fn empty(node: &Node, filter: &Filter) -> Self {
        let (demands, bins, spare) = (node.demands(), node.open_bins(), node.spare_room());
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

/// A pool that is ready to be searched, with what it was made from.
pub struct Listing {
    /// It has no cuts and no conflicts.
    pub node: Node,
    pub filter: Filter,
    pub graph: Graph,
    /// Nothing if propagation shows that the pool holds no cover.
    pub root: Option<Residual>,
}

impl Listing {
    pub fn new(run: &mut SolveState, node: Node, filter: Filter, mut pool: Pool) -> Self {
        let kind = if pool.complete { "complete" } else { "partial" };
        run.log(format_args!("{kind} pool of {} columns", pool.columns.len()));
        // Neighbours that share no item let the processor overlap their messages.
        for last in 1..pool.columns.len() {
            pool.columns.swap(last, run.random.below(last as u64 + 1) as usize);
        }
        let graph = Graph::new(pool);
        let mut work = 60 * graph.size();
        let root = Residual::root(&graph, &mut work);
        run.budget.spend(work);
        Self { node, filter, graph, root }
    }
}
