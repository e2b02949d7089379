//! Reads the answer of a solver that prints text, by the patterns under `parse:`.

mod numbers;
mod packings;
mod pattern;
#[cfg(test)]
mod tests;
mod unread;

use std::collections::BTreeMap;
use std::sync::Arc;

use cutbench_solver::Instance;
use regex::Regex;

use super::Printed;
use crate::answer::{Bins, Exact};
use crate::{Answer, Status, unknown_name};
use pattern::{Found, Output, Pattern};

/// The keys with a meaning. Any other names a number of the solver's own.
const KEYS: [&str; 9] = [
    "optimal",
    "limit",
    "packing_starts",
    "bin",
    "bins",
    "lower_bound",
    "nodes",
    "work",
    "seconds",
];

const ONLY_STDERR: &str = "matches only standard error, which is not read: start the solver from \
                           a script that adds `2>&1`";

/// A regular expression for each thing to read. Its copies share the memory of what has matched.
#[derive(Clone, Debug)]
pub(crate) struct Patterns(Arc<BTreeMap<String, Pattern>>);

impl Patterns {
    /// An error is the key to blame, and the cause.
    pub fn new(given: &BTreeMap<String, String>) -> Result<Self, (String, String)> {
        let compile = |(key, text): (&String, &String)| {
            let refuse = |cause: String| (key.clone(), format!("the pattern of `{key}` {cause}"));
            let pattern = Regex::new(text).map_err(|error| {
                let error = error.to_string();
                let cause = error.rsplit("error: ").next().unwrap_or_default();
                refuse(format!("is no regular expression: {cause}"))
            })?;
            let is_mark = ["optimal", "limit", "packing_starts"].contains(&key.as_str());
            if is_mark && pattern.is_match("") {
                return Err(refuse("matches any output".into()));
            } else if !is_mark && pattern.captures_len() < 2 {
                let mut cause = r"needs a group around what to read, such as (\d+)".to_owned();
                if !KEYS.contains(&key.as_str()) {
                    cause += &format!(" ({})", unknown_name("key", key, KEYS));
                }
                return Err(refuse(cause));
            }
            Ok((key.clone(), Pattern::new(pattern)))
        };
        let patterns = given.iter().map(compile).collect::<Result<_, _>>()?;
        if given.contains_key("packing_starts") && !given.contains_key("bin") {
            let cause = "`packing_starts` needs a pattern for `bin`";
            return Err(("packing_starts".into(), cause.into()));
        } else if !["bins", "bin", "lower_bound"].iter().any(|&key| given.contains_key(key)) {
            let cause = "`parse` needs a pattern for `bins`, `bin` or `lower_bound`";
            return Err(("parse".into(), cause.into()));
        }
        Ok(Self(Arc::new(patterns)))
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    /// Notes what matches a case's output, to tell later which patterns never did.
    pub(super) fn note(&self, stdout: &str, stderr: &str) {
        let streams = [stdout, stderr].map(Output::new);
        self.0.values().for_each(|pattern| pattern.note(&streams));
    }

    /// An error says what could not be read.
    pub(super) fn read(&self, stdout: &str, instance: &Instance) -> Result<Printed, String> {
        let output = Output::new(stdout);
        let mut printed = self.figures(&output)?;
        let answer = &mut printed.answer;
        let last = self.packings(&output, instance).pop().transpose()?;
        answer.packing = last.filter(|packing| !packing.is_empty());
        let is_stopped = !self.find("limit", &output).is_empty();
        // Many solvers call their best packing "optimal" even when a limit has stopped them.
        let is_optimal = !is_stopped && !self.find("optimal", &output).is_empty();
        answer.status = Some(if is_optimal { Status::Optimal } else { Status::Limit });
        let has_bins = answer.bins.is_some() || answer.packing.is_some();
        if !has_bins && (is_optimal || !(is_stopped || answer.lower_bound.is_some())) {
            return Err(self.no_bins());
        }
        Ok(printed)
    }

    /// The last figures, and every packing, of a solver that was stopped as it printed.
    pub(super) fn read_unfinished(
        &self,
        stdout: &str,
        instance: &Instance,
    ) -> (Option<Printed>, Vec<Vec<Bins>>) {
        // A number that is cut short would pass for a smaller one.
        let whole_lines = &stdout[..stdout.rfind(['\n', '\r']).unwrap_or(0)];
        let packings = self.packings(&Output::new(stdout), instance);
        (self.figures(&Output::new(whole_lines)).ok(), packings.into_iter().flatten().collect())
    }

    fn find<'a>(&self, key: &str, output: &'a Output) -> Vec<Found<'a>> {
        self.0.get(key).map_or(Vec::new(), |pattern| pattern.find(output))
    }

    fn packings(&self, output: &Output, instance: &Instance) -> Vec<Result<Vec<Bins>, String>> {
        let starts = self.has("packing_starts").then(|| self.find("packing_starts", output));
        let all = packings::split(&self.find("bin", output), starts.as_deref(), instance);
        all.into_iter().map(|packing| packing.map_err(|word| unreadable("bin", word))).collect()
    }

    /// The last match of each number.
    fn figures(&self, output: &Output) -> Result<Printed, String> {
        let count = |key| self.last(key, output, true, |text| numbers::count(text).map(Exact));
        let real = |key| self.last(key, output, false, numbers::real);
        let answer = Answer {
            bins: count("bins")?,
            lower_bound: real("lower_bound")?,
            nodes: count("nodes")?,
            work: count("work")?,
            seconds: real("seconds")?,
            ..Answer::default()
        };
        let mut numbers = BTreeMap::new();
        for key in self.0.keys().filter(|key| !KEYS.contains(&key.as_str())) {
            numbers.extend(real(key)?.filter(|n| n.is_finite()).map(|n| (key.clone(), n)));
        }
        Ok(Printed { answer, numbers })
    }

    fn last<T>(
        &self,
        key: &str,
        output: &Output,
        is_count: bool,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, String> {
        let Some(found) = self.find(key, output).pop() else { return Ok(None) };
        let text = match self.0[key].number(&found, is_count, self.0.values()) {
            Ok(text) => text,
            // Too few bins cannot pass, as the judge refutes them.
            Err(_) if key == "bins" => found.text(),
            Err(text) => {
                return Err(format!(
                    "the pattern of `{key}` cuts through `{text:.60}`: put all of the number in \
                     its group, or let it match the numbers on either side"
                ));
            }
        };
        read(text).map(Some).ok_or_else(|| unreadable(key, text))
    }

    fn no_bins(&self) -> String {
        let sought =
            || ["bins", "bin", "lower_bound"].into_iter().filter_map(|key| self.0.get(key));
        if let Some(pattern) = sought().find(|pattern| pattern.has_matched() == [false, true]) {
            return format!("the pattern `{}` {ONLY_STDERR}", pattern.regex);
        }
        let sought: Vec<String> = sought().map(|pattern| format!("`{}`", pattern.regex)).collect();
        format!("no line of its output gives the bins by {}", sought.join(" or "))
    }
}

fn unreadable(key: &str, text: &str) -> String {
    format!("the pattern of `{key}` finds `{text:.60}`, which is not the number it needs")
}
