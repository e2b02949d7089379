//! What stands behind a paper: its records, and the values that they give.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use cutbench_harness::Record;

use super::entry::Item;
use super::{Paper, macros};
use crate::chart::Palette;
use crate::choice::Pool;
use crate::document::Format;

/// A table, a figure or a quoted number of a paper.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// A table, by its name.
    Table(String),
    /// A figure, by its name.
    Figure(String),
    /// A macro, by its name.
    Macro(String),
}

/// The text of each part's exact values, or why it has none.
pub type Values = BTreeMap<Part, Result<String, String>>;

impl Item<'_> {
    fn part(&self) -> Part {
        (if self.is_figure { Part::Figure } else { Part::Table })(self.entry.name.clone())
    }

    /// Each record that it draws on, with each variant of it.
    fn columns<'r>(&self, pool: &'r Pool) -> Result<Vec<(&'r Record, &'r str)>> {
        let wanted = &self.entry.variants.0;
        let all = |record: &'r Record| {
            record.header.variants.iter().map(move |v| (record, v.name.as_str()))
        };
        if self.is_history() {
            let history = pool.history(self.entry.ancestry.as_deref())?;
            let entries = if history.line.is_empty() { history.elsewhere } else { history.line };
            let records = entries.into_iter().flat_map(|entry| entry.records);
            let columns = records.filter(|record| record.header.is_whole()).flat_map(all);
            return Ok(columns
                .filter(|(_, name)| wanted.is_empty() || wanted.iter().any(|w| w == name))
                .collect());
        }
        let selection = pool.selection(wanted);
        let mut columns = selection.runs();
        if self.kind.contains("ablation") {
            columns.clear();
        }
        if columns.is_empty() || self.kind == "failures" {
            columns.extend(selection.ablations.iter().copied().flat_map(all));
        }
        Ok(columns)
    }
}

#[doc(hidden)]
impl Paper {
    /// The file of each record that it draws on, with the variants of it that count.
    pub fn records(&self, results: &Path) -> Result<BTreeMap<PathBuf, Vec<String>>> {
        let mut records: BTreeMap<PathBuf, Vec<String>> = BTreeMap::new();
        self.visit(self.items(), (results, &|_| {}), &mut |item, pool| {
            for (record, variant) in item.columns(pool)? {
                let known = records.entry(record.path.clone().unwrap_or_default()).or_default();
                known.extend(Some(variant.to_owned()).filter(|variant| !known.contains(variant)));
            }
            Ok(())
        })?;
        Ok(records)
    }

    /// What the wanted parts would show if `amend` changed each record.
    pub fn values(
        &self,
        results: &Path,
        amend: &dyn Fn(&mut Record),
        is_wanted: &dyn Fn(&Part) -> bool,
    ) -> Result<Values> {
        let mut quoted = Vec::from_iter(&self.spec.macros);
        quoted.retain(|(name, _)| is_wanted(&Part::Macro((*name).clone())));
        let mut items = self.items();
        items.retain(|item| {
            is_wanted(&item.part()) || quoted.iter().any(|(_, spec)| spec.table == item.entry.name)
        });
        items.iter_mut().for_each(|item| item.formats = &[Format::Csv]);
        let (mut values, mut tables) = (Values::new(), BTreeMap::new());
        self.visit(items, (results, amend), &mut |item, pool| {
            let made = item.make(pool, &self.folder, &mut Palette::default()).map(|made| {
                tables.extend(made.table.map(|table| (item.entry.name.as_str(), table)));
                made.files.iter().map(|(_, bytes)| String::from_utf8_lossy(bytes)).collect()
            });
            values
                .insert(item.part(), made.map_err(|cause| self.error_at(item, &cause).to_string()));
            Ok(())
        })?;
        for (name, spec) in quoted {
            let text = self.quote(&tables, name, |table| macros::value(spec, table));
            values.insert(Part::Macro(name.clone()), text.map_err(|cause| cause.to_string()));
        }
        values.retain(|part, _| is_wanted(part));
        Ok(values)
    }
}
