//! The fitted growth of each variant's effort.

use cutbench_harness::statistics::FEWEST_FOR_INTERVAL;

use super::cells::{Show, add_unverified, solved_cell, table_about};
use crate::grouping::Class;
use crate::growth::{GROWTH, Growth};
use crate::matrix::ResultMatrix;
use crate::metric::Measure;
use crate::table::{Cell, Table};

pub(crate) fn growth(matrices: &[ResultMatrix], keys: &[String], measure: Measure) -> Table {
    let title = format!("Growth of {}", measure.word());
    let details = format!("An interval needs {FEWEST_FOR_INTERVAL} solved instances.");
    let mut table = table_about(matrices, "growth", &title, [GROWTH, &details]);
    for matrix in matrices {
        for class in Class::all(matrix, keys) {
            for variant in matrix.variants.iter().map(|variant| class.runs_of(variant)) {
                let Some(Growth { fit, .. }) = Growth::of(&variant, measure) else { continue };
                let mut row = table.row();
                class.add_to(row.section("Suite", "suite", matrix.suite()), true);
                row.name("Variant", "variant", variant.name).number(
                    ("", "Solved"),
                    "solved",
                    solved_cell(&variant, Show::OutOf),
                );
                add_unverified(&mut row, "unverified", &variant);
                let Some(fit) = fit else {
                    row.number(("", "Growth"), "rate", Cell::missing());
                    continue;
                };
                let (rate, interval) = fit.rate();
                let ends =
                    interval.map(|(low, high)| format!("{}–{}", fit.show(low), fit.show(high)));
                let exact = |value| Cell::real(value, |value| fit.show(value));
                row.number(("", "Growth"), "rate", exact(Some(rate)).shown_as(fit.words()))
                    .number(("", "95% interval"), "", ends.map_or(Cell::missing(), Cell::text))
                    .field("rate_low", exact(interval.map(|ends| ends.0)))
                    .field("rate_high", exact(interval.map(|ends| ends.1)))
                    .field("law", Cell::text(if fit.is_power { "power" } else { "exponential" }));
            }
        }
    }
    table
}
