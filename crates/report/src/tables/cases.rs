//! Tables with a row for each case.

use std::cmp::Reverse;

use cutbench_harness::summary::Metric;
use cutbench_harness::{Case, Proof, Status};

use super::cells::{explained, table_about};
use super::pairs::Names;
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::metric::Measure;
use crate::number::{count, percent, ratio};
use crate::pair::Pair;
use crate::table::{Cell, Row, Table};

const SHOWN_ROWS: usize = 20;

fn has_failed(case: &Case) -> bool {
    matches!(case.status, Status::Wrong | Status::Error)
}

/// The status of the worst run, and of several seeds the share that solved the instance.
fn add_status(row: &mut Row, group: &str, prefix: &str, runs: &[&Case]) {
    let worst = runs.iter().max_by_key(|case| (case.status.exit_code(), !case.is_solved()));
    let Some(worst) = worst else { return };
    let status = Cell::text(worst.status.as_str()).alarm_if(has_failed(worst));
    row.number((group, "Status"), &format!("{prefix}status"), status);
    if runs.len() > 1 {
        let solved = runs.iter().filter(|case| case.is_solved()).count();
        let share = Cell::real(Some(solved as f64 / runs.len() as f64), percent);
        row.number((group, "Solved"), &format!("{prefix}solved_share"), share);
    }
    if runs.iter().any(|case| case.unverified) {
        row.number((group, "Packing"), &format!("{prefix}unverified"), Cell::text("unverified"));
    }
}

/// Wrong answers, then errors. Each variant comes with its side's letter, or with none.
pub(crate) fn failures<'l, 'a: 'l>(
    variants: impl IntoIterator<Item = (&'l str, &'l VariantRuns<'a>)>,
) -> Table {
    let caption = "A variant with a wrong answer gets no figures. An error counts as an \
                   unsolved run, and keeps its variant from being marked the best.";
    let mut table = Table::new("failures", "Wrong answers and errors", caption, "");
    table.shown_rows = SHOWN_ROWS;
    let mut failed = Vec::new();
    for (side, variant) in variants {
        for &case in variant.cases.iter().filter(|case| has_failed(case)) {
            let cause = case.failure.as_ref().map_or("", |failure| &failure.message);
            failed.push((side, variant, case, case.status, cause));
        }
        let refuted = variant.refuted.iter();
        failed.extend(refuted.map(|(case, cause)| (side, variant, *case, Status::Wrong, &**cause)));
    }
    failed.sort_by_key(|(.., status, _)| Reverse(status.exit_code()));
    for (side, variant, case, status, cause) in failed {
        let mut row = table.row();
        row.section("Suite", "suite", &variant.header.suite);
        if !side.is_empty() {
            row.name("Side", "side", side);
        }
        row.name("Variant", "variant", variant.name).name("Instance", "instance", &case.instance);
        add_seed(&mut row, variant.is_randomised(), case);
        row.words("Status", "status", Cell::text(status.as_str()).alarm_if(true)).words(
            "Cause",
            "cause",
            Cell::text(cause),
        );
    }
    table
}

fn add_seed(row: &mut Row, is_randomised: bool, case: &Case) {
    if is_randomised {
        row.number(("", "Seed"), "seed", Cell::whole(Some(case.seed)));
    }
}

/// One run as it was measured. Of several seeds, the best bounds and the means.
fn add_figures(row: &mut Row, (group, prefix): (&str, &str), runs: &[&Case], shown: Measure) {
    add_status(row, group, prefix, runs);
    let bins = runs.iter().filter_map(|case| case.bins).min();
    let bound = runs.iter().map(|case| case.lower_bound).max();
    let bound_title = if group.is_empty() { "Bound" } else { "" };
    row.number((group, "Bins"), &format!("{prefix}bins"), Cell::whole(bins));
    row.number((group, bound_title), &format!("{prefix}lower_bound"), Cell::whole(bound));
    for measure in shown.after_standard() {
        let show = |value| measure.show(value);
        let cell = match (runs, measure) {
            ([case], Measure::Standard(Metric::Nodes)) => Cell::counter(case.nodes),
            ([case], Measure::Standard(Metric::Work)) => Cell::counter(case.work),
            _ => Cell::real(measure.scale().mean(runs.iter().filter_map(|c| measure.of(c))), show),
        };
        row.number((group, measure.title()), &format!("{prefix}{}", measure.key()), cell);
    }
}

/// A solver's own numbers are there for programs, and for people if one is the `shown` measure.
pub(crate) fn cases(matrices: &[ResultMatrix], shown: Measure) -> Table {
    let mut table = table_about(matrices, "cases", "Cases", ["Each run as it was measured.", ""]);
    for matrix in matrices {
        for place in 0..matrix.instances().len() {
            for variant in &matrix.variants {
                for &case in variant.runs(place) {
                    let mut row = table.row();
                    row.section("Suite", "suite", matrix.suite())
                        .name("Instance", "instance", &case.instance)
                        .name("Variant", "variant", variant.name);
                    add_seed(&mut row, variant.is_randomised(), case);
                    add_figures(&mut row, ("", ""), &[case], shown);
                    add_facts(&mut row, case, shown);
                }
            }
        }
    }
    table
}

fn add_facts(row: &mut Row, case: &Case, shown: Measure) {
    row.field("proof", proof(case).map_or(Cell::empty(), Cell::text))
        .field("ffd", Cell::whole(Some(case.ffd)))
        .field("optimum", Cell::whole(case.optimum));
    for (key, value) in &case.params {
        row.field(&format!("param:{key}"), Cell::text(value));
    }
    for (name, &value) in case.numbers.iter().filter(|(name, _)| Measure::Own(name) != shown) {
        row.field(&Measure::Own(name).key(), Cell::real(Some(value), count));
    }
}

pub(crate) fn proof(case: &Case) -> Option<&'static str> {
    case.proof.map(Proof::as_str)
}

/// Both sides of each instance: failures first, then lost solves, new solves and the largest changes.
pub(crate) fn changes<'a>(
    pairs: &[Pair<'a>],
    measure: Measure<'a>,
    names: Names,
    origin: &str,
) -> Table {
    let notes = format!(
        "The largest changes come first. B/A is of {}, where both sides solved the instance.",
        measure.word()
    );
    let mut table =
        explained(pairs.iter().flat_map(Pair::sides), "cases", "Case by case", [&notes, ""]);
    (table.origin, table.shown_rows) = (origin.to_owned(), SHOWN_ROWS);
    let mut entries = Vec::new();
    for pair in pairs {
        let measured = pair.measure(measure);
        for place in 0..pair.instances() {
            let (shares, runs) = (pair.shares(place), pair.sides().map(|side| side.runs(place)));
            let measured = measured.as_ref().filter(|_| shares.0 > 0.0 && shares.1 > 0.0);
            let bins = runs.map(|runs| runs.iter().filter_map(|case| case.bins).min());
            let urgency = (
                runs.into_iter().flatten().map(|case| case.status.exit_code()).max(),
                shares.0 > shares.1,
                shares.0 < shares.1,
                bins[0] != bins[1],
            );
            let size = measured.map_or(0.0, |measured| measured.difference(place).abs());
            let factor = measured.and_then(|measured| measured.factor_on(&[place]));
            entries.push((urgency, size, pair, runs, factor.map(|factor| factor.value)));
        }
    }
    entries.sort_by(|x, y| y.0.cmp(&x.0).then(y.1.total_cmp(&x.1)));
    for (.., pair, [a, b], quotient) in entries {
        let mut row = table.row();
        names.add(&mut row, pair);
        row.name("Instance", "instance", &b[0].instance);
        add_figures(&mut row, ("A", "a_"), a, measure);
        add_figures(&mut row, ("B", "b_"), b, measure);
        row.number(("", "B/A"), "ratio", Cell::real(quotient, ratio));
    }
    table
}
