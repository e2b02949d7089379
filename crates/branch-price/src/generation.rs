//! Column generation: can the LP relaxation of a node do with as few bins as the lower bound?

use cutbench_solver::Certificate;

use crate::duals::WholeDuals;
use crate::master::Master;
use crate::node::Node;
use crate::parameters::{MISSING_SLACK, SMOOTHING_PULL};
use crate::pricing::Knapsack;
use crate::rounding::round;
use crate::run::Run;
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

struct Generation {
    goal: Goal,
    master: Master,
    /// The best bound on the LP value so far, and its duals. They only steer.
    lower: f64,
    centre: Vec<f64>,
}

/// Generates columns until the goal is settled.
pub fn relax(run: &mut Run, node: &mut Node, goal: Goal) -> Relaxed {
    run.nodes += 1;
    relax_again(run, node, goal)
}

/// The same, for a node that has been counted already.
pub fn relax_again(run: &mut Run, node: &mut Node, goal: Goal) -> Relaxed {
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
    fn run(&mut self, run: &mut Run, node: &mut Node, smooth: bool) -> Relaxed {
        let (mut lowest, mut stalled, mut next_rounding) = (f64::INFINITY, 0, 0);
        let missing_slack = run.values.real(&MISSING_SLACK);
        let pull = if smooth { run.values.real(&SMOOTHING_PULL) } else { 0.0 };
        loop {
            let bins = (run.lower_bound - node.fixed_bins) as f64;
            // An LP value below the bound proves nothing, but gives the heuristics slack to spend.
            let enough = bins.min(self.lower + missing_slack * (bins - self.lower)) + CLOSE;
            if node.size() > NODE_BYTES || !self.master.solve(run, node, enough) {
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
                if run.over() {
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
            if let Some(relaxed) =
                settled.or((node.columns.len() == before).then_some(Relaxed::Open))
            {
                return relaxed;
            }
        }
    }

    /// Prices once and adds the patterns that improve the LP, unless that settles the node.
    fn price(&mut self, run: &mut Run, node: &mut Node, pull: f64) -> Option<Relaxed> {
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
        let Some(priced) = run.pricer.price(&knapsack, threshold, diverse, &mut run.budget) else {
            return Some(Relaxed::Unknown);
        };
        run.count(Switch::Diverse, priced.patterns.len() > 1, priced.work_after_first);
        if priced.most <= refuting {
            if self.goal == Goal::Reach {
                run.refuted_with = Some(duals);
                return Some(Relaxed::Refuted);
            }
            let values = duals.values.iter().map(|&value| value as u64).collect();
            run.certify(Certificate::new(values, priced.most as u64));
            if run.over() {
                return Some(Relaxed::Open);
            }
        }
        if duals.estimate(priced.most) > self.lower {
            self.lower = duals.estimate(priced.most);
            let scale = duals.one as f64 / priced.most as f64;
            self.centre = point.iter().map(|dual| dual * scale).collect();
        }
        for pattern in priced.patterns {
            if self.master.improves(node, &pattern) {
                self.master.add(run, node, pattern);
            }
        }
        None
    }
}
