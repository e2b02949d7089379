//! Instances whose optimum is known, under many choices of switches.

use cutbench_branch_price::SWITCHES;
use cutbench_solver::{Instance, Limits, Outcome, Search, Solver, first_fit_decreasing};

use crate::oracle::{ALL, Dice, bit, brute_force, check_certificate, check_packing, solver};

fn solve(instance: &Instance, mask: u64, optimum: u64) -> Outcome {
    let outcome = solver(mask).solve(instance, &Limits::default().with_work(3_000_000_000));
    check_packing(instance, &outcome);
    assert!(check_certificate(instance, &outcome), "a loose certificate for {instance:?}");
    assert_eq!(
        (outcome.lower_bound, outcome.packing.bins()),
        (optimum, optimum),
        "{mask:b} {instance:?}"
    );
    outcome
}

/// A few lengths with small demands, on which first fit misses the continuous bound.
pub fn random_instance(dice: &mut Dice) -> Instance {
    loop {
        let capacity = [20, 100, 1000, 1_000_003, 10u64.pow(17)][dice.between(0, 4) as usize];
        let (types, most) = [(12, 1), (7, 3), (4, 9)][dice.between(0, 2) as usize];
        let (low, high) = (capacity / dice.between(4, 20), capacity / 10 * dice.between(4, 7));
        let demands: Vec<_> =
            (0..types).map(|_| (dice.between(low, high), dice.between(1, most))).collect();
        let instance = Instance::new(capacity, demands).unwrap();
        if first_fit_decreasing(&instance).bins() > instance.continuous_bound() {
            return instance;
        }
    }
}

/// A variation on an instance that needs more bins than its LP value rounded up.
pub fn gap_instance(dice: &mut Dice) -> Instance {
    let seeds: [(u64, &[(u64, u64)]); 3] = [
        (30, &[(15, 3), (10, 5), (6, 9)]),
        (132, &[(44, 5), (33, 7), (12, 17)]),
        (81, &[(62, 1), (40, 1), (37, 1), (32, 1), (29, 1), (16, 1), (9, 1), (6, 2), (4, 1)]),
    ];
    let (capacity, seed) = seeds[dice.between(0, 2) as usize];
    let scale = [1, 50, 100_000, 1 << 40][dice.between(0, 3) as usize];
    let mut demands = Vec::new();
    for &(length, demand) in seed {
        let shorter = dice.between(0, demand) * dice.between(0, 1);
        demands.push((length * scale, demand - shorter));
        demands.push((length * scale - dice.between(0, scale / 20), shorter));
    }
    if dice.between(0, 1) == 1 {
        let length = dice.between(1, capacity * scale - 1);
        demands.extend([(length, 1), (capacity * scale - length, 1)]);
    }
    Instance::new(capacity * scale, demands).unwrap()
}

#[test]
fn random_instances_match_brute_force() {
    let mut dice = Dice::new(1);
    let mut improved = 0;
    for _ in 0..600 {
        let instance = random_instance(&mut dice);
        let optimum = brute_force(&instance);
        improved += u32::from(optimum < first_fit_decreasing(&instance).bins());
        for mask in [ALL, 0, dice.between(0, ALL), dice.between(0, ALL)] {
            solve(&instance, mask, optimum);
        }
    }
    assert!(improved > 50, "only {improved} instances needed a better packing");
}

#[test]
fn instances_above_their_lp_bound_match_brute_force() {
    let mut dice = Dice::new(2);
    let mut searched = 0;
    for _ in 0..120 {
        let instance = gap_instance(&mut dice);
        let optimum = brute_force(&instance);
        let certified = solve(&instance, ALL, optimum).certificate.is_some();
        searched += u32::from(!certified);
        for mask in [0, dice.between(0, ALL), dice.between(0, ALL)] {
            assert_eq!(
                solve(&instance, mask, optimum).certificate.is_some(),
                certified,
                "{instance:?}"
            );
        }
    }
    assert!(searched > 40, "only {searched} instances had a gap");
}

#[test]
fn subsets_of_switches_are_exact() {
    let mut dice = Dice::new(3);
    let instances = (0..30).flat_map(|_| [random_instance(&mut dice), gap_instance(&mut dice)]);
    let cases: Vec<_> = instances.map(|instance| (brute_force(&instance), instance)).collect();
    for _ in 0..4096 {
        let mask = dice.between(0, ALL);
        for (optimum, instance) in [0, 1].map(|_| &cases[dice.between(0, 59) as usize]) {
            let outcome = solve(instance, mask, *optimum);
            let on =
                (0..SWITCHES.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| SWITCHES[bit].0);
            assert!(outcome.cuts.iter().map(|stats| stats.name).eq(on));
            assert!(outcome.cuts.iter().all(|stats| stats.pruned <= stats.asked));
            assert!(outcome.cuts.iter().map(|stats| stats.work).sum::<u64>() <= outcome.work);
        }
    }
}

/// Full bins cut into pieces: one wrong pruning loses what is often the only optimal packing.
#[test]
fn planted_packings_are_found() {
    let mut dice = Dice::new(4);
    let mut branched = 0;
    for _ in 0..150 {
        let (capacity, bins) =
            ([120, 400, 1000, 50_000][dice.between(0, 3) as usize], dice.between(12, 30));
        let mut demands = Vec::new();
        for _ in 0..bins {
            let first = dice.between(capacity / 4, capacity / 2);
            let second = dice.between(capacity / 5, capacity / 3);
            demands.extend([first, second, capacity - first - second].map(|length| (length, 1)));
        }
        let instance = Instance::new(capacity, demands).unwrap();
        solve(&instance, ALL, bins);
        branched +=
            u32::from(solve(&instance, dice.between(0, ALL) & !bit("diving"), bins).nodes > 4);
    }
    assert!(branched > 20, "only {branched} instances needed the tree");
}

#[test]
fn the_empty_instance_needs_no_bin() {
    solve(&Instance::new(10, []).unwrap(), ALL, 0);
}

#[test]
fn large_demands_take_little_work() {
    for (capacity, demands, optimum) in [
        (100, vec![(45, 500_000), (27, 500_000)], 375_000),
        (100, vec![(40, 500_000), (30, 1_000_000)], 500_000),
        (105, vec![(35, 32_911), (21, 89_759), (15, 48_404)], 35_838),
        (30, vec![(15, 21), (10, 32), (6, 54)], 33),
        (30, vec![(15, 2_000_001), (10, 3_000_002), (6, 500_004)], 2_100_003),
    ] {
        let outcome = solve(&Instance::new(capacity, demands).unwrap(), ALL, optimum);
        assert!(outcome.work < 5_000_000, "{} ticks", outcome.work);
    }
}

#[test]
fn the_combinatorial_search_agrees_beyond_brute_force() {
    let search = Search::new(&[cutbench_mbv::cuts(), cutbench_mukhacheva_kartak::cuts()].concat());
    let mut dice = Dice::new(5);
    let mut compared = 0;
    for _ in 0..300 {
        let lengths: Vec<u64> = (0..dice.between(18, 30)).map(|_| dice.between(150, 600)).collect();
        let instance = Instance::from_lengths(1000, &lengths).unwrap();
        let other = search.solve(&instance, &Limits::default().with_work(1_000_000));
        if other.is_optimal() && other.nodes > 0 {
            compared += 1;
            solve(&instance, ALL, other.lower_bound);
            solve(&instance, dice.between(0, ALL), other.lower_bound);
        }
    }
    assert!(compared > 50, "only {compared} instances were compared");
}
