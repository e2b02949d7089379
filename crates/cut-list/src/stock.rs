//! Settles the one unit that a cut list is solved in, and checks what the list says of its stock.

use std::collections::BTreeSet;

use cutbench_input::internal::error::{Fault, quote_all};
use cutbench_input::internal::lengths::{ONE_STOCK_LENGTH, guess};
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::rows::Stock;
use cutbench_input::{Decimal, Length, Unit};

use crate::entries::{Entries, Entry};
use crate::layout::{Layout, split};
use crate::names::names_stock_length;
use crate::words::{STOCK, words};

/// Gives a unit to every length that lacks one, if any has one, and returns the stock in the unit
/// to work in. `line` is where to report what concerns the whole list.
pub(crate) fn settle_units(
    entries: &mut Entries,
    capacity: Length,
    kerf: Option<Length>,
    line: usize,
    notes: &mut Notes,
) -> Result<Stock, Fault> {
    let in_cells = entries.rows.iter().any(|row| row.length.unit.is_some());
    let for_bare = match entries.header_unit {
        Some(unit) => Some(unit),
        None => unit_of_bare_lengths(entries, capacity, kerf, notes)?,
    };
    entries.rows.iter_mut().for_each(|row| row.length = row.length.or_in(for_bare));
    let units = units_of(entries);
    let finest = units.first().copied();
    if let (None, Some(unit)) = (capacity.unit, finest) {
        // `1.2 m` beside a capacity of 2400 suggests that the capacity is in a finer unit.
        let exceeds = |times: f64| {
            let is_dwarfed =
                |row: &Entry| times * row.length.value.roughly() < capacity.value.roughly();
            !matches!(unit, Unit::Millimetre | Unit::Inch) && entries.rows.iter().all(is_dwarfed)
        };
        if units.len() > 1 || exceeds(if in_cells { 20.0 } else { 500.0 }) {
            let example = if unit.is_imperial() { "in" } else { "mm" };
            let cause = format!(
                "the lengths are in {}, so the capacity needs a unit, as in --capacity \
                 {capacity}{example}",
                quote_all(units.iter().map(|unit| unit.symbol()))
            );
            return Err(Fault::at(line, cause));
        } else if in_cells || exceeds(10.0) {
            notes
                .add(line, format!("the capacity is taken as {capacity} {unit}, like the lengths"));
        }
    }
    let (capacity, bare_kerf) = (capacity.or_in(finest), kerf.filter(|kerf| kerf.unit.is_none()));
    let kerf = kerf.unwrap_or(Decimal::new(0, 0).into()).or_in(finest);
    let is_doubtful =
        units.len() > 1 || capacity.unit != finest || 20.0 * kerf.roughly() > capacity.roughly();
    if bare_kerf.is_some() && finest.is_some() && is_doubtful {
        notes.add(
            line,
            format!("the kerf is taken as {kerf}; it may have a unit, as in --kerf 3mm"),
        );
    }
    // Every length is exact in millimetres, but 4 inches are not exact in feet.
    let inch = Some(Unit::Inch).filter(|_| finest.is_some_and(Unit::is_imperial));
    let stock_in = |unit: Option<Unit>| {
        entries.rows.iter().all(|row| row.length.value_in(unit).is_some()).then_some(())?;
        Some(Stock { capacity: capacity.value_in(unit)?, kerf: kerf.value_in(unit)?, unit })
    };
    [finest, inch.or(finest), Some(Unit::Millimetre)].into_iter().find_map(stock_in).ok_or_else(
        || Fault::at(line, "overflow: the lengths have too many digits to be put in one unit"),
    )
}

/// The units in use, from the finest.
fn units_of(entries: &Entries) -> Vec<Unit> {
    let units = entries.rows.iter().filter_map(|row| row.length.unit);
    units.collect::<BTreeSet<_>>().into_iter().collect()
}

/// The unit of lengths for which neither their cells nor the header give one.
fn unit_of_bare_lengths(
    entries: &Entries,
    capacity: Length,
    kerf: Option<Length>,
    notes: &mut Notes,
) -> Result<Option<Unit>, Fault> {
    let Some(bare) = entries.rows.iter().find(|row| row.length.unit.is_none()) else {
        return Ok(None);
    };
    let has_fractions = entries.rows.iter().any(|row| row.is_fraction);
    let given = capacity.unit.or(kerf.and_then(|kerf| kerf.unit));
    let unit = match (&units_of(entries)[..], given) {
        ([], None) => return Ok(None),
        ([], Some(unit)) if has_fractions => unit.is_imperial().then_some(Unit::Inch),
        ([], Some(unit)) => Some(unit),
        // People leave out the unit of their everyday lengths, and write that of the long ones.
        (&[unit @ (Unit::Millimetre | Unit::Inch)], given) => {
            given.is_none_or(|given| given.is_imperial() == unit.is_imperial()).then_some(unit)
        }
        _ => None,
    };
    let Some(unit) = unit else {
        let cause = format!(
            "the length {} has no unit; add it, or put it in the header, as in `length (mm)`",
            bare.length
        );
        return Err(Fault::at(bare.line, cause));
    };
    let is_wide = |kerf: Length| 20.0 * kerf.value.roughly() > capacity.value.roughly();
    if capacity.unit.is_none() && kerf.is_some_and(|kerf| kerf.unit == Some(unit) && is_wide(kerf))
    {
        let cause = format!(
            "{capacity} {unit} is too short for a bar with that kerf, so the capacity needs a \
             unit, as in --capacity {capacity}{}",
            if unit.is_imperial() { "ft" } else { "m" }
        );
        return Err(Fault::at(bare.line, cause));
    }
    let bar = capacity.value_in(Some(unit)).filter(|_| matches!(unit, Unit::Metre | Unit::Foot));
    let is_too_long = |row: &&Entry| {
        row.length.unit.is_none() && bar.is_some_and(|bar| row.length.value.fixed() > bar.fixed())
    };
    if let Some(row) = entries.rows.iter().find(is_too_long) {
        let finer = if unit.is_imperial() { Unit::Inch } else { Unit::Millimetre };
        let cause = format!(
            "the length {} has no unit, and in {} it is longer than the capacity {capacity}; put \
             its unit in the header, as in `length ({finer})`, or give the capacity in that unit",
            row.length,
            unit.in_words()
        );
        return Err(Fault::at(row.line, cause));
    }
    notes.add(bare.line, format!("lengths with no unit are taken in {}", unit.in_words()));
    Ok(Some(unit))
}

/// A part that is tiny beside both the bar and the other parts has likely lost its unit or digits.
pub(crate) fn doubt_tiny_parts(entries: &Entries, stock: Stock, notes: &mut Notes) {
    let size = |row: &Entry| row.length.value_in(stock.unit).map_or(0.0, Decimal::roughly);
    let longest = entries.rows.iter().map(size).fold(0.0, f64::max);
    let least = (stock.capacity.roughly() / 500.0).min(longest / 100.0);
    for row in entries.rows.iter().filter(|row| !row.name.is_empty() && size(row) < least) {
        let note = || {
            let length = row.length;
            format!("the length {length} is tiny beside the others; check its unit and its commas")
        };
        notes.add_for_row(row.line, "tiny", note);
    }
}

/// Refuses a list that names several lengths of stock, and tells of one that is not the capacity.
pub(crate) fn check_lengths(
    stated: &[(usize, Length)],
    stock: Stock,
    has_materials: bool,
    notes: &mut Notes,
) -> Result<(), Fault> {
    let Some(&(line, first)) = stated.first() else { return Ok(()) };
    let value = |length: Length| length.value_in(stock.unit);
    if let Some((line, other)) = stated.iter().find(|(_, other)| value(*other) != value(first)) {
        let advice = if has_materials { "; --material solves one material at a time" } else { "" };
        let cause = format!("the list has stock of {first} and of {other}, but {ONE_STOCK_LENGTH}");
        return Err(Fault::at(*line, cause + advice));
    }
    if value(first) != Some(stock.capacity) {
        let capacity = Length { value: stock.capacity, unit: stock.unit };
        notes.add(line, format!("the list has stock of {first}, but the capacity is {capacity}"));
    }
    Ok(())
}

/// The stock lengths above the header: beside a label such as `Stock length`, or below one.
/// Other lines there that look like data are told of.
pub(crate) fn above_header(text: &str, layout: &Layout, notes: &mut Notes) -> Vec<(usize, Length)> {
    let is_label = |cell: &String| {
        let words = words(cell);
        names_stock_length(&words) || STOCK.names(&words, |_| false)
    };
    let (mut stated, mut column) = (Vec::new(), None);
    for (line, text) in (1..layout.header_line).zip(text.lines()) {
        let cells = split(text, layout.delimiter);
        let length_at = |column: usize| guess(cells.get(column)?);
        if let Some(label) = cells.iter().position(is_label) {
            let beside: Vec<Length> = (label + 1..).map_while(length_at).collect();
            // A small number after the length is the number of bars.
            let is_length = |length: &&Length| 10.0 * length.roughly() > beside[0].roughly();
            stated.extend(beside.iter().filter(is_length).map(|&length| (line, length)));
            column = beside.is_empty().then_some(label);
        } else if let Some(length) = column.and_then(length_at) {
            stated.push((line, length));
        } else if cells.iter().any(|cell| words(cell).iter().any(|word| word == "kerf")) {
            notes.add(line, "a kerf in the file is not read; --kerf gives it");
        } else if length_at(layout.columns.length).is_some() {
            notes.passed_over(line, "a line above the header");
        }
    }
    stated
}
