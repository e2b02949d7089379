//! The record of an ablation, read as one finding for each cut.

mod pairs;

use std::collections::BTreeSet;

use cutbench_harness::summary::Metric;
use cutbench_harness::{CutCounters, VariantInfo};

use crate::grouping::Class;
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::metric::Measure;
use crate::pair::{Factor, Measured, Pair, SIGNIFICANCE};

/// Counters repeat exactly, so an interval can leave out 1 for a change that nobody would care
/// about. A change below the first share counts as none, and one below the second as small.
const NO_CHANGE: f64 = 0.01;
pub(crate) const SMALL_CHANGE: f64 = 0.05;

pub(crate) struct Study<'l, 'a> {
    pub matrix: &'l ResultMatrix<'a>,
    pub full: &'l VariantRuns<'a>,
    pub bare: &'l VariantRuns<'a>,
    pub cuts: Vec<Cut<'l, 'a>>,
}

pub(crate) struct Cut<'l, 'a> {
    pub name: &'a str,
    pub without: &'l VariantRuns<'a>,
    pub alone: &'l VariantRuns<'a>,
}

/// Whether a cut pays for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Pays,
    PaysALittle,
    Costs,
    CostsALittle,
    Idle,
    PaysAlone,
    SolvesMore,
    SolvesFewer,
    Unclear,
    NoData,
    Error,
    Wrong,
}

/// One variant against another. An instance that neither solved says nothing of their costs, and
/// would only pull every factor towards 1, so it is left out.
pub(crate) struct Contrast<'a> {
    sides: [VariantRuns<'a>; 2],
    /// The matrix's places of the instances that remain.
    rows: Vec<usize>,
}

impl<'a> Contrast<'a> {
    pub fn new(a: &VariantRuns<'a>, b: &VariantRuns<'a>) -> Self {
        let is_solved = |&row: &usize| a.share_solved(row) + b.share_solved(row) > 0.0;
        let rows: Vec<usize> = (0..a.instances()).filter(is_solved).collect();
        Self { sides: [a.subset(&rows), b.subset(&rows)], rows }
    }

    pub fn measured<'s>(&'s self, measure: Measure<'s>) -> Option<Measured<'s>> {
        Pair::of(&self.sides).measure(measure)
    }

    pub fn factor(&self, measure: Measure) -> Option<Factor> {
        self.measured(measure)?.factor()
    }

    /// Whether its factors hold charges for unsolved runs.
    pub fn is_censored(&self) -> bool {
        !self.sides.iter().all(VariantRuns::solved_all)
    }

    /// Whether B is shown to cost nearly what A does. Where too few instances differ for an interval,
    /// those must differ by little, and not merely cancel out.
    fn is_negligible(&self, measure: Measure) -> bool {
        let Some(measured) = self.measured(measure) else { return false };
        let sizes = (0..self.rows.len()).map(|row| measured.difference(row).abs());
        match measured.factor().and_then(|factor| factor.interval) {
            Some((low, high)) => low > 1.0 - SMALL_CHANGE && high < 1.0 + SMALL_CHANGE,
            None if measure.is_time() => false,
            None => sizes.sum::<f64>() < self.rows.len() as f64 * SMALL_CHANGE.ln_1p(),
        }
    }
}

/// Some instances, and for each cut the factor by which leaving it out changes their cost.
pub(crate) struct ClassEffect {
    pub label: String,
    /// The instances' places in the matrix.
    pub rows: Vec<usize>,
    /// Nothing where no instance of the class was solved with or without the cut.
    pub factors: Vec<Option<Factor>>,
}

fn with_cuts<'l, 'a>(
    matrix: &'l ResultMatrix<'a>,
    cuts: BTreeSet<&String>,
) -> Option<&'l VariantRuns<'a>> {
    let has_them = |info: &VariantInfo| BTreeSet::from_iter(&info.cuts) == cuts;
    matrix.variants.iter().find(|variant| variant.info().is_some_and(has_them))
}

impl<'l, 'a> Study<'l, 'a> {
    /// Nothing unless the record is of an ablation. Variants are known by their cuts.
    pub fn new(matrix: &'l ResultMatrix<'a>) -> Option<Self> {
        let ends = matrix.variants.first()?.header.ablation.as_ref()?;
        let cuts_of = |variant: &VariantRuns<'a>| variant.info().map(|info| &info.cuts);
        let with_cuts = |cuts| with_cuts(matrix, cuts);
        let (full, bare) = (matrix.variant(&ends.full)?, matrix.variant(&ends.bare)?);
        let (all, few) = (cuts_of(full)?, cuts_of(bare)?);
        let cut = |name: &'a String| {
            let without = with_cuts(all.iter().filter(|cut| *cut != name).collect())?;
            Some(Cut { name, without, alone: with_cuts(few.iter().chain([name]).collect())? })
        };
        Some(Self { matrix, full, bare, cuts: all.iter().filter_map(cut).collect() })
    }

    /// The words follow the interval of the factor without the cut, unless the solves contradict it.
    pub fn verdict(&self, cut: &Cut<'_, 'a>, measure: Measure) -> Verdict {
        let involved = [self.full, cut.without, cut.alone];
        if !involved.iter().all(|variant| variant.is_sound()) {
            return Verdict::Wrong;
        } else if !involved.iter().all(|variant| variant.is_faultless()) {
            return Verdict::Error;
        }
        let left_out = Contrast::new(self.full, cut.without);
        let Some(factor) = left_out.factor(measure) else { return Verdict::NoData };
        let solves = Pair::of(&left_out.sides).solved();
        let cut_solves_more = (solves.p < SIGNIFICANCE).then_some(!solves.favours_b);
        let helps_alone = || {
            let alone = Contrast::new(self.bare, cut.alone);
            self.bare.is_faultless()
                && alone.factor(measure).is_some_and(Factor::is_surely_below_one)
                && !alone.is_negligible(measure)
        };
        let (change, is_negligible) = ((factor.value - 1.0).abs(), left_out.is_negligible(measure));
        // The order of the runs alone can move a time by a little.
        let has_changed = change >= if measure.is_time() { SMALL_CHANGE } else { NO_CHANGE };
        let pays = factor.is_surely_above_one() && has_changed;
        let costs = factor.is_surely_below_one() && has_changed;
        match cut_solves_more {
            Some(true) if !pays => Verdict::SolvesMore,
            Some(false) if !costs => Verdict::SolvesFewer,
            _ if pays && change < SMALL_CHANGE => Verdict::PaysALittle,
            _ if pays => Verdict::Pays,
            _ if costs && change < SMALL_CHANGE => Verdict::CostsALittle,
            _ if costs => Verdict::Costs,
            _ if is_negligible && helps_alone() => Verdict::PaysAlone,
            _ if is_negligible => Verdict::Idle,
            _ => Verdict::Unclear,
        }
    }

    /// By the user's parameters together, or else by each telling parameter in turn.
    pub fn by_class(&self, group_by: &[String], measure: Measure) -> Vec<ClassEffect> {
        let classes = match group_by {
            [] => Class::telling(self.matrix),
            keys => Class::all(self.matrix, keys),
        };
        let effect = |class: Class| ClassEffect {
            label: class.label(),
            rows: class.rows,
            factors: Vec::new(),
        };
        let mut effects = Vec::from_iter(classes.into_iter().map(effect));
        for cut in &self.cuts {
            let contrast = Contrast::new(self.full, cut.without);
            let measured = contrast.measured(measure);
            for effect in &mut effects {
                let rows = effect.rows.iter().filter_map(|r| contrast.rows.binary_search(r).ok());
                let rows = Vec::from_iter(rows);
                effect.factors.push(measured.as_ref().and_then(|all| all.factor_on(&rows)));
            }
        }
        effects
    }
}

/// What one cut did over all of a variant's cases.
pub(crate) struct CutTotals<'a> {
    pub name: &'a str,
    pub asked: u64,
    pub pruned: u64,
    pub work: u64,
    /// Its part of the variant's work.
    pub work_share: f64,
}

impl<'a> CutTotals<'a> {
    pub fn all(variant: &VariantRuns<'a>) -> Vec<Self> {
        let mut totals: Vec<Self> = Vec::new();
        for CutCounters { name, asked, pruned, work, .. } in
            variant.cases.iter().flat_map(|c| &c.cuts)
        {
            let place = totals.iter().position(|total| total.name == name).unwrap_or_else(|| {
                totals.push(Self { name, asked: 0, pruned: 0, work: 0, work_share: 0.0 });
                totals.len() - 1
            });
            let total = &mut totals[place];
            total.asked = total.asked.saturating_add(*asked);
            total.pruned = total.pruned.saturating_add(*pruned);
            total.work = total.work.saturating_add(*work);
        }
        let all: f64 = variant.cases.iter().filter_map(|case| Metric::Work.of(case)).sum();
        totals.iter_mut().for_each(|total| total.work_share = total.work as f64 / all.max(1.0));
        totals
    }

    /// The share of its calls in which it pruned, unless it was never asked.
    pub fn prune_share(&self) -> Option<f64> {
        (self.asked > 0).then(|| self.pruned as f64 / self.asked as f64)
    }
}
