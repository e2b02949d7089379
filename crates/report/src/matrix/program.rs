//! Which variants count in one unit. Each program means its own thing by a node or by work.

use std::collections::BTreeSet;

use cutbench_harness::VariantInfo;
use cutbench_harness::summary::Metric;

use super::VariantRuns;
use crate::metric::Measure;
use crate::text::listed;

/// All variants in cutbench's own process are one program, and so are those of one outside solver.
pub(crate) fn is_one_program(a: &VariantInfo, b: &VariantInfo) -> bool {
    let (Some(first), Some(second)) = (&a.command, &b.command) else {
        return a.command == b.command;
    };
    // A solver's name may hold a `-` too, so only the cuts that either side has are taken off.
    let solver = |info: &VariantInfo| {
        let mut words = info.name.split(':').next().unwrap_or_default().split(['+', '-']);
        let is_cut = |word: &&str| a.cuts.iter().chain(&b.cuts).any(|cut| cut == word);
        let start = words.next().map(str::to_owned);
        (start, BTreeSet::from_iter(words.filter(|word| !is_cut(word)).map(str::to_owned)))
    };
    first == second || solver(a) == solver(b)
}

impl Measure<'_> {
    /// Whether the solver itself decides what it counts.
    pub fn is_counter(self) -> bool {
        matches!(self, Self::Standard(_) | Self::Own(_)) && !self.is_time()
    }
}

impl VariantRuns<'_> {
    /// Whether its figures in this measure can be set against the other's.
    pub fn shares_unit(&self, other: &VariantRuns, measure: Measure) -> bool {
        !measure.is_counter()
            || self.info().zip(other.info()).is_none_or(|(a, b)| is_one_program(a, b))
    }
}

/// The variants that have figures in this measure, in groups that share its unit.
pub(crate) fn by_unit<'l, 'a: 'l>(
    variants: impl IntoIterator<Item = &'l VariantRuns<'a>>,
    measure: Measure,
) -> Vec<Vec<&'l VariantRuns<'a>>> {
    let mut groups: Vec<Vec<&VariantRuns>> = Vec::new();
    for variant in variants.into_iter().filter(|variant| variant.has_figures(measure)) {
        match groups.iter_mut().find(|group| group[0].shares_unit(variant, measure)) {
            Some(group) => group.push(variant),
            None => groups.push(vec![variant]),
        }
    }
    groups
}

/// Whether several programs give this measure, each in its own unit.
pub(crate) fn mixes_units<'l, 'a: 'l>(
    variants: impl IntoIterator<Item = &'l VariantRuns<'a>>,
    measure: Measure,
) -> bool {
    measure.is_counter() && by_unit(variants, measure).len() > 1
}

/// Whether that is so on any one suite.
pub(crate) fn mixes_units_on_a_suite(variants: &[&VariantRuns], metric: Metric) -> bool {
    let suites = BTreeSet::from_iter(variants.iter().map(|variant| &variant.header.suite));
    suites.into_iter().any(|suite| {
        mixes_units(variants.iter().copied().filter(|e| e.header.suite == *suite), metric.into())
    })
}

/// Why some counters are not ranked, if that is so.
pub(crate) fn counters_note(variants: &[&VariantRuns]) -> Option<String> {
    let is_mixed = |metric| mixes_units_on_a_suite(variants, metric);
    (is_mixed(Metric::Nodes) || is_mixed(Metric::Work))
        .then(|| "Each program counts nodes and work in its own way, so only times compare.".into())
}

/// Whose times include the start of a process, if anyone's do.
pub(crate) fn start_note(variants: &[&VariantRuns]) -> Option<String> {
    let sentence = |(stored, verb): (Option<bool>, &str)| {
        let outside =
            variants.iter().filter(|e| e.info().is_some_and(|info| info.command.is_some()));
        let those =
            outside.filter(|e| e.cases.iter().any(|c| c.is_solved() && c.includes_start == stored));
        let names = listed(those.map(|variant| variant.name));
        (!names.is_empty()).then(|| format!("The times of {names} {verb} the start of a process."))
    };
    let kinds = [(Some(true), "include"), (None, "may include")];
    Some(Vec::from_iter(kinds.into_iter().filter_map(sentence)).join(" ")).filter(|t| !t.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outside(name: &str, cuts: &[&str]) -> VariantInfo {
        let mut info = VariantInfo::default();
        (info.name, info.command) = (name.into(), Some(vec![name.into()]));
        info.cuts = cuts.iter().map(|&cut| cut.into()).collect();
        info
    }

    #[test]
    fn cuts_and_parameters_leave_a_program_the_same() {
        let mine = outside("my-solver", &["a", "b"]);
        assert!(is_one_program(&mine, &outside("my-solver-a+c:depth=2", &["b", "c"])));
        assert!(is_one_program(&outside("x-a-b", &["c"]), &outside("x-c-a", &["b"])));
        assert!(!is_one_program(&mine, &outside("my-other", &["a", "b"])));
        assert!(!is_one_program(&mine, &VariantInfo::default()));
    }
}
