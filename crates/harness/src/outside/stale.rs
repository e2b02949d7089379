//! Refuses a solver with no `build:` whose program is older than its tracked source.
//!
//! Nothing says which files went into a program, so this goes by their kinds and, like make, by
//! their times.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use cutbench_stamp::internal::{git_line, git_paths};

use super::OutsideSolver;

const COMPILED_LANGUAGES: [&str; 24] = [
    "c", "cc", "cpp", "cxx", "c++", "cu", "h", "hh", "hpp", "hxx", "inl", "ipp", "tpp", "f", "for",
    "f90", "f95", "rs", "go", "java", "kt", "pas", "hs", "ml",
];
const SCRIPT_LANGUAGES: [&str; 6] = ["sh", "py", "pl", "jl", "rb", "in"];
/// A script that only starts a program is short.
const LONGEST_WRAPPER: u64 = 16 << 10;

impl OutsideSolver {
    pub(super) fn require_fresh_program(&self) -> Result<()> {
        if self.may_be_stale {
            return Ok(());
        }
        let top = git_line(self.folder(), &["rev-parse", "--show-toplevel"]).ok();
        let Some(top) = top.and_then(|top| fs::canonicalize(top).ok()) else { return Ok(()) };
        for program in self.programs(&top) {
            if let Some(source) = newer_source(&top, &program)? {
                bail!(
                    "{}: solver `{}`: {} has changed since {} was built; build it again, or give \
                     the solver a `build:`, such as [make], which then runs when it is needed",
                    self.file.display(),
                    self.name,
                    source.display(),
                    program.display(),
                );
            }
        }
        Ok(())
    }

    /// What in the checkout can be run and is named by the command, or by a script that it names.
    fn programs(&self, top: &Path) -> Vec<PathBuf> {
        let words = self.arguments(&[]);
        let mut files = self.named_files(&words);
        files.extend(files_in(&words.join(" "), self.folder()));
        for script in files.clone() {
            let is_short = script.metadata().is_ok_and(|found| found.len() <= LONGEST_WRAPPER);
            let text = is_short.then(|| fs::read_to_string(&script).ok()).flatten();
            let folders = script.parent().into_iter().chain([self.folder()]);
            files
                .extend(folders.flat_map(|folder| files_in(text.as_deref().unwrap_or(""), folder)));
        }
        let is_installed = |file: &Path| {
            let marks = ["pyvenv.cfg", "conda-meta"];
            file.ancestors().any(|above| marks.iter().any(|mark| above.join(mark).exists()))
        };
        let can_run = |file: &Path| {
            has_extension(file, &["jar", "class"])
                || file.metadata().is_ok_and(|found| found.permissions().mode() & 0o111 != 0)
        };
        let mut programs: Vec<PathBuf> = (files.iter().filter_map(|file| file.canonicalize().ok()))
            .filter(|file| can_run(file) && !is_installed(file))
            .filter_map(|file| Some(file.strip_prefix(top).ok()?.to_owned()))
            .collect();
        programs.sort();
        programs.dedup();
        programs
    }
}

/// The files under `folder` that a line of shell names, even as `"$(dirname "$0")/solver"`.
fn files_in(text: &str, folder: &Path) -> Vec<PathBuf> {
    let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
    let words =
        lines.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"./_-+$".contains(c)));
    let paths =
        words.filter(|word| word.contains(['/', '.'])).map(|word| match word.split_once('/') {
            Some((start, rest)) if start.is_empty() || start.starts_with('$') => folder.join(rest),
            _ => folder.join(word),
        });
    paths.filter(|path| path.is_file()).collect()
}

/// A tracked file that may have gone into the program, and is newer. Both are relative to `top`.
fn newer_source(top: &Path, program: &Path) -> Result<Option<PathBuf>> {
    let mut start = Vec::new();
    // A program that can't be read is not judged.
    let _ = File::open(top.join(program)).and_then(|file| file.take(256).read_to_end(&mut start));
    let is_binary = start.contains(&0);
    // A script is a source itself, unless it is made from a file such as `solver.py`.
    if !is_binary && program.extension().is_some() {
        return Ok(None);
    }
    let is_source = |file: &Path| match is_binary {
        true => has_extension(file, &COMPILED_LANGUAGES),
        false => file.file_stem() == program.file_name() && has_extension(file, &SCRIPT_LANGUAGES),
    };
    let mut tracked = git_paths(top, &["ls-files", "-z", "--recurse-submodules"])?;
    if tracked.iter().any(|file| file == program) {
        // A clone gives files their times in any order, so for a committed program only the files
        // that have changed since its commit count.
        let name = program.to_string_lossy();
        let last = git_line(top, &["--literal-pathspecs", "rev-list", "-1", "HEAD", "--", &name]);
        let Some(last) = last.ok().filter(|id| is_binary && !id.is_empty()) else {
            return Ok(None);
        };
        tracked = git_paths(top, &["diff-tree", "-r", "-z", "--name-only", &last, "HEAD"])?;
        tracked.extend(cutbench_stamp::internal::changed_files(top, &|_| false)?);
    }
    let time = |file: &Path| top.join(file).metadata().and_then(|found| found.modified()).ok();
    let built = time(program);
    Ok(tracked.into_iter().find(|file| is_source(file) && time(file) > built))
}

fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    file.extension().is_some_and(|own| extensions.iter().any(|e| own.eq_ignore_ascii_case(e)))
}
