//! A short piece of one case, ready to run on either side.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};
use cutbench_harness::{Case, Plan, RunOptions, run};

use crate::Binary;

/// The commit to compare with, and the present source.
pub(super) const SIDES: [usize; 2] = [BASE, HEAD];
pub(super) const BASE: usize = 0;
pub(super) const HEAD: usize = 1;

/// A short piece of one case's search.
pub(super) enum Slice<'a> {
    /// An instance file for a variant of each side's program, up to this much work.
    Own { programs: &'a [Binary; 2], file: PathBuf, variant: &'a str, work: u64 },
    /// Each side's plan of one outside solver on one instance.
    Outside { plans: Box<[Plan; 2]>, options: &'a RunOptions },
}

impl Slice<'_> {
    /// Runs it on one side, under the program in `wrapper` if there is one.
    pub fn run(&self, side: usize, wrapper: &[String]) -> Result<Case> {
        let cases = match self {
            Self::Own { programs, file, variant, work } => {
                programs[side].cases(wrapper, file, variant, *work)
            }
            Self::Outside { plans, options } => {
                let mut plan = plans[side].clone();
                if !wrapper.is_empty() {
                    plan = plan.wrapped(wrapper)?;
                    plan.limits.seconds = Some(100.0 * plan.limits.seconds.unwrap_or(60.0));
                    plan.limits.memory = None;
                }
                run(&plan, options, &mut |_| Ok(())).map(|record| record.cases)
            }
        };
        let checked = cases.and_then(|mut cases| match cases.pop() {
            Some(Case { status, instance, failure: Some(failure), .. })
                if status.exit_code() > 0 =>
            {
                bail!("{instance}: {}", failure.message)
            }
            case => case.context("it ran no case"),
        });
        checked.with_context(|| format!("{} failed", ["the base", "the present source"][side]))
    }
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
        std::fs::copy(from, &to.0).with_context(|| format!("cannot copy {}", from.display()))?;
    }
    Ok(programs)
}

/// Writes the smallest instance there is, and gives its path.
pub(super) fn one_item(folder: &Path) -> Result<String> {
    let file = folder.join("one-item.txt");
    std::fs::write(&file, "1\n1\n1\n")?;
    Ok(file.to_string_lossy().into_owned())
}

/// Whether a program knows a variant's name. It does not if it refuses the name before it runs any
/// case, although it does run without it. A program that can't run at all is an error.
pub(super) fn knows(program: &Binary, variant: &str, folder: &Path) -> Result<bool> {
    let file = one_item(folder)?;
    let mut command = Command::new(&program.0);
    command.args(["run", &file, "--no-record", "--results=.", "--format=json"]);
    command.arg(format!("--variant={variant}")).stdin(Stdio::null());
    let done = command.output().context("cannot start the base")?;
    if done.status.code() != Some(2) || !done.stdout.is_empty() {
        return Ok(true);
    }
    program.measure(&[file]).context("the base failed").map(|_| false)
}
