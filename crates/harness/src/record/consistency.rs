//! What no run can have written. A record that says such a thing was edited or garbled.

use std::collections::{HashMap, HashSet};

use super::{Case, Header, Record, Status, Stop};
use crate::judge::refuted_bounds;

/// The place of a case that contradicts itself, the header or another case, and how.
pub(super) fn first_contradiction(
    Record { header, cases, .. }: &Record,
) -> Option<(usize, String)> {
    let (mut seen, mut instances) = (HashSet::new(), HashMap::new());
    for (place, case) in cases.iter().enumerate() {
        let first: &Case = instances.entry(case.index).or_insert(case);
        let cause = if !seen.insert((case.index, &case.variant, case.seed)) {
            Some("the case stands twice".into())
        } else if facts(first) != facts(case) {
            Some(format!("the case of {} describes the instance differently", first.variant))
        } else {
            of_status(case, header).or_else(|| of_bounds(case))
        };
        if let Some(cause) = cause {
            return Some((place, format!("{} on {}: {cause}", case.variant, case.instance)));
        }
    }
    let (place, cause) = refuted_bounds(cases).into_iter().next()?;
    Some((place, format!("{} on {}: {cause}", cases[place].variant, cases[place].instance)))
}

fn facts(case: &Case) -> (&str, u64, u64, Option<u64>) {
    (&case.hash, case.items, case.ffd, case.optimum)
}

fn of_status(case: &Case, header: &Header) -> Option<String> {
    let (status, bound) = (case.status.as_str(), case.lower_bound);
    let is_closed = case.bins == Some(bound);
    let used_up = case.work.zip(header.limits.work).is_some_and(|(work, limit)| work >= limit);
    let but = if case.is_solved() && !is_closed {
        let bins = case.bins.map_or("no".into(), |bins| bins.to_string());
        format!("it has {bins} bins and a lower bound of {bound}")
    } else if let Some(failure) = case.failure.as_ref().filter(|f| f.kind.status() != case.status) {
        format!("its failure calls for `{}`", failure.kind.status().as_str())
    } else if !case.is_solved() && case.proof.is_some() {
        "it has a proof".into()
    } else if case.status == Status::Limit && is_closed && case.failure.is_none() {
        format!("its {bound} bins meet its lower bound")
    } else if case.stopped == Some(Stop::Work) && !used_up {
        "it has not used up the work limit that is said to have stopped it".into()
    } else if case.seconds < 0.0 {
        "its time is negative".into()
    } else {
        return None;
    };
    Some(format!("its status is `{status}`, but {but}"))
}

/// The judge calls a case wrong if any of these holds.
fn of_bounds(case: &Case) -> Option<String> {
    if !matches!(case.status, Status::Optimal | Status::Limit) {
        return None;
    }
    let bound = ("its lower bound", Some(case.lower_bound));
    let (bins, optimum) = (("its bins", case.bins), ("the known optimum", case.optimum));
    let first_fit = ("the bins of first fit", Some(case.ffd));
    let pairs = [(bound, bins), (bound, optimum), (bound, first_fit), (optimum, bins)];
    pairs.into_iter().find_map(|((lesser, low), (greater, high))| {
        let (low, high) = low.zip(high).filter(|(low, high)| low > high)?;
        Some(format!("{lesser}, {low}, cannot be above {greater}, {high}"))
    })
}
