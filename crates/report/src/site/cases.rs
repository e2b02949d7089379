//! The page of a suite's cases. Its script holds them all and shows a hundred at a time.

use anyhow::Result;
use cutbench_harness::Status;
use maud::{Markup, html};

use crate::matrix::ResultMatrix;
use crate::table::plain;
use crate::tables::cases::proof;

const WORDS: [&str; 3] = ["Instance", "Variant", "Status"];
const NUMBERS: [&str; 5] = ["Bins", "Bound", "Nodes", "Work", "Time (s)"];

/// A script, since a page from disk may not fetch JSON. `site.js` knows this layout.
pub(super) fn script(matrix: &ResultMatrix) -> Result<String> {
    let mut lines = Vec::with_capacity(matrix.instances().len());
    for (place, instance) in matrix.instances().iter().enumerate() {
        let params: Vec<_> = instance.params.iter().map(|(k, v)| format!("{k}={v}")).collect();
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
    Ok(format!("window.instances = [\n{}\n];\n", lines.join(",\n")))
}

pub(super) fn body(matrix: &ResultMatrix, script: &str, origin: &str) -> Markup {
    let statuses = [Status::Optimal, Status::Limit, Status::Error, Status::Wrong];
    html! {
        .filters {
            label.grow { "Instance or parameters" input #search type="search" placeholder="A part of a name, or m=40"; }
            label { "Variant" select #variant {
                option value="" { "all" }
                @for variant in &matrix.variants { option value=(variant.name) { (plain(variant.name)) } }
            } }
            label { "Status" select #status {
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
        noscript { p { "This page needs JavaScript. " code { "cutbench report --table cases" } " gives the same." } }
        p.caption {
            "Choose a heading to sort by it. By nodes, work or time, unsolved cases rank as the costliest. "
            (plain(origin))
        }
        script src=(script) {}
    }
}
