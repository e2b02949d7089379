//! A paper file as it is written.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};

use crate::document::Format;

pub(super) type Names = BTreeMap<String, String>;

/// Whether a reader would see nothing of a text, or YAML's word for no value.
pub(super) fn is_blank(text: &str) -> bool {
    let is_unseen = |c: char| c.is_whitespace() || c.is_control() || "\u{200b}\u{feff}".contains(c);
    matches!(text.trim_matches(is_unseen), "" | "~" | "null" | "Null" | "NULL")
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a paper file with `tables` or `figures`")]
pub(super) struct PaperSpec {
    pub results: Option<PathBuf>,
    pub out: Option<PathBuf>,
    pub formats: Option<Formats>,
    pub names: Names,
    pub tables: Vec<Entry>,
    pub figures: Vec<Entry>,
    pub macros: BTreeMap<String, MacroSpec>,
}

/// A table or a figure.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an entry with a `name`")]
pub(super) struct Entry {
    pub name: String,
    pub table: Option<String>,
    pub figure: Option<String>,
    pub records: Words,
    pub from: Option<String>,
    pub ancestry: Option<String>,
    pub variants: Words,
    pub baseline: Option<String>,
    pub metric: Option<String>,
    pub group_by: Words,
    pub sets: Words,
    pub published: Words,
    pub columns: Words,
    pub names: Names,
    pub caption: Option<String>,
    pub latex_caption: Option<String>,
    pub notes: Option<String>,
    pub label: Option<String>,
    pub wide: bool,
    pub width: Option<Width>,
    pub formats: Option<Formats>,
}

/// A number that the text quotes, as a cell of one of the tables.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a macro with `table`, `row` and `column`")]
pub(super) struct MacroSpec {
    pub table: String,
    #[serde(default)]
    pub row: BTreeMap<String, String>,
    pub column: String,
    pub decimals: Option<u8>,
}

/// A list, or one word that stands for a list of one.
#[derive(Debug, Default)]
pub(super) struct Words(pub Vec<String>);

impl<'de> Deserialize<'de> for Words {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Words {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a name, or a list of names in [ ]")
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<Self, E> {
        Ok(Self(vec![word.to_owned()]))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, words: A) -> Result<Self, A::Error> {
        Vec::deserialize(de::value::SeqAccessDeserializer::new(words)).map(Self)
    }
}

#[derive(Debug, Deserialize)]
#[serde(try_from = "Words")]
pub(super) struct Formats(pub Vec<Format>);

impl TryFrom<Words> for Formats {
    type Error = String;

    fn try_from(Words(words): Words) -> Result<Self, String> {
        let known = [
            ("latex", Format::Latex),
            ("markdown", Format::Markdown),
            ("csv", Format::Csv),
            ("json", Format::Json),
            ("pdf", Format::Pdf),
            ("svg", Format::Svg),
        ];
        let format = |word: &String| {
            let found = known.iter().find(|(name, f)| name == word || f.extension() == word);
            let unknown = || cutbench_harness::unknown_name("format", word, known.map(|k| k.0));
            found.map(|&(_, format)| format).ok_or_else(unknown)
        };
        words.iter().map(format).collect::<Result<_, _>>().map(Self)
    }
}

/// A figure's width in millimetres.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Width(pub f64);

impl TryFrom<String> for Width {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let units = [("mm", 1.0), ("cm", 10.0), ("in", 25.4), ("pt", 25.4 / 72.27)];
        let with = |(unit, size): (&str, f64)| {
            Some(size * text.strip_suffix(unit)?.trim().parse::<f64>().ok()?)
        };
        let width = units.into_iter().find_map(with).filter(|mm| (40.0..=400.0).contains(mm));
        width.map(Self).ok_or_else(|| {
            format!("a width is 40mm to 400mm, in mm, cm, in or pt, and not `{text}`")
        })
    }
}
