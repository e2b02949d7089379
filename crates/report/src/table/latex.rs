//! Tables in LaTeX with booktabs, for pdflatex.

use super::{Column, Kind, Line, Style, Table, View};
use crate::escape::latex as escape;
use crate::text::clipped;

/// Rows that fit on a page with their caption and notes. A longer table goes on in further floats.
const PAGE_ROWS: usize = 32;
/// The rows that a panel's headings take.
const HEADING_ROWS: usize = 3;
/// In points: a column of a journal, a narrow page and a wide one. TeX picks a layout by these.
const TEXT_WIDTHS: [usize; 3] = [240, 345, 450];
/// TeX stops at a box wider than about 3000 characters.
const CELL_WIDTH: usize = 120;

/// What the escaped text of any file may need.
pub(crate) const MISSING_GLYPH: &str = r"% A character that pdflatex has no glyph for. Define it as #1 if your fonts have one.
\providecommand{\cutbenchchar}[2]{[U+#2]}
";

/// LaTeX makes `\@nodocument` harmless at `\begin{document}`, which tells the two uses apart.
const OPENING: &str = r"% Compile this file as it is, or \input it in a document that loads booktabs and graphicx.
\let\cutbenchend\relax
\expandafter\ifx\csname @nodocument\endcsname\relax\else
  \documentclass{article}
  \usepackage{booktabs,graphicx}
  \addtolength{\textwidth}{4cm}\addtolength{\oddsidemargin}{-2cm}
  \def\cutbenchend{\end{document}}
  \begin{document}
\fi
\providecommand{\resizebox}[3]{#3}
% Bold digits as wide as plain ones keep the decimal points in line.
\providecommand{\cutbenchbold}{\expandafter\def\csname bfseries@rm\endcsname{b}}
";

/// How a table or a figure stands in a paper.
#[derive(Clone, Debug, Default)]
pub(crate) struct Float {
    /// What `\ref` calls it.
    pub label: String,
    /// The author's own LaTeX, in place of the title.
    pub caption: Option<String>,
    /// Whether it spans both columns of a page.
    pub is_wide: bool,
}

impl Float {
    /// The name of its environment, which is `table` or `figure`.
    pub fn environment(&self, kind: &str) -> String {
        format!("{kind}{}", if self.is_wide { "*" } else { "" })
    }

    fn width(&self) -> &'static str {
        if self.is_wide { r"\textwidth" } else { r"\columnwidth" }
    }

    /// Its caption as a whole sentence.
    pub fn caption(&self, title: &str) -> String {
        let stop = if title.ends_with(['.', '?', '!']) { "" } else { "." };
        self.caption.clone().unwrap_or_else(|| escape(title) + stop)
    }
}

pub(crate) fn render(tables: &[Table]) -> String {
    let (mut texts, mut before) = (Vec::new(), 0);
    for table in tables {
        let mut layouts = match table.can_fold {
            true => Vec::from_iter(TEXT_WIDTHS.map(|points| (points, table.panels(points)))),
            false => vec![(0, vec![table.clone()])],
        };
        layouts.dedup_by_key(|(_, panels)| panels.len());
        let (mut text, mut most) = (String::new(), 0);
        for (place, (points, panels)) in layouts.iter().enumerate() {
            let floats = floats(table, panels, before);
            let (own, width) = (floats.join("\n"), table.float.width());
            text = match place {
                0 => own,
                _ => format!("\\ifdim{width}<{points}pt\n{text}\\else\n{own}\\fi\n"),
            };
            most = most.max(floats.len());
        }
        texts.push(text);
        before += most;
    }
    format!("{OPENING}{MISSING_GLYPH}\n{}\n\\cutbenchend\n", texts.join("\n"))
}

/// The floats of a table, each with as many of its panels as fit, after this many other floats.
fn floats(table: &Table, panels: &[Table], before: usize) -> Vec<String> {
    let mut bodies: Vec<(Vec<String>, usize)> = Vec::new();
    for panel in panels.iter().map(Table::view) {
        for lines in pages(&panel.lines) {
            let (text, rows) = (tabular(&panel, lines), lines.len() + HEADING_ROWS);
            match bodies.last_mut().filter(|(_, used)| used + rows <= PAGE_ROWS + HEADING_ROWS) {
                Some((parts, used)) if panels.len() > 1 => {
                    parts.push(text);
                    *used += rows;
                }
                _ => bodies.push((vec![text], rows)),
            }
        }
    }
    let view = table.view();
    let page = |(page, (parts, _)): (usize, &(Vec<String>, usize))| {
        let notes = if page + 1 == bodies.len() { notes(&view) } else { String::new() };
        let body = match &parts[..] {
            [whole] => whole.clone(),
            _ => format!(r"\shortstack[l]{{{}}}", parts.join("\\\\[1ex]\n")),
        };
        // LaTeX can hold only so many floats at once.
        let flush = if (before + page) % 8 == 7 { "\\clearpage\n" } else { "" };
        float(&table.float, &head(table, &view, page == 0), &body, &notes) + flush
    };
    bodies.iter().enumerate().map(page).collect()
}

/// The lines of each page. A page ends between suites if it can, and else between smaller sections.
fn pages<'l, 't>(mut lines: &'l [Line<'t>]) -> Vec<&'l [Line<'t>]> {
    let mut pages = Vec::new();
    while lines.len() > PAGE_ROWS {
        let starts = (1..=PAGE_ROWS).rev().filter(|&place| lines[place].starts_section);
        let end = starts.min_by_key(|&place| lines[place].repeated).unwrap_or(PAGE_ROWS);
        let (page, rest) = lines.split_at(end);
        pages.push(page);
        lines = rest;
    }
    pages.push(lines);
    pages
}

/// Only the first page has a `\caption`, so all pages share its number.
fn head(table: &Table, view: &View, is_first: bool) -> String {
    if !is_first {
        return r"{\normalsize\tablename~\thetable{} (continued)\par}".into();
    }
    let label = match table.float.label.as_str() {
        "" => format!("tab:{}", table.file_stem()),
        label => label.to_owned(),
    };
    format!("\\caption{{{}}}\n\\label{{{label}}}", table.float.caption(&view.title))
}

fn notes(view: &View) -> String {
    let has_dagger = view.lines.iter().flat_map(|line| &line.cells).any(|c| c.text.contains('†'));
    let is_unexplained = has_dagger && !view.notes.contains('†');
    let dagger = if is_unexplained { "† Includes unsolved runs. " } else { "" };
    match escape(format!("{} {dagger}{}", view.notes, view.origin).trim()) {
        text if text.is_empty() => text,
        text => format!("\\par\\medskip\\parbox{{\\linewidth}}{{\\footnotesize {text}}}\n"),
    }
}

/// A table that is wider than the text is scaled down to it.
fn float(float: &Float, head: &str, tabular: &str, notes: &str) -> String {
    let environment = float.environment("table");
    format!(
        r"\begin{{{environment}}}[tbp]
\centering\small\setlength{{\tabcolsep}}{{4pt}}
{head}
\medskip
\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{\cutbenchbold
{tabular}}}
{notes}\end{{{environment}}}
"
    )
}

fn tabular(view: &View, lines: &[Line]) -> String {
    let row = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let letter = |column: &&Column| if column.kind == Kind::Number { 'r' } else { 'l' };
    let letters: String = view.columns.iter().map(letter).collect();
    let mut text = format!("\\begin{{tabular}}{{{letters}}}\n\\toprule\n");
    let (mut spans, mut rules, mut before) = (Vec::new(), String::new(), 0);
    for (group, size) in view.groups() {
        spans.push(format!("\\multicolumn{{{size}}}{{c}}{{{}}}", escape(group)));
        if !group.is_empty() {
            rules += &format!("\\cmidrule(lr){{{}-{}}}", before + 1, before + size);
        }
        before += size;
    }
    if !spans.is_empty() {
        text += &format!("{}{rules}\n", row(spans));
    }
    text += &row(view.columns.iter().map(|column| escape(&column.title)).collect());
    for (place, line) in lines.iter().enumerate() {
        if place == 0 || line.starts_section {
            text += "\\midrule\n";
        }
        let cell = |(column, (text, style)): (usize, (&str, Style))| {
            // A page names its sections anew.
            let text = if place == 0 { &line.cells[column].text } else { text };
            let text = escape(&clipped(text, CELL_WIDTH));
            match style {
                Style::Plain => text,
                Style::Best => format!("\\textbf{{{text}}}"),
                Style::Alarm => format!("\\textit{{{text}}}"),
            }
        };
        text += &row(line.texts().enumerate().map(cell).collect());
    }
    text + "\\bottomrule\n\\end{tabular}"
}
