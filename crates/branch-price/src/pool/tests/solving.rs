use std::collections::BTreeMap;

use cutbench_solver::{Instance, Limits, Outcome, Request, Solver, Values};

use super::{between, demands, optimum, planted, small_instance, with_run};
use crate::methods::aside::Guesses;
use crate::patterns::dominance::forced_bins;
use crate::random::Random;
use crate::{BranchPrice, PARAMETERS, SWITCHES};

const OURS: [&str; 8] =
    ["forced", "aside", "enumerate", "interior", "partial", "cover", "beam", "strong"];

/// Solves with some of the switches, and with so little work for the tree that the others decide.
fn solve(instance: &Instance, random: &mut Random) -> Outcome {
    let names = SWITCHES.iter().map(|switch| switch.0);
    let chance = |name| if OURS.contains(&name) { 7 } else { 2 };
    let on: Vec<_> = names.filter(|&name| between(random, 1, 10) <= chance(name)).collect();
    let mut values = Values::default();
    let columns = [10.0, 1e5, 1e5][between(random, 0, 2) as usize];
    let share = [0.1, 100.0][between(random, 0, 1) as usize];
    for (name, value) in [("tree_delay", 3e6), ("cover_share", share), ("pool_columns", columns)] {
        values.set(PARAMETERS.iter().find(|at| at.name == name).unwrap(), value).unwrap();
    }
    let request = Request::new(Limits::default().with_work(1 << 32)).with_seed(random.bits());
    let outcome = BranchPrice::new(&on).with_values(values).solve_with(instance, &request);
    let mut packed = BTreeMap::new();
    for bins in outcome.packing.patterns() {
        let load: u64 = bins.items.iter().map(|kind| kind.length * kind.demand).sum();
        assert!(load <= instance.capacity(), "{on:?} {instance:?}");
        for kind in &bins.items {
            *packed.entry(kind.length).or_insert(0) += kind.demand * bins.count;
        }
    }
    assert_eq!(packed, instance.types().iter().map(|kind| (kind.length, kind.demand)).collect());
    outcome
}

#[test]
fn subsets_of_switches_match_brute_force_and_planted_packings() {
    let (mut random, mut helped) = (Random::new(5), BTreeMap::new());
    for round in 0..700 {
        let (instance, fewest) = if round % 7 == 0 {
            let (bins, capacity) = (between(&mut random, 8, 16), between(&mut random, 100, 600));
            (planted(&mut random, bins, 3, capacity, round % 2), bins)
        } else {
            let instance = small_instance(&mut random);
            let fewest = optimum(&instance, &demands(&instance));
            (instance, fewest)
        };
        for _ in 0..3 {
            let outcome = solve(&instance, &mut random);
            let answer = (outcome.lower_bound, outcome.packing.bins());
            assert_eq!(answer, (fewest, fewest), "{instance:?}");
            outcome.cuts.iter().for_each(|cut| *helped.entry(cut.name).or_insert(0) += cut.pruned);
        }
    }
    assert!(OURS.iter().all(|name| helped[name] > 0), "{helped:?}");
}

/// Short items give most long ones a second way to fill their bins.
#[test]
fn items_aside_force_more_bins_than_the_rule_alone() {
    let (mut random, mut unblocked) = (Random::new(6), 0);
    for _ in 0..40 {
        let mut lengths = Vec::new();
        for short in 1..=12 {
            let (long, middle) = (between(&mut random, 500, 800), between(&mut random, 60, 140));
            let middle = if short <= 2 { short } else { middle };
            lengths.extend([long, middle, 1000 - long - middle]);
        }
        let instance = Instance::from_lengths(1000, &lengths).unwrap();
        with_run(&instance, 12, |run, node| {
            let alone = forced_bins(&node, 1 << 20, &mut run.budget);
            let mut aside = Guesses::new(&node);
            let Some(bins) = aside.resume(1 << 22, &mut run.budget) else { return };
            let (packing, _) = node.take_bins(bins.iter().map(|bin| (&bin.pattern, bin.count)));
            assert!(bins.iter().all(|bin| node.load(&bin.pattern) == 1000) && packing.bins() >= 9);
            unblocked += u32::from(alone.iter().map(|bin| bin.count).sum::<u64>() < 6);
        });
    }
    assert!(unblocked >= 3, "only {unblocked} instances needed items aside");
}
