//! Many items to a bin, with many digits.

use cutbench_solver::{Instance, Limits, Solver};
use cutbench_verify::{Order, certified_bound, check_proof};

use crate::oracle::{ALL, Dice, bit, check_packing, solver};

/// Full bins, each cut into pieces of about a half to three halves of the mean.
fn planted(dice: &mut Dice, bins: u64, pieces: u64, capacity: u64) -> Vec<u64> {
    let mut lengths = Vec::new();
    for _ in 0..bins {
        let mut room = capacity;
        for left in (2..=pieces).rev() {
            lengths.push(dice.between(room / left / 2, room / left * 3 / 2));
            room -= lengths[lengths.len() - 1];
        }
        lengths.push(room);
    }
    lengths
}

/// Solves, and has the checker confirm the bound.
#[track_caller]
fn certified_optimum(instance: &Instance, mask: u64) -> u64 {
    let limits = Limits::default().with_work(200_000_000);
    let (solver, types) = (solver(mask), instance.types());
    let outcome = solver.solve(instance, &limits);
    check_packing(instance, &outcome);
    let order =
        Order::new(instance.capacity(), types.iter().map(|kind| (kind.length, kind.demand)));
    let bound = match outcome.certificate {
        Some(given) => {
            let values = types.iter().map(|kind| kind.length).zip(given.values);
            certified_bound(&order, values, given.bin_value).unwrap()
        }
        None => {
            let request = cutbench_solver::Request::new(limits);
            let text = solver.prove(instance, outcome.lower_bound, &request).unwrap();
            check_proof(&order, &text, &mut |_| false).unwrap().bound
        }
    };
    assert_eq!(bound, outcome.packing.bins(), "{instance:?}");
    bound
}

#[test]
fn planted_bins_of_many_items_are_found_by_a_list_or_one_by_one() {
    let mut dice = Dice::new(1);
    for (bins, pieces, capacity, off) in [
        (2, 16, 1_000_000_000_000, "peel"),
        (5, 7, 1_000_000_000, "peel"),
        (10, 5, 1_000_000, "peel"),
        (40, 6, 100_000, "enumerate"),
    ] {
        let instance =
            Instance::from_lengths(capacity, &planted(&mut dice, bins, pieces, capacity));
        assert_eq!(certified_optimum(&instance.unwrap(), ALL & !bit(off)), bins);
    }
}

#[test]
fn one_unit_moved_between_planted_bins_costs_a_bin_and_the_checker_agrees() {
    let mut dice = Dice::new(2);
    for (bins, pieces) in [(2, 16), (3, 11), (5, 7)] {
        let mut lengths = planted(&mut dice, bins, pieces, 1 << 50);
        (lengths[0], lengths[pieces as usize]) = (lengths[0] + 1, lengths[pieces as usize] - 1);
        let instance = Instance::from_lengths(1 << 50, &lengths).unwrap();
        assert_eq!(certified_optimum(&instance, ALL), bins + 1);
    }
}
