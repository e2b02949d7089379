//! Takes in an instance file's bytes, and stops as soon as it is clear that they will be refused.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::error::Fault;
use super::file_kind::{START_BYTES, ZIP, describe};
use super::text::{too_large, unreadable};
use crate::InputError;

/// The largest instance file.
pub const MAX_FILE_BYTES: u64 = 256 << 20;
/// The longest line of any format, and the longest row of a table.
pub const MAX_ROW_BYTES: usize = 1 << 20;

pub enum Source {
    Text(Vec<u8>),
    /// A zip archive, which may be a workbook.
    Zip(Vec<u8>),
    /// A sentence that says what else the file is.
    Other(String),
}

pub fn row_too_long(line: usize) -> Fault {
    Fault::at(line, format!("this row is longer than the limit of {} MiB", MAX_ROW_BYTES >> 20))
}

pub fn open(path: &Path) -> Result<Source, InputError> {
    let file = File::open(path).map_err(|error| unreadable(path, error))?;
    let size = file.metadata().map_err(|error| unreadable(path, error))?.len();
    take_in(path, file, size)
}

/// `size` is what is known of it beforehand, which for a pipe is nothing.
pub fn take_in(path: &Path, mut input: impl Read, size: u64) -> Result<Source, InputError> {
    let mut bytes = Vec::new();
    let mut read_more = |bytes: &mut Vec<u8>, count: u64| {
        input.by_ref().take(count).read_to_end(bytes).map_err(|error| unreadable(path, error))
    };
    read_more(&mut bytes, START_BYTES)?;
    let is_zip = bytes.starts_with(ZIP) && size <= MAX_FILE_BYTES;
    if let Some(kind) = describe(&bytes).filter(|_| !is_zip) {
        return Ok(Source::Other(kind));
    }
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    while size.max(bytes.len() as u64) <= MAX_FILE_BYTES {
        if read_more(&mut bytes, MAX_ROW_BYTES as u64)? == 0 {
            return Ok(if is_zip { Source::Zip(bytes) } else { Source::Text(bytes) });
        }
        // UTF-16 takes two bytes for one. The exact length is checked once the text is decoded.
        let last_line = bytes.rsplit(is_line_end).next().unwrap_or_default();
        if !is_zip && last_line.len() > 2 * MAX_ROW_BYTES {
            let line = 1 + bytes.iter().filter(|&&byte| byte == b'\n').count();
            return Err(Fault { foreign: true, ..row_too_long(line) }.in_file(path));
        }
    }
    Err(too_large(path, MAX_FILE_BYTES))
}
