//! The searches that methods run. Each can stop at the end of a turn and go on later.

pub mod beam;
pub mod choice;
pub mod counts;
pub mod dive;
pub mod exact_cover;
pub mod greedy;
pub mod pairs;
