//! Instance files and seeded generators.

pub mod generate;
mod read;

#[doc(hidden)]
pub use cutbench_input::internal;
pub use cutbench_input::{
    Bars, Decimal, DecimalMark, Encoding, InputError, Length, MAX_FILE_BYTES, Part, Pieces,
    Problem, ReadOptions, Text, Unit, content_hash, read_text, to_bpp,
};
pub use read::{Reading, from_lengths, parse, read_file};
