//! Triplets that fill all bins in a fractional packing, and seldom in a true one.
//!
//! The items are the edges of a random graph with three edges at each vertex, and the lengths at
//! each vertex sum to the capacity. Each item so lies in two full columns. Half of every such
//! column packs each item once, which makes the linear relaxation's value `items / 3`. Those columns
//! hold a true packing only if the graph is bipartite, so unless other triples happen to fit, the
//! optimum is higher. The larger the capacity, the fewer such triples there are.

use std::collections::BTreeMap;

use super::{Family, Random, Recipe, problem, required};
use crate::Problem;

pub(super) const FAMILY: Family = Family::new(
    "half-planted",
    "Triplets that fill all bins in the linear relaxation, and seldom in a packing",
    &["items", "capacity", "count", "seed"],
    generate,
);

/// A walk takes about the square root of this many steps, and there are ten for each item.
const MAX_ITEMS: u64 = 30_000;
const WALKS_PER_ITEM: u64 = 10;

fn generate(recipe: &Recipe) -> Result<Vec<Problem>, String> {
    let (items, seed) = (required(recipe.items, "items")?, recipe.seed());
    let capacity = recipe.capacity.unwrap_or(10_000);
    if !items.is_multiple_of(3) || items > MAX_ITEMS {
        return Err(format!("`items` must be a multiple of 3, up to {MAX_ITEMS}"));
    } else if capacity < 100 {
        return Err("`capacity` must be at least 100".into());
    }
    let draw = |index| {
        let mut random = Random::new("half-planted", &[seed, index, items, capacity]);
        let name = format!("half_m{items}_L{capacity}_s{seed}_{index:02}");
        problem(name, capacity, &lengths(items, capacity, &mut random))
    };
    (1..=recipe.count()).map(draw).collect()
}

/// Starts from thirds, and adds and subtracts an amount in turn along closed walks of even length.
/// That keeps the sum at every vertex.
fn lengths(items: u64, capacity: u64, random: &mut Random) -> Vec<u64> {
    let vertices = (items / 3 * 2) as usize;
    let graph = Graph::cycle_with_matching(vertices, random);
    let third = capacity / 3;
    let mut lengths = vec![third; vertices];
    lengths.resize(items as usize, capacity - 2 * third);
    for _ in 0..WALKS_PER_ITEM * items {
        let amount = i128::from(random.between(1, capacity / 16));
        let mut changed = BTreeMap::new();
        for (edge, sign) in graph.even_closed_walk(random).into_iter().zip([1, -1].iter().cycle()) {
            *changed.entry(edge).or_insert(i128::from(lengths[edge])) += sign * amount;
        }
        let capacity = i128::from(capacity);
        if changed.values().all(|length| capacity < 4 * length && 2 * length < capacity) {
            changed.into_iter().for_each(|(edge, length)| lengths[edge] = length as u64);
        }
    }
    lengths
}

/// For each vertex, its three edges with their other ends.
struct Graph(Vec<Vec<(usize, usize)>>);

impl Graph {
    fn cycle_with_matching(vertices: usize, random: &mut Random) -> Self {
        let mut order: Vec<usize> = (0..vertices).collect();
        random.shuffle(&mut order);
        let cycle = (0..vertices).map(|vertex| (vertex, (vertex + 1) % vertices));
        let matching = order.chunks(2).map(|pair| (pair[0], pair[1]));
        let mut edges = vec![Vec::new(); vertices];
        for (edge, (from, to)) in cycle.chain(matching).enumerate() {
            edges[from].push((edge, to));
            edges[to].push((edge, from));
        }
        Self(edges)
    }

    /// Walks on, never straight back, until it returns to a vertex after an even number of steps.
    fn even_closed_walk(&self, random: &mut Random) -> Vec<usize> {
        let mut vertex = random.between(0, self.0.len() as u64 - 1) as usize;
        let (mut walk, mut seen) = (Vec::new(), BTreeMap::new());
        loop {
            if let Some(start) = seen.insert((vertex, walk.len() % 2), walk.len()) {
                return walk.split_off(start);
            }
            let onward: Vec<_> =
                self.0[vertex].iter().filter(|way| Some(&way.0) != walk.last()).collect();
            let &(edge, end) = onward[random.between(0, onward.len() as u64 - 1) as usize];
            walk.push(edge);
            vertex = end;
        }
    }
}
