//! The steps of the history, largest first: which commit changed what, and on which cases.

use cutbench_harness::history::{Commit, Entry, Point, Series};
use cutbench_harness::internal::ShiftedScale;
use cutbench_harness::summary::Metric;
use maud::{Markup, html};

use crate::metric::MetricText;
use crate::number::{counted, mean_count, ratio};
use crate::table::{Cell, Table, plain};

/// A case has moved if it changed by more than this factor, and in time by more than the second.
const MOVED: [f64; 2] = [1.02, 1.3];
const NAMED_CASES: usize = 5;

/// One variant's change on one suite between two recorded commits.
pub(super) struct Step {
    suite: String,
    variant: String,
    commit: Commit,
    since: Commit,
    metric: Metric,
    ratio: f64,
    /// The instances solved before and after, if both commits ran the same.
    solved: Option<[f64; 2]>,
    compared: usize,
    rises: usize,
    falls: usize,
    /// The cases that moved most, with their charges before and after.
    moved: Vec<(String, f64, f64)>,
    /// Whether the counters stood still, so that a busy machine may be the only cause.
    pub is_time_alone: bool,
}

impl Step {
    pub fn all(entries: &[Entry], series: &Series) -> Vec<Self> {
        series.points.iter().filter_map(|point| Self::at(entries, series, point)).collect()
    }

    fn at(entries: &[Entry], series: &Series, point: &Point) -> Option<Self> {
        let marked =
            |metric: Metric| Some((metric, point.steps[metric as usize].filter(|s| s.marked)?));
        let (metric, step) =
            [Metric::Work, Metric::Nodes, Metric::Seconds].into_iter().find_map(marked)?;
        let (earlier, scale) = (&series.points[step.from], ShiftedScale::from(metric));
        let size =
            |&(_, before, after): &(&str, f64, f64)| (scale.log(after) - scale.log(before)).abs();
        let mut changes = point.changes_since(earlier, metric);
        let compared = changes.len();
        changes.retain(|change| size(change) > MOVED[usize::from(metric == Metric::Seconds)].ln());
        // Those that made the step come before those that went against it.
        let is_against =
            |&(_, before, after): &(&str, f64, f64)| (after > before) != (step.ratio > 1.0);
        changes.sort_by(|a, b| is_against(a).cmp(&is_against(b)).then(size(b).total_cmp(&size(a))));
        let rises = changes.iter().filter(|(_, before, after)| after > before).count();
        let moved = changes.iter().take(NAMED_CASES);
        let has_counters = point.steps[..Metric::Seconds as usize].iter().any(Option::is_some);
        Some(Self {
            suite: series.suite.into(),
            variant: series.variant.into(),
            commit: entries[point.entry].commit.clone(),
            since: entries[earlier.entry].commit.clone(),
            metric,
            ratio: step.ratio,
            solved: point
                .has_instances_of(earlier)
                .then(|| [earlier, point].map(Point::mean_solved)),
            compared,
            rises,
            falls: changes.len() - rises,
            moved: moved.map(|&(name, before, after)| (name.into(), before, after)).collect(),
            is_time_alone: metric == Metric::Seconds && has_counters,
        })
    }

    pub fn size(&self) -> f64 {
        self.ratio.ln().abs()
    }

    fn moves(&self) -> impl Iterator<Item = (&str, String)> {
        let show =
            |before, after| format!("{} → {}", self.metric.show(before), self.metric.show(after));
        self.moved.iter().map(move |(name, before, after)| (name.as_str(), show(*before, *after)))
    }

    /// An item of the list. `link` gives the address of a case's page, if it has one.
    pub fn item(&self, link: &dyn Fn(&str, &str, &str) -> Option<String>) -> Markup {
        let Self { suite, variant, commit, rises, falls, .. } = self;
        let solved =
            self.solved.filter(|[before, after]| before != after).map(|n| n.map(mean_count));
        html! { li {
            p {
                b.factor.rise[self.ratio > 1.0] { @if self.ratio > 1.0 { "▲" } @else { "▼" } " ×" (ratio(self.ratio)) }
                " the " (self.metric.word()) " of " b { (plain(variant)) } " on " (plain(suite))
                @if let Some([before, after]) = solved { "; solved " (before) " → " (after) }
            }
            @if !commit.subject.is_empty() { p.subject { (plain(&commit.subject)) } }
            p.caption {
                code { (plain(commit.short())) } " " (commit.date) ", against " code { (plain(self.since.short())) } ". Of "
                (counted(self.compared, "instance")) ", " (rises) " rose and " (falls) " fell"
                @for (place, (name, change)) in self.moves().enumerate() {
                    @if place == 0 { ", most of all " } @else { "; " }
                    @if let Some(address) = link(suite, variant, name) { a href=(address) { (plain(name)) } } @else { (plain(name)) }
                    " " span.change { (change) }
                }
                "."
            }
        } }
    }
}

pub(super) fn table(title: &str, part: &str, steps: &[Step]) -> Table {
    let notes = "The factor is of the means over the instances that both commits ran. A step is in \
                 work if that changed, and else in nodes or time.";
    let mut table = Table { part: part.into(), ..Table::new("steps", title, notes, "") };
    for step in steps {
        let moved = Vec::from_iter(step.moves().map(|(name, change)| format!("{name} {change}")));
        (table.row().name("Commit", "commit", step.commit.short()))
            .field("since", Cell::text(step.since.short()))
            .words("Date", "date", Cell::text(&step.commit.date))
            .words("Suite", "suite", Cell::text(&step.suite))
            .words("Variant", "variant", Cell::text(&step.variant))
            .words("Measure", "measure", Cell::text(step.metric.word()))
            .number(("", "Factor"), "ratio", Cell::real(Some(step.ratio), ratio))
            .number(("", "Rose"), "rose", Cell::count(step.rises))
            .number(("", "Fell"), "fell", Cell::count(step.falls))
            .words("Subject", "subject", Cell::text(&step.commit.subject))
            .field("moved_most", Cell::text(moved.join("; ")));
    }
    table
}
