//! One suite from commit to commit.

use cutbench_harness::Record;
use cutbench_harness::history::{Entry, Point, Series};
use cutbench_harness::summary::Metric;

use super::cells::{MEANS, Show, add_unverified, explained, mean_cell, solved_cell, spread_cell};
use crate::matrix::VariantRuns;
use crate::metric::MetricText;
use crate::number::ratio;
use crate::provenance;
use crate::table::{Cell, Table};

/// The series are of one suite. The newest commit comes first.
pub(crate) fn commits<'a>(entries: &[Entry], series: &[Series<'a>]) -> Table {
    let details = "A stopped run counts with what it had spent. A factor marks a change since the \
                   last commit with the same limits and, for time, the same machine.";
    let setting =
        |header| format!("{}; {}", provenance::machine(header), provenance::limits(header));
    let mut settings: Vec<(&str, String)> = Vec::new();
    let variant = |series: &Series<'a>, point: &Point<'a>| {
        VariantRuns::of_cases(point.header, series.variant, point.cases.clone())
    };
    let newest = Vec::from_iter(series.iter().filter_map(|s| Some(variant(s, s.points.last()?))));
    let mut table = explained(&newest, "history", "Commits", [MEANS, details]);
    for series in series {
        for point in series.points.iter().rev() {
            let (commit, variant) = (&entries[point.entry].commit, variant(series, point));
            let mut row = table.row();
            row.section("Variant", "variant", series.variant)
                .name("Commit", "commit", commit.short())
                .number(("", "Solved"), "solved", solved_cell(&variant, Show::OutOf));
            add_unverified(&mut row, "unverified", &variant);
            for ((metric, mean), step) in Metric::ALL.into_iter().zip(point.means).zip(point.steps)
            {
                let mean = mean.filter(|_| variant.is_sound());
                let mut cell = mean_cell(metric, mean, !variant.solved_all());
                if let Some(step) = step.filter(|step| step.marked && mean.is_some()) {
                    cell.text = format!("(×{}) {}", ratio(step.ratio), cell.text);
                    cell = cell.best_if(true);
                }
                row.number(("", metric.title()), metric.key(), cell);
            }
            if point.seeds() > 1 {
                let spread = spread_cell(point.spread(Metric::Work));
                row.number(("Seeds", "Count"), "seeds", Cell::count(point.seeds()));
                row.number(("Seeds", "Spread"), "work_spread", spread);
            }
            let this = (point.header.machine.fingerprint.as_str(), setting(point.header));
            let number = 1 + settings.iter().take_while(|known| **known != this).count();
            settings.extend((number > settings.len()).then_some(this));
            row.number(("", "Setting"), "setting", Cell::count(number));
            if !commit.subject.is_empty() {
                row.words("Subject", "subject", Cell::text(&commit.subject));
            }
        }
    }
    let told = (1..).zip(settings).map(|(number, (_, text))| format!("Setting {number}: {text}."));
    table.origin = told.collect::<Vec<_>>().join(" ");
    table
}

/// Runs that have no place in the line of commits, newest first.
pub(crate) fn other_runs(records: &[&Record]) -> Table {
    let caption = "Runs of a modified tree, of no commit, or of a commit outside this line.";
    let mut table = Table::new("other-runs", "Other runs", caption, "");
    for record in records.iter().rev() {
        for info in &record.header.variants {
            let variant = VariantRuns::new(record, &info.name);
            (table.row().section("Run", "run", &record.header.run))
                .section("Commit", "commit", &record.header.source.label())
                .section("Suite", "suite", &record.header.suite)
                .name("Variant", "variant", variant.name)
                .number(("", "Solved"), "solved", solved_cell(&variant, Show::OutOf));
        }
    }
    table
}
