//! Reads the answer of a solver that prints text, by the patterns under `parse:`.

use std::collections::BTreeMap;

use cutbench_instances::Decimal;
use regex::{Captures, Regex};

use super::Printed;
use crate::answer::{Bins, Exact};
use crate::{Answer, Status, unknown_name};

/// The keys with a meaning. Any other names a number of the solver's own.
const KEYS: [&str; 8] =
    ["optimal", "limit", "bin", "bins", "lower_bound", "nodes", "work", "seconds"];

/// What may stand between the lengths of a bin, besides spaces.
const BETWEEN_LENGTHS: &str = ",;+|[](){}";

/// A regular expression for each thing to read.
#[derive(Clone, Debug)]
pub(crate) struct Patterns(BTreeMap<String, Regex>);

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
            let is_mark = ["optimal", "limit"].contains(&key.as_str());
            if is_mark && pattern.is_match("") {
                return Err(refuse("matches any output".into()));
            } else if !is_mark && pattern.captures_len() < 2 {
                let mut cause = r"needs a group around what to read, such as (\d+)".to_owned();
                if !KEYS.contains(&key.as_str()) {
                    cause += &format!(" ({})", unknown_name("key", key, KEYS));
                }
                return Err(refuse(cause));
            }
            Ok((key.clone(), pattern))
        };
        let patterns = given.iter().map(compile).collect::<Result<_, _>>()?;
        if !["bins", "bin", "lower_bound"].iter().any(|&key| given.contains_key(key)) {
            let cause = "`parse` needs a pattern for `bins`, `bin` or `lower_bound`";
            return Err(("parse".into(), cause.into()));
        }
        Ok(Self(patterns))
    }

    /// An error says what could not be read.
    pub(super) fn read(&self, stdout: &str) -> Result<Printed, String> {
        let lines = || stdout.trim_start_matches('\u{feff}').split(['\n', '\r']);
        let matches = |key: &str| {
            let pattern = self.0.get(key).into_iter();
            pattern.flat_map(|pattern| lines().flat_map(move |line| pattern.captures_iter(line)))
        };
        let last = |key: &str| matches(key).last().map(|found| group(&found).trim());
        let unreadable = |key: &str, text: &str| {
            format!("the pattern of `{key}` finds `{text:.60}`, which is not the number it needs")
        };
        let real = |key: &str| {
            last(key).map(|text| text.parse::<f64>().map_err(|_| unreadable(key, text))).transpose()
        };
        let count = |key: &str| {
            last(key).map(|text| whole(text).ok_or_else(|| unreadable(key, text))).transpose()
        };
        let bin = |found: Captures| {
            let words =
                group(&found).split(|c: char| c.is_whitespace() || BETWEEN_LENGTHS.contains(c));
            let length = |word: &str| word.parse().map(Exact).map_err(|_| unreadable("bin", word));
            words
                .filter(|word| !word.is_empty())
                .map(length)
                .collect::<Result<_, _>>()
                .map(Bins::one)
        };
        let has = |key: &str| matches(key).next().is_some();
        let packing: Vec<Bins> = matches("bin").map(bin).collect::<Result<_, _>>()?;
        // Many solvers call their best packing "optimal" even when a limit has stopped them.
        let is_optimal = has("optimal") && !has("limit");
        let answer = Answer {
            status: Some(if is_optimal { Status::Optimal } else { Status::Limit }),
            bins: count("bins")?,
            packing: Some(packing).filter(|packing| !packing.is_empty()),
            lower_bound: real("lower_bound")?,
            nodes: count("nodes")?,
            work: count("work")?,
            seconds: real("seconds")?,
            ..Answer::default()
        };
        let has_bins = answer.bins.is_some() || answer.packing.is_some();
        if !has_bins && (is_optimal || !(has("limit") || answer.lower_bound.is_some())) {
            let sought =
                ["bins", "bin", "lower_bound"].into_iter().filter_map(|key| self.0.get(key));
            let sought: Vec<String> = sought.map(|pattern| format!("`{pattern}`")).collect();
            return Err(format!("no line of its output gives the bins by {}", sought.join(" or ")));
        }
        let mut numbers = BTreeMap::new();
        for key in self.0.keys().filter(|key| !KEYS.contains(&key.as_str())) {
            numbers.extend(real(key)?.filter(|n| n.is_finite()).map(|n| (key.clone(), n)));
        }
        Ok(Printed { answer, numbers })
    }
}

/// The first group that took part in a match, so that a pattern may have alternatives.
fn group<'a>(found: &Captures<'a>) -> &'a str {
    found.iter().skip(1).flatten().next().map_or("", |group| group.as_str())
}

/// A count, which may be printed as `1,234,567`, `1.2e+06` or `17.9999999`.
fn whole(text: &str) -> Option<Exact> {
    let is_grouped = text.split(',').skip(1).all(|digits| digits.len() == 3);
    let text = if is_grouped { text.replace(',', "") } else { text.to_owned() };
    let nearly = || {
        let real = text.parse::<f64>().ok().filter(|real| (0.0..1e19).contains(real))?;
        ((real - real.round()).abs() <= 1e-6).then_some(real.round() as u64)
    };
    text.parse().ok().or_else(nearly).map(|count| Exact(Decimal::new(count, 0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn patterns(pairs: &[(&str, &str)]) -> Result<Patterns, (String, String)> {
        Patterns::new(&pairs.iter().map(|&(key, text)| (key.into(), text.into())).collect())
    }

    #[test]
    fn counts_are_read_as_programs_print_them() {
        let read = |text| whole(text).and_then(|count| count.0.scaled(0));
        for (text, count) in [("18", 18), ("17.9999999", 18), ("1,234,567", 1_234_567)] {
            assert_eq!(read(text), Some(count));
        }
        assert_eq!(read("1.2e+06"), Some(1_200_000));
        assert_eq!(["17.5", "1,5", "-1", "nan", ""].map(read), [None; 5]);
    }

    #[test]
    fn the_last_number_counts_and_a_limit_overrules_the_word_optimal() {
        let keys =
            [("optimal", "^Optimal"), ("limit", "time is up"), ("bins", r"Z=(\d+)|(\d+) bins$")];
        let read = |stdout| {
            let answer = patterns(&keys).unwrap().read(stdout).map(|printed| printed.answer);
            answer.map(|answer| (answer.status.unwrap(), answer.bins.and_then(|n| n.0.scaled(0))))
        };
        assert_eq!(read("Z=9 Z=8\rOptimal: 7 bins\r\n"), Ok((Status::Optimal, Some(7))));
        assert_eq!(read("time is up\nOptimal Z=9 Z=8"), Ok((Status::Limit, Some(8))));
        assert_eq!(read("time is up"), Ok((Status::Limit, None)));
        assert!(read("Optimal").is_err() && read("usage: solver FILE").is_err());
    }

    #[test]
    fn a_pattern_that_cannot_work_is_refused() {
        for (key, text, cause) in [
            ("bins", "Z = (", "unclosed group"),
            ("bins", r"Z = \d+", "needs a group"),
            ("optimel", "Optimal", "did you mean `optimal`"),
            ("optimal", "", "matches any output"),
            ("nodes", r"(\d+)", "needs a pattern for `bins`"),
        ] {
            assert!(patterns(&[(key, text)]).unwrap_err().1.contains(cause), "{key}: {text}");
        }
    }
}
