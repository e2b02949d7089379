//! Enters the judge's findings in the stored type [`Case`].

use cutbench_instances::{Problem, content_hash};
use cutbench_solver::Budget;

use crate::features::Shape;
use crate::judge::{Claim, Shown, first_fit_bins, judge, refuted_bins, refuted_bounds};
use crate::proof_budget::{PROOF_SECONDS, within_seconds};
use crate::{Case, FailureKind, Status};

impl Case {
    /// A case that holds the facts of its instance, and no answer yet.
    pub(crate) fn for_problem(problem: &Problem) -> Self {
        let instance = &problem.instance;
        Self {
            instance: problem.name.clone(),
            hash: content_hash(instance),
            items: instance.items(),
            ffd: first_fit_bins(instance),
            shape: Some(Shape::of(instance)),
            optimum: problem.optimum,
            params: problem.params.clone(),
            ..Self::default()
        }
    }

    /// Has a claim judged, and fills in the status, bins, bound and proof.
    pub(crate) fn enter(&mut self, problem: &Problem, claim: &Claim) {
        self.enter_within(problem, claim, within_seconds(PROOF_SECONDS).budget());
    }

    /// The same, with a budget for the check of a certificate.
    pub(crate) fn enter_within(&mut self, problem: &Problem, claim: &Claim, budget: Budget) {
        let judgement = judge(problem, self.ffd, claim, budget);
        (self.bins, self.lower_bound) = (judgement.bins, claim.outcome.lower_bound);
        self.unverified = matches!(claim.shown, Shown::Number(_));
        match judgement.optimality {
            Ok(None) => self.status = Status::Limit,
            Ok(proof) => (self.status, self.proof) = (Status::Optimal, proof),
            Err((kind, cause)) => self.fail(kind, cause),
        }
    }
}

/// Marks as wrong each case that another case of the same content refutes. Bounds go first, so
/// that a refuted one refutes nothing itself.
pub(crate) fn cross_check(cases: &mut [Case]) {
    for refuted in [refuted_bounds, refuted_bins] {
        for (place, cause) in refuted(cases) {
            cases[place].fail(FailureKind::Contradiction, cause);
        }
    }
}
