//! `cutbench solve`

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use cutbench_harness::{Case, Finished, Plan, Proof, Seeds, Status, Stop, Suite};
use cutbench_report::number::{counted, seconds};
use cutbench_report::{Drawing, slug};

use super::case_json::CaseJson;
use super::document::{names_folder, write_file};
use crate::built_in::DEFAULT_SOLVER;
use crate::execute::Context;
use crate::flags::{CaseFlags, Format};
use crate::output::{plain, print, print_json, warn};
use crate::watch::WatchFlags;

/// The time limit of a case for which the user sets no limit.
const DEFAULT_SECONDS: f64 = 60.0;

#[derive(Args)]
pub struct Solve {
    /// Instance files, or folders of them
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// A drawing, or one JSON object a case
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also draw each packing as SVG: in this file, or in this folder if there are several
    #[arg(long, value_name = "PATH")]
    svg: Option<PathBuf>,
    /// Draw every pattern and length of a large packing
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    watch: WatchFlags,
    #[command(flatten)]
    cases: CaseFlags,
}

impl Solve {
    pub fn run(self, context: &Context) -> Result<u8> {
        let plan = self.plan(context)?;
        let mut files = HashSet::new();
        let mut show = |finished: Finished| {
            let Finished { problem, case, outcome, .. } = finished;
            let length = |length| problem.in_file_units(length).to_string();
            let is_drawn = self.format == Format::Table || self.svg.is_some();
            let is_valid = case.bins.is_some() && case.status != Status::Wrong;
            let drawing = outcome.filter(|_| is_drawn && is_valid).map(|outcome| {
                Drawing::new(&outcome.packing, problem.instance.capacity(), &length, self.all)
            });
            match (self.format, &drawing) {
                (Format::Json, _) => print_json(&CaseJson::with_answer(None, &finished))?,
                (Format::Table, None) => print(headline(case))?,
                (Format::Table, Some(drawing)) => {
                    let gap = if plan.cases() > 1 { "\n" } else { "" };
                    print(format!("{}\n{}{gap}", headline(case), drawing.to_text()))?;
                }
            }
            let Some((path, drawing)) = self.svg.as_ref().zip(drawing) else { return Ok(()) };
            let is_folder = plan.cases() > 1 || names_folder(path);
            let path =
                if is_folder { path.join(file_name(case, &mut files)) } else { path.clone() };
            write_file(&path, &drawing.to_svg(&verdict(case)).to_string())
        };
        self.watch.execute(context, &plan, &mut show).map(|(_, code)| code)
    }

    fn plan(&self, context: &Context) -> Result<Plan> {
        let mut options = self.cases.options()?;
        if options.variants.is_empty() {
            options.variants.push(DEFAULT_SOLVER.into());
        }
        if self.cases.work_limit.is_none() {
            options.limits.seconds.get_or_insert(DEFAULT_SECONDS);
        }
        let (mut problems, mut variants, mut notes) = (Vec::new(), Vec::new(), Vec::new());
        for suite in self.files.iter().map(|file| Suite::of_instances(file)) {
            if variants.is_empty() {
                variants = suite.variants(&context.registry, &options)?;
            }
            problems.extend(suite.problems(&context.registry, &options, &mut notes)?);
        }
        notes.iter().for_each(warn);
        let mut plan = Plan::new("solve", problems, variants, options.limits);
        plan.seeds = Seeds::new(options.seed.unwrap_or(0), options.seeds.unwrap_or(1));
        plan.select(&self.cases.instances)?;
        Ok(plan)
    }
}

/// A name that is not among those `taken`: files in different folders may share theirs.
fn file_name(case: &Case, taken: &mut HashSet<String>) -> String {
    let stem = format!("{}.{}", slug(&case.instance), slug(&case.variant));
    let (mut name, mut copy) = (format!("{stem}.svg"), 1);
    while !taken.insert(name.clone()) {
        copy += 1;
        name = format!("{stem}.{copy}.svg");
    }
    name
}

fn verdict(case: &Case) -> String {
    let (bins, bound) = (counted(case.bins.unwrap_or_default(), "bin"), case.lower_bound);
    let verdict = match (case.status, case.proof) {
        (Status::Optimal, Some(Proof::Certified)) => format!("{bins}, optimal (certified)"),
        (Status::Optimal, _) => format!("{bins}, optimal (proved by search)"),
        (Status::Limit, _) if case.bins.is_none() => "no packing within the limit".into(),
        (Status::Limit, _) if case.stopped == Some(Stop::Interrupt) => {
            format!("{bins} when interrupted, lower bound {bound}")
        }
        (Status::Limit, _) if case.stopped == Some(Stop::Solver) => {
            format!("{bins} when the solver gave up, lower bound {bound}")
        }
        (Status::Limit, _) => format!("{bins} at the limit, lower bound {bound}"),
        (Status::Error, _) => "error".into(),
        (Status::Wrong, _) => "WRONG ANSWER".into(),
    };
    plain(&format!("{}, {}: {verdict}", case.instance, case.variant))
}

fn headline(case: &Case) -> String {
    let counters = [(case.nodes, "nodes"), (case.work, "work")].into_iter();
    let counters: String =
        counters.filter_map(|(value, name)| Some(format!("{name} {}, ", value?))).collect();
    format!("{}; {counters}{}", verdict(case), seconds(case.seconds))
}
