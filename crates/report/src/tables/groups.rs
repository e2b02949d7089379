//! Variants over groups of instances, and over the classes of first fit decreasing.

use super::cells::{
    CHARGES, MEANS, Show, add_unverified, mark_cheapest, mark_most_solved, mean_cell, solved_cell,
    table_about,
};
use crate::classes::{FfdClass, Hardness, groups};
use crate::lineup::{Entrant, Lineup};
use crate::metric::Measure;
use crate::table::{Cell, Row, Table};

const HARDNESS: [&str; 2] = [
    "A class is FFD-easy if first fit decreasing is optimal on 80% or more of it, extremely \
     FFD-hard below 20%, and FFD-hard between.",
    "An instance is open if first fit decreasing is neither proved optimal nor beaten; a class is \
     unknown if its open instances could change its kind.",
];

/// The instances solved in each group, and the mean of a measure where the variants compare in it.
pub(crate) fn by_parameters(lineups: &[Lineup], keys: &[String], measure: Measure) -> Table {
    let title = format!("By {}", keys.join(" and "));
    let mut table = table_about(lineups, "groups", &title, [MEANS, CHARGES]);
    for lineup in lineups {
        let charges = lineup.charges_in(measure);
        let charges = Vec::from_iter(lineup.entrants.iter().map(|entrant| charges.of(entrant)));
        for group in groups(lineup, keys) {
            let mut row = table.row();
            row.section("Suite", "suite", lineup.suite());
            for (key, value) in keys.iter().zip(&group.values) {
                row.name(key, &format!("param:{key}"), value);
            }
            row.number(("", "Instances"), "instances", Cell::count(group.rows.len()));
            add_solved(&mut row, lineup, &group.rows, Show::Count);
            if measure.is_time() && lineup.clock_mismatch().is_some() {
                continue;
            }
            let mean = |(entrant, charges): (&Entrant, &Option<Vec<f64>>)| {
                let values = charges.iter().flat_map(|c| group.rows.iter().map(|&row| c[row]));
                let is_censored = group.rows.iter().any(|&row| entrant.share_solved(row) < 1.0);
                mean_cell(measure, measure.scale().mean(values), is_censored)
            };
            let mut cells = Vec::from_iter(lineup.entrants.iter().zip(&charges).map(mean));
            mark_cheapest(&mut cells, lineup, &group.rows, measure);
            add_variants(&mut row, lineup, (measure.title(), &measure.key()), cells);
        }
    }
    table
}

fn add_solved(row: &mut Row, lineup: &Lineup, rows: &[usize], show: Show) {
    let cell = |entrant: &Entrant| {
        // A wrong answer anywhere discredits the variant in every group.
        let part = if entrant.is_sound() { &entrant.subset(rows) } else { entrant };
        solved_cell(part, show)
    };
    let mut cells = Vec::from_iter(lineup.entrants.iter().map(cell));
    mark_most_solved(&mut cells, lineup);
    add_variants(row, lineup, ("Solved", "solved"), cells);
    for entrant in &lineup.entrants {
        add_unverified(row, &format!("unverified:{}", entrant.name), entrant);
    }
}

fn add_variants(row: &mut Row, lineup: &Lineup, (title, key): (&str, &str), cells: Vec<Cell>) {
    for (entrant, cell) in lineup.entrants.iter().zip(cells) {
        row.number((title, entrant.name), &format!("{key}:{}", entrant.name), cell);
    }
}

/// The suites that are grids: a single class is no study.
fn grids<'l, 'a>(lineups: &'l [Lineup<'a>]) -> (Vec<Lineup<'a>>, Vec<Vec<FfdClass>>) {
    let classed = |lineup: &'l Lineup<'a>| (lineup.clone(), FfdClass::all(lineup));
    lineups.iter().map(classed).filter(|(_, classes)| classes.len() > 1).unzip()
}

pub(crate) fn hardness(lineups: &[Lineup]) -> Table {
    let (lineups, classes) = grids(lineups);
    let mut table = table_about(&lineups, "ffd", "Solved by kind of class", HARDNESS);
    for (lineup, classes) in lineups.iter().zip(&classes) {
        for hardness in Hardness::ALL {
            let alike: Vec<_> = classes.iter().filter(|class| class.hardness == hardness).collect();
            let rows: Vec<usize> = alike.iter().flat_map(|c| c.group.rows.clone()).collect();
            if rows.is_empty() {
                continue;
            }
            let mut row = table.row();
            row.section("Suite", "suite", lineup.suite())
                .name("Kind", "kind", hardness.name())
                .number(("", "Classes"), "classes", Cell::count(alike.len()))
                .number(("", "Instances"), "instances", Cell::count(rows.len()))
                .number(("", "Open"), "open", Cell::count(alike.iter().map(|c| c.open).sum()));
            add_solved(&mut row, lineup, &rows, Show::Percent);
        }
    }
    table
}

pub(crate) fn classes(lineups: &[Lineup]) -> Table {
    let (lineups, classes) = grids(lineups);
    let mut table = table_about(&lineups, "ffd-classes", "Classes of the grid", HARDNESS);
    for (lineup, classes) in lineups.iter().zip(&classes) {
        for class in classes {
            let mut row = table.row();
            row.section("Suite", "suite", lineup.suite());
            for (key, value) in FfdClass::PARAMETERS.iter().zip(&class.group.values) {
                row.name(key, &format!("param:{key}"), value);
            }
            row.words("Kind", "kind", Cell::text(class.hardness.name()))
                .number(("", "Instances"), "instances", Cell::count(class.group.rows.len()))
                .number(("", "FFD optimal"), "ffd_optimal", Cell::count(class.optimal))
                .number(("", "Open"), "open", Cell::count(class.open));
            add_solved(&mut row, lineup, &class.group.rows, Show::Count);
        }
    }
    table
}
