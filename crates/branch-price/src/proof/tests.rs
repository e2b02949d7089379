//! Each way writes proofs that the checker accepts, and no change to one proves a false claim.

use std::collections::BTreeSet;

use cutbench_solver::{Instance, Limits, Random, Request, Search, Solver};
use cutbench_verify::{Fault, Order, check_proof};

use crate::{BranchPrice, SWITCHES};

/// The first three need more bins than their LP value rounded up.
const GAPS: [(u64, &[(u64, u64)]); 4] = [
    (30, &[(15, 3), (10, 5), (6, 9)]),
    (132, &[(44, 5), (33, 7), (12, 17)]),
    (81, &[(62, 1), (40, 1), (37, 1), (32, 1), (29, 1), (16, 1), (9, 1), (6, 2), (4, 1)]),
    (105, &[(35, 5), (21, 7), (15, 13)]),
];

fn solver(without: &[&str]) -> BranchPrice {
    let on = SWITCHES.iter().map(|switch| switch.0).filter(|name| !without.contains(name));
    BranchPrice::new(&on.collect::<Vec<_>>())
}

/// The switches to turn off, so that the writer lists the patterns, prices them, or splits on pairs.
const WAYS: [&[&str]; 3] = [&[], &["enumerate", "interior"], &["strong"]];

fn request(seed: u64) -> Request {
    Request::new(Limits::default().with_work(1 << 33)).with_seed(seed)
}

/// By a search that shares nothing with the writer.
fn optimum(instance: &Instance) -> u64 {
    let cuts = [cutbench_mbv::cuts(), cutbench_mukhacheva_kartak::cuts()].concat();
    Search::new(&cuts).solve(instance, &Limits::default()).lower_bound
}

fn check(instance: &Instance, text: &str) -> Result<u64, Fault> {
    let demands = instance.types().iter().map(|kind| (kind.length, kind.demand));
    let checked = check_proof(&Order::new(instance.capacity(), demands), text, &mut |_| false);
    checked.map(|proven| proven.bound).map_err(|rejection| rejection.fault)
}

/// A variation on one of the [`GAPS`], or bins that are nearly full of random pieces.
fn instance(random: &mut Random) -> Instance {
    let scale = [1, 50, 100_000, 1 << 40][random.below(4) as usize];
    let Some(&(capacity, seed)) = GAPS.get(random.below(6) as usize) else {
        let mut lengths: Vec<u64> = Vec::new();
        for _ in 0..5 {
            let pieces = [0; 2].map(|_| 22 + random.below(16));
            lengths.extend([pieces[0], pieces[1], 100 - pieces[0] - pieces[1]]);
        }
        (lengths[0], lengths[4]) = (lengths[0] + 1, lengths[4] - 1);
        return Instance::new(100 * scale, lengths.iter().map(|l| (l * scale, 1))).unwrap();
    };
    let mut demands = Vec::new();
    for &(length, demand) in seed {
        let shorter = random.below(demand + 1) * random.below(2);
        demands.push((length * scale, demand - shorter));
        demands.push((length * scale - random.below(scale / 20 + 1), shorter));
    }
    for _ in 0..random.below(3) {
        let length = 1 + random.below(capacity * scale - 1);
        demands.extend([(length, 1), (capacity * scale - length, 1)]);
    }
    Instance::new(capacity * scale, demands).unwrap()
}

/// Instances with their optima, and a proof by each way with and without some ingredients.
fn proofs(seed: u64, instances: u64) -> Vec<(Instance, u64, String)> {
    let (mut random, mut proofs) = (Random::new(seed), Vec::new());
    for seed in 0..instances {
        let instance = instance(&mut random);
        let optimum = optimum(&instance);
        for way in WAYS {
            for without in [&[][..], &["forced", "subsetrow", "lattice"], &["forced", "waste"]] {
                let text =
                    solver(&[way, without].concat()).prove(&instance, optimum, &request(seed));
                let text = text.unwrap_or_else(|| panic!("{way:?} {without:?} {instance:?}"));
                proofs.push((instance.clone(), optimum, text));
            }
        }
    }
    proofs
}

#[test]
fn each_way_proves_each_optimum() {
    let mut words = BTreeSet::new();
    for (instance, optimum, text) in proofs(1, 100) {
        assert_eq!(check(&instance, &text), Ok(optimum), "{instance:?}\n{text}");
        let alphabetic = |word: &&str| word.bytes().all(|byte| byte.is_ascii_lowercase());
        words.extend(text.split_whitespace().filter(alphabetic).map(str::to_owned));
    }
    let all = "bound certificate count counts cut end fix keep needs pair";
    assert_eq!(Vec::from_iter(words).join(" "), all);
}

#[test]
fn a_solve_writes_its_own_steps_down_and_searches_as_it_would_without() {
    let (mut random, mut words) = (Random::new(5), BTreeSet::new());
    for seed in 0..400 {
        let instance = instance(&mut random);
        let off = SWITCHES.iter().map(|switch| switch.0).filter(|_| random.below(2) == 0);
        let (solver, mut request) = (solver(&Vec::from_iter(off)), request(seed));
        let plain = solver.solve_with(&instance, &request);
        request.wants_proof = true;
        let mut outcome = solver.solve_with(&instance, &request);
        if let Some(text) = outcome.proof.take() {
            assert_eq!(check(&instance, &text), Ok(outcome.lower_bound), "{instance:?}\n{text}");
            words.extend(text.lines().filter_map(|line| line.split(' ').next()).map(str::to_owned));
        }
        assert_eq!(outcome, plain);
    }
    assert!(["bound", "fix", "pair"].iter().all(|word| words.contains(*word)), "{words:?}");
}

#[test]
fn no_way_proves_too_much() {
    let mut random = Random::new(2);
    for seed in 0..60 {
        let instance = instance(&mut random);
        let too_many = optimum(&instance) + 1;
        for way in WAYS {
            let text = solver(way).prove(&instance, too_many, &request(seed));
            assert_eq!(text, None, "{way:?} {instance:?}");
        }
    }
}

#[test]
fn large_demands_and_many_items_to_a_bin_have_proofs() {
    let many_copies = [(35, 30_001), (21, 50_004), (15, 70_006)];
    let with_dust = [(15_000_000, 3), (10_000_000, 5), (6_000_000, 9), (1, 500_000), (7, 40_000)];
    for (capacity, demands, bound) in [(105, &many_copies[..], 30_003), (30_000_000, &with_dust, 6)]
    {
        let instance = Instance::new(capacity, demands.iter().copied()).unwrap();
        let solver = solver(&[]);
        assert_eq!(solver.solve(&instance, &request(0).limits).packing.bins(), bound);
        let text = solver.prove(&instance, bound, &request(0)).unwrap();
        assert_eq!(check(&instance, &text), Ok(bound), "{text}");
    }
}

#[test]
fn the_writer_stops_at_its_limit() {
    let instance = Instance::new(GAPS[1].0, GAPS[1].1.iter().copied()).unwrap();
    let (solver, bound) = (solver(&[]), optimum(&instance));
    assert!(solver.prove(&instance, bound, &request(0)).is_some());
    assert_eq!(solver.prove(&instance, bound, &Request::new(Limits::default().with_work(9))), None);
}

/// Drops, repeats or moves one step, or changes one of its numbers.
fn mutate(text: &str, random: &mut Random) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let [at, other] = [0; 2].map(|_| 2 + random.below(lines.len() as u64 - 3) as usize);
    match random.below(8) {
        0 => drop(lines.remove(at)),
        1 => lines.insert(other, lines[at].clone()),
        2 => lines.swap(at, other),
        _ => {
            let mut words: Vec<String> =
                lines[at].split_inclusive([' ', ':']).map(str::to_owned).collect();
            let word = random.below(words.len() as u64) as usize;
            let digits = words[word].trim_end_matches([' ', ':']);
            if let Ok(old) = digits.parse::<i128>() {
                let choices = [old + 1, old - 1, 0, -old, old * 2, old / 2, (1 << 61) - 1, 1 << 63];
                let new = choices[random.below(8) as usize];
                words[word] = format!("{new}{}", &words[word][digits.len()..]);
            }
            lines[at] = words.concat();
        }
    }
    lines.join("\n")
}

#[test]
fn no_changed_proof_passes_for_an_instance_with_a_better_packing() {
    let (mut random, mut offered, mut changes, mut refused) = (Random::new(3), 0, 0, 0);
    let mut proofs = proofs(4, 60);
    proofs.dedup();
    for (instance, bound, text) in proofs {
        // The same items in the same order, so that every step still makes sense.
        let demands = || instance.types().iter().map(|kind| (kind.length, kind.demand));
        let roomier = (0..).map(|power| {
            let capacity = instance.capacity() + ((instance.capacity() / 100 + 1) << power);
            Instance::new(capacity, demands()).unwrap()
        });
        let roomier = roomier.take(8).find(|roomier| optimum(roomier) < bound);
        let more = text.replace(&format!("needs {bound}"), &format!("needs {}", bound + 1));
        for (instance, text) in roomier.iter().map(|r| (r, &text)).chain([(&instance, &more)]) {
            assert!(check(instance, text).is_err(), "{instance:?}\n{text}");
            for changed in (0..20).map(|_| mutate(text, &mut random)) {
                assert!(check(instance, &changed).is_err(), "{instance:?}\n{changed}");
                offered += 1;
            }
        }
        // A change may leave a true claim proven, but most break the proof.
        for changed in (0..10).map(|_| mutate(&text, &mut random)).filter(|c| c != text.trim()) {
            changes += 1;
            refused += u32::from(check(&instance, &changed).is_err());
        }
    }
    assert!(offered > 5000 && 2 * refused > changes, "{offered}, {refused} of {changes}");
}
