//! The table that papers on bin packing print: a row for each set, and columns for each solver.

mod rows;
mod solvers;

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use cutbench_harness::summary::Metric;
use cutbench_harness::unknown_name;

use super::cells::table_about;
use crate::matrix::ResultMatrix;
use crate::matrix::program::{counters_note, mixes_units, start_note};
use crate::published::Published;
use crate::table::units::decimal_places;
use crate::table::{Cell, Table};
use crate::text::{distinct, listed};
use rows::{Figure, Set};
use solvers::{SECONDS, Solver, TOTAL, is_total, our_solvers, published_solvers};

/// What the table is to hold.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request<'r> {
    pub group_by: &'r [String],
    /// Only these sets, in this order, unless there are none.
    pub sets: &'r [String],
    /// Words that name figures, solvers, or both as in `solved:bp`.
    pub columns: &'r [String],
    /// A mean to give beside the seconds.
    pub metric: Option<Metric>,
    pub published: &'r [Published],
}

impl Request<'_> {
    fn names(&self, word: &str) -> bool {
        let is_half = |(figure, solver)| figure == word || solver == word;
        self.columns.iter().any(|key| key == word || key.split_once(':').is_some_and(is_half))
    }

    fn figures(&self) -> Vec<Figure> {
        let named = Vec::from_iter(Figure::ALL.into_iter().filter(|f| self.names(f.names().0)));
        let more = self.metric.map(Figure::Mean).filter(|&figure| figure != SECONDS);
        let usual = [Figure::Solved, SECONDS].into_iter().chain(more);
        if named.is_empty() { usual.collect() } else { named }
    }

    fn sets<'l, 'a>(&self, matrices: &'l [ResultMatrix<'a>]) -> Vec<Set<'l, 'a>> {
        let mut sets = Set::all(matrices, self.group_by);
        sets.retain(|set| self.sets.is_empty() || self.sets.contains(&set.name));
        sets.sort_by_key(|set| self.sets.iter().position(|name| *name == set.name));
        sets
    }

    /// The name of each set that these suites have.
    pub fn set_names(&self, matrices: &[ResultMatrix]) -> Vec<String> {
        Set::all(matrices, self.group_by).into_iter().map(|set| set.name).collect()
    }

    /// Refuses a set that these suites do not have.
    pub fn check(&self, matrices: &[ResultMatrix]) -> Result<()> {
        for name in self.sets {
            let known = self.set_names(matrices);
            ensure!(known.contains(name), unknown_name("set", name, known.iter().map(|k| &**k)));
        }
        Ok(())
    }

    /// Tells of a published count that is too high for its set, or else of published rows that
    /// may be meant for a set which has no figure.
    pub fn warning(&self, matrices: &[ResultMatrix]) -> Option<String> {
        self.published.first()?;
        let sets = Set::all(matrices, self.group_by);
        for (set, figure) in
            sets.iter().flat_map(|set| self.published.iter().map(move |f| (set, f)))
        {
            let (solver, name, instances) = (&figure.solver, &set.name, set.rows.len() as u64);
            let is_of_ours = set.is_subject_of(figure) && figure.instances.is_none();
            if let Some(solved) = figure.solved.filter(|&solved| is_of_ours && solved > instances) {
                return Some(format!(
                    "{solver} is said to solve {solved} of {name}, which has {instances} here; \
                     give the published number of `instances`"
                ));
            }
        }
        let is_placed = |figure: &Published| sets.iter().any(|set| set.is_subject_of(figure));
        let placed = || self.published.iter().filter(|figure| is_placed(figure));
        let has_gap = |solver: &str| {
            let is_covered =
                |set: &&Set| placed().any(|f| f.solver == solver && set.is_subject_of(f));
            let covered = sets.iter().filter(is_covered).count();
            covered < sets.len() && (covered > 0 || placed().next().is_none())
        };
        let strays = self.published.iter().filter(|f| !is_placed(f) && !is_total(f, &sets));
        let strays = strays.filter(|figure| has_gap(&figure.solver));
        let strays = Vec::from_iter(BTreeSet::from_iter(strays.map(|figure| figure.set.as_str())));
        let (strays, ours) = (strays.join(", "), self.set_names(matrices).join(", "));
        let warning = format!("published figures of {strays} fit none of these sets: {ours}");
        (!strays.is_empty()).then_some(warning)
    }
}

pub(crate) fn sets(matrices: &[ResultMatrix], request: &Request) -> Table {
    let (sets, figures) = (request.sets(matrices), request.figures());
    let mut solvers = our_solvers(&sets);
    solvers.extend(published_solvers(&sets, request.published, request.sets.is_empty()));
    if solvers.iter().any(|solver| request.names(&solver.name)) {
        solvers.retain(|solver| request.names(&solver.name));
    }
    let mut table =
        table_about(matrices, "sets", "Results by set", [&notes(matrices, &solvers, &figures), ""]);
    let sourced = |source: &str| {
        let citing = solvers.iter().filter(|solver| solver.source.as_deref() == Some(source));
        format!(" {}: {source}.", listed(citing.map(|solver| solver.name.as_str())))
    };
    let sources = distinct(solvers.iter().filter_map(|solver| solver.source.as_deref()));
    let sources: String = sources.into_iter().map(sourced).collect();
    if !sources.is_empty() {
        table.origin += &format!(" ‡ Published figures, not measured on this machine.{sources}");
    }
    table.has_totals = true;
    // A published time is not padded to the decimals that ours need.
    let places_of = |solver: &Solver| {
        let alike = solvers.iter().filter(|other| other.source == solver.source);
        let tallies = alike.flat_map(|other| other.tallies.iter().flatten());
        decimal_places(tallies.filter_map(|tally| tally.value(SECONDS)).collect())
    };
    let places = Vec::from_iter(solvers.iter().map(places_of));
    let mut add_row = |place: usize, name: &str, of: &[Set]| {
        let instances = of.iter().map(|set| set.rows.len()).sum();
        let is_one_clock = of.iter().all(|set| set.matrix.is_interleaved());
        let cells = |&figure: &Figure| {
            let cell =
                |(solver, &places): (&Solver, _)| solver.cell(place, figure, instances, places);
            let mut cells = Vec::from_iter(solvers.iter().zip(&places).map(cell));
            let compares = match figure {
                SECONDS => is_one_clock,
                Figure::Mean(metric) => {
                    !mixes_units(of.iter().flat_map(|set| &set.matrix.variants), metric.into())
                }
                Figure::Solved | Figure::Gap => true,
            };
            if compares {
                mark_best(&mut cells, &solvers, place, figure);
            }
            cells
        };
        let cells = Vec::from_iter(figures.iter().map(cells));
        let mut row = table.row();
        row.name("Set", "set", name).number(("", "Instances"), "instances", Cell::count(instances));
        for (column, solver) in solvers.iter().enumerate() {
            let (heading, key) = solver.names();
            for (&figure, cells) in figures.iter().zip(&cells).filter(|(f, _)| solver.gives(**f)) {
                let (figure_key, title) = figure.names();
                let heading =
                    if figures.len() > 1 { (&*heading, title) } else { (title, &*heading) };
                row.number(heading, &format!("{figure_key}:{key}"), cells[column].clone());
            }
            if solver.tallies[place].is_some_and(|tally| tally.is_unverified) {
                row.field(&format!("unverified:{key}"), Cell::text("unverified"));
            }
            if let Some(source) = &solver.source {
                row.field(&format!("source:{key}"), Cell::text(source));
            }
        }
    };
    for (place, set) in sets.iter().enumerate() {
        add_row(place, &set.name, std::slice::from_ref(set));
    }
    if !sets.is_empty() {
        add_row(sets.len(), TOTAL, &sets);
    }
    table
}

fn notes(matrices: &[ResultMatrix], solvers: &[Solver], figures: &[Figure]) -> String {
    let mut sentences = vec!["An instance is solved if it is proved optimal."];
    if figures.iter().any(|figure| matches!(figure, Figure::Mean(_))) {
        sentences.push("Means are arithmetic and count unsolved runs up to the limit.");
    }
    if figures.contains(&Figure::Gap) {
        sentences.push("The gap is the mean number of bins above the solver's lower bound.");
    }
    let mut tallies = solvers.iter().flat_map(|solver| solver.tallies.iter().flatten());
    if tallies.any(|tally| figures.iter().any(|&figure| tally.is_cut_short(figure))) {
        sentences.push("† marks a mean with runs that a limit on something else stopped.");
    }
    let variants = Vec::from_iter(matrices.iter().flat_map(|matrix| &matrix.variants));
    let has_counter = figures.iter().any(|&f| matches!(f, Figure::Mean(_)) && f != SECONDS);
    let counters = counters_note(&variants).filter(|_| has_counter);
    let start = start_note(&variants).filter(|_| figures.contains(&SECONDS));
    sentences.extend(counters.iter().chain(&start).map(String::as_str));
    sentences.join(" ")
}

/// Marks the best of our own figures. A mean counts only among those who solved the most, and
/// only if no other limit cut it short, since a run that is stopped early has cost little.
fn mark_best(cells: &mut [Cell], solvers: &[Solver], place: usize, figure: Figure) {
    let ours = solvers.iter().take_while(|solver| solver.source.is_none());
    let solved = |solver: &Solver| {
        solver.tallies[place].filter(|tally| tally.errors == 0)?.value(Figure::Solved)
    };
    let solved = Vec::from_iter(ours.map(solved));
    let most = solved.iter().flatten().copied().reduce(f64::max);
    let competes = |(own, solver): (&Option<f64>, &Solver)| match figure {
        Figure::Mean(_) => {
            let is_cut_short =
                solver.tallies[place].is_some_and(|tally| tally.is_cut_short(figure));
            *own == most && most > Some(0.0) && !is_cut_short
        }
        _ => own.is_some(),
    };
    let cells = &mut cells[..solved.len()];
    let eligible = Vec::from_iter(solved.iter().zip(solvers).map(competes));
    let least = cells.iter().filter_map(Cell::number).reduce(f64::min);
    // No figure is bold beside a solver that was not run, or beside a smaller mean.
    if solvers[..solved.len()].iter().all(|solver| solver.tallies[place].is_some()) {
        let is_least = |(cell, &eligible): (&Cell, &bool)| eligible && cell.number() == least;
        if figure == Figure::Solved || cells.iter().zip(&eligible).any(is_least) {
            Cell::mark_best(cells, &eligible, figure == Figure::Solved);
        }
    }
}
