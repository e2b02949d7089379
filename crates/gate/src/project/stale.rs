//! Whether the running program is older than the source around it.

use std::path::{Path, PathBuf};

use anyhow::Result;
use cutbench_harness::Build;
use cutbench_harness::history::Git;
use cutbench_harness::internal::changed_files;
use git2::Oid;

/// A source file of the checkout around `folder` that has changed since this program was built.
/// A repository that lacks the program's commit is not its source, and has none.
pub fn stale_source(build: &Build, folder: &Path) -> Result<Option<PathBuf>> {
    let (Some(commit), Ok(Some(git))) = (&build.source.commit, Git::around(folder)) else {
        return Ok(None);
    };
    let repository = git.repository();
    let commit = Oid::from_str(commit).and_then(|id| repository.find_commit(id));
    let (Ok(commit), Some(top)) = (commit, repository.workdir()) else { return Ok(None) };
    // An untracked file enters a program only through a change to a tracked one.
    let mut changed = changed_files(repository, &|_| false)?;
    let (then, now) = (commit.tree()?, repository.head()?.peel_to_tree()?);
    let since = repository.diff_tree_to_tree(Some(&then), Some(&now), None)?;
    changed.extend(since.deltas().filter_map(|delta| delta.new_file().path()).map(Path::to_owned));
    if !build.source.modified {
        return Ok(changed.into_iter().find(|path| is_source(path)));
    }
    // What the changes were is not known, so the files' times must tell, as they do for cargo.
    // Any tracked file may have been among them.
    let all = repository.diff_tree_to_tree(None, Some(&now), None)?;
    changed.extend(all.deltas().filter_map(|delta| delta.new_file().path()).map(Path::to_owned));
    let time = |path: &Path| path.metadata().and_then(|found| found.modified()).ok();
    let Some(built) = time(&std::env::current_exe()?) else { return Ok(None) };
    Ok(changed.into_iter().find(|path| is_source(path) && time(&top.join(path)) > Some(built)))
}

/// Whether a file can end up in the program. The built-in suites do.
pub(super) fn is_source(path: &Path) -> bool {
    let has = |extensions: &[&str]| extensions.iter().any(|e| path.extension() == Some(e.as_ref()));
    let is_built_in = has(&["yaml", "tsv"]) && path.parent() == Some(Path::new("suites"));
    has(&["rs", "c", "cpp", "h"])
        || path.ends_with("Cargo.toml")
        || path.ends_with("Cargo.lock")
        || is_built_in
}

#[cfg(test)]
mod tests {
    use std::fs::{self, File};
    use std::time::UNIX_EPOCH;

    use git2::{IndexAddOption, Repository, Signature};

    use super::*;

    #[test]
    fn only_a_change_to_the_programs_own_source_makes_it_stale() {
        let folder = tempfile::tempdir().unwrap();
        let write = |name, text| fs::write(folder.path().join(name), text).unwrap();
        write("lib.rs", "old");
        write("README.md", "old");
        let repository = Repository::init(folder.path()).unwrap();
        let mut index = repository.index().unwrap();
        index.add_all(["*"], IndexAddOption::DEFAULT, None).and_then(|()| index.write()).unwrap();
        let tree = repository.find_tree(index.write_tree().unwrap()).unwrap();
        let who = Signature::now("Test", "test@example.invalid").unwrap();
        let commit = repository.commit(Some("HEAD"), &who, &who, "start", &tree, &[]).unwrap();
        let stale = |commit: &str, modified| {
            let mut build = Build::default();
            (build.source.commit, build.source.modified) = (Some(commit.into()), modified);
            stale_source(&build, folder.path()).unwrap()
        };
        let (commit, source) = (commit.to_string(), Some(PathBuf::from("lib.rs")));
        write("README.md", "newer");
        assert_eq!(stale(&commit, false), None);
        write("lib.rs", "newer");
        assert_eq!((stale(&commit, false), stale(&commit, true)), (source.clone(), source));
        assert_eq!(stale(&"1".repeat(40), false), None);
        File::open(folder.path().join("lib.rs")).unwrap().set_modified(UNIX_EPOCH).unwrap();
        assert_eq!(stale(&commit, true), None);
    }
}
