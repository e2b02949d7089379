//! An outside solver's `build` command, run once for each commit.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::OutsideSolver;
use super::stale::tracked_sources;
use super::supervisor::program_path;
use crate::Source;
use crate::plan::digest;
use crate::source::git_folder;

impl OutsideSolver {
    /// Builds the solver, unless its last build in this folder was of this same clean commit.
    /// One that has no build must not be older than its source.
    pub(crate) fn prepare(&self, source: &Source) -> Result<()> {
        let Some(build) = &self.build else { return self.require_fresh_program() };
        let Some(mut stamp) = self.locked_stamp(build) else { return self.run_build(build) };
        let clean_commit = source.commit.as_deref().filter(|_| !source.modified);
        let mut built = String::new();
        stamp.read_to_string(&mut built)?;
        let mut lines = built.lines();
        let is_current =
            clean_commit.is_some_and(|commit| lines.next() == Some(&self.state(commit)));
        // `git clean` removes what was built and leaves the stamp.
        if is_current && lines.all(|name| self.folder().join(name).exists()) {
            return Ok(());
        }
        stamp.set_len(0)?;
        self.run_build(build)?;
        let Some(commit) = clean_commit else { return Ok(()) };
        let names =
            fs::read_dir(self.folder())?.flatten().filter_map(|e| e.file_name().into_string().ok());
        let lines: Vec<String> = std::iter::once(self.state(commit)).chain(names).collect();
        Ok(stamp.write_all(lines.join("\n").as_bytes())?)
    }

    /// Changes when the user may have built another commit here: with each move of HEAD, with
    /// each file that the command names, and with a source file that was edited and put back.
    fn state(&self, commit: &str) -> String {
        let git = self.stamps.is_none().then(|| git_folder(self.folder())).flatten();
        let moves = git.map(|git| {
            git.join(if git.join("reftable").exists() { "reftable" } else { "logs/HEAD" })
        });
        let changed = |path: PathBuf| fs::metadata(path).and_then(|file| file.modified()).ok();
        let sources = moves.iter().flat_map(|_| tracked_sources(self.folder()));
        let files = self.named_files(&self.command).into_iter().chain(sources);
        let times: Vec<_> = files.chain(moves.clone()).map(changed).collect();
        digest(&(commit, times))
    }

    /// The lock keeps two runs, or the shards of one, from building over each other.
    fn locked_stamp(&self, build: &[String]) -> Option<File> {
        let in_git = || Some(git_folder(self.folder())?.join("cutbench/built"));
        let folder: PathBuf = self.stamps.clone().or_else(in_git)?;
        fs::create_dir_all(&folder).ok()?;
        let path = folder.join(digest(&(self.folder().to_string_lossy(), build, &self.command)));
        let file = File::options().read(true).append(true).create(true).open(path).ok()?;
        let _ = file.lock();
        Some(file)
    }

    fn run_build(&self, build: &[String]) -> Result<()> {
        let context = format!("{}: the build of `{}` failed", self.file.display(), self.name);
        let status = Command::new(program_path(self.folder(), &build[0]))
            .args(&build[1..])
            .current_dir(self.folder())
            .stdin(Stdio::null())
            .stdout(std::io::stderr())
            .status()
            .with_context(|| format!("{context}: cannot start `{}`", build[0]))?;
        ensure!(status.success(), "{context} ({status})");
        Ok(())
    }
}
