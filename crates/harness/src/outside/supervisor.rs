//! Runs one outside solver under a fresh, small copy of this program.
//!
//! The copy's children are that solver's processes and no others, so their CPU time and peak
//! memory are the case's own. It also outlives a killed harness for long enough to end them.

use std::fs::File;
use std::io::{BufRead, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::processes::{self, Family};

const FLAG: &str = "--supervise-outside-solver";
/// The instance's file in the scratch folder. Its name tells the solver nothing.
pub(super) const INSTANCE_FILE: &str = "instance.txt";
/// How much of the end of standard error is searched for what the patterns miss.
const STDERR_TAIL: usize = 64 << 10;
/// A talkative log is no fault, so standard error may hold this many times an answer's bytes.
const STDERR_ALLOWANCE: u64 = 16;

#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    pub command: Vec<String>,
    pub folder: PathBuf,
    pub scratch: PathBuf,
    /// When it gets SIGTERM, and how long after that it gets SIGKILL.
    pub seconds: f64,
    pub notice: f64,
    pub memory: Option<u64>,
    pub max_output: u64,
    /// Whether the instance is its standard input.
    pub reads_stdin: bool,
    /// Files that exist, and get all of its standard output and standard error.
    pub logs: Option<[PathBuf; 2]>,
}

#[derive(Serialize, Deserialize, PartialEq)]
pub(super) enum End {
    Exited(i32),
    Signalled(i32),
    NotStarted(String),
    Timeout,
    Memory,
    Flood,
    /// The harness has ended.
    Abandoned,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Report {
    pub end: End,
    pub stdout: String,
    pub stderr: String,
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub peak_memory: u64,
}

/// A program with a slash in its name is relative to the suite; others are looked up in `PATH`.
pub(super) fn program_path(folder: &Path, program: &str) -> PathBuf {
    if program.contains('/') { folder.join(program) } else { program.into() }
}

pub(super) fn supervise(job: &Job) -> Result<Report> {
    let exchange = || -> Result<Report> {
        // The link still leads to this program after a rebuild has replaced its file.
        let own = std::env::current_exe().ok().filter(|path| path.exists());
        let mut child = Command::new(own.unwrap_or("/proc/self/exe".into()))
            .arg(FLAG)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            // Ctrl-C must not reach the supervisor before it has ended the solver.
            .process_group(0)
            .spawn()?;
        let mut lifeline = child.stdin.take().context("no pipe")?;
        writeln!(lifeline, "{}", serde_json::to_string(job)?)?;
        Ok(serde_json::from_slice(&child.wait_with_output()?.stdout)?)
    };
    exchange().context("cannot supervise the outside solver")
}

/// Call this first in `main`. If this process was started to supervise a solver, it never returns.
pub fn supervise_if_asked() {
    if std::env::args_os().nth(1).is_some_and(|argument| argument == FLAG) {
        std::process::exit(if serve().is_ok() { 0 } else { 2 });
    }
}

fn serve() -> Result<()> {
    let mut line = String::new();
    std::io::stdin().lock().read_line(&mut line)?;
    let job: Job = serde_json::from_str(&line)?;
    let (events, inbox) = mpsc::channel();
    let orphaned = events.clone();
    std::thread::spawn(move || {
        // The pipe closes when the harness ends, however it ends.
        let _ = std::io::stdin().read_to_end(&mut Vec::new());
        let _ = orphaned.send(End::Abandoned);
    });
    processes::adopt_orphans();
    let report = run(&job, events, &inbox);
    let _ = std::fs::remove_file(job.scratch.join(INSTANCE_FILE));
    let _ = std::fs::remove_dir(&job.scratch);
    Ok(std::io::stdout().write_all(&serde_json::to_vec(&report)?)?)
}

fn run(job: &Job, events: Sender<End>, inbox: &Receiver<End>) -> Report {
    let start = Instant::now();
    let mut child = match spawn(job) {
        Ok(child) => child,
        Err(error) => {
            let end = End::NotStarted(format!("cannot start `{}`: {error}", job.command[0]));
            let (stdout, stderr) = (String::new(), String::new());
            return Report { end, stdout, stderr, seconds: 0.0, cpu_seconds: 0.0, peak_memory: 0 };
        }
    };
    let mut family = Family::new(child.id());
    let log = |stream: usize| File::create(&job.logs.as_ref()?[stream]).ok();
    let stdout = Capture::start(child.stdout.take(), log(0), usize::MAX, job.max_output, &events);
    let stderr = Capture::start(
        child.stderr.take(),
        log(1),
        STDERR_TAIL,
        STDERR_ALLOWANCE * job.max_output,
        &events,
    );
    std::thread::spawn(move || {
        if let Ok(status) = child.wait() {
            let signalled = End::Signalled(status.signal().unwrap_or_default());
            let _ = events.send(status.code().map_or(signalled, End::Exited));
        }
    });
    let (mut end, sampled_peak) = watch(job, start, &mut family, inbox);
    let seconds = start.elapsed().as_secs_f64();
    if end == End::Timeout {
        give_notice(job, &mut family, inbox);
    }
    family.kill();
    let (cpu_seconds, largest_process) = processes::usage_of_children();
    let peak_memory = sampled_peak.max(largest_process);
    let (mut stdout, stderr) = (stdout.finish(), stderr.finish());
    if inbox.try_iter().any(|late| late == End::Flood) {
        end = End::Flood;
    } else if job.memory.is_some_and(|limit| peak_memory > limit) {
        end = End::Memory;
    }
    if !matches!(end, End::Exited(_) | End::Timeout | End::Memory) {
        stdout.clear();
    }
    Report { end, stdout, stderr, seconds, cpu_seconds, peak_memory }
}

fn spawn(job: &Job) -> std::io::Result<Child> {
    let stdin = match job.reads_stdin {
        true => File::open(job.scratch.join(INSTANCE_FILE))?.into(),
        false => Stdio::null(),
    };
    Command::new(program_path(&job.folder, &job.command[0]))
        .args(&job.command[1..])
        .current_dir(&job.folder)
        .stdin(stdin)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .process_group(0)
        .spawn()
}

/// Waits for the end or a limit, and returns it with the most memory that all held at once.
fn watch(job: &Job, start: Instant, family: &mut Family, inbox: &Receiver<End>) -> (End, u64) {
    let allowed = Duration::from_secs_f64(job.seconds);
    let interval = Duration::from_millis(if job.memory.is_some() { 20 } else { 100 });
    let (mut peak, mut pause) = (0, interval);
    loop {
        if let Ok(end) = inbox.recv_timeout(pause.min(allowed.saturating_sub(start.elapsed()))) {
            return (end, peak);
        }
        let sampling = Instant::now();
        peak = family.peak_bytes(peak);
        // Many large processes take long to measure, which must not slow them much.
        pause = (10 * sampling.elapsed()).clamp(interval, Duration::from_millis(200));
        if job.memory.is_some_and(|limit| peak > limit) {
            return (End::Memory, peak);
        } else if start.elapsed() >= allowed {
            return (End::Timeout, peak);
        }
    }
}

/// Asks an overdue solver to end, and waits for all its processes: a wrapper may well end before
/// the program that it started has printed.
fn give_notice(job: &Job, family: &mut Family, inbox: &Receiver<End>) {
    family.terminate();
    let start = Instant::now();
    while start.elapsed().as_secs_f64() < job.notice && !family.has_ended() {
        let must_end = matches!(inbox.try_recv(), Ok(End::Abandoned | End::Flood));
        if must_end || job.memory.is_some_and(|limit| family.peak_bytes(0) > limit) {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// The last bytes from a pipe, read on a thread of their own.
struct Capture {
    bytes: Arc<Mutex<Vec<u8>>>,
    closed: Receiver<()>,
}

impl Capture {
    fn start(
        pipe: Option<impl Read + Send + 'static>,
        mut log: Option<File>,
        keep: usize,
        flood: u64,
        events: &Sender<End>,
    ) -> Self {
        let bytes = Arc::new(Mutex::new(Vec::new()));
        let (open, closed) = mpsc::channel::<()>();
        let (shared, events) = (bytes.clone(), events.clone());
        std::thread::spawn(move || {
            let (Some(mut pipe), _open) = (pipe, open) else { return };
            let (mut buffer, mut total) = (vec![0; 1 << 16], 0);
            while let Ok(count @ 1..) = pipe.read(&mut buffer) {
                if let Some(Err(error)) = log.as_mut().map(|log| log.write_all(&buffer[..count])) {
                    eprintln!("warning: a solver's log is cut short: {error}");
                    log = None;
                }
                let mut bytes = shared.lock().unwrap_or_else(PoisonError::into_inner);
                bytes.extend_from_slice(&buffer[..count]);
                let surplus = bytes.len().saturating_sub(keep);
                bytes.drain(..surplus);
                total += count as u64;
                if total > flood {
                    let _ = events.send(End::Flood);
                    return;
                }
            }
        });
        Self { bytes, closed }
    }

    /// The wait is bounded, in case a process beyond our reach holds the pipe open.
    fn finish(self) -> String {
        let _ = self.closed.recv_timeout(Duration::from_secs(2));
        String::from_utf8_lossy(&self.bytes.lock().unwrap_or_else(PoisonError::into_inner)).into()
    }
}
