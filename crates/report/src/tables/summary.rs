//! Each suite's variants side by side.

use cutbench_harness::{Proof, Status};

use super::cells::{
    CHARGES, MEANS, SPREAD, Show, add_unverified, instances_cell, mark_cheapest, mark_most_solved,
    mean_cell, solved_cell, spread_cell, table_about,
};
use crate::ablation::CutTotals;
use crate::lineup::{Charges, Entrant, Lineup, best_shares};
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
pub(crate) fn summary(lineups: &[Lineup], detail: Detail, measure: Measure) -> Table {
    let mut details = CHARGES.to_owned();
    if lineups.iter().any(Lineup::has_seeds) {
        details += &format!(" {SPREAD} It is measured in {}.", measure.word());
    }
    if detail == Detail::Full {
        details += " Certified optima were checked by a certificate; the others rest on the \
                    solver's search. The virtual best takes the best variant for each instance.";
    }
    let mut table = table_about(lineups, "summary", "Variants by suite", [MEANS, &details]);
    lineups.iter().for_each(|lineup| add_suite(&mut table, lineup, detail, measure));
    table
}

/// The means over these instances: a cell for each entrant, and a last one for the virtual best.
fn means(lineup: &Lineup, charges: &Charges, rows: &[usize]) -> Vec<Cell> {
    let measure = charges.measure;
    let cell = |charges: Option<Vec<f64>>, is_censored| {
        let mean = charges.and_then(|all| measure.scale().mean(rows.iter().map(|&row| all[row])));
        mean_cell(measure, mean, is_censored)
    };
    let is_censored = |entrant: &Entrant| rows.iter().any(|&r| entrant.share_solved(r) < 1.0);
    let mut cells =
        Vec::from_iter(lineup.entrants.iter().map(|e| cell(charges.of(e), is_censored(e))));
    mark_cheapest(&mut cells, lineup, rows, measure);
    let has_best = !measure.is_time() || lineup.clock_mismatch().is_none();
    let shares = best_shares(&lineup.entrants);
    let is_open = rows.iter().any(|&row| shares.get(row) != Some(&1.0));
    cells.push(cell(charges.least(lineup.sound()).filter(|_| has_best), is_open));
    cells
}

fn add_suite(table: &mut Table, lineup: &Lineup, detail: Detail, shown: Measure) {
    let (entrants, instances) = (&lineup.entrants, lineup.instances().len());
    let (common, everything) = (lineup.solved_by_all(), Vec::from_iter(0..instances));
    let mut solved = Vec::from_iter(entrants.iter().map(|e| solved_cell(e, Show::OutOf)));
    mark_most_solved(&mut solved, lineup);
    solved.push(instances_cell(best_shares(entrants).iter().sum(), instances, Show::OutOf));
    let charges = Vec::from_iter(shown.after_standard().into_iter().map(|m| lineup.charges_in(m)));
    let columns =
        |rows| Vec::from_iter(charges.iter().map(|c| (c.measure, means(lineup, c, rows))));
    let (common_means, all_means) = (columns(&common), columns(&everything));

    let is_full = detail == Detail::Full;
    let has_best = is_full && lineup.sound().count() > 1;
    for place in 0..entrants.len() + usize::from(has_best) {
        let entrant = entrants.get(place);
        let count = |status| Cell::whole(entrant.map(|entrant| entrant.count(status) as u64));
        let mut row = table.row();
        row.section("Suite", "suite", lineup.suite())
            .name("Variant", "variant", entrant.map_or("virtual best", |entrant| entrant.name))
            .field("instances", Cell::count(instances))
            .number(("", "Solved"), "solved", solved[place].clone());
        if is_full {
            row.number(("", "Certified"), "certified", entrant.map_or(Cell::empty(), certified));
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
        if let Some(entrant) = entrant {
            add_seeds(&mut row, entrant, &charges, shown);
            add_unverified(&mut row, "unverified", entrant);
        }
        if let Some(entrant) = entrant.or(entrants.first().filter(|_| lineup.is_interleaved())) {
            provenance::add_fields(&mut row, "", entrant.header);
        }
    }
}

fn add_seeds(row: &mut Row, entrant: &Entrant, charges: &[Charges], shown: Measure) {
    if entrant.seeds() < 2 {
        return;
    }
    let share = entrant.is_sound().then(|| entrant.mean_solved() / entrant.instances() as f64);
    row.number((SEEDS, "Count"), "seeds", Cell::count(entrant.seeds())).number(
        (SEEDS, "Solved"),
        "solved_share",
        Cell::real(share, percent),
    );
    for charges in charges {
        let (key, cell) = (charges.measure.key() + "_spread", spread_cell(charges.spread(entrant)));
        row.field(&key, cell.clone());
        if charges.measure == shown {
            row.number((SEEDS, "Spread"), "", cell);
        }
    }
}

fn certified(entrant: &Entrant) -> Cell {
    let count = entrant.cases.iter().filter(|case| case.proof == Some(Proof::Certified)).count();
    let mean = count as f64 / entrant.seeds().max(1) as f64;
    if entrant.is_sound() { instances_cell(mean, 0, Show::Count) } else { Cell::missing() }
}

/// The shortest telling of a report: a row for each suite and a column for each variant.
pub(crate) fn headline(lineups: &[Lineup]) -> Table {
    let notes = "Instances proved optimal within the limits.";
    let mut table = table_about(lineups, "headline", "Instances solved", [notes, ""]);
    let names = distinct(lineups.iter().flat_map(|lineup| &lineup.entrants).map(|e| e.name));
    for lineup in lineups {
        let mut cells = Vec::from_iter(lineup.entrants.iter().map(|e| solved_cell(e, Show::Count)));
        // A variant that was not run might have solved more.
        if lineup.entrants.len() == names.len() {
            mark_most_solved(&mut cells, lineup);
        }
        let mut row = table.row();
        row.name("Suite", "suite", lineup.suite());
        row.number(("", "Instances"), "instances", Cell::count(lineup.instances().len()));
        for &name in &names {
            let found = lineup.entrants.iter().zip(&cells).find(|(e, _)| e.name == name);
            let cell = found.map_or(Cell::missing().shown_as("not run"), |(_, cell)| cell.clone());
            row.number(("", name), &format!("solved:{name}"), cell);
            if let Some((entrant, _)) = found {
                add_unverified(&mut row, &format!("unverified:{name}"), entrant);
            }
        }
    }
    table
}

pub(crate) fn cuts(lineups: &[Lineup]) -> Table {
    let meaning = "How often each cut was asked and how often it pruned, and the work that it cost, \
                   summed over all runs. A heuristic counts as pruning when it helps.";
    let mut table = table_about(lineups, "cuts", "Pruning per cut", [meaning, ""]);
    for lineup in lineups {
        for entrant in lineup.sound() {
            for cut in CutTotals::all(entrant) {
                (table.row().section("Suite", "suite", lineup.suite()))
                    .section("Variant", "variant", entrant.name)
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
