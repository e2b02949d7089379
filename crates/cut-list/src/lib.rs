//! Cut lists: tables with a length in each row, and perhaps a quantity, a name and a material.
//!
//! This crate serves `cutbench-instances`, which tells the formats apart. Its items are not promised
//! to last.

#![doc(hidden)]

mod columns;
mod counts;
mod entries;
mod grid;
mod kinds;
mod layout;
mod materials;
mod merged;
mod names;
mod number_format;
mod problems;
mod products;
mod quantities;
mod records;
mod refusals;
mod sections;
mod sheet;
mod stock;
mod sums;
mod survey;
mod totals;
mod vocabulary;
mod words;
mod workbook;

use std::collections::BTreeSet;

use cutbench_input::internal::error::{Fault, quote, quote_all};
use cutbench_input::internal::lengths::has_fraction;
use cutbench_input::internal::lines::without_comment;
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::numbers::Numbers;
use cutbench_input::internal::rows::too_many_rows;
use cutbench_input::{DecimalMark, Length, Problem, ReadOptions};
use cutbench_solver::MAX_ITEMS;

use entries::{Entries, Entry, read_length};
use grid::Grid;
use kinds::Kinds;
pub use layout::{Layout, find_header, no_lengths, starts_bare};
use problems::problems;
pub use records::Table;
use survey::Survey;
use words::comparable;
pub use workbook::read as read_workbook;

const NO_CAPACITY: &str =
    "a cut list has no capacity: pass --capacity, or set `capacity` in the suite";

/// Reads a list that has no header.
pub fn parse_bare(
    name: &str,
    table: &Table,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let with_tab = |line: &str| {
        without_comment(line.trim()).split_whitespace().collect::<Vec<_>>().join("\t") + "\n"
    };
    let is_spaced = options.delimiter.is_none() && layout::is_spaced(table.text);
    let tabbed: Option<String> = is_spaced.then(|| table.text.lines().map(with_tab).collect());
    let tabbed = tabbed.as_deref().map(Table::from);
    let table = tabbed.as_ref().unwrap_or(table);
    let layout = layout::without_header(table.text, options, notes)?;
    parse(name, table, layout, options, notes)
}

/// Reads a list as one problem for each material.
pub fn parse(
    name: &str,
    table: &Table,
    mut layout: Layout,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let line = layout.header_line.max(1);
    if let Some(wanted) = &layout.columns.missing {
        let names = quote_all(layout.header.iter().filter(|name| !name.is_empty()));
        let cause = format!("found no unused column {} among {names}", quote(wanted));
        return Err(Fault::at(line, cause));
    }
    let mut stated = stock::above_header(table.text, &layout, notes);
    let given = given_capacity(line, options, notes);
    if given.is_none() && stated.is_empty() && layout.columns.stock_length.is_none() {
        return Err(Fault::at(line, NO_CAPACITY));
    } else if table.text.bytes().filter(|&byte| byte == b'\n').count() as u64 > MAX_ITEMS + 1000 {
        return Err(too_many_rows(MAX_ITEMS as usize));
    }
    let grid = Grid::of(table, &layout)?;
    if options.quantity_column.is_none() {
        products::find_quantities(&grid, &mut layout, notes);
    }
    let survey = Survey::of(table, &layout, given, options)?;
    let has_others = tell_columns(&layout, &survey, notes);
    let mut entries = entries::read(table, &layout, &survey, notes)?;
    if entries.rows.is_empty() {
        return Err(Fault::at(line, "no rows of lengths follow the header, or all are turned off"));
    }
    check_quantities(&grid, &layout, &mut entries, has_others, options, notes)?;
    if let Some(wanted) = &options.material {
        keep_material(&mut entries, wanted).map_err(|cause| Fault::at(line, cause))?;
    }
    stated.append(&mut entries.stock_lengths);
    let own = stated.first().filter(|_| given.is_none()).map(|&(line, length)| {
        notes.add(line, format!("the capacity is taken from the list's stock length, {length}"));
        length
    });
    let capacity = given.or(own).ok_or_else(|| Fault::at(line, NO_CAPACITY))?;
    let stock = stock::settle_units(&mut entries, capacity, options.kerf, line, notes)?;
    stock::doubt_tiny_parts(&entries, stock, notes);
    stock::check_lengths(&stated, stock, entries.materials.len() > 1, notes)?;
    let kinds = Kinds::of(&grid, &layout, options.material_columns == ["none"]);
    problems(name, entries, stock, Some(&kinds), line, notes)
}

/// Refuses quantities that the list's own totals contradict, and doubts those that may be wrong.
fn check_quantities(
    grid: &Grid,
    layout: &Layout,
    entries: &mut Entries,
    has_other_columns: bool,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(), Fault> {
    let by_row = products::contradiction(grid, layout, &entries.rows, notes);
    let contradiction = by_row.or(entries.contradiction.take());
    if options.quantity_column.is_some() {
        // The user may want only a part of what the list adds up.
        contradiction.into_iter().for_each(|fault| notes.doubt(fault.line, fault.cause));
        return Ok(());
    }
    let line = layout.header_line.max(1);
    match (contradiction, quantities::doubt(grid, layout, &entries.rows)) {
        (Some(Fault { line, cause, .. }), doubt) => {
            let advice = "correct the list, or name the right column with --quantity-column";
            return Err(Fault::at(
                line,
                format!("{cause}; {}", doubt.as_deref().unwrap_or(advice)),
            ));
        }
        (None, Some(doubt)) => notes.doubt(line, doubt),
        (None, None) if layout.columns.quantity.is_none() && has_other_columns => {
            notes.add(line, quantities::ONE_ITEM_A_ROW);
        }
        (None, None) => {}
    }
    Ok(())
}

/// Reads lengths that come with their quantities from a program, and not from a table.
pub fn of_lengths(
    name: &str,
    parts: &[(impl AsRef<str>, u64)],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let mut entries = Entries { materials: vec![String::new()], ..Entries::default() };
    let mut numbers = Numbers { mark: options.decimal.unwrap_or(DecimalMark::Point), notes };
    for (line, (text, quantity)) in (1..).zip(parts) {
        let (text, quantity) = (text.as_ref().trim(), *quantity);
        let (length, is_fraction) = (read_length(line, text, &mut numbers)?, has_fraction(text));
        entries.rows.push(Entry {
            line,
            length,
            is_fraction,
            quantity,
            name: "".into(),
            material: 0,
        });
    }
    let capacity = given_capacity(1, options, notes).ok_or_else(|| Fault::at(1, NO_CAPACITY))?;
    let stock = stock::settle_units(&mut entries, capacity, options.kerf, 1, notes)?;
    problems(name, entries, stock, None, 1, notes)
}

fn given_capacity(line: usize, options: &ReadOptions, notes: &mut Notes) -> Option<Length> {
    let given = options.stock_length()?;
    // A script may have computed it, with the same noise as the lengths.
    let value = Numbers { mark: DecimalMark::Point, notes }.decimal(line, &given.value.to_string());
    Some(Length { value: value.unwrap_or(given.value), ..given })
}

/// Says which columns were taken and which were not, unless the header leaves no doubt.
/// True if there are others than the lengths.
fn tell_columns(layout: &Layout, survey: &Survey, notes: &mut Notes) -> bool {
    let columns = &layout.columns;
    let (unit, switch) = (columns.unit, columns.switch.map(|(column, _)| column));
    let mut unused = columns.unused.clone();
    unused.extend(unit.filter(|_| !survey.has_units));
    unused.extend(switch.filter(|_| !survey.has_switch()));
    unused.extend(&survey.unnamed);
    unused.sort_unstable();
    let named = layout.header.iter().filter(|name| !name.is_empty()).count() + survey.unnamed.len();
    let has_others = named > 1 + usize::from(unit.is_some() && survey.has_units);
    let line = layout.header_line.max(1);
    if !unused.is_empty() || columns.is_guess && has_others {
        let mut note = format!("the lengths are taken from {}", layout.name_of(columns.length));
        for (what, taken) in [
            ("quantities", columns.quantity.as_slice()),
            ("number that multiplies them", columns.factor.as_slice()),
            ("units", unit.filter(|_| survey.has_units).as_slice()),
            ("part names", columns.name.as_slice()),
            ("materials", &columns.materials),
        ] {
            if !taken.is_empty() {
                note += &format!(", the {what} from {}", layout.names_of(taken));
            }
        }
        if !unused.is_empty() {
            let verb = if unused.len() == 1 { "is" } else { "are" };
            note += &format!("; {} {verb} not used", layout.names_of(&unused));
        }
        notes.add(line, note);
    }
    has_others
}

fn keep_material(entries: &mut Entries, wanted: &str) -> Result<(), String> {
    let place = entries.materials.iter().position(|name| comparable(name) == comparable(wanted));
    let used: BTreeSet<_> = entries.rows.iter().map(|row| row.material).collect();
    let Some(place) = place.filter(|place| used.contains(place)) else {
        let known = used.iter().map(|&at| &entries.materials[at]).filter(|name| !name.is_empty());
        return Err(match quote_all(known) {
            none if none.is_empty() => {
                "the list has no materials; --material-column names them".into()
            }
            known => format!("the list has no material {}, only {known}", quote(wanted)),
        });
    };
    entries.rows.retain(|row| row.material == place);
    entries
        .stock_lengths
        .retain(|(line, _)| entries.rows.binary_search_by_key(line, |row| row.line).is_ok());
    Ok(())
}
