//! Tries a solver on several families at rising sizes, and chooses the instances of its suite.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use cutbench_harness::internal::{run_once, with_grace};
use cutbench_harness::{Case, Registry, RunLimits, Status, Variant};
use cutbench_instances::Problem;
use cutbench_instances::generate::Recipe;

/// Multiples of 3, for the triplets. They rise slowly at first, where simple solvers give out.
const SIZES: [u64; 18] =
    [9, 12, 15, 18, 21, 24, 30, 36, 48, 60, 78, 96, 120, 162, 240, 360, 600, 1002];
const SEEDS: u64 = 4;
/// What a case may take beyond the solver's start. The speed layer does best up to here.
const QUICK: f64 = 0.5;
/// A family ends at the size up to which this many of its instances have taken longer.
const MISSES: usize = 3;
const CASES_A_FAMILY: usize = 6;
/// The fewest cases that make a suite.
const ENOUGH: usize = 12;
/// What all cases may take together. A randomised solver runs each of them many times.
const TOTAL: f64 = 8.0;
const RANDOMISED_TOTAL: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
enum Kind {
    /// Lengths between these shares of the capacity.
    Uniform(&'static str, &'static str),
    /// Full bins cut into this many pieces.
    Planted(u64),
    HalfPlanted,
}

const KINDS: [Kind; 6] = [
    Kind::Uniform("0.2", "0.7"),
    Kind::Planted(3),
    Kind::Uniform("0.25", "0.5"),
    Kind::Planted(4),
    Kind::Uniform("0.15", "0.35"),
    Kind::HalfPlanted,
];

/// An instance that was tried.
#[derive(Clone)]
pub struct Tried {
    /// Its place in `KINDS`.
    kind: usize,
    seed: u64,
    pub case: Case,
}

impl Kind {
    fn recipe(self, items: u64) -> (&'static str, Recipe) {
        let mut recipe = Recipe::default();
        recipe.items = Some(items);
        let family = match self {
            Self::Uniform(min, max) => {
                (recipe.min, recipe.max) = (min.parse().ok(), max.parse().ok());
                "schwerin-waescher"
            }
            Self::Planted(pieces) => {
                (recipe.items, recipe.bins) = (Some(items - items % pieces), Some(items / pieces));
                "dense-planted"
            }
            Self::HalfPlanted => "half-planted",
        };
        (family, recipe)
    }

    fn problem(self, registry: &Registry, items: u64, seed: u64) -> Result<Problem> {
        let (family, mut recipe) = self.recipe(items);
        recipe.seed = Some(seed);
        let problems = registry.family(family).and_then(|found| found.generate(&recipe));
        Ok(problems.map_err(|cause| anyhow!(cause))?.remove(0))
    }
}

/// An instance on which any solver does little more than start.
pub fn smallest(registry: &Registry) -> Result<Problem> {
    KINDS[0].problem(registry, SIZES[0], 1)
}

impl Tried {
    /// 2 if the solver went back on its choices, 1 if it counted more than the root, or else 0.
    /// Without nodes, only its time beyond the `start` can tell.
    fn depth(&self, start: f64) -> u8 {
        let Case { nodes, items, seconds, .. } = self.case;
        match nodes {
            Some(nodes) => u8::from(nodes > 1) + u8::from(nodes > 2 * items),
            None => u8::from(seconds > 1.5 * start) + u8::from(seconds > 2.0 * start + 0.005),
        }
    }

    fn effort(&self) -> f64 {
        self.case.work.or(self.case.nodes).map_or(self.case.seconds, |count| count as f64)
    }
}

/// Climbs all families side by side until each has grown too hard, and then again with other seeds.
/// `start` is what the solver takes on an instance that needs no search.
pub fn climb(
    (registry, variant): (&Registry, &Variant),
    mut limits: RunLimits,
    start: f64,
    budget: Duration,
) -> Result<Vec<Tried>> {
    let (deadline, variant) = (Instant::now() + budget, with_grace(variant, 0.1));
    limits.seconds = Some(start + QUICK);
    // A solver that is slow to start skips sizes at first, so that it still reaches the large ones.
    let one_climb = start * (SIZES.len() * KINDS.len()) as f64;
    let stride = (one_climb / budget.as_secs_f64().max(1.0)).ceil().clamp(1.0, 4.0) as usize;
    let climbs = (1..=SEEDS).flat_map(|seed| (0..stride).map(move |first| (seed, first)));
    let steps = climbs.flat_map(|(seed, first)| {
        let sizes = SIZES.into_iter().skip(first).step_by(stride);
        sizes.flat_map(move |items| (0..KINDS.len()).map(move |kind| (kind, items, seed)))
    });
    let mut tried: Vec<Tried> = Vec::new();
    for (kind, items, seed) in steps.take_while(|_| Instant::now() < deadline) {
        let own = || tried.iter().filter(|one| one.kind == kind && one.case.items <= items);
        let misses = || own().filter(|one| !one.case.is_solved());
        // One climb does not use up all the misses, since another seed may get further.
        if misses().count() >= MISSES || misses().filter(|one| one.seed == seed).count() >= 2 {
            continue;
        }
        let problem = KINDS[kind].problem(registry, items, seed)?;
        if own().all(|other| other.case.instance != problem.name) {
            let (case, _) = run_once(&variant, problem, limits, 0)?;
            tried.push(Tried { kind, seed, case });
        }
    }
    Ok(tried)
}

/// Chooses solved instances on which the solver searches, from small to large in each family.
pub fn choose(tried: &[Tried], is_randomised: bool) -> Vec<&Tried> {
    let solved = Vec::from_iter(tried.iter().filter(|one| one.case.is_solved()));
    let start = solved.iter().map(|one| one.case.seconds).fold(f64::INFINITY, f64::min);
    let from_depth = |least| solved.iter().copied().filter(move |one| one.depth(start) >= least);
    let searches = from_depth(1).next().is_some();
    let least = if from_depth(2).count() >= ENOUGH { 2 } else { u8::from(searches) };
    let mut chosen = Vec::new();
    for kind in 0..KINDS.len() {
        let mut own = Vec::from_iter(from_depth(least).filter(|one| one.kind == kind));
        // Of each size only the two hardest, if there are more than enough.
        let is_beaten = |one: &Tried, all: &[&Tried]| {
            let harder = all.iter().filter(|other| other.effort() > one.effort());
            harder.filter(|other| other.case.items == one.case.items).count() >= 2
        };
        let hardest = Vec::from_iter(own.iter().copied().filter(|one| !is_beaten(one, &own)));
        if hardest.len() >= CASES_A_FAMILY {
            own = hardest;
        }
        own.sort_by(|a, b| a.case.items.cmp(&b.case.items).then(a.effort().total_cmp(&b.effort())));
        let count = own.len().min(CASES_A_FAMILY);
        chosen.extend((0..count).map(|step| own[step * (own.len() - 1) / (count - 1).max(1)]));
    }
    // A large instance that needs no search today may need a long one after a change.
    let size = |all: &[&Tried]| all.iter().map(|one| one.case.items).max();
    let (largest, reached) = (size(&solved), size(&chosen));
    let beyond = solved.iter().filter(|one| Some(one.case.items) == largest && largest > reached);
    chosen.extend(beyond.take(2));
    let total = if is_randomised { RANDOMISED_TOTAL } else { TOTAL };
    while chosen.len() > ENOUGH && chosen.iter().map(|one| one.case.seconds).sum::<f64>() > total {
        // The slowest goes, unless it is the last of the largest size in its family.
        let is_spare = |&place: &usize| {
            let one = chosen[place];
            let as_large =
                |other: &&&Tried| other.kind == one.kind && other.case.items >= one.case.items;
            chosen.iter().filter(as_large).count() > 1
        };
        let slower =
            |&a: &usize, &b: &usize| chosen[a].case.seconds.total_cmp(&chosen[b].case.seconds);
        let Some(place) = (0..chosen.len()).filter(is_spare).max_by(slower) else { break };
        chosen.remove(place);
    }
    // The gate should go on showing a wrong answer until it is mended.
    chosen.extend(tried.iter().find(|one| one.case.status == Status::Wrong));
    chosen
}

/// The entries under `instances:`.
pub fn entries(chosen: &[&Tried]) -> Vec<String> {
    let mut classes: BTreeMap<_, Vec<u64>> = BTreeMap::new();
    for one in chosen {
        classes.entry((one.kind, one.case.items)).or_default().push(one.seed);
    }
    let entry = |((kind, items), mut seeds): ((usize, u64), Vec<u64>)| {
        let (family, Recipe { bins, min, max, .. }) = KINDS[kind].recipe(items);
        let bins = bins.map(|bins| format!(", bins: {bins}"));
        let shape = bins.or(min.zip(max).map(|(min, max)| format!(", min: {min}, max: {max}")));
        seeds.sort_unstable();
        let shape = shape.unwrap_or_default();
        format!("- generate: {{family: {family}, items: {items}{shape}, seed: {seeds:?}}}")
    };
    classes.into_iter().map(entry).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A solver that searches on every other seed, slows down with size and gives out above 240.
    fn tried() -> Vec<Tried> {
        let all = (0..KINDS.len()).flat_map(|kind| SIZES.map(|items| (kind, items)));
        let one = |(kind, items): (usize, u64), seed: u64| {
            let mut case = Case::default();
            case.status = if items <= 240 { Status::Optimal } else { Status::Limit };
            (case.items, case.seconds) = (items, items as f64 / 500.0);
            case.nodes = Some(seed % 2 * seed * items * items);
            Tried { kind, seed, case }
        };
        all.flat_map(|class| (1..=4).map(move |seed| one(class, seed))).collect()
    }

    #[test]
    fn the_suite_searches_from_small_to_large_within_its_time() {
        let tried = tried();
        for (is_randomised, most) in [(false, TOTAL), (true, 2.0 * RANDOMISED_TOTAL)] {
            let chosen = choose(&tried, is_randomised);
            assert!(chosen.iter().all(|one| one.case.is_solved() && one.case.nodes > Some(0)));
            assert!(chosen.iter().map(|one| one.case.seconds).sum::<f64>() <= most);
            for (kind, items) in (0..KINDS.len()).flat_map(|kind| [(kind, 9), (kind, 240)]) {
                assert!(chosen.iter().any(|one| (one.kind, one.case.items) == (kind, items)));
            }
        }
    }
}
