//! What the first page tells a stranger: what was run, how it is measured, and what came of it.

use maud::{Markup, html};

use super::findings::findings;
use crate::document::Options;
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::number::counted;
use crate::table::plain;
use crate::text::listed;

/// The first variant of each name.
fn variants<'l, 'a>(runs: &'l [ResultMatrix<'a>]) -> Vec<&'l VariantRuns<'a>> {
    let mut seen = std::collections::HashSet::new();
    runs.iter().flat_map(|run| &run.variants).filter(|variant| seen.insert(variant.name)).collect()
}

pub(super) fn introduction(runs: &[ResultMatrix], options: &Options) -> Markup {
    let instances: usize = runs.iter().map(|run| run.instances().len()).sum();
    html! {
        p.prose {
            "These pages compare " (counted(variants(runs).len(), "exact solver")) " for bin packing on "
            (counted(instances, "instance")) " in " (counted(runs.len(), "suite")) ". The task is to pack items of given \
             lengths into the fewest bins of one capacity. An instance counts as solved when a solver \
             has found a packing and proved that none needs fewer bins."
        }
        h2 { "What was found" }
        ul.prose #findings { @for text in findings(runs, &options.main_variants) { li { (plain(&text)) } } }
    }
}

/// What the variants, the suites and the measures are.
pub(super) fn key(runs: &[ResultMatrix], options: &Options) -> Markup {
    html! {
        .key {
            section {
                h2 { "The solvers" }
                p { "The tables call them variants. A variant is a search together with the cuts that \
                     are switched on, and a cut is a pruning rule, a bound or a heuristic." }
                dl { @for variant in variants(runs) {
                    dt { (plain(variant.name)) }
                    dd { (plain(&describe(variant, options))) }
                } }
            }
            section {
                h2 { "The measures" }
                dl {
                    dt { "Work" }
                    dd { "Effort, counted in ticks. A tick is one small step, such as trying an item in a \
                          bin. Unlike time, the count is the same on every machine. An outside \
                          program counts in its own way, so it is compared by time." }
                    dt { "Nodes" }
                    dd { "The size of the search tree. A cut saves nodes, but costs work of its own." }
                    dt { "Limit" }
                    dd { "A run is stopped at a limit on work or time, and is then unsolved. Each \
                          table gives its limit." }
                }
            }
        }
    }
}

/// The suites that have a description.
pub(super) fn suites(runs: &[ResultMatrix], options: &Options) -> Markup {
    let described =
        |run: &ResultMatrix| Some((plain(run.suite()), options.suite_summaries.get(run.suite())?));
    let suites = Vec::from_iter(runs.iter().filter_map(described));
    html! { @if !suites.is_empty() { section {
        h2 { "The suites" }
        dl { @for (name, summary) in suites { dt { (name) } dd { (plain(summary)) "." } } }
    } } }
}

fn describe(variant: &VariantRuns, options: &Options) -> String {
    let Some(info) = variant.info() else { return String::new() };
    let base = base_of(&info.name);
    let summaries = &options.variant_summaries;
    let start = match (&info.command, summaries.get(&info.name), summaries.get(base)) {
        (Some(_), ..) => "An outside program".to_owned(),
        (_, Some(summary), _) => return format!("{summary}."),
        (_, _, Some(_)) => format!("A variant of {base}"),
        _ => "A solver".to_owned(),
    };
    match listed(info.cuts.iter().map(String::as_str)) {
        cuts if cuts.is_empty() => format!("{start}."),
        cuts => format!("{start}, with {cuts} switched on."),
    }
}

/// The built-in variant that a name such as `mk-swap` starts from.
pub(super) fn base_of(name: &str) -> &str {
    name.split(['+', '-', ':']).next().unwrap_or(name)
}
