//! Reads instance files, telling the formats apart by content.

mod bare;
mod format;
mod heads;
mod parser;
mod plain;

use std::borrow::Cow;
use std::path::Path;

use cutbench_cut_list as list;
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::source::{self, Source};
use cutbench_input::internal::text::to_text;

use crate::{InputError, Problem, ReadOptions};
use format::{INSTANCE, has_extension};

/// What a file holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// Its instances, at least one.
    pub problems: Vec<Problem>,
    /// Warnings for the user about how it was read.
    pub notes: Vec<String>,
}

impl Reading {
    fn new(path: &Path, mut problems: Vec<Problem>, notes: Notes, last: Option<String>) -> Self {
        let notes = notes.in_file(path, last, &mut problems);
        Self { problems, notes }
    }
}

/// Reads a file of benchmark instances, or a cut list as text or in a workbook.
/// The path `-` is standard input.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Reading, InputError> {
    let is_piped = path == Path::new("-");
    let path = if is_piped { Path::new("stdin") } else { path };
    // What has an instance's extension and cannot be read, for no known reason, is damaged.
    let doubt = |error: InputError| {
        let foreign = error.foreign && !has_extension(path, INSTANCE);
        error.foreign_if(foreign)
    };
    let read = || {
        let source = match is_piped {
            true => source::take_in(path, std::io::stdin().lock(), 0),
            false => source::open(path),
        };
        match source.map_err(doubt)? {
            Source::Other(cause) => Err(InputError::foreign(path, cause)),
            Source::Zip(bytes) => {
                let mut notes = Notes::default();
                let problems = list::read_workbook(path, &stem(path), &bytes, options, &mut notes)?;
                Ok(Reading::new(path, problems, notes, None))
            }
            Source::Text(bytes) => {
                let text = to_text(path, bytes, options.encoding).map_err(doubt)?;
                parse_noted(path, &text.content, text.note, options)
            }
        }
    };
    read().map_err(|error| if is_document(path) { error.foreign_if(true) } else { error })
}

/// Parses decoded text. `path` names the instance and the errors, and is not opened.
pub fn parse(path: &Path, text: &str, options: &ReadOptions) -> Result<Reading, InputError> {
    parse_noted(path, text, None, options)
}

fn parse_noted(
    path: &Path,
    text: &str,
    note: Option<String>,
    options: &ReadOptions,
) -> Result<Reading, InputError> {
    let mut notes = Notes::default();
    let problems = format::parse_any(path, &stem(path), text, options, &mut notes);
    Ok(Reading::new(path, problems.map_err(|fault| fault.in_file(path))?, notes, note))
}

/// Makes an instance of lengths and their quantities, with the capacity and kerf of `options`.
///
/// Each length is text as a cut list would hold it. An error's line is the length's place, from 1.
pub fn from_lengths(
    name: &str,
    parts: &[(impl AsRef<str>, u64)],
    options: &ReadOptions,
) -> Result<Reading, InputError> {
    let mut notes = Notes::default();
    let problems = list::of_lengths(name, parts, options, &mut notes);
    let path = Path::new(name);
    Ok(Reading::new(path, problems.map_err(|fault| fault.in_file(path))?, notes, None))
}

fn stem(path: &Path) -> Cow<'_, str> {
    path.file_stem().unwrap_or_default().to_string_lossy()
}

fn is_document(path: &Path) -> bool {
    let stem = stem(path).to_lowercase();
    let first_word = stem.split('-').next().unwrap_or_default();
    (stem.starts_with("readme") || ["license", "licence", "copying"].contains(&first_word))
        || has_extension(path, &["md", "z", "yaml", "yml", "json", "jsonl", "py", "sh", "html"])
}
