//! Packing very many lengths in stages: solve the LP on a grid, build a share of its bins from
//! real items, and go on with the rest, until few enough lengths are left for the whole solver.
//!
//! Each stage's LP corrects the drift of those before it. Each turn starts again on a finer grid.

mod lp;
mod realise;

use cutbench_solver::{Instance, Packing, Parameter};
use lp::solve_on_grid;
use realise::{Effort, realise};

use super::common::{has_large_demands, has_many_types, pack_rest, side_bid};
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::state::{SolveState, Switch, proven_bins};

const GRID: Switch = Switch {
    name: "grid",
    summary: "Bound and pack very many lengths by LPs on a grid of a few hundred.",
};
const GRID_POINTS: Parameter =
    Parameter::whole("grid_points", 100, 2..=1500, "Points of the first grids");
const GRID_SHARE: Parameter = Parameter::real(
    "grid_share",
    0.4,
    0.05..=1.0,
    "Share of the bins that are built from one grid",
);
const GRID_TRIES: Parameter =
    Parameter::whole("grid_tries", 64, 1..=10_000, "Tries for each bin that is built from a grid");
const GRID_REST: Parameter =
    Parameter::whole("grid_rest", 250, 1..=4000, "Number of lengths that is solved without a grid");

pub const METHOD: MethodSpec = MethodSpec {
    title: "LPs on a grid",
    switch: Some(GRID),
    switches: &[GRID],
    parameters: &[GRID_POINTS, GRID_SHARE, GRID_TRIES, GRID_REST],
    start: |run| applies(run).then(|| Box::<Stages>::default() as _),
    ..MethodSpec::USUAL
};

/// Finer grids than this take longer than they are worth.
const MOST_POINTS: u64 = 1500;
/// What one stage may lose against its LP in the first turn, in bins, if that lets it get on.
/// Where each length has many copies, so has each loss.
const LOSS: f64 = 0.1;
/// A stage gets on if it packs this part of the share that it aims at.
const PROGRESS: f64 = 0.4;
/// The tries of one stage, all bins together, are held to about this in the first turn. So many
/// items lie close enough together for few tries to do.
const STAGE_TRIES: u64 = 1_000_000;

fn applies(run: &SolveState) -> bool {
    // With large demands, the LP on the true lengths is worth far more, if it is within reach.
    let is_bulk = has_large_demands(&run.instance) && !has_many_types(run);
    run.instance.types().len() as u64 > run.values.whole(&GRID_REST) && !is_bulk
}

#[derive(Default)]
struct Stages {
    turns: u64,
    points: u64,
    rest_types: usize,
    spent: u64,
    has_failed: bool,
}

impl Method for Stages {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        (!self.has_failed).then(|| side_bid(run, 4, self.spent))
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let start = run.budget.work();
        self.has_failed = self.pack(run).is_none();
        self.spent += run.budget.work() - start;
        false
    }
}

impl Stages {
    /// Returns nothing if there is no grid for the items, or the run is over.
    fn pack(&mut self, run: &mut SolveState) -> Option<()> {
        let (types, least) = (run.instance.types().len(), run.values.whole(&GRID_REST) as usize);
        let (mean_demand, ticks) = (run.instance.items() as f64 / types as f64, run.ticks_left());
        // The last stages lose the most, so each turn leaves more to the whole solver.
        self.rest_types =
            (self.rest_types * 3 / 2).min(types / 2).min(MOST_POINTS as usize).max(least);
        let few = self.rest_types;
        self.turns += 1;
        self.points = run.values.whole(&GRID_POINTS).max(self.points * 3 / 2).min(MOST_POINTS);
        let (mut packing, mut rest) = (Packing::default(), Instance::clone(&run.instance));
        let (start, share) = (run.budget.work(), run.values.real(&GRID_SHARE));
        let mut loss = LOSS * mean_demand / self.turns as f64;
        while rest.types().len() > few {
            // Only the first LP gives a bound, so it gets the finest grid.
            let first = rest.items() == run.instance.items();
            let points = if first { 2 * self.points } else { self.points };
            let solution = solve_on_grid(run, &rest, points)?;
            let duals = &solution.certificate;
            if first {
                let shares =
                    duals.values.iter().map(|&value| value as f64 / duals.bin_value as f64);
                run.board.grid_prices = Some(shares.collect());
                run.certify(duals.clone());
            }
            let bins = proven_bins(&rest, duals).max(1);
            let different_bins = bins.min(rest.types().len() as u64);
            let tries = run.values.whole(&GRID_TRIES).min(2 + STAGE_TRIES / different_bins);
            let tolerance = loss / (share * bins as f64);
            let effort = Effort { share, tries: tries * self.turns, tolerance };
            let before = packing.bins();
            let left = (!run.over()).then(|| realise(run, &rest, &solution, &effort, &mut packing));
            rest = left??;
            if ((packing.bins() - before) as f64) < PROGRESS * share * bins as f64 {
                if tolerance >= 1.0 {
                    break;
                }
                loss *= 2.0;
            }
        }
        let ticks = ticks.max(2 * (run.budget.work() - start));
        pack_rest(run, &packing, rest, ticks);
        Some(())
    }
}
