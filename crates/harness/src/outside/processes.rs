//! The supervisor's view of its descendants.

use std::collections::{HashMap, HashSet};
use std::time::{Duration, Instant};

use sysinfo::{ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

/// Makes this process the parent of descendants whose own parent ends, so that none escapes.
pub(super) fn adopt_orphans() {
    // SAFETY: this option takes one number and touches no memory.
    #[cfg(target_os = "linux")]
    unsafe {
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong)
    };
}

#[derive(Clone, Copy)]
struct Process {
    id: i32,
    parent: i32,
    group: i32,
    /// It tells a process from a later one with the same id.
    started: u64,
    resident: u64,
    has_ended: bool,
}

/// A solver's processes.
pub(super) struct Family {
    group: i32,
    system: System,
    /// Those of the last look. Only Linux hands orphans to us, so elsewhere they must be remembered.
    known: HashSet<(i32, u64)>,
}

impl Family {
    pub fn new(group: u32) -> Self {
        Self { group: group as i32, system: System::new(), known: HashSet::new() }
    }

    fn look(&mut self) -> Vec<Process> {
        let wanted = ProcessRefreshKind::nothing().without_tasks().with_memory();
        self.system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted);
        let describe = |process: &sysinfo::Process| {
            let id = process.pid().as_u32() as i32;
            Process {
                id,
                parent: process.parent().map_or(0, |parent| parent.as_u32() as i32),
                // SAFETY: `getpgid` takes a number and touches no memory.
                group: unsafe { libc::getpgid(id) },
                started: process.start_time(),
                resident: process.memory(),
                has_ended: process.status() == ProcessStatus::Zombie,
            }
        };
        let all: Vec<Process> = self.system.processes().values().map(describe).collect();
        self.members(all)
    }

    /// Our children, the group, those that were members before, and all their descendants.
    fn members(&mut self, all: Vec<Process>) -> Vec<Process> {
        let (mut found, mut children) = (Vec::new(), HashMap::<i32, Vec<Process>>::new());
        for process in all {
            let is_ours =
                process.parent == std::process::id() as i32 || process.group == self.group;
            match is_ours || self.known.contains(&(process.id, process.started)) {
                true => found.push(process),
                false => children.entry(process.parent).or_default().push(process),
            }
        }
        let mut next = 0;
        while let Some(&Process { id, .. }) = found.get(next) {
            found.extend(children.remove(&id).unwrap_or_default());
            next += 1;
        }
        self.known = found.iter().map(|process| (process.id, process.started)).collect();
        found
    }

    pub fn has_ended(&mut self) -> bool {
        self.look().iter().all(|process| process.has_ended)
    }

    /// The most memory that all have held at once, given the `peak` until now. On Linux, a page
    /// that several of them share counts once.
    pub fn peak_bytes(&mut self, peak: u64) -> u64 {
        let all = self.look();
        let resident = || all.iter().map(|process| process.resident);
        let peak = resident().fold(peak, u64::max);
        // Asking for shares walks the page tables, so it is done only where it could matter.
        if resident().sum::<u64>() <= peak {
            return peak;
        }
        let shares = || all.iter().map(|one| share(one.id).unwrap_or(one.resident)).sum::<u64>();
        match shares() {
            first if first <= peak => peak,
            // A fork or an exit in the middle of a reading moves shares between processes.
            first => first.min(shares()).max(peak),
        }
    }

    /// Sends each process one SIGTERM, since a second often means "at once".
    pub fn terminate(&mut self) {
        let all = self.look();
        signal(-self.group, libc::SIGTERM);
        for process in all.iter().filter(|process| process.group != self.group) {
            signal(process.id, libc::SIGTERM);
        }
    }

    /// Kills the process group and every descendant that left it, and waits for our children.
    pub fn kill(&mut self) {
        if !cfg!(target_os = "linux") {
            self.kill_each();
        }
        signal(-self.group, libc::SIGKILL);
        // A process stuck in the kernel may never end; the run must still go on.
        let give_up = Instant::now() + Duration::from_secs(10);
        while Instant::now() < give_up {
            // SAFETY: a null status pointer is allowed, and means that none is written.
            match unsafe { libc::waitpid(-1, std::ptr::null_mut(), libc::WNOHANG) } {
                ..0 => return,
                0 => {
                    self.kill_each();
                    std::thread::sleep(Duration::from_millis(1));
                }
                _ => {}
            }
        }
    }

    fn kill_each(&mut self) {
        self.look().iter().for_each(|process| _ = signal(process.id, libc::SIGKILL));
    }
}

/// Whether the signal was sent.
fn signal(id: i32, signal: i32) -> bool {
    // SAFETY: `kill` takes two numbers and touches no memory.
    unsafe { libc::kill(id, signal) == 0 }
}

/// A process's proportional set size, in which each shared page is split among its users.
fn share(id: i32) -> Option<u64> {
    match std::fs::read_to_string(format!("/proc/{id}/smaps_rollup")) {
        Ok(text) => {
            let field = text.lines().find_map(|line| line.strip_prefix("Pss:"))?;
            field.split_whitespace().next()?.parse().ok().map(|kib: u64| kib << 10)
        }
        Err(error) if error.raw_os_error() == Some(libc::ESRCH) => Some(0),
        Err(_) => (!signal(id, 0)).then_some(0),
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_orphan_that_nobody_hands_to_us_stays_in_the_family() {
        let own = std::process::id() as i32;
        let mut family = Family::new(own as u32 + 1);
        // Each row is an id, a parent and a group, all counted from our own id, and a start.
        let mut members = |rows: &[(i32, i32, i32, u64)]| {
            let process = |&(id, parent, group, started): &(i32, i32, i32, u64)| {
                let [id, parent, group] = [id, parent, group].map(|number| own + number);
                Process { id, parent, group, started, resident: 0, has_ended: false }
            };
            let found = family.members(rows.iter().map(process).collect());
            Vec::from_iter(found.iter().map(|process| process.id - own))
        };
        assert_eq!(members(&[(1, 0, 1, 5), (2, 1, 2, 5), (3, -1, 3, 5)]), [1, 2]);
        assert_eq!(
            members(&[(2, -1, 2, 5), (3, -1, 3, 5), (4, -1, 1, 6), (5, 2, 2, 6)]),
            [2, 4, 5]
        );
        assert_eq!(members(&[(2, -1, 2, 9), (5, -1, 2, 6)]), [5], "a stranger has got the id 2");
    }
}
