//! Column generation: can the LP relaxation of a node do with as few bins as its aim?

use cutbench_solver::{Certificate, Parameter};

use super::duals::WholeDuals;
use super::master::Master;
use super::recombine::{pays, recombine};
use super::rounding::round;
use crate::node::Node;
use crate::patterns::halves::{HALVES, Halves};
use crate::patterns::pricing::{Knapsack, Priced};
use crate::patterns::walk::halves_of;
use crate::state::{SolveState, Switch};

pub const DIVERSE: Switch = Switch {
    name: "diverse",
    summary: "Take many patterns that share few items from each pricing pass.",
};
pub const SMOOTHING: Switch = Switch {
    name: "smoothing",
    summary: "Price between the LP's duals and those of the best bound so far.",
};
pub const WASTE: Switch = Switch {
    name: "waste",
    summary: "Price only patterns that waste no more than the whole packing may.",
};
pub const SMOOTHING_PULL: Parameter = Parameter::real(
    "smoothing_pull",
    0.5,
    0.0..=0.99,
    "How far smoothing pulls the duals towards those of the best bound",
);
pub const MISSING_SLACK: Parameter = Parameter::real(
    "missing_slack",
    0.6,
    0.0..=1.0,
    "Share of the slack below the bound that an LP may leave unused",
);

/// The outcome of column generation.
pub enum Relaxed {
    /// Exact arithmetic shows that no packing of the node has so few bins: by these duals, or else
    /// by its total length.
    Refuted(Option<WholeDuals>),
    /// The node cannot be closed, and holds its LP solution.
    Open,
    /// The budget or the memory ran out, or the LP failed, so nothing is known.
    Unknown,
    /// The turn is over. The node holds the columns and the basis so far.
    Paused,
}

/// What column generation is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// Raising the run's lower bound with certificates. The node must be the loose root.
    Certify,
    /// Refuting the node, or finding a fractional packing that meets its aim.
    Reach,
}

/// An LP value this close to its aim has reached it.
const CLOSE: f64 = 2e-9;
/// A pattern is worth adding if it beats a bin by two to the minus this.
const PRECISION: u32 = 35;
/// The most bytes in one node.
const NODE_BYTES: u64 = 24 << 20;

/// The least ticks after which an exact pricing pass is broken off. The next gets twice as many.
const FIRST_PATIENCE: u64 = 20_000_000;

/// A pass of more ticks than this is slow, and the halves may take this multiple of it to list.
const SLOW_PASS: u64 = 2_000_000;
const HALVES_PASSES: u64 = 4;

/// Why a pricing pass added no patterns, other than that there are none.
enum Pass {
    Settled(Relaxed),
    BrokenOff,
}

/// Column generation for one node, whose LP stays loaded from one turn to the next.
pub struct Generation {
    goal: Goal,
    master: Master,
    smooths: bool,
    /// The best bound on the LP value so far, and its duals. They only steer.
    lower: f64,
    centre: Vec<f64>,
    /// The lowest LP value, and the rounds since it fell.
    lowest: f64,
    stalled: usize,
    /// Its work so far, and that at which it next rounds its solution.
    spent: u64,
    next_rounding: u64,
    /// The work outside exact pricing since the last look at how recombination gets on, and the LP
    /// value at that look.
    checked: (u64, f64),
    /// The halves that take over from a slow search, and the ticks of the last try to list them.
    halves: Option<Halves>,
    halves_ticks: u64,
}

/// Generates columns until it is known whether the node's LP meets its aim, or the turn and its
/// grace are over.
pub fn relax(run: &mut SolveState, node: &mut Node) -> Relaxed {
    run.nodes += 1;
    relax_again(run, node)
}

/// The same, for a node that has been counted already.
pub fn relax_again(run: &mut SolveState, node: &mut Node) -> Relaxed {
    let Some(spare) = node.spare_room() else { return Relaxed::Refuted(None) };
    if node.items.is_empty() {
        return Relaxed::Open;
    }
    let capped = !node.loose && run.on(WASTE) && spare < node.capacity / 2;
    let waste = if capped { spare } else { node.capacity };
    let relaxed =
        Generation::new(run, node, Goal::Reach, waste).resume(run, node, run.grace_ends());
    if capped {
        run.count(WASTE, matches!(relaxed, Relaxed::Refuted(_)), 0);
    }
    relaxed
}

impl Generation {
    /// Loads the LP of the node's patterns that leave at most `waste`.
    pub fn new(run: &mut SolveState, node: &mut Node, goal: Goal, waste: u64) -> Self {
        debug_assert!(node.is_consistent(&run.instance));
        run.budget.spend(node.size() / 2 + 1000);
        let master = Master::load(run, node, waste);
        let share = |length: u64| length as f64 / node.capacity as f64;
        let mut centre: Vec<f64> = node.items.iter().map(|item| share(item.length)).collect();
        centre.resize(master.rhs.len(), 0.0);
        Self {
            goal,
            master,
            smooths: run.on(SMOOTHING) && waste == node.capacity,
            lower: share(node.total_length()),
            centre,
            lowest: f64::INFINITY,
            stalled: 0,
            spent: 0,
            next_rounding: 0,
            checked: (0, f64::INFINITY),
            halves: None,
            halves_ticks: 0,
        }
    }

    /// Solves and prices at least once, and again until the work reaches the deadline.
    pub fn resume(&mut self, run: &mut SolveState, node: &mut Node, deadline: u64) -> Relaxed {
        loop {
            let start = run.budget.work();
            if let Some(relaxed) = self.round_of_columns(run, node) {
                return relaxed;
            }
            self.spent += run.budget.work() - start;
            if run.budget.work() >= deadline {
                return Relaxed::Paused;
            }
        }
    }

    /// Solves the LP and adds columns, unless that settles the node.
    fn round_of_columns(&mut self, run: &mut SolveState, node: &mut Node) -> Option<Relaxed> {
        if self.goal == Goal::Certify {
            // A bound from a search is no aim here, since the LP may yet give it a certificate.
            node.aim = run.proven.certified().max(*run.wanted.start());
        }
        let (bins, start) = (node.open_bins() as f64, run.budget.work());
        // An LP value below the aim proves nothing, but gives the heuristics slack to spend.
        let slack = run.values.real(&MISSING_SLACK) * (bins - self.lower);
        let enough = bins.min(self.lower + slack) + CLOSE;
        if run.over() || node.size() > NODE_BYTES || !self.master.solve(run, node, enough) {
            return Some(Relaxed::Unknown);
        }
        let objective = self.master.objective;
        self.stalled += 1;
        if objective < self.lowest - 1e-11 {
            (self.lowest, self.stalled) = (objective, 0);
        }
        if objective <= enough + CLOSE || self.stalled > 1000 + 10 * self.master.rhs.len() {
            return Some(Relaxed::Open);
        }
        // A long root may run into the limit, and should leave a good packing behind.
        let spent = self.spent + (run.budget.work() - start);
        if self.goal == Goal::Certify && spent >= self.next_rounding {
            self.next_rounding = spent + spent / 2 + run.spent / 8;
            round(run, node);
            run.log(format_args!("root LP at {objective:.3}, at least {:.3}", self.lower));
            if run.over() {
                return Some(Relaxed::Open);
            }
        }
        if node.loose && self.halves.is_none() && pays(run, node) {
            // Recombination proves nothing, so it goes on only while the LP nears its aim.
            let due = self.checked.0 > run.pricing_effort.exact_ticks;
            let slow = due && self.checked.1 - objective < (objective - enough) / 2.0;
            if due {
                self.checked = (0, objective);
            }
            let found = !slow && recombine(run, node, &mut self.master, &self.centre);
            self.checked.0 += run.budget.work() - start;
            if found {
                return None;
            } else if objective <= bins {
                return Some(Relaxed::Open);
            }
        }
        let (before, start) = (node.columns.len(), run.budget.work());
        let pull = if self.smooths { run.values.real(&SMOOTHING_PULL) } else { 0.0 };
        let mut pass = self.price(run, node, pull);
        if self.smooths && pass.is_none() {
            let missed = node.columns.len() == before;
            run.count(SMOOTHING, !missed, u64::from(missed) * (run.budget.work() - start));
            if missed {
                pass = self.price(run, node, 0.0);
            }
        }
        match pass {
            Some(Pass::Settled(relaxed)) => Some(relaxed),
            Some(Pass::BrokenOff) => None,
            None => (node.columns.len() == before).then_some(Relaxed::Open),
        }
    }

    /// Prices once and adds the patterns that improve the LP, unless that settles the node.
    fn price(&mut self, run: &mut SolveState, node: &mut Node, pull: f64) -> Option<Pass> {
        let pairs = self.centre.iter().zip(&self.master.duals);
        let point: Vec<f64> =
            pairs.map(|(centre, dual)| pull * centre + (1.0 - pull) * dual).collect();
        let duals = WholeDuals::round(node, &point, &self.master.rhs);
        run.budget.spend(40 * point.len() as u64 + 300);
        let refuting = duals.most_to_refute(node.open_bins());
        let mut threshold = duals.one + (duals.one >> PRECISION);
        if self.goal == Goal::Reach {
            threshold = threshold.max(refuting);
        }
        let Some(priced) = self.search(run, node, &duals, threshold) else {
            return Some(Pass::BrokenOff);
        };
        run.count(DIVERSE, priced.patterns.len() > 1, priced.work_after_first);
        if priced.most <= refuting {
            if self.goal == Goal::Reach {
                return Some(Pass::Settled(Relaxed::Refuted(Some(duals))));
            }
            let values = duals.values.iter().map(|&value| value as u64).collect();
            run.certify(Certificate::new(values, priced.most as u64));
            if run.over() {
                return Some(Pass::Settled(Relaxed::Open));
            }
        }
        if duals.estimate(priced.most) > self.lower {
            self.lower = duals.estimate(priced.most);
            let scale = duals.one as f64 / priced.most as f64;
            self.centre = point.iter().map(|dual| dual * scale).collect();
        }
        self.master.add_improving(run, node, priced.patterns);
        None
    }

    /// One exact pass. It may take very long, so it is broken off in time for other methods' turns.
    fn search(
        &mut self,
        run: &mut SolveState,
        node: &Node,
        duals: &WholeDuals,
        threshold: i64,
    ) -> Option<Priced> {
        let (waste, last) = (self.master.waste, run.pricing_effort.exact_ticks);
        if self.halves.is_none() && last > SLOW_PASS && HALVES_PASSES * last > 2 * self.halves_ticks
        {
            self.halves_ticks = HALVES_PASSES * last;
            self.halves = halves_of(run, node, waste, u64::MAX, self.halves_ticks);
        }
        let mut budget = run.budget.request_within(FIRST_PATIENCE.max(2 * last)).budget();
        let Some(halves) = &self.halves else {
            let knapsack = Knapsack::new(node, waste, &duals.values, &duals.penalties);
            let priced = run.pricer.price(&knapsack, threshold, run.on(DIVERSE), &mut budget);
            run.budget.spend(budget.work());
            run.pricing_effort.exact_ticks = budget.work();
            return priced;
        };
        let prices = (&duals.values[..], &duals.penalties[..]);
        let mut priced = Priced::of_halves(node, halves, prices, threshold, &mut budget);
        run.budget.spend(budget.work());
        run.count(HALVES, priced.is_some(), budget.work());
        match &mut priced {
            Some(priced) if !run.on(DIVERSE) => priced.patterns.truncate(1),
            Some(_) => {}
            None => self.halves = None,
        }
        priced
    }
}
