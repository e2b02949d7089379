//! Ordinary instances on which a plain branch-and-price stalls, each with the switch that is for it.

use cutbench_solver::{Instance, Limits, Solver};

use crate::limits::uniform;
use crate::oracle::{ALL, Dice, bit, check_certificate, check_packing, solver};

const BAR: u64 = 12_000_000;

/// Solves with one of the switches that overlap in what they can do, and says whether it helped.
#[track_caller]
fn certified_with(switch: &str, instance: &Instance, ticks: u64) -> bool {
    let others =
        ["recombine", "short", "grid", "level", "repack", "search"].map(bit).iter().sum::<u64>();
    let outcome =
        solver(ALL & !others | bit(switch)).solve(instance, &Limits::default().with_work(ticks));
    check_packing(instance, &outcome);
    assert_eq!(outcome.packing.bins(), outcome.lower_bound);
    assert!(outcome.certificate.is_some());
    outcome.cuts.iter().any(|stats| stats.name == switch && stats.pruned > 0)
}

#[test]
fn short_items_do_not_hide_the_bound_of_the_long_ones() {
    let mut dice = Dice::new(1);
    let mut helped = 0;
    for (low, high, demand) in [(12_000, 40_000, 300), (3, 12, 300_000)].repeat(2) {
        let mut demands: Vec<_> =
            (0..30).map(|_| (dice.between(BAR / 5, BAR / 2), dice.between(10, 100))).collect();
        demands.extend((0..10).map(|_| (dice.between(low, high), demand)));
        helped +=
            u32::from(certified_with("short", &Instance::new(BAR, demands).unwrap(), 300_000_000));
    }
    assert!(helped > 0, "the LP alone solved them all");
}

#[test]
fn a_mix_of_bins_with_three_and_four_items_is_bounded_without_an_lp() {
    let instance = uniform(5, 200, 100_000, 22_000, 33_000);
    let outcome = solver(bit("bounds")).solve(&instance, &Limits::default().with_work(40_000));
    check_certificate(&instance, &outcome);
    assert!(outcome.lower_bound > instance.continuous_bound());
    let optimum = solver(ALL & !bit("bounds")).solve(&instance, &Limits::default()).packing.bins();
    assert_eq!(outcome.lower_bound, optimum);
}

#[test]
fn thousands_of_lengths_are_solved_on_a_grid() {
    let tenth = 100_000_000;
    assert!(certified_with(
        "grid",
        &uniform(1, 2000, 10 * tenth, 2 * tenth, 5 * tenth),
        300_000_000
    ));
    assert!(certified_with(
        "grid",
        &uniform(2, 6000, 10 * tenth, 2 * tenth, 5 * tenth),
        300_000_000
    ));
}

#[test]
fn large_orders_of_many_lengths_are_met_pattern_by_pattern() {
    let mut dice = Dice::new(4);
    let mut kind = || (dice.between(BAR / 50, BAR / 4), 1 << dice.between(3, 17));
    assert!(certified_with(
        "level",
        &Instance::new(BAR, (0..400).map(|_| kind())).unwrap(),
        500_000_000
    ));
}

#[test]
fn large_orders_on_a_long_bar_are_priced_by_recombination() {
    let mut dice = Dice::new(3);
    let mut kind = || (dice.between(BAR / 20, BAR / 7), 1 << dice.between(3, 18));
    let instance = Instance::new(BAR, (0..100).map(|_| kind())).unwrap();
    assert!(certified_with("recombine", &instance, 400_000_000));
}
