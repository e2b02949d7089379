//! What `reproduce` prints.

use anyhow::Result;
use cutbench_harness::Case;
use cutbench_report::internal::{Part, text_table};
use cutbench_report::number::counted;
use serde_json::json;

use crate::flags::Format;
use crate::output::{plain, print, print_json};
use crate::rerun::{Finding, Outcome, Rerun};

/// The faulty cases that are told one by one; JSON has them all.
const CASES_TOLD: usize = 20;

pub fn all(reruns: &[Rerun], findings: &[Finding], format: Format) -> Result<()> {
    if format == Format::Json {
        return as_json(reruns, findings);
    }
    print(records(reruns))?;
    let mut faults = Vec::from_iter(
        reruns.iter().flat_map(|rerun| faults(rerun).map(move |fault| (rerun, fault))),
    );
    faults.sort_by_key(|(_, (outcome, ..))| std::cmp::Reverse(outcome.exit()));
    for (place, (rerun, (outcome, case, cause))) in faults.iter().take(CASES_TOLD).enumerate() {
        let seed = if case.seed == 0 { String::new() } else { format!(" with seed {}", case.seed) };
        let (word, at) =
            (outcome.names().0.replace('_', " "), format!("{} at {}", rerun.label, rerun.commit));
        let line = format!("{word}: {at}: {} on {}{seed}: {cause}", case.variant, case.instance);
        print(format!("{}{}", if place == 0 { "\n" } else { "" }, plain(&line)))?;
    }
    if faults.len() > CASES_TOLD {
        print(format!("and {} more, which --format json lists", faults.len() - CASES_TOLD))?;
    }
    if !findings.is_empty() {
        let row = |finding: &Finding| {
            let (kind, name) = names(&finding.part);
            vec![format!("{kind} {name}"), verdict(finding)]
        };
        let rows = [vec!["In the paper".into(), "Verdict".into()]]
            .into_iter()
            .chain(findings.iter().map(row));
        print(format!("\n{}", text_table(&Vec::from_iter(rows), 2)))?;
    }
    print(format!("\n{}", conclusion(reruns)))
}

fn total(reruns: &[Rerun], outcome: Outcome) -> usize {
    reruns.iter().map(|rerun| rerun.count(outcome)).sum()
}

fn faults(rerun: &Rerun) -> impl Iterator<Item = (Outcome, &Case, &str)> {
    rerun.cases.iter().flatten().filter_map(|checked| {
        let (case, cause) = checked.fault.as_deref()?;
        Some((checked.outcome, case, cause.as_str()))
    })
}

fn records(reruns: &[Rerun]) -> String {
    let is_shown = |&outcome: &Outcome| outcome == Outcome::Confirmed || total(reruns, outcome) > 0;
    let shown = Vec::from_iter(Outcome::ALL.into_iter().filter(is_shown));
    let titles =
        ["Record", "Commit", "Run with"].into_iter().chain(shown.iter().map(|o| o.names().1));
    let row = |rerun: &Rerun| {
        let programs = Vec::from_iter(rerun.programs.iter().cloned()).join(", ");
        let counts = shown.iter().map(|&outcome| rerun.count(outcome).to_string());
        let time = rerun.time_ratio().map_or("–".into(), |ratio| format!("×{ratio:.2}"));
        [rerun.label.clone(), rerun.commit.clone(), programs]
            .into_iter()
            .chain(counts)
            .chain([time])
            .collect()
    };
    let header = titles.chain(["Time"]).map(String::from).collect();
    text_table(&Vec::from_iter([header].into_iter().chain(reruns.iter().map(row))), 3)
}

fn names(part: &Part) -> (&'static str, &str) {
    match part {
        Part::Table(name) => ("table", name),
        Part::Figure(name) => ("figure", name),
        Part::Macro(name) => ("macro", name),
    }
}

fn verdict(finding: &Finding) -> String {
    let is_macro = matches!(finding.part, Part::Macro(_));
    let words = match finding.outcome {
        Outcome::Confirmed if finding.has_times && is_macro => {
            "a measurement, which is not compared"
        }
        Outcome::Confirmed if finding.has_times => {
            "confirmed, but for times and other measurements"
        }
        Outcome::Confirmed => "confirmed",
        Outcome::AnswerOnly => "can't repeat: it shows counters of a solver that is not repeatable",
        Outcome::Clock => "can't repeat: a clock stopped some of its cases",
        Outcome::Unchecked => "no difference so far: some of its cases were left out",
        Outcome::Differs => "DIFFERS",
        Outcome::NotRun => "NOT RUN: some of its cases could not be run",
        Outcome::Wrong => "WRONG: it rests on a wrong answer",
    };
    match &finding.rerun {
        Some(now) if is_macro => format!("{words}: {} → {now}", finding.recorded),
        _ if is_macro => format!("{words} ({})", finding.recorded),
        _ => words.into(),
    }
}

fn conclusion(reruns: &[Rerun]) -> String {
    let clause = |outcome: Outcome| {
        let words = match outcome {
            Outcome::Confirmed => "confirmed",
            Outcome::AnswerOnly => "confirmed in the answer alone",
            Outcome::Clock => "stopped by a clock, which can't repeat",
            Outcome::Unchecked => "left out",
            Outcome::Differs => "different",
            Outcome::NotRun => "not run",
            Outcome::Wrong => "wrong",
        };
        let count = total(reruns, outcome);
        (count > 0 || outcome == Outcome::Confirmed).then(|| format!("{count} {words}"))
    };
    let cases = Outcome::ALL.map(|outcome| total(reruns, outcome)).iter().sum::<usize>();
    let clauses = Vec::from_iter(Outcome::ALL.into_iter().filter_map(clause)).join("; ");
    format!(
        "Of {}: {clauses}.\nTime is that of the rerun over the recorded one, and decides nothing.",
        counted(cases, "case")
    )
}

fn as_json(reruns: &[Rerun], findings: &[Finding]) -> Result<()> {
    for rerun in reruns {
        let record = rerun.path.to_string_lossy();
        let mut line = json!({
            "kind": "record", "record": record, "name": rerun.label, "commit": rerun.commit,
            "run_with": rerun.programs, "time_ratio": rerun.time_ratio(), "errors": rerun.obstacles,
        });
        Outcome::ALL
            .into_iter()
            .for_each(|outcome| line[outcome.names().0] = rerun.count(outcome).into());
        print_json(&line)?;
        for (outcome, case, cause) in faults(rerun) {
            print_json(&json!({
                "kind": "case", "record": record, "instance": case.instance, "variant": case.variant,
                "seed": case.seed, "verdict": outcome.names().0, "cause": cause,
            }))?;
        }
    }
    findings.iter().try_for_each(|finding| {
        let (kind, name) = names(&finding.part);
        let mut line = json!({
            "kind": kind, "name": name, "verdict": finding.outcome.names().0, "has_times": finding.has_times,
        });
        if kind == "macro" {
            (line["recorded"], line["rerun"]) = (json!(finding.recorded), json!(finding.rerun));
        }
        print_json(&line)
    })
}
