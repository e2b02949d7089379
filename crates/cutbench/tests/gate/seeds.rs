//! A randomised solver, whose nodes lie between a base and twice that.

use crate::project::Project;

const SUITE: &str = "\
name: mine
limits: {time: 60s}
instances: [{path: data}]
solvers:
  mine: {command: [sh, solve.sh, '{instance}', '{seed}']}
";
const SOLVER: &str = r#"read items < "$1"; . ./tuning
draw=$(($2 / stream % 1000)) status=optimal
[ $draw -ge $gives_up ] || status=limit
[ $draw -ge $drops_items ] || items=1
echo "{\"status\": \"$status\", \"nodes\": $((base + base * draw / 1000)),
  \"lower_bound\": $([ $status = limit ] && echo 1 || echo $items),
  \"packing\": [{\"count\": $items, \"lengths\": [6]}]}"
"#;
const CHECK: &str = "check suite.yaml";
const FILE: &str = "results/baseline/mine.tsv";

fn tune(project: &Project, changes: &str) {
    project.write("tuning", &format!("stream=1 base=2000 gives_up=0 drops_items=0; {changes}"));
}

/// Three instances, not yet accepted.
fn randomised() -> Project {
    let project = Project::empty();
    project.write("suite.yaml", SUITE);
    project.write("solve.sh", SOLVER);
    (2..=4).for_each(|items| project.instance(&format!("i{items}"), items, 10));
    tune(&project, "");
    project
}

#[test]
fn another_stream_passes_and_harm_with_it_does_not() {
    let project = randomised();
    project.run("accept suite.yaml").ends(0, "3 cases accepted, with 32 seeds");
    let baseline = project.read(FILE);
    assert!(baseline.lines().count() == 2 + 3 && baseline.contains("\t0..31 solved=32 nodes="));
    let group = |flags: &str, code| {
        let done = project.run(&format!("{CHECK} --format json {flags}")).ends(code, "");
        done.json()[0]["groups"][0].clone()
    };
    assert!(group("", 0)["over_seeds"].is_null());
    let other_seeds = group("--seed 100 --seeds 6", 0);
    assert!(other_seeds["changed"] == 0 && other_seeds["over_seeds"]["seeds"].as_u64() >= Some(6));
    tune(&project, "stream=7");
    assert_eq!(group("", 0)["changed"], 3);
    tune(&project, "stream=7 base=2800");
    project.run(CHECK).ends(1, "Means that rose");
    tune(&project, "stream=7 gives_up=500");
    project.run(CHECK).ends(1, "runs solved 100.0% →");
}

#[test]
fn a_wrong_answer_under_a_later_seed_names_that_seed() {
    let project = randomised();
    project.run("accept suite.yaml --seeds 8").ends(0, "with 8 seeds");
    tune(&project, "drops_items=150");
    let verdict = &project.run(&format!("{CHECK} --seeds 16 --format json")).ends(3, "").json()[0];
    let findings = verdict["findings"].as_array().unwrap();
    let later = findings.iter().find(|found| found["seed"].as_u64() > Some(0)).unwrap();
    let command = shlex::try_quote(later["reproduce"].as_str().unwrap()).unwrap();
    let again = project.execute("sh", &project.folder, &format!("-c {command}"));
    again.ends(3, &format!("seed {}: invalid packing", later["seed"]));
}

#[test]
fn a_baseline_of_format_1_still_gates_a_randomised_solver() {
    let project = randomised();
    project.run("accept suite.yaml --seeds 1").ends(0, "");
    project.write(FILE, &crate::baseline::in_format_1(&project.read(FILE)));
    project.run(CHECK).ends(0, "PASSED (cases compared: 3)");
    tune(&project, "stream=7");
    project.run(CHECK).ends(0, "A baseline of one seed");
    tune(&project, "stream=7 base=8000");
    project.run(CHECK).ends(1, "Means that rose");
}

#[test]
fn bisect_passes_over_other_streams_and_backfill_minds_the_seeds() {
    let project = randomised();
    let commits = ["", "stream=3", "stream=7 base=3000", "stream=11 base=3000"].map(|changes| {
        tune(&project, changes);
        project.commit("change")
    });
    let done = project.run("bisect suite.yaml --good HEAD~3").ends(0, "over the seeds");
    assert_eq!(done.out.trim(), commits[2]);
    for (seeds, state) in [(1, "recorded"), (3, "recorded"), (3, "skipped")] {
        project.run(&format!("backfill HEAD^! suite.yaml --seeds {seeds}")).ends(0, state);
    }
}

#[test]
fn a_verdict_over_seeds() {
    let project = randomised();
    project.run("accept suite.yaml --seeds 16").ends(0, "");
    tune(&project, "stream=7 base=4000");
    insta::assert_snapshot!(crate::reading::printed(&project, ""));
}
