//! One case or a short piece of it, ready to run on either side.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fmt, fs};

use anyhow::{Context, Result, bail};
use cutbench_harness::{Case, Plan, RunOptions, run};

use crate::Binary;
use crate::project::Bounds;

/// The commit to compare with, and the present source.
pub(super) const SIDES: [usize; 2] = [BASE, HEAD];
pub(super) const BASE: usize = 0;
pub(super) const HEAD: usize = 1;

/// A shorter search mostly times the loading of the program, which differs from build to build.
pub(super) const LEAST_SECONDS: f64 = 5e-4;
/// The clocks' resolution, which also keeps a ratio finite.
pub(super) const TICK: f64 = 1e-6;
/// How many times longer a run may take under a wrapper.
const WRAPPED: f64 = 100.0;

/// The side that an error comes from.
#[derive(Debug, PartialEq)]
pub(super) struct Failed(pub usize);

impl fmt::Display for Failed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} failed", ["the base", "the present source"][self.0])
    }
}

/// One case's search, or the start of it.
#[derive(Clone)]
pub(super) enum Slice<'a> {
    /// An instance file, or a folder of them, for a variant of each side's program.
    Own { programs: &'a [Binary; 2], file: PathBuf, variant: &'a str, bounds: Bounds },
    /// Each side's plan of one outside solver on one instance.
    Outside { plans: Box<[Plan; 2]>, options: &'a RunOptions },
}

impl Slice<'_> {
    /// Runs it on one side, with the seed that comes `draw` after its own, under the program in
    /// `wrapper` if there is one. A wrong answer or a crash is an error.
    pub fn run(&self, side: usize, draw: u64, wrapper: &[String]) -> Result<Vec<Case>> {
        let checked = self.run_unchecked(side, draw, wrapper).and_then(|cases| {
            let failed = cases.iter().find(|case| case.status.exit_code() > 0);
            if let Some(Case { instance, failure: Some(failure), .. }) = failed {
                bail!("{instance}: {}", failure.message)
            }
            Some(cases).filter(|cases| !cases.is_empty()).context("it ran no case")
        });
        checked.context(Failed(side))
    }

    fn run_unchecked(&self, side: usize, draw: u64, wrapper: &[String]) -> Result<Vec<Case>> {
        match self {
            Self::Own { programs, file, variant, bounds } => {
                let factor = if wrapper.is_empty() { 1.0 } else { WRAPPED };
                let seconds = bounds.seconds.map(|seconds| factor * seconds);
                let bounds = Bounds { seconds, seed: bounds.seed + draw, ..*bounds };
                programs[side].cases(wrapper, file, variant, bounds)
            }
            Self::Outside { plans, options } => {
                let mut plan = plans[side].clone();
                plan.seeds.first += draw;
                if !wrapper.is_empty() {
                    plan = plan.wrapped(wrapper)?;
                    plan.limits.seconds = Some(WRAPPED * plan.limits.seconds.unwrap_or(60.0));
                    plan.limits.memory = None;
                }
                run(&plan, options, &mut |_| Ok(())).map(|record| record.cases)
            }
        }
    }
}

/// Joins the slices of a built-in variant that have the same bounds, so that they share a process.
/// Their files are copied into `folder`.
pub(super) fn joined<'a>(slices: &[Slice<'a>], folder: &Path) -> Result<Vec<Slice<'a>>> {
    let mut joined: Vec<Slice> = Vec::new();
    for slice in slices {
        let Slice::Own { programs, file, variant, bounds } = slice.clone() else {
            joined.push(slice.clone());
            continue;
        };
        let is_alike =
            |other: &Slice| matches!(other, Slice::Own { bounds: b, .. } if *b == bounds);
        let place = joined.iter().position(is_alike).unwrap_or(joined.len());
        let shared = folder.join(place.to_string());
        fs::create_dir_all(&shared)?;
        fs::copy(&file, shared.join(file.file_name().unwrap_or_default()))?;
        if place == joined.len() {
            joined.push(Slice::Own { programs, file: shared, variant, bounds });
        }
    }
    Ok(joined)
}

/// Runs slices on one side in as few processes as can be, and gives the failed cases too.
pub(super) fn run_all(slices: &[Slice], side: usize, scratch: &Path) -> Result<Vec<Case>> {
    let folder = tempfile::tempdir_in(scratch)?;
    let run = |slice: &Slice| slice.run_unchecked(side, 0, &[]);
    Ok(joined(slices, folder.path())?.iter().map(run).collect::<Result<Vec<_>>>()?.concat())
}

/// Whether an answer is what a wrapper script prints for a program that it could not start.
pub(super) fn is_mute(case: &Case) -> bool {
    let has_counted = case.nodes.or(case.work).is_some_and(|count| count > 0);
    !case.is_solved() && case.failure.is_none() && case.bins.is_none() && !has_counted
}

/// What must be equal on both sides for their times to be about the same search.
pub(super) fn search(case: &Case, is_repeatable: bool) -> impl PartialEq + use<> {
    let counters = is_repeatable.then_some((case.nodes, case.work));
    (case.status, case.bins, case.lower_bound, counters)
}

/// Copies both programs side by side: their paths then differ in nothing that could cost time,
/// and a rebuild during the measurement changes neither.
pub(super) fn stage(sides: [&Binary; 2], folder: &Path) -> Result<[Binary; 2]> {
    let programs = ["base", "head"].map(|name| Binary(folder.join(name)));
    for (Binary(from), to) in sides.into_iter().zip(&programs) {
        fs::copy(from, &to.0).with_context(|| format!("cannot copy {}", from.display()))?;
    }
    Ok(programs)
}

/// Writes the smallest instance there is, and gives its path.
pub(super) fn one_item(folder: &Path) -> Result<String> {
    let file = folder.join("one-item.txt");
    fs::write(&file, "1\n1\n1\n")?;
    Ok(file.to_string_lossy().into_owned())
}

/// Whether a program knows a variant's name. It does not if it refuses the name before it runs any
/// case, although it does run without it. A program that can't run at all is an error.
pub(super) fn knows(program: &Binary, variant: &str, folder: &Path) -> Result<bool> {
    let file = one_item(folder)?;
    let mut command = Command::new(&program.0);
    command.env(crate::project::NO_FIXED_PASS, "1");
    command.args(["run", &file, "--no-record", "--results=.", "--format=json"]);
    command.arg(format!("--variant={variant}")).stdin(Stdio::null());
    let done = command.output().context("cannot start the base")?;
    if done.status.code() != Some(2) || !done.stdout.is_empty() {
        return Ok(true);
    }
    program.measure(&[file]).context(Failed(BASE)).map(|_| false)
}
