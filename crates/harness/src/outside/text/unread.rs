//! Patterns that matched in no case, so that what they should read was never measured.

use std::collections::BTreeSet;

use super::Patterns;
use crate::{Case, FailureKind, Plan, Record, Stop};

impl Plan {
    /// For each solver with such a pattern: the place of its first answer in the record, and the
    /// cause. The record must be of a run of this very plan.
    #[doc(hidden)]
    pub fn unread_patterns(&self, record: &Record) -> Vec<(usize, String)> {
        let mut seen = BTreeSet::new();
        let solvers = self.outside_solvers().filter(|solver| seen.insert(solver.name()));
        let unread = |solver: &crate::OutsideSolver| {
            let variants = self.outside_solvers().filter(|other| other.name == solver.name);
            let variants: Vec<&String> = variants.map(|variant| &variant.choice.name).collect();
            let is_answer =
                |case: &Case| case.failure.is_none() && variants.contains(&&case.variant);
            let answers: Vec<&Case> = record.cases.iter().filter(|case| is_answer(case)).collect();
            let causes = solver.patterns.as_ref()?.unread(&answers);
            let place = record.cases.iter().position(is_answer).filter(|_| !causes.is_empty())?;
            Some((place, causes.join("; ")))
        };
        solvers.filter_map(unread).collect()
    }

    /// Makes each such pattern an error in the record, so that the gate cannot pass it.
    #[doc(hidden)]
    pub fn refuse_unread_patterns(&self, record: &mut Record) {
        for (place, cause) in self.unread_patterns(record) {
            record.cases[place].fail(FailureKind::Output, cause);
        }
    }
}

impl Patterns {
    fn unread(&self, answers: &[&Case]) -> Vec<String> {
        let has_matched = |key: &str| self.0.get(key).is_some_and(|found| found.has_matched()[0]);
        let had_cause = |key: &str| match key {
            "limit" | "packing_starts" => false,
            "optimal" => {
                !has_matched("limit") && answers.iter().any(|c| c.stopped == Some(Stop::Solver))
            }
            // A solver that has proven its optimum need print no bound beside it.
            "lower_bound" => answers.iter().any(|case| !case.is_solved()),
            "bin" | "bins" => answers.iter().any(|case| case.bins.is_some()),
            _ => true,
        };
        let unread = self.0.iter().filter(|(key, _)| !has_matched(key) && had_cause(key));
        let describe = |(key, pattern): (&String, &super::Pattern)| {
            let cause = match pattern.has_matched()[1] {
                true => super::ONLY_STDERR,
                false => "matches in no case: mend it or take it out; --logs DIR keeps the output",
            };
            format!("the pattern of `{key}`, `{}`, {cause}", pattern.regex)
        };
        unread.map(describe).collect()
    }
}
