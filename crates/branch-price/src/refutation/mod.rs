//! Shows that a list of patterns holds no packing, in steps that a proof can state.
//!
//! [`narrow`] finds item values that leave only a short list, and [`refute_pool`] searches that
//! list. As everywhere, the LP only steers: whole numbers drop a pattern or close a branch.

mod branch;
mod narrow;
mod program;
mod rows;
pub mod steps;
mod tree;

pub use narrow::narrow;
pub use tree::{Cover, refute_by_pricing, refute_pool};
