//! Enumerate, then cover: the patterns that a packing can have are listed once, and what is left
//! is an exact cover with demands.

pub mod enumerate;
mod exact;
pub mod filter;
pub mod parameters;
pub mod pool;
mod pooled;
pub mod reduce;
mod residual;
mod schedule;

pub use schedule::refute;
