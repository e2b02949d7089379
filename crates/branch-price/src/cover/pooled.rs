//! The pools of one node: when each is made, and how much work its searches get.

use super::account::Account;
use super::enumerate::enumerate;
use super::filter::Filter;
use super::making::{Ladder, interior_pool, optimal_filter};
use super::parameters::{BEAM_SHARE, COVER_SHARE, POOL_COLUMNS};
use super::pool::Pool;
use super::searches::Searches;
use crate::node::Node;
use crate::run::SolveState;
use crate::switches::Switch;

/// The ticks that a column is taken to cost, from its enumeration to its place in the graph.
const COLUMN_TICKS: u64 = 300;
/// The partial pool gets this part of the beams' work, since its states cost far less.
const PARTIAL_PART: f64 = 0.75;

/// The state of those searches for one value of the lower bound.
pub struct Pooled {
    /// It has no cuts and no conflicts.
    node: Node,
    filter: Option<Filter>,
    ladder: Ladder,
    complete: Option<Searches>,
    partial: Option<Searches>,
    enumerating: Account,
    narrowing: Account,
    widening: Account,
}

impl Pooled {
    pub fn new(node: Node) -> Self {
        let (filter, ladder, complete, partial) = Default::default();
        let [enumerating, narrowing, widening] = [Account::default(); 3];
        Self { node, filter, ladder, complete, partial, enumerating, narrowing, widening }
    }

    /// The pool of all columns, once there is one, and its node.
    pub fn complete(&self) -> Option<(&Node, &Pool)> {
        self.complete.as_ref().map(|searches| (&self.node, searches.pool()))
    }

    /// Catches up with a tree that has done so much work. Says whether provably no packing meets
    /// the lower bound.
    pub fn turn(&mut self, run: &mut SolveState, tree_work: f64) -> bool {
        let earned = run.values.real(&COVER_SHARE) * tree_work;
        let for_beams = run.values.real(&BEAM_SHARE) * tree_work;
        self.make_complete(run, earned);
        self.make_partial(run, earned);
        if let Some(partial) = &mut self.partial {
            partial.search_by_beam(run, &self.node, for_beams * PARTIAL_PART);
            partial.search_exactly(run, &self.node, earned / 2.0);
        }
        let Some(complete) = &mut self.complete else { return false };
        complete.search_exactly(run, &self.node, earned);
        complete.search_by_beam(run, &self.node, for_beams * (1.0 - PARTIAL_PART));
        complete.is_refuted()
    }

    /// Tries the duals of a vertex, and where they leave too many columns, interior ones.
    fn make_complete(&mut self, run: &mut SolveState, earned: f64) {
        let Self { node, filter, complete: complete @ None, .. } = self else { return };
        let bins = run.lower_bound - node.fixed_bins;
        let limit = run.values.whole(&POOL_COLUMNS);
        let most = |ticks: u64| (ticks / COLUMN_TICKS).min(limit) as usize;
        self.enumerating.retry(run, Switch::Enumerate, earned, |run, ticks| {
            if filter.is_none() {
                *filter = optimal_filter(run, node, bins, ticks);
            }
            let pool =
                filter.as_ref().and_then(|by| enumerate(run, node, bins, by, most(ticks), ticks));
            *complete = pool.map(|pool| Searches::new(run, pool));
            complete.is_some()
        });
        if complete.is_none() && filter.is_some() {
            self.narrowing.retry(run, Switch::Interior, earned, |run, ticks| {
                let pool = interior_pool(run, node, bins, most(ticks), ticks);
                *complete = pool.map(|pool| Searches::new(run, pool));
                complete.is_some()
            });
        }
    }

    /// Climbs to the next partial pool when the last is spent.
    fn make_partial(&mut self, run: &mut SolveState, earned: f64) {
        let Self { node, filter: Some(filter), ladder, partial, .. } = self else { return };
        if partial.as_ref().is_some_and(|partial| !partial.is_spent()) {
            return;
        }
        // Beyond this, the complete pool is about as easy to search.
        let most = self.complete.as_ref().map_or(usize::MAX, |all| all.pool().columns.len() / 2);
        self.widening.retry(run, Switch::Partial, earned, |run, ticks| {
            let Some(pool) = ladder.climb(run, node, filter, most, ticks) else { return false };
            *partial = Some(Searches::new(run, pool));
            true
        });
    }
}
