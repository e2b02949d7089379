//! `ablate --pairs`, growth, and the suite keys that such experiments need.

use serde_json::{Value, json};

use crate::records::{Draft, WORK_LIMIT, solved, stopped, with};
use crate::{Desk, assert_near};

#[test]
fn cuts_that_cover_are_told_from_cuts_that_merely_multiply() {
    let all = ["x", "y", "u", "v"];
    let ends = json!({"ablation": {"full": "v15", "bare": "v0", "pairs": true}});
    let mut draft = Draft::new("s", 1).header(ends);
    for set in 0..16 {
        let is_on = |place: usize| set >> place & 1 == 1;
        let factor = |is_off: bool, factor: u64| if is_off { factor } else { 1 };
        let work = factor(!is_on(0) && !is_on(1), 6) * factor(!is_on(2), 9) * factor(!is_on(3), 9);
        draft = draft.variant(&format!("v{set}"), (0..16).map(|i| solved(work * (100 + i))));
        let cuts = Vec::from_iter((0..4).filter(|&place| is_on(place)).map(|place| all[place]));
        draft.header["variants"][set]["cuts"] = cuts.into();
    }
    let desk = Desk::new();
    draft.save(&desk);
    let report = desk.run("report --format json").exits(0);
    let pairs = report.table("ablation-pairs");
    assert_eq!(["a", "b", "verdict"].map(|key| &pairs[0][key]), ["x", "y", "yes"]);
    assert_near(&pairs[0]["interaction"], 6.0);
    assert_eq!(pairs.len(), 6);
    pairs[1..].iter().for_each(|pair| assert_near(&pair["interaction"], 1.0));
    let row = report.row("ablation-matrix", "cut", "y");
    assert_near(&row["without:y"], 1.0);
    assert!((row["without:x"].as_f64().unwrap() - 6.0).abs() < 0.01);
    desk.run("report --format svg --figure ablation-pairs --out pairs.svg").exits(0);
}

#[test]
fn every_pair_of_cuts_is_left_out_once() {
    let desk = Desk::new();
    desk.write("few.yaml", "instances: [generate: {family: dense-planted, items: 12, bins: 3}]");
    let ablated = desk.run("ablate few.yaml -v mk --pairs --format json").exits(0);
    let variants = desk.records().pop().unwrap().header.variants;
    assert_eq!(variants.len(), 1 + 5 + 5 + 10);
    let pairs = ablated.table("ablation-pairs");
    assert_eq!(pairs.len(), 10);
    for pair in pairs {
        let cuts = &variants.iter().find(|v| pair["without_variant"] == v.name).unwrap().cuts;
        assert!(cuts.len() == 3 && cuts.iter().all(|cut| pair["a"] != *cut && pair["b"] != *cut));
    }
    assert!(!desk.run("ablate few.yaml -v mk").exits(0).out.contains("cover"));
    desk.run("ablate few.yaml -v mbv --pairs").exits(2).says("one cut");
}

#[test]
fn growth_takes_a_stopped_run_for_a_lower_bound() {
    let runs = |work: fn(u64) -> f64| {
        let case = move |i: u64| {
            let items = 10 * (1 + i % 8);
            let work = (work(items) * [0.5, 1.0, 2.0][i as usize % 3]) as u64;
            with(if work < WORK_LIMIT { solved(work) } else { stopped() }, json!({"items": items}))
        };
        (0..48).map(case)
    };
    let desk = Desk::new();
    Draft::new("s", 1)
        .variant("steep", runs(|items| 100.0 * 8f64.powf(items as f64 / 10.0)))
        .variant("square", runs(|items| 20.0 * (items * items) as f64))
        .variant("stuck", runs(|items| if items == 10 { 100.0 } else { 1e9 }))
        .save(&desk);
    let report = desk.run("report --table growth --format json").exits(0);
    for (variant, law, rate) in [("steep", "exponential", 8.0), ("square", "power", 2.0)] {
        let row = report.row("growth", "variant", variant);
        assert_eq!(row["law"], law);
        assert!((row["rate"].as_f64().unwrap() / rate - 1.0).abs() < 0.05, "{row}");
    }
    assert_eq!(report.row("growth", "variant", "stuck")["rate"], Value::Null);
    desk.run("report --figure growth --out growth.svg").exits(0);
    assert!(desk.read("growth.svg").contains("square: items^2.00"));
}

#[test]
fn paired_lists_go_in_step_and_the_others_are_crossed() {
    let desk = Desk::new();
    let run = |keys: &str| {
        let suite = format!("instances:\n  - generate: {{family: dense-planted, {keys}}}\n");
        desk.write("s.yaml", &suite).run("run s.yaml -v mk --format json --no-record")
    };
    let cases = run("items: [9, 12], bins: [3, 4], seed: [1, 2], paired: [items, bins]").json();
    let sizes = Vec::from_iter(cases.iter().map(|case| json!([case["items"], case["optimum"]])));
    assert_eq!(json!(sizes), json!([[9, 3], [9, 3], [12, 4], [12, 4]]));
    run("items: [9, 12], bins: [3], paired: [items, bins]")
        .exits(2)
        .says("s.yaml:2")
        .says("as many");
    run("items: [9, 12], bins: [3, 4], paired: [items, bin]").exits(2).says("bins");
    run("items: [9, 12], bins: [3, 4], paired: [items]").exits(2).says("two");
}
