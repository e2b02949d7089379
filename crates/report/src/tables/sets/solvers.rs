//! The columns of each solver, whether we ran it or its figures are published.

use cutbench_harness::summary::Metric;

use super::rows::{Figure, Set, Tally};
use crate::number::count;
use crate::published::Published;
use crate::table::units::fixed;
use crate::table::{Cell, PUBLISHED};
use crate::tables::cells::{Show, instances_cell};
use crate::text::distinct;

pub(super) const SECONDS: Figure = Figure::Mean(Metric::Seconds);
pub(super) const TOTAL: &str = "Total";

/// A solver's figures on each set that it ran, and last on all sets.
pub(super) struct Solver {
    pub name: String,
    /// Where its figures are from, unless they are ours.
    pub source: Option<String>,
    pub tallies: Vec<Option<Tally>>,
}

/// Whether a published row gives the totals of a table with these sets.
pub(super) fn is_total(figure: &Published, sets: &[Set]) -> bool {
    let is_of_suite = sets.len() > 1 && sets.iter().all(|set| figure.is_of(set.matrix.suite()));
    is_of_suite || figure.is_of(TOTAL) || figure.is_of("all")
}

/// The sum of all, unless one is missing.
fn total(tallies: &[Option<Tally>]) -> Option<Tally> {
    tallies.iter().copied().reduce(|sum, more| Some(sum?.plus(more?)))?
}

pub(super) fn our_solvers(sets: &[Set]) -> Vec<Solver> {
    let variants = || sets.iter().flat_map(|set| &set.matrix.variants);
    let solver = |name: &str| {
        let tally = |set: &Set| Some(Tally::new(set.matrix.variant(name)?, &set.rows));
        let mut tallies = Vec::from_iter(sets.iter().map(tally));
        tallies.push(total(&tallies));
        Solver { name: name.into(), source: None, tallies }
    };
    distinct(variants().map(|variant| variant.name)).into_iter().map(solver).collect()
}

/// `is_whole` tells that these are all the sets of their suites.
pub(super) fn published_solvers(
    sets: &[Set],
    published: &[Published],
    is_whole: bool,
) -> Vec<Solver> {
    let solver = |name: &str| {
        let own = || published.iter().filter(|figure| figure.solver == name);
        let mut used = Vec::from_iter(sets.iter().map(|set| own().find(|f| set.is_subject_of(f))));
        let tally =
            |(figure, set): (&Option<_>, &Set)| Some(Tally::published((*figure)?, set.rows.len()));
        let mut tallies = Vec::from_iter(used.iter().zip(sets).map(tally));
        // A published total is of all its sets, so it does not go with a choice of them.
        let stated = own().find(|figure| is_whole && is_total(figure, sets));
        let instances = sets.iter().map(|set| set.rows.len()).sum();
        let stated = stated.filter(|_| total(&tallies).is_none());
        tallies.push(total(&tallies).or(stated.map(|figure| Tally::published(figure, instances))));
        used.push(stated);
        let sources = distinct(used.iter().flatten().map(|f| f.source.trim_end_matches('.')));
        let (name, source) = (name.into(), Some(sources.join("; ")));
        let solver = Solver { name, source, tallies };
        (!sources.is_empty()).then_some(solver)
    };
    let names = distinct(published.iter().map(|figure| figure.solver.as_str()));
    names.into_iter().filter_map(solver).collect()
}

impl Solver {
    /// Its heading, and its part of the keys.
    pub fn names(&self) -> (String, String) {
        let name = &self.name;
        match self.source {
            Some(_) => (format!("{name}‡"), format!("{name}{PUBLISHED}")),
            None => (name.clone(), name.clone()),
        }
    }

    /// A publication gets only the columns that it has figures for.
    pub fn gives(&self, figure: Figure) -> bool {
        self.source.is_none() || self.tallies.iter().flatten().any(|t| t.value(figure).is_some())
    }

    pub fn cell(&self, place: usize, figure: Figure, instances: usize, places: usize) -> Cell {
        let Some(tally) = self.tallies[place] else { return Cell::missing() };
        let value = tally.value(figure);
        match figure {
            Figure::Solved if tally.wrong > 0 => {
                Cell::missing().shown_as(format!("{} WRONG", tally.wrong)).alarm_if(true)
            }
            Figure::Solved => {
                let Some(solved) = value else { return Cell::missing() };
                let show = if tally.instances == instances { Show::Count } else { Show::OutOf };
                let mut cell = instances_cell(solved, tally.instances, show);
                if tally.is_unverified {
                    cell.text += " unverified";
                }
                if tally.errors > 0 {
                    cell.text += &format!(", {} ERROR", tally.errors);
                }
                cell.alarm_if(tally.errors > 0)
            }
            SECONDS => Cell::real(value, |mean| fixed(mean, places))
                .censored_if(tally.is_cut_short(figure)),
            Figure::Mean(_) => Cell::real(value, count).censored_if(tally.is_cut_short(figure)),
            Figure::Gap => Cell::real(value, |mean| fixed(mean, 2)),
        }
    }
}
