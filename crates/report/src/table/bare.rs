//! Rows of text with no title or caption, as verdicts and listings have them.

use super::{Cell, Column, Kind, Table, markdown, terminal};

/// Rows for a terminal. The first is the header, and numbers stand from column `first_number` on.
pub fn text_table(rows: &[Vec<String>], first_number: usize) -> String {
    terminal::grid(&table(rows, first_number).view(), false)
}

/// The same rows in GitHub's Markdown.
pub fn markdown_table(rows: &[Vec<String>], first_number: usize) -> String {
    markdown::grid(&table(rows, first_number).view())
}

fn table(rows: &[Vec<String>], first_number: usize) -> Table {
    let column = |(place, title): (usize, &String)| Column {
        group: String::new(),
        // A column without a title would be left out.
        title: if title.is_empty() { " ".into() } else { title.clone() },
        key: String::new(),
        kind: if place < first_number { Kind::Name } else { Kind::Number },
    };
    let mut table = Table::new("", "", "", "");
    table.columns = rows.iter().take(1).flatten().enumerate().map(column).collect();
    table.rows = rows.iter().skip(1).map(|row| row.iter().map(Cell::text).collect()).collect();
    table
}
