//! The supervisor's view of its descendants. Without `/proc`, it sees only the process group.

use std::collections::HashMap;
use std::path::Path;
use std::time::{Duration, Instant};

/// Makes this process the parent of descendants whose own parent ends, so that none escapes.
pub(super) fn adopt_orphans() {
    // SAFETY: this option takes one number and touches no memory.
    #[cfg(target_os = "linux")]
    unsafe {
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong)
    };
}

/// Each descendant's id and resident pages.
fn descendants() -> Vec<(i32, u64)> {
    let mut children: HashMap<i32, Vec<(i32, u64)>> = HashMap::new();
    let read = |entry: std::fs::DirEntry| {
        let id: i32 = entry.file_name().to_str()?.parse().ok()?;
        let stat = std::fs::read(entry.path().join("stat")).ok()?;
        // The name before the last `)` may hold anything. See proc_pid_stat(5) for the rest.
        let stat = String::from_utf8_lossy(&stat);
        let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_whitespace().collect();
        Some((fields.get(1)?.parse().ok()?, (id, fields.get(21)?.parse().ok()?)))
    };
    let entries = std::fs::read_dir("/proc").into_iter().flatten().flatten();
    for (parent, process) in entries.filter_map(read) {
        children.entry(parent).or_default().push(process);
    }
    let mut found = children.remove(&(std::process::id() as i32)).unwrap_or_default();
    let mut next = 0;
    while let Some(&(id, _)) = found.get(next) {
        found.extend(children.remove(&id).unwrap_or_default());
        next += 1;
    }
    found
}

/// The most memory that all descendants have held at once, given the `peak` until now.
/// A page that several of them share counts once.
pub(super) fn peak_bytes(peak: u64) -> u64 {
    // SAFETY: `sysconf` takes a number and touches no memory.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as u64;
    let all = descendants();
    let resident = || all.iter().map(|(_, pages)| pages * page);
    let peak = resident().fold(peak, u64::max);
    // Asking for shares walks the page tables, so it is done only where it could matter.
    if resident().sum::<u64>() <= peak {
        return peak;
    }
    let shares = || all.iter().map(|&(id, pages)| share(id).unwrap_or(pages * page)).sum::<u64>();
    match shares() {
        first if first <= peak => peak,
        // A fork or an exit in the middle of a reading moves shares between processes.
        first => first.min(shares()).max(peak),
    }
}

/// A process's proportional set size, in which each shared page is split among its users.
fn share(id: i32) -> Option<u64> {
    match std::fs::read_to_string(format!("/proc/{id}/smaps_rollup")) {
        Ok(text) => {
            let field = text.lines().find_map(|line| line.strip_prefix("Pss:"))?;
            field.split_whitespace().next()?.parse().ok().map(|kib: u64| kib << 10)
        }
        Err(error) if error.raw_os_error() == Some(libc::ESRCH) => Some(0),
        Err(_) => (!Path::new(&format!("/proc/{id}")).exists()).then_some(0),
    }
}

/// Kills the process group and every descendant that left it, and waits for them all.
pub(super) fn end_all(group: u32) {
    // SAFETY: `kill` takes two numbers and touches no memory.
    let kill = |id: i32| unsafe { libc::kill(id, libc::SIGKILL) };
    kill(-(group as i32));
    // A process stuck in the kernel may never end; the run must still go on.
    let give_up = Instant::now() + Duration::from_secs(10);
    while Instant::now() < give_up {
        // SAFETY: a null status pointer is allowed, and means that none is written.
        match unsafe { libc::waitpid(-1, std::ptr::null_mut(), libc::WNOHANG) } {
            ..0 => return,
            0 => {
                descendants().into_iter().for_each(|(id, _)| _ = kill(id));
                std::thread::sleep(Duration::from_millis(1));
            }
            _ => {}
        }
    }
}

/// The CPU seconds of all ended descendants, and the peak bytes of the largest one.
pub(super) fn usage_of_children() -> (f64, u64) {
    // SAFETY: `rusage` is plain numbers, so zeros are valid, and the call writes only to it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    let micros = |time: libc::timeval| time.tv_sec as f64 * 1e6 + time.tv_usec as f64;
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    ((micros(usage.ru_utime) + micros(usage.ru_stime)) / 1e6, usage.ru_maxrss as u64 * unit)
}
