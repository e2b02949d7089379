//! The records that a report may draw on. Only those that it needs are held with their cases.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use cutbench_harness::history::{Git, History};
use cutbench_harness::{Header, Record};

use super::words::{as_path, suite_name};
use super::{Catalog, Selection};

/// The records that the user named, and those among which the newest count.
pub struct Pool<'c> {
    catalog: Catalog<'c>,
    /// Oldest first.
    records: Vec<Record>,
    /// The files that the user named, in that order.
    named: Vec<PathBuf>,
    /// The suites that the user named, in that order.
    suites: Vec<String>,
    /// The files whose cases are held whole.
    whole: HashSet<PathBuf>,
    /// Whether the user left the choice of runs to us.
    is_whole_store: bool,
}

fn path(record: &Record) -> PathBuf {
    record.path.clone().unwrap_or_default()
}

impl<'c> Pool<'c> {
    /// `words` are suites, record files and folders of records. `source` narrows the results
    /// folder to a commit or a run, or replaces it by a file or a folder.
    pub fn open(catalog: Catalog<'c>, words: &[String], source: Option<&str>) -> Result<Self> {
        let (mut records, mut named, mut suite_words) = (Vec::new(), Vec::new(), Vec::new());
        for word in words {
            let Some(place) = as_path(word, catalog.base) else {
                suite_words.push(word);
                continue;
            };
            let found = catalog.records_at(&place)?;
            named.extend(found.iter().filter(|_| !place.is_dir()).map(path));
            records.extend(found);
        }
        if let Some(source) = source {
            records.extend(catalog.find_records(source)?);
        }
        let whole = records.iter().map(path).collect();
        let is_whole_store = records.is_empty();
        let is_missing = |word: &&String| suite_name(word, &records).is_err();
        if source.is_none() && (is_whole_store || suite_words.iter().any(is_missing)) {
            records.extend(catalog.stored_headers()?);
        }
        let suites = suite_words.iter().map(|word| suite_name(word, &records));
        let suites = suites.collect::<Result<Vec<_>>>()?;
        let mut seen = HashSet::new();
        records.retain(|record| {
            let Header { suite, run, plan, started, .. } = &record.header;
            let is_asked =
                suites.is_empty() || suites.contains(suite) || named.contains(&path(record));
            // Those that the user named come first, so it is their copies that go.
            let identity = [suite, run, plan, started].map(String::clone);
            is_asked && (seen.insert(identity) || named.is_empty())
        });
        records.sort_by(|a, b| a.header.started.cmp(&b.header.started));
        Ok(Self { catalog, records, named, suites, whole, is_whole_store })
    }

    /// The columns for these variants, or for all if there are none. [`Self::read`] must have
    /// been called with the same variants.
    pub fn selection(&self, variants: &[String]) -> Selection<'_> {
        let place = |record: &Record| self.named.iter().position(|named| *named == path(record));
        let (mut named, mut others): (Vec<&Record>, Vec<&Record>) =
            self.records.iter().partition(|record| place(record).is_some());
        named.sort_by_key(|record| place(record));
        others.sort_by_key(|record| {
            let suite = &record.header.suite;
            (self.suites.iter().position(|named| named == suite), suite)
        });
        Selection::new(&named, &others, variants)
    }

    /// Reads the cases of the records that count for these variants. Where one proves damaged or
    /// holds other instances, an older one takes its place.
    pub fn read(&mut self, variants: &[String]) -> Result<()> {
        loop {
            let needed: HashSet<PathBuf> = self.selection(variants).records().map(path).collect();
            if needed.is_subset(&self.whole) {
                break;
            }
            let (catalog, whole) = (self.catalog, &mut self.whole);
            self.records.retain_mut(|record| {
                let is_due = needed.contains(&path(record)) && whole.insert(path(record));
                !is_due || catalog.with_cases(record).map(|read| *record = read).is_some()
            });
        }
        ensure!(!self.records.is_empty(), "no sound record is left to report on");
        if let (true, Ok(Some(git))) = (self.is_whole_store, self.catalog.repository()) {
            let selection = self.selection(variants);
            let later = selection.records().filter_map(|record| self.later_commit(record, &git));
            later.for_each(|warning| (self.catalog.warn)(&warning));
        }
        Ok(())
    }

    /// Reads the records that do not count, so that damaged ones are named. It keeps no more of
    /// them than a history needs, so that memory does not grow much with every run.
    pub fn read_superseded(&mut self, variants: &[String], has_history: bool) {
        let needed: HashSet<PathBuf> = self.selection(variants).records().map(path).collect();
        let (catalog, whole) = (self.catalog, &self.whole);
        self.records.retain_mut(|record| {
            if needed.contains(&path(record)) || whole.contains(&path(record)) {
                return true;
            }
            let Some(read) = catalog.with_cases(record) else { return false };
            if has_history {
                record.cases = read.cases;
            }
            for case in &mut record.cases {
                case.params.clear();
                case.numbers.clear();
                case.cuts = Vec::new();
            }
            true
        });
    }

    /// The records along the ancestry of a revision, or without one in the order of measuring.
    /// [`Self::read_superseded`] must have been called for a history.
    pub fn history(&self, ancestry: Option<&str>) -> Result<History<'_>> {
        let open = |_| self.catalog.repository()?.context("an ancestry needs a git repository");
        let git: Option<Git> = ancestry.map(open).transpose()?;
        History::new(git.as_ref(), ancestry.unwrap_or_default(), &self.records)
    }

    /// After `backfill`, the newest record may be of an old commit.
    fn later_commit(&self, Record { header, .. }: &Record, git: &Git) -> Option<String> {
        let commit = |header: &Header| git.resolve(header.source.commit.as_ref()?).ok();
        let shown = commit(header)?;
        let is_later = |other: &&Header| {
            let base = || git.merge_base(&shown, &commit(other)?).ok();
            (&other.suite, &other.ablation) == (&header.suite, &header.ablation)
                && !other.filtered
                && other.started < header.started
                && other.source.commit != header.source.commit
                && base().is_some_and(|base| base.id == shown.id)
        };
        let later = self.records.iter().map(|record| &record.header).rfind(is_later)?;
        let (suite, old, new) = (&header.suite, header.source.label(), later.source.label());
        Some(format!("{suite}: the newest run is of {old}; --from {new} shows a later commit"))
    }
}
