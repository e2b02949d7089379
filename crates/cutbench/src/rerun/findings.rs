//! What the reruns say of each table, figure and quoted number of a paper.
//!
//! The paper is made again with some cases changed. A part rests on those cases if it then reads
//! differently, which holds for every kind of table without any knowledge of it.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Error, Result};
use cutbench_harness::{Case, Record, Status};
use cutbench_report::Paper;
use cutbench_report::internal::{Part, Values};

use super::{Checked, Outcome, Rerun};

/// The verdict on one part.
pub struct Finding {
    pub part: Part,
    /// The gravest outcome among the cases that it rests on.
    pub outcome: Outcome,
    /// Whether it also shows times, or other values that are not compared.
    pub has_times: bool,
    /// Its values as the records give them.
    pub recorded: String,
    /// Its values as the reruns give them, if those differ.
    pub rerun: Option<String>,
}

/// Changes a case. The number differs between variants, so that their ratios change too.
type Change<'c> = &'c dyn Fn(&mut Case, &Checked, u64);

struct Trials<'t> {
    paper: &'t Paper,
    results: &'t Path,
    reruns: &'t [Rerun],
    /// The parts that have no verdict yet.
    open: BTreeMap<Part, String>,
}

impl Trials<'_> {
    /// Takes out the open parts that this change to the cases alters, with both their values.
    fn altered_by(&mut self, change: Change) -> Result<Vec<(Part, String, String)>> {
        let amend = |record: &mut Record| {
            let Some(rerun) =
                self.reruns.iter().find(|rerun| record.path.as_ref() == Some(&rerun.path))
            else {
                return;
            };
            for (case, checked) in record.cases.iter_mut().zip(&rerun.cases) {
                let number = 2 + case
                    .variant
                    .bytes()
                    .fold(0, |sum, byte| (31 * sum + u64::from(byte)) % 997);
                checked.iter().for_each(|checked| change(case, checked, number));
            }
        };
        let values: Values =
            self.paper.values(self.results, &amend, &|part| self.open.contains_key(part))?;
        let altered = |(part, value): (Part, Result<String, String>)| {
            let now = value.unwrap_or_else(|_| "no value".into());
            let then = (self.open[&part] != now).then(|| self.open.remove(&part))??;
            Some((part, then, now))
        };
        Ok(values.into_iter().filter_map(altered).collect())
    }

    /// Takes out the parts that rest on cases with this outcome.
    fn resting_on(&mut self, outcome: Outcome) -> Result<Vec<(Part, String, String)>> {
        if self.reruns.iter().all(|rerun| rerun.count(outcome) == 0) {
            return Ok(Vec::new());
        }
        // A count may hide a change in one direction, but not in both.
        let statuses: &[Option<Status>] = match outcome {
            Outcome::Differs | Outcome::AnswerOnly => &[None],
            _ => &[Some(Status::Optimal), Some(Status::Limit)],
        };
        let mut parts = Vec::new();
        for &status in statuses {
            parts.extend(self.altered_by(&|case, checked, number| match &checked.fault {
                _ if checked.outcome != outcome => {}
                Some(fault) if outcome == Outcome::Differs => case.clone_from(&fault.0),
                _ => disturb(case, status, number),
            })?);
        }
        Ok(parts)
    }
}

/// Changes the counters, and with a status the answer too.
fn disturb(case: &mut Case, status: Option<Status>, number: u64) {
    let other = |value: u64| value.saturating_add(1).saturating_mul(number);
    (case.nodes, case.work) = (case.nodes.map(other), case.work.map(other));
    for cut in &mut case.cuts {
        (cut.asked, cut.pruned) = (other(cut.asked), cut.pruned.saturating_add(1));
    }
    if let Some(status) = status {
        (case.status, case.proof, case.bins) = (status, None, case.bins.map(other));
        case.lower_bound = case.lower_bound.saturating_sub(1);
    }
}

/// A finding for each part of the paper.
pub fn findings(
    paper: &Paper,
    results: &Path,
    recorded: Values,
    reruns: &[Rerun],
) -> Result<Vec<Finding>> {
    let open = recorded.into_iter().map(|(part, value)| Ok((part, value.map_err(Error::msg)?)));
    let mut trials = Trials { paper, results, reruns, open: open.collect::<Result<_>>()? };
    let mut findings = Vec::new();
    let mut add = |outcome, has_times, parts: Vec<(Part, String, String)>| {
        findings.extend(parts.into_iter().map(|(part, recorded, now)| Finding {
            part,
            outcome,
            has_times,
            recorded,
            rerun: (outcome == Outcome::Differs).then_some(now),
        }));
    };
    use Outcome::{AnswerOnly, Clock, Confirmed, Differs, NotRun, Unchecked, Wrong};
    for outcome in [Wrong, Differs, NotRun, Clock, AnswerOnly, Unchecked] {
        add(outcome, false, trials.resting_on(outcome)?);
    }
    let timed = trials.altered_by(&|case, _, number| {
        let other = |value: f64| (value + 1.0) * number as f64;
        (case.seconds, case.cpu_seconds) = (other(case.seconds), other(case.cpu_seconds));
        case.peak_memory = case.peak_memory.map(|bytes| bytes.saturating_mul(number));
        case.numbers.values_mut().for_each(|value| *value = other(*value));
    });
    add(Confirmed, true, timed?);
    add(
        Confirmed,
        false,
        trials.open.into_iter().map(|(part, value)| (part, value, String::new())).collect(),
    );
    findings.sort_by(|a, b| a.part.cmp(&b.part));
    Ok(findings)
}
