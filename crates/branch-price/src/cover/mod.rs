//! Enumerate, then cover: the patterns that a packing can have are listed once, and what is left
//! is an exact cover with demands. These searches take turns with the tree.

mod account;
mod aside;
mod beam;
mod belief;
mod enumerate;
mod exact;
mod filter;
mod lanes;
mod making;
mod others;
pub mod parameters;
mod pool;
mod pooled;
pub mod reduce;
mod residual;
mod schedule;
mod searches;
#[cfg(test)]
mod tests;

pub use schedule::refute;
