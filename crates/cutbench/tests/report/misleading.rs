//! Tables and papers that must not mislead: units, stopped runs, and records that were edited.

use serde_json::{Value, json};

use crate::Desk;
use crate::records::{Draft, solved, stopped, with};

/// `theirs` counts a seventh of our work and takes three times as long.
fn two_programs(includes_start: Value) -> Desk {
    let (desk, sizes) = (Desk::new(), || (1..=12).map(|size| 70_000 * size));
    let theirs = |work: u64| {
        with(
            solved(work / 7),
            json!({"seconds": work as f64 * 3e-6, "includes_start": includes_start}),
        )
    };
    let mut draft = Draft::new("s", 1).variant("ours", sizes().map(solved));
    draft = draft
        .variant("ours-cut", sizes().map(|work| solved(work + 9000)))
        .variant("theirs", sizes().map(theirs));
    draft.header["variants"][2]["command"] = json!(["./theirs"]);
    draft.save(&desk);
    desk
}

#[test]
fn counters_of_different_programs_get_no_verdict_bold_or_shared_axis() {
    let desk = two_programs(json!(true));
    for command in [
        "report",
        "report --metric work",
        "compare ours theirs",
        "compare ours theirs --metric nodes",
    ] {
        let mut rows = desk.run(&format!("{command} --format json")).exits(0).table("pairs");
        rows.retain(|row| row["b_variant"] == "theirs");
        let verdicts = Vec::from_iter(rows.iter().map(|row| [&row["measure"], &row["verdict"]]));
        assert_eq!(json!(verdicts), json!([["solved", "same"], ["time", "B worse"]]), "{command}");
    }
    let own = desk.run("compare ours ours-cut --format json").row("pairs", "measure", "work");
    assert_eq!(own["verdict"], "B worse");
    for table in ["summary", "sets --columns nodes,work", "groups --by m --metric work"] {
        let text = desk
            .run(&format!("report --format markdown --table {table}"))
            .says("in its own way")
            .out;
        assert!(!text.contains("k**"), "{text}");
    }
    assert!(
        desk.run("report --format json").row("summary", "variant", "virtual best")["work"]
            .is_null()
    );
    desk.run("report --format pdf --figure profile --out figures/").exits(0);
    let has_theirs =
        |measure| desk.read(&format!("figures/s.profile.{measure}.csv")).contains("theirs");
    assert_eq!(["time", "work", "nodes"].map(has_theirs), [true, false, false]);
}

#[test]
fn a_time_says_when_it_includes_the_start_of_a_process() {
    let said = |stored| two_programs(stored).run("report --table sets --format markdown").out;
    assert!(said(json!(true)).contains("The times of theirs include the start of a process"));
    assert!(said(Value::Null).contains("theirs may include the start"));
    assert!(!said(json!(false)).contains("start of a process"));
}

#[test]
fn the_time_to_reach_a_work_limit_is_never_the_best() {
    let slow = || with(stopped(), json!({"seconds": 0.5}));
    for first in [stopped(), solved(100)] {
        let desk = Desk::new();
        Draft::new("s", 1)
            .variant("a", [first.clone(), stopped()])
            .variant("b", [first, slow()])
            .save(&desk);
        let text = desk
            .run("report --table sets --columns seconds,nodes --format markdown")
            .says("† marks")
            .out;
        assert!(!text.contains("**"), "{text}");
    }
}

#[test]
fn a_record_that_contradicts_itself_is_damaged_and_no_paper_takes_it() {
    let edits = [
        (1, json!({"status": "optimal"}), "11 bins and a lower bound of 10"),
        (1, json!({"status": "optimal", "lower_bound": 11}), "but b packed 10"),
        (1, json!({"bins": 9}), "its lower bound, 10, cannot be above its bins, 9"),
        (1, json!({"stopped": "work", "work": 5}), "has not used up the work limit"),
        (0, json!({"status": "limit"}), "meet its lower bound"),
        (0, json!({"status": "error", "proof": "search"}), "it has a proof"),
        (0, json!({"failure": {"kind": "invalid", "message": ""}}), "calls for `wrong`"),
        (0, json!({"optimum": 9}), "above the known optimum"),
        (0, json!({"seconds": -1.0}), "negative"),
        (3, json!({"variant": "a"}), "stands twice"),
        (3, json!({"hash": "other"}), "describes the instance differently"),
    ];
    let desk = Desk::new();
    let draft = |second| {
        Draft::new("s", second)
            .variant("a", [solved(5), stopped()])
            .variant("b", [5, 9].map(solved))
    };
    draft(1).save(&desk);
    desk.write("p.yaml", "tables: [{name: sets}]");
    for (place, changes, cause) in edits {
        let mut edited = draft(2);
        edited.cases[place] = with(edited.cases[place].clone(), changes);
        edited.save(&desk);
        desk.run("report p.yaml")
            .exits(2)
            .says(&format!("s-run-02.jsonl:{}", place + 2))
            .says(cause);
    }
    assert!(!desk.path("generated").exists());
    desk.run("report --format csv").exits(0).says("contradicts itself").says("run-01");
}

#[test]
fn a_paper_names_what_would_be_blank() {
    let desk = Desk::new();
    Draft::new("s", 1).variant("mk", [solved(5)]).save(&desk);
    for blank in ["", "''", "' '", "~"] {
        desk.write(
            "p.yaml",
            &format!("formats: [markdown]\nnames:\n  mk: {blank}\ntables: [{{name: sets}}]"),
        );
        desk.run("report p.yaml").exits(2).says("p.yaml:3").says("empty name");
    }
    desk.write("p.yaml", "tables:\n  - {name: sets, names: {mk: }}")
        .run("report p.yaml")
        .exits(2)
        .says("p.yaml:2");
    for (name, is_missing) in [("算法", true), ("Метод Φ", false)] {
        desk.write(
            "p.yaml",
            &format!("names: {{mk: {name}}}\nfigures: [{{name: f, figure: cactus.work}}]"),
        );
        assert_eq!(
            desk.run("report p.yaml").exits(0).err.contains("no glyph for 法算"),
            is_missing
        );
    }
    Draft::new("s", 2).variant("算", [solved(5)]).save(&desk);
    desk.run("report --figure cactus.work --out f.pdf").exits(0).says("no glyph for 算");
}
