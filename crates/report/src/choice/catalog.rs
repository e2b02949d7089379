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
}

impl<'c> Catalog<'c> {
    /// The catalog of this results folder.
    pub fn new(results: &'c Path, warn: &'c dyn Fn(&str)) -> Self {
        Self { results, base: Path::new(""), warn }
    }

    /// The repository that the user stands in, or else the one that holds the results.
    pub fn repository(&self) -> Result<Option<Git>> {
        match Git::around(&Path::new(".").join(self.base))? {
            Some(git) => Ok(Some(git)),
            None => Git::around(self.results),
        }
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
        read.inspect_err(|error| (self.warn)(&format!("{error:#}"))).ok()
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
        Ok(loaded.records)
    }

    /// The records that a word stands for, with their cases.
    pub fn find_records(&self, word: &str) -> Result<Vec<Record>> {
        if let Some(path) = as_path(word, self.base) {
            return self.records_at(&path);
        }
        let stored = self.stored_headers()?;
        let (_, records) = self.select(word, &stored)?;
        Ok(records.into_iter().filter_map(|record| self.with_cases(record)).collect())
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
