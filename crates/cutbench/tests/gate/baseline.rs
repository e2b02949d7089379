//! Which cases match, and which lines `accept` keeps.

use std::fs;

use serde_json::json;

use crate::project::{Project, SUITE};

const CHECK: &str = "check suite.yaml";
const FILE: &str = "results/baseline/mine.tsv";

/// A baseline as the first release would have written it.
pub fn in_format_1(text: &str) -> String {
    let cut = |line: &str| Vec::from_iter(line.split('\t').take(11)).join("\t") + "\n";
    "# cutbench baseline, format 1\n".to_owned() + &String::from_iter(text.lines().skip(1).map(cut))
}

#[test]
fn cases_match_by_content() {
    let project = Project::accepted();
    let data = project.folder.join("data");
    fs::rename(data.join("i2.txt"), data.join("renamed.txt")).unwrap();
    project.answer(2, json!({"nodes": 9000}));
    project.run(CHECK).ends(1, "renamed: nodes 2000 → 9000");
    fs::remove_file(data.join("renamed.txt")).unwrap();
    project.run(CHECK).ends(2, "i2: the suite no longer has this instance");
    project.instance("i2", 2, 11);
    project.run(CHECK).ends(0, "cases compared: 2; new: 1");
    project.instance("i3", 3, 11);
    project.instance("i4", 4, 11);
    project.run(CHECK).ends(2, "no case could be compared");
}

#[test]
fn a_missing_baseline_or_variant_never_passes() {
    let project = Project::accepted();
    project.run("check suite.yaml --results elsewhere").ends(2, "mine.tsv does not exist");
    project.run("check suite.yaml --time-limit 50").ends(2, "for time=60, not time=50");
    project.write("suite.yaml", &format!("{SUITE}variants: [mine, mk]"));
    project.run(CHECK).ends(2, "mk: the baseline has no line");
    project.run("accept suite.yaml").ends(0, "");
    project.run("check suite.yaml --variant mk --instance i3").ends(0, "cases compared: 1");
    project.write("suite.yaml", SUITE);
    project.run(CHECK).ends(2, "no longer has this variant");
    project.run("accept suite.yaml").ends(0, "");
    project.run(CHECK).ends(0, "PASSED");
}

#[test]
fn accepting_a_part_keeps_the_rest() {
    let project = Project::accepted();
    let before = project.read(FILE);
    project.run("accept suite.yaml").ends(0, "as before");
    project.run("accept suite.yaml --variant mk-swap").ends(0, "");
    project.run("accept suite.yaml --time-limit 50").ends(0, "");
    project.run(CHECK).ends(0, "cases compared: 3");
    project.run("accept suite.yaml").ends(0, "as before");
    project.answer_all(json!({"nodes": 1000}));
    project.run("accept suite.yaml --instance i3").ends(0, "");
    let after = project.read(FILE);
    let lost: Vec<&str> = before.lines().filter(|line| !after.contains(line)).collect();
    assert!(lost.len() == 1 && lost[0].contains("\ti3\t"), "{lost:?}");
    assert!(after.lines().count() == 2 + 9 && after.lines().skip(2).is_sorted(), "{after}");
}

#[test]
fn a_baseline_survives_windows_but_not_a_merge_conflict() {
    let project = Project::accepted();
    let text = project.read(FILE);
    project.write(FILE, &format!("\u{feff}{}\r\n", text.replace('\n', " \r\n")));
    project.run(CHECK).ends(0, "cases compared: 3");
    project.write(FILE, &format!("{text}<<<<<<< HEAD\n"));
    project.run(CHECK).ends(2, "mine.tsv:6: a merge conflict");
    project.run("accept suite.yaml").ends(2, "mine.tsv:6: a merge conflict");
}

#[test]
fn the_baseline_is_found_from_anywhere() {
    let project = Project::accepted();
    project.run_in(&project.folder.join("data"), "check ../suite.yaml").ends(0, "PASSED");
    project.run_in(&project.beside(""), "check 'my solver/suite.yaml'").ends(0, "PASSED");
    // Resident memory wavers, and without the old baseline nothing holds it steady.
    let but_for_memory = |text: String| {
        let cells = |line: &str| {
            let kept = line.split('\t').enumerate().filter(|&(column, _)| column != 12);
            Vec::from_iter(kept.map(|(_, cell)| cell.to_owned()))
        };
        Vec::from_iter(text.lines().map(cells))
    };
    let before = but_for_memory(project.read(FILE));
    fs::remove_dir_all(project.folder.join("results")).unwrap();
    project.run_in(&project.folder.join("data"), "accept ../suite.yaml").ends(0, "");
    assert_eq!(but_for_memory(project.read(FILE)), before);
    assert_eq!(project.git("ls-files --others --exclude-standard"), "");
}
