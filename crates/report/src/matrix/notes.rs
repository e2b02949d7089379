//! What a reader must know before setting a matrix's columns against each other.

use std::collections::BTreeSet;

use cutbench_harness::Header;

use super::{ResultMatrix, VariantRuns};
use crate::number::counted;
use crate::provenance;
use crate::text::{distinct, listed};

/// A caption that would name more variants than this only counts them.
const MOST_NAMED: usize = 3;

/// Whether two headers are of one record. Its variants took turns on each instance, so whatever
/// slowed the machine down met them all alike.
pub(crate) fn are_interleaved(a: &Header, b: &Header) -> bool {
    (&a.run, &a.started, &a.plan) == (&b.run, &b.started, &b.plan)
}

/// Why two records' times say nothing at all about each other, if that is so.
pub(crate) fn clock_mismatch(a: &Header, b: &Header) -> Option<&'static str> {
    let is_mixed = |header: &Header| header.machine.fingerprint.starts_with("mixed");
    if are_interleaved(a, b) {
        None
    } else if a.machine.fingerprint != b.machine.fingerprint || is_mixed(a) {
        Some("they were taken on different machines")
    } else if a.build.profile != b.build.profile {
        Some("one side is a debug build")
    } else if a.jobs != b.jobs {
        Some("the sides ran different numbers of jobs at once")
    } else {
        None
    }
}

impl ResultMatrix<'_> {
    /// Whether all columns are from one record. Only then can their times be ranked.
    pub fn is_interleaved(&self) -> bool {
        self.headers().len() <= 1
    }

    /// Why the columns' times cannot even be divided by each other, if that is so.
    pub fn clock_mismatch(&self) -> Option<&'static str> {
        let headers = self.headers();
        headers.iter().find_map(|header| clock_mismatch(headers[0], header))
    }

    /// Which record each column is from, unless all are from one. It names machines and limits
    /// only if they differ, and runs only if the commits do not tell the records apart.
    pub fn origins(&self) -> Option<String> {
        let headers = self.headers();
        let kinds =
            |of: fn(&Header) -> String| BTreeSet::from_iter(headers.iter().map(|h| of(h))).len();
        let names_runs = kinds(|header| header.source.label()) < headers.len();
        let names_machines = kinds(|h| provenance::machine(h) + &h.machine.fingerprint) > 1;
        let names_limits = kinds(provenance::limits) > 1;
        let origin = |header: &&Header| {
            let from_it = self.variants.iter().filter(|e| are_interleaved(e.header, header));
            let mut text = format!("{} from ", listed(from_it.map(|variant| variant.name)));
            text.extend(names_runs.then(|| format!("run {} of ", header.run)));
            text += &provenance::source(header);
            text.extend(names_machines.then(|| format!(" on {}", provenance::machine(header))));
            text.extend(names_limits.then(|| format!(" ({})", provenance::limits(header))));
            text
        };
        (headers.len() > 1).then(|| Vec::from_iter(headers.iter().map(origin)).join("; "))
    }

    /// What keeps columns from several records from being alike.
    pub fn differences(&self) -> Vec<String> {
        let (suite, instances) = (self.suite(), counted(self.left_out, "instance"));
        let left_out = format!("Left out of {suite}: {instances} that not every variant ran.");
        (self.left_out > 0)
            .then_some(left_out)
            .into_iter()
            .chain(self.unlike_conditions())
            .collect()
    }

    /// How the limits and the clocks of the columns differ.
    pub fn unlike_conditions(&self) -> Vec<String> {
        let (suite, headers) = (self.suite(), self.headers());
        let mut notes = Vec::new();
        if headers.iter().any(|header| header.limits != headers[0].limits) {
            notes.push(format!("The limits on {suite} differ, so stopped runs are not alike."));
        }
        match self.clock_mismatch() {
            Some(cause) => notes.push(format!("Times on {suite} are not compared: {cause}.")),
            None if self.is_interleaved() => {}
            None => notes.push(
                "Times from separate runs get no verdict, because the machine's speed drifts \
                 between runs."
                    .into(),
            ),
        }
        notes
    }
}

/// What these variants' figures rest on and cannot show, and then any advice on it.
pub(crate) fn caveats<'l, 'a: 'l>(
    variants: impl IntoIterator<Item = &'l VariantRuns<'a>>,
) -> (Vec<String>, &'static str) {
    let variants: Vec<&VariantRuns> = variants.into_iter().collect();
    let names = |holds: fn(&VariantRuns) -> bool| {
        let names = distinct(variants.iter().filter(|e| holds(e)).map(|variant| variant.name));
        match names.len() {
            0 => None,
            1..=MOST_NAMED => Some(listed(names.into_iter())),
            many => Some(format!("{many} variants")),
        }
    };
    let unverified = names(|variant| variant.is_unverified())
        .map(|names| format!("Unverified: {names} printed no packing that could be checked."));
    let counts = BTreeSet::from_iter(variants.iter().map(|e| e.seeds()).filter(|&n| n > 1));
    let counts = Vec::from_iter(counts.iter().map(usize::to_string)).join(" or ");
    let means = names(|variant| variant.seeds() > 1)
        .map(|names| format!("The figures of {names} are means over {counts} seeds."));
    let one_seed = names(|variant| variant.is_randomised() && variant.seeds() == 1).map(|names| {
        format!("Only one seed of {names} was run, which cannot show how much of a result is luck.")
    });
    let advice = if one_seed.is_some() { "--seeds N runs more." } else { "" };
    ([unverified, means, one_seed].into_iter().flatten().collect(), advice)
}
