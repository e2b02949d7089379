//! Turns the entries of `instances` into problems.

use std::collections::{HashMap, HashSet};

use cutbench_instances::generate::Recipe;
use cutbench_instances::{Problem, ReadOptions};

use super::spec::{EntrySpec, GenerateSpec};
use crate::{Registry, unknown_name};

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

/// Generates every combination of the listed values. Paired lists count as one.
pub(super) fn generate(spec: &GenerateSpec, registry: &Registry) -> Result<Vec<Problem>, String> {
    let family = registry.family(&spec.family)?;
    let mut first = Recipe::default();
    first.count = spec.count.map(|count| count.0.0);
    let lists = [
        list("items", &spec.items.0, |recipe, value| recipe.items = Some(value.0)),
        list("bins", &spec.bins.0, |recipe, value| recipe.bins = Some(value.0)),
        list("capacity", &spec.capacity.0, |recipe, value| recipe.capacity = Some(value.0)),
        list("min", &spec.min.0, |recipe, value| recipe.min = Some(value)),
        list("max", &spec.max.0, |recipe, value| recipe.max = Some(value)),
        list("seed", &spec.seed.0, |recipe, value| recipe.seed = Some(value.0)),
    ];
    let paired = paired(&lists, &spec.paired)?;
    let mut recipes = vec![first];
    for list in lists.iter().filter(|list| list.len > 0) {
        match paired.iter().position(|other| other.key == list.key) {
            None => sweep(&mut recipes, &[list])?,
            Some(0) => sweep(&mut recipes, &paired)?,
            Some(_) => {}
        }
    }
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

type Enter<'a> = dyn Fn(&mut Recipe, usize) + 'a;

/// The values of one key of `generate`.
struct List<'a> {
    key: &'static str,
    len: usize,
    /// Enters the value at a place.
    enter: Box<Enter<'a>>,
}

fn list<'a, T: Copy>(key: &'static str, values: &'a [T], set: fn(&mut Recipe, T)) -> List<'a> {
    List { key, len: values.len(), enter: Box::new(move |recipe, at| set(recipe, values[at])) }
}

fn paired<'l, 'a>(lists: &'l [List<'a>], keys: &[String]) -> Result<Vec<&'l List<'a>>, String> {
    let known = || lists.iter().map(|list| list.key);
    if let Some(key) = keys.iter().find(|&key| known().all(|known| known != key)) {
        return Err(format!("paired: {}", unknown_name("key", key, known())));
    }
    let paired = Vec::from_iter(lists.iter().filter(|list| keys.iter().any(|key| key == list.key)));
    match paired.iter().find(|list| list.len != paired[0].len) {
        Some(odd) => Err(format!(
            "`{}` and `{}` are paired, so one needs as many values as the other",
            paired[0].key, odd.key
        )),
        None if paired.len() == 1 => Err("`paired` takes two or more keys".into()),
        None => Ok(paired),
    }
}

/// Crosses the recipes with these lists, which go in step.
fn sweep(recipes: &mut Vec<Recipe>, lists: &[&List]) -> Result<(), String> {
    let count = lists[0].len;
    if recipes.len() * count > MAX_CLASSES {
        return Err(format!("more than {MAX_CLASSES} combinations, which is the limit"));
    }
    let with = |recipe: &Recipe, place| {
        let mut recipe = recipe.clone();
        lists.iter().for_each(|list| (list.enter)(&mut recipe, place));
        recipe
    };
    *recipes = recipes.iter().flat_map(|r| (0..count).map(move |place| with(r, place))).collect();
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
