//! The figures in the tables: charges, means, tests and classes.

use serde_json::{Value, json};

use crate::records::{Draft, WORK_LIMIT, failed, solved, stopped, with};
use crate::{Desk, assert_near};

fn desk_with(draft: Draft) -> Desk {
    let desk = Desk::new();
    draft.save(&desk);
    desk
}

#[test]
fn a_stopped_run_is_neither_dropped_nor_cheap() {
    let draft = Draft::new("s", 1).variant("slow", [solved(900_000)]).variant("quits", [stopped()]);
    let desk = desk_with(draft);
    let report = desk.run("report --format json").exits(0);
    let quits = report.row("summary", "variant", "quits");
    assert_near(&quits["work"], WORK_LIMIT as f64);
    assert_near(&quits["nodes"], 9000.0);
    assert_near(&quits["seconds"], 0.9);
    for row in desk.run("compare slow quits --format json").exits(0).table("pairs") {
        assert_eq!((&row["wins"], &row["losses"]), (&json!(0), &json!(1)), "{row}");
    }
    desk.run("report").says("†1.00M");
}

#[test]
fn a_solver_without_counters_is_compared_by_time() {
    let bare = json!({"nodes": null, "work": null});
    let failure = json!({"kind": "timeout", "message": "late"});
    let late = with(solved(1), json!({"status": "limit", "failure": failure}));
    let draft = Draft::new("s", 1)
        .header(json!({"limits": {"seconds": 4.0}}))
        .variant("own", [solved(1000), solved(1000)])
        .variant("peer", [with(solved(3000), bare.clone()), with(late, bare)]);
    let desk = desk_with(draft);
    let report = desk.run("report --format json").exits(0);
    let peer = report.row("summary", "variant", "peer");
    assert_eq!((&peer["nodes"], &peer["work"]), (&Value::Null, &Value::Null));
    assert_near(&peer["seconds"], (0.004f64 * 4.001).sqrt() - 0.001);
    assert_eq!(report.row("pairs", "measure", "time")["losses"], 2);
    desk.run("compare own peer").exits(0).says("peer reports no work");
}

#[test]
fn wrong_answers_and_errors_are_shown_and_never_win() {
    let quick = || (0..11).map(|_| solved(10));
    let draft = Draft::new("s", 1)
        .variant("honest", (0..12).map(|_| solved(500_000)))
        .variant("liar", quick().chain([failed("wrong", "a bin overflows")]))
        .variant("fragile", quick().chain([failed("error", "it crashed")]));
    let desk = desk_with(draft);
    for format in ["table", "markdown", "latex", "html --out one.html"] {
        let mut text = desk.run(&format!("report --table summary --format {format}")).exits(0).out;
        if text.is_empty() {
            text = desk.read("one.html");
        }
        for wanted in ["1 WRONG", "1 ERROR", "a bin overflows", "it crashed"] {
            assert!(text.contains(wanted), "no {wanted} in {text}");
        }
    }
    let markdown = desk.run("report --table summary --format markdown").out;
    let is_bold = |name| markdown.lines().any(|line| line.contains(name) && line.contains("**"));
    assert_eq!(["honest", "liar", "fragile"].map(is_bold), [true, false, false]);
    let liar = desk.run("report --format json").row("summary", "variant", "liar");
    assert_eq!(
        (&liar["wrong"], &liar["solved"], &liar["work"]),
        (&json!(1), &Value::Null, &Value::Null)
    );
    for (other, code, verdict) in [("liar", 3, "WRONG in B"), ("fragile", 0, "ERROR in B")] {
        let rows =
            desk.run(&format!("compare honest {other} --format json")).exits(code).table("pairs");
        assert!(rows.iter().all(|row| row["verdict"] == verdict), "{rows:?}");
    }
}

/// With SciPy 1.17.1: `gmean(x + 1000) - 1000`, and `wilcoxon(log((b + 1000) / (a + 1000)))`.
#[test]
fn a_comparison_agrees_with_scipy() {
    let a = [1200, 56_000, 830, 410_000, 9100, 77_000, 3000, 250_000, 15_500, 640_000];
    let b = [900, 21_000, 990, 88_000, 2500, 80_000, 700, 31_000, 4100, 150_000];
    let desk =
        desk_with(Draft::new("s", 1).variant("a", a.map(solved)).variant("b", b.map(solved)));
    let compared = desk.run("compare a b --format json").exits(0);
    let work = compared.row("pairs", "measure", "work");
    assert_near(&work["a"], 29882.1986);
    assert_near(&work["b"], 11428.3034);
    assert_near(&work["virtual_best"], 11278.1407);
    assert_near(&work["ratio"], 11428.3034 / 29882.1986);
    assert_near(&work["p_uncorrected"], 0.009765625);
    assert!(work["p"].as_f64() > work["p_uncorrected"].as_f64());
    assert_eq!([&work["wins"], &work["ties"], &work["losses"]], [8, 0, 2]);
    // The jackknife's pseudo-values of the log ratio, with t.ppf(0.975, 9) and skew(bias=False)
    assert_near(&work["ratio_low"], 0.231333778);
    assert_near(&work["ratio_high"], 0.656464120);
}

#[test]
fn a_class_is_unknown_while_its_optima_are() {
    let class = |v2: &str, cases: [Value; 2]| {
        cases.map(|case| {
            with(case, json!({"params": {"m": "30", "L": "1000", "v1": "0.1", "v2": v2}}))
        })
    };
    let first_fit_is_optimal = || with(solved(5), json!({"ffd": 10}));
    let known_optimum = with(stopped(), json!({"optimum": 11}));
    let beaten_but_open = with(stopped(), json!({"ffd": 12}));
    let cases = [
        class("0.2", [first_fit_is_optimal(), known_optimum]),
        class("0.3", [first_fit_is_optimal(), solved(5)]),
        class("0.4", [solved(5), beaten_but_open]),
        class("0.5", [first_fit_is_optimal(), stopped()]),
    ];
    let desk = desk_with(Draft::new("s", 1).variant("a", cases.concat()));
    let report = desk.run("report --format json --table all --group-by ffd").exits(0);
    let kinds = ["FFD-easy", "FFD-hard", "extremely FFD-hard", "unknown"];
    let column =
        |id, key: &str| Vec::from_iter(report.table(id).iter().map(|row| row[key].clone()));
    assert_eq!(column("ffd-classes", "kind"), kinds);
    assert_eq!(column("groups", "param:ffd"), kinds);
    assert_eq!(column("ffd", "open"), [0, 0, 0, 1]);
    assert_eq!(column("ffd", "solved:a"), [1, 2, 1, 1]);
}

#[test]
fn groups_are_in_the_order_of_numbers() {
    let case = |m: u64| with(solved(m), json!({"items": m, "params": {"m": m.to_string()}}));
    let open = with(stopped(), json!({"items": 26, "params": {"m": "26"}}));
    let desk = desk_with(Draft::new("s", 1).variant("a", [case(100), case(20), case(100), open]));
    let values = |key: &str| {
        let rows = desk.run(&format!("report --format json --group-by {key}")).table("groups");
        Vec::from_iter(rows.iter().map(|row| row[format!("param:{key}")].clone()))
    };
    assert_eq!(values("m"), ["20", "26", "100"]);
    assert_eq!(values("items-per-bin"), ["2", "10", "unknown"]);
    desk.run("report --group-by v9").exits(2).says("parameter");
}
