//! The effort of a solver against the value of one of its parameters.

use super::performance::{conditions, drawn};
use super::{Figure, Gallery};
use crate::chart::{Axis, Plot, Series, clipped};
use crate::classes::natural_order;
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::metric::Measure;
use crate::sweep::Sweep;

/// Positive values that span this factor are drawn on a logarithmic axis.
pub(super) const WIDE_RANGE: f64 = 20.0;

/// A chart for each parameter, with a line for each solver that varies it.
pub(crate) fn parameters(matrix: &ResultMatrix, measure: Measure) -> Gallery {
    let (mut sweeps, shown) = (Sweep::all(matrix), drawn(matrix, measure));
    sweeps.retain(|sweep| shown.iter().all(|(_, e)| e.shares_unit(sweep.values[0].1, measure)));
    let figure = |sweeps: &[Sweep]| {
        let (suite, parameter) = (matrix.suite(), sweeps[0].parameter);
        let svg = plot(matrix, sweeps, measure).to_svg();
        Figure::new(&[suite, "parameter", parameter], parameter, svg)
    };
    Gallery::new("parameter", sweeps.chunk_by(|a, b| a.parameter == b.parameter).map(figure))
}

/// The axis for these values, which are in natural order, and the place of each on it.
fn axis(parameter: &str, values: &[&str]) -> (Axis, Vec<f64>) {
    let number = |value: &&str| value.parse().ok().filter(|number: &f64| number.is_finite());
    let Some(numbers) = values.iter().map(number).collect::<Option<Vec<f64>>>() else {
        let places = Vec::from_iter((0..values.len()).map(|place| place as f64));
        let ticks = places.iter().zip(values).map(|(&place, value)| (place, clipped(value, 12)));
        let axis = Axis::linear(parameter).range(-0.5, values.len() as f64 - 0.5);
        return (axis.ticks(ticks), places);
    };
    let is_wide = numbers[0] > 0.0 && numbers[numbers.len() - 1] >= WIDE_RANGE * numbers[0];
    (if is_wide { Axis::log(parameter) } else { Axis::linear(parameter) }, numbers)
}

fn plot(matrix: &ResultMatrix, sweeps: &[Sweep], measure: Measure) -> Plot {
    let parameter = sweeps[0].parameter;
    let mut values: Vec<&str> = sweeps.iter().flat_map(|s| &s.values).map(|v| v.0).collect();
    values.sort_by(|a, b| natural_order(a, b));
    values.dedup();
    let (x, places) = axis(parameter, &values);
    let y = Axis::log(&format!("{}, shifted geometric mean", measure.with_unit()));
    let title = format!("{} against {parameter}: {}", measure.title(), matrix.suite());
    let (mut plot, charges) = (Plot::new(&title, x, y), matrix.charges_in(measure));
    let mean = |variant: &VariantRuns| Some(charges.mean(variant)?.max(measure.scale().floor));
    for (look, sweep) in sweeps.iter().enumerate() {
        let point = |&(value, variant): &(&str, &VariantRuns)| {
            Some((places[values.iter().position(|known| *known == value)?], mean(variant)?))
        };
        let those = |solved_all| {
            sweep.values.iter().filter(move |v| v.1.solved_all() == solved_all).filter_map(point)
        };
        plot = plot
            .series(Series::line(&sweep.solver, sweep.values.iter().filter_map(point)).look(look))
            .series(Series::points("", those(true)).look(look))
            .series(Series::points("", those(false)).hollow().look(look));
        if let Some(level) = sweep.default.and_then(mean) {
            let ends = [places[0], places[places.len() - 1]].map(|place| (place, level));
            let name = format!("{} by default", sweep.solver);
            plot = plot.series(Series::line(&name, ends).look(sweeps.len() + look));
        }
    }
    plot.note(&format!(
        "Lower is better. A hollow point includes unsolved runs, so its true mean is higher. {}",
        conditions(matrix, measure)
    ))
}
