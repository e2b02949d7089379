//! `cutbench generate`

use std::path::PathBuf;

use anyhow::{Context as _, Result};
use clap::Args;
use cutbench_harness::{Registry, parse_count};
use cutbench_instances::generate::Recipe;
use cutbench_instances::{Decimal, Problem, to_bpp};

use crate::execute::Context;
use crate::exit::Exit;
use crate::flags::Format;
use crate::output::{print, print_json};

#[derive(Args)]
pub struct Generate {
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    recipe: RecipeFlags,
    /// A summary, or one JSON object a file
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// A family, and which of its instances are wanted.
#[derive(Args)]
pub struct RecipeFlags {
    /// The family; `cutbench list` shows them, and the flags that each takes
    family: String,
    /// Items in each instance
    #[arg(long, value_name = "M", value_parser = parse_count)]
    items: Option<u64>,
    /// Bins in the optimum
    #[arg(long, value_name = "N", value_parser = parse_count)]
    bins: Option<u64>,
    /// The capacity [default: 1000, or more where the family needs it]
    #[arg(long, value_name = "L", value_parser = parse_count)]
    capacity: Option<u64>,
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
        (recipe.items, recipe.bins, recipe.capacity) = (self.items, self.bins, self.capacity);
        (recipe.min, recipe.max, recipe.count, recipe.seed) =
            (self.min, self.max, self.count, self.seed);
        let family = registry.family(&self.family);
        family.and_then(|family| family.generate(&recipe)).map_err(anyhow::Error::msg)
    }
}

impl Generate {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let problems = self.recipe.generate(&context.registry)?;
        let folder = self.out.display();
        std::fs::create_dir_all(&self.out).with_context(|| format!("cannot make {folder}"))?;
        for problem in &problems {
            let path = self.out.join(format!("{}.txt", problem.name));
            std::fs::write(&path, to_bpp(&problem.instance))
                .with_context(|| format!("cannot write {}", path.display()))?;
            if self.format == Format::Json {
                let (instance, file) = (&problem.name, path.to_string_lossy());
                print_json(
                    &serde_json::json!({"instance": instance, "file": file, "optimum": problem.optimum}),
                )?;
            }
        }
        if self.format == Format::Table {
            let plural = if problems.len() == 1 { "" } else { "s" };
            print(format!("wrote {} instance{plural} to {folder}", problems.len()))?;
        }
        Ok(Exit::Done)
    }
}
