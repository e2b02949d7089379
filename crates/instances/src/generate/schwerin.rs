//! Schwerin and Wäscher's classes: lengths uniform between two shares of the capacity.

use super::{Family, Random, Recipe, problem, required};
use crate::Problem;

pub(super) const FAMILIES: &[Family] = &[
    Family::new(
        "schwerin-waescher",
        "Lengths uniform between two shares of the capacity",
        &["items", "capacity", "min", "max", "count", "seed"],
        any_class,
    ),
    Family::new("schwerin-1", "The 100 published instances with 100 items", &["count"], |recipe| {
        SET_1.draw(recipe)
    }),
    Family::new("schwerin-2", "The 100 published instances with 120 items", &["count"], |recipe| {
        SET_2.draw(recipe)
    }),
];

fn any_class(recipe: &Recipe) -> Result<Vec<Problem>, String> {
    let items = required(recipe.items, "items")?;
    let (min, max) = (required(recipe.min, "min")?, required(recipe.max, "max")?);
    let capacity = recipe.capacity.unwrap_or(1000);
    let (low, high) = length_range(recipe, capacity)?;
    let seed = recipe.seed();
    let draw = |index| {
        let mut random = Random::new("schwerin-waescher", &[seed, index, items, low, high]);
        let lengths: Vec<u64> = (0..items).map(|_| random.between(low, high)).collect();
        let name = format!("sw_m{items}_L{capacity}_{low}-{high}_s{seed}_{index:02}");
        Ok(problem(name, capacity, &lengths)?.with_param("v1", min).with_param("v2", max))
    };
    (1..=recipe.count()).map(draw).collect()
}

/// The shortest and the longest length that `min` and `max` allow.
pub(super) fn length_range(recipe: &Recipe, capacity: u64) -> Result<(u64, u64), String> {
    let (min, max) = (required(recipe.min, "min")?, required(recipe.max, "max")?);
    if min.times(1).1 > 1 || max.times(1).1 > 1 {
        return Err("`min` and `max` are shares of the capacity, between 0 and 1".into());
    }
    let (low, high) = (min.times(capacity).1.max(1) as u64, max.times(capacity).0 as u64);
    if low > high {
        return Err(format!("no whole length lies between {min} and {max} of {capacity}"));
    }
    Ok((low, high))
}

/// A published set is a stretch of Lehmer's generator, less some instances.
struct PublishedSet {
    number: u32,
    items: usize,
    state: u64,
    left_out: &'static [u32],
}

const SET_SIZE: u64 = 100;
const MODULUS: u64 = (1 << 31) - 1;
const SET_1: PublishedSet = PublishedSet {
    number: 1,
    items: 100,
    state: 1_158_127_616,
    left_out: &[18, 21, 32, 46, 49, 55, 61, 69, 84, 86, 88, 89, 92, 100, 105],
};
const SET_2: PublishedSet =
    PublishedSet { number: 2, items: 120, state: 1_158_946_816, left_out: &[8, 9, 31, 45] };

impl PublishedSet {
    fn draw(&self, recipe: &Recipe) -> Result<Vec<Problem>, String> {
        let count = recipe.count.unwrap_or(SET_SIZE);
        if count > SET_SIZE {
            return Err(format!("the published set has only {SET_SIZE} instances"));
        }
        let mut state = self.state;
        let mut next_length = move || {
            state = 16807 * state % MODULUS;
            150 + 51 * state / MODULUS
        };
        (1..)
            .map(|drawn| (drawn, (0..self.items).map(|_| next_length()).collect::<Vec<_>>()))
            .filter(|(drawn, _)| !self.left_out.contains(drawn))
            .zip(1..=count)
            .map(|((_, lengths), index)| {
                let name = format!("Schwerin{}_BPP{index}", self.number);
                Ok(problem(name, 1000, &lengths)?.with_param("v1", "0.15").with_param("v2", "0.2"))
            })
            .collect()
    }
}
