//! Writes a commit's files into a folder, straight from the object store.

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cutbench_harness::history::Commit;
use git2::{FileMode, Oid, Repository, Tree, TreeWalkMode, TreeWalkResult};

/// Makes `folder` hold exactly the commit's files, those of fetched submodules included.
///
/// A file that is already right keeps its time, and any other gets the present one. So a build
/// tool that goes by times rebuilds just what differs, in whatever order commits are visited.
pub(super) fn export(repository: &Repository, commit: &str, folder: &Path) -> Result<()> {
    let write = || {
        let tree = repository.find_commit(Oid::from_str(commit)?)?.tree()?;
        write_tree(repository, &tree, Path::new(""), folder)
    };
    write().with_context(|| format!("cannot copy commit {commit} to {}", folder.display()))
}

/// The submodules of a commit that [`export`] must leave out, because they have not been fetched.
pub(super) fn missing_submodules(repository: &Repository, commit: &str) -> Result<Vec<PathBuf>> {
    let mut links = Vec::new();
    let tree = repository.find_commit(Oid::from_str(commit)?)?.tree()?;
    tree.walk(TreeWalkMode::PreOrder, |folder, entry| {
        if entry.filemode() == i32::from(FileMode::Commit) {
            links.push((Path::new(folder).join(OsStr::from_bytes(entry.name_bytes())), entry.id()));
        }
        TreeWalkResult::Ok
    })?;
    let mut missing = Vec::new();
    for (path, commit) in links {
        match fetched_submodule(repository, &path, commit) {
            Some(submodule) => {
                let nested = missing_submodules(&submodule, &commit.to_string())?;
                missing.extend(nested.iter().map(|inner| path.join(inner)));
            }
            None => missing.push(path),
        }
    }
    Ok(missing)
}

/// Git keeps a submodule under `modules/` even after later commits have removed it.
fn fetched_submodule(repository: &Repository, path: &Path, commit: Oid) -> Option<Repository> {
    let checked_out = repository.workdir().and_then(|top| Repository::open(top.join(path)).ok());
    let kept = Repository::open_bare(repository.commondir().join("modules").join(path)).ok();
    checked_out.into_iter().chain(kept).find(|found| found.find_commit(commit).is_ok())
}

/// Says that a commit does not build, and names the submodules that may be the cause.
pub(super) fn does_not_build(repository: &Repository, commit: &Commit) -> String {
    let missing = missing_submodules(repository, &commit.id).unwrap_or_default();
    let advice = missing.first().map(|path| {
        let fetch = "git submodule update --init --recursive";
        format!(" (its submodule {} is not fetched; run `{fetch}`)", path.display())
    });
    format!("{} does not build{}", commit.short(), advice.unwrap_or_default())
}

fn write_tree(repository: &Repository, tree: &Tree, inside: &Path, folder: &Path) -> Result<()> {
    if !folder.symlink_metadata().is_ok_and(|found| found.is_dir()) {
        remove(folder)?;
        fs::create_dir_all(folder)?;
    }
    for old in fs::read_dir(folder)? {
        let old = old?;
        if tree.get_name_bytes(old.file_name().as_bytes()).is_none() {
            remove(&old.path())?;
        }
    }
    for entry in tree {
        let name = OsStr::from_bytes(entry.name_bytes());
        ensure!(Path::new(name).file_name() == Some(name), "{name:?} is no name for a file");
        let (inside, path, mode) = (inside.join(name), folder.join(name), entry.filemode());
        if mode == i32::from(FileMode::Tree) {
            write_tree(repository, &repository.find_tree(entry.id())?, &inside, &path)?;
        } else if mode == i32::from(FileMode::Commit) {
            match fetched_submodule(repository, &inside, entry.id()) {
                Some(submodule) => export(&submodule, &entry.id().to_string(), &path)?,
                None => remove(&path)?,
            }
        } else {
            let blob = repository.find_blob(entry.id()).with_context(|| {
                format!("{} is missing; clone without --filter", inside.display())
            })?;
            write_file(&path, blob.content(), mode)?;
        }
    }
    Ok(())
}

fn write_file(path: &Path, content: &[u8], mode: i32) -> Result<()> {
    if mode == i32::from(FileMode::Link) {
        remove(path)?;
        return Ok(symlink(OsStr::from_bytes(content), path)?);
    }
    let is_file = path.symlink_metadata().is_ok_and(|found| found.is_file());
    if !is_file || fs::read(path)? != content {
        remove(path)?;
        fs::write(path, content)?;
    }
    let runs = mode == i32::from(FileMode::BlobExecutable);
    Ok(fs::set_permissions(path, Permissions::from_mode(if runs { 0o755 } else { 0o644 }))?)
}

fn remove(path: &Path) -> std::io::Result<()> {
    match path.symlink_metadata() {
        Ok(found) if found.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
}
