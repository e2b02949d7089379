//! Single cases outside any run, for the commands that make up their own instances.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use cutbench_instances::{Problem, content_hash};
use cutbench_solver::{CutSpec, Instance, Outcome};

use crate::registry::Engine;
use crate::{Case, OutsideSolver, Plan, Registry, RunLimits, Variant, runner, stream};

/// Runs and judges one case exactly as a run would, and records nothing.
pub fn run_once(
    variant: &Variant,
    problem: Problem,
    limits: RunLimits,
    seed: u64,
) -> Result<(Case, Option<Outcome>)> {
    let mut case = Case { variant: variant.name().into(), seed, ..Case::for_problem(&problem) };
    let plan = Plan::new("", vec![problem], Vec::new(), limits);
    let outcome = runner::run_case(&plan, variant, &mut case)?;
    Ok((case, outcome))
}

/// The same variant. An outside solver may pass its time limit by no more than `seconds`.
pub fn with_grace(variant: &Variant, seconds: f64) -> Variant {
    let Engine::Outside(solver) = &variant.engine else { return variant.clone() };
    let grace = solver.grace.min(seconds);
    Variant::outside(Arc::new(OutsideSolver { grace, ..OutsideSolver::clone(solver) }))
}

/// The same registry with each cut replaced.
pub fn map_cuts(registry: &Registry, replace: impl Fn(&CutSpec) -> CutSpec) -> Registry {
    let mut mapped = registry.clone();
    mapped.cuts = registry.cuts().iter().map(replace).collect();
    mapped
}

/// What it takes to run an outside solver's case by hand.
#[derive(Clone, Debug)]
pub struct Replay {
    /// The instance's file, with the items in the order that the solver was given.
    pub text: String,
    /// The folder that it runs in.
    pub folder: PathBuf,
    /// Its command.
    pub words: Vec<String>,
    /// Whether the file is its standard input.
    pub reads_stdin: bool,
}

/// The case of an outside solver on an instance that is kept in `file`, an absolute path.
pub fn replay(
    variant: &Variant,
    (instance, file): (&Instance, &Path),
    limits: &RunLimits,
    seed: u64,
) -> Option<Replay> {
    let Engine::Outside(solver) = &variant.engine else { return None };
    let stream = stream(seed, &content_hash(instance));
    Some(Replay {
        text: solver.order.bpp(instance, stream),
        folder: solver.folder().to_owned(),
        words: solver.command_for(file, limits, stream),
        reads_stdin: solver.reads_stdin,
    })
}
