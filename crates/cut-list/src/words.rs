//! Splits names into words, and looks them up whatever their case and accents.

use std::collections::HashSet;
use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub(crate) use crate::vocabulary::*;

/// Words that mean the same. Case and accents make no difference.
pub(crate) struct Words(&'static str, OnceLock<HashSet<String>>);

impl Words {
    pub const fn new(words: &'static str) -> Self {
        Self(words, OnceLock::new())
    }

    /// Whether it has this word, which comes from [`words`].
    pub fn has(&self, word: &str) -> bool {
        self.all().contains(word)
    }

    pub fn has_any(&self, words: &[String]) -> bool {
        words.iter().any(|word| self.has(word))
    }

    /// The same, but a long word also counts as a part of another, as German and Chinese join them.
    pub fn occurs_in(&self, words: &[String]) -> bool {
        let is_telling = |own: &&String| {
            own.chars().count() >= if own.starts_with(|c| c >= '\u{3000}') { 2 } else { 6 }
        };
        let is_part = |own: &String| words.iter().any(|word| word.contains(own));
        self.has_any(words) || self.all().iter().filter(is_telling).any(is_part)
    }

    fn all(&self) -> &HashSet<String> {
        self.1.get_or_init(|| self.0.split_whitespace().map(fold).collect())
    }

    /// Whether there is one of its words among these, and each of the others `may_join` it.
    pub fn names(&self, words: &[String], may_join: impl Fn(&str) -> bool) -> bool {
        self.has_any(words) && words.iter().all(|word| self.has(word) || may_join(word))
    }
}

/// The last parts of compounds such as `Schnittlänge`, which are split off as words of their own.
const COMPOUND_ENDS: [&str; 14] = [
    "lange", "laenge", "length", "lengte", "langd", "lengde", "længde", "pituus", "menge",
    "anzahl", "长度", "長度", "長さ", "数量",
];

/// Words that are written as one, and mean what these do.
const SPELLED_OUT: [(&str, &str); 13] = [
    ("总长", "总 长"),
    ("總長", "總 長"),
    ("单长", "单 长"),
    ("單長", "單 長"),
    ("总数", "总 数量"),
    ("總數", "總 数量"),
    ("总根数", "总 根数"),
    ("构件数", "构件 数量"),
    ("单件根数", "单件 根数"),
    ("支数", "数量"),
    ("支數", "数量"),
    ("级别直径", "直径"),
    ("stabdurchmesser", "durchmesser"),
];

/// The text in lower case and without accents.
pub(crate) fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    // These letters do not come apart into a plain one and an accent.
    let plain = |letter: char| match letter {
        'ł' => 'l',
        'ø' => 'o',
        'ı' => 'i',
        'ς' => 'σ',
        other => other,
    };
    let letters = text.nfkd().flat_map(char::to_lowercase).filter(|&c| !is_combining_mark(c));
    letters.map(plain).collect::<String>().replace('ß', "ss")
}

/// The words of `CutLength_mm` are `cut`, `length` and `mm`.
pub(crate) fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for letter in text.chars().take(80) {
        if after_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_lower = letter.is_lowercase();
        spaced.push(letter);
    }
    let mut words = Vec::new();
    let spaced =
        fold(&spaced).replace("q.ta", "qta").replace("q.te", "qte").replace("к-во", "колво");
    for word in spaced.split(|c: char| !c.is_alphanumeric() && c != '∑') {
        if let Some((_, meaning)) = SPELLED_OUT.iter().find(|entry| entry.0 == word) {
            words.extend(meaning.split(' ').map(String::from));
            continue;
        }
        let start = COMPOUND_ENDS.iter().find_map(|end| word.strip_suffix(end));
        // `flange` is no compound.
        let (start, end) = word.split_at(start.map(str::len).filter(|&n| n >= 3).unwrap_or(0));
        words.extend([start, end].into_iter().filter(|word| !word.is_empty()).map(String::from));
    }
    words
}

pub(crate) fn yes_or_no(cell: &str) -> Option<bool> {
    let word = fold(cell);
    (YES.has(&word) || NO.has(&word)).then(|| YES.has(&word))
}

/// Whether a cell stands for the one above it.
pub(crate) fn is_ditto(cell: &str) -> bool {
    cell.len() < 16 && DITTO.has(&fold(cell).replace([' ', '.'], ""))
}

/// A name without what differs between two people's ways of typing it.
pub(crate) fn comparable(text: &str) -> String {
    let text = text.nfkc().collect::<String>().to_lowercase();
    text.trim_end_matches('.').split_whitespace().collect::<Vec<_>>().join(" ")
}
