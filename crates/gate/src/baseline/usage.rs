//! A case's memory and a solver's own numbers, and their fields of text.

use std::collections::BTreeMap;

use cutbench_harness::{Case, Header};

use super::line::{escape, unescape};
use super::spread::{Moments, is_near_the_clock};

pub(crate) const MIB: u64 = 1 << 20;

/// One figure of a case: that of its first seed, and the mean and deviation over all its seeds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reading {
    pub first: f64,
    pub all: Moments,
}

/// What a case used besides nodes and work.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Usage {
    /// In whole MiB, rounded up.
    pub memory: Option<Reading>,
    pub numbers: BTreeMap<String, Reading>,
}

impl Reading {
    fn of(values: impl Iterator<Item = f64>) -> Option<Self> {
        let values = Vec::from_iter(values.filter(|value| value.is_finite()));
        let first = *values.first()?;
        if values.iter().all(|&value| value == first) {
            return Some(Self::steady(first));
        }
        let Moments { mean, deviation } = Moments::of(&values)?;
        let round = |value: f64| format!("{value:.3e}").parse().unwrap_or(value);
        Some(Self { first, all: Moments { mean: round(mean), deviation: round(deviation) } })
    }

    fn steady(first: f64) -> Self {
        Self { first, all: Moments { mean: first, deviation: 0.0 } }
    }

    fn to_text(self) -> String {
        match self == Self::steady(self.first) {
            true => self.first.to_string(),
            false => format!("{}/{}~{}", self.first, self.all.mean, self.all.deviation),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let number = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
        let Some((first, all)) = text.split_once('/') else {
            return number(text).map(Self::steady);
        };
        let (mean, deviation) = all.split_once('~')?;
        let all = Moments { mean: number(mean)?, deviation: number(deviation)? };
        (all.deviation >= 0.0).then_some(Self { first: number(first)?, all })
    }
}

impl Usage {
    /// `runs` are one variant's on one instance. Those that a clock stopped are left out.
    pub fn of(runs: &[Case], header: &Header) -> Self {
        let ended = runs.iter().filter(|run| {
            run.is_solved()
                || run.is_repeatable(header) && !is_near_the_clock(run.seconds, &header.limits)
        });
        let memory = ended.clone().filter_map(|run| Some(run.peak_memory?.div_ceil(MIB) as f64));
        let repeatable = ended.filter(|run| run.is_repeatable(header));
        let number = |name: &String| {
            let values = repeatable.clone().filter_map(|run| run.numbers.get(name).copied());
            Some((name.clone(), Reading::of(values)?))
        };
        let names = repeatable.clone().flat_map(|run| run.numbers.keys());
        let names = std::collections::BTreeSet::from_iter(names);
        Self {
            memory: Reading::of(memory),
            numbers: names.into_iter().filter_map(number).collect(),
        }
    }

    /// Resident memory wavers a little, which should not make a new baseline every time.
    pub fn keep_close_memory(&mut self, old: &Self) {
        let is_close = |(a, b): (Reading, Reading)| {
            (a.first - b.first).abs() <= 1.0 && (a.all.mean - b.all.mean).abs() <= 1.0
        };
        if self.memory.zip(old.memory).is_some_and(is_close) {
            self.memory = old.memory;
        }
    }

    /// The columns `memory` and `numbers`.
    pub(super) fn to_text(&self) -> [String; 2] {
        let number = |(name, reading): (&String, &Reading)| {
            let name = escape(name, |c| c == '=' || c == '"' || c.is_whitespace());
            format!("{name}={}", reading.to_text())
        };
        let numbers = Vec::from_iter(self.numbers.iter().map(number)).join(" ");
        let numbers = if numbers.is_empty() { "-".into() } else { numbers };
        [self.memory.map_or("-".into(), Reading::to_text), numbers]
    }

    pub(super) fn parse([memory, numbers]: [&str; 2]) -> Result<Self, String> {
        let mut usage = Self::default();
        if memory != "-" {
            let reading = Reading::parse(memory).filter(|r| r.first >= 0.0 && r.all.mean >= 0.0);
            let form = "is not a number of MiB, such as `6` or `6/7.2~1.3`";
            usage.memory =
                Some(reading.ok_or(format!("`{memory}` in the column `memory` {form}"))?);
        }
        for word in numbers.split_whitespace().filter(|&word| word != "-") {
            let fault = |what| format!("`{word}` in the column `numbers` {what}");
            let parts = word.split_once('=').and_then(|(name, r)| Some((name, Reading::parse(r)?)));
            let (name, reading) = parts.ok_or_else(|| fault("is not of the form `columns=120`"))?;
            if usage.numbers.insert(unescape(name)?, reading).is_some() {
                return Err(fault("has the name of an earlier number"));
            }
        }
        Ok(usage)
    }
}
