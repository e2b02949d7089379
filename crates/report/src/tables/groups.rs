//! Variants over groups of instances, and over the classes of first fit decreasing.

use cutbench_harness::statistics::FEWEST_FOR_INTERVAL;

use super::cells::{
    CHARGES, MEANS, Show, add_interval, add_unverified, mark_cheapest, mark_most_solved, mean_cell,
    solved_cell, table_about,
};
use super::pairs::is_testable;
use crate::classes::{FfdClass, Hardness};
use crate::grouping::Class;
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::metric::Measure;
use crate::number::ratio;
use crate::pair::{Factor, Pair};
use crate::table::{Cell, Row, Table};

const HARDNESS: [&str; 2] = [
    "A class is FFD-easy if first fit decreasing is optimal on 80% or more of it, extremely \
     FFD-hard below 20%, and FFD-hard between.",
    "An instance is open if first fit decreasing is neither proved optimal nor beaten; a class is \
     unknown if its open instances could change its kind.",
];

/// The instances solved in each group, and the mean of a measure where the variants compare in it.
/// Two variants also get their ratio.
pub(crate) fn by_parameters(matrices: &[ResultMatrix], keys: &[String], measure: Measure) -> Table {
    let title = format!("By {}", keys.join(" and "));
    let mut details = CHARGES.to_owned();
    let mut notes = MEANS.to_owned();
    if matrices.iter().any(|matrix| matrix.variants.len() == 2) {
        notes += " The ratio is the second mean over the first.";
        details += &format!(
            " An interval needs {FEWEST_FOR_INTERVAL} instances that differ, and is not corrected \
             for the number of groups."
        );
    }
    let mut table = table_about(matrices, "groups", &title, [&notes, &details]);
    for matrix in matrices {
        let charges = matrix.charges_in(measure);
        let charges = Vec::from_iter(matrix.variants.iter().map(|variant| charges.of(variant)));
        for group in Class::all(matrix, keys) {
            let mut row = table.row();
            row.section("Suite", "suite", matrix.suite());
            group.add_to(&mut row, false);
            row.number(("", "Instances"), "instances", Cell::count(group.rows.len()));
            add_solved(&mut row, matrix, &group.rows, Show::Count);
            if measure.is_time() && matrix.clock_mismatch().is_some() {
                continue;
            }
            let mean = |(variant, charges): (&VariantRuns, &Option<Vec<f64>>)| {
                let values = charges.iter().flat_map(|c| group.rows.iter().map(|&row| c[row]));
                let is_censored = group.rows.iter().any(|&row| variant.share_solved(row) < 1.0);
                mean_cell(measure, measure.scale().mean(values), is_censored)
            };
            let mut cells = Vec::from_iter(matrix.variants.iter().zip(&charges).map(mean));
            mark_cheapest(&mut cells, matrix, &group.rows, measure);
            add_variants(&mut row, matrix, (measure.title(), &measure.key()), cells);
            if let [a, b] = &matrix.variants[..] {
                add_ratio(&mut row, &[a, b].map(|side| group.runs_of(side)), measure);
            }
        }
    }
    table
}

fn add_ratio(row: &mut Row, sides: &[VariantRuns; 2], measure: Measure) {
    let pair = Pair::of(sides);
    let factor = pair.measure(measure).and_then(|measured| measured.factor());
    let interval = |factor: Factor| factor.interval.filter(|_| is_testable(&pair, measure));
    let factor = factor.map(|factor| Factor { interval: interval(factor), ..factor });
    let cell = Cell::real(factor.map(|factor| factor.value), ratio)
        .censored_if(!sides.iter().all(VariantRuns::solved_all));
    add_interval(row.number(("", "Ratio"), "ratio", cell), "", "ratio", factor);
}

fn add_solved(row: &mut Row, matrix: &ResultMatrix, rows: &[usize], show: Show) {
    let cell = |variant: &VariantRuns| {
        // A wrong answer anywhere discredits the variant in every group.
        let part = if variant.is_sound() { &variant.subset(rows) } else { variant };
        solved_cell(part, show)
    };
    let mut cells = Vec::from_iter(matrix.variants.iter().map(cell));
    mark_most_solved(&mut cells, matrix);
    add_variants(row, matrix, ("Solved", "solved"), cells);
    for variant in &matrix.variants {
        add_unverified(row, &format!("unverified:{}", variant.name), variant);
    }
}

fn add_variants(
    row: &mut Row,
    matrix: &ResultMatrix,
    (title, key): (&str, &str),
    cells: Vec<Cell>,
) {
    for (variant, cell) in matrix.variants.iter().zip(cells) {
        row.number((title, variant.name), &format!("{key}:{}", variant.name), cell);
    }
}

/// The suites that are grids: a single class is no study.
fn grids<'l, 'a>(matrices: &'l [ResultMatrix<'a>]) -> (Vec<ResultMatrix<'a>>, Vec<Vec<FfdClass>>) {
    let classed = |matrix: &'l ResultMatrix<'a>| (matrix.clone(), FfdClass::all(matrix));
    matrices.iter().map(classed).filter(|(_, classes)| classes.len() > 1).unzip()
}

pub(crate) fn hardness(matrices: &[ResultMatrix]) -> Table {
    let (matrices, classes) = grids(matrices);
    let mut table = table_about(&matrices, "ffd", "Solved by kind of class", HARDNESS);
    for (matrix, classes) in matrices.iter().zip(&classes) {
        for hardness in Hardness::ALL {
            let alike: Vec<_> = classes.iter().filter(|class| class.hardness == hardness).collect();
            let rows: Vec<usize> = alike.iter().flat_map(|c| c.group.rows.clone()).collect();
            if rows.is_empty() {
                continue;
            }
            let mut row = table.row();
            row.section("Suite", "suite", matrix.suite())
                .name("Kind", "kind", hardness.name())
                .number(("", "Classes"), "classes", Cell::count(alike.len()))
                .number(("", "Instances"), "instances", Cell::count(rows.len()))
                .number(("", "Open"), "open", Cell::count(alike.iter().map(|c| c.open).sum()));
            add_solved(&mut row, matrix, &rows, Show::Percent);
        }
    }
    table
}

pub(crate) fn classes(matrices: &[ResultMatrix]) -> Table {
    let (matrices, classes) = grids(matrices);
    let mut table = table_about(&matrices, "ffd-classes", "Classes of the grid", HARDNESS);
    for (matrix, classes) in matrices.iter().zip(&classes) {
        for class in classes {
            let mut row = table.row();
            row.section("Suite", "suite", matrix.suite());
            for (key, value) in FfdClass::PARAMETERS.iter().zip(&class.group.values) {
                row.name(key, &format!("param:{key}"), value);
            }
            row.words("Kind", "kind", Cell::text(class.hardness.name()))
                .number(("", "Instances"), "instances", Cell::count(class.group.rows.len()))
                .number(("", "FFD optimal"), "ffd_optimal", Cell::count(class.optimal))
                .number(("", "Open"), "open", Cell::count(class.open));
            add_solved(&mut row, matrix, &class.group.rows, Show::Count);
        }
    }
    table
}
