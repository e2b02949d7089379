//! Two commits, two runs or two variants.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use cutbench_harness::summary::Metric;
use cutbench_harness::{Header, Record};

use crate::classes::parameters;
use crate::document::{Document, LazyTable, Options};
use crate::figures::distribution::distributions;
use crate::figures::performance::scatter;
use crate::matrix::{ResultMatrix, VariantRuns, are_interleaved, clock_mismatch};
use crate::measure_choice::{check_measure, chosen_measure};
use crate::metric::MetricText;
use crate::number::counted;
use crate::pair::Pair;
use crate::provenance;
use crate::table::Table;
use crate::tables::pairs::Names;
use crate::tables::{cases, groups, pairs, seeds};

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
    fn runs(&self, wanted: &[String]) -> Vec<Column<'a>> {
        let is_wanted = |name: &String| match &self.variant {
            Some(variant) => variant == name,
            None => wanted.is_empty() || wanted.contains(name),
        };
        let runs = |&record: &&'a Record| {
            let names = record.header.variants.iter().map(|variant| &variant.name);
            names.filter(|name| is_wanted(name)).map(move |variant| Column { record, variant })
        };
        self.records.iter().flat_map(runs).collect()
    }
}

/// One variant of one record.
#[derive(Clone, Copy)]
struct Column<'a> {
    record: &'a Record,
    variant: &'a str,
}

/// The pairs that two sides share, and a sentence for all that keeps them from being alike.
#[derive(Default)]
struct Matching<'a> {
    /// Each holds A and B.
    matrices: Vec<ResultMatrix<'a>>,
    /// Each side's whole runs, so that no failure is hidden by a missing partner.
    variants: Vec<(&'static str, VariantRuns<'a>)>,
    notes: Vec<String>,
}

impl<'a> Matching<'a> {
    fn new(a: &Side<'a>, b: &Side<'a>, wanted: &[String]) -> Self {
        let runs = [a.runs(wanted), b.runs(wanted)];
        // Where each side has but one suite or one variant, its name need not agree.
        let is_single = |name: fn(&Column<'a>) -> &'a str| {
            runs.iter().all(|runs| runs.iter().map(name).collect::<BTreeSet<_>>().len() == 1)
        };
        let (one_suite, one_variant) =
            (is_single(|r| &r.record.header.suite), is_single(|r| r.variant));
        let key = |run: &Column<'a>| {
            let suite = run.record.header.suite.as_str();
            ((!one_suite).then_some(suite), (!one_variant).then_some(run.variant))
        };
        let mut keys: Vec<_> = runs.iter().flatten().map(key).collect();
        let mut seen = BTreeSet::new();
        keys.retain(|key| seen.insert(*key));
        keys.sort_by_key(|key| key.0);
        let (mut matching, mut unmatched) = (Self::default(), Vec::new());
        for wanted in keys {
            let [first, second] =
                runs.each_ref().map(|r| Vec::from_iter(r.iter().filter(|r| key(r) == wanted)));
            let candidates = first.iter().flat_map(|&a| second.iter().map(move |&b| (a, b)));
            match candidates.max_by_key(|(a, b)| likeness(&a.record.header, &b.record.header)) {
                Some((a, b)) => matching.add(*a, *b),
                None => unmatched.extend(match first.last() {
                    Some(&&column) => Some(("A", column)),
                    None => second.last().map(|&&column| ("B", column)),
                }),
            }
        }
        matching.add_unmatched(unmatched);
        matching
    }

    fn note(&mut self, sentence: String) {
        if !self.notes.contains(&sentence) {
            self.notes.push(sentence);
        }
    }

    fn add_unmatched(&mut self, mut columns: Vec<(&'static str, Column<'a>)>) {
        columns.sort_by_key(|(side, column)| (*side, column.variant));
        for alike in columns.chunk_by(|a, b| (a.0, a.1.variant) == (b.0, b.1.variant)) {
            let suites = Vec::from_iter(alike.iter().map(|(_, c)| c.record.header.suite.as_str()));
            let (side, variant) = (alike[0].0, alike[0].1.variant);
            self.note(format!("Only {side} has {variant} on {}.", suites.join(", ")));
        }
        let variant = |(side, c): (_, Column<'a>)| (side, VariantRuns::new(c.record, c.variant));
        self.variants.extend(columns.into_iter().map(variant));
    }

    fn add(&mut self, a: Column<'a>, b: Column<'a>) {
        let matrix = ResultMatrix::joined(&[a, b].map(|column| (column.record, column.variant)));
        let (suite, shared) = (matrix.suite(), matrix.instances().len());
        for ((side, column), part) in [("A", a), ("B", b)].into_iter().zip(&matrix.variants) {
            let mut whole = VariantRuns::new(column.record, column.variant);
            whole.refuted.clone_from(&part.refuted);
            if whole.instances() > shared {
                let alone = counted(whole.instances() - shared, "instance");
                self.note(format!("Left out of {suite}: {alone} that only {side} has."));
            }
            self.variants.push((side, whole));
        }
        if shared == 0 {
            return;
        }
        if a.variant != b.variant && a.record.header.source != b.record.header.source {
            self.note(format!("The variants ran on {suite} at different commits."));
        }
        matrix.unlike_conditions().into_iter().for_each(|note| self.note(note));
        for side in matrix.sound() {
            for metric in Metric::ALL.into_iter().filter(|&metric| !side.reports(metric)) {
                self.note(format!("{} reports no {}.", side.name, metric.word()));
            }
        }
        self.matrices.push(matrix);
    }
}

/// Orders the candidates for a pair by their ranks, but prefers those that were measured alike.
fn likeness<'h>(a: &'h Header, b: &'h Header) -> impl Ord + use<'h> {
    let alike = (a.limits == b.limits, clock_mismatch(a, b).is_none(), a.source == b.source);
    let (low, high) = (a.rank().min(b.rank()), a.rank().max(b.rank()));
    (low.has_all_instances, alike, low.is_no_ablation, are_interleaved(a, b), low, high)
}

/// The commits, machines and limits of both sides, and their seeds where those differ.
fn origin(pairs: &[Pair]) -> String {
    let of = |side: usize| provenance::caption(pairs.iter().map(|pair| pair.sides()[side].header));
    let mut text = match (of(0), of(1)) {
        (first, second) if first == second => first,
        (first, second) => format!("A: {first} B: {second}"),
    };
    let has_own_seeds = |pair: &Pair| {
        pair.a.is_randomised()
            && pair.b.is_randomised()
            && pair.a.header.seeds != pair.b.header.seeds
    };
    if pairs.iter().any(has_own_seeds) {
        text += " The sides ran with different seeds, so they are two samples of the same cases.";
    }
    text
}

impl Document {
    /// Side `b` against side `a`, on the instances that both have, matched by content.
    pub fn comparison(a: &Side, b: &Side, options: &Options) -> Result<Self> {
        let Matching { matrices, variants, notes } = Matching::new(a, b, &options.variants);
        let (first, second) = (&a.label, &b.label);
        let cause = notes.join(" ");
        ensure!(!matrices.is_empty(), "{first} and {second} have no case in common. {cause}");
        options.check_grouping(matrices.iter().flat_map(parameters))?;
        let pairs = Vec::from_iter(matrices.iter().map(|matrix| Pair::of(&matrix.variants)));
        check_measure(options, pairs.iter().flat_map(Pair::sides))?;
        let measure = chosen_measure(options, pairs.iter().flat_map(Pair::sides));
        let is_one_variant = pairs.iter().all(|pair| pair.a.name == pair.b.name);
        let names = if is_one_variant { Names::One } else { Names::Neither };
        let origin = format!("{} {cause}", origin(&pairs)).trim_end().to_owned();

        let labels = |pair: &Pair| match names {
            Names::One => [("A", pair.a), ("B", pair.b)].map(|(s, e)| format!("{} in {s}", e.name)),
            _ => [pair.a.name, pair.b.name].map(String::from),
        };
        let side_names: Vec<[String; 2]> = pairs.iter().map(labels).collect();
        let mut labelled = matrices.clone();
        for (matrix, names) in labelled.iter_mut().zip(&side_names) {
            matrix.variants.iter_mut().zip(names).for_each(|(variant, name)| variant.name = name);
        }
        let of_sides = |table: Table| vec![Table { origin: origin.clone(), ..table }];
        let tested = || {
            let measures = measure.after_standard();
            let table = match options.classes_of_pairs() {
                [] => pairs::pairs(&pairs, &measures, names, &origin),
                keys => {
                    let pairs = Vec::from_iter(matrices.iter().zip(pairs.iter().copied()));
                    pairs::pairs_by_class(&pairs, keys, &measures, names, &origin)
                }
            };
            vec![Table { title: format!("A = {first}, B = {second}"), ..table }]
        };
        let grouped = || match &options.group_by[..] {
            [] => Vec::new(),
            keys => of_sides(groups::by_parameters(&labelled, keys, measure)),
        };
        let failures = || vec![cases::failures(variants.iter().map(|(side, e)| (*side, e)))];
        let galleries = || {
            // Files are named by suite, so a suite with several pairs has no room for these.
            let is_alone =
                |l: &&ResultMatrix| labelled.iter().filter(|o| o.suite() == l.suite()).count() == 1;
            let tails =
                labelled.iter().filter(is_alone).map(|matrix| distributions(matrix, measure));
            [scatter(&pairs, measure, labels)].into_iter().chain(tails).collect()
        };
        let offer = |id, is_usual, build| LazyTable { id, is_usual, build };
        let mut document = Self::new(
            "Comparison".into(),
            &[
                offer("pairs", true, &tested),
                offer("seeds", true, &|| of_sides(seeds::seeds(&labelled, measure))),
                offer("groups", true, &grouped),
                offer("cases", true, &|| vec![cases::changes(&pairs, measure, names, &origin)]),
                offer("instances", false, &|| of_sides(seeds::instances(&labelled, measure))),
                offer("failures", true, &failures),
            ],
            galleries,
            options,
        )?;
        document.has_wrong_answer = variants.iter().any(|(_, variant)| !variant.is_sound());
        document.warnings = notes;
        Ok(document)
    }
}
