//! The table of sets, with published figures beside ours.

use serde_json::{Value, json};

use crate::records::{Draft, failed, solved, stopped, with};
use crate::{Desk, assert_near};

const PUBLISHED: &str = "\
set,solver,solved,seconds,source
Set Z,Rival,2,0.0001,\"Survey, 60 s\"
set_a,Rival,1,0.0004,\"Survey, 60 s\"
set-z,Other,2,,Letter
";

/// Two instances in `set-z`, then one in `set-a`.
fn in_sets(cases: [Value; 3]) -> impl Iterator<Item = Value> {
    let place = |(case, set)| with(case, json!({"params": {"folder": set}}));
    cases.into_iter().zip(["set-z", "set-z", "set-a"]).map(place)
}

fn desk() -> Desk {
    let desk = Desk::new();
    let timed_out = with(stopped(), json!({"stopped": "time", "work": 5, "seconds": 2.03}));
    (Draft::new("s", 1).header(json!({"limits": {"seconds": 2.0}})))
        .variant("a", in_sets([solved(500_000), timed_out, solved(40_000)]))
        .variant("b", in_sets([solved(100_000), solved(300_000), solved(10)]))
        .save(&desk);
    desk.write("published.csv", PUBLISHED);
    desk
}

#[test]
fn each_format_reads_as_it_should() {
    let desk = desk();
    for format in ["table", "markdown", "latex", "csv"] {
        let command = format!("report --table sets --published published.csv --format {format}");
        insta::assert_snapshot!(format, desk.run(&command).exits(0).out);
    }
}

#[test]
fn means_are_arithmetic_and_totals_weigh_each_instance_alike() {
    let arguments = "--table sets --format json --published published.csv";
    let report = desk().run(&format!("report {arguments} --columns solved,seconds,nodes,gap"));
    let total = report.exits(0).row("sets", "set", "Total");
    assert_eq!([&total["solved:a"], &total["solved:b"]], [2, 3]);
    assert_near(&total["seconds:a"], (0.5 + 2.0 + 0.04) / 3.0);
    assert_near(&total["nodes:b"], 4000.0 / 3.0);
    assert_near(&total["gap:a"], 1.0 / 3.0);
    assert_near(&total["seconds:Rival (published)"], 0.0002);
    assert_eq!(total["solved:Other (published)"], Value::Null);
}

#[test]
fn times_of_separate_runs_are_not_ranked() {
    let desk = Desk::new();
    Draft::new("s", 1).variant("a", [solved(900_000)]).save(&desk);
    Draft::new("s", 2).variant("b", [solved(1000)]).save(&desk);
    let text = desk.run("report --table sets --format markdown").exits(0).out;
    assert!(text.contains("| s | 1 | 1 | 0.9000 | 1 | 0.0010 |"), "{text}");
}

#[test]
fn seeds_are_averaged_and_doubtful_answers_are_marked() {
    let desk = Desk::new();
    let seed =
        |case, seed| with(case, json!({"instance": "i0", "index": 0, "hash": "h0", "seed": seed}));
    let mut draft = (Draft::new("s", 1)
        .header(json!({"format": 2, "seeds": {"first": 0, "count": 2}})))
    .variant("luck", [seed(solved(10), 0), seed(stopped(), 1)])
    .variant("mute", [with(solved(10), json!({"unverified": true}))])
    .variant("liar", [failed("wrong", "overfull")]);
    draft.header["variants"][0]["randomised"] = true.into();
    draft.save(&desk);
    let report = desk.run("report --table sets --columns solved --format markdown").exits(0);
    report.says("| s | 1 | 0.5 | **1 unverified** | ⚠ 1 WRONG |").says("means over 2 seeds");
}

#[test]
fn published_figures_that_fit_nothing_are_not_lost_in_silence() {
    let desk = desk();
    desk.write("typo.csv", &PUBLISHED.replace("set_a", "set_b"));
    desk.run("report --published typo.csv").exits(0).says("set_b fit none of these sets");
    desk.run("report --published published.csv --table summary").exits(2).says("--table sets");
    desk.write("bad.csv", &PUBLISHED.replace("Other,2", "Other,many"));
    desk.run("report --published bad.csv").exits(2).says("bad.csv:4: `solved`");
    desk.write("sizes.csv", "set,solver,instances,solved,seconds,source\nset-z,R,50,44,,S\n");
    desk.run("report --table sets --published sizes.csv").exits(0).says("44/50");
}
