//! Writes the instances that a hunt found, and says what they have in common.

use std::path::{Path, PathBuf};

use anyhow::{Error, Result};
use cutbench_fuzz::internal::{Bag, Metric, Reading};
use cutbench_harness::internal::Feature;
use cutbench_harness::{Case, Plan, Proof, RunLimits, Variant};
use cutbench_instances::{Problem, content_hash};
use cutbench_report::internal::text_table;
use cutbench_report::number::{count, counted, seconds};
use serde_json::{Map, json};

use crate::built_in::DEFAULT_SOLVER;
use crate::commands::instance_files::instance_text;
use crate::execute::Context;
use crate::files::write_file;
use crate::flags::Format;
use crate::output::{plain, print, print_json};

/// The effort for the optimum of an instance that was found, and for its proof.
const WORK: u64 = 100_000_000;
const PROOF_SECONDS: f64 = 1.0;
/// The ordinary instances that are described, and the work for the optimum of each.
const ORDINARY: usize = 41;
const ORDINARY_WORK: u64 = 3_000_000;

/// An instance with what the reference solver made of it.
struct Settled<'a> {
    reading: &'a Reading,
    problem: Problem,
    case: Case,
    /// The bins of the best packing.
    bins: u64,
    optimum: Option<u64>,
}

fn settle<'a>(
    context: &Context,
    readings: Vec<&'a Reading>,
    limits: RunLimits,
) -> Result<Vec<Settled<'a>>> {
    let problem = |reading: &&Reading| {
        let instance = reading.layout.instance().expect("it has been run");
        Problem::new(format!("hunt_m{}_{:.8}", instance.items(), content_hash(&instance)), instance)
    };
    let oracle = context.registry.resolve(DEFAULT_SOLVER, &[]).map_err(Error::msg)?;
    let plan = Plan::new("hunt", readings.iter().map(problem).collect(), vec![oracle], limits);
    let record = cutbench_harness::run(&plan, &context.run_options(), &mut |_| Ok(()))?;
    let settled = |((reading, problem), case): ((&'a Reading, Problem), Case)| {
        let bins = reading.layout.count().min(case.bins.unwrap_or(u64::MAX));
        let is_certified = case.proof == Some(Proof::Certified) && case.lower_bound == bins;
        let optimum = (is_certified || problem.instance.continuous_bound() == bins).then_some(bins);
        Settled { reading, problem, case, bins, optimum }
    };
    Ok(readings.into_iter().zip(plan.problems).zip(record.cases).map(settled).collect())
}

pub fn hand_over(
    context: &Context,
    (bag, variants): (&Bag, &[Variant]),
    is_from_file: bool,
    (folder, format): (&Path, Format),
) -> Result<()> {
    let mut limits = RunLimits::default();
    (limits.work, limits.proof_seconds) = (Some(WORK), Some(PROOF_SECONDS));
    let found = settle(context, bag.found.iter().collect(), limits)?;
    let file = |settled: &Settled| folder.join(format!("{}.txt", settled.problem.name));
    for settled in &found {
        write_file(&file(settled), &instance_text(&settled.problem.instance))?;
    }
    let text = suite(&found, variants, bag.work_limit);
    let suite = suite_file(folder, &text);
    write_file(&suite, &text)?;
    if format == Format::Json {
        return found.iter().try_for_each(|settled| {
            let Settled { reading, case, bins, optimum, .. } = settled;
            let feature = |feature: &Feature| (feature.name().to_owned(), json!(feature.of(case, *bins)));
            print_json(&json!({
                "instance": case.instance, "file": file(settled).to_string_lossy(),
                "variant": variants[0].name(), "against": variants.get(1).map(Variant::name),
                "metric": bag.metric.name(), "effort": reading.efforts[0],
                "against_effort": reading.efforts.get(1), "ratio": variants.get(1).map(|_| reading.score),
                "stopped": reading.is_stopped, "seeds": bag.seeds,
                "items": case.items, "bins": bins, "optimum": optimum,
                "features": Feature::ALL.iter().map(feature).collect::<Map<_, _>>(),
            }))
        });
    }
    (limits.work, limits.proof_seconds) =
        (Some(if is_from_file { WORK } else { ORDINARY_WORK }), None);
    let sample = bag.ordinary.iter().step_by(bag.ordinary.len().div_ceil(ORDINARY).max(1));
    let ordinary = settle(context, sample.collect(), limits)?;
    print(format!("{}\n", instances_table(bag, variants, &found)))?;
    let names = if is_from_file { ["found", "given"] } else { ["found", "ordinary"] };
    print(format!("{}\n", features_table(bag, names, [&found, &ordinary])))?;
    let seeds = match bag.seeds {
        1 => String::new(),
        seeds => format!(" Each figure is the geometric mean over {seeds} fresh seeds."),
    };
    let wrote = counted(found.len(), "instance");
    print(plain(&format!(
        "Wrote {wrote} and their suite {}, after {}.{seeds}",
        suite.display(),
        counted(bag.runs, "run")
    )))
}

/// `hunted.yaml`, or a numbered name if that holds the suite of an earlier hunt.
fn suite_file(folder: &Path, text: &str) -> PathBuf {
    let mut path = folder.join("hunted.yaml");
    for number in 2.. {
        if !std::fs::read(&path).is_ok_and(|old| old != text.as_bytes()) {
            break;
        }
        path = folder.join(format!("hunted-{number}.yaml"));
    }
    path
}

/// JSON's strings are YAML's too.
fn suite(found: &[Settled], variants: &[Variant], work: Option<u64>) -> String {
    let mut text = String::new();
    if variants.iter().all(|variant| variant.info().command.is_none()) {
        text += &format!(
            "variants: {}\n",
            json!(variants.iter().map(Variant::name).collect::<Vec<_>>())
        );
    }
    text.extend(work.map(|work| format!("limits: {{work: {work}}}\n")));
    text += "instances:\n";
    for Settled { problem, optimum, bins, .. } in found {
        text += &match optimum {
            Some(optimum) => format!("  - {{path: {}.txt, optimum: {optimum}}}\n", problem.name),
            None => format!("  - {{path: {}.txt}}  # at most {bins} bins\n", problem.name),
        };
    }
    text
}

fn effort(metric: Metric, value: f64) -> String {
    if metric == Metric::Time { seconds(value) } else { count(value) }
}

fn instances_table(bag: &Bag, variants: &[Variant], found: &[Settled]) -> String {
    let mut header = ["instance", "items", "bins"].map(String::from).to_vec();
    header.extend(
        variants.iter().map(|variant| format!("{} of {}", bag.metric.name(), variant.name())),
    );
    header.extend(variants.get(1).map(|_| "ratio".into()));
    let row = |Settled { reading, case, bins, optimum, .. }: &Settled| {
        let at_least = if reading.is_stopped { "≥ " } else { "" };
        let at_most = if optimum.is_none() { "≤ " } else { "" };
        let mut row =
            vec![case.instance.clone(), case.items.to_string(), format!("{at_most}{bins}")];
        row.push(format!("{at_least}{}", effort(bag.metric, reading.efforts[0])));
        if let Some(&other) = reading.efforts.get(1) {
            row.extend([effort(bag.metric, other), format!("{at_least}{:.1}", reading.score)]);
        }
        row
    };
    text_table(&Vec::from_iter(std::iter::once(header).chain(found.iter().map(row))), 1)
}

/// The median of each feature in both groups, with its range among the instances found.
fn features_table(bag: &Bag, names: [&str; 2], groups: [&[Settled]; 2]) -> String {
    let row = |name: &str, of: &dyn Fn(&Settled) -> Option<f64>, show: &dyn Fn(f64) -> String| {
        let [found, ordinary] = groups.map(|group| {
            let mut values: Vec<f64> = group.iter().filter_map(of).collect();
            values.sort_by(f64::total_cmp);
            values
        });
        let median =
            |values: &[f64]| values.get(values.len() / 2).map_or("".into(), |&value| show(value));
        let range = found
            .first()
            .zip(found.last())
            .map(|(&low, &high)| format!("{} to {}", show(low), show(high)));
        vec![name.to_owned(), median(&found), range.unwrap_or_default(), median(&ordinary)]
    };
    let header = ["median", names[0], "range", names[1]].map(String::from).to_vec();
    let score = |settled: &Settled| Some(settled.reading.score);
    let mut rows = vec![
        header,
        match bag.found[0].efforts.len() {
            1 => row(bag.metric.name(), &score, &|value| effort(bag.metric, value)),
            _ => row("ratio", &score, &|value| format!("{value:.1}")),
        },
    ];
    rows.push(row("items", &|settled| Some(settled.case.items as f64), &|items| items.to_string()));
    for feature in Feature::ALL {
        let of = |settled: &Settled| feature.of(&settled.case, settled.bins);
        rows.push(row(feature.name(), &of, &|value| feature.show(value)));
    }
    if groups[0].len() == 1 {
        rows.iter_mut().for_each(|row| drop(row.remove(2)));
    }
    text_table(&rows, 1)
}
