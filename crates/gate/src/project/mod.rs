//! The repository under test, and its other commits. The checkout and the index are only read.

mod binary;
mod cache;
mod cargo;
mod export;
mod recorded;
mod stale;

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cutbench_harness::history::{Commit, Git};
use cutbench_harness::{Build, Plan, Registry};

pub(crate) use binary::Bounds;
pub use binary::{Binary, NO_FIXED_PASS};
pub use cache::Cache;
pub use stale::stale_source;

/// The repository whose commits a command is about.
pub struct Project {
    git: Git,
    top: PathBuf,
    /// The running program's target, unless outside solvers are under test.
    target: Option<cargo::Target>,
    pub(crate) cache: Cache,
}

impl Project {
    /// The repository of the plans' outside solvers, or if they have none, the source of the
    /// running program around the working folder.
    pub fn of<'a>(plans: impl IntoIterator<Item = &'a Plan>) -> Result<Self> {
        let here = std::env::current_dir()?.canonicalize()?;
        let mut found: Option<(Git, PathBuf, bool)> = None;
        for plan in plans {
            let file = plan.solver_file();
            let folder = file.as_deref().and_then(Path::parent).unwrap_or(&here);
            let outside = || format!("{} is in no git checkout", folder.display());
            let git = Git::around(folder)?.with_context(outside)?;
            let top = git.repository().workdir().with_context(outside)?.canonicalize()?;
            ensure!(
                found.is_none_or(|(_, other, has)| other == top && has == file.is_some()),
                "{} tests another program than the suites before it; give them a command each",
                plan.suite
            );
            found = Some((git, top, file.is_some()));
        }
        let (git, top, has_outside_solvers) = found.context("there is no suite")?;
        let target = match has_outside_solvers {
            true => None,
            false => Some(cargo::Target::find(&top, &here)?.with_context(|| {
                format!(
                    "the source of this program is not in {}, so its other commits can't be \
                     built; go to its folder, or name a suite file that has `solvers:`",
                    here.display()
                )
            })?),
        };
        Ok(Self { git, top, target, cache: Cache::open()? })
    }

    /// Its repository.
    pub fn git(&self) -> &Git {
        &self.git
    }

    /// Whether the running program itself is under test, not outside solvers.
    pub fn is_own_source(&self) -> bool {
        self.target.is_some()
    }

    /// The program of a commit, built with the profile of `like`.
    pub fn binary(&self, commit: &Commit, like: &Build) -> Result<Binary> {
        let target = self.target.as_ref().context("outside solvers are under test")?;
        let built = target.build(self.git.repository(), &commit.id, &like.profile, &self.cache);
        built.map(Binary).with_context(|| export::does_not_build(self.git.repository(), commit))
    }

    /// Whether a commit lacks the file that defines a plan's outside solvers.
    pub(crate) fn lacks_solvers(&self, commit: &Commit, plan: &Plan) -> bool {
        let lacks = || {
            let tree = self.git.repository().find_commit(commit.id.parse().ok()?).ok()?.tree();
            Some(tree.ok()?.get_path(plan.solver_file()?.strip_prefix(&self.top).ok()?).is_err())
        };
        lacks().unwrap_or(false)
    }

    /// A plan with the outside solvers of a commit, built in a copy of its files.
    pub fn plan_at(
        &self,
        commit: &Commit,
        plan: &Plan,
        registry: &Registry,
        build: &Build,
    ) -> Result<Plan> {
        let prepare = || {
            let (_lock, [copy, stamps]) = self.copy_of(commit)?;
            plan.in_copy(registry, &commit.id, [&self.top, &copy, &stamps])?.built(build, None)
        };
        prepare().with_context(|| export::does_not_build(self.git.repository(), commit))
    }

    /// The folders of a commit's files and of the notes on its builds, with a lock on them.
    fn copy_of(&self, commit: &Commit) -> Result<(File, [PathBuf; 2])> {
        let folder = self.cache.folder(format!("commits/{}", commit.id))?;
        let lock = cache::lock(&folder)?;
        let (copy, stamps) = (folder.join("source"), folder.join("built"));
        // A copy serves only until one of the submodules that it lacks has been fetched.
        let missing = export::missing_submodules(self.git.repository(), &commit.id)?;
        let (note, missing) = (stamps.join("missing"), format!("{missing:?}"));
        if !copy.exists() || !std::fs::read_to_string(&note).is_ok_and(|old| old == missing) {
            let _ = std::fs::remove_dir_all(&stamps);
            export::export(self.git.repository(), &commit.id, &copy)?;
            std::fs::create_dir(&stamps)?;
            std::fs::write(note, missing)?;
        }
        Ok((lock, [copy, stamps]))
    }
}

/// The end of a program's complaints.
fn last_lines(output: &[u8]) -> String {
    let text = String::from_utf8_lossy(output);
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    lines[lines.len().saturating_sub(12)..].join("\n")
}
