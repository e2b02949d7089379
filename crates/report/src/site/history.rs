//! The page of the history: its steps, and then each suite from commit to commit.

use anyhow::Result;
use cutbench_harness::history::History;
use maud::{Markup, html};

use super::steps::{self, Step};
use super::{Site, address};
use crate::figures::Gallery;
use crate::figures::history::{Curve, trends};
use crate::page::{Link, Placement};
use crate::table::{Table, plain};
use crate::tables::history::{add_other_runs, as_factor, commits, other_runs};
use crate::text::listed;
use crate::timeline::Timeline;

const LISTED_STEPS: usize = 10;

/// Hands each part of the history to a visitor. No suite is in two parts.
pub(super) type Histories<'h> = &'h dyn Fn(&mut dyn FnMut(&History)) -> Result<()>;

/// What the page shows, which outlives the records that it was made from.
#[derive(Default)]
struct Shown {
    steps: Vec<Step>,
    galleries: Vec<Gallery>,
    tables: Vec<Table>,
    /// The suites whose commits git does not know.
    unordered: Vec<String>,
}

impl Site<'_, '_> {
    pub(super) fn history(&mut self, histories: Histories) -> Result<()> {
        self.stem = "history".into();
        let (mut shown, mut others) = (Shown::default(), other_runs());
        histories(&mut |history| {
            let timeline = Timeline::new(history, &self.contents.options.variants);
            add_other_runs(&mut others, &timeline.others);
            self.add_suites(&timeline, &mut shown);
        })?;
        let Shown { mut steps, galleries, tables, unordered } = shown;
        steps.sort_by(|a, b| b.size().total_cmp(&a.size()));
        let (in_time, steps): (Vec<_>, Vec<_>) = steps.into_iter().partition(|s| s.is_time_alone);
        let mut in_time = steps::table("Steps in time alone", "time", &in_time);
        in_time.notes = "The counters did not move, and the runs were not interleaved, so a busy \
                         machine may be the only cause. Confirm such a step with check --base."
            .into();
        let charts = self.charts(&galleries, Placement::Both)?;
        let body = html! {
            p.lead { (plain(&order(tables.len(), &unordered))) }
            @if !galleries.is_empty() { (self.list(&steps)) }
            (self.folded(&format!("All {} steps as a table", steps.len()), steps::table("Steps", "", &steps)))
            (self.folded("Steps in time alone", in_time))
            @if !galleries.is_empty() {
                h2 { "From commit to commit" }
                p.prose { "Point at a mark, or tap it, to see its commit." }
            }
            (charts)
            @for table in tables { (self.folded(&format!("{} by commit", table.part), table)) }
            (self.table(others))
        };
        self.page(&Link::new("History", "history.html"), body)
    }

    fn add_suites(&mut self, timeline: &Timeline, shown: &mut Shown) {
        let entries = &timeline.entries;
        for series in timeline.by_suite() {
            let suite = series[0].suite.to_owned();
            shown.steps.extend(series.iter().flat_map(|one| Step::all(entries, one)));
            if entries.len() > 1 {
                let curves = series.iter().map(|trend| Curve {
                    trend,
                    name: trend.variant,
                    look: self.palette.look(trend.variant),
                });
                shown.galleries.push(trends(entries, &Vec::from_iter(curves)));
                shown.unordered.extend((!timeline.follows_ancestry).then(|| suite.clone()));
            }
            shown.tables.push(Table { part: suite, ..commits(entries, series, &as_factor) });
        }
    }

    fn list(&self, steps: &[Step]) -> Markup {
        let link = |suite: &str, variant: &str, instance: &str| {
            let run = self.contents.runs.iter().find(|run| run.suite() == suite)?;
            run.variant(variant)
                .zip(run.instances().iter().find(|case| case.instance == instance))?;
            Some(format!(
                "{}#q={}&variant={}",
                address("cases", suite),
                encoded(instance),
                encoded(variant)
            ))
        };
        html! {
            h2 { "The largest steps" }
            @if steps.is_empty() { p.prose { "No commit moved a counter by more than 2%, or more than luck explains." } }
            ol #steps { @for step in steps.iter().take(LISTED_STEPS) { (step.item(&link)) } }
        }
    }
}

fn order(suites: usize, unordered: &[String]) -> String {
    match listed(unordered.iter().map(String::as_str)) {
        _ if suites == 0 => "No run of a commit is recorded yet.".into(),
        none if none.is_empty() => "Commits stand in the order of their ancestry in git.".into(),
        names => format!(
            "Git does not know the commits of {names}. They stand in the order in which they were \
             first measured, so a step there may lead back to an older commit."
        ),
    }
}

/// Text as a value in an address.
fn encoded(text: &str) -> String {
    let byte = |byte: u8| match byte.is_ascii_alphanumeric() || b"-_.".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    text.bytes().map(byte).collect()
}
