//! Effort against the number of items.

use cutbench_harness::summary::Cost;

use super::performance::{conditions, drawn};
use super::sweeps::WIDE_RANGE;
use super::{Figure, Gallery};
use crate::chart::{Axis, Plot, Series};
use crate::growth::{GROWTH, Growth};
use crate::matrix::ResultMatrix;
use crate::metric::Measure;

const LINE_STEPS: u32 = 48;
/// A fitted line ends this far above the costliest run.
const HEADROOM: f64 = 5.0;

pub(crate) fn growth(matrix: &ResultMatrix, measure: Measure) -> Gallery {
    let all = drawn(matrix, measure).into_iter();
    let all = Vec::from_iter(all.filter_map(|(look, v)| Some((look, v, Growth::of(v, measure)?))));
    let sizes = || matrix.instances().iter().map(|case| case.items.max(1) as f64);
    let (least, most) = (sizes().fold(f64::INFINITY, f64::min), sizes().fold(1.0, f64::max));
    let costs = all.iter().flat_map(|(.., growth)| &growth.instances).flat_map(|(_, costs)| costs);
    let top = HEADROOM * costs.map(|cost| cost.value()).fold(0.0, f64::max);
    let x = if most >= WIDE_RANGE * least { Axis::log("Items") } else { Axis::linear("Items") };
    let title = format!("{} against size: {}", measure.title(), matrix.suite());
    let mut plot = Plot::new(&title, x, Axis::log(measure.with_unit()));
    for (look, variant, Growth { instances, fit }) in &all {
        let runs = |is_solved: bool| {
            let runs =
                instances.iter().flat_map(|(items, costs)| costs.iter().map(|c| (*items, *c)));
            let runs = runs.filter(move |(_, cost)| matches!(cost, Cost::Exact(_)) == is_solved);
            runs.map(|(items, cost)| (items, cost.value()))
        };
        let sizes = (0..=LINE_STEPS).map(|step| f64::from(step) / f64::from(LINE_STEPS));
        let sizes = sizes.map(|share| least * (most / least).powf(share));
        let line = sizes.filter_map(|items| Some((items, fit.as_ref()?.at(items))));
        let line = line.filter(|(_, effort)| (measure.scale().floor..=top).contains(effort));
        let name = format!("{}: {}", variant.legend(), fit.map_or("no fit".into(), |f| f.words()));
        plot = plot
            .series(Series::points("", runs(true)).look(*look))
            .series(Series::points("", runs(false)).hollow().look(*look))
            .series(Series::line(&name, line).look(*look));
    }
    let note = format!("Hollow points are stopped runs. {GROWTH} {}", conditions(matrix, measure));
    let word = measure.word();
    let figure = || Figure::new(&[matrix.suite(), "growth", word], word, plot.note(&note).to_svg());
    Gallery::new("growth", (!all.is_empty()).then(figure))
}
