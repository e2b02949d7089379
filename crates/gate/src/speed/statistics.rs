//! The sequential test of a ratio of times.

use super::estimate::{self, Estimate, Round};

/// No decision rests on fewer pairs, and no interval on fewer than half as many.
const LEAST_PAIRS: usize = 16;
/// Nor on fewer rounds than it takes to drop one pair at each end of every case.
const LEAST_ROUNDS: usize = 5;

/// A ratio that noise seldom reaches even in a single pair.
pub(super) const GROSS: f64 = 1.5;

/// The estimate, unless there are too few pairs for one.
pub(super) fn estimate(rounds: &[Round]) -> Option<Estimate> {
    let pairs = rounds.len() * rounds.first()?.len();
    (rounds.len() >= 2 && pairs >= LEAST_PAIRS / 2).then(|| estimate::of_times(rounds))
}

/// Where a sequential test stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    Measuring,
    /// The first pairs raised an alarm, and fresh ones must raise it again.
    Confirming,
    Passed,
    Slower,
    /// The fresh pairs contradicted the alarm.
    Unconfirmed,
}

/// Takes pairs until the interval lies wholly on one side of the threshold.
pub(super) struct Sequential {
    threshold: f64,
    pub stage: Stage,
    /// The rounds of the present stage.
    pub rounds: Vec<Round>,
    /// The rounds that raised the alarm.
    pub alarm: Vec<Round>,
    next_look: usize,
}

impl Sequential {
    /// `allowed` is the increase that is no regression, such as 0.05.
    pub fn new(allowed: f64) -> Self {
        let (threshold, rounds, alarm) = (allowed.ln_1p(), Vec::new(), Vec::new());
        Self { threshold, stage: Stage::Measuring, rounds, alarm, next_look: LEAST_ROUNDS }
    }

    pub fn is_open(&self) -> bool {
        matches!(self.stage, Stage::Measuring | Stage::Confirming)
    }

    /// Whether an alarm awaits its confirmation, or lacks only seeds, or most pairs of some case
    /// are grossly slower than their counters explain, with no gain elsewhere to pay for it.
    pub fn is_suspect(&self) -> bool {
        if self.stage != Stage::Measuring || self.rounds.is_empty() {
            return self.stage == Stage::Confirming;
        }
        let is_gross = |case: usize| {
            let unexplained = self.rounds.iter().map(|r| r[case].time - r[case].effort.max(0.0));
            let gross = unexplained.filter(|&rise| rise > self.threshold + GROSS.ln());
            2 * gross.count() > self.rounds.len()
        };
        let has_moved = self.rounds.iter().flatten().any(|sample| sample.effort != 0.0);
        let is_paid = has_moved && estimate::of_times(&self.rounds).centre <= self.threshold;
        let lacks_seeds = |found: Estimate| found.low_for_these_seeds > self.threshold;
        !is_paid && (0..self.rounds[0].len()).any(is_gross)
            || has_moved && estimate(&self.rounds).is_some_and(lacks_seeds)
    }

    /// Adds a round: one pair for each case, so that all cases weigh the same at every look.
    pub fn add_round(&mut self, round: Round) {
        let cases = round.len();
        self.rounds.push(round);
        if self.rounds.len() < self.next_look || self.rounds.len() * cases < LEAST_PAIRS {
            return;
        }
        // Each look is one more chance to be fooled, so they grow rarer.
        self.next_look = self.rounds.len() * 5 / 4;
        let Some(Estimate { low, high, .. }) = estimate(&self.rounds) else { return };
        let is_first = self.stage == Stage::Measuring;
        if high <= self.threshold {
            self.stage = if is_first { Stage::Passed } else { Stage::Unconfirmed };
        } else if low > self.threshold && is_first {
            self.alarm = std::mem::take(&mut self.rounds);
            (self.stage, self.next_look) = (Stage::Confirming, LEAST_ROUNDS);
        } else if low > self.threshold {
            self.stage = Stage::Slower;
        }
    }
}

#[cfg(test)]
mod tests {
    use cutbench_solver::Random;

    use super::*;
    use crate::speed::estimate::Sample;

    fn same_search(times: &[f64]) -> Round {
        times.iter().map(|&time| Sample { time, effort: 0.0 }).collect()
    }

    /// A log ratio with 10% of noise, and one run in ten preempted for up to its own length.
    fn noisy(random: &mut Random, ratio: f64) -> f64 {
        let mut unit = || random.below(1 << 20) as f64 / f64::from(1 << 20);
        let mut time = || (0.9 + 0.2 * unit()) * if unit() < 0.1 { 1.0 + unit() } else { 1.0 };
        (ratio * time() / time()).ln()
    }

    fn ends(stage: Stage, ratio: impl Fn(&Sequential, usize) -> f64) -> usize {
        let run = |seed: &u64| {
            let (mut random, mut test) = (Random::new(*seed), Sequential::new(0.05));
            while test.is_open() && test.rounds.len() < 125 {
                let times = [0, 1, 2, 3, 4, 5, 6, 7].map(|c| noisy(&mut random, ratio(&test, c)));
                test.add_round(same_search(&times));
            }
            test.stage == stage
        };
        (0..200).filter(run).count()
    }

    #[test]
    fn the_same_code_passes_and_a_tenth_more_is_caught() {
        assert_eq!(ends(Stage::Passed, |_, _| 1.0), 200);
        assert!(ends(Stage::Slower, |_, _| 1.1) >= 198);
        assert!(ends(Stage::Slower, |_, _| 1.05) <= 2);
    }

    #[test]
    fn a_slowdown_in_few_cases_is_not_trimmed_away() {
        assert_eq!(ends(Stage::Slower, |_, case| if case < 2 { 2.0 } else { 1.0 }), 200);
        assert!(ends(Stage::Slower, |_, case| if case < 1 { 2.0 } else { 1.0 }) >= 195);
    }

    #[test]
    fn a_gross_slowdown_stays_suspect_until_it_is_confirmed() {
        let (mut same, mut slow) = (Sequential::new(0.05), Sequential::new(0.05));
        same.add_round(same_search(&[0.0, 0.1, 2.0]));
        same.add_round(same_search(&[2.0, 0.1, 0.0]));
        assert!(!same.is_suspect());
        for _ in 1..2 * LEAST_PAIRS {
            slow.add_round(same_search(&[6.0]));
            assert!(slow.is_suspect());
        }
        slow.add_round(same_search(&[6.0]));
        assert_eq!((slow.stage, slow.is_suspect()), (Stage::Slower, false));
    }

    #[test]
    fn a_passing_disturbance_is_not_confirmed() {
        let disturbed =
            |test: &Sequential, _| if test.stage == Stage::Measuring { 1.5 } else { 1.0 };
        assert_eq!(ends(Stage::Unconfirmed, disturbed), 200);
    }

    #[test]
    fn the_interval_holds_the_truth_as_often_as_it_says() {
        let mut random = Random::new(1);
        let mut round = || same_search(&[(); 4].map(|()| noisy(&mut random, 1.1)));
        let misses = (0..2000).filter(|_| {
            let found = estimate(&[(); 6].map(|()| round())).unwrap();
            !(found.low..=found.high).contains(&1.1f64.ln())
        });
        let misses = misses.count();
        assert!((2..=40).contains(&misses), "{misses}");
        assert!(estimate(&vec![same_search(&[0.0]); 7]).is_none());
    }

    /// How many of 100 changes to 24 cases are called slower. Each multiplies the counters by
    /// `effort` and the time for a tick by `cost`. Its luck, and that of a seed, have these spreads.
    fn failures([effort, cost]: [f64; 2], [of_change, of_seed]: [f64; 2]) -> usize {
        let normal = |random: &mut Random| {
            (0..3).map(|_| random.below(2001) as f64 / 1000.0 - 1.0).sum::<f64>()
        };
        let fails = |seed: &u64| {
            let (mut random, mut test) = (Random::new(*seed), Sequential::new(0.05));
            let luck = [(); 24].map(|()| [1.0, 0.1].map(|s| s * of_change * normal(&mut random)));
            while test.is_open() && test.rounds.len() < 40 {
                let sample = |[in_effort, in_cost]: [f64; 2]| {
                    let effort = effort.ln() + in_effort + of_seed * normal(&mut random);
                    Sample { time: effort + in_cost + noisy(&mut random, cost), effort }
                };
                test.add_round(luck.map(sample).to_vec());
            }
            test.stage == Stage::Slower || test.is_suspect()
        };
        (0..100).filter(fails).count()
    }

    #[test]
    fn luck_raises_no_alarm_and_hides_no_dearer_ticks() {
        for luck in [[0.3, 0.0], [0.0, 0.7], [0.2, 0.5]] {
            assert!(failures([1.0, 1.0], luck) <= 1, "{luck:?}");
            assert!(failures([1.0, 1.2], luck) >= 90, "{luck:?}");
        }
        assert!(failures([1.0, 1.0], [1.5, 0.0]) <= 1);
    }

    #[test]
    fn it_is_the_time_to_solve_that_counts() {
        assert_eq!(failures([0.4, 2.0], [0.2, 0.5]), 0);
        assert_eq!(failures([0.8, 2.0], [0.2, 0.5]), 100);
        assert_eq!(failures([1.6, 1.0], [0.2, 0.0]), 100);
    }
}
