//! The interval for a ratio of times, and the sequential test that is built on it.

use crate::variance::Variance;

/// The share of a case's pairs that is dropped at each end. A preempted run is far off, not a little.
const TRIM: f64 = 0.2;
pub(crate) const CONFIDENCE: f64 = 0.99;
/// How often a slowdown must be caught to count as one that could be seen.
const POWER: f64 = 0.9;
/// No decision rests on fewer pairs, and no interval on fewer than half as many.
const LEAST_PAIRS: usize = 16;
/// Nor on fewer rounds than it takes to drop one pair at each end of every case.
const LEAST_ROUNDS: usize = 5;

/// A ratio that noise seldom reaches even in a single pair.
pub(super) const GROSS: f64 = 1.5;

/// An estimate of a log ratio.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub centre: f64,
    /// Half the width of the confidence interval.
    pub margin: f64,
    /// How far above the threshold a true ratio must be for the interval to clear it reliably.
    pub reach: f64,
}

/// The log ratio of each case, in one pair each.
type Round = Vec<f64>;

fn of_case(rounds: &[Round], case: usize) -> Vec<f64> {
    rounds.iter().map(|round| round[case]).collect()
}

/// The trimmed mean, with its variance and degrees of freedom after Tukey and McLaughlin.
fn trimmed(mut values: Vec<f64>) -> (f64, f64, f64) {
    values.sort_by(f64::total_cmp);
    let dropped = (values.len() as f64 * TRIM) as usize;
    let kept = &values[dropped..values.len() - dropped];
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let clamped: Vec<f64> = values.iter().map(|x| x.clamp(kept[0], kept[kept.len() - 1])).collect();
    let (middle, count) = (mean(&clamped), kept.len() as f64);
    let squares: f64 = clamped.iter().map(|x| (x - middle).powi(2)).sum();
    (mean(kept), squares / (count * (count - 1.0)), count - 1.0)
}

/// The mean over the cases of each one's trimmed mean. Trimming across cases would drop a case that
/// is really slower as if it were noise.
pub(super) fn estimate(rounds: &[Round]) -> Option<Estimate> {
    let cases = rounds.first()?.len();
    if rounds.len() < 2 || rounds.len() * cases < LEAST_PAIRS / 2 {
        return None;
    }
    let (mut sum, mut error) = (0.0, Variance::default());
    for case in 0..cases {
        let (centre, variance, freedom) = trimmed(of_case(rounds, case));
        sum += centre;
        error = error + Variance::new(variance / (cases * cases) as f64, freedom);
    }
    let margin = error.margin((1.0 - CONFIDENCE) / 2.0);
    Some(Estimate { centre: sum / cases as f64, margin, reach: margin + error.margin(1.0 - POWER) })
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

    /// Whether an alarm awaits its confirmation, or most pairs of some case are grossly slower.
    pub fn is_suspect(&self) -> bool {
        let is_gross = |case| {
            let gross =
                self.rounds.iter().filter(|round| round[case] > self.threshold + GROSS.ln());
            2 * gross.count() > self.rounds.len()
        };
        let has_gross_case = (0..self.rounds.first().map_or(0, Vec::len)).any(is_gross);
        self.stage == Stage::Confirming || self.stage == Stage::Measuring && has_gross_case
    }

    /// Adds a round: one pair for each case, so that all cases weigh the same at every look.
    pub fn add_round(&mut self, log_ratios: &[f64]) {
        self.rounds.push(log_ratios.to_vec());
        if self.rounds.len() < self.next_look || self.rounds.len() * log_ratios.len() < LEAST_PAIRS
        {
            return;
        }
        // Each look is one more chance to be fooled, so they grow rarer.
        self.next_look = self.rounds.len() * 5 / 4;
        let Some(Estimate { centre, margin, .. }) = estimate(&self.rounds) else { return };
        let is_first = self.stage == Stage::Measuring;
        if centre + margin <= self.threshold {
            self.stage = if is_first { Stage::Passed } else { Stage::Unconfirmed };
        } else if centre - margin > self.threshold && is_first {
            self.alarm = std::mem::take(&mut self.rounds);
            (self.stage, self.next_look) = (Stage::Confirming, LEAST_ROUNDS);
        } else if centre - margin > self.threshold {
            self.stage = Stage::Slower;
        }
    }
}

#[cfg(test)]
mod tests {
    use cutbench_solver::Random;

    use super::*;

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
                test.add_round(
                    &[0, 1, 2, 3, 4, 5, 6, 7].map(|case| noisy(&mut random, ratio(&test, case))),
                );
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
        same.add_round(&[0.0, 0.1, 2.0]);
        same.add_round(&[2.0, 0.1, 0.0]);
        assert!(!same.is_suspect());
        for _ in 1..2 * LEAST_PAIRS {
            slow.add_round(&[6.0]);
            assert!(slow.is_suspect());
        }
        slow.add_round(&[6.0]);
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
        let mut round = || [(); 4].map(|()| noisy(&mut random, 1.1)).to_vec();
        let misses = (0..2000).filter(|_| {
            let found = estimate(&[(); 6].map(|()| round())).unwrap();
            (found.centre - 1.1f64.ln()).abs() > found.margin
        });
        let misses = misses.count();
        assert!((2..=40).contains(&misses), "{misses}");
        assert!(estimate(&vec![vec![0.0]; 7]).is_none());
    }
}
