//! A first pass over a cut list, for what only a whole column can tell.

use std::collections::BTreeSet;

use cutbench_input::ReadOptions;
use cutbench_input::internal::error::{Fault, quote};
use cutbench_input::internal::lengths::digits_of;
use cutbench_input::internal::numbers::{self, find_mark};
use cutbench_input::{DecimalMark, Length, Unit};

use crate::layout::Layout;
use crate::records::{self, Record, Table};
use crate::totals::Label;
use crate::words::yes_or_no;

pub(crate) struct Survey {
    pub mark: DecimalMark,
    /// Whether the column that is named like a unit holds any unit of length.
    pub has_units: bool,
    /// The columns with no name that hold anything.
    pub unnamed: BTreeSet<usize>,
    has_yes: bool,
    has_no: bool,
}

impl Survey {
    pub fn of(
        table: &Table,
        layout: &Layout,
        capacity: Option<Length>,
        options: &ReadOptions,
    ) -> Result<Self, Fault> {
        let columns = &layout.columns;
        let mark = options.decimal.unwrap_or(DecimalMark::Point);
        let unnamed = BTreeSet::new();
        let mut survey = Self { mark, has_units: false, unnamed, has_yes: false, has_no: false };
        let mut marked: Vec<(usize, Box<str>)> = Vec::new();
        let stock = columns.stock_length.filter(|_| capacity.is_none());
        let mut counter = RowCounter::new(layout);
        records::for_each(table, layout, |record| {
            if record.is_comment(layout)? || Label::of(record, columns) >= Label::Total {
                return Ok(());
            }
            for column in [columns.length].into_iter().chain(columns.quantity).chain(stock) {
                let digits = digits_of(record.number(column));
                if digits.contains(['.', ','])
                    && !table.marks.decimals.contains(&(record.line, column))
                {
                    marked.push((record.line, digits.into()));
                }
            }
            let answer = columns.switch.and_then(|(column, _)| yes_or_no(record.text(column)));
            survey.has_yes |= answer == Some(true);
            survey.has_no |= answer == Some(false);
            survey.has_units = survey.has_units
                || columns.unit.is_some_and(|column| Unit::named(record.text(column)).is_some());
            survey
                .unnamed
                .extend(columns.unnamed.iter().filter(|&&at| !record.number(at).is_empty()));
            counter.see(record);
            Ok(())
        })?;
        counter.refuse_row_numbers(layout)?;
        // Where commas don't separate the fields, `1.200` may well be a thousand and two hundred.
        let point_is_doubtful = |text: &str| match layout.delimiter {
            b',' => false,
            b';' => true,
            _ => numbers::parse(text, DecimalMark::Comma)
                .is_ok_and(|number| capacity.is_none_or(|bar| number.roughly() <= bar.roughly())),
        };
        if options.decimal.is_none() {
            let marked = marked.iter().map(|(line, text)| (*line, &**text));
            survey.mark = find_mark(marked, point_is_doubtful)?;
        }
        Ok(survey)
    }

    /// Whether the column that is named like a switch holds any yes or no.
    pub fn has_switch(&self) -> bool {
        self.has_yes || self.has_no
    }

    pub fn is_turned_off(&self, record: &Record, layout: &Layout) -> Result<bool, Fault> {
        let Some((column, yes_is_on)) = layout.columns.switch.filter(|_| self.has_switch()) else {
            return Ok(false);
        };
        match (record.text(column), yes_or_no(record.text(column))) {
            (_, Some(answer)) => Ok(answer != yes_is_on),
            // Where rows are only ever ticked, an empty cell is a no.
            ("", _) => Ok(yes_is_on && !self.has_no),
            (cell, _) => {
                let (cell, name) = (quote(cell), layout.name_of(column));
                Err(Fault::at(record.line, format!("{cell} under {name} is neither yes nor no")))
            }
        }
    }
}

/// A leading column `Number` that counts up is more likely to number the rows than the items.
struct RowCounter {
    /// The column, for as long as it counts up.
    column: Option<usize>,
    last: Option<u64>,
    rows: usize,
}

impl RowCounter {
    fn new(layout: &Layout) -> Self {
        let is_doubtful = |&column: &usize| {
            ["n", "num", "number"]
                .contains(&layout.header[column].to_lowercase().trim_end_matches('.'))
                && column < layout.columns.length
                && layout.columns.is_guess
        };
        Self { column: layout.columns.quantity.filter(is_doubtful), last: None, rows: 0 }
    }

    fn see(&mut self, record: &Record) {
        let Some(text) = self.column.map(|column| record.number(column)) else { return };
        let Ok(number) = text.parse::<u32>().map(u64::from) else { return };
        if self.last.replace(number).is_some_and(|last| last + 1 != number) {
            self.column = None;
        }
        self.rows += 1;
    }

    fn refuse_row_numbers(&self, layout: &Layout) -> Result<(), Fault> {
        let Some(column) = self.column.filter(|_| self.rows > 1) else { return Ok(()) };
        let cause = format!(
            "{} may be a quantity or a row number; pass --quantity-column with its name, or `none`",
            layout.name_of(column)
        );
        Err(Fault::at(layout.header_line, cause))
    }
}
