//! Checkouts of every kind are modified just when `git status` says so.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::time::{Duration, SystemTime};

use cutbench_harness::{Source, Store};

use crate::project::{CUTBENCH, Project};

const SCRIPT: &str = r#"echo '{"status": "optimal", "packing": [[6], [6]], "nodes": 1}'"#;

/// A committed project whose solver runs this command.
fn project(command: &str) -> Project {
    let project = Project::empty();
    project.instance("i2", 2, 10);
    let suite = format!("instances: [path: data]\nsolvers:\n  mine:\n    command: [{command}]\n");
    project.write("suite.yaml", &suite);
    project.write("real/solve.sh", SCRIPT);
    project.write("other/notes.txt", "notes\n");
    project.commit("start");
    project
}

/// Adds a repository that holds the script as the submodule `lib`, and gives that repository.
fn add_submodule(project: &Project) -> Project {
    let library = Project::empty();
    library.write("solve.sh", SCRIPT);
    library.commit("library");
    let from = library.folder.display();
    project.git(&format!("-c protocol.file.allow=always submodule -q add '{from}' lib"));
    project.commit("submodule");
    library
}

fn newest_source(project: &Project) -> Source {
    Store::new(project.folder.join("results")).load().records.pop().unwrap().header.source
}

#[track_caller]
fn source(project: &Project) -> Source {
    project.run("run suite.yaml").ends(0, "");
    let source = newest_source(project);
    let listed = project.git("status --porcelain -- . :!results");
    assert_eq!(source.modified, !listed.is_empty(), "git status says: {listed}");
    source
}

#[test]
fn sparse_checkouts_other_indexes_and_filters_are_clean_until_they_are_edited() {
    for setup in [
        &["sparse-checkout set real data"][..],
        &["sparse-checkout set --sparse-index real data"],
        &["update-index --split-index"],
        &["config filter.upper.clean 'tr a-z A-Z'", "add --renormalize .", "commit -qm filtered"],
    ] {
        let project = project("sh, real/solve.sh");
        project.write(".git/info/attributes", "*.txt filter=upper\n");
        setup.iter().for_each(|words| _ = project.git(words));
        touch(&project, "other/notes.txt", 1);
        assert!(!source(&project).modified, "{setup:?}");
        project.write("real/solve.sh", &format!("{SCRIPT} # edited"));
        assert!(source(&project).modified, "{setup:?}");
    }
}

#[test]
fn a_script_behind_a_linked_folder_counts_as_the_file_that_it_is() {
    let project = project("sh, link/solve.sh");
    symlink("real", project.folder.join("link")).unwrap();
    project.commit("link");
    assert!(!source(&project).modified);
    project.git("rm -q --cached real/solve.sh");
    project.git("commit -qm untracked");
    assert!(source(&project).modified);
}

#[test]
fn each_edit_in_a_submodule_has_a_digest_of_its_own() {
    let project = project("sh, lib/solve.sh");
    add_submodule(&project);
    assert!(!source(&project).modified);
    for (nodes, commits) in [(2, false), (3, false), (4, true), (5, true), (6, false)] {
        project.write("lib/solve.sh", &SCRIPT.replace('1', &nodes.to_string()));
        if commits {
            project.git("-C lib commit -qam edit");
        }
        let cases = project.run("run suite.yaml --resume --format json").ends(0, "").json();
        assert_eq!(cases[0]["nodes"], nodes);
    }
}

#[test]
fn a_machine_without_git_comes_to_the_same_digest() {
    let project = project("/bin/sh, real/solve.sh");
    project.write("other/notes.txt", "edited");
    let with_git = source(&project);
    let words = format!("PATH=/nowhere '{CUTBENCH}' run suite.yaml");
    project.execute("env", &project.folder, &words).ends(0, "");
    assert_eq!(newest_source(&project), with_git);
}

#[test]
fn a_base_is_copied_again_once_its_submodule_is_fetched() {
    let origin = project("sh, lib/solve.sh");
    origin.write("suite.yaml", &(origin.read("suite.yaml") + "    build: [ls, lib/solve.sh]\n"));
    let _library = add_submodule(&origin);
    let clone = Project::empty();
    clone.git(&format!("pull -q '{}' trunk", origin.folder.display()));
    clone.run("backfill HEAD^! suite.yaml").ends(2, "its submodule lib is not fetched");
    clone.git("-c protocol.file.allow=always submodule -q update --init");
    clone.run("backfill HEAD^! suite.yaml").ends(0, "recorded");
}

#[test]
fn a_checkout_of_another_user_gets_the_advice_that_helps() {
    let project = project("sh, real/solve.sh");
    // Only root can give a folder away.
    if std::os::unix::fs::chown(&project.folder, Some(12345), None).is_err() {
        return io::stderr()
            .write_all(b"skipped: a checkout of another user needs root\n")
            .unwrap();
    }
    let run =
        format!("-u SUDO_UID HOME='{}' '{CUTBENCH}' run suite.yaml", project.beside("").display());
    let done = project.execute("env", &project.folder, &run).ends(2, "--add safe.directory");
    assert!(!done.err.contains("reftable"));
}

/// Dates a file this many minutes back, if it exists.
fn touch(project: &Project, name: &str, minutes_ago: u64) {
    if let Ok(file) = File::open(project.folder.join(name)) {
        file.set_modified(SystemTime::now() - Duration::from_secs(60 * minutes_ago)).unwrap();
    }
}

/// A project with the program `bin/solver`, which was made before the last change to `source`.
fn outdated(command: &str, ignored: &str, source: &str) -> Project {
    let project = project(command);
    project.write("run.sh", r#"cd "$(dirname "$0")/bin" && exec ./solver"#);
    project.write("outer.sh", "[ -x bin/solver ] || make; sh run.sh");
    project.write(".gitignore", ignored);
    project.write(source, "sound");
    // A zero byte makes it look compiled.
    let end = if source.ends_with(".py") { "" } else { "\0" };
    project.write("bin/solver", &format!("#!/bin/sh\n{SCRIPT}\nexit\n{end}"));
    let program = project.folder.join("bin/solver");
    fs::set_permissions(program, PermissionsExt::from_mode(0o755)).unwrap();
    [source, "run.sh", "outer.sh", "real/solve.sh"]
        .iter()
        .for_each(|name| touch(&project, name, 9));
    touch(&project, "bin/solver", 5);
    project.commit("sound");
    project.run("accept suite.yaml").ends(0, "");
    project.write(source, "unsound");
    project.commit("unsound");
    project
}

#[test]
fn a_program_older_than_its_source_is_refused_even_behind_a_wrapper() {
    for (command, ignored, source) in [
        ("bin/solver", "bin", "search.c"),
        ("sh, run.sh", "bin", "search.c"),
        ("sh, outer.sh", "bin", "search.c"),
        ("bin/solver", "bin", "Makefile"),
        ("bin/solver", "", "search.c"),
        ("bin/solver", "bin", "search.py"),
    ] {
        let project = outdated(command, ignored, source);
        let cause = format!("{source} has changed since bin/solver");
        for verb in ["run", "check", "accept"] {
            project.run(&format!("{verb} suite.yaml")).ends(2, &cause);
        }
        project.run("check suite.yaml --allow-stale").ends(0, "");
        touch(&project, source, 9);
        project.run("check suite.yaml").ends(0, "");
    }
}

#[test]
fn a_command_that_builds_by_itself_is_not_refused() {
    let project = outdated("sh, -c, 'make -s; bin/solver'", "bin", "search.c");
    project.run("check suite.yaml").ends(0, "");
}
