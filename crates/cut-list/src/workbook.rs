//! Cut lists in `.xlsx` workbooks.

use std::io::{Cursor, Read};
use std::path::Path;

use calamine::{Reader, SheetType, SheetVisible, Xlsx};
use cutbench_input::internal::error::{Fault, quote, quote_all};
use cutbench_input::internal::file_kind::describe;
use cutbench_input::internal::notes::Notes;
use cutbench_input::{InputError, Problem, ReadOptions};
use zip::ZipArchive;

use crate::merged::with_whole_header;
use crate::sheet::{self, Sheet, Workbook};
use crate::{Layout, Table};

/// The most that a workbook's parts may unpack to, and the most text that its sheets may hold.
const MAX_UNPACKED_BYTES: u64 = 64 << 20;
/// Styles count this many times, since a few bytes of them become a large value in memory.
const STYLE_WEIGHT: u64 = 16;
const MAX_SHEETS: usize = 1000;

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
    let table = Table { text: &sheet.text, marks: &sheet.marks };
    let first_row = sheet.text.trim_start().lines().next().unwrap_or_default();
    let problems = match layout {
        Some(layout) => {
            let layout = with_whole_header(&table, layout.clone(), &options);
            crate::parse(name, &table, layout, &options, notes)
        }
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

pub(crate) fn damaged(error: impl std::fmt::Display) -> String {
    format!("the workbook is damaged: {error}")
}

pub(crate) fn too_large() -> String {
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
    let is_computed = is_computed(bytes);
    for wanted in wanted {
        sheets.push(sheet::read(&mut workbook, &wanted.name, is_computed, &mut room)?);
    }
    sheets.retain(|sheet| !sheet.text.is_empty());
    Ok(sheets)
}

/// Whether a spreadsheet worked out the formulas. A library that cannot do so asks for it to be done
/// on opening, or says that it was not done on saving.
fn is_computed(bytes: &[u8]) -> bool {
    let settings = || {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
        let text = std::io::read_to_string(archive.by_name("xl/workbook.xml").ok()?).ok()?;
        let settings = text.split_once("calcPr")?.1.split('>').next()?;
        Some(settings.replace(['"', '\'', ' '], "").replace("true", "1").replace("false", "0"))
    };
    let signs = ["fullCalcOnLoad=1", "calcOnSave=0", "calcCompleted=0"];
    settings().is_some_and(|settings| !signs.iter().any(|sign| settings.contains(sign)))
}
