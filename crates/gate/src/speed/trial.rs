//! The measurement of one variant.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use cutbench_harness::{Case, VariantInfo};
use cutbench_solver::Random;

use super::instructions;
use super::settings::Settings;
use super::slice::{BASE, HEAD, SIDES, Slice, search};
use super::statistics::{GROSS, Sequential, Stage, estimate};
use crate::verdict::{Conclusion, Speed};

/// The cases that are timed of each variant, and the most that are tried in looking for them.
const CASES: usize = 8;
const CANDIDATES: usize = 32;
/// Below this, a difference in instructions can come from printing another time.
const LEAST_INSTRUCTIONS: u64 = 1_000_000;
/// A shorter search mostly times the loading of the program, which differs from build to build.
const LEAST_SECONDS: f64 = 5e-4;
/// The clocks' resolution, which also keeps a ratio finite.
const TICK: f64 = 1e-6;

const CPU: &str = "cpu-time";
const WALL: &str = "wall-time";

pub(super) struct Trial<'a> {
    pub speed: Speed,
    is_repeatable: bool,
    slices: Vec<Slice<'a>>,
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
            pairs: 0,
            allowed: 1.0 + allowed,
            ratio: None,
            interval: None,
            detectable: None,
            first_alarm: None,
            seconds: 0.0,
        };
        let random = Random::new(RandomState::new().hash_one(&variant.name));
        Self { speed, is_repeatable: variant.repeatable, slices: Vec::new(), test: None, random }
    }

    /// Keeps the first slices whose search is the same on both sides. That warms both up, too.
    /// Each candidate says whether its case is long now.
    pub fn find_slices(
        &mut self,
        candidates: impl Iterator<Item = (bool, Result<Option<Slice<'a>>>)>,
        settings: &Settings,
    ) -> Result<()> {
        let start = Instant::now();
        let (mut always_waits, mut has_same_search) = (true, false);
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
            let (base, head) = (slice.run(BASE, &[])?, slice.run(HEAD, &[])?);
            base_is_mute = Some(base_is_mute.unwrap_or(true) && is_mute(&base) && !is_mute(&head));
            self.speed.conclusion = Conclusion::SearchChanged;
            if search(&base, self.is_repeatable) == search(&head, self.is_repeatable) {
                has_same_search = true;
                let is_short = base.seconds.max(head.seconds) < LEAST_SECONDS;
                // A solver's own clock may be too coarse to see the case at all.
                if head.seconds == 0.0 && !settings.instructions {
                    continue;
                } else if is_long && head.seconds < GROSS * base.seconds {
                    long = Some(slice);
                    continue;
                } else if !is_short
                    || settings.instructions
                    || matches!(slice, Slice::Outside { .. })
                {
                    always_waits &= has_waited(&head);
                    self.slices.push(slice);
                }
            } else {
                self.speed.changed_cases += 1;
            }
            if self.slices.len() == CASES || start.elapsed() > settings.budget / 4 {
                break;
            }
        }
        ensure!(
            base_is_mute != Some(true),
            "the base failed: `{}` stopped without a packing or a count in every case tried",
            self.speed.variant
        );
        self.slices.extend(long.filter(|_| self.slices.is_empty()));
        self.speed.cases = self.slices.len();
        if has_same_search {
            self.speed.conclusion = Conclusion::Inconclusive;
        }
        if !self.slices.is_empty() {
            // A thread's own clock ignores other programs, but also its sleep and its helpers.
            if always_waits {
                self.speed.measure = WALL;
            }
            self.test = Some(Sequential::new(self.speed.allowed - 1.0));
        }
        self.speed.seconds += start.elapsed().as_secs_f64();
        Ok(())
    }

    pub fn is_open(&self) -> bool {
        self.test.as_ref().is_some_and(Sequential::is_open)
    }

    /// Whether it is still open, and so far looks slower.
    pub fn is_suspect(&self) -> bool {
        self.test.as_ref().is_some_and(Sequential::is_suspect)
    }

    /// Times each slice once on each side.
    pub fn time_round(&mut self) -> Result<()> {
        let start = Instant::now();
        let (mut log_ratios, mut always_waits) = (Vec::new(), true);
        for slice in &self.slices {
            let first = self.random.below(2) as usize;
            let mut times = [0.0; 2];
            for side in [first, 1 - first] {
                let case = slice.run(side, &[])?;
                always_waits &= side == BASE || has_waited(&case);
                times[side] =
                    if self.speed.measure == CPU { case.cpu_seconds } else { case.seconds };
            }
            log_ratios.push((times[HEAD].max(TICK) / times[BASE].max(TICK)).ln());
        }
        let test = self.test.as_mut().context("nothing to time")?;
        let is_own = matches!(self.slices.first(), Some(Slice::Own { .. }));
        if self.speed.measure == WALL && is_own && !always_waits {
            // It was only kept waiting by a busy machine, so start over with the better clock.
            (self.speed.measure, *test) = (CPU, Sequential::new(self.speed.allowed - 1.0));
        } else {
            test.add_round(&log_ratios);
        }
        self.speed.pairs += log_ratios.len();
        self.speed.seconds += start.elapsed().as_secs_f64();
        Ok(())
    }

    /// Settles the trial by counting. Counts repeat, so only an alarm is counted again.
    pub fn count_instructions(&mut self, scratch: &Path) -> Result<()> {
        self.speed.measure = "instructions";
        if self.test.take().is_none() {
            return Ok(());
        }
        let start = Instant::now();
        let ratio = || -> Result<Option<f64>> {
            let [base, head] = SIDES.map(|side| instructions::count(&self.slices, side, scratch));
            let (base, head) = (base?, head?);
            Ok((base.max(head) >= LEAST_INSTRUCTIONS).then(|| head as f64 / base.max(1) as f64))
        };
        let Some(first) = ratio()? else { return Ok(()) };
        let speed = &mut self.speed;
        let is_alarm = first > speed.allowed;
        let last = if is_alarm { ratio()?.unwrap_or(1.0) } else { first };
        speed.conclusion = match (is_alarm, last > speed.allowed) {
            (false, _) => Conclusion::Pass,
            (true, true) => Conclusion::Slower,
            (true, false) => Conclusion::Inconclusive,
        };
        (speed.ratio, speed.first_alarm) = (Some(last), is_alarm.then_some(first));
        speed.interval = Some([first.min(last), first.max(last)]);
        speed.detectable = Some(speed.allowed);
        speed.pairs = speed.cases * (1 + usize::from(is_alarm));
        speed.seconds += start.elapsed().as_secs_f64();
        Ok(())
    }

    pub fn conclude(self) -> Speed {
        let Self { mut speed, test: Some(test), .. } = self else { return self.speed };
        speed.conclusion = match test.stage {
            Stage::Passed => Conclusion::Pass,
            Stage::Slower => Conclusion::Slower,
            Stage::Measuring | Stage::Confirming | Stage::Unconfirmed => Conclusion::Inconclusive,
        };
        let alarm = estimate(&test.alarm);
        speed.first_alarm = alarm.map(|found| found.centre.exp());
        if let Some(found) = estimate(&test.rounds).or(alarm) {
            speed.ratio = Some(found.centre.exp());
            speed.interval = Some([-found.margin, found.margin].map(|m| (found.centre + m).exp()));
            speed.detectable = Some(speed.allowed * found.reach.exp());
        }
        speed
    }
}

/// Whether an answer is what a wrapper script prints for a program that it could not start.
fn is_mute(case: &Case) -> bool {
    let has_counted = case.nodes.or(case.work).is_some_and(|count| count > 0);
    !case.is_solved() && case.failure.is_none() && case.bins.is_none() && !has_counted
}

fn has_waited(case: &Case) -> bool {
    case.seconds > 1.05 * case.cpu_seconds + 20.0 * TICK
}
