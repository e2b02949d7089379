//! The state of one solve: its budget, counters, best packing and best bound.

use std::collections::BTreeMap;
use std::fmt::Display;

use cutbench_solver::internal::first_fit_in_time;
use cutbench_solver::{Budget, Certificate, CutStats, Instance, Packing, Request, Values};

use crate::duals::WholeDuals;
use crate::kernel::Isa;
use crate::lp::Lp;
use crate::parameters::PRICING_SHARES;
use crate::pricing::Pricer;
use crate::random::Random;
use crate::settings::BranchPrice;
use crate::switches::{SWITCHES, Switch};

/// Methods that run in turns with branch-and-price. The flag says whether it is at the root LP.
pub type SideMethods = Box<dyn FnMut(&mut SolveState, bool)>;

/// What pricing has learnt about its cost, from one node to the next.
#[derive(Default)]
pub struct PricingEffort {
    /// The ticks of the latest exact pass.
    pub exact_ticks: u64,
    /// The number of halves with which recombination last found patterns.
    pub halves: usize,
    /// It halves the way from the best duals to those of the LP this many times.
    pub halvings: u32,
}

pub struct SolveState<'a> {
    solver: &'a BranchPrice,
    pub instance: &'a Instance,
    pub request: Request,
    pub values: Values,
    pub budget: Budget,
    pub isa: Isa,
    pub lp: Box<dyn Lp>,
    pub pricer: Pricer,
    pub pricing_effort: PricingEffort,
    pub random: Random,
    /// How often branching on each pair of lengths closed a node at once.
    pub closed_by: BTreeMap<(u64, u64), u64>,
    pub best: Packing,
    /// A proven bound, and the number of bins that the LP, the dives and the tree aim at.
    pub lower_bound: u64,
    /// A bound from a side method. It is kept apart so that the aim never moves under a search.
    pub side_bound: u64,
    /// A packing with this many bins ends the run, optimal or not.
    pub good_enough: u64,
    pub side_methods: Option<SideMethods>,
    /// The values with the highest bound for the instance as given.
    pub certificate: Option<Certificate>,
    /// The duals that refuted the latest node, unless its total length did.
    pub refuted_with: Option<WholeDuals>,
    pub nodes: u64,
    pub restarts: usize,
    /// The counters of each switch that is on.
    pub stats: Vec<Option<CutStats>>,
    /// The work that some switch has been charged with.
    charged: u64,
}

impl<'a> SolveState<'a> {
    /// Starts from first fit decreasing and the continuous bound.
    pub fn new(
        solver: &'a BranchPrice,
        instance: &'a Instance,
        request: &Request,
        mut budget: Budget,
    ) -> Self {
        budget.spend(70 * instance.types().len() as u64);
        let best = first_fit_in_time(instance, &mut budget);
        request.report(best.bins(), instance.continuous_bound());
        let lengths = instance.types().iter().map(|kind| kind.length).collect();
        let mut lp = (solver.new_lp)(solver.isa);
        lp.seed(!request.seed);
        let mut pricer = Pricer::new(solver.isa);
        pricer.shares = solver.values.whole(&PRICING_SHARES);
        let switches = SWITCHES.iter().zip(&solver.enabled);
        Self {
            solver,
            instance,
            request: request.clone(),
            values: solver.values.clone(),
            budget,
            isa: solver.isa,
            lp,
            pricer,
            pricing_effort: PricingEffort::default(),
            random: Random::new(request.seed),
            closed_by: BTreeMap::new(),
            best,
            lower_bound: instance.continuous_bound(),
            side_bound: 0,
            good_enough: 0,
            side_methods: None,
            certificate: Some(Certificate::new(lengths, instance.capacity())),
            refuted_with: None,
            nodes: 0,
            restarts: 0,
            stats: switches.map(|(&(name, _), on)| on.then(|| CutStats::new(name))).collect(),
            charged: 0,
        }
    }

    /// Calls `solve` on a run for another instance, which may take up to `ticks` and tells the
    /// user nothing. Its work and nodes count as this run's.
    pub fn nested<T>(
        &mut self,
        instance: &Instance,
        ticks: u64,
        solve: impl FnOnce(&mut SolveState) -> T,
    ) -> T {
        let request = self.budget.request_within(ticks).with_seed(self.random.bits());
        let mut inner = SolveState::new(self.solver, instance, &request, request.budget());
        let result = solve(&mut inner);
        self.budget.spend(inner.budget.work());
        self.nodes += inner.nodes;
        result
    }

    /// Lets the side methods catch up with their share of the work. They may improve the packing
    /// and end the run, but they move `lower_bound` only `at_root`.
    pub fn take_turns(&mut self, at_root: bool) {
        let Some(mut methods) = self.side_methods.take() else { return };
        let aim = self.lower_bound;
        methods(self, at_root);
        if !at_root {
            (self.side_bound, self.lower_bound) = (self.bound(), aim);
        }
        self.side_methods = Some(methods);
    }

    /// The highest bound that is proven.
    pub fn bound(&self) -> u64 {
        self.lower_bound.max(self.side_bound)
    }

    /// Takes a bound that has no certificate. The aim stays, so that the LP may yet certify it.
    pub fn prove(&mut self, bound: u64) {
        if bound > self.bound() {
            self.side_bound = bound;
            self.report();
        }
    }

    /// Tells the user of the best packing and bound.
    pub fn report(&self) {
        debug_assert!(self.bound() <= self.best.bins(), "a bound above a packing");
        self.request.report(self.best.bins(), self.bound());
    }

    /// Logs a step that has just ended, with where the run stands.
    pub fn log(&self, step: impl Display) {
        if self.request.observer.is_some() {
            let (bins, bound, work) = (self.best.bins(), self.bound(), self.budget.work());
            self.request.log(format_args!("{step}: {bins} bins, lower bound {bound}, work {work}"));
        }
    }

    pub fn on(&self, switch: Switch) -> bool {
        self.stats[switch as usize].is_some()
    }

    /// Whether the packing is optimal or good enough, or a limit is reached.
    pub fn over(&mut self) -> bool {
        self.best.bins() <= self.bound().max(self.good_enough) || self.budget.exhausted()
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
            self.report();
        }
        better
    }
}
