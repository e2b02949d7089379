//! A switch that is off does nothing.

use std::collections::BTreeSet;

use cutbench_branch_price::{BranchPrice, PARAMETERS, SWITCHES};
use cutbench_solver::{Instance, Limits, Outcome, Request, Solver, Values};

use crate::limits::uniform;
use crate::oracle::{ALL, Dice, bit, solver};
use crate::small::gap_instance;

/// The parameters of a switch, which start with these words. They are all that sets its ways.
const OWN_PARAMETERS: [(&str, &[&str]); 14] = [
    ("fill", &["fill_"]),
    ("seed", &["seed_"]),
    ("diverse", &["pricing_shares"]),
    ("smoothing", &["smoothing_"]),
    ("recombine", &["recombine_"]),
    ("diving", &["dive_"]),
    ("subsetrow", &["cuts_per_round"]),
    ("lattice", &["lattice_"]),
    ("history", &["history_", "restart_", "tree_nodes", "branch_noise"]),
    ("grid", &["grid_"]),
    ("repack", &["repack_"]),
    ("partial", &["partial_"]),
    ("beam", &["beam_"]),
    ("enumerate", &["partial_"]),
];

fn instances() -> Vec<Instance> {
    let mut dice = Dice::new(9);
    let mut instances = Vec::from_iter((0..6).map(|_| gap_instance(&mut dice)));
    for (bins, pieces, capacity) in [(25, 3, 3000), (6, 6, 1 << 30)] {
        let mut lengths = Vec::new();
        for _ in 0..bins {
            let mean = capacity / pieces;
            let some =
                Vec::from_iter((1..pieces).map(|_| dice.between(mean * 5 / 6, mean * 7 / 6)));
            lengths.extend(some.iter().chain([&(capacity - some.iter().sum::<u64>())]));
        }
        instances.push(Instance::from_lengths(capacity, &lengths).unwrap());
    }
    let mut order = |low, high| (dice.between(low, high), dice.between(30, 3000));
    let order = Vec::from_iter((0..12).map(|_| order(1 << 26, 1 << 28)).chain([(1 << 20, 50)]));
    instances.push(Instance::new(1 << 30, order).unwrap());
    instances.push(Instance::new(105, [(35, 32), (21, 49), (15, 69)]).unwrap());
    instances.push(uniform(1, 300, 10_000, 2000, 5000));
    instances
}

/// With the side methods and the pools at work from the start.
fn solve(solver: BranchPrice, changes: &[&str], instance: &Instance) -> Outcome {
    let mut values = Values::default();
    for at in PARAMETERS {
        let eager = [
            ("side_delay", 0.0),
            ("side_share", 0.9),
            ("side_share_last", 0.9),
            ("cover_share", 3.0),
            ("recombine_ticks", 0.0),
        ];
        let value =
            eager.iter().find(|entry| entry.0 == at.name).map_or(at.default, |entry| entry.1);
        let is_changed = changes.iter().any(|start| at.name.starts_with(start));
        let other = if value == at.min { at.max } else { at.min };
        values.set(at, if is_changed { other } else { value }).unwrap();
    }
    let request = Request::new(Limits::default().with_work(3_000_000));
    solver.with_values(values).solve_with(instance, &request)
}

#[test]
fn the_parameters_of_a_switch_that_is_off_change_nothing() {
    for instance in instances() {
        for (name, parameters) in OWN_PARAMETERS {
            let without = || solver(ALL & !bit(name));
            let usual = solve(without(), &[], &instance);
            assert_eq!(solve(without(), parameters, &instance), usual, "{name} {instance:?}");
        }
    }
}

/// Every use of a switch is counted, so one that was never asked for must make no difference.
#[test]
fn each_switch_matters_exactly_where_it_counts_a_use() {
    let (instances, mut mattered) = (instances(), BTreeSet::new());
    for (instance, mask) in
        instances.iter().flat_map(|at| [(at, ALL), (at, ALL & !bit("enumerate") & !bit("fill"))])
    {
        let with = solve(solver(mask), &[], instance);
        for stats in &with.cuts {
            let without = solve(solver(mask & !bit(stats.name)), &[], instance);
            assert!(without.cuts.iter().all(|other| other.name != stats.name));
            if (without.work, without.nodes) != (with.work, with.nodes) {
                // A use is counted when it ends, which the limit may prevent.
                assert!(
                    stats.asked > 0 || !with.is_optimal(),
                    "{} worked unseen on {instance:?}",
                    stats.name
                );
                mattered.insert(stats.name);
            }
        }
    }
    // Alone, or with a pool, a switch has no rival that ends the solve before its turn.
    for &(name, _) in SWITCHES {
        let differs = |instance: &Instance, others: u64| {
            let work = |mask| solve(solver(mask), &[], instance).work;
            work(others | bit(name)) != work(others)
        };
        let mut tries = instances.iter().flat_map(|at| [(at, 0), (at, bit("enumerate"))]);
        if !mattered.contains(name) && tries.any(|(instance, others)| differs(instance, others)) {
            mattered.insert(name);
        }
    }
    let idle = Vec::from_iter(SWITCHES.iter().map(|at| at.0).filter(|at| !mattered.contains(at)));
    assert!(idle.is_empty(), "turning these off changed nothing: {idle:?}");
}
