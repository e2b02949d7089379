//! How much of a randomised variant's result is luck: over a suite, and on each instance.

use super::cells::{CHARGES, MEANS, SPREAD, add_unverified, mean_cell, spread_cell, table_about};
use crate::matrix::{Charges, ResultMatrix, VariantRuns};
use crate::metric::Measure;
use crate::number::{percent, ratio};
use crate::table::{Cell, Row, Table};

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let (low, high) = (values.get(values.len().checked_sub(1)? / 2)?, values[values.len() / 2]);
    Some((low + high) / 2.0)
}

fn extremes(values: impl Iterator<Item = f64> + Clone) -> [Option<f64>; 2] {
    [values.clone().reduce(f64::min), values.reduce(f64::max)]
}

fn share_cell(variant: &VariantRuns, share: f64) -> Cell {
    let mark = if variant.is_unverified() { " unverified" } else { "" };
    Cell::real(Some(share), |share| percent(share) + mark)
}

/// A row for each variant that ran with several seeds.
pub(crate) fn seeds(matrices: &[ResultMatrix], measure: Measure) -> Table {
    let notes = format!(
        "Lowest and highest are what the whole suite gave with a single seed. {SPREAD} The tail \
         is the costliest run as a multiple of its instance's mean."
    );
    let details = format!(
        "Runs is the share of all runs that solved, and By some seeds counts the instances that \
         only some seeds solved. {MEANS} {CHARGES}"
    );
    let mut table = table_about(
        matrices.iter().filter(|l| l.has_seeds()),
        "seeds",
        "From seed to seed",
        [&notes, &details],
    );
    for matrix in matrices.iter().filter(|matrix| matrix.has_seeds()) {
        let charges = matrix.charges_in(measure);
        for variant in matrix.sound().filter(|variant| variant.seeds() > 1) {
            let mut row = table.row();
            row.section("Suite", "suite", matrix.suite())
                .name("Variant", "variant", variant.name)
                .number(("", "Seeds"), "seeds", Cell::count(variant.seeds()))
                .field("instances", Cell::count(variant.instances()));
            add_unverified(&mut row, "unverified", variant);
            add_solves(&mut row, variant);
            add_costs(&mut row, variant, &charges);
        }
    }
    table
}

fn add_solves(row: &mut Row, variant: &VariantRuns) {
    let shares = || (0..variant.instances()).map(|row| variant.share_solved(row));
    let with_seed = |seed: usize| {
        variant.rows().filter(|runs| runs.get(seed).is_some_and(|case| case.is_solved())).count()
    };
    let by_seed: Vec<usize> = (0..variant.seeds()).map(with_seed).collect();
    let whole = |count: Option<&usize>| Cell::whole(count.map(|&count| count as u64));
    let by_some = shares().filter(|&share| share > 0.0 && share < 1.0).count();
    let share = variant.mean_solved() / variant.instances() as f64;
    row.number(("Solved", "Runs"), "solved_share", share_cell(variant, share))
        .number(("Solved", "Lowest"), "solved_lowest", whole(by_seed.iter().min()))
        .number(("Solved", "Highest"), "solved_highest", whole(by_seed.iter().max()))
        .number(("Solved", "By some seeds"), "solved_by_some", Cell::count(by_some));
}

fn add_costs(row: &mut Row, variant: &VariantRuns, charges: &Charges) {
    let Some(means) = charges.of(variant) else { return };
    let (measure, scale) = (charges.measure, charges.measure.scale());
    let runs: Vec<Vec<f64>> =
        (0..variant.instances()).map(|row| charges.of_runs(variant, row).collect()).collect();
    let with_seed = |seed| scale.mean(runs.iter().filter_map(|runs| runs.get(seed).copied()));
    let [lowest, highest] = extremes((0..variant.seeds()).filter_map(with_seed));
    let excess = |(runs, &mean): (&Vec<f64>, &f64)| {
        (scale.log(runs.iter().copied().fold(0.0, f64::max)) - scale.log(mean)).exp()
    };
    let tail = runs.iter().zip(&means).map(excess).reduce(f64::max);
    let (group, is_censored) = (measure.title(), !variant.solved_all());
    let cell = |mean| mean_cell(measure, mean, is_censored);
    row.field("measure", Cell::text(measure.word()))
        .number((group, "Mean"), "mean", cell(scale.mean(means)))
        .number((group, "Lowest"), "lowest", cell(lowest))
        .number((group, "Highest"), "highest", cell(highest))
        .number((group, "Spread"), "spread", spread_cell(charges.spread(variant)))
        .number((group, "Tail"), "tail", Cell::real(tail, |tail| format!("×{}", ratio(tail))));
}

/// A row for each variant on each instance, over its seeds.
pub(crate) fn instances(matrices: &[ResultMatrix], measure: Measure) -> Table {
    let notes = format!("Solved is the share of seeds that solved the instance. {SPREAD}");
    let details = format!("{MEANS} {CHARGES}");
    let mut table = table_about(
        matrices.iter().filter(|l| l.has_seeds()),
        "instances",
        "Instances over seeds",
        [&notes, &details],
    );
    for matrix in matrices.iter().filter(|matrix| matrix.has_seeds()) {
        let charges = matrix.charges_in(measure);
        let sound = Vec::from_iter(matrix.sound().map(|e| (e, e.has_figures(measure))));
        for (place, instance) in matrix.instances().iter().enumerate() {
            for &(variant, has_figures) in &sound {
                let share = variant.share_solved(place);
                let mut row = table.row();
                row.section("Suite", "suite", matrix.suite())
                    .name("Instance", "instance", &instance.instance)
                    .name("Variant", "variant", variant.name)
                    .number(("", "Seeds"), "seeds", Cell::count(variant.runs(place).len()))
                    .number(("", "Solved"), "solved_share", share_cell(variant, share));
                add_unverified(&mut row, "unverified", variant);
                if has_figures {
                    add_runs(&mut row, measure, charges.of_runs(variant, place).collect(), share);
                }
            }
        }
    }
    table
}

fn add_runs(row: &mut Row, measure: Measure, runs: Vec<f64>, share_solved: f64) {
    let (group, scale) = (measure.title(), measure.scale());
    let [lowest, highest] = extremes(runs.iter().copied());
    let mean = scale.mean(runs.iter().copied());
    let spread = scale.spread([runs.clone()]).filter(|_| share_solved > 0.0);
    let cell = |value, is_censored| mean_cell(measure, value, is_censored);
    row.field("measure", Cell::text(measure.word()))
        .number((group, "Mean"), "mean", cell(mean, share_solved < 1.0))
        .number((group, "Spread"), "spread", spread_cell(spread))
        .number((group, "Lowest"), "lowest", cell(lowest, share_solved == 0.0))
        .number((group, "Median"), "median", cell(median(runs), share_solved <= 0.5))
        .number((group, "Highest"), "highest", cell(highest, share_solved < 1.0));
}
