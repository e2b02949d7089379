//! Proofs from `solve` and `run`, their check by `verify`, and VeriPB's second opinion.

use std::process::Command;

use cutbench_harness::Proof;

use crate::{Desk, Ran, SIX_ITEMS, skip};

/// Five bins hold its total length, and its LP needs no more, but a packing needs six.
const GAP: &str = "3\n30\n15 3\n10 5\n6 9\n";

/// Solves an instance as `gap.txt`, with the answer in `answer.json` and the proof in `gap.proof`.
fn solved(instance: &str, flags: &str) -> Desk {
    let desk = Desk::new();
    desk.write("gap.txt", instance);
    let ran = desk.run(&format!("solve gap.txt --format json --proof gap.proof {flags}")).exits(0);
    assert_eq!(ran.json()[0]["proof"], "certified", "{}", ran.err);
    desk.write("answer.json", &ran.out);
    desk
}

#[test]
fn a_proof_certifies_any_variant_and_changes_no_answer() {
    for variant in ["bp", "mk"] {
        let desk = solved(GAP, &format!("-v {variant}"));
        desk.run("verify gap.txt answer.json").exits(0).says("no certificate");
        desk.run("verify gap.txt answer.json --proof gap.proof").exits(0).says("certified");
        let plain = desk.run(&format!("solve gap.txt --format json -v {variant}")).json().remove(0);
        let proven: serde_json::Value = serde_json::from_str(&desk.read("answer.json")).unwrap();
        assert_eq!(plain["proof"], "search");
        for field in ["bins", "lower_bound", "packing", "nodes", "work", "cuts"] {
            assert_eq!(plain[field], proven[field], "{field}");
        }
    }
}

#[test]
fn a_proof_that_fails_is_code_3_and_one_that_cannot_be_read_is_code_2() {
    let desk = solved(GAP, "");
    let text = desk.read("gap.proof");
    let verify = |text: &str| desk.write("p", text).run("verify gap.txt answer.json --proof p");
    let failed = verify("cutbench-proof 1\nneeds 6\nbound 1:1\nend\n").exits(3).says("p:3");
    assert!(!failed.out.contains("certified"));
    verify("cutbench-proof 1\nneeds 1\nbound\nend\n").exits(3).says("only the need for 1 bin");
    verify(&text[..text.len() / 2]).exits(2).says("cut off");
    verify("").exits(2);
    desk.run("verify gap.txt answer.json --proof missing").exits(2).says("cannot read");
    std::fs::File::create(desk.path("huge")).unwrap().set_len(1 << 30).unwrap();
    desk.run("verify gap.txt answer.json --proof huge").exits(2).says("256 MiB");
    // The packing is valid in larger bins too, but no longer the best.
    desk.write("gap.txt", &GAP.replace("30", "31"));
    desk.run("verify gap.txt answer.json --proof gap.proof").exits(3);
}

#[test]
fn a_check_that_runs_out_of_time_says_so() {
    // No bin holds three of the long items, and there are countless ways to add short ones.
    let short: String = (100..160).map(|length| format!("{length} 1\n")).collect();
    let desk = solved(&format!("61\n20000\n7000 7\n{short}"), "");
    // The cut takes back each short item's value, which the check sees only bin by bin.
    let ones: String = (2..=61).map(|item| format!(" {item}:1")).collect();
    let slow = format!("cutbench-proof 1\nneeds 4\nbound 1:1{ones} ; cut 1 1{ones}\nend\n");
    desk.write("slow", &slow);
    let flags = "--proof slow --proof-time-limit 1ms --format json";
    let ran = desk.run(&format!("verify gap.txt answer.json {flags}")).exits(2);
    assert_eq!(ran.says("ran out of its budget").json()[0]["proof"], "unchecked");
}

#[test]
fn folders_of_proofs_are_written_and_checked_by_one_command_each() {
    let desk = Desk::new();
    desk.write("both.txt", &format!("'gap'\n{GAP}'six'\n3\n100\n44 2\n32 2\n24 2\n"));
    let answers = desk.run("solve both.txt --format json --proof proofs").exits(0).out;
    assert_eq!(std::fs::read_dir(desk.path("proofs")).unwrap().count(), 2);
    desk.write("answers.json", &answers);
    let verdicts = desk.run("verify both.txt answers.json --proof proofs --format json").exits(0);
    let bounds: Vec<_> =
        verdicts.json().iter().map(|v| v["proof_check"]["bound"].as_u64()).collect();
    assert_eq!(bounds, [Some(6), Some(2)]);
}

#[test]
fn run_records_what_each_proof_cost() {
    let desk = Desk::new();
    desk.write("set/gap.txt", GAP).write("set/six.txt", SIX_ITEMS);
    desk.run("run set -v bp,mk --prove").exits(0);
    let cases = desk.records().remove(0).cases;
    assert_eq!(cases.len(), 4);
    for case in cases {
        let cost = case.proof_cost.unwrap();
        assert_eq!((case.proof, cost.problem), (Some(Proof::Certified), None));
        assert!(cost.bytes > 0 && cost.steps > 0 && cost.check_work > 0);
    }
    let unsolved = desk.run("solve set/gap.txt -v mbv --work-limit 10 --proof none").exits(0);
    unsolved.says("it is not solved, so it has no proof");
    assert!(!desk.path("none").exists());
}

fn veripb(desk: &Desk, stem: &str) -> Ran {
    Ran::from(desk.command("veripb", &format!("{stem}.opb {stem}.pbp")))
}

#[test]
fn veripb_accepts_the_export_and_refuses_it_for_a_model_that_has_a_packing() {
    if Command::new("veripb").arg("--version").output().is_err() {
        return skip("VeriPB");
    }
    let single = "9\n81\n62 1\n40 1\n37 1\n32 1\n29 1\n16 1\n9 1\n6 2\n4 1\n";
    let halves = "2\n10\n6 3\n1 2\n";
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/proof-format.md");
    let page = std::fs::read_to_string(page).unwrap();
    let example = page.split("```").find_map(|block| block.strip_prefix("text\n"));
    let no_cuts = "-v bp-forced-subsetrow-lattice";
    for (instance, flags, proof) in [
        (GAP, "", example),
        (GAP, "-v bp-forced", None),
        (GAP, no_cuts, None),
        (single, "-v bp-forced", None),
        (single, no_cuts, None),
        (halves, "", None),
        (SIX_ITEMS, "", None),
    ] {
        let desk = solved(instance, flags);
        if let Some(text) = proof {
            desk.write("gap.proof", text);
        }
        desk.run("verify gap.txt answer.json --proof gap.proof --veripb out").exits(0);
        veripb(&desk, "out").exits(0).says("VERIFIED UNSATISFIABLE");
        if instance == GAP {
            // Three bins, and the items for one bin of each length.
            let mut lines: Vec<String> = desk.read("out.opb").lines().map(str::to_owned).collect();
            for (line, number) in lines.iter_mut().zip([3, 2, 3, 5]) {
                *line = format!("{}= {number} ;", line.split_once('=').unwrap().0);
            }
            desk.write("out.opb", &(lines.join("\n") + "\n"));
            assert_ne!(veripb(&desk, "out").code, 0, "{flags}");
        }
    }
}
