//! What people read of a verdict, word for word.

use serde_json::json;

use crate::project::{CUTBENCH, Project};

pub fn printed(project: &Project, flags: &str) -> String {
    project.run(&format!("check suite.yaml {flags}")).out.replace(CUTBENCH, "cutbench")
}

#[test]
fn a_regression_in_each_format() {
    let project = Project::accepted();
    project.answer(2, json!({"nodes": 9000}));
    project.answer(3, json!({"nodes": 2010}));
    project.answer(4, json!({"status": "limit", "lower_bound": 3}));
    for format in ["table", "markdown", "junit"] {
        insta::assert_snapshot!(format, printed(&project, &format!("--format {format}")));
    }
}

#[test]
fn a_slowdown() {
    let project = Project::accepted();
    project.answer_all(json!({"seconds": 1.2e-4}));
    let base = project.git("rev-parse HEAD");
    let text = printed(&project, "--base HEAD").replace(&base, "BASE").replace(&base[..12], "BASE");
    insta::assert_snapshot!(text);
}

#[test]
fn a_solver_that_shows_no_packing_is_marked_and_refutes_nobody() {
    let project = Project::empty();
    let solver = "{command: [cat, answer], parse: {optimal: Optimal, bins: 'Z = (\\d+)'}}";
    project
        .write("suite.yaml", &format!("instances: [{{path: data}}]\nsolvers: {{old: {solver}}}"));
    project.instance("i3", 3, 10);
    project.write("answer", "Optimal\nZ = 3\n");
    project.run("accept suite.yaml").ends(0, "");
    insta::assert_snapshot!(printed(&project, ""));
    let baseline = project.read("results/baseline/suite.tsv");
    assert!(baseline.contains("\t3?\t3\t"), "{baseline}");
    project.write("results/baseline/suite.tsv", &baseline.replace("\t3?\t3\t", "\t2?\t2\t"));
    project.run("accept suite.yaml --variant mk").ends(0, "");
}
