//! A record's file, which is JSON Lines, either plain or compressed with gzip.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use cutbench_instances::{InputError, read_text};
use flate2::bufread::MultiGzDecoder;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const MAX_BYTES: u64 = 16 << 30;
/// A few megabytes can unpack to more than the machine has. This is some 3 million cases.
const MAX_UNPACKED_BYTES: u64 = 2 << 30;
const MAX_HEADER_BYTES: u64 = 1 << 20;

/// Whether a path ends in `.jsonl` or `.jsonl.gz`.
pub fn is_record_name(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    name.ends_with(".jsonl") || name.ends_with(".jsonl.gz")
}

/// The file's content, and whether it had to be unpacked.
pub(super) fn open(path: &Path) -> io::Result<(Box<dyn BufRead>, bool)> {
    let mut file = BufReader::new(File::open(path)?);
    Ok(match file.fill_buf()?.starts_with(GZIP_MAGIC) {
        true => (Box::new(BufReader::new(MultiGzDecoder::new(file))), true),
        false => (Box::new(file), false),
    })
}

pub(super) fn first_line(path: &Path) -> Option<String> {
    open(path).ok()?.0.take(MAX_HEADER_BYTES).lines().next()?.ok()
}

pub(super) fn text(path: &Path) -> Result<String, InputError> {
    // A pipe can be opened only once.
    let Some(Ok((unpacked, true))) = path.is_file().then(|| open(path)) else {
        return Ok(read_text(path, MAX_BYTES, None)?.content);
    };
    let mut text = String::new();
    let cause = match unpacked.take(MAX_UNPACKED_BYTES + 1).read_to_string(&mut text) {
        Ok(bytes) if bytes as u64 <= MAX_UNPACKED_BYTES => return Ok(text),
        Ok(_) => "it unpacks to more than the limit of 2 GiB; unpack it with gunzip".to_owned(),
        Err(error) => format!("damaged record: it cannot be unpacked: {error}"),
    };
    Err(InputError::new(path, Some(text.lines().count().max(1)), cause))
}
