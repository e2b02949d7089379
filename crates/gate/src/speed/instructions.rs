//! Counts instructions with valgrind.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use cutbench_harness::Case;

use super::slice::{self, Slice};
use crate::project::Bounds;

const TOOL: [&str; 6] = [
    "valgrind",
    "--quiet",
    "--sigill-diagnostics=yes",
    "--tool=callgrind",
    "--trace-children=yes",
    "--combine-dumps=yes",
];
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

/// The instructions that one side spends on these slices of one variant, and the cases that it ran.
pub(super) fn count(
    slices: &[Slice],
    (side, draw): (usize, u64),
    scratch: &Path,
) -> Result<(u64, Vec<Case>)> {
    let run = |slice: &Slice| counted(scratch, |tool| slice.run(side, draw, tool));
    let (folder, mut total, mut cases) = (tempfile::tempdir_in(scratch)?, 0, Vec::new());
    // Valgrind is slow to start.
    for mut slice in slice::joined(slices, folder.path())? {
        let (mut count, ran) = run(&slice)?;
        if let Slice::Own { bounds, .. } = &mut slice {
            // A run that stops at once counts what starting, reading and checking cost.
            *bounds = Bounds { work: Some(1), ..*bounds };
            count = count.saturating_sub(run(&slice)?.0);
        }
        total += count;
        cases.extend(ran);
    }
    Ok((total, cases))
}

/// The instructions of all processes that `run` starts under the tool that it is given.
///
/// Valgrind forgets its counts at an `exec`, and hands a copy of them to the child at a `fork`. So
/// Callgrind is told to write them out and start from zero before either. It writes to a pipe,
/// since the program that follows an `exec` would overwrite the files of the one before it.
fn counted<T>(scratch: &Path, run: impl Fn(&[String]) -> Result<T>) -> Result<(u64, T)> {
    let folder = tempfile::tempdir_in(scratch)?;
    let pipe = folder.path().join("counts");
    let made = Command::new("mkfifo").arg(&pipe).status().context("cannot start mkfifo")?;
    ensure!(made.success(), "cannot make the pipe {}", pipe.display());
    let mut tool = TOOL.map(String::from).to_vec();
    let escaped = |path: &Path| path.to_string_lossy().replace('%', "%%");
    let logs = tempfile::tempdir_in(scratch)?;
    tool.push(format!("--callgrind-out-file={}", escaped(&pipe)));
    tool.push(format!("--log-file={}/%p", escaped(logs.path())));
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
    // Even after an answer, since a wrapper may have gone on without the program that was ended.
    require_known_instructions(logs.path())?;
    let ran = ran?;
    let total = total.ok().flatten().filter(|&total| total > 0);
    Ok((total.context("valgrind wrote no count")?, ran))
}

fn require_known_instructions(logs: &Path) -> Result<()> {
    for log in fs::read_dir(logs)? {
        let text = String::from_utf8_lossy(&fs::read(log?.path())?).into_owned();
        // On x86-64, every instruction of AVX-512 starts with this byte.
        if text.contains("amd64->IR: unhandled instruction bytes: 0x62 ") {
            bail!(
                "the solver uses AVX-512, which valgrind can't run; build it without, as with \
                 -march=x86-64-v3 in place of -march=native, or leave out --instructions"
            );
        }
    }
    Ok(())
}

/// Reads to the end even after a fault, so that no writer is left waiting.
fn sum_of_summaries(reader: impl BufRead) -> Option<u64> {
    let count = |text: &[u8]| std::str::from_utf8(text).ok()?.trim().parse::<u64>().ok();
    let lines = reader.split(b'\n').map_while(Result::ok);
    let counts: Vec<_> =
        lines.filter_map(|line| line.strip_prefix(b"summary:").map(count)).collect();
    counts.into_iter().sum()
}
