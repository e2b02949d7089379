//! `ablate`, on real solvers and on a record whose findings are known.

use serde_json::{Value, json};

use crate::records::{Draft, solved, stopped, with};
use crate::{Desk, assert_near};

const SUITE: &str = "\
name: few
limits: {work: 100000}
instances:
  - generate: {family: dense-planted, items: [12, 18], bins: 3, count: 2}
";

#[test]
fn each_cut_runs_left_out_and_alone() {
    let desk = Desk::new();
    desk.write("few.yaml", SUITE);
    for (variant, cut) in [("mk", "swap"), ("mt", "l2"), ("modern", "l1"), ("bp", "diving")] {
        let ablated = desk.run(&format!("ablate few.yaml -v {variant} --format json")).exits(0);
        let records = desk.records();
        let variants = &records.last().unwrap().header.variants;
        let cuts_of = |name: &Value| &variants.iter().find(|v| *name == v.name).unwrap().cuts;
        let all = cuts_of(&variant.into());
        assert_eq!(ablated.table("ablation").len(), all.len() + 1);
        let row = ablated.row("ablation", "cut", cut);
        assert_eq!(row["without_variant"], format!("{variant}-{cut}"));
        let mut alone = if variant == "bp" { vec![cut] } else { vec!["l1", cut] };
        alone.dedup();
        assert_eq!(*cuts_of(&row["alone_variant"]), alone);
        let again = desk.run(&format!("report -v {variant} --format json")).exits(0);
        assert_eq!(again.out, ablated.out);
    }
}

#[test]
fn mistakes_are_refused_before_anything_runs() {
    let desk = Desk::new();
    desk.write("few.yaml", SUITE);
    desk.run("ablate few.yaml").exits(2).says("--variant");
    desk.run("ablate few.yaml -v mbv-l1").exits(2).says("no cuts");
    desk.run("ablate few.yaml -v mk --metric wrok").exits(2).says("work");
    desk.run("ablate few.yaml -v mk --table nothing").exits(2).says("table");
    desk.run("ablate few.yaml -v mk --group-by v1").exits(2).says("parameter");
    assert!(desk.records().is_empty());
}

#[test]
fn the_verdicts_tell_which_cuts_pay_and_where() {
    let all = ["good", "spare", "bad", "asleep"];
    let but = |cut| Vec::from_iter(all.into_iter().filter(|&other| other != cut));
    // The cuts, and the work on instances of 20 and of 40 items.
    let variants = [
        (all.to_vec(), [10_000, 10_000]),
        (but("good"), [10_000, 90_000]),
        (but("spare"), [10_000, 10_000]),
        (but("bad"), [5000, 5000]),
        (but("asleep"), [9999, 9999]),
        (vec![], [500_000, 500_000]),
        (vec!["good"], [20_000, 20_000]),
        (vec!["spare"], [30_000, 30_000]),
        (vec!["bad"], [600_000, 600_000]),
        (vec!["asleep"], [500_000, 500_000]),
    ];
    let mut draft = Draft::new("s", 1).header(json!({"ablation": {"full": "v0", "bare": "v5"}}));
    for (place, (cuts, work)) in variants.into_iter().enumerate() {
        let counters = [json!({"name": "good", "asked": 8, "pruned": 2, "work": 1000})];
        let case = |i: usize| {
            let params = json!({"m": (["20", "40"][i % 2])});
            with(solved(work[i % 2]), json!({"params": params, "cuts": counters}))
        };
        draft = draft.variant(&format!("v{place}"), (0..24).map(case));
        draft.header["variants"][place]["cuts"] = cuts.into();
    }
    let desk = Desk::new();
    draft.save(&desk);
    let report = desk.run("report --format json").exits(0);
    let verdicts = all.map(|cut| report.row("ablation", "cut", cut)["verdict"].clone());
    assert_eq!(verdicts, ["pays", "pays alone", "costs", "idle"]);
    let good = report.row("ablation", "cut", "good");
    assert_near(&good["alone_work_ratio"], 2.0);
    assert_near(&good["prune_share"], 0.25);
    assert_near(&good["work_share"], 0.1);
    assert_near(&report.row("ablation-classes", "class", "m = 20")["without:good"], 1.0);
    assert_near(&report.row("ablation-classes", "class", "m = 40")["without:good"], 9.0);
    insta::assert_snapshot!(desk.run("report").exits(0).out);
}

#[test]
fn rare_large_savings_outweigh_a_small_steady_cost() {
    // The cuts, and on how many of 60 instances the work is 1,000,000 rather than the usual.
    let variants = [
        (vec!["often", "seldom"], 0, 10_000),
        (vec!["seldom"], 12, 9000),
        (vec!["often"], 3, 9900),
        (vec![], 60, 0),
    ];
    let mut draft = Draft::new("s", 1).header(json!({"ablation": {"full": "v0", "bare": "v3"}}));
    for (place, (cuts, dear, usual)) in variants.into_iter().enumerate() {
        let case = |i: usize| solved(if i < dear { 1_000_000 } else { usual });
        draft = draft.variant(&format!("v{place}"), (0..60).map(case));
        draft.header["variants"][place]["cuts"] = cuts.into();
    }
    let desk = Desk::new();
    draft.save(&desk);
    let report = desk.run("report --format json").exits(0);
    assert_eq!(report.row("ablation", "cut", "often")["verdict"], "pays");
    // Three instances prove nothing, but the other cut does not cover for this one either.
    assert_eq!(report.row("ablation", "cut", "seldom")["verdict"], "unclear");
}

/// An ablation of `full`, with the cuts `x` and `y`. The cases are those of the variant without
/// `x`, of `full` and of the bare solver.
fn two_cuts(without_x: Vec<Value>, full: Vec<Value>, bare: Vec<Value>) -> Desk {
    let mut draft =
        Draft::new("s", 1).header(json!({"ablation": {"full": "full", "bare": "bare"}}));
    let variants = [
        ("full", vec!["x", "y"], full.clone()),
        ("only-x", vec!["x"], full),
        ("only-y", vec!["y"], without_x),
        ("bare", vec![], bare),
    ];
    for (place, (name, cuts, cases)) in variants.into_iter().enumerate() {
        draft = draft.variant(name, cases);
        draft.header["variants"][place]["cuts"] = cuts.into();
    }
    let desk = Desk::new();
    draft.save(&desk);
    desk
}

#[test]
fn the_words_follow_the_interval_even_for_a_cut_that_helps_alone() {
    let verdict = |without_x: fn(u64) -> u64| {
        let cases = |work: fn(u64) -> u64| Vec::from_iter((0..20).map(|i| solved(work(i))));
        let desk = two_cuts(cases(without_x), cases(|_| 90_000), cases(|_| 900_000));
        desk.run("report --format json").exits(0).row("ablation", "cut", "x")["verdict"].clone()
    };
    assert_eq!(verdict(|i| 60_000 + i), "costs");
    assert_eq!(verdict(|i| 88_200 + i), "costs a little");
    assert_eq!(verdict(|i| 89_900 + i), "pays alone");
    assert_eq!(verdict(|i| if i % 2 == 0 { 10_000 } else { 400_000 }), "unclear");
}

#[test]
fn a_class_in_which_nothing_was_solved_is_no_data() {
    let cases = |work| {
        let large = with(stopped(), json!({"params": {"m": "500"}}));
        [vec![solved(work); 10], vec![large; 10]].concat()
    };
    let desk = two_cuts(cases(50_000), cases(10_000), cases(90_000));
    let report = desk.run("report --format json").exits(0);
    assert_eq!(report.row("ablation-classes", "class", "m = 500")["without:x"], Value::Null);
    assert_near(&report.row("ablation", "cut", "x")["without_work_ratio"], 5.0);
    desk.run("report --format svg --out figures").exits(0);
    assert!(desk.read("figures/s.ablation.full.svg").contains("none solved: no data"));

    let desk = two_cuts(vec![stopped(); 9], vec![stopped(); 9], vec![stopped(); 9]);
    assert_eq!(desk.run("report --format json").row("ablation", "cut", "x")["verdict"], "no data");
}

#[test]
fn every_variant_of_an_ablation_keeps_the_parameters() {
    let desk = Desk::new();
    desk.write("few.yaml", SUITE);
    for variant in ["modern:slack_looks=7", "modern-l1:slack_looks=7"] {
        let ablated = desk.run(&format!("ablate few.yaml -v {variant} --seeds 2 --format json"));
        let record = desk.records().pop().unwrap();
        let variants = &record.header.variants;
        assert_eq!(ablated.exits(0).table("ablation").len(), variants[0].cuts.len() + 1);
        assert!(variants.iter().all(|variant| variant.params["slack_looks"] == "7"));
        assert_eq!(variants[1].cuts, ["l1"]);
    }
}

#[test]
fn an_outside_solver_is_taken_apart_by_its_own_numbers() {
    let desk = Desk::new();
    let script = r#"columns=$1
        case "$*" in *--no-bound*) columns=$((columns * 3));; esac
        echo "columns $columns; optimal with 3 bins""#;
    let solver = "solvers:
  mine:
    command: [sh, solver.sh, '{width}', '{instance}']
    params: {width: 10}
    cuts: {bound: {without: [--no-bound]}, memo: {without: [--no-memo]}}
    parse: {optimal: optimal, bins: '(\\d+) bins', columns: 'columns (\\d+)'}
";
    desk.write("solver.sh", script)
        .write("few.yaml", &(SUITE.replace("count: 2", "count: 4") + solver));
    let ablated = desk.run("ablate few.yaml -v mine:width=50 --metric columns --format json");
    let ablated = ablated.exits(0).says("unverified");
    let [bound, memo] = ["bound", "memo"].map(|cut| ablated.row("ablation", "cut", cut));
    assert_near(&bound["without_number:columns_ratio"], 3.0);
    assert_eq!([&bound["verdict"], &memo["verdict"]], ["pays", "idle"]);
}
