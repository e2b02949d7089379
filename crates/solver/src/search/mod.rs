//! The one lexicographic search, after Kartak and Kartak (2011).
//!
//! `tree` walks the levels on a stack of its own, `columns` and `plain` build the columns of one
//! level, `cut_set` holds the cuts and their counters, and `scheduler` shares work with heuristics.

mod columns;
mod cursor;
mod cut_set;
mod invariants;
mod plain;
mod scheduler;
mod tree;

pub use cursor::Cursor;
pub use tree::Step;

use crate::first_fit::first_fit_in_time;
use crate::{
    Budget, CutSpec, CutStats, Hook, Instance, Limits, MAX_ITEMS, Outcome, Request, Solver, Values,
};
use cut_set::CutSet;
use scheduler::Scheduler;
use tree::Tree;

/// The search with a set of cuts.
#[derive(Clone, Debug)]
pub struct Search {
    cuts: Vec<CutSpec>,
    values: Values,
}

impl Search {
    /// The search with these cuts. Their order does not matter, and a repeated name counts once.
    pub fn new(cuts: &[CutSpec]) -> Self {
        let mut cuts = cuts.to_vec();
        cuts.sort_by_key(|cut| cut.name);
        cuts.dedup_by_key(|cut| cut.name);
        Self { cuts, values: Values::default() }
    }

    /// This search with these values for its cuts' parameters.
    pub fn with_values(self, values: Values) -> Self {
        Self { values, ..self }
    }

    /// What is known before the first node: the first packing and the root's lower bound.
    /// The root settles the instance if the outcome [is optimal](Outcome::is_optimal).
    pub fn root(&self, instance: &Instance, limits: &Limits) -> Outcome {
        self.run(instance, &Request::new(*limits), false)
    }

    /// A cursor at the root of the tree that looks for fewer bins than `incumbent`.
    pub fn cursor(&self, instance: &Instance, incumbent: u64, limits: &Limits) -> Cursor {
        let incumbent = incumbent.min(instance.items() + 1);
        let cut_set = CutSet::new(instance, &self.cuts, &self.values, 0);
        Cursor::new(Tree::new(instance, cut_set, incumbent, Budget::start(limits)))
    }

    fn run(&self, instance: &Instance, request: &Request, branch: bool) -> Outcome {
        let mut budget = request.budget();
        let packing = first_fit_in_time(instance, &mut budget);
        let mut outcome = Outcome::new(packing, instance.continuous_bound());
        if outcome.is_optimal() || budget.exhausted() || !self.takes(instance) {
            outcome.work = budget.work();
            outcome.cuts = self.cuts.iter().map(|cut| CutStats::new(cut.name)).collect();
            return outcome;
        }
        let cut_set = CutSet::new(instance, &self.cuts, &self.values, request.seed);
        let mut tree = Tree::new(instance, cut_set, outcome.packing.bins(), budget);
        if tree.open_root() {
            let (bins, bound) = (tree.node.incumbent, tree.lower_bound);
            request.log(format_args!("root: {bins} bins, lower bound {bound}; searching"));
            let mut scheduler = Scheduler::new(&mut tree, instance);
            scheduler.assist(&mut tree);
            while branch && tree.explore(request) {
                scheduler.assist(&mut tree);
            }
        }
        tree.report(outcome)
    }
}

impl Solver for Search {
    fn solve(&self, instance: &Instance, limits: &Limits) -> Outcome {
        self.solve_with(instance, &Request::new(*limits))
    }

    fn solve_with(&self, instance: &Instance, request: &Request) -> Outcome {
        self.run(instance, request, true)
    }

    /// Unless a cut groups equal lengths, each item has a slot of its own.
    fn takes(&self, instance: &Instance) -> bool {
        let groups = |cut: &CutSpec| cut.build(instance).hooks().contains(&Hook::Group);
        instance.items() <= MAX_ITEMS || self.cuts.iter().any(groups)
    }

    fn is_randomised(&self) -> bool {
        self.cuts.iter().any(|cut| cut.is_randomised)
    }
}
