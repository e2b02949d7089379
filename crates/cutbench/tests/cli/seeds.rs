//! Seeds and parameters.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{Desk, counters};

const SEARCHING: &str =
    "instances:\n  - generate: {family: dense-planted, items: 60, bins: 20, count: 3}\n";

fn work(case: &Value) -> u64 {
    case["work"].as_u64().unwrap()
}

#[test]
fn each_seed_is_a_case_and_repeats_alone() {
    let desk = Desk::new();
    desk.write("s.yaml", &format!("seeds: 4\nlimits: {{work: 2M}}\n{SEARCHING}"));
    let run = |flags: &str| desk.run(&format!("run s.yaml --format json {flags}")).exits(0).json();
    let all = run("-v mk,modern,bp --seed 5");
    let of = |variant: &'static str| all.iter().filter(move |case| case["variant"] == variant);
    assert_eq!([of("mk").count(), of("modern").count(), of("bp").count()], [3, 12, 12]);
    assert!(of("mk").all(|case| case["seed"] == 5));
    assert!(of("modern").map(work).collect::<BTreeSet<_>>().len() > 3);
    for variant in ["modern", "bp"] {
        let alone = run(&format!("-v {variant} --seed 7 --seeds 1 --jobs 2 --no-record"));
        let among = of(variant).filter(|case| case["seed"] == 7);
        assert!(among.map(work).eq(alone.iter().map(work)));
    }
    assert_eq!(run("-v modern-slack-repack --no-record").len(), 3);
    let header = desk.records().remove(0).header;
    assert_eq!((header.format, header.seeds.first, header.seeds.count), (2, 5, 4));
    desk.run("run s.yaml --seeds 0").exits(2).says("not a number of seeds");
}

#[test]
fn a_stream_follows_the_content_and_not_the_name() {
    let desk = Desk::new();
    desk.run("generate dense-planted --items 60 --bins 20 --out d").exits(0);
    desk.write("other.txt", &desk.read("d/planted_m60_n20_L1000_s1_01.txt"));
    let cases = desk.run("solve d other.txt -v modern --seed 3 --format json").exits(0).json();
    assert_eq!((cases.len(), work(&cases[0])), (2, work(&cases[1])));
    assert_ne!(cutbench_harness::stream(3, "00aa"), cutbench_harness::stream(3, "00ab"));
}

#[test]
fn shards_and_resumed_runs_keep_their_seeds() {
    let desk = Desk::new();
    desk.write("s.yaml", &format!("variants: [mk, modern]\nlimits: {{work: 1M}}\n{SEARCHING}"));
    for flags in ["", "--shard 1/2", "--shard 2/2"] {
        desk.run(&format!("run s.yaml --seeds 3 {flags}")).exits(0);
    }
    desk.run("merge").exits(0);
    let records = desk.records();
    assert_eq!(counters(&records[0]), counters(&records[1]));
    desk.run("run s.yaml --seeds 3 --resume").exits(0).says("12 of 12 cases done");
    desk.run("run s.yaml --seeds 3 --shard 1/2 --results r").exits(0);
    desk.run("run s.yaml --seeds 3 --shard 2/2 --results r --seed 1").exits(0);
    desk.run("merge --results r").exits(2).says("mixed seeds");
}

#[test]
fn parameters_change_the_search_and_are_checked() {
    let desk = Desk::new();
    let variants = "variants:\n  - modern\n  - modern-memo: {slack_looks: [1, 30], dff_node: 6}\n";
    desk.write("s.yaml", &format!("{variants}{SEARCHING}"));
    desk.run("run s.yaml").exits(0);
    let record = desk.records().remove(0);
    let swept = &record.header.variants[1];
    assert_eq!(swept.name, "modern-memo:dff_node=6:slack_looks=1");
    assert_eq!(swept.params["slack_looks"], "1");
    let total = |name: &str| -> u64 {
        desk.run(&format!("run s.yaml -v {name} --format json"))
            .exits(0)
            .json()
            .iter()
            .map(work)
            .sum()
    };
    assert_eq!(total("modern-memo"), total("modern:slack_looks=30-memo"));
    assert_ne!(total("modern-memo"), total(&swept.name));
    for (name, cause) in [
        ("modern:slack_looks=0", "`slack_looks` takes a whole number from 1 to 1000"),
        ("modern:slack_looks=2.5", "takes a whole number"),
        ("modern:slack_look=3", "did you mean `slack_looks`?"),
        ("modern:slack_looks=3-mmo", "did you mean `memo`?"),
        ("mk:slack_looks=3", "has no parameters"),
    ] {
        desk.run(&format!("run s.yaml -v {name}")).exits(2).says(cause);
    }
    desk.write("s.yaml", &format!("{}{SEARCHING}", variants.replace("[1,", "[0,")));
    desk.run("run s.yaml").exits(2).says("s.yaml:3");
    desk.run("list parameters").exits(0).says("slack_looks").says("from 1 to 1000");
}

#[test]
fn a_case_says_what_stopped_it() {
    let desk = Desk::new();
    desk.write("s.yaml", SEARCHING);
    for (limits, stop) in [("--work-limit 9k --time-limit 60", "work"), ("--time-limit 0", "time")]
    {
        let cases = desk.run(&format!("run s.yaml -v mbv --format json {limits}")).exits(0).json();
        assert!(cases.iter().all(|case| case["stopped"] == stop), "{cases:?}");
    }
}

#[test]
fn ctrl_c_prints_the_best_packing_so_far() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let desk = Desk::new();
    desk.run("generate dense-planted --items 300 --bins 100 --count 3 --out d").exits(0);
    let mut command = desk.cutbench("solve d -v mbv --time-limit 10m --verbose --format json");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(log.next().unwrap().unwrap().contains("lower bound 100"));
    // SAFETY: the call takes no pointers, and the process is our own child, not yet waited for.
    unsafe { libc::kill(child.id() as i32, libc::SIGINT) };
    let output = child.wait_with_output().unwrap();
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &answer["stopped"]), (Some(130), &"interrupt".into()));
    assert!(answer["bins"].as_u64() > Some(100) && answer["packing"].is_array());
}

#[test]
fn half_planted_optima_lie_above_a_whole_linear_relaxation() {
    let flags = "-v mbv --work-limit 0 --no-record --format json";
    let mut cases = Desk::new().run(&format!("run hard {flags}")).exits(0).json();
    cases.retain(|case| case["params"]["family"] == "half-planted");
    assert_eq!(cases.len(), 18);
    for case in cases {
        let bins = case["items"].as_u64().unwrap() / 3;
        assert_eq!((&case["lower_bound"], &case["optimum"]), (&bins.into(), &(bins + 1).into()));
    }
}
