//! CSV and JSON: every row, with exact values under stable keys.

use std::io::Write;

use anyhow::Result;
use serde::{Serialize, Serializer};

use super::{Cell, Table, Value};
use crate::escape;

/// The version of the JSON's layout.
const FORMAT: u32 = 1;

fn fields(table: &Table, row: usize) -> impl Iterator<Item = (&str, &Cell)> {
    let columns = table.columns.iter().enumerate().filter(|(_, column)| !column.key.is_empty());
    columns.map(move |(place, column)| (column.key.as_str(), table.cell(row, place)))
}

/// Several tables become one, whose first column tells which table a row is from.
pub(crate) fn csv(tables: &[Table]) -> Result<String> {
    if let [table] = tables {
        return one_csv(table);
    }
    let mut joined = Table::new("", "", "", "");
    for table in tables {
        for place in 0..table.rows.len() {
            let mut row = joined.row();
            row.field("table", Cell::text(table.id));
            fields(table, place).for_each(|(key, cell)| _ = row.field(key, cell.clone()));
        }
    }
    one_csv(&joined)
}

fn one_csv(table: &Table) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in 0..table.rows.len() {
        if row == 0 {
            writer.write_record(fields(table, row).map(|(key, _)| escape::spreadsheet(key)))?;
        }
        writer.write_record(fields(table, row).map(|(_, cell)| match cell.value {
            Value::Nothing => String::new(),
            Value::Text => escape::spreadsheet(&cell.text),
            Value::Whole(whole) => whole.to_string(),
            Value::Real(real) => format!("{real:?}"),
        }))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

struct JsonRow<'t>(&'t Table, usize);

impl Serialize for JsonRow<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(fields(self.0, self.1))
    }
}

/// One document, with a line for each row so that it reads well in a diff.
pub(crate) fn json(tables: &[Table]) -> Result<String> {
    // One buffer, since the cases of a large run take tens of megabytes.
    let mut out = Vec::new();
    writeln!(out, r#"{{"format":{FORMAT},"tables":["#)?;
    for (place, table) in tables.iter().enumerate() {
        let notes = format!("{} {}", table.notes, table.details);
        let texts = [table.id, &table.title, notes.trim(), &table.origin];
        let [id, title, notes, origin] = texts.map(serde_json::Value::from);
        out.extend(separator(place));
        writeln!(out, r#"{{"id":{id},"title":{title},"notes":{notes},"origin":{origin},"rows":["#)?;
        for row in 0..table.rows.len() {
            out.extend(separator(row));
            serde_json::to_writer(&mut out, &JsonRow(table, row))?;
        }
        out.extend(b"\n]}");
    }
    out.extend(b"\n]}\n");
    Ok(String::from_utf8(out)?)
}

fn separator(place: usize) -> &'static [u8] {
    if place == 0 { b"" } else { b",\n" }
}
