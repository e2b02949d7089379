//! `reproduce` with the program that made the records. tests/gate has other commits.

use serde_json::{Value, json};

use crate::records::with;
use crate::{Desk, Ran};

const SUITE: &str = "\
name: small
variants: [mbv, bp]
limits: {work: 300000}
seeds: 2
instances: [{generate: {family: dense-planted, items: 36, bins: 12, count: 3}}]
";
const PAPER: &str = "\
tables: [{name: sets, columns: [solved]}, {name: summary}]
figures: [{name: cactus, figure: cactus.nodes, variants: bp}]
macros:
  Instances: {table: sets, row: {set: Total}, column: instances}
  Plain: {table: sets, row: {set: Total}, column: 'solved:mbv'}
  Nodes: {table: summary, row: {variant: mbv}, column: nodes}
  Time: {table: summary, row: {variant: bp}, column: seconds}
";

fn reproduce(desk: &Desk, arguments: &str) -> Ran {
    let mut command = desk.cutbench(&format!("reproduce {arguments}"));
    command.env("CUTBENCH_CACHE", desk.path(".cache"));
    Ran::from(command)
}

/// Edits a line of the only record, of which line 0 is the header.
fn edit(desk: &Desk, line: usize, changes: Value) {
    let path = desk.records()[0].path.clone().unwrap();
    let text = std::fs::read_to_string(&path).unwrap();
    let mut lines = Vec::from_iter(text.lines().map(String::from));
    lines[line] = with(serde_json::from_str(&lines[line]).unwrap(), changes).to_string();
    std::fs::write(path, lines.join("\n")).unwrap();
}

/// The verdicts on the tables, the figure and the macros, each kind by name.
fn verdicts(ran: Ran) -> String {
    let parts = ran.json().into_iter().filter(|line| line["has_times"].is_boolean());
    let word = |line: Value| {
        format!(
            "{}{}",
            line["verdict"].as_str().unwrap(),
            if line["has_times"] == true { "*" } else { "" }
        )
    };
    Vec::from_iter(parts.map(word)).join(" ")
}

#[test]
fn each_part_of_a_paper_gets_the_verdict_of_the_cases_that_it_rests_on() {
    let desk = Desk::new();
    desk.write("suites/small.yaml", SUITE)
        .write("p.yaml", PAPER)
        .run("run suites/small.yaml")
        .exits(0);
    let (before, paper) = (desk.records(), "p.yaml --format json");
    let all = "confirmed confirmed* confirmed confirmed confirmed confirmed confirmed*";
    assert_eq!(verdicts(reproduce(&desk, paper).exits(0)), all);
    reproduce(&desk, "p.yaml --resume --jobs 2")
        .exits(0)
        .says("resumed")
        .says("Of 9 cases: 9 confirmed.");
    assert_eq!(desk.records(), before);
    let sampled = "left_out left_out left_out confirmed left_out left_out left_out";
    assert_eq!(verdicts(reproduce(&desk, "p.yaml --sample 1 --format json").exits(0)), sampled);

    edit(&desk, 1, json!({"nodes": 7, "seconds": 900.0}));
    let ran = reproduce(&desk, paper).exits(1).says("nodes 7 → ");
    assert_eq!(verdicts(ran), "confirmed differs confirmed confirmed differs confirmed confirmed*");

    edit(&desk, 0, json!({"limits": {"work": 300_000, "seconds": 60.0}}));
    edit(&desk, 1, json!({"stopped": "time", "work": 1000}));
    reproduce(&desk, "small -v mbv --sample 1").exits(0).says("1 confirmed; 1 stopped by a clock");
    let ran = reproduce(&desk, paper).exits(0);
    assert!(verdicts(ran).starts_with("clock clock confirmed confirmed clock clock"));
}

#[test]
fn an_answer_that_was_raised_to_optimal_is_found_out() {
    let desk = Desk::new();
    desk.write("small.yaml", &SUITE.replace("count: 3", "count: 1"))
        .run("run small.yaml -v mbv")
        .exits(0);
    let bins = desk.records()[0].cases[0].bins;
    edit(&desk, 1, json!({"status": "optimal", "lower_bound": bins, "optimum": null}));
    reproduce(&desk, "small").exits(1).says("status optimal → limit");
    desk.write("two/a.txt", "4\n10\n4\n4\n6\n6\n").run("run two -v mk --results other").exits(0);
    let folder = desk.path("other/runs").read_dir().unwrap().next().unwrap().unwrap().path();
    let file = folder.read_dir().unwrap().next().unwrap().unwrap().path();
    let text = std::fs::read_to_string(&file).unwrap();
    let raised = ["bins", "lower_bound", "ffd"]
        .iter()
        .fold(text, |text, key| text.replace(&format!("\"{key}\":2"), &format!("\"{key}\":3")));
    std::fs::write(&file, raised).unwrap();
    reproduce(&desk, file.to_str().unwrap()).exits(3).says("but the rerun packed 2");
}

#[test]
fn a_record_holds_no_absolute_path_and_its_instances_are_found_by_content() {
    let (desk, elsewhere) = (Desk::new(), Desk::new());
    elsewhere.write("lists/frame.csv", "length,quantity\n50,3\n20,4\n");
    let folder = elsewhere.path("lists");
    desk.run(&format!("run {} --capacity 100 --kerf 2 -v mk", folder.display())).exits(0);
    let made_from = json!(desk.records()[0].header.made_from);
    assert_eq!(
        made_from,
        json!({"suite": "./lists", "flags": ["--capacity", "100", "--kerf", "2"]})
    );
    reproduce(&desk, "results")
        .exits(2)
        .says("cannot find 1 instance of the suite ./lists")
        .says("--data");
    for data in [folder.as_path(), elsewhere.0.path()] {
        reproduce(&desk, &format!("results --data {}", data.display()))
            .exits(0)
            .says("1 confirmed");
    }
    elsewhere.write("lists/frame.csv", "length,quantity\n50,3\n20,5\n");
    reproduce(&desk, &format!("results --data {}", folder.display())).exits(2).says("1 not run");
}

#[test]
fn an_older_record_finds_its_suite_by_name_and_content() {
    let desk = Desk::new();
    desk.write("b/old.yaml", SUITE).run("run b/old.yaml -v mk").exits(0);
    edit(&desk, 0, json!({"made_from": null}));
    desk.write("a/namesake.yaml", &SUITE.replace("36", "24"));
    reproduce(&desk, "small").exits(0).says("3 confirmed");
    desk.write("b/old.yaml", &SUITE.replace("count: 3", "count: 2"));
    reproduce(&desk, "small").exits(2).says("2 confirmed; 1 not run").says("s1_03");

    let mut build = json!(desk.records()[0].header.build);
    (build["commit"], build["modified"]) = (json!("ab".repeat(20)), json!(false));
    edit(&desk, 0, json!({"build": build}));
    reproduce(&desk, "small --sample 1")
        .exits(2)
        .says("commit abababababab is in no repository here");
    reproduce(&desk, "small --sample 1 --present").exits(0).says("present program");
}
