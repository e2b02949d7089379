//! Layer 3 after a change in the search. The solver reports made-up times.

use serde_json::json;

use crate::project::{Project, SUITE};

const CHECK: &str = "check suite.yaml --base trunk";

#[test]
fn it_is_the_time_to_solve_that_counts() {
    let project = Project::accepted();
    project.answer_all(json!({"seconds": 1.53e-4, "nodes": 2003}));
    project.run(CHECK).ends(1, "wall time +53.0% to solve").ends(1, "3 (3 changed)");
    project.answer_all(json!({"seconds": 0.8e-4, "nodes": 500}));
    project.run(&format!("{CHECK} --strict")).ends(0, "-20.0%").ends(0, "not slower: 1");
    project.answer_all(json!({"seconds": 1.2e-4, "nodes": 500}));
    project.run(CHECK).ends(1, "wall time +20.0%");
    // A dearer node where it saves nothing is paid for by the other cases.
    project.answer_all(json!({"seconds": 0.6e-4, "nodes": 600}));
    project.answer(2, json!({"seconds": 2e-4}));
    project.run(CHECK).ends(0, "not slower: 1");
}

#[test]
fn the_luck_of_a_tie_break_passes_and_is_not_called_no_slower() {
    let project = Project::accepted();
    let answer = |cost: f64| {
        for (items, luck) in [(2, 0.5), (3, 1.5), (4, 2.5)] {
            let nodes = (2010.0 * luck) as u64 - 10;
            project.answer(items, json!({"seconds": 1e-4 * luck * cost, "nodes": nodes}));
        }
    };
    answer(1.0);
    project.run("accept suite.yaml").ends(0, "");
    let done = project.run(CHECK).ends(0, "pass: within luck").ends(0, "measured at +23.3%");
    assert!(!done.out.contains("not slower"), "{}", done.out);
    answer(1.2);
    project.run(CHECK).ends(1, "wall time +20.0%");
}

#[test]
fn unchanged_cases_do_not_vouch_for_changed_ones_that_nobody_solves() {
    let project = Project::accepted();
    project.answer(4, json!({"status": "limit", "lower_bound": 3}));
    project.run("accept suite.yaml").ends(0, "");
    project.commit("stopped");
    project.answer(4, json!({"status": "limit", "lower_bound": 3, "nodes": 2003}));
    let done = project.run(CHECK).ends(0, "not timed: search changed");
    assert!(!done.out.contains("not slower"), "{}", done.out);
    project.run(&format!("{CHECK} --strict")).ends(2, "neither side solves");
}

#[test]
fn a_randomised_search_is_timed_over_seeds() {
    let project = Project::accepted();
    project.write("suite.yaml", &SUITE.replace("'{instance}'", "'{instance}', '{seed}'"));
    let solver = |stream: u32, cost: u32| {
        let answer = r#"{"status": "optimal", "nodes": %s, "seconds": %se-10,
            "packing": [{"count": %s, "lengths": [6]}]}"#;
        let nodes = format!("nodes=$((2000 + $2 / {stream} % 1000))");
        let print = format!("printf '{answer}' $nodes $((nodes * {cost})) $items");
        project.write("solve.sh", &format!("read items < \"$1\"; {nodes}; {print}"));
    };
    solver(1, 100);
    project.run("accept suite.yaml --seeds 4").ends(0, "");
    project.commit("seeded");
    for (cost, code) in [(100, 0), (120, 1)] {
        solver(7, cost);
        let verdict = &project.run(&format!("{CHECK} --format json")).ends(code, "").json()[0];
        let speed = &verdict["speed"][0];
        assert!(speed["seeds"].as_u64() > Some(4) && speed["conclusion"] != "inconclusive");
    }
}

#[test]
fn a_solver_is_new_if_the_base_has_no_suite_and_cannot_run_it() {
    let project = Project::accepted();
    let start = project.git("rev-parse HEAD");
    for (lacking, said) in [
        ("solve.sh", "not timed: new"),
        ("build.sh", "not timed: new"),
        (".gitignore", "not slower: 1"),
    ] {
        project.git(&format!("rm -q suite.yaml {lacking}"));
        project.git("commit -q -m before");
        project.git(&format!("checkout -q {start} -- ."));
        project.run(&format!("{CHECK} --strict")).ends(0, said);
        project.git("commit -q -m after");
    }
}
