//! The effort of a solver against the value of one of its parameters.

use super::cells::{
    CHARGES, MEANS, SPREAD, Show, add_interval, add_unverified, mean_cell, solved_cell,
    spread_cell, table_about,
};
use crate::lineup::{Lineup, are_interleaved};
use crate::metric::Measure;
use crate::number::ratio;
use crate::pair::{Factor, Pair};
use crate::sweep::Sweep;
use crate::table::{Cell, Table};

pub(crate) fn parameters(lineups: &[Lineup], measure: Measure) -> Table {
    let notes = format!(
        "The factor is the {} as a multiple of the first row's, and is bold where its interval \
         lies below 1. {MEANS}",
        measure.word()
    );
    let swept = || lineups.iter().filter(|lineup| !Sweep::all(lineup).is_empty());
    let has_seeds = swept().any(Lineup::has_seeds);
    let details = if has_seeds { format!("{CHARGES} {SPREAD}") } else { CHARGES.into() };
    let mut table = table_about(swept(), "parameters", "Effort by parameter", [&notes, &details]);
    for lineup in swept() {
        let charges =
            Vec::from_iter(measure.after_standard().into_iter().map(|m| lineup.charges_in(m)));
        let shown = lineup.charges_in(measure);
        for sweep in Sweep::all(lineup) {
            let first = sweep.default.unwrap_or(sweep.values[0].1);
            for (value, entrant) in sweep.variants() {
                let mut row = table.row();
                row.section("Suite", "suite", lineup.suite())
                    .section("Solver", "solver", &sweep.solver)
                    .section("Parameter", "parameter", sweep.parameter)
                    .name("Value", "value", value)
                    .field("variant", Cell::text(entrant.name))
                    .field("instances", Cell::count(entrant.instances()))
                    .field("seeds", Cell::count(entrant.seeds()))
                    .number(("", "Solved"), "solved", solved_cell(entrant, Show::OutOf));
                add_unverified(&mut row, "unverified", entrant);
                for charges in &charges {
                    let of = charges.measure;
                    let cell = mean_cell(of, charges.mean(entrant), !entrant.solved_all());
                    row.number(("", of.title()), &of.key(), cell);
                }
                let group = measure.title();
                if has_seeds {
                    row.number((group, "Spread"), "spread", spread_cell(shown.spread(entrant)));
                }
                let pair = Pair { a: first, b: entrant, among: &lineup.entrants };
                let is_testable =
                    !measure.is_time() || are_interleaved(first.header, entrant.header);
                let factor = pair.charged(&shown).and_then(|measured| measured.factor());
                let factor =
                    factor.map(|f| Factor { interval: f.interval.filter(|_| is_testable), ..f });
                let is_better =
                    entrant.is_faultless() && factor.is_some_and(Factor::is_surely_below_one);
                let cell = Cell::real(factor.map(|factor| factor.value), ratio).best_if(is_better);
                add_interval(row.number((group, "Factor"), "ratio", cell), group, "ratio", factor);
            }
        }
    }
    table
}
