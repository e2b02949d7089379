//! The page of a suite's cases. Its script holds them all and shows a hundred at a time.

use std::collections::BTreeMap;

use anyhow::Result;
use cutbench_harness::{Header, Status};
use maud::{Markup, html};

use crate::classes::groups;
use crate::document::Options;
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::table::plain;
use crate::tables::cases::proof;

const WORDS: [&str; 3] = ["Instance", "Variant", "Status"];
const NUMBERS: [&str; 5] = ["Bins", "Bound", "Nodes", "Work", "Time (s)"];

/// A script, since a page from disk may not fetch JSON. `cases.js` knows this layout.
pub(super) fn script(matrix: &ResultMatrix, options: &Options) -> Result<String> {
    let mut derived = vec![Vec::new(); matrix.instances().len()];
    // The site's tables group by this too, so it can be searched for.
    let key = "items-per-bin".to_owned();
    for group in groups(matrix, std::slice::from_ref(&key)) {
        group.rows.iter().for_each(|&row| derived[row].push(format!("{key}={}", group.values[0])));
    }
    let mut lines = Vec::with_capacity(matrix.instances().len());
    for (place, instance) in matrix.instances().iter().enumerate() {
        let stored = instance.params.iter().map(|(k, v)| format!("{k}={v}"));
        let params = Vec::from_iter(stored.chain(std::mem::take(&mut derived[place])));
        let runs = matrix.variants.iter().flat_map(|e| e.runs(place).iter().map(move |c| (e, c)));
        let cases = runs.map(|(variant, case)| {
            let failure = case.failure.as_ref().map(|failure| failure.message.as_str());
            let detail = failure.or(case.unverified.then_some("unverified")).or(proof(case));
            let figures = (case.bins, case.lower_bound, case.nodes, case.work, case.seconds as f32);
            let seed = (variant.runs(place).len() > 1).then(|| format!("seed={}", case.seed));
            (variant.name, case.status, detail, figures, seed)
        });
        lines.push(serde_json::to_string(&(&instance.instance, params, Vec::from_iter(cases)))?);
    }
    let commands =
        BTreeMap::from_iter(matrix.variants.iter().map(|e| (e.name, commands(e, options))));
    let (commands, lines) = (serde_json::to_string(&commands)?, lines.join(",\n"));
    Ok(format!("window.commands = {commands};\nwindow.instances = [\n{lines}\n];\n"))
}

/// The words of the commands that write and that run one of a variant's cases, but for the
/// instance and, if there are several, the seed.
fn commands(variant: &VariantRuns, options: &Options) -> [Vec<String>; 2] {
    let Header { suite, made_from, limits, seeds, .. } = variant.header;
    let flag = |name: &str, value: Option<String>| value.map(|value| format!("--{name}={value}"));
    let needs_data =
        made_from.as_ref().map_or(options.suites_with_data.contains(suite), |made| made.data);
    let mut instances = vec![variant.header.suite_argument().to_owned()];
    instances.extend(made_from.iter().flat_map(|made| made.flags.clone()));
    instances.extend(flag("data", needs_data.then(|| "DIR".into())));
    let is_outside = variant.info().is_some_and(|info| info.command.is_some());
    let solvers = match made_from {
        Some(made) => made.solvers.clone(),
        None => options.suite_summaries.contains_key(suite).then(|| "FILE".into()),
    };
    let has_one_seed = variant.is_randomised() && variant.seeds() == 1;
    let flags = [
        flag("solvers", solvers.filter(|_| is_outside)),
        flag("variant", Some(variant.recorded_name.into())),
        flag("work-limit", Some(limits.work.map_or("none".into(), |work| work.to_string()))),
        flag("time-limit", limits.seconds.map(|seconds| seconds.to_string())),
        flag("memory-limit", limits.memory.map(|bytes| bytes.to_string())),
        flag("seeds", variant.is_randomised().then(|| "1".into())),
        flag("seed", has_one_seed.then(|| seeds.first.to_string())),
        Some("--no-record".into()),
    ];
    let command = |name: &str, flags: Vec<String>| {
        [vec!["cutbench".into(), name.into()], instances.clone(), flags].concat()
    };
    [
        command("generate", vec!["--out=instances".into()]),
        command("run", flags.into_iter().flatten().collect()),
    ]
}

pub(super) fn body(matrix: &ResultMatrix, script: &str, origin: &str) -> Markup {
    let statuses = [Status::Optimal, Status::Limit, Status::Error, Status::Wrong];
    html! {
        .filters {
            label.grow { "Instance or parameters" input #search type="search" autocomplete="off" placeholder="A part of a name, or m = 40"; }
            label { "Variant" select #variant autocomplete="off" {
                option value="" { "all" }
                @for variant in &matrix.variants { option value=(variant.name) { (plain(variant.name)) } }
            } }
            label { "Status" select #status autocomplete="off" {
                option value="" { "all" }
                @for status in statuses { option { (status.as_str()) } }
            } }
        }
        .pager {
            button #previous { "Previous" }
            button #next { "Next" }
            output #shown {}
        }
        .scroll tabindex="0" { table #cases {
            thead { tr {
                @for title in WORDS { th.name scope="col" { button { (title) } } }
                @for title in NUMBERS { th.number scope="col" { button { (title) } } }
                th.name scope="col" { "Parameters" }
            } }
            tbody {}
        } }
        p.files { "Download the matching cases as " button.link #csv { "CSV" } " or " button.link #latex { "LaTeX" } }
        noscript { p { "This page needs JavaScript. " code { "cutbench report --table cases" } " gives the same." } }
        p.caption {
            "Choose an instance for the commands that write and run it, or a heading to sort by it. By nodes, work or time, unsolved cases rank as the costliest. "
            (plain(origin))
        }
        script src=(script) {}
    }
}
