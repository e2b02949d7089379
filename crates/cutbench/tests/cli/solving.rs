use serde_json::{Value, json};

use crate::{Desk, SIX_ITEMS};

#[test]
fn solve_prints_lengths_in_the_files_own_units() {
    let desk = Desk::new();
    desk.write("tenths.txt", "3\n0.3\n0.1\n0.1\n0.1\n");
    let answer = &desk.run("solve tenths.txt --variant mk --format json").exits(0).json()[0];
    assert_eq!((&answer["instance"], &answer["status"]), (&json!("tenths"), &json!("optimal")));
    assert_eq!(answer["packing"], json!([{"count": 1, "lengths": [0.1, 0.1, 0.1]}]));
    assert!(desk.records().is_empty());
}

#[test]
fn a_limit_is_a_result_with_a_packing_and_a_bound() {
    let desk = Desk::new();
    desk.run("generate dense-band --items 60 --bins 15 --out d").exits(0);
    for limit in ["--work-limit 1000", "--time-limit 10ms"] {
        let answer = &desk.run(&format!("solve d -v mbv {limit} --format json")).exits(0).json()[0];
        assert_eq!((&answer["status"], &answer["bins"]), (&json!("limit"), &json!(15)));
        assert!(answer["lower_bound"].as_u64() < Some(15));
    }
}

#[test]
fn a_million_items_of_two_lengths_are_solved_as_two_lengths() {
    let desk = Desk::new();
    desk.write("order.csv", "length,quantity\n44,500000\n28,500000\n");
    for answer in desk
        .run("solve order.csv --capacity 100 -v mk -v bp --work-limit 1M --format json")
        .exits(0)
        .json()
    {
        assert!(answer["packing"].as_array().unwrap().len() < 10, "{answer}");
        assert!(answer["variant"] == "mk" || answer["bins"] == 375_000, "{answer}");
    }
}

#[test]
fn bad_usage_and_input_are_exit_code_2() {
    let desk = Desk::new();
    desk.write("bad.txt", "2\n10\n4\nfive\n").write("six.txt", SIX_ITEMS);
    for (arguments, cause) in [
        ("solve six.txt bad.txt", "bad.txt:4: "),
        ("solve missing.txt", "missing.txt"),
        ("solve six.txt -v mkk", "did you mean `mk`"),
        ("solve six.txt -v bp+swap", "unknown cut `swap`"),
        ("solve six.txt --time-limit soon", "not a time"),
        ("run tripplets", "did you mean `triplets`"),
        ("run bpplib", "--data"),
        ("run dense --shard 0/2", "I from 1 to N"),
        ("run dense --jobs 0", "--jobs"),
        ("run dense --instance nobody", "unknown instance"),
        ("generate dense-equal --items 10 --bins 3 --out d", "multiple"),
    ] {
        assert_eq!(desk.run(arguments).exits(2).says(cause).out, "");
    }
}

#[test]
fn verify_accepts_a_certificate_and_rejects_any_tampering() {
    let desk = Desk::new();
    desk.write("five.txt", "5\n1\n0.4\n0.4\n0.4\n0.4\n0.35\n");
    desk.run("solve five.txt").exits(0).says("certified");
    let answer = desk.run("solve five.txt --format json").exits(0).json().remove(0);
    let verify = |tamper: fn(&mut Value)| {
        let mut answer = answer.clone();
        tamper(&mut answer);
        desk.write("answer.json", &serde_json::to_string_pretty(&answer).unwrap());
        desk.run("verify five.txt answer.json")
    };
    verify(|_| ()).exits(0).says("3 bins, certified optimal");
    verify(|a| a["certificate"] = Value::Null).exits(0).says("not checked");
    verify(|a| a["certificate"]["bin_value"] = json!(0)).exits(3).says("can hold");
    verify(|a| a["certificate"]["bin_value"] = json!(1u64 << 60)).exits(3).says("proves 1 bins");
    verify(|a| a["certificate"]["values"][1]["value"] = json!(1u64 << 60)).exits(3);
    verify(|a| a["certificate"]["values"][1]["length"] = json!(0.4)).exits(3).says("twice");
    verify(|a| a["packing"][0]["lengths"][0] = json!(0.399)).exits(3).says("no item");
    verify(|a| a["bins"] = json!(2)).exits(3).says("claims 2 bins");
    verify(|a| a["packing"] = json!("none")).exits(2).says("answer.json:");
}

#[test]
fn list_names_every_kind() {
    let listed = Desk::new().run("list --format json").exits(0).json().remove(0);
    for (kind, name) in
        [("variants", "mt"), ("cuts", "swap"), ("suites", "grid"), ("families", "dense-band")]
    {
        assert!(
            listed[kind].as_array().unwrap().iter().any(|entry| entry["name"] == name),
            "{kind}"
        );
    }
}

#[test]
fn every_generated_built_in_suite_runs_and_knows_its_optima() {
    let desk = Desk::new();
    let generated = cutbench_suites::SUITES.iter().filter(|(_, text)| !text.contains("{data}"));
    for (suite, _) in generated {
        let ran = desk
            .run(&format!("run {suite} --work-limit 1000 --sample 5 --no-record --format json"));
        assert!(ran.exits(0).json().iter().all(|case| case["optimum"].is_u64()), "{suite}");
    }
}
