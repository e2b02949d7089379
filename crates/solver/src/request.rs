//! All that one solve is given besides its instance.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::{Budget, Limits};

/// What a solver tells while it runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Where the solve stands. Nothing has verified these numbers yet.
    #[non_exhaustive]
    Bounds {
        /// The bins of the best packing so far.
        bins: u64,
        /// The best lower bound so far.
        lower_bound: u64,
    },
    /// A line about what the solver is doing.
    Log(fmt::Arguments<'a>),
}

/// Receives the events of a solve, on the solver's thread.
pub type Observer = Arc<dyn Fn(Event) + Send + Sync>;

/// The limits and the seed of a solve, and the ways to watch and to stop it.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Request {
    /// When to stop.
    pub limits: Limits,
    /// Starts the solver's random numbers. The same seed gives the same counters.
    pub seed: u64,
    /// Once this is set, the solver stops as it does at a limit.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Who is told of progress. It never changes the search.
    pub observer: Option<Observer>,
    /// Whether a proof will be asked for, so that the solver may write its steps down as it goes.
    /// It never changes the search.
    pub wants_proof: bool,
}

impl Request {
    /// These limits with seed 0, and nobody watching.
    pub fn new(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// This request with another seed.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Starts the clock of a budget that obeys the limits and the interrupt.
    pub fn budget(&self) -> Budget {
        Budget::start(&self.limits).interrupted_by(self.interrupt.clone())
    }

    /// Tells of the best packing and bound so far.
    pub fn report(&self, bins: u64, lower_bound: u64) {
        self.tell(Event::Bounds { bins, lower_bound });
    }

    /// Tells what the solver is doing. The line is formatted only if someone reads it.
    pub fn log(&self, line: fmt::Arguments) {
        self.tell(Event::Log(line));
    }

    fn tell(&self, event: Event) {
        if let Some(observer) = &self.observer {
            observer(event);
        }
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { limits, seed, .. } = self;
        out.debug_struct("Request").field("limits", limits).field("seed", seed).finish()
    }
}
