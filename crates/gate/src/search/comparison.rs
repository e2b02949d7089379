//! One variant of a run against its lines in the baseline, case by case.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use cutbench_harness::summary::Metric;
use cutbench_harness::{Record, VariantInfo};

use super::Rules;
use super::measure::{counter_name, floor};
use super::sampled::{Alarm, Sampler, Subject};
use super::usage::UsageJudge;
use crate::baseline::{End, Line, by_case};
use crate::verdict::{CutMove, Group, change};
use crate::{Finding, Kind};

const COUNTERS: [Metric; 2] = [Metric::Nodes, Metric::Work];

pub(super) fn about(
    record: &Record,
    variant: &str,
    case: Option<&str>,
    kind: Kind,
    text: String,
) -> Finding {
    let finding = Finding::new(kind, text).in_suite(&record.header.suite);
    Finding { variant: Some(variant.into()), instance: case.map(Into::into), ..finding }
}

/// One variant of a run against the baseline's lines for the same variant and limits.
pub(super) struct Comparison<'a> {
    record: &'a Record,
    variant: &'a VariantInfo,
    rules: Rules<'a>,
    pub group: Group,
    pub findings: Vec<Finding>,
    /// The figures that the baseline is too old to hold.
    pub unjudged: BTreeSet<String>,
    /// For each of `COUNTERS`, the values that its means are over.
    pairs: [Vec<(f64, f64)>; 2],
    /// For each cut, its sums before and after.
    cuts: BTreeMap<String, [Option<[u64; 3]>; 2]>,
}

impl<'a> Comparison<'a> {
    pub fn new(record: &'a Record, variant: &'a VariantInfo, rules: Rules<'a>) -> Self {
        let is_its = |name: &String| *name == variant.name;
        let group = Group {
            suite: record.header.suite.clone(),
            variant: variant.name.clone(),
            unverified: record.cases.iter().any(|case| is_its(&case.variant) && case.unverified),
            cases: by_case(&record.cases).filter(|runs| is_its(&runs[0].variant)).count(),
            ..Group::default()
        };
        let (findings, unjudged, pairs, cuts) = Default::default();
        Self { record, variant, rules, group, findings, unjudged, pairs, cuts }
    }

    pub fn note(&mut self, instance: Option<&str>, kind: Kind, message: String, size: f64) {
        let finding = about(self.record, &self.group.variant, instance, kind, message);
        self.findings.push(Finding { size, ..finding });
    }

    /// Judges by the exact rules, unless a randomised search has changed. In that event it gives
    /// the cases, which are still to be judged over seeds.
    pub fn run<'l>(
        &mut self,
        lines: &[&'l Line],
        is_due: &impl Fn(&Line) -> bool,
    ) -> Vec<Subject<'l>> {
        let mut subjects = self.matched(lines, is_due);
        if self.variant.randomised && !is_unchanged(&subjects) {
            subjects.retain(|subject| self.admit(subject.before, &subject.after));
            // Two names for one instance share a random stream, and are no two samples.
            let mut seen = HashSet::new();
            subjects.retain(|subject| seen.insert(subject.after.hash.clone()));
        } else {
            self.compare_usage(&subjects, false);
            subjects.drain(..).for_each(|subject| self.compare(subject.before, &subject.after));
            self.compare_means();
        }
        self.list_cuts();
        // Built-in variants beside it must not pass a check for the solver under test.
        let is_clocked = self.findings.iter().any(|found| found.kind == Kind::Clock);
        if self.variant.command.is_some() && self.group.compared == 0 && is_clocked {
            let cause = "no case could be compared; raise the time limit and accept again";
            self.note(None, Kind::Incomparable, cause.into(), 0.0);
        }
        subjects
    }

    /// Takes over what was found over seeds.
    pub fn take(&mut self, Sampler { figures, alarms, subjects, .. }: Sampler) {
        self.note_alarms(alarms);
        self.compare_usage(&subjects, true);
        self.group.nodes_ratio = figures.nodes.map(|rise| rise.ratio);
        self.group.work_ratio = figures.work.map(|rise| rise.ratio);
        self.group.over_seeds = Some(figures);
    }

    fn note_alarms(&mut self, alarms: Vec<Alarm>) {
        for Alarm { instance, kind, message, size } in alarms {
            self.note(instance.as_deref(), kind, message, size);
        }
    }

    fn compare_usage(&mut self, subjects: &[Subject], is_sampled: bool) {
        let judge = UsageJudge::run(subjects, &self.record.header, self.rules, is_sampled);
        self.unjudged = judge.unjudged;
        self.note_alarms(judge.alarms);
    }

    /// The cases that have a line and sound answers. Notes those that are new or have vanished.
    fn matched<'l>(
        &mut self,
        lines: &[&'l Line],
        is_due: &impl Fn(&Line) -> bool,
    ) -> Vec<Subject<'l>> {
        let by_hash: HashMap<&String, &Line> = lines.iter().map(|&l| (&l.hash, l)).collect();
        let (mut present, mut new_names, mut subjects) =
            (HashSet::new(), HashSet::new(), Vec::new());
        let (record, variant) = (self.record, self.variant);
        for runs in by_case(&record.cases).filter(|runs| runs[0].variant == variant.name) {
            present.insert(&runs[0].hash);
            match by_hash.get(&runs[0].hash) {
                None => {
                    new_names.insert(&runs[0].instance);
                    self.note(Some(&runs[0].instance), Kind::New, "a new instance".into(), 0.0);
                }
                Some(_) if runs.iter().any(|run| run.status.exit_code() > 0) => {}
                Some(before) => {
                    let after = Line::new(runs, &record.header);
                    subjects.push(Subject { before, after, runs: runs.to_vec() });
                }
            }
        }
        for line in lines.iter().filter(|line| is_due(line)) {
            if !present.contains(&line.hash) && !new_names.contains(&line.instance) {
                let cause = "the suite no longer has this instance".into();
                self.note(Some(&line.instance), Kind::Vanished, cause, 0.0);
            }
        }
        subjects
    }

    /// Whether a case can be judged over seeds. A clock that stopped one seed is no obstacle there.
    fn admit(&mut self, before: &Line, after: &Line) -> bool {
        let instance = Some(after.instance.as_str());
        let is_one_stop = [before.end, after.end].contains(&End::Clock) && !before.is_clocked();
        if let Some((kind, cause)) = obstacle(before, after).filter(|_| !is_one_stop) {
            self.note(instance, kind, cause, 0.0);
            return false;
        }
        self.count(before, after);
        let seed = after.over_seeds().first;
        if before.over_seeds().first == seed && !is_one_stop && !before.has_same_search(after) {
            let message = format!("with seed {seed}, {}", difference(before, after));
            self.note_change(before, after, Kind::Changed, message);
        }
        true
    }

    fn count(&mut self, before: &Line, after: &Line) {
        self.group.compared += 1;
        for (count, line) in self.group.solved.iter_mut().zip([before, after]) {
            *count += usize::from(line.end == End::Optimal);
        }
    }

    fn compare(&mut self, before: &Line, after: &Line) {
        let is_lost = before.end == End::Optimal
            && after.end != End::Optimal
            && self.variant.repeatable
            && after.bins.is_none_or(|bins| bins >= before.bound);
        if let Some((kind, cause)) = obstacle(before, after).filter(|_| !is_lost) {
            return self.note(Some(&after.instance), kind, cause, 0.0);
        }
        self.count(before, after);
        for (pairs, metric) in self.pairs.iter_mut().zip(COUNTERS) {
            pairs.extend(before.conclusive_pair(after, metric));
        }
        if !before.has_same_search(after) {
            self.note_change(
                before,
                after,
                self.classify(before, after),
                difference(before, after),
            );
        }
    }

    fn note_change(&mut self, before: &Line, after: &Line, kind: Kind, message: String) {
        self.group.changed += 1;
        for (side, line) in [before, after].into_iter().enumerate() {
            for cut in &line.cuts {
                let sums = self.cuts.entry(cut.name.clone()).or_default();
                let sums = sums[side].get_or_insert_default();
                for (sum, count) in sums.iter_mut().zip([cut.asked, cut.pruned, cut.work]) {
                    *sum = sum.saturating_add(count);
                }
            }
        }
        let rise = |metric: Metric| {
            let (old, new) = before.counter(metric).zip(after.counter(metric))?;
            metric.ratio([(old as f64 + metric.shift(), new as f64 + metric.shift())])
        };
        let size = COUNTERS.into_iter().filter_map(rise).reduce(f64::max).unwrap_or(1.0);
        self.note(Some(&after.instance), kind, message, size);
    }

    fn classify(&self, before: &Line, after: &Line) -> Kind {
        let bins = |line: &Line| line.bins.unwrap_or(u64::MAX);
        let leaps = |metric: Metric| {
            before.counter(metric).zip(after.counter(metric)).is_some_and(|(old, new)| {
                let allowed = old as f64 * (1.0 + self.rules.thresholds.case_increase);
                new > floor(metric, self.rules.thresholds) && new > old && new as f64 >= allowed
            })
        };
        match (before.end, after.end) {
            (End::Optimal, End::Limit | End::Clock) => Kind::LostSolve,
            (End::Optimal, _) if COUNTERS.into_iter().any(leaps) => Kind::CaseUp,
            _ if bins(after) > bins(before) || after.bound < before.bound => Kind::WorseAtLimit,
            _ => Kind::Changed,
        }
    }

    fn compare_means(&mut self) {
        let allowed = self.rules.thresholds.mean_increase;
        let mut ratios = [None; 2];
        for (place, metric) in COUNTERS.into_iter().enumerate() {
            ratios[place] = metric.ratio(self.pairs[place].iter().copied());
            // Machines may round the last digit of a logarithm differently.
            if let Some(ratio) = ratios[place].filter(|ratio| *ratio > 1.0 + allowed + 1e-9) {
                let (rise, most) = (change(ratio), change(1.0 + allowed));
                let (name, cases) = (counter_name(metric), self.pairs[place].len());
                let cause =
                    format!("mean {name} {rise} over {cases} solved cases; allowed: {most}");
                self.note(None, Kind::MeanUp, cause, ratio);
            }
        }
        [self.group.nodes_ratio, self.group.work_ratio] = ratios;
    }

    /// A cut that went on or off comes first, then the one whose share of prunes moved most.
    fn list_cuts(&mut self) {
        let moved = std::mem::take(&mut self.cuts).into_iter().filter(|(_, [a, b])| a != b);
        let mut cuts: Vec<CutMove> =
            moved.map(|(name, [before, after])| CutMove { name, before, after }).collect();
        let share = |[asked, pruned, _]: [u64; 3]| (pruned as f64 + 1.0) / (asked as f64 + 1.0);
        let distance = |cut: &CutMove| match cut.before.zip(cut.after) {
            Some((before, after)) => (share(after) / share(before)).ln().abs(),
            None => f64::INFINITY,
        };
        cuts.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
        self.group.cuts = cuts;
    }
}

/// Whether each case repeats the baseline: in its first seed, and in the others if it has more.
fn is_unchanged(subjects: &[Subject]) -> bool {
    let repeats = |Subject { before, after, runs }: &Subject| {
        let has_same_seeds = match runs.len() {
            1 => before.over_seeds().first == runs[0].seed,
            _ => before.spread == after.spread,
        };
        has_same_seeds && (before.end == End::Clock || before.has_same_search(after))
    };
    subjects.iter().all(repeats) && subjects.iter().any(|subject| subject.before.end != End::Clock)
}

/// Why two lines of one case can't be set against each other.
fn obstacle(before: &Line, after: &Line) -> Option<(Kind, String)> {
    let is_gone =
        |metric: &Metric| before.counter(*metric).is_some() && after.counter(*metric).is_none();
    if before.end == End::Clock {
        Some((Kind::Clock, "not compared: in the baseline a clock stopped it, or nearly".into()))
    } else if after.end == End::Clock {
        let then = if before.end == End::Optimal { "solved it" } else { "stopped in good time" };
        Some((Kind::Incomparable, format!("time or memory ran out, where the baseline {then}")))
    } else if let Some(bins) = after.bins.filter(|&bins| bins < before.bound) {
        let cause =
            format!("the baseline is wrong: its bound is {}, but {bins} bins do", before.bound);
        Some((Kind::Incomparable, cause))
    } else {
        let name = counter_name(COUNTERS.into_iter().find(is_gone)?);
        Some((Kind::Incomparable, format!("it no longer reports {name} that can be gated")))
    }
}

fn difference(before: &Line, after: &Line) -> String {
    let end = |line: &Line| if line.end == End::Optimal { "solved" } else { "stopped" };
    let number = |value: Option<u64>| value.map_or("none".into(), |value| value.to_string());
    let values = |l: &Line| [l.bins, Some(l.bound), l.nodes, l.work];
    let ends = (before.end != after.end).then(|| format!("{} → {}", end(before), end(after)));
    let named = ["bins", "bound", "nodes", "work"].into_iter();
    let moved = named.zip(values(before).into_iter().zip(values(after)));
    let moved = (moved.filter(|(_, (old, new))| old != new))
        .map(|(name, (old, new))| format!("{name} {} → {}", number(old), number(new)));
    ends.into_iter().chain(moved).collect::<Vec<_>>().join(", ")
}
