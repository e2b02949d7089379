//! Solvers that were not written for cutbench.

use cutbench_harness::{Case, FailureKind, Status, Stop};

use super::{BEST, desk_with, own_case};
use crate::{Desk, skip};

const PARSE: &str = r"parse: {optimal: 'Status: Optimal', bins: 'Z = (\d+)', nodes: '(\d+) nodes',
      bin: '^Bin \d+: (.*)$', lp_seconds: 'LP ([\d.]+) s'}";
const TWO_BINS: &str = r"printf 'Z = 3\nZ = 2 after 7 nodes, LP 0.25 s\r\nStatus: Optimal\n'";

#[test]
fn text_is_read_by_patterns_and_its_packing_is_checked() {
    let script =
        |last| format!(r"{TWO_BINS}; printf 'Bin 1: 44 32 24\r\nBin 2: [44, {last}]\nBin 3: \n'");
    let case = own_case(&desk_with(&script("32, 24"), PARSE), "", 0);
    assert_eq!((case.status, case.bins, case.nodes), (Status::Optimal, Some(2), Some(7)));
    assert_eq!((case.unverified, case.numbers["lp_seconds"]), (false, 0.25));
    let case = own_case(&desk_with(&script("32"), PARSE), "", 3);
    assert_eq!(case.failure.unwrap().kind, FailureKind::Invalid);
    let case = own_case(&desk_with("echo 'usage: solver FILE'", PARSE), "", 2);
    assert!(case.failure.unwrap().message.contains("its last line: `usage: solver FILE`"));
}

#[test]
fn an_answer_with_no_packing_is_unverified_and_held_against_what_is_known() {
    let case = own_case(&desk_with(TWO_BINS, PARSE), "", 0);
    assert_eq!((case.status, case.bins, case.unverified), (Status::Optimal, Some(2), true));
    let case = own_case(&desk_with("echo Z = 3", PARSE), "", 0);
    assert_eq!((case.bins, case.stopped, case.unverified), (Some(3), Some(Stop::Solver), true));

    // Three bins are needed here, though the total length would fit in two.
    let too_few = desk_with(TWO_BINS, PARSE);
    too_few.write("a b/six.txt", "3\n100\n60\n60\n60\n");
    too_few.write("optima.tsv", "instance\toptimum\nsix\t3\n");
    for (desk, flags, cause) in [
        (&desk_with("echo Z = 3, Status: Optimal", PARSE), "", "mk packed 2"),
        (&desk_with("echo Z = 1", PARSE), "", "total length needs 2"),
        (&too_few, "", "mk needs 3"),
        (&too_few, "--optima optima.tsv", "the known optimum is 3"),
    ] {
        let failure = own_case(desk, flags, 3).failure.unwrap();
        assert!(failure.message.contains(cause), "{failure:?}");
    }
}

#[test]
fn the_instance_may_come_on_standard_input() {
    let script = format!("read count; read capacity; test $count$capacity = 6100 && {BEST}");
    assert!(own_case(&desk_with(&script, "stdin: instance"), "", 0).is_solved());
    assert!(!own_case(&desk_with(&script, ""), "", 2).is_solved());
}

#[test]
fn only_the_listed_exit_codes_are_tolerated() {
    let desk = |code| desk_with(&format!("{BEST}; exit {code}"), "exit_codes: [10, 20]");
    assert!([0, 20].into_iter().all(|code| own_case(&desk(code), "", 0).is_solved()));
    assert!(own_case(&desk(30), "", 2).failure.unwrap().message.contains("`exit_codes`"));
}

#[test]
fn json_may_be_plain_and_hold_the_solvers_own_numbers() {
    let answer = r#"{"status": "FEASIBLE", "packing": [[44, 44], [32, 32, 24.0], [], [24]],
        "columns": 12, "name": "x", "lower_bound": -Infinity, "gap": NaN,
         "numbers": {"lp_seconds": 0.5}, "nodes": 3}"#;
    let case = own_case(&desk_with(&format!("echo '{answer}'"), ""), "", 0);
    assert_eq!((case.status, case.bins), (Status::Limit, Some(3)));
    assert_eq!(case.numbers, [("columns".into(), 12.0), ("lp_seconds".into(), 0.5)].into());
}

#[test]
fn logs_are_kept_whole_on_request() {
    let desk = desk_with("echo so far; seq 2000 >&2; exit 1", "");
    let case = own_case(&desk, "--logs logs", 2);
    let log = |stream| desk.read(&format!("logs/my-own/six.{:.8}.seed0.{stream}", case.hash));
    assert_eq!((&*log("out"), log("err").lines().count()), ("so far\n", 2000));
}

#[test]
fn pages_that_processes_share_count_once() {
    if !std::path::Path::new("/proc/self/smaps_rollup").exists() {
        return skip("Linux");
    }
    let hold = "x=$(yes | head -c 20000000)";
    let forks =
        |each| format!("for i in 1 2 3 4 5 6 7 8 9; do ({each}; sleep {{}}; :) & done; wait");
    let sharing = format!("{hold}; {}; {BEST}", forks(":").replace("{}", "0.5"));
    assert!(own_case(&desk_with(&sharing, ""), "--memory-limit 120M", 0).is_solved());
    let apart = desk_with(&forks(hold).replace("{}", "25"), "");
    assert_eq!(own_case(&apart, "--memory-limit 120M", 0).stopped, Some(Stop::Memory));
}

#[test]
fn init_builds_and_tries_the_command() {
    let desk = Desk::new();
    if desk.command("make", "--version").output().is_err() {
        return skip("make");
    }
    desk.write("Makefile", "solver: solver.sh\n\tcp solver.sh solver\n\tchmod +x solver\n");
    desk.write("solver.sh", "#!/bin/sh\necho 'Z = 9'");
    let ran = desk.run("init --install-from https://example.org/cutbench -- ./solver").exits(0);
    ran.says("its last line: `Z = 9`").says("set `parse:`");
    assert!(desk.read("cutbench.yaml").contains("\n    build: [\"make\"]"));
    let workflow = desk.read(".github/workflows/cutbench.yml");
    assert!(workflow.contains(r#"CUTBENCH_GIT: "https://example.org/cutbench""#));
    assert!(workflow.contains(r#"CUTBENCH_PIN: "--"#) && !workflow.contains("vars."));
}

#[test]
fn of_two_unverified_answers_that_disagree_neither_is_believed() {
    let desk = Desk::new();
    let solver = |bins| {
        format!(r"{{command: [echo, 'Z = {bins} done'], parse: {{optimal: done, bins: '(\d+)'}}}}")
    };
    let (two, three) = (solver(2), solver(3));
    let suite = format!("instances: [path: six.txt]\nsolvers: {{two: {two}, three: {three}}}");
    desk.write("suite.yaml", &suite).write("six.txt", "6\n10\n4\n4\n3\n3\n3\n3\n");
    desk.run("run suite.yaml").exits(3);
    let cases = desk.records().pop().unwrap().cases;
    let is_doubted = |case: &Case| case.failure.as_ref().unwrap().message.contains("either may");
    assert!(cases.len() == 2 && cases.iter().all(is_doubted), "{cases:?}");
    desk.run("run suite.yaml -v two --prove").says("shows no packing, so no proof");
}
