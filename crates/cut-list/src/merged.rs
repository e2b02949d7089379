//! What merged cells mean in a list: a header of several rows, and a part of several rows.

use cutbench_input::internal::error::Fault;
use cutbench_input::internal::lengths::looks_like_length;
use cutbench_input::{ReadOptions, Unit};

use crate::columns::choose;
use crate::layout::{Layout, split};
use crate::records::{Marks, Record, Table};

const MOST_HEADER_ROWS: usize = 3;

/// The layout with one name for each column of a header that merged cells tie over several rows,
/// as with `each` and `total` below `Number`.
pub(crate) fn with_whole_header(table: &Table, layout: Layout, options: &ReadOptions) -> Layout {
    let cells = |line: usize| split(table.text.lines().nth(line - 1).unwrap_or_default(), b',');
    let continues = |line: usize| {
        let row = cells(line);
        (0..row.len()).any(|column| table.marks.continued.contains(&(line, column)))
            && !row.iter().any(|cell| looks_like_length(cell))
    };
    let (mut top, mut bottom) = (layout.header_line, layout.header_line);
    while bottom - top + 1 < MOST_HEADER_ROWS && continues(bottom + 1) {
        bottom += 1;
    }
    while bottom - top + 1 < MOST_HEADER_ROWS && top > 1 && continues(top) {
        top -= 1;
    }
    let rows = Vec::from_iter((top..=bottom).map(|line| (line, cells(line))));
    let name = |column: usize| {
        let mut name = String::new();
        for (line, row) in &rows {
            let source = table.marks.spread.get(&(*line, column)).unwrap_or(&column);
            let cell =
                row.get(*source).filter(|_| !table.marks.continued.contains(&(*line, *source)));
            let cell = cell.map_or("", String::as_str);
            // The lower row says more, and must not land among the brackets of the upper.
            name = match Unit::named(cell.trim_matches(['(', ')', '[', ']'])) {
                Some(_) => format!("{name} {cell}"),
                None => format!("{cell} {name}"),
            };
            name = name.trim().to_owned();
        }
        name
    };
    let width = rows.iter().map(|(_, row)| row.len()).max().unwrap_or(0);
    let header = Vec::from_iter((0..width).map(name));
    let old = &layout.columns;
    let columns = choose(&header, &cells(bottom + 1), options).filter(|new| {
        top < bottom
            && new.length == old.length
            && new.quantity.is_some() >= old.quantity.is_some()
            && old.materials.iter().all(|column| new.materials.contains(column))
            && new.missing.is_none()
    });
    match columns {
        Some(columns) => Layout { header_line: bottom, header, columns, ..layout },
        None => layout,
    }
}

/// Whether the row only says more about the part above it, whose length it shares. With a name or
/// a quantity of its own, it is another part of that length.
pub(crate) fn continues_part(
    record: &Record,
    marks: &Marks,
    layout: &Layout,
) -> Result<bool, Fault> {
    let columns = &layout.columns;
    let is_shared = |column: usize| marks.continued.contains(&(record.line, column));
    let is_own = |&column: &usize| !is_shared(column) && !record.text(column).is_empty();
    if !is_shared(columns.length) || columns.quantity.iter().any(is_own) {
        return Ok(false);
    }
    match columns.name.iter().chain(&columns.materials).find(|column| is_own(column)) {
        Some(&column) if columns.quantity.is_some() => {
            let cause = format!(
                "this row shares its length and its quantity with the one above, but has its own {}, \
                 so it may be one part or two; give each part a row with its own cells",
                layout.name_of(column)
            );
            Err(Fault::at(record.line, cause))
        }
        own => Ok(own.is_none()),
    }
}
