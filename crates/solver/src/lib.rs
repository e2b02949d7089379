//! The types that every solver shares, and the one lexicographic search. No I/O.

mod budget;
mod cut;
mod exact;
mod first_fit;
mod index_set;
mod instance;
mod items;
mod node;
mod outcome;
mod packing;
mod parameter;
mod random;
mod request;
mod search;
mod spec;
mod standing;
mod throttle;

pub use budget::{Budget, Limits};
pub use cut::{Cut, Hook};
pub use first_fit::first_fit_decreasing;
pub use instance::{Instance, InstanceError, ItemType, MAX_CAPACITY, MAX_ITEMS, MAX_VOLUME};
pub use items::Items;
pub use node::{Bins, Column, Node, Pick};
pub use outcome::{Certificate, CutStats, Outcome, Solver};
pub use packing::{Packing, Pattern};
pub use parameter::{Parameter, Values};
pub use random::Random;
pub use request::{Event, Observer, Request};
pub use search::{Cursor, Search, Step};
pub use spec::{CutSpec, Setup, SolverSpec};
pub use standing::Standing;
pub use throttle::Throttle;

/// For the crates of cutbench alone. Nothing here is promised to last.
#[doc(hidden)]
pub mod internal {
    pub use crate::exact::{Exact, GaveUp};
    pub use crate::first_fit::first_fit_in_time;
    pub use crate::spec::wrap_cut;
}
