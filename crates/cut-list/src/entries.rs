//! Reads the rows of a cut list as the parts that they ask for.

use std::collections::HashSet;

use cutbench_input::internal::error::{Fault, quote};
use cutbench_input::internal::lengths::{
    self, digits_of, guess, has_fraction, looks_like_length, without_tilde,
};
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::numbers::{Numbers, above_zero};
use cutbench_input::{DecimalMark, Length, Unit};

use crate::layout::Layout;
use crate::materials::Materials;
use crate::names::unit_in_name;
use crate::records::{self, Record, Table};
use crate::survey::Survey;
use crate::totals::{self, Figures, Label};
use crate::words::{EACH, NOT_A_PART, TOTAL, fold, words};
use crate::{refusals, sums};

/// A row that asks for parts.
pub(crate) struct Entry {
    pub line: usize,
    pub length: Length,
    /// Whether the length is written as a fraction, as inches are.
    pub is_fraction: bool,
    pub quantity: u64,
    pub name: Box<str>,
    /// A place in [`Entries::materials`].
    pub material: usize,
}

#[derive(Default)]
pub(crate) struct Entries {
    pub rows: Vec<Entry>,
    /// Each material as it is first spelled. Rows without one have the empty name.
    pub materials: Vec<String>,
    /// The unit of the lengths that have none of their own.
    pub header_unit: Option<Unit>,
    /// The line and the length of the stock, for each row that gives one.
    pub stock_lengths: Vec<(usize, Length)>,
    /// Why a row of totals does not add up the others.
    pub contradiction: Option<Fault>,
}

struct Reader<'a> {
    table: &'a Table<'a>,
    layout: &'a Layout,
    survey: &'a Survey,
    notes: &'a mut Notes,
    entries: Entries,
    materials: Materials,
    has_rows_off: bool,
}

/// Reads every row, and leaves out totals and the rows that are turned off.
pub(crate) fn read(
    table: &Table,
    layout: &Layout,
    survey: &Survey,
    notes: &mut Notes,
) -> Result<Entries, Fault> {
    let header_unit = unit_in_name(&layout.header[layout.columns.length]);
    let entries = Entries { header_unit, ..Entries::default() };
    let (materials, has_rows_off) = Default::default();
    let mut reader = Reader { table, layout, survey, notes, entries, materials, has_rows_off };
    // A fault in a row counts only once the row is known not to be a total.
    let (mut figures, mut rows) = (Vec::new(), Vec::new());
    records::for_each(table, layout, |record| {
        let label = Label::of(record, &layout.columns);
        if reader.is_passed_over(record, label, rows.is_empty())? {
            return Ok(());
        }
        let (length, quantity) = (reader.length(record), reader.quantity(record));
        let row = Figures {
            line: record.line,
            label,
            is_named: layout.columns.name.is_some_and(|column| !record.text(column).is_empty()),
            length: length.as_ref().ok().map(|l| l.or_in(reader.entries.header_unit).roughly()),
            quantity: quantity.as_ref().ok().copied().flatten(),
            total_length: layout
                .columns
                .total_lengths
                .first()
                .and_then(|&column| Some(guess(digits_of(record.number(column)))?.roughly())),
            is_about_all: label > Label::None && totals::is_about_all(record, &layout.columns),
        };
        let is_blank = |column: usize| record.number(column).is_empty();
        let may_be_total = label > Label::None
            || is_blank(layout.columns.length) && row.quantity.is_some()
            || layout.columns.quantity.is_some_and(is_blank) && row.length.is_some();
        match reader.entry(record, length, quantity) {
            Err(fault) if !may_be_total => return Err(fault),
            entry => rows.push(entry),
        }
        figures.push(row);
        Ok(())
    })?;
    let totals = totals::find(&figures, layout.columns.quantity.is_some(), reader.notes)?;
    let Reader { notes, mut entries, materials, has_rows_off, .. } = reader;
    // A total may or may not count the rows that are turned off.
    if !has_rows_off {
        entries.contradiction = sums::contradiction(&figures, &totals, notes)
            .or_else(|| sums::above_header(table.text, layout, &figures, &totals));
    }
    let parts =
        rows.into_iter().zip(&totals).filter_map(|(row, is_total)| (!is_total).then_some(row));
    entries.rows = parts.collect::<Result<_, _>>()?;
    let lines =
        figures.iter().zip(totals).filter_map(|(row, is_total)| is_total.then_some(row.line));
    materials.settle(&mut entries, &HashSet::from_iter(lines), notes);
    Ok(entries)
}

impl Reader<'_> {
    fn is_passed_over(
        &mut self,
        record: &Record,
        label: Label,
        is_first: bool,
    ) -> Result<bool, Fault> {
        let length = record.number(self.layout.columns.length);
        let unit = length.trim_matches(['(', ')', '[', ']']);
        let has_digits = || record.cells().any(|cell| cell.contains(char::is_numeric));
        let is_unit = || ["", "-", "unit"].contains(&unit) || Unit::named(unit).is_some();
        let what = if record.is_comment(self.layout)? {
            if !looks_like_length(length) {
                return Ok(true);
            }
            self.add_material(record);
            self.has_rows_off = true;
            "a comment"
        } else if !self.layout.columns.materials.is_empty() && record.repeats_header(self.layout) {
            self.materials.start_table(record.line);
            "a header that is repeated"
        } else if is_first && numbers_columns(record) {
            "a row that numbers the columns"
        } else if is_first && is_unit() && !has_digits() {
            self.entries.header_unit = Unit::named(unit).or(self.entries.header_unit);
            if unit.is_empty() { "a row with no numbers" } else { "a row of units" }
        } else if self.fills_only_totals(record) {
            "a row of totals"
        } else if label < Label::Total && self.survey.is_turned_off(record, self.layout)? {
            self.add_material(record);
            self.has_rows_off = true;
            "a row that is turned off"
        } else {
            return Ok(false);
        };
        self.notes.passed_over(record.line, what);
        Ok(true)
    }

    /// Whether all that a row holds stands in columns such as `Total length`.
    fn fills_only_totals(&self, record: &Record) -> bool {
        let is_total = |column: usize| {
            self.layout.columns.unused.contains(&column)
                && TOTAL.has_any(&words(&self.layout.header[column]))
        };
        record.cells().enumerate().all(|(column, cell)| cell.is_empty() || is_total(column))
    }

    fn numbers(&mut self, record: &Record, column: usize) -> Numbers<'_> {
        let is_typed = self.table.marks.decimals.contains(&(record.line, column));
        let mark = if is_typed { DecimalMark::Point } else { self.survey.mark };
        Numbers { mark, notes: self.notes }
    }

    fn length(&mut self, record: &Record) -> Result<Length, Fault> {
        let (line, column) = (record.line, self.layout.columns.length);
        let text = record.number(column);
        if text.is_empty() {
            let is_heading = record.cells().filter(|cell| !cell.is_empty()).count() == 1;
            let advice = "; if this row names a material for those below, give that a column";
            let advice = if is_heading { advice } else { "" };
            return Err(Fault::at(line, format!("the length is missing{advice}")));
        }
        let length = read_length(line, text, &mut self.numbers(record, column))?;
        if length.unit.or(self.entries.header_unit) == Some(Unit::Foot)
            && self.survey.unnamed.contains(&(column + 1))
            && looks_like_length(record.number(column + 1))
        {
            let cause = "the column beside the feet may hold inches; write both in one, as 5' 6\"";
            return Err(Fault::at(line, cause));
        }
        let Some(column) = self.layout.columns.unit.filter(|_| self.survey.has_units) else {
            return Ok(length);
        };
        let (cell, name) = (record.text(column), || self.layout.name_of(column));
        let cause = match (Unit::named(cell), length.unit.or(self.entries.header_unit)) {
            (Some(unit), Some(own)) if unit != own => {
                format!("the length is in {own}, but {} says {}", name(), quote(cell))
            }
            (None, _) if !cell.is_empty() && !is_each(cell) => {
                format!("{} under {} is no known unit of length", quote(cell), name())
            }
            (unit, _) => return Ok(length.or_in(unit)),
        };
        Err(Fault::at(line, cause))
    }

    fn quantity(&mut self, record: &Record) -> Result<Option<u64>, Fault> {
        let columns = &self.layout.columns;
        let Some(column) = columns.quantity else { return Ok(None) };
        let each = self.count(record, column)?;
        // The product of two sums counts nothing.
        if columns.factor.is_some() && Label::of(record, columns) >= Label::Total {
            return Ok(None);
        }
        let members = columns.factor.map_or(Ok(1), |column| self.count(record, column))?;
        Ok(Some(each.saturating_mul(members)))
    }

    fn count(&mut self, record: &Record, column: usize) -> Result<u64, Fault> {
        let text = match record.number(column) {
            "" => return Err(Fault::at(record.line, "the quantity is missing")),
            text => without_pieces(text),
        };
        self.numbers(record, column).whole(record.line, "quantity", text)
    }

    fn entry(
        &mut self,
        record: &Record,
        length: Result<Length, Fault>,
        quantity: Result<Option<u64>, Fault>,
    ) -> Result<Entry, Fault> {
        let (line, columns) = (record.line, &self.layout.columns);
        record.check_width(self.layout)?;
        refusals::uncomputed(record, self.layout, self.table.marks)?;
        refusals::rivals(
            record,
            self.layout,
            "length",
            Some(columns.length),
            &columns.length_rivals,
        )?;
        refusals::rivals(
            record,
            self.layout,
            "quantity",
            columns.quantity,
            &columns.quantity_rivals,
        )?;
        refusals::stock_row(record, self.layout)?;
        let length =
            length.map_err(|fault| refusals::second_table(record, self.layout).unwrap_or(fault))?;
        let quantity = quantity?.unwrap_or(1);
        self.add_material(record);
        if let Some(stock) = columns.stock_length.and_then(|column| self.stock(record, column)) {
            self.entries.stock_lengths.push((line, stock));
        }
        let name: Box<str> = columns.name.map_or("", |column| record.text(column)).into();
        if NOT_A_PART.has(&fold(&name)) {
            let note =
                || format!("the row {} is cut as parts; remove it if it is none", quote(&name));
            self.notes.add_for_row(line, "not a part", note);
        }
        let is_fraction = has_fraction(record.number(columns.length));
        Ok(Entry { line, length, is_fraction, quantity, name, material: 0 })
    }

    fn stock(&mut self, record: &Record, column: usize) -> Option<Length> {
        let mark = self.numbers(record, column).mark;
        let mut numbers = Numbers { mark, notes: &mut Notes::default() };
        let stock = read_length(record.line, record.number(column), &mut numbers).ok()?;
        Some(stock.or_in(unit_in_name(&self.layout.header[column])))
    }

    fn add_material(&mut self, record: &Record) {
        let columns = &self.layout.columns.materials;
        if !columns.is_empty() {
            self.materials.add(record.line, columns.iter().map(|&column| record.text(column)));
        }
    }
}

pub(crate) fn read_length(line: usize, text: &str, numbers: &mut Numbers) -> Result<Length, Fault> {
    let exact = without_tilde(text);
    let length = lengths::parse(exact, &mut |text| numbers.decimal(line, text))
        .and_then(|length| above_zero(length.value).map(|_| length))
        .map_err(|cause| Fault::at(line, format!("bad length: {cause}")))?;
    if exact.len() < text.len() {
        let note = || format!("{} is marked as approximate, and is taken as {length}", quote(text));
        numbers.notes.add_for_row(line, "approximate", note);
    }
    Ok(length)
}

/// Forms may number their columns in a row below the header.
fn numbers_columns(record: &Record) -> bool {
    let cells = || record.cells().filter(|cell| !cell.is_empty());
    cells().count() > 3
        && cells().zip(1..).all(|(cell, number)| cell.parse() == Ok::<u32, _>(number))
}

fn is_each(text: &str) -> bool {
    text == "×" || EACH.has(fold(text).trim_end_matches('.'))
}

/// The number in `4 pcs` or `4x`.
pub(crate) fn without_pieces(text: &str) -> &str {
    let (number, word) = text.split_at(text.trim_end_matches(|c: char| !c.is_numeric()).len());
    if !word.is_empty() && !number.is_empty() && is_each(word.trim()) { number } else { text }
}
