//! How long a search for instances may go on.

use std::time::{Duration, Instant};

use cutbench_harness::internal::Allowance;

/// The times at which to stop. They can end a search but never steer it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deadline {
    wall: Option<Instant>,
    /// A reading of [`cpu_seconds`].
    cpu: Option<f64>,
}

impl Deadline {
    pub fn after(seconds: f64) -> Self {
        let wait = Duration::try_from_secs_f64(seconds).ok();
        Self { wall: wait.and_then(|wait| Instant::now().checked_add(wait)), cpu: None }
    }

    pub fn of(allowance: Allowance) -> Self {
        match allowance {
            Allowance::Seconds(seconds) => Self::after(seconds),
            Allowance::Cases(_) => Self::default(),
        }
    }

    pub fn or_after_cpu(self, seconds: f64) -> Self {
        Self { cpu: Some(cpu_seconds() + seconds), ..self }
    }

    /// The same for a process that is about to be forked, whose processor time starts at zero.
    pub fn for_child(self) -> Self {
        Self { cpu: self.cpu.map(|end| end - cpu_seconds()), ..self }
    }

    pub fn has_passed(&self) -> bool {
        self.wall.is_some_and(|end| Instant::now() >= end)
            || self.cpu.is_some_and(|end| cpu_seconds() >= end)
    }
}

/// The processor time of this process and of its children that have ended.
fn cpu_seconds() -> f64 {
    let of = |whom| {
        // SAFETY: `rusage` is plain numbers, and the call writes only to this one.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::getrusage(whom, &mut usage);
            usage
        };
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        seconds(usage.ru_utime) + seconds(usage.ru_stime)
    };
    of(libc::RUSAGE_SELF) + of(libc::RUSAGE_CHILDREN)
}
