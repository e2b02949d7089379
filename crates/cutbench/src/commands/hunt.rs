//! `cutbench hunt`

mod bag;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use clap::Args;
use cutbench_fuzz::internal::{Hunt as Search, HuntEvent, Metric, Origin};
use cutbench_harness::{Suite, parse_count};
use cutbench_instances::Problem;
use cutbench_report::number::{count, counted};

use super::faults::{Kept, lab, progress_line};
use super::fuzz::{show, variants_alone};
use crate::execute::Context;
use crate::exit::Exit;
use crate::flags::{BudgetFlags, Format, SuiteFlags};

/// Each step copies all the items.
const MAX_ITEMS: u64 = 1_000_000;
const SECONDS: f64 = 30.0;
const ITEMS: u64 = 24;
const CAPACITY: u64 = 1000;

#[derive(Args)]
#[command(mut_arg("suites", |arg| arg.help("A suite that gives outside solvers")))]
#[command(mut_arg("capacity", |arg| arg.help_heading(None::<&str>).help("The capacity [default: 1000]")))]
pub struct Hunt {
    /// Seek the most effort as a multiple of this variant's
    #[arg(long, value_name = "B")]
    against: Option<String>,
    /// The items in each instance [default: 24]
    #[arg(long, value_name = "M", value_parser = parse_count, conflicts_with = "from")]
    items: Option<u64>,
    /// Make this instance smaller while it stays hard
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// What counts as effort [default: the first of these that the variants tell]
    #[arg(long, value_parser = ["work", "nodes", "time"])]
    metric: Option<String>,
    /// The folder for the instances and their suite
    #[arg(long, value_name = "DIR", default_value = "hunted")]
    out: PathBuf,
    /// Tables, or one JSON object for each instance
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    budget: BudgetFlags,
    #[command(flatten)]
    suites: SuiteFlags,
}

impl Hunt {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let mut flags = self.suites.clone();
        ensure!(
            flags.cases.variants.len() == 1,
            "name one variant, as in -v mk; --against takes a second"
        );
        ensure!(flags.suites.len() <= 1, "`hunt` takes at most one suite");
        ensure!(
            self.against.as_ref() != flags.cases.variants.first(),
            "--against names the same variant"
        );
        flags.cases.variants.extend(self.against.clone());
        let (lab, options) = (lab(context)?, flags.options()?);
        let (_, plan) = variants_alone(context, &flags)?.remove(0);
        let given = self.from.as_ref().map(|file| self.given(context, file)).transpose()?;
        let origin = match &given {
            Some(problem) => Origin::Instance(&problem.instance),
            None => Origin::Families(context.registry.families(), self.size()?),
        };
        let metrics = [Metric::Work, Metric::Nodes, Metric::Time];
        let search = Search {
            subjects: plan.variants.iter().map(|v| lab.subject(v, None, options.limits)).collect(),
            metric: metrics
                .into_iter()
                .find(|metric| Some(metric.name()) == self.metric.as_deref()),
            seed: options.seed.unwrap_or(0),
            allowance: self.budget.allowance(SECONDS),
            jobs: context.jobs,
        };
        // A folder that cannot be made would otherwise show only after the search.
        std::fs::create_dir_all(&self.out)
            .map_err(|cause| anyhow::anyhow!("cannot write {}: {cause}", self.out.display()))?;
        let (line, mut exit) = (progress_line(plan.variants[0].name())?, Exit::Done);
        let mut tell = |event: HuntEvent| {
            match event {
                HuntEvent::Best(score, runs) => {
                    line.set_message(format!("{} after {runs} runs", count(score)))
                }
                HuntEvent::Smaller(items) => line.set_message(counted(items, "item")),
                HuntEvent::Fault(variant, finding) => {
                    let kept = Kept::new(variant, *finding, &self.out.join("faults"))?;
                    exit = exit.max(kept.exit());
                    line.suspend(|| show(&kept, self.format))?;
                }
            }
            Ok(())
        };
        let bag = search.run(origin, &mut tell);
        line.finish_and_clear();
        let bag = bag?;
        if !bag.found.is_empty() {
            bag::hand_over(
                context,
                (&bag, &plan.variants),
                given.is_some(),
                (&self.out, self.format),
            )?;
        } else if exit == Exit::Done {
            bail!("no instance could be measured; raise the budget or the limits");
        }
        Ok(exit)
    }

    fn size(&self) -> Result<(u64, u64)> {
        let capacity = self.suites.cases.read.capacity.first().map(ToString::to_string);
        let capacity = capacity.map_or(Ok(CAPACITY), |text| parse_count(&text));
        let items = self.items.unwrap_or(ITEMS);
        ensure!((2..=MAX_ITEMS).contains(&items), "--items must be from 2 to {MAX_ITEMS}");
        Ok((items, capacity.map_err(|cause| anyhow!("--capacity: {cause}"))?))
    }

    /// The instance of `--from`.
    fn given(&self, context: &Context, file: &Path) -> Result<Problem> {
        let mut options = self.suites.options()?;
        options.variants.clear();
        let mut plan =
            Suite::open(&file.to_string_lossy(), &options)?.plan(&context.registry, &options)?;
        plan.select(&self.suites.cases.instances)?;
        let many = plan.problems.len();
        ensure!(many == 1, "{} holds {many} instances; choose one with --instance", file.display());
        ensure!(
            plan.problems[0].instance.items() <= MAX_ITEMS,
            "it has too many items to change one by one"
        );
        Ok(plan.problems.remove(0))
    }
}
