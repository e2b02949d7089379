//! `cutbench bisect`

mod judge;

use anyhow::{Result, ensure};
use clap::Args;
use cutbench_gate::render::describe;
use cutbench_gate::{Project, bisect};
use serde_json::json;

use crate::execute::Context;
use crate::exit::Exit;
use crate::flags::{Format, SuiteFlags};
use crate::gating::SpeedFlags;
use crate::output::{print, print_json, tell, warn};
use judge::Judge;

#[derive(Args)]
pub struct Bisect {
    /// A commit whose answers, counters and speed are right; the others are judged against it
    #[arg(long, value_name = "REV")]
    good: String,
    /// A later commit that fails
    #[arg(long, value_name = "REV", default_value = "HEAD")]
    bad: String,
    /// The commit's hash, or a JSON object about it
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    speed: SpeedFlags,
    #[command(flatten)]
    suites: SuiteFlags,
}

impl Bisect {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let plans = context.plans(&self.suites)?;
        let project = &Project::of(plans.iter().map(|(_, plan)| plan))?;
        let git = project.git();
        let (good, bad) = (git.resolve(&self.good)?, git.resolve(&self.bad)?);
        ensure!(good != bad, "--good and --bad name the same commit");
        bisect::line(git, &good, &bad)?;
        let mut judge =
            Judge::new(context, project, plans, self.suites, self.speed.settings(false)?);
        let sought = judge.check_ends(&good, &bad)?;
        let culprit = bisect::first_bad(git, &good, &bad, &mut |earlier, commit| {
            let (test, why) = judge.test(earlier, commit, sought);
            tell(commit.short(), why);
            test
        })?;
        let verdict = judge.verdict(&culprit.against, &culprit.commit)?;
        tell("first bad commit", format!("{} {}", culprit.commit.short(), culprit.commit.subject));
        verdict.failures().take(3).for_each(|finding| tell("  because", describe(finding)));
        if !culprit.untested.is_empty() {
            let ids: Vec<&str> = culprit.untested.iter().map(|commit| commit.id.as_str()).collect();
            warn(format!("the cause may lie just before it, in the untestable {}", ids.join(", ")));
        }
        match self.format {
            Format::Table => print(&culprit.commit.id)?,
            Format::Json => print_json(&json!({
                "commit": culprit.commit.id,
                "subject": culprit.commit.subject,
                "untested": culprit.untested,
                "findings": verdict.failures().collect::<Vec<_>>(),
            }))?,
        }
        Ok(Exit::Done)
    }
}
