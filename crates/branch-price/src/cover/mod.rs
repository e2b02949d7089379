//! Enumerate, then cover: the patterns that a packing can have are listed once, and what is left
//! is an exact cover with demands.

mod account;
mod beam;
mod belief;
pub mod enumerate;
mod exact;
pub mod filter;
mod finish;
mod lanes;
mod making;
pub mod parameters;
pub mod pool;
mod pooled;
pub mod reduce;
mod residual;
mod schedule;
mod searches;

pub use schedule::refute;
