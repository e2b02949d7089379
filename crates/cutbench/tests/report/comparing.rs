//! `compare` for runs, files, commits and variants.

use serde_json::{Value, json};

use crate::records::{Draft, solved, with};
use crate::{Desk, assert_near};

fn run(second: u32, work: u64) -> Draft {
    Draft::new("s", second).variant("a", [solved(work), solved(work)])
}

#[track_caller]
fn work_ratio(desk: &Desk, arguments: &str) -> Value {
    let compared = desk.run(&format!("compare --format json {arguments}")).exits(0);
    compared.row("pairs", "measure", "work")["ratio"].clone()
}

pub fn git(desk: &Desk, arguments: &str) -> String {
    let arguments = format!(
        "-c user.name=t -c user.email=t@example.invalid -c commit.gpgsign=false {arguments}"
    );
    crate::Ran::from(desk.command("git", &arguments)).exits(0).out.trim().to_owned()
}

#[test]
fn runs_and_files_need_no_repository() {
    let desk = Desk::new();
    let (first, second) = (run(1, 1000).save(&desk), run(2, 3000).save(&desk));
    assert_near(&work_ratio(&desk, "run-01 run-02"), 3.0);
    assert_near(&work_ratio(&desk, &format!("{second} {first} --results nowhere")), 1.0 / 3.0);
    assert_near(&work_ratio(&desk, &format!("{first} run:n-02")), 3.0);
    desk.run("compare run-0 run-02").exits(2).says("several runs");
    desk.run("compare run-01 gone.jsonl").exits(2).says("gone.jsonl");
}

#[test]
fn cases_match_by_content_and_the_rest_is_told() {
    let desk = Desk::new();
    run(1, 1000).variant("old", [solved(1), solved(1)]).save(&desk);
    let changed = with(solved(999_000), json!({"hash": "new"}));
    let renamed = with(solved(2000), json!({"hash": "h0", "instance": "renamed"}));
    Draft::new("s", 2).variant("a", [changed, renamed]).save(&desk);
    assert_near(&work_ratio(&desk, "run-01 run-02"), 2.0);
    let compared = desk.run("compare run-01 run-02").says("1 instance that only B has");
    compared.says("Only A has old on s").says("renamed");
    Draft::new("s", 3).variant("a", [with(solved(1), json!({"hash": "x"}))]).save(&desk);
    desk.run("compare run-01 run-03").exits(2).says("no case in common");
}

#[test]
fn times_of_different_machines_or_builds_are_not_compared() {
    let changes =
        [("machine", "fingerprint", "different machines"), ("build", "profile", "debug build")];
    for (part, key, cause) in changes {
        let desk = Desk::new();
        run(1, 1000).save(&desk);
        let mut other = run(2, 1000);
        other.header[part][key] = "debug".into();
        other.save(&desk);
        let compared = desk.run("compare run-01 run-02 --format json").exits(0).says(cause);
        let measures =
            Vec::from_iter(compared.table("pairs").iter().map(|row| row["measure"].clone()));
        assert_eq!(measures, ["solved", "nodes", "work"]);
    }
}

#[test]
fn variants_may_come_from_different_runs() {
    let desk = Desk::new();
    run(1, 1000).save(&desk);
    Draft::new("s", 2).variant("b", [solved(500), solved(500)]).save(&desk);
    assert_near(&work_ratio(&desk, "a b"), 0.5);
    desk.run("compare mk mk-swap").exits(2).says("cutbench run --variant mk --variant mk-swap");
    desk.run("compare a run-02").exits(2).says("only with another");
}

#[test]
fn commits_are_found_in_every_kind_of_repository() {
    if !crate::has("git") {
        return;
    }
    let (desk, elsewhere) = (Desk::new(), Desk::new());
    git(&desk, "init -q -b trunk");
    let mut hashes = Vec::new();
    for (second, work) in [(1, 1000), (2, 4000)] {
        git(&desk, &format!("commit -q --allow-empty -m {second}"));
        hashes.push(git(&desk, "rev-parse HEAD"));
        run(second, work).header(json!({"commit": hashes.last()})).save(&desk);
    }
    run(3, 8000).header(json!({"commit": hashes[1], "modified": true})).save(&desk);
    let (old, new) = (&hashes[0][..8], &hashes[1][..8]);
    assert_near(&work_ratio(&desk, "HEAD~1 trunk"), 4.0);
    assert_near(&work_ratio(&desk, &format!("HEAD {new}-modified")), 2.0);

    let results = format!("--results {}", desk.path("results").display());
    let within = |folder: std::path::PathBuf, sides: &str| {
        let mut command = desk.cutbench(&format!("compare {sides} {results}"));
        command.current_dir(folder);
        crate::Ran::from(command)
    };
    desk.write("deep/down/file", "");
    within(desk.path("deep/down"), "HEAD~1 HEAD").exits(0).says("4.00");
    git(&desk, &format!("worktree add -q --detach {} HEAD~1", elsewhere.path("linked").display()));
    within(elsewhere.path("linked"), "HEAD trunk").exits(0).says("4.00");
    git(&elsewhere, &format!("clone -q --depth 1 file://{} shallow", desk.path("").display()));
    within(elsewhere.path("shallow"), "HEAD~1 HEAD").exits(2).says("git fetch --unshallow");
    // The clone lacks the older commit, as it would one that was rebased away.
    within(elsewhere.path("shallow"), &format!("{old} HEAD")).exits(0).says("4.00");

    git(&desk, "commit -q --allow-empty -m unmeasured");
    desk.run("compare HEAD~1 HEAD").exits(2).says("cutbench backfill");
    run(4, 1).header(json!({"commit": git(&desk, "rev-parse HEAD"), "modified": true})).save(&desk);
    desk.run("compare HEAD~1 HEAD").exits(2).says("only with uncommitted changes");
}
