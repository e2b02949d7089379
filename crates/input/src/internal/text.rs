//! Turns a file's bytes into text with `\n` line ends, however it was saved.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::InputError;

/// A character encoding, parsed from a label such as `windows-1251`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        encoding_rs::Encoding::for_label(label.as_bytes()).map(Self).ok_or_else(|| {
            format!("unknown encoding `{label}`; examples: windows-1251, shift_jis, gbk")
        })
    }
}

/// A decoded file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Text {
    /// The text, with `\n` line ends and no byte-order or end-of-file mark.
    pub content: String,
    /// A warning for the user, if the encoding had to be guessed.
    pub note: Option<String>,
}

/// Reads a text file of at most `max_bytes`. `encoding` serves files that are not Unicode.
pub fn read_text(
    path: &Path,
    max_bytes: u64,
    encoding: Option<Encoding>,
) -> Result<Text, InputError> {
    let file = File::open(path).map_err(|error| unreadable(path, error))?;
    let size = file.metadata().map_err(|error| unreadable(path, error))?.len();
    if size > max_bytes {
        return Err(too_large(path, max_bytes));
    }
    // A pipe has no size to ask for.
    let mut bytes = Vec::new();
    file.take(max_bytes + 1).read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    if bytes.len() as u64 > max_bytes {
        return Err(too_large(path, max_bytes));
    }
    to_text(path, bytes, encoding)
}

pub fn unreadable(path: &Path, error: std::io::Error) -> InputError {
    InputError::new(path, None, format!("cannot read it: {error}"))
}

pub fn too_large(path: &Path, max_bytes: u64) -> InputError {
    InputError::foreign(path, format!("larger than the limit of {} MiB", max_bytes >> 20))
}

/// Decodes the bytes of the file at `path`.
pub fn to_text(
    path: &Path,
    bytes: Vec<u8>,
    encoding: Option<Encoding>,
) -> Result<Text, InputError> {
    let (content, guess) = decode(bytes, encoding);
    let content = normalise(content);
    let is_binary = |byte: &u8| *byte < 9;
    let start = &content.as_bytes()[..content.len().min(1024)];
    if start.iter().filter(|byte| is_binary(byte)).count() > 2 + start.len() / 100 {
        let is_foreign = !start[0].is_ascii_digit();
        let cause = if is_foreign { "not a text file" } else { "damaged by binary data" };
        return Err(InputError { foreign: is_foreign, ..InputError::new(path, Some(1), cause) });
    }
    let note = guess.map(|name| {
        format!("{}: not UTF-8, so read as {name}; --encoding chooses another", path.display())
    });
    Ok(Text { content, note })
}

fn decode(bytes: Vec<u8>, chosen: Option<Encoding>) -> (String, Option<&'static str>) {
    let marked = encoding_rs::Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or_else(|| unmarked_utf16(&bytes)) {
        return (encoding.decode(&bytes).0.into_owned(), None);
    }
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return (text, None),
        Err(error) => error.into_bytes(),
    };
    if let Some(text) = mend_stray_bytes(&bytes).filter(|_| chosen.is_none()) {
        return (text, Some("UTF-8 with some windows-1252"));
    }
    let encoding = chosen.map_or_else(|| guess_code_page(&bytes), |Encoding(encoding)| encoding);
    (encoding.decode(&bytes).0.into_owned(), chosen.is_none().then(|| encoding.name()))
}

/// UTF-8 that someone edited with a legacy editor.
fn mend_stray_bytes(bytes: &[u8]) -> Option<String> {
    let chunks = || bytes.utf8_chunks();
    let accents = chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    let strays: usize = chunks().map(|chunk| chunk.invalid().len()).sum();
    let mend = |chunk: std::str::Utf8Chunk| {
        chunk.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
    };
    (accents.count() > 2 * strays).then(|| chunks().map(mend).collect())
}

/// These files are mostly ASCII, so in UTF-16 every other byte is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let pairs = || bytes.chunks_exact(2).take(512);
    let mostly = |test: fn(&[u8]) -> bool| 2 * pairs().filter(|p| test(p)).count() > pairs().len();
    if mostly(|pair| pair[0] != 0 && pair[1] == 0) {
        Some(UTF_16LE)
    } else {
        mostly(|pair| pair[0] == 0 && pair[1] != 0).then_some(UTF_16BE)
    }
}

/// Single accents are too little for the detector to go on; words in another script are enough.
fn guess_code_page(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let sample = &bytes[..bytes.len().min(1 << 16)];
    if !sample.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii())) {
        return WINDOWS_1252;
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(sample, sample.len() == bytes.len());
    Some(detector.guess(None, false)).filter(|&guess| guess != UTF_8).unwrap_or(WINDOWS_1252)
}

fn normalise(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let end = text.trim_end_matches(|c: char| c == '\u{1a}' || c.is_whitespace()).len();
    if let Some(mark) = text[end..].find('\u{1a}') {
        text.truncate(end + mark);
    }
    text
}
