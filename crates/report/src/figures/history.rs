//! One suite from commit to commit.

use cutbench_harness::history::{Entry, Point, Series as Trend};
use cutbench_harness::internal::ShiftedScale;
use cutbench_harness::summary::Metric;
use cutbench_harness::{Status, VariantInfo};

use super::{Figure, Gallery};
use crate::chart::{Axis, Plot, Series};
use crate::matrix::program::is_one_program;
use crate::metric::MetricText;
use crate::number::{mean_count, percent};

const NOTE: &str = "No line joins runs with different instances or limits, or times from \
                    different machines. A run with a wrong answer has no point.";

/// A variant's trend, as charts show it.
#[derive(Clone, Copy)]
pub(crate) struct Curve<'l, 'a> {
    pub trend: &'l Trend<'a>,
    pub name: &'l str,
    pub look: usize,
}

impl Curve<'_, '_> {
    fn info(&self) -> Option<&VariantInfo> {
        self.trend.points.last()?.header.variants.iter().find(|v| v.name == self.trend.variant)
    }

    /// Its sound points that have a height, each of which names its commit.
    fn points(
        &self,
        entries: &[Entry],
        height: impl Fn(&Point) -> Option<(f64, String)>,
    ) -> Series {
        let sound = self.trend.points.iter().filter(|point| point.count(Status::Wrong) == 0);
        let point = |point: &Point| {
            let ((y, shown), commit) = (height(point)?, &entries[point.entry].commit);
            let solved =
                format!("{} of {} solved", mean_count(point.mean_solved()), point.instances());
            let named = format!("{:.7} {} {}", commit.id, commit.date, commit.subject);
            let tip = format!("{}. {}: {shown}, {solved}", named.trim_end(), self.name);
            Some(((point.entry as f64, y), tip))
        };
        let (points, tips): (Vec<_>, Vec<_>) = sound.filter_map(point).unzip();
        Series::points(self.name, points).tips(tips).look(self.look)
    }
}

/// The curves are of one suite. Counters get a chart for each program.
pub(crate) fn trends(entries: &[Entry], curves: &[Curve]) -> Gallery {
    let suite = curves[0].trend.suite;
    let ticks =
        (0..).zip(entries).map(|(at, entry)| (f64::from(at), format!("{:.7}", entry.commit.id)));
    let x = Axis::linear("Commit").range(-0.5, entries.len() as f64 - 0.5).ticks(ticks);
    let mut figures = Vec::new();
    for metric in [Metric::Work, Metric::Nodes, Metric::Seconds] {
        for (place, alike) in by_unit(curves, metric).iter().enumerate() {
            let other = (place > 0).then_some(alike[0].name);
            let parts = Vec::from_iter([suite, "history", metric.word()].into_iter().chain(other));
            let choice = metric.title().to_owned()
                + &other.map_or(String::new(), |name| format!(" of {name}"));
            figures.push(Figure::new(&parts, choice, means(entries, alike, metric, &x).to_svg()));
        }
    }
    let y = Axis::linear("Instances solved (%)").range(0.0, 100.0);
    let mut solved = Plot::new(&format!("History of solves: {suite}"), x, y);
    for curve in curves {
        solved = solved.series(curve.points(entries, |point| {
            let share = point.count(Status::Optimal) as f64 / point.cases.len() as f64;
            share.is_finite().then(|| (100.0 * share, percent(share)))
        }));
    }
    let solved = with_breaks(solved, curves).to_svg();
    figures.push(Figure::new(&[suite, "history", "solved"], "Solved", solved));
    Gallery::new("history", figures)
}

/// The curves that have this metric, in groups that can share an axis.
fn by_unit<'l, 'a>(curves: &[Curve<'l, 'a>], metric: Metric) -> Vec<Vec<Curve<'l, 'a>>> {
    let has_it =
        |curve: &&Curve| curve.trend.points.iter().any(|p| p.means[metric as usize].is_some());
    let mut groups: Vec<Vec<Curve>> = Vec::new();
    for curve in curves.iter().filter(has_it) {
        let is_alike = |group: &&mut Vec<Curve>| {
            metric == Metric::Seconds
                || group[0].info().zip(curve.info()).is_none_or(|(a, b)| is_one_program(a, b))
        };
        match groups.iter_mut().find(is_alike) {
            Some(group) => group.push(*curve),
            None => groups.push(vec![*curve]),
        }
    }
    groups
}

fn means(entries: &[Entry], curves: &[Curve], metric: Metric, x: &Axis) -> Plot {
    let y = Axis::log(&format!("{}, shifted geometric mean", metric.with_unit()));
    let title = format!("History of {}: {}", metric.word(), curves[0].trend.suite);
    let mut plot = Plot::new(&title, x.clone(), y);
    let height =
        |point: &Point| Some(point.means[metric as usize]?.max(ShiftedScale::from(metric).floor));
    for curve in curves {
        for point in &curve.trend.points {
            let from = point.steps[metric as usize].map(|step| &curve.trend.points[step.from]);
            let from = from.filter(|from| from.has_instances_of(point));
            let at = |point: &Point| Some((point.entry as f64, height(point)?));
            if let Some(ends) = from.and_then(at).zip(at(point)) {
                plot = plot.series(Series::line("", <[_; 2]>::from(ends)).look(curve.look));
            }
        }
        let shown = |mean: f64| (mean, format!("{} {}", metric.word(), metric.show(mean)));
        plot = plot.series(curve.points(entries, |point| height(point).map(shown)));
    }
    with_breaks(plot, curves).note(NOTE)
}

/// Marks each commit from which on the suite has other instances.
fn with_breaks(plot: Plot, curves: &[Curve]) -> Plot {
    let pairs = curves.iter().flat_map(|curve| curve.trend.points.windows(2));
    let breaks =
        pairs.filter(|pair| pair[0].entry != pair[1].entry && !pair[0].has_instances_of(&pair[1]));
    let places = std::collections::BTreeSet::from_iter(breaks.map(|pair| pair[1].entry));
    places.into_iter().fold(plot, |plot, place| plot.mark(place as f64 - 0.5, "other instances"))
}
