//! Runs the base once on a variant's cases, to see whether its search differs, and chooses the
//! cases whose time to solve is then measured.

use std::collections::HashSet;

use cutbench_harness::summary::Metric;
use cutbench_harness::{Case, VariantInfo};

use super::choose::SHORT_SECONDS;
use super::estimate::Sample;
use super::settings::Settings;
use super::slice::{LEAST_SECONDS, TICK, search};
use super::statistics::GROSS;

/// Luck averages out over cases, so many more are timed than at the same search.
const CASES: usize = 48;
const COUNTED_CASES: usize = 16;
/// The places that go to changed cases first, so that a few of them are not lost among the others.
const RESERVED: usize = 8;
/// The share of the budget that one side may take in one round, and under valgrind.
const ROUND: f64 = 1.0 / 40.0;
const COUNTED_ROUND: f64 = 1.0 / 100.0;

/// One case on both sides.
pub(super) struct Surveyed<'a> {
    /// Its suite's place.
    pub suite: usize,
    pub variant: &'a VariantInfo,
    pub base: Case,
    pub head: &'a Case,
}

/// The cases of a changed search.
#[derive(Default)]
pub(super) struct Selection<'s, 'a> {
    pub timed: Vec<&'s Surveyed<'a>>,
    /// Cases that took the base long and are now far quicker. One run shows that well enough.
    pub gains: Vec<&'s Surveyed<'a>>,
}

impl Surveyed<'_> {
    pub fn differs(&self) -> bool {
        let is_repeatable = self.variant.repeatable;
        search(&self.base, is_repeatable) != search(self.head, is_repeatable)
    }

    /// Without counters that repeat, another random stream would go unnoticed.
    pub fn may_differ(&self) -> bool {
        let is_blind = !self.variant.repeatable || self.head.work.or(self.head.nodes).is_none();
        self.differs() || self.variant.randomised && is_blind
    }

    /// The base's time, and the present one.
    fn times(&self) -> [f64; 2] {
        let is_outside = self.variant.command.is_some();
        [&self.base, self.head].map(|case| if is_outside { case.seconds } else { case.cpu_seconds })
    }

    /// Both sides count alike. To prefer the cases that are long now would prefer the unlucky ones.
    fn length(&self) -> f64 {
        self.times().into_iter().fold(0.0, f64::max)
    }

    /// Whether it is more than the start of a program, given the lengths of the other cases.
    fn is_substantial(&self, [shortest, longest]: [f64; 2], settings: &Settings) -> bool {
        let share = self.length() / longest.min(SHORT_SECONDS);
        let searches = |case: &Case| {
            let is_above = |metric: Metric| metric.of(case).map(|count| count > metric.shift());
            is_above(Metric::Work).or(is_above(Metric::Nodes)).unwrap_or(true)
        };
        let searches = searches(&self.base) || searches(self.head);
        match (settings.instructions && searches, &self.variant.command) {
            (true, _) if self.differs() => true,
            (_, None) => self.length() >= LEAST_SECONDS,
            // The start takes no longer than the shortest case.
            (_, Some(_)) if self.length() >= LEAST_SECONDS.max(5.0 * shortest) => true,
            (_, Some(_)) => share >= if searches { 0.1 } else { 0.5 },
        }
    }

    /// The gain that is certain even if the machine's speed has drifted between the two runs.
    pub fn gain(&self) -> Sample {
        let [base, head] = self.times();
        let time = (GROSS * head.max(TICK) / base).ln();
        Sample { time, effort: time }
    }

    fn is_gain(&self) -> bool {
        let [base, head] = self.times();
        self.head.is_solved() && base > SHORT_SECONDS && base > 2.0 * GROSS * head
    }
}

/// The cases that are long enough to tell anything.
pub(super) fn substantial<'s, 'a>(
    all: &'s [Surveyed<'a>],
    settings: &Settings,
) -> Vec<&'s Surveyed<'a>> {
    let lengths = || all.iter().map(Surveyed::length);
    let ends = [lengths().fold(f64::INFINITY, f64::min), lengths().fold(0.0, f64::max)];
    all.iter().filter(|one| one.is_substantial(ends, settings)).collect()
}

/// Chooses among the cases that either side solves. Only they have a time to solve.
pub(super) fn select<'s, 'a>(cases: &[&'s Surveyed<'a>], settings: &Settings) -> Selection<'s, 'a> {
    let (most, share) =
        if settings.instructions { (COUNTED_CASES, COUNTED_ROUND) } else { (CASES, ROUND) };
    let solved = cases.iter().copied().filter(|one| one.base.is_solved() || one.head.is_solved());
    let mut solved = Vec::from_iter(solved);
    solved.sort_by_key(|one| &one.head.hash);
    // Longest first, but of those that are too long for many pairs the shortest.
    let mut changed = Vec::from_iter(solved.iter().copied().filter(|one| one.may_differ()));
    let misfit = |one: &Surveyed| (one.length().max(TICK) / SHORT_SECONDS).ln().abs();
    changed.sort_by(|a, b| misfit(a).total_cmp(&misfit(b)));
    changed.truncate(RESERVED);
    let mut room = settings.budget.as_secs_f64() * share;
    let (mut selection, mut seen) = (Selection::default(), HashSet::new());
    for (place, &one) in changed.iter().chain(&solved).enumerate() {
        // A case that is long on one side alone must not be left out for that.
        let needs = one.times().into_iter().fold(f64::INFINITY, f64::min);
        // The longest cases leave half of the room to the others.
        let needs_room = if place < changed.len() { 2.0 * needs } else { needs };
        if selection.timed.len() + selection.gains.len() == most {
            break;
        } else if one.is_gain() {
            selection.gains.extend(seen.insert(&one.head.hash).then_some(one));
        } else if (needs_room <= room || selection.timed.is_empty()) && seen.insert(&one.head.hash)
        {
            room -= needs;
            selection.timed.push(one);
        }
    }
    selection
}

impl Selection<'_, '_> {
    pub fn all(&self) -> impl Iterator<Item = &Surveyed<'_>> {
        self.timed.iter().chain(&self.gains).copied()
    }
}

/// The logarithm of the present runs' work over the base's, or else that of their nodes.
pub(super) fn effort([base, head]: [&[Case]; 2]) -> Option<f64> {
    [Metric::Work, Metric::Nodes].into_iter().find_map(|metric| {
        let total = |runs: &[Case]| -> Option<f64> {
            runs.iter().map(|run| Some(metric.of(run)? + metric.shift())).sum()
        };
        Some((total(head)? / total(base)?).ln())
    })
}
