//! Stopped runs, and instances that are too large for the LP.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use cutbench_solver::{Event, Instance, Limits, Request, Solver, first_fit_decreasing};

use crate::oracle::{ALL, Dice, check_certificate, check_packing, solver};

pub fn uniform(seed: u64, items: u64, capacity: u64, low: u64, high: u64) -> Instance {
    let mut dice = Dice::new(seed);
    Instance::new(capacity, (0..items).map(|_| (dice.between(low, high), 1))).unwrap()
}

fn needs_a_dive() -> Instance {
    let mut instances = (0..100).map(|seed| uniform(seed, 120, 2000, 400, 900));
    instances.find(|instance| solver(ALL).solve(instance, &Limits::default()).nodes > 5).unwrap()
}

#[test]
fn a_stopped_run_keeps_a_valid_packing_and_bound() {
    let instance = needs_a_dive();
    let whole = solver(ALL).solve(&instance, &Limits::default());
    assert!(whole.is_optimal());
    for limit in (0..40).map(|step| whole.work * step / 40) {
        let outcome = solver(ALL).solve(&instance, &Limits::default().with_work(limit));
        check_packing(&instance, &outcome);
        check_certificate(&instance, &outcome);
        assert!(outcome.lower_bound <= whole.lower_bound);
        assert!(outcome.work < limit + 200_000, "{} ticks for a limit of {limit}", outcome.work);
    }
}

#[test]
fn no_time_means_no_node() {
    let instance = needs_a_dive();
    let outcome = solver(ALL).solve(&instance, &Limits::default().with_time(Duration::ZERO));
    check_packing(&instance, &outcome);
    assert_eq!((outcome.nodes, outcome.is_optimal()), (0, false));
}

#[test]
fn very_many_lengths_improve_until_the_limit() {
    let instance = uniform(2, 100_000, 1 << 40, 1 << 38, 1 << 39);
    let [early, late] = [20_000_000, 400_000_000].map(|limit| {
        let outcome = solver(ALL).solve(&instance, &Limits::default().with_work(limit));
        check_packing(&instance, &outcome);
        assert!(outcome.is_optimal() || outcome.work >= limit, "it gave up at {}", outcome.work);
        assert!(outcome.work < limit + 200 * instance.items(), "{} ticks", outcome.work);
        outcome.packing.bins() - outcome.lower_bound
    });
    assert!(early > 100 && late < 10, "gaps of {early} and {late}");
}

#[test]
fn first_fit_stops_at_an_interrupt() {
    let instance = uniform(3, 50_000, 1 << 40, 1 << 36, 1 << 39);
    let mut request = Request::default();
    request.interrupt = Some(Arc::new(true.into()));
    let outcome = solver(ALL).solve_with(&instance, &request);
    check_packing(&instance, &outcome);
    assert!(outcome.packing.bins() > first_fit_decreasing(&instance).bins());
}

#[test]
fn an_observer_hears_of_each_improvement_and_changes_nothing() {
    let instance = uniform(4, 2000, 1_000_000_000, 200_000_000, 500_000_000);
    let heard = Arc::new(Mutex::new((Vec::new(), String::new())));
    let (mut request, ear) = (Request::default(), heard.clone());
    request.observer = Some(Arc::new(move |event| match event {
        Event::Bounds { bins, lower_bound, .. } => ear.lock().unwrap().0.push((bins, lower_bound)),
        Event::Log(line) => ear.lock().unwrap().1 += &line.to_string(),
        _ => {}
    }));
    let outcome = solver(ALL).solve_with(&instance, &request);
    assert_eq!(outcome, solver(ALL).solve(&instance, &Limits::default()));
    let (bounds, log) = &*heard.lock().unwrap();
    assert_eq!(bounds[0], (first_fit_decreasing(&instance).bins(), instance.continuous_bound()));
    assert!(bounds.is_sorted_by(|a, b| a.0 >= b.0 && a.1 <= b.1), "{bounds:?}");
    assert_eq!(bounds.last(), Some(&(outcome.packing.bins(), outcome.lower_bound)));
    assert!(log.contains("LPs on a grid"), "{log}");
}

#[test]
fn a_bin_of_thousands_of_lengths_fits_the_stack() {
    let instance = Instance::new(10_000_000, (1..=4000).map(|length| (length, 1))).unwrap();
    let outcome = solver(ALL).solve(&instance, &Limits::default());
    check_packing(&instance, &outcome);
    assert!(outcome.is_optimal() && outcome.certificate.is_some());
}

#[test]
fn a_bin_of_a_billion_copies_keeps_to_the_limit() {
    let billion = 1_000_000_000;
    for long in [400_000_001, 600_000_001] {
        let instance =
            Instance::new(billion, [(1, 900_000_000), (7, 10_000_001), (long, 7)]).unwrap();
        let outcome = solver(ALL).solve(&instance, &Limits::default().with_work(20_000_000));
        check_packing(&instance, &outcome);
        assert!(outcome.is_optimal() && outcome.work < 21_000_000, "{} ticks", outcome.work);
    }
}
