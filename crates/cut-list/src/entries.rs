//! Reads the rows of a cut list as the parts that they ask for.

use std::collections::HashMap;

use cutbench_input::internal::error::{Fault, quote};
use cutbench_input::internal::lengths::{
    self, ONE_STOCK_LENGTH, guess, has_fraction, looks_like_length, without_tilde,
};
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::numbers::{Numbers, above_zero};
use cutbench_input::{DecimalMark, Length, Unit};

use crate::columns::unit_in_name;
use crate::layout::Layout;
use crate::records::{self, Record, Table};
use crate::survey::Survey;
use crate::totals::{self, Figures, Label};
use crate::words::{BAR, EACH, LENGTH, NOT_A_PART, STOCK, TOTAL, comparable, fold, words};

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
    /// The line, the material and the length of the stock, for each row that gives one.
    pub stock_lengths: Vec<(usize, usize, Length)>,
}

struct Reader<'a> {
    table: &'a Table<'a>,
    layout: &'a Layout,
    survey: &'a Survey,
    notes: &'a mut Notes,
    entries: Entries,
    material_places: HashMap<String, usize>,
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
    let material_places = HashMap::new();
    let mut reader = Reader { table, layout, survey, notes, entries, material_places };
    // A fault in a row counts only once the row is known not to be a total.
    let (mut figures, mut rows) = (Vec::new(), Vec::new());
    records::for_each(table.text, layout, |record| {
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
    let rows =
        rows.into_iter().zip(totals).filter_map(|(row, is_total)| (!is_total).then_some(row));
    Ok(Entries { rows: rows.collect::<Result<_, _>>()?, ..reader.entries })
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
            "a comment"
        } else if is_first && is_unit() && !has_digits() {
            self.entries.header_unit = Unit::named(unit).or(self.entries.header_unit);
            if unit.is_empty() { "a row with no numbers" } else { "a row of units" }
        } else if self.fills_only_totals(record) {
            "a row of totals"
        } else if label < Label::Total && self.survey.is_turned_off(record, self.layout)? {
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
        let is_typed = self.table.decimals.contains(&(record.line, column));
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
        let Some(column) = self.layout.columns.quantity else { return Ok(None) };
        let text = match record.number(column) {
            "" => return Err(Fault::at(record.line, "the quantity is missing")),
            text => without_pieces(text),
        };
        self.numbers(record, column).whole(record.line, "quantity", text).map(Some)
    }

    fn entry(
        &mut self,
        record: &Record,
        length: Result<Length, Fault>,
        quantity: Result<Option<u64>, Fault>,
    ) -> Result<Entry, Fault> {
        let (line, columns) = (record.line, &self.layout.columns);
        record.check_width(self.layout)?;
        self.refuse_rivals(record, "length", Some(columns.length), &columns.length_rivals)?;
        self.refuse_rivals(record, "quantity", columns.quantity, &columns.quantity_rivals)?;
        self.refuse_stock_row(record)?;
        let length = length.map_err(|fault| self.second_table(record).unwrap_or(fault))?;
        let quantity = quantity?.unwrap_or(1);
        let material = self.material(record);
        if let Some(stock) = columns.stock_length.and_then(|column| self.stock(record, column)) {
            self.entries.stock_lengths.push((line, material, stock));
        }
        let name: Box<str> = columns.name.map_or("", |column| record.text(column)).into();
        if NOT_A_PART.has(&fold(&name)) {
            let note =
                || format!("the row {} is cut as parts; remove it if it is none", quote(&name));
            self.notes.add_for_row(line, "not a part", note);
        }
        let is_fraction = has_fraction(record.number(columns.length));
        Ok(Entry { line, length, is_fraction, quantity, name, material })
    }

    fn stock(&mut self, record: &Record, column: usize) -> Option<Length> {
        let mark = self.numbers(record, column).mark;
        let mut numbers = Numbers { mark, notes: &mut Notes::default() };
        let stock = read_length(record.line, record.number(column), &mut numbers).ok()?;
        Some(stock.or_in(unit_in_name(&self.layout.header[column])))
    }

    fn material(&mut self, record: &Record) -> usize {
        if self.layout.columns.materials.is_empty() && !self.entries.materials.is_empty() {
            return 0;
        }
        let cells = self.layout.columns.materials.iter().map(|&column| record.text(column));
        let name = cells.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
        *self.material_places.entry(comparable(&name)).or_insert_with(|| {
            self.entries.materials.push(name);
            self.entries.materials.len() - 1
        })
    }

    /// Columns with an equal claim do no harm for as long as they agree.
    fn refuse_rivals(
        &self,
        record: &Record,
        what: &str,
        chosen: Option<usize>,
        rivals: &[usize],
    ) -> Result<(), Fault> {
        let Some(chosen) = chosen else { return Ok(()) };
        let value = |column: usize| {
            let length = guess(record.number(column))?;
            length.or_in(unit_in_name(&self.layout.header[column])).value_in(Some(Unit::Millimetre))
        };
        let differs =
            |&rival: &usize| value(rival).is_some_and(|other| value(chosen) != Some(other));
        if !rivals.iter().any(differs) {
            return Ok(());
        }
        let names = self.layout.names_of(&[&[chosen], rivals].concat());
        let plural = if what == "length" { "lengths" } else { "quantities" };
        let cause = format!("each of {names} could hold the {plural}; --{what}-column names one");
        Err(Fault::at(self.layout.header_line, cause))
    }

    /// The fault of a row that is the title or the header of another table.
    fn second_table(&self, record: &Record) -> Option<Fault> {
        let length_column = self.layout.columns.length;
        let cause = if STOCK.has_any(&words(record.text(0))) && record.text(1).is_empty() {
            format!(
                "a table of stock starts here; remove it and pass --capacity ({ONE_STOCK_LENGTH})"
            )
        } else if record.text(length_column) == self.layout.header[length_column] {
            "a second table starts here; join the two under one header".into()
        } else {
            return None;
        };
        Some(Fault::at(record.line, cause))
    }

    /// Some programs put the stock in the same table, and name its rows so or mark them under `Type`.
    fn refuse_stock_row(&self, record: &Record) -> Result<(), Fault> {
        let columns = &self.layout.columns;
        let may_mark = |&&column: &&usize| {
            ["type", "kind", "typ", "art", "tipo", "тип"]
                .contains(&&*fold(&self.layout.header[column]))
        };
        let mut marks = columns.unused.iter().chain(&columns.name).filter(may_mark);
        let is_named_so = columns.name.map(|column| record.text(column)).is_some_and(|name| {
            let is_stock = |word: &String| word == "stock" || LENGTH.has(word) || BAR.has(word);
            fold(name).starts_with("stock") && words(name).iter().all(is_stock)
        });
        if !is_named_so && !marks.any(|&column| STOCK.has(&fold(record.text(column)))) {
            return Ok(());
        }
        let cause = format!(
            "this row describes the stock; remove it and pass --capacity ({ONE_STOCK_LENGTH})"
        );
        Err(Fault::at(record.line, cause))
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

fn is_each(text: &str) -> bool {
    text == "×" || EACH.has(fold(text).trim_end_matches('.'))
}

/// The number in `4 pcs` or `4x`.
fn without_pieces(text: &str) -> &str {
    let (number, word) = text.split_at(text.trim_end_matches(|c: char| !c.is_numeric()).len());
    if !word.is_empty() && !number.is_empty() && is_each(word.trim()) { number } else { text }
}
