//! The short search for faults that `run`, `ablate` and `check` make before anything else.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use cutbench_fuzz::internal::Campaign;
use cutbench_gate::internal::NO_FIXED_PASS;
use cutbench_gate::{Finding, Kind};
use cutbench_harness::{Case, Finished, Plan, Record, Status, Suite};

use super::faults::{Kept, built, lab, watch};
use crate::execute::{Context, execute};
use crate::exit::Exit;
use crate::flags::SuiteFlags;
use crate::gating::command_line;
use crate::output::tell;

/// Whom the pass is made for, beside the outside solvers of a suite with the key `fuzz`.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    /// The variants with a cut or a solver that the program has registered.
    Registered,
    All,
}

/// The faults that it finds, each with its suite. It ends at the first wrong answer, and leaves
/// the solvers that it built in their plans.
fn faults(
    context: &Context,
    (flags, plans): (&SuiteFlags, &mut [(Suite, Plan)]),
    scope: Scope,
) -> Result<Vec<(String, Kept)>> {
    if std::env::var_os(NO_FIXED_PASS).is_some() {
        return Ok(Vec::new());
    }
    let (lab, options) = (lab(context)?, flags.options()?);
    let (mut found, mut passed) = (Vec::new(), Vec::new());
    for (suite, plan) in plans {
        let key = suite.fuzz_key(&options)?;
        if key.is_some_and(|key| !key.is_on) {
            continue;
        } else if plan.solver_file().is_some() && key.is_none() {
            let key = "fuzz: {items: 30, capacity: 1000000}";
            tell(
                "hint",
                format!(
                    "{}: add the sizes that its solvers take, as in `{key}`, to have them tested for soundness first",
                    plan.suite
                ),
            );
        } else if plan.solver_file().is_some() {
            *plan = built(context, plan)?;
        }
        for variant in &plan.variants {
            let subject = lab.subject(variant, key, Default::default());
            let is_due = match subject.is_outside {
                true => key.is_some(),
                false => scope == Scope::All || !subject.is_built_in,
            };
            let identity =
                (variant.name().to_owned(), plan.solver_file().filter(|_| subject.is_outside), key);
            if !is_due || passed.contains(&identity) {
                continue;
            }
            passed.push(identity);
            let (campaign, folder) =
                (Campaign::fixed_pass(subject), context.results.join("faults"));
            watch(context, (variant.name(), campaign), &folder, &mut |kept| {
                found.push((plan.suite.clone(), kept));
                Ok(())
            })?;
            if found.iter().any(|(_, kept)| kept.exit() == Exit::WrongAnswer) {
                return Ok(found);
            }
        }
    }
    Ok(found)
}

/// Makes the pass before a run and tells of its faults. After a wrong answer nothing is to be run,
/// since an unsound cut would be recorded as a gain.
pub fn before_run(context: &Context, planned: (&SuiteFlags, &mut [(Suite, Plan)])) -> Result<Exit> {
    let found = faults(context, planned, Scope::Registered)?;
    for (_, kept) in &found {
        tell(kept.finding.kind.label(), kept.text()?);
    }
    let exit = found.iter().map(|(_, kept)| kept.exit()).max().unwrap_or_default();
    if exit != Exit::Done {
        let outcome = if exit == Exit::WrongAnswer { ", so nothing was run" } else { "" };
        tell(
            "note",
            format!(
                "the fixed pass found this{outcome}; the suite key `fuzz` limits its sizes or turns it off"
            ),
        );
    }
    Ok(exit)
}

/// The faults that the pass finds before a check, which it makes for the built-in variants too.
pub fn findings(
    context: &Context,
    planned: (&SuiteFlags, &mut [(Suite, Plan)]),
) -> Result<Vec<Finding>> {
    let finding = |(suite, kept): (String, Kept)| {
        tell(kept.finding.kind.label(), kept.text()?);
        let kind = if kept.exit() == Exit::WrongAnswer { Kind::WrongAnswer } else { Kind::Crash };
        let mut finding = Finding::new(kind, kept.line()).in_suite(&suite);
        finding.variant = Some(kept.variant);
        Ok(finding)
    };
    faults(context, planned, Scope::All)?.into_iter().map(finding).collect()
}

/// Runs a plan up to its first wrong answer, after which nothing can change a verdict.
pub fn run_until_wrong(context: &Context, plan: &Plan) -> Result<Record> {
    let (mut plan, is_wrong) = (plan.clone(), Arc::new(AtomicBool::new(false)));
    plan.interrupt = Some(is_wrong.clone());
    let mut watch = |finished: Finished| {
        is_wrong.fetch_or(finished.case.status == Status::Wrong, Ordering::Relaxed);
        Ok(())
    };
    execute(&plan, &context.run_options(), Some(&mut watch))
}

/// The command that shrinks the failure of one case. `flags` must name only the case's suite.
pub fn shrink_command(
    context: &Context,
    mut flags: SuiteFlags,
    (variant, instance, seed): (&str, &str, Option<u64>),
) -> Result<String> {
    (flags.cases.variants, flags.cases.instances) = (vec![variant.into()], vec![instance.into()]);
    (flags.cases.seed, flags.cases.seeds) = (seed.filter(|&seed| seed > 0), None);
    command_line(context, &["shrink"], &flags)
}

/// Gives that command for the gravest failure of each variant in the record of a suite.
pub fn offer_to_shrink(
    context: &Context,
    flags: &SuiteFlags,
    (place, record): (usize, &Record),
) -> Result<()> {
    let mut flags = flags.clone();
    flags.suites = vec![flags.suites.get(place).unwrap_or(&record.header.suite).clone()];
    for variant in &record.header.variants {
        let with = |status| {
            let is_it = |case: &&Case| case.variant == variant.name && case.status == status;
            record.cases.iter().filter(is_it).min_by_key(|case| case.items)
        };
        if let Some(case) = with(Status::Wrong).or_else(|| with(Status::Error)) {
            let case = (case.variant.as_str(), case.instance.as_str(), Some(case.seed));
            tell("shrink it", shrink_command(context, flags.clone(), case)?);
        }
    }
    Ok(())
}
