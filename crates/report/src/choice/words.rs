//! What a word can be taken for before any record is read.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cutbench_harness::internal::is_record_name;
use cutbench_harness::{Record, Suite, SuiteOptions, unknown_name};

/// What a word is taken for. A prefix such as `commit:` settles it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Whatever fits.
    Any,
    /// A file or folder of records.
    File,
    /// A run, by the start or end of its name.
    Run,
    /// A git revision or the start of a hash.
    Commit,
    /// A variant.
    Variant,
}

/// The kind that a word's prefix gives it, and the word without that prefix.
pub fn split_kind(word: &str) -> (Kind, &str) {
    let prefixes = [
        ("file:", Kind::File),
        ("run:", Kind::Run),
        ("commit:", Kind::Commit),
        ("variant:", Kind::Variant),
    ];
    let split = |(prefix, kind)| Some((kind, word.strip_prefix::<&str>(prefix)?));
    prefixes.into_iter().find_map(split).unwrap_or((Kind::Any, word))
}

/// The file or folder of records that a word names, as seen from `base`. A folder without any
/// records may share its name with a branch or a suite, so it does not count.
pub fn as_path(word: &str, base: &Path) -> Option<PathBuf> {
    let (kind, name) = split_kind(word);
    let path = base.join(name);
    let holds_records = || {
        let mut entries = path.read_dir().into_iter().flatten().flatten();
        entries.any(|entry| entry.file_name() == "runs" || is_record_name(&entry.path()))
    };
    (kind == Kind::File || kind == Kind::Any && (is_record_name(&path) || holds_records()))
        .then_some(path)
}

/// Keeps the records of these suites, or all if there are none, and returns the suites' names.
/// A suite is given by its name or as `run` takes it.
pub fn keep_suites(records: &mut Vec<Record>, suites: &[String]) -> Result<Vec<String>> {
    let names = suites.iter().map(|suite| suite_name(suite, records));
    let names = names.collect::<Result<Vec<_>>>()?;
    records.retain(|record| names.is_empty() || names.contains(&record.header.suite));
    Ok(names)
}

pub(super) fn suite_name(word: &str, records: &[Record]) -> Result<String> {
    let known = BTreeSet::from_iter(records.iter().map(|record| record.header.suite.as_str()));
    let find = |name: &str| known.get(name).map(|&name| name.to_owned());
    let opened = || find(Suite::open(word, &SuiteOptions::default()).ok()?.name());
    let unknown = || unknown_name("suite", word, known.iter().copied());
    find(word).or_else(opened).with_context(|| format!("in these records: {}", unknown()))
}
