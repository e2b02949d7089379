//! Limits on work and time, and the meter that holds a search to them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// When a solver must stop. The default is never.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most work, in ticks.
    pub work: Option<u64>,
    /// The most wall-clock time.
    pub time: Option<Duration>,
}

impl Limits {
    /// These limits, with a limit on work.
    pub fn with_work(self, work: u64) -> Self {
        Self { work: Some(work), ..self }
    }

    /// These limits, with a limit on time.
    pub fn with_time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }
}

/// Ticks between two looks at the clock.
const CLOCK_INTERVAL: u64 = 1 << 16;

/// Counts work and says when a limit is reached. The clock can stop a search but never steers it.
#[derive(Clone, Debug)]
pub struct Budget {
    work: u64,
    next_check: u64,
    work_limit: u64,
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    stopped: bool,
}

impl Budget {
    /// Starts the clock.
    pub fn start(limits: &Limits) -> Self {
        Self {
            work: 0,
            next_check: 0,
            work_limit: limits.work.unwrap_or(u64::MAX),
            deadline: limits.time.and_then(|time| Instant::now().checked_add(time)),
            interrupt: None,
            stopped: false,
        }
    }

    pub(crate) fn interrupted_by(self, interrupt: Option<Arc<AtomicBool>>) -> Self {
        Self { interrupt, ..self }
    }

    /// The limits and the interrupt of a solve within this one, which may take up to `ticks`.
    /// [Spend](Self::spend) its work here afterwards.
    pub fn request_within(&self, ticks: u64) -> crate::Request {
        let work = Some(ticks.min(self.work_limit.saturating_sub(self.work)));
        let time = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let interrupt = self.interrupt.clone();
        crate::Request { limits: Limits { work, time }, interrupt, ..Default::default() }
    }

    /// Counts `ticks` of work.
    #[inline]
    pub fn spend(&mut self, ticks: u64) {
        self.work += ticks;
    }

    /// Whether a limit has been reached. Cheap enough for inner loops; once true, it stays true.
    #[inline]
    pub fn exhausted(&mut self) -> bool {
        self.work >= self.next_check && self.check()
    }

    /// The work counted so far.
    #[inline]
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Ends the budget if the time limit is no more than `margin` away, or on an interrupt.
    pub(crate) fn ends_within(&mut self, margin: Duration) -> bool {
        let near = self.deadline.is_some_and(|deadline| Instant::now() + margin >= deadline)
            || self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed));
        if near {
            (self.stopped, self.next_check) = (true, 0);
        }
        near
    }

    #[cold]
    fn check(&mut self) -> bool {
        self.stopped =
            self.stopped || self.work >= self.work_limit || self.ends_within(Duration::ZERO);
        if !self.stopped {
            self.next_check = self.work.saturating_add(CLOCK_INTERVAL).min(self.work_limit);
        }
        self.stopped
    }
}
