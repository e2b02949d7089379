//! The commit that a record names, for running it again.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cutbench_harness::Build;
use cutbench_harness::history::{Commit, Git};
use git2::Oid;

use super::stale::is_source;
use super::{Cache, Project, cargo};

/// Rust under these folders draws, judges or tests what a solver did, and cannot change it.
const DOWNSTREAM: [&str; 3] = ["crates/report", "crates/gate", "crates/python"];

#[doc(hidden)]
impl Project {
    /// The first checkout around these folders that holds a commit, and that commit.
    pub fn holding(id: &str, folders: &[PathBuf]) -> Result<(Self, Commit)> {
        let mut advice = None;
        for git in folders.iter().filter_map(|folder| Git::around(folder).ok()?) {
            advice = advice.or(git.fetch_advice());
            if let (Ok(commit), Some(top)) = (git.resolve(id), git.repository().workdir()) {
                let top = top.canonicalize()?;
                return Ok((Self { git, top, target: None, cache: Cache::open()? }, commit));
            }
        }
        let advice = advice.unwrap_or("give the command in a clone that holds it");
        anyhow::bail!("commit {id:.12} is in no repository here: {advice}")
    }

    /// The same repository as the source of the running program, whose workspace lies around the
    /// working folder or at the top.
    pub fn into_own_source(self) -> Result<Self> {
        let here = std::env::current_dir()?.canonicalize()?;
        let start = if here.starts_with(&self.top) { &here } else { &self.top };
        let missing = || format!("the source of this program is not in {}", start.display());
        let target = Some(cargo::Target::find(&self.top, start)?.with_context(missing)?);
        Ok(Self { target, ..self })
    }

    /// The folder of a copy of a commit's files.
    pub fn files_at(&self, commit: &Commit) -> Result<PathBuf> {
        self.copy_of(commit).map(|(_lock, [copy, _])| copy)
    }

    /// The top of the checkout.
    pub fn top(&self) -> &Path {
        &self.top
    }

    /// Whether a program has all the source that can affect counters in common with a commit.
    pub fn counts_alike(&self, commit: &Commit, build: &Build) -> bool {
        let repository = self.git.repository();
        let tree = |id: &str| repository.find_commit(Oid::from_str(id).ok()?).ok()?.tree().ok();
        let own = build.source.commit.as_deref().filter(|_| !build.source.modified);
        let Some((then, now)) = tree(&commit.id).zip(own.and_then(tree)) else { return false };
        repository.diff_tree_to_tree(Some(&then), Some(&now), None).is_ok_and(|changes| {
            !changes.deltas().filter_map(|change| change.new_file().path()).any(affects_counters)
        })
    }
}

fn affects_counters(path: &Path) -> bool {
    let is_test = path.iter().any(|folder| folder == "tests" || folder == "benches");
    is_source(path) && !is_test && !DOWNSTREAM.iter().any(|folder| path.starts_with(folder))
}

impl Cache {
    /// The results folder of the rerun with this name. Unless it is resumed, it starts empty.
    #[doc(hidden)]
    pub fn rerun(&self, name: &str, resume: bool) -> Result<PathBuf> {
        let path = Path::new("reruns").join(name);
        if !resume {
            let folder = self.folder(&path)?;
            std::fs::remove_dir_all(&folder)
                .with_context(|| format!("cannot empty {}", folder.display()))?;
        }
        self.folder(path)
    }
}

#[cfg(test)]
mod tests {
    use git2::{IndexAddOption, Repository, Signature};

    use super::*;

    #[test]
    fn only_a_change_that_can_reach_a_solver_calls_for_a_build() {
        let folder = tempfile::tempdir().unwrap();
        let repository = Repository::init(folder.path()).unwrap();
        let commit_with = |name: &str| {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap())
                .and_then(|()| std::fs::write(path, name))
                .unwrap();
            let mut index = repository.index().unwrap();
            index.add_all(["*"], IndexAddOption::DEFAULT, None).unwrap();
            let tree = repository.find_tree(index.write_tree().unwrap()).unwrap();
            let who = Signature::now("Test", "test@example.invalid").unwrap();
            repository.commit(None, &who, &who, name, &tree, &[]).unwrap().to_string()
        };
        let git = Git::around(folder.path()).unwrap().unwrap();
        let then = git.resolve(&commit_with("crates/solver/src/lib.rs")).unwrap();
        let cache = Cache(folder.path().into());
        let project = Project { git, top: folder.path().into(), target: None, cache };
        let is_alike = |name: &str, modified| {
            let mut build = Build::default();
            (build.source.commit, build.source.modified) = (Some(commit_with(name)), modified);
            project.counts_alike(&then, &build)
        };
        for name in [
            "results/runs/a.jsonl",
            "docs/a.md",
            "crates/report/src/a.rs",
            "crates/solver/tests/a.rs",
        ] {
            assert!(is_alike(name, false), "{name}");
        }
        assert!(!is_alike("README.md", true));
        assert!(!is_alike("crates/solver/src/cut.rs", false));
    }
}
