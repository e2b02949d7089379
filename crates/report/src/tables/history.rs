//! One suite from commit to commit.

use cutbench_harness::Record;
use cutbench_harness::history::{Entry, Series};
use cutbench_harness::summary::Metric;

use super::{mean_cell, solved_cell};
use crate::lineup::Entrant;
use crate::metric::MetricText;
use crate::number::ratio;
use crate::provenance::{self, MEANS};
use crate::table::{Cell, Table};

/// The series are of one suite. The newest commit comes first.
pub(crate) fn commits(entries: &[Entry], series: &[Series]) -> Table {
    let caption = format!(
        "{MEANS} † marks a mean that holds stopped runs, at what they had spent. A factor marks a \
         step since the last commit with the same limits and, for time, the same machine."
    );
    let setting =
        |header| format!("{}; {}", provenance::machine(header), provenance::limits(header));
    let mut settings: Vec<(&str, String)> = Vec::new();
    let mut table = Table::new("history", "Commits", &caption, "");
    for series in series {
        for point in series.points.iter().rev() {
            let entrant = Entrant::of_cases(point.header, series.variant, point.cases.clone());
            let (commit, solved) = (&entries[point.entry].commit, entrant.solved());
            let mut row = table.row();
            row.section("Variant", "variant", series.variant).name(
                "Commit",
                "commit",
                commit.short(),
            );
            let text = format!("{solved}/{}", point.cases.len());
            row.number(("", "Solved"), "solved", solved_cell(&entrant, text));
            for ((metric, mean), step) in Metric::ALL.into_iter().zip(point.means).zip(point.steps)
            {
                let mean = mean.filter(|_| entrant.is_sound());
                let mut cell = mean_cell(metric, mean, solved < point.cases.len());
                if let Some(step) = step.filter(|step| step.marked && mean.is_some()) {
                    cell.text = format!("(×{}) {}", ratio(step.ratio), cell.text);
                    cell = cell.best_if(true);
                }
                row.number(("", metric.title()), metric.key(), cell);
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
        for variant in &record.header.variants {
            let entrant = Entrant::new(record, &variant.name);
            let text = format!("{}/{}", entrant.solved(), entrant.cases.len());
            (table.row().section("Run", "run", &record.header.run))
                .section("Commit", "commit", &record.header.source.label())
                .section("Suite", "suite", &record.header.suite)
                .name("Variant", "variant", &variant.name)
                .number(("", "Solved"), "solved", solved_cell(&entrant, text));
        }
    }
    table
}
