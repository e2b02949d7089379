//! `cutbench ablate`

use anyhow::{Result, ensure};
use clap::Args;
use cutbench_harness::internal::{add_pairs, plan_ablations};
use cutbench_harness::unknown_name;
use cutbench_report::Document;

use super::document::DocumentFlags;
use super::fixed_pass;
use crate::execute::{Context, execute};
use crate::exit::Exit;
use crate::flags::SuiteFlags;
use crate::output::tell;

/// The search with no cut but the continuous bound, without which it is a full enumeration.
const BARE_SEARCH: &str = "mbv";

#[derive(Args)]
#[command(
    after_help = "Tables: ablation, ablation-classes, ablation-matrix, ablation-pairs and failures;\n\
                  on request, instances and cases."
)]
pub struct Ablate {
    /// Also leave out two cuts at a time, to find cuts that cover for each other
    #[arg(long)]
    pairs: bool,
    /// Go on with an interrupted ablation of the same suites, flags and commit
    #[arg(long)]
    resume: bool,
    /// Store nothing
    #[arg(long, conflicts_with = "resume")]
    no_record: bool,
    #[command(flatten)]
    suites: SuiteFlags,
    #[command(flatten)]
    document: DocumentFlags,
}

impl Ablate {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let options = self.document.options()?;
        let names = &self.suites.cases.variants;
        ensure!(!names.is_empty(), "name the variant to take apart, as in --variant mk");
        let mut suites = context.plans(&self.suites)?;
        let problems = suites.iter().flat_map(|(_, plan)| &plan.problems);
        options.check_for_report(problems.flat_map(|problem| problem.params.keys()))?;
        // Only outside solvers have numbers of their own, and only a run tells their names.
        let has_outside = suites.iter().any(|(_, plan)| plan.solver_file().is_some());
        if let Some(name) = options.own_number.as_ref().filter(|name| *name != "memory") {
            ensure!(has_outside, unknown_name("metric", name, ["nodes", "work", "time", "memory"]));
        }
        let passed = fixed_pass::before_run(context, (&self.suites, &mut suites))?;
        if passed == Exit::WrongAnswer {
            return Ok(passed);
        }
        let mut plans = Vec::new();
        for (_, plan) in &suites {
            let mut of_suite = plan_ablations(plan, &context.registry, BARE_SEARCH)?;
            if self.pairs {
                of_suite.iter_mut().try_for_each(|plan| add_pairs(plan, &context.registry))?;
            }
            plans.extend(of_suite.into_iter().enumerate());
        }
        // A variant's suites stay together, since they share a table.
        plans.sort_by_key(|(variant, _)| *variant);
        let mut run_options = context.run_options();
        run_options.store = (!self.no_record).then(|| context.store());
        run_options.resume = self.resume;
        let mut records = Vec::new();
        for (_, plan) in &plans {
            let record = execute(plan, &run_options, None)?;
            record.path.iter().for_each(|path| tell("recorded", path.display()));
            records.push(record);
        }
        self.document.write(&Document::report(&Vec::from_iter(&records), &options)?)?;
        Ok(Exit::of(&records).max(passed))
    }
}
