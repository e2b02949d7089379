//! Each cut left out, and each cut alone.

use cutbench_harness::statistics::{FEWEST_FOR_INTERVAL, holm};

use super::cells::{
    CHARGES, MEANS, Show, add_interval, add_interval_fields, add_unverified, interval_text,
    solved_cell, table_about,
};
use crate::ablation::{Contrast, CutTotals, SMALL_CHANGE, Study, Verdict};
use crate::matrix::VariantRuns;
use crate::metric::Measure;
use crate::number::{p_value, percent, ratio};
use crate::pair::Factor;
use crate::provenance;
use crate::table::{Cell, Row, Table};

const WITHOUT: &str = "Left out";
const ALONE: &str = "Alone";

/// Each verdict's words, and what they mean.
const VERDICTS: [(Verdict, &str, &str); 12] = [
    (Verdict::Pays, "pays", "the left interval lies above 1"),
    (Verdict::PaysALittle, "pays a little", "the cut surely saves, but under 5%"),
    (Verdict::Costs, "costs", "the left interval lies below 1"),
    (Verdict::CostsALittle, "costs a little", "the cut surely costs, but under 5%"),
    (Verdict::Idle, "idle", "leaving the cut out changes next to nothing"),
    (Verdict::PaysAlone, "pays alone", "the cut helps the bare solver, but is idle among the rest"),
    (Verdict::SolvesMore, "solves more", "more is solved with the cut, whatever it costs"),
    (Verdict::SolvesFewer, "solves fewer", "less is solved with the cut, whatever it saves"),
    (Verdict::Unclear, "unclear", "it takes more instances or seeds to tell"),
    (Verdict::NoData, "no data", "nothing was solved with or without the cut"),
    (Verdict::Error, "ERROR", "a run gave no answer"),
    (Verdict::Wrong, "WRONG", "a run gave a wrong answer"),
];

fn verdict_cell(verdict: Verdict) -> Cell {
    let words = VERDICTS.iter().find(|entry| entry.0 == verdict).map_or("", |entry| entry.1);
    Cell::text(words)
        .best_if(verdict == Verdict::Pays)
        .alarm_if(matches!(verdict, Verdict::Wrong | Verdict::Error))
}

pub(super) fn factor_cell(factor: Option<Factor>) -> Cell {
    Cell::real(factor.map(|factor| factor.value), ratio)
}

pub(super) fn about(studies: &[&Study], id: &'static str, title: &str, text: [&str; 2]) -> Table {
    let mut table = table_about(studies.iter().map(|study| study.matrix), id, title, text);
    table.can_fold = true;
    table.part = studies[0].full.name.to_owned();
    table
}

/// The studies are of one variant.
pub(crate) fn cuts(studies: &[&Study], measure: Measure) -> Table {
    let verdicts = |study: &&Study| study.cuts.iter().map(|c| study.verdict(c, measure)).collect();
    let verdicts: Vec<Vec<Verdict>> = studies.iter().map(verdicts).collect();
    let (full, word) = (studies[0].full.name, measure.word());
    let has_counters = studies.iter().any(|study| !CutTotals::all(study.full).is_empty());
    let counters = match has_counters {
        true => {
            " Pruned is the share of the cut's calls that pruned, and Cost its share of the work."
        }
        false => "",
    };
    let notes = format!(
        "Left out is {full} without the cut: a factor of 2 means twice the {word} of {full}, so \
         the cut pays. Alone is the bare solver with only that cut added: a factor of 0.5 means \
         half the {word} of the bare solver. The reference row has {full} itself and the bare \
         solver.{counters}"
    );
    let meanings = VERDICTS.iter().filter(|entry| verdicts.concat().contains(&entry.0));
    let meanings =
        Vec::from_iter(meanings.map(|(_, words, meaning)| format!("\"{words}\" if {meaning}")));
    let details = format!(
        "The verdict is {}. Factors leave out instances that neither side solved, and an interval \
         needs {FEWEST_FOR_INTERVAL} instances that differ. {MEANS} {CHARGES}",
        meanings.join("; ")
    );
    let mut table = about(studies, "ablation", &format!("The cuts of {full}"), [&notes, &details]);
    for (study, verdicts) in studies.iter().zip(verdicts) {
        let ends = [study.full, study.bare];
        add_runs(&mut table.row(), study, (None, Cell::text("")), ends, measure);
        let totals = CutTotals::all(study.full);
        for ((cut, verdict), p) in study.cuts.iter().zip(verdicts).zip(p_values(study, measure)) {
            let mut row = table.row();
            let heading = (Some(cut.name), verdict_cell(verdict));
            add_runs(&mut row, study, heading, [cut.without, cut.alone], measure);
            let total = totals.iter().find(|total| total.name == cut.name);
            let pruned = Cell::real(total.and_then(CutTotals::prune_share), percent);
            let cost = Cell::real(total.map(|total| total.work_share), percent);
            let titles = if has_counters { ["Pruned", "Cost"] } else { [""; 2] };
            row.field("asked", Cell::whole(total.map(|total| total.asked)))
                .field("pruned", Cell::whole(total.map(|total| total.pruned)))
                .number(("", titles[0]), "prune_share", pruned)
                .number(("", titles[1]), "work_share", cost)
                .field("p", Cell::real(p, p_value));
            provenance::add_fields(&mut row, "", study.full.header);
        }
    }
    table
}

/// For each cut left out, the test of the means, corrected for the number of cuts.
fn p_values(study: &Study, measure: Measure) -> Vec<Option<f64>> {
    let test =
        |without| Some(Contrast::new(study.full, without).measured(measure)?.test_of_means().0);
    let raw: Vec<Option<f64>> = study.cuts.iter().map(|cut| test(cut.without)).collect();
    let corrected = holm(&Vec::from_iter(raw.iter().map(|p| p.unwrap_or(1.0))));
    raw.iter().zip(corrected).map(|(raw, corrected)| raw.map(|_| corrected)).collect()
}

/// People get the factors in one measure with their intervals, and programs get them in all.
fn add_runs<'a>(
    row: &mut Row,
    study: &Study<'_, 'a>,
    (cut, verdict): (Option<&str>, Cell),
    [without, alone]: [&VariantRuns<'a>; 2],
    shown: Measure,
) {
    row.section("Suite", "suite", study.matrix.suite())
        .field("variant", Cell::text(study.full.name))
        .name("Cut", "", cut.unwrap_or("(reference)"))
        .name("", "cut", cut.unwrap_or("none"))
        .words("Verdict", "verdict", verdict)
        .field("instances", Cell::count(study.full.instances()))
        .field("seeds", Cell::count(study.full.seeds()));
    add_unverified(row, "unverified", study.full);
    for (group, prefix, run) in [(WITHOUT, "without", without), (ALONE, "alone", alone)] {
        row.field(&format!("{prefix}_variant"), Cell::text(run.name));
        row.number((group, "Solved"), &format!("{prefix}_solved"), solved_cell(run, Show::OutOf));
        let with_full = Contrast::new(study.full, run);
        for measure in shown.after_standard() {
            let key = format!("{prefix}_{}_ratio", measure.key());
            let is_shown = group == WITHOUT && measure == shown;
            add_factor(row, is_shown.then_some(group), &key, &with_full, measure);
        }
    }
    let key = format!("alone_{}_over_bare", shown.key());
    add_factor(row, Some(ALONE), &key, &Contrast::new(study.bare, alone), shown);
}

fn add_factor(row: &mut Row, group: Option<&str>, key: &str, of: &Contrast, measure: Measure) {
    let factor = of.factor(measure);
    let cell = factor_cell(factor).censored_if(of.is_censored());
    match group {
        Some(group) => {
            add_interval(row.number((group, measure.title()), key, cell), group, key, factor)
        }
        None => add_interval_fields(row.field(key, cell), key, factor),
    }
}

/// The studies are of one variant.
pub(crate) fn classes(studies: &[&Study], group_by: &[String], measure: Measure) -> Table {
    let (full, word) = (studies[0].full.name, measure.word());
    let notes = format!(
        "The {word} without each cut as a multiple of {full}'s, with its 95% interval in brackets. \
         Bold marks a class on which the cut pays."
    );
    let details = format!(
        "No data means that no instance of the class was solved with or without the cut. An \
         interval needs {FEWEST_FOR_INTERVAL} instances that differ. {MEANS}"
    );
    let title = format!("Where the cuts of {full} pay");
    let mut table = about(studies, "ablation-classes", &title, [&notes, &details]);
    for study in studies {
        for effect in study.by_class(group_by, measure) {
            let mut row = table.row();
            row.section("Suite", "suite", study.matrix.suite())
                .field("variant", Cell::text(full))
                .name("Class", "class", &effect.label)
                .number(("", "Instances"), "instances", Cell::count(effect.rows.len()));
            add_unverified(&mut row, "unverified", study.full);
            for (cut, factor) in study.cuts.iter().zip(effect.factors) {
                let is_open = |&row: &usize| {
                    let shares = study.full.share_solved(row) + cut.without.share_solved(row);
                    shares > 0.0 && shares < 2.0
                };
                let cell = class_cell(factor).censored_if(effect.rows.iter().any(is_open));
                let key = format!("without:{}", cut.name);
                add_interval_fields(row.number((WITHOUT, cut.name), &key, cell), &key, factor);
            }
        }
    }
    table
}

fn class_cell(factor: Option<Factor>) -> Cell {
    let Some(factor) = factor else { return Cell::missing().shown_as("no data") };
    let mut cell = factor_cell(Some(factor));
    let is_telling = |interval: &String| *interval != format!("{0}–{0}", ratio(factor.value));
    cell.text.extend(interval_text(factor).filter(is_telling).map(|ends| format!(" ({ends})")));
    cell.best_if(factor.is_surely_above_one() && factor.value >= 1.0 + SMALL_CHANGE)
}
