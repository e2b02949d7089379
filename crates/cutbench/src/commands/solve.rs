//! `cutbench solve`

use std::collections::HashSet;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, ValueEnum};
use cutbench_harness::{Case, Finished, Plan, Proof, Seeds, Status, Stop, Suite, SuiteOptions};
use cutbench_report::chart::Svg;
use cutbench_report::internal::PlanCsv;
use cutbench_report::number::{counted, seconds};
use cutbench_report::{Drawing, slug};
use cutbench_solver::MAX_ITEMS;

use super::case_json::CaseJson;
use crate::built_in::DEFAULT_SOLVER;
use crate::execute::Context;
use crate::exit::Exit;
use crate::files::{names_folder, overwrites, write_file};
use crate::flags::CaseFlags;
use crate::output::{plain, print, print_json, tell, warn};
use crate::proofs::Unwritten;
use crate::watch::WatchFlags;

/// The time limit of a case for which the user sets no limit.
const DEFAULT_SECONDS: f64 = 60.0;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A drawing
    #[default]
    Table,
    /// One object for each case
    Json,
    /// The cutting plan, with a row for each piece
    Csv,
}

#[derive(Args)]
pub struct Solve {
    /// Instance files or cut lists, folders of them, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// How to print each packing
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also draw each packing as SVG: in this file, or in this folder if there are several
    #[arg(long, value_name = "PATH")]
    svg: Option<PathBuf>,
    /// Write why no packing has fewer bins: in this file, or in this folder for several instances
    #[arg(long, value_name = "PATH")]
    proof: Option<PathBuf>,
    /// Draw every pattern and length of a large packing
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    watch: WatchFlags,
    #[command(flatten)]
    cases: CaseFlags,
}

impl Solve {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let unwritten = Unwritten::default();
        let plan = self.plan(context, &unwritten)?;
        let mut pictures = self.svg.as_deref().map(|path| Pictures::new(path, &plan));
        if self.format == Format::Csv {
            print(PlanCsv::HEADER)?;
        }
        let (mut totals, mut told) = (Vec::new(), HashSet::new());
        let mut show = |finished: Finished| {
            let Finished { problem, case, outcome, .. } = finished;
            let is_valid = case.bins.is_some() && case.status != Status::Wrong;
            let packing = outcome.filter(|_| is_valid).map(|outcome| &outcome.packing);
            let drawing = || packing.map(|packing| Drawing::of(problem, packing, self.all));
            if let Some(sums) =
                problem.is_cut_list.then(drawing).flatten().and_then(|it| it.totals())
            {
                let variant = (plan.variants.len() > 1).then(|| format!(", {}", case.variant));
                let name = case.instance.clone() + &variant.unwrap_or_default();
                totals.push(plain(&format!("{name}: {sums}")));
            }
            match self.format {
                Format::Json => print_json(&CaseJson::with_answer(None, &finished))?,
                Format::Table => {
                    let gap = if plan.cases() > 1 { "\n" } else { "" };
                    let bins = drawing().map(|drawing| format!("\n{}{gap}", drawing.to_text()));
                    print(headline(case) + &bins.unwrap_or_default())?;
                }
                Format::Csv => {
                    tell("solved", headline(case));
                    let rows = packing.map(|packing| PlanCsv::new(problem, &case.variant, packing));
                    rows.iter().flat_map(PlanCsv::bars).try_for_each(print)?;
                }
            }
            // A drawing holds its doubts, which need not come twice to one place.
            if !(self.format == Format::Table && packing.is_some() && has_one_output()) {
                problem
                    .doubts(packing)
                    .into_iter()
                    .filter(|it| told.insert(it.clone()))
                    .for_each(warn);
            }
            match pictures.as_mut().and_then(|pictures| Some((pictures, drawing()?))) {
                Some((pictures, drawing)) => pictures.add(case, drawing.to_svg(&verdict(case))),
                None => Ok(()),
            }
        };
        let (_, code) = self.watch.execute(context, &plan, &mut show)?;
        for line in totals {
            match self.format {
                Format::Table => print(format!("Total for {line}"))?,
                Format::Csv => tell("total", line),
                Format::Json => {}
            }
        }
        pictures.map_or(Ok(()), Pictures::finish)?;
        unwritten.check().map(|()| code)
    }

    fn plan(&self, context: &Context, unwritten: &Unwritten) -> Result<Plan> {
        for output in self.proof.iter().chain(&self.svg) {
            let is_lost = self.files.iter().any(|file| overwrites(output, file));
            anyhow::ensure!(!is_lost, "{}: that would overwrite the instance", output.display());
        }
        let options = solve_options(&self.cases)?;
        let (mut problems, mut variants, mut notes) = (Vec::new(), Vec::new(), Vec::new());
        for suite in self.files.iter().map(|file| Suite::of_instances(file)) {
            if variants.is_empty() {
                variants = suite.variants(&context.registry, &options)?;
            }
            problems.extend(suite.problems(&context.registry, &options, &mut notes)?);
        }
        // Doubts are told with the results.
        let doubts =
            HashSet::<&String>::from_iter(problems.iter().flat_map(|it| &*it.caveats.doubts));
        notes.iter().filter(|note| !doubts.contains(note)).for_each(warn);
        let mut plan = Plan::new("solve", problems, variants, options.limits);
        plan.seeds = Seeds::new(options.seed.unwrap_or(0), options.seeds.unwrap_or(1));
        plan.solver_notes().iter().for_each(warn);
        plan.select(&self.cases.instances)?;
        for problem in plan.problems.iter().filter(|_| self.format == Format::Csv) {
            let (name, items) = (&problem.name, problem.instance.items());
            anyhow::ensure!(
                items <= MAX_ITEMS,
                "{name} has {items} items, and --format csv prints a row for each, up to \
                 {MAX_ITEMS}; --format json gives the patterns"
            );
        }
        self.proof.iter().for_each(|path| crate::proofs::keep(&mut plan, path, unwritten.clone()));
        Ok(plan)
    }
}

/// Whether standard output and standard error go to the same terminal, file or pipe.
fn has_one_output() -> bool {
    let place = |path| std::fs::metadata(path).map(|file| (file.dev(), file.ino())).ok();
    place("/dev/stdout").is_some_and(|out| Some(out) == place("/dev/stderr"))
}

/// The options that these flags give, with the default variant and time limit.
pub fn solve_options(flags: &CaseFlags) -> Result<SuiteOptions> {
    let mut options = flags.options()?;
    if options.variants.is_empty() {
        options.variants.push(DEFAULT_SOLVER.into());
    }
    if flags.work_limit.is_none() {
        options.limits.seconds.get_or_insert(DEFAULT_SECONDS);
    }
    Ok(options)
}

/// Where `--svg` puts the drawings.
enum Pictures<'a> {
    /// A file for each case, with the names that are taken.
    Folder(&'a Path, HashSet<String>),
    /// One file, for one case or for the materials of a cut list.
    File(&'a Path, Vec<Svg>),
}

impl<'a> Pictures<'a> {
    fn new(path: &'a Path, plan: &Plan) -> Self {
        let is_one_list = plan.cases() == plan.problems.len()
            && plan.problems.iter().any(|problem| problem.material.is_some())
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
        match names_folder(path) || plan.cases() > 1 && !is_one_list {
            true => Self::Folder(path, HashSet::new()),
            false => Self::File(path, Vec::new()),
        }
    }

    fn add(&mut self, case: &Case, picture: Svg) -> Result<()> {
        match self {
            Self::Folder(path, taken) => {
                write_file(&path.join(file_name(case, taken)), &picture.to_string())?;
            }
            Self::File(_, pictures) => pictures.push(picture),
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        let Self::File(path, pictures) = self else { return Ok(()) };
        match &pictures[..] {
            [] => Ok(()),
            [only] => write_file(path, &only.to_string()),
            all => write_file(path, &Drawing::stacked("Cutting plan", all).to_string()),
        }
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

/// How a case ended, in a line.
pub fn verdict(case: &Case) -> String {
    let (bins, bound) = (counted(case.bins.unwrap_or_default(), "bin"), case.lower_bound);
    let verdict = match (case.status, case.proof) {
        (Status::Optimal, _) if case.unverified => {
            format!("{bins}, optimal by its own word (unverified: no packing)")
        }
        (Status::Limit, _) if case.unverified => {
            format!("{bins} at the limit, lower bound {bound} (unverified: no packing)")
        }
        (Status::Optimal, Some(Proof::Certified)) => format!("{bins}, optimal (certified)"),
        (Status::Optimal, Some(Proof::Unchecked)) => {
            format!("{bins}, optimal (unchecked: the check ran out of its budget)")
        }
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
