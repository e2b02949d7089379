//! Numbers as people write them: either decimal mark, and thousands in groups.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::error::{Fault, quote};
use super::noise::without_noise;
use super::notes::Notes;
use crate::{Decimal, DecimalMark};

const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// Whether the text holds digits, and otherwise only signs and separators.
pub fn looks_numeric(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || "+-.,;|\"eE".contains(c))
}

/// Whether `sign` splits the text as it would split thousands.
pub fn groups_thousands(text: &str, sign: char) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    text.split_once(sign).is_some_and(|(lead, rest)| {
        (1..=3).contains(&lead.len())
            && digits(lead)
            && !lead.starts_with('0')
            && rest.split(sign).all(|group| group.len() == 3 && digits(group))
    })
}

/// The decimal mark that a number proves by its form alone.
fn proven_mark(text: &str) -> Option<DecimalMark> {
    let at = text.rfind(['.', ','])?;
    let (sign, own, other) = match text.as_bytes()[at] {
        b'.' => ('.', DecimalMark::Point, DecimalMark::Comma),
        _ => (',', DecimalMark::Comma, DecimalMark::Point),
    };
    match (groups_thousands(text, sign), text.matches(sign).count()) {
        (true, 1) => None,
        (true, _) => Some(other),
        (false, _) => looks_numeric(text).then_some(own),
    }
}

/// Finds a file's decimal mark from all its numbers, each with its line.
///
/// `1,200` alone settles nothing. Nor does `1.200`, where `point_is_doubtful` says so of it.
pub fn find_mark<'a>(
    numbers: impl Iterator<Item = (usize, &'a str)>,
    point_is_doubtful: impl Fn(&str) -> bool,
) -> Result<DecimalMark, Fault> {
    let mut proven: Option<(DecimalMark, usize, &str)> = None;
    let mut doubt = None;
    for (line, text) in numbers.filter(|(_, text)| text.contains(['.', ','])) {
        match (proven_mark(text), proven) {
            (Some(mark), None) => proven = Some((mark, line, text)),
            (Some(mark), Some((first, first_line, first_text))) if mark != first => {
                let (text, first_text) = (quote(text), quote(first_text));
                let cause = format!(
                    "{text} has another decimal mark than {first_text} on line {first_line}"
                );
                return Err(Fault::at(line, cause));
            }
            (None, _) if doubt.is_none() && looks_numeric(text) => {
                doubt = (text.contains(',') || point_is_doubtful(text)).then_some((line, text));
            }
            _ => {}
        }
    }
    match (proven, doubt) {
        (Some((mark, ..)), _) => Ok(mark),
        (None, None) => Ok(DecimalMark::Point),
        (None, Some((line, text))) => Err(ambiguous(line, text, "")),
    }
}

pub fn ambiguous(line: usize, text: &str, further_reading: &str) -> Fault {
    let reading = |mark| parse(text, mark).map(|number| number.to_string()).unwrap_or_default();
    let cause = format!(
        "{} is ambiguous: pass --decimal point to read {}, or --decimal comma to read {}{}",
        quote(text),
        reading(DecimalMark::Point),
        reading(DecimalMark::Comma),
        further_reading,
    );
    Fault::at(line, cause)
}

/// The text with a decimal point, and without the signs between its thousands.
fn plain(text: &str, mark: DecimalMark) -> Cow<'_, str> {
    // East Asian keyboards type digits of their own width.
    let is_wide = |c: char| matches!(c, '０'..='９' | '．');
    if !text.is_ascii() && text.chars().all(is_wide) {
        return text.nfkc().collect();
    }
    let (decimal, grouping) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    if !text.contains(|c| c == ',' || c == grouping || SPACERS.contains(&c)) {
        return text.into();
    }
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let whole = match SPACERS.into_iter().chain([grouping]).find(|&s| groups_thousands(whole, s)) {
        Some(sign) => whole.replace(sign, ""),
        None => whole.to_owned(),
    };
    format!("{whole}.{fraction}").into()
}

/// Reads a number with every digit that it has.
pub fn parse(text: &str, mark: DecimalMark) -> Result<Decimal, String> {
    let plain = plain(text, mark);
    plain.parse().map_err(|cause: String| cause.replace(&quote(&plain), &quote(text)))
}

/// Reads the numbers of one file, and rounds floating-point noise with a warning.
pub struct Numbers<'a> {
    pub mark: DecimalMark,
    pub notes: &'a mut Notes,
}

impl Numbers<'_> {
    pub fn decimal(&mut self, line: usize, text: &str) -> Result<Decimal, String> {
        let Some(meant) = without_noise(&plain(text, self.mark)) else {
            return parse(text, self.mark);
        };
        let note = || format!("rounded {} to {meant}, as floating-point noise", quote(text));
        self.notes.add_for_row(line, "noise", note);
        Ok(meant)
    }

    /// Reads a whole number, such as a count or a demand. `what` names it in the error.
    pub fn whole(&mut self, line: usize, what: &str, text: &str) -> Result<u64, Fault> {
        let not_whole = || format!("{} is not a whole number", quote(text));
        (self.decimal(line, text).and_then(|number| number.scaled(0).ok_or_else(not_whole)))
            .map_err(|cause| Fault::at(line, format!("bad {what}: {cause}")))
    }

    /// Reads a length or a capacity that has no unit. `what` names it in the error.
    pub fn positive(&mut self, line: usize, what: &str, text: &str) -> Result<Decimal, Fault> {
        (self.decimal(line, text).and_then(above_zero))
            .map_err(|cause| Fault::at(line, format!("bad {what}: {cause}")))
    }
}

pub fn above_zero(number: Decimal) -> Result<Decimal, String> {
    if number.fixed() > 0 { Ok(number) } else { Err("it must be above zero".into()) }
}
