//! Judges memory and a solver's own numbers.

use std::collections::BTreeSet;

use cutbench_harness::internal::ShiftedScale;
use cutbench_harness::summary::Metric;
use cutbench_harness::{Case, Header, Record};

use super::Rules;
use super::measure::counter_name;
use super::sampled::{Alarm, Subject};
use super::statistics::{self, Pair, Rule, Sample};
use crate::baseline::{End, Line, MIB, Reading, Usage};
use crate::verdict::change;
use crate::{Finding, Kind, Scope};

/// The chance that one test takes the luck of seeds for a rise above its threshold.
const CHANCE: f64 = 0.001;

/// One figure of one case, in the baseline and now.
struct Figure<'a> {
    instance: &'a str,
    readings: [Reading; 2],
    seeds: [u64; 2],
}

/// The judgement of one variant on one suite.
pub(super) struct UsageJudge<'a> {
    rules: Rules<'a>,
    /// Whether the search has changed, and draws random numbers.
    is_sampled: bool,
    pub alarms: Vec<Alarm>,
    /// The figures that the baseline is too old to hold.
    pub unjudged: BTreeSet<String>,
}

impl<'a> UsageJudge<'a> {
    pub fn run(subjects: &[Subject], header: &Header, rules: Rules<'a>, is_sampled: bool) -> Self {
        let mut judge = Self { rules, is_sampled, alarms: Vec::new(), unjudged: BTreeSet::new() };
        let has_ended = |one: &&Subject| match is_sampled {
            true => one.runs.iter().any(|run| run.is_solved()) || one.after.end != End::Clock,
            false => one.before.end != End::Clock && one.after.end != End::Clock,
        };
        let now = subjects.iter().filter(has_ended).map(|one| (one, Usage::of(&one.runs, header)));
        let now = Vec::from_iter(now);
        let memory = judge.figures(&now, "memory", |usage| usage.memory);
        let is_its = |name: &String| subjects.first().is_some_and(|s| s.after.variant == *name);
        judge.memory(&memory, header.variants.iter().any(|v| is_its(&v.name) && v.repeatable));
        // What a stopped search has counted only tells how far it got.
        let is_solved = |line: &Line| line.over_seeds().solved > 0;
        let solved = now
            .into_iter()
            .filter(|(one, _)| is_solved(one.before) && one.runs.iter().any(Case::is_solved));
        let solved = Vec::from_iter(solved);
        for (name, &allowed) in rules.numbers {
            let shown = format!("`{name}`");
            let figures = judge.figures(&solved, &shown, |usage| usage.numbers.get(name).copied());
            judge.number(&figures, &shown, allowed);
        }
        subjects.iter().filter(|_| is_sampled).for_each(|one| judge.lost_counters(one, header));
        judge
    }

    fn raise(&mut self, instance: Option<&str>, kind: Kind, message: String, size: f64) {
        self.alarms.push(Alarm { instance: instance.map(Into::into), kind, message, size });
    }

    /// The cases that have a figure on both sides. One that has lost it never passes.
    fn figures<'s>(
        &mut self,
        cases: &[(&'s Subject, Usage)],
        name: &str,
        of: impl Fn(&Usage) -> Option<Reading>,
    ) -> Vec<Figure<'s>> {
        let mut figures = Vec::new();
        for (Subject { before, after, runs }, usage) in cases {
            match (of(&before.usage), of(usage)) {
                (Some(old), Some(new)) => figures.push(Figure {
                    instance: &after.instance,
                    readings: [old, new],
                    seeds: [before.over_seeds().seeds, runs.len() as u64],
                }),
                (Some(_), None) => {
                    let cause = format!("it no longer reports {name} that can be gated");
                    self.raise(Some(&after.instance), Kind::Incomparable, cause, 0.0);
                }
                (None, Some(_)) => drop(self.unjudged.insert(name.to_owned())),
                (None, None) => {}
            }
        }
        figures
    }

    /// The means over seeds would leave out a later seed that has no counters.
    fn lost_counters(&mut self, Subject { before, after, runs }: &Subject, header: &Header) {
        let spread = before.over_seeds();
        for metric in [Metric::Nodes, Metric::Work] {
            let lacks = |run: &&Case| {
                run.is_solved() && (metric.of(run).is_none() || !run.is_repeatable(header))
            };
            if let Some(run) = runs.iter().find(lacks).filter(|_| spread.counter(metric).is_some())
            {
                let (seed, name) = (run.seed, counter_name(metric));
                let cause =
                    format!("with seed {seed} it no longer reports {name} that can be gated");
                self.raise(Some(&after.instance), Kind::Incomparable, cause, 0.0);
            }
        }
    }

    fn values(&self, figure: &Figure) -> [f64; 2] {
        figure
            .readings
            .map(|reading| if self.is_sampled { reading.all.mean } else { reading.first })
    }

    /// Whether the luck of seeds and of the change can't explain a rise of `some` above `allowed`.
    fn is_certain(&self, some: &[Figure], all: &[Figure], shift: f64, allowed: f64) -> bool {
        let pair = |figure: &Figure| {
            let [before, after] = [0, 1].map(|side| {
                let (all, seeds) = (figure.readings[side].all, figure.seeds[side] as f64);
                let mean = all.mean + shift;
                Sample { seeds, mean: mean.ln(), variance: (all.deviation / mean).powi(2) }
            });
            Pair { before, after }
        };
        let pairs = |figures: &[Figure]| Vec::from_iter(figures.iter().map(pair));
        let rule = Rule { allowed: allowed.ln_1p(), chance: CHANCE, more_seeds: 0.0 };
        !self.is_sampled
            || statistics::test(&pairs(some), statistics::luck(&pairs(all)), rule)
                .is_some_and(|test| test.is_alarm)
    }

    fn memory(&mut self, figures: &[Figure], is_repeatable: bool) {
        let by = self.rules.thresholds;
        // A search that takes another path every time needs another amount every time.
        let allowed = by.memory_increase.max(if is_repeatable { 0.0 } else { by.case_increase });
        for figure in figures {
            let [old, new] = self.values(figure);
            // Rounding alone can add one MiB.
            let most = (old * (1.0 + allowed)).max(old + 1.0).max((by.memory_floor / MIB) as f64);
            if new > most && self.is_certain(std::slice::from_ref(figure), figures, 1e-3, allowed) {
                let most = change(1.0 + allowed);
                let message = format!("memory {old} MiB → {new} MiB; allowed: {most}");
                self.raise(Some(figure.instance), Kind::MemoryUp, message, new / old.max(1.0));
            }
        }
    }

    fn number(&mut self, figures: &[Figure], name: &str, allowed: f64) {
        let values = Vec::from_iter(figures.iter().map(|figure| self.values(figure)));
        if let Some(place) = values.iter().position(|both| both.iter().any(|&value| value < 0.0)) {
            let cause = format!("{name} is negative, so it has no rise in percent");
            return self.raise(Some(figures[place].instance), Kind::Incomparable, cause, 0.0);
        }
        // The shift follows the number's own scale, which may be that of a gap or of a count.
        let largest = values.iter().flatten().copied().fold(f64::MIN_POSITIVE.sqrt(), f64::max);
        let scale = ShiftedScale::new(largest * 1e-4, largest * 1e-4);
        let Some(ratio) = scale.ratio(values.iter().map(|&[old, new]| (old, new))) else { return };
        if ratio > 1.0 + allowed + 1e-9 && self.is_certain(figures, figures, scale.shift, allowed) {
            let (rise, most, cases) = (change(ratio), change(1.0 + allowed), figures.len());
            let message = format!("mean {name} {rise} over {cases} solved cases; allowed: {most}");
            self.raise(None, Kind::MeanUp, message, ratio);
        }
        // Its mean in the baseline serves as its floor.
        let floor = scale.mean(values.iter().map(|&[old, _]| old)).unwrap_or(0.0);
        let allowed = allowed.max(self.rules.thresholds.case_increase);
        for (figure, &[old, new]) in figures.iter().zip(&values) {
            let leaps = new > floor.max(old) && new >= old * (1.0 + allowed);
            if leaps && self.is_certain(std::slice::from_ref(figure), figures, scale.shift, allowed)
            {
                let size = new / old.max(scale.floor);
                self.raise(
                    Some(figure.instance),
                    Kind::CaseUp,
                    format!("{name} {old} → {new}"),
                    size,
                );
            }
        }
    }
}

/// A finding for each number that has a threshold and that no case of a whole suite reports.
pub fn unreported_numbers(record: &Record, scope: &Scope, rules: Rules) -> Vec<Finding> {
    let is_whole = scope.own_variants.is_none() && !scope.some_instances;
    let known = BTreeSet::from_iter(record.cases.iter().flat_map(|case| case.numbers.keys()));
    let missing = rules.numbers.keys().filter(|name| is_whole && !known.contains(name));
    let reported = match known.is_empty() {
        true => "no number is".to_owned(),
        false => format!("these are: {}", Vec::from_iter(known.iter().map(|n| &n[..])).join(", ")),
    };
    let finding = |name| {
        let cause =
            format!("`{name}` has a threshold under `gate`, but is never reported; {reported}");
        Finding::new(Kind::Incomparable, cause).in_suite(&record.header.suite)
    };
    missing.map(finding).collect()
}
