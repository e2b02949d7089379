//! Splits the body of a cut list into rows, and passes over those that are no data.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::io::{self, Read};
use std::sync::LazyLock;

use cutbench_input::internal::error::{Fault, quote};
use cutbench_input::internal::lengths::looks_like_length;
use cutbench_input::internal::lines::{starts_comment, without_comment};
use cutbench_input::internal::source::{MAX_ROW_BYTES, row_too_long};

use crate::layout::{Layout, reader};
use crate::merged::continues_part;
use crate::words::comparable;

/// The text of a table.
pub struct Table<'a> {
    pub(crate) text: &'a str,
    pub(crate) marks: &'a Marks,
}

/// What a workbook knows of its cells beside their text, by line and column.
#[derive(Default)]
pub(crate) struct Marks {
    /// Numbers with decimals. Their decimal mark is a point, whatever the cells of text have.
    pub decimals: HashSet<(usize, usize)>,
    /// Formulas that no spreadsheet has worked out.
    pub uncomputed: HashSet<(usize, usize)>,
    /// Cells below the first row of a merged cell, whose text they repeat.
    pub continued: HashSet<(usize, usize)>,
    /// Cells to the right of the first column of a merged cell, and that column.
    pub spread: HashMap<(usize, usize), usize>,
    /// The sheet's column, from 0, in which the table starts.
    pub first_column: usize,
}

impl Marks {
    /// A cell as a spreadsheet names it, such as `C3`.
    pub fn address(&self, line: usize, column: usize) -> String {
        let (mut address, mut rest) = (line.to_string(), self.first_column + column + 1);
        while rest > 0 {
            address.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        address
    }
}

impl<'a> From<&'a str> for Table<'a> {
    fn from(text: &'a str) -> Self {
        static NONE: LazyLock<Marks> = LazyLock::new(Marks::default);
        Self { text, marks: &NONE }
    }
}

pub(crate) struct Record {
    pub line: usize,
    cells: csv::StringRecord,
}

impl Record {
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(str::trim)
    }

    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim()
    }

    /// A cell without a comment, and without quotation marks that a space kept from being seen.
    pub fn number(&self, column: usize) -> &str {
        match self.text(column) {
            error if is_spreadsheet_error(error) => error,
            text if text.starts_with('"') => without_comment(text).trim_matches('"'),
            text => without_comment(text),
        }
    }

    /// Before a length, `#12 rail` is a part's label and `# rail` a comment.
    pub fn is_comment(&self, layout: &Layout) -> Result<bool, Fault> {
        let first_cell = self.text(0);
        if !starts_comment(first_cell) || is_spreadsheet_error(first_cell) {
            return Ok(false);
        }
        let after_sign = first_cell.strip_prefix('#').and_then(|rest| rest.chars().next());
        match after_sign.filter(|_| looks_like_length(self.number(layout.columns.length))) {
            Some(digit) if digit.is_ascii_digit() => Ok(false),
            Some(letter) if letter.is_alphabetic() => {
                let cause = format!(
                    "{} may be a comment or a label; put a space after the #, or remove it",
                    quote(first_cell)
                );
                Err(Fault::at(self.line, cause))
            }
            _ => Ok(true),
        }
    }

    /// Whether it names each column that is read as the header does.
    pub fn repeats_header(&self, layout: &Layout) -> bool {
        let is_same = |at: usize| comparable(self.text(at)) == comparable(&layout.header[at]);
        !self.text(layout.columns.length).starts_with(|c: char| c.is_ascii_digit())
            && (0..layout.header.len()).all(|at| is_same(at) || layout.columns.spare.contains(&at))
    }

    /// A merged cell may start in a column to the left of the one that its header stands in.
    fn take_spread(&mut self, marks: &Marks, layout: &Layout) {
        let source = |column: usize| {
            let first = marks.spread.get(&(self.line, column)).copied();
            let is_unnamed = |at: &usize| layout.header.get(*at).is_some_and(String::is_empty);
            first.filter(|first| is_unnamed(first) && !is_unnamed(&column)).unwrap_or(column)
        };
        let width = self.cells.len().max(layout.header.len());
        self.cells =
            (0..width).map(|column| self.cells.get(source(column)).unwrap_or("")).collect();
    }

    pub fn check_width(&self, layout: &Layout) -> Result<(), Fault> {
        let (named, fields) = (layout.header.len(), self.cells.len());
        if (named..fields).all(|column| self.number(column).is_empty()) {
            return Ok(());
        }
        let cause = format!(
            "this row has {fields} fields but the first has {named}; put a number with a comma in \
             quotes, or pass --decimal comma for a single column"
        );
        Err(Fault::at(self.line, cause))
    }
}

/// `#REF!`, `#NAME?`, `#N/A` and their translations.
fn is_spreadsheet_error(cell: &str) -> bool {
    let is_code = cell.starts_with('#') && !cell.contains(|c: char| c == ' ' || c.is_lowercase());
    is_code && (cell.ends_with(['!', '?']) || cell.contains('/') || cell == "#NV")
}

/// Text that ends at a place which can be moved, so that a quoted row cannot grow without limit.
struct Fenced<'a> {
    text: &'a [u8],
    at: usize,
    fence: &'a Cell<usize>,
}

impl Read for Fenced<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let end = self.fence.get().clamp(self.at, self.text.len());
        (&self.text[self.at..end]).read(buffer).inspect(|count| self.at += count)
    }
}

/// Visits each row below the header that is not empty.
pub(crate) fn for_each(
    &Table { text, marks }: &Table,
    layout: &Layout,
    mut visit: impl FnMut(&Record) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let skipped: usize = text.split_inclusive('\n').take(layout.header_line).map(str::len).sum();
    let (body, fence) = (&text.as_bytes()[skipped..], Cell::new(0));
    let mut reader = reader(Fenced { text: body, at: 0, fence: &fence }, layout.delimiter);
    let mut record = Record { line: 0, cells: csv::StringRecord::new() };
    loop {
        // The reader's position lies before the blank lines that it passes over.
        let start = reader.position().byte() as usize;
        let blank = body[start..].iter().take_while(|&&byte| byte == b'\n').count();
        let line = layout.header_line + reader.position().line() as usize + blank;
        fence.set(start + blank + MAX_ROW_BYTES + 2);
        let is_read = reader.read_record(&mut record.cells);
        let raw = body[start + blank..]
            .get(..(reader.position().byte() as usize).saturating_sub(start + blank));
        let raw = raw.unwrap_or_default().trim_ascii_end();
        let quotes = raw.iter().filter(|&&byte| byte == b'"').count();
        if reader.position().byte() as usize >= fence.get() {
            return Err(row_too_long(line));
        } else if raw.contains(&b'\n') && quotes % 2 == 1 {
            return Err(Fault::at(line, "a quotation mark opens here and is never closed"));
        } else if !is_read.map_err(|error| Fault::at(line, error.to_string()))? {
            return Ok(());
        }
        record.line = line;
        if !marks.spread.is_empty() {
            record.take_spread(marks, layout);
        }
        if record.cells().any(|cell| !cell.is_empty()) && !continues_part(&record, marks, layout)? {
            visit(&record)?;
        }
    }
}
