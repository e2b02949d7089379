//! Layer 3. The solver reports its own, made-up times, so no test depends on a clock.

use serde_json::json;

use crate::project::{CUTBENCH, Project, SUITE};

const CHECK: &str = "check suite.yaml --base trunk";

#[test]
fn a_slower_tree_fails_against_the_merge_base() {
    let project = Project::accepted();
    let start = project.git("rev-parse HEAD");
    project.answer_all(json!({"seconds": 2e-4}));
    project.commit("later");
    project.git("checkout -q --detach HEAD~");
    project.answer_all(json!({"seconds": 1.04e-4}));
    let state = project.state();
    project.run(CHECK).ends(0, "+4.0% to +4.0%");
    assert_eq!(project.state(), state);
    project.answer_all(json!({"seconds": 1.1e-4}));
    let verdict = &project.run(&format!("{CHECK} --format json")).ends(1, "").json()[0];
    assert_eq!((&verdict["failed_layer"], &verdict["base"]["id"]), (&json!(3), &json!(start)));
    for figure in ["first_alarm", "ratio"] {
        assert!((verdict["speed"][0][figure].as_f64().unwrap() - 1.1).abs() < 1e-9, "{verdict}");
    }
    project.run(&format!("{CHECK} --budget 0")).ends(0, "inconclusive");
    project.run(&format!("{CHECK} --budget 0 --strict")).ends(2, "inconclusive");
    project.answer_all(json!({"seconds": 2e-4, "nodes": 1000}));
    project.run(CHECK).ends(0, "not timed: search changed");
    project.run(&format!("{CHECK} --strict")).ends(2, "differs in every case");
}

#[test]
fn a_trivial_case_does_not_stand_in_for_the_long_ones() {
    let project = Project::accepted();
    project.linger(4, 0.02);
    project.answer(4, json!({"seconds": 0.01}));
    project.commit("long");
    project.answer(4, json!({"seconds": 0.012}));
    let verdict = &project.run(&format!("{CHECK} --format json")).ends(1, "").json()[0];
    assert_eq!(verdict["speed"][0]["cases"], 1);
}

#[test]
fn the_base_runs_its_own_code_even_by_an_absolute_path() {
    let project = Project::accepted();
    let script = r#"read items < "$1"; cat "$(dirname "$0")/answers/$items.json""#;
    project.write("solve.sh", script);
    let absolute = format!(r#"-c, 'sh "{}" "$0"'"#, project.folder.join("solve.sh").display());
    project.write("suite.yaml", &SUITE.replace("solve.sh", &absolute));
    project.commit("absolute");
    project.answer_all(json!({"seconds": 2e-4}));
    project.run(CHECK).ends(1, "wall time +100.0%");
}

#[test]
fn a_base_that_does_not_build_or_run_never_passes() {
    let project = Project::accepted();
    project.set_build(false);
    project.commit("broken");
    project.set_build(true);
    project.run(CHECK).ends(2, "does not build").ends(2, "NOT PASSED at layer 3");
    project.write("answers/3.json", "");
    project.commit("crashing");
    project.answer(3, json!({}));
    project.run(CHECK).ends(2, "the base failed");
    project.run("check suite.yaml --base main").ends(2, "`main` names no commit");
}

#[test]
fn a_base_that_fails_behind_a_wrapper_is_not_taken_for_a_new_solver() {
    let project = Project::accepted();
    for excuse in [r#"{"status": "crashed"}"#, r#"{"status": "limit"}"#] {
        (2..=4).for_each(|items| project.write(&format!("answers/{items}.json"), excuse));
        project.commit("wrapped");
        project.answer_all(json!({}));
        project.run(CHECK).ends(2, "the base failed");
    }
    project.write("suite.yaml", &SUITE.replace("  mine:", "  other:"));
    project.commit("renamed");
    project.write("suite.yaml", SUITE);
    project.run(CHECK).ends(0, "not timed: new");
}

#[test]
fn one_slower_case_among_many_is_not_taken_for_noise() {
    let project = Project::accepted();
    for items in 5..=9 {
        project.instance(&format!("i{items}"), items, 10);
        project.answer(items, json!({}));
    }
    project.commit("eight");
    project.answer(5, json!({"seconds": 2e-4}));
    project.run(CHECK).ends(1, "wall time +9.1%");
}

#[test]
fn instructions_are_counted_where_valgrind_is_installed() {
    if !cutbench_gate::speed::has_valgrind() {
        assert!(std::env::var_os("CUTBENCH_NO_SKIP").is_none(), "valgrind is missing");
        return eprintln!("skipped: valgrind is not installed");
    }
    let project = Project::accepted();
    // The work comes before an `exec`, and before a copy of the process that does nothing. The
    // scripts have one shape, since the layout of the shell's memory alone moves the count by 1%.
    let script = |loops, forks| {
        let work = format!("i=0; while [ $i -lt {loops} ]; do i=$((i + 1)); done; ");
        let fork = format!("[ {forks} = 0 ] || (:); ");
        work + &fork + r#"read items < "$1"; exec cat "built/$items.json""#
    };
    project.write("solve.sh", &script(5000, 0));
    project.commit("loop");
    let check = format!("{CHECK} --instance i2 --instructions");
    project.write("solve.sh", &script(5000, 1));
    project.run(&check).ends(0, "variants not slower: 1");
    project.write("solve.sh", &script(5200, 0));
    project.run(&check).ends(1, "instructions +");
}

#[test]
fn a_base_of_our_own_is_asked_which_variants_it_has() {
    let project = Project::empty();
    project.instance("i2", 2, 10);
    let manifest = "[package]\nname = 'cutbench'\nversion = '0.1.0'\nedition = '2021'\n[workspace]";
    project.write("Cargo.toml", manifest);
    // It hands its arguments on, but refuses one that the file `refused` names.
    let main = format!(
        r#"fn main() {{
            let refused = std::fs::read_to_string("refused").unwrap();
            let mut command = std::process::Command::new({CUTBENCH:?});
            let is_refused = std::env::args().any(|word| word == refused);
            let mut run = || command.args(std::env::args().skip(1)).status().unwrap().code();
            std::process::exit(if is_refused {{ 2 }} else {{ run().unwrap() }})
        }}"#
    );
    project.write("src/main.rs", &main);
    project.commit("old");
    project.run("accept data --variant mk").ends(0, "");
    for (refused, code, said) in
        [("--variant=mk", 0, "not timed: new"), ("run", 2, "the base failed")]
    {
        project.write("refused", refused);
        project.run("check data --variant mk --base HEAD").ends(code, said);
    }
}
