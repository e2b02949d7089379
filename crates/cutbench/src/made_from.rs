//! The suite and flags of a run as its record holds them, with no path of this machine.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{Args, Command, FromArgMatches};
use cutbench_harness::MadeFrom;
use cutbench_harness::history::Git;
use cutbench_instances::ReadOptions;

use crate::flags::SuiteFlags;

/// `suite` is the word that named the suite.
pub fn made_from(suite: &str, flags: &SuiteFlags) -> MadeFrom {
    let mut kept = SuiteFlags { sample: flags.sample, ..SuiteFlags::default() };
    kept.cases.read = flags.cases.read.clone();
    let mut made = MadeFrom::default();
    made.suite = if is_built_in(suite) { suite.to_owned() } else { portable(Path::new(suite)) };
    (made.flags, made.data) = (kept.to_arguments(), flags.data.is_some());
    made.solvers = flags.cases.solvers.as_deref().map(portable);
    made.optima = flags.cases.optima.as_deref().map(portable);
    made
}

pub fn is_built_in(suite: &str) -> bool {
    cutbench_suites::SUITES.iter().any(|(name, _)| *name == suite)
}

/// How these stored flags say that files are read.
pub fn read_options(flags: &[String]) -> Result<ReadOptions> {
    let command = SuiteFlags::augment_args(Command::new("cutbench").no_binary_name(true));
    let parsed =
        command.try_get_matches_from(flags).and_then(|found| SuiteFlags::from_arg_matches(&found));
    let unknown = || format!("this program does not know the flags `{}`", flags.join(" "));
    parsed.ok().with_context(unknown)?.cases.read.options()
}

/// The top of the checkout around a folder, if it lies in one.
pub fn checkout_around(folder: &Path) -> Option<PathBuf> {
    Git::around(folder).ok()??.repository().workdir()?.canonicalize().ok()
}

fn portable(path: &Path) -> String {
    // A link keeps its own place, as a link to a folder of data in a checkout should.
    let whole = match (path.parent(), path.file_name()) {
        (Some(parent), Some(name)) => {
            Path::new(".").join(parent).canonicalize().map(|p| p.join(name))
        }
        _ => path.canonicalize(),
    };
    let whole = whole.unwrap_or_else(|_| path.to_owned());
    let here = Path::new(".");
    let start = checkout_around(here).or_else(|| here.canonicalize().ok());
    let within = |top: PathBuf| whole.strip_prefix(top).ok();
    let inside = start.and_then(within).or_else(|| checkout_around(&whole).and_then(within));
    let inside = inside.unwrap_or(Path::new(whole.file_name().unwrap_or_default()));
    let start = if inside.components().count() > 1 { "" } else { "./" };
    format!("{start}{}", inside.display())
}
