//! Floating-point noise: the `1219.1999999999998` that a program prints for 1219.2.

use crate::Decimal;

/// No measurement has this many significant digits, and a spreadsheet prints no more.
const LEAST_DIGITS: usize = 15;
/// Noise starts no earlier than after this many digits.
const SOUND_DIGITS: usize = 13;
/// The zeros or nines among the decimals that set noise apart from the digits that were meant.
const LEAST_RUN: usize = 5;
/// The digits that single precision holds.
const SINGLE_DIGITS: usize = 6;

/// The number that was meant, if the text is a short decimal with a rounding error.
pub fn without_noise(text: &str) -> Option<Decimal> {
    if text.len() <= LEAST_DIGITS {
        return None;
    }
    let (value, written) = (text.parse::<f64>().ok()?, significant(text));
    let to_digits = |count: usize| format!("{value:.*e}", count - 1);
    // Digits that no floating-point number prints were put there by someone who meant them.
    let is_printed = |text: String| significant(&text) == written;
    if !(LEAST_DIGITS..100).contains(&written.len())
        || !(is_printed(format!("{value:e}")) || is_printed(to_digits(written.len())))
    {
        return None;
    }
    let single = format!("{:e}", value as f32);
    if f64::from(value as f32) == value && significant(&single).len() <= SINGLE_DIGITS {
        return single.parse().ok();
    }
    let whole_digits = format!("{:.0}", value.trunc()).trim_start_matches('0').len();
    (SOUND_DIGITS..written.len().min(18)).find_map(|count| {
        let rounded = to_digits(count);
        let meant = significant(&rounded).len().max(whole_digits);
        (meant + LEAST_RUN <= count).then(|| rounded.parse().ok())?
    })
}

fn significant(text: &str) -> String {
    let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
    mantissa.replace(|c: char| !c.is_ascii_digit(), "").trim_matches('0').to_owned()
}
