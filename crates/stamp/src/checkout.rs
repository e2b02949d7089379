//! The one rule for whether a checkout differs from its commit.
//!
//! It asks `git status`, so that sparse checkouts, filters and every kind of index mean to us what
//! they mean to git. Nothing here writes to the repository.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Error};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Records and baselines are no part of the source.
pub(crate) const RESULTS: &str = "results";

/// The files that make the checkout at `top` differ from its commit, relative to `top`.
///
/// They are the tracked files outside `results/` that `git status` lists, those within submodules
/// too, and the untracked files that it lists and `is_source` accepts.
pub fn changed_files(top: &Path, is_source: &dyn Fn(&Path) -> bool) -> io::Result<Vec<PathBuf>> {
    let mut changed = Vec::new();
    collect(top, Path::new(""), is_source, &mut changed)?;
    changed.retain(|path| !path.starts_with(RESULTS));
    Ok(changed)
}

fn collect(
    top: &Path,
    inside: &Path,
    is_source: &dyn Fn(&Path) -> bool,
    changed: &mut Vec<PathBuf>,
) -> io::Result<()> {
    let format = ["status", "--porcelain=v2", "-z", "--no-renames"];
    let scope = ["--untracked-files=all", "--ignore-submodules=none"];
    let status = git(&top.join(inside), &[&format[..], &scope].concat())?;
    for entry in status.split(|&byte| byte == 0) {
        // The path is the last field. See "Porcelain Format Version 2" in git-status(1).
        let count = match entry.first() {
            Some(b'?') => 2,
            Some(b'1') => 9,
            Some(b'u') => 11,
            _ => continue,
        };
        let fields: Vec<&[u8]> = entry.splitn(count, |&byte| byte == b' ').collect();
        let path = inside.join(path_of(fields[fields.len() - 1]));
        match fields[..] {
            [b"?", _] => changed.extend(is_source(&path).then_some(path)),
            // A submodule at the right commit, with edits or new files in it.
            [b"1", b".M", [b'S', b'.', ..], ..] => collect(top, &path, is_source, changed)?,
            _ => changed.push(path),
        }
    }
    Ok(())
}

/// Sixteen hexadecimal digits that stand for what these files of the checkout now hold.
pub fn digest(top: &Path, files: &[PathBuf]) -> String {
    let mut hasher = DefaultHasher::new();
    for name in files {
        let path = top.join(name);
        (name, path.read_link().ok(), std::fs::read(&path).ok()).hash(&mut hasher);
        if path.join(".git").exists() && !path.is_symlink() {
            let edits = changed_files(&path, &|_| false).unwrap_or_default();
            (git(&path, &["rev-parse", "HEAD"]).ok(), digest(&path, &edits)).hash(&mut hasher);
        }
    }
    format!("{:016x}", hasher.finish())
}

/// The paths that a git command prints with `-z`.
pub fn git_paths(folder: &Path, arguments: &[&str]) -> io::Result<Vec<PathBuf>> {
    let list = git(folder, arguments)?;
    Ok(list.split(|&byte| byte == 0).filter(|path| !path.is_empty()).map(path_of).collect())
}

/// The line that a git command prints.
pub fn git_line(folder: &Path, arguments: &[&str]) -> io::Result<String> {
    Ok(String::from_utf8_lossy(&git(folder, arguments)?).trim_end_matches('\n').to_owned())
}

/// An error holds git's own words, or is of the kind `NotFound` if git is not installed.
fn git(folder: &Path, arguments: &[&str]) -> io::Result<Vec<u8>> {
    let mut command = Command::new("git");
    // Within a git hook these name the hook's repository.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    command.arg("--no-optional-locks").arg("-C").arg(folder).args(arguments);
    let done = command.stdin(Stdio::null()).output()?;
    match done.status.success() {
        true => Ok(done.stdout),
        false => Err(Error::other(String::from_utf8_lossy(&done.stderr).trim())),
    }
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
