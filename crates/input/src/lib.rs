//! What all readers share: exact numbers, units, text, errors, and the problem that they make.
//!
//! `cutbench-instances` offers the public items, under the same names.

mod decimal;
#[doc(hidden)]
pub mod internal;
mod options;
mod plan;
mod problem;
mod unit;

pub use decimal::{Decimal, DecimalMark};
pub use internal::error::InputError;
pub use internal::source::MAX_FILE_BYTES;
pub use internal::text::{Encoding, Text, read_text};
pub use options::ReadOptions;
pub use plan::{Bars, Pieces};
pub use problem::{Part, Problem, content_hash, to_bpp};
pub use unit::{Length, Unit};
