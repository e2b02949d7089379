//! Lengths at or just under three unit fractions of the capacity, whose denominators are coprime.
//!
//! The fractions add up to just under a whole number of bins, which the linear relaxation fills with
//! one kind to a bin. But bins that mix kinds cannot be full, so a packing often needs one more.

use cutbench_solver::Instance;

use super::{Family, Random, Recipe, required};
use crate::Problem;

pub(super) const FAMILY: Family = Family::new(
    "fractions",
    "Lengths up to the share `max` of the capacity under three coprime unit fractions",
    &["items", "capacity", "max", "count", "seed"],
    generate,
);

const DENOMINATORS: [[u64; 3]; 5] = [[2, 3, 5], [3, 4, 5], [3, 5, 7], [3, 4, 7], [4, 5, 7]];
/// The counts of the kinds are the best of so many draws.
const DRAWS: usize = 50;

fn generate(recipe: &Recipe) -> Result<Vec<Problem>, String> {
    let (items, seed) = (required(recipe.items, "items")?, recipe.seed());
    let capacity = recipe.capacity.unwrap_or(420_000);
    let spread = recipe.max.map_or(0, |max| max.times(capacity).0);
    let spread = u64::try_from(spread).ok().filter(|&spread| spread < capacity / 7);
    let spread = spread.ok_or("`max` must be below a seventh, and `capacity` at least 7")?;
    let draw = |index| {
        let mut random = Random::new("fractions", &[seed, index, items, capacity, spread]);
        let parts = DENOMINATORS[random.between(0, DENOMINATORS.len() as u64 - 1) as usize];
        let whole: u64 = parts.iter().product();
        let mut counts = || {
            let [first, second] = [(); 2].map(|()| random.between(items / 5, items * 2 / 5));
            [first, second, items - first - second]
        };
        let lacking = |counts: &[u64; 3]| {
            let sum: u64 = counts.iter().zip(parts).map(|(count, part)| count * whole / part).sum();
            whole - sum % whole
        };
        let counts = (0..DRAWS).map(|_| counts()).min_by_key(lacking).unwrap_or_default();
        let kinds = parts.into_iter().zip(counts);
        let lengths = kinds.flat_map(|(part, count)| (0..count).map(move |_| capacity / part));
        let lengths = lengths.map(|length| (length - random.between(0, spread), 1));
        let instance = Instance::new(capacity, lengths).map_err(|error| error.to_string())?;
        let name = format!("fractions_m{items}_L{capacity}_{spread}_s{seed}_{index:02}");
        Ok(Problem::new(name, instance).with_param("m", items).with_param("L", capacity))
    };
    (1..=recipe.count()).map(draw).collect()
}
