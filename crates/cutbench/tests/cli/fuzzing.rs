//! `fuzz`, `shrink`, `generate SUITE` and the fixed pass, on outside solvers with one fault each.

use crate::{Desk, Ran, SIX_ITEMS};

/// First fit. It claims to be optimal if `status` says so, and otherwise gives no bound.
const FIRST_FIT: &str = r#"
NR == 2 { capacity = $1 }
NR > 2 {
    for (bin = 1; bin <= bins && room[bin] < $1 + 0; bin++);
    if (bin > bins) { bins = bin; room[bin] = capacity } else holds[bin] = holds[bin] ","
    room[bin] -= $1; holds[bin] = holds[bin] $1
}
END {
    printf "{\"status\": \"%s\", \"nodes\": %d, \"packing\": [", status, NR
    for (bin = 1; bin <= bins; bin++) printf "%s[%s]", (bin > 1 ? "," : ""), holds[bin]
    print "]}"
}"#;

const SOLVERS: &str = r#"
instances: [{path: six.txt, optimum: 2}]
solvers:
  modest:
    command: [sh, -c, 'awk -v status=${2:-limit} -f fit.awk $0', "{instance}"]
    cuts: {boast: {with: [x, optimal], default: false}}
  crashes:
    command: [sh, -c, 'read items <$0; [ $items -lt 3 ] || kill -SEGV $$; awk -v status=limit -f fit.awk $0', "{instance}"]
  hangs:
    command: [sleep, "60"]
    grace: 0.05
  late:
    command: [sh, -c, 'sleep 0.4; awk -v status=limit -f fit.awk $0', "{instance}"]
    grace: 0.05
  tuned:
    command: [sh, -c, '[ {rule}{depth} != 0.501 ] || kill -SEGV $$; awk -v status=limit -f fit.awk $0', "{instance}"]
    params: {rule: {default: a, values: [a, 0.50]}, depth: {default: 4, min: 1, max: 9}, bare: 2}
"#;

fn desk(key: &str) -> Desk {
    let desk = Desk::new();
    desk.write("fit.awk", FIRST_FIT).write("six.txt", SIX_ITEMS);
    desk.write("s.yaml", &format!("{key}{SOLVERS}"));
    desk
}

const KEY: &str = "fuzz: {items: 9, capacity: 12}";

#[test]
fn a_wrong_claim_comes_with_a_small_file_its_cut_and_a_command() {
    let desk = desk(KEY);
    let faults = desk.run("fuzz s.yaml -v modest+boast --cases 12 --out found --format json");
    let [fault] = &faults.exits(3).json()[..] else { panic!("one fault is reported once") };
    assert_eq!((&fault["kind"], &fault["cuts"][0]), (&"wrong-claim".into(), &"boast".into()));
    assert!(fault["items"].as_u64() <= Some(8) && fault["capacity"].as_u64() <= Some(12));
    let mut by_hand = desk.command("sh", "-c");
    by_hand.arg(fault["command"].as_str().unwrap());
    let claimed = Ran::from(by_hand).json()[0]["packing"].as_array().unwrap().len();
    let solved = desk.run(&format!("solve {} --format json", fault["file"])).json();
    assert_eq!(solved[0]["bins"], fault["optimum"]);
    assert!(solved[0]["bins"].as_u64() < Some(claimed as u64));
    desk.run("fuzz s.yaml -v modest --cases 12").exits(0).says("modest: no fault in");
}

#[test]
fn a_crash_is_named_by_its_signal_and_a_hang_is_found() {
    let desk = desk(KEY);
    let crash = desk.run("shrink s.yaml -v crashes --cases 12").exits(2);
    crash.says("crash: crashes: it crashed with SIGSEGV").says("(3 items");
    desk.run("fuzz s.yaml -v hangs --first --time-limit 0.05 --cases 1")
        .exits(2)
        .says("hang: hangs");
}

#[test]
fn a_solver_that_is_only_held_up_has_not_hung() {
    desk(KEY).run("fuzz s.yaml -v late --time-limit 0.05 --cases 1").exits(0).says("no fault");
}

#[test]
fn parameters_with_a_range_or_values_are_varied_unless_the_name_sets_them() {
    let desk = desk(KEY);
    let crash = desk.run("fuzz s.yaml -v tuned --first --cases 400").exits(2);
    crash.says("crash: tuned:depth=1:rule=0.50: it crashed");
    desk.run("fuzz s.yaml -v tuned:depth=2 --cases 20").exits(0);
}

#[test]
fn built_in_variants_have_no_fault_and_a_count_of_runs_repeats() {
    let fuzz = || Desk::new().run("fuzz -v mt,modern,bp --cases 900").exits(0).out;
    let said = fuzz();
    assert_eq!(said.matches(": no fault in").count(), 3, "{said}");
    assert!(said.contains("pruned") && said == fuzz());
}

#[test]
fn a_suite_gives_its_instances_as_files_but_a_family_wins() {
    let desk = Desk::new();
    let family = "{family: dense-planted, items: 9, bins: 3, count: 2}";
    desk.write("s.yaml", &format!("instances: [{{generate: {family}}}]"));
    let name = "planted_m9_n3_L1000_s1_02";
    let one = desk.run(&format!("generate s.yaml --instance {name} --out a --format json"));
    assert_eq!(one.exits(0).json().len(), 1);
    desk.write("dense-planted/six.txt", SIX_ITEMS);
    desk.run("generate dense-planted --items 9 --bins 3 --count 2 --out b").exits(0);
    assert_eq!(desk.read(&format!("a/{name}.txt")), desk.read(&format!("b/{name}.txt")));
    desk.run("generate s.yaml --items 9 --out c").exits(2).says("--items");
    desk.run("generate dense-plantd --out c").exits(2).says("dense-planted");
}

#[test]
fn the_key_is_checked() {
    for key in ["fuzz: {items: 0}", "fuzz: {item: 3}", "fuzz: 3", "fuzz: {capacity: 1e30}"] {
        desk(key).run("fuzz s.yaml -v modest --cases 1").exits(2).says("s.yaml:1");
    }
}

#[test]
fn a_hunt_gives_hard_instances_that_differ_with_a_suite_that_repeats_their_figures() {
    let desk = Desk::new();
    let hunt = "hunt -v mk --items 14 --capacity 200 --cases 500 --format json --out";
    let found = desk.run(&format!("{hunt} hard")).exits(0).json();
    assert!(found.len() >= 3 && found.iter().all(|line| line["items"] == 14));
    assert!(found[0]["optimum"].is_u64() && found[0]["features"]["items-per-bin"].is_f64());
    let again = desk.run("run hard/hunted.yaml --no-record --format json").exits(0).json();
    assert!(found.iter().zip(&again).all(|(a, b)| a["effort"].as_f64() == b["work"].as_f64()));
    desk.run("generate schwerin-waescher --items 14 --capacity 200 --min 0.2 --max 0.5 --count 50 --out usual");
    let usual = desk.run("run usual -v mk --no-record --format json").exits(0).json();
    assert!(usual.iter().all(|case| case["work"].as_f64() < found[0]["effort"].as_f64()));

    // Three items that fill a bin each add nothing to the effort.
    let text = desk.read(found[0]["file"].as_str().unwrap()).replacen("14", "17", 1);
    desk.write("padded.txt", &(text + "200\n200\n200\n"));
    let smaller =
        desk.run("hunt -v mk --from padded.txt --cases 100 --format json").exits(0).json();
    assert!(smaller[0]["items"].as_u64() <= Some(14));
    assert!(smaller[0]["effort"].as_f64().unwrap() > 0.7 * found[0]["effort"].as_f64().unwrap());
}

#[test]
fn a_hunt_reports_a_wrong_answer_as_fuzz_does() {
    let desk = desk("");
    let hunt = desk.run("hunt s.yaml -v modest+boast --from six.txt --cases 20").exits(3);
    hunt.says("wrong answer: modest+boast: it claims").says("without boast");
}

#[test]
fn the_fixed_pass_stops_a_run_that_its_suite_would_have_passed() {
    let on = |key: &str| {
        let desk = desk(key);
        desk.write("six.txt", "4\n100\n60\n60\n40\n40\n");
        desk
    };
    let desk = on(KEY);
    for command in ["run", "ablate", "check"] {
        desk.run(&format!("{command} s.yaml -v modest+boast")).exits(3).says("without boast");
    }
    assert!(desk.records().is_empty() && desk.path("results/faults").is_dir());
    on("").run("run s.yaml -v modest+boast").exits(0).says("hint: s: add the sizes");
    assert!(!on("fuzz: false").run("run s.yaml -v modest+boast").exits(0).err.contains("hint"));
}

#[test]
fn a_verdict_comes_at_the_first_wrong_answer_with_the_command_that_shrinks_it() {
    let desk = desk("fuzz: false");
    desk.write(
        "s.yaml",
        &desk.read("s.yaml").replace("{path: six.txt, optimum: 2}", "{path: set, optimum: 2}"),
    );
    (0..9).for_each(|copy| _ = desk.write(&format!("set/{copy}.txt"), SIX_ITEMS));
    let verdict = desk.run("check s.yaml -v modest+boast --format json").exits(3).json().remove(0);
    let [finding] = &verdict["findings"].as_array().unwrap()[..] else { panic!("{verdict}") };
    let command = finding["shrink"].as_str().unwrap();
    desk.run("run s.yaml -v modest+boast").exits(3).says(command);
    let arguments = &command[command.find(" shrink ").unwrap()..];
    desk.run(&format!("{arguments} --cases 20")).exits(3).says("but 2 are enough");
}
