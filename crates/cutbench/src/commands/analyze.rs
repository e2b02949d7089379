//! `cutbench analyze`

mod json;
mod text;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, anyhow};
use clap::Args;
use cutbench_branch_price::{BranchPrice, SWITCHES};
use cutbench_harness::{Plan, RunLimits, Suite, SuiteOptions, parse_time};
use cutbench_instances::Problem;
use cutbench_solver::{CutSpec, Limits, Search, Solver, first_fit_decreasing};
use cutbench_theory::{Analysis, Ending, Prediction, Shape, analyze, predict};

use crate::execute::Context;
use crate::exit::Exit;
use crate::flags::{Format, ReadFlags, WorkLimit, parse_work_limit};
use crate::output::{print, print_json, tell, warn};

/// The work for density and the count unless the user sets a limit: a few seconds.
const DEFAULT_WORK: u64 = 1_000_000_000;
const DEFAULT_SECONDS: f64 = 10.0;
/// The same beside a prediction, which is of use only while it is cheap.
const BESIDE_PREDICTION: (f64, f64) = (10e6, 100e6);
/// What the root of `mt` gets under any work limit, so that a small one does not weaken its bound.
const LEAST_ROOT_WORK: u64 = 100_000_000;

#[derive(Args)]
pub struct Analyze {
    /// Instance files, or folders of them
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Predict this variant of the search, such as mk or mbv+reserve; repeat it for more
    #[arg(long = "variant", short = 'v', value_name = "V", value_delimiter = ',')]
    variants: Vec<String>,
    /// The time for each instance [default: 10s, or none with --work-limit]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    time_limit: Option<f64>,
    /// The ticks for the analysis, and for each prediction [default: 1G, less with --variant, or
    /// none with --time-limit]
    #[arg(long, value_name = "N", value_parser = parse_work_limit)]
    work_limit: Option<WorkLimit>,
    /// Only the instance with this name or content hash; repeat it for more
    #[arg(long = "instance", value_name = "NAME")]
    instances: Vec<String>,
    /// Text, or one JSON object for each instance and variant
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    read: ReadFlags,
}

/// All that is said of one instance.
struct Findings<'a> {
    problem: &'a Problem,
    ffd: u64,
    mt_bound: u64,
    analysis: Analysis,
    predictions: Vec<(&'a str, Prediction)>,
}

impl Findings<'_> {
    /// The shape of the best packing known.
    fn shape(&self) -> Option<Shape> {
        Shape::new(self.problem.instance.items(), self.analysis.upper_bound)
    }

    fn items_per_bin(&self) -> f64 {
        self.problem.instance.items() as f64 / self.analysis.upper_bound.max(1) as f64
    }

    /// Decimal logarithms of the paper's estimates of nodes and seconds: a node for each matrix.
    fn by_the_paper(&self, prediction: &Prediction) -> (f64, f64) {
        let nodes = self.shape().map_or(0.0, Shape::log10_s);
        let ticks_per_node = prediction.work.likely.max(1.0) / prediction.nodes.likely.max(1.0);
        (nodes, nodes + (ticks_per_node * prediction.seconds_per_tick).max(1e-12).log10())
    }
}

impl Analyze {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let with_cuts = |name: &'_ String| {
            context.registry.search_cuts(name).map_err(|cause| {
                anyhow!("{cause}\nonly the search can be predicted, not bp or an outside solver")
            })
        };
        let variants: Vec<_> = self.variants.iter().map(with_cuts).collect::<Result<_>>()?;
        let mt = Search::new(&context.registry.search_cuts("mt").map_err(anyhow::Error::msg)?);
        let oracle = BranchPrice::new(&SWITCHES.iter().map(|(name, _)| *name).collect::<Vec<_>>());
        for problem in &self.problems(context)? {
            let findings = match self.examine(problem, &variants, &mt, &oracle) {
                Ok(findings) => findings,
                Err(cause) => {
                    tell("wrong answer", format!("bp on {}: {cause}", problem.name));
                    return Ok(Exit::WrongAnswer);
                }
            };
            match self.format {
                Format::Json => json::lines(&findings).iter().try_for_each(print_json)?,
                Format::Table => print(text::describe(&findings))?,
            }
        }
        Ok(Exit::Done)
    }

    fn problems(&self, context: &Context) -> Result<Vec<Problem>> {
        let mut options = SuiteOptions::default();
        options.read = self.read.options()?;
        let (mut problems, mut notes) = (Vec::new(), Vec::new());
        for suite in self.files.iter().map(|file| Suite::of_instances(file)) {
            problems.extend(suite.problems(&context.registry, &options, &mut notes)?);
        }
        notes.iter().for_each(warn);
        let mut plan = Plan::new("analyze", problems, Vec::new(), RunLimits::default());
        plan.select(&self.instances)?;
        for problem in &plan.problems {
            let (name, items) = (&problem.name, problem.instance.items());
            anyhow::ensure!(
                items <= cutbench_solver::MAX_ITEMS,
                "{name} has {items} items, and `analyze` tells each from the others, up to {}",
                cutbench_solver::MAX_ITEMS
            );
        }
        Ok(plan.problems)
    }

    fn examine<'a>(
        &'a self,
        problem: &'a Problem,
        variants: &[Vec<CutSpec>],
        mt: &Search,
        oracle: &dyn Solver,
    ) -> Result<Findings<'a>, String> {
        let (instance, start) = (&problem.instance, Instant::now());
        let is_default = self.work_limit.is_none() && self.time_limit.is_none();
        // One of several equal shares of the time that is left.
        let limits = |shares: usize| -> Limits {
            let mut limits = RunLimits::default();
            let seconds = self.time_limit.or(is_default.then_some(DEFAULT_SECONDS));
            limits.seconds =
                seconds.map(|all| (all - start.elapsed().as_secs_f64()).max(0.0) / shares as f64);
            limits.work = self.work_limit.and_then(|limit| limit.0);
            limits.for_solver()
        };
        let mut predictions = Vec::new();
        for (done, (name, cuts)) in self.variants.iter().zip(variants).enumerate() {
            let prediction = predict(instance, cuts, oracle, &limits(variants.len() - done + 1));
            predictions.push((name.as_str(), prediction));
        }
        let (least, most) = BESIDE_PREDICTION;
        let shortest_run = predictions.iter().map(|(_, it)| it.work.likely).reduce(f64::min);
        let work = shortest_run.map_or(DEFAULT_WORK, |run| (run / 100.0).clamp(least, most) as u64);
        let limits = |shares| match is_default {
            true => limits(shares).with_work(work),
            false => limits(shares),
        };
        let ffd = first_fit_decreasing(instance).bins();
        let mut root_limits = limits(4);
        root_limits.work = root_limits.work.map(|work| work.max(LEAST_ROOT_WORK));
        let mt_bound = mt.root(instance, &root_limits).lower_bound;
        let mut analysis = analyze(instance, oracle, &limits(1))?;
        analysis.lower_bound = analysis.lower_bound.max(mt_bound);
        analysis.upper_bound = analysis.upper_bound.min(ffd);
        for (_, prediction) in &mut predictions {
            if prediction.ending == Ending::Unknown && analysis.lower_bound == ffd {
                prediction.ending = Ending::Proof;
            }
        }
        Ok(Findings { problem, ffd, mt_bound, analysis, predictions })
    }
}
