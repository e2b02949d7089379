//! Searches for the instances on which a solver is wrong or slow. It knows no solver by name.
//!
//! A `campaign` draws trials, `examine` runs and judges each in a child process, and `diagnose`
//! turns a fault into a small instance and the cuts to blame. `hunt` climbs towards hard instances.
//! All of them change instances by the same `moves`.

mod audit;
mod campaign;
mod deadline;
mod diagnose;
mod dice;
mod draw;
mod examine;
mod fault;
mod hunt;
mod isolate;
mod knobs;
mod layout;
mod moves;
mod reference;
mod scan;
mod schedule;
mod shrink;
mod subject;
mod trial;

/// For the crates of cutbench alone. Nothing here is promised to last.
#[doc(hidden)]
pub mod internal {
    pub use crate::campaign::{Campaign, Event};
    pub use crate::diagnose::Finding;
    pub use crate::fault::Kind;
    pub use crate::hunt::{Bag, Event as HuntEvent, Hunt, Metric, Origin, Reading};
    pub use crate::layout::Layout;
    pub use crate::subject::{Lab, Subject};
    pub use crate::trial::Tally;
}
