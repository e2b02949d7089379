//! Has a proof written for an optimal case, checks it, and records what both cost.
//!
//! A solver may write its steps down as it solves. Otherwise the proof is written afterwards, outside
//! the solve's time. Neither changes an answer or a counter.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use anyhow::Result;
use cutbench_solver::{Budget, Certificate, Instance, Outcome, Request, Solver};
use cutbench_verify::{Export, Fault, Proven, Rejection};

use crate::in_process::thread_cpu_seconds;
use crate::judge::order_of;
use crate::proof_budget::{meter, within_seconds};
use crate::registry::Engine;
use crate::{Case, FailureKind, Plan, Proof, ProofCost, Variant, stream};

/// The solver that writes the proofs of variants that write none.
pub struct Prover(AssertUnwindSafe<Arc<dyn Solver>>);

impl Prover {
    /// Its panics are caught and recorded, as any solver's are.
    pub fn new(solver: impl Solver + 'static) -> Self {
        Self(AssertUnwindSafe(Arc::new(solver)))
    }
}

impl Clone for Prover {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.clone()))
    }
}

impl std::fmt::Debug for Prover {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("Prover")
    }
}

/// Checks the text of a proof for this instance.
pub fn check_proof(
    instance: &Instance,
    text: &str,
    budget: &mut Budget,
) -> Result<Proven, Rejection> {
    cutbench_verify::check_proof(&order_of(instance), text, &mut meter(budget))
}

/// Checks it, and translates it for VeriPB.
pub fn export_proof(
    instance: &Instance,
    text: &str,
    budget: &mut Budget,
) -> Result<Export, Rejection> {
    cutbench_verify::export_for_veripb(&order_of(instance), text, &mut meter(budget))
}

/// Proves the case if it is optimal and the plan's limits ask for that.
pub(crate) fn add(
    plan: &Plan,
    variant: &Variant,
    prover: Option<&Prover>,
    outcome: Option<&Outcome>,
    case: &mut Case,
) -> Result<()> {
    let Some(seconds) = plan.limits.proof_seconds else { return Ok(()) };
    let Some(outcome) = outcome.filter(|_| case.is_solved()) else { return Ok(()) };
    let mut request = within_seconds(seconds).with_seed(stream(case.seed, &case.hash));
    request.interrupt = plan.interrupt.clone();
    let variant = match &variant.engine {
        Engine::InProcess(solver) => Some(&**solver),
        Engine::Outside(_) => None,
    };
    let writers = Writers { variant, prover: prover.map(|prover| &**prover.0), request };
    let text = writers.certify(&plan.problems[case.index].instance, outcome, case);
    text.zip(plan.keep_proof.as_ref()).map_or(Ok(()), |(text, keep)| keep(case, &text))
}

/// Those who can write a case's proof, and their limits.
struct Writers<'a> {
    variant: Option<&'a dyn Solver>,
    prover: Option<&'a dyn Solver>,
    request: Request,
}

impl Writers<'_> {
    /// Certifies an optimal case, or records why that failed. Returns the text of a proof that
    /// the checker did not find wrong.
    fn certify(&self, instance: &Instance, outcome: &Outcome, case: &mut Case) -> Option<String> {
        let (mut cost, start) = (ProofCost::default(), thread_cpu_seconds());
        let written = self.write(instance, outcome);
        cost.write_seconds = seconds_since(start);
        let (text, is_own) = match written {
            Ok(written) => written,
            Err(cause) => {
                case.proof_cost = Some(ProofCost { problem: Some(cause.into()), ..cost });
                return None;
            }
        };
        let (mut budget, start) = (self.request.budget(), thread_cpu_seconds());
        let checked = check_proof(instance, &text, &mut budget);
        (cost.check_seconds, cost.check_work) = (seconds_since(start), budget.work());
        cost.bytes = text.len() as u64;
        let flaw = match checked {
            Ok(proven) if proven.bound == case.lower_bound => {
                (case.proof, cost.steps) = (Some(Proof::Certified), proven.steps);
                cost.splits = proven.splits;
                None
            }
            Ok(proven) => {
                Some(format!("it proves {} bins, not {}", proven.bound, case.lower_bound))
            }
            Err(stop) if matches!(stop.fault, Fault::OutOfBudget | Fault::TooLarge) => {
                case.proof = Some(Proof::Unchecked);
                cost.problem = Some(format!("the check of its proof stopped at {stop}"));
                None
            }
            Err(rejection) => Some(rejection.to_string()),
        };
        // Only a variant's own proof can make its answer wrong.
        match &flaw {
            Some(flaw) if is_own => {
                case.fail(FailureKind::Invalid, format!("invalid proof: {flaw}"))
            }
            Some(flaw) => cost.problem = Some(format!("the proof written for it fails: {flaw}")),
            None => {}
        }
        case.proof_cost = Some(cost);
        flaw.is_none().then_some(text)
    }

    /// A proof, and whether it is the variant's own.
    fn write(
        &self,
        instance: &Instance,
        outcome: &Outcome,
    ) -> Result<(String, bool), &'static str> {
        let bound = outcome.lower_bound;
        if let Some(certificate) = outcome.certificate.as_ref().filter(|_| bound > 0) {
            return Ok((certificate_text(bound, certificate), true));
        } else if let Some(text) = &outcome.proof {
            return Ok((text.clone(), true));
        }
        let budget = self.request.budget();
        for (solver, is_own) in [(self.variant, true), (self.prover, false)] {
            let request = budget.request_within(u64::MAX).with_seed(self.request.seed);
            let prove = || solver?.prove(instance, bound, &request);
            match catch_unwind(AssertUnwindSafe(prove)) {
                Ok(Some(text)) => return Ok((text, is_own)),
                Ok(None) => {}
                Err(_) => return Err("the writer of its proof panicked"),
            }
            if budget.clone().exhausted() {
                return Err("no proof was found within the limit");
            }
        }
        Err("no proof was found")
    }
}

/// A certificate as a proof of one step.
fn certificate_text(bound: u64, certificate: &Certificate) -> String {
    let values = (1..).zip(&certificate.values).filter(|(_, value)| **value > 0);
    let values: String = values.map(|(item, value)| format!(" {item}:{value}")).collect();
    format!("cutbench-proof 1\nneeds {bound}\ncertificate {}{values}\nend\n", certificate.bin_value)
}

fn seconds_since(start: f64) -> f64 {
    ((thread_cpu_seconds() - start) * 1e6).round() / 1e6
}
