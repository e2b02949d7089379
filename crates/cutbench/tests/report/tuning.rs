//! `tune`, and the keys of a suite that an outside solver needs for it.

mod planted;

use std::os::unix::process::{CommandExt, ExitStatusExt};

use serde_json::Value;

use crate::support::Desk;

/// Its arguments are the depth, the rule and the cuts' flags. Each run adds a line to `runs`.
const SOLVER: &str = r#"echo "$*" >> runs
case $(wc -l < runs) in "$INTERRUPT_AT") kill -INT "$(cat pid)"; exit 1;; esac
nodes=$((1000 + 100 * (8 - $1) * (8 - $1))) bins=3
case "$*" in *best*--no-bound*) nodes=$((nodes / 4));; *best*|*--no-bound*) nodes=$((nodes * 2));; esac
case "$*" in *--no-check*) nodes=1 bins=2;; *--no-guard*) exit 9;; esac
echo "nodes $nodes; optimal with $bins bins""#;

const SOLVERS: &str = "solvers:
  mine:
    command: [sh, solver.sh, '{depth}', '{rule}', '{gap}', '{instance}']
    params:
      depth: {default: 4, min: 1, max: 16}
      rule: {default: first, values: [first, best]}
      gap: 0.10
    cuts: {bound: {without: [--no-bound]}, check: {without: [--no-check]}, guard: {without: [--no-guard]}}
    parse: {optimal: optimal, bins: '(\\d+) bins', nodes: 'nodes (\\d+)'}
";
const SUITE: &str = "solvers: mine/solvers.yaml
instances:
  - generate: {family: dense-planted, items: 9, bins: 3, count: 12}
";
const TUNE: &str = "tune s.yaml --metric nodes --format json";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("mine/solver.sh", SOLVER).write("mine/solvers.yaml", SOLVERS).write("s.yaml", SUITE);
    desk
}

#[test]
fn the_winner_is_judged_as_compare_would_on_instances_that_the_search_never_saw() {
    let desk = desk();
    let ran = desk.run(&format!("{TUNE} -v mine:gap=0.2 --only bound,rule --cases 99 --logs logs"));
    let line = &ran.exits(0).says("leads: ").json()[0];
    let winner = "mine-bound:rule=best:gap=0.2";
    assert_eq!((&line["variant"], &line["better"]), (&winner.into(), &true.into()));
    assert_eq!(line["cases"], desk.read("mine/runs").lines().count());
    let logs = walk(&desk.path("logs"));
    for name in line["held_out"].as_array().unwrap() {
        let of_it = logs.iter().filter(|path| path.contains(name.as_str().unwrap()));
        assert_eq!(of_it.count(), 2 * 2, "{logs:?}");
    }
    let compared = desk.run(&format!("compare mine:gap=0.2 {winner} --format json")).exits(0);
    let tables: Value = serde_json::from_str(&compared.out).unwrap();
    let nodes = &tables["tables"][0]["rows"][1];
    for key in ["ratio", "ratio_low", "ratio_high"] {
        assert!((nodes[key].as_f64().unwrap() - line[key].as_f64().unwrap()).abs() < 1e-8);
    }
}

fn walk(folder: &std::path::Path) -> Vec<String> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| if path.is_dir() { walk(&path) } else { vec![path.display().to_string()] })
        .collect()
}

#[test]
fn a_setting_that_is_wrong_or_crashes_never_wins() {
    let ran = desk().run(&format!("{TUNE} --only check,guard --cases 60")).exits(3);
    let line = &ran.says("wrong answer: mine-check").says("error: mine-guard").json()[0];
    assert_eq!((&line["variant"], &line["better"]), (&"mine".into(), &false.into()));
}

#[test]
fn an_interrupted_search_goes_on_to_the_same_end() {
    let (whole, desk) = (desk(), desk());
    let command = format!("{TUNE} --only depth,bound --cases 70");
    let expected = whole.run(&command).exits(0);
    let mut first = desk.cutbench(&command);
    // The shell notes its process number, which the program then takes over.
    let mut shell = desk.command("sh", r#"-c 'echo $$ > mine/pid; exec "$0" "$@"'"#);
    shell.arg(first.get_program()).args(first.get_args()).env("INTERRUPT_AT", "40");
    // SAFETY: `signal` may be called between fork and exec. A test in the background ignores SIGINT.
    unsafe { shell.pre_exec(|| Ok(_ = libc::signal(libc::SIGINT, libc::SIG_DFL))) };
    assert_eq!(shell.output().unwrap().status.signal(), Some(libc::SIGINT));
    first.arg("--resume");
    let resumed = crate::support::Ran::from(first).exits(0).says("resumed");
    assert_eq!(resumed.out, expected.out);
    let runs = |desk: &Desk| desk.read("mine/runs").lines().count();
    assert!(runs(&desk) <= runs(&whole) + 12);
    assert!(!desk.path("results/tune").exists());
}

#[test]
fn a_built_in_variant_is_tuned_alike_with_any_number_of_jobs() {
    let desk = Desk::new();
    let command =
        "tune triplets --instance '*m18*' --instance '*m24*' -v mk --cases 250 --format json";
    let line = desk.run(command).exits(0).json();
    assert_eq!(line, desk.run(&format!("{command} -j 3")).exits(0).json());
    assert!(line[0]["candidates"].as_u64() > Some(10) && line[0]["cases"].as_u64() <= Some(250));
    desk.run(&format!("run triplets --instance '*m18*' -v {}", line[0]["variant"])).exits(0);
}

#[test]
fn mistakes_are_refused_by_name() {
    let desk = desk();
    desk.run("tune triplets").exits(2).says("--variant");
    desk.run("tune s.yaml --only dept").exits(2).says("depth");
    desk.run("tune s.yaml --cases 5").exits(2).says("leaves no search");
    desk.run("tune s.yaml --metric work").exits(2).says("reports no work");
    desk.run("run s.yaml -v mine:depth=17").exits(2).says("a whole number from 1 to 16");
    for (right, wrong, cause) in [
        ("default: 4", "default: 40", "must be a whole number from 1 to 16"),
        ("min: 1,", "min: 16,", "below"),
        ("min: 1,", "", "either"),
        ("max: 16", "max: many", "not a number"),
        ("max: 16", "mx: 16", "max"),
    ] {
        desk.write("mine/solvers.yaml", &SOLVERS.replace(right, wrong));
        desk.run("run s.yaml").exits(2).says("solvers.yaml:5").says(cause);
    }
}

#[test]
fn solvers_come_from_other_files_beside_a_suites_own() {
    let desk = desk();
    let suite = |solvers: &str| SUITE.replace("mine/solvers.yaml", solvers).replace("12", "1");
    let own = "own: {command: [sh, -c, 'echo {n} > n', '{instance}'], params: {n: 1e3}}";
    desk.write("s.yaml", &suite(&format!("[mine/solvers.yaml, {{{own}}}]"))).run("run s.yaml");
    assert!(desk.read("mine/runs").starts_with("4 first 0.10 "));
    assert_eq!(desk.read("n"), "1e3\n");
    for (solvers, cause) in [
        ("lost.yaml", "no such file"),
        ("s.yaml", "in turn"),
        ("[mine/solvers.yaml, {mine: {command: [x, '{instance}']}}]", "a second time"),
    ] {
        desk.write("s.yaml", &suite(solvers))
            .run("run s.yaml")
            .exits(2)
            .says("s.yaml:1")
            .says(cause);
    }
}
