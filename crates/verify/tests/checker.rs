//! The checker accepts true answers and names the flaw in false ones.

use cutbench_verify::{Flaw, Order, Refusal, certified_bound, count_bins};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn check(patterns: &[(u64, &[u64])]) -> Result<u64, Flaw> {
    let order = Order::new(10, [(6, 2), (4, 1), (3, 1), (4, 1)]);
    count_bins(&order, patterns.iter().map(|(count, bin)| (*count, bin.iter().map(|&l| (l, 1)))))
}

#[test]
fn a_valid_packing_gives_its_bins() {
    assert_eq!(check(&[(2, &[6, 4]), (1, &[3])]), Ok(3));
}

#[test]
fn each_flaw_is_named() {
    let demand = |length, packed, ordered| Err(Flaw::WrongDemand { length, packed, ordered });
    assert_eq!(check(&[(2, &[6, 4])]), demand(3, 0, 1));
    assert_eq!(check(&[(2, &[6, 4]), (2, &[3])]), demand(3, 2, 1));
    assert_eq!(check(&[(2, &[6, 4]), (1, &[3, 1])]), demand(1, 1, 0));
    assert_eq!(check(&[(2, &[6, 4]), (0, &[3])]), demand(3, 0, 1));
    let overfull = Err(Flaw::Overfull { pattern: 2, load: 11, capacity: 10 });
    assert_eq!(check(&[(2, &[6]), (1, &[4, 4, 3])]), overfull);
}

#[test]
fn counts_that_wrap_around_do_not_pass() {
    assert!(check(&[(u64::MAX, &[6, 4]), (3, &[6, 4]), (1, &[3])]).is_err());
}

#[test]
fn a_certificate_respects_demands_and_refuses_stray_values() {
    let order = Order::new(10, [(4, 5), (1, 1)]);
    assert_eq!(certified_bound(&order, [(4, 1)], 2), Ok(3));
    assert_eq!(certified_bound(&order, [(4, 1), (1, 1)], 3), Ok(2));
    assert_eq!(certified_bound(&order, [(4, 1), (4, 1)], 2), Err(Refusal::StrayValue(4)));
    assert_eq!(certified_bound(&order, [(5, 9)], 2), Err(Refusal::StrayValue(5)));
    assert!(certified_bound(&order, [(4, u64::MAX)], u64::MAX).is_err());
    assert!(certified_bound(&order, [(4, 1)], 0).is_err());
}

fn most_by_enumeration(room: u64, items: &[(u64, u64, u64)]) -> u64 {
    let Some((&(length, demand, value), rest)) = items.split_first() else { return 0 };
    let with = |copies| copies * value + most_by_enumeration(room - copies * length, rest);
    (0..=demand.min(room / length)).map(with).max().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn the_knapsack_agrees_with_enumeration(
        items in prop::collection::btree_map(1..40u64, (1..6u64, 1..30u64), 1..7),
        capacity in 40..70u64,
    ) {
        let items: Vec<_> = items.into_iter().map(|(l, (d, v))| (l, d, v)).collect();
        let order = Order::new(capacity, items.iter().map(|item| (item.0, item.1)));
        let values = || items.iter().map(|item| (item.0, item.2));
        let most = most_by_enumeration(capacity, &items);
        let total: u64 = items.iter().map(|item| item.1 * item.2).sum();
        prop_assert_eq!(certified_bound(&order, values(), most), Ok(total.div_ceil(most)));
        let refusal = Refusal::BinHoldsMore { found: most.into(), claimed: most - 1 };
        prop_assert_eq!(certified_bound(&order, values(), most - 1), Err(refusal));
    }
}

/// Each subset of these has a length of its own, so a list of loads would double with each.
#[test]
fn a_certificate_on_forty_long_lengths_is_checked_by_halves() {
    let lengths = Vec::from_iter((0..40).map(|power| (1u64 << 44) + (1 << power)));
    let fullest: u64 = lengths[20..].iter().sum();
    let order = Order::new(fullest + 1000, lengths.iter().map(|&length| (length, 1)));
    let values = || lengths.iter().map(|&length| (length, length));
    assert_eq!(certified_bound(&order, values(), fullest), Ok(2));
    let refusal = Refusal::BinHoldsMore { found: fullest.into(), claimed: fullest - 1 };
    assert_eq!(certified_bound(&order, values(), fullest - 1), Err(refusal));
}
