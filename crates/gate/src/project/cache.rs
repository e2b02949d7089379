//! The folder in which other commits are built.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// The folder in which other commits are built. It can be deleted at any time between commands.
#[derive(Clone, Debug)]
pub struct Cache(pub(super) PathBuf);

impl Cache {
    /// `$CUTBENCH_CACHE`, or else `cutbench` in the user's cache folder.
    pub fn open() -> Result<Self> {
        let named = |name| std::env::var_os(name).filter(|v| !v.is_empty()).map(PathBuf::from);
        let root = named("CUTBENCH_CACHE")
            .or_else(|| Some(named("XDG_CACHE_HOME")?.join("cutbench")))
            .or_else(|| Some(named("HOME")?.join(".cache/cutbench")))
            .context("set CUTBENCH_CACHE to a folder in which other commits can be built")?;
        let made = fs::create_dir_all(&root).and_then(|()| root.canonicalize());
        let cause = || format!("cannot make {}; CUTBENCH_CACHE chooses another", root.display());
        made.map(Self).with_context(cause)
    }

    /// A folder within it, which is made if need be.
    pub(crate) fn folder(&self, path: impl AsRef<Path>) -> Result<PathBuf> {
        let folder = self.0.join(path);
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
        Ok(folder)
    }

    /// A folder that is deleted when it is dropped. Unlike `/tmp`, programs can always run in it.
    pub(crate) fn scratch(&self) -> Result<tempfile::TempDir> {
        Ok(tempfile::tempdir_in(self.folder("scratch")?)?)
    }
}

/// Waits until no other process works in this folder, and keeps them out while the result lives.
pub(super) fn lock(folder: &Path) -> Result<File> {
    let locked = File::create(folder.join("lock")).and_then(|file| file.lock().map(|()| file));
    locked.with_context(|| format!("cannot lock {}", folder.display()))
}
