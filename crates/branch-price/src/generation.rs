//! Column generation: can the LP relaxation of a node do with as few bins as the lower bound?

use cutbench_solver::Certificate;

use crate::duals::WholeDuals;
use crate::master::Master;
use crate::node::Node;
use crate::parameters::{MISSING_SLACK, SMOOTHING_PULL};
use crate::pricing::Knapsack;
use crate::recombine::{pays, recombine};
use crate::rounding::round;
use crate::run::SolveState;
use crate::switches::Switch;

/// The outcome of column generation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relaxed {
    /// Exact arithmetic shows that no packing of the node has so few bins.
    Refuted,
    /// The node cannot be closed, and holds its LP solution.
    Open,
    /// The budget or the memory ran out, or the LP failed, so nothing is known.
    Unknown,
}

/// What column generation is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// Raising the run's lower bound with certificates. The node must be the loose root.
    Certify,
    /// Refuting the node, or finding a fractional packing that meets the lower bound.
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

/// Why a pricing pass added no patterns, other than that there are none.
enum Priced {
    Settled(Relaxed),
    BrokenOff,
}

struct Generation {
    goal: Goal,
    master: Master,
    /// The best bound on the LP value so far, and its duals. They only steer.
    lower: f64,
    centre: Vec<f64>,
}

/// Generates columns until the goal is settled.
pub fn relax(run: &mut SolveState, node: &mut Node, goal: Goal) -> Relaxed {
    run.nodes += 1;
    relax_again(run, node, goal)
}

/// The same, for a node that has been counted already.
pub fn relax_again(run: &mut SolveState, node: &mut Node, goal: Goal) -> Relaxed {
    debug_assert!(node.is_consistent(run.instance));
    run.refuted_with = None;
    run.budget.spend(node.size() / 2 + 1000);
    let Some(spare) = node.spare_room(run.lower_bound) else { return Relaxed::Refuted };
    if node.items.is_empty() {
        return Relaxed::Open;
    }
    let capped = !node.loose && run.on(Switch::Waste) && spare < node.capacity / 2;
    let master = Master::load(run, node, if capped { spare } else { node.capacity });
    let share = |length: u64| length as f64 / node.capacity as f64;
    let mut centre: Vec<f64> = node.items.iter().map(|item| share(item.length)).collect();
    centre.resize(master.rhs.len(), 0.0);
    let mut generation = Generation { goal, master, lower: share(node.total_length()), centre };
    let relaxed = generation.run(run, node, run.on(Switch::Smoothing) && !capped);
    if capped {
        run.count(Switch::Waste, relaxed == Relaxed::Refuted, 0);
    }
    relaxed
}

impl Generation {
    fn run(&mut self, run: &mut SolveState, node: &mut Node, smooth: bool) -> Relaxed {
        let (mut lowest, mut stalled, mut next_rounding) = (f64::INFINITY, 0, 0);
        let missing_slack = run.values.real(&MISSING_SLACK);
        let pull = if smooth { run.values.real(&SMOOTHING_PULL) } else { 0.0 };
        // The work and the LP value at the last look at how recombination gets on.
        let mut checked = (run.budget.work(), f64::INFINITY);
        loop {
            run.take_turns(self.goal == Goal::Certify);
            let bins = (run.lower_bound - node.fixed_bins) as f64;
            // An LP value below the bound proves nothing, but gives the heuristics slack to spend.
            let enough = bins.min(self.lower + missing_slack * (bins - self.lower)) + CLOSE;
            if run.over() || node.size() > NODE_BYTES || !self.master.solve(run, node, enough) {
                return Relaxed::Unknown;
            }
            let objective = self.master.objective;
            (lowest, stalled) =
                if objective < lowest - 1e-11 { (objective, 0) } else { (lowest, stalled + 1) };
            if objective <= enough + CLOSE || stalled > 1000 + 10 * self.master.rhs.len() {
                return Relaxed::Open;
            }
            // A long root may run into the limit, and should leave a good packing behind.
            if self.goal == Goal::Certify && run.budget.work() >= next_rounding {
                next_rounding = run.budget.work() + run.budget.work() / 2;
                round(run, node);
                run.log(format_args!("root LP at {objective:.3}, at least {:.3}", self.lower));
                if run.over() {
                    return Relaxed::Open;
                }
            }
            if node.loose && pays(run, node) {
                // Recombination proves nothing, so it goes on only while the LP nears its aim.
                let due = run.budget.work() > checked.0 + run.pricing_effort.exact_ticks;
                let slow = due && checked.1 - objective < (objective - enough) / 2.0;
                if due {
                    checked = (run.budget.work(), objective);
                }
                if !slow && recombine(run, node, &mut self.master, &self.centre) {
                    continue;
                } else if objective <= bins {
                    return Relaxed::Open;
                }
            }
            let (before, start) = (node.columns.len(), run.budget.work());
            let mut settled = self.price(run, node, pull);
            if smooth && settled.is_none() {
                let missed = node.columns.len() == before;
                run.count(
                    Switch::Smoothing,
                    !missed,
                    u64::from(missed) * (run.budget.work() - start),
                );
                if missed {
                    settled = self.price(run, node, 0.0);
                }
            }
            checked.0 += run.budget.work() - start;
            match settled {
                Some(Priced::Settled(relaxed)) => return relaxed,
                None if node.columns.len() == before => return Relaxed::Open,
                _ => {}
            }
        }
    }

    /// Prices once and adds the patterns that improve the LP, unless that settles the node.
    fn price(&mut self, run: &mut SolveState, node: &mut Node, pull: f64) -> Option<Priced> {
        let pairs = self.centre.iter().zip(&self.master.duals);
        let point: Vec<f64> =
            pairs.map(|(centre, dual)| pull * centre + (1.0 - pull) * dual).collect();
        let duals = WholeDuals::round(node, &point, &self.master.rhs);
        let knapsack = Knapsack::new(node, self.master.waste, &duals.values, &duals.penalties);
        run.budget.spend(40 * point.len() as u64 + 300);
        let refuting = duals.most_to_refute(run.lower_bound - node.fixed_bins);
        let mut threshold = duals.one + (duals.one >> PRECISION);
        if self.goal == Goal::Reach {
            threshold = threshold.max(refuting);
        }
        let diverse = run.on(Switch::Diverse);
        // One pass may take very long, so it is broken off in time for the other methods' turns.
        let patience = FIRST_PATIENCE.max(2 * run.pricing_effort.exact_ticks);
        let mut budget = run.budget.request_within(patience).budget();
        let priced = run.pricer.price(&knapsack, threshold, diverse, &mut budget);
        run.budget.spend(budget.work());
        run.pricing_effort.exact_ticks = budget.work();
        let Some(priced) = priced else { return Some(Priced::BrokenOff) };
        run.count(Switch::Diverse, priced.patterns.len() > 1, priced.work_after_first);
        if priced.most <= refuting {
            if self.goal == Goal::Reach {
                run.refuted_with = Some(duals);
                return Some(Priced::Settled(Relaxed::Refuted));
            }
            let values = duals.values.iter().map(|&value| value as u64).collect();
            run.certify(Certificate::new(values, priced.most as u64));
            if run.over() {
                return Some(Priced::Settled(Relaxed::Open));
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
}
