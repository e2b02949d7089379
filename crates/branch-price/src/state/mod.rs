//! The state of one solve: its budget, its counters, its best packing and what it has proven.

mod board;
mod certificate;
mod proven;

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::rc::Rc;

use board::Board;
use cutbench_solver::internal::first_fit_in_time;
use cutbench_solver::{Budget, Certificate, CutStats, Instance, Packing, Request, Values};
use proven::Proven;
pub use proven::proven_bins;

use crate::kernel::Isa;
use crate::lp::Lp;
use crate::node::Node;
use crate::patterns::pricing::{PRICING_SHARES, Pricer};
use crate::proof::steps::Numbering;
use crate::random::Random;
use crate::settings::BranchPrice;

/// A step that cannot stop cheaply may pass the end of its turn by so many ticks, or by one for so
/// many of the run's.
const LEAST_GRACE: u64 = 20_000_000;
const GRACE_PART: u64 = 4;

/// An ingredient that can be turned off. None is needed for a correct answer.
#[derive(Clone, Copy, Debug)]
pub struct Switch {
    pub name: &'static str,
    pub summary: &'static str,
}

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

pub struct SolveState {
    pub instance: Rc<Instance>,
    pub request: Request,
    pub values: Values,
    pub budget: Budget,
    /// The work at which the method in hand should yield.
    pub turn_ends: u64,
    /// The work of this run's turns. The budget's also holds that of any run around it.
    pub spent: u64,
    pub isa: Isa,
    pub new_lp: fn(Isa) -> Box<dyn Lp>,
    pub lp: Box<dyn Lp>,
    pub pricer: Pricer,
    pub pricing_effort: PricingEffort,
    pub random: Random,
    pub best: Packing,
    pub proven: Proven,
    /// The run ends with a packing of as few bins as the start, or with a bound above the end.
    pub wanted: RangeInclusive<u64>,
    /// The items' numbers in a proof, if searches are to write their steps down.
    pub numbering: Option<Numbering>,
    pub board: Board,
    pub nodes: u64,
    /// The counters of each switch that is on.
    pub stats: Vec<CutStats>,
    /// The work that some switch has been charged with.
    charged: u64,
}

impl SolveState {
    /// Starts from first fit decreasing and the continuous bound.
    pub fn new(
        solver: &BranchPrice,
        instance: Instance,
        request: &Request,
        mut budget: Budget,
    ) -> Self {
        budget.spend(70 * instance.types().len() as u64);
        let best = first_fit_in_time(&instance, &mut budget);
        request.report(best.bins(), instance.continuous_bound());
        let mut lp = (solver.new_lp)(solver.isa);
        lp.seed(!request.seed);
        let mut pricer = Pricer::new(solver.isa);
        pricer.shares = solver.values.whole(&PRICING_SHARES);
        Self {
            proven: Proven::new(&instance),
            instance: Rc::new(instance),
            request: request.clone(),
            values: solver.values.clone(),
            budget,
            turn_ends: u64::MAX,
            spent: 0,
            isa: solver.isa,
            new_lp: solver.new_lp,
            lp,
            pricer,
            pricing_effort: PricingEffort::default(),
            random: Random::new(request.seed),
            best,
            wanted: 0..=u64::MAX,
            numbering: None,
            board: Board::default(),
            nodes: 0,
            stats: solver.on.iter().map(|name| CutStats::new(name)).collect(),
            charged: 0,
        }
    }

    /// The settings of this run.
    pub fn solver(&self) -> BranchPrice {
        let on = self.stats.iter().map(|stats| stats.name).collect();
        BranchPrice { on, values: self.values.clone(), isa: self.isa, new_lp: self.new_lp }
    }

    /// Another LP solver, for while a method keeps the run's to itself.
    pub fn fresh_lp(&self) -> Box<dyn Lp> {
        let mut lp = (self.new_lp)(self.isa);
        lp.seed(self.request.seed);
        lp
    }

    /// The highest bound that is proven.
    pub fn bound(&self) -> u64 {
        self.proven.bound()
    }

    /// The number of bins that the searches try to do with.
    pub fn aim(&self) -> u64 {
        self.bound().max(*self.wanted.start())
    }

    /// How many bins the best packing has above the aim.
    pub fn gap(&self) -> u64 {
        self.best.bins().saturating_sub(self.aim())
    }

    /// The room that a packing at the aim leaves empty.
    pub fn spare_room(&self) -> u64 {
        self.aim() * self.instance.capacity() - self.instance.total_length()
    }

    /// The whole instance as a node that asks for the aim, with no LP solution.
    pub fn bare_root(&self) -> Node {
        let mut root = Node::root(&self.instance, self.aim());
        self.numbering.iter().for_each(|numbering| root.number(numbering));
        root
    }

    /// Whether the run has what it wants, or a limit is reached.
    pub fn over(&mut self) -> bool {
        self.gap() == 0 || self.bound() > *self.wanted.end() || self.budget.exhausted()
    }

    /// Whether the method in hand should yield.
    pub fn turn_is_over(&mut self) -> bool {
        self.budget.work() >= self.turn_ends || self.over()
    }

    pub fn ticks_left(&self) -> u64 {
        self.turn_ends.saturating_sub(self.budget.work())
    }

    /// The work at which even a step that is dear to take up again should yield.
    pub fn grace_ends(&self) -> u64 {
        self.turn_ends.saturating_add(LEAST_GRACE.max(self.spent / GRACE_PART))
    }

    /// Raises the bound to what a valid certificate proves.
    pub fn certify(&mut self, certificate: Certificate) {
        self.raise(|proven, instance| proven.certify(instance, certificate));
    }

    /// Raises the bound above a number of bins that an exact search has shown to be too few.
    pub fn refute(&mut self, bins: u64, steps: Option<String>) {
        self.raise(|proven, _| proven.refute(bins, steps));
    }

    fn raise(&mut self, step: impl FnOnce(&mut Proven, &Instance)) {
        let before = self.bound();
        step(&mut self.proven, &self.instance);
        if self.bound() > before {
            self.report();
        }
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

    fn report(&self) {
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
        self.stats.iter().any(|stats| stats.name == switch.name)
    }

    /// Counts one use of a switch, whether it helped, and the work that it cost.
    pub fn count(&mut self, switch: Switch, helped: bool, work: u64) {
        if let Some(stats) = self.stats.iter_mut().find(|stats| stats.name == switch.name) {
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
}
