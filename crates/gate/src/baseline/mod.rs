//! The accepted counters of one suite.

mod file;
mod line;
mod spread;
mod usage;

use std::collections::{HashMap, HashSet};

use cutbench_harness::Record;

pub(crate) use line::{End, Line, by_case, limits_key};
pub(crate) use spread::Spread;
pub use spread::is_near_the_clock;
pub(crate) use usage::{MIB, Reading, Usage};

/// The accepted counters of one suite, a line for each case.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Baseline {
    pub(crate) lines: Vec<Line>,
    /// Which suite it is of, since two may have one name. Formats 1 and 2 do not say.
    #[doc(hidden)]
    pub origin: Option<String>,
}

/// How a run differs from the suite as it is written, and so which lines it answers for.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// The suite's own variants, if flags chose others or fewer.
    pub own_variants: Option<Vec<String>>,
    /// Whether flags changed the suite's limits.
    pub other_limits: bool,
    /// Whether flags chose among the instances.
    pub some_instances: bool,
}

impl Baseline {
    /// The baseline that accepting this record alone would give.
    pub fn of(record: &Record) -> Self {
        let mut baseline = Self::default();
        baseline.accept(record, &Scope::default());
        baseline
    }

    /// Replaces the lines that this run answers for, and keeps the others. Returns the number of
    /// its unsolved cases that a clock stopped or nearly stopped, whose counters are left out.
    pub fn accept(&mut self, record: &Record, scope: &Scope) -> usize {
        let covers = scope.covers(record);
        let old = Vec::from_iter(self.lines.extract_if(.., |line| covers(line)));
        let old: HashMap<_, _> = old.iter().map(|line| (line.key(), &line.usage)).collect();
        let mut unsteady = 0;
        for runs in by_case(&record.cases) {
            let (case, mut line) = (&runs[0], Line::new(runs, &record.header));
            if !case.is_solved() && is_near_the_clock(case.seconds, &record.header.limits) {
                line.forget_counters();
            }
            if let Some(old) = old.get(&line.key()).copied().cloned() {
                line.usage.keep_close_memory(&old);
            }
            let is_own = |own: &Vec<String>| own.contains(&case.variant);
            line.by_flags = scope.other_limits || !scope.own_variants.as_ref().is_none_or(is_own);
            unsteady += usize::from(line.is_clocked());
            self.lines.push(line);
        }
        self.lines.sort_by(|a, b| a.key().cmp(&b.key()));
        unsteady
    }

    /// Drops the solvers' own numbers that have no threshold. They may be times, which never repeat.
    #[doc(hidden)]
    pub fn keep_numbers(&mut self, is_gated: impl Fn(&str) -> bool) {
        self.lines.iter_mut().for_each(|line| line.usage.numbers.retain(|name, _| is_gated(name)));
    }
}

impl Scope {
    /// Whether a line should have had its case in this run.
    pub(crate) fn covers(&self, record: &Record) -> impl Fn(&Line) -> bool {
        let limits = limits_key(&record.header.limits);
        let names: HashSet<&String> = record.cases.iter().map(|case| &case.instance).collect();
        let hashes: HashSet<&String> = record.cases.iter().map(|case| &case.hash).collect();
        move |line| {
            let variant_ran = record.header.variants.iter().any(|v| v.name == line.variant);
            // A line that the suite asked for stays due when the suite drops its variant or limits.
            let variant = variant_ran || !line.by_flags && self.own_variants.is_none();
            let limits = line.limits == limits || !line.by_flags && !self.other_limits;
            let instance_ran = names.contains(&line.instance) || hashes.contains(&line.hash);
            variant && limits && (instance_ran || !self.some_instances)
        }
    }
}
