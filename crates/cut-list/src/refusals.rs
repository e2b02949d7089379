//! Rows that show a list to be more than one plain table of parts.

use cutbench_input::Unit;
use cutbench_input::internal::error::Fault;
use cutbench_input::internal::lengths::{ONE_STOCK_LENGTH, guess};

use crate::layout::Layout;
use crate::names::unit_in_name;
use crate::records::{Marks, Record};
use crate::words::{BAR, LENGTH, STOCK, fold, words};

/// A formula with no value is refused wherever the plan would depend on it.
pub(crate) fn uncomputed(record: &Record, layout: &Layout, marks: &Marks) -> Result<(), Fault> {
    let columns = &layout.columns;
    let switch = columns.switch.map(|(column, _)| column);
    let single = [Some(columns.length), columns.quantity, columns.factor, columns.unit, switch];
    let mut used =
        single.iter().flatten().chain(&columns.materials).chain(&columns.quantity_rivals);
    let Some(&column) = used.find(|&&at| marks.uncomputed.contains(&(record.line, at))) else {
        return Ok(());
    };
    let cause = format!(
        "the formula in cell {} has no saved value; open the workbook in a spreadsheet, recalculate \
         it and save it",
        marks.address(record.line, column)
    );
    Err(Fault::at(record.line, cause))
}

/// Columns with an equal claim do no harm for as long as they agree.
pub(crate) fn rivals(
    record: &Record,
    layout: &Layout,
    what: &str,
    chosen: Option<usize>,
    rivals: &[usize],
) -> Result<(), Fault> {
    let Some(chosen) = chosen else { return Ok(()) };
    let value = |column: usize| {
        let length = guess(record.number(column))?;
        length.or_in(unit_in_name(&layout.header[column])).value_in(Some(Unit::Millimetre))
    };
    let differs = |&rival: &usize| value(rival).is_some_and(|other| value(chosen) != Some(other));
    if !rivals.iter().any(differs) {
        return Ok(());
    }
    let names = layout.names_of(&[&[chosen], rivals].concat());
    let plural = if what == "length" { "lengths" } else { "quantities" };
    let cause = format!("each of {names} could hold the {plural}; --{what}-column names one");
    Err(Fault::at(layout.header_line, cause))
}

/// The fault of a row that is the title or the header of another table.
pub(crate) fn second_table(record: &Record, layout: &Layout) -> Option<Fault> {
    let length_column = layout.columns.length;
    let cause = if STOCK.has_any(&words(record.text(0))) && record.text(1).is_empty() {
        format!("a table of stock starts here; remove it and pass --capacity ({ONE_STOCK_LENGTH})")
    } else if record.text(length_column) == layout.header[length_column] {
        "a second table starts here; give both the same columns, and a column `material` if \
             they are cut from different stock, and then remove this header"
            .into()
    } else {
        return None;
    };
    Some(Fault::at(record.line, cause))
}

/// Some programs put the stock in the same table, and name its rows so or mark them under `Type`.
pub(crate) fn stock_row(record: &Record, layout: &Layout) -> Result<(), Fault> {
    let columns = &layout.columns;
    let may_mark = |&&column: &&usize| {
        ["type", "kind", "typ", "art", "tipo", "тип"].contains(&&*fold(&layout.header[column]))
    };
    let mut marks = columns.unused.iter().chain(&columns.name).filter(may_mark);
    let is_named_so = columns.name.map(|column| record.text(column)).is_some_and(|name| {
        let is_stock = |word: &String| word == "stock" || LENGTH.has(word) || BAR.has(word);
        fold(name).starts_with("stock") && words(name).iter().all(is_stock)
    });
    if !is_named_so && !marks.any(|&column| STOCK.has(&fold(record.text(column)))) {
        return Ok(());
    }
    let cause =
        format!("this row describes the stock; remove it and pass --capacity ({ONE_STOCK_LENGTH})");
    Err(Fault::at(record.line, cause))
}
