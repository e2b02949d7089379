//! Each suite's variants side by side.

use cutbench_harness::{Proof, Status};

use super::cells::{
    CHARGES, MEANS, SPREAD, Show, add_unverified, instances_cell, mark_cheapest, mark_most_solved,
    mean_cell, solved_cell, spread_cell, table_about,
};
use crate::ablation::CutTotals;
use crate::matrix::{Charges, ResultMatrix, VariantRuns, best_shares};
use crate::metric::Measure;
use crate::number::percent;
use crate::provenance;
use crate::table::{Cell, Row, Table};
use crate::text::distinct;

const COMMON: &str = "Solved by all";
const ALL: &str = "All instances";
const SEEDS: &str = "Seeds";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// What fits in 100 columns.
    Brief,
    Full,
}

/// The spread is shown in `measure`, which also gets columns if it is a solver's own number.
pub(crate) fn summary(matrices: &[ResultMatrix], detail: Detail, measure: Measure) -> Table {
    let mut details = CHARGES.to_owned();
    if matrices.iter().any(ResultMatrix::has_seeds) {
        details += &format!(" {SPREAD} It is measured in {}.", measure.word());
    }
    if detail == Detail::Full {
        details += " Certified optima were checked by a certificate; the others rest on the \
                    solver's search. The virtual best takes the best variant for each instance.";
    }
    let mut table = table_about(matrices, "summary", "Variants by suite", [MEANS, &details]);
    matrices.iter().for_each(|matrix| add_suite(&mut table, matrix, detail, measure));
    table
}

/// The means over these instances: a cell for each variant, and a last one for the virtual best.
fn means(matrix: &ResultMatrix, charges: &Charges, rows: &[usize]) -> Vec<Cell> {
    let measure = charges.measure;
    let cell = |charges: Option<Vec<f64>>, is_censored| {
        let mean = charges.and_then(|all| measure.scale().mean(rows.iter().map(|&row| all[row])));
        mean_cell(measure, mean, is_censored)
    };
    let is_censored = |variant: &VariantRuns| rows.iter().any(|&r| variant.share_solved(r) < 1.0);
    let mut cells =
        Vec::from_iter(matrix.variants.iter().map(|e| cell(charges.of(e), is_censored(e))));
    mark_cheapest(&mut cells, matrix, rows, measure);
    let has_best = !measure.is_time() || matrix.clock_mismatch().is_none();
    let shares = best_shares(&matrix.variants);
    let is_open = rows.iter().any(|&row| shares.get(row) != Some(&1.0));
    cells.push(cell(charges.least(matrix.sound()).filter(|_| has_best), is_open));
    cells
}

fn add_suite(table: &mut Table, matrix: &ResultMatrix, detail: Detail, shown: Measure) {
    let (variants, instances) = (&matrix.variants, matrix.instances().len());
    let (common, everything) = (matrix.solved_by_all(), Vec::from_iter(0..instances));
    let mut solved = Vec::from_iter(variants.iter().map(|e| solved_cell(e, Show::OutOf)));
    mark_most_solved(&mut solved, matrix);
    solved.push(instances_cell(best_shares(variants).iter().sum(), instances, Show::OutOf));
    let charges = Vec::from_iter(shown.after_standard().into_iter().map(|m| matrix.charges_in(m)));
    let columns =
        |rows| Vec::from_iter(charges.iter().map(|c| (c.measure, means(matrix, c, rows))));
    let (common_means, all_means) = (columns(&common), columns(&everything));

    let is_full = detail == Detail::Full;
    let has_best = is_full && matrix.sound().count() > 1;
    for place in 0..variants.len() + usize::from(has_best) {
        let variant = variants.get(place);
        let count = |status| Cell::whole(variant.map(|variant| variant.count(status) as u64));
        let mut row = table.row();
        row.section("Suite", "suite", matrix.suite())
            .name("Variant", "variant", variant.map_or("virtual best", |variant| variant.name))
            .field("instances", Cell::count(instances))
            .number(("", "Solved"), "solved", solved[place].clone());
        if is_full {
            row.number(("", "Certified"), "certified", variant.map_or(Cell::empty(), certified));
        }
        row.field("stopped", count(Status::Limit))
            .field("errors", count(Status::Error))
            .field("wrong", count(Status::Wrong))
            .number((COMMON, "Count"), "common", Cell::count(common.len()));
        for (measure, cells) in &common_means {
            let key = format!("common_{}", measure.key());
            row.number((COMMON, measure.title()), &key, cells[place].clone());
        }
        for (measure, cells) in all_means.iter().skip(usize::from(!is_full)) {
            row.number((ALL, measure.title()), &measure.key(), cells[place].clone());
        }
        if let Some(variant) = variant {
            add_seeds(&mut row, variant, &charges, shown);
            add_unverified(&mut row, "unverified", variant);
        }
        if let Some(variant) = variant.or(variants.first().filter(|_| matrix.is_interleaved())) {
            provenance::add_fields(&mut row, "", variant.header);
        }
    }
}

fn add_seeds(row: &mut Row, variant: &VariantRuns, charges: &[Charges], shown: Measure) {
    if variant.seeds() < 2 {
        return;
    }
    let share = variant.is_sound().then(|| variant.mean_solved() / variant.instances() as f64);
    row.number((SEEDS, "Count"), "seeds", Cell::count(variant.seeds())).number(
        (SEEDS, "Solved"),
        "solved_share",
        Cell::real(share, percent),
    );
    for charges in charges {
        let (key, cell) = (charges.measure.key() + "_spread", spread_cell(charges.spread(variant)));
        row.field(&key, cell.clone());
        if charges.measure == shown {
            row.number((SEEDS, "Spread"), "", cell);
        }
    }
}

fn certified(variant: &VariantRuns) -> Cell {
    let count = variant.cases.iter().filter(|case| case.proof == Some(Proof::Certified)).count();
    let mean = count as f64 / variant.seeds().max(1) as f64;
    if variant.is_sound() { instances_cell(mean, 0, Show::Count) } else { Cell::missing() }
}

/// The shortest telling of a report: a row for each suite and a column for each variant.
pub(crate) fn headline(matrices: &[ResultMatrix]) -> Table {
    let notes = "Instances proved optimal within the limits.";
    let mut table = table_about(matrices, "headline", "Instances solved", [notes, ""]);
    let names = distinct(matrices.iter().flat_map(|matrix| &matrix.variants).map(|e| e.name));
    for matrix in matrices {
        let mut cells = Vec::from_iter(matrix.variants.iter().map(|e| solved_cell(e, Show::Count)));
        // A variant that was not run might have solved more.
        if matrix.variants.len() == names.len() {
            mark_most_solved(&mut cells, matrix);
        }
        let mut row = table.row();
        row.name("Suite", "suite", matrix.suite());
        row.number(("", "Instances"), "instances", Cell::count(matrix.instances().len()));
        for &name in &names {
            let found = matrix.variants.iter().zip(&cells).find(|(e, _)| e.name == name);
            let cell = found.map_or(Cell::missing().shown_as("not run"), |(_, cell)| cell.clone());
            row.number(("", name), &format!("solved:{name}"), cell);
            if let Some((variant, _)) = found {
                add_unverified(&mut row, &format!("unverified:{name}"), variant);
            }
        }
    }
    table
}

pub(crate) fn cuts(matrices: &[ResultMatrix]) -> Table {
    let meaning = "How often each cut was asked and how often it pruned, and the work that it cost, \
                   summed over all runs. A heuristic counts as pruning when it helps.";
    let mut table = table_about(matrices, "cuts", "Pruning per cut", [meaning, ""]);
    for matrix in matrices {
        for variant in matrix.sound() {
            for cut in CutTotals::all(variant) {
                (table.row().section("Suite", "suite", matrix.suite()))
                    .section("Variant", "variant", variant.name)
                    .name("Cut", "cut", cut.name)
                    .number(("", "Asked"), "asked", Cell::counter(Some(cut.asked)))
                    .number(("Pruned", "Count"), "pruned", Cell::counter(Some(cut.pruned)))
                    .number(
                        ("Pruned", "Share"),
                        "prune_share",
                        Cell::real(cut.prune_share(), percent),
                    )
                    .number(("Work", "Ticks"), "work", Cell::counter(Some(cut.work)))
                    .number(
                        ("Work", "Share"),
                        "work_share",
                        Cell::real(Some(cut.work_share), percent),
                    );
            }
        }
    }
    table
}
