//! Cutting orders: few lengths, with demands that differ by orders of magnitude.

use cutbench_solver::Instance;

use super::schwerin::length_range;
use super::{Family, Random, Recipe, required};
use crate::Problem;

const PARAMETERS: &[&str] = &["items", "capacity", "min", "max", "count", "seed"];

pub(super) const FAMILIES: &[Family] = &[
    Family::new(
        "order",
        "As many uniform lengths as the cube root of the items, with very unequal demands",
        PARAMETERS,
        |recipe| generate("order", recipe, unequal),
    ),
    Family::new(
        "fillers",
        "The same, but nine in ten of the items have a few lengths that are 200 times shorter",
        PARAMETERS,
        |recipe| generate("fillers", recipe, with_fillers),
    ),
];

/// The largest demand is up to two to this power times the smallest.
const SPREAD: u64 = 10;
const FILLER_LENGTHS: u64 = 8;
const FILLER_RATIO: u64 = 200;

/// Lengths with their demands, for so many items between the shortest and the longest length.
type Draw = fn(u64, (u64, u64), &mut Random) -> Vec<(u64, u64)>;

fn generate(kind: &str, recipe: &Recipe, demands: Draw) -> Result<Vec<Problem>, String> {
    let (items, seed) = (required(recipe.items, "items")?, recipe.seed());
    let capacity = recipe.capacity.unwrap_or(1000);
    let (low, high) = length_range(recipe, capacity)?;
    let draw = |index| {
        let mut random = Random::new(kind, &[seed, index, items, low, high]);
        let instance = Instance::new(capacity, demands(items, (low, high), &mut random));
        let name = format!("{kind}_m{items}_L{capacity}_{low}-{high}_s{seed}_{index:02}");
        let problem = Problem::new(name, instance.map_err(|error| error.to_string())?);
        Ok(problem.with_param("m", items).with_param("L", capacity))
    };
    (1..=recipe.count()).map(draw).collect()
}

fn cube_root(items: u64) -> u64 {
    (1..).take_while(|root: &u64| root.pow(3) <= items).count() as u64
}

fn unequal(items: u64, range: (u64, u64), random: &mut Random) -> Vec<(u64, u64)> {
    share_out(items, cube_root(items), range, random)
}

fn with_fillers(items: u64, (low, high): (u64, u64), random: &mut Random) -> Vec<(u64, u64)> {
    let (long, short) = (items.div_ceil(10), items - items.div_ceil(10));
    let range = (low.div_ceil(FILLER_RATIO), high.div_ceil(FILLER_RATIO));
    let fillers = share_out(short, FILLER_LENGTHS, range, random);
    [share_out(long, cube_root(items), (low, high), random), fillers].concat()
}

/// Draws so many lengths, and gives each one item and a random share of the rest.
fn share_out(items: u64, lengths: u64, range: (u64, u64), random: &mut Random) -> Vec<(u64, u64)> {
    let kind = |_| (random.between(range.0, range.1), 1 << random.between(0, SPREAD));
    let mut types: Vec<(u64, u64)> = (0..lengths.min(items)).map(kind).collect();
    let mut weight: u64 = types.iter().map(|kind| kind.1).sum();
    let mut left = items - types.len() as u64;
    for (_, demand) in &mut types {
        let share = left * *demand / weight;
        (weight, left, *demand) = (weight - *demand, left - share, 1 + share);
    }
    types
}
