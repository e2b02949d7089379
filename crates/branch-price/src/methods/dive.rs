//! Dives for a packing that meets the aim.

use cutbench_solver::Parameter;

use super::tree::COVER_RAMP;
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::searches::dive::{DIVE_BATCH, DIVE_FAILURES, DIVE_NODES, DIVE_NOISE, Dive};
use crate::state::{SolveState, Switch};

pub const DIVING: Switch =
    Switch { name: "diving", summary: "Fix patterns of the LP solution and solve what is left." };
const DIVE_SHARE: Parameter =
    Parameter::real("dive_share", 0.3, 0.0..=0.99, "Share of the tree's work that goes to dives");

pub const METHOD: MethodSpec = MethodSpec {
    title: "dive",
    switch: Some(DIVING),
    switches: &[DIVING],
    parameters: &[DIVE_BATCH, DIVE_FAILURES, DIVE_NODES, DIVE_NOISE, DIVE_SHARE],
    is_for_one_aim: true,
    start: |_| Some(Box::new(Dives(None))),
    ..MethodSpec::USUAL
};

/// The first dive starts from the root, and each later one from the tree's latest node.
struct Dives(Option<Dive>);

impl Method for Dives {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        if !run.board.at_aim.has_dived {
            return run.board.root.as_ref().map(|_| Bid::share(1.0));
        }
        (self.0.is_some() || run.board.at_aim.latest.is_some()).then(|| {
            let (share, patience) = (run.values.real(&DIVE_SHARE), run.values.whole(&COVER_RAMP));
            Bid { patience, ..Bid::share(share / (1.0 - share)) }
        })
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        self.0 = self.0.take().or_else(|| match run.board.at_aim.latest.take() {
            Some(node) => Some(Dive::shuffled(run, node)),
            None => Some(Dive::new(run, run.board.root.clone()?.with_aim(run.aim()))),
        });
        while let Some(dive) = self.0.as_mut().filter(|_| !run.turn_is_over()) {
            if !dive.advance(run) {
                (self.0, run.board.at_aim.has_dived) = (None, true);
            }
        }
        false
    }
}
