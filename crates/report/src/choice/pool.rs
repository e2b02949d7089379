//! The records that a report may draw on. Each is read when a question first needs its cases.

use std::cell::{Cell, OnceCell};
use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Context, Result};
use cutbench_harness::history::{Git, History};
use cutbench_harness::{Header, Record};

use super::catalog::has_cases;
use super::words::{as_path, suite_name};
use super::{Catalog, Selection};

/// The records that the user named, and those among which the newest count.
#[derive(Clone)]
pub struct Pool<'c> {
    catalog: Catalog<'c>,
    /// Oldest first.
    records: Vec<Lazy>,
    /// The files that the user named, in that order.
    named: Vec<PathBuf>,
    /// The suites that the user named, in that order.
    suites: Vec<String>,
    /// Whether the user left the choice of runs to us.
    is_whole_store: bool,
}

/// A record whose cases may still be on disk.
#[derive(Clone)]
struct Lazy {
    found: Rc<Record>,
    read: OnceCell<Rc<Record>>,
    /// Shared between copies, so that the damage is told once.
    is_damaged: Rc<Cell<bool>>,
}

impl Lazy {
    fn new(record: Record) -> Self {
        Self { found: Rc::new(record), read: OnceCell::new(), is_damaged: Rc::default() }
    }

    /// As much of it as has been read, unless it has proved damaged.
    fn known(&self) -> Option<&Record> {
        (!self.is_damaged.get()).then(|| &**self.read.get().unwrap_or(&self.found))
    }

    fn whole(&self, catalog: Catalog) -> Option<&Record> {
        if !has_cases(self.known()?) {
            match catalog.with_cases(&self.found) {
                Some(record) => _ = self.read.set(Rc::new(record)),
                None => self.is_damaged.set(true),
            }
        }
        self.known()
    }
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
            records.extend(catalog.find(source)?);
        }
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
        let records = records.into_iter().map(Lazy::new).collect();
        Ok(Self { catalog, records, named, suites, is_whole_store })
    }

    /// The columns for these variants, or for all if there are none. Where a record proves damaged
    /// or holds other instances, an older one takes its place.
    pub fn selection(&self, variants: &[String]) -> Selection<'_> {
        let mut selection = loop {
            let selection = self.choose(variants);
            let due =
                HashSet::<_>::from_iter(selection.records().filter(|r| !has_cases(r)).map(path));
            if due.is_empty() {
                break selection;
            }
            for record in self.records.iter().filter(|record| due.contains(&path(&record.found))) {
                record.whole(self.catalog);
            }
        };
        if let (true, Ok(Some(git))) = (self.is_whole_store, self.catalog.repository()) {
            let later = selection.records().filter_map(|record| self.later_commit(record, &git));
            let later = Vec::from_iter(later);
            selection.warnings.extend(later);
        }
        selection
    }

    fn known(&self) -> impl DoubleEndedIterator<Item = &Record> {
        self.records.iter().filter_map(Lazy::known)
    }

    /// The choice by what has been read so far.
    fn choose(&self, variants: &[String]) -> Selection<'_> {
        let place = |record: &Record| self.named.iter().position(|named| *named == path(record));
        let (mut named, mut others): (Vec<&Record>, Vec<&Record>) =
            self.known().partition(|record| place(record).is_some());
        named.sort_by_key(|record| place(record));
        others.sort_by_key(|record| {
            let suite = &record.header.suite;
            (self.suites.iter().position(|named| named == suite), suite)
        });
        Selection::new(&named, &others, variants)
    }

    /// Names each damaged record, whether it counts or not, and keeps none that it reads for that.
    pub fn tell_damage(&self) {
        self.records.iter().for_each(|record| _ = record.clone().whole(self.catalog));
    }

    /// A pool for each suite. What one reads goes with it, so a long history need not fit in
    /// memory all at once.
    pub fn by_suite(&self) -> impl Iterator<Item = Self> {
        let suites = BTreeSet::from_iter(self.known().map(|record| &record.header.suite));
        suites.into_iter().map(|suite| {
            let mut part = self.clone();
            part.records.retain(|record| record.found.header.suite == *suite);
            part
        })
    }

    /// Every sound record with its cases, oldest first.
    pub fn all(&self) -> Vec<&Record> {
        self.records.iter().filter_map(|record| record.whole(self.catalog)).collect()
    }

    /// The records along the ancestry of a revision, or without one, of all their commits that git
    /// knows.
    pub fn history(&self, ancestry: Option<&str>) -> Result<History<'_>> {
        let records = self.all();
        let git = match ancestry {
            Some(_) => {
                Some(self.catalog.repository()?.context("an ancestry needs a git repository")?)
            }
            None => self.catalog.repository_of(&records),
        };
        History::along(git.as_ref(), ancestry, &records)
    }

    #[deprecated = "`selection` reads what it needs"]
    #[doc(hidden)]
    pub fn read(&mut self, variants: &[String]) -> Result<()> {
        self.selection(variants);
        Ok(())
    }

    #[deprecated = "use `tell_damage`; `history` reads what it needs"]
    #[doc(hidden)]
    pub fn read_superseded(&mut self, _variants: &[String], _has_history: bool) {
        self.tell_damage();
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
        let later = self.known().map(|record| &record.header).rfind(is_later)?;
        let (suite, old, new) = (&header.suite, header.source.label(), later.source.label());
        Some(format!("{suite}: the newest run is of {old}; --from {new} shows a later commit"))
    }
}
