//! Variants side by side on the same instances. The columns may come from several records.

mod charges;
mod notes;
pub(crate) mod program;
mod variant;

use std::collections::HashMap;

use cutbench_harness::{Case, Header, Record, Status};

use crate::metric::Measure;
pub(crate) use charges::{Charges, best_shares};
pub(crate) use notes::{are_interleaved, caveats, clock_mismatch};
pub(crate) use variant::VariantRuns;

/// Variants on one suite. Their rows at one place are of one instance.
#[derive(Clone, Debug)]
pub(crate) struct ResultMatrix<'a> {
    suite: &'a str,
    pub variants: Vec<VariantRuns<'a>>,
    instances: Vec<&'a Case>,
    /// How many instances the largest column lost for want of partners.
    left_out: usize,
}

impl<'a> ResultMatrix<'a> {
    /// The record's variants, or those of them in `wanted` unless that is empty.
    pub fn new(record: &'a Record, wanted: &[String]) -> Self {
        let names = record.header.variants.iter().map(|variant| &variant.name);
        let names = names.filter(|name| wanted.is_empty() || wanted.contains(name));
        let variants = names.map(|name| VariantRuns::new(record, name)).collect();
        Self::aligned(record, variants, |case| &case.instance)
    }

    /// These variants of these records, of which there must be one, on the instances that all
    /// have. Instances match by content. The last record names the suite.
    pub fn joined(columns: &[(&'a Record, &'a str)]) -> Self {
        let variants =
            columns.iter().map(|&(record, name)| VariantRuns::new(record, name)).collect();
        let mut matrix = Self::aligned(columns[columns.len() - 1].0, variants, |case| &case.hash);
        if !matrix.is_interleaved() {
            (0..matrix.instances.len()).for_each(|row| matrix.cross_check(row));
        }
        matrix
    }

    /// Holds each bound on an instance against the best checked packing, as a run of all these
    /// variants together would have.
    fn cross_check(&mut self, row: usize) {
        let checked = self.variants.iter().flat_map(|e| e.runs(row)).filter(|c| !c.unverified);
        let packings = checked.filter_map(|&case| Some((case.bins?, &case.variant)));
        let Some((bins, other)) = packings.min() else { return };
        for variant in &mut self.variants {
            let is_refuted =
                |case: &&&Case| case.status != Status::Wrong && case.lower_bound > bins;
            for case in Vec::from_iter(variant.runs(row).iter().filter(is_refuted).copied()) {
                let claim = format!("it claims that {} bins are needed", case.lower_bound);
                variant.refuted.push((case, format!("{claim}, but {other} packed {bins}")));
            }
        }
    }

    fn aligned(
        record: &'a Record,
        mut variants: Vec<VariantRuns<'a>>,
        key: fn(&Case) -> &str,
    ) -> Self {
        let most = variants.iter().map(VariantRuns::instances).max().unwrap_or(0);
        align(&mut variants, key);
        let instances: Vec<&Case> =
            variants.iter().take(1).flat_map(VariantRuns::rows).map(|runs| runs[0]).collect();
        Self { suite: &record.header.suite, variants, left_out: most - instances.len(), instances }
    }

    pub fn suite(&self) -> &'a str {
        self.suite
    }

    /// The header of each record that a column is from.
    pub fn headers(&self) -> Vec<&'a Header> {
        let mut headers: Vec<&Header> = Vec::new();
        for variant in &self.variants {
            if !headers.iter().any(|known| are_interleaved(known, variant.header)) {
                headers.push(variant.header);
            }
        }
        headers
    }

    /// A case for each instance, to read the instance's facts from.
    pub fn instances(&self) -> &[&'a Case] {
        &self.instances
    }

    pub fn sound(&self) -> impl Iterator<Item = &VariantRuns<'a>> + Clone {
        self.variants.iter().filter(|variant| variant.is_sound())
    }

    /// The column that tables call so, or else the first whose record does.
    pub fn variant(&self, name: &str) -> Option<&VariantRuns<'a>> {
        let shown = self.variants.iter().find(|variant| variant.name == name);
        shown.or_else(|| self.variants.iter().find(|variant| variant.recorded_name == name))
    }

    pub fn charges_in<'m>(&self, measure: impl Into<Measure<'m>>) -> Charges<'m> {
        Charges::new(&self.variants, measure)
    }

    /// Whether some variant ran with several seeds.
    pub fn has_seeds(&self) -> bool {
        self.variants.iter().any(|variant| variant.seeds() > 1)
    }

    /// The variants that captions speak of. Those of an ablation are all forms of one.
    pub fn principals(&self) -> impl Iterator<Item = &VariantRuns<'a>> {
        let is_principal = |variant: &&VariantRuns| {
            let ends = variant.header.ablation.as_ref().filter(|_| self.variants.len() > 2);
            ends.is_none_or(|ends| ends.full == variant.recorded_name)
        };
        self.variants.iter().filter(is_principal)
    }

    /// The places of the instances that every sound variant solved with every seed.
    pub fn solved_by_all(&self) -> Vec<usize> {
        let sound: Vec<_> = self.sound().collect();
        let rows = 0..if sound.is_empty() { 0 } else { self.instances.len() };
        rows.filter(|&row| sound.iter().all(|variant| variant.share_solved(row) == 1.0)).collect()
    }
}

/// Keeps the instances whose key every variant has, in the first one's order. Where a key repeats,
/// its occurrences are matched in turn.
fn align<'a>(variants: &mut [VariantRuns<'a>], key: fn(&Case) -> &str) {
    let keys_of =
        |variant: &VariantRuns<'a>| Vec::from_iter(variant.rows().map(|runs| key(runs[0])));
    let Some(keys) = variants.first().map(keys_of) else { return };
    if variants.iter().all(|other| keys_of(other) == keys) {
        return;
    }
    let matches = |variant: &VariantRuns<'a>| -> Vec<Option<usize>> {
        let mut waiting: HashMap<&str, Vec<usize>> = HashMap::new();
        for (row, key) in keys_of(variant).into_iter().enumerate().rev() {
            waiting.entry(key).or_default().push(row);
        }
        keys.iter().map(|key| waiting.get_mut(key)?.pop()).collect()
    };
    let found: Vec<_> = variants.iter().map(matches).collect();
    let is_shared = |place: &usize| found.iter().all(|rows| rows[*place].is_some());
    let shared: Vec<usize> = (0..keys.len()).filter(is_shared).collect();
    for (variant, rows) in variants.iter_mut().zip(&found) {
        *variant = variant.subset(&Vec::from_iter(shared.iter().filter_map(|&place| rows[place])));
    }
}
