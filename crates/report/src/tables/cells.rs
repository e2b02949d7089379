//! Cells and captions that several tables share.

use cutbench_harness::Status;

use crate::matrix::program::{counters_note, mixes_units, start_note};
use crate::matrix::{ResultMatrix, VariantRuns, caveats};
use crate::metric::Measure;
use crate::number::{mean_count, percent, ratio};
use crate::pair::Factor;
use crate::provenance;
use crate::table::{Cell, Row, Table};
use crate::text::{distinct, listed};

/// What a paper's reader must know of means.
pub(crate) const MEANS: &str =
    "Means are shifted geometric means; † marks one that includes unsolved runs.";
/// The rest of it.
pub(crate) const CHARGES: &str = "The shifts are 10 nodes, 1000 ticks and 1 ms. An unsolved run \
    counts as its limit, or as the costliest run on its instance if that is more.";
pub(crate) const SPREAD: &str =
    "The spread is the factor by which one seed typically departs from its instance's mean.";

/// The tables that need no word on what a counter or a time stands for, or that add their own.
const WITHOUT_MEANS: [&str; 5] = ["headline", "ffd", "ffd-classes", "cuts", "sets"];

/// A table about these variants, with notes for every reader and details that a paper leaves out.
pub(crate) fn explained<'l, 'a: 'l>(
    variants: impl IntoIterator<Item = &'l VariantRuns<'a>>,
    id: &'static str,
    title: &str,
    [notes, details]: [&str; 2],
) -> Table {
    let variants = Vec::from_iter(variants);
    let (mut caveats, advice) = caveats(variants.iter().copied());
    if !WITHOUT_MEANS.contains(&id) {
        caveats.extend([counters_note(&variants), start_note(&variants)].into_iter().flatten());
    }
    let joined = |parts: [&str; 2]| parts.join(" ").trim().to_owned();
    let mut table = Table::new(id, title, &joined([notes, &caveats.join(" ")]), "");
    table.details = joined([advice, details]);
    table
}

/// The same, with where the results are from.
pub(crate) fn table_about<'l, 'a: 'l>(
    matrices: impl IntoIterator<Item = &'l ResultMatrix<'a>>,
    id: &'static str,
    title: &str,
    text: [&str; 2],
) -> Table {
    let matrices: Vec<&ResultMatrix> = matrices.into_iter().collect();
    let mut table = explained(matrices.iter().flat_map(|l| l.principals()), id, title, text);
    table.origin = origin(&matrices);
    table
}

/// The commits, machines and limits of these results, and how joined records differ.
pub(crate) fn origin(matrices: &[&ResultMatrix]) -> String {
    let mut text = provenance::caption(matrices.iter().flat_map(|matrix| matrix.headers()));
    let joined = Vec::from_iter(matrices.iter().filter_map(|l| Some((l.suite(), l.origins()?))));
    for origins in distinct(joined.iter().map(|(_, origins)| origins.as_str())) {
        let suites = joined.iter().filter(|(_, other)| other == origins).map(|&(suite, _)| suite);
        text += &format!(" On {}: {origins}.", listed(suites));
    }
    let differences = Vec::from_iter(matrices.iter().flat_map(|matrix| matrix.differences()));
    for difference in distinct(differences.iter().map(String::as_str)) {
        text += &format!(" {difference}");
    }
    text
}

/// How a number of solved instances is written.
#[derive(Clone, Copy)]
pub(crate) enum Show {
    Count,
    OutOf,
    Percent,
}

/// A number of instances, which a mean over seeds can make a fraction.
pub(crate) fn instances_cell(solved: f64, instances: usize, show: Show) -> Cell {
    let text = match show {
        Show::Count => mean_count(solved),
        Show::OutOf => format!("{}/{instances}", mean_count(solved)),
        Show::Percent => percent(solved / instances as f64),
    };
    match (solved - solved.round()).abs() < 1e-9 {
        true => Cell::count(solved.round() as usize).shown_as(text),
        false => Cell::real(Some(solved), |_| text),
    }
}

/// The number solved, with any wrong answers, errors or unchecked claims to tell of.
pub(crate) fn solved_cell(variant: &VariantRuns, show: Show) -> Cell {
    let mut cell = instances_cell(variant.mean_solved(), variant.instances(), show);
    if variant.is_unverified() {
        cell.text += " unverified";
    }
    match (variant.count(Status::Wrong), variant.count(Status::Error)) {
        (0, 0) => cell,
        (0, errors) => {
            cell.text += &format!(", {errors} ERROR");
            cell.alarm_if(true)
        }
        (wrong, _) => Cell::missing().shown_as(format!("{wrong} WRONG")).alarm_if(true),
    }
}

/// Programs do not see a cell's text, so they get the mark as a field of its own.
pub(crate) fn add_unverified(row: &mut Row, key: &str, variant: &VariantRuns) {
    if variant.is_unverified() {
        row.field(key, Cell::text("unverified"));
    }
}

/// A mean, with a dagger if it holds charges for unsolved cases.
pub(crate) fn mean_cell<'m>(
    measure: impl Into<Measure<'m>>,
    mean: Option<f64>,
    is_censored: bool,
) -> Cell {
    Cell::real(mean, |mean| measure.into().show(mean)).censored_if(is_censored)
}

pub(crate) fn spread_cell(spread: Option<f64>) -> Cell {
    Cell::real(spread, |spread| format!("×{}", ratio(spread)))
}

pub(crate) fn interval_text(factor: Factor) -> Option<String> {
    factor.interval.map(|(low, high)| format!("{}–{}", ratio(low), ratio(high)))
}

/// The interval of the factor that has this key: one cell for people, and two for programs.
pub(crate) fn add_interval(row: &mut Row, group: &str, key: &str, factor: Option<Factor>) {
    let shown = factor.map(|factor| interval_text(factor).map_or(Cell::missing(), Cell::text));
    row.number((group, "95% interval"), "", shown.unwrap_or(Cell::empty()));
    add_interval_fields(row, key, factor);
}

pub(crate) fn add_interval_fields(row: &mut Row, key: &str, factor: Option<Factor>) {
    let interval = factor.and_then(|factor| factor.interval);
    row.field(&format!("{key}_low"), Cell::real(interval.map(|ends| ends.0), ratio))
        .field(&format!("{key}_high"), Cell::real(interval.map(|ends| ends.1), ratio));
}

/// Sets the most solves in bold. The cells are those of the matrix's variants.
pub(crate) fn mark_most_solved(cells: &mut [Cell], matrix: &ResultMatrix) {
    Cell::mark_best(
        cells,
        &Vec::from_iter(matrix.variants.iter().map(VariantRuns::is_faultless)),
        true,
    );
}

/// Sets the least mean over these rows in bold, unless another variant solves more of them: a
/// stopped run is charged too little, so that mean wins nothing. Nor do times from separate runs,
/// or the counters of different programs.
pub(crate) fn mark_cheapest(
    cells: &mut [Cell],
    matrix: &ResultMatrix,
    rows: &[usize],
    of: Measure,
) {
    if of.is_time() && !matrix.is_interleaved() || mixes_units(&matrix.variants, of) {
        return;
    }
    let solved = |variant: &VariantRuns| rows.iter().map(|&r| variant.share_solved(r)).sum::<f64>();
    let most = matrix.sound().map(solved).fold(0.0, f64::max);
    let mut marked = cells.to_vec();
    let eligible = Vec::from_iter(matrix.variants.iter().map(VariantRuns::is_faultless));
    Cell::mark_best(&mut marked, &eligible, false);
    for ((cell, marked), variant) in cells.iter_mut().zip(marked).zip(&matrix.variants) {
        if most > 0.0 && solved(variant) > most - 1e-9 {
            *cell = marked;
        }
    }
}
