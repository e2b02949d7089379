//! Settles each row's material, where a list leaves cells blank or repeats them with a ditto mark.

use std::collections::{HashMap, HashSet};

use cutbench_input::internal::error::quote;
use cutbench_input::internal::notes::Notes;

use crate::entries::Entries;
use crate::words::{comparable, is_ditto};

/// The cells of the material columns, row by row. Rows that are turned off count, since they may
/// be the ones that name a group.
#[derive(Default)]
pub(crate) struct Materials {
    different: Vec<Vec<String>>,
    places: HashMap<Vec<String>, usize>,
    /// Each line with its place in `different`, or with none where a new table starts.
    rows: Vec<(usize, Option<usize>)>,
}

/// A row's material by its own cells, and with its blanks filled from the rows above.
struct Reading {
    line: usize,
    own: String,
    filled: String,
    /// The line of the repeated header above it, or 0.
    table: usize,
    /// Whether each blank that was filled is in a column that never says the same thing twice.
    is_implied: bool,
}

impl Materials {
    pub fn add<'a>(&mut self, line: usize, cells: impl Iterator<Item = &'a str>) {
        let cells = cells.map(|cell| Vec::from_iter(cell.split_whitespace()).join(" ")).collect();
        let place = *self.places.entry(cells).or_insert_with_key(|cells| {
            self.different.push(cells.clone());
            self.different.len() - 1
        });
        self.rows.push((line, Some(place)));
    }

    pub fn start_table(&mut self, line: usize) {
        self.rows.push((line, None));
    }

    /// Gives the entries their materials. `totals` are the lines that turned out to be no parts.
    pub fn settle(mut self, entries: &mut Entries, totals: &HashSet<usize>, notes: &mut Notes) {
        if self.different.is_empty() {
            return entries.materials.push(String::new());
        }
        self.rows.retain(|(line, _)| !totals.contains(line));
        let readings = self.readings();
        // Blanks that all stand in one group cannot mix two, and are cut from bars of their own.
        let mut first_groups = HashMap::new();
        let mut blanks = readings.iter().filter(|row| row.own.is_empty() || row.own != row.filled);
        let has_groups = blanks.any(|row| {
            let group = (comparable(&row.filled), row.table);
            *first_groups.entry(comparable(&row.own)).or_insert_with(|| group.clone()) != group
        });
        let mut places = HashMap::new();
        let mut readings = readings.into_iter();
        for entry in &mut entries.rows {
            let Some(reading) = readings.find(|reading| reading.line == entry.line) else { break };
            let name = if has_groups { reading.in_its_group(notes) } else { reading.own };
            entry.material = *places.entry(comparable(&name)).or_insert_with(|| {
                entries.materials.push(name);
                entries.materials.len() - 1
            });
        }
    }

    fn readings(&self) -> Vec<Reading> {
        let width = self.different[0].len();
        let cells = |row: &(usize, Option<usize>)| row.1.map(|place| &self.different[place]);
        let is_said_once = |column: usize| {
            let repeats = |two: &[(usize, Option<usize>)]| {
                let pair = cells(&two[0]).zip(cells(&two[1]));
                pair.is_some_and(|(a, b)| !a[column].is_empty() && a[column] == b[column])
            };
            self.rows.first().and_then(cells).is_some_and(|first| !first[column].is_empty())
                && !self.rows.windows(2).any(repeats)
        };
        let is_said_once = Vec::from_iter((0..width).map(is_said_once));
        let joined = |cells: &[&str]| {
            Vec::from_iter(cells.iter().copied().filter(|cell| !cell.is_empty())).join(" ")
        };
        let (mut above, mut table, mut readings) = (vec![""; width], 0, Vec::new());
        for row in &self.rows {
            let Some(cells) = cells(row) else {
                (above, table) = (vec![""; width], row.0);
                continue;
            };
            let (mut own, mut is_implied, mut is_new) = (Vec::new(), true, false);
            // A dash says that there is no material, but not which.
            let is_dash = |cell: &String| ["-", "–", "—"].contains(&&**cell);
            if cells.iter().any(is_dash) && cells.iter().all(|it| it.is_empty() || is_dash(it)) {
                let (own, filled) = ("-".to_owned(), joined(&above));
                let filled = if filled.is_empty() { own.clone() } else { filled };
                readings.push(Reading { line: row.0, own, filled, table, is_implied: false });
                continue;
            }
            for (column, cell) in cells.iter().enumerate() {
                let cell = if is_ditto(cell) { above[column] } else { cell };
                // A blank to the right of a new material is not that of the old one.
                if !cell.is_empty() || is_new {
                    is_new |= cell != above[column];
                    above[column] = cell;
                } else if !above[column].is_empty() {
                    is_implied &= is_said_once[column];
                }
                own.push(cell);
            }
            let (line, own, filled) = (row.0, joined(&own), joined(&above));
            readings.push(Reading { line, own, filled, table, is_implied });
        }
        readings
    }
}

impl Reading {
    fn in_its_group(self, notes: &mut Notes) -> String {
        let Self { line, own, filled, table, is_implied } = self;
        if filled.is_empty() && table > 0 {
            return format!("no material below line {table}");
        } else if own == filled {
            return own;
        } else if is_implied {
            let note =
                || format!("this row has no material, and takes {} from above", quote(&filled));
            notes.add_for_row(line, "material from above", note);
            return filled;
        }
        let note = || {
            format!(
                "this row lacks a material, so it shares bars only with such rows below {}; fill \
                 in the blanks",
                quote(&filled)
            )
        };
        notes.add_for_row(line, "material lacking", note);
        format!("{} below {filled}", if ["", "-"].contains(&&*own) { "no material" } else { &own })
    }
}
