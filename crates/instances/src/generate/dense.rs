//! Dense families, whose optimum is known by construction.

use std::collections::BTreeSet;

use super::{Family, Random, Recipe, problem, required};
use crate::Problem;

const PARAMETERS: &[&str] = &["items", "bins", "capacity", "count", "seed"];

pub(super) const FAMILIES: &[Family] = &[
    Family::new("dense-equal", "Equal lengths, k to a bin", PARAMETERS, |recipe| {
        draw("equal", recipe, equal)
    }),
    Family::new(
        "dense-band",
        "Different lengths, any k of which fill a bin",
        PARAMETERS,
        |recipe| draw("band", recipe, band),
    ),
    Family::new(
        "dense-planted",
        "Full bins cut into pieces; 3 a bin are triplets",
        PARAMETERS,
        |r| draw("planted", r, planted),
    ),
];

#[derive(Clone, Copy)]
struct Shape {
    items: u64,
    bins: u64,
    capacity: u64,
}

type Lengths = Result<Vec<u64>, String>;

fn draw(
    kind: &str,
    recipe: &Recipe,
    lengths: fn(Shape, &mut Random) -> Lengths,
) -> Result<Vec<Problem>, String> {
    let (items, bins) = (required(recipe.items, "items")?, required(recipe.bins, "bins")?);
    if !(1..=items).contains(&bins) {
        return Err("`bins` must be between 1 and `items`".into());
    }
    let seed = recipe.seed();
    let draw_with = |capacity, index| {
        let mut random = Random::new(kind, &[seed, index, items, bins, capacity]);
        lengths(Shape { items, bins, capacity }, &mut random)
    };
    let capacity = recipe.capacity.unwrap_or_else(|| {
        let mut powers_of_ten = (3..=11).map(|power| 10u64.pow(power));
        powers_of_ten.find(|&capacity| draw_with(capacity, 1).is_ok()).unwrap_or(1000)
    });
    let draw_one = |index| {
        let name = format!("{kind}_m{items}_n{bins}_L{capacity}_s{seed}_{index:02}");
        let problem = problem(name, capacity, &draw_with(capacity, index)?)?;
        let mut problem = problem.with_param("n", bins);
        problem.optimum = Some(bins);
        Ok(problem)
    };
    (1..=recipe.count()).map(draw_one).collect()
}

/// The lengths of which exactly `items / bins` fit in a bin.
fn band_ends(Shape { items, bins, capacity }: Shape) -> Result<(u64, u64), String> {
    if !items.is_multiple_of(bins) {
        return Err("`items` must be a multiple of `bins`".into());
    }
    let per_bin = items / bins;
    let (low, high) = (capacity / (per_bin + 1) + 1, capacity / per_bin);
    if low > high {
        return Err(format!("no length fits exactly {per_bin} times; raise `capacity`"));
    }
    Ok((low, high))
}

fn equal(shape: Shape, random: &mut Random) -> Lengths {
    let (low, high) = band_ends(shape)?;
    // Where it can, keep the continuous bound below the optimum, so that there is a search.
    let below_bound = (shape.bins - 1) * shape.capacity / shape.items;
    let high = if below_bound >= low { below_bound } else { high };
    Ok(vec![random.between(low, high); shape.items as usize])
}

fn band(shape: Shape, random: &mut Random) -> Lengths {
    let Shape { items, bins, capacity } = shape;
    let (low, high) = band_ends(shape)?;
    if bins <= items / bins + 1 {
        return Err("the continuous bound can lie below the optimum only if `bins` is above \
                    the items per bin plus one"
            .into());
    }
    // Even the longest `items` lengths up to here sum to at most `bins - 1` capacities.
    let high = high.min(((bins - 1) * capacity + items * (items - 1) / 2) / items);
    if high + 1 < low + items {
        return Err(format!("too few different lengths for {items} items; raise `capacity`"));
    }
    // Floyd's sampling without replacement.
    let mut lengths = BTreeSet::new();
    for top in high + 1 - items..=high {
        if !lengths.insert(random.between(low, top)) {
            lengths.insert(top);
        }
    }
    Ok(lengths.into_iter().collect())
}

fn planted(Shape { items, bins, capacity }: Shape, random: &mut Random) -> Lengths {
    let mut lengths = Vec::new();
    for bin in 0..bins {
        let pieces = items / bins + u64::from(bin < items % bins);
        lengths.extend(cut_bin(capacity, pieces, random)?);
    }
    Ok(lengths)
}

/// Cuts a whole bin into pieces strictly between `1/(pieces+1)` and `1/(pieces-1)` of it.
fn cut_bin(capacity: u64, pieces: u64, random: &mut Random) -> Lengths {
    if pieces == 1 {
        return Ok(vec![capacity]);
    }
    let (low, high) = (capacity / (pieces + 1) + 1, (capacity - 1) / (pieces - 1));
    if capacity / pieces < low || capacity.div_ceil(pieces) > high {
        return Err(format!("a bin is too short for {pieces} pieces; raise `capacity`"));
    }
    let even = |piece| capacity / pieces + u64::from(piece < capacity % pieces);
    let mut lengths: Vec<u64> = (0..pieces).map(even).collect();
    // Cutting random pairs anew tends to the uniform distribution over all such cuts.
    for _ in 0..8 * pieces {
        let first = random.between(0, pieces - 1);
        let second = ((first + random.between(1, pieces - 1)) % pieces) as usize;
        let both = lengths[first as usize] + lengths[second];
        let cut = random.between(low.max(both.saturating_sub(high)), high.min(both - low));
        (lengths[first as usize], lengths[second]) = (cut, both - cut);
    }
    Ok(lengths)
}
