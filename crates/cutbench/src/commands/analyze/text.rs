//! The findings of `analyze` in words.

use cutbench_report::Drawing;
use cutbench_report::number::{counted, seconds};
use cutbench_theory::{Density, Ending, Estimate, Matrices, Prediction, Shape, Witness, phi};

use super::super::theory::power_of_ten;
use super::Findings;
use crate::output::plain;

/// Longer counts are rounded here; the JSON has every digit.
const DIGITS_SHOWN: usize = 60;
const WITNESS_LINES: usize = 200;
const UNKNOWN: &str = "unknown within the limit; --work-limit or --time-limit raises it";
const YEAR: f64 = 365.25 * DAY;
const DAY: f64 = 24.0 * HOUR;
const HOUR: f64 = 3600.0;

fn row(label: &str, text: impl AsRef<str>) -> String {
    format!("  {label:<15}{}", text.as_ref())
}

pub fn describe(findings: &Findings) -> String {
    let Findings { problem, analysis, ffd, mt_bound, .. } = findings;
    let (items, bins) = (problem.instance.items(), analysis.upper_bound);
    let capacity = problem.in_file_units(problem.instance.capacity());
    let optimum = match analysis.lower_bound {
        low if low == bins => counted(bins, "bin"),
        low => format!("{low} to {bins} bins"),
    };
    let l1 = problem.instance.continuous_bound();
    let s = power_of_ten(findings.shape().map_or(0.0, Shape::log10_s));
    let per_bin = findings.items_per_bin();
    let title = format!("{}: {}, capacity {capacity}", problem.name, counted(items, "item"));
    let mut lines = vec![plain(&title)];
    // Whoever names a variant has asked for its prediction.
    for (variant, prediction) in &findings.predictions {
        lines.extend(show_prediction(findings, variant, prediction));
    }
    lines.extend([
        row("optimum", optimum),
        row(
            "bounds",
            format!("continuous {l1}, root of mt {mt_bound}, first fit decreasing {ffd}"),
        ),
        row("items per bin", format!("{per_bin:.2}; the hardest is Φ = {:.2}", phi(items))),
        row("S(m, n)", format!("{s}, the most optimal matrices of a dense instance")),
        row("matrices", matrices(&analysis.matrices)),
    ]);
    match &analysis.density {
        Density::Dense(reason) => lines.push(row("dense", format!("yes: {reason}"))),
        Density::NotDense(witness) => lines.extend(show_witness(findings, witness)),
        Density::Unknown => lines.push(row("dense", UNKNOWN)),
    }
    lines.join("\n")
}

fn matrices(matrices: &Matrices) -> String {
    match matrices {
        Matrices::Exactly(count) => match count.to_string() {
            digits if digits.len() <= DIGITS_SHOWN => digits,
            digits => format!("{}… ({} digits, all in the JSON)", &digits[..12], digits.len()),
        },
        Matrices::EqualToS => "exactly S(m, n), which is too long to print".into(),
        Matrices::Unknown => UNKNOWN.into(),
    }
}

fn show_witness(Findings { problem, .. }: &Findings, witness: &Witness) -> [String; 2] {
    let show = |length| problem.in_file_units(length).to_string();
    let (room, length) = (show(witness.room), show(witness.length));
    let verdict = format!("no: a bin with {room} free has room for a {length} from another, here");
    let drawing = Drawing::of(problem, &witness.packing, true);
    let text = drawing.to_text();
    let mut lines: Vec<&str> = text.lines().take(WITNESS_LINES + 1).collect();
    if let Some(last) = lines.get_mut(WITNESS_LINES) {
        *last = "and so on; the JSON has the whole packing";
    }
    [row("dense", verdict), format!("    {}", lines.join("\n    "))]
}

fn show_prediction(findings: &Findings, variant: &str, prediction: &Prediction) -> Vec<String> {
    let ranged = |Estimate { low, likely, high, .. }, show: fn(f64) -> String| match low < high {
        true => format!("about {}, from {} to {}", show(likely), show(low), show(high)),
        false => show(likely),
    };
    let ending = match prediction.ending {
        Ending::Settled => "ended in a short trial run, so the nodes are exact",
        Ending::Proof => "must prove its first packing optimal",
        Ending::PackingThenProof => "must find a better packing, and then prove it optimal",
        Ending::Packing => "stops on finding a packing that meets its bound",
        _ => "must prove its first packing optimal or find a better one",
    };
    let (nodes, time) = findings.by_the_paper(prediction);
    let (nodes, time) = (power_of_ten(nodes), power_of_ten(time));
    let mut lines = vec![
        plain(&format!("  {variant} {ending}")),
        row("  nodes", ranged(prediction.nodes, count)),
        row("  time", ranged(prediction.work.times(prediction.seconds_per_tick), duration)),
        row("  by the paper", format!("{nodes} nodes and {time} s, at one node for each of S")),
        row("  predicted in", seconds(prediction.elapsed.as_secs_f64())),
    ];
    lines.extend(caveats(prediction).into_iter().map(|caveat| row("  caution", caveat)));
    lines
}

/// Why a prediction may be far off.
pub fn caveats(prediction: &Prediction) -> Vec<&'static str> {
    let luck = match prediction.ending {
        Ending::Settled | Ending::Proof => None,
        Ending::Unknown => Some("unpredictable if a better packing exists: it may come at once"),
        _ => Some("it may be unpredictable: the packing can come at any point of the range"),
    };
    let partial = "the tree is too large to probe within the limit, so it may be far larger";
    let helped = "the probes miss the variant's heuristics and memo, so it may end far sooner";
    let others = [(prediction.is_partial, partial), (prediction.has_unseen_help, helped)];
    luck.into_iter().chain(others.into_iter().filter_map(|(is, why)| is.then_some(why))).collect()
}

fn count(value: f64) -> String {
    if value < 1e6 { format!("{value:.0}") } else { format!("{value:.1e}") }
}

fn duration(value: f64) -> String {
    let units = [(YEAR, "years"), (DAY, "days"), (HOUR, "hours"), (60.0, "minutes")];
    match units.into_iter().find(|(unit, _)| value >= 2.0 * unit) {
        Some((unit, name)) => format!("{} {name}", count(value / unit)),
        None => seconds(value),
    }
}
