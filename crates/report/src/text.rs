//! Text made to fit: a width, a sentence, or the name of a file.

use std::collections::{BTreeMap, BTreeSet};

/// Text of at most `width` characters, which ends in an ellipsis if it was longer.
pub(crate) fn clipped(text: &str, width: usize) -> String {
    match text.chars().count() > width {
        true => text.chars().take(width.saturating_sub(1)).chain(['…']).collect(),
        false => text.to_owned(),
    }
}

/// Lines of at most `width` characters, broken at spaces. A longer word gets a line of its own.
pub(crate) fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// A name as part of a file's name or address. Names that differ, even only in case, stay apart.
pub fn slug(name: &str) -> String {
    const LONGEST: usize = 40;
    let is_safe = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "-_".contains(c);
    let safe = |c: char| Some(c.to_ascii_lowercase()).filter(|&c| is_safe(c)).unwrap_or('_');
    if (1..=LONGEST).contains(&name.len()) && name.chars().all(is_safe) && !name.starts_with('-') {
        return name.to_owned();
    }
    let fnv = name
        .bytes()
        .fold(0x811c_9dc5_u32, |h, byte| (h ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    let start: String = name.trim_start_matches('-').chars().take(LONGEST).map(safe).collect();
    format!("{start}_{fnv:08x}")
}

/// The text with each word that has a name replaced by it.
pub(crate) fn replace_words(text: &str, names: &BTreeMap<String, String>) -> String {
    let word = |word: &str| {
        let bare = word.trim_end_matches([' ', ',', ';', ':', '.']).trim_end_matches("'s");
        names.get(bare).map_or(word.into(), |name| format!("{name}{}", &word[bare.len()..]))
    };
    text.split_inclusive(' ').map(word).collect()
}

/// `a`, `a and b`, or `a, b and c`, with no name twice.
pub(crate) fn listed<'n>(names: impl Iterator<Item = &'n str>) -> String {
    match distinct(names).split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        only => only.map_or("", |(name, _)| name).to_owned(),
    }
}

/// Each name once, in the order in which they first occur.
pub(crate) fn distinct<'n>(names: impl Iterator<Item = &'n str>) -> Vec<&'n str> {
    let mut seen = BTreeSet::new();
    names.filter(|name| seen.insert(*name)).collect()
}
