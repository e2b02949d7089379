//! The error for bad input.

use std::fmt;
use std::path::{Path, PathBuf};

/// Bad input: the file, the line where there is one, and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputError {
    /// The file.
    pub path: PathBuf,
    /// The line, from 1.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
    /// The file is something else altogether, such as a README, rather than a damaged instance.
    pub foreign: bool,
}

impl InputError {
    /// An error in a file.
    pub fn new(path: &Path, line: Option<usize>, cause: impl Into<String>) -> Self {
        Self { path: path.to_owned(), line, cause: cause.into(), foreign: false }
    }

    /// The same error, which says whether the file is of another kind.
    #[doc(hidden)]
    pub fn foreign_if(self, foreign: bool) -> Self {
        Self { foreign, ..self }
    }

    /// The file is of another kind.
    #[doc(hidden)]
    pub fn foreign(path: &Path, cause: impl Into<String>) -> Self {
        Self { foreign: true, ..Self::new(path, None, cause) }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(out, "{}:{line}: {}", self.path.display(), self.cause),
            None => write!(out, "{}: {}", self.path.display(), self.cause),
        }
    }
}

impl std::error::Error for InputError {}

/// An error of a parser, which knows the line but not the file.
#[derive(Debug)]
pub struct Fault {
    pub line: usize,
    pub cause: String,
    pub foreign: bool,
}

impl Fault {
    pub fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line, cause: cause.into(), foreign: false }
    }

    /// The file is of another kind, so a folder is read without it.
    pub fn foreign(line: usize, cause: impl Into<String>) -> Self {
        Self { foreign: true, ..Self::at(line, cause) }
    }

    pub fn in_file(self, path: &Path) -> InputError {
        InputError { foreign: self.foreign, ..InputError::new(path, Some(self.line), self.cause) }
    }
}

/// A piece of a file, short and safe enough to show in a message.
pub fn quote(text: &str) -> String {
    let mut shown: String = text.chars().take(40).collect();
    if shown.len() < text.len() {
        shown.push('…');
    }
    format!("`{}`", shown.replace(char::is_control, " "))
}

/// Several pieces of a file, as in "`a`, `b` and `c`". A long list is cut short.
pub fn quote_all<T: AsRef<str>>(texts: impl IntoIterator<Item = T>) -> String {
    listed(texts.into_iter().map(|text| quote(text.as_ref())))
}

/// The first twenty, joined as in a sentence.
pub fn listed(mut texts: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<String> = texts.by_ref().take(20).collect();
    let last = match texts.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}
