//! How long a search for faults, hard instances or good settings may go on.

/// The whole effort that a search may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Allowance {
    /// Wall-clock seconds.
    Seconds(f64),
    /// Runs of a solver. With no clock involved, the result repeats exactly.
    Cases(u64),
}

impl Allowance {
    /// The share of it that this much time, or this many runs, have used up.
    pub fn share_spent(self, seconds: f64, cases: u64) -> f64 {
        let (spent, all) = match self {
            Self::Seconds(all) => (seconds, all),
            Self::Cases(all) => (cases as f64, all as f64),
        };
        if spent < all { spent / all } else { 1.0 }
    }

    /// Whether nothing is left of it.
    pub fn is_spent(self, seconds: f64, cases: u64) -> bool {
        self.share_spent(seconds, cases) >= 1.0
    }
}
