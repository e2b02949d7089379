//! Decides a case's status. Only the checker's word counts, never the solver's.

use std::collections::HashMap;

use cutbench_instances::{Problem, content_hash};
use cutbench_solver::{Budget, Instance, Outcome, Packing, first_fit_decreasing};
use cutbench_verify::{Flaw, Order, Refusal, certified_bound_within, count_bins};

use crate::proof_budget::{PROOF_SECONDS, meter, within_seconds};
use crate::{Case, FailureKind, Proof, Status};

/// What a solver says.
pub(crate) struct Claim {
    pub outcome: Outcome,
    pub has_packing: bool,
}

/// The instance as the checker sees it.
pub(crate) fn order_of(instance: &Instance) -> Order {
    Order::new(instance.capacity(), instance.types().iter().map(|kind| (kind.length, kind.demand)))
}

fn checked_bins(order: &Order, packing: &Packing) -> Result<u64, Flaw> {
    let patterns = packing.patterns().iter();
    count_bins(order, patterns.map(|p| (p.count, p.items.iter().map(|k| (k.length, k.demand)))))
}

impl Case {
    /// A case that holds the facts of its instance, and no answer yet.
    pub(crate) fn for_problem(problem: &Problem) -> Self {
        let instance = &problem.instance;
        let first_fit = checked_bins(&order_of(instance), &first_fit_decreasing(instance));
        Self {
            instance: problem.name.clone(),
            hash: content_hash(instance),
            items: instance.items(),
            // One bin for each item is a packing too.
            ffd: first_fit.unwrap_or(instance.items()),
            optimum: problem.optimum,
            params: problem.params.clone(),
            ..Self::default()
        }
    }
}

/// Fills in the status, bins, bound and proof.
pub(crate) fn judge(problem: &Problem, claim: &Claim, case: &mut Case) {
    judge_within(problem, claim, case, within_seconds(PROOF_SECONDS).budget());
}

/// The same, with a budget for the check of a certificate.
pub(crate) fn judge_within(problem: &Problem, claim: &Claim, case: &mut Case, budget: Budget) {
    let order = order_of(&problem.instance);
    case.lower_bound = claim.outcome.lower_bound;
    if claim.has_packing {
        match checked_bins(&order, &claim.outcome.packing) {
            Ok(bins) => case.bins = Some(bins),
            Err(flaw) => return case.fail(FailureKind::Invalid, describe(problem, &flaw)),
        }
    }
    if let Some(cause) = contradiction(problem, case) {
        return case.fail(FailureKind::Contradiction, cause);
    }
    let proof = match check_certificate(problem, &order, &claim.outcome, budget) {
        Ok(proof) => proof,
        Err(cause) => {
            return case.fail(FailureKind::Invalid, format!("invalid certificate: {cause}"));
        }
    };
    let is_optimal = case.bins == Some(case.lower_bound);
    case.status = if is_optimal { Status::Optimal } else { Status::Limit };
    case.proof = is_optimal.then_some(proof);
}

fn describe(problem: &Problem, flaw: &Flaw) -> String {
    match problem.places {
        0 => format!("invalid packing: {flaw}"),
        places => format!("invalid packing: {flaw} (lengths times 10^{places})"),
    }
}

fn contradiction(problem: &Problem, case: &Case) -> Option<String> {
    let enough = [
        (case.bins, "its own packing has"),
        (problem.optimum, "the known optimum is"),
        (Some(case.ffd), "first fit decreasing needs only"),
        (problem.upper_bound, "the file's best packing has"),
    ];
    let bound = case.lower_bound;
    for (bins, whose) in enough {
        if let Some(bins) = bins.filter(|&bins| bins < bound) {
            return Some(format!("it claims that {bound} bins are needed, but {whose} {bins}"));
        }
    }
    let (bins, optimum) =
        case.bins.zip(problem.optimum).filter(|(bins, optimum)| bins < optimum)?;
    Some(format!(
        "its valid packing has {bins} bins, but the known optimum is said to be {optimum}"
    ))
}

fn check_certificate(
    problem: &Problem,
    order: &Order,
    outcome: &Outcome,
    mut budget: Budget,
) -> Result<Proof, String> {
    let Some(certificate) = &outcome.certificate else { return Ok(Proof::Search) };
    let lengths = problem.instance.types().iter().map(|kind| kind.length);
    let values = lengths.zip(certificate.values.iter().copied());
    match certified_bound_within(order, values, certificate.bin_value, &mut meter(&mut budget)) {
        Ok(bound) if bound >= outcome.lower_bound => Ok(Proof::Certified),
        Ok(bound) => Err(format!("it proves {bound} bins, not {}", outcome.lower_bound)),
        Err(Refusal::TooLarge | Refusal::OutOfBudget) => Ok(Proof::Unchecked),
        Err(refusal) => Err(refusal.to_string()),
    }
}

/// Marks each case whose bound is above another's verified packing of the same content.
pub(crate) fn cross_check(cases: &mut [Case]) {
    let mut best: HashMap<&str, (u64, usize)> = HashMap::new();
    for (place, case) in cases.iter().enumerate() {
        if let Some(bins) = case.bins.filter(|_| !case.unverified) {
            let entry = best.entry(&case.hash).or_insert((bins, place));
            *entry = (bins, place).min(*entry);
        }
    }
    let refuted = |(place, case): (usize, &Case)| {
        let &(bins, other) = best.get(case.hash.as_str())?;
        (case.status != Status::Wrong && bins < case.lower_bound).then(|| {
            let (bound, other) = (case.lower_bound, &cases[other].variant);
            (place, format!("it claims that {bound} bins are needed, but {other} packed {bins}"))
        })
    };
    let refuted: Vec<_> = cases.iter().enumerate().filter_map(refuted).collect();
    for (place, cause) in refuted {
        cases[place].fail(FailureKind::Contradiction, cause);
    }
    refute_unverified(cases);
}

/// Where bins that come with no packing contradict another's bound, it is they that are doubted.
fn refute_unverified(cases: &mut [Case]) {
    let mut highest: HashMap<String, (u64, String)> = HashMap::new();
    for case in cases.iter().filter(|case| case.status != Status::Wrong) {
        let entry = highest.entry(case.hash.clone()).or_default();
        if case.lower_bound > entry.0 {
            *entry = (case.lower_bound, case.variant.clone());
        }
    }
    for case in cases.iter_mut().filter(|case| case.unverified && case.status != Status::Wrong) {
        let (bound, other) = &highest[&case.hash];
        if let Some(bins) = case.bins.filter(|bins| bins < bound) {
            let cause = format!("it claims {bins} bins with no packing, but {other} needs {bound}");
            case.fail(FailureKind::Contradiction, cause);
        }
    }
}
