//! `cutbench accept`

use anyhow::Result;
use clap::Args;
use cutbench_gate::internal::{BASELINE_SEEDS, Draws, Rules, judge_suite, unreported_numbers};
use cutbench_gate::render::describe;
use cutbench_gate::{Baseline, Outcome, Verdict, is_near_the_clock};
use cutbench_harness::Record;
use cutbench_report::number::counted;
use serde::Serialize;

use crate::execute::{Context, execute};
use crate::exit::Exit;
use crate::flags::{Format, SuiteFlags};
use crate::gating::{Freshness, baseline_path, origin, scope, take_in_own_suite};
use crate::output::{plain, print, print_json, tell, warn};

/// The failures that are told, of those that an `accept` refuses or overrules.
const FAILURES_TOLD: usize = 5;

#[derive(Args)]
pub struct Accept {
    /// A line of text, or one JSON object, for each suite
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    freshness: Freshness,
    #[command(flatten)]
    suites: SuiteFlags,
}

#[derive(Serialize)]
struct Accepted {
    suite: String,
    file: String,
    cases: usize,
    /// The seeds of each randomised case, if there is one.
    seeds: Option<u64>,
    changed: bool,
}

impl Accept {
    pub fn run(mut self, context: &Context) -> Result<Exit> {
        take_in_own_suite(context, &mut self.suites);
        let mut plans = context.plans(&self.suites)?;
        // One seed says nothing of the spread, so it takes the flag to get so few.
        for (_, plan) in &mut plans {
            if plan.seeds.count == 1 && self.suites.cases.seeds.is_none() {
                plan.seeds.count = BASELINE_SEEDS;
            }
        }
        self.freshness.require(context, &mut plans)?;
        let (mut baselines, mut origins) = (Vec::new(), Vec::new());
        for (place, (suite, plan)) in plans.iter().enumerate() {
            let path = baseline_path(context, plan);
            let old = Baseline::read(&path)?;
            let argument = self.suites.suites.get(place).unwrap_or(&plan.suite);
            let owner = old.as_ref().and_then(|old| old.origin.as_deref());
            origins.push(origin(suite, argument, &path, owner)?);
            baselines.push(old);
        }
        let (mut answers, mut records) = (Verdict::default(), Vec::new());
        for ((suite, plan), baseline) in plans.iter().zip(&baselines) {
            let mut record = execute(plan, &context.run_options(), None)?;
            plan.refuse_unread_patterns(&mut record);
            answers.judge_answers(&record, baseline.as_ref());
            let rules =
                Rules { thresholds: &suite.thresholds(), numbers: &suite.number_thresholds() };
            answers.add(unreported_numbers(
                &record,
                &scope(context, &self.suites, suite, plan)?,
                rules,
            ));
            records.push(record);
        }
        if answers.outcome() != Outcome::Pass {
            answers
                .failures()
                .take(FAILURES_TOLD)
                .for_each(|found| tell("refused", describe(found)));
            tell("error", "wrong answers and errors can't be accepted; no baseline was written");
            return Ok(answers.outcome().exit_code().into());
        }
        let olds = baselines.into_iter().zip(origins);
        for (((suite, plan), (old, origin)), record) in plans.iter().zip(olds).zip(&records) {
            let scope = scope(context, &self.suites, suite, plan)?;
            let mut verdict = Verdict::default();
            let rules =
                Rules { thresholds: &suite.thresholds(), numbers: &suite.number_thresholds() };
            if let Some(old) = &old {
                let draws = Draws { groups: 1, run: None };
                judge_suite(&mut verdict, (record, old), &scope, rules, draws)?;
            }
            for found in verdict.failures().take(FAILURES_TOLD) {
                tell("accepted", describe(found));
            }
            let mut baseline = old.clone().unwrap_or_default();
            if let unsteady @ 1.. = baseline.accept(record, &scope) {
                warn(format!(
                    "{}: {} stopped by a clock, or nearly, will not be gated; a work limit, or a \
                     longer time limit, makes counters repeat",
                    plan.suite,
                    counted(unsteady, "case")
                ));
            }
            baseline.keep_numbers(|name| rules.numbers.contains_key(name));
            baseline.origin = Some(origin);
            warn_of_close_solves(record);
            let path = baseline_path(context, plan);
            baseline.write(&path)?;
            self.show(&Accepted {
                suite: plan.suite.clone(),
                file: path.display().to_string(),
                cases: plan.problems.len() * plan.variants.len(),
                seeds: record
                    .header
                    .variants
                    .iter()
                    .any(|v| v.randomised)
                    .then_some(plan.seeds.count),
                changed: old != Some(baseline),
            })?;
        }
        Ok(Exit::Done)
    }

    fn show(&self, accepted: &Accepted) -> Result<()> {
        let Accepted { file, cases, seeds, changed, .. } = accepted;
        let state = if *changed { "commit this file" } else { "as before" };
        let seeds = seeds.map_or(String::new(), |n| format!(", with {}", counted(n, "seed")));
        match self.format {
            Format::Json => print_json(accepted),
            Format::Table => print(plain(&format!(
                "{file}: {} accepted{seeds}; {state}",
                counted(cases, "case")
            ))),
        }
    }
}

fn warn_of_close_solves(Record { header, cases, .. }: &Record) {
    let solved = cases.iter().filter(|case| case.is_solved());
    let close = solved.filter(|case| is_near_the_clock(case.seconds, &header.limits)).count();
    if close > 0 {
        warn(format!(
            "{}: {} took over a quarter of the time limit, and may count as lost on a slower \
             machine; raise the limit",
            header.suite,
            counted(close, "solve")
        ));
    }
}
