//! One suite from commit to commit.

use cutbench_harness::Status;
use cutbench_harness::history::{Entry, Point, Series as Trend};
use cutbench_harness::internal::ShiftedScale;
use cutbench_harness::summary::Metric;

use super::{Figure, Gallery};
use crate::chart::{Axis, Plot, Series};
use crate::metric::MetricText;

const MOST_TICKS: usize = 5;

/// The trends are of one suite. A line joins two points only if they can be compared.
pub(crate) fn trends(entries: &[Entry], trends: &[Trend]) -> Gallery {
    let suite = trends[0].suite;
    let label =
        |(place, entry): (usize, &Entry)| (place as f64, entry.commit.id.chars().take(7).collect());
    let ticks =
        entries.iter().enumerate().rev().step_by(entries.len().div_ceil(MOST_TICKS)).map(label);
    let x = Axis::linear("Commit").range(-0.5, entries.len() as f64 - 0.5).ticks(ticks);
    let figure = |metric: Metric| {
        let y = Axis::log(&format!("{}, shifted geometric mean", metric.with_unit()));
        let mut plot = Plot::new(&format!("History of {}: {suite}", metric.word()), x.clone(), y);
        let at = |point: &Point| {
            let mean = point.means[metric as usize].filter(|_| point.count(Status::Wrong) == 0)?;
            Some((point.entry as f64, mean.max(ShiftedScale::from(metric).floor)))
        };
        for (place, trend) in trends.iter().enumerate() {
            for point in &trend.points {
                let from =
                    point.steps[metric as usize].and_then(|step| at(&trend.points[step.from]));
                if let Some(ends) = from.zip(at(point)) {
                    plot = plot.series(Series::line("", <[_; 2]>::from(ends)).look(place));
                }
            }
            let points = trend.points.iter().filter_map(at);
            plot = plot.series(Series::points(trend.variant, points).look(place));
        }
        let note = "No line joins runs with different limits, or times from different machines. \
                    A run with a wrong answer has no point.";
        Figure::new(&[suite, "history", metric.word()], metric.title(), plot.note(note).to_svg())
    };
    let y = Axis::linear("Instances solved (%)").range(0.0, 100.0);
    let mut solved = Plot::new(&format!("History of solves: {suite}"), x.clone(), y);
    for trend in trends {
        let sound = trend.points.iter().filter(|point| point.count(Status::Wrong) == 0);
        let share = |point: &Point| point.count(Status::Optimal) as f64 / point.cases.len() as f64;
        solved = solved.series(Series::points(
            trend.variant,
            sound.map(|p| (p.entry as f64, 100.0 * share(p))),
        ));
    }
    let solved = Figure::new(&[suite, "history", "solved"], "Solved", solved.to_svg());
    let means = [Metric::Work, Metric::Nodes, Metric::Seconds].map(figure);
    Gallery::new("history", means.into_iter().chain([solved]))
}
