//! The searches that take turns with the tree.

use super::account::Account;
use super::aside::Aside;
use super::parameters::{COVER_RAMP, COVER_SHARE};
use super::pooled::Pooled;
use crate::dive::shuffled_dive;
use crate::node::Node;
use crate::refutation::{Cover, refute_by_pricing, refute_pool};
use crate::run::SolveState;
use crate::switches::Switch;
use crate::tree::Tree;

/// The searches over a pool take one bin a step, so they leave larger packings to the others.
const MOST_BINS: u64 = 2000;
const MOST_DEMAND: u64 = 1 << 16;
/// The nodes of the search for the rest of a packing, after items were set aside.
const REST_NODES: u64 = 30;

/// Their state for one value of the lower bound.
pub struct Others {
    /// The root without its forced bins.
    reduced: Node,
    aside: Aside,
    aside_account: Account,
    pooled: Option<Pooled>,
    strong_account: Account,
}

impl Others {
    pub fn new(run: &SolveState, root: Node, reduced: &Node) -> Self {
        // A forced bin can push items into longer patterns, which partial pools lack. So the pools
        // start from the root, unless much of it is forced.
        let much = 10 * reduced.items.len() <= 9 * root.items.len();
        let node = if much { reduced.clone() } else { root };
        let is_small = run.lower_bound - node.fixed_bins <= MOST_BINS
            && node.items.iter().all(|item| item.demand <= MOST_DEMAND);
        Self {
            reduced: reduced.clone(),
            aside: Aside::new(reduced, run.lower_bound - reduced.fixed_bins),
            aside_account: Account::default(),
            pooled: is_small.then(|| Pooled::new(node)),
            strong_account: Account::default(),
        }
    }

    /// Catches up with the tree. Says whether provably no packing meets the lower bound.
    pub fn turn(&mut self, run: &mut SolveState, tree_work: u64) -> bool {
        // The tree ends most searches soon, and those should pay little for the others.
        let (work, ramp) = (tree_work as f64, run.values.real(&COVER_RAMP));
        let counted = work * work / (work + ramp + 1.0);
        let earned = run.values.real(&COVER_SHARE) * counted;
        self.set_aside(run, earned);
        self.pooled.as_mut().is_some_and(|pooled| pooled.turn(run, counted))
            || self.branch_strongly(run, earned)
    }

    fn set_aside(&mut self, run: &mut SolveState, earned: f64) {
        let Self { reduced, aside, .. } = self;
        self.aside_account.spend(run, Switch::Aside, earned, |run, ticks| {
            let (deadline, before) = (run.budget.work().saturating_add(ticks), run.best.bins());
            while !run.over()
                && let Some(ticks) = deadline.checked_sub(run.budget.work())
                && let Some(forced) = aside.resume(ticks, &mut run.budget)
            {
                let bins = forced.iter().map(|bin| (&bin.pattern, bin.count));
                let (bins, left) = reduced.take_bins(bins);
                run.budget.spend(reduced.size());
                let mut rest = reduced.fix(bins, &left);
                Tree::new(&rest, Some(shuffled_dive)).resume(run, &mut rest, REST_NODES);
                run.log(format_args!("items set aside leave {} lengths", rest.items.len()));
            }
            run.best.bins() < before
        });
    }

    /// Says whether that refutes the lower bound.
    fn branch_strongly(&mut self, run: &mut SolveState, earned: f64) -> bool {
        let mut refuted = false;
        self.strong_account.retry(run, Switch::Strong, earned, |run, ticks| {
            let listed = self.pooled.as_ref().and_then(Pooled::complete);
            let node = listed.map_or(&self.reduced, |(node, _)| node);
            let bins = run.lower_bound - node.fixed_bins;
            let cover = match listed {
                Some((_, pool)) => {
                    let patterns: Vec<_> =
                        pool.columns.iter().map(|at| at.pattern.clone()).collect();
                    refute_pool(run, node, &patterns, bins, ticks, &mut |_| {})
                }
                None => refute_by_pricing(run, node, bins, ticks, &mut |_| {}),
            };
            refuted = cover == Cover::Refuted;
            let Cover::Found(bins) = cover else { return refuted };
            let (bins, _) = node.take_bins(bins.iter().map(|(pattern, count)| (pattern, *count)));
            run.offer(node.complete(&[&bins]))
        });
        refuted
    }
}
