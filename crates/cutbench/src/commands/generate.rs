//! `cutbench generate`

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use clap::Args;
use cutbench_harness::{Plan, Registry, Suite, SuiteOptions, parse_count};
use cutbench_instances::generate::Recipe;
use cutbench_instances::{Decimal, Length, Problem, to_bpp};
use cutbench_report::number::counted;

use super::instance_files::file_stem;
use crate::execute::Context;
use crate::exit::Exit;
use crate::files::write_file;
use crate::flags::{Format, ReadFlags};
use crate::output::{print, print_json, warn};

// One `--capacity` serves families and cut lists, so that of the flags for reading steps aside.
#[derive(Args)]
#[command(mut_arg("capacity", |flag| flag.long("stock-length").hide(true)))]
pub struct Generate {
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    recipe: RecipeFlags,
    /// Only the instance with this name or content hash; repeat it for more
    #[arg(long = "instance", value_name = "NAME")]
    instances: Vec<String>,
    /// The folder of instances for suites that need one, such as bpplib
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Only N instances of each entry of the suite, evenly spaced
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    sample: Option<u64>,
    /// A summary, or one JSON object a file
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    read: ReadFlags,
}

/// A family, and which of its instances are wanted.
#[derive(Args)]
pub struct RecipeFlags {
    /// The family; `cutbench list` shows them, and the flags that each takes. Or a suite
    #[arg(value_name = "FAMILY-OR-SUITE")]
    family: String,
    /// Items in each instance
    #[arg(long, value_name = "M", value_parser = parse_count)]
    items: Option<u64>,
    /// Bins in the optimum
    #[arg(long, value_name = "N", value_parser = parse_count)]
    bins: Option<u64>,
    /// The capacity [default: 1000, or more where the family needs it], or a cut list's stock
    #[arg(id = "family_capacity", long = "capacity", value_name = "L")]
    capacity: Option<String>,
    /// The shortest length, as a share of the capacity
    #[arg(long, value_name = "V1")]
    min: Option<Decimal>,
    /// The longest length, as a share of the capacity
    #[arg(long, value_name = "V2")]
    max: Option<Decimal>,
    /// How many instances [default: 1, or all of a published set]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    count: Option<u64>,
    /// The seed [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl RecipeFlags {
    /// Makes those instances.
    pub fn generate(&self, registry: &Registry) -> Result<Vec<Problem>> {
        let mut recipe = Recipe::default();
        let capacity = self.capacity.as_deref().map(parse_count).transpose();
        recipe.capacity = capacity.map_err(|cause| anyhow!("--capacity: {cause}"))?;
        (recipe.items, recipe.bins) = (self.items, self.bins);
        (recipe.min, recipe.max, recipe.count, recipe.seed) =
            (self.min, self.max, self.count, self.seed);
        let family = registry.family(&self.family);
        family.and_then(|family| family.generate(&recipe)).map_err(anyhow::Error::msg)
    }
}

impl Generate {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let mut plan =
            Plan::new(&self.recipe.family, self.problems(context)?, Vec::new(), Default::default());
        plan.select(&self.instances)?;
        let mut taken = HashSet::new();
        for problem in &plan.problems {
            // Different names may give one file name, the more so where case does not count.
            let stem = file_stem(&problem.name);
            let mut stems =
                std::iter::once(stem.clone()).chain((2..).map(|n| format!("{stem}_{n}")));
            let stem = stems.find(|stem| taken.insert(stem.to_lowercase())).unwrap_or_default();
            let path = self.out.join(format!("{stem}.txt"));
            let text = to_bpp(&problem.instance);
            // A suite's own file may lie there, with decimals, names or further instances.
            let is_read = problem.params.contains_key("file");
            let is_other = is_read && std::fs::read(&path).is_ok_and(|old| old != text.as_bytes());
            ensure!(!is_other, "{} exists and differs; choose another --out", path.display());
            write_file(&path, &text)?;
            if self.format == Format::Json {
                let (instance, file) = (&problem.name, path.to_string_lossy());
                print_json(
                    &serde_json::json!({"instance": instance, "file": file, "optimum": problem.optimum}),
                )?;
            }
        }
        if self.format == Format::Table {
            print(format!(
                "wrote {} to {}",
                counted(plan.problems.len(), "instance"),
                self.out.display()
            ))?;
        }
        Ok(Exit::Done)
    }

    /// Those of the family with this name, or else of the suite. The name of both means the suite
    /// only beside flags that choose from a suite, and none of a family's.
    fn problems(&self, context: &Context) -> Result<Vec<Problem>> {
        let RecipeFlags { family: name, items, bins, capacity, min, max, count, seed } =
            &self.recipe;
        let has_recipe = items.or(*bins).or(*count).or(*seed).is_some() || min.or(*max).is_some();
        let chooses = !self.instances.is_empty() || self.data.is_some() || self.sample.is_some();
        let is_built_in = cutbench_suites::SUITES.iter().any(|(suite, _)| suite == name);
        let is_suite = match context.registry.family(name) {
            Ok(_) => is_built_in && chooses && !has_recipe && capacity.is_none(),
            Err(_) => is_built_in || name.contains(['/', '.']) || Path::new(name).exists(),
        };
        if !is_suite {
            ensure!(self.sample.is_none(), "--sample is for a suite; a family takes --count");
            return self.recipe.generate(&context.registry);
        }
        ensure!(
            !has_recipe,
            "`{name}` is a suite, and --items, --seed and the like are for a family"
        );
        let (mut read, mut options, mut notes) =
            (self.read.clone(), SuiteOptions::default(), Vec::new());
        let stock = capacity.as_deref().map(Length::parse_capacity).transpose();
        read.capacity.extend(stock.map_err(|cause| anyhow!("--capacity: {cause}"))?);
        (options.read, options.data, options.sample) =
            (read.options()?, self.data.clone(), self.sample);
        let problems =
            Suite::open(name, &options)?.problems(&context.registry, &options, &mut notes)?;
        notes.iter().for_each(warn);
        Ok(problems)
    }
}
