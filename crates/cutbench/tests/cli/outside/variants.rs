//! Seeds, orders, parameters and cuts of outside solvers.

use std::collections::BTreeSet;

use super::BEST;
use crate::{Desk, SIX_ITEMS};

/// Its solver notes the instance and its other arguments on one line of `seen`.
fn desk_with(keys: &str) -> Desk {
    let desk = Desk::new();
    let suite = format!("instances: [path: six.txt]\nsolvers:\n  my-own:\n{keys}");
    let script = format!("items=$(cat \"$1\"); shift; echo $items / \"$@\" >> seen; {BEST}");
    desk.write("suite.yaml", &suite).write("solver.sh", &script).write("six.txt", SIX_ITEMS);
    desk
}

fn seen(desk: &Desk, flags: &str) -> Vec<String> {
    desk.write("seen", "").run(&format!("run suite.yaml {flags}")).exits(0);
    desk.read("seen").lines().map(Into::into).collect()
}

#[test]
fn the_seed_follows_the_runs_seed_and_the_instances_content() {
    let desk = desk_with("    command: [sh, solver.sh, '{instance}', '{seed}']");
    let lines = seen(&desk, "--seeds 4");
    let seed = |line: &String| line.strip_prefix("6 100 44 44 32 32 24 24 / ")?.parse::<i32>().ok();
    let seeds: BTreeSet<i32> = lines.iter().filter_map(seed).filter(|&seed| seed > 0).collect();
    assert_eq!(seeds.len(), 4, "{lines:?}");
    assert_eq!(seen(&desk, "--seed 2 --seeds 2"), lines[2..]);
    desk.write("six.txt", &SIX_ITEMS.replace("100", "101"));
    assert_ne!(seen(&desk, "")[0].split('/').nth(1), lines[0].split('/').nth(1));
}

#[test]
fn items_are_shuffled_on_request_and_a_solver_without_randomness_runs_once() {
    let command = "    command: [sh, solver.sh, '{instance}']";
    assert_eq!(seen(&desk_with(command), "--seeds 4"), ["6 100 44 44 32 32 24 24 /"]);
    let desk = desk_with(&format!("{command}\n    order: shuffled"));
    let lines = seen(&desk, "--seeds 4");
    assert!(BTreeSet::from_iter(&lines).len() > 2, "{lines:?}");
    assert_eq!(seen(&desk, "--seeds 4"), lines);
    for line in lines {
        let mut items: Vec<&str> = line.strip_prefix("6 100 ").unwrap().split(' ').collect();
        items.sort();
        assert_eq!(items, ["/", "24", "24", "32", "32", "44", "44"]);
    }
}

const WITH_CUTS: &str = "    command: [sh, solver.sh, '{instance}', '--depth={depth}', '{gap}']
    params: {depth: 4, gap: 1e-5}
    cuts:
      bound: {without: [--no-bound]}
      dive: {with: [--dive, '{depth}'], default: false}";

#[test]
fn a_variants_name_sets_parameters_and_cuts() {
    let desk = desk_with(WITH_CUTS);
    let lines = seen(&desk, "-v my-own,my-own-bound,my-own:depth=8:gap=2e-3-bound+dive");
    let arguments: Vec<&str> = lines.iter().map(|line| line.split("/ ").nth(1).unwrap()).collect();
    let all = "--depth=8 2e-3 --no-bound --dive 8";
    assert_eq!(arguments, ["--depth=4 1e-5", "--depth=4 1e-5 --no-bound", all]);
    let variants = desk.records().pop().unwrap().header.variants;
    assert_eq!((&*variants[0].cuts[0], &*variants[2].params["depth"]), ("bound", "8"));
    for (name, cause) in [
        ("my-own:dept=1", "did you mean `depth`"),
        ("my-own-bond", "did you mean `bound`"),
        ("my-own:depth=8-bond", "did you mean `bound`"),
        ("my-own-dive", "is not on"),
    ] {
        desk.run(&format!("run suite.yaml -v {name}")).exits(2).says(cause);
    }
}

#[test]
fn an_outside_solver_is_ablated_by_its_cuts() {
    let desk = desk_with(WITH_CUTS);
    desk.run("ablate suite.yaml -v my-own+dive:depth=2").exits(0).says("dive");
    let variants = desk.records().pop().unwrap().header.variants;
    let cuts: BTreeSet<String> = variants.iter().map(|variant| variant.cuts.join(" ")).collect();
    assert_eq!(Vec::from_iter(&cuts), ["", "bound", "bound dive", "dive"]);
    assert!(variants.iter().all(|variant| variant.params["depth"] == "2"));
}

#[test]
fn braces_that_are_no_placeholder_are_warned_of() {
    let desk = desk_with(
        "    params: {idle: 1}\n    command: [sh, solver.sh, '{instance}', '{sead}', '${HOME}']",
    );
    let ran = desk.run("run suite.yaml").exits(0).says("suite.yaml:5: solver `my-own`: `{sead}`");
    assert!(!ran.says("did you mean `seed`").says("has no effect").err.contains("HOME"));
}

#[test]
fn a_faulty_entry_is_refused_with_its_line() {
    for (key, cause) in [
        ("order: random", "expected `sorted` or `shuffled`"),
        ("stdin: file", "expected `instance`"),
        ("params: {seed: 1}", "can't be a parameter"),
        ("params: {a: 1, a: 2}", "defined twice"),
        ("cuts: {no-good: {without: [x]}}", "only letters"),
        ("params: {a: [1, 2]}", "to try several"),
        ("cuts: {bound: [--off]}", "a cut such as"),
        ("cuts: {bound: {}}", "under `without`"),
        ("exit_codes: [256]", "no exit code"),
        ("parse: {bins: 'Z = ('}", "unclosed group"),
    ] {
        let desk = desk_with(&format!("    command: [sh, solver.sh]\n    {key}"));
        desk.run("run suite.yaml").exits(2).says("suite.yaml:5").says(cause);
    }
}
