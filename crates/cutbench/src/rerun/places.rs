//! Where the files that a record names may now lie.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cutbench_gate::Project;
use cutbench_harness::history::Commit;
use cutbench_harness::{Record, Source};
use walkdir::{DirEntry, WalkDir};

use super::Settings;
use crate::made_from::checkout_around;

const SEARCH_DEPTH: usize = 5;
/// A search from a home folder must end too.
const MOST_ENTRIES: usize = 200_000;
const NOT_SEARCHED: [&str; 3] = ["target", "node_modules", "site-packages"];

/// The folders that a record's paths may start from, the likeliest first.
pub(super) struct Places(pub Vec<PathBuf>);

impl Places {
    pub fn new(record: &Record, settings: &Settings) -> Self {
        let stored = record.path.as_deref().and_then(|path| path.canonicalize().ok());
        let runs =
            stored.iter().flat_map(|path| path.ancestors()).find(|path| path.ends_with("runs"));
        let around_results = runs.and_then(|runs| runs.ancestors().nth(2));
        let mut places = Vec::new();
        let solvers = settings.solvers.and_then(Path::parent);
        for folder in
            [settings.folder, Some(Path::new("")), around_results, solvers].into_iter().flatten()
        {
            let folder = Path::new(".").join(folder);
            for place in
                [checkout_around(&folder), folder.canonicalize().ok()].into_iter().flatten()
            {
                places.extend(Some(place).filter(|place| !places.contains(place)));
            }
        }
        Self(places)
    }

    /// The files and folders that exist at a stored path.
    pub fn at(&self, path: &str) -> impl Iterator<Item = PathBuf> {
        self.0.iter().map(move |place| place.join(path)).filter(|path| path.exists())
    }

    /// Everything in and under them.
    pub fn search(&self) -> impl Iterator<Item = PathBuf> {
        let is_searched = |entry: &DirEntry| {
            let name = entry.file_name().to_string_lossy();
            entry.depth() == 0 || !name.starts_with('.') && !NOT_SEARCHED.contains(&&*name)
        };
        let outermost = self.0.iter().filter(|place| {
            !place.ancestors().skip(1).any(|above| self.0.iter().any(|p| p == above))
        });
        outermost.flat_map(move |place| {
            let walk = WalkDir::new(place).max_depth(SEARCH_DEPTH).sort_by_file_name();
            walk.into_iter()
                .filter_entry(is_searched)
                .flatten()
                .take(MOST_ENTRIES)
                .map(DirEntry::into_path)
        })
    }

    /// The repository among them that holds this state of the source.
    pub fn project(&self, source: &Source) -> Result<(Project, Commit)> {
        let id = source.commit.as_ref().context("the record names no commit to build")?;
        ensure!(!source.modified, "it ran with changes to {id:.12} that no commit holds");
        Project::holding(id, &self.0)
    }
}

pub(super) fn is_yaml(path: &Path) -> bool {
    path.extension()
        .is_some_and(|end| ["yaml", "yml"].iter().any(|known| end.eq_ignore_ascii_case(known)))
}
