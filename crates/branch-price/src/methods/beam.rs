//! Wider and wider beams in a pool.

use cutbench_solver::Parameter;

use super::common::{Lane, PoolKind, is_tight};
use crate::pool::Listing;
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::searches::beam::{Beam, Descent, Settings};
use crate::searches::exact_cover::Covered;
use crate::state::{SolveState, Switch};

const BEAM: Switch =
    Switch { name: "beam", summary: "Search a pool with a beam that belief propagation leads." };
const BEAM_SHARE: Parameter = Parameter::real(
    "beam_share",
    16.0,
    0.0..=1e6,
    "Work for the beams where bins must be full, as a multiple of the tree's",
);
const BEAM_WIDTH: Parameter =
    Parameter::whole("beam_width", 8, 1..=1_000_000, "States in a level of the first beam");
const BEAM_SWEEPS: Parameter =
    Parameter::whole("beam_sweeps", 5, 1..=1000, "Sweeps of belief propagation for each state");
const BEAM_DAMPING: Parameter =
    Parameter::real("beam_damping", 0.15, 0.0..=0.99, "Share of a message that a sweep keeps");
const BEAM_NOISE: Parameter =
    Parameter::real("beam_noise", 0.05, 0.0..=1.0, "How far chance moves an item's certainty");

pub const IN_COMPLETE: MethodSpec = MethodSpec {
    title: "beam in the complete pool",
    switch: Some(BEAM),
    switches: &[BEAM],
    parameters: &[BEAM_SHARE, BEAM_WIDTH, BEAM_SWEEPS, BEAM_DAMPING, BEAM_NOISE],
    is_for_one_aim: true,
    start: |_| Some(Box::new(Beams(Lane::new(PoolKind::Complete)))),
    ..MethodSpec::USUAL
};
pub const IN_PARTIAL: MethodSpec = MethodSpec {
    title: "beam in a partial pool",
    switches: &[],
    parameters: &[],
    start: |_| Some(Box::new(Beams(Lane::new(PoolKind::Partial)))),
    ..IN_COMPLETE
};

/// The partial pool gets this part of the beams' work, since its states cost far less.
const PARTIAL_PART: f64 = 0.9;
/// The complete pool alone gets this part, since it may well hold no cover.
const LONE_PART: f64 = 0.3;
/// With room to spare the LP says more and the beliefs less, so the beams get only this part.
const LEAST_PART: f64 = 0.03;
/// The run's ticks at which they have their whole share otherwise.
const RAMP_TICKS: f64 = 60e6;

struct Beams(Lane<(Beam, Descent)>);

impl Method for Beams {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        let graph = &self.0.open_pool(run)?.graph;
        let part = match self.0.kind {
            PoolKind::Partial => PARTIAL_PART,
            PoolKind::Complete if run.board.at_aim.partial.is_some() => 1.0 - PARTIAL_PART,
            PoolKind::Complete => LONE_PART,
        };
        // A dive settles most instances soon, and those should pay little for the beams.
        let ramp = run.spent as f64 / RAMP_TICKS;
        let part =
            part * if is_tight(run) { (ramp * ramp).clamp(LEAST_PART, 1.0) } else { LEAST_PART };
        // It starts when it can afford half a beam.
        let first = graph.size() * (1000 + 2 * run.values.whole(&BEAM_WIDTH) * graph.pool.bins);
        let price = if self.0.has_entered(run) { 0 } else { first / 2 };
        Some(Bid { price, ..Bid::share(part * run.values.real(&BEAM_SHARE)) })
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let Some((listing, (beam, descent))) = self.0.enter(run, start) else {
            self.0.leave(run);
            return false;
        };
        let Listing { node, graph, .. } = listing;
        while !run.turn_is_over() {
            match beam.step(graph, descent, &mut run.random, &mut run.budget) {
                None => {}
                Some(Covered::Found(cover)) => return run.offer(graph.pool.packing(node, &cover)),
                Some(Covered::Unknown) => {
                    run.log(format_args!("a beam of width {} died out", descent.width));
                    *descent = beam.descent(graph, 2 * descent.width);
                }
                Some(Covered::Never) => {
                    self.0.leave(run);
                    break;
                }
            }
        }
        false
    }
}

fn start(run: &mut SolveState, listing: &Listing) -> Option<(Beam, Descent)> {
    let settings = Settings {
        sweeps: run.values.whole(&BEAM_SWEEPS),
        damping: run.values.real(&BEAM_DAMPING) as f32,
        noise: run.values.real(&BEAM_NOISE) as f32,
    };
    let root = (&listing.graph, listing.root.as_ref()?);
    let beam = Beam::new(root, (run.isa, settings), &mut run.random, &mut run.budget)?;
    let descent = beam.descent(&listing.graph, run.values.whole(&BEAM_WIDTH) as usize);
    Some((beam, descent))
}
