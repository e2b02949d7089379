//! The root LP, by column generation. Every bound that it finds comes with a certificate.

use super::common::{MANY_TYPES, SIDE_DELAY, SIDE_SHARE, SIDE_SHARE_LAST};
use super::common::{has_many_types, is_tight, usual_lp_ticks};
use crate::lp::Lp;
use crate::node::{MAX_TYPES, Node};
use crate::patterns::halves::HALVES;
use crate::patterns::pricing::PRICING_SHARES;
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::relaxation::generation::{DIVERSE, MISSING_SLACK, SMOOTHING, SMOOTHING_PULL, WASTE};
use crate::relaxation::generation::{Generation, Goal, Relaxed};
use crate::relaxation::master::{COLUMNS_PER_ROW, EXCHANGING};
use crate::relaxation::recombine::{RECOMBINE, RECOMBINE_TICKS};
use crate::relaxation::rounding::{ROUNDING, round};
use crate::relaxation::seed::{SEED, SEED_PATTERNS, add_packing, add_short_patterns};
use crate::state::SolveState;

pub const METHOD: MethodSpec = MethodSpec {
    title: "root LP",
    switches: &[SEED, DIVERSE, EXCHANGING, SMOOTHING, WASTE, ROUNDING, RECOMBINE, HALVES],
    parameters: &[
        SEED_PATTERNS,
        COLUMNS_PER_ROW,
        PRICING_SHARES,
        SMOOTHING_PULL,
        MISSING_SLACK,
        RECOMBINE_TICKS,
        SIDE_DELAY,
        SIDE_SHARE,
        SIDE_SHARE_LAST,
        MANY_TYPES,
    ],
    serves_proofs: true,
    start,
    ..MethodSpec::USUAL
};

/// The ticks that the first solve is taken to cost, for each pair of lengths.
const FIRST_SOLVE: u64 = 50;

struct RootLp {
    /// Between turns it keeps its own LP solver, with the basis and its factors.
    paused: Option<(Node, Generation, Box<dyn Lp>)>,
    /// How far the last turn ran over, since a solve of the LP cannot stop halfway.
    price: u64,
}

fn start(run: &SolveState) -> Option<Box<dyn Method>> {
    let types = Some(run.instance.types().len()).filter(|&types| types <= MAX_TYPES)? as u64;
    Some(Box::new(RootLp { paused: None, price: FIRST_SOLVE.min(types / 3) * types * types }))
}

impl Method for RootLp {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        let wait = if has_many_types(run) { usual_lp_ticks(run) / 4 } else { 0 };
        let patience = if is_tight(run) { usual_lp_ticks(run) } else { u64::MAX };
        run.board.root.is_none().then_some(Bid {
            wait,
            patience,
            price: self.price,
            ..Bid::share(1.0)
        })
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let (mut root, mut generation, spare_lp) = match self.paused.take() {
            Some((root, generation, lp)) => {
                (root, generation, Some(std::mem::replace(&mut run.lp, lp)))
            }
            None => {
                let mut root = seeded_root(run);
                let generation =
                    Generation::new(run, &mut root, Goal::Certify, run.instance.capacity());
                (root, generation, None)
            }
        };
        if matches!(generation.resume(run, &mut root, run.turn_ends), Relaxed::Paused) {
            let spare_lp = spare_lp.unwrap_or_else(|| run.fresh_lp());
            self.price = run.budget.work().saturating_sub(run.turn_ends);
            self.paused = Some((root, generation, std::mem::replace(&mut run.lp, spare_lp)));
            return false;
        } else if !run.over() {
            round(run, &root);
        }
        run.board.root = Some(root);
        true
    }
}

fn seeded_root(run: &mut SolveState) -> Node {
    run.nodes += 1;
    let (mut root, greedy) = (run.bare_root(), std::mem::take(&mut run.board.greedy));
    let packings = if greedy.is_empty() { std::slice::from_ref(&run.best) } else { &greedy };
    packings.iter().for_each(|packing| add_packing(&mut root, packing));
    run.attempt(SEED, |run| add_short_patterns(run, &mut root));
    root
}
