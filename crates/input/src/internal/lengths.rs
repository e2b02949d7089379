//! Lengths as people write them: `700 mm`, `23 1/2`, `23½"` and `5' 4-1/2"`.

use std::str::FromStr;

use super::error::quote;
use super::numbers::{self, above_zero, looks_numeric};
use crate::{Decimal, DecimalMark, Length, Unit};

pub const ONE_STOCK_LENGTH: &str =
    "several stock lengths are not supported, since all bars of an instance have one length";

const FRACTIONS: [(char, &str); 9] = [
    ('½', "1/2"),
    ('¼', "1/4"),
    ('¾', "3/4"),
    ('⅛', "1/8"),
    ('⅜', "3/8"),
    ('⅝', "5/8"),
    ('⅞', "7/8"),
    ('⅓', "1/3"),
    ('⅔', "2/3"),
];

/// Reads a decimal number, as the file writes them.
type ReadNumber<'a> = dyn FnMut(&str) -> Result<Decimal, String> + 'a;

fn is_fraction_sign(sign: char) -> bool {
    matches!(sign, '/' | '⁄') || FRACTIONS.iter().any(|fraction| fraction.0 == sign)
}

pub fn has_fraction(text: &str) -> bool {
    text.contains(is_fraction_sign)
}

/// The text without the sign that a program puts before a length that it has rounded.
pub fn without_tilde(text: &str) -> &str {
    text.trim_start_matches(['~', '≈']).trim_start()
}

/// The text from its first digit to its last, from which the decimal mark is found.
pub fn digits_of(text: &str) -> &str {
    without_tilde(text)
        .trim_end_matches(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | ','))
        .trim_end_matches(|c: char| !c.is_ascii_digit())
}

/// The length, with whichever decimal mark reads it. Good for telling a length from a word.
pub fn guess(text: &str) -> Option<Length> {
    let read = |mark| parse(without_tilde(text), &mut |text| numbers::parse(text, mark)).ok();
    read(DecimalMark::Point).or_else(|| read(DecimalMark::Comma))
}

pub fn looks_like_length(text: &str) -> bool {
    looks_numeric(text) || guess(text).is_some()
}

/// Reads a length exactly. Several terms, such as feet and inches, give the unit of the last.
pub fn parse(text: &str, number: &mut ReadNumber) -> Result<Length, String> {
    let cause = match number(text) {
        Ok(value) => return Ok(value.into()),
        Err(cause) => cause,
    };
    let unit_start = text.trim_end_matches(|c: char| !c.is_numeric()).len();
    let unit = Unit::named(&text[unit_start..]);
    if let Some(value) = unit.and_then(|_| number(&text[..unit_start]).ok()) {
        return Ok(Length { value, unit });
    }
    let mut sum: Option<Length> = None;
    let mut rest = text;
    while !rest.is_empty() {
        let (amount, word, after) = split_term(rest);
        let unit = match (word, sum.and_then(|sum| sum.unit)) {
            ("", Some(Unit::Foot)) => Some(Unit::Inch),
            ("", None) if has_fraction(amount) => None,
            _ => Some(Unit::named(word).ok_or(&cause)?),
        };
        let value = if has_fraction(amount) { fraction(amount, text)? } else { number(amount)? };
        let term = Length { value, unit };
        sum = Some(sum.map_or(Some(term), |sum| add_finer(sum, term)).ok_or(&cause)?);
        rest = after.trim_start_matches(['-', '–', ' ']);
    }
    sum.ok_or(cause)
}

/// The first amount, the word after it, and the rest.
fn split_term(text: &str) -> (&str, &str, &str) {
    let in_amount = |c: char| {
        c.is_ascii_digit() || c.is_whitespace() || ".,-".contains(c) || is_fraction_sign(c)
    };
    let (amount, rest) = text.split_at(text.find(|c| !in_amount(c)).unwrap_or(text.len()));
    let ends_word = |c: char| c.is_numeric() || c.is_whitespace() || matches!(c, '-' | '–');
    let (word, rest) = rest.split_at(rest.find(ends_word).unwrap_or(rest.len()));
    (amount.trim(), word, rest)
}

/// `4 in` may follow `5 ft`, but neither `14 in` nor `4 mm` may.
fn add_finer(sum: Length, term: Length) -> Option<Length> {
    let (coarse, fine) = sum.unit.zip(term.unit)?;
    let one = Length { value: Decimal::new(1, 0), unit: sum.unit }.value_in(term.unit)?;
    let fits = fine < coarse
        && fine.is_imperial() == coarse.is_imperial()
        && term.value.fixed() < one.fixed();
    let value = sum.value_in(term.unit)?.plus(term.value).filter(|_| fits)?;
    Some(Length { value, ..term })
}

/// Reads `1/2`, `23 1/2`, `23-1/2` or `23½`. The error speaks of `whole_text`.
fn fraction(amount: &str, whole_text: &str) -> Result<Decimal, String> {
    let spelled = FRACTIONS.iter().fold(amount.replace('⁄', "/"), |text, (sign, spelled)| {
        text.replace(*sign, &format!(" {spelled}"))
    });
    let parts = || {
        let (top, denominator) = spelled.split_once('/')?;
        let is_gap = |c: char| c.is_whitespace() || c == '-';
        let (whole, numerator) = top.trim().rsplit_once(is_gap).unwrap_or(("0", top.trim()));
        let whole: u64 = whole.trim_end_matches(is_gap).parse().ok()?;
        let (numerator, denominator): (u64, u32) =
            (numerator.parse().ok()?, denominator.trim().parse().ok()?);
        // `90/45` and `1200/2400` are two lengths.
        let is_fraction = match numerator < denominator.into() {
            true => denominator <= 12 || denominator.is_power_of_two() && denominator <= 256,
            false => whole == 0 && denominator.is_power_of_two() && denominator <= 16,
        };
        is_fraction.then_some((whole, numerator, denominator))
    };
    let (whole, numerator, denominator) =
        parts().ok_or_else(|| format!("{} is not a number", quote(whole_text)))?;
    let part = Decimal::new(numerator, 0).times_fraction(1, denominator);
    part.and_then(|part| part.plus(Decimal::new(whole, 0))).ok_or_else(|| {
        format!("{} has no exact decimal form; write it as a decimal number", quote(whole_text))
    })
}

impl FromStr for Length {
    type Err = String;

    /// Reads a length with a decimal point. The error is a sentence about the text.
    fn from_str(text: &str) -> Result<Self, String> {
        parse(text.trim(), &mut str::parse)
    }
}

impl Length {
    /// Reads the one length of the stock, which must be above zero.
    pub fn parse_capacity(text: &str) -> Result<Self, String> {
        let lengths = text.split([',', ';', '+', '/', ' ']).filter(|part| guess(part).is_some());
        match text.parse::<Self>() {
            Ok(length) => above_zero(length.value).map(|_| length),
            Err(_) if lengths.count() > 1 => Err(format!(
                "if {} is one length, write it like 2400, 2.4m or 8ft6in; {ONE_STOCK_LENGTH}",
                quote(text)
            )),
            Err(cause) => Err(cause),
        }
    }
}
