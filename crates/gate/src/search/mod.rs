//! Layers 1 and 2: a run against its baseline. No times are compared.

mod comparison;
mod measure;
mod sampled;
#[cfg(test)]
mod simulation;
mod statistics;
mod usage;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use anyhow::Result;
use cutbench_harness::{Case, Record, Seeds, Status, Thresholds, VariantInfo};

use crate::baseline::{Line, limits_key};
use crate::{Baseline, Finding, Kind, Outcome, Scope, Verdict};
use comparison::{Comparison, about};
pub use sampled::BASELINE_SEEDS;
use sampled::{Draw, Sampler};
pub use usage::unreported_numbers;

/// Runs a variant on the instances with these hashes, under these seeds.
pub type RunSeeds<'a> = dyn FnMut(&str, &[String], Seeds) -> Result<Record> + 'a;

/// How a check can get more seeds.
pub struct Draws<'a, 'b> {
    /// The number of pairs of a suite and a randomised variant in the whole check.
    pub groups: usize,
    /// Without it, a changed search is judged by the seeds that the record has.
    pub run: Option<&'a mut RunSeeds<'b>>,
}

/// All of a suite's thresholds.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    /// Those that every suite has.
    pub thresholds: &'a Thresholds,
    /// Those on its solvers' own numbers.
    pub numbers: &'a BTreeMap<String, f64>,
}

impl Verdict {
    /// Layer 1 for one suite: its answers, also against the packings that the baseline has seen.
    pub fn judge_answers(&mut self, record: &Record, baseline: Option<&Baseline>) {
        let mut fewest: HashMap<&str, u64> = HashMap::new();
        for line in baseline.iter().flat_map(|baseline| &baseline.lines) {
            if let Some(bins) = line.bins.filter(|_| !line.unverified) {
                fewest.entry(&line.hash).and_modify(|old| *old = bins.min(*old)).or_insert(bins);
            }
        }
        self.add(record.cases.iter().filter_map(|case| {
            let cause = case.failure.as_ref().map_or("", |failure| &failure.message);
            let (kind, message) = match (case.status, fewest.get(case.hash.as_str())) {
                (Status::Wrong, _) => (Kind::WrongAnswer, cause.to_owned()),
                (Status::Error, _) => (Kind::Crash, cause.to_owned() + &last_words(case)),
                (_, Some(&bins)) if bins < case.lower_bound => {
                    let claim = format!("it claims that {} bins are needed", case.lower_bound);
                    (Kind::WrongAnswer, format!("{claim}, but the baseline packed {bins}"))
                }
                _ => return None,
            };
            let is_seeded = |v: &VariantInfo| v.name == case.variant && v.randomised;
            let seed = record.header.variants.iter().any(is_seeded).then_some(case.seed);
            Some(Finding {
                seed,
                ..about(record, &case.variant, Some(&case.instance), kind, message)
            })
        }));
    }

    /// Layers 1 and 2 for one suite. A randomised variant is judged by the seeds in the record.
    pub fn judge(&mut self, record: &Record, baseline: &Baseline, scope: &Scope, by: &Thresholds) {
        let groups = record.header.variants.iter().filter(|variant| variant.randomised).count();
        judge_over_seeds(self, (record, baseline), scope, by, Draws { groups, run: None })
            .expect("only drawing seeds can fail");
    }
}

/// [`judge_suite`] with no threshold on a solver's own numbers.
pub fn judge_over_seeds(
    verdict: &mut Verdict,
    ran: (&Record, &Baseline),
    scope: &Scope,
    thresholds: &Thresholds,
    draws: Draws,
) -> Result<()> {
    judge_suite(verdict, ran, scope, Rules { thresholds, numbers: &BTreeMap::new() }, draws)
}

/// Layers 1 and 2 for one suite, with more seeds for a randomised search that has changed.
pub fn judge_suite(
    verdict: &mut Verdict,
    (record, baseline): (&Record, &Baseline),
    scope: &Scope,
    rules: Rules,
    mut draws: Draws,
) -> Result<()> {
    let (by, mut unjudged) = (rules.thresholds, BTreeSet::new());
    verdict.judge_answers(record, Some(baseline));
    let covers = scope.covers(record);
    let limits = limits_key(&record.header.limits);
    for variant in &record.header.variants {
        let of_variant = || baseline.lines.iter().filter(|line| line.variant == variant.name);
        let lines: Vec<&Line> = of_variant().filter(|line| line.limits == limits).collect();
        let mut comparison = Comparison::new(record, variant, rules);
        if lines.is_empty() {
            let cause = match of_variant().next() {
                Some(line) => format!("its baseline is for {}, not {limits}", line.limits),
                None => "the baseline has no line for this variant".into(),
            };
            comparison.note(None, Kind::NoBaseline, cause, 0.0);
        } else if let subjects @ [_, ..] = &comparison.run(&lines, &covers)[..] {
            let mut sampler = Sampler::new(subjects.to_vec(), (&record.header, by), draws.groups);
            if verdict.outcome() >= Outcome::Regression {
                sampler.hurry();
            }
            let is_open = verdict.outcome() != Outcome::WrongAnswer;
            let mut draw = draws.run.as_mut().filter(|_| is_open).map(|run| {
                |hashes: Vec<String>, seeds| {
                    let (drawn, known) =
                        (run(&variant.name, &hashes, seeds)?, verdict.findings.len());
                    verdict.judge_answers(&drawn, Some(baseline));
                    Ok((verdict.findings.len() == known).then_some(drawn.cases))
                }
            });
            sampler.run(draw.as_mut().map(|draw| draw as &mut Draw))?;
            comparison.take(sampler);
        }
        verdict.add(comparison.findings);
        verdict.groups.push(comparison.group);
        unjudged.extend(comparison.unjudged);
    }
    for name in unjudged {
        let hint = format!("A baseline lacks {name}, which is not judged until you accept again.");
        if !verdict.hints.contains(&hint) {
            verdict.hints.push(hint);
        }
    }
    let mut dropped: BTreeMap<&str, usize> = BTreeMap::new();
    let ran = |line: &Line| record.header.variants.iter().any(|v| v.name == line.variant);
    for line in baseline.lines.iter().filter(|line| covers(line) && !ran(line)) {
        *dropped.entry(&line.variant).or_default() += 1;
    }
    verdict.add(dropped.into_iter().map(|(variant, cases)| {
        let cause = format!("the suite no longer has this variant, with its {cases} cases");
        about(record, variant, None, Kind::Vanished, cause)
    }));
    Ok(())
}

/// The suite and variant of each search that was judged over seeds against a single one.
pub fn short_of_seeds(verdict: &Verdict) -> impl Iterator<Item = (&str, &str)> {
    let groups = verdict.groups.iter();
    let short = groups.filter(|g| g.over_seeds.as_ref().is_some_and(|s| s.baseline_seeds == 1));
    short.map(|group| (group.suite.as_str(), group.variant.as_str()))
}

/// The last line of a case's standard error, to follow the cause of its failure.
fn last_words(case: &Case) -> String {
    let line = case.stderr.iter().flat_map(|text| text.lines()).rfind(|l| !l.trim().is_empty());
    line.map_or(String::new(), |line| format!("; it said: {line}"))
}
