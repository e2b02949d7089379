//! A case's peak memory as Linux sees it, whatever the allocator is.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

/// The cases whose resident memory is being measured, and all that ever were.
static RUNNING: AtomicUsize = AtomicUsize::new(0);
static STARTED: AtomicUsize = AtomicUsize::new(0);
/// What cases have added since free memory was last given back.
static KEPT: AtomicU64 = AtomicU64::new(0);
/// Memory that one case has freed and the next uses again is not seen. This much of it is put up
/// with, because small cases would be slowed by fetching their pages anew.
const MOST_KEPT: u64 = 4 << 20;

/// The process has one peak for all its threads. So a case that ran beside another is given the
/// pages that its own thread touched for the first time, up to that peak.
pub(super) fn peak_of<T>(solve: impl FnOnce() -> T) -> (T, Option<u64>) {
    let (is_first, turn) = (RUNNING.fetch_add(1, Relaxed) == 0, STARTED.fetch_add(1, Relaxed));
    // See proc_pid_clear_refs(5).
    let is_reset = is_first && std::fs::write("/proc/self/clear_refs", "5").is_ok();
    let (before, touched_before) = (status("VmRSS:"), touched_bytes());
    let result = solve();
    let (touched, peak) = (touched_bytes() - touched_before, status("VmHWM:"));
    let was_alone = is_reset && STARTED.load(Relaxed) == turn + 1;
    let added = peak.zip(before).map(|(peak, before)| match was_alone {
        true => peak.saturating_sub(before),
        false => touched.min(peak),
    });
    let kept = KEPT.fetch_add(added.unwrap_or(0), Relaxed) + added.unwrap_or(0);
    if kept > MOST_KEPT {
        KEPT.store(0, Relaxed);
        give_back_free_memory();
    }
    // Only now, or the next case would start from a size that is about to shrink.
    RUNNING.fetch_sub(1, Relaxed);
    (result, added)
}

/// `malloc_trim` spares the end of a thread's heap, which goes only when a large block is freed
/// under a low threshold. The thresholds are then left at the values that glibc itself rises to.
fn give_back_free_memory() {
    // SAFETY: the block is freed once and never used, and the other calls take only numbers.
    #[cfg(target_env = "gnu")]
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 0);
        libc::free(std::hint::black_box(libc::malloc(128 << 10)));
        libc::mallopt(libc::M_TRIM_THRESHOLD, 64 << 20);
        libc::malloc_trim(0);
    }
}

fn status(key: &str) -> Option<u64> {
    let text = std::fs::read_to_string("/proc/self/status").ok()?;
    let value = text.lines().find_map(|line| line.strip_prefix(key))?;
    value.split_whitespace().next()?.parse().ok().map(|kib: u64| kib << 10)
}

fn touched_bytes() -> u64 {
    // SAFETY: `rusage` is plain numbers, so zeros are valid, and `getrusage` writes only to it.
    // `sysconf` takes a number and touches no memory.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_THREAD, &mut usage);
        usage.ru_minflt as u64 * libc::sysconf(libc::_SC_PAGESIZE) as u64
    }
}
