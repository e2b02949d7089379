//! `cutbench fuzz` and `cutbench shrink`

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::Args;
use cutbench_fuzz::internal::{Campaign, Tally};
use cutbench_harness::internal::Allowance;
use cutbench_harness::{Plan, Suite, Variant};
use cutbench_report::internal::text_table;
use cutbench_report::number::counted;
use cutbench_solver::MAX_ITEMS;

use super::faults::{Kept, built, lab, watch};
use crate::execute::Context;
use crate::exit::Exit;
use crate::flags::{BudgetFlags, Format, SuiteFlags};
use crate::output::{plain, print, print_json, tell, warn};

const SECONDS: f64 = 10.0;
const EXIT_CODES: &str =
    "Exit codes: 3 for a wrong answer, otherwise 2 for a crash or a hang, otherwise 0.";

#[derive(Args)]
struct Output {
    /// The folder for the files of faults
    #[arg(long, value_name = "DIR", default_value = "faults")]
    out: PathBuf,
    /// Text, or one JSON object for each different fault
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Args)]
#[command(after_help = EXIT_CODES)]
#[command(mut_arg("suites", |arg| arg.help("A suite that gives the variants, outside solvers and sizes")))]
pub struct Fuzz {
    /// End at the first fault
    #[arg(long)]
    first: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    budget: BudgetFlags,
    #[command(flatten)]
    suites: SuiteFlags,
}

#[derive(Args)]
#[command(after_help = EXIT_CODES)]
#[command(mut_arg("suites", |arg| arg.required(true).help("The suite or the instance file that fails")))]
#[command(mut_arg("budget", |arg| arg.help("The wall time for shrinking each failure [default: 10]")))]
pub struct Shrink {
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    budget: BudgetFlags,
    #[command(flatten)]
    suites: SuiteFlags,
}

/// The suites' variants with no instances, built and ready to run. No suite is an empty one.
pub fn variants_alone(context: &Context, flags: &SuiteFlags) -> Result<Vec<(Suite, Plan)>> {
    let options = flags.options()?;
    let suites = match flags.suites.is_empty() {
        true => vec![Suite::of_instances(Path::new("."))],
        false => Suite::open_all(&flags.suites, &options)?,
    };
    let plan = |suite: Suite| {
        let variants = suite.variants(&context.registry, &options)?;
        let plan = Plan::new(suite.name(), Vec::new(), variants, suite.limits(&options));
        Ok((suite, built(context, &plan)?))
    };
    suites.into_iter().map(plan).collect()
}

impl Fuzz {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let (lab, options) = (lab(context)?, self.suites.options()?);
        let picks = &self.suites.cases.instances;
        ensure!(picks.is_empty(), "`fuzz` draws its own instances; `shrink` takes --instance");
        let plans = variants_alone(context, &self.suites)?;
        let variants = plans.iter().map(|(_, plan)| plan.variants.len()).sum::<usize>();
        let share = match self.budget.allowance(SECONDS) {
            Allowance::Seconds(seconds) => Allowance::Seconds(seconds / variants as f64),
            Allowance::Cases(runs) => Allowance::Cases(runs / variants as u64),
        };
        let mut exit = Exit::Done;
        for (suite, plan) in &plans {
            let (key, mut limits) = (suite.fuzz_key(&options)?, options.limits);
            limits.memory = plan.limits.memory;
            for variant in &plan.variants {
                let subject = lab.subject(variant, key, limits);
                let is_unsized = subject.is_outside && key.is_none_or(|key| key.capacity.is_none());
                let mut campaign = Campaign::fuzz(subject, options.seed.unwrap_or(0), share);
                campaign.ends_at_first = self.first;
                let (tally, faults) = self.output.watch(context, variant, campaign)?;
                ensure!(tally.runs > 0, "{}: the budget left room for no run", variant.name());
                self.output.sum_up(variant, &tally, faults.len())?;
                if is_unsized
                    && faults.iter().any(|kept| kept.finding.instance.capacity() > 1 << 20)
                {
                    tell(
                        "hint",
                        "the suite key `fuzz` can say that a solver is not meant for such capacities",
                    );
                }
                exit = faults.iter().map(Kept::exit).fold(exit, Exit::max);
                if self.first && !faults.is_empty() {
                    return Ok(exit);
                }
            }
        }
        Ok(exit)
    }
}

impl Shrink {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let (lab, options) = (lab(context)?, self.suites.options()?);
        let mut exit = Exit::Done;
        for (suite, plan) in &context.plans(&self.suites)? {
            if let Some(large) = plan.problems.iter().find(|p| p.instance.items() > MAX_ITEMS) {
                bail!("{} has over {MAX_ITEMS} items, which is too many to shrink", large.name);
            }
            let plan = &built(context, plan)?;
            for variant in &plan.variants {
                let subject = lab.subject(variant, suite.fuzz_key(&options)?, plan.limits);
                let campaign = Campaign::replay(subject, plan, self.budget.allowance(SECONDS));
                let (tally, faults) = self.output.watch(context, variant, campaign)?;
                if faults.is_empty() {
                    let (name, cases) = (variant.name(), counted(tally.instances, "case"));
                    self.output.say(format!(
                        "{name}: no fault in {cases} of {}{}",
                        plan.suite,
                        doubts(&tally)
                    ))?;
                }
                exit = faults.iter().map(Kept::exit).fold(exit, Exit::max);
            }
        }
        Ok(exit)
    }
}

/// Shows a fault in the format that the user asked for.
pub fn show(kept: &Kept, format: Format) -> Result<()> {
    match format {
        Format::Json => print_json(&kept.json()),
        Format::Table => print(format!("{}: {}\n", kept.finding.kind.label(), kept.text()?)),
    }
}

impl Output {
    fn watch(
        &self,
        context: &Context,
        variant: &Variant,
        campaign: Campaign,
    ) -> Result<(Tally, Vec<Kept>)> {
        let mut faults = Vec::new();
        let tally = watch(context, (variant.name(), campaign), &self.out, &mut |kept| {
            show(&kept, self.format)?;
            faults.push(kept);
            Ok(())
        })?;
        Ok((tally, faults))
    }

    fn say(&self, line: String) -> Result<()> {
        if self.format == Format::Table {
            return print(plain(&line));
        }
        tell("tried", line);
        Ok(())
    }

    fn sum_up(&self, variant: &Variant, tally: &Tally, faults: usize) -> Result<()> {
        let found = if faults == 0 { "no fault".into() } else { counted(faults, "fault") };
        let (runs, instances) = (counted(tally.runs, "run"), counted(tally.instances, "instance"));
        let audited = match tally.audited {
            0 => String::new(),
            answers => format!(", with {} of cuts checked", counted(answers, "single answer")),
        };
        let name = variant.name();
        self.say(format!("{name}: {found} in {runs} on {instances}{audited}{}", doubts(tally)))?;
        // An outside solver does not say what its cuts do.
        if tally.cuts.is_empty() {
            return Ok(());
        }
        let counts = |cut: &String| tally.cuts.get(cut).copied().unwrap_or_default();
        let cuts = &variant.info().cuts;
        if self.format == Format::Table {
            let row = |cut: &String| {
                vec![cut.clone(), counts(cut).0.to_string(), counts(cut).1.to_string()]
            };
            let header = ["cut", "asked", "pruned"].map(String::from).to_vec();
            print(format!(
                "{}\n",
                text_table(&Vec::from_iter(std::iter::once(header).chain(cuts.iter().map(row))), 1)
            ))?;
        }
        let idle: Vec<&str> =
            cuts.iter().filter(|cut| counts(cut).1 == 0).map(String::as_str).collect();
        if !idle.is_empty() {
            warn(format!("{name}: never pruned, and so not tested: {}", idle.join(", ")));
        }
        Ok(())
    }
}

/// What could not be judged.
fn doubts(tally: &Tally) -> String {
    let parts = [
        (tally.unconfirmed, "bound", "neither confirmed nor refuted"),
        (tally.too_slow, "run", "too slow to judge"),
    ];
    let parts = parts.iter().filter(|(count, ..)| *count > 0);
    parts.map(|(count, noun, what)| format!("; {} {what}", counted(count, noun))).collect()
}
