//! Outside solvers: any program that reads a BPP file and prints an answer, as JSON or as text.

mod build;
mod case;
mod choice;
mod colour;
mod copy;
mod json;
mod overdue;
mod placeholders;
mod processes;
mod replay;
mod stale;
mod supervisor;
mod text;
mod usual_build;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::Answer;
use crate::suite::Domain;
pub(crate) use choice::{Choice, OutsideCut};
pub(crate) use placeholders::PLACEHOLDERS;
pub use replay::crash_by;
pub use supervisor::supervise_if_asked;
pub(crate) use text::Patterns;
pub use usual_build::usual_build;

/// The time limit of an outside solver in a run that has none, since it knows no work limit.
pub(crate) const DEFAULT_SECONDS: f64 = 60.0;

/// A program from a suite's `solvers:`.
#[derive(Clone, Debug)]
pub struct OutsideSolver {
    pub(crate) name: String,
    /// The suite file, as an absolute path. The program runs in its folder.
    pub(crate) file: PathBuf,
    pub(crate) command: Vec<String>,
    pub(crate) build: Option<Vec<String>>,
    /// Each parameter's default.
    pub(crate) params: BTreeMap<String, String>,
    /// The values that a parameter may take, where the suite says.
    pub(crate) domains: BTreeMap<String, Domain>,
    pub(crate) cuts: BTreeMap<String, OutsideCut>,
    /// The variant of it that runs.
    pub(crate) choice: Choice,
    pub(crate) order: Order,
    pub(crate) reads_stdin: bool,
    /// How to read its output, if that is not JSON.
    pub(crate) patterns: Option<Patterns>,
    /// The exit codes besides 0 after which its answer counts.
    pub(crate) exit_codes: Vec<u8>,
    /// Seconds past the time limit in which it may start up and print.
    pub(crate) grace: f64,
    /// Whether the `seconds` in its answer count, in place of its process's.
    pub(crate) times_itself: bool,
    pub(crate) repeatable: bool,
    /// Warnings about its entry in the suite.
    pub(crate) notes: Vec<String>,
    /// The folder that keeps what it prints.
    pub(crate) logs: Option<PathBuf>,
    /// Where finished builds are noted, for a copy that lies in no repository.
    pub(crate) stamps: Option<PathBuf>,
    /// Whether to run it without asking if its program is older than its source.
    pub(crate) may_be_stale: bool,
}

/// The order of the items in the instance's file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Order {
    /// Longest first.
    #[default]
    Sorted,
    /// By the seed.
    Shuffled,
}

/// What was read from a solver's output.
struct Printed {
    answer: Answer,
    /// Its own figures.
    numbers: BTreeMap<String, f64>,
}

impl OutsideSolver {
    /// Its name in the suite.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn file(&self) -> &Path {
        &self.file
    }

    pub(crate) fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(&self.file)
    }

    /// The files in its folder that these words name.
    fn named_files(&self, words: &[String]) -> Vec<PathBuf> {
        let paths = words.iter().map(|word| self.folder().join(word));
        paths.filter(|path| path.starts_with(self.folder()) && path.is_file()).collect()
    }

    /// The files that are known to be its source.
    pub(crate) fn source_files(&self) -> Vec<PathBuf> {
        self.named_files(&self.build.clone().unwrap_or_else(|| self.arguments(&[])))
    }
}
