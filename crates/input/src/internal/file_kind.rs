//! Recognises files that hold no instance as they are, so that the user hears what they are.

/// How much of a file [`describe`] needs.
pub const START_BYTES: u64 = 4096;

pub const ZIP: &[u8] = b"PK\x03\x04";

const ARCHIVES: [(&[u8], &str); 9] = [
    (ZIP, "a zip"),
    (b"PK\x05\x06", "a zip"),
    (b"\x1f\x8b", "a gzip"),
    (b"\x1f\x9d", "a Unix compress"),
    (b"BZh", "a bzip2"),
    (b"\xfd7zXZ\0", "an xz"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard"),
    (b"7z\xbc\xaf\x27\x1c", "a 7z"),
    (b"Rar!\x1a\x07", "a RAR"),
];
const DOCUMENTS: [(&[u8], &str); 4] = [
    (b"%PDF-", "this is a PDF document, which is not read"),
    (b"\x89PNG", "this is a picture, which is not read"),
    (b"\xff\xd8\xff", "this is a picture, which is not read"),
    (
        b"\xd0\xcf\x11\xe0",
        "this is an old Office file such as .xls, or one with a password; save it as plain .xlsx \
         or as CSV",
    ),
];

/// What a file that starts with these bytes is, and what to do with it, if it is of a known kind.
pub fn describe(start: &[u8]) -> Option<String> {
    let find = |kinds: &[(&[u8], &'static str)]| {
        kinds.iter().find(|(magic, _)| start.starts_with(magic)).map(|kind| kind.1)
    };
    if start.starts_with(ZIP) && start.windows(18).any(|name| name == b"oasis.opendocument") {
        return Some("this is an OpenDocument file; save it as .xlsx or as CSV".into());
    }
    let archive = find(&ARCHIVES).or(is_tar(start).then_some("a tar"));
    (archive.map(|kind| format!("this is {kind} archive; unpack it first")))
        .or_else(|| find(&DOCUMENTS).map(Into::into))
        .or_else(|| describe_text(&String::from_utf8_lossy(start)))
}

/// The oldest tar files have no magic word, but every one has a checksum in its first block.
fn is_tar(start: &[u8]) -> bool {
    let Some(block) = start.get(..512).filter(|block| block.contains(&0)) else { return false };
    let stated = String::from_utf8_lossy(&block[148..156]);
    let blanked = block[..148].iter().chain(&[b' '; 8]).chain(&block[156..]);
    let sum: u32 = blanked.map(|&byte| u32::from(byte)).sum();
    u32::from_str_radix(stated.trim_matches([' ', '\0']), 8) == Ok(sum)
}

/// The same for text in a data language.
pub fn describe_text(text: &str) -> Option<String> {
    let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim);
    let is_code = |line: &&str| !line.is_empty() && !line.starts_with(['%', '#', '/', '*']);
    let code = lines.take(200).filter(is_code).flat_map(|line| line.chars().chain(['\n']));
    let code: String = code.take(START_BYTES as usize).collect();
    let opens = |bracket: char, next: fn(char) -> bool| {
        code.strip_prefix(bracket).is_some_and(|rest| rest.trim_start().starts_with(next))
    };
    // A title such as `[2026] Kitchen` is no array.
    let is_array = opens('[', |next| "{[\"".contains(next))
        || code.starts_with('[') && code.chars().all(|c| "[]0123456789.,-e \t\n".contains(c));
    let language = if is_array || opens('{', |next| "\"}".contains(next)) {
        "JSON"
    } else if opens('<', |next| "?!".contains(next)) || code.starts_with("<html") {
        "XML or HTML"
    } else if is_ampl(&code) {
        "AMPL data"
    } else if is_minizinc(&code) {
        "MiniZinc data"
    } else {
        return None;
    };
    Some(format!("this is {language}, a format that is not read; write the lengths as CSV or BPP"))
}

fn is_ampl(code: &str) -> bool {
    let mut words = code.split(|c: char| c.is_whitespace() || matches!(c, ';' | ':'));
    let first = words.find(|word| !matches!(*word, "" | "data"));
    matches!(first, Some("param" | "set")) && code.contains(":=")
}

/// Whether it starts with assignments such as `n = 2;`. Excel's `sep=;` assigns nothing.
fn is_minizinc(code: &str) -> bool {
    let assigns = |statement: &str| {
        statement.split_once('=').is_some_and(|(name, value)| {
            let mut name = name.trim().chars();
            name.next().is_some_and(|first| first.is_ascii_alphabetic())
                && name.all(|c| c.is_ascii_alphanumeric() || c == '_')
                && !value.trim().is_empty()
        })
    };
    let statements = || code.trim_end().split_terminator(';');
    (code.contains(';') || code.contains('[')) && statements().take(3).all(assigns)
}
