//! Run-time distributions: the share of runs that are still unsolved after so much effort.
//!
//! Both axes are logarithmic, on which a heavy tail is a straight line and a light one falls away.

use super::performance::{conditions, drawn};
use super::{Figure, Gallery};
use crate::chart::{Axis, Plot, Series};
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::metric::Measure;

/// An effort, and whether the run had solved its instance with it.
type Observation = (f64, bool);

/// Kaplan and Meier's estimate, in percent. A stopped run counts for as long as it was watched.
/// The curve ends at the last run, since a logarithmic axis has no place for none left.
fn survival(mut runs: Vec<Observation>) -> Vec<(f64, f64)> {
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut watched, mut left) = (runs.len() as f64, 100.0);
    let mut points = Vec::from_iter(runs.first().map(|first| (first.0, left)));
    for alike in runs.chunk_by(|a, b| a.0 == b.0) {
        let solved = alike.iter().filter(|run| run.1).count() as f64;
        if solved < watched {
            left *= 1.0 - solved / watched;
        }
        watched -= alike.len() as f64;
        points.push((alike[0].0, left));
    }
    points
}

/// The runs on each instance. One that failed was not watched at all.
fn observations(variant: &VariantRuns, measure: Measure) -> Vec<Vec<Observation>> {
    let of = |case: &&cutbench_harness::Case| {
        let effort = measure.cost(case, &variant.header.limits)?.value();
        Some((effort.max(measure.scale().floor), case.is_solved()))
    };
    variant.rows().map(|runs| runs.iter().filter_map(of).collect()).collect()
}

/// The runs as multiples of their instance's median, which leaves only the luck of the seed.
/// Where half of the seeds were stopped, the median is unknown.
fn over_median(mut runs: Vec<Observation>, shift: f64) -> Vec<Observation> {
    runs.sort_by(|a, b| b.1.cmp(&a.1).then(a.0.total_cmp(&b.0)));
    let Some(&(upper, true)) = runs.get(runs.len() / 2) else { return Vec::new() };
    let median = (runs[(runs.len() - 1) / 2].0 + upper) / 2.0;
    runs.into_iter().map(|(effort, solved)| ((effort + shift) / (median + shift), solved)).collect()
}

/// Two charts if a variant ran with several seeds: of all runs, and of the luck within instances.
pub(crate) fn distributions(matrix: &ResultMatrix, measure: Measure) -> Gallery {
    let (suite, variants) = (matrix.suite(), drawn(matrix, measure));
    let figure = |is_relative: bool| {
        let (part, choice, x) = match is_relative {
            true => {
                let label = format!("{} as a multiple of its instance's median", measure.title());
                ("luck", "Within instances", Axis::log(&label))
            }
            false => (measure.word(), "All runs", Axis::log(measure.with_unit())),
        };
        let title = format!("Run-time distribution, {}: {suite}", choice.to_lowercase());
        let mut plot = Plot::new(&title, x, Axis::log("Runs still unsolved (%)"));
        for &(place, variant) in variants.iter().filter(|(_, e)| !is_relative || e.seeds() > 1) {
            let rescale =
                |runs| if is_relative { over_median(runs, measure.scale().shift) } else { runs };
            let runs = Vec::from_iter(observations(variant, measure).into_iter().flat_map(rescale));
            let name = format!("{} ({} runs)", variant.legend(), runs.len());
            plot = plot.series(Series::steps(&name, survival(runs)).look(place));
        }
        let note = format!(
            "A curve that falls steeply is dependable, and one that runs on as a straight line \
             has a heavy tail. A stopped run counts until it was stopped. {}",
            conditions(matrix, measure)
        );
        Figure::new(&[suite, "distribution", part], choice, plot.note(&note).to_svg())
    };
    let has_seeds = variants.iter().any(|(_, variant)| variant.seeds() > 1);
    Gallery::new("distribution", [false, true].into_iter().filter(|_| has_seeds).map(figure))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stopped_run_counts_only_until_it_was_stopped() {
        let runs = vec![(1.0, true), (2.0, false), (3.0, true), (9.0, true)];
        let expected = [(1.0, 100.0), (1.0, 75.0), (2.0, 75.0), (3.0, 37.5), (9.0, 37.5)];
        assert_eq!(survival(runs), expected);
    }

    #[test]
    fn luck_is_measured_from_a_median_that_is_known() {
        let runs = vec![(50.0, false), (2.0, true), (10.0, true)];
        assert_eq!(over_median(runs, 0.0), [(0.2, true), (1.0, true), (5.0, false)]);
        assert_eq!(over_median(vec![(50.0, false), (2.0, true)], 0.0), []);
    }
}
