//! Readers and generators.

mod columns;
mod cut_lists;
mod formats;
mod fuzz;
mod generators;
mod lengths;
mod research;
mod trades;
mod workbooks;

use cutbench_instances::{InputError, Problem, ReadOptions, Reading, parse, read_file};

fn read(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Reading, InputError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    read_file(&path, options)
}

/// `capacity: length×demand ...`, in the file's units.
fn contents(problem: &Problem) -> String {
    let units = |length| problem.in_file_units(length);
    let types = problem.instance.types().iter();
    let items: String =
        types.map(|kind| format!(" {}×{}", units(kind.length), kind.demand)).collect();
    format!("{}:{items}", units(problem.instance.capacity()))
}

fn with_capacity(capacity: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.set_capacity(capacity.parse().unwrap());
    options
}

/// Each problem of a cut list as [`contents`] writes it, after its material and before its unit.
#[track_caller]
fn lists(reading: &Result<Reading, InputError>) -> String {
    let describe = |problem: &Problem| {
        let material = problem.material.as_ref().map_or(String::new(), |name| format!("{name} "));
        let unit = problem.unit.map_or(String::new(), |unit| format!(" {unit}"));
        format!("{material}{}{unit}", contents(problem))
    };
    reading.as_ref().unwrap().problems.iter().map(describe).collect::<Vec<_>>().join("; ")
}

/// Checks what a list is read as, and that a warning holds `note`. With no `note` there is none.
#[track_caller]
fn assert_list(text: &str, options: &ReadOptions, expected: &str, note: &str) {
    let reading = parse("list.csv".as_ref(), text, options);
    assert!(reading.is_ok(), "{text:?}: {reading:?}");
    assert_eq!(lists(&reading), expected, "{text:?}");
    let notes = reading.unwrap().notes.join("\n");
    assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{text:?}: {notes}");
}

#[track_caller]
fn assert_refused(result: Result<Reading, InputError>, line: usize, cause: &str) {
    let error = result.expect_err(cause);
    assert!(error.cause.contains(cause), "{error} lacks {cause}");
    assert_eq!(error.line, Some(line), "{error}");
    assert!(!error.foreign, "{error} would be passed over in a folder");
}
