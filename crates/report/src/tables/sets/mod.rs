//! The table that papers on bin packing print: a row for each set, and columns for each solver.

mod rows;

use std::collections::BTreeSet;

use cutbench_harness::summary::Metric;

use super::cells::{Show, instances_cell, table_about};
use crate::lineup::Lineup;
use crate::number::count;
use crate::published::Published;
use crate::table::{Cell, PUBLISHED, Table};
use crate::text::{distinct, listed};
use rows::{Figure, Set, Tally};

const SECONDS: Figure = Figure::Mean(Metric::Seconds);
const TOTAL: &str = "Total";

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

/// A solver's figures on each set that it ran, and last on all sets.
struct Solver {
    name: String,
    /// Where its figures are from, unless they are ours.
    source: Option<String>,
    tallies: Vec<Option<Tally>>,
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

    fn sets<'l, 'a>(&self, lineups: &'l [Lineup<'a>]) -> Vec<Set<'l, 'a>> {
        let mut sets = Set::all(lineups, self.group_by);
        sets.retain(|set| self.sets.is_empty() || self.sets.contains(&set.name));
        sets.sort_by_key(|set| self.sets.iter().position(|name| *name == set.name));
        sets
    }

    /// The name of each set that these suites have.
    pub fn set_names(&self, lineups: &[Lineup]) -> Vec<String> {
        Set::all(lineups, self.group_by).into_iter().map(|set| set.name).collect()
    }

    /// Tells of published rows that may be meant for a set which has no figure.
    pub fn warning(&self, lineups: &[Lineup]) -> Option<String> {
        let sets = Set::all(lineups, self.group_by);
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
        let (strays, ours) = (strays.join(", "), self.set_names(lineups).join(", "));
        let warning = format!("published figures of {strays} fit none of these sets: {ours}");
        (!strays.is_empty()).then_some(warning)
    }
}

/// Whether a published row gives the totals of a table with these sets.
fn is_total(figure: &Published, sets: &[Set]) -> bool {
    let is_of_suite = sets.len() > 1 && sets.iter().all(|set| figure.is_of(set.lineup.suite()));
    is_of_suite || figure.is_of(TOTAL) || figure.is_of("all")
}

/// The sum of all, unless one is missing.
fn total(tallies: &[Option<Tally>]) -> Option<Tally> {
    tallies.iter().copied().reduce(|sum, more| Some(sum?.plus(more?)))?
}

fn our_solvers(sets: &[Set]) -> Vec<Solver> {
    let entrants = || sets.iter().flat_map(|set| &set.lineup.entrants);
    let solver = |name: &str| {
        let tally = |set: &Set| Some(Tally::new(set.lineup.entrant(name)?, &set.rows));
        let mut tallies = Vec::from_iter(sets.iter().map(tally));
        tallies.push(total(&tallies));
        Solver { name: name.into(), source: None, tallies }
    };
    distinct(entrants().map(|entrant| entrant.name)).into_iter().map(solver).collect()
}

fn published_solvers(sets: &[Set], request: &Request) -> Vec<Solver> {
    let solver = |name: &str| {
        let own = || request.published.iter().filter(|figure| figure.solver == name);
        let mut used = Vec::from_iter(sets.iter().map(|set| own().find(|f| set.is_subject_of(f))));
        let tally =
            |(figure, set): (&Option<_>, &Set)| Some(Tally::published((*figure)?, set.rows.len()));
        let mut tallies = Vec::from_iter(used.iter().zip(sets).map(tally));
        // A published total is of all its sets, so it does not go with a choice of them.
        let stated = own().find(|figure| request.sets.is_empty() && is_total(figure, sets));
        let instances = sets.iter().map(|set| set.rows.len()).sum();
        let stated = stated.filter(|_| total(&tallies).is_none());
        tallies.push(total(&tallies).or(stated.map(|figure| Tally::published(figure, instances))));
        used.push(stated);
        let sources = distinct(used.iter().flatten().map(|f| f.source.trim_end_matches('.')));
        let (name, source) = (name.into(), Some(sources.join("; ")));
        let solver = Solver { name, source, tallies };
        (!sources.is_empty()).then_some(solver)
    };
    let names = distinct(request.published.iter().map(|figure| figure.solver.as_str()));
    names.into_iter().filter_map(solver).collect()
}

pub(crate) fn sets(lineups: &[Lineup], request: &Request) -> Table {
    let (sets, figures) = (request.sets(lineups), request.figures());
    let mut solvers = our_solvers(&sets);
    solvers.extend(published_solvers(&sets, request));
    if solvers.iter().any(|solver| request.names(&solver.name)) {
        solvers.retain(|solver| request.names(&solver.name));
    }
    let mut table = table_about(lineups, "sets", "Results by set", [&notes(&figures), ""]);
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
    let places = decimal_places(&solvers);
    let mut add_row = |place: usize, name: &str, of: &[Set]| {
        let instances = of.iter().map(|set| set.rows.len()).sum();
        let is_one_clock = of.iter().all(|set| set.lineup.is_interleaved());
        let cells = |&figure: &Figure| {
            let cell = |solver: &Solver| solver.cell(place, figure, instances, places);
            let mut cells = Vec::from_iter(solvers.iter().map(cell));
            if figure != SECONDS || is_one_clock {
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

fn notes(figures: &[Figure]) -> String {
    let mut sentences = vec!["An instance is solved if it is proved optimal."];
    if figures.iter().any(|figure| matches!(figure, Figure::Mean(_))) {
        sentences.push("Means are arithmetic and count unsolved runs up to the limit.");
    }
    if figures.contains(&Figure::Gap) {
        sentences.push("The gap is the mean number of bins above the solver's lower bound.");
    }
    sentences.join(" ")
}

/// Enough for two digits of the shorter times, and the same for all so that the points align.
fn decimal_places(solvers: &[Solver]) -> usize {
    let tallies = solvers.iter().flat_map(|solver| solver.tallies.iter().flatten());
    let mut times = Vec::from_iter(tallies.filter_map(|tally| tally.value(SECONDS)));
    times.sort_by(f64::total_cmp);
    let short = times.get(times.len() / 4).copied().unwrap_or(1.0);
    2 + [0.1, 0.01, 0.001].iter().filter(|&&step| short < step).count()
}

/// Marks the best of our own figures. A mean counts only among those who solved the most, since
/// a run that is stopped early has cost little.
fn mark_best(cells: &mut [Cell], solvers: &[Solver], place: usize, figure: Figure) {
    let ours = solvers.iter().take_while(|solver| solver.source.is_none());
    let solved = |solver: &Solver| {
        solver.tallies[place].filter(|tally| tally.errors == 0)?.value(Figure::Solved)
    };
    let solved = Vec::from_iter(ours.map(solved));
    let most = solved.iter().flatten().copied().reduce(f64::max);
    let competes = |own: &Option<f64>| match figure {
        Figure::Mean(_) => own.is_some() && *own == most,
        _ => own.is_some(),
    };
    let cells = &mut cells[..solved.len()];
    let eligible = Vec::from_iter(solved.iter().map(competes));
    let least = cells.iter().filter_map(Cell::number).reduce(f64::min);
    // No figure is bold beside a solver that was not run, or beside a smaller mean.
    if solvers[..solved.len()].iter().all(|solver| solver.tallies[place].is_some()) {
        let is_least = |(cell, &eligible): (&Cell, &bool)| eligible && cell.number() == least;
        if figure == Figure::Solved || cells.iter().zip(&eligible).any(is_least) {
            Cell::mark_best(cells, &eligible, figure == Figure::Solved);
        }
    }
}

impl Solver {
    /// Its heading, and its part of the keys.
    fn names(&self) -> (String, String) {
        let name = &self.name;
        match self.source {
            Some(_) => (format!("{name}‡"), format!("{name}{PUBLISHED}")),
            None => (name.clone(), name.clone()),
        }
    }

    /// A publication gets only the columns that it has figures for.
    fn gives(&self, figure: Figure) -> bool {
        self.source.is_none() || self.tallies.iter().flatten().any(|t| t.value(figure).is_some())
    }

    fn cell(&self, place: usize, figure: Figure, instances: usize, places: usize) -> Cell {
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
            SECONDS => Cell::real(value, |mean| fixed(mean, places)),
            Figure::Mean(_) => Cell::real(value, count),
            Figure::Gap => Cell::real(value, |mean| fixed(mean, 2)),
        }
    }
}

/// A value with this many decimals, which is shown as zero only if it is.
fn fixed(value: f64, places: usize) -> String {
    let least = 0.1f64.powi(places as i32);
    match value > 0.0 && value < least / 2.0 {
        true => format!("<{least:.places$}"),
        false => format!("{value:.places$}"),
    }
}
