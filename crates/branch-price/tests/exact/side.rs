//! The side methods and recombination against brute force, with parameters that make them start
//! at once on small instances.

use std::collections::BTreeMap;

use cutbench_branch_price::{BranchPrice, PARAMETERS};
use cutbench_solver::{Instance, Limits, Request, Solver, Values, first_fit_decreasing};

use crate::oracle::{ALL, Dice, bit, brute_force, check_certificate, check_packing, solver};
use crate::small::{gap_instance, random_instance};

const SIDE: [&str; 4] = ["short", "grid", "repack", "search"];

fn eager(mask: u64) -> BranchPrice {
    let mut values = Values::default();
    for (name, value) in [("many_types", 0.0), ("grid_rest", 3.0), ("recombine_ticks", 0.0)] {
        let parameter = PARAMETERS.iter().find(|parameter| parameter.name == name).unwrap();
        values.set(parameter, value).unwrap();
    }
    solver(mask).with_values(values)
}

/// A few long lengths, and short ones that make up most of the items.
fn with_short_items(dice: &mut Dice) -> Instance {
    loop {
        let capacity = [300, 10_007, 1 << 40][dice.between(0, 2) as usize];
        let mut draw = |types, (low, high): (u64, u64), most| -> Vec<_> {
            let mut kind =
                || (dice.between(capacity / low, capacity / high), dice.between(1, most));
            (0..types).map(|_| kind()).collect()
        };
        let demands = [draw(5, (5, 2), 3), draw(2, (30, 9), 12)].concat();
        let instance = Instance::new(capacity, demands).unwrap();
        if first_fit_decreasing(&instance).bins() > instance.continuous_bound() {
            return instance;
        }
    }
}

#[test]
fn each_side_method_is_exact_alone_and_with_any_others() {
    let mut dice = Dice::new(6);
    let side: u64 = SIDE.map(bit).iter().sum();
    let mut helped = BTreeMap::new();
    for seed in 0..240 {
        let instance = [random_instance, with_short_items, gap_instance][seed % 3](&mut dice);
        let optimum = brute_force(&instance);
        let alone = bit(SIDE[seed % 4]) | dice.between(0, ALL) & !side & !bit("fill");
        for mask in [alone, dice.between(0, ALL), bit("recombine")] {
            let request = Request::new(Limits::default().with_work(1 << 32)).with_seed(seed as u64);
            let outcome = eager(mask).solve_with(&instance, &request);
            check_packing(&instance, &outcome);
            check_certificate(&instance, &outcome);
            let answer = (outcome.lower_bound, outcome.packing.bins());
            assert_eq!(answer, (optimum, optimum), "{mask:b} {seed} {instance:?}");
            for stats in outcome.cuts {
                *helped.entry(stats.name).or_insert(0) += stats.pruned;
            }
        }
    }
    for name in SIDE.into_iter().chain(["recombine"]) {
        assert!(helped[name] >= 3, "{name} was hardly tested: {helped:?}");
    }
}

#[test]
fn large_demands_are_met_exactly_pattern_by_pattern() {
    let mut dice = Dice::new(8);
    let mut helped = 0;
    for _ in 0..40 {
        let capacity = [100, 5000, 1 << 36][dice.between(0, 2) as usize];
        let mut kind = || (dice.between(capacity / 12, capacity / 3), dice.between(20, 3000));
        let instance = Instance::new(capacity, (0..8).map(|_| kind())).unwrap();
        let outcome =
            eager(bit("level")).solve(&instance, &Limits::default().with_work(10_000_000));
        check_packing(&instance, &outcome);
        helped += outcome.cuts[0].pruned;
    }
    assert!(helped > 10, "it improved only {helped} packings");
}

/// Lengths just beside simple fractions of the capacity are where interpolation could overshoot.
#[test]
fn bounds_from_a_grid_hold_for_the_true_lengths() {
    let mut dice = Dice::new(7);
    let mut raised = 0;
    for _ in 0..150 {
        let capacity = [997, 60_000, 1_000_000_007][dice.between(0, 2) as usize];
        let mut kind = || {
            let near = capacity * dice.between(2, 8) / 12 + dice.between(0, capacity / 100);
            (near - capacity / 200, dice.between(1, 20))
        };
        let instance = Instance::new(capacity, (0..12).map(|_| kind())).unwrap();
        let outcome = eager(bit("grid")).solve(&instance, &Limits::default().with_work(3_000_000));
        check_packing(&instance, &outcome);
        check_certificate(&instance, &outcome);
        let higher = outcome.lower_bound > instance.continuous_bound();
        raised += u32::from(higher && outcome.cuts[0].pruned > 0);
    }
    assert!(raised > 50, "the grid raised only {raised} bounds");
}
