//! What the results show, in sentences. Variants are compared only on suites that they all ran.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use cutbench_harness::summary::Metric;

use crate::matrix::program::mixes_units;
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::number::{counted, ratio};
use crate::text::{distinct, listed};

/// A suite and some of its variants.
type Company<'l, 'a> = (&'l ResultMatrix<'a>, Vec<&'l VariantRuns<'a>>);

/// A paragraph on the `main` variants, and then one on each set of variants that ran together.
pub(super) fn findings(runs: &[ResultMatrix], main: &[String]) -> Vec<String> {
    let all = distinct(runs.iter().flat_map(|run| &run.variants).map(|variant| variant.name));
    let is_sound =
        |name: &&str| runs.iter().filter_map(|run| run.variant(name)).all(VariantRuns::is_sound);
    let (sound, wrong): (Vec<&str>, Vec<&str>) = all.into_iter().partition(is_sound);
    let of_run = |run: &ResultMatrix| {
        Vec::from_iter(sound.iter().copied().filter(|name| run.variant(name).is_some()))
    };
    let ran = |names: &[&str]| runs.iter().filter(|run| of_run(run) == names).count();
    let mut sets = Vec::from_iter(BTreeSet::from_iter(runs.iter().map(of_run)));
    sets.retain(|names| !names.is_empty());
    sets.sort_by_key(|names| Reverse((ran(names), names.len())));

    let main = Vec::from_iter(main.iter().map(String::as_str).filter(|name| sound.contains(name)));
    let with_main = companies(runs.iter(), &main);
    let has_main = main.len() > 1 && !with_main.is_empty();
    let mut paragraphs =
        Vec::from_iter(has_main.then(|| paragraph(&with_main, runs.len(), sound.len())));
    let is_main =
        |names: &[&str]| has_main && BTreeSet::from_iter(names) == BTreeSet::from_iter(&main);
    for names in sets.iter().filter(|names| !is_main(names)) {
        let together = companies(runs.iter().filter(|run| of_run(run) == *names), names);
        paragraphs.push(paragraph(&together, runs.len(), sound.len()));
    }
    let names = listed(wrong.into_iter());
    paragraphs.extend(
        (!names.is_empty()).then(|| format!("Wrong answers leave {names} out of the comparison.")),
    );
    paragraphs
}

/// Those of the suites that all these variants ran.
fn companies<'l, 'a>(
    runs: impl Iterator<Item = &'l ResultMatrix<'a>>,
    names: &[&str],
) -> Vec<Company<'l, 'a>> {
    let company = |run: &'l ResultMatrix<'a>| {
        Some((run, names.iter().map(|name| run.variant(name)).collect::<Option<_>>()?))
    };
    runs.filter_map(company).collect()
}

/// `suites` and `solvers` count all that there are.
fn paragraph(companies: &[Company], suites: usize, solvers: usize) -> String {
    let names = Vec::from_iter(companies[0].1.iter().map(|variant| variant.name));
    let instances: usize = companies.iter().map(|(run, _)| run.instances().len()).sum();
    let total =
        |place: usize| companies.iter().fold(0.0, |sum, (_, all)| sum + all[place].mean_solved());
    let mut totals = Vec::from_iter((0..).zip(&names).map(|(place, &name)| (name, total(place))));
    totals.sort_by(|a, b| b.1.total_cmp(&a.1));
    let clause = |tied: &[(&str, f64)]| {
        let (names, solved) = (listed(tied.iter().map(|one| one.0)), tied[0].1);
        let verb = if tied.len() == 1 { "solves" } else { "solve" };
        match solved {
            _ if solved == instances as f64 => format!("{names} {verb} all"),
            _ if solved.fract() == 0.0 => format!("{names} {verb} {solved}"),
            _ => format!("{names} {verb} {solved:.1} in the mean of several seeds"),
        }
    };
    let clauses = Vec::from_iter(totals.chunk_by(|a, b| a.1 == b.1).map(clause)).join("; ");
    let is_everyone = names.len() == solvers;
    let scope = match is_everyone {
        _ if companies.len() == suites => String::new(),
        true => " that every solver ran".into(),
        false => format!(" of {}", listed(companies.iter().map(|(run, _)| run.suite()))),
    };
    let mut text = format!("Of the {}{scope}, {clauses}.", counted(instances, "instance"));
    let open = |(run, all): &Company| {
        let is_open = |&row: &usize| all.iter().all(|variant| variant.share_solved(row) == 0.0);
        let open = (0..run.instances().len()).filter(is_open).count();
        (open > 0).then(|| format!("{open} in {}", run.suite()))
    };
    let open = listed(Vec::from_iter(companies.iter().filter_map(open)).iter().map(String::as_str));
    if is_everyone && !open.is_empty() {
        text += &format!(" Some stay open for every solver: {open}.");
    }
    if companies.iter().any(|(_, all)| all.iter().any(|e| e.header.limits != all[0].header.limits))
    {
        text += " Their limits differ.";
    }
    text + &effort(companies).unwrap_or_default()
}

/// The work of each variant beside the first one's, where all solved the instance.
fn effort(companies: &[Company]) -> Option<String> {
    let (first, others) = companies[0].1.split_first()?;
    let (work, mut rows) = (Metric::Work, Vec::new());
    for (run, all) in companies {
        let compares =
            all.iter().all(|e| e.reports(work)) && !mixes_units(all.iter().copied(), work.into());
        compares.then_some(())?;
        let mean = |variant: &VariantRuns, row| {
            work.mean(variant.runs(row).iter().filter_map(|c| work.of(c)))
        };
        let solved = (0..run.instances().len())
            .filter(|&row| all.iter().all(|e| e.share_solved(row) == 1.0));
        rows.extend(
            solved.filter_map(|row| all.iter().map(|e| mean(e, row)).collect::<Option<Vec<f64>>>()),
        );
    }
    let factor = |(place, other): (usize, &&VariantRuns)| {
        let factor = work.ratio(rows.iter().map(|row| (row[0], row[place])))?;
        Some(format!("{} for {}", ratio(factor), other.name))
    };
    let factors: Vec<String> = (1..).zip(others).map(factor).collect::<Option<_>>()?;
    let factors = listed(factors.iter().map(String::as_str));
    let (common, name) = (rows.len(), first.name);
    (!others.is_empty()).then(|| format!(" On the {common} that they all solve, the mean work as a multiple of {name}'s is {factors}."))
}
