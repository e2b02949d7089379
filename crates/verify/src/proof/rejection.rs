//! Why a proof is not accepted.

use crate::Meter;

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

pub(crate) fn spend(meter: Meter, ticks: usize) -> Result<()> {
    Fault::OutOfBudget.unless(!meter(ticks as u64), "the check ran out of its budget")
}

/// Makes room in a list, so that a lack of memory stops the check and not the program.
pub(crate) fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<()> {
    Fault::TooLarge.unless(list.try_reserve_exact(more).is_ok(), "the memory ran out")
}
