//! What each run and each instance adds to a mean, where some runs were stopped.

use std::rc::Rc;

use cutbench_harness::VariantInfo;
use cutbench_harness::summary::Cost;

use super::VariantRuns;
use super::program::{by_unit, is_one_program, mixes_units};
use crate::metric::Measure;

/// The charges in one measure among some variants on the same instances.
#[derive(Clone)]
pub(crate) struct Charges<'m> {
    pub measure: Measure<'m>,
    /// One for each unit that the measure comes in.
    units: Rc<[Unit]>,
}

struct Unit {
    /// A variant that measures in it.
    of: Option<VariantInfo>,
    /// For each instance, the greatest cost of any such variant with any seed.
    dearest: Vec<f64>,
}

impl Unit {
    fn new(variants: &[&VariantRuns], measure: Measure) -> Self {
        let mut dearest = vec![None::<f64>; variants[0].instances()];
        for variant in variants {
            for (most, runs) in dearest.iter_mut().zip(variant.rows()) {
                let costs = runs.iter().filter_map(|c| measure.cost(c, &variant.header.limits));
                *most = costs.map(Cost::value).chain(*most).reduce(f64::max);
            }
        }
        let of_all = dearest.iter().flatten().copied().fold(0.0, f64::max);
        let dearest = dearest.iter().map(|most| most.unwrap_or(of_all)).collect();
        Self { of: variants[0].info().cloned(), dearest }
    }
}

impl<'m> Charges<'m> {
    pub fn new(variants: &[VariantRuns], measure: impl Into<Measure<'m>>) -> Self {
        let measure = measure.into();
        let units = by_unit(variants, measure).iter().map(|e| Unit::new(e, measure)).collect();
        Self { measure, units }
    }

    /// The charge of each of a variant's seeds on one instance.
    pub fn of_runs(&self, variant: &VariantRuns, row: usize) -> impl Iterator<Item = f64> {
        let is_its = |unit: &&Unit| {
            self.units.len() == 1
                || unit.of.as_ref().zip(variant.info()).is_some_and(|(a, b)| is_one_program(a, b))
        };
        let dearest = self.units.iter().find(is_its).map_or(0.0, |unit| unit.dearest[row]);
        let costs = variant.runs(row).iter().map(|c| self.measure.cost(c, &variant.header.limits));
        costs.map(move |cost| cost.map_or(dearest, |cost| cost.charge(dearest)))
    }

    /// For each instance, the mean over a variant's seeds, if the variant has figures.
    pub fn of(&self, variant: &VariantRuns) -> Option<Vec<f64>> {
        let mean = |row| match variant.runs(row) {
            [_] => self.of_runs(variant, row).next(),
            _ => self.measure.scale().mean(self.of_runs(variant, row)),
        };
        variant.has_figures(self.measure).then(|| (0..variant.instances()).map(mean).collect())?
    }

    /// A variant's mean over all instances.
    pub fn mean(&self, variant: &VariantRuns) -> Option<f64> {
        self.measure.scale().mean(self.of(variant)?)
    }

    /// The spread between a variant's seeds. Instances that no seed solved can show none.
    pub fn spread(&self, variant: &VariantRuns) -> Option<f64> {
        let rows = (0..variant.instances()).filter(|&row| variant.share_solved(row) > 0.0);
        let seeds = rows.map(|row| self.of_runs(variant, row).collect());
        (variant.seeds() > 1 && variant.has_figures(self.measure))
            .then(|| self.measure.scale().spread(seeds))?
    }

    /// The virtual best: for each instance, the least charge of these variants, if all have figures
    /// in one unit.
    pub fn least<'e>(&self, of: impl IntoIterator<Item = &'e VariantRuns<'e>>) -> Option<Vec<f64>> {
        let lesser = |a: Vec<f64>, b: Vec<f64>| a.iter().zip(b).map(|(a, b)| a.min(b)).collect();
        let of = Vec::from_iter(of);
        let all: Vec<Vec<f64>> = of.iter().map(|e| self.of(e)).collect::<Option<_>>()?;
        all.into_iter().reduce(lesser).filter(|_| !mixes_units(of, self.measure))
    }
}

/// The virtual best's solves: for each instance, the greatest share of seeds among sound variants.
pub(crate) fn best_shares<'e>(variants: impl IntoIterator<Item = &'e VariantRuns<'e>>) -> Vec<f64> {
    let sound: Vec<&VariantRuns> =
        variants.into_iter().filter(|variant| variant.is_sound()).collect();
    let best = |row| sound.iter().map(|variant| variant.share_solved(row)).fold(0.0, f64::max);
    (0..sound.first().map_or(0, |first| first.instances())).map(best).collect()
}
