//! Parses a YAML file, and finds the lines that later errors are about.

use std::path::{Path, PathBuf};

use cutbench_instances::InputError;
use serde::de::DeserializeOwned;

use crate::unknown_name;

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

    fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..).zip(self.text.lines()).filter(|(_, line)| !line.trim_start().starts_with('#'))
    }

    /// An error at the first line with this word, from the line with the key on.
    pub fn error_at_word(&self, key: &str, word: &str, cause: impl Into<String>) -> InputError {
        let inside = |c: char| c.is_alphanumeric() || "+-_".contains(c);
        let has_word = |line: &str| {
            line.match_indices(word).any(|(at, _)| {
                !line[..at].ends_with(inside) && !line[at + word.len()..].starts_with(inside)
            })
        };
        let mut from_key = self.lines().skip_while(|(_, line)| count_key(line, key) == 0);
        let line = from_key.find(|(_, line)| has_word(line)).map(|(number, _)| number);
        InputError::new(&self.path, line.or(Some(1)), cause)
    }

    /// An error at the line of the entry of `instances` with this place, from 0.
    pub fn error_at_entry(&self, place: usize, cause: impl Into<String>) -> InputError {
        let mut entries = self.lines().flat_map(|(number, line)| {
            std::iter::repeat_n(number, count_key(line, "path") + count_key(line, "generate"))
        });
        match entries.nth(place) {
            Some(line) => InputError::new(&self.path, Some(line), cause),
            None => self.error_at_word("instances", "instances", cause),
        }
    }
}

fn count_key(line: &str, key: &str) -> usize {
    let is_key =
        |at: usize| line[at + key.len()..].trim_start_matches(['"', '\'', ' ']).starts_with(':');
    line.match_indices(key).filter(|&(at, _)| is_key(at)).count()
}

/// Turns serde's list of the expected keys into a suggestion.
fn explain(message: &str) -> String {
    let Some((place, rest)) = message.split_once("unknown field `") else { return message.into() };
    let (word, expected) = rest.split_once("`, expected").unwrap_or((rest, ""));
    format!("{place}{}", unknown_name("key", word, expected.split('`').skip(1).step_by(2)))
}
