//! Packing very many lengths in stages: solve the LP on a grid, build a share of its bins from
//! real items, and go on with the rest, until few enough lengths are left for the whole solver.
//!
//! Each stage's LP corrects the drift of those before it. Each turn starts again on a finer grid.

use cutbench_solver::Packing;

use super::grid::solve_on_grid;
use super::realise::{Effort, realise};
use super::rest::{has_large_demands, pack_rest};
use super::{Method, Prices, Solve};
use crate::certificate::proven_bins;
use crate::parameters::{GRID_POINTS, GRID_REST, GRID_SHARE, GRID_TRIES, MANY_TYPES};
use crate::run::SolveState;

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

pub struct Stages {
    solve: Solve,
    turns: u64,
    points: u64,
    rest_types: usize,
}

impl Stages {
    pub fn new(solve: Solve) -> Self {
        Self { solve, turns: 0, points: 0, rest_types: 0 }
    }
}

impl Method for Stages {
    fn turn(&mut self, run: &mut SolveState, ticks: u64, prices: &mut Prices) -> bool {
        let (types, least) = (run.instance.types().len(), run.values.whole(&GRID_REST) as usize);
        let mean_demand = run.instance.items() as f64 / types as f64;
        // With large demands, the LP on the true lengths is worth far more, if it is within reach.
        let bulk = has_large_demands(run.instance) && types as u64 <= run.values.whole(&MANY_TYPES);
        if types <= least || bulk {
            return false;
        }
        // The last stages lose the most, so each turn leaves more to the whole solver.
        self.rest_types =
            (self.rest_types * 3 / 2).min(types / 2).min(MOST_POINTS as usize).max(least);
        let few = self.rest_types;
        self.turns += 1;
        self.points = run.values.whole(&GRID_POINTS).max(self.points * 3 / 2).min(MOST_POINTS);
        let (mut packing, mut rest) = (Packing::default(), run.instance.clone());
        let (start, share) = (run.budget.work(), run.values.real(&GRID_SHARE));
        let mut loss = LOSS * mean_demand / self.turns as f64;
        while rest.types().len() > few {
            // Only the first LP gives a bound, so it gets the finest grid.
            let first = rest.items() == run.instance.items();
            let points = if first { 2 * self.points } else { self.points };
            let Some(solution) = solve_on_grid(run, &rest, points) else { return false };
            let duals = &solution.certificate;
            if first {
                let shares =
                    duals.values.iter().map(|&value| value as f64 / duals.bin_value as f64);
                *prices = Some(shares.collect());
                run.certify(duals.clone());
            }
            let bins = proven_bins(&rest, duals).max(1);
            let different_bins = bins.min(rest.types().len() as u64);
            let tries = run.values.whole(&GRID_TRIES).min(2 + STAGE_TRIES / different_bins);
            let tolerance = loss / (share * bins as f64);
            let effort = Effort { share, tries: tries * self.turns, tolerance };
            let before = packing.bins();
            let left = (!run.over()).then(|| realise(run, &rest, &solution, &effort, &mut packing));
            let Some(left) = left.flatten() else { return true };
            rest = left;
            if ((packing.bins() - before) as f64) < PROGRESS * share * bins as f64 {
                if tolerance >= 1.0 {
                    break;
                }
                loss *= 2.0;
            }
        }
        let ticks = ticks.max(2 * (run.budget.work() - start));
        pack_rest(run, self.solve, packing, &rest, ticks);
        true
    }
}
