//! Prints all that each built-in variant counts and finds on some seeded instances, a line a case.
//! It needs only the solvers, so `ci/cross.sh` can build it for another processor in little time.

use cutbench_branch_price::{BranchPrice, SWITCHES};
use cutbench_solver::{CutSpec, Instance, Limits, Random, Request, Search, Solver};
use {cutbench_martello_toth as mt, cutbench_mbv as mbv, cutbench_mukhacheva_kartak as mk};

/// The capacity, the number of bins, and the pieces into which each bin is cut.
const SHAPES: [(u64, u64, u64); 6] = [
    (1000, 8, 3),
    (1000, 40, 3),
    (15_000, 40, 3),
    (100_000, 25, 4),
    (10_000, 12, 7),
    (1_000_000_000_000, 3, 10),
];

/// Full bins cut into pieces of like length. With `noise` the pieces no longer fit as they were cut.
fn instance((capacity, bins, pieces): (u64, u64, u64), noise: u64, seed: u64) -> Instance {
    let (mut random, mean) = (Random::new(seed), capacity / pieces);
    let mut lengths = Vec::new();
    for _ in 0..bins {
        let mut cuts: Vec<u64> =
            (1..pieces).map(|n| n * mean - mean / 4 + random.below(mean / 2)).collect();
        cuts.insert(0, 0);
        cuts.push(capacity);
        lengths.extend(cuts.windows(2).map(|cut| cut[1] - cut[0] - random.below(noise + 1)));
    }
    Instance::new(capacity - noise, lengths.into_iter().map(|length| (length, 1)))
        .expect("each piece is shorter than a bin")
}

fn main() {
    let cuts = [mbv::cuts(), mt::cuts(), mk::cuts(), cutbench_modern::cuts()].concat();
    let search = |names: &[&str]| -> Box<dyn Solver> {
        let on: Vec<CutSpec> =
            cuts.iter().filter(|cut| names.contains(&cut.name)).cloned().collect();
        Box::new(Search::new(&on))
    };
    let switches: Vec<&str> = SWITCHES.iter().map(|&(name, _)| name).collect();
    let variants = [
        ("mbv", search(mbv::VARIANT), 500_000),
        ("mt", search(mt::VARIANT), 500_000),
        ("mk", search(mk::VARIANT), 500_000),
        ("modern", search(cutbench_modern::VARIANT), 2_000_000),
        // Only `bp` computes in floating point, where processors are most likely to differ.
        ("bp", Box::new(BranchPrice::new(&switches)), 20_000_000),
    ];
    let kinds = SHAPES.into_iter().flat_map(|shape| [(shape, 0), (shape, 2)]);
    for (seed, (shape, noise)) in (1..).zip(kinds) {
        let instance = instance(shape, noise, seed);
        for (name, solver, work) in &variants {
            let request = Request::new(Limits::default().with_work(*work)).with_seed(seed);
            println!("{name} on {seed}: {:?}", solver.solve_with(&instance, &request));
        }
    }
}
