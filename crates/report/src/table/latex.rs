//! Tables in LaTeX with booktabs, for pdflatex.

use super::{Column, Kind, Line, Style, Table, View};
use crate::chart::clipped;
use crate::escape::latex as escape;

/// Rows that fit on a page with their caption. A longer table goes on in further floats.
const PAGE_ROWS: usize = 32;
/// TeX stops at a box wider than about 3000 characters.
const CELL_WIDTH: usize = 120;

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
% A character that pdflatex has no glyph for. Define it as #1 if your fonts have one.
\providecommand{\cutbenchchar}[2]{[U+#2]}
";

pub(crate) fn render(tables: &[Table]) -> String {
    let views: Vec<View> = tables.iter().map(Table::view).collect();
    let mut floats: Vec<String> = Vec::new();
    for view in &views {
        for (page, lines) in view.lines.chunks(PAGE_ROWS).enumerate() {
            // LaTeX can hold only so many floats at once.
            let flush = if floats.len() % 8 == 7 { "\\clearpage\n" } else { "" };
            floats.push(float(view, lines, page == 0) + flush);
        }
    }
    format!("{OPENING}\n{}\n\\cutbenchend\n", floats.join("\n"))
}

/// A table that is wider than the text is scaled down to it.
fn float(view: &View, lines: &[Line], is_first: bool) -> String {
    let (origin, notes) = if is_first { (view.origin, &*view.notes) } else { ("Continued.", "") };
    let [title, origin, notes] = [&view.title, origin, notes].map(escape);
    let tabular = tabular(view, lines);
    format!(
        r"\begin{{table}}[htbp]
\centering\small
\caption[{{{title}}}]{{{title}. {origin}}}
\medskip
\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{%
{tabular}}}
\par\medskip\parbox{{\linewidth}}{{\footnotesize {notes}}}
\end{{table}}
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
