//! Judges a randomised search that has changed, over as many seeds as it takes.

use anyhow::Result;
use cutbench_harness::summary::Metric;
use cutbench_harness::{Case, Header, Seeds, Thresholds};

use super::measure::{MEASURES, Measure, mean_rose};
use super::statistics::{self, Pair, Rule};
use crate::Kind;
use crate::baseline::{Line, Spread};
use crate::verdict::{OverSeeds, Rise};

/// The seeds of a baseline unless the user names a number, and so the most that a check draws.
pub const BASELINE_SEEDS: u64 = 32;
/// The seeds of the first look. Each later look doubles them.
const FIRST_LOOK: u64 = 4;
/// The chance that a harmless change fails a whole check. All tests at all looks share it.
const FALSE_ALARM: f64 = 0.01;
/// For each measure its mean and its single cases, and for both counters two more tests of the mean.
const FAMILIES: f64 = 12.0;

/// Gives the runs of the instances with these hashes under these seeds, unless one of them failed.
pub(super) type Draw<'a> = dyn FnMut(Vec<String>, Seeds) -> Result<Option<Vec<Case>>> + 'a;

/// One instance: its line in the baseline, and its runs so far.
#[derive(Clone)]
pub(super) struct Subject<'a> {
    pub before: &'a Line,
    /// The line of its first run now.
    pub after: Line,
    pub runs: Vec<Case>,
}

/// A figure that rose by more than luck explains.
pub(super) struct Alarm {
    pub instance: Option<String>,
    pub kind: Kind,
    pub message: String,
    pub size: f64,
}

/// The judgement of one variant on one suite.
pub(super) struct Sampler<'a> {
    pub subjects: Vec<Subject<'a>>,
    /// Each subject's spread in the baseline and now.
    spreads: Vec<[Spread; 2]>,
    header: &'a Header,
    thresholds: &'a Thresholds,
    /// The seeds that the subjects still in doubt have had, and the most that they can get.
    seeds: Seeds,
    most: u64,
    /// The chance of a false alarm that each family of tests gets at each look.
    chance: f64,
    pub figures: OverSeeds,
    pub alarms: Vec<Alarm>,
}

impl<'a> Sampler<'a> {
    /// `groups` is the number of such judgements that the whole check may make.
    pub fn new(
        subjects: Vec<Subject<'a>>,
        (header, thresholds): (&'a Header, &'a Thresholds),
        groups: usize,
    ) -> Self {
        let both = |subject: &Subject| [subject.before.over_seeds(), subject.after.over_seeds()];
        let spreads: Vec<[Spread; 2]> = subjects.iter().map(both).collect();
        let seeds = header.seeds;
        let most = spreads.iter().map(|[before, _]| before.seeds).fold(BASELINE_SEEDS, u64::max);
        let most = most.max(seeds.count).min((u64::MAX - seeds.first).max(seeds.count));
        let looks = 1.0 + (most as f64 / FIRST_LOOK.max(seeds.count) as f64).log2().ceil().max(0.0);
        let chance = FALSE_ALARM / (groups.max(1) as f64 * FAMILIES * looks);
        let (figures, alarms) = Default::default();
        Self { subjects, spreads, header, thresholds, seeds, most, chance, figures, alarms }
    }

    /// Draws no seeds beyond those of the first look.
    pub fn hurry(&mut self) {
        self.most = FIRST_LOOK.max(self.seeds.count).min(self.most);
    }

    /// Looks again with twice the seeds until nothing is in doubt, or something has risen. While a
    /// mean is in doubt all instances run, and after that only those in doubt themselves.
    pub fn run(&mut self, mut draw: Option<&mut Draw>) -> Result<()> {
        if draw.is_none() {
            self.most = self.seeds.count;
        }
        let mut doubtful: Vec<usize> = (0..self.subjects.len()).collect();
        let (mut means_are_open, mut due) = (true, FIRST_LOOK.max(self.seeds.count));
        while !doubtful.is_empty() && self.alarms.is_empty() {
            if let Some(draw) = &mut draw {
                self.extend(&doubtful, due.min(self.most), draw)?;
            }
            means_are_open = means_are_open && self.test_means();
            let open = self.test_cases(&doubtful);
            if !means_are_open {
                doubtful = open;
            }
            due = due.saturating_mul(2);
        }
        for place in 0..self.subjects.len() {
            // A lost solve is a regression, and is judged above. This is a case that was never solved.
            if let [Spread { solved: 0, .. }, Spread { solved: 0, counted: 0, .. }] =
                self.spreads[place]
            {
                let cause = "time or memory ran out with every seed, where the baseline stopped in good time";
                self.raise(Some(place), (Kind::Incomparable, cause.into()), 0.0);
            }
        }
        let share = |side: usize| {
            let shares = self.spreads.iter().map(|s| s[side].solved as f64 / s[side].seeds as f64);
            shares.sum::<f64>() / self.spreads.len() as f64
        };
        self.figures.solved = [0, 1].map(share);
        self.figures.baseline_seeds = self.spreads.iter().map(|s| s[0].seeds).min().unwrap_or(0);
        self.figures.most_seeds = self.seeds.count;
        self.figures.runs = self.subjects.iter().map(|subject| subject.runs.len()).sum();
        Ok(())
    }

    fn extend(&mut self, places: &[usize], due: u64, draw: &mut Draw) -> Result<()> {
        let Seeds { first, count, .. } = self.seeds;
        if due <= count {
            return Ok(());
        }
        let hashes = places.iter().map(|&place| self.subjects[place].after.hash.clone());
        let Some(drawn) = draw(hashes.collect(), Seeds::new(first + count, due - count))? else {
            // A wrong answer or a crash has decided the check.
            self.most = count;
            return Ok(());
        };
        for &place in places {
            let Subject { after, runs, .. } = &mut self.subjects[place];
            let is_its = |run: &&Case| run.hash == after.hash && run.instance == after.instance;
            runs.extend(drawn.iter().filter(is_its).cloned());
            self.spreads[place][1] = Spread::of(runs, self.header);
        }
        self.seeds = Seeds::new(first, due);
        Ok(())
    }

    fn rule(&self, allowed: f64, tests: usize) -> Rule {
        let more_seeds = (self.most - self.seeds.count) as f64;
        Rule { allowed, chance: self.chance / tests as f64, more_seeds }
    }

    fn pairs(&self, measure: Measure) -> Vec<Pair> {
        self.spreads.iter().filter_map(|both| measure.pair(both.each_ref())).collect()
    }

    /// The instance on which a measure rose most.
    fn worst(&self, measure: Measure) -> Option<&str> {
        let rises = self.subjects.iter().zip(&self.spreads).filter_map(|(subject, both)| {
            Some((measure.pair(both.each_ref())?.rise(), subject.after.instance.as_str()))
        });
        rises.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, instance)| instance)
    }

    /// Whether any mean is still in doubt.
    fn test_means(&mut self) -> bool {
        let mut is_open = false;
        self.figures.seeds = self.seeds.count;
        for measure in MEASURES {
            let pairs = self.pairs(measure);
            let rule = self.rule(measure.allowed_in_mean(self.thresholds), 1);
            let Some(test) = statistics::test(&pairs, statistics::luck(&pairs), rule) else {
                continue;
            };
            is_open |= test.is_open;
            if test.is_alarm {
                let (kind, mut message) = measure.about_mean(&pairs, &test, self.thresholds);
                // One lost case can move a share that had no spread, before it is certain itself.
                if let Some(worst) = self.worst(measure).filter(|_| kind != Kind::MeanUp) {
                    message += &format!("; worst on {worst}");
                }
                self.raise(None, (kind, message), test.rise);
            }
            if let Measure::Counter(metric) = measure {
                let [ratio, at_least, detectable] =
                    [test.rise, test.at_least, test.could_see].map(f64::exp);
                let figures = &mut self.figures;
                let slot =
                    if metric == Metric::Nodes { &mut figures.nodes } else { &mut figures.work };
                *slot = Some(Rise { ratio, at_least, detectable });
                if !test.is_alarm {
                    self.test_first_seed(metric, rule);
                }
                if self.alarms.is_empty() && test.rise > rule.allowed {
                    is_open |= self.test_most_cases(metric, &pairs, rule);
                }
            }
        }
        is_open
    }

    /// Whether the mean without its extremes is still in doubt.
    fn test_most_cases(&mut self, metric: Metric, pairs: &[Pair], rule: Rule) -> bool {
        let middle = statistics::without_extremes(pairs);
        let test = middle.and_then(|(pairs, luck)| statistics::test(&pairs, luck, rule));
        if let Some(test) = test.filter(|test| test.is_alarm) {
            let over = format!("over {} cases, with the extremes pulled in", pairs.len());
            let message = mean_rose(metric, (test.rise, test.at_least), &over, self.thresholds);
            self.raise(None, (Kind::MeanUp, message), test.rise);
        }
        test.is_some_and(|test| test.is_open)
    }

    fn test_first_seed(&mut self, metric: Metric, rule: Rule) {
        let rise = |(subject, [old, new]): (&Subject, &[Spread; 2])| {
            let (before, after) = subject.before.conclusive_pair(&subject.after, metric)?;
            (old.first == new.first)
                .then(|| ((after + metric.shift()) / (before + metric.shift())).ln())
        };
        let rises: Vec<f64> = self.subjects.iter().zip(&self.spreads).filter_map(rise).collect();
        if let Some(found) = statistics::paired(&rises, rule.chance).filter(|f| f.1 > rule.allowed)
        {
            let over = format!("over {} solved cases with the same seed", rises.len());
            let message = mean_rose(metric, found, &over, self.thresholds);
            self.raise(None, (Kind::MeanUp, message), found.0);
        }
    }

    /// Those of these subjects that are still in doubt.
    fn test_cases(&mut self, places: &[usize]) -> Vec<usize> {
        let mut open = Vec::new();
        for measure in MEASURES {
            let luck = statistics::luck(&self.pairs(measure));
            for &place in places {
                let both = self.spreads[place].each_ref();
                let test = measure.pair(both).zip(measure.allowed_in_case(both, self.thresholds));
                let test = test.filter(|(pair, allowed)| pair.rise() > *allowed).and_then(
                    |(pair, allowed)| {
                        statistics::test(&[pair], luck, self.rule(allowed, self.subjects.len()))
                    },
                );
                match test {
                    Some(test) if test.is_alarm => {
                        self.raise(Some(place), measure.about_case(both, &test), test.rise);
                    }
                    Some(test) if test.is_open => open.push(place),
                    _ => {}
                }
            }
        }
        open.sort_unstable();
        open.dedup();
        open
    }

    /// A lost solve also widens the gap and adds work, which need not be said again of that case.
    fn raise(&mut self, place: Option<usize>, (kind, message): (Kind, String), size: f64) {
        let instance = place.map(|place| self.subjects[place].after.instance.clone());
        let is_told = |alarm: &Alarm| alarm.instance == instance;
        if kind == Kind::MeanUp || !self.alarms.iter().any(is_told) {
            self.alarms.push(Alarm { instance, kind, message, size: size.exp() });
        }
    }
}
