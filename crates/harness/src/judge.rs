//! Decides what an answer is worth. Only the checker's word counts, never the solver's.

use std::collections::{BTreeMap, HashMap};

use cutbench_instances::Problem;
use cutbench_solver::{Budget, Instance, Outcome, Packing, first_fit_decreasing};
use cutbench_verify::{Flaw, Order, Refusal, certified_bound_within, count_bins};

use crate::proof_budget::meter;
use crate::{Case, FailureKind, Proof, Status};

/// What a solver says.
pub(crate) struct Claim {
    pub outcome: Outcome,
    pub shown: Shown,
}

/// What a solver shows for its number of bins.
#[derive(Clone, Copy)]
pub(crate) enum Shown {
    /// The outcome's packing.
    Packing,
    /// Only the number.
    Number(u64),
    /// It found no packing.
    Nothing,
}

/// What the checker makes of a claim.
pub(crate) struct Judgement {
    /// The bins, unless there are none or they cannot be true.
    pub bins: Option<u64>,
    /// Why they are optimal, if they are; or what is wrong with the claim.
    pub optimality: Result<Option<Proof>, (FailureKind, String)>,
}

/// The instance as the checker sees it.
pub(crate) fn order_of(instance: &Instance) -> Order {
    Order::new(instance.capacity(), instance.types().iter().map(|kind| (kind.length, kind.demand)))
}

fn checked_bins(order: &Order, packing: &Packing) -> Result<u64, Flaw> {
    let patterns = packing.patterns().iter();
    count_bins(order, patterns.map(|p| (p.count, p.items.iter().map(|k| (k.length, k.demand)))))
}

/// The bins of first fit decreasing, which no sound bound exceeds.
pub(crate) fn first_fit_bins(instance: &Instance) -> u64 {
    // One bin for each item is a packing too.
    checked_bins(&order_of(instance), &first_fit_decreasing(instance)).unwrap_or(instance.items())
}

/// Checks a claim against the instance and all that is known of it. The budget is for the check of
/// a certificate.
pub(crate) fn judge(problem: &Problem, first_fit: u64, claim: &Claim, budget: Budget) -> Judgement {
    let (order, bound) = (order_of(&problem.instance), claim.outcome.lower_bound);
    let invalid = |cause| (FailureKind::Invalid, cause);
    let bins = match claim.shown {
        Shown::Packing => checked_bins(&order, &claim.outcome.packing)
            .map(Some)
            .map_err(|flaw| invalid(describe(problem, &flaw))),
        Shown::Number(bins) => too_few(problem, bins, bound)
            .map_or(Ok(Some(bins)), |cause| Err((FailureKind::Contradiction, cause))),
        Shown::Nothing => Ok(None),
    };
    let check_bound = |bins| {
        if let Some(cause) = contradiction(problem, first_fit, bins, bound) {
            return Err((FailureKind::Contradiction, cause));
        }
        let proof = check_certificate(problem, &order, &claim.outcome, budget);
        let proof = proof.map_err(|cause| invalid(format!("invalid certificate: {cause}")))?;
        Ok((bins == Some(bound)).then_some(proof))
    };
    Judgement { bins: bins.clone().unwrap_or(None), optimality: bins.and_then(check_bound) }
}

/// Why a solver's word for its bins cannot be true, if what is known of the instance refutes it.
fn too_few(problem: &Problem, bins: u64, bound: u64) -> Option<String> {
    let needed = [
        (problem.optimum, "the known optimum is"),
        (Some(problem.instance.continuous_bound()), "the items' total length needs"),
        (Some(bound), "its own lower bound is"),
    ];
    needed.into_iter().find_map(|(least, whose)| {
        let least = least.filter(|&least| bins < least)?;
        Some(format!("it claims {bins} bins with no packing, but {whose} {least}"))
    })
}

fn describe(problem: &Problem, flaw: &Flaw) -> String {
    let scale = (problem.places > 0).then(|| format!(" (lengths times 10^{})", problem.places));
    let kerf = problem
        .kerf_width()
        .map(|kerf| format!(" (with the kerf {kerf} added to each length and to the capacity)"));
    format!("invalid packing: {flaw}{}{}", scale.unwrap_or_default(), kerf.unwrap_or_default())
}

fn contradiction(
    problem: &Problem,
    first_fit: u64,
    bins: Option<u64>,
    bound: u64,
) -> Option<String> {
    let enough = [
        (bins, "its own packing has"),
        (problem.optimum, "the known optimum is"),
        (Some(first_fit), "first fit decreasing needs only"),
        (problem.upper_bound, "the file's best packing has"),
    ];
    for (bins, whose) in enough {
        if let Some(bins) = bins.filter(|&bins| bins < bound) {
            return Some(format!("it claims that {bound} bins are needed, but {whose} {bins}"));
        }
    }
    let (bins, optimum) = bins.zip(problem.optimum).filter(|(bins, optimum)| bins < optimum)?;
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

/// The place of each case whose bound is above another's verified packing of the same content.
pub(crate) fn refuted_bounds(cases: &[Case]) -> Vec<(usize, String)> {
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
    cases.iter().enumerate().filter_map(refuted).collect()
}

/// The place of each case whose bins come with no packing, and lie below another's bound. If that
/// other shows no packing either, nothing tells which of the two is wrong, and both are named.
pub(crate) fn refuted_bins(cases: &[Case]) -> Vec<(usize, String)> {
    let standing = || cases.iter().enumerate().filter(|(_, case)| case.status != Status::Wrong);
    let mut highest: HashMap<&str, (usize, &Case)> = HashMap::new();
    for (place, case) in standing() {
        let (best, entry) = highest.entry(&case.hash).or_insert((place, case));
        if (case.lower_bound, !case.unverified) > (entry.lower_bound, !entry.unverified) {
            (*best, *entry) = (place, case);
        }
    }
    let mut refuted = BTreeMap::new();
    for (place, case) in standing().filter(|(_, case)| case.unverified) {
        let (other_place, other) = highest[case.hash.as_str()];
        let Some(bins) = case.bins.filter(|&bins| bins < other.lower_bound) else { continue };
        let (own, name, bound) = (&case.variant, &other.variant, other.lower_bound);
        if other.unverified {
            let cause = format!(
                "{own} claims {bins} bins and {name} needs {bound}; neither shows a packing, so \
                 either may be the one that is wrong"
            );
            refuted.extend([(place, cause.clone()), (other_place, cause)]);
        } else {
            let cause = format!("it claims {bins} bins with no packing, but {name} needs {bound}");
            refuted.insert(place, cause);
        }
    }
    refuted.into_iter().collect()
}
