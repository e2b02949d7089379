mod as_printed;
mod research_code;
mod variants;

use std::time::{Duration, Instant};

use cutbench_harness::{Case, FailureKind, Status};

use crate::{Desk, Ran, SIX_ITEMS, skip};

const BEST: &str = r#"echo '{"status":"optimal","bins":2,"nodes":7,"packing":[{"count":2,"lengths":[44,32,24]}]}'"#;
const FIRST_FIT: &str =
    r#""packing":[{"lengths":[44,44]},{"lengths":[32,32,24]},{"lengths":[24]}]"#;

/// A desk with a suite in a folder of an awkward name, whose solver is this shell script.
fn desk_with(script: &str, more_keys: &str) -> Desk {
    let desk = Desk::new();
    let suite = format!(
        "variants: [my-own, mk]\nlimits: {{time: 30s}}\ninstances: [path: six.txt]\nsolvers:\n  my-own:\n    \
         command: [sh, solver.sh, '{{instance}}', '{{time_limit}}', '$HOME; x']\n    {more_keys}"
    );
    desk.write("a b/suite.yaml", &suite)
        .write("a b/solver.sh", script)
        .write("a b/six.txt", SIX_ITEMS);
    desk
}

#[track_caller]
fn own_case(desk: &Desk, flags: &str, code: i32) -> Case {
    desk.run(&format!("run 'a b/suite.yaml' {flags}")).exits(code);
    let mut cases = desk.records().pop().unwrap().cases;
    assert_eq!(cases[1].status, Status::Optimal, "the run goes on");
    cases.remove(0)
}

fn wait_for(what: &str, condition: impl Fn() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(30), "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn is_alive(desk: &Desk, id: &str) -> bool {
    Ran::from(desk.command("sh", &format!("-c 'kill -0 {id}'"))).code == 0
}

#[test]
fn a_solver_gets_the_instance_and_the_limit_with_no_shell() {
    let desk =
        desk_with(&format!("cp \"$1\" seen; echo \"$2 $3\" >> seen; echo 'a log'; {BEST}"), "");
    let case = own_case(&desk, "", 0);
    assert_eq!((case.status, case.nodes, case.work), (Status::Optimal, Some(7), None));
    assert_eq!(desk.read("a b/seen"), format!("{SIX_ITEMS}30 $HOME; x\n"));
}

#[test]
fn each_failure_is_recorded_as_what_it_is() {
    let claim = |fields: &str| format!("echo '{{{fields}}}'");
    for (script, flags, code, kind) in [
        ("sleep 100".into(), "--time-limit 0.2", 0, FailureKind::Timeout),
        ("exit 7".into(), "", 2, FailureKind::Crash),
        (format!("{BEST}; kill -SEGV $$"), "", 2, FailureKind::Crash),
        ("yes".into(), "", 2, FailureKind::Flood),
        ("echo solved".into(), "", 2, FailureKind::Output),
        ("x=$(yes | head -c 200000000)".into(), "--memory-limit 30M", 0, FailureKind::Memory),
        (
            claim(&format!(r#""status":"optimal","bins":3,{FIRST_FIT}"#)),
            "",
            3,
            FailureKind::Contradiction,
        ),
        (
            claim(&format!(r#""status":"optimal","bins":2,{FIRST_FIT}"#)),
            "",
            3,
            FailureKind::Invalid,
        ),
        (claim(r#""status":"optimal","bins":2"#), "", 3, FailureKind::Invalid),
    ] {
        let case = own_case(
            &desk_with(&format!("echo last words >&2; {script}"), "grace: 2s"),
            flags,
            code,
        );
        assert_eq!(case.failure.unwrap().kind, kind, "{script}");
        assert!(case.stderr.unwrap().contains("last words"), "{script}");
    }
}

#[test]
fn children_end_with_their_wrapper_even_in_a_session_of_their_own() {
    let script = format!("sleep 100 & echo $! > ids; setsid sleep 100 & echo $! >> ids; {BEST}");
    let desk = desk_with(&script, "");
    assert_eq!(own_case(&desk, "", 0).status, Status::Optimal);
    assert!(!desk.read("a b/ids").lines().any(|id| is_alive(&desk, id)));
}

#[test]
fn a_solver_ends_when_the_harness_is_killed() {
    let desk = desk_with("sleep 100 & echo $! > new; mv new id; wait", "");
    let mut harness = desk.cutbench("run 'a b/suite.yaml' --time-limit 100").spawn().unwrap();
    wait_for("the solver to start", || desk.path("a b/id").exists());
    harness.kill().unwrap();
    harness.wait().unwrap();
    wait_for("the solver to end", || !is_alive(&desk, desk.read("a b/id").trim()));
}

#[test]
fn peak_memory_is_that_of_one_case_alone() {
    let desk =
        desk_with(&format!("test -e once || x=$(yes | head -c 40000000); touch once; {BEST}"), "");
    desk.write("a b/more/one.txt", SIX_ITEMS).write("a b/more/two.txt", SIX_ITEMS);
    let cases = desk
        .run("run 'a b/more' --solvers 'a b/suite.yaml' -v my-own --format json")
        .exits(0)
        .json();
    let peak = |case: usize| cases[case]["peak_memory"].as_u64().unwrap();
    assert!(peak(0) > 40_000_000 && peak(1) < 30_000_000, "{cases:?}");
}

#[test]
fn the_suites_repository_is_recorded_and_built_once_a_commit() {
    let desk = desk_with(BEST, "build: [sh, -c, 'echo >> builds']");
    let repository = git2::Repository::init(desk.path("")).unwrap();
    let commit = || {
        let mut index = repository.index().unwrap();
        index.add_all(["*.sh", "*.yaml", "results"], Default::default(), None).unwrap();
        index.write().unwrap();
        let tree = repository.find_tree(index.write_tree().unwrap()).unwrap();
        let author = git2::Signature::now("test", "test@example.org").unwrap();
        let parent = repository.head().and_then(|head| head.peel_to_commit()).ok();
        let parents: Vec<_> = parent.iter().collect();
        Some(
            repository
                .commit(Some("HEAD"), &author, &author, "", &tree, &parents)
                .unwrap()
                .to_string(),
        )
    };
    let run = || {
        own_case(&desk, "", 0);
        let source = desk.records().pop().unwrap().header.source;
        (source.commit, source.modified, desk.read("a b/builds").len())
    };
    desk.write("results/note", "one").write("a b/helper.sh", "");
    let first = commit();
    assert_eq!(run(), (first.clone(), false, 1));
    desk.write("results/note", "two");
    assert_eq!(run(), (first.clone(), false, 1));
    desk.write("a b/solver.sh", &format!("{BEST} # changed"));
    assert_eq!(run(), (first, true, 2));
    let second = commit();
    assert_eq!(run(), (second.clone(), false, 3));
    // A source that was edited and put back may have been built in between.
    let helper = std::fs::File::open(desk.path("a b/helper.sh")).unwrap();
    helper.set_modified(std::time::UNIX_EPOCH).unwrap();
    assert_eq!(run(), (second, false, 4));
}

#[test]
fn an_edited_script_outside_git_is_not_resumed() {
    let desk = desk_with(&format!("printf 'half done'; {BEST}"), "");
    assert_eq!(own_case(&desk, "", 0).nodes, Some(7));
    desk.write("a b/solver.sh", &BEST.replace('7', "8"));
    assert_eq!(own_case(&desk, "--resume", 0).nodes, Some(8));
}

#[test]
fn a_failed_build_measures_nothing() {
    let desk = desk_with(BEST, "build: ['false']");
    desk.run("run 'a b/suite.yaml'").exits(2).says("the build of `my-own` failed");
    assert!(desk.records().is_empty());
}

#[test]
fn init_writes_a_working_suite_and_overwrites_nothing() {
    let desk = Desk::new();
    desk.run("init --budget 1").exits(0).says("cutbench.yml");
    desk.run("init").exits(2).says("exists already");
    if desk.command("python3", "--version").output().is_err() {
        return skip("python3");
    }
    let cases = desk.run("run cutbench.yaml --sample 1 --format json").exits(0).json();
    assert!(cases.iter().all(|case| case["status"] == "optimal"));
}

#[test]
fn the_peers_agree_with_the_reference_solver() {
    let peers = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../suites/peers");
    if !peers.join(".venv/installed.txt").exists() {
        return skip("the peers, which suites/peers/setup.sh installs");
    }
    let desk = Desk::new();
    desk.write("d/six.txt", SIX_ITEMS).write("d/five.txt", "5\n10\n4\n4\n4\n4\n4\n");
    let mut command = desk
        .cutbench("run d -v mtp,arcflow,vpsolver,cpsat,bp --time-limit 60 --format json --solvers");
    command.arg(peers.join("peers.yaml"));
    let cases = Ran::from(command).exits(0).json();
    assert!(cases.len() == 10 && cases.iter().all(|case| case["status"] == "optimal"), "{cases:?}");

    // With no time to search, each still has the packing that all start from.
    let mut command = desk.cutbench(
        "run d/six.txt -v arcflow,vpsolver,cpsat --time-limit 0.000001 --format json --solvers",
    );
    command.arg(peers.join("peers.yaml"));
    for case in Ran::from(command).exits(0).json() {
        assert!(case["bins"].as_u64().is_some_and(|bins| bins <= 3), "{case}");
        assert_eq!((&case["lower_bound"], &case["numbers"]["start_gap"]), (&2.into(), &1.0.into()));
    }
}
