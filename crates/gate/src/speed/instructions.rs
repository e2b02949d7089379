//! Counts instructions with valgrind.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::slice::Slice;

const TOOL: [&str; 5] =
    ["valgrind", "--quiet", "--tool=callgrind", "--trace-children=yes", "--combine-dumps=yes"];
/// The functions of the C library through which a process is copied or replaced.
const NEW_PROCESS: [&str; 9] = [
    "fork",
    "vfork",
    "_Fork",
    "clone",
    "posix_spawn",
    "posix_spawnp",
    "execve",
    "execveat",
    "fexecve",
];

/// Whether valgrind can be run.
pub fn has_valgrind() -> bool {
    Command::new("valgrind").arg("--version").output().is_ok_and(|done| done.status.success())
}

/// The instructions that one side spends on these slices, which are of one variant.
pub(super) fn count(slices: &[Slice], side: usize, scratch: &Path) -> Result<u64> {
    let Some(Slice::Own { programs, variant, .. }) = slices.first() else {
        let each = |slice: &Slice| counted(scratch, |tool| slice.run(side, tool).map(drop));
        return slices.iter().map(each).sum();
    };
    // Valgrind is slow to start, so all slices with one limit share a process.
    let mut by_work = std::collections::BTreeMap::new();
    for slice in slices {
        if let Slice::Own { file, work, .. } = slice {
            let folder = scratch.join(format!("work-{work}"));
            if by_work.insert(*work, folder.clone()).is_none() {
                let _ = fs::remove_dir_all(&folder);
                fs::create_dir(&folder)?;
            }
            fs::copy(file, folder.join(file.file_name().unwrap_or_default()))?;
        }
    }
    let mut total = 0;
    for (work, folder) in by_work {
        let run = |work| {
            counted(scratch, |tool| programs[side].cases(tool, &folder, variant, work).map(drop))
        };
        // A run that stops at once counts what starting, reading and checking cost.
        total += run(work)?.saturating_sub(run(1)?);
    }
    Ok(total)
}

/// The instructions of all processes that `run` starts under the tool that it is given.
///
/// Valgrind forgets its counts at an `exec`, and hands a copy of them to the child at a `fork`. So
/// Callgrind is told to write them out and start from zero before either. It writes to a pipe,
/// since the program that follows an `exec` would overwrite the files of the one before it.
fn counted(scratch: &Path, run: impl Fn(&[String]) -> Result<()>) -> Result<u64> {
    let folder = tempfile::tempdir_in(scratch)?;
    let pipe = folder.path().join("counts");
    let made = Command::new("mkfifo").arg(&pipe).status().context("cannot start mkfifo")?;
    ensure!(made.success(), "cannot make the pipe {}", pipe.display());
    let mut tool = TOOL.map(String::from).to_vec();
    tool.push(format!("--callgrind-out-file={}", pipe.to_string_lossy().replace('%', "%%")));
    let with_version = |name: &str| [name.to_owned(), format!("{name}@*")];
    let functions = NEW_PROCESS.into_iter().flat_map(with_version);
    tool.extend(functions.map(|function| format!("--dump-before={function}")));
    // While this end is open, the reader does not take a pause between two writers for the end.
    let keeper = File::options().read(true).write(true).open(&pipe)?;
    let reader = BufReader::new(File::open(&pipe)?);
    let (ran, total) = std::thread::scope(|scope| {
        let total = scope.spawn(|| sum_of_summaries(reader));
        let ran = run(&tool);
        drop(keeper);
        (ran, total.join())
    });
    ran?;
    total.ok().flatten().filter(|&total| total > 0).context("valgrind wrote no count")
}

/// Reads to the end even after a fault, so that no writer is left waiting.
fn sum_of_summaries(reader: impl BufRead) -> Option<u64> {
    let count = |text: &[u8]| std::str::from_utf8(text).ok()?.trim().parse::<u64>().ok();
    let lines = reader.split(b'\n').map_while(Result::ok);
    let counts: Vec<_> =
        lines.filter_map(|line| line.strip_prefix(b"summary:").map(count)).collect();
    counts.into_iter().sum()
}
