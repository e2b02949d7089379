//! One suite from commit to commit.

use cutbench_harness::Record;
use cutbench_harness::history::{Entry, Point, Series};
use cutbench_harness::summary::Metric;

use super::cells::{
    MEANS, SPREAD, Show, add_unverified, explained, mean_cell, solved_cell, spread_cell,
};
use crate::matrix::VariantRuns;
use crate::metric::MetricText;
use crate::number::{counted, ratio};
use crate::provenance;
use crate::table::{Cell, Table, terminal};
use crate::text::clipped;

const SUBJECT_WIDTH: usize = 24;
const STEPS: &str = "A stopped run counts with what it had spent. A mark shows a step since the \
    nearest recorded ancestor, over the instances that both ran: 2% in nodes or work, or 30% in \
    time, and for a randomised variant more than luck explains. Means compare only within one \
    setting. Times come from separate runs, so confirm a step in time with `check --base`.";

/// Writes the ratio of a step, to stand before its mean.
type Mark<'m> = &'m dyn Fn(f64) -> String;

pub(crate) fn as_factor(step: f64) -> String {
    format!("(×{})", ratio(step))
}

/// The table of commits for a terminal.
pub fn history_text(title: &str, entries: &[Entry], series: &[Series], mark: Mark) -> String {
    let mut table = Table { title: title.to_owned(), ..commits(entries, series, mark) };
    if let Some(place) = table.columns.iter().position(|column| column.key == "subject") {
        for cell in table.rows.iter_mut().filter_map(|row| row.get_mut(place)) {
            cell.text = clipped(&cell.text, SUBJECT_WIDTH);
        }
    }
    terminal::render(&table, false)
}

/// The series are of one suite. The oldest commit comes first.
pub(crate) fn commits<'a>(entries: &[Entry], series: &[Series<'a>], mark: Mark) -> Table {
    let variant = |series: &Series<'a>, point: &Point<'a>| {
        VariantRuns::of_cases(point.header, series.variant, point.cases.clone())
    };
    let newest = Vec::from_iter(series.iter().filter_map(|s| Some(variant(s, s.points.last()?))));
    let has_seeds = series.iter().flat_map(|series| &series.points).any(|point| point.seeds() > 1);
    let details = if has_seeds { format!("{STEPS} {SPREAD}") } else { STEPS.into() };
    let mut table = explained(&newest, "history", "Commits", [MEANS, &details]);
    let mut settings: Vec<&Point> = Vec::new();
    for series in series {
        for point in &series.points {
            let (commit, variant) = (&entries[point.entry].commit, variant(series, point));
            let mut row = table.row();
            row.section("Variant", "variant", series.variant);
            row.name("Commit", "commit", &point.header.source.label());
            if !commit.date.is_empty() {
                row.words("Date", "date", Cell::text(&commit.date));
            }
            row.number(("", "Solved"), "solved", solved_cell(&variant, Show::OutOf));
            add_unverified(&mut row, "unverified", &variant);
            for ((metric, mean), step) in Metric::ALL.into_iter().zip(point.means).zip(point.steps)
            {
                let mean = mean.filter(|_| variant.is_sound());
                let mut cell = mean_cell(metric, mean, !variant.solved_all());
                if let Some(step) = step.filter(|step| step.marked && mean.is_some()) {
                    cell.text = format!("{} {}", mark(step.ratio), cell.text);
                    cell = cell.best_if(true);
                }
                row.number(("", metric.title()), metric.key(), cell);
            }
            if point.seeds() > 1 {
                let spread = spread_cell(point.spread(Metric::Work));
                row.number(("Seeds", "Count"), "seeds", Cell::count(point.seeds()));
                row.number(("Seeds", "Spread"), "work_spread", spread);
            }
            let is_alike = |known: &Point<'a>| {
                known.is_comparable(point, Metric::Seconds) && known.has_instances_of(point)
            };
            let number = 1 + settings.iter().take_while(|known| !is_alike(known)).count();
            settings.extend((number > settings.len()).then_some(point));
            row.number(("", "Setting"), "setting", Cell::count(number));
            if !commit.subject.is_empty() {
                row.words("Subject", "subject", Cell::text(&commit.subject));
            }
        }
    }
    let told = (1..).zip(settings).map(|(number, point)| {
        let (machine, limits) =
            (provenance::machine(point.header), provenance::limits(point.header));
        format!(
            "Setting {number}: {}; {machine} ({}); {limits}.",
            counted(point.instances(), "instance"),
            point.header.machine.fingerprint
        )
    });
    table.origin = told.collect::<Vec<_>>().join(" ");
    table
}

/// Runs that have no place in the line of commits.
pub(crate) fn other_runs() -> Table {
    let caption = "Runs of a modified tree, of no commit, or of a commit outside this line.";
    Table::new("other-runs", "Other runs", caption, "")
}

/// Adds such runs, newest first.
pub(crate) fn add_other_runs(table: &mut Table, records: &[&Record]) {
    for record in records.iter().rev() {
        for info in &record.header.variants {
            let variant = VariantRuns::new(record, &info.name);
            (table.row().section("Suite", "suite", &record.header.suite))
                .section("Commit", "commit", &record.header.source.label())
                .section("Run", "run", &record.header.run)
                .name("Variant", "variant", variant.name)
                .number(("", "Solved"), "solved", solved_cell(&variant, Show::OutOf));
        }
    }
}
