//! What `tune` asks of the reports: its measure, and the verdict on its winner.

use anyhow::{Result, ensure};
use cutbench_harness::Record;
use cutbench_harness::internal::Objective;
use serde::Serialize;

use crate::ablation::SMALL_CHANGE;
use crate::document::Options;
use crate::matrix::ResultMatrix;
use crate::measure_choice::{check_measure, chosen_measure};
use crate::metric::Measure;
use crate::number::{mean_count, ratio};
use crate::pair::{Pair, SIGNIFICANCE};
use crate::tables::cells::interval_text;

fn options_for(metric: Option<&str>) -> Options {
    let mut options = Options::default();
    metric.into_iter().for_each(|name| options.set_metric(name));
    options
}

/// The measure of this name, or else the one that a report on this record would choose.
pub fn objective(record: &Record, metric: Option<&str>) -> Result<Objective> {
    let (matrix, options) = (ResultMatrix::new(record, &[]), options_for(metric));
    check_measure(&options, &matrix.variants)?;
    let measure = chosen_measure(&options, &matrix.variants);
    for variant in matrix.variants.iter().filter(|variant| variant.solved() > 0) {
        ensure!(variant.reports(measure), "`{}` reports no {}", variant.name, measure.word());
    }
    let (name, scale, is_time) = (measure.word().to_owned(), measure.scale(), measure.is_time());
    let standard = match measure {
        Measure::Standard(metric) => Some(Measure::Standard(metric)),
        Measure::Memory => Some(Measure::Memory),
        Measure::Own(_) => None,
    };
    let own = name.clone();
    let cost =
        move |case: &_, limits: &_| standard.unwrap_or(Measure::Own(&own)).cost(case, limits);
    Ok(Objective { name, scale, is_time, cost: Box::new(cost) })
}

/// How a record's second variant fared against its first, in the figures that `compare` gives.
#[derive(Default, Serialize)]
pub struct Gain {
    /// Whether the interval lies below 1, with no failed run and no clear loss in solves.
    pub better: bool,
    ratio: Option<f64>,
    ratio_low: Option<f64>,
    ratio_high: Option<f64>,
    solved: Option<f64>,
    start_solved: Option<f64>,
    /// The same in sentences.
    #[serde(skip)]
    pub text: String,
}

impl Gain {
    /// The record has two variants.
    pub fn of(record: &Record, metric: Option<&str>) -> Self {
        let (matrix, options) = (ResultMatrix::new(record, &[]), options_for(metric));
        let (pair, measure) =
            (Pair::of(&matrix.variants), chosen_measure(&options, &matrix.variants));
        let factor = pair.measure(measure).and_then(|measured| measured.factor());
        let (interval, solves) = (factor.and_then(|factor| factor.interval), pair.solved());
        // The order of the runs alone can move a time by a little.
        let is_slight = measure.is_time() && factor.is_some_and(|f| f.value > 1.0 - SMALL_CHANGE);
        let doubt = match factor {
            _ if !pair.a.is_faultless() || !pair.b.is_faultless() => Some("some runs failed"),
            None => Some("neither solved any of these instances"),
            _ if interval.is_none() => Some("too few instances differ for an interval"),
            Some(factor) if !factor.is_surely_below_one() => Some("the interval is not below 1"),
            _ if solves.p < SIGNIFICANCE && !solves.favours_b => Some("it solves fewer"),
            _ => is_slight.then_some("a time may move this little by chance"),
        };
        let [start_solved, solved] = pair.sides().map(|side| side.mean_solved());
        let mut text = format!(
            "On the {} held-out instances it solved {}, and {} solved {}.\n",
            pair.instances(),
            mean_count(solved),
            pair.a.name,
            mean_count(start_solved)
        );
        if let Some(factor) = factor {
            let ends = interval_text(factor).map(|ends| format!(" (95% interval {ends})"));
            let (value, word) = (ratio(factor.value), measure.word());
            text += &format!("It took {value} times the {word}{}.\n", ends.unwrap_or_default());
        }
        text += &doubt.map_or("It is better.".into(), |why| format!("No gain is shown: {why}."));
        Self {
            better: doubt.is_none(),
            ratio: factor.map(|factor| factor.value),
            ratio_low: interval.map(|ends| ends.0),
            ratio_high: interval.map(|ends| ends.1),
            solved: Some(solved),
            start_solved: Some(start_solved),
            text,
        }
    }
}
