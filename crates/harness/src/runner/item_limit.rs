//! Refuses an instance of very many items for a variant that needs each by itself.

use anyhow::{Result, ensure};
use cutbench_instances::Problem;
use cutbench_solver::MAX_ITEMS;

use crate::registry::Engine;
use crate::{Plan, Variant};

/// Checks every case before any runs, so that a long run does not end in a refusal.
pub(crate) fn check(plan: &Plan) -> Result<()> {
    let mut problems = plan.indices().map(|index| &plan.problems[index]);
    problems.try_for_each(|problem| plan.variants.iter().try_for_each(|it| check_case(problem, it)))
}

pub(crate) fn check_case(problem: &Problem, variant: &Variant) -> Result<()> {
    let (name, items) = (&problem.name, problem.instance.items());
    let (takes, reason) = match &variant.engine {
        Engine::InProcess(solver) => (solver.takes(&problem.instance), "holds each by itself"),
        Engine::Outside(_) => (items <= MAX_ITEMS, "is given a line for each"),
    };
    ensure!(
        takes,
        "{name} has {items} items, and {} {reason}, up to {MAX_ITEMS}; choose a variant that groups \
         equal lengths",
        variant.name()
    );
    Ok(())
}
