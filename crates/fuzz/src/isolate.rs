//! Runs work in a forked copy of this process, so that a solver's abort or endless loop ends only
//! the copy.

use std::fs::File;
use std::io::{PipeReader, Read, Seek, SeekFrom, Write};
use std::marker::PhantomData;
use std::os::fd::AsRawFd;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// As much as the runner gives a solver.
const STACK_BYTES: usize = 64 << 20;
/// A run that waits without computing is a hang after this many times its processor time.
const WALL_FACTOR: f64 = 10.0;
/// How much of a dead child's output is searched for its last line.
const TAIL_BYTES: u64 = 1000;
/// Stands for no run, and for no limit on work.
const NONE: u64 = u64::MAX;

static LAST_PANIC: Mutex<Option<String>> = Mutex::new(None);

/// Where the latest panic in this child was raised.
pub fn take_panic_place() -> Option<String> {
    LAST_PANIC.lock().ok()?.take()
}

/// What the child is doing, in memory that the parent can read after its death.
#[repr(C)]
pub struct Beacon {
    number: AtomicU64,
    is_solving: AtomicU64,
    work: AtomicU64,
}

impl Beacon {
    /// Says that the piece of work with this number begins.
    pub fn begin(&self, number: u64) {
        self.number.store(number, Relaxed);
    }

    /// Calls the solver under test, and ends the child if that takes more processor time than
    /// `patience`.
    pub fn solving<T>(&self, work: Option<u64>, patience: f64, solve: impl FnOnce() -> T) -> T {
        self.work.store(work.unwrap_or(NONE), Relaxed);
        self.is_solving.store(1, Relaxed);
        set_timers(patience);
        let result = solve();
        set_timers(0.0);
        self.is_solving.store(0, Relaxed);
        result
    }
}

/// Zero stops them.
fn set_timers(seconds: f64) {
    for (timer, seconds) in
        [(libc::ITIMER_PROF, seconds), (libc::ITIMER_REAL, WALL_FACTOR * seconds)]
    {
        let seconds = seconds.min(1e8);
        let it_value =
            libc::timeval { tv_sec: seconds as _, tv_usec: (seconds.fract() * 1e6) as _ };
        let once =
            libc::itimerval { it_interval: libc::timeval { tv_sec: 0, tv_usec: 0 }, it_value };
        // SAFETY: the call only reads `once`, and may be given no place for the old value.
        unsafe { libc::setitimer(timer, &once, std::ptr::null_mut()) };
    }
}

/// How a child ended without a result.
pub struct Death {
    /// The piece of work that it had begun.
    pub number: u64,
    /// Whether the solver under test was running, and with which limit on work.
    pub was_solving: bool,
    pub work: Option<u64>,
    /// The crash in words, or nothing for a hang.
    pub crash: Option<String>,
}

/// A running child. Dropping it ends it.
pub struct Child<T> {
    id: Option<libc::pid_t>,
    results: PipeReader,
    /// All that it prints.
    output: File,
    beacon: *mut Beacon,
    result: PhantomData<T>,
}

impl<T: Serialize + DeserializeOwned + Send> Child<T> {
    /// Starts `work` with a limit on its memory. Call it only while no other thread is at work.
    pub fn start(
        memory: Option<u64>,
        work: impl FnOnce(&Beacon) -> Result<T> + Send,
    ) -> Result<Self> {
        let (results, mut sender) = std::io::pipe()?;
        let output = tempfile::tempfile().context("cannot make a temporary file")?;
        let (access, sharing) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED | libc::MAP_ANON);
        // SAFETY: a new anonymous mapping touches no memory that is in use.
        let page = unsafe {
            libc::mmap(std::ptr::null_mut(), size_of::<Beacon>(), access, sharing, -1, 0)
        };
        ensure!(page != libc::MAP_FAILED, std::io::Error::last_os_error());
        let mut child =
            Self { id: None, results, output, beacon: page.cast(), result: PhantomData };
        // SAFETY: no other thread holds a lock, as the caller promises. The copy leaves by `_exit`,
        // so nothing of the parent's is flushed or dropped twice.
        match unsafe { libc::fork() } {
            -1 => bail!("cannot start a process: {}", std::io::Error::last_os_error()),
            0 => {
                confine(&child.output, memory);
                let beacon = child.beacon();
                let result = std::thread::scope(|scope| {
                    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
                    let panicked =
                        |_| anyhow!("a panic at {}", take_panic_place().unwrap_or_default());
                    thread.spawn_scoped(scope, || work(beacon))?.join().map_err(panicked)?
                });
                let text = serde_json::to_vec(&result.map_err(|error| format!("{error:#}")));
                // With the reading end closed, a parent that is gone cannot block the write.
                // SAFETY: the descriptor is not used again, since `_exit` follows.
                unsafe { libc::close(child.results.as_raw_fd()) };
                let _ = sender.write_all(&text.unwrap_or_default());
                // SAFETY: it ends the process.
                unsafe { libc::_exit(0) }
            }
            id => child.id = Some(id),
        }
        Ok(child)
    }

    pub fn finish(mut self) -> Result<Result<T, Death>> {
        let mut text = Vec::new();
        self.results.read_to_end(&mut text)?;
        let status = self.wait();
        if let Ok(result) = serde_json::from_slice::<Result<T, String>>(&text) {
            return result.map(Ok).map_err(anyhow::Error::msg);
        }
        let crash = match libc::WIFSIGNALED(status).then(|| libc::WTERMSIG(status)) {
            Some(libc::SIGPROF | libc::SIGALRM) => None,
            Some(libc::SIGINT | libc::SIGTERM | libc::SIGHUP) => bail!("interrupted"),
            Some(signal) => Some(cutbench_harness::internal::crash_by(signal)),
            None => Some(format!("it ended the process with code {}", libc::WEXITSTATUS(status))),
        };
        let crash = crash.map(|crash| crash + &self.last_words().unwrap_or_default());
        let Beacon { number, is_solving, work } = self.beacon();
        let (number, work) = (number.load(Relaxed), Some(work.load(Relaxed)));
        let was_solving = is_solving.load(Relaxed) == 1;
        Ok(Err(Death { number, was_solving, work: work.filter(|&work| work != NONE), crash }))
    }

    fn last_words(&mut self) -> Option<String> {
        let length = self.output.metadata().ok()?.len();
        self.output.seek(SeekFrom::Start(length.saturating_sub(TAIL_BYTES))).ok()?;
        let mut tail = Vec::new();
        self.output.read_to_end(&mut tail).ok()?;
        let tail = String::from_utf8_lossy(&tail);
        let line =
            tail.lines().rfind(|line| !line.trim().is_empty() && !line.starts_with("note:"))?;
        Some(format!("\nit said: {line}"))
    }
}

impl<T> Child<T> {
    fn beacon(&self) -> &Beacon {
        // SAFETY: the mapping lasts until `drop`, is aligned to a page, and starts as zeros, which
        // are valid atomics.
        unsafe { &*self.beacon }
    }

    fn wait(&mut self) -> i32 {
        let mut status = 0;
        if let Some(id) = self.id.take() {
            let is_interrupted =
                || std::io::Error::last_os_error().raw_os_error() == Some(libc::EINTR);
            // SAFETY: the call writes only to `status`.
            while unsafe { libc::waitpid(id, &mut status, 0) } == -1 && is_interrupted() {}
        }
        status
    }
}

impl<T> Drop for Child<T> {
    fn drop(&mut self) {
        if let Some(id) = self.id {
            // SAFETY: the child has not been waited for, so the id is still its own.
            unsafe { libc::kill(id, libc::SIGKILL) };
        }
        self.wait();
        // SAFETY: no reference to the mapping outlives `self`.
        unsafe { libc::munmap(self.beacon.cast(), size_of::<Beacon>()) };
    }
}

/// Keeps a child's many failures off the terminal and the disk, and its runs cheap.
fn confine(output: &File, memory: Option<u64>) {
    std::panic::set_hook(Box::new(|panic| {
        if let Ok(mut last) = LAST_PANIC.lock() {
            *last = panic.location().map(ToString::to_string);
        }
    }));
    cutbench_harness::internal::skip_resident_memory();
    let at_most = |bytes: u64| libc::rlimit { rlim_cur: bytes, rlim_max: bytes };
    // SAFETY: the calls read their arguments, and change only this process's descriptors and limits.
    unsafe {
        libc::dup2(output.as_raw_fd(), libc::STDOUT_FILENO);
        libc::dup2(output.as_raw_fd(), libc::STDERR_FILENO);
        libc::setrlimit(libc::RLIMIT_CORE, &at_most(0));
        if let Some(bytes) = memory {
            libc::setrlimit(libc::RLIMIT_DATA, &at_most(bytes));
        }
    }
}
