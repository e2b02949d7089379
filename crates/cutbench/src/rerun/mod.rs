//! Runs a record's cases again.
//!
//! The instances are found by their content, wherever they now lie. The variants then run on them
//! as the record's own commit had them, and each case is held against the recorded one.

mod findings;
mod library;
mod outcome;
mod places;
mod program;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use cutbench_harness::{Case, Record, VariantInfo};

use crate::execute::Context;
use crate::output::tell;
pub use findings::{Finding, findings};
pub use library::Library;
pub use outcome::{Checked, Outcome};
use places::Places;
use program::Job;

/// What the user has said about how to rerun.
pub struct Settings<'s> {
    pub context: &'s Context,
    /// The folder of the paper file, if there is one.
    pub folder: Option<&'s Path>,
    pub data: Option<&'s Path>,
    pub solvers: Option<&'s Path>,
    pub sample: Option<u64>,
    pub resume: bool,
    /// Whether the present programs run, and not those of the record's commit.
    pub present: bool,
}

/// What came of one record.
pub struct Rerun {
    pub path: PathBuf,
    /// The suite, and the variant that an ablation takes apart.
    pub label: String,
    pub commit: String,
    /// What the cases ran with.
    pub programs: BTreeSet<String>,
    /// One for each of the record's cases, or none for a variant that does not count.
    pub cases: Vec<Option<Checked>>,
    /// The seconds of the cases that ran to the same end, then and now.
    pub seconds: (f64, f64),
    /// Why some cases could not be run.
    pub obstacles: BTreeSet<String>,
}

impl Rerun {
    /// Reruns the variants in `due`. The rest of those that `count` stay unchecked.
    pub fn of(
        record: &Record,
        [count, due]: [&[String]; 2],
        settings: &Settings,
        library: &mut Library,
    ) -> Self {
        let (header, sampled) = (&record.header, sample(record, due, settings.sample));
        let ablated = header.ablation.as_ref().map(|ends| format!(" (cuts of {})", ends.full));
        let start = |case: &Case| {
            let outcome = match due.contains(&case.variant) && sampled.contains(&case.index) {
                _ if outcome::was_left_to_chance(case, header) => Outcome::Clock,
                true => Outcome::NotRun,
                false => Outcome::Unchecked,
            };
            count.contains(&case.variant).then(|| Checked::plain(outcome))
        };
        let mut rerun = Self {
            path: record.path.clone().unwrap_or_default(),
            label: header.suite.clone() + &ablated.unwrap_or_default(),
            commit: header.source.label(),
            programs: BTreeSet::new(),
            cases: record.cases.iter().map(start).collect(),
            seconds: (0.0, 0.0),
            obstacles: BTreeSet::new(),
        };
        let places = Places::new(record, settings);
        for (cases, variants) in rerun.batches(record) {
            let job = Job { record, variants, cases, settings, places: &places };
            match job.run(library) {
                Ok(done) => {
                    rerun.enter(record, &done.cases);
                    rerun.programs.insert(done.program);
                    rerun.obstacles.extend(done.missing);
                }
                Err(cause) => _ = rerun.obstacles.insert(format!("{cause:#}")),
            }
        }
        for cause in &rerun.obstacles {
            tell("error", format!("{} at {}: {cause}", rerun.label, rerun.commit));
        }
        rerun
    }

    /// The variants that can run together, with a case for each of their instances. They are of
    /// one kind of program, and have the same instances left to run.
    fn batches<'r>(&self, record: &'r Record) -> Vec<(Vec<&'r Case>, Vec<&'r VariantInfo>)> {
        let mut batches: BTreeMap<_, (Vec<&Case>, Vec<&VariantInfo>)> = BTreeMap::new();
        for variant in &record.header.variants {
            let is_due = |(case, checked): &(&Case, &Option<Checked>)| {
                case.variant == variant.name
                    && checked.as_ref().is_some_and(|c| c.outcome == Outcome::NotRun)
            };
            let due = record.cases.iter().zip(&self.cases).filter(is_due);
            let due = BTreeMap::from_iter(due.map(|(case, _)| (&case.hash, case)));
            if !due.is_empty() {
                let key = (variant.command.is_some(), Vec::from_iter(due.keys().copied()));
                batches
                    .entry(key)
                    .or_insert_with(|| (due.into_values().collect(), Vec::new()))
                    .1
                    .push(variant);
            }
        }
        batches.into_values().collect()
    }

    fn enter(&mut self, record: &Record, again: &[Case]) {
        let again: HashMap<_, &Case> =
            again.iter().map(|case| ((&case.hash, &case.variant, case.seed), case)).collect();
        for (case, checked) in record.cases.iter().zip(&mut self.cases) {
            let checked = checked.as_mut().filter(|checked| checked.outcome == Outcome::NotRun);
            if let Some((checked, again)) =
                checked.zip(again.get(&(&case.hash, &case.variant, case.seed)))
            {
                *checked = Checked::new(case, again, &record.header);
                if matches!(checked.outcome, Outcome::Confirmed | Outcome::AnswerOnly) {
                    self.seconds = (self.seconds.0 + case.seconds, self.seconds.1 + again.seconds);
                }
            }
        }
    }

    pub fn count(&self, outcome: Outcome) -> usize {
        self.cases.iter().flatten().filter(|checked| checked.outcome == outcome).count()
    }

    /// The time now as a multiple of the recorded one.
    pub fn time_ratio(&self) -> Option<f64> {
        Some(self.seconds.1 / self.seconds.0).filter(|ratio| ratio.is_finite())
    }
}

/// The places of so many instances, evenly spaced among those that have a case to run again.
fn sample(record: &Record, due: &[String], size: Option<u64>) -> BTreeSet<usize> {
    let is_due = |case: &&Case| {
        due.contains(&case.variant) && !outcome::was_left_to_chance(case, &record.header)
    };
    let all = Vec::from_iter(BTreeSet::from_iter(
        record.cases.iter().filter(is_due).map(|case| case.index),
    ));
    let size = size.map_or(all.len(), |size| all.len().min(size as usize));
    (0..size).map(|place| all[place * all.len() / size]).collect()
}
