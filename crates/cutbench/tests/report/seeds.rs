//! Tables and charts over seeds, parameters and a solver's own numbers.

use serde_json::{Value, json};

use crate::records::{Draft, solved, stopped, with};
use crate::{Desk, assert_near};

/// With the shift of 1000 ticks, the seeds of an instance cost 1, 4 and 16 times its least.
fn lucky(least: u64) -> Vec<Value> {
    Vec::from([1, 4, 16].map(|factor| solved(least * factor - 1000)))
}

#[test]
fn tables_give_the_mean_the_spread_and_the_share_solved() {
    let desk = Desk::new();
    Draft::new("s", 1)
        .variant("fixed", [solved(5000), solved(5000)])
        .seeded("even", [lucky(2000), lucky(8000)])
        .seeded("flaky", [lucky(2000), vec![solved(9000), stopped(), stopped()]])
        .save(&desk);
    let report = desk.run("report --format json --table all").exits(0);
    let even = report.row("summary", "variant", "even");
    assert_eq!([&even["instances"], &even["seeds"], &even["solved"]], [2, 3, 2]);
    assert_near(&even["work"], 15_000.0);
    assert_near(&even["work_spread"], 4.0);
    assert_near(&report.row("summary", "variant", "flaky")["solved"], 4.0 / 3.0);
    let even = report.row("seeds", "variant", "even");
    for (key, value) in [("lowest", 3000.0), ("highest", 63_000.0), ("tail", 4.0)] {
        assert_near(&even[key], value);
    }
    let flaky = report.row("seeds", "variant", "flaky");
    assert_near(&flaky["solved_share"], 4.0 / 6.0);
    let counts = ["solved_lowest", "solved_highest", "solved_by_some"].map(|key| &flaky[key]);
    assert_eq!(counts, [1, 2, 1]);
    assert_near(&report.row("instances", "variant", "even")["median"], 7000.0);
    assert_eq!((report.table("instances").len(), report.table("cases").len()), (6, 14));
    desk.run("report").says("1.3/2").says("means over 3 seeds");
    desk.run("history").says("1.3/2").says("×4.00");
    desk.run("report --format svg --out figures").exits(0);
    assert!(desk.read("figures/s.distribution.work.svg").contains("flaky (6 runs)"));
    assert!(desk.read("figures/s.distribution.luck.svg").contains("flaky (3 runs)"));
}

#[test]
fn many_seeds_of_few_instances_prove_nothing() {
    let desk = Desk::new();
    let side = |work| (0..3).map(move |_| vec![solved(work); 50]);
    Draft::new("s", 1).seeded("a", side(90_000)).seeded("b", side(10_000)).save(&desk);
    let work = desk.run("compare a b --format json").exits(0).row("pairs", "measure", "work");
    assert_eq!((&work["wins"], &work["verdict"]), (&json!(3), &json!("unclear")));
    assert_eq!((&work["p_uncorrected"], &work["ratio_low"]), (&json!(0.25), &Value::Null));
}

/// One seed is usually below the mean of many, which a test of ranks would take for merit.
#[test]
fn one_seed_is_no_better_than_many_of_the_same_solver() {
    let draw = |seed: usize| solved(if seed.is_multiple_of(8) { 639_000 } else { 9000 });
    let desk = Desk::new();
    Draft::new("s", 1).seeded("a", (0..200).map(|i| vec![draw(i)])).save(&desk);
    Draft::new("s", 2).seeded("a", (0..200).map(|_| (0..8).map(draw).collect())).save(&desk);
    let compared = desk.run("compare run-01 run-02 --format json").exits(0);
    assert_eq!(compared.row("pairs", "measure", "work")["verdict"], "unclear");
    compared.says("two samples of the same cases").says("Only one seed of a was run");
}

#[test]
fn runs_with_other_seeds_are_two_samples_of_the_same_cases() {
    let desk = Desk::new();
    let run = "run triplets --sample 12 -v modern --work-limit 1M";
    desk.run(run).exits(0).says("Only one seed of modern");
    desk.run(&format!("{run} --seed 7 --seeds 2")).exits(0).says("Spread");
    let [first, second] = &desk.records()[..] else { panic!("two runs were recorded") };
    let sides = format!("{} {}", first.header.run, second.header.run);
    let work = desk.run(&format!("compare {sides} --format json")).row("pairs", "measure", "work");
    assert_eq!([&work["instances"], &work["a_seeds"], &work["b_seeds"]], [first.cases.len(), 1, 2]);
}

#[test]
fn the_history_marks_no_step_that_luck_explains() {
    let desk = Desk::new();
    let git = |arguments: &str| crate::comparing::git(&desk, arguments);
    if !crate::has("git") {
        return;
    }
    git("init -q");
    let costs: [fn(u64) -> u64; 3] =
        [|_| 50_000, |i| [20_000, 150_000][i as usize % 2], |i| 400_000 + i];
    for (second, cost) in (1..).zip(costs) {
        git("commit -q --allow-empty -m step");
        let draft = Draft::new("s", second).seeded("a", (0..12).map(|i| vec![solved(cost(i))]));
        draft.header(json!({"commit": git("rev-parse HEAD")})).save(&desk);
    }
    let points = desk.run("history --format json").exits(0).json();
    assert!(points[1]["steps"]["work"]["ratio"].as_f64() > Some(1.05));
    assert_eq!([1, 2].map(|place| &points[place]["steps"]["work"]["marked"]), [false, true]);
}

#[test]
fn a_parameter_gets_a_table_and_a_chart() {
    let mut draft = Draft::new("s", 1).variant("x", (0..9).map(|_| solved(8000)));
    for (place, depth) in (1..).zip([100, 2, 10]) {
        draft = draft.variant(&format!("x:depth={depth}"), (0..9).map(|_| solved(2000 * depth)));
        draft.header["variants"][place]["params"] = json!({"depth": depth.to_string()});
    }
    let desk = Desk::new();
    draft.save(&desk);
    let rows = desk.run("report --format json").exits(0).table("parameters");
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row["value"])), ["default", "2", "10", "100"]);
    assert_near(&rows[1]["ratio"], 0.5);
    assert_near(&rows[3]["ratio_low"], 25.0);
    desk.run("report --format svg --out figures").exits(0);
    assert!(desk.read("figures/s.parameter.depth.svg").contains("x by default"));
}

#[test]
fn a_solvers_own_numbers_are_metrics() {
    let side = |columns: f64| {
        let numbers = json!({"columns": columns, "lp_seconds": columns / 1e3, "dual": -1.0});
        (0..12).map(move |_| with(solved(5000), json!({"numbers": numbers})))
    };
    let desk = Desk::new();
    Draft::new("s", 1).variant("a", side(400.0)).variant("b", side(100.0)).save(&desk);
    let compared = desk.run("compare a b --metric columns --format json").exits(0);
    let columns = compared.row("pairs", "measure", "columns");
    assert_near(&columns["ratio"], 0.25);
    assert_eq!(columns["verdict"], "B better");
    let report = desk.run("report --metric columns --group-by m --format json").exits(0);
    assert_near(&report.row("summary", "variant", "a")["number:columns"], 400.0);
    assert_near(&report.table("groups")[0]["number:columns:b"], 100.0);
    desk.run("report --metric colums").exits(2).says("columns");
    desk.run("compare a b --metric dual").exits(2).says("negative");

    Draft::new("s", 2).variant("c", side(10.0)).save(&desk);
    let apart = desk.run("compare a c --metric lp_seconds --format json").exits(0);
    assert_eq!(apart.row("pairs", "measure", "lp_seconds")["verdict"], "not interleaved");
}

#[test]
fn a_solver_that_prints_no_packing_is_marked_in_every_table() {
    let claim = |work| with(solved(work), json!({"unverified": true}));
    let desk = Desk::new();
    let claims = [vec![claim(7), claim(8)], vec![claim(5), claim(9)]];
    Draft::new("s", 1).variant("own", [solved(5), solved(9)]).seeded("bare", claims).save(&desk);
    let reports = ["headline", "summary", "seeds", "pairs", "groups", "instances", "cases"];
    let commands = reports.map(|table| format!("report --group-by m --table {table}"));
    for command in commands.iter().map(String::as_str).chain(["compare own bare --table cases"]) {
        desk.run(&format!("{command} --format csv")).exits(0).says(",unverified");
        desk.run(command).exits(0).says(" unverified").says("Unverified:");
    }
    desk.run("history").exits(0).says("2/2 unverified");
}

#[test]
fn memory_is_a_metric() {
    let side = |bytes: u64| (0..12).map(move |_| with(solved(50), json!({"peak_memory": bytes})));
    let desk = Desk::new();
    Draft::new("s", 1).variant("a", side(6_000_000)).variant("b", side(60_000_000)).save(&desk);
    let compared = desk.run("compare a b --metric memory --format json").exits(0);
    assert_near(&compared.row("pairs", "measure", "memory")["ratio"], 10.0);
    desk.run("report --metric memory").exits(0).says("60.0MB");
    desk.run("ablate dense --sample 1 -v mbv --work-limit 1k --metric memory")
        .exits(0)
        .says("memory");
}
