//! Two cuts left out at a time.

use super::ablation::{about, factor_cell};
use super::cells::{CHARGES, MEANS, Show, add_interval, solved_cell};
use crate::ablation::{Contrast, Study};
use crate::metric::Measure;
use crate::number::p_value;
use crate::table::{Cell, Table};

const PAIRS_SHOWN: usize = 8;

/// The studies are of one variant.
pub(crate) fn matrix(studies: &[&Study], measure: Measure) -> Table {
    let (full, word) = (studies[0].full.name, measure.word());
    let notes = format!(
        "The {word} without the cuts of both the row and the column, as a multiple of {full}'s. \
         The diagonal leaves out one cut. Two cuts with * cover for each other, and two with ? \
         may. {MEANS}"
    );
    let title = format!("Two cuts of {full} left out");
    let mut table = about(studies, "ablation-matrix", &title, [&notes, CHARGES]);
    for study in studies {
        let pairs = study.pairs(measure);
        for (place, cut) in study.cuts.iter().enumerate().filter(|_| !pairs.is_empty()) {
            let mut row = table.row();
            row.section("Suite", "suite", study.matrix.suite())
                .field("variant", Cell::text(full))
                .name("No.", "number", &(place + 1).to_string())
                .name("Cut", "cut", cut.name);
            for (column, other) in study.cuts.iter().enumerate().take(place + 1) {
                let pair = pairs.iter().find(|pair| pair.cuts == [column, place]);
                let contrast = Contrast::new(study.full, pair.map_or(cut.without, |p| p.without));
                let mut cell =
                    factor_cell(contrast.factor(measure)).censored_if(contrast.is_censored());
                if let Some(pair) = pair.filter(|pair| pair.may_cover()) {
                    cell.text.insert(0, if pair.covers() { '*' } else { '?' });
                    cell = cell.best_if(pair.covers());
                }
                row.number(
                    ("", &(column + 1).to_string()),
                    &format!("without:{}", other.name),
                    cell,
                );
            }
        }
    }
    table
}

/// The studies are of one variant.
pub(crate) fn pairs(studies: &[&Study], measure: Measure) -> Table {
    let (full, word) = (studies[0].full.name, measure.word());
    let notes = format!(
        "Left out is the {word} without A, B or both, as a multiple of {full}'s. The interaction \
         is the factor for both over the product of the other two, and p is its test, \
         Holm-corrected for the number of pairs."
    );
    let details = format!(
        "Two cuts cover for each other if the interaction is surely above 1 and leaving out both \
         costs 5% or more; perhaps, if only the uncorrected interval says so, or if too few \
         instances differ for one but the factor is large. {MEANS} {CHARGES}"
    );
    let title = format!("Cuts of {full} that cover for each other");
    let mut table = about(studies, "ablation-pairs", &title, [&notes, &details]);
    let mut found = Vec::new();
    for study in studies {
        let pairs = study.pairs(measure).into_iter().enumerate();
        found.extend(
            pairs.map(|(rank, pair)| (rank >= PAIRS_SHOWN && !pair.may_cover(), study, pair)),
        );
    }
    // Each suite's leading pairs are shown, whatever the suites before it hold.
    found.sort_by_key(|(is_hidden, ..)| *is_hidden);
    table.shown_rows = found.iter().filter(|(is_hidden, ..)| !is_hidden).count();
    for (_, study, pair) in found {
        let [a, b] = pair.cuts.map(|place| &study.cuts[place]);
        let single = |without| factor_cell(Contrast::new(study.full, without).factor(measure));
        let verdict = match pair.interaction {
            _ if pair.has_fault => Cell::text("FAILED").alarm_if(true),
            None => Cell::text("no data"),
            _ if pair.covers() => Cell::text("yes").best_if(true),
            _ if pair.may_cover() => Cell::text("perhaps"),
            _ => Cell::text("not shown"),
        };
        let interaction = factor_cell(pair.interaction).censored_if(pair.is_censored);
        let mut row = table.row();
        row.section("Suite", "suite", study.matrix.suite())
            .field("variant", Cell::text(full))
            .name("A", "a", a.name)
            .name("B", "b", b.name)
            .words("Cover", "verdict", verdict)
            .field("without_variant", Cell::text(pair.without.name))
            .field("without_solved", solved_cell(pair.without, Show::Count))
            .number(("Left out", "A"), "a_ratio", single(a.without))
            .number(("Left out", "B"), "b_ratio", single(b.without))
            .number(("Left out", "Both"), "ratio", factor_cell(pair.both))
            .number(("Interaction", "Factor"), "interaction", interaction);
        add_interval(&mut row, "Interaction", "interaction", pair.interaction);
        row.number(("Interaction", "p"), "p", Cell::real(pair.p, p_value));
    }
    table
}
