//! Full bins of a long item and two short ones, in the manner of BPPLIB's set AI.
//!
//! Where it can, each bin leaves beside its long item a room that no items of the earlier bins fill.
//! Dominance then fixes the bins from the last to the first. If `items` is no multiple of three,
//! crumbs are cut off the first bin's items, and they give most rooms another way to be filled.

use super::{Family, Random, Recipe, problem, required};
use crate::Problem;

pub(super) const FAMILY: Family = Family::new(
    "chained",
    "Full triplets that dominance fixes one after another, unless a crumb hides that",
    &["items", "capacity", "count", "seed"],
    generate,
);

/// A table of all sums up to half a bin is filled once for each item.
const MAX_CELLS: u64 = 1 << 31;
/// The rooms that are tried for each bin.
const TRIES: usize = 1000;

fn generate(recipe: &Recipe) -> Result<Vec<Problem>, String> {
    let (items, seed) = (required(recipe.items, "items")?, recipe.seed());
    let capacity = recipe.capacity.unwrap_or(10_000);
    if items < 3 || capacity < 100 || items * capacity > MAX_CELLS {
        return Err(format!(
            "it needs 3 items and a capacity of 100 or more, with a product of at most {MAX_CELLS}"
        ));
    }
    let draw = |index| {
        let mut random = Random::new("chained", &[seed, index, items, capacity]);
        let name = format!("chained_m{items}_L{capacity}_s{seed}_{index:02}");
        let mut problem = problem(name, capacity, &lengths(items, capacity, &mut random))?;
        problem.optimum = Some(items / 3);
        Ok(problem.with_param("n", items / 3))
    };
    (1..=recipe.count()).map(draw).collect()
}

fn lengths(items: u64, capacity: u64, random: &mut Random) -> Vec<u64> {
    let (least, mut lengths) = (capacity / 7, Vec::new());
    let mut is_sum = vec![false; capacity as usize / 2];
    is_sum[0] = true;
    for _ in 0..items / 3 {
        let mut rooms = std::iter::repeat_with(|| random.between(2 * least, capacity / 2 - 1));
        let room = rooms.by_ref().take(TRIES).find(|&room| !is_sum[room as usize]);
        let room = room.unwrap_or(2 * least);
        let short = random.between(least, room - least);
        for length in [short, room - short] {
            for sum in (length as usize..is_sum.len()).rev() {
                is_sum[sum] |= is_sum[sum - length as usize];
            }
        }
        lengths.extend([short, room - short, capacity - room]);
    }
    for item in 0..(items % 3) as usize {
        let crumb = random.between(1, least / 2);
        lengths[item] -= crumb;
        lengths.push(crumb);
    }
    lengths
}
