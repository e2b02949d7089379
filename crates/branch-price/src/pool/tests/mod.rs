//! Each part of the exact cover against brute force, and the solver with them in the lead.

mod beliefs;
mod pools;
mod solving;

use cutbench_solver::{Instance, Limits, Request};

use crate::node::Node;
use crate::random::Random;
use crate::state::SolveState;
use crate::{BranchPrice, SWITCHES};

fn between(random: &mut Random, low: u64, high: u64) -> u64 {
    low + random.bits() % (high - low + 1)
}

/// Calls `test` with a run that aims at `bins` bins, and its root.
fn with_run<T>(instance: &Instance, bins: u64, test: impl FnOnce(&mut SolveState, Node) -> T) -> T {
    let solver = BranchPrice::new(&SWITCHES.iter().map(|switch| switch.0).collect::<Vec<_>>());
    let request = Request::new(Limits::default());
    let mut run = SolveState::new(&solver, instance.clone(), &request, request.budget());
    run.wanted = bins..=bins;
    let mut root = Node::root(instance, bins);
    root.loose = false;
    test(&mut run, root)
}

/// `bins` bins cut into about `pieces` pieces, each with up to `waste` left empty.
fn planted(random: &mut Random, bins: u64, pieces: u64, capacity: u64, waste: u64) -> Instance {
    let mut lengths = Vec::new();
    for _ in 0..bins {
        let mut room = capacity - between(random, 0, waste);
        for left in (2..=pieces).rev() {
            lengths.push(between(random, room / left * 2 / 3, room / left * 4 / 3).max(1));
            room -= lengths[lengths.len() - 1];
        }
        lengths.push(room);
    }
    Instance::from_lengths(capacity, &lengths).unwrap()
}

/// A dozen items or so: at random, in nearly full bins, or with an optimum above the LP's bound.
fn small_instance(random: &mut Random) -> Instance {
    let capacity = [24, 60, 200, 1000, 1 << 50][between(random, 0, 4) as usize];
    let mut types: Vec<(u64, u64)> = match between(random, 0, 3) {
        0 => {
            let mut kind =
                || (between(random, capacity / 8, capacity * 2 / 3), between(random, 1, 3));
            [(); 6].map(|()| kind()).to_vec()
        }
        1 => {
            let (seed, unit) = ([(15, 1), (10, 2), (6, 4)], capacity.div_ceil(30));
            let (long, short) =
                (between(random, 15 * unit, 22 * unit), between(random, 1, 7 * unit));
            let full = [long, short, 30 * unit - long - short].map(|length| (length, 1));
            let types = seed.into_iter().map(|(length, demand)| (length * unit, demand));
            return Instance::new(30 * unit, types.chain(full)).unwrap();
        }
        kind => {
            let instance = planted(random, 4, 3, capacity, kind - 2);
            instance.types().iter().map(|kind| (kind.length, kind.demand)).collect()
        }
    };
    // The same total, but perhaps no packing as good.
    if between(random, 0, 2) == 0 && types.len() > 1 && types[0].0 < capacity && types[1].0 > 1 {
        (types[0].0, types[1].0) = (types[0].0 + 1, types[1].0 - 1);
    }
    Instance::new(capacity, types).unwrap()
}

/// The fewest bins for these demands, by trying every subset of the items as the next bin.
fn optimum(instance: &Instance, demands: &[u64]) -> u64 {
    let copies = instance.types().iter().zip(demands);
    let lengths: Vec<u64> = copies.flat_map(|(kind, &n)| vec![kind.length; n as usize]).collect();
    // For each subset, the fewest bins and the least load of the last.
    let mut best = vec![(0, instance.capacity())];
    for subset in 1..1usize << lengths.len() {
        let ways = (0..lengths.len()).filter(|item| subset >> item & 1 == 1).map(|item| {
            let ((bins, load), length) = (best[subset ^ 1 << item], lengths[item]);
            if load + length <= instance.capacity() {
                (bins, load + length)
            } else {
                (bins + 1, length)
            }
        });
        best.push(ways.min().unwrap());
    }
    best[best.len() - 1].0
}

fn demands(instance: &Instance) -> Vec<u64> {
    instance.types().iter().map(|kind| kind.demand).collect()
}
