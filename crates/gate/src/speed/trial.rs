//! The measurement of one variant.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, anyhow};
use cutbench_harness::{Case, VariantInfo};
use cutbench_solver::Random;

use super::estimate::{self, AMPLE_SEEDS, Estimate, Round, Sample};
use super::instructions;
use super::settings::Settings;
use super::slice::{BASE, Failed, HEAD, LEAST_SECONDS, SIDES, Slice, TICK, is_mute, search};
use super::statistics::{GROSS, Sequential, Stage, estimate};
use super::survey::{Selection, effort};
use crate::verdict::{Conclusion, Speed};

/// The cases that are timed at the same search, and the most that are tried in looking for them.
const CASES: usize = 8;
const CANDIDATES: usize = 32;
/// Below this, a difference in instructions can come from printing another time.
const LEAST_INSTRUCTIONS: u64 = 1_000_000;
/// The instructions of a changed search are counted in this many parts, to see how they disagree.
const PARTS: usize = 8;

const CPU: &str = "cpu-time";
const WALL: &str = "wall-time";

pub(super) struct Trial<'a> {
    pub speed: Speed,
    is_repeatable: bool,
    slices: Vec<Slice<'a>>,
    /// Whether the slices are whole solves of a search that may have changed.
    is_changed: bool,
    /// Whether each round takes a new seed.
    is_seeded: bool,
    /// The cases that enter each round without being run again.
    gains: Round,
    test: Option<Sequential>,
    random: Random,
}

impl<'a> Trial<'a> {
    pub fn new(variant: &VariantInfo, allowed: f64) -> Self {
        let speed = Speed {
            variant: variant.name.clone(),
            measure: if variant.command.is_some() { WALL } else { CPU },
            conclusion: Conclusion::Inconclusive,
            cases: 0,
            changed_cases: 0,
            timed_changed_cases: 0,
            seeds: 0,
            pairs: 0,
            allowed: 1.0 + allowed,
            ratio: None,
            measured: None,
            interval: None,
            detectable: None,
            first_alarm: None,
            seconds: 0.0,
        };
        let random = Random::new(RandomState::new().hash_one(&variant.name));
        let (slices, is_changed, is_seeded, gains, test) = Default::default();
        let is_repeatable = variant.repeatable;
        Self { speed, is_repeatable, slices, is_changed, is_seeded, gains, test, random }
    }

    /// Takes the whole solves of a changed search.
    pub fn take_solves(&mut self, slices: Vec<Slice<'a>>, selection: &Selection, is_seeded: bool) {
        (self.slices, self.is_changed, self.is_seeded) = (slices, true, is_seeded);
        self.gains = selection.gains.iter().map(|case| case.gain()).collect();
        self.speed.cases = self.slices.len() + self.gains.len();
        self.speed.timed_changed_cases = selection.all().filter(|case| case.differs()).count();
        self.start(selection.all().all(|case| has_waited(case.head)));
    }

    fn start(&mut self, always_waits: bool) {
        // A thread's own clock ignores other programs, but also its sleep and its helpers.
        if always_waits {
            self.speed.measure = WALL;
        }
        self.test = Some(Sequential::new(self.speed.allowed - 1.0));
    }

    /// Keeps the first slices whose search is the same on both sides. That warms both up, too.
    /// Each candidate says whether its case is long now.
    pub fn find_slices(
        &mut self,
        candidates: impl Iterator<Item = (bool, Result<Option<Slice<'a>>>)>,
        settings: &Settings,
    ) -> Result<()> {
        let start = Instant::now();
        let mut always_waits = true;
        // Long on both sides. It is timed only if there is nothing else, and no longer one is tried.
        let (mut long, mut tried) = (None, 0);
        let mut base_is_mute = None;
        for (is_long, slice) in candidates {
            if is_long && long.is_some() {
                continue;
            } else if tried == CANDIDATES {
                break;
            }
            tried += 1;
            let Some(slice) = slice? else { continue };
            let run = |side| slice.run(side, 0, &[]).map(|mut cases| cases.remove(0));
            let (base, head) = (run(BASE)?, run(HEAD)?);
            let is_short = base.seconds.max(head.seconds) < LEAST_SECONDS
                && matches!(slice, Slice::Own { .. });
            base_is_mute = Some(base_is_mute.unwrap_or(true) && is_mute(&base) && !is_mute(&head));
            if search(&base, self.is_repeatable) == search(&head, self.is_repeatable) {
                // A solver's own clock may be too coarse to see the case at all.
                if head.seconds == 0.0 && !settings.instructions {
                    continue;
                } else if is_long && head.seconds < GROSS * base.seconds {
                    long = Some(slice);
                    continue;
                } else if !is_short || settings.instructions {
                    always_waits &= has_waited(&head);
                    self.slices.push(slice);
                }
            } else if !is_short {
                self.speed.changed_cases += 1;
            }
            if self.slices.len() == CASES || start.elapsed() > settings.budget / 4 {
                break;
            }
        }
        if base_is_mute == Some(true) {
            let name = &self.speed.variant;
            let cause =
                anyhow!("`{name}` stopped without a packing or a count in every case tried");
            return Err(cause.context(Failed(BASE)));
        }
        self.slices.extend(long.filter(|_| self.slices.is_empty()));
        self.speed.cases = self.slices.len();
        if !self.slices.is_empty() {
            self.start(always_waits);
        }
        Ok(())
    }

    pub fn is_open(&self) -> bool {
        self.test.as_ref().is_some_and(Sequential::is_open)
    }

    /// Whether it is still open, and so far looks slower.
    pub fn is_suspect(&self) -> bool {
        self.test.as_ref().is_some_and(Sequential::is_suspect)
    }

    /// Runs each slice once on each side, and says whether the present source always waited.
    fn round(&mut self) -> Result<(Round, bool)> {
        // The first seed helped to choose the cases, so it is no fair sample.
        self.speed.seeds += u64::from(self.is_seeded);
        let (mut round, mut always_waits) = (self.gains.clone(), true);
        for slice in &self.slices {
            let first = self.random.below(2) as usize;
            let mut runs = [Vec::new(), Vec::new()];
            for side in [first, 1 - first] {
                runs[side] = slice.run(side, self.speed.seeds, &[])?;
            }
            let [base, head] = SIDES.map(|side| &runs[side][0]);
            always_waits &= has_waited(head);
            let clock = |case: &Case| {
                if self.speed.measure == CPU { case.cpu_seconds } else { case.seconds }
            };
            let time = (clock(head).max(TICK) / clock(base).max(TICK)).ln();
            // A run that was killed has no counters, and its time is the seed's luck.
            let unknown = if base.failure.is_some() || head.failure.is_some() { time } else { 0.0 };
            let moved = effort([&runs[BASE], &runs[HEAD]]).unwrap_or(unknown);
            round.push(Sample { time, effort: if self.is_changed { moved } else { 0.0 } });
        }
        Ok((round, always_waits))
    }

    /// Times each slice once on each side.
    pub fn time_round(&mut self) -> Result<()> {
        let start = Instant::now();
        let (round, always_waits) = self.round()?;
        let test = self.test.as_mut().context("nothing to time")?;
        let is_own = matches!(self.slices.first(), Some(Slice::Own { .. }));
        if self.speed.measure == WALL && is_own && !always_waits {
            // It was only kept waiting by a busy machine, so start over with the better clock.
            (self.speed.measure, *test) = (CPU, Sequential::new(self.speed.allowed - 1.0));
        } else {
            test.add_round(round);
        }
        self.speed.pairs += self.slices.len();
        self.speed.seconds += start.elapsed().as_secs_f64();
        Ok(())
    }

    /// Settles the trial by counting. Counts repeat, so only an alarm is counted again.
    pub fn count_instructions(&mut self, scratch: &Path) -> Result<()> {
        self.speed.measure = "instructions";
        if self.test.take().is_none() {
            return Ok(());
        }
        let (start, threshold) = (Instant::now(), self.speed.allowed.ln());
        let seeds = if self.is_seeded { 2 * AMPLE_SEEDS } else { 0 };
        let uncounted = (0..seeds).map(|_| Ok(self.round()?.0)).collect::<Result<Vec<_>>>()?;
        let Some(first) = self.count(&uncounted, scratch)? else { return Ok(()) };
        let is_alarm = first.low > threshold;
        let last = if is_alarm { self.count(&uncounted, scratch)?.unwrap_or(first) } else { first };
        let speed = &mut self.speed;
        speed.conclusion = match (is_alarm, last.low > threshold) {
            (true, true) => Conclusion::Slower,
            (false, _) if last.high <= threshold => Conclusion::Pass,
            _ => Conclusion::Inconclusive,
        };
        speed.first_alarm = is_alarm.then(|| first.centre.exp());
        let (low, high) = (first.low.min(last.low), first.high.max(last.high));
        enter(speed, Estimate { low, high, ..last });
        speed.pairs = self.slices.len() * (1 + usize::from(is_alarm));
        speed.seconds += start.elapsed().as_secs_f64();
        Ok(())
    }

    /// Counts both sides, unless there is too little to count. `uncounted` are rounds over seeds.
    fn count(&self, uncounted: &[Round], scratch: &Path) -> Result<Option<Estimate>> {
        let size = self.slices.len().div_ceil(if self.is_changed { PARTS } else { 1 });
        let parts = self.slices.chunks(size.max(1));
        let wanted = if self.is_seeded { PARTS } else { parts.len() };
        let mut counts = Vec::new();
        for (slices, draw) in parts.cycle().take(wanted).zip(1..) {
            let draw = if self.is_seeded { draw } else { 0 };
            let count = |side| instructions::count(slices, (side, draw), scratch);
            let ((base, before), (head, after)) = (count(BASE)?, count(HEAD)?);
            if base.max(head) >= LEAST_INSTRUCTIONS {
                let moved = effort([&before, &after]).filter(|_| self.is_changed);
                let time = (head.max(1) as f64 / base.max(1) as f64).ln();
                counts.push(Sample { time, effort: moved.unwrap_or(0.0) });
            }
        }
        let own = [[&counts[..], &self.gains].concat()];
        let efforts = if self.is_seeded { uncounted } else { &own };
        Ok((!counts.is_empty()).then(|| estimate::of_counts(counts, efforts)))
    }

    pub fn conclude(self) -> Speed {
        let Self { mut speed, test, is_changed, .. } = self;
        if let Some(test) = test {
            speed.conclusion = match test.stage {
                Stage::Passed => Conclusion::Pass,
                Stage::Slower => Conclusion::Slower,
                _ => Conclusion::Inconclusive,
            };
            let alarm = estimate(&test.alarm);
            speed.first_alarm = alarm.map(|found| found.centre.exp());
            estimate(&test.rounds).or(alarm).into_iter().for_each(|found| enter(&mut speed, found));
        }
        // The cases that stayed the same can't vouch for those that changed and were not timed.
        let says_nothing = speed.conclusion == Conclusion::Pass || speed.cases == 0;
        if !is_changed && speed.changed_cases > 0 && says_nothing {
            speed.conclusion = Conclusion::SearchChanged;
        }
        speed
    }
}

fn enter(speed: &mut Speed, found: Estimate) {
    (speed.ratio, speed.measured) = (Some(found.centre.exp()), Some(found.measured.exp()));
    speed.interval = Some([found.low.exp(), found.high.exp()]);
    speed.detectable = Some(speed.allowed * found.reach.exp());
}

fn has_waited(case: &Case) -> bool {
    case.seconds > 1.05 * case.cpu_seconds + 20.0 * TICK
}
