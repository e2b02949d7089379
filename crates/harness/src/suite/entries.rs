//! Turns the entries of `instances` into problems.

use std::collections::{HashMap, HashSet};

use cutbench_instances::generate::Recipe;
use cutbench_instances::{Problem, ReadOptions};

use super::spec::{EntrySpec, GenerateSpec};
use crate::Registry;

const MAX_CLASSES: usize = 100_000;
const MAX_GENERATED_ITEMS: u64 = 200_000_000;

pub(super) fn read_options(entry: &EntrySpec, given: &ReadOptions) -> ReadOptions {
    let mut options = given.clone();
    if let Some(capacity) = entry.capacity {
        options.set_capacity(capacity.0.0);
    }
    options.kerf = entry.kerf.map(|parsed| parsed.0).or(given.kerf);
    options.length_column = entry.length_column.clone().or(options.length_column);
    options.quantity_column = entry.quantity_column.clone().or(options.quantity_column);
    options.name_column = entry.name_column.clone().or(options.name_column);
    if !entry.material_column.0.is_empty() {
        options.material_columns = entry.material_column.0.iter().map(|w| w.0.clone()).collect();
    }
    options.material = entry.material.clone().or(options.material);
    options.sheet = entry.sheet.clone().or(options.sheet);
    options.delimiter = entry.delimiter.map(|parsed| parsed.0.0).or(given.delimiter);
    options.decimal = entry.decimal.map(|parsed| parsed.0).or(given.decimal);
    options.encoding = entry.encoding.map(|parsed| parsed.0).or(given.encoding);
    options
}

/// Generates every combination of the listed values.
pub(super) fn generate(spec: &GenerateSpec, registry: &Registry) -> Result<Vec<Problem>, String> {
    let family = registry.family(&spec.family)?;
    let mut first = Recipe::default();
    first.count = spec.count.map(|count| count.0.0);
    let mut recipes = vec![first];
    sweep(&mut recipes, &spec.items.0, |recipe, value| recipe.items = Some(value.0))?;
    sweep(&mut recipes, &spec.bins.0, |recipe, value| recipe.bins = Some(value.0))?;
    sweep(&mut recipes, &spec.capacity.0, |recipe, value| recipe.capacity = Some(value.0))?;
    sweep(&mut recipes, &spec.min.0, |recipe, value| recipe.min = Some(value))?;
    sweep(&mut recipes, &spec.max.0, |recipe, value| recipe.max = Some(value))?;
    sweep(&mut recipes, &spec.seed.0, |recipe, value| recipe.seed = Some(value.0))?;
    if !recipes.iter().all(Recipe::has_empty_range) {
        recipes.retain(|recipe| !recipe.has_empty_range());
    }
    let items = |recipe: &Recipe| recipe.items.unwrap_or(1).saturating_mul(recipe.count());
    if recipes.iter().map(items).fold(0, u64::saturating_add) > MAX_GENERATED_ITEMS {
        return Err(format!("more than {MAX_GENERATED_ITEMS} items in all, which is the limit"));
    }
    let classes: Result<Vec<_>, _> = recipes.iter().map(|recipe| family.generate(recipe)).collect();
    Ok(classes?.into_iter().flatten().collect())
}

fn sweep<T: Copy>(
    recipes: &mut Vec<Recipe>,
    values: &[T],
    set: fn(&mut Recipe, T),
) -> Result<(), String> {
    if recipes.len() * values.len() > MAX_CLASSES {
        return Err(format!("more than {MAX_CLASSES} combinations, which is the limit"));
    }
    let with = |recipe: &Recipe, value| {
        let mut recipe = recipe.clone();
        set(&mut recipe, value);
        recipe
    };
    if !values.is_empty() {
        *recipes =
            recipes.iter().flat_map(|r| values.iter().map(|&value| with(r, value))).collect();
    }
    Ok(())
}

/// Puts the file or folder before names that clash, and numbers those that still do.
pub(super) fn make_names_unique(problems: &mut [Problem]) {
    for key in ["file", "folder"] {
        let mut uses: HashMap<String, usize> = HashMap::new();
        problems.iter().for_each(|problem| *uses.entry(problem.name.clone()).or_default() += 1);
        for problem in problems.iter_mut().filter(|problem| uses[&problem.name] > 1) {
            if let Some(prefix) = problem.params.get(key) {
                problem.name = format!("{prefix}/{}", problem.name);
            }
        }
    }
    let mut taken = HashSet::new();
    let mut copies: HashMap<String, usize> = HashMap::new();
    for problem in problems {
        let name = problem.name.clone();
        while !taken.insert(problem.name.clone()) {
            let copy = copies.entry(name.clone()).or_insert(1);
            *copy += 1;
            problem.name = format!("{name} ({copy})");
        }
    }
}
