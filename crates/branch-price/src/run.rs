//! The state of one solve: its budget, counters, best packing and best bound.

use std::collections::BTreeMap;

use cutbench_solver::{
    Budget, Certificate, CutStats, Instance, Packing, Request, Values, first_fit_decreasing,
};

use crate::lp::Lp;
use crate::pricing::Pricer;
use crate::random::Random;
use crate::switches::{SWITCHES, Switch};
use crate::{BranchPrice, bounds};

pub struct Run<'a> {
    pub instance: &'a Instance,
    pub request: Request,
    pub values: Values,
    pub budget: Budget,
    pub lp: Box<dyn Lp>,
    pub pricer: Pricer,
    pub random: Random,
    /// How often branching on each pair, named by its two lengths, closed a node at once.
    pub closed_by: BTreeMap<(u64, u64), u64>,
    pub best: Packing,
    pub lower_bound: u64,
    /// The values with the highest bound for the instance as given.
    pub certificate: Option<Certificate>,
    pub nodes: u64,
    pub restarts: usize,
    /// The counters of each switch that is on.
    pub stats: Vec<Option<CutStats>>,
    /// The work that some switch has been charged with.
    charged: u64,
}

impl<'a> Run<'a> {
    /// Starts from first fit decreasing and the continuous bound.
    pub fn new(
        solver: &BranchPrice,
        instance: &'a Instance,
        request: &Request,
        mut budget: Budget,
    ) -> Self {
        budget.spend(100 * instance.types().len() as u64);
        let switches = SWITCHES.iter().zip(&solver.enabled);
        Self {
            instance,
            request: request.clone(),
            values: solver.values.clone(),
            budget,
            lp: (solver.new_lp)(solver.isa),
            pricer: Pricer::new(solver.isa),
            random: Random::new(request.seed),
            closed_by: BTreeMap::new(),
            best: first_fit_decreasing(instance),
            lower_bound: instance.continuous_bound(),
            certificate: Some(bounds::continuous(instance)),
            nodes: 0,
            restarts: 0,
            stats: switches.map(|(&(name, _), on)| on.then(|| CutStats::new(name))).collect(),
            charged: 0,
        }
    }

    pub fn on(&self, switch: Switch) -> bool {
        self.stats[switch as usize].is_some()
    }

    /// Whether the optimum is proven or a limit is reached.
    pub fn over(&mut self) -> bool {
        self.best.bins() <= self.lower_bound || self.budget.exhausted()
    }

    /// Counts one use of a switch, whether it helped, and the work that it cost.
    pub fn count(&mut self, switch: Switch, helped: bool, work: u64) {
        if let Some(stats) = &mut self.stats[switch as usize] {
            stats.asked += 1;
            stats.pruned += u64::from(helped);
            stats.work += work;
            self.charged += work;
        }
    }

    /// Runs `step` if the switch is on, and counts the work that no other switch claims.
    /// `step` returns whether it helped.
    pub fn attempt(&mut self, switch: Switch, step: impl FnOnce(&mut Self) -> bool) -> bool {
        if !self.on(switch) {
            return false;
        }
        let unclaimed = self.budget.work() - self.charged;
        let helped = step(self);
        self.count(switch, helped, self.budget.work() - self.charged - unclaimed);
        helped
    }

    /// Keeps a packing if it is the best so far, and says whether it is.
    pub fn offer(&mut self, packing: Packing) -> bool {
        let better = packing.bins() < self.best.bins();
        if better {
            self.best = packing;
            self.request.report(self.best.bins(), self.lower_bound);
        }
        better
    }
}
