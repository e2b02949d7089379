//! What the first page tells a stranger: what was run, how it is measured, and what came of it.

use maud::{Markup, html};

use crate::document::Options;
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::number::counted;
use crate::table::plain;
use crate::text::listed;

/// A variant's total over the suites on which all variants ran.
struct Total<'a> {
    name: &'a str,
    solved: f64,
}

/// The first variant of each name.
fn variants<'l, 'a>(runs: &'l [ResultMatrix<'a>]) -> Vec<&'l VariantRuns<'a>> {
    let mut seen = std::collections::HashSet::new();
    runs.iter().flat_map(|run| &run.variants).filter(|variant| seen.insert(variant.name)).collect()
}

pub(super) fn introduction(runs: &[ResultMatrix]) -> Markup {
    let instances: usize = runs.iter().map(|run| run.instances().len()).sum();
    html! {
        p.prose {
            "These pages compare " (counted(variants(runs).len(), "exact solver")) " for bin packing on "
            (counted(instances, "instance")) " in " (counted(runs.len(), "suite")) ". The task is to pack items of given \
             lengths into the fewest bins of one capacity. An instance counts as solved when a solver \
             has found a packing and proved that none needs fewer bins."
        }
        p.prose #findings { (plain(&findings(runs).join(" "))) }
    }
}

/// What the results show, in sentences. Totals hold only suites that every variant ran.
fn findings(runs: &[ResultMatrix]) -> Vec<String> {
    let is_sound =
        |name: &&str| runs.iter().filter_map(|run| run.variant(name)).all(VariantRuns::is_sound);
    let (sound, wrong): (Vec<&str>, Vec<&str>) =
        variants(runs).iter().map(|variant| variant.name).partition(is_sound);
    let (shared, partial): (Vec<&ResultMatrix>, Vec<&ResultMatrix>) =
        runs.iter().partition(|run| sound.iter().all(|name| run.variant(name).is_some()));
    let total = |&name| {
        let variants = shared.iter().filter_map(|run| run.variant(name));
        Total { name, solved: variants.fold(0.0, |sum, variant| sum + variant.mean_solved()) }
    };
    let mut totals = Vec::from_iter(sound.iter().map(total));
    totals.sort_by(|a, b| b.solved.total_cmp(&a.solved));
    let instances: usize = shared.iter().map(|run| run.instances().len()).sum();
    let clause = |tied: &[Total]| {
        let (names, solved) = (listed(tied.iter().map(|one| one.name)), tied[0].solved);
        let verb = if tied.len() == 1 { "solves" } else { "solve" };
        match solved {
            _ if solved == instances as f64 => format!("{names} {verb} all"),
            _ if solved.fract() == 0.0 => format!("{names} {verb} {solved}"),
            _ => format!("{names} {verb} {solved:.1} in the mean of several seeds"),
        }
    };
    let clauses = Vec::from_iter(totals.chunk_by(|a, b| a.solved == b.solved).map(clause));
    let mut sentences = Vec::new();
    if !shared.is_empty() && !clauses.is_empty() {
        let scope = if partial.is_empty() { "" } else { " that every solver ran" };
        let instances = counted(instances, "instance");
        sentences.push(format!("Of the {instances}{scope}, {}.", clauses.join("; ")));
    }
    let open = |run: &&ResultMatrix| {
        let is_open = |&row: &usize| run.sound().all(|variant| variant.share_solved(row) == 0.0);
        let open = (0..run.instances().len()).filter(is_open).count();
        (open > 0).then(|| format!("{open} in {}", run.suite()))
    };
    let open = Vec::from_iter(shared.iter().filter_map(open));
    if !open.is_empty() {
        let open = listed(open.iter().map(String::as_str));
        sentences.push(format!("Some stay open for every solver: {open}."));
    }
    if !wrong.is_empty() {
        let names = listed(wrong.into_iter());
        sentences.push(format!("Wrong answers leave {names} out of the comparison."));
    }
    sentences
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
                          bin. Unlike time, the count is the same on every machine." }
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
    let end = info.name.find(['+', '-', ':']).unwrap_or(info.name.len());
    let summaries = &options.variant_summaries;
    let start = match (&info.command, summaries.get(&info.name), summaries.get(&info.name[..end])) {
        (Some(_), ..) => "An outside program".to_owned(),
        (_, Some(summary), _) => return format!("{summary}."),
        (_, _, Some(_)) => format!("A variant of {}", &info.name[..end]),
        _ => "A solver".to_owned(),
    };
    match listed(info.cuts.iter().map(String::as_str)) {
        cuts if cuts.is_empty() => format!("{start}."),
        cuts => format!("{start}, with {cuts} switched on."),
    }
}
