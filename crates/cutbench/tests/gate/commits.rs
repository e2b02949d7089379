//! `bisect`, and the shapes that a checkout can have.

use serde_json::json;

use crate::project::Project;

/// Ten commits, of which the seventh regresses, the eighth accepts that and some do not build.
fn ten_commits(broken: &[usize]) -> (Project, Vec<String>) {
    let project = Project::accepted();
    let commit = |number| {
        project.answer_all(json!({"nodes": if number < 7 { 2000 + number } else { 3000 }}));
        if number == 8 {
            project.run("accept suite.yaml").ends(0, "");
        }
        project.set_build(!broken.contains(&number));
        let id = project.commit(&format!("c{number}"));
        project.set_build(true);
        id
    };
    let commits = (1..=10).map(commit).collect();
    (project, commits)
}

#[test]
fn bisect_steps_over_broken_commits_and_leaves_the_checkout_alone() {
    let (project, commits) = ten_commits(&[4, 5, 9]);
    project.answer(2, json!({"nodes": 1}));
    project.git("add answers/2.json");
    project.write("solve.sh", "half written");
    let state = project.state();
    let bisect = "bisect ../suite.yaml --good HEAD~10 --bad trunk";
    let done = project.run_in(&project.folder.join("data"), bisect).ends(0, "does not build");
    assert!(
        done.out == format!("{}\n", commits[6]) && !done.err.contains("warning"),
        "{}",
        done.err
    );
    assert_eq!(project.state(), state);
    project.run("bisect suite.yaml --good HEAD~10 --bad HEAD~4").ends(2, "nothing to find");
    project.run("bisect suite.yaml --good HEAD --bad HEAD~4").ends(2, "is no ancestor");
    project.run("bisect suite.yaml --good HEAD~5").ends(2, "good commit can't be measured");
}

#[test]
fn bisect_names_the_broken_commits_that_may_hold_the_cause() {
    let (project, commits) = ten_commits(&[6]);
    let done = project.run("bisect suite.yaml --good HEAD~10").ends(0, &commits[5]);
    assert_eq!(done.out.trim(), commits[6]);
}

#[test]
fn bisect_finds_a_slowdown_at_the_same_search() {
    let project = Project::accepted();
    let commits = [1.0, 1.01, 1.3, 1.3, 1.31].map(|factor| {
        project.answer_all(json!({"seconds": factor * 1e-4}));
        project.commit("change")
    });
    let done = project.run("bisect suite.yaml --good HEAD~5").ends(0, "wall time +30.0%");
    assert_eq!(done.out.trim(), commits[2]);
    project.run("bisect suite.yaml --good HEAD~2").ends(2, "nothing to find");
}

#[test]
fn bisect_looks_into_a_merged_branch() {
    let project = Project::accepted();
    project.git("branch side");
    project.answer(2, json!({"nodes": 100}));
    let good = project.commit("gain");
    project.git("checkout -q side");
    project.commit("harmless");
    project.answer(3, json!({"packing": [{"count": 2, "lengths": [6]}]}));
    let culprit = project.commit("wrong");
    project.commit("harmless");
    project.git("checkout -q trunk");
    project.git("merge -q --no-edit side");
    let done = project.run(&format!("bisect suite.yaml --good {good}")).ends(0, "invalid packing");
    assert_eq!(done.out.trim(), culprit);
}

#[test]
fn a_linked_worktree_works_and_a_shallow_clone_says_what_to_fetch() {
    let project = Project::accepted();
    project.answer_all(json!({"nodes": 3000}));
    project.run("accept suite.yaml").ends(0, "");
    let culprit = project.commit("worse");
    project.git("worktree add -q --detach ../linked");
    project.git("clone -q --no-local --depth 1 . ../shallow");
    let (linked, shallow) = (project.beside("linked"), project.beside("shallow"));
    let (bisect, backfill) = ("bisect suite.yaml --good HEAD~", "backfill HEAD~..HEAD suite.yaml");
    project.run_in(&linked, bisect).ends(0, &culprit);
    for folder in [&linked, &shallow] {
        project.run_in(folder, "check suite.yaml --base HEAD").ends(0, "not slower: 1");
        project.run_in(folder, "backfill HEAD suite.yaml").ends(0, "recorded");
        project.run_in(folder, "history").ends(0, &culprit[..12]);
    }
    for command in [bisect, backfill, "check suite.yaml --base HEAD~"] {
        project.run_in(&shallow, command).ends(2, "git fetch --unshallow");
    }
}
