//! Which records a report is about.

use serde_json::json;

use crate::Desk;
use crate::records::{Draft, solved};

fn run(suite: &str, second: u32) -> Draft {
    Draft::new(suite, second).variant("a", [solved(5), solved(9)])
}

fn reported(desk: &Desk, arguments: &str) -> Vec<String> {
    let rows = desk.run(&format!("report --format json {arguments}")).exits(0).table("summary");
    let name =
        |row: &serde_json::Value| format!("{} {}", row["suite"], row["run"]).replace('"', "");
    rows.iter().map(name).collect()
}

#[test]
fn the_newest_whole_run_of_each_suite_counts() {
    let desk = Desk::new();
    desk.run("report").exits(2).says("`cutbench run` makes one");
    let oldest = run("s", 1).save(&desk);
    run("s", 2).save(&desk);
    run("t", 3).save(&desk);
    run("s", 4).header(json!({"filtered": true})).save(&desk);
    run("s", 5).header(json!({"ablation": {"full": "a", "bare": "a"}})).save(&desk);
    assert_eq!(reported(&desk, ""), ["s run-02", "t run-03"]);
    desk.run("report").says("passed over a newer run of chosen instances; --from run-04");
    assert_eq!(reported(&desk, "t"), ["t run-03"]);
    assert_eq!(reported(&desk, &oldest), ["s run-01"]);
    desk.run("report --from run-04").exits(0).says("Only chosen instances of s");
    desk.run("report u").exits(2).says("suite");
    desk.run("report --variant b").exits(2).says("variant");
    desk.run("report --table sumary").exits(2).says("summary");
}

#[test]
fn a_smaller_run_does_not_displace_a_larger_one_in_silence() {
    let desk = Desk::new();
    run("s", 1).save(&desk);
    Draft::new("s", 2).variant("a", [solved(5)]).save(&desk);
    desk.run("report").exits(0).says("but --from run-01 has 2");
}

#[test]
fn a_damaged_record_is_named_and_hides_no_other() {
    let desk = Desk::new();
    run("s", 1).save(&desk);
    let newest = run("s", 2).save(&desk);
    let text = desk.read(&newest);
    desk.write(&newest, &text[..text.len() - 20]);
    assert_eq!(reported(&desk, ""), ["s run-01"]);
    desk.run("report").says("s-run-02.jsonl").says("damaged");
    desk.write("results/runs/noise.jsonl", "not a record");
    desk.run("compare run-01 run-01").exits(0).says("noise.jsonl");
    desk.run("compare run-01 run-02").exits(2).says("s-run-02.jsonl");
    desk.run(&format!("report {newest}")).exits(2).says("damaged");
}

/// Each column of the summary, as its variant and its run.
fn columns(desk: &Desk, arguments: &str) -> Vec<String> {
    let rows = desk.run(&format!("report --format json {arguments}")).exits(0).table("summary");
    let name =
        |row: &serde_json::Value| format!("{} {}", row["variant"], row["run"]).replace('"', "");
    rows.iter().filter(|row| row["variant"] != "virtual best").map(name).collect()
}

fn of_variant(name: &str, second: u32) -> Draft {
    Draft::new("s", second).variant(name, [solved(5), solved(9)])
}

#[test]
fn each_variant_is_shown_by_its_newest_comparable_run() {
    let desk = Desk::new();
    of_variant("a", 1).variant("b", [solved(1), solved(2)]).save(&desk);
    of_variant("c", 2).header(json!({"commit": "ab".repeat(20)})).save(&desk);
    of_variant("c", 3).header(json!({"limits": {"work": 7}})).save(&desk);
    of_variant("limited", 4).header(json!({"limits": {"work": 7}})).save(&desk);
    let mut changed = of_variant("changed", 5);
    changed.cases[1]["hash"] = "another".into();
    changed.save(&desk);
    of_variant("a", 6).save(&desk);
    assert_eq!(columns(&desk, ""), ["a run-06", "b run-01", "c run-02"]);
    (desk.run("report").says("abababababab").says("c0ffeec0ffee"))
        .says("left out limited, whose run run-04 had other limits")
        .says("left out changed, whose run run-05 had other instances");
    assert_eq!(columns(&desk, "-v c,limited"), ["c run-03", "limited run-04"]);
    assert_eq!(columns(&desk, "-v a,limited"), ["limited run-04", "a run-06"]);
    desk.run("report -v a,limited").says("limits on s differ");
}

#[test]
fn no_record_that_is_named_is_dropped() {
    let desk = Desk::new();
    let (first, second) = (of_variant("a", 1).save(&desk), of_variant("b", 2).save(&desk));
    let again = of_variant("a", 3).header(json!({"limits": {"work": 7}})).save(&desk);
    let mut apart = of_variant("c", 4);
    apart.cases.iter_mut().for_each(|case| case["hash"] = "another".into());
    let apart = apart.save(&desk);
    run("t", 5).save(&desk);
    assert_eq!(columns(&desk, &format!("{second} {first} ./{first}")), ["b run-02", "a run-01"]);
    assert_eq!(
        columns(&desk, &format!("{first} {again} {apart} t")),
        ["a (run 01) run-01", "a (run 03) run-03", "c run-04", "a run-05"]
    );
    desk.run(&format!("report {first} {second} -v b")).says("run-01 has none of the variants");
    desk.run(&format!("report {first} {apart} --format html")).exits(0);
    assert!(desk.read("results/site/suite-s.2.html").contains("<td class=\"name\">c</td>"));
}
