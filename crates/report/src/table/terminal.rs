//! Tables for a terminal.

use tabled::builder::Builder;
use tabled::settings::object::Columns;
use tabled::settings::{self, Alignment, Color, Padding};

use super::{Kind, Line, Style, Table, View, plain};
use crate::text::{clipped, wrap};

const GAP: usize = 2;
const TEXT_WIDTH: usize = 100;
/// A table that is wider than this is shown in blocks of columns.
const BLOCK_WIDTH: usize = 120;

pub(crate) fn render(table: &Table, in_colour: bool) -> String {
    let view = table.view();
    let title = wrap(&plain(&view.title), TEXT_WIDTH).join("\n");
    let blocks: Vec<String> = blocks(&view).iter().map(|block| grid(block, in_colour)).collect();
    let caption = wrap(&view.caption(), TEXT_WIDTH).join("\n");
    format!("{title}\n\n{}\n\n{caption}\n", blocks.join("\n\n"))
}

/// Cuts the longest names until the table fits, and returns a note for each that gives it whole.
pub(crate) fn abbreviate(table: &mut Table, width: usize) -> Vec<String> {
    const SHORTEST: usize = 8;
    let view = table.view();
    let is_name = |kind| matches!(kind, Kind::Section | Kind::Name);
    let total = |most: usize| -> usize {
        let cap = |place: usize| if is_name(view.columns[place].kind) { most } else { usize::MAX };
        (0..view.columns.len()).map(|place| view.width(place).min(cap(place)) + GAP).sum()
    };
    let most = (SHORTEST..width).rev().find(|&most| total(most) <= width).unwrap_or(SHORTEST);
    let shown: Vec<String> = view.columns.iter().map(|column| column.key.clone()).collect();
    let mut names: Vec<String> = Vec::new();
    for row in &mut table.rows {
        for (cell, column) in row.iter_mut().zip(&table.columns) {
            let is_long = cell.text.chars().count() > most;
            if is_long && is_name(column.kind) && shown.contains(&column.key) {
                if !names.contains(&cell.text) {
                    names.push(cell.text.clone());
                }
                let number = 1 + names.iter().take_while(|name| **name != cell.text).count();
                let mark = format!("[{number}]");
                cell.text = clipped(&cell.text, most.saturating_sub(mark.len())) + &mark;
            }
        }
    }
    (1..).zip(names).map(|(number, name)| format!("[{number}] {}", plain(&name))).collect()
}

/// Parts of a wide table, each with the columns that name the rows.
fn blocks<'t>(view: &View<'t>) -> Vec<View<'t>> {
    let is_name = |place: &usize| matches!(view.columns[*place].kind, Kind::Section | Kind::Name);
    let (names, others): (Vec<usize>, Vec<usize>) = (0..view.columns.len()).partition(is_name);
    let widths: Vec<usize> = (0..view.columns.len()).map(|place| view.width(place) + GAP).collect();
    let width = |places: &[usize]| places.iter().map(|&place| widths[place]).sum::<usize>();
    let room = BLOCK_WIDTH.saturating_sub(width(&names));
    // Only a matrix reads well in parts.
    let is_matrix = others.iter().all(|&place| view.columns[place].kind == Kind::Number);
    let mut parts: Vec<Vec<usize>> = vec![Vec::new()];
    for place in others {
        match parts.last_mut() {
            Some(part) if !is_matrix || room < 50 || width(part) + widths[place] <= room => {
                part.push(place);
            }
            _ => parts.push(vec![place]),
        }
    }
    let block = |part: Vec<usize>| {
        let mut places = [names.clone(), part].concat();
        places.sort_unstable();
        let line = |line: &Line<'t>| Line {
            cells: places.iter().map(|&place| line.cells[place]).collect(),
            ..*line
        };
        let columns = places.iter().map(|&place| view.columns[place]).collect();
        let lines = view.lines.iter().map(line).collect();
        View { title: String::new(), notes: String::new(), details: "", origin: "", columns, lines }
    };
    parts.into_iter().map(block).collect()
}

pub(super) fn grid(view: &View, in_colour: bool) -> String {
    let mut builder = Builder::new();
    builder.push_record(titles(view));
    for line in &view.lines {
        builder.push_record(line.texts().map(|(text, _)| plain(text)));
    }
    let mut table = builder.build();
    let rule = settings::style::HorizontalLine::new('─').intersection(' ');
    table.with(settings::Style::empty().vertical(' ').horizontals([(1, rule)]));
    table.with(Padding::new(0, 0, 0, 0)).modify(Columns::new(1..), Padding::new(GAP - 1, 0, 0, 0));
    for (place, _) in view.columns.iter().enumerate().filter(|c| c.1.kind == Kind::Number) {
        table.modify(Columns::one(place), Alignment::right());
    }
    for (row, line) in (1..).zip(&view.lines).filter(|_| in_colour) {
        for (column, cell) in line.cells.iter().enumerate() {
            match cell.style {
                Style::Plain => {}
                Style::Best => _ = table.modify((row, column), Color::BOLD),
                Style::Alarm => _ = table.modify((row, column), Color::BOLD | Color::FG_RED),
            }
        }
    }
    let text = table.to_string();
    let upper = upper_headings(view, text.lines().nth(1).unwrap_or_default());
    let lines = upper.iter().map(String::as_str).chain(text.lines());
    lines.map(str::trim_end).collect::<Vec<_>>().join("\n")
}

/// The columns' titles, padded where a heading above them would not fit.
fn titles(view: &View) -> Vec<String> {
    const LONGEST_HEADING: usize = 20;
    let mut titles: Vec<String> = view.columns.iter().map(|column| plain(&column.title)).collect();
    let mut first = 0;
    for (heading, size) in view.groups() {
        let others: usize = (first + 1..first + size).map(|place| view.width(place) + GAP).sum();
        let width = heading.chars().count().min(LONGEST_HEADING).saturating_sub(others);
        titles[first] = format!("{:>width$}", titles[first]);
        first += size;
    }
    titles
}

/// The line of headings that span columns, laid out by the dashes under each column.
fn upper_headings(view: &View, rule: &str) -> Option<String> {
    let mut widths = rule.split(' ').map(|dashes| dashes.chars().count() + 1);
    let heading = |(group, size): (&str, usize)| {
        let width = widths.by_ref().take(size).sum::<usize>().saturating_sub(1);
        match clipped(&plain(group), width) {
            text if text.is_empty() || text.chars().count() + 4 > width => {
                format!("{text:>width$}")
            }
            text => format!("{:─^width$}", format!(" {text} ")),
        }
    };
    let headings: Vec<String> = view.groups().into_iter().map(heading).collect();
    (!headings.is_empty()).then(|| headings.join(" "))
}
