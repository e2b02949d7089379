//! Checks a proof that an order needs some number of bins. `docs/proof-format.md` has the rules.
//!
//! The proof supposes a packing with one bin fewer, splits that case into branches, and closes
//! every branch. The checker takes only numbers from it, and finds each set of bins for itself.

pub(crate) mod branch;
mod dominance;
pub(crate) mod prices;
pub(crate) mod rejection;
mod rules;
pub(crate) mod search;
pub(crate) mod syntax;
pub(crate) mod table;
#[cfg(test)]
mod tests;

use branch::Branch;
use rejection::{Fault, Result, spend};
use search::Searcher;
use syntax::{Step, Text, read_step};

use crate::{Meter, Order};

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
    for (line, step) in text.lines() {
        let Some(step) = read_step(step, meter).transpose() else { continue };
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
