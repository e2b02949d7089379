//! What each run and each instance adds to a mean, where some runs were stopped.

use std::rc::Rc;

use cutbench_harness::summary::Cost;

use super::Entrant;
use crate::metric::Measure;

/// The charges in one measure among some variants on the same instances.
#[derive(Clone)]
pub(crate) struct Charges<'m> {
    pub measure: Measure<'m>,
    /// For each instance, the greatest cost of any variant with any seed.
    dearest: Rc<[f64]>,
}

impl<'m> Charges<'m> {
    pub fn new(entrants: &[Entrant], measure: impl Into<Measure<'m>>) -> Self {
        let measure = measure.into();
        let mut dearest = vec![None::<f64>; entrants.first().map_or(0, Entrant::instances)];
        for entrant in entrants.iter().filter(|entrant| entrant.has_figures(measure)) {
            for (most, runs) in dearest.iter_mut().zip(entrant.rows()) {
                let costs = runs.iter().filter_map(|c| measure.cost(c, &entrant.header.limits));
                *most = costs.map(Cost::value).chain(*most).reduce(f64::max);
            }
        }
        let of_all = dearest.iter().flatten().copied().fold(0.0, f64::max);
        Self { measure, dearest: dearest.iter().map(|most| most.unwrap_or(of_all)).collect() }
    }

    /// The charge of each of a variant's seeds on one instance.
    pub fn of_runs(&self, entrant: &Entrant, row: usize) -> impl Iterator<Item = f64> {
        let dearest = self.dearest[row];
        let costs = entrant.runs(row).iter().map(|c| self.measure.cost(c, &entrant.header.limits));
        costs.map(move |cost| cost.map_or(dearest, |cost| cost.charge(dearest)))
    }

    /// For each instance, the mean over a variant's seeds, if the variant has figures.
    pub fn of(&self, entrant: &Entrant) -> Option<Vec<f64>> {
        let mean = |row| match entrant.runs(row) {
            [_] => self.of_runs(entrant, row).next(),
            _ => self.measure.scale().mean(self.of_runs(entrant, row)),
        };
        entrant.has_figures(self.measure).then(|| (0..entrant.instances()).map(mean).collect())?
    }

    /// A variant's mean over all instances.
    pub fn mean(&self, entrant: &Entrant) -> Option<f64> {
        self.measure.scale().mean(self.of(entrant)?)
    }

    /// The spread between a variant's seeds. Instances that no seed solved can show none.
    pub fn spread(&self, entrant: &Entrant) -> Option<f64> {
        let rows = (0..entrant.instances()).filter(|&row| entrant.share_solved(row) > 0.0);
        let seeds = rows.map(|row| self.of_runs(entrant, row).collect());
        (entrant.seeds() > 1 && entrant.has_figures(self.measure))
            .then(|| self.measure.scale().spread(seeds))?
    }

    /// The virtual best: for each instance, the least charge of these variants, if all have figures.
    pub fn least<'e>(&self, of: impl IntoIterator<Item = &'e Entrant<'e>>) -> Option<Vec<f64>> {
        let lesser = |a: Vec<f64>, b: Vec<f64>| a.iter().zip(b).map(|(a, b)| a.min(b)).collect();
        let all: Vec<Vec<f64>> = of.into_iter().map(|e| self.of(e)).collect::<Option<_>>()?;
        all.into_iter().reduce(lesser)
    }
}

/// The virtual best's solves: for each instance, the greatest share of seeds among sound variants.
pub(crate) fn best_shares<'e>(entrants: impl IntoIterator<Item = &'e Entrant<'e>>) -> Vec<f64> {
    let sound: Vec<&Entrant> = entrants.into_iter().filter(|entrant| entrant.is_sound()).collect();
    let best = |row| sound.iter().map(|entrant| entrant.share_solved(row)).fold(0.0, f64::max);
    (0..sound.first().map_or(0, |first| first.instances())).map(best).collect()
}
