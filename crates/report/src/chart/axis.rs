//! Axes: their ranges and ticks.

use super::svg::CHARACTER;

/// One axis of a [`Plot`](super::Plot). Its range covers the data and ends on round numbers.
#[derive(Clone, Debug)]
pub struct Axis {
    pub(super) label: String,
    is_log: bool,
    range: Option<(f64, f64)>,
    named_ticks: Vec<(f64, String)>,
}

impl Axis {
    /// An evenly divided axis.
    pub fn linear(label: &str) -> Self {
        Self { label: label.to_owned(), is_log: false, range: None, named_ticks: Vec::new() }
    }

    /// A logarithmic axis. Values of zero or less are drawn at its low end.
    pub fn log(label: &str) -> Self {
        Self { is_log: true, ..Self::linear(label) }
    }

    /// Fixes the range. Values outside it are drawn at its ends.
    pub fn range(mut self, low: f64, high: f64) -> Self {
        self.range = Some((low, high)).filter(|_| low < high && (low > 0.0 || !self.is_log));
        self
    }

    /// Replaces the round numbers by these ticks.
    pub fn ticks(mut self, ticks: impl IntoIterator<Item = (f64, String)>) -> Self {
        self.named_ticks = ticks.into_iter().collect();
        self
    }

    /// What a value stands for, if the axis has a tick of that name.
    pub(super) fn name_of(&self, value: f64) -> Option<&str> {
        self.named_ticks.iter().find(|tick| tick.0 == value).map(|tick| tick.1.as_str())
    }

    /// Lays the axis out for these values, between two coordinates of the picture.
    pub(super) fn fit(&self, values: impl Iterator<Item = f64>, pixels: (f64, f64)) -> Scale {
        let usable = values.filter(|value| value.is_finite() && (*value > 0.0 || !self.is_log));
        let spread = usable.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = self.range.or(spread).unwrap_or((1.0, 10.0));
        let round = if self.is_log { log_ticks(low, high) } else { linear_ticks(low, high) };
        let ends = (round[0].0, round[round.len() - 1].0);
        let (low, high) = self.range.unwrap_or(ends);
        let mut ticks = if self.named_ticks.is_empty() { round } else { self.named_ticks.clone() };
        let slack = |end: f64| end.abs() * 1e-9;
        ticks.retain(|(value, _)| (low - slack(low)..=high + slack(high)).contains(value));
        let mut scale = Scale { is_log: self.is_log, low, high, pixels, ticks };
        scale.thin_ticks();
        scale
    }
}

/// An axis that has been laid out.
pub(super) struct Scale {
    is_log: bool,
    pub low: f64,
    pub high: f64,
    pub pixels: (f64, f64),
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    /// Leaves out ticks whose labels would run into each other. The last one always stays.
    fn thin_ticks(&mut self) {
        let is_horizontal = self.pixels.0 < self.pixels.1;
        let longest = self.ticks.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0);
        let room = if is_horizontal { CHARACTER * (longest + 1) as f64 } else { 2.0 * CHARACTER };
        let mut ticks = std::mem::take(&mut self.ticks);
        ticks.sort_by(|a, b| b.0.total_cmp(&a.0));
        ticks.dedup_by(|next, kept| (self.at(next.0) - self.at(kept.0)).abs() < room);
        self.ticks = ticks.into_iter().rev().collect();
    }

    /// The coordinate of a value.
    pub fn at(&self, value: f64) -> f64 {
        let warp = |value: f64| if self.is_log { value.ln() } else { value };
        let (low, high) = (warp(self.low), warp(self.high));
        let share = (warp(value.max(self.low).min(self.high)) - low) / (high - low);
        self.pixels.0 + share * (self.pixels.1 - self.pixels.0)
    }
}

/// At least two multiples of a round step that enclose the range.
fn linear_ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let span = if high > low { high - low } else { low.abs().max(1.0) };
    let power = (span / 6.0).log10().floor();
    let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * 10f64.powf(power));
    let step = steps.into_iter().find(|step| span / step <= 6.5).unwrap_or(steps[3]);
    let places = (-(step.log10() + 1e-9).floor()).max(0.0) as usize;
    let first = (low / step + 1e-9).floor();
    let count = ((high / step - 1e-9).ceil() - first).max(1.0) as u32;
    let label = |value: f64| match step {
        1e6.. if value != 0.0 => format!("{}M", (value / 1e6).round()),
        1e4.. if value != 0.0 => format!("{}k", (value / 1e3).round()),
        _ => format!("{value:.places$}"),
    };
    (0..=count).map(|i| (first + f64::from(i)) * step).map(|value| (value, label(value))).collect()
}

/// At least two ticks that enclose the range: at 1, 2 and 5 if it is short, else at powers of ten.
fn log_ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let first = (low.log10() + 1e-9).floor() as i32;
    let decades = ((high.log10() - 1e-9).ceil() as i32 - first).max(1);
    if high / low <= 100.0 && first >= -5 {
        let tick = |factor: f64, power: i32| {
            let value = factor * 10f64.powi(power);
            let label = match power {
                ..3 => format!("{value:.*}", (-power).max(0) as usize),
                3..15 => format!(
                    "{}{}",
                    factor * 10f64.powi(power % 3),
                    ['k', 'M', 'G', 'T'][power as usize / 3 - 1]
                ),
                _ => format!("{value:e}"),
            };
            (value, label)
        };
        let mut ticks: Vec<_> =
            (first..=first + decades).flat_map(|p| [1.0, 2.0, 5.0].map(|f| tick(f, p))).collect();
        let start = ticks.partition_point(|tick| tick.0 <= low * (1.0 + 1e-8)).max(1) - 1;
        ticks.truncate(
            ticks.partition_point(|tick| tick.0 < high * (1.0 - 1e-8)).max(start + 1) + 1,
        );
        return ticks.split_off(start);
    }
    let stride = (decades + 7) / 8;
    let is_plain = first >= -3 && first + decades <= 4;
    let tick = |power: i32| {
        let (value, places) = (10f64.powi(power), (-power).max(0) as usize);
        (value, if is_plain { format!("{value:.places$}") } else { power_of_ten(power) })
    };
    (0..=(decades + stride - 1) / stride).map(|step| tick(first + step * stride)).collect()
}

fn power_of_ten(power: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |sign: char| sign.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    "10".chars().chain(power.to_string().chars().map(raise)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis, values: &[f64]) -> String {
        let ticks = axis.fit(values.iter().copied(), (0.0, 400.0)).ticks;
        ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_enclose_the_data() {
        assert_eq!(labels(Axis::linear(""), &[3.0, 97.0]), "0 20 40 60 80 100");
        assert_eq!(labels(Axis::linear(""), &[0.11, 0.3]), "0.10 0.15 0.20 0.25 0.30");
        assert_eq!(labels(Axis::log(""), &[0.0, 1.0, 70.0]), "1 2 5 10 20 50 100");
        assert_eq!(labels(Axis::log(""), &[45e3, 79e3]), "20k 50k 100k");
        assert_eq!(labels(Axis::log(""), &[2e-5, 0.01]), "10⁻⁵ 10⁻⁴ 10⁻³ 10⁻²");
    }

    #[test]
    fn one_value_or_none_still_gives_a_scale() {
        for axis in [Axis::linear(""), Axis::log("")] {
            for values in [&[][..], &[0.0], &[10.0], &[f64::NAN, f64::INFINITY]] {
                assert!(axis.fit(values.iter().copied(), (0.0, 1.0)).at(10.0).is_finite());
            }
        }
    }
}
