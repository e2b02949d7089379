//! Turns a workbook's sheet into a table whose lines are its rows.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

use calamine::{DataRef, Dimensions, Xlsx, XlsxError};
use cutbench_input::internal::error::quote;
use cutbench_input::internal::source::{MAX_ROW_BYTES, row_too_long};

use crate::grid::MOST_COLUMNS;
use crate::number_format::NumberFormat;
use crate::records::Marks;
use crate::workbook::{damaged, too_large};

/// The text of a formula that no spreadsheet has worked out.
pub(crate) const UNCOMPUTED: &str = "(a formula with no saved value)";
/// What a cell counts for beside its text.
const CELL_BYTES: usize = 64;

pub(crate) type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A sheet as comma-separated text.
pub(crate) struct Sheet {
    pub name: String,
    pub text: String,
    pub marks: Marks,
}

#[derive(Clone, Default)]
struct Cell {
    text: String,
    has_decimals: bool,
    is_uncomputed: bool,
    /// It lies below the first row of a merged cell.
    is_continued: bool,
    /// How many columns to its right are merged with it.
    spread: u32,
}

/// By row and column.
type Cells = BTreeMap<(u32, u32), Cell>;

/// Takes `bytes` from what is left of the limit. One shared string may fill a million cells.
fn spend(room: &mut usize, bytes: usize) -> Result<(), String> {
    *room = room.checked_sub(bytes).ok_or_else(too_large)?;
    Ok(())
}

/// `is_computed` is whether a spreadsheet worked out the formulas before the file was saved.
pub(crate) fn read(
    workbook: &mut Workbook,
    name: &str,
    is_computed: bool,
    room: &mut usize,
) -> Result<Sheet, String> {
    let mut cells = cells(workbook, name, is_computed, room)?;
    add_shown_units(workbook, name, &mut cells).map_err(damaged)?;
    let rows = BTreeSet::from_iter(cells.keys().map(|&(row, _)| row));
    for merged in workbook.merge_cells_by_sheet_name(name).map_err(damaged)? {
        fill_merged(&mut cells, &rows, merged, room)?;
    }
    to_text(name, cells, room)
}

fn cells(
    workbook: &mut Workbook,
    sheet: &str,
    is_computed: bool,
    room: &mut usize,
) -> Result<Cells, String> {
    let mut cells = Cells::new();
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let mut text = match &cell.value {
            DataRef::Empty if cell.formula.is_none() => continue,
            DataRef::Empty => String::new(),
            DataRef::Int(number) => number.to_string(),
            DataRef::Float(number) => number.to_string(),
            DataRef::Bool(answer) => answer.to_string(),
            DataRef::String(text) => text.replace(char::is_control, " "),
            DataRef::SharedString(text) => text.replace(char::is_control, " "),
            DataRef::Error(error) => error.to_string(),
            // Excel makes a date of `1/2`, and holds it as a count of days.
            DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
                "(a date)".into()
            }
        };
        // A script leaves its formulas for a spreadsheet to work out, and saves nothing or a zero.
        let is_stand_in = !is_computed && ["", "0"].contains(&&*text);
        let is_uncomputed = cell.formula.is_some() && (is_stand_in || cell.value == DataRef::Empty);
        if is_uncomputed {
            text = UNCOMPUTED.into();
        }
        spend(room, CELL_BYTES + text.len())?;
        let has_decimals = matches!(cell.value, DataRef::Float(_)) && text.contains('.');
        cells.insert(cell.pos, Cell { text, has_decimals, is_uncomputed, ..Cell::default() });
    }
    Ok(cells)
}

/// A number's format may show a unit that its cell does not hold.
fn add_shown_units(
    workbook: &mut Workbook,
    sheet: &str,
    cells: &mut Cells,
) -> Result<(), XlsxError> {
    let mut reader = workbook.worksheet_cells_reader(sheet)?;
    let codes = reader.styles().iter().map(|style| style.number_format.as_ref());
    let formats = codes.map(|format| Some(NumberFormat::parse(&format?.format_code)));
    let formats = Vec::from_iter(formats.map(|format| format.filter(NumberFormat::has_unit)));
    if formats.iter().all(Option::is_none) {
        return Ok(());
    }
    while let Some((row, column, style)) = reader.next_style_id()? {
        if let (Some(Some(format)), Some(cell)) =
            (formats.get(style), cells.get_mut(&(row, column)))
            && let Some(unit) = cell.text.parse().ok().and_then(|value| format.unit_of(value))
        {
            cell.text += &format!(" {unit}");
        }
    }
    Ok(())
}

/// A merged cell holds for each of its rows, and hides whatever else was saved below it.
fn fill_merged(
    cells: &mut Cells,
    rows: &BTreeSet<u32>,
    Dimensions { start, end }: Dimensions,
    room: &mut usize,
) -> Result<(), String> {
    if end.0 < start.0 || end.1 < start.1 {
        return Ok(());
    }
    let first = cells.get(&start).cloned();
    let spread = (end.1 - start.1).min(MOST_COLUMNS as u32);
    for &row in rows.range(start.0..=end.0) {
        let hidden = Vec::from_iter(cells.range((row, start.1)..=(row, end.1)).map(|cell| *cell.0));
        hidden.iter().for_each(|place| drop(cells.remove(place)));
        let text_bytes = first.as_ref().map_or(0, |cell| cell.text.len());
        spend(room, CELL_BYTES * (1 + spread as usize) + text_bytes)?;
        let cell = first.clone().map(|cell| Cell { is_continued: row > start.0, spread, ..cell });
        cells.extend(cell.map(|cell| ((row, start.1), cell)));
    }
    Ok(())
}

fn to_text(name: &str, cells: Cells, room: &mut usize) -> Result<Sheet, String> {
    // A table need not start in the first column.
    let left = cells.keys().map(|&(_, column)| column).min().unwrap_or(0);
    let marks = Marks { first_column: left as usize, ..Marks::default() };
    let mut sheet = Sheet { name: name.to_owned(), text: String::new(), marks };
    let (mut last_row, mut last_column, mut row_start) = (0, left, 0);
    for ((row, column), cell) in cells {
        let new_lines = (row - last_row) as usize;
        let commas = (column - if new_lines > 0 { left } else { last_column }) as usize;
        spend(room, new_lines + commas)?;
        sheet.text.extend(std::iter::repeat_n('\n', new_lines));
        row_start = if new_lines > 0 { sheet.text.len() } else { row_start };
        sheet.text.extend(std::iter::repeat_n(',', commas));
        match cell.text.contains([',', '"']) {
            true => sheet.text += &format!("\"{}\"", cell.text.replace('"', "\"\"")),
            false => sheet.text += &cell.text,
        }
        let (line, at, marks) = (row as usize + 1, (column - left) as usize, &mut sheet.marks);
        if sheet.text.len() - row_start > MAX_ROW_BYTES {
            return Err(format!("row {line} of {}: {}", quote(name), row_too_long(line).cause));
        }
        marks.decimals.extend(cell.has_decimals.then_some((line, at)));
        marks.uncomputed.extend(cell.is_uncomputed.then_some((line, at)));
        marks.continued.extend(cell.is_continued.then_some((line, at)));
        marks.spread.extend((1..=cell.spread as usize).map(|right| ((line, at + right), at)));
        (last_row, last_column) = (row, column);
    }
    Ok(sheet)
}
