//! Output as solvers print it, and as they leave it when they are stopped.

use cutbench_harness::{Case, FailureKind, Status, Stop};

use super::{BEST, desk_with, own_case};
use crate::{Desk, Ran, skip};

const PARSE: &str = r"optimal: 'Status: Optimal', nodes: '(\d+) nodes', bin: '^Bin \d+: (.*)$'";
const TWO: &str = "echo Bin 1: 44 32 24; echo Bin 2: 44 32 24";
const THREE: &str = "echo Bin 1: 44 44; echo Bin 2: 32 32 24; echo Bin 3: 24";
const THREE_AS_JSON: &str = r#"echo '{"status":"feasible","packing":[[44,44],[32,32,24],[24]]}'"#;

fn desk_parsing(script: &str, more_patterns: &str) -> Desk {
    desk_with(script, &format!("parse: {{{PARSE}, {more_patterns}}}"))
}

#[test]
fn colour_hides_nothing_and_a_later_packing_replaces_an_earlier() {
    let end = r"printf 'Status: \033[32mOptimal\033[0m\n\033[1m7,000\033[0m nodes\n'";
    for (first, starts) in [(THREE, ""), ("echo Bin 1: 44", "packing_starts: '^new best'")] {
        let script = format!("echo new best; {first}; echo new best; {TWO}; {end}");
        let case = own_case(&desk_parsing(&script, starts), "", 0);
        assert_eq!((case.status, case.bins, case.nodes), (Status::Optimal, Some(2), Some(7000)));
    }
    let coloured = format!(r"printf '\033[32m'; {BEST}");
    assert!(own_case(&desk_with(&coloured, ""), "", 0).is_solved());
}

#[test]
fn the_gate_passes_no_count_that_it_has_not_read() {
    let script = |nodes: &str| format!("{TWO}; echo Status: Optimal; echo {nodes}");
    let desk = desk_parsing(&script("900 nodes"), "");
    desk.run("accept 'a b/suite.yaml'").exits(0);
    desk.write("a b/solver.sh", &script("1,200,000 nodes"));
    desk.run("check 'a b/suite.yaml'").exits(1).says("900 → 1200000");
    for (nodes, cause) in
        [("900 nodes >&2", "matches only standard error"), ("900 Nodes", "matches in no case")]
    {
        desk.write("a b/solver.sh", &script(nodes));
        for (command, code) in [("run", 0), ("accept", 2), ("check", 2)] {
            desk.run(&format!("{command} 'a b/suite.yaml'")).exits(code).says(cause);
        }
    }
}

/// The case of a solver that has not ended by its limit.
fn overdue(desk: &Desk, code: i32) -> Case {
    own_case(desk, "--time-limit 0.01", code)
}

#[test]
fn an_overdue_solver_is_asked_to_end_and_its_best_valid_packing_is_kept() {
    let on_signal =
        format!("best() {{ {THREE_AS_JSON}; exit; }}; trap best TERM; sleep 100 & wait");
    let behind_wrapper = desk_with("setsid sh inner.sh; :", "grace: 2s");
    behind_wrapper.write("a b/inner.sh", &on_signal.replace("best() {", "best() { sleep 0.1;"));
    let too_full =
        r#"echo '{"status":"optimal","packing":[[44,44,32,32,24,24]]}'; printf '{"pack'"#;
    let text = format!("{THREE}; echo 5 nodes; {TWO}; {THREE}; printf 'Bin 1: 44\\n7 nodes'");
    let stopped = [
        (behind_wrapper, 3, None),
        (desk_with(&format!("trap '' TERM; {THREE_AS_JSON}; {too_full}; sleep 100"), ""), 3, None),
        (desk_parsing(&format!("{text}; sleep 100"), ""), 2, Some(5)),
    ];
    std::thread::scope(|scope| {
        for (desk, bins, nodes) in &stopped {
            scope.spawn(|| {
                let case = overdue(desk, 0);
                assert_eq!(
                    (case.stopped, case.bins, case.nodes),
                    (Some(Stop::Time), Some(*bins), *nodes)
                );
                assert_eq!(case.failure.unwrap().kind, FailureKind::Timeout);
            });
        }
    });
}

#[test]
fn a_false_bound_is_wrong_even_from_an_overdue_solver() {
    let desk = desk_with(r#"echo '{"status":"limit","lower_bound":9}'; sleep 100"#, "");
    assert_eq!(overdue(&desk, 3).failure.unwrap().kind, FailureKind::Contradiction);
}

#[test]
fn a_run_is_recorded_in_repositories_that_only_git_can_read() {
    for format in ["--ref-format=reftable", "--object-format=sha256"] {
        let desk = desk_with(BEST, "build: [sh, -c, 'echo >> builds']");
        let git = |arguments: &str| {
            Ran::from(desk.command("git", &format!("-c user.name=a -c user.email=a@b {arguments}")))
        };
        if git(&format!("init {format}")).code != 0 {
            return skip("git 2.45");
        }
        let run = || {
            own_case(&desk, "", 0);
            let source = desk.records().pop().unwrap().header.source;
            (source.commit, source.modified, desk.read("a b/builds").len())
        };
        git("add .").exits(0);
        assert_eq!(run(), (None, false, 1));
        git("commit -m start").exits(0);
        let commit = Some(git("rev-parse HEAD").out.trim().to_owned());
        assert_eq!([run(), run()], [(commit.clone(), false, 2), (commit.clone(), false, 2)]);
        desk.write("a b/solver.sh", &format!("{BEST} # changed"));
        assert_eq!(run(), (commit, true, 3));
    }
}
