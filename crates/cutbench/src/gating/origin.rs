//! Where a baseline's suite comes from. Suites of one name share a baseline's file, and must not
//! replace each other's lines.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use cutbench_harness::{Suite, SuiteOptions};

use super::{checkout_around, relative};

/// No path is written so, since a path never ends with a slash.
const BUILT_IN: &str = "built-in/";

/// The origin of the suite that `argument` names: its path from the top of its checkout, or else
/// from the folder of the results. It is an error if `old` is another suite that still exists.
pub fn origin(suite: &Suite, argument: &str, baseline: &Path, old: Option<&str>) -> Result<String> {
    let text = cutbench_suites::SUITES.iter().find(|(name, _)| *name == suite.name());
    let is_copy = |text: &str| {
        suite.file().is_some_and(|file| std::fs::read_to_string(file).is_ok_and(|own| own == text))
    };
    let is_built_in = text.is_some_and(|(name, text)| *name == argument || is_copy(text));
    let path = if is_built_in { None } else { Some(Path::new(argument).canonicalize()?) };
    let beside_results = std::path::absolute(baseline)?.ancestors().nth(3).map(PathBuf::from);
    let beside_results = beside_results.map(|folder| folder.canonicalize().unwrap_or(folder));
    let checkout =
        checkout_around(path.as_deref().or(beside_results.as_deref()).unwrap_or(baseline));
    let anchors = Vec::from_iter(checkout.into_iter().chain(beside_results));
    let own = match (&path, anchors.first()) {
        (Some(path), Some(anchor)) => relative(path, anchor).to_string_lossy().into_owned(),
        _ => BUILT_IN.to_owned(),
    };
    let Some(old) = old.filter(|&old| old != own) else { return Ok(own) };
    // A file that is gone has been moved, and one that no longer has this name has no claim on it.
    let is_rival = |other: PathBuf| {
        other.canonicalize().ok() != path
            && Suite::open(&other.to_string_lossy(), &SuiteOptions::default())
                .is_ok_and(|other| other.name() == suite.name())
    };
    let is_taken = match old {
        BUILT_IN => text.is_some(),
        _ => anchors.iter().any(|anchor| is_rival(anchor.join(old))),
    };
    ensure!(
        !is_taken,
        "{} is the baseline of {}, and {argument} is another suite that is also called `{}`; give \
         one of them a `name:` of its own or another --results, or delete that baseline",
        baseline.display(),
        if old == BUILT_IN { "the built-in suite" } else { old },
        suite.name()
    );
    Ok(own)
}
