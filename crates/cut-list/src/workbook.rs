//! Cut lists in `.xlsx` workbooks. A sheet becomes a table whose lines are its rows.

use std::collections::{BTreeMap, HashSet};
use std::io::{Cursor, Read};
use std::path::Path;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use cutbench_input::ReadOptions;
use cutbench_input::internal::error::{Fault, quote, quote_all};
use cutbench_input::internal::file_kind::describe;
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::source::{MAX_ROW_BYTES, row_too_long};
use cutbench_input::{InputError, Problem, Unit};
use zip::ZipArchive;

use crate::{Layout, Table};

/// The most that a workbook's parts may unpack to, and the most text that its sheets may hold.
const MAX_UNPACKED_BYTES: u64 = 64 << 20;
/// What a cell counts for beside its text.
const CELL_BYTES: usize = 64;
/// Styles count this many times, since a few bytes of them become a large value in memory.
const STYLE_WEIGHT: u64 = 16;
const MAX_SHEETS: usize = 1000;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A sheet as comma-separated text.
struct Sheet {
    name: String,
    text: String,
    decimals: HashSet<(usize, usize)>,
}

/// Reads the one sheet of a workbook that holds a cut list. Any other zip archive is refused.
pub fn read(
    path: &Path,
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Problem>, InputError> {
    let refuse = |cause: String| InputError::new(path, None, cause);
    check_archive(path, bytes)?;
    let sheets = sheets(bytes, options).map_err(refuse)?;
    let mut options = options.clone();
    options.delimiter = Some(b',');
    let mut lists: Vec<(&Sheet, Option<Layout>)> =
        sheets.iter().map(|sheet| (sheet, crate::find_header(&sheet.text, &options))).collect();
    if lists.iter().any(|(_, layout)| layout.is_some()) {
        lists.retain(|(_, layout)| layout.is_some());
    }
    let names = quote_all(lists.iter().map(|(sheet, _)| &sheet.name));
    // Folders of benchmark instances come with workbooks of results.
    let foreign = options.capacity.is_none() || lists.iter().all(|(_, layout)| layout.is_none());
    let (sheet, layout) = match &lists[..] {
        [only] => only,
        [] => return Err(InputError::foreign(path, "the workbook is empty")),
        _ => {
            let cause =
                format!("each of the sheets {names} could hold the list; --sheet names one");
            return Err(refuse(cause).foreign_if(foreign));
        }
    };
    if sheets.len() > 1 {
        let others = sheets.iter().map(|other| &other.name).filter(|&other| *other != sheet.name);
        notes.add(1, format!("read the sheet {names}, and not {}", quote_all(others)));
    }
    let table = Table { text: &sheet.text, decimals: sheet.decimals.clone() };
    let first_row = sheet.text.trim_start().lines().next().unwrap_or_default();
    let problems = match layout {
        Some(layout) => crate::parse(name, &table, layout, &options, notes),
        None if crate::starts_bare(first_row, &options) => {
            crate::parse_bare(name, &table, &options, notes)
        }
        None => Err(Fault::at(1, crate::no_lengths(&sheet.text, &options))),
    };
    problems.map_err(|fault| Fault { foreign, ..fault }.in_file(path))
}

/// Makes sure that the archive is a workbook, and unpacks to no more than the limit.
fn check_archive(path: &Path, bytes: &[u8]) -> Result<(), InputError> {
    let is_meant = path.extension().is_some_and(|found| found.eq_ignore_ascii_case("xlsx"));
    let other_kind = || InputError::foreign(path, describe(bytes).unwrap_or_default());
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| {
        if is_meant { InputError::new(path, None, damaged(error)) } else { other_kind() }
    })?;
    let has = |part: &str| archive.index_for_name(part).is_some();
    if has("xl/workbook.bin") || has("word/document.xml") {
        let cause = "this kind of Office file is not read; save the list as .xlsx or as CSV";
        return Err(InputError::foreign(path, cause));
    } else if !(has("xl/workbook.xml") || is_meant && has("[Content_Types].xml")) {
        return Err(other_kind());
    }
    // The sizes that an archive states may be false, so the bytes are counted as they come.
    let mut room = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let refuse = |cause| InputError::new(path, None, cause);
        let part = archive.by_index(index).map_err(|error| refuse(damaged(error)))?;
        let weight = if part.name_raw().ends_with(b"styles.xml") { STYLE_WEIGHT } else { 1 };
        let size = match part.size() {
            stated if stated > room => Ok(stated),
            _ => std::io::copy(&mut part.take(room + 1), &mut std::io::sink()),
        };
        let size = size.map_err(|error| refuse(damaged(error)))?;
        room = room.checked_sub(size.saturating_mul(weight)).ok_or_else(|| refuse(too_large()))?;
    }
    Ok(())
}

fn damaged(error: impl std::fmt::Display) -> String {
    format!("the workbook is damaged: {error}")
}

fn too_large() -> String {
    format!(
        "the workbook unpacks to more than the limit of {} MiB; save the list as CSV",
        MAX_UNPACKED_BYTES >> 20
    )
}

/// The sheet that the user names, or else all that are visible and not empty.
fn sheets(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Sheet>, String> {
    let mut workbook: Workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let all = workbook.sheets_metadata().to_vec();
    let is_wanted = |sheet: &&calamine::Sheet| match &options.sheet {
        Some(wanted) => sheet.name.trim().to_lowercase() == wanted.trim().to_lowercase(),
        None => sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet,
    };
    let wanted: Vec<_> = all.iter().filter(is_wanted).collect();
    if let (Some(name), []) = (&options.sheet, &wanted[..]) {
        let known = quote_all(all.iter().map(|sheet| &sheet.name));
        return Err(format!("the workbook has no sheet {}, only {known}", quote(name)));
    } else if wanted.len() > MAX_SHEETS {
        return Err(format!("the workbook has more than {MAX_SHEETS} sheets; --sheet names one"));
    }
    let (mut sheets, mut room) = (Vec::new(), MAX_UNPACKED_BYTES as usize);
    for sheet in wanted {
        sheets.push(to_sheet(
            &sheet.name,
            cells(&mut workbook, &sheet.name, &mut room)?,
            &mut room,
        )?);
    }
    sheets.retain(|sheet| !sheet.text.is_empty());
    Ok(sheets)
}

/// The text of each cell by its row and column, and whether it is a number with decimals.
type Cells = BTreeMap<(u32, u32), (String, bool)>;

/// Takes `bytes` from what is left of the limit. One shared string may fill a million cells.
fn spend(room: &mut usize, bytes: usize) -> Result<(), String> {
    *room = room.checked_sub(bytes).ok_or_else(too_large)?;
    Ok(())
}

fn cells(workbook: &mut Workbook, sheet: &str, room: &mut usize) -> Result<Cells, String> {
    let mut cells = Cells::new();
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let text = match &cell.value {
            // A script that writes a workbook leaves its formulas for a spreadsheet to work out.
            DataRef::Empty if cell.formula.is_some() => "(a formula with no saved value)".into(),
            DataRef::Empty => continue,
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
        spend(room, CELL_BYTES + text.len())?;
        let has_decimals = matches!(cell.value, DataRef::Float(_)) && text.contains('.');
        cells.insert(cell.pos, (text, has_decimals));
    }
    drop(reader);
    add_shown_units(workbook, sheet, &mut cells).map_err(damaged)?;
    // A material or a name that is merged over several rows holds for each of them.
    for merged in workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)? {
        let is_label = |(text, _): &&(String, bool)| text.starts_with(char::is_alphabetic);
        let Some(label) = cells.get(&merged.start).filter(is_label).cloned() else { continue };
        let is_first_row = cells.keys().next().is_some_and(|first| first.0 == merged.start.0);
        for row in (merged.start.0..=merged.end.0)
            .filter(|_| merged.start.1 == merged.end.1 && !is_first_row)
        {
            spend(room, CELL_BYTES + label.0.len())?;
            cells.insert((row, merged.start.1), label.clone());
        }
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
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let units = Vec::from_iter(formats.map(|format| unit_in_format(&format?.format_code)));
    if units.iter().all(Option::is_none) {
        return Ok(());
    }
    while let Some((row, column, style)) = reader.next_style_id()? {
        if let (Some(Some(unit)), Some((text, _))) =
            (units.get(style), cells.get_mut(&(row, column)))
            && text.parse::<f64>().is_ok()
        {
            *text += &format!(" {unit}");
        }
    }
    Ok(())
}

/// The unit that ends a format such as `0.0" m"`. A comma before it would show thousandths.
fn unit_in_format(code: &str) -> Option<Unit> {
    let positive = code.split(';').next()?;
    let (digits, rest) = positive.split_at(positive.rfind(['0', '#', '?'])? + 1);
    let is_plain = !digits.contains(['"', '\'']) && !rest.starts_with(',');
    let shown = rest.replace("\\\"", "in").replace(['"', '\\'], "");
    Unit::named(&shown).filter(|_| is_plain)
}

fn to_sheet(name: &str, cells: Cells, room: &mut usize) -> Result<Sheet, String> {
    let mut sheet = Sheet { name: name.to_owned(), text: String::new(), decimals: HashSet::new() };
    // A table need not start in the first column.
    let left = cells.keys().map(|&(_, column)| column).min().unwrap_or(0);
    let (mut last_row, mut last_column, mut row_start) = (0, left, 0);
    for ((row, column), (text, has_decimals)) in cells {
        let new_lines = (row - last_row) as usize;
        let commas = (column - if new_lines > 0 { left } else { last_column }) as usize;
        spend(room, new_lines + commas)?;
        sheet.text.extend(std::iter::repeat_n('\n', new_lines));
        row_start = if new_lines > 0 { sheet.text.len() } else { row_start };
        sheet.text.extend(std::iter::repeat_n(',', commas));
        match text.contains([',', '"']) {
            true => sheet.text += &format!("\"{}\"", text.replace('"', "\"\"")),
            false => sheet.text += &text,
        }
        let line = row as usize + 1;
        if sheet.text.len() - row_start > MAX_ROW_BYTES {
            return Err(format!("row {line} of {}: {}", quote(name), row_too_long(line).cause));
        }
        sheet.decimals.extend(has_decimals.then_some((line, (column - left) as usize)));
        (last_row, last_column) = (row, column);
    }
    Ok(sheet)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_gives_its_unit_only_if_it_shows_the_number_as_it_is() {
        for (code, unit) in [
            (r#"0.0" m""#, Some(Unit::Metre)),
            (r"#,##0\ \m\m;[Red]-0", Some(Unit::Millimetre)),
            (r#"# ?/?\""#, Some(Unit::Inch)),
            (r#"0.0," m""#, None),
            (r#"0" pcs""#, None),
            ("General", None),
        ] {
            assert_eq!(unit_in_format(code), unit, "{code}");
        }
    }
}
