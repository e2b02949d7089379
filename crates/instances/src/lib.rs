//! Instance files and seeded generators.

mod decimal;
mod error;
mod file_kind;
pub mod generate;
mod plan;
mod problem;
mod read;
mod text;
mod unit;

pub use decimal::{Decimal, DecimalMark};
pub use error::InputError;
pub use plan::{Bars, Pieces};
pub use problem::{Part, Problem, content_hash, to_bpp};
pub use read::{MAX_FILE_BYTES, ReadOptions, Reading, from_lengths, parse, read_file};
pub use text::{Encoding, Text, read_text};
pub use unit::{Length, Unit};
