//! Which records a report is about, and what it says of them.

use std::collections::BTreeSet;

use anyhow::{Result, bail, ensure};
use cutbench_harness::internal::Feature;
use cutbench_harness::summary::Metric;
use cutbench_harness::{Record, unknown_name};

use crate::ablation::Study;
use crate::choice::Selection;
use crate::classes::{FEATURES, parameters, with_derived};
use crate::document::{Document, LazyTable, Options};
use crate::figures::{Gallery, distribution, maps, performance};
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::measure_choice::{check_measure, chosen_measure};
use crate::metric::Measure;
use crate::pair::Pair;
use crate::table::{Table, terminal};
use crate::tables::pairs::Names;
use crate::tables::sets::{self, Request};
use crate::tables::summary::Detail;
use crate::tables::{
    ablation, cases, cells, cut_pairs, groups, growth, pairs, seeds, summary, sweeps,
};

/// The table that ends a run, within 100 columns.
pub fn run_summary(records: &[Record], in_colour: bool) -> String {
    let matrices: Vec<ResultMatrix> =
        records.iter().map(|record| ResultMatrix::new(record, &[])).collect();
    let options = Options::default();
    let measure = chosen_measure(&options, matrices.iter().flat_map(|matrix| &matrix.variants));
    let mut table = summary::summary(&matrices, Detail::Brief, measure);
    let notes = terminal::abbreviate(&mut table, 100);
    [vec![terminal::render(&table, in_colour).trim_end().to_owned()], notes].concat().join("\n")
}

/// Records, read as the options say.
pub(crate) struct Contents<'a> {
    pub runs: Vec<ResultMatrix<'a>>,
    pub ablations: Vec<ResultMatrix<'a>>,
    pub options: &'a Options,
    pub warnings: Vec<String>,
}

impl<'a> Contents<'a> {
    pub fn new(selection: &'a Selection, options: &'a Options) -> Result<Self> {
        let known = selection.known();
        ensure!(!known.is_empty(), "no sound record is left to report on");
        let mut asked = options.variants.iter().chain(&options.baseline);
        if let Some(name) = asked.find(|name| !known.contains(name.as_str())) {
            bail!("in these records: {}", unknown_name("variant", name, known));
        }
        let mut runs = selection.matrices();
        let mut ablations =
            Vec::from_iter(selection.ablations.iter().map(|r| ResultMatrix::new(r, &[])));
        for matrices in [&mut runs, &mut ablations] {
            matrices.retain(|matrix| !matrix.instances().is_empty());
        }
        ensure!(!runs.is_empty() || !ablations.is_empty(), "these records hold no cases");
        options.check_grouping(runs.iter().chain(&ablations).flat_map(parameters))?;
        check_measure(options, runs.iter().chain(&ablations).flat_map(|l| &l.variants))?;
        options.sets_request().check(&runs)?;
        let mut warnings = selection.warnings.clone();
        warnings.extend(options.sets_request().warning(&runs));
        for matrix in runs.iter().chain(&ablations) {
            let (suite, variants) = (matrix.suite(), &matrix.variants);
            warnings.extend(matrix.differences());
            if !variants.iter().all(VariantRuns::is_sound) {
                warnings.push(format!("{suite}: some answers are wrong"));
            } else if !variants.iter().all(VariantRuns::is_faultless) {
                warnings.push(format!("{suite}: some cases ended in an error"));
            }
        }
        let mut told = BTreeSet::new();
        warnings.retain(|warning| told.insert(warning.clone()));
        Ok(Self { runs, ablations, options, warnings })
    }

    pub fn metric(&self, matrices: &[ResultMatrix]) -> Measure<'a> {
        chosen_measure(self.options, matrices.iter().flat_map(|matrix| &matrix.variants))
    }

    fn pairs<'l>(&self, matrix: &'l ResultMatrix<'a>, all: bool) -> Vec<Pair<'l>> {
        Pair::chosen(matrix, self.options.baseline.as_deref(), all)
    }

    pub fn pairs_table(&self, matrices: &[ResultMatrix<'a>], all: bool) -> Table {
        let of = |matrix| self.pairs(matrix, all).into_iter().map(move |pair| (matrix, pair));
        let pairs = Vec::from_iter(matrices.iter().flat_map(of));
        let (origin, measure) = (cells::origin(&Vec::from_iter(matrices)), self.metric(matrices));
        let needs_time = pairs.iter().any(|(_, pair)| !pair.a.shares_unit(pair.b, measure));
        let measures =
            Vec::from_iter([measure].into_iter().chain(needs_time.then(|| Metric::Seconds.into())));
        match self.options.classes_of_pairs() {
            [] => {
                let pairs = Vec::from_iter(pairs.into_iter().map(|(_, pair)| pair));
                pairs::pairs(&pairs, &measures, Names::Both, &origin)
            }
            keys => pairs::pairs_by_class(&pairs, keys, &measures, Names::Both, &origin),
        }
    }

    pub fn sets_table(&self, matrices: &[ResultMatrix]) -> Table {
        sets::sets(matrices, &self.options.sets_request())
    }

    pub fn galleries(&self, matrix: &ResultMatrix<'a>) -> Vec<Gallery> {
        let metric = self.metric(std::slice::from_ref(matrix));
        let names = |pair: &Pair| [pair.a.name, pair.b.name].map(String::from);
        let mut galleries = vec![
            performance::cactus(matrix, metric),
            performance::profile(matrix, metric),
            performance::scatter(&self.pairs(matrix, true), metric, names),
            distribution::distributions(matrix, metric),
            crate::figures::sweeps::parameters(matrix, metric),
            crate::figures::growth::growth(matrix, metric),
            performance::pruning(matrix),
        ];
        galleries.extend(maps::grid(matrix));
        galleries
    }

    /// Hands `take` the tables that a report can hold.
    fn with_offers<T>(&self, studies: &[&Study], take: impl FnOnce(&[LazyTable]) -> T) -> T {
        let (runs, ablations, keys) = (&self.runs, &self.ablations, &self.options.group_by);
        let by_variant = || studies.chunk_by(|a, b| a.full.name == b.full.name);
        let ablated = self.metric(ablations);
        let (measure, any) = (self.metric(runs), if runs.is_empty() { ablations } else { runs });
        let grouped = || groups::by_parameters(runs, keys, measure);
        let offer = |id, is_usual, build| LazyTable { id, is_usual, build };
        take(&[
            offer("sets", !self.options.published.is_empty(), &|| vec![self.sets_table(runs)]),
            offer("headline", false, &|| vec![summary::headline(runs)]),
            offer("summary", true, &|| vec![summary::summary(runs, Detail::Full, measure)]),
            offer("seeds", true, &|| vec![seeds::seeds(runs, measure)]),
            offer("parameters", true, &|| vec![sweeps::parameters(runs, measure)]),
            offer("groups", true, &|| Vec::from_iter((!keys.is_empty()).then(grouped))),
            offer("ffd", true, &|| vec![groups::hardness(runs)]),
            offer("pairs", true, &|| vec![self.pairs_table(runs, false)]),
            offer("ablation", true, &|| by_variant().map(|s| ablation::cuts(s, ablated)).collect()),
            offer("ablation-classes", true, &|| {
                by_variant().map(|studies| ablation::classes(studies, keys, ablated)).collect()
            }),
            offer("ablation-matrix", true, &|| {
                by_variant().map(|studies| cut_pairs::matrix(studies, ablated)).collect()
            }),
            offer("ablation-pairs", true, &|| {
                by_variant().map(|studies| cut_pairs::pairs(studies, ablated)).collect()
            }),
            offer("growth", false, &|| vec![growth::growth(runs, keys, measure)]),
            offer("cuts", false, &|| vec![summary::cuts(runs)]),
            offer("ffd-classes", false, &|| vec![groups::classes(runs)]),
            offer("instances", false, &|| vec![seeds::instances(any, self.metric(any))]),
            offer("cases", false, &|| vec![cases::cases(any, measure)]),
            offer("failures", true, &|| vec![failures(runs.iter().chain(ablations))]),
        ])
    }

    pub fn ablation_gallery(&self, study: &Study) -> Gallery {
        maps::ablation(study, &self.options.group_by, self.metric(&self.ablations))
    }
}

pub(crate) fn failures<'l, 'a: 'l>(
    matrices: impl IntoIterator<Item = &'l ResultMatrix<'a>>,
) -> Table {
    cases::failures(matrices.into_iter().flat_map(|matrix| &matrix.variants).map(|e| ("", e)))
}

impl Options {
    /// The table of pairs is grouped if it is asked for by name. Unasked, it sums up the groups.
    pub(crate) fn classes_of_pairs(&self) -> &[String] {
        if self.tables.iter().any(|id| id == "pairs") { &self.group_by } else { &[] }
    }

    pub(crate) fn sets_request(&self) -> Request<'_> {
        let Self { group_by, sets, columns, metric, published, .. } = self;
        // A total over sets that overlap would mean nothing.
        let group_by = if group_by.iter().any(|key| key == FEATURES) { &[] } else { &group_by[..] };
        Request { group_by, sets, columns, metric: *metric, published }
    }

    /// Refuses a table that no report has, or a grouping that instances with these parameters do
    /// not allow, so that a misspelling need not wait for the end of a long run.
    pub fn check_for_report<'a>(&self, parameters: impl Iterator<Item = &'a String>) -> Result<()> {
        self.check_grouping(with_derived(parameters))?;
        let empty = Contents {
            runs: Vec::new(),
            ablations: Vec::new(),
            options: self,
            warnings: Vec::new(),
        };
        empty.with_offers(&[], |offers| self.check_tables(offers))
    }

    pub(crate) fn check_grouping<'a>(
        &self,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Result<()> {
        let known = BTreeSet::from_iter(known);
        let is_in_turn = self.group_by.iter().any(|key| key == FEATURES);
        let has_sets = self.tables.iter().any(|id| id == "sets");
        ensure!(!is_in_turn || !has_sets, "the table `sets` takes features by name, one by one");
        match self.group_by.iter().find(|key| !known.contains(key.as_str())) {
            Some(key) if Feature::named(key).is_some() => {
                bail!("these records are too old to hold `{key}`; run the suite again")
            }
            Some(key) => bail!(unknown_name("parameter", key, known)),
            None => Ok(()),
        }
    }
}

impl Document {
    /// The report on these runs and ablations. Runs of one suite stand side by side.
    pub fn report(records: &[&Record], options: &Options) -> Result<Self> {
        Self::of_selection(&Selection::new(records, &[], &options.variants), options)
    }

    /// The report on chosen columns.
    #[doc(hidden)]
    pub fn of_selection(selection: &Selection, options: &Options) -> Result<Self> {
        let contents = Contents::new(selection, options)?;
        let studies: Vec<Study> = contents.ablations.iter().filter_map(Study::new).collect();
        let galleries = || {
            let of_studies = studies.iter().map(|study| contents.ablation_gallery(study));
            contents.runs.iter().flat_map(|run| contents.galleries(run)).chain(of_studies).collect()
        };
        let build = |offers: &[LazyTable]| Self::new("Report".into(), offers, galleries, options);
        let mut document = contents.with_offers(&Vec::from_iter(&studies), build)?;
        let mut matrices = contents.runs.iter().chain(&contents.ablations);
        document.has_wrong_answer = matrices.any(|all| all.sound().count() < all.variants.len());
        document.warnings.clone_from(&contents.warnings);
        Ok(document)
    }
}
