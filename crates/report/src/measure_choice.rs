//! The measure of the tables and charts in which only one fits.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use cutbench_harness::summary::Metric;
use cutbench_harness::unknown_name;

use crate::document::Options;
use crate::matrix::VariantRuns;
use crate::matrix::program::mixes_units_on_a_suite;
use crate::metric::{MEMORY, Measure, MetricText};

/// Work, which repeats, unless a variant does not report it, two programs count it, or a clock
/// stopped a run. Under a time limit it is time that decides, and ticks say nothing of their speed.
fn common_metric<'a>(variants: impl IntoIterator<Item = &'a VariantRuns<'a>>) -> Metric {
    let sound = Vec::from_iter(variants.into_iter().filter(|variant| variant.is_sound()));
    let has_work =
        |variant: &&VariantRuns| variant.reports(Metric::Work) && !variant.met_the_clock();
    let suits = sound.iter().all(has_work) && !mixes_units_on_a_suite(&sound, Metric::Work);
    if suits { Metric::Work } else { Metric::Seconds }
}

/// A solver's own number keeps its name, even if that is `memory`.
fn named<'a, 'o>(
    name: &'o str,
    variants: impl IntoIterator<Item = &'a VariantRuns<'a>>,
) -> Measure<'o> {
    let mut cases = variants.into_iter().flat_map(|variant| &variant.cases);
    let is_own = name != MEMORY || cases.any(|case| case.numbers.contains_key(name));
    if is_own { Measure::Own(name) } else { Measure::Memory }
}

/// The measure that the user asked for, or else the one that suits these variants.
pub(crate) fn chosen_measure<'a, 'o>(
    options: &'o Options,
    variants: impl IntoIterator<Item = &'a VariantRuns<'a>>,
) -> Measure<'o> {
    match &options.own_number {
        Some(name) => named(name, variants),
        None => options.metric.unwrap_or_else(|| common_metric(variants)).into(),
    }
}

/// Refuses a number of a solver's own that none of these variants has throughout.
pub(crate) fn check_measure<'a>(
    options: &Options,
    variants: impl IntoIterator<Item = &'a VariantRuns<'a>>,
) -> Result<()> {
    let Some(name) = &options.own_number else { return Ok(()) };
    let variants = Vec::from_iter(variants);
    let cases = variants.iter().flat_map(|variant| &variant.cases);
    let mut known = BTreeSet::from_iter(cases.flat_map(|c| c.numbers.keys().map(String::as_str)));
    known.extend(Metric::ALL.map(Metric::word));
    known.insert(MEMORY);
    let measure = named(name, variants.iter().copied());
    ensure!(known.contains(name.as_str()), unknown_name("metric", name, known));
    ensure!(
        variants.iter().any(|variant| variant.reports(measure)),
        "`{name}` has no mean: every variant lacks it in some solved case, or gives a negative value"
    );
    Ok(())
}
