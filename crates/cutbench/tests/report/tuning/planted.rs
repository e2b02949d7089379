//! The search against mock solvers whose best setting is known. `ci/experiments/tune.sh` runs
//! these tests with more searches.

use std::hash::{DefaultHasher, Hash, Hasher};

use cutbench::solver::{
    Instance, Limits, Outcome, Parameter, Random, Request, Solver, SolverSpec, first_fit_decreasing,
};
use cutbench_harness::internal::{Allowance, Tuning};
use cutbench_harness::{Build, Plan, Registry, RunLimits, RunOptions, Seeds, Variant, run};
use cutbench_instances::Problem;
use cutbench_report::internal::{Gain, objective};

const CUTS: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];
const DEPTH: Parameter = Parameter::whole("depth", 4, 1..=64, "");
const SHARE: Parameter = Parameter::real("share", 0.5, 0.0..=1.0, "");

/// The factor on the work, from the cuts that are off and the depth.
type Landscape = fn(&str, u64) -> f64;

/// Each run's work is also multiplied by noise of about 35%, which every change draws anew.
struct Mock {
    factor: f64,
    setting: String,
}

impl Solver for Mock {
    fn solve(&self, instance: &Instance, limits: &Limits) -> Outcome {
        self.solve_with(instance, &Request::new(*limits))
    }

    fn solve_with(&self, instance: &Instance, request: &Request) -> Outcome {
        let mut hasher = DefaultHasher::new();
        (&self.setting, request.seed).hash(&mut hasher);
        let mut random = Random::new(hasher.finish());
        let normal = (0..12).map(|_| random.below(1000) as f64 / 999.0).sum::<f64>() - 6.0;
        let size = 1e5 * (1 + instance.capacity() % 7).pow(2) as f64;
        let work = (size * self.factor * (0.3 * normal).exp()) as u64;
        let limit = request.limits.work.unwrap_or(u64::MAX);
        let mut outcome = Outcome::new(first_fit_decreasing(instance), u64::from(work < limit));
        outcome.work = work.min(limit);
        outcome
    }

    fn is_randomised(&self) -> bool {
        true
    }
}

/// The winner on 36 instances, and whether it is said to be better.
fn tune(landscape: Landscape, seed: u64, cases: u64) -> (Variant, bool) {
    let switches = CUTS.map(|cut| (cut, ""));
    let mut registry = Registry::default();
    registry.add_solver_spec(SolverSpec::new(
        "mock",
        "",
        &switches,
        &[DEPTH, SHARE],
        move |on, set| {
            let off: String = CUTS.into_iter().filter(|cut| !on.contains(cut)).collect();
            let factor = landscape(&off, set.whole(&DEPTH));
            Box::new(Mock { factor, setting: format!("{off}{set:?}") })
        },
    ));
    let problem =
        |i: u64| Problem::new(format!("i{i}"), Instance::from_lengths(100 + i, &[60]).unwrap());
    let start = vec![registry.resolve("mock", &[]).unwrap()];
    let mut plan = Plan::new("s", (0..36).map(problem).collect(), start, RunLimits::default());
    plan.seeds = Seeds::new(1000 * seed, 1);
    let tuning = Tuning {
        plan: &plan,
        registry: &registry,
        only: &[],
        allowance: Allowance::Cases(cases),
        metric: None,
        objective: &|record| objective(record, None),
    };
    let options = RunOptions::new(Build::default());
    let tuned = tuning.search(&options, &|_| {}).unwrap();
    let record = run(&tuned.test, &options, &mut |_| Ok(())).unwrap();
    assert!(tuned.cases + record.cases.len() as u64 <= cases);
    let is_better = tuned.test.variants.len() == 2 && Gain::of(&record, None).better;
    (tuned.test.variants.last().unwrap().clone(), is_better)
}

/// The share of the searches that end so.
fn share(name: &str, usual: u64, ends_so: impl Fn(u64) -> bool) -> f64 {
    let searches = std::env::var("TUNE_SEARCHES").map_or(usual, |count| count.parse().unwrap());
    let count = (0..searches).filter(|&seed| ends_so(seed)).count();
    println!("{name}: {count} of {searches}");
    count as f64 / searches as f64
}

/// Leaving out any of the first six cuts costs half as much again, and any other depth costs too.
fn slopes(off: &str, depth: u64) -> f64 {
    1.5f64.powi(off.matches(|cut| cut < 'g').count() as i32)
        * (depth as f64 / 4.0).ln().abs().mul_add(0.1, 1.0)
}

fn finds(name: &str, landscape: Landscape, planted: &str) {
    let found = share(name, 2, |seed| {
        let (winner, is_better) = tune(landscape, seed, 2000);
        let is_right =
            |cut: &&str| winner.info().cuts.iter().all(|on| on != cut) == planted.contains(cut);
        is_better && CUTS[..6].iter().all(is_right)
    });
    assert!(found >= 0.9);
}

#[test]
fn it_finds_two_cuts_that_pay_only_if_both_are_left_out() {
    let landscape =
        |off: &str, depth| slopes(off, depth) / if off.starts_with("ab") { 6.0 } else { 1.0 };
    finds("two cuts found", landscape, "ab");
}

#[test]
fn it_finds_three_such_cuts() {
    let landscape =
        |off: &str, depth| slopes(off, depth) / if off.starts_with("abc") { 9.0 } else { 1.0 };
    finds("three cuts found", landscape, "abc");
}

#[test]
fn it_finds_a_cut_that_may_go_only_at_another_depth() {
    let landscape = |off: &str, depth| {
        slopes(off, depth)
            / if off.starts_with('a') && (12..=24).contains(&depth) { 5.0 } else { 1.0 }
    };
    finds("a cut and a depth found", landscape, "a");
}

#[test]
fn it_seldom_claims_a_gain_where_no_setting_matters() {
    assert!(share("false gains", 20, |seed| tune(|_, _| 1.0, seed, 300).1) <= 0.05);
}
