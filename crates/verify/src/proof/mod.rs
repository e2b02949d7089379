//! Checks a proof that an order needs some number of bins. `docs/proof-format.md` has the rules.
//!
//! The proof supposes a packing with one bin fewer, splits that case into branches, and closes
//! every branch. The checker takes only numbers from it, and finds each set of bins for itself.

pub(crate) mod branch;
mod dominance;
pub(crate) mod prices;
pub(crate) mod search;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;

use crate::{Meter, Order};
use branch::Branch;
use search::Searcher;
use syntax::{Step, Text, read_step};

/// The longest proof that is read.
pub const MAX_PROOF_BYTES: u64 = 256 << 20;
/// The most entries in all the branches that wait for their turn: under 1 GiB.
const MAX_WAITING: usize = 1 << 24;

/// What a valid proof shows, and its shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proven {
    /// No packing has fewer bins than this.
    pub bound: u64,
    /// The number of steps.
    pub steps: u64,
    /// How many of them split a branch.
    pub splits: u64,
}

/// The way in which a proof is not accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The text is not a proof in this format.
    Unreadable,
    /// A step does not follow.
    Invalid,
    /// It passes one of the checker's limits on size. It may still be true.
    TooLarge,
    /// The meter stopped the check. It may still be true.
    OutOfBudget,
}

/// Why a proof is not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct Rejection {
    /// Its kind.
    pub fault: Fault,
    /// The line of the proof, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

pub(crate) type Result<T> = std::result::Result<T, Rejection>;

impl Fault {
    pub(crate) fn because(self, cause: impl Into<String>) -> Rejection {
        Rejection { fault: self, line: 1, cause: cause.into() }
    }

    /// This fault, unless the condition holds.
    pub(crate) fn unless(self, holds: bool, cause: &str) -> Result<()> {
        if holds { Ok(()) } else { Err(self.because(cause)) }
    }
}

impl Rejection {
    pub(crate) fn at(self, line: usize) -> Self {
        Self { line, ..self }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub length: u64,
    pub demand: u64,
}

/// Lots of 1, 2, 4... copies, of which some add up to any number up to `copies`.
pub(crate) fn lots(mut copies: u64) -> impl Iterator<Item = u64> {
    (0..64).map_while(move |power| {
        let lot = copies.min(1 << power);
        copies -= lot;
        (lot > 0).then_some(lot)
    })
}

pub(crate) fn spend(meter: Meter, ticks: usize) -> Result<()> {
    Fault::OutOfBudget.unless(!meter(ticks as u64), "the check ran out of its budget")
}

/// Checks the text of a proof for this order.
pub fn check_proof(order: &Order, text: &str, meter: Meter) -> Result<Proven> {
    let text = Text::open(text)?;
    let mut proven = Proven { bound: text.needs.into(), steps: 0, splits: 0 };
    let mut searcher = Searcher::default();
    // The branch in hand is the last. Each has the total size of those below it.
    let mut open: Vec<(Branch, usize)> = Vec::new();
    if let Some(bins) = text.needs.checked_sub(1) {
        open.push((Branch::root(order, bins)?, 0));
    }
    for (line, step) in text.steps() {
        let step = read_step(step, meter);
        let take = |step: Step| {
            let none_open = || Fault::Invalid.because("every branch is closed before this step");
            let (branch, mut below) = open.pop().ok_or_else(none_open)?;
            spend(meter, branch.size())?;
            proven.steps += 1;
            proven.splits += u64::from(matches!(step, Step::Pair(..) | Step::Count(..)));
            for next in branch.take(&step, &mut searcher, meter)?.into_iter().rev() {
                Fault::TooLarge.unless(below <= MAX_WAITING, "too many branches are open")?;
                let size = next.size();
                open.push((next, below));
                below += size;
            }
            Ok(())
        };
        step.and_then(take).map_err(|rejection| rejection.at(line))?;
    }
    let closed = Fault::Invalid.unless(open.is_empty(), "the proof ends, but a branch is open");
    closed.map(|()| proven).map_err(|rejection| rejection.at(text.last_line))
}
