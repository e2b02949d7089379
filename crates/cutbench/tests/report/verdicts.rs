//! Verdicts say no more than the figures beside them.

use serde_json::{Value, json};

use crate::records::{Draft, solved, stopped, with};
use crate::{Desk, assert_near};

fn work_row(desk: &Desk, sides: &str) -> Value {
    desk.run(&format!("compare {sides} --format json")).exits(0).row("pairs", "measure", "work")
}

#[test]
fn frequent_small_wins_against_rare_large_losses_are_mixed() {
    let b = (0..100).map(|i| solved(if i < 6 { 900_000 } else { 9000 - i }));
    let desk = Desk::new();
    Draft::new("s", 1).variant("a", (0..100).map(|_| solved(10_000))).variant("b", b).save(&desk);
    let work = work_row(&desk, "a b");
    assert!(work["p"].as_f64() < Some(0.001) && work["ratio"].as_f64() > Some(1.0), "{work}");
    assert_eq!(work["verdict"], "mixed");
}

#[test]
fn a_variant_has_one_mean_and_no_bold_for_solving_less() {
    let desk = Desk::new();
    Draft::new("s", 1)
        .variant("quick", [solved(10), solved(10), stopped()])
        .variant("slow", [solved(9000), solved(9000), solved(200_000)])
        .variant("slower", [solved(9000), solved(9000), solved(800_000)])
        .save(&desk);
    let report = desk.run("report --metric nodes --format json").exits(0);
    let mean = &report.row("summary", "variant", "quick")["nodes"];
    let rows = report.table("pairs");
    let means = Vec::from_iter(rows.iter().filter(|r| r["measure"] == "nodes").map(|r| &r["a"]));
    assert_eq!(means, [mean, mean]);
    let markdown = desk.run("report --table all --group-by m --format markdown").exits(0).out;
    assert!(markdown.contains('†') && !markdown.contains("**†"), "{markdown}");
}

#[test]
fn cheap_solves_do_not_make_up_for_fewer() {
    let quick = (0..200).map(|i| if i < 10 { stopped() } else { solved(100) });
    let desk = Desk::new();
    Draft::new("s", 1)
        .variant("quick", quick)
        .variant("sure", vec![solved(90_000); 200])
        .save(&desk);
    assert_eq!(work_row(&desk, "quick sure")["verdict"], "trade-off");
    assert!(!desk.run("compare quick sure --format markdown").out.contains("**†"));
}

#[test]
fn a_run_under_a_time_limit_is_compared_in_time() {
    let late = with(stopped(), json!({"work": 500, "seconds": 2.0, "stopped": "time"}));
    let desk = Desk::new();
    Draft::new("s", 1)
        .header(json!({"limits": {"seconds": 2.0}}))
        .variant("a", [solved(1000), solved(1000)])
        .variant("b", [solved(1000), late])
        .save(&desk);
    let rows = desk.run("report --format json").exits(0).table("pairs");
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row["measure"])), ["solved", "time"]);
    // It had spent fewer ticks than the other needed, so it may yet have won in those.
    assert_eq!(work_row(&desk, "a b")["losses"], 0);
}

#[test]
fn only_interleaved_times_get_a_verdict() {
    let side = |work| (0..20).map(move |_| solved(work));
    let desk = Desk::new();
    Draft::new("s", 1).variant("a", side(90_000)).variant("b", side(30_000)).save(&desk);
    Draft::new("s", 2).variant("c", side(30_000)).save(&desk);
    let time = |sides| {
        desk.run(&format!("compare {sides} --format json")).exits(0).row("pairs", "measure", "time")
    };
    assert_eq!(time("a b")["verdict"], "B better");
    let apart = time("a c");
    assert_near(&apart["ratio"], 1.0 / 3.0);
    assert_eq!(apart["verdict"], "not interleaved");
    assert_eq!([&apart["p"], &apart["ratio_low"]], [&Value::Null; 2]);
    assert_eq!(work_row(&desk, "a c")["verdict"], "B better");
}

#[test]
fn a_higher_limit_is_no_merit_and_no_solve_is_no_data() {
    let desk = Desk::new();
    let never = || vec![stopped(); 20];
    Draft::new("s", 1).variant("a", never()).variant("b", never()).save(&desk);
    let patient = Draft::new("s", 2).header(json!({"limits": {"work": 9_000_000}}));
    patient.variant("c", vec![solved(2_000_000); 20]).save(&desk);
    assert_eq!(work_row(&desk, "a b")["verdict"], "no data");
    let rows = desk.run("compare a c --format json").exits(0).table("pairs");
    assert!(rows.iter().all(|row| row["verdict"] == "limits differ"), "{rows:?}");
}

#[test]
fn a_packing_in_one_record_refutes_an_optimum_in_another() {
    let desk = Desk::new();
    let too_many = with(solved(5), json!({"bins": 11, "lower_bound": 11}));
    Draft::new("s", 1).variant("unsound", [solved(5), too_many]).save(&desk);
    Draft::new("s", 2).variant("sound", [solved(9), solved(9)]).save(&desk);
    desk.run("compare sound unsound").exits(3).says("WRONG in B").says("but sound packed 10");
    desk.run("report").exits(0).says("1 WRONG").says("but sound packed 10");
}

#[test]
fn variants_are_compared_in_ablations_only_on_request_or_for_want_of_runs() {
    let both = |suite, second| {
        Draft::new(suite, second).variant("a", [solved(5)]).variant("a-cut", [solved(9)])
    };
    let suites = |desk: &Desk, more: &str| {
        let rows = desk.run(&format!("compare a a-cut {more} --format json")).table("cases");
        Vec::from_iter(rows.iter().map(|row| row["suite"].clone()))
    };
    let desk = Desk::new();
    both("ablated", 1).header(json!({"ablation": {"full": "a", "bare": "a-cut"}})).save(&desk);
    assert_eq!(suites(&desk, ""), ["ablated"]);
    both("run", 2).save(&desk);
    assert_eq!(suites(&desk, ""), ["run"]);
    assert_eq!(suites(&desk, "ablated"), ["ablated"]);
}

#[test]
fn a_comparison_reads_as_it_should() {
    let desk = Desk::new();
    let runs = |work: u64| vec![solved(work), solved(work * 3), solved(work * 2)];
    let b = (1..=10).map(|i| runs(300 * i * i));
    let a = (1..=10).map(|i| if i < 10 { solved(9000 * i) } else { stopped() });
    Draft::new("s", 1).variant("plain", a).seeded("restarts", b).save(&desk);
    insta::assert_snapshot!(desk.run("compare plain restarts").exits(0).out);
}
