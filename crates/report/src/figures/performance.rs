//! Cactus plots, performance profiles, scatter plots and the bars of pruning.

use super::{Figure, Gallery};
use crate::ablation::CutTotals;
use crate::chart::{Axis, Plot, Series, bars, clipped};
use crate::matrix::program::{by_unit, mixes_units, start_note};
use crate::matrix::{ResultMatrix, VariantRuns, caveats};
use crate::metric::Measure;
use crate::number::{counted, mean_count};
use crate::pair::{Measured, Pair};
use crate::provenance::{self, capitalised};

/// The variants that can share an axis, each with its look. Of a counter, those are the variants
/// of the program that has the most.
pub(super) fn drawn<'l, 'a>(
    matrix: &'l ResultMatrix<'a>,
    measure: Measure,
) -> Vec<(usize, &'l VariantRuns<'a>)> {
    let most = by_unit(&matrix.variants, measure).into_iter().rev().max_by_key(Vec::len);
    let is_among = |variant| most.iter().flatten().any(|&other| std::ptr::eq(other, variant));
    let shown = matrix.variants.iter().enumerate().filter(|&(_, variant)| is_among(variant));
    shown.map(|(place, variant)| (variant.look.unwrap_or(place), variant)).collect()
}

/// The limits, the machine and the seeds of a chart, and who is missing from it.
pub(super) fn conditions(matrix: &ResultMatrix, measure: Measure) -> String {
    let mut sentences = Vec::new();
    for header in matrix.headers() {
        let machine = measure.is_time().then(|| provenance::machine(header));
        for text in [capitalised(&provenance::limits(header))].into_iter().chain(machine) {
            sentences.extend(Some(text + ".").filter(|text| !sentences.contains(text)));
        }
    }
    sentences.extend(caveats(&matrix.variants).0);
    let shown = Vec::from_iter(drawn(matrix, measure).into_iter().map(|(_, variant)| variant));
    sentences.extend(start_note(&shown).filter(|_| measure.is_time()));
    for variant in matrix.variants.iter().filter(|&e| !shown.iter().any(|&s| std::ptr::eq(s, e))) {
        let cause = match variant.is_sound() {
            true if variant.reports(measure) => format!("counts {} in its own way", measure.word()),
            true => format!("reports no {}", measure.word()),
            false => "gave a WRONG answer".into(),
        };
        sentences.push(format!("Not shown: {}, which {cause}.", variant.name));
    }
    sentences.join(" ")
}

/// A figure for each measure that some variant reports, `first` first.
fn by_measure(
    matrix: &ResultMatrix,
    kind: &'static str,
    first: Measure,
    plot: fn(&ResultMatrix, Measure) -> Plot,
) -> Gallery {
    let mut measures = first.after_standard();
    // A profile of one variant would only show it as the best.
    let fewest =
        |measure| 1 + usize::from(kind == "profile" && mixes_units(&matrix.variants, measure));
    measures.retain(|&measure| drawn(matrix, measure).len() >= fewest(measure));
    measures.sort_by_key(|&measure| measure != first);
    let figure = |measure: Measure| {
        let svg = plot(matrix, measure).to_svg();
        Figure::new(&[matrix.suite(), kind, measure.word()], measure.title(), svg)
    };
    Gallery::new(kind, measures.into_iter().map(figure))
}

/// With several seeds, each run counts as its share of an instance.
pub(crate) fn cactus(matrix: &ResultMatrix, first: Measure) -> Gallery {
    by_measure(matrix, "cactus", first, |matrix, measure| {
        let instances = matrix.instances().len();
        let x = Axis::linear(&format!("Instances solved, of {instances}"));
        let y = Axis::log(&format!("{} allowed for each", measure.with_unit()));
        let title = format!("Cactus plot: {}", matrix.suite());
        let mut plot = Plot::new(&title, x.range(0.0, instances.max(5) as f64), y);
        for (place, variant) in drawn(matrix, measure) {
            let solved =
                variant.cases.iter().filter(|c| c.is_solved()).filter_map(|c| measure.of(c));
            let mut values = Vec::from_iter(solved.map(|value| value.max(measure.scale().floor)));
            values.sort_by(f64::total_cmp);
            let name = format!("{} ({})", variant.legend(), mean_count(variant.mean_solved()));
            let seeds = variant.seeds() as f64;
            let is_sparse = variant.cases.len() <= 30 || values.len() < 3;
            let points = (1..).map(|runs| f64::from(runs) / seeds).zip(values);
            let kind = if is_sparse { Series::marked_line } else { Series::line };
            plot = plot.series(kind(&name, points).look(place));
        }
        plot.note(&format!("Lower and further right is better. {}", conditions(matrix, measure)))
    })
}

/// Dolan and Moré's profile: the share of instances solved within a factor of the best variant.
/// An instance counts with the mean over its seeds, and with the share of them that solved it.
pub(crate) fn profile(matrix: &ResultMatrix, first: Measure) -> Gallery {
    by_measure(matrix, "profile", first, |matrix, measure| {
        let (variants, instances) = (drawn(matrix, measure), matrix.instances().len());
        let (charges, shift) = (matrix.charges_in(measure), measure.scale().shift);
        let best = charges.least(variants.iter().map(|(_, variant)| *variant)).unwrap_or_default();
        let steps = |(_, variant): &(usize, &VariantRuns)| {
            let own = charges.of(variant).unwrap_or_default().into_iter().zip(&best).enumerate();
            let step = |(row, (own, best)): (usize, (f64, &f64))| {
                (own.max(shift) / best.max(shift), variant.share_solved(row))
            };
            let mut steps = Vec::from_iter(own.map(step).filter(|step| step.1 > 0.0));
            steps.sort_by(|a, b| a.0.total_cmp(&b.0));
            steps
        };
        let steps: Vec<Vec<(f64, f64)>> = variants.iter().map(steps).collect();
        let end = 1.5 * steps.iter().flatten().map(|step| step.0).fold(2.0, f64::max);
        let x = Axis::log(&format!("{} as a multiple of the best variant's", measure.title()));
        let y = Axis::linear("Instances solved (%)").range(0.0, 100.0);
        let title = format!("Performance profile: {}", matrix.suite());
        let mut plot = Plot::new(&title, x.range(1.0, end), y);
        for ((place, variant), steps) in variants.iter().zip(steps) {
            let steps = [vec![(1.0, 0.0)], steps, vec![(end, 0.0)]].concat();
            let rise = |solved: &mut f64, alike: &[(f64, f64)]| {
                *solved += alike.iter().map(|step| step.1).sum::<f64>();
                Some((alike[0].0, 100.0 * *solved / instances as f64))
            };
            let points = steps.chunk_by(|a, b| a.0 == b.0).scan(0.0, rise);
            plot = plot.series(Series::steps(&variant.legend(), points).look(*place));
        }
        let floor = measure.show(shift);
        plot.note(&format!(
            "Higher is better. Less than {floor} counts as {floor}. {}",
            conditions(matrix, measure)
        ))
    })
}

/// `labels` names the two sides of a pair.
pub(crate) fn scatter<'a>(
    pairs: &[Pair<'a>],
    measure: Measure<'a>,
    labels: impl Fn(&Pair) -> [String; 2],
) -> Gallery {
    let figure = |measured: Measured| {
        let (pair, floor) = (&measured.pair, measure.scale().floor);
        let ([a, b], suite) = (labels(pair), &pair.b.header.suite);
        let edge = measured.a.iter().chain(&measured.b).copied().fold(floor, f64::max);
        let at = |charge: f64, share: f64| if share > 0.0 { charge.max(floor) } else { edge };
        let point = |&row: &usize| {
            let (first, second) = pair.shares(row);
            (at(measured.a[row], first), at(measured.b[row], second))
        };
        let (solved, stopped): (Vec<_>, Vec<_>) =
            (0..pair.instances()).partition(|&row| pair.shares(row) == (1.0, 1.0));
        let series = |name: &str, rows: Vec<usize>| {
            Series::points(&format!("{name} ({})", rows.len()), rows.iter().map(point))
        };
        let axis = |name: &str| {
            Axis::log(&format!("{}: {}", clipped(name, 24), measure.with_unit().to_lowercase()))
        };
        let choice = format!("{b} against {a}");
        let mut notes = caveats(pair.sides()).0;
        notes.extend(start_note(&pair.sides()).filter(|_| measure.is_time()));
        let note = format!(
            "{}. Below the diagonal, {b} is better. An unsolved instance is drawn at the largest \
             value. {}",
            counted(pair.instances(), "instance"),
            notes.join(" ")
        );
        let plot = Plot::new(&format!("{choice}: {suite}"), axis(&a), axis(&b))
            .diagonal()
            .series(series("both solved", solved))
            .series(series("some run stopped", stopped).hollow())
            .note(note.trim_end());
        Figure::new(&[suite, "scatter", &a, &b], choice, plot.to_svg())
    };
    Gallery::new("scatter", Pair::measure_all(pairs, measure).into_iter().flatten().map(figure))
}

/// The variant with the most cuts comes first.
pub(crate) fn pruning(matrix: &ResultMatrix) -> Gallery {
    let mut totals: Vec<_> = matrix.sound().map(|e| (e.name, CutTotals::all(e))).collect();
    totals.retain(|(_, cuts)| !cuts.is_empty());
    totals.sort_by_key(|(_, cuts)| std::cmp::Reverse(cuts.len()));
    let figure = |(name, cuts): &(&str, Vec<CutTotals>)| {
        let shares = |cut: &CutTotals| [cut.prune_share().unwrap_or(0.0), cut.work_share];
        let rows: Vec<_> = cuts.iter().map(|cut| (cut.name, shares(cut))).collect();
        let title = format!("Pruning per cut: {name} on {}", matrix.suite());
        let svg = bars(&title, ["its calls that pruned", "its share of the work"], &rows);
        Figure::new(&[matrix.suite(), "pruning", name], *name, svg)
    };
    Gallery::new("pruning", totals.iter().map(figure))
}
