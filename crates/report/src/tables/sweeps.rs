//! The effort of a solver against the value of one of its parameters.

use super::cells::{
    CHARGES, MEANS, SPREAD, Show, add_interval, add_unverified, mean_cell, solved_cell,
    spread_cell, table_about,
};
use crate::matrix::{ResultMatrix, are_interleaved};
use crate::metric::Measure;
use crate::number::ratio;
use crate::pair::{Factor, Pair};
use crate::sweep::Sweep;
use crate::table::{Cell, Table};

pub(crate) fn parameters(matrices: &[ResultMatrix], measure: Measure) -> Table {
    let notes = format!(
        "The factor is the {} as a multiple of the first row's, and is bold where its interval \
         lies below 1. {MEANS}",
        measure.word()
    );
    let swept = || matrices.iter().filter(|matrix| !Sweep::all(matrix).is_empty());
    let has_seeds = swept().any(ResultMatrix::has_seeds);
    let details = if has_seeds { format!("{CHARGES} {SPREAD}") } else { CHARGES.into() };
    let mut table = table_about(swept(), "parameters", "Effort by parameter", [&notes, &details]);
    for matrix in swept() {
        let charges =
            Vec::from_iter(measure.after_standard().into_iter().map(|m| matrix.charges_in(m)));
        let shown = matrix.charges_in(measure);
        for sweep in Sweep::all(matrix) {
            let first = sweep.default.unwrap_or(sweep.values[0].1);
            for (value, variant) in sweep.variants() {
                let mut row = table.row();
                row.section("Suite", "suite", matrix.suite())
                    .section("Solver", "solver", &sweep.solver)
                    .section("Parameter", "parameter", sweep.parameter)
                    .name("Value", "value", value)
                    .field("variant", Cell::text(variant.name))
                    .field("instances", Cell::count(variant.instances()))
                    .field("seeds", Cell::count(variant.seeds()))
                    .number(("", "Solved"), "solved", solved_cell(variant, Show::OutOf));
                add_unverified(&mut row, "unverified", variant);
                for charges in &charges {
                    let of = charges.measure;
                    let cell = mean_cell(of, charges.mean(variant), !variant.solved_all());
                    row.number(("", of.title()), &of.key(), cell);
                }
                let group = measure.title();
                if has_seeds {
                    row.number((group, "Spread"), "spread", spread_cell(shown.spread(variant)));
                }
                let pair = Pair { a: first, b: variant, among: &matrix.variants };
                let is_testable =
                    !measure.is_time() || are_interleaved(first.header, variant.header);
                let factor = pair.charged(&shown).and_then(|measured| measured.factor());
                let factor =
                    factor.map(|f| Factor { interval: f.interval.filter(|_| is_testable), ..f });
                let is_better =
                    variant.is_faultless() && factor.is_some_and(Factor::is_surely_below_one);
                let cell = Cell::real(factor.map(|factor| factor.value), ratio).best_if(is_better);
                add_interval(row.number((group, "Factor"), "ratio", cell), group, "ratio", factor);
            }
        }
    }
    table
}
