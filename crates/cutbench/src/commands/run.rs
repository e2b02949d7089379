//! `cutbench run`

use anyhow::Result;
use clap::Args;
use cutbench_harness::{Finished, Plan, Record, Shard, Status};
use cutbench_report::number::counted;

use super::case_json::CaseJson;
use super::fixed_pass;
use crate::execute::{Context, execute, tell_failures};
use crate::exit::Exit;
use crate::flags::{Format, SuiteFlags};
use crate::output::{print, print_json, tell, warn};
use crate::slurm::SlurmFlags;
use crate::summary_table;

#[derive(Args)]
pub struct Run {
    /// A table, or one JSON object a case
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Add each packing and certificate to the JSON
    #[arg(long, conflicts_with = "slurm")]
    packings: bool,
    /// Go on with an interrupted run of the same suites, flags and commit
    #[arg(long)]
    resume: bool,
    /// Store nothing
    #[arg(long, conflicts_with_all = ["resume", "slurm"])]
    no_record: bool,
    /// Run only part I of N, for `merge` to join
    #[arg(long, value_name = "I/N", conflicts_with = "slurm")]
    shard: Option<Shard>,
    #[command(flatten)]
    suites: SuiteFlags,
    #[command(flatten)]
    slurm: SlurmFlags,
}

impl Run {
    pub fn run(self, context: &Context) -> Result<Exit> {
        if let Some(own) = crate::gating::own_suite().filter(|_| self.suites.suites.is_empty()) {
            tell("note", format!("these are the default suites; `cutbench run {own}` runs yours"));
        }
        let mut plans = context.plans(&self.suites)?;
        // Each job of an array makes the pass where the solver is meant to run.
        let passed = match self.slurm.slurm {
            true => Exit::Done,
            false => fixed_pass::before_run(context, (&self.suites, &mut plans))?,
        };
        if passed == Exit::WrongAnswer {
            return Ok(passed);
        }
        let plans: Vec<Plan> = plans.into_iter().map(|(_, plan)| plan).collect();
        if self.slurm.slurm {
            let records =
                self.slurm.run(context, &self.suites.to_arguments(), &plans, self.resume)?;
            return show_records(&records, self.format);
        }
        let mut options = context.run_options();
        options.store = (!self.no_record).then(|| context.store());
        options.resume = self.resume;
        if context.build.profile == "debug" && self.format == Format::Table {
            warn("this is a debug build, so its times mean little");
        }
        let mut records = Vec::new();
        for mut plan in plans {
            plan.shard = self.shard;
            let mut show = |finished: Finished| match self.packings {
                true => print_json(&CaseJson::with_answer(Some(&plan.suite), &finished)),
                false => print_json(&CaseJson::in_suite(&plan.suite, finished.case)),
            };
            let record =
                execute(&plan, &options, (self.format == Format::Json).then_some(&mut show))?;
            self.warn_of_work_limit(&record);
            // What the cases of an earlier run printed is not known.
            if !self.resume {
                plan.unread_patterns(&record).into_iter().for_each(|(_, cause)| warn(cause));
            }
            tell_path(&record);
            fixed_pass::offer_to_shrink(context, &self.suites, (records.len(), &record))?;
            records.push(record);
        }
        Ok(conclude(&records, self.format)?.max(passed))
    }

    /// Someone who sets only a time limit may not know that the suite's work limit still holds.
    fn warn_of_work_limit(&self, record: &Record) {
        let flags = &self.suites.cases;
        let (Some(limit), Some(_), None) =
            (record.header.limits.work, flags.time_limit, flags.work_limit)
        else {
            return;
        };
        let stopped =
            record.cases.iter().filter(|c| c.status == Status::Limit && c.work >= Some(limit));
        if let stopped @ 1.. = stopped.count() {
            let suite = &record.header.suite;
            warn(format!(
                "{suite}: its work limit stopped {}; --work-limit none lifts it",
                counted(stopped, "case")
            ));
        }
    }
}

fn tell_path(record: &Record) {
    record.path.iter().for_each(|path| tell("recorded", path.display()));
}

fn conclude(records: &[Record], format: Format) -> Result<Exit> {
    if format == Format::Table {
        print(summary_table::render(records))?;
    }
    Ok(Exit::of(records))
}

/// Shows records that were run elsewhere as `run` would have, and returns its exit code.
pub(super) fn show_records(records: &[Record], format: Format) -> Result<Exit> {
    for record in records {
        tell_failures(record);
        tell_path(record);
        for case in record.cases.iter().filter(|_| format == Format::Json) {
            print_json(&CaseJson::in_suite(&record.header.suite, case))?;
        }
    }
    conclude(records, format)
}
