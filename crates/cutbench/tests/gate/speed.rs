//! Layer 3. The solver reports its own, made-up times, so no test depends on a clock.

use serde_json::json;

use crate::project::{CUTBENCH, Project, SUITE};
use crate::support::skip;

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
        return skip("valgrind");
    }
    let project = Project::accepted();
    // The work comes before an `exec`, and before a copy of the process that does nothing. The
    // layout of the shell's memory alone moves the count by 1%, so the threshold is far above that.
    project.write("suite.yaml", &format!("{SUITE}gate: {{instruction_increase: 10%}}"));
    let script = |loops, forks| {
        let work = format!("i=0; while [ $i -lt {loops} ]; do i=$((i + 1)); done; ");
        let fork = format!("[ {forks} = 0 ] || (:); ");
        work + &fork + r#"read items < "$1"; exec cat "built/$items.json""#
    };
    project.write("solve.sh", &script(1000, 0));
    project.commit("loop");
    let check = format!("{CHECK} --instance i2 --instructions");
    project.write("solve.sh", &script(1000, 1));
    project.run(&check).ends(0, "variants not slower: 1");
    project.write("solve.sh", &script(1500, 0));
    project.answer_all(json!({"nodes": 2003}));
    project.run(&check).ends(1, "instructions +").ends(1, "after a change in the search");
}

#[test]
#[cfg(target_arch = "x86_64")]
fn valgrind_is_said_to_lack_avx_512() {
    if !cutbench_gate::speed::has_valgrind() {
        return skip("valgrind");
    }
    let project = Project::accepted();
    // Only under valgrind, which preloads a library, so that the processor need not have AVX-512.
    let program = r#"char *getenv(const char *); char *strstr(const char *, const char *);
        int main(void) {
            char *preloaded = getenv("LD_PRELOAD");
            if (preloaded && strstr(preloaded, "vgpreload")) __asm__("vpxord %zmm0, %zmm0, %zmm0");
        }"#;
    project.write("wide.c", program);
    project.write("build.sh", &(project.read("build.sh") + " && cc -o built/wide wide.c"));
    project.write("solve.sh", &format!("built/wide && {}", project.read("solve.sh")));
    project.commit("wide");
    project.run(&format!("{CHECK} --instance i2 --instructions")).ends(2, "uses AVX-512");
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
