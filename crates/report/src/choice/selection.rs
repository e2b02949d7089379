//! Which record each column of a report is from.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use cutbench_harness::{Header, Record, VariantInfo};

use super::columns::{Column, hashes, tell_apart, with_shared_instances};
use crate::chart::Palette;
use crate::matrix::ResultMatrix;
use crate::number::counted;
use crate::text::distinct;

/// The newest run of each suite, and the newest ablation of each variant on each suite, by name.
/// A run of chosen instances counts only where there is no other.
pub fn newest<'a>(records: impl IntoIterator<Item = &'a Record>) -> Vec<&'a Record> {
    let mut newest: BTreeMap<_, &Record> = BTreeMap::new();
    for record in records {
        let known = newest.entry((ablated(record), &record.header.suite)).or_insert(record);
        if record.header.rank() > known.header.rank() {
            *known = record;
        }
    }
    newest.into_values().collect()
}

fn ablated(record: &Record) -> Option<&str> {
    record.header.ablation.as_ref().map(|ablation| ablation.full.as_str())
}

fn variants(record: &Record) -> impl Iterator<Item = &str> {
    record.header.variants.iter().map(|variant| variant.name.as_str())
}

/// A record's instances, counted without reading its cases.
fn instances(header: &Header) -> usize {
    let runs = |variant: &VariantInfo| if variant.randomised { header.seeds.count } else { 1 };
    header.cases / header.variants.iter().map(runs).sum::<u64>().max(1) as usize
}

/// The columns for each suite, and the ablations, that a report is about.
#[derive(Default)]
pub struct Selection<'a> {
    suites: Vec<Vec<Column<'a>>>,
    pub(crate) ablations: Vec<&'a Record>,
    /// The variants that could have been asked for.
    known: BTreeSet<&'a str>,
    wanted: Vec<String>,
    pub(crate) warnings: Vec<String>,
    pub(crate) palette: Palette,
}

impl<'a> Selection<'a> {
    /// Every column of the `named` records, and from the `others` the newest comparable result
    /// of each further variant. Unless `wanted` is empty, only those variants count.
    pub fn new(named: &[&'a Record], others: &[&'a Record], wanted: &[String]) -> Self {
        let mut selection = Self { wanted: wanted.to_vec(), ..Self::default() };
        let mut seen = HashSet::new();
        for &record in named.iter().chain(others) {
            match ablated(record) {
                Some(full) => _ = selection.known.insert(full),
                None => selection.known.extend(variants(record)),
            }
            let kind = (&record.header.suite, ablated(record));
            if !seen.insert(kind) {
                continue;
            }
            let alike = |records: &[&'a Record]| -> Vec<&'a Record> {
                let is_alike = |other: &&Record| (&other.header.suite, ablated(other)) == kind;
                records.iter().copied().filter(is_alike).collect()
            };
            selection.add(alike(named), alike(others));
        }
        selection.ablations.sort_by_key(|record| ablated(record));
        selection.paint(&mut Palette::default());
        selection
    }

    fn is_wanted(&self, variant: &str) -> bool {
        self.wanted.is_empty() || self.wanted.iter().any(|wanted| wanted == variant)
    }

    fn holds_wanted(&self, record: &Record) -> bool {
        ablated(record).map_or_else(
            || variants(record).any(|variant| self.is_wanted(variant)),
            |full| self.is_wanted(full),
        )
    }

    /// Chooses among the runs of one suite, or among its ablations of one variant.
    fn add(&mut self, mut named: Vec<&'a Record>, mut others: Vec<&'a Record>) {
        for record in &named {
            if !self.holds_wanted(record) {
                let (suite, run) = (&record.header.suite, &record.header.run);
                self.warnings
                    .push(format!("{suite}: run {run} has none of the variants asked for"));
            }
        }
        named.retain(|record| self.holds_wanted(record));
        others.retain(|record| self.holds_wanted(record));
        others.sort_by_key(|record| Reverse(record.header.rank()));
        if named.is_empty()
            && let Some(first) = self.first_choice(&others)
        {
            self.explain(first, &others);
            named.push(first);
        }
        let Some(&leader) = named.last() else { return };
        if leader.header.ablation.is_some() {
            return self.ablations.extend(named);
        }
        let mut columns: Vec<Column> = named.iter().flat_map(|r| self.columns(r, &[])).collect();
        let joined = self.join(leader, &others, &mut columns);
        if joined {
            // A variant keeps its place when it is run again.
            let mut records: Vec<&Record> = columns.iter().map(|column| column.record).collect();
            records.sort_by_key(|record| &record.header.started);
            let order: Vec<&str> = records.into_iter().flat_map(variants).collect();
            columns.sort_by_key(|column| order.iter().position(|name| *name == column.variant));
        }
        tell_apart(&mut columns);
        self.suites.extend(with_shared_instances(columns));
    }

    /// The newest record, among those under whose limits the most wanted variants have run.
    fn first_choice(&self, newest_first: &[&'a Record]) -> Option<&'a Record> {
        let covered = |record: &Record| {
            let alike = newest_first.iter().filter(|r| r.header.limits == record.header.limits);
            let names: HashSet<&str> = alike.flat_map(|other| variants(other)).collect();
            self.wanted.iter().filter(|name| names.contains(name.as_str())).count()
        };
        let key =
            |record: &&Record| Reverse((record.header.rank().has_all_instances, covered(record)));
        newest_first.iter().copied().min_by_key(key)
    }

    /// The record's wanted variants that are not among these columns.
    fn columns(&self, record: &'a Record, present: &[Column]) -> Vec<Column<'a>> {
        let is_new = |variant: &&str| present.iter().all(|column| column.variant != *variant);
        let column =
            |variant: &'a str| Column { record, variant, label: variant.to_owned(), look: 0 };
        variants(record).filter(|name| self.is_wanted(name)).filter(is_new).map(column).collect()
    }

    /// Adds the variants that the leading record lacks, and tells whether there were any.
    fn join(&mut self, leader: &Record, others: &[&'a Record], to: &mut Vec<Column<'a>>) -> bool {
        let before = to.len();
        for &record in others {
            let columns = self.columns(record, to);
            if !columns.is_empty() && difference(leader, record).is_none() {
                to.extend(columns);
            }
        }
        let mut told = HashSet::new();
        for &record in others {
            let mut columns = self.columns(record, to);
            columns.retain(|column| told.insert(column.variant));
            if !self.wanted.is_empty() {
                // The user asked for them by name, and the notes say how they differ.
                to.extend(columns);
            } else if !columns.is_empty() {
                let names = Vec::from_iter(columns.iter().map(|column| column.variant)).join(", ");
                let (suite, run) = (&record.header.suite, &record.header.run);
                let difference = difference(leader, record).unwrap_or_default();
                self.warnings.push(format!(
                    "{suite}: left out {names}, whose run {run} had {difference}; to see it all \
                     the same, list the variants with --variant"
                ));
            }
        }
        to.len() > before
    }

    /// Tells of runs that a reader might expect in place of the chosen one.
    fn explain(&mut self, chosen: &Record, newest_first: &[&Record]) {
        let (header, suite) = (&chosen.header, &chosen.header.suite);
        let mut rivals = newest_first.iter().map(|record| &record.header);
        let is_newer = |other: &&Header| other.filtered && other.started > header.started;
        if let Some(Header { run, .. }) = rivals.clone().find(is_newer) {
            self.warnings.push(format!(
                "{suite}: passed over a newer run of chosen instances; --from {run} shows it"
            ));
        }
        let before = rivals.find(|other| other.started < header.started && !other.filtered);
        if let Some(larger) = before.filter(|other| instances(other) > instances(header)) {
            let (few, many) = (counted(instances(header), "instance"), instances(larger));
            let run = &larger.run;
            let warning = format!("{suite}: the newest run has {few}, but --from {run} has {many}");
            self.warnings.push(warning);
        }
    }

    /// Each record that it draws on, once.
    pub fn records(&self) -> impl Iterator<Item = &'a Record> {
        let runs = self.suites.iter().flatten().map(|column| column.record);
        let mut seen = HashSet::new();
        let all = runs.chain(self.ablations.iter().copied());
        all.filter(move |&record| seen.insert(std::ptr::from_ref(record)))
    }

    /// The record and the variant of each column.
    pub fn runs(&self) -> Vec<(&'a Record, &'a str)> {
        self.suites.iter().flatten().map(|column| (column.record, column.variant)).collect()
    }

    /// The names by which a variant or a column can be asked for.
    pub(crate) fn known(&self) -> BTreeSet<&str> {
        let labels = self.suites.iter().flatten().map(|column| column.label.as_str());
        labels.chain(self.known.iter().copied()).collect()
    }

    /// Puts the columns in the order in which the variants were asked for.
    pub(crate) fn sort_as_asked(&mut self) {
        for columns in &mut self.suites {
            columns.sort_by_key(|column| self.wanted.iter().position(|w| w == column.variant));
        }
    }

    /// Gives each column its look. Those on the most suites choose first, and get the plainest.
    pub(crate) fn paint(&mut self, palette: &mut Palette) {
        let labels =
            Vec::from_iter(self.suites.iter().flatten().map(|column| column.label.as_str()));
        let mut order = distinct(labels.iter().copied());
        order.sort_by_key(|name| Reverse(labels.iter().filter(|&label| label == name).count()));
        order.into_iter().for_each(|name| _ = palette.look(name));
        self.suites
            .iter_mut()
            .flatten()
            .for_each(|column| column.look = palette.look(&column.label));
        self.palette.clone_from(palette);
    }

    /// Gives variants the names that readers are to see.
    pub(crate) fn rename(&mut self, names: &BTreeMap<String, String>) {
        for column in self.suites.iter_mut().flatten() {
            if let Some(name) = names.get(&column.label) {
                column.label.clone_from(name);
            }
        }
    }

    pub(crate) fn matrices(&self) -> Vec<ResultMatrix<'_>> {
        let matrix = |columns| {
            let columns: &Vec<Column> = columns;
            let mut matrix = ResultMatrix::joined(&Vec::from_iter(
                columns.iter().map(|c| (c.record, c.variant)),
            ));
            for (variant, column) in matrix.variants.iter_mut().zip(columns) {
                (variant.name, variant.look) = (&column.label, Some(column.look));
            }
            matrix
        };
        self.suites.iter().map(matrix).collect()
    }
}

/// What keeps a record's columns from standing beside the leader's. A record whose cases are not
/// read yet is taken to hold the right instances.
fn difference(leader: &Record, other: &Record) -> Option<&'static str> {
    if leader.header.limits != other.header.limits {
        Some("other limits")
    } else if other.header.filtered && !leader.header.filtered {
        Some("only chosen instances")
    } else if !other.cases.is_empty() && !hashes(leader).is_subset(&hashes(other)) {
        Some("other instances")
    } else {
        None
    }
}
