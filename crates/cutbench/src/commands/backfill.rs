//! `cutbench backfill`

use std::collections::HashSet;

use anyhow::{Result, ensure};
use clap::Args;
use cutbench_gate::Project;
use cutbench_harness::history::{Commit, Git};
use cutbench_harness::{Plan, Record, Suite};
use cutbench_instances::content_hash;
use serde_json::json;

use crate::execute::{Context, execute};
use crate::exit::Exit;
use crate::flags::{Format, SuiteFlags};
use crate::gating::run_arguments;
use crate::output::{plain, print, print_json, tell, warn};

#[derive(Args)]
pub struct Backfill {
    /// As in git: A..B for the commits after A up to B, B for B and all before it, B^! for B alone
    range: String,
    /// Only the newest N commits of the range
    #[arg(long, short = 'n', value_name = "N")]
    max_count: Option<usize>,
    /// Measure again what is recorded already, say for times from this machine
    #[arg(long)]
    force: bool,
    /// A line of text, or one JSON object, for each commit
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    suites: SuiteFlags,
}

impl Backfill {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let plans = context.plans(&self.suites)?;
        let project = Project::of(plans.iter().map(|(_, plan)| plan))?;
        let commits = self.commits(project.git())?;
        let records = context.records().records;
        let mut exit_code = Exit::Done;
        for commit in &commits {
            let had: Option<Vec<&Record>> = (plans.iter())
                .map(|(_, plan)| records.iter().rfind(|record| covers(record, commit, plan)))
                .collect();
            let (state, code) = match had.filter(|_| !self.force) {
                Some(records) => ("skipped", Exit::of(records)),
                None => self.measure(context, &project, commit, &plans).unwrap_or_else(|error| {
                    tell("error", format!("{error:#}"));
                    ("failed", Exit::Error)
                }),
            };
            exit_code = exit_code.max(code);
            let remark = match (state, code) {
                (_, Exit::WrongAnswer) => " (wrong answers)",
                ("skipped" | "recorded", Exit::Error) => " (errors)",
                _ => "",
            };
            let Commit { id, subject, .. } = commit;
            match self.format {
                Format::Json => {
                    print_json(&json!({"commit": id, "state": state, "exit_code": code as u8}))?
                }
                Format::Table => {
                    print(plain(&format!("{} {state:8} {subject}{remark}", commit.short())))?
                }
            }
        }
        Ok(exit_code)
    }

    fn commits(&self, git: &Git) -> Result<Vec<Commit>> {
        ensure!(!self.range.contains("..."), "write the range with two dots, as in A..B");
        let resolve = |end: &str| git.resolve(if end.is_empty() { "HEAD" } else { end });
        let mut commits = match (self.range.strip_suffix("^!"), self.range.split_once("..")) {
            (Some(only), _) => vec![resolve(only)?],
            (None, Some((after, last))) => git.range(Some(&resolve(after)?), &resolve(last)?)?,
            (None, None) => {
                git.fetch_advice().into_iter().for_each(warn);
                git.range(None, &resolve(&self.range)?)?
            }
        };
        ensure!(!commits.is_empty(), "{} holds no commit; the earlier end comes first", self.range);
        Ok(commits.split_off(commits.len().saturating_sub(self.max_count.unwrap_or(usize::MAX))))
    }

    /// Resuming also skips what a commit has under its own, older definition of a suite.
    fn measure(
        &self,
        context: &Context,
        project: &Project,
        commit: &Commit,
        plans: &[(Suite, Plan)],
    ) -> Result<(&'static str, Exit)> {
        tell(commit.short(), "building and running");
        let stored = || context.store().files_of(&commit.id);
        let before = stored();
        let mut code = Exit::Done;
        if project.is_own_source() {
            let mut arguments = run_arguments(context, &self.suites);
            arguments.extend((!self.force).then(|| "--resume".into()));
            code = project
                .binary(commit, &context.build)?
                .record(&arguments, &context.results)?
                .into();
        } else {
            let mut options = context.run_options();
            (options.store, options.resume) = (Some(context.store()), !self.force);
            for (_, plan) in plans {
                let plan = project.plan_at(commit, plan, &context.registry, &context.build)?;
                let (short, suite) = (commit.short(), &plan.suite);
                ensure!(!plan.variants.is_empty(), "{short} has none of the solvers of {suite}");
                code = code.max(Exit::of([&execute(&plan, &options, None)?]));
            }
        }
        ensure!(
            !stored().is_empty(),
            "the program of {} does not record its commit; give `Cli::new` the `stamp!()`",
            commit.short()
        );
        Ok((if stored() == before { "skipped" } else { "recorded" }, code))
    }
}

/// Whether a record holds every case of the plan for this commit.
fn covers(record: &Record, commit: &Commit, plan: &Plan) -> bool {
    let header = &record.header;
    let has_instances = || {
        let hashes: HashSet<&String> = record.cases.iter().map(|case| &case.hash).collect();
        plan.problems.iter().all(|problem| hashes.contains(&content_hash(&problem.instance)))
    };
    header.source.commit.as_ref() == Some(&commit.id)
        && !header.source.modified
        && header.ablation.is_none()
        && (&header.suite, header.limits) == (&plan.suite, plan.limits)
        && (header.seeds == plan.seeds || !header.variants.iter().any(|v| v.randomised))
        && plan.variants.iter().all(|due| header.variants.iter().any(|v| v.name == due.name()))
        && has_instances()
}
