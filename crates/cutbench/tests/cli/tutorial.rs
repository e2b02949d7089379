//! Follows docs/tutorial.md: writes its files, runs its commands and looks for the output it shows.

use std::path::Path;

use crate::{Desk, Ran, skip};

#[test]
fn the_tutorial_works_as_written() {
    let programs = Path::new(env!("CARGO_BIN_EXE_cutbench")).parent().unwrap();
    let examples = programs.join("examples");
    if !examples.join("own_solver").exists() {
        return skip("the example own_solver, which a plain `cargo test` builds");
    }
    let read =
        |path: &str| std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path));
    let page = read("../../docs/tutorial.md").unwrap();
    let mut script = String::from("set -e\n");
    for block in page.split("```").skip(1).step_by(2) {
        let (kind, text) = block.split_once('\n').unwrap();
        match (kind, kind.split_once(" title=")) {
            (_, Some((_, file))) => script += &format!("cat >{file} <<'END'\n{text}END\n"),
            ("sh", _) => script += &format!("{{\n{text}}} >\"$OUTPUT\"\ncat \"$OUTPUT\"\n"),
            ("text", _) => script += &format!("grep -F '{}' \"$OUTPUT\"\n", text.trim()),
            ("rust", _) => assert!(read("examples/own_solver.rs").unwrap().contains(text)),
            _ => assert_eq!(kind, "console"),
        }
    }
    let desk = Desk::new();
    desk.write("tutorial.sh", &script)
        .write("git", "[user]\nname = Test\nemail = test@example.org\n");
    let mut command = desk.command("sh", "-x tutorial.sh");
    let path = std::env::var("PATH").unwrap();
    command.env("PATH", format!("{}:{}:{path}", programs.display(), examples.display()));
    command.env("OUTPUT", desk.path("output")).env("GIT_CONFIG_GLOBAL", desk.path("git"));
    Ran::from(command).exits(0);
    assert!(desk.read("theirs/generated/results.tex").contains("Item by item"));
}
