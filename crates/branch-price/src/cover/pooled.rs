//! The searches over a pool of columns, and the making of that pool, in turns of limited work.

use super::enumerate::enumerate;
use super::exact::{Covered, ExactCover};
use super::filter::Filter;
use super::parameters::POOL_COLUMNS;
use super::residual::{Graph, Residual};
use crate::node::Node;
use crate::run::Run;
use crate::switches::Switch;

/// A search over a pool takes one bin a step, so it leaves larger packings to the tree.
const MOST_BINS: u64 = 2000;
const MOST_DEMAND: u64 = 1 << 20;

/// The state of those searches for one value of the lower bound.
pub struct Pooled {
    node: Node,
    search: Option<(Graph, ExactCover)>,
}

impl Pooled {
    /// The node has no cuts and no conflicts.
    pub fn new(node: Node) -> Self {
        Self { node, search: None }
    }

    /// Works for about `ticks`. Says whether provably no packing meets the lower bound.
    pub fn turn(&mut self, run: &mut Run, ticks: u64) -> bool {
        let (node, mut refuted) = (&self.node, false);
        let bins = run.lower_bound - node.fixed_bins;
        if bins > MOST_BINS || node.items.iter().any(|item| item.demand > MOST_DEMAND) {
            return false;
        }
        run.attempt(Switch::Cover, |run| {
            if self.search.is_none() {
                let most = run.values.whole(&POOL_COLUMNS) as usize;
                let duals: Vec<f64> = node.items.iter().map(|item| item.dual).collect();
                let pool = enumerate(run, node, bins, &Filter::lengths(node), most, ticks);
                let Some(pool) = pool.or_else(|| {
                    let (filter, _) = Filter::of_duals(run, node, bins, &duals)?;
                    enumerate(run, node, bins, &filter, most, ticks)
                }) else {
                    return false;
                };
                let graph = Graph::new(pool);
                let mut work = 20 * graph.size();
                let root = Residual::root(&graph, &mut work);
                run.budget.spend(work);
                refuted = root.is_none();
                self.search = root.map(|root| (graph, ExactCover::new(root)));
            }
            let Some((graph, exact)) = &mut self.search else { return refuted };
            match exact.resume(graph, ticks, &mut run.budget) {
                Covered::Found(cover) => return run.offer(graph.pool.packing(node, &cover)),
                Covered::Never => refuted = graph.pool.complete,
                Covered::Unknown => {}
            }
            refuted
        });
        refuted
    }
}
