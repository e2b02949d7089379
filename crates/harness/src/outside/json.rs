//! Finds the answer in the output of a solver that prints JSON.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex::Regex;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::Printed;
use super::colour::without_colour;
use crate::answer::Bins;
use crate::{Answer, Status};

/// The numbers of an answer, and those that `solve` adds to one. All others are the solver's own.
const KNOWN_NUMBERS: [&str; 14] = [
    "bins",
    "lower_bound",
    "nodes",
    "work",
    "seconds",
    "cpu_seconds",
    "peak_memory",
    "seed",
    "index",
    "items",
    "ffd",
    "optimum",
    "capacity",
    "kerf",
];

/// Python writes these for a bound or a gap that is not known, though JSON has no such numbers.
static NOT_FINITE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r#"":\s*-?(NaN|Infinity)"#).expect("the pattern is valid"));

/// The answer may come after a solver's log: it is the last object that starts a line.
pub(super) fn read(stdout: &str) -> Result<Printed, String> {
    let stdout = tidied(stdout);
    let mut cause = match stdout.as_str() {
        "" => "it printed nothing".to_owned(),
        _ => "it printed no JSON object; text needs the key `parse`".to_owned(),
    };
    for text in objects(&stdout, 8) {
        match first_value::<Answer>(text) {
            Ok(answer) => match answer.status {
                Some(Status::Optimal | Status::Limit) => {
                    return Ok(Printed { answer, numbers: own_numbers(text) });
                }
                Some(status) => {
                    return Err(format!("it reported the status `{}`", status.as_str()));
                }
                None => cause = "its answer has no `status`".into(),
            },
            Err(error) => cause = format!("its output is no answer: {error}"),
        }
    }
    Err(cause)
}

/// The last answer, and the last packings, of a solver that was stopped as it printed.
pub(super) fn read_unfinished(stdout: &str) -> (Option<Printed>, Vec<Vec<Bins>>) {
    let stdout = tidied(stdout);
    let packing = |text| first_value::<Answer>(text).ok()?.packing;
    (read(&stdout).ok(), objects(&stdout, 1000).filter_map(packing).collect())
}

fn tidied(stdout: &str) -> String {
    let plain = without_colour(stdout);
    NOT_FINITE.replace_all(plain.trim_start_matches('\u{feff}').trim_start(), r#"": null"#).into()
}

/// The text from each of the last few places where an answer may start.
fn objects(stdout: &str, most: usize) -> impl Iterator<Item = &str> {
    let starts_line = |&at: &usize| at == 0 || stdout[..at].ends_with(['\n', '\r']);
    let line_starts = stdout.rmatch_indices('{').map(|(at, _)| at).filter(starts_line).take(most);
    // A log may end without a line end.
    line_starts.chain(stdout.rfind(r#"{"status""#)).map(|at| &stdout[at..])
}

fn first_value<'a, T: Deserialize<'a>>(text: &'a str) -> serde_json::Result<T> {
    T::deserialize(&mut serde_json::Deserializer::from_str(text))
}

/// They may stand beside the answer's other fields, or together under `numbers`.
fn own_numbers(answer: &str) -> BTreeMap<String, f64> {
    let fields = |text| first_value::<BTreeMap<String, &RawValue>>(text).unwrap_or_default();
    let mut all = fields(answer);
    all.extend(all.get("numbers").map(|&nested| fields(nested.get())).unwrap_or_default());
    (all.into_iter())
        .filter(|(name, _)| !KNOWN_NUMBERS.contains(&name.as_str()))
        .filter_map(|(name, value)| Some((name, first_value(value.get()).ok()?)))
        .collect()
}
