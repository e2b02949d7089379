//! What can be wrong with a run.

use serde::{Deserialize, Serialize};

use crate::layout::Layout;

/// The kinds of fault, the gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// Its bound or its number of bins is refuted.
    WrongClaim,
    /// The checker refuses its packing or its certificate.
    InvalidAnswer,
    /// One answer of a cut is wrong, though the search's is not.
    UnsoundCut,
    /// It gave no answer.
    Crash,
    /// It did not stop at its limits.
    Hang,
    /// Two runs with one seed differ.
    Unrepeatable,
}

impl Kind {
    /// Whether the solver or a cut said something untrue.
    pub fn is_wrong_answer(self) -> bool {
        self <= Self::UnsoundCut
    }

    /// What people call it.
    pub fn label(self) -> &'static str {
        match self {
            Self::WrongClaim | Self::InvalidAnswer => "wrong answer",
            Self::UnsoundCut => "unsound cut",
            Self::Crash => "crash",
            Self::Hang => "hang",
            Self::Unrepeatable => "unrepeatable",
        }
    }
}

/// The first wrong answer that a cut gave the search.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Misstep {
    pub cut: String,
    pub message: String,
    /// The packing of the node's items that refutes it.
    pub packing: Layout,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fault {
    pub kind: Kind,
    pub message: String,
    /// The instance, in the best packing that was found for it.
    pub layout: Layout,
    /// Whether that packing refutes the solver's bound.
    pub is_refuted: bool,
    /// The limit on work that stopped the run, if one did.
    pub work: Option<u64>,
    /// The time limit, if it was cut short to stop the run.
    pub seconds: Option<f64>,
    pub misstep: Option<Misstep>,
}

/// Above this capacity, the size of the numbers may be what a fault is about.
pub const SMALL_CAPACITY: u64 = 10_000;

/// What two faults share if they look alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Look {
    kind: Kind,
    words: String,
    is_large: bool,
    is_trivial: bool,
}

impl Fault {
    pub fn new(kind: Kind, message: impl Into<String>, layout: &Layout) -> Self {
        let (message, layout) = (message.into(), layout.clone());
        Self { kind, message, layout, is_refuted: false, work: None, seconds: None, misstep: None }
    }

    /// The first line of its message without the numbers.
    fn words(&self) -> String {
        let first = self.message.lines().next().unwrap_or_default();
        let general = first.split(" (its last line").next().unwrap_or_default();
        general.replace(|c: char| !c.is_alphabetic(), "")
    }

    pub fn look(&self) -> Look {
        Look {
            kind: self.kind,
            words: self.words(),
            is_large: self.layout.capacity > SMALL_CAPACITY,
            is_trivial: self.layout.items() <= 2,
        }
    }

    /// Whether `other`, on another instance, can stand for this fault. A wrong claim is better
    /// evidence than a cut's wrong answer.
    pub fn lives_on_in(&self, other: &Self) -> bool {
        let cut = |fault: &Self| fault.misstep.as_ref().map(|step| step.cut.clone());
        match (self.kind, other.kind) {
            (Kind::UnsoundCut, Kind::UnsoundCut) => cut(self) == cut(other),
            (Kind::UnsoundCut, kind) => kind.is_wrong_answer(),
            (Kind::Crash, Kind::Crash) => self.words() == other.words(),
            (own, kind) => own == kind,
        }
    }
}
