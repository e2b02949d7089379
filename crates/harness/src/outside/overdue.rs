//! What is kept of a solver that had to be stopped.

use cutbench_instances::Problem;

use super::{OutsideSolver, Printed, json};
use crate::answer::Units;
use crate::judge::Shown;
use crate::{Answer, Case};

impl OutsideSolver {
    /// The best valid packing that it printed, with its last bound and counters. Any other packing
    /// may have been cut short, and so is not held against it. Nor is the word "optimal", which
    /// many solvers put before their best packing when they are told to stop.
    pub(super) fn salvage(&self, stdout: &str, problem: &Problem, blank: &Case) -> Option<Printed> {
        let (last, packings) = match &self.patterns {
            Some(patterns) => patterns.read_unfinished(stdout, &problem.instance),
            None => json::read_unfinished(stdout),
        };
        let sized = |packing| {
            let answer = Answer { packing: Some(packing), ..Answer::default() };
            let claim = answer.claim(problem, Units::Instance).ok()?;
            matches!(claim.shown, Shown::Packing).then_some((claim, answer))
        };
        let mut offers: Vec<_> = packings.into_iter().filter_map(sized).collect();
        offers.sort_by_key(|(claim, _)| claim.outcome.packing.bins());
        let best = offers.into_iter().find(|(claim, _)| {
            let mut trial = blank.clone();
            trial.enter(problem, claim);
            trial.bins.is_some()
        });
        if last.is_none() && best.is_none() {
            return None;
        }
        let Printed { answer: last, numbers } =
            last.unwrap_or(Printed { answer: Answer::default(), numbers: Default::default() });
        let shows_no_packing = self.patterns.as_ref().is_some_and(|given| !given.has("bin"));
        let answer = Answer {
            packing: best.and_then(|(_, answer)| answer.packing),
            bins: last.bins.filter(|_| shows_no_packing),
            lower_bound: last.lower_bound,
            nodes: last.nodes,
            work: last.work,
            ..Answer::default()
        };
        Some(Printed { answer, numbers })
    }
}
