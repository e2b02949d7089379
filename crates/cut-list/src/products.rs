//! What a list says about itself: a total length is the length times the quantity.

use cutbench_input::Unit;
use cutbench_input::internal::error::{Fault, quote};
use cutbench_input::internal::notes::Notes;

use crate::entries::Entry;
use crate::grid::{Grid, Shown};
use crate::layout::Layout;
use crate::names::name_words;
use crate::quantities::{could_count, whole_columns};
use crate::words::{LABEL, MEASURE, OVERALL, REMARK, TOTAL};

/// The rows from which the column of quantities is found. All rows are checked afterwards.
const SAMPLE_ROWS: usize = 200;
/// A list may work with lengths that are finer than those it shows.
const ROUNDING: f64 = 0.006;
/// A total may allow for waste and the saw, or leave out what bending takes.
const ALLOWANCE: std::ops::RangeInclusive<f64> = 0.9..=1.3;

/// A row's length and its total length, each in every way that it can be read.
struct Pair {
    lengths: Vec<Shown>,
    totals: Vec<Shown>,
}

impl Pair {
    fn of(grid: &Grid, layout: &Layout, row: usize, total: usize) -> Option<Self> {
        let unit = layout.columns.unit.and_then(|column| Unit::named(grid.text(row, column)));
        let lengths = grid.lengths(row, layout.columns.length, unit);
        let totals = grid.lengths(row, total, None);
        (!lengths.is_empty() && !totals.is_empty()).then_some(Self { lengths, totals })
    }

    /// What may turn the lengths into the totals' unit, where either has none that we know.
    fn scales(&self) -> Vec<f64> {
        let size = |unit: Unit| unit.millimetres();
        let usual = |unit: Unit| match unit.is_imperial() {
            true => [unit, Unit::Inch, Unit::Foot],
            false => [unit, Unit::Millimetre, Unit::Metre],
        };
        match (self.lengths[0].unit, self.totals[0].unit) {
            (Some(_), Some(_)) => vec![1.0],
            (Some(unit), None) => usual(unit).map(|unit| 1.0 / size(unit)).into(),
            (None, Some(Unit::Metre)) => vec![1000.0, 1.0, 10.0],
            (None, Some(unit)) => usual(unit).map(size).into(),
            (None, None) => vec![1.0, 1e-3, 1e-2, 1.0 / 12.0, 1e3],
        }
    }

    fn any(&self, test: impl Fn(f64, Shown) -> bool) -> bool {
        self.lengths.iter().any(|length| self.totals.iter().any(|&total| test(length.value, total)))
    }

    /// Whether the total is this many lengths, to within so many of its last digit.
    fn agrees(&self, times: f64, digits: f64) -> bool {
        self.any(|length, total| {
            (length * times - total.value).abs()
                <= (ROUNDING * total.value).max(digits * total.step)
        })
    }

    fn is_near(&self, times: f64) -> bool {
        self.any(|length, total| ALLOWANCE.contains(&(total.value / (length * times))))
    }
}

/// Takes the quantities from the column, or the two, that the list's own totals point to.
pub(crate) fn find_quantities(grid: &Grid, layout: &mut Layout, notes: &mut Notes) {
    let columns = &layout.columns;
    let current = Vec::from_iter(columns.quantity.into_iter().chain(columns.factor));
    let whole = whole_columns(grid, layout);
    let likely = Vec::from_iter(whole.iter().copied().filter(|&at| could_count(grid, layout, at)));
    let is_unknown = |&&column: &&usize| {
        let words = name_words(&layout.header[column]);
        current.is_empty() && ![&MEASURE, &LABEL, &REMARK].iter().any(|list| list.has_any(&words))
    };
    let by_name = columns.total_lengths.iter().map(|&total| (total, true));
    let by_values = columns.spare.iter().filter(is_unknown).map(|&total| (total, false));
    let found = by_name.chain(by_values).find_map(|(total, is_named)| {
        let singles = if is_named { &whole } else { &likely };
        let singles = singles.iter().filter(|&&at| at != total).map(|&at| vec![at]);
        let factors = || likely.iter().chain(&columns.quantity).filter(move |&&at| at != total);
        let pairs =
            factors().flat_map(|&a| factors().filter(move |&&b| a < b).map(move |&b| vec![a, b]));
        // Of readings that fit equally, the first stands.
        let readings = (!current.is_empty()).then(|| current.clone()).into_iter();
        let readings = readings.chain(singles).chain(pairs).chain([Vec::new()]);
        Some((best_reading(grid, layout, total, is_named, readings)?, total, is_named))
    });
    let (factors, reason, is_sure) = match found {
        Some((factors, total, is_named)) => {
            (factors, format!("{} is the length times that", layout.name_of(total)), is_named)
        }
        None => match total_count(grid, layout, &whole) {
            Some((total, reason)) => (vec![total], reason, true),
            None => return,
        },
    };
    if factors.is_empty() && !is_sure {
        return;
    } else if factors != current {
        let names = Vec::from_iter(factors.iter().map(|&column| layout.name_of(column)));
        let note =
            format!("the quantities are taken from {}, since {reason}", names.join(" times "));
        match factors.is_empty() {
            // Only the header's word speaks against it, and the check of the totals will tell.
            true => return,
            false if is_sure && current.is_empty() => notes.add(layout.header_line, note),
            false => notes.doubt(layout.header_line, note),
        }
    }
    layout.columns.count_by(&factors);
}

/// The factors whose product with the length gives the total most often, if that is often enough.
fn best_reading(
    grid: &Grid,
    layout: &Layout,
    total: usize,
    is_named: bool,
    readings: impl Iterator<Item = Vec<usize>>,
) -> Option<Vec<usize>> {
    let pair = |row| Some((row, Pair::of(grid, layout, row, total)?));
    let pairs = Vec::from_iter(grid.rows().take(SAMPLE_ROWS).filter_map(pair));
    let scales = pairs.first()?.1.scales();
    let (mut best, mut most) = (None, 0);
    for factors in readings {
        let count = |row| factors.iter().map(|&at| Some(grid.count(row, at)? as f64)).product();
        let counts: Vec<Option<f64>> = pairs.iter().map(|&(row, _)| count(row)).collect();
        for scale in &scales {
            let agrees = |((_, pair), count): &(&(usize, Pair), &Option<f64>)| {
                count.is_some_and(|count| pair.agrees(count * scale, 0.51))
            };
            let agreeing = pairs.iter().zip(&counts).filter(agrees).count();
            if agreeing > most {
                (best, most) = (Some(factors.clone()), agreeing);
            }
        }
    }
    // A row of totals with no label fits no reading.
    let needed = if is_named { (2 * pairs.len()).div_ceil(3) } else { 2.max(pairs.len() * 9 / 10) };
    best.filter(|_| most >= needed && (is_named || most + pairs.len() / 4 >= pairs.len()))
}

/// A rival such as `Total qty` that is the quantity times another column, and why it is taken.
fn total_count(grid: &Grid, layout: &Layout, whole: &[usize]) -> Option<(usize, String)> {
    let each = layout.columns.quantity?;
    let is_total = |&&at: &&usize| TOTAL.has_any(&name_words(&layout.header[at]));
    let total = *layout.columns.quantity_rivals.iter().find(is_total)?;
    let members = whole.iter().find(|&&members| {
        let product = |row| grid.count(row, each)?.checked_mul(grid.count(row, members)?);
        members != total && grid.rows().all(|row| product(row) == grid.count(row, total))
    })?;
    Some((total, format!("it is {} times {}", layout.name_of(each), layout.name_of(*members))))
}

/// Why the rows as they were read are not those that the list's total lengths add up.
pub(crate) fn contradiction(
    grid: &Grid,
    layout: &Layout,
    rows: &[Entry],
    notes: &mut Notes,
) -> Option<Fault> {
    let mut first = None;
    for &total in &layout.columns.total_lengths {
        // One column may add the waste, or count other things, as long as another agrees.
        first = first.or(Some(check_column(grid, layout, rows, total, notes)?));
    }
    first.or_else(|| total_as_length(grid, layout))
}

fn check_column(
    grid: &Grid,
    layout: &Layout,
    rows: &[Entry],
    total: usize,
    notes: &mut Notes,
) -> Option<Fault> {
    let wanted = || rows.iter().filter(|entry| entry.quantity > 0);
    let pair = |entry: &Entry| {
        let pair = Pair::of(grid, layout, grid.row_at(entry.line)?, total)?;
        Some((entry.line, entry.quantity as f64, pair))
    };
    let pairs = Vec::from_iter(wanted().filter_map(pair));
    let agreeing = |scale: f64| pairs.iter().filter(|it| it.2.agrees(it.1 * scale, 1.0)).count();
    let near = |scale: f64| pairs.iter().filter(|it| it.2.is_near(it.1 * scale)).count();
    // A header may name the wrong unit.
    let scales = pairs.first()?.2.scales().into_iter().chain([1e3, 1e-3]).rev();
    let scale = scales.max_by_key(|&scale| (agreeing(scale), near(scale)))?;
    let (line, count, _) = pairs.iter().find(|it| !it.2.agrees(it.1 * scale, 1.0))?;
    let name = layout.name_of(total);
    if 2 * agreeing(scale) <= pairs.len() {
        if near(scale) == pairs.len() && 2 * agreeing(scale) < pairs.len() {
            notes.add(*line, format!("{name} is not quite the length times the quantity"));
            return None;
        }
        // It may add up a group of rows, or all those so far.
        let all: f64 = pairs.iter().map(|it| it.1 * it.2.lengths[0].value).sum();
        let last = &pairs[pairs.len() - 1].2;
        let repeats =
            pairs.windows(2).any(|two| two[0].2.totals[0].value == two[1].2.totals[0].value);
        let is_running = pairs.len() > 1 && last.agrees(all / last.lengths[0].value * scale, 1.0);
        if pairs.len() < wanted().count()
            || repeats && layout.columns.quantity.is_some()
            || is_running
        {
            return None;
        }
    }
    let cell = |column| grid.row_at(*line).map(|row| quote(grid.text(row, column)));
    let cause = format!(
        "the list contradicts this reading: {name} is {}, which is not {count} × {}",
        cell(total)?,
        cell(layout.columns.length)?
    );
    Some(Fault::at(*line, cause))
}

/// `Общая длина` is a part's length, unless it is another column times the quantity.
fn total_as_length(grid: &Grid, layout: &Layout) -> Option<Fault> {
    let (columns, quantity) = (&layout.columns, layout.columns.quantity?);
    let is_overall = OVERALL.has_any(&name_words(&layout.header[columns.length]));
    let single = columns.spare.iter().filter(|_| is_overall).find(|&&single| {
        let mut other = layout.clone();
        other.columns.length = single;
        let readings = [Vec::new(), vec![quantity]].into_iter();
        best_reading(grid, &other, columns.length, false, readings).is_some_and(|it| !it.is_empty())
    })?;
    let (total, single) = (layout.name_of(columns.length), layout.name_of(*single));
    let cause =
        format!("{total} is {single} times the quantity; --length-column names the lengths");
    Some(Fault::at(layout.header_line, cause))
}
