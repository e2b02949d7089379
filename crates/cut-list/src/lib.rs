//! Cut lists: tables with a length in each row, and perhaps a quantity, a name and a material.
//!
//! This crate serves `cutbench-instances`, which tells the formats apart. Its items are not promised
//! to last.

#![doc(hidden)]

mod columns;
mod entries;
mod layout;
mod records;
mod stock;
mod survey;
mod totals;
mod words;
mod workbook;

use std::collections::BTreeSet;

use cutbench_input::internal::error::{Fault, quote, quote_all};
use cutbench_input::internal::lengths::has_fraction;
use cutbench_input::internal::lines::without_comment;
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::numbers::Numbers;
use cutbench_input::internal::rows::{Rows, Stock, too_many_rows};
use cutbench_input::{DecimalMark, Length, Part, Problem, ReadOptions};
use cutbench_solver::MAX_ITEMS;

use entries::{Entries, Entry, read_length};
pub use layout::{Layout, find_header, no_lengths, starts_bare};
pub use records::Table;
use survey::Survey;
use words::comparable;
pub use workbook::read as read_workbook;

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
    parse(name, table, &layout, options, notes)
}

/// Reads a list as one problem for each material.
pub fn parse(
    name: &str,
    table: &Table,
    layout: &Layout,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let line = layout.header_line.max(1);
    if let Some(wanted) = &layout.columns.missing {
        let names = quote_all(layout.header.iter().filter(|name| !name.is_empty()));
        let cause = format!("found no unused column {} among {names}", quote(wanted));
        return Err(Fault::at(line, cause));
    }
    let capacity = capacity(line, options, notes)?;
    if table.text.bytes().filter(|&byte| byte == b'\n').count() as u64 > MAX_ITEMS + 1000 {
        return Err(too_many_rows(MAX_ITEMS as usize));
    }
    let survey = Survey::of(table, layout, capacity, options)?;
    tell_columns(layout, &survey, options, notes);
    let mut entries = entries::read(table, layout, &survey, notes)?;
    if entries.rows.is_empty() {
        return Err(Fault::at(line, "no rows of lengths follow the header, or all are turned off"));
    }
    if let Some(wanted) = &options.material {
        keep_material(&mut entries, wanted).map_err(|cause| Fault::at(line, cause))?;
    }
    let stock = stock::settle_units(&mut entries, capacity, options.kerf, line, notes)?;
    stock::doubt_tiny_parts(&entries, stock, notes);
    let mut stated = stock::above_header(table.text, layout, notes);
    stated.extend(entries.stock_lengths.iter().map(|&(line, _, length)| (line, length)));
    stock::check_lengths(&stated, stock, entries.materials.len() > 1, notes)?;
    problems(name, entries, stock, line, notes)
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
    let capacity = capacity(1, options, notes)?;
    let stock = stock::settle_units(&mut entries, capacity, options.kerf, 1, notes)?;
    problems(name, entries, stock, 1, notes)
}

fn capacity(line: usize, options: &ReadOptions, notes: &mut Notes) -> Result<Length, Fault> {
    let cause = "a cut list has no capacity: pass --capacity, or set `capacity` in the suite";
    let given = options.stock_length().ok_or_else(|| Fault::at(line, cause))?;
    // A script may have computed it, with the same noise as the lengths.
    let value = Numbers { mark: DecimalMark::Point, notes }.decimal(line, &given.value.to_string());
    Ok(Length { value: value.unwrap_or(given.value), ..given })
}

/// Says which columns were taken and which were not, unless the header leaves no doubt.
fn tell_columns(layout: &Layout, survey: &Survey, options: &ReadOptions, notes: &mut Notes) {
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
    if columns.quantity.is_none() && options.quantity_column.is_none() && has_others {
        notes.add(line, "no column is named like `quantity`, so each row is one item");
    }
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
    entries.stock_lengths.retain(|&(_, material, _)| material == place);
    Ok(())
}

fn problems(
    name: &str,
    entries: Entries,
    stock: Stock,
    line: usize,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let mut groups: Vec<(String, Vec<Entry>)> =
        entries.materials.into_iter().map(|material| (material, Vec::new())).collect();
    entries.rows.into_iter().for_each(|row| groups[row.material].1.push(row));
    let is_wanted = |(_, rows): &(String, Vec<Entry>)| rows.iter().any(|row| row.quantity > 0);
    if groups.iter().any(is_wanted) {
        groups.retain(is_wanted);
    } else {
        groups.truncate(1);
    }
    let is_alone = groups.len() == 1;
    let problem = |(material, rows): (String, Vec<Entry>)| {
        let name = match &*material {
            _ if is_alone => name.to_owned(),
            "" => {
                notes.add(rows[0].line, "rows with no material are cut from bars of their own");
                format!("{name}/no material")
            }
            material => format!("{name}/{material}"),
        };
        let mut problem = one_problem(&name, rows, stock, line)?;
        if !material.is_empty() {
            problem = problem.with_param("material", &material);
            problem.material = Some(material);
        }
        Ok(problem)
    };
    groups.into_iter().map(problem).collect()
}

fn one_problem(
    name: &str,
    entries: Vec<Entry>,
    stock: Stock,
    line: usize,
) -> Result<Problem, Fault> {
    // The unit was chosen so that every length is exact in it.
    let value = |entry: &Entry| entry.length.value_in(stock.unit).unwrap_or(entry.length.value);
    let mut rows = Rows::new(line, stock)?;
    entries.iter().try_for_each(|entry| rows.push(entry.line, value(entry), entry.quantity))?;
    let mut problem = rows.finish(name)?;
    if entries.iter().any(|entry| !entry.name.is_empty()) {
        let part = |entry: Entry| {
            let length = problem.in_instance_units(value(&entry))?;
            Some(Part::new(entry.name, length, entry.quantity))
        };
        problem.parts = entries.into_iter().filter_map(part).collect();
    }
    Ok(problem)
}
