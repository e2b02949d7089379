//! The sets into which instances fall, and what a variant did on each.

use cutbench_harness::summary::{Cost, Metric};
use cutbench_harness::{Case, Status, Stop};

use crate::classes::groups;
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::published::Published;

/// Some instances of one suite.
pub(super) struct Set<'l, 'a> {
    pub name: String,
    pub matrix: &'l ResultMatrix<'a>,
    /// The instances' places in the matrix.
    pub rows: Vec<usize>,
    /// Another name that a publication may have for it.
    alias: String,
}

impl<'l, 'a> Set<'l, 'a> {
    /// The sets of these suites: by the parameters `keys` if there are any, else by the folder or
    /// file that the instances were read from. A generated suite is one set.
    pub fn all(matrices: &'l [ResultMatrix<'a>], keys: &[String]) -> Vec<Self> {
        let of = |matrix| match keys {
            [] => Self::as_stored(matrix),
            _ => Self::by_parameters(matrix, keys),
        };
        let mut sets: Vec<Self> = matrices.iter().flat_map(of).collect();
        let names = Vec::from_iter(sets.iter().map(|set| set.name.clone()));
        for set in &mut sets {
            let is_ambiguous = names.iter().filter(|name| **name == set.name).count() > 1;
            if is_ambiguous && set.name != set.matrix.suite() {
                let whole = format!("{}/{}", set.matrix.suite(), set.name);
                set.alias = std::mem::replace(&mut set.name, whole);
            }
        }
        sets
    }

    fn by_parameters(matrix: &'l ResultMatrix<'a>, keys: &[String]) -> Vec<Self> {
        let part = |(key, value): (&String, &String)| match key.as_str() {
            "family" | "folder" | "file" | "ffd" => value.clone(),
            _ => format!("{key} = {value}"),
        };
        let set = |group: crate::classes::Group| {
            let name = Vec::from_iter(keys.iter().zip(&group.values).map(part)).join(", ");
            Self { name, matrix, rows: group.rows, alias: group.values.join(" ") }
        };
        groups(matrix, keys).into_iter().map(set).collect()
    }

    fn as_stored(matrix: &'l ResultMatrix<'a>) -> Vec<Self> {
        let suite = matrix.suite();
        let by = |key: &str| {
            let mut sets: Vec<Self> = Vec::new();
            for (row, case) in matrix.instances().iter().enumerate() {
                let name = case.params.get(key).map_or(suite, String::as_str);
                match sets.iter_mut().rfind(|set| set.name == name) {
                    Some(set) => set.rows.push(row),
                    None => {
                        let alias = format!("{suite} {name}");
                        sets.push(Self { name: name.into(), matrix, rows: vec![row], alias });
                    }
                }
            }
            sets
        };
        let (mut folders, files) = (by("folder"), by("file"));
        if let [only] = &mut folders[..] {
            if files.len() > 1 {
                return files;
            }
            if matrix.headers().iter().all(|header| !header.filtered) {
                only.alias = std::mem::replace(&mut only.name, suite.into());
            }
        }
        folders
    }

    pub fn is_subject_of(&self, figure: &Published) -> bool {
        figure.is_of(&self.name) || figure.is_of(&self.alias)
    }
}

/// What the table can give of each solver.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Figure {
    Solved,
    Mean(Metric),
    /// Bins less the lower bound.
    Gap,
}

impl Figure {
    pub const ALL: [Self; 5] = [
        Self::Solved,
        Self::Mean(Metric::Seconds),
        Self::Mean(Metric::Nodes),
        Self::Mean(Metric::Work),
        Self::Gap,
    ];

    /// Its key and its heading.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Solved => ("solved", "Solved"),
            Self::Mean(Metric::Seconds) => ("seconds", "Time (s)"),
            Self::Mean(Metric::Nodes) => ("nodes", "Nodes"),
            Self::Mean(Metric::Work) => ("work", "Work"),
            Self::Gap => ("gap", "Gap"),
        }
    }

    fn of(self, case: &Case, variant: &VariantRuns) -> Option<f64> {
        match self {
            Self::Solved => Some(f64::from(u8::from(case.is_solved()))),
            Self::Mean(metric) => {
                let cost = Cost::of(case, &variant.header.limits, metric).map(Cost::value);
                cost.or(metric.of(case)).filter(|_| !case.is_solved() || metric.of(case).is_some())
            }
            Self::Gap if case.is_solved() => Some(0.0),
            Self::Gap if case.lower_bound == 0 => None,
            Self::Gap => Some(case.bins?.saturating_sub(case.lower_bound) as f64),
        }
    }
}

/// One solver's figures summed over some instances, each of which adds the mean of its seeds.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub instances: usize,
    pub errors: usize,
    /// The wrong answers of the variant on the whole suite, which discredit it on every set.
    pub wrong: usize,
    pub is_unverified: bool,
    /// For each of [`Metric::ALL`], whether a run was stopped by a limit on something else. What
    /// that run had spent says only how soon it reached that other limit.
    is_cut_short: [bool; 3],
    /// For each of [`Figure::ALL`].
    sums: [Option<f64>; 5],
}

impl Tally {
    pub fn new(variant: &VariantRuns, rows: &[usize]) -> Self {
        let sum = |figure: Figure| {
            let mean = |&row: &usize| {
                let values = variant.runs(row).iter().map(|case| figure.of(case, variant));
                Some(values.sum::<Option<f64>>()? / variant.runs(row).len() as f64)
            };
            let is_reported = !matches!(figure, Figure::Mean(metric) if !variant.reports(metric));
            rows.iter().map(mean).sum::<Option<f64>>().filter(|_| is_reported && variant.is_sound())
        };
        let cases = rows.iter().flat_map(|&row| variant.runs(row));
        let is_cut_short = Metric::ALL.map(|metric| {
            let is_own = |stop| {
                matches!((stop, metric), (Stop::Work, Metric::Work) | (Stop::Time, Metric::Seconds))
            };
            let is_charged = |stop| {
                matches!(stop, Stop::Solver | Stop::Memory)
                    && metric.limit(&variant.header.limits).is_some()
            };
            cases
                .clone()
                .filter_map(|case| case.stopped)
                .any(|stop| !is_own(stop) && !is_charged(stop))
        });
        let errors = cases.filter(|case| case.status == Status::Error).count();
        let wrong = variant.count(Status::Wrong);
        let is_unverified = variant.subset(rows).is_unverified();
        Self {
            instances: rows.len(),
            errors,
            wrong,
            is_unverified,
            is_cut_short,
            sums: Figure::ALL.map(sum),
        }
    }

    /// A published row, which is taken to be of `instances` unless it says otherwise.
    pub fn published(figure: &Published, instances: usize) -> Self {
        let instances = figure.instances.map_or(instances, |own| own as usize);
        let solved = figure.solved.map(|solved| solved as f64);
        let seconds = figure.seconds.map(|mean| mean * instances as f64);
        Self { instances, sums: [solved, seconds, None, None, None], ..Self::default() }
    }

    pub fn plus(mut self, other: Self) -> Self {
        for (sum, more) in self.sums.iter_mut().zip(other.sums) {
            *sum = sum.zip(more).map(|(sum, more)| sum + more);
        }
        let (instances, errors) = (self.instances + other.instances, self.errors + other.errors);
        let is_unverified = self.is_unverified || other.is_unverified;
        let is_cut_short = [0, 1, 2].map(|at| self.is_cut_short[at] || other.is_cut_short[at]);
        let wrong = self.wrong.max(other.wrong);
        Self { instances, errors, is_unverified, is_cut_short, wrong, ..self }
    }

    /// Whether this figure is a mean with runs that some other limit stopped.
    pub fn is_cut_short(&self, figure: Figure) -> bool {
        matches!(figure, Figure::Mean(metric) if self.is_cut_short[metric as usize])
    }

    /// The number solved, or the mean of any other figure.
    pub fn value(&self, figure: Figure) -> Option<f64> {
        let sum = self.sums[Figure::ALL.iter().position(|&known| known == figure)?]?;
        Some(if figure == Figure::Solved { sum } else { sum / self.instances as f64 })
    }
}
