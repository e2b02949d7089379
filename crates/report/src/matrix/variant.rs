//! One variant's results from one record, with the seeds of each instance together.

use cutbench_harness::{Case, Header, Record, Status, Stop, VariantInfo};

use crate::metric::Measure;

/// One variant's cases from one record. A row is an instance, which has a run for each seed.
#[derive(Clone, Debug)]
pub(crate) struct VariantRuns<'a> {
    /// What tables call it.
    pub name: &'a str,
    /// What its record calls it.
    pub recorded_name: &'a str,
    pub header: &'a Header,
    /// Its colour, dashes and marker in charts, if it has a fixed one.
    pub look: Option<usize>,
    /// Every run, by instance and then by seed.
    pub cases: Vec<&'a Case>,
    /// Its cases whose bounds a packing in another record refutes, each with the cause.
    pub refuted: Vec<(&'a Case, String)>,
    /// Where each row starts in `cases`, and where the last one ends.
    starts: Vec<usize>,
    info: Option<&'a VariantInfo>,
    tally: Tally,
}

/// What tables ask again for each of their rows.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    by_status: [usize; 4],
    seeds: usize,
    is_unverified: bool,
}

impl<'a> VariantRuns<'a> {
    pub fn new(record: &'a Record, name: &'a str) -> Self {
        let cases = record.cases.iter().filter(|case| case.variant == name).collect();
        Self::of_cases(&record.header, name, cases)
    }

    pub fn of_cases(header: &'a Header, name: &'a str, mut cases: Vec<&'a Case>) -> Self {
        cases.sort_by_key(|case| case.index);
        let info = header.variants.iter().find(|variant| variant.name == name);
        let (refuted, starts, tally) = Default::default();
        let empty = Self {
            name,
            recorded_name: name,
            header,
            look: None,
            cases: Vec::new(),
            refuted,
            starts,
            info,
            tally,
        };
        empty.with_rows(cases.chunk_by(|a, b| a.instance == b.instance))
    }

    /// The instances at these places.
    pub fn subset(&self, rows: &[usize]) -> Self {
        self.with_rows(rows.iter().map(|&row| self.runs(row)))
    }

    fn with_rows<'r>(&self, rows: impl Iterator<Item = &'r [&'a Case]>) -> Self
    where
        'a: 'r,
    {
        let (mut cases, mut starts, mut tally) = (Vec::new(), vec![0], Tally::default());
        for runs in rows {
            tally.seeds = tally.seeds.max(runs.len());
            for case in runs {
                tally.by_status[case.status as usize] += 1;
                tally.is_unverified |= case.unverified;
            }
            cases.extend(runs);
            starts.push(cases.len());
        }
        Self { cases, starts, tally, refuted: self.refuted.clone(), ..*self }
    }

    pub fn info(&self) -> Option<&'a VariantInfo> {
        self.info
    }

    pub fn instances(&self) -> usize {
        self.starts.len() - 1
    }

    /// The runs on one instance, of which there is at least one.
    pub fn runs(&self, row: usize) -> &[&'a Case] {
        &self.cases[self.starts[row]..self.starts[row + 1]]
    }

    /// The runs on each instance.
    pub fn rows(&self) -> impl Iterator<Item = &[&'a Case]> + Clone {
        (0..self.instances()).map(|row| self.runs(row))
    }

    /// The most runs that it has on one instance.
    pub fn seeds(&self) -> usize {
        self.tally.seeds
    }

    pub fn is_randomised(&self) -> bool {
        self.info.is_some_and(|info| info.randomised)
    }

    /// Whether some of its bins rest on its word, with no packing that could be checked.
    pub fn is_unverified(&self) -> bool {
        self.tally.is_unverified
    }

    /// Its name in a chart.
    pub fn legend(&self) -> String {
        format!("{}{}", self.name, if self.is_unverified() { ", unverified" } else { "" })
    }

    /// Whether a time limit stopped any of its runs.
    pub fn met_the_clock(&self) -> bool {
        self.cases.iter().any(|case| case.stopped == Some(Stop::Time))
    }

    /// The runs that ended so.
    pub fn count(&self, status: Status) -> usize {
        let refuted = if status == Status::Wrong { self.refuted.len() } else { 0 };
        refuted + self.tally.by_status[status as usize]
    }

    /// The runs that solved their instance.
    pub fn solved(&self) -> usize {
        self.count(Status::Optimal)
    }

    pub fn solved_all(&self) -> bool {
        self.solved() == self.cases.len()
    }

    /// The share of its seeds that solved an instance.
    pub fn share_solved(&self, row: usize) -> f64 {
        let runs = self.runs(row);
        runs.iter().filter(|case| case.is_solved()).count() as f64 / runs.len() as f64
    }

    /// The instances that a seed solves, on average.
    pub fn mean_solved(&self) -> f64 {
        (0..self.instances()).fold(0.0, |sum, row| sum + self.share_solved(row))
    }

    /// One wrong answer leaves a variant no figure worth comparing.
    pub fn is_sound(&self) -> bool {
        self.count(Status::Wrong) == 0
    }

    /// Whether it answered every case soundly, which a winner must have.
    pub fn is_faultless(&self) -> bool {
        self.is_sound() && self.count(Status::Error) == 0
    }

    /// Whether its answers hold this measure. A run that failed has no answer.
    pub fn reports<'m>(&self, measure: impl Into<Measure<'m>>) -> bool {
        let measure = measure.into();
        let has_it = |case: &&Case| measure.of(case).is_some();
        self.cases.iter().any(has_it) && self.cases.iter().filter(|c| c.is_solved()).all(has_it)
    }

    /// Whether it has means in this measure.
    pub fn has_figures(&self, measure: Measure) -> bool {
        self.is_sound() && self.reports(measure)
    }
}
