//! The records that a word stands for: those of a file, a folder, a run or a commit.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use cutbench_harness::history::{Commit, Git};
use cutbench_harness::{Loaded, Record, Store};

use super::words::{Kind, as_path, split_kind};

/// The fewest characters by which a run or a commit can be named.
const SHORTEST_NAME: usize = 4;

/// A results folder, and the way to tell the user of damaged records in it.
#[derive(Clone, Copy)]
pub struct Catalog<'c> {
    pub(crate) results: &'c Path,
    /// The folder that the user's paths start from.
    pub(crate) base: &'c Path,
    pub(crate) warn: &'c dyn Fn(&str),
    /// Changes each record that is read with its cases, to see what a report would then say.
    pub(crate) amend: &'c dyn Fn(&mut Record),
}

impl<'c> Catalog<'c> {
    /// The catalog of this results folder.
    pub fn new(results: &'c Path, warn: &'c dyn Fn(&str)) -> Self {
        Self { results, base: Path::new(""), warn, amend: &|_| {} }
    }

    /// The repository that the user stands in, or else the one that holds the results.
    pub fn repository(&self) -> Result<Option<Git>> {
        match Git::around(&Path::new(".").join(self.base))? {
            Some(git) => Ok(Some(git)),
            None => Git::around(self.results),
        }
    }

    /// The repository that knows the commits of most of these records, if one knows any.
    pub(super) fn repository_of(&self, records: &[&Record]) -> Option<Git> {
        let beside = records.iter().filter_map(|record| record.path.as_deref()?.parent()).take(1);
        let known = |git: &Git| {
            let commits = records.iter().filter_map(|record| record.header.source.commit.as_ref());
            commits.filter(|commit| git.resolve(commit).is_ok()).count()
        };
        let places = beside.chain([self.base, Path::new("")]);
        let repositories = places.filter_map(|place| Git::around(place).ok()?);
        repositories.max_by_key(known).filter(|git| known(git) > 0)
    }

    /// The records in the results folder, of which there must be one, without their cases.
    pub fn stored_headers(&self) -> Result<Vec<Record>> {
        let Loaded { records, damaged, .. } = Store::new(self.results).load_headers();
        damaged.iter().for_each(|damage| (self.warn)(damage));
        let folder = self.results.display();
        ensure!(!records.is_empty(), "no sound record in {folder}; `cutbench run` makes one");
        Ok(records)
    }

    /// A record with its cases, or a warning if it is damaged.
    pub fn with_cases(&self, record: &Record) -> Option<Record> {
        let read = Record::read(record.path.as_ref()?);
        let mut read = read.inspect_err(|error| (self.warn)(&format!("{error:#}"))).ok()?;
        (self.amend)(&mut read);
        Some(read)
    }

    /// The records in a file or folder that the user named, of which there must be one.
    pub fn records_at(&self, path: &Path) -> Result<Vec<Record>> {
        let mut loaded = Loaded::from_paths(&[path.to_owned()]);
        if let (false, Some(damage)) = (path.is_dir(), loaded.damaged.first()) {
            bail!("{damage}");
        }
        loaded.damaged.iter().for_each(|damage| (self.warn)(damage));
        loaded.records.retain(|record| record.header.shard.is_none());
        let path = path.display();
        ensure!(
            !loaded.records.is_empty(),
            "no record of a whole run in {path}; shards need `cutbench merge`"
        );
        loaded.records.iter_mut().for_each(self.amend);
        Ok(loaded.records)
    }

    /// The records that a word stands for, with their cases.
    pub fn find_records(&self, word: &str) -> Result<Vec<Record>> {
        let whole = |record: Record| match has_cases(&record) {
            true => Some(record),
            false => self.with_cases(&record),
        };
        Ok(self.find(word)?.into_iter().filter_map(whole).collect())
    }

    /// The same, but those of the results folder come without their cases.
    pub(super) fn find(&self, word: &str) -> Result<Vec<Record>> {
        match as_path(word, self.base) {
            Some(path) => self.records_at(&path),
            None => {
                Ok(self.select(word, &self.stored_headers()?)?.1.into_iter().cloned().collect())
            }
        }
    }

    /// A label for the run or commit that a word names, and its records.
    pub fn select<'a>(
        &self,
        word: &str,
        stored: &'a [Record],
    ) -> Result<(String, Vec<&'a Record>)> {
        let (kind, name) = split_kind(word);
        let resolved = match kind {
            Kind::Run => None,
            _ => self.repository().transpose().map(|git| git?.resolve(name)),
        };
        if kind != Kind::Commit
            && !matches!(resolved, Some(Ok(_)))
            && let Some(run) = of_run(name, stored)?
        {
            return Ok(run);
        }
        ensure!(kind != Kind::Run, "no record is of the run `{name}`");
        let known = resolved.as_ref().and_then(|commit| commit.as_ref().ok());
        match (of_commit(name, known, stored)?, resolved) {
            (Some(found), _) => Ok(found),
            (None, Some(Ok(commit))) => bail!(
                "{name} (commit {0}) has no record in {1}; \
                 `cutbench backfill '{0}^!' SUITE` measures it",
                commit.short(),
                self.results.display()
            ),
            (None, Some(Err(error))) => Err(error).context(format!("no record is of `{name}`")),
            (None, None) => {
                bail!("no record is of `{name}`, and there is no git repository to look it up in")
            }
        }
    }
}

/// Whether a record has been read beyond its header.
pub(super) fn has_cases(record: &Record) -> bool {
    record.cases.len() == record.header.cases
}

type Found<'a> = Option<(String, Vec<&'a Record>)>;

fn of_run<'a>(name: &str, stored: &'a [Record]) -> Result<Found<'a>> {
    let fits = |run: &str| run.starts_with(name) || run.ends_with(name);
    let records = Vec::from_iter(stored.iter().filter(|record| fits(&record.header.run)));
    let Some(first) = records.first().filter(|_| name.len() >= SHORTEST_NAME) else {
        return Ok(None);
    };
    let run = &first.header.run;
    ensure!(records.iter().all(|record| record.header.run == *run), "`{name}` fits several runs");
    Ok(Some((format!("run {run}"), records)))
}

/// A commit that git does not know, or no longer holds, is still found by the start of its hash.
fn of_commit<'a>(name: &str, known: Option<&Commit>, stored: &'a [Record]) -> Result<Found<'a>> {
    let start = known.map_or(name.strip_suffix("-modified").unwrap_or(name), |commit| &commit.id);
    let fits = |record: &&Record| {
        let id = record.header.source.commit.as_deref().unwrap_or_default();
        start.len() >= SHORTEST_NAME && id.starts_with(start)
    };
    let mut records = Vec::from_iter(stored.iter().filter(fits));
    let Some(source) = records.first().map(|&first| &first.header.source) else { return Ok(None) };
    ensure!(
        records.iter().all(|record| record.header.source.commit == source.commit),
        "`{name}` starts several hashes"
    );
    let wants_modified = known.is_none() && name.ends_with("-modified");
    records.retain(|record| record.header.source.modified == wants_modified);
    let label = records.first().map(|record| record.header.source.label()).with_context(|| {
        let (how, label) = (if wants_modified { "without" } else { "with" }, source.label());
        format!("{name} was measured only {how} uncommitted changes; those records are `{label}`")
    })?;
    let is_hash = source.commit.as_ref().is_some_and(|id| id.starts_with(name));
    let label = if known.is_some() && !is_hash { format!("{name} ({label})") } else { label };
    Ok(Some((label, records)))
}
