//! Two commits, two runs or two variants.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use cutbench_harness::summary::Metric;
use cutbench_harness::{Header, Record};

use crate::classes::parameters;
use crate::document::{Document, Offer, Options};
use crate::figures::performance::scatter;
use crate::lineup::{Entrant, Lineup, clock_mismatch, common_metric};
use crate::metric::MetricText;
use crate::number::counted;
use crate::pair::Pair;
use crate::provenance;
use crate::tables::pairs::Names;
use crate::tables::{cases, groups, pairs};

/// One side of a comparison.
#[derive(Clone, Debug)]
pub struct Side<'a> {
    label: String,
    records: Vec<&'a Record>,
    variant: Option<String>,
}

impl<'a> Side<'a> {
    /// Every variant in these records, as of a commit or a run.
    pub fn of_records(label: &str, records: Vec<&'a Record>) -> Self {
        Self { label: label.to_owned(), records, variant: None }
    }

    /// One variant, wherever these records hold it.
    pub fn of_variant(name: &str, records: Vec<&'a Record>) -> Self {
        Self { label: name.to_owned(), records, variant: Some(name.to_owned()) }
    }

    /// Each record with each variant of it that belongs to this side.
    fn runs(&self, wanted: &[String]) -> Vec<Run<'a>> {
        let is_wanted = |name: &String| match &self.variant {
            Some(variant) => variant == name,
            None => wanted.is_empty() || wanted.contains(name),
        };
        let runs = |&record: &&'a Record| {
            let names = record.header.variants.iter().map(|variant| &variant.name);
            names.filter(|name| is_wanted(name)).map(move |variant| Run { record, variant })
        };
        self.records.iter().flat_map(runs).collect()
    }
}

#[derive(Clone, Copy)]
struct Run<'a> {
    record: &'a Record,
    variant: &'a str,
}

/// The pairs that two sides share, and a sentence for all that keeps them from being alike.
struct Matching<'a> {
    pairs: Vec<Pair<'a>>,
    /// The same pairs with B's record, for grouping.
    lineups: Vec<Lineup<'a>>,
    /// Each side's whole runs, so that no failure is hidden by a missing partner.
    entrants: Vec<(&'static str, Entrant<'a>)>,
    notes: Vec<String>,
}

impl<'a> Matching<'a> {
    fn new(a: &Side<'a>, b: &Side<'a>, wanted: &[String]) -> Self {
        let runs = [a.runs(wanted), b.runs(wanted)];
        // Where each side has but one suite or one variant, its name need not agree.
        let is_single = |name: fn(&Run<'a>) -> &'a str| {
            runs.iter().all(|runs| runs.iter().map(name).collect::<BTreeSet<_>>().len() == 1)
        };
        let (one_suite, one_variant) =
            (is_single(|r| &r.record.header.suite), is_single(|r| r.variant));
        let key = |run: &Run<'a>| {
            let suite = run.record.header.suite.as_str();
            ((!one_suite).then_some(suite), (!one_variant).then_some(run.variant))
        };
        let mut keys: Vec<_> = runs.iter().flatten().map(key).collect();
        let mut seen = BTreeSet::new();
        keys.retain(|key| seen.insert(*key));
        keys.sort_by_key(|key| key.0);
        let (pairs, lineups, entrants, notes) = Default::default();
        let mut matching = Self { pairs, lineups, entrants, notes };
        for wanted in keys {
            let [first, second] =
                runs.each_ref().map(|r| Vec::from_iter(r.iter().filter(|r| key(r) == wanted)));
            let candidates = first.iter().flat_map(|&a| second.iter().map(move |&b| (a, b)));
            match candidates.max_by_key(|(a, b)| likeness(&a.record.header, &b.record.header)) {
                Some((a, b)) => matching.add(*a, *b),
                None => first
                    .last()
                    .map(|run| ("A", run))
                    .into_iter()
                    .chain(second.last().map(|run| ("B", run)))
                    .for_each(|(side, run)| matching.add_unmatched(side, **run)),
            }
        }
        matching
    }

    fn note(&mut self, sentence: String) {
        if !self.notes.contains(&sentence) {
            self.notes.push(sentence);
        }
    }

    fn add_unmatched(&mut self, side: &'static str, Run { record, variant }: Run<'a>) {
        self.note(format!("Only {side} has {variant} on {}.", record.header.suite));
        self.entrants.push((side, Entrant::new(record, variant)));
    }

    fn add(&mut self, a: Run<'a>, b: Run<'a>) {
        let sides = [a, b].map(|run| Entrant::new(run.record, run.variant));
        self.entrants.extend(["A", "B"].into_iter().zip(sides.clone()));
        let sizes = sides.each_ref().map(|side| side.cases.len());
        let lineup = Lineup::joined(&[a, b].map(|run| (run.record, run.variant)));
        let sides = &lineup.entrants;
        let (suite, shared) = (&b.record.header.suite, sides[0].cases.len());
        for (side, size) in ["A", "B"].into_iter().zip(sizes).filter(|&(_, size)| size > shared) {
            let alone = counted(size - shared, "instance");
            self.note(format!("Left out of {suite}: {alone} that only {side} has."));
        }
        if shared == 0 {
            return;
        }
        let (first, second) = (&a.record.header, &b.record.header);
        if first.limits != second.limits {
            self.note(format!("The limits on {suite} differ, so stopped runs are not alike."));
        }
        if a.variant != b.variant && first.source != second.source {
            self.note(format!("The variants ran on {suite} at different commits."));
        }
        if let Some(cause) = clock_mismatch(first, second) {
            self.note(format!("Times on {suite} are not compared: {cause}."));
        }
        for side in sides.iter().filter(|side| side.is_sound()) {
            for metric in Metric::ALL.into_iter().filter(|&metric| !side.reports(metric)) {
                self.note(format!("{} reports no {}.", side.name, metric.word()));
            }
        }
        self.pairs.push(Pair::new(&sides[0], &sides[1]));
        self.lineups.push(lineup);
    }
}

/// Orders the candidates for a pair: whole suites, measured alike, and then the newest.
fn likeness<'h>(a: &'h Header, b: &'h Header) -> impl Ord + use<'h> {
    let alike = (a.limits == b.limits, clock_mismatch(a, b).is_none(), a.source == b.source);
    let is_whole = (!a.filtered && !b.filtered, a.is_whole() && b.is_whole());
    (
        is_whole.0,
        alike,
        is_whole.1,
        std::ptr::eq(a, b),
        (&a.started).min(&b.started),
        (&a.started).max(&b.started),
    )
}

impl Document {
    /// Side `b` against side `a`, on the instances that both have, matched by content.
    pub fn comparison(a: &Side, b: &Side, options: &Options) -> Result<Self> {
        let Matching { pairs, mut lineups, entrants, notes } =
            Matching::new(a, b, &options.variants);
        let (first, second) = (&a.label, &b.label);
        ensure!(
            !pairs.is_empty(),
            "{first} and {second} have no case in common. {}",
            notes.join(" ")
        );
        options.check_grouping(lineups.iter().flat_map(parameters))?;
        let names = if pairs.iter().all(|pair| pair.a.name == pair.b.name) {
            Names::One
        } else {
            Names::Neither
        };
        let origins = [
            provenance::caption(pairs.iter().map(|pair| pair.a.header)),
            provenance::caption(pairs.iter().map(|pair| pair.b.header)),
        ];
        let origin = match origins {
            [first, second] if first == second => first,
            [first, second] => format!("A: {first} B: {second}"),
        };
        let origin = [std::slice::from_ref(&origin), &notes].concat().join(" ");
        let title = format!("A = {first}, B = {second}");
        let metric = options
            .metric
            .unwrap_or_else(|| common_metric(pairs.iter().flat_map(|p| [&p.a, &p.b])));
        let labels = |pair: &Pair| match names {
            Names::One => {
                [("A", &pair.a), ("B", &pair.b)].map(|(side, e)| format!("{} in {side}", e.name))
            }
            _ => [pair.a.name, pair.b.name].map(String::from),
        };
        let side_names: Vec<[String; 2]> = pairs.iter().map(labels).collect();
        for (lineup, names) in lineups.iter_mut().zip(&side_names) {
            lineup.entrants.iter_mut().zip(names).for_each(|(entrant, name)| entrant.name = name);
        }
        let grouped = || {
            let is_mixed =
                metric == Metric::Seconds && pairs.iter().any(|p| p.measure(metric).is_none());
            let mut table =
                groups::by_parameters(&lineups, &options.group_by, (!is_mixed).then_some(metric));
            table.origin.clone_from(&origin);
            table
        };
        let tested = || {
            let mut table = pairs::pairs(&pairs, &Metric::ALL, names, &origin);
            table.title.clone_from(&title);
            vec![table]
        };
        let offer = |id, build| Offer { id, is_usual: true, build };
        let mut document = Self::new(
            "Comparison".into(),
            &[
                offer("pairs", &tested),
                offer("groups", &|| Vec::from_iter((!options.group_by.is_empty()).then(grouped))),
                offer("cases", &|| vec![cases::changes(&pairs, metric, names, &origin)]),
                offer("failures", &|| {
                    vec![cases::failures(entrants.iter().map(|(side, e)| (*side, e)))]
                }),
            ],
            || vec![scatter(&pairs, metric, labels)],
            options,
        )?;
        document.has_wrong_answer = entrants.iter().any(|(_, entrant)| !entrant.is_sound());
        document.warnings = notes;
        Ok(document)
    }
}
