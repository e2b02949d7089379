//! Cuts that cover for each other: leaving out both costs more than their own factors foretell.

use cutbench_harness::statistics::{holm, interval, sign_flips};

use super::{Contrast, SMALL_CHANGE, Study};
use crate::matrix::{Charges, VariantRuns};
use crate::metric::Measure;
use crate::pair::{Factor, SIGNIFICANCE};

/// With no interval, an interaction must be this large to be worth a second look.
const LARGE_FACTOR: f64 = 1.25;

/// A variant without two of its cuts.
pub(crate) struct CutPair<'l, 'a> {
    /// The cuts' places in the study.
    pub cuts: [usize; 2],
    pub without: &'l VariantRuns<'a>,
    /// Its cost as a multiple of the full variant's.
    pub both: Option<Factor>,
    /// That, over the product of the same for each cut left out by itself.
    pub interaction: Option<Factor>,
    /// The test of the interaction, corrected for the number of pairs.
    pub p: Option<f64>,
    pub is_censored: bool,
    pub has_fault: bool,
}

impl CutPair<'_, '_> {
    /// Whether the figures suggest that the cuts cover for each other. That often shows on only a
    /// few long searches, which give no interval.
    pub fn may_cover(&self) -> bool {
        let Some((both, interaction)) = self.both.zip(self.interaction) else { return false };
        let least = both.value.min(interaction.value);
        match interaction.interval {
            Some((low, _)) => low > 1.0 && least >= 1.0 + SMALL_CHANGE,
            None => least >= LARGE_FACTOR,
        }
    }

    /// Whether that holds up among all the pairs that were tried.
    pub fn covers(&self) -> bool {
        self.may_cover() && self.p.is_some_and(|p| p < SIGNIFICANCE)
    }
}

impl<'l, 'a> Study<'l, 'a> {
    /// Every pair of cuts, if the ablation has left out each pair. The strongest cover comes first.
    pub fn pairs(&self, measure: Measure) -> Vec<CutPair<'l, 'a>> {
        let places = (0..self.cuts.len()).flat_map(|second| (0..second).map(move |i| [i, second]));
        let is_asked = self.full.header.ablation.as_ref().is_some_and(|ablation| ablation.pairs);
        let places = places.filter(|_| is_asked);
        let mut pairs = Vec::from_iter(places.filter_map(|cuts| self.pair(cuts, measure)));
        let corrected = holm(&Vec::from_iter(pairs.iter().map(|pair| pair.p.unwrap_or(1.0))));
        pairs.iter_mut().zip(corrected).for_each(|(pair, p)| pair.p = pair.p.map(|_| p));
        let size = |pair: &CutPair| pair.interaction.map_or(0.0, |factor| factor.value);
        let rank = |pair: &CutPair| (pair.covers(), pair.may_cover());
        pairs.sort_by(|a, b| rank(b).cmp(&rank(a)).then(size(b).total_cmp(&size(a))));
        pairs
    }

    fn pair(&self, cuts: [usize; 2], measure: Measure) -> Option<CutPair<'l, 'a>> {
        let [first, second] = cuts.map(|place| &self.cuts[place]);
        let kept = self.full.info()?.cuts.iter().filter(|c| *c != first.name && *c != second.name);
        let without = super::with_cuts(self.matrix, kept.collect())?;
        let four = [self.full, first.without, second.without, without];
        let is_solved = |&row: &usize| four.iter().any(|variant| variant.share_solved(row) > 0.0);
        let rows = Vec::from_iter((0..self.full.instances()).filter(is_solved));
        let has_fault = !four.iter().all(|variant| variant.is_faultless());
        let four = four.map(|variant| variant.subset(&rows));
        let logs = logs(&four, measure).filter(|_| !has_fault && !rows.is_empty());
        let excess = || logs.iter().flatten().map(|(foretold, found)| found - foretold);
        let interaction = logs.as_ref().map(|logs| Factor {
            value: (excess().sum::<f64>() / logs.len() as f64).exp(),
            interval: interval(logs, |a, b| b - a).map(|(low, high)| (low.exp(), high.exp())),
        });
        Some(CutPair {
            cuts,
            without,
            both: Contrast::new(self.full, without).factor(measure),
            interaction,
            p: interaction.map(|_| sign_flips(excess())),
            is_censored: !four.iter().all(VariantRuns::solved_all),
            has_fault,
        })
    }
}

/// For each instance, the logarithms of the factor that the single cuts foretell and of that found.
fn logs(four: &[VariantRuns; 4], measure: Measure) -> Option<Vec<(f64, f64)>> {
    let charges = Charges::new(four, measure);
    let all: Vec<Vec<f64>> =
        four.iter().map(|variant| charges.of(variant)).collect::<Option<_>>()?;
    // With a shift, factors that merely multiply would seem to add to each other.
    let floor = if measure.is_time() { measure.scale().shift } else { measure.scale().floor };
    let of_row = |row: usize| {
        let [full, first, second, both] = [0, 1, 2, 3].map(|at| all[at][row].max(floor).ln());
        let (foretold, found) = (first + second - 2.0 * full, both - full);
        (foretold, if (found - foretold).abs() < 1e-9 { foretold } else { found })
    };
    Some((0..four[0].instances()).map(of_row).collect())
}
