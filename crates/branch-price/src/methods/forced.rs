//! Fixing the bins that dominate all others of one of their items.
//!
//! The other searches then start without those bins. Where they leave little, the whole portfolio
//! settles the rest at once, long before the root LP would end.

use cutbench_solver::Packing;

use super::common::{Part, has_dived, is_tight, part_of};
use crate::patterns::dominance::forced_bins;
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::state::{SolveState, Switch};

pub const FORCED: Switch = Switch {
    name: "forced",
    summary: "Fix full bins that dominate all others which the waste allows their item.",
};

pub const METHOD: MethodSpec = MethodSpec {
    title: "forced bins",
    switch: Some(FORCED),
    switches: &[FORCED],
    is_for_one_aim: true,
    start: |_| Some(Box::new(Forcing(None))),
    ..MethodSpec::USUAL
};

/// The most ticks for finding forced bins.
const TICKS: u64 = 1 << 30;
/// A rest is small if it has one in so many of the bins, and then it gets as many shares.
pub const SMALL_REST: u64 = 4;

/// The forced bins and a small rest, while that is being solved.
struct Forcing(Option<(Packing, Part)>);

impl Method for Forcing {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        // With more spare room, a bin of three items is hardly ever forced.
        let is_due = run.board.at_aim.forced.is_none() && (is_tight(run) || has_dived(run));
        (is_due || self.0.is_some()).then_some(Bid::share(SMALL_REST as f64))
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let (start, ticks) = (run.budget.work(), run.ticks_left());
        let has_fixed = self.0.is_none() && self.fix(run);
        let Some((fixed, rest)) = &mut self.0 else { return has_fixed };
        let goes_on = rest.resume(run, ticks.max(run.budget.work() - start));
        rest.offer_after(run, fixed);
        let (aim, needed) = (run.aim(), *rest.run.wanted.start());
        // What an LP shows of the rest is left to the root LP, which gives it a certificate.
        if rest.run.bound() > needed && rest.run.proven.certified() <= needed {
            run.refute(aim, None);
        }
        self.0.take_if(|(_, rest)| !goes_on || rest.run.bound() > needed);
        has_fixed
    }
}

impl Forcing {
    fn fix(&mut self, run: &mut SolveState) -> bool {
        let root = run.bare_root();
        run.budget.spend(30 * root.items.len() as u64);
        let forced = forced_bins(&root, TICKS, &mut run.budget);
        debug_assert!(forced.iter().all(|bin| root.load(&bin.pattern) == root.capacity));
        let (fixed, left) = root.take_bins(forced.iter().map(|bin| (&bin.pattern, bin.count)));
        let (has_any, needed) = (!forced.is_empty(), root.aim - fixed.bins());
        run.board.at_aim.forced = Some(forced);
        if SMALL_REST * needed <= root.aim {
            let rest = part_of(run, root.parts(left.into_iter().enumerate()));
            self.0 = Some((fixed, Part::new(run, rest, needed..=u64::MAX)));
        }
        has_any
    }
}
