//! A table as an author wants it: some columns, some rows, other names.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use cutbench_harness::unknown_name;

use super::{Cell, Column, Kind, Table};
use crate::text::replace_words;

/// Ends the key of a column whose figures are other people's.
pub(crate) const PUBLISHED: &str = " (published)";

impl Column {
    pub(super) fn names_rows(&self) -> bool {
        matches!(self.kind, Kind::Section | Kind::Name)
    }

    /// The words that choose it: the key `solved:mk` answers to `solved` and to `mk` too.
    fn words(&self) -> impl Iterator<Item = &str> {
        let short = self.key.strip_suffix(PUBLISHED).unwrap_or(&self.key);
        let halves = short.split_once(':').into_iter().flat_map(<[&str; 2]>::from);
        [self.key.as_str(), short].into_iter().chain(halves).filter(|word| !word.is_empty())
    }
}

/// Keeps the columns that these words choose, in their order, in each table that has any of them.
pub(crate) fn keep_columns(tables: &mut [Table], words: &[String]) -> Result<()> {
    let known = || tables.iter().flat_map(|table| &table.columns).flat_map(Column::words);
    if let Some(word) = words.iter().find(|word| known().all(|known| known != *word)) {
        let known = std::collections::BTreeSet::from_iter(known());
        bail!(unknown_name("column", word, known));
    }
    tables.iter_mut().for_each(|table| table.keep_columns(words));
    Ok(())
}

impl Table {
    fn keep_columns(&mut self, words: &[String]) {
        let rank = |column: &Column| words.iter().position(|w| column.words().any(|own| own == w));
        if self.columns.iter().all(|column| rank(column).is_none()) {
            return;
        }
        let all = || self.columns.iter().enumerate();
        let is_fixed = |column: &Column| column.names_rows() || column.key == "instances";
        // Columns under one upper heading stay together.
        let order = |&place: &usize| {
            let column = &self.columns[place];
            let is_kin = |(at, other): &(usize, &Column)| {
                *at == place || !column.group.is_empty() && other.group == column.group
            };
            let first = all().filter(is_kin).filter_map(|(at, c)| Some((rank(c)?, at))).min();
            (!is_fixed(column)).then_some((first, rank(column)))
        };
        let kept = all().filter(|(_, column)| is_fixed(column) || rank(column).is_some());
        let mut places: Vec<usize> = kept.map(|(place, _)| place).collect();
        places.sort_by_key(order);
        let column = |&place: &usize| match self.columns[place].clone() {
            hidden
                if hidden.title.is_empty() && !hidden.names_rows() && rank(&hidden).is_some() =>
            {
                let is_number =
                    (0..self.rows.len()).any(|r| self.cell(r, place).number().is_some());
                let kind = if is_number { Kind::Number } else { hidden.kind };
                Column { title: hidden.key.clone(), kind, ..hidden }
            }
            shown => shown,
        };
        self.columns = places.iter().map(column).collect();
        for row in &mut self.rows {
            *row = places.iter().map(|&p| row.get(p).cloned().unwrap_or(Cell::empty())).collect();
        }
    }

    /// Replaces the names of variants, suites and sets, and headings, wherever people see them.
    pub fn rename(&mut self, names: &BTreeMap<String, String>) {
        let replace = |text: &mut String| {
            // A heading may carry a mark, as in `BISON‡`.
            let bare = text.trim_end_matches('‡');
            if let Some(name) = names.get(bare) {
                *text = format!("{name}{}", &text[bare.len()..]);
            }
        };
        for row in &mut self.rows {
            let cells = row.iter_mut().zip(&self.columns);
            cells.filter(|(_, column)| column.names_rows()).for_each(|(c, _)| replace(&mut c.text));
        }
        for column in &mut self.columns {
            replace(&mut column.title);
            replace(&mut column.group);
        }
        self.origin = replace_words(&self.origin, names);
    }

    /// The cell in the column with this key, in the one row that has these texts under these keys.
    pub fn find(&self, row: &BTreeMap<String, String>, column: &str) -> Result<&Cell> {
        let place = |key: &str| match self.columns.iter().position(|column| column.key == key) {
            Some(place) => Ok(place),
            None => {
                let keys = self.columns.iter().map(|column| column.key.as_str());
                bail!(unknown_name("column", key, keys.filter(|key| !key.is_empty())))
            }
        };
        let mut rows: Vec<usize> = (0..self.rows.len()).collect();
        for (key, text) in row {
            let place = place(key)?;
            let texts = Vec::from_iter(rows.iter().map(|&row| self.cell(row, place).text.as_str()));
            if !texts.contains(&text.as_str()) {
                bail!(unknown_name(key, text, std::collections::BTreeSet::from_iter(texts)));
            }
            rows.retain(|&row| self.cell(row, place).text == *text);
        }
        match rows[..] {
            [row] => Ok(self.cell(row, place(column)?)),
            _ => {
                let keys = self.columns.iter().filter(|c| c.names_rows()).map(|c| c.key.as_str());
                let keys = Vec::from_iter(keys).join(", ");
                bail!("{} rows fit; tell them apart by {keys}", rows.len())
            }
        }
    }
}
