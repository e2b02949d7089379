//! `init`, the suite that plain commands take in, and suites that share a name.

use serde_json::json;

use crate::project::Project;

#[test]
fn plain_commands_take_in_the_checkouts_own_suite() {
    let project = Project::accepted();
    project.git("mv suite.yaml cutbench.yaml");
    let below = project.folder.join("data");
    project.run_in(&below, "accept").ends(0, "suites: ../cutbench.yaml\n");
    project.commit("renamed");
    project.run("check --base HEAD").ends(0, "cases compared: 3; variants not slower: 1");
    project.answer(3, json!({"packing": [{"count": 1, "lengths": [6, 6, 6]}]}));
    project.run_in(&below, "check").ends(3, "check ../cutbench.yaml");
    let little = "-v mbv --sample 1 --work-limit 1";
    project.run(&format!("run {little}")).ends(0, "`cutbench run cutbench.yaml`");
    project.run(&format!("accept dense {little}")).ends(0, "");
    project.run(&format!("accept {little}")).ends(0, "and the default suites").ends(0, "hard.tsv");
    project.run("check -v mine").ends(3, "suites: cutbench.yaml\n");
}

#[test]
fn a_suite_does_not_replace_the_baseline_of_another_of_its_name() {
    let project = Project::empty();
    let suite = |seed: u8| {
        let recipe = format!("family: dense-planted, items: 9, bins: 3, seed: {seed}");
        format!("variants: [mk]\nfuzz: false\ninstances: [generate: {{{recipe}}}]")
    };
    project.write("x/suite.yaml", &suite(1));
    project.write("y/suite.yaml", &suite(2));
    project.write("dense.yaml", &suite(3));
    for results in ["", "--results ../elsewhere"] {
        project.run(&format!("accept x/suite.yaml {results}")).ends(0, "");
        project.run(&format!("accept y/suite.yaml {results}")).ends(2, "baseline of x/suite.yaml");
        project.run(&format!("check x/suite.yaml {results}")).ends(0, "PASSED");
    }
    project.run_in(&project.folder.join("x"), "accept suite.yaml").ends(0, "as before");
    std::fs::rename(project.folder.join("x"), project.folder.join("moved")).unwrap();
    project.run("accept moved/suite.yaml").ends(0, "");
    project.run("accept dense -v mbv --sample 1 --work-limit 1").ends(0, "");
    project.run("accept dense.yaml").ends(2, "the built-in suite");
}

#[test]
fn init_fits_the_suite_to_the_solver() {
    let project = Project::empty();
    project.write("solve.sh", "echo not yet");
    project.run("init -- sh solve.sh").ends(0, "does not work").ends(0, "init --refit");
    let draft = project.read("cutbench.yaml").replace("  # - path: instances", "  - path: own.txt");
    project.write("cutbench.yaml", &draft);
    project.write("own.txt", "1\n10\n5\n");
    // It solves up to 15 items, and searches only from 12 on.
    let solve = format!("'{}' solve \"$1\" -v mk --format json", crate::project::CUTBENCH);
    let nodes = r#"sed "s/\"nodes\":[0-9]*/\"nodes\":$((items < 12 ? 0 : 1000))/""#;
    let give_up = r#"[ $items -le 15 ] || exec echo '{"status": "limit"}'"#;
    project.write("solve.sh", &format!("read items < \"$1\"; {give_up}; {solve} | {nodes}"));
    project.run("init --refit --budget 1h").ends(0, "12 to 15 items");
    let cases = project.run("run cutbench.yaml -v mine --format json").ends(0, "").json();
    let (own, fitted) = cases.split_last().unwrap();
    assert!(own["instance"] == "own" && fitted.len() >= 12, "{cases:?}");
    assert!(fitted.iter().all(|case| case["nodes"] == 1000 && case["status"] == "optimal"));
}
