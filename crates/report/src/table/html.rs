//! Tables in HTML.

use maud::{Markup, html};

use super::{Kind, Style, Table, plain};

/// A section with the table under its title. `link` gives the address for a suite's name, and
/// `files` that of the table as CSV and LaTeX, without an ending.
pub(crate) fn render(
    table: &Table,
    link: &dyn Fn(&str) -> Option<String>,
    files: Option<&str>,
) -> Markup {
    let view = table.view();
    let groups = view.groups();
    let class = |column: usize| match view.columns[column].kind {
        Kind::Number => "number",
        Kind::Words => "words",
        Kind::Section | Kind::Name => "name",
    };
    // On a narrow screen, what names a row stays in view while its figures scroll.
    let pinned = view.columns.iter().position(|column| column.kind == Kind::Name).unwrap_or(0);
    html! {
        section {
            h2 { (plain(&view.title)) }
            .scroll tabindex="0" { table data-table=(table.id) data-pin=(pinned) {
                thead {
                    @if !groups.is_empty() {
                        tr { @for (group, size) in groups {
                            th.group[!group.is_empty()] colspan=(size) { (plain(group)) }
                        } }
                    }
                    tr { @for (place, column) in view.columns.iter().enumerate() {
                        th class=(class(place)) scope="col" { (plain(&column.title)) }
                    } }
                }
                tbody { @for line in &view.lines {
                    tr.section[line.starts_section] {
                        @for (place, (text, style)) in line.texts().enumerate() {
                            @let is_suite = view.columns[place].key == "suite" && !text.is_empty();
                            td class=(class(place)) {
                                @match (style, is_suite.then(|| link(text)).flatten()) {
                                    (_, Some(address)) => a href=(address) { (plain(text)) },
                                    (Style::Best, _) => b { (figure(text)) },
                                    (Style::Alarm, _) => b.alarm { (plain(text)) },
                                    (Style::Plain, _) => (figure(text)),
                                }
                            }
                        }
                    }
                    "\n"
                } }
            } }
            @if let Some(stem) = files {
                p.files { "Download as " a href={ (stem) ".csv" } download { "CSV" } " or " a href={ (stem) ".tex" } download { "LaTeX" } }
            }
            p.caption { (view.caption()) }
        }
    }
}

/// A dagger of full size would read as a digit.
fn figure(text: &str) -> Markup {
    html! { @for (place, part) in text.split('†').enumerate() { @if place > 0 { sup { "†" } } (plain(part)) } }
}
