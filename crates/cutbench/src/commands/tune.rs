//! `cutbench tune`

use std::cell::Cell;

use anyhow::{Context as _, Result, ensure};
use clap::Args;
use cutbench_harness::internal::{TuneEvent, Tuned, Tuning, pooled};
use cutbench_harness::{Plan, RunOptions, Status};
use cutbench_report::internal::{Gain, objective};
use cutbench_report::number::counted;
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::execute::{Context, describe_failure, execute};
use crate::exit::Exit;
use crate::flags::{BudgetFlags, Format, SuiteFlags};
use crate::output::{plain, print, print_json, tell, warn};

const USUAL_SECONDS: f64 = 60.0;
const BAR_STEPS: u64 = 1000;
/// Candidates that crash are told one by one up to this many.
const ERRORS_TOLD: usize = 5;

#[derive(Args)]
#[command(after_help = "The default --budget is 60 seconds. A third of the instances are held \
                        out of the search, and the winner is judged on those alone.")]
pub struct Tune {
    /// What to make small: nodes, work, time, or a number that the solver prints [default: as in compare]
    #[arg(long, value_name = "NAME")]
    metric: Option<String>,
    /// Change only these cuts and parameters
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    budget: BudgetFlags,
    /// Sentences, or one line of JSON
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Go on with an interrupted search of the same suites, flags and commit
    #[arg(long)]
    resume: bool,
    /// Store nothing
    #[arg(long, conflicts_with = "resume")]
    no_record: bool,
    #[command(flatten)]
    suites: SuiteFlags,
}

#[derive(Serialize)]
struct Line<'a> {
    variant: &'a str,
    start: &'a str,
    metric: Option<&'a str>,
    #[serde(flatten)]
    gain: &'a Gain,
    candidates: usize,
    cases: u64,
    held_out: Vec<&'a str>,
}

impl Tune {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let plan = self.plan(context)?;
        let mut options = context.run_options();
        options.store = (!self.no_record).then(|| context.store());
        options.resume = self.resume;
        let tuned = self.search(&plan, context, &options)?;
        let mut exit = if tuned.has_wrong_answer { Exit::WrongAnswer } else { Exit::Done };
        let (mut gain, mut cases) = (Gain::default(), tuned.cases);
        if tuned.test.variants.len() > 1 {
            let record = execute(&tuned.test, &options, None)?;
            record.path.iter().for_each(|path| tell("recorded", path.display()));
            gain = Gain::of(&record, tuned.metric.as_deref());
            cases += record.cases.len() as u64;
            exit = exit.max(Exit::of([&record]));
        } else if tuned.races == 0 && exit == Exit::Done {
            warn("no race came to an end; give a larger --budget or --cases, or lower limits");
        }
        self.show(&tuned, &gain, cases)?;
        tuned.finish()?;
        Ok(exit)
    }

    fn plan(&self, context: &Context) -> Result<Plan> {
        let plans = Vec::from_iter(context.plans(&self.suites)?.into_iter().map(|(_, plan)| plan));
        let is_one = |plan: &Plan| {
            plan.variants.len() == 1 && plan.variants[0].info() == plans[0].variants[0].info()
        };
        ensure!(plans.iter().all(is_one), "name the one variant to start from, as in --variant mk");
        let is_mixed = plans.iter().any(|plan| plan.limits != plans[0].limits);
        let plan = pooled(plans).context("there is no suite")?;
        if is_mixed {
            warn(format!("the suites' limits differ, so all run with {}", plan.limits));
        }
        Ok(plan)
    }

    fn search(&self, plan: &Plan, context: &Context, options: &RunOptions) -> Result<Tuned> {
        let metric = self.metric.as_deref();
        let tuning = Tuning {
            plan,
            registry: &context.registry,
            only: &self.only,
            allowance: self.budget.allowance(USUAL_SECONDS),
            metric,
            objective: &|record| objective(record, metric),
        };
        let style = ProgressStyle::with_template("tuning {wide_bar} {percent:>3}% {msg}")?;
        let (bar, errors) = (ProgressBar::new(BAR_STEPS).with_style(style), Cell::new(0));
        let say = |label, text: String| bar.suspend(|| tell(label, text));
        let tuned = tuning.search(options, &|event| match event {
            TuneEvent::Resumed(cases) => say("resumed", format!("{} done", counted(cases, "run"))),
            TuneEvent::Ran(share, cases) => {
                bar.set_position((share * BAR_STEPS as f64) as u64);
                bar.set_message(counted(cases, "run"));
            }
            TuneEvent::Leads(name, ratio, runs) => {
                let runs = counted(runs, "run");
                say(
                    "leads",
                    format!("{name}, at {ratio:.2} of the last leader's cost over {runs}"),
                );
            }
            TuneEvent::Failed(case) if case.status == Status::Wrong => {
                say("wrong answer", describe_failure(case));
            }
            TuneEvent::Failed(case) if errors.replace(errors.get() + 1) < ERRORS_TOLD => {
                say("error", describe_failure(case));
            }
            _ => {}
        });
        bar.finish_and_clear();
        if let more @ 1.. = errors.get().saturating_sub(ERRORS_TOLD) {
            tell("error", format!("and {more} more in the search"));
        }
        tuned
    }

    fn show(&self, tuned: &Tuned, gain: &Gain, cases: u64) -> Result<()> {
        let variants = &tuned.test.variants;
        let (start, variant) = (variants[0].name(), variants[variants.len() - 1].name());
        if self.format == Format::Json {
            let held_out = tuned.test.problems.iter().map(|p| p.name.as_str()).collect();
            let (metric, candidates) = (tuned.metric.as_deref(), tuned.candidates);
            return print_json(&Line { variant, start, metric, gain, candidates, cases, held_out });
        }
        let text = format!(
            "Raced {} in {} on {}.\n{}",
            counted(tuned.candidates, "candidate"),
            counted(tuned.cases, "run"),
            counted(tuned.instances, "instance"),
            match variants.len() {
                1 => format!("None beat {start}."),
                _ => format!("The winner is {variant}\n{}", gain.text),
            }
        );
        text.lines().try_for_each(|line| print(plain(line)))
    }
}
