//! Reads the text of a proof. Items are numbered from 1 there, and from 0 here.

use std::str::{FromStr, SplitAsciiWhitespace};

use super::rejection::Fault::{TooLarge, Unreadable};
use super::rejection::{Result, spend};
use crate::Meter;

/// The longest proof that is read.
pub const MAX_PROOF_BYTES: u64 = 256 << 20;
/// The longest line, and the most cuts in one. They bound the memory of a step.
const MAX_LINE_BYTES: usize = 32 << 20;
const MAX_CUTS: usize = 10_000;
const TICKS_PER_BYTE: usize = 16;

/// Items in rising order, each with a number.
pub type List<T> = Vec<(usize, T)>;

/// One line of a proof.
pub enum Step {
    /// The most that a bin holds, and the items' values.
    Certificate(u64, List<u64>),
    /// A number of bins, and their items.
    Fix(u32, Vec<usize>),
    Bound(Terms),
    /// The most that a bin is worth, and the prices.
    Keep(i64, Terms),
    /// Two items, and the item that they become.
    Pair(usize, usize, usize),
    /// The most bins that hold the set in the first branch, and the set.
    Count(u32, List<u32>),
}

/// Prices as they are written.
pub struct Terms {
    pub values: List<i64>,
    pub cuts: Vec<Cut>,
    /// Splits by their depth from 0, with their multipliers.
    pub counts: List<u64>,
}

pub struct Cut {
    pub penalty: u64,
    pub divisor: u32,
    pub weights: List<u32>,
}

/// A proof whose first and last lines have been read.
pub struct Text<'a> {
    text: &'a str,
    pub needs: u32,
    pub last_line: usize,
}

impl<'a> Text<'a> {
    pub fn open(text: &'a str) -> Result<Self> {
        TooLarge.unless(text.len() as u64 <= MAX_PROOF_BYTES, "the proof is above 256 MiB")?;
        let text = text.trim_ascii_end();
        let mut lines = text.lines().map(|line| Words(line.split_ascii_whitespace()));
        let mut heading = |word: &str, line: usize| {
            let missing = || Unreadable.because(format!("expected `{word}` and a number"));
            let read = |mut words: Words| {
                (words.0.next() == Some(word)).then_some(()).ok_or_else(missing)?;
                let number: u32 = words.number()?;
                words.end().map(|()| number)
            };
            lines.next().ok_or_else(missing).and_then(read).map_err(|error| error.at(line))
        };
        let known = heading("cutbench-proof", 1)? == 1;
        Unreadable.unless(known, "this checker reads only version 1 of the format")?;
        let (needs, last_line) =
            (heading("needs", 2)?, 1 + text.bytes().filter(|&byte| byte == b'\n').count());
        let whole = text.lines().next_back().map(str::trim_ascii) == Some("end");
        let ends = Unreadable.unless(whole, "the proof is cut off: its last line is not `end`");
        ends.map(|()| Self { text, needs, last_line }).map_err(|error| error.at(last_line))
    }

    /// The lines between those, each after its number.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        (1..self.last_line).zip(self.text.lines()).skip(2)
    }
}

/// The step on a line, unless it is blank or a comment.
pub fn read_step(line: &str, meter: Meter) -> Result<Option<Step>> {
    let (bytes, line) = (line.len(), line.trim_ascii());
    if line.is_empty() || line.starts_with('#') {
        return spend(meter, TICKS_PER_BYTE + bytes).map(|()| None);
    }
    TooLarge.unless(line.len() <= MAX_LINE_BYTES, "the line is above 32 MiB")?;
    spend(meter, TICKS_PER_BYTE * line.len())?;
    let mut parts = line.split(';').map(|part| Words(part.split_ascii_whitespace()));
    let mut words = parts.next().unwrap_or(Words("".split_ascii_whitespace()));
    let step = match words.0.next().unwrap_or_default() {
        "certificate" => Step::Certificate(words.number()?, words.list()?),
        "fix" => {
            Step::Fix(words.number()?, words.0.by_ref().take(3).map(item).collect::<Result<_>>()?)
        }
        "bound" => Step::Bound(terms(words.list()?, &mut parts)?),
        "keep" => Step::Keep(words.number()?, terms(words.list()?, &mut parts)?),
        "pair" => Step::Pair(words.item()?, words.item()?, words.item()?),
        "count" => Step::Count(words.number()?, words.list()?),
        other => return Err(Unreadable.because(format!("{} is not a rule", quoted(other)))),
    };
    Unreadable.unless(parts.next().is_none(), "this rule takes no `;`")?;
    words.end().map(|()| Some(step))
}

fn terms<'a>(values: List<i64>, parts: impl Iterator<Item = Words<'a>>) -> Result<Terms> {
    let mut terms = Terms { values, cuts: Vec::new(), counts: Vec::new() };
    for mut words in parts {
        match words.0.next() {
            Some("cut") => {
                TooLarge.unless(terms.cuts.len() < MAX_CUTS, "the step has over 10,000 cuts")?;
                let (penalty, divisor) = (words.number()?, words.number()?);
                Unreadable.unless(divisor > 0, "a cut's divisor must be above zero")?;
                terms.cuts.push(Cut { penalty, divisor, weights: words.list()? });
            }
            Some("counts") if terms.counts.is_empty() => terms.counts = words.list()?,
            _ => return Err(Unreadable.because("expected `cut`, or `counts` once, after `;`")),
        }
    }
    Ok(terms)
}

struct Words<'a>(SplitAsciiWhitespace<'a>);

impl Words<'_> {
    fn number<T: FromStr>(&mut self) -> Result<T> {
        number(self.0.next().unwrap_or_default())
    }

    fn item(&mut self) -> Result<usize> {
        item(self.0.next().unwrap_or_default())
    }

    fn list<T: FromStr>(&mut self) -> Result<List<T>> {
        let entry = |word: &str| {
            let no_entry = || Unreadable.because(format!("{} is not ITEM:NUMBER", quoted(word)));
            let (left, right) = word.split_once(':').ok_or_else(no_entry)?;
            Ok((item(left)?, number(right)?))
        };
        let list = self.0.by_ref().map(entry).collect::<Result<List<T>>>()?;
        let rises = list.is_sorted_by(|a, b| a.0 < b.0);
        Unreadable.unless(rises, "the items of a list must rise").map(|()| list)
    }

    fn end(mut self) -> Result<()> {
        Unreadable.unless(self.0.next().is_none(), "the line has too many words")
    }
}

fn number<T: FromStr>(word: &str) -> Result<T> {
    let refuse = |_| format!("expected a whole number within its range, found {}", quoted(word));
    word.parse().map_err(|error| Unreadable.because(refuse(error)))
}

fn item(word: &str) -> Result<usize> {
    number::<usize>(word)?.checked_sub(1).ok_or_else(|| Unreadable.because("items count from 1"))
}

fn quoted(word: &str) -> String {
    format!("{:?}", word.chars().take(40).collect::<String>())
}
