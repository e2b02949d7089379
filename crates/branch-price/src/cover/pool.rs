//! A pool of columns, which turns a node into an exact cover with demands.

use cutbench_solver::Packing;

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
    /// The packing of the node's fixed bins and one bin for each of these columns.
    pub fn packing(&self, node: &Node, cover: &[u32]) -> Packing {
        debug_assert!(cover.len() as u64 <= self.bins);
        let (mut cover, mut bins) = (cover.to_vec(), Packing::default());
        cover.sort_unstable();
        for same in cover.chunk_by(|a, b| a == b) {
            node.unglue(&self.columns[same[0] as usize].pattern, same.len() as u64, &mut bins);
        }
        node.complete(&[&bins])
    }
}
