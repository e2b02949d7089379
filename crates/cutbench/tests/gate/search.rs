//! Layers 1 and 2.

use serde_json::json;

use crate::project::{Project, SUITE};

const CHECK: &str = "check suite.yaml";

#[test]
fn means_fail_above_the_suites_threshold() {
    let project = Project::accepted();
    assert!(!project.run(CHECK).ends(0, "PASSED (cases compared: 3)").out.contains("accept"));
    project.answer_all(json!({"nodes": 2040}));
    project.run(CHECK).ends(0, "i2: nodes 2000 → 2040").ends(0, "accept suite.yaml");
    project.answer_all(json!({"nodes": 2042}));
    project.run(CHECK).ends(1, "FAILED at layer 2").ends(1, "mean nodes +2.1%");
    project.write("suite.yaml", &format!("{SUITE}gate: {{mean_increase: 3%}}"));
    project.run(CHECK).ends(0, "changed: 3");
}

#[test]
fn one_case_may_not_double_above_the_floor() {
    let project = Project::accepted();
    project.answer(2, json!({"nodes": 4000}));
    project.answer(3, json!({"nodes": 500}));
    let verdict = &project.run("check suite.yaml --format json").ends(1, "").json()[0];
    let worst = &verdict["findings"][0];
    assert_eq!((&verdict["failed_layer"], &worst["kind"]), (&json!(2), &json!("case-up")));
    let command = shlex::try_quote(worst["reproduce"].as_str().unwrap()).unwrap();
    project.execute("sh", &project.folder, &format!("-c {command}")).ends(1, " 1/1 ");
    project.write("suite.yaml", &format!("{SUITE}gate: {{nodes_floor: 4000}}"));
    project.run(CHECK).ends(0, "PASSED");
}

#[test]
fn stopped_cases_are_judged_by_what_they_reached() {
    let project = Project::accepted();
    project.answer(4, json!({"status": "limit", "lower_bound": 3}));
    project.run(CHECK).ends(1, "Lost solves");
    project.run("accept suite.yaml").ends(0, "solved → stopped");
    project.answer(4, json!({"status": "limit", "lower_bound": 3, "nodes": 90_000}));
    project.run(CHECK).ends(0, "changed: 1");
    project.answer(4, json!({"status": "limit", "lower_bound": 2}));
    project.run(CHECK).ends(1, "bound 3 → 2");
    project.answer(4, json!({"status": "limit", "lower_bound": 3, "packing": []}));
    project.run(CHECK).ends(1, "bins 4 → none");
    project.answer(4, json!({"nodes": 90_000}));
    project.run(CHECK).ends(0, "stopped → solved");
}

#[test]
fn wrong_answers_and_errors_are_neither_passed_nor_accepted() {
    let project = Project::accepted();
    let baseline = project.read("results/baseline/mine.tsv");
    project.answer(2, json!({"nodes": 90_000}));
    project.answer(3, json!({"packing": [{"count": 1, "lengths": [6, 6, 6]}]}));
    project.run(CHECK).ends(3, "FAILED at layer 1");
    project.run("check suite.yaml --results empty").ends(3, "FAILED at layer 1");
    project.run("accept suite.yaml").ends(3, "no baseline was written");
    project.answer(2, json!({}));
    project.write("answers/3.json", "Segmentation fault");
    project.run(CHECK).ends(2, "NOT PASSED at layer 1");
    project.run("accept suite.yaml").ends(2, "no baseline was written");
    assert_eq!(project.read("results/baseline/mine.tsv"), baseline);
    project.answer(3, json!({"nodes": null}));
    project.run(CHECK).ends(2, "no longer reports nodes");
}

#[test]
fn the_baselines_packing_refutes_a_false_optimum() {
    let project = Project::accepted();
    project.write("data/tricky.txt", "6\n10\n5\n4\n3\n3\n3\n2\n");
    let packing = |bins: &[&[u64]]| json!({"packing": bins.iter().map(|bin| json!({"count": 1, "lengths": bin})).collect::<Vec<_>>()});
    project.answer(6, packing(&[&[5, 3, 2], &[4, 3, 3]]));
    project.run("accept suite.yaml").ends(0, "");
    project.commit("tricky");
    project.answer(6, packing(&[&[5, 4], &[3, 3, 3], &[2]]));
    project.run(CHECK).ends(3, "the baseline packed 2");
    project.run("accept suite.yaml").ends(3, "the baseline packed 2");
}

#[test]
fn a_clock_raises_no_alarm_and_passes_nothing_as_equal() {
    let project = Project::accepted();
    project.write("data/never.txt", "6\n10\n5\n4\n3\n3\n3\n2\n");
    let stopped = "data --variant mbv --time-limit 0 --instance never";
    project.run(&format!("accept {stopped}")).ends(0, "stopped by a clock");
    project.run(&format!("check {stopped}")).ends(2, "no case could be compared");
    std::fs::remove_file(project.folder.join("data/never.txt")).unwrap();
    project.write("suite.yaml", &format!("{SUITE}    repeatable: false\n"));
    project.run("accept suite.yaml").ends(0, "");
    project.answer_all(json!({"nodes": 90_000}));
    project.run(CHECK).ends(0, "PASSED");
    project.answer(4, json!({"status": "limit"}));
    project.run(CHECK).ends(2, "where the baseline solved it");
}

#[test]
fn a_solve_is_lost_also_to_a_hang_or_without_counters() {
    let project = Project::accepted();
    project.answer(4, json!({"status": "limit", "nodes": null}));
    project.run(CHECK).ends(1, "solved → stopped");
    project.answer_all(json!({}));
    project.write("suite.yaml", &SUITE.replace("60s", "0.1s"));
    project.run("accept suite.yaml").ends(0, "");
    project.write("solve.sh", "sleep 100");
    project.run(&format!("{CHECK} --instance i2")).ends(1, "solved → stopped");
    project.run("accept suite.yaml -v mine -v mk --instance i2").ends(0, "");
    project
        .run(&format!("{CHECK} -v mine -v mk --instance i2"))
        .ends(2, "no case could be compared");
}

#[test]
fn a_build_is_redone_after_its_output_was_replaced_or_removed() {
    let project = Project::accepted();
    project.answer_all(json!({"nodes": 90_000}));
    project.commit("worse");
    project.run(CHECK).ends(1, "");
    project.git("checkout -q HEAD~");
    project.execute("sh", &project.folder, "build.sh").ends(0, "");
    project.git("checkout -q trunk");
    project.run(CHECK).ends(1, "");
    project.git("clean -qfdx");
    project.run(CHECK).ends(1, "");
}

#[test]
fn a_cut_that_goes_off_is_a_regression_and_is_named() {
    let project = Project::empty();
    let suite = "instances: [{generate: {family: dense-planted, items: 18, bins: 6, count: 4}}]";
    project.write("s.yaml", suite);
    project.run("accept s.yaml --variant mbv+reserve").ends(0, "");
    let accepted = project.read("results/baseline/s.tsv");
    let as_if_mbv = accepted.replace("mbv+reserve\t", "mbv\t");
    project.write("results/baseline/s.tsv", &as_if_mbv);
    project.run("check s.yaml --variant mbv").ends(1, "s, mbv: reserve is now off");
}

#[test]
fn names_stay_text_in_every_format() {
    let project = Project::accepted();
    project.write("suite.yaml", &SUITE.replace("name: mine", "name: '<b>|a & \"b\"/'"));
    project.run("accept suite.yaml").ends(0, "");
    project.answer_all(json!({"nodes": 2100}));
    let markdown = project.run("check suite.yaml --format markdown --save junit=gate.xml");
    markdown.ends(1, "| &lt;b&gt;\\|a &amp; \"b\"/ | mine | 3/3 |").ends(1, "```sh\n");
    let xml = project.read("gate.xml");
    let failed = r#"name="&lt;b&gt;|a &amp; &quot;b&quot;/, mine"><failure message="#;
    assert!(xml.contains(failed) && xml.contains(r#"tests="2" failures="1" errors="0""#), "{xml}");
}

#[test]
fn a_solve_close_to_the_time_limit_is_gated_too() {
    let project = Project::accepted();
    project.write("suite.yaml", &SUITE.replace("60s", "4s"));
    project.linger(4, 1.1);
    project.answer(4, json!({"seconds": 1.1}));
    project.run("accept suite.yaml").ends(0, "1 solve took over a quarter of the time limit");
    project.answer(4, json!({"seconds": 1.1, "nodes": 90_000}));
    project.run(CHECK).ends(1, "nodes 2000 → 90000");
    project.answer(4, json!({"status": "limit", "nodes": null}));
    project.run(CHECK).ends(1, "solved → stopped");
}

#[test]
fn a_crash_and_a_failed_build_leave_a_verdict_with_the_cause() {
    let project = Project::accepted();
    let check = format!("{CHECK} --format json --save junit=gate.xml");
    project.write("solve.sh", "echo out of cheese >&2; exit 1");
    project.run(&check).ends(2, "it said: out of cheese");
    project.set_build(false);
    assert_eq!(project.run(&check).ends(2, "").json()[0]["exit_code"], 2);
    assert!(project.read("gate.xml").contains("the build of `mine` failed"));
}
