//! `--group-by`, with features and in the table of pairs, and `--instance` with patterns.

use serde_json::{Value, json};

use crate::records::{Draft, failed, solved, with};
use crate::{Desk, assert_near};

/// B needs a quarter of A's work where `m` is 20, and three times as much where it is 40.
fn two_classes(last_of_b: Option<Value>) -> Desk {
    let case = |work: u64, i: u64| {
        with(solved(work * (100 + i)), json!({"params": {"m": (["20", "40"][i as usize % 2])}}))
    };
    let mut b = Vec::from_iter((0..40).map(|i| case([1000, 12_000][i as usize % 2], i)));
    if let Some(last) = last_of_b {
        b[39] = last;
    }
    let desk = Desk::new();
    Draft::new("s", 1).variant("a", (0..40).map(|i| case(4000, i))).variant("b", b).save(&desk);
    desk
}

#[test]
fn each_group_has_its_ratio_and_its_tests() {
    let desk = two_classes(None);
    for command in ["compare a b", "report"] {
        let ran =
            desk.run(&format!("{command} --by m --table groups,pairs --format json")).exits(0);
        for (m, ratio, verdict) in [("20", 0.25, "B better"), ("40", 3.0, "B worse")] {
            let group = ran.row("groups", "param:m", m);
            let [low, high] = ["ratio_low", "ratio_high"].map(|key| group[key].as_f64().unwrap());
            assert!(ratio * 0.99 < low && high < ratio * 1.01, "{group}");
            let is_it = |row: &Value| row["param:m"] == m && row["measure"] == "work";
            let pair = ran.table("pairs").into_iter().find(is_it).unwrap();
            assert_near(&pair["ratio"], group["ratio"].as_f64().unwrap());
            assert_eq!((&pair["verdict"], &pair["instances"]), (&json!(verdict), &json!(20)));
        }
    }
    desk.run("compare a b --by spare-room").exits(2).says("too old");
}

#[test]
fn a_wrong_answer_in_one_group_leaves_no_verdict_in_another() {
    let desk = two_classes(Some(failed("wrong", "too full")));
    let ran = desk.run("compare a b --by m --table groups,pairs --format json").exits(3);
    assert_eq!(ran.row("pairs", "param:m", "20")["verdict"], "WRONG in B");
    assert_eq!(ran.row("groups", "param:m", "20")["ratio"], Value::Null);
}

#[test]
fn files_are_grouped_by_their_features() {
    let desk = Desk::new();
    desk.write("set/tight.txt", "6\n100\n44\n44\n32\n32\n24\n24\n")
        .write("set/loose.txt", "3\n100\n60\n61\n62\n");
    desk.run("run ./set -v mt,mk").exits(0);
    let ran = desk.run("compare mt mk --group-by features --format json").exits(0);
    let rows = ran.table("groups");
    let classes = |feature: &str| {
        let rows = rows.iter().filter(|row| row["feature"] == feature);
        Vec::from_iter(rows.map(|row| row["class"].as_str().unwrap()))
    };
    assert_eq!(classes("spare-room"), ["0%", "100%+"]);
    assert_eq!(classes("length-range"), ["0–10%", "10–25%"]);
    assert_eq!(classes("equal-lengths"), ["0%", "25–50%"]);
    assert_eq!([classes("ffd-gap"), classes("l1-gap")], [["0", "1"]; 2]);
    assert!(classes("l2-gap").is_empty());
    let ran = desk.run("report --group-by spare-room --format json").exits(0);
    assert_eq!(ran.row("groups", "param:spare-room", "0%")["instances"], 1);
}

#[test]
fn an_ablation_lists_no_instances_twice() {
    let desk = Desk::new();
    let suite = "instances:
  - generate: {family: dense-planted, items: 12, bins: 3, capacity: 1000, count: 2}
  - generate: {family: schwerin-waescher, items: [12, 14], capacity: 1000, min: [0.1, 0.2], max: 0.5}
";
    let ran = desk.write("mixed.yaml", suite).run("ablate mixed.yaml -v mk --format json").exits(0);
    let rows = ran.table("ablation-classes");
    let classes = Vec::from_iter(rows.iter().map(|row| row["class"].as_str().unwrap()));
    assert!(classes.contains(&"dense-planted") && classes.contains(&"v1 = 0.1"), "{classes:?}");
    let is_repeat = |class: &&str| ["none", "unknown"].iter().any(|e| class.ends_with(e));
    assert!(!classes.iter().any(is_repeat) && !classes.contains(&"n = 3"), "{classes:?}");
}

#[test]
fn a_pattern_chooses_instances_unless_it_is_a_name() {
    let desk = Desk::new();
    for name in ["one/a1", "one/a2", "one/a.22", "one/b?", "two/b1", "two/a3"] {
        desk.write(&format!("{name}.txt"), "1\n10\n5\n");
    }
    let run = |word| desk.run(&format!("run ./one ./two -v mk --format json --instance '{word}'"));
    let names =
        |word| Vec::from_iter(run(word).exits(0).json().iter().map(|c| c["instance"].clone()));
    assert_eq!(names("a?"), ["a1", "a2", "a3"]);
    assert_eq!(names("a.*"), ["a.22"]);
    assert_eq!(names("b?"), ["b?"]);
    assert_eq!(names("b1"), ["b1"]);
    run("c*").exits(2).says("no instance matches `c*`");
}
