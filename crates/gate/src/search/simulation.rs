//! The false alarms and the power of the judgement over seeds, on made-up searches.

use cutbench_harness::{Case, Header, Record, Seeds, Status, Thresholds, VariantInfo};
use cutbench_solver::Random;

use super::{BASELINE_SEEDS, Draws, judge_over_seeds};
use crate::{Baseline, Kind, Outcome, Scope, Verdict};

const LIMIT: u64 = 1_000_000_000;

/// A search whose work is given by the instance's number and a random stream.
type Search<'a> = &'a dyn Fn(usize, &mut Random) -> f64;

fn unit(random: &mut Random) -> f64 {
    (random.bits() >> 11) as f64 / (1u64 << 53) as f64
}

fn normal(random: &mut Random) -> f64 {
    (0..12).map(|_| unit(random)).sum::<f64>() - 6.0
}

fn steady(_: usize, random: &mut Random) -> f64 {
    1e6 * (0.3 * normal(random)).exp()
}

/// Some instances never use the stream, some have a rare and long tail, and some often hit the limit.
fn rough(instance: usize, random: &mut Random) -> f64 {
    match instance % 4 {
        0 => 1e6,
        1 => steady(instance, random) * if unit(random) < 0.05 { 200.0 } else { 1.0 },
        2 => 1e6 / unit(random),
        _ => 4e8 * (1.5 * normal(random)).exp(),
    }
}

fn record(search: Search, stream: u64, instances: &[usize], seeds: Seeds) -> Record {
    let mut variant = VariantInfo::default();
    (variant.name, variant.repeatable, variant.randomised) = ("v".into(), true, true);
    let mut header = Header::default();
    (header.variants, header.seeds, header.limits.work) = (vec![variant], seeds, Some(LIMIT));
    let run = |instance: usize, seed: u64| {
        let mut random =
            Random::new(Random::new(stream << 32 | (instance as u64) << 16 | seed).bits());
        let work = (search(instance, &mut random) as u64).min(LIMIT);
        let mut case = Case::default();
        (case.instance, case.hash) = (instance.to_string(), instance.to_string());
        (case.variant, case.index, case.seed) = ("v".into(), instance, seed);
        (case.nodes, case.work, case.lower_bound) = (Some(work / 1000), Some(work), 9);
        (case.status, case.bins) =
            if work < LIMIT { (Status::Optimal, Some(9)) } else { (Status::Limit, Some(10)) };
        case
    };
    let cases = instances.iter().flat_map(|&i| seeds.all().map(move |seed| (i, seed)));
    let mut record = Record::default();
    (record.header, record.cases) = (header, cases.map(|(i, seed)| run(i, seed)).collect());
    record
}

/// A check of `after` against a baseline of `before`, each with its own stream.
fn check(cases: usize, before: (Search, u64), after: (Search, u64), accepted: u64) -> Verdict {
    let all: Vec<usize> = (0..cases).collect();
    let baseline = Baseline::of(&record(before.0, before.1, &all, Seeds::new(0, accepted)));
    let mut run = |_: &str, hashes: &[String], seeds| {
        let some: Vec<usize> = hashes.iter().map(|hash| hash.parse().unwrap()).collect();
        Ok(record(after.0, after.1, &some, seeds))
    };
    let first = record(after.0, after.1, &all, Seeds::new(0, 1));
    let (mut verdict, by) = (Verdict::default(), Thresholds::default());
    let draws = Draws { groups: 1, run: Some(&mut run) };
    judge_over_seeds(&mut verdict, (&first, &baseline), &Scope::default(), &by, draws).unwrap();
    verdict
}

fn checks(count: u64, cases: usize, before: Search, after: Search) -> Vec<Verdict> {
    (0..count).map(|n| check(cases, (before, 2 * n), (after, 2 * n + 1), BASELINE_SEEDS)).collect()
}

fn failed(verdicts: &[Verdict]) -> usize {
    verdicts.iter().filter(|verdict| verdict.outcome() != Outcome::Pass).count()
}

fn caught_as(kind: Kind, verdicts: &[Verdict]) -> usize {
    verdicts.iter().filter(|verdict| verdict.failures().any(|found| found.kind == kind)).count()
}

#[test]
fn another_stream_seldom_fails_and_needs_few_seeds() {
    for cases in [2, 24] {
        let verdicts = checks(200, cases, &rough, &rough);
        let runs: usize =
            verdicts.iter().flat_map(|v| &v.groups[0].over_seeds).map(|s| s.runs).sum();
        assert!(failed(&verdicts) <= 1 && runs < 200 * cases * 16, "{} {runs}", failed(&verdicts));
    }
}

#[test]
fn luck_that_no_seed_averages_out_seldom_fails() {
    let is_alarm = |&change: &u64| {
        let tie = |instance| (0.3 * normal(&mut Random::new(change << 32 | instance as u64))).exp();
        let calm = |_, random: &mut Random| 1e6 * (0.05 * normal(random)).exp();
        let other = |instance, random: &mut Random| calm(instance, random) * tie(instance);
        check(40, (&calm, 0), (&other, 1), 8).outcome() != Outcome::Pass
    };
    assert!((0..200).filter(is_alarm).count() <= 2);
}

#[test]
fn a_baseline_of_one_seed_is_judged_by_the_spread_of_the_new_runs() {
    let doubled = |instance, random: &mut Random| 2.0 * steady(instance, random);
    let all = |after| Vec::from_iter((1..=50).map(|n| check(24, (&steady, n), (after, 0), 1)));
    assert_eq!((failed(&all(&steady)), failed(&all(&doubled))), (0, 50));
}

#[test]
fn a_tenth_more_work_with_another_stream_is_caught() {
    let more = |instance, random: &mut Random| 1.1 * steady(instance, random);
    assert!(caught_as(Kind::MeanUp, &checks(20, 100, &steady, &more)) >= 19);
}

#[test]
fn the_change_that_it_says_it_could_see_is_caught_nine_times_in_ten() {
    let could_see =
        |verdict: &Verdict| Some(verdict.groups[0].over_seeds.as_ref()?.work?.detectable);
    let mut sizes: Vec<f64> = checks(21, 12, &steady, &steady).iter().flat_map(could_see).collect();
    sizes.sort_by(f64::total_cmp);
    let caught = |size: f64| {
        failed(&checks(100, 12, &steady, &|instance, random| size * steady(instance, random)))
    };
    let (whole, half) = (caught(sizes[10]), caught(sizes[10].sqrt()));
    assert!(whole >= 90 && half < 90, "{whole} and {half} at {}", sizes[10]);
}

#[test]
fn a_little_more_work_with_the_same_stream_is_caught() {
    let more = |instance, random: &mut Random| 1.03 * rough(instance, random);
    assert_eq!(caught_as(Kind::MeanUp, &[check(40, (&rough, 1), (&more, 1), BASELINE_SEEDS)]), 1);
}

#[test]
fn one_case_that_leaps_or_is_lost_is_caught_among_rough_ones() {
    let with = |change: fn(f64, &mut Random) -> f64| {
        let after = |instance, random: &mut Random| match (instance, rough(instance, random)) {
            (2, work) => change(work, random),
            (_, work) => work,
        };
        checks(20, 24, &rough, &after)
    };
    assert!(caught_as(Kind::CaseUp, &with(|work, _| 30.0 * work)) >= 18);
    assert!(failed(&with(|work, random| if unit(random) < 0.8 { 1e10 } else { work })) >= 18);
}

#[test]
fn one_great_gain_does_not_excuse_a_rise_everywhere_else() {
    let traded = |instance, random: &mut Random| {
        steady(instance, random) * if instance == 3 { 0.01 } else { 2.0 }
    };
    for cases in [10, 48] {
        assert_eq!(caught_as(Kind::MeanUp, &checks(10, cases, &steady, &traded)), 10);
    }
}

#[test]
fn a_lower_share_of_solves_is_caught() {
    let flaky = |i, random: &mut Random| if unit(random) < 0.1 { 1e10 } else { steady(i, random) };
    let verdicts = checks(20, 24, &steady, &flaky);
    assert!(failed(&verdicts) >= 18 && caught_as(Kind::LostSolve, &verdicts) > 0);
}

#[test]
fn one_lost_case_among_sure_ones_is_named() {
    let lost = |instance, random: &mut Random| if instance == 7 { 1e10 } else { steady(0, random) };
    let verdict = check(24, (&steady, 0), (&lost, 1), BASELINE_SEEDS);
    assert!(verdict.failures().any(|found| found.message.ends_with("worst on 7")));
}

#[test]
fn an_unchanged_search_draws_no_seed() {
    let verdict = check(24, (&rough, 1), (&rough, 1), BASELINE_SEEDS);
    assert!(verdict.findings.is_empty() && verdict.groups[0].over_seeds.is_none());
}
