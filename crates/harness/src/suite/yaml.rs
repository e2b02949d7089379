//! Parses a YAML file, and finds the lines that later errors are about.

mod positions;

use std::path::{Path, PathBuf};

use cutbench_instances::InputError;
use serde::de::DeserializeOwned;

use crate::unknown_name;
use positions::{Node, line_of};

pub(super) const MAX_SUITE_BYTES: u64 = 4 << 20;
const MAX_NESTING: usize = 64;

/// A file's text, and the name that errors give it.
#[derive(Clone, Debug, Default)]
pub struct YamlFile {
    /// The name that errors give it.
    pub path: PathBuf,
    text: String,
}

impl YamlFile {
    /// The file with this text.
    pub fn new(path: &Path, text: &str) -> Self {
        // Text copied from a web page or a README.
        let is_fence = |line: &&str| line.starts_with("```");
        let lines: Vec<&str> =
            text.lines().map(|line| if is_fence(&line) { "" } else { line }).collect();
        Self { path: path.to_owned(), text: lines.join("\n").replace('\u{a0}', " ") }
    }

    /// Its content. An error names the line, and suggests the right word for a misspelt key.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, InputError> {
        self.check_nesting()?;
        serde_yaml::from_str(&self.text).map_err(|error| {
            let line = error.location().map(|location| location.line());
            let text = line.and_then(|line| self.text.lines().nth(line - 1)).unwrap_or_default();
            let indent = &text[..text.len() - text.trim_start().len()];
            let cause = match indent.contains('\t') {
                true => "this line is indented with a tab; YAML takes only spaces".to_owned(),
                false => explain(&error.to_string()),
            };
            InputError::new(&self.path, line.or(Some(1)), cause)
        })
    }

    /// The YAML parser's time grows with the square of the depth of brackets.
    fn check_nesting(&self) -> Result<(), InputError> {
        let mut depth = 0usize;
        for (number, line) in self.lines() {
            let dashes =
                line.split_whitespace().take_while(|word| matches!(*word, "-" | "?")).count();
            let mut deepest = dashes;
            for byte in line.bytes() {
                match byte {
                    b'[' | b'{' => depth += 1,
                    b']' | b'}' => depth = depth.saturating_sub(1),
                    _ => {}
                }
                deepest = deepest.max(depth);
            }
            if deepest > MAX_NESTING {
                let cause = format!("nested deeper than the limit of {MAX_NESTING} levels");
                return Err(InputError::new(&self.path, Some(number), cause));
            }
        }
        Ok(())
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..).zip(self.text.lines()).filter(|(_, line)| !line.trim_start().starts_with('#'))
    }

    /// An error at the first key or value with this word, from the key on. The word may also be a
    /// whole entry of a mapping, such as `name: first`.
    pub fn error_at_word(&self, key: &str, word: &str, cause: impl Into<String>) -> InputError {
        let inside = |c: char| c.is_alphanumeric() || "+-_".contains(c);
        let has_word = |text: &str| {
            text.match_indices(word).any(|(at, _)| {
                !text[..at].ends_with(inside) && !text[at + word.len()..].starts_with(inside)
            })
        };
        let line = line_of(&self.text, |nodes| {
            let is_entry = |at: usize| {
                let value = nodes.get(at + 1).filter(|_| nodes[at].is_key);
                value.is_some_and(|value| word == format!("{}: {}", nodes[at].text, value.text))
            };
            // A key is meant before a text that only mentions it.
            let start = outermost_key(nodes, key)?;
            let inner = (start + 1..nodes.len())
                .take_while(|&at| at == start + 1 || nodes[at].depth > nodes[start].depth);
            let mut own = std::iter::once(start).chain(inner);
            own.find(|&at| nodes[at].text == word || is_entry(at))
                .or_else(|| (start..nodes.len()).find(|&at| has_word(&nodes[at].text)))
        });
        InputError::new(&self.path, line.or(Some(1)), cause)
    }

    /// An error at the line of the entry of `instances` with this place, from 0.
    pub fn error_at_entry(&self, place: usize, cause: impl Into<String>) -> InputError {
        let line = line_of(&self.text, |nodes| {
            let key = outermost_key(nodes, "instances")?;
            let depth = nodes[key].depth;
            let inner = || (key + 2..nodes.len()).take_while(|&at| nodes[at].depth > depth);
            let mut entries = inner().filter(|&at| nodes[at].depth == depth + 1);
            let Some(entry) = entries.nth(place) else { return Some(key) };
            let end = entries.next().unwrap_or(nodes.len());
            let is_source = |&at: &usize| {
                let Node { depth: own, is_key, text } = &nodes[at];
                *is_key && *own == depth + 2 && (text == "path" || text == "generate")
            };
            inner().filter(|at| (entry..end).contains(at)).find(is_source).or(Some(entry))
        });
        InputError::new(&self.path, line.or(Some(1)), cause)
    }
}

fn outermost_key(nodes: &[Node], key: &str) -> Option<usize> {
    let places = (0..nodes.len()).filter(|&at| nodes[at].is_key && nodes[at].text == key);
    places.min_by_key(|&at| nodes[at].depth)
}

/// Turns serde's list of the expected keys into a suggestion.
fn explain(message: &str) -> String {
    let Some((place, rest)) = message.split_once("unknown field `") else { return message.into() };
    let (word, expected) = rest.split_once("`, expected").unwrap_or((rest, ""));
    format!("{place}{}", unknown_name("key", word, expected.split('`').skip(1).step_by(2)))
}
