//! A table apart from its format. People get its headings and rounded text; programs get its keys
//! and exact values.

mod arrange;
pub(crate) mod bare;
mod cell;
pub(crate) mod data;
mod fold;
pub(crate) mod html;
pub(crate) mod latex;
pub(crate) mod markdown;
pub(crate) mod terminal;
pub(crate) mod units;

pub(crate) use crate::escape::plain;
use crate::text::slug;
pub(crate) use arrange::{PUBLISHED, keep_columns};
pub(crate) use cell::{Cell, Style, Value};
pub(crate) use latex::Float;

#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// The heading above it and its neighbours, if any.
    pub group: String,
    /// Its heading. With none, only programs get it.
    pub title: String,
    /// Its name in CSV and JSON. With none, only people get it.
    pub key: String,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Names the rows below it too, until it changes.
    Section,
    /// Names its row.
    Name,
    Number,
    Words,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// What `--table` calls it.
    pub id: &'static str,
    /// Tells it from other tables with its id, if there are any.
    pub part: String,
    pub title: String,
    /// Whether the title is the author's, to which nothing is added.
    pub has_own_title: bool,
    /// How to read it, in a line or two that suit a paper.
    pub notes: String,
    /// More on how to read it, which LaTeX leaves out.
    pub details: String,
    /// The commit, the machine and the limits.
    pub origin: String,
    pub columns: Vec<Column>,
    /// A row is shorter than `columns` if its last cells are empty.
    pub rows: Vec<Vec<Cell>>,
    /// How many rows people get.
    pub shown_rows: usize,
    /// Whether the last row sums the others up.
    pub has_totals: bool,
    pub float: Float,
    /// Whether LaTeX may set its columns in panels, where the page is too narrow for all.
    pub can_fold: bool,
}

/// A row being filled. A column comes into being with its first cell.
pub(crate) struct Row<'t> {
    table: &'t mut Table,
    next: usize,
}

impl Table {
    pub fn new(id: &'static str, title: impl Into<String>, notes: &str, origin: &str) -> Self {
        let (title, notes, origin) = (title.into(), notes.into(), origin.into());
        let (part, details, columns, rows, has_totals, float, has_own_title) = Default::default();
        let shown_rows = usize::MAX;
        Self {
            id,
            part,
            title,
            has_own_title,
            notes,
            details,
            origin,
            columns,
            rows,
            shown_rows,
            has_totals,
            float,
            can_fold: false,
        }
    }

    /// The name of its file, without an ending.
    pub fn file_stem(&self) -> String {
        match self.part.as_str() {
            "" => self.id.to_owned(),
            part => format!("{}.{}", self.id, slug(part)),
        }
    }

    pub fn row(&mut self) -> Row<'_> {
        self.rows.push(Vec::with_capacity(self.columns.len()));
        Row { table: self, next: 0 }
    }

    pub fn cell(&self, row: usize, column: usize) -> &Cell {
        static EMPTY: Cell = Cell::empty();
        self.rows[row].get(column).unwrap_or(&EMPTY)
    }

    /// The table as people get it. A section that holds all rows moves into the title.
    pub fn view(&self) -> View<'_> {
        let mut title = self.title.clone();
        let mut separator = ": ";
        let mut shown: Vec<usize> = Vec::new();
        for (place, column) in self.columns.iter().enumerate().filter(|c| !c.1.title.is_empty()) {
            let text = |row| &self.cell(row, place).text;
            if column.kind == Kind::Section && (1..self.rows.len()).all(|r| text(r) == text(0)) {
                // A side's name alone would not say which side it is.
                let side = if column.title.len() == 1 {
                    format!("{} = ", column.title)
                } else {
                    String::new()
                };
                if !self.has_own_title {
                    title.extend([std::mem::replace(&mut separator, ", "), &side, text(0)]);
                }
            } else {
                shown.push(place);
            }
        }
        let columns: Vec<&Column> = shown.iter().map(|&place| &self.columns[place]).collect();
        let sections = columns.iter().take_while(|column| column.kind == Kind::Section).count();
        let line = |row: usize| {
            let repeats = |&&place: &&usize| {
                row > 0 && self.cell(row, place).text == self.cell(row - 1, place).text
            };
            let repeated = shown[..sections].iter().take_while(repeats).count();
            let cells = shown.iter().map(|&place| self.cell(row, place)).collect();
            let is_totals = self.has_totals && row + 1 == self.rows.len();
            Line { cells, repeated, starts_section: row > 0 && (repeated < sections || is_totals) }
        };
        let lines: Vec<Line> = (0..self.rows.len().min(self.shown_rows)).map(line).collect();
        let mut notes = self.notes.clone();
        if lines.len() < self.rows.len() {
            let (some, all) = (lines.len(), self.rows.len());
            notes += &format!(" The first {some} of {all} rows; --table {} gives all.", self.id);
        }
        View { title, notes, details: &self.details, origin: &self.origin, columns, lines }
    }
}

impl Row<'_> {
    pub fn section(&mut self, title: &str, key: &str, text: &str) -> &mut Self {
        self.put(Kind::Section, ("", title), key, Cell::text(text))
    }

    pub fn name(&mut self, title: &str, key: &str, text: &str) -> &mut Self {
        self.put(Kind::Name, ("", title), key, Cell::text(text))
    }

    pub fn number(&mut self, heading: (&str, &str), key: &str, cell: Cell) -> &mut Self {
        self.put(Kind::Number, heading, key, cell)
    }

    pub fn words(&mut self, title: &str, key: &str, cell: Cell) -> &mut Self {
        self.put(Kind::Words, ("", title), key, cell)
    }

    /// A value for programs only.
    pub fn field(&mut self, key: &str, cell: Cell) -> &mut Self {
        self.put(Kind::Words, ("", ""), key, cell)
    }

    fn put(
        &mut self,
        kind: Kind,
        (group, title): (&str, &str),
        key: &str,
        cell: Cell,
    ) -> &mut Self {
        let Table { columns, rows, .. } = &mut *self.table;
        let is_it = |c: &Column| c.key == key && c.title == title && c.group == group;
        let found = match columns.get(self.next).is_some_and(is_it) {
            true => Some(self.next),
            false => columns.iter().position(is_it),
        };
        let place = found.unwrap_or_else(|| {
            let column = Column { group: group.into(), title: title.into(), key: key.into(), kind };
            columns.insert(self.next, column);
            for row in rows.iter_mut().filter(|row| row.len() > self.next) {
                row.insert(self.next, Cell::empty());
            }
            self.next
        });
        if let Some(row) = rows.last_mut() {
            row.resize(row.len().max(place + 1), Cell::empty());
            row[place] = cell;
        }
        self.next = place + 1;
        self
    }
}

/// What people get of a table.
pub(crate) struct View<'t> {
    pub title: String,
    pub notes: String,
    pub details: &'t str,
    pub origin: &'t str,
    pub columns: Vec<&'t Column>,
    pub lines: Vec<Line<'t>>,
}

pub(crate) struct Line<'t> {
    pub cells: Vec<&'t Cell>,
    /// How many of the first cells name the same sections as the line above.
    pub repeated: usize,
    pub starts_section: bool,
}

impl Line<'_> {
    /// Each cell's text and style, with repeated sections left blank.
    pub fn texts(&self) -> impl Iterator<Item = (&str, Style)> {
        (self.cells.iter().enumerate())
            .map(|(place, cell)| (if place < self.repeated { "" } else { &*cell.text }, cell.style))
    }
}

impl<'t> View<'t> {
    pub fn caption(&self) -> String {
        let parts = [&self.notes, self.details, self.origin].map(str::trim);
        plain(&Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(" "))
    }

    /// The upper headings with the number of columns under each, or none if all are empty.
    pub fn groups(&self) -> Vec<(&'t str, usize)> {
        if self.columns.iter().all(|column| column.group.is_empty()) {
            return Vec::new();
        }
        let runs = self.columns.chunk_by(|a, b| a.group == b.group);
        runs.map(|run| (run[0].group.as_str(), run.len())).collect()
    }

    /// The characters that a column needs.
    pub fn width(&self, column: usize) -> usize {
        let texts = self.lines.iter().map(|line| &line.cells[column].text);
        texts.chain([&self.columns[column].title]).map(|t| t.chars().count()).max().unwrap_or(0)
    }
}
