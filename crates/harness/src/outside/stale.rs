//! Refuses a solver with no `build:` whose program is older than its tracked source.
//!
//! Nothing says which files went into a program, so this goes by their kinds and, like make, by
//! their times.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{Result, bail};
use cutbench_stamp::internal::{changed_files, git_line, git_paths};
use regex::Regex;

use super::OutsideSolver;

/// The endings of what a compiled program is made from.
const COMPILED_LANGUAGES: [&str; 30] = [
    "c", "cc", "cpp", "cxx", "c++", "cu", "cuh", "h", "hh", "hpp", "hxx", "inc", "inl", "ipp",
    "tcc", "tpp", "f", "for", "f90", "f95", "rs", "go", "java", "kt", "pas", "hs", "ml", "zig",
    "mk", "cmake",
];
const BUILD_FILES: [&str; 5] =
    ["Makefile", "makefile", "GNUmakefile", "CMakeLists.txt", "Cargo.toml"];
const SCRIPT_LANGUAGES: [&str; 6] = ["sh", "py", "pl", "jl", "rb", "in"];
/// A script that only starts a program is short.
const LONGEST_WRAPPER: u64 = 16 << 10;

/// A build tool or a compiler at the start of a shell's command.
static BUILDS: LazyLock<Regex> = LazyLock::new(|| {
    let tools =
        r"make|cmake|ninja|cargo|cc|c\+\+|gcc|g\+\+|clang|clang\+\+|gfortran|javac|go build";
    Regex::new(&format!(r"(?m)(^|[;&|])\s*({tools})([\s;&|]|$)")).expect("the pattern is valid")
});

/// What may keep a later command from running.
static CONDITION: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"\|\||(^|[\s;&])(if|test|case|\[\[?)\s").expect("the pattern is valid")
});

/// Whether a script builds each time that it runs.
fn always_builds(script: &str) -> bool {
    BUILDS.find(script).is_some_and(|found| {
        let before = &script[..found.end()];
        let is_quoted = ['"', '\''].iter().any(|&sign| before.matches(sign).count() % 2 == 1);
        !is_quoted && !CONDITION.is_match(before)
    })
}

/// The tracked files of a folder's checkout that a build may read.
pub(super) fn tracked_sources(folder: &Path) -> Vec<PathBuf> {
    let files = git_paths(folder, &["ls-files", "-z", "--recurse-submodules", ":/"]);
    let is_source = |file: &PathBuf| is_compiled(file) || has_extension(file, &SCRIPT_LANGUAGES);
    files.unwrap_or_default().into_iter().filter(is_source).map(|file| folder.join(file)).collect()
}

impl OutsideSolver {
    pub(crate) fn require_fresh_program(&self) -> Result<()> {
        if self.may_be_stale || self.build.is_some() {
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

    /// What in the checkout can be run and is named by the command, or by scripts that it starts.
    /// A command that builds by itself has nothing that could be stale.
    fn programs(&self, top: &Path) -> Vec<PathBuf> {
        let words = self.arguments(&[]);
        let command = words.join("\n");
        if always_builds(&command) {
            return Vec::new();
        }
        let mut files = self.named_files(&words);
        files.extend(files_in(&command, &[self.folder()]));
        let (mut unread, mut read) = (files.clone(), BTreeSet::new());
        while let Some(script) = unread.pop() {
            let is_new = script.canonicalize().is_ok_and(|path| read.insert(path));
            let Some(text) = wrapper_text(&script).filter(|_| is_new) else { continue };
            if always_builds(&text) {
                return Vec::new();
            }
            let named = files_in(&text, &[self.folder(), script.parent().unwrap_or(top)]);
            unread.extend(named.iter().filter(|file| has_extension(file, &["sh"])).cloned());
            files.extend(named);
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

/// A short script without its comments.
fn wrapper_text(file: &Path) -> Option<String> {
    file.metadata().ok().filter(|found| found.len() <= LONGEST_WRAPPER)?;
    let text = fs::read_to_string(file).ok().filter(|text| !text.contains('\0'))?;
    Some(Vec::from_iter(text.lines().filter(|line| !line.trim_start().starts_with('#'))).join("\n"))
}

/// The files that a script may mean, even as `"$(dirname "$0")/solver"` or `cd build; ./solver`.
fn files_in(script: &str, folders: &[&Path]) -> Vec<PathBuf> {
    let mut words = BTreeSet::new();
    for word in script.split(|c: char| !c.is_alphanumeric() && !"./_-+$".contains(c)) {
        let after_variable =
            word.split_once('/').filter(|(v, _)| v.is_empty() || v.starts_with('$'));
        words.extend([word].into_iter().chain(after_variable.map(|(_, rest)| rest)));
    }
    let words = &words;
    let within = |folder: &Path| Vec::from_iter(words.iter().map(|word| folder.join(word)));
    let named = folders.iter().flat_map(|folder| within(folder));
    let folders: BTreeSet<PathBuf> =
        named.filter(|path| path.is_dir()).chain(folders.iter().map(PathBuf::from)).collect();
    folders.iter().flat_map(|folder| within(folder)).filter(|path| path.is_file()).collect()
}

/// A tracked file that may have gone into the program, and is newer. Both are relative to `top`.
fn newer_source(top: &Path, program: &Path) -> Result<Option<PathBuf>> {
    let mut start = Vec::new();
    // A program that can't be read is not judged.
    let _ = File::open(top.join(program)).and_then(|file| file.take(256).read_to_end(&mut start));
    let name = program.to_string_lossy();
    let mut sources = git_paths(top, &["ls-files", "-z", "--recurse-submodules"])?;
    let is_tracked = sources.iter().any(|file| file == program);
    if start.contains(&0) {
        if is_tracked {
            // A clone gives files their times in any order, so for a committed program only the
            // files that have changed since its commit count.
            let last = ["--literal-pathspecs", "rev-list", "-1", "HEAD", "--", &name];
            if let Some(last) = git_line(top, &last).ok().filter(|id| !id.is_empty()) {
                sources = git_paths(top, &["diff-tree", "-r", "-z", "--name-only", &last, "HEAD"])?;
                sources.extend(changed_files(top, &|_| false)?);
            }
        }
        sources.retain(|file| is_compiled(file));
    } else if is_tracked || program.extension().is_some() {
        return Ok(None);
    } else {
        // The script `solver` may be a copy of `solver.py`, unless it starts that. If git ignores
        // it, it may be made from any script.
        let is_ignored = git_line(top, &["check-ignore", "--", &name]).is_ok();
        let text = wrapper_text(&top.join(program)).unwrap_or_default();
        let started = files_in(&text, &[top, top.join(program).parent().unwrap_or(top)]);
        sources.retain(|file| has_extension(file, &SCRIPT_LANGUAGES));
        if sources.iter().any(|file| started.contains(&top.join(file))) {
            return Ok(None);
        }
        sources.retain(|file| is_ignored || file.file_stem() == program.file_name());
    }
    let time = |file: &Path| top.join(file).metadata().and_then(|found| found.modified()).ok();
    let built = time(program);
    Ok(sources.into_iter().find(|file| time(file) > built))
}

fn is_compiled(file: &Path) -> bool {
    has_extension(file, &COMPILED_LANGUAGES) || BUILD_FILES.iter().any(|name| file.ends_with(name))
}

fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    file.extension().is_some_and(|own| extensions.iter().any(|e| own.eq_ignore_ascii_case(e)))
}

#[cfg(test)]
mod tests {
    use super::always_builds;

    #[test]
    fn only_a_build_that_is_sure_to_run_counts() {
        for script in ["make -s; ./solver", "cd src && make || exit 1\n./solver"] {
            assert!(always_builds(script), "{script}");
        }
        for script in [
            "[ -x ./solver ] || make >&2",
            "if [ ! -x solver ]\nthen\n  make\nfi",
            "echo \"not built; make it first\"",
        ] {
            assert!(!always_builds(script), "{script}");
        }
    }
}
