//! Tables in GitHub's Markdown.

use super::{Column, Kind, Line, Style, Table, View};
use crate::escape::markdown as escape;

pub(crate) fn render(table: &Table) -> String {
    let view = table.view();
    format!("### {}\n\n{}\n\n{}\n", escape(&view.title), grid(&view), escape(&view.caption()))
}

pub(super) fn grid(view: &View) -> String {
    let heading = |column: &&Column| match column.group.as_str() {
        "" => escape(&column.title),
        group => escape(&format!("{group}: {}", column.title)),
    };
    let rule = |column: &&Column| if column.kind == Kind::Number { "--:" } else { "---" }.into();
    let cell = |(text, style): (&str, Style)| match style {
        Style::Plain => escape(text),
        Style::Best => format!("**{}**", escape(text.trim())),
        Style::Alarm => format!("⚠ {}", escape(text)),
    };
    let head =
        [view.columns.iter().map(heading).collect(), view.columns.iter().map(rule).collect()];
    let body = view.lines.iter().map(|line: &Line| line.texts().map(cell).collect());
    let row = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    head.into_iter().chain(body).map(row).collect::<Vec<_>>().join("\n")
}
