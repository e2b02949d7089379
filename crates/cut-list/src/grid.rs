//! The rows of a list that hold a length, kept so that whole columns can be compared.

use cutbench_input::internal::error::Fault;
use cutbench_input::internal::lengths::{self, digits_of, without_tilde};
use cutbench_input::internal::lines::without_comment;
use cutbench_input::internal::numbers;
use cutbench_input::{DecimalMark, Length, Unit};

use crate::entries::without_pieces;
use crate::layout::Layout;
use crate::names::unit_in_name;
use crate::records::{self, Table};
use crate::totals::Label;

/// Columns to the right of these are not examined.
pub(crate) const MOST_COLUMNS: usize = 64;

#[derive(Default)]
pub(crate) struct Grid {
    pub lines: Vec<usize>,
    /// The unit in each column's name.
    units: Vec<Option<Unit>>,
    /// All cells, row after row, and where each ends.
    text: String,
    ends: Vec<u32>,
}

/// A length as it is shown, in millimetres if it has a unit.
#[derive(Clone, Copy)]
pub(crate) struct Shown {
    pub value: f64,
    /// What its last digit is worth.
    pub step: f64,
    pub unit: Option<Unit>,
}

impl Grid {
    /// It is empty if the list has no column but those of numbers that are understood.
    pub fn of(table: &Table, layout: &Layout) -> Result<Self, Fault> {
        let columns = &layout.columns;
        let width = layout.header.len().min(MOST_COLUMNS);
        let units = layout.header[..width].iter().map(|name| unit_in_name(name)).collect();
        let mut grid = Self { units, ..Self::default() };
        if columns.spare.is_empty() && columns.name.is_none() {
            return Ok(grid);
        }
        records::for_each(table, layout, |record| {
            if lengths::looks_like_length(record.number(columns.length))
                && !record.is_comment(layout)?
                && Label::of(record, columns) < Label::Total
            {
                grid.lines.push(record.line);
                for column in 0..width {
                    grid.text += record.text(column);
                    grid.ends.push(grid.text.len() as u32);
                }
            }
            Ok(())
        })?;
        Ok(grid)
    }

    pub fn rows(&self) -> std::ops::Range<usize> {
        0..self.lines.len()
    }

    pub fn row_at(&self, line: usize) -> Option<usize> {
        self.lines.binary_search(&line).ok()
    }

    pub fn text(&self, row: usize, column: usize) -> &str {
        if column >= self.units.len() {
            return "";
        }
        let cell = row * self.units.len() + column;
        let start = cell.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[cell] as usize]
    }

    /// The cell as a number of pieces. `01` is a label.
    pub fn count(&self, row: usize, column: usize) -> Option<u64> {
        let text = without_pieces(without_comment(self.text(row, column)));
        if text.len() > 1 && text.starts_with('0') && text.bytes().all(|c| c.is_ascii_digit()) {
            return None;
        }
        // `1.200` is more likely a weight than twelve hundred, and `3,00` is three.
        let number = |mark| numbers::parse(text, mark).ok();
        number(DecimalMark::Point).or_else(|| number(DecimalMark::Comma))?.scaled(0)
    }

    /// The cell as a length: once for each decimal mark that can read it.
    pub fn lengths(&self, row: usize, column: usize, unit: Option<Unit>) -> Vec<Shown> {
        let text = without_tilde(without_comment(self.text(row, column)));
        let unit = unit.or(self.units.get(column).copied().flatten());
        let read = |mark| {
            let mut number = |text: &str| numbers::parse(text, mark);
            let length = lengths::parse(text, &mut number)
                .or_else(|_| number(digits_of(text)).map(Length::from));
            let length = length.ok()?.or_in(unit);
            let (value, places) = (length.roughly(), length.value.places() as i32);
            let step = value / length.value.roughly() / 10f64.powi(places);
            (value > 0.0).then_some(Shown { value, step, unit: length.unit })
        };
        let marks = if text.contains(['.', ',']) { 2 } else { 1 };
        [DecimalMark::Point, DecimalMark::Comma].into_iter().take(marks).filter_map(read).collect()
    }
}
