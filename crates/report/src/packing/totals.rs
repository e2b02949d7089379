//! What a cutting plan takes in all.

use std::fmt;

use cutbench_instances::{Decimal, Problem};
use serde::Serialize;

use super::data::Exact;
use crate::number::counted;

/// The totals of one material's plan. Lengths are in the list's unit, and the kerf is waste.
#[derive(Serialize)]
pub struct Totals {
    bars: u64,
    pieces: u64,
    length_used: Exact,
    length_of_bars: Exact,
    share_wasted: f64,
    #[serde(skip)]
    unit: String,
}

impl Totals {
    /// Those of a valid packing in this many bars, if the problem is a cut list.
    pub fn of(problem: &Problem, bars: u64) -> Option<Self> {
        let (instance, pieces) = (&problem.instance, problem.instance.items());
        let used = instance.total_length() - pieces * problem.kerf;
        let stock = bars.checked_mul(instance.capacity() - problem.kerf)?;
        problem.is_cut_list.then(|| Self {
            bars,
            pieces,
            length_used: Exact(Decimal::new(used, problem.places)),
            length_of_bars: Exact(Decimal::new(stock, problem.places)),
            share_wasted: stock.saturating_sub(used) as f64 / stock.max(1) as f64,
            unit: problem.unit.map_or(String::new(), |unit| format!(" {unit}")),
        })
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bars, pieces) = (counted(self.bars, "bar"), counted(self.pieces, "piece"));
        let (used, stock, unit) = (self.length_used.0, self.length_of_bars.0, &self.unit);
        let percent = 100.0 * self.share_wasted;
        write!(out, "{bars}, {pieces}, {used} of {stock}{unit} used, {percent:.1}% wasted")
    }
}
