//! Numbers as people read them: three significant digits at most.

/// Three digits and a unit: the first of `units`, or a later one for each factor of 1000.
fn three_digits(mut value: f64, units: &[&str]) -> String {
    let mut unit = 0;
    while value >= 999.5 && unit + 1 < units.len() {
        value /= 1000.0;
        unit += 1;
    }
    let places = usize::from(value < 9.995) + usize::from(value < 99.95);
    let is_whole = unit == 0 && (value - value.round()).abs() < 1e-9;
    format!("{value:.*}{}", if is_whole { 0 } else { places }, units[unit])
}

/// A count such as `12.3k`.
pub fn count(value: f64) -> String {
    three_digits(value, &["", "k", "M", "G", "T", "P"])
}

/// A mean of counts, such as `27.3`. It reads as a whole number only if it is one.
pub fn mean_count(value: f64) -> String {
    match (value - value.round()).abs() {
        ..1e-9 => format!("{:.0}", value.abs()),
        distance => {
            format!("{value:.*}", (1.0 - (2.0 * distance).log10()).floor().max(1.0) as usize)
        }
    }
}

/// A time such as `4.20ms`.
pub fn seconds(value: f64) -> String {
    three_digits(value * 1e6, &["µs", "ms", "s"])
}

/// A size such as `12.3MB`, where a MB is a million bytes.
pub(crate) fn bytes(value: f64) -> String {
    three_digits(value.round(), &["B", "kB", "MB", "GB", "TB"])
}

/// A factor such as `0.042`, `1.00` or `13.1k`.
pub(crate) fn ratio(value: f64) -> String {
    match value {
        9.995.. => count(value),
        0.0995.. => format!("{value:.2}"),
        0.000995.. => format!("{value:.*}", if value < 0.00995 { 4 } else { 3 }),
        _ => format!("{value:.1e}"),
    }
}

/// A share in whole percent. Only none and all are shown as 0% and 100%.
pub(crate) fn percent(share: f64) -> String {
    match (share * 100.0).round() {
        0.0 if share > 0.0 => "<1%".into(),
        100.0 if share < 1.0 => ">99%".into(),
        whole => format!("{whole}%"),
    }
}

pub(crate) fn p_value(p: f64) -> String {
    if p < 0.001 { "<0.001".into() } else { format!("{p:.3}") }
}

/// `1 instance` or `2 instances`.
pub fn counted(number: impl ToString, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_carries_into_the_next_unit() {
        assert_eq!(
            [0.0, 7.0, 2.5, 999.6, 12_345.0].map(count),
            ["0", "7", "2.50", "1.00k", "12.3k"]
        );
        assert_eq!([30.0, 27.25, 29.97, 0.004].map(mean_count), ["30", "27.2", "29.97", "0.004"]);
        assert_eq!([0.0009996, 61.0].map(seconds), ["1.00ms", "61.0s"]);
        assert_eq!([1.0, 0.042, 0.0042, 4.2e-5].map(ratio), ["1.00", "0.042", "0.0042", "4.2e-5"]);
        assert_eq!([0.0, 0.001, 0.999, 1.0].map(percent), ["0%", "<1%", ">99%", "100%"]);
    }
}
