//! Which commit a measurement belongs to.

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use cutbench_stamp::internal::{self as checkout, digest, git_line};
use git2::{ErrorCode, Repository, Status, StatusOptions};

use crate::{Build, Source};

/// The text that `cutbench_stamp::stamp!()` gives.
#[derive(Clone, Copy, Debug)]
pub struct Stamp(pub &'static str);

impl Stamp {
    /// The build that it describes.
    pub fn build(self) -> Build {
        let value = |key: &str| {
            let mut pairs = self.0.split(';').filter_map(|pair| pair.split_once('='));
            pairs.find(|&(name, value)| name == key && !value.is_empty()).map(|p| p.1.to_owned())
        };
        let text = |key| value(key).unwrap_or_default();
        let changes = value("changes");
        Build {
            version: env!("CARGO_PKG_VERSION").into(),
            source: Source { commit: value("commit"), modified: changes.is_some(), changes },
            compiler: text("compiler"),
            profile: text("profile"),
            target: text("target"),
            flags: text("flags"),
        }
    }
}

/// The repository that holds a folder, if one does.
pub fn open_repository(folder: &Path) -> Result<Option<Repository>> {
    let error = match Repository::discover(folder) {
        Ok(repository) => return Ok(Some(repository)),
        Err(error) if error.code() == ErrorCode::NotFound => return Ok(None),
        Err(error) => error,
    };
    let advice = if error.code() == ErrorCode::Owner {
        let whole = folder.canonicalize()?;
        let top = whole.ancestors().find(|above| above.join(".git").exists()).unwrap_or(&whole);
        let quoted = top.to_string_lossy().replace('\'', r"'\''");
        format!("If you trust its owner, run: git config --global --add safe.directory '{quoted}'")
    } else if has_newer_format(&error) {
        "Commands that read the history do not support reftable or SHA-256; `git refs migrate \
         --ref-format=files` converts the first kind"
            .into()
    } else {
        "See what `git status` says there".into()
    };
    let (folder, cause) = (folder.display(), error.message());
    Err(anyhow!("cannot open the git repository around {folder}: {cause}. {advice}"))
}

fn has_newer_format(error: &git2::Error) -> bool {
    ["refstorage", "objectformat", "sha256"].iter().any(|word| error.message().contains(word))
}

/// A checkout that has a commit.
struct Checkout {
    top: PathBuf,
    commit: String,
    /// Nothing where only git itself can read the repository.
    repository: Option<Repository>,
}

impl Checkout {
    fn around(folder: &Path) -> Result<Option<Self>> {
        if Repository::discover(folder).is_err_and(|error| has_newer_format(&error)) {
            let top = git_line(folder, &["rev-parse", "--show-toplevel"]).with_context(|| {
                format!("git cannot read the repository around {}", folder.display())
            })?;
            let top = Path::new(&top).canonicalize()?;
            let commit = git_line(folder, &["rev-parse", "--verify", "HEAD"]).ok();
            return Ok(commit.map(|commit| Self { top, commit, repository: None }));
        }
        let Some(repository) = open_repository(folder)? else { return Ok(None) };
        let (Some(top), Ok(head)) = (repository.workdir(), repository.refname_to_id("HEAD")) else {
            return Ok(None);
        };
        Ok(Some(Self {
            top: top.canonicalize()?,
            commit: head.to_string(),
            repository: Some(repository),
        }))
    }

    fn changed_files(&self, is_source: &dyn Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
        match &self.repository {
            Some(repository) => changed_files(repository, is_source),
            None => Ok(checkout::changed_files(&self.top, is_source)?),
        }
    }

    fn has_committed(&self, file: &Path) -> Result<bool> {
        Ok(match &self.repository {
            Some(repository) => repository.head()?.peel_to_tree()?.get_path(file).is_ok(),
            None => git_line(&self.top, &["cat-file", "-e", &format!("HEAD:{}", file.display())])
                .is_ok(),
        })
    }
}

/// The folder in which git keeps the repository around a folder.
pub(crate) fn git_folder(folder: &Path) -> Option<PathBuf> {
    match open_repository(folder) {
        Ok(found) => found.map(|repository| repository.path().to_owned()),
        Err(_) => git_line(folder, &["rev-parse", "--absolute-git-dir"]).ok().map(PathBuf::from),
    }
}

/// The files that make a checkout differ from its commit, by the rule that also stamps binaries.
/// An untracked file counts if `is_source` accepts it.
pub fn changed_files(
    repository: &Repository,
    is_source: &dyn Fn(&Path) -> bool,
) -> Result<Vec<PathBuf>> {
    let Some(top) = repository.workdir() else { return Ok(Vec::new()) };
    let changed = match checkout::changed_files(top, is_source) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            changed_without_git(repository, is_source)
        }
        other => other.map_err(Into::into),
    };
    changed.with_context(|| format!("cannot tell what has changed in {}", top.display()))
}

/// For machines that lack git, such as some nodes of a cluster. libgit2 knows neither sparse
/// checkouts nor filters, and errs towards "changed".
fn changed_without_git(
    repository: &Repository,
    is_source: &dyn Fn(&Path) -> bool,
) -> Result<Vec<PathBuf>> {
    let mut options = StatusOptions::new();
    options.include_untracked(true).recurse_untracked_dirs(true);
    let entries = repository.statuses(Some(&mut options)).context("git is not installed")?;
    let mut changed: Vec<_> = (entries.iter())
        .map(|entry| {
            (entry.status() == Status::WT_NEW, OsStr::from_bytes(entry.path_bytes()).into())
        })
        .filter(|(is_new, path): &(bool, PathBuf)| !is_new || is_source(path))
        .filter(|(_, path)| !path.starts_with("results"))
        .collect();
    // In git's order, so that the digest is the same with and without it.
    changed.sort_by_key(|&(is_new, _)| is_new);
    Ok(changed.into_iter().map(|(_, path)| path).collect())
}

/// The state of the repository that holds a suite file. Changes under `results` don't count.
///
/// `scripts` are the files that its solvers name. Where no commit holds them, their content counts.
pub(crate) fn source_of_suite(
    file: &Path,
    scripts: &[PathBuf],
    results: Option<&Path>,
) -> Result<Source> {
    let folder = file.parent().unwrap_or(file);
    let named = scripts.iter().map(PathBuf::as_path).chain([file]);
    let named: Vec<PathBuf> = named.filter_map(|path| path.canonicalize().ok()).collect();
    let within = |top: &Path| -> Vec<PathBuf> {
        named.iter().map(|path| path.strip_prefix(top).unwrap_or(path).to_owned()).collect()
    };
    let Some(checkout) = Checkout::around(folder)? else {
        return Ok(Source { changes: Some(digest(folder, &within(folder))), ..Source::default() });
    };
    let top = &checkout.top;
    let named = within(top);
    // Of an untracked repository, git lists only the folder.
    let mut changed = checkout.changed_files(&|new| named.iter().any(|n| n.starts_with(new)))?;
    if let Some(results) = results.and_then(|path| path.canonicalize().ok()).filter(|r| r != top) {
        changed.retain(|path| !top.join(path).starts_with(&results));
    }
    // A suite in an ignored folder is no part of the commit, though git does not list it.
    let suite = file.strip_prefix(top).unwrap_or(file);
    if !checkout.has_committed(suite)? && !changed.iter().any(|path| path == suite) {
        changed.extend(named);
    }
    let changes = (!changed.is_empty()).then(|| digest(top, &changed));
    Ok(Source { commit: Some(checkout.commit), modified: changes.is_some(), changes })
}
