//! What the gate's commands share: where baselines are, and what a run may be judged as.

mod origin;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use clap::Args;
use cutbench_gate::speed::{Settings, has_valgrind};
use cutbench_gate::{Baseline, Scope, find_results, stale_source};
use cutbench_harness::history::Git;
use cutbench_harness::{Plan, Record, Seeds, Suite, parse_count, parse_time};

use crate::execute::{Context, execute};
use crate::flags::SuiteFlags;
use crate::output::{shell_words, tell};
pub use origin::origin;

/// The suite that `init` writes.
pub const OWN_SUITE: &str = "cutbench.yaml";

fn checkout_around(path: &Path) -> Option<PathBuf> {
    Git::around(path).ok()??.repository().workdir()?.canonicalize().ok()
}

/// The way to `path` from the folder `start`. Both are absolute and without links.
fn relative(path: &Path, start: &Path) -> PathBuf {
    let shared = path.iter().zip(start).take_while(|(a, b)| a == b).count();
    let up = start.iter().skip(shared).map(|_| "..".as_ref());
    let way = PathBuf::from_iter(up.chain(path.iter().skip(shared)));
    if way.as_os_str().is_empty() { ".".into() } else { way }
}

/// The `cutbench.yaml` at the top of the checkout, or outside a checkout the one in this folder.
pub fn own_suite() -> Option<String> {
    let here = Path::new(".").canonicalize().ok()?;
    let file = checkout_around(&here).unwrap_or(here.clone()).join(OWN_SUITE);
    file.is_file().then(|| relative(&file, &here).to_string_lossy().into_owned())
}

/// Gives a gate command that names no suite the checkout's own, if there is one. The default
/// suites stay if they are gated here too, and can run the variants that the flags ask for.
pub fn take_in_own_suite(context: &Context, flags: &mut SuiteFlags) {
    let Some(own) = own_suite().filter(|_| flags.suites.is_empty()) else { return };
    let defaults = cutbench_suites::DEFAULT.iter().map(|&name| name.to_owned());
    let is_built_in = |name: &String| context.registry.resolve(name, &[]).is_ok();
    let has_defaults =
        defaults.clone().any(|name| Baseline::path(&context.results, &name).exists())
            && (flags.cases.solvers.is_some() || flags.cases.variants.iter().all(is_built_in));
    tell("suites", format!("{own}{}", if has_defaults { " and the default suites" } else { "" }));
    flags.suites = std::iter::once(own).chain(defaults.filter(|_| has_defaults)).collect();
}

/// The results folder when the user names none.
pub fn default_results() -> PathBuf {
    let Ok(here) = Path::new(".").canonicalize() else { return "results".into() };
    let found = find_results(&here);
    found.strip_prefix(&here).unwrap_or(&found).to_owned()
}

/// The baseline of outside solvers belongs to their repository, wherever the command is given.
pub fn baseline_path(context: &Context, plan: &Plan) -> PathBuf {
    let repository =
        |folder: &Path| Some(Git::around(folder).ok()??.repository().path().to_owned());
    let file = plan.solver_file().filter(|_| !context.results_named);
    let is_elsewhere = |folder: &&Path| {
        repository(folder).is_some_and(|theirs| Some(theirs) != repository(Path::new(".")))
    };
    let results = file.as_deref().and_then(Path::parent).filter(is_elsewhere).map(find_results);
    Baseline::path(results.as_ref().unwrap_or(&context.results), &plan.suite)
}

/// How the flags make a plan differ from its suite.
pub fn scope(context: &Context, flags: &SuiteFlags, suite: &Suite, plan: &Plan) -> Result<Scope> {
    let mut unchanged = flags.options()?;
    (unchanged.variants, unchanged.limits, unchanged.no_work_limit) = Default::default();
    let own = suite.variants(&context.registry, &unchanged)?;
    let own = own.iter().map(|variant| variant.name().to_owned());
    Ok(Scope {
        own_variants: (!flags.cases.variants.is_empty()).then(|| own.collect()),
        other_limits: plan.limits != suite.limits(&unchanged),
        some_instances: flags.sample.is_some() || !flags.cases.instances.is_empty(),
    })
}

/// A command of this program on these suites, as the user can paste it.
pub fn command_line(context: &Context, words: &[&str], flags: &SuiteFlags) -> Result<String> {
    let program = std::env::args_os().next().unwrap_or_default().to_string_lossy().into_owned();
    let arguments = flags.to_arguments();
    let results = context.results.to_string_lossy();
    let results = ["--results", &results].into_iter().filter(|_| context.results_named);
    let words = [program.as_str()].into_iter().chain(words.iter().copied());
    shell_words(words.chain(arguments.iter().map(String::as_str)).chain(results))
}

/// The arguments that make another commit's `cutbench run` do the same.
pub fn run_arguments(context: &Context, flags: &SuiteFlags) -> Vec<String> {
    [flags.to_arguments(), vec![format!("--jobs={}", context.jobs)]].concat()
}

/// The number of pairs of a suite and a randomised variant.
pub fn randomised_groups(plans: &[(Suite, Plan)]) -> usize {
    plans.iter().flat_map(|(_, plan)| &plan.variants).filter(|v| v.info().randomised).count()
}

/// Runs one variant of a plan on the instances with these hashes, under other seeds.
pub fn run_seeds(
    context: &Context,
    plan: &Plan,
    (variant, hashes, seeds): (&str, &[String], Seeds),
) -> Result<Record> {
    let mut plan = plan.clone();
    plan.variants.retain(|other| other.name() == variant);
    plan.select(hashes)?;
    plan.seeds = seeds;
    execute(&plan, &context.run_options(), None)
}

/// How layer 3 measures.
#[derive(Args)]
pub struct SpeedFlags {
    /// Count instructions with valgrind in place of timing
    #[arg(long)]
    pub instructions: bool,
    /// How long to go on timing before the result is inconclusive
    #[arg(long, value_name = "TIME", default_value = "50s", value_parser = parse_time)]
    budget: f64,
    /// The work for which a built-in variant is timed on each case whose search is the same
    #[arg(long, value_name = "N", default_value = "3M", value_parser = parse_count)]
    pub slice: u64,
}

impl SpeedFlags {
    pub fn settings(&self, strict: bool) -> Result<Settings> {
        let Self { instructions, budget, slice } = *self;
        ensure!(!instructions || has_valgrind(), "--instructions needs valgrind in PATH");
        Ok(Settings { instructions, budget: Duration::from_secs_f64(budget), slice, strict })
    }
}

#[derive(Args)]
pub struct Freshness {
    /// Go on although the source has changed since this program, or an outside solver, was built
    #[arg(long)]
    allow_stale: bool,
}

impl Freshness {
    /// Refuses to pass off an old program's counters as those of the present source.
    pub fn require(&self, context: &Context, plans: &mut [(Suite, Plan)]) -> Result<()> {
        if self.allow_stale {
            plans.iter_mut().for_each(|(_, plan)| plan.allow_stale_programs());
        } else if plans.iter().any(|(_, plan)| plan.solver_file().is_none())
            && let Some(file) = stale_source(&context.build, Path::new("."))?
        {
            bail!(
                "{} has changed since this program was built from {}; build it again, or pass \
                 --allow-stale to judge the old program",
                file.display(),
                context.build.source.label()
            );
        }
        Ok(())
    }
}
