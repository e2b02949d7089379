//! `reproduce` with records of other commits.

use std::fs;

use cutbench_harness::Store;
use serde_json::json;

use crate::project::{CUTBENCH, Project, SUITE};

/// Edits the text of each record.
fn edit(project: &Project, change: impl Fn(String) -> String) {
    for record in Store::new(project.folder.join("results")).load().records {
        let path = record.path.unwrap();
        fs::write(&path, change(fs::read_to_string(&path).unwrap())).unwrap();
    }
}

#[test]
fn a_fresh_clone_reruns_a_solver_as_its_record_s_commit_had_it() {
    let project = Project::accepted();
    project.run("run suite.yaml").ends(0, "");
    project.write("paper/p.yaml", "tables: [{name: summary}]");
    project.commit("recorded");
    project.answer_all(json!({"nodes": 3000}));
    project.instance("i2", 2, 11);
    project.git("mv suite.yaml moved.yaml");
    project.write("moved.yaml", &SUITE.replace("  mine:", "  renamed:"));
    project.commit("later");
    project.git("clone -q . ../clone");
    let clone = project.beside("clone");
    project.run_in(&clone.join("paper"), "reproduce p.yaml").ends(0, "Of 3 cases: 3 confirmed.");
    assert_eq!(project.execute("git", &clone, "status --porcelain --ignored").out, "");

    project.write("suite.yaml", SUITE);
    project.run("reproduce mine --present").ends(1, "nodes 2000 → 3000");
    project.answer(3, json!({"packing": [{"count": 1, "lengths": [6, 6, 6]}]}));
    project.run("reproduce mine --present").ends(3, "invalid packing");
    project.write("answers/3.json", "");
    project.run("reproduce mine --present").ends(2, "1 not run");
}

#[test]
fn uncommitted_changes_are_rerun_only_while_they_stand() {
    let project = Project::accepted();
    project.answer_all(json!({"nodes": 3000}));
    project.run("run suite.yaml").ends(0, "");
    project.run("reproduce mine").ends(0, "3 confirmed");
    project.git("checkout -q answers");
    project.run("reproduce mine").ends(2, "that no commit holds");
}

#[test]
fn of_a_solver_that_does_not_repeat_only_answers_are_compared() {
    let project = Project::accepted();
    project.write("suite.yaml", &format!("{SUITE}    repeatable: false\n"));
    project.answer(2, json!({"status": "limit"}));
    project.commit("loose");
    project.run("run suite.yaml").ends(0, "");
    edit(&project, |text| text.replace("\"nodes\":2000", "\"nodes\":5"));
    project.run("reproduce mine").ends(0, "2 confirmed in the answer alone; 1 stopped by a clock");
}

/// A tiny crate stands in for cutbench. It runs the real one, with a work limit of its own.
#[test]
fn the_program_of_a_record_s_commit_is_built() {
    let project = Project::empty();
    project.write(
        "Cargo.toml",
        "[package]\nname = 'cutbench'\nversion = '0.1.0'\nedition = '2021'\n[workspace]",
    );
    let main = format!(
        "fn main() {{
            let words = std::env::args().skip(1).map(|word| if word == \"9000\" {{ \"5000\".into() }} else {{ word }});
            let status = std::process::Command::new({CUTBENCH:?}).args(words).status();
            std::process::exit(status.unwrap().code().unwrap());
        }}"
    );
    project.write("src/main.rs", &main);
    let then = project.commit("then");
    project.write("src/main.rs", "broken");
    project.commit("now");
    project.run("run triplets -v mbv --sample 2 --work-limit 5000").ends(0, "");
    edit(&project, |text| {
        let (header, cases) = text.split_once('\n').unwrap();
        let mut header: serde_json::Value = serde_json::from_str(header).unwrap();
        (header["build"]["commit"], header["build"]["modified"]) = (json!(then), json!(false));
        header["limits"]["work"] = 9000.into();
        format!("{header}\n{}", cases.replace("\"stopped\":\"work\",", ""))
    });
    project.run("reproduce results").ends(0, "10 confirmed");
    project.run("reproduce results --present").ends(1, "work 5");
}
