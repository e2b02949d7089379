//! A cutting plan for programs and spreadsheets, as JSON and as CSV.

use cutbench_instances::{Bars, Decimal, Problem};
use cutbench_solver::Packing;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::totals::Totals;
use crate::escape::{plain, spreadsheet};

/// A JSON number with every digit.
pub(super) struct Exact(pub Decimal);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.to_string()).map_err(serde::ser::Error::custom)?.serialize(out)
    }
}

/// The fields that a cut list adds to its case's JSON. Each is left out where it does not apply.
#[derive(Serialize)]
pub struct PlanJson<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    material: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kerf: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plan: Option<Vec<BarsJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    totals: Option<Totals>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct BarsJson<'a> {
    count: u64,
    parts: Vec<PiecesJson<'a>>,
    offcut: Exact,
}

#[derive(Serialize)]
struct PiecesJson<'a> {
    name: &'a str,
    length: Exact,
    quantity: u64,
}

impl<'a> PlanJson<'a> {
    /// The fields of this problem, with the plan of a valid packing if its parts have names.
    pub fn new(problem: &'a Problem, packing: Option<&Packing>) -> Self {
        let exact = |length| Exact(problem.in_file_units(length));
        let bars = |bars: Bars<'a>| {
            let parts = bars.pieces.iter().map(|pieces| PiecesJson {
                name: pieces.name,
                length: exact(pieces.length),
                quantity: pieces.copies,
            });
            BarsJson { count: bars.count, parts: parts.collect(), offcut: exact(bars.free) }
        };
        let named = packing.filter(|_| !problem.parts.is_empty());
        Self {
            material: problem.material.as_deref(),
            unit: problem.unit.map(|unit| unit.symbol()),
            kerf: problem.kerf_width().map(Exact),
            totals: packing.and_then(|packing| Totals::of(problem, packing.bins())),
            warnings: problem.warnings(packing),
            plan: named
                .map(|packing| problem.cutting_plan(packing).into_iter().map(bars).collect()),
        }
    }
}

/// A plan with a row for each piece, in the order of sawing. It reads back as a cut list.
pub struct PlanCsv<'a> {
    problem: &'a Problem,
    /// The cells that are the same in every row.
    case: String,
    plan: Vec<Bars<'a>>,
}

impl<'a> PlanCsv<'a> {
    /// The names of the columns.
    pub const HEADER: &'static str =
        "instance,variant,material,bar,part,length,unit,start,end,offcut";

    /// The plan of a valid packing.
    pub fn new(problem: &'a Problem, variant: &str, packing: &Packing) -> Self {
        let material = problem.material.as_deref().unwrap_or_default();
        let case = [&problem.name, variant, material].map(cell).join(",");
        Self { problem, case, plan: problem.cutting_plan(packing) }
    }

    /// The rows of one bar after another, so that a large plan need not be held as text.
    pub fn bars(&self) -> impl Iterator<Item = String> {
        let bars = self.plan.iter().flat_map(|bars| (0..bars.count).map(move |_| bars));
        (1..).zip(bars).map(|(number, bar)| self.rows(number, bar))
    }

    fn rows(&self, number: u64, bar: &Bars) -> String {
        let Self { problem, case, .. } = self;
        let unit = problem.unit.map_or("", |unit| unit.symbol());
        let (mut rows, mut load) = (Vec::new(), 0);
        for pieces in &bar.pieces {
            let (name, length) = (cell(pieces.name), problem.in_file_units(pieces.length));
            for _ in 0..pieces.copies {
                // The load counts a kerf after each piece, so the next piece starts just there.
                let start = Decimal::new(load, problem.places);
                load += pieces.length;
                let end = problem.in_file_units(load);
                rows.push(format!("{case},{number},{name},{length},{unit},{start},{end},"));
            }
        }
        rows.join("\n") + &problem.in_file_units(bar.free).to_string()
    }
}

/// Users' text as a cell that is neither a formula nor more than one cell.
fn cell(text: &str) -> String {
    let text = spreadsheet(&plain(text));
    if text.contains([',', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
