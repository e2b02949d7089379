//! Records in the order of git ancestry. Dates never decide it: a rebase or a wrong clock would.

mod git;
mod series;

use std::collections::HashMap;

use anyhow::Result;
use git2::{Oid, Sort};

use crate::Record;
pub use git::{Commit, Git};
pub use series::{Point, Series, Step};

/// The records of one commit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry<'a> {
    /// The commit. Its date and subject are empty if the repository does not hold it.
    pub commit: Commit,
    /// Its records, oldest first.
    pub records: Vec<&'a Record>,
    /// The place in [`History::line`] of the nearest recorded ancestor, by first parents if any.
    pub previous: Option<usize>,
}

/// Every record, sorted by where its commit stands to a tip.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct History<'a> {
    /// The tip and its ancestors, as far as they have records, each after its own ancestors.
    pub line: Vec<Entry<'a>>,
    /// Other commits, in the order of their first records: on other branches, rebased away, or
    /// not fetched.
    pub elsewhere: Vec<Entry<'a>>,
    /// Records of a modified tree, or of no commit.
    pub uncommitted: Vec<&'a Record>,
}

impl<'a> History<'a> {
    /// Orders records, given oldest first, along the ancestry of the revision `tip`. With no
    /// repository, every commit is [`History::elsewhere`].
    pub fn new(git: Option<&Git>, tip: &str, records: &'a [Record]) -> Result<Self> {
        Self::along(git, Some(tip), &Vec::from_iter(records))
    }

    /// The same. With no `tip`, the line holds every commit that the repository knows.
    #[doc(hidden)]
    pub fn along(git: Option<&Git>, tip: Option<&str>, records: &[&'a Record]) -> Result<Self> {
        let mut history = Self::default();
        let mut by_commit: HashMap<&str, Vec<&Record>> = HashMap::new();
        for &record in records {
            match &record.header.source.commit {
                Some(commit) if !record.header.source.modified => {
                    by_commit.entry(commit).or_default().push(record);
                }
                _ => history.uncommitted.push(record),
            }
        }
        if let Some(git) = git {
            let mut tips = match tip {
                Some(tip) => vec![git.resolve(tip)?],
                None => by_commit.keys().filter_map(|id| git.resolve(id).ok()).collect(),
            };
            tips.sort_by(|a, b| a.id.cmp(&b.id));
            history.follow(git, &tips, &mut by_commit)?;
        }
        for id in records.iter().filter_map(|record| record.header.source.commit.as_deref()) {
            let Some(records) = by_commit.remove(id) else { continue };
            let known = git.and_then(|git| git.resolve(id).ok());
            let commit = known.unwrap_or_else(|| Commit { id: id.into(), ..Commit::default() });
            history.elsewhere.push(Entry { commit, records, previous: None });
        }
        Ok(history)
    }

    /// An entry for each of [`History::uncommitted`], with the commit that it started from.
    pub fn uncommitted_entries(&self) -> Vec<Entry<'a>> {
        let entry = |&record: &&'a Record| {
            let id = record.header.source.commit.clone().unwrap_or_default();
            let commit = Commit { id, ..Commit::default() };
            Entry { commit, records: vec![record], previous: None }
        };
        self.uncommitted.iter().map(entry).collect()
    }

    fn follow(
        &mut self,
        git: &Git,
        tips: &[Commit],
        by_commit: &mut HashMap<&str, Vec<&'a Record>>,
    ) -> Result<()> {
        let mut walk = git.repository().revwalk()?;
        walk.set_sorting(Sort::TOPOLOGICAL | Sort::REVERSE)?;
        for tip in tips {
            walk.push(Oid::from_str(&tip.id)?)?;
        }
        let mut nearest: HashMap<Oid, usize> = HashMap::new();
        for id in walk {
            let commit = git.repository().find_commit(id?)?;
            let previous = commit.parent_ids().find_map(|parent| nearest.get(&parent).copied());
            if let Some(records) = by_commit.remove(commit.id().to_string().as_str()) {
                nearest.insert(commit.id(), self.line.len());
                self.line.push(Entry { commit: Commit::from(&commit), records, previous });
            } else if let Some(previous) = previous {
                nearest.insert(commit.id(), previous);
            }
        }
        Ok(())
    }
}
