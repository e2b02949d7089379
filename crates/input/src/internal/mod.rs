//! For the crates of cutbench alone. Nothing here is promised to last.

pub mod caveats;
pub mod error;
pub mod file_kind;
pub mod lengths;
pub mod lines;
mod noise;
pub mod notes;
pub mod numbers;
pub mod rows;
pub mod source;
pub mod text;
