//! The formats that a document can take.

use anyhow::{Result, bail};

use crate::table::{Table, data, latex, markdown, terminal};

/// A way to write a [`Document`](super::Document).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Aligned text.
    #[default]
    Text,
    /// Aligned text with the escape codes for bold and red.
    ColouredText,
    /// GitHub's Markdown.
    Markdown,
    /// One rectangle of exact values.
    Csv,
    /// Every table's exact values.
    Json,
    /// LaTeX with booktabs.
    Latex,
    /// One page with the tables and figures.
    Html,
    /// The figures alone.
    Svg,
    /// The figures alone at the width of a journal's column, with their data as CSV. Only
    /// [`to_bytes`](super::Document::to_bytes) and [`binary_files`](super::Document::binary_files) can give them.
    Pdf,
}

impl Format {
    /// The ending of its files.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Text | Self::ColouredText => "txt",
            Self::Markdown => "md",
            Self::Csv => "csv",
            Self::Json => "json",
            Self::Latex => "tex",
            Self::Html => "html",
            Self::Svg => "svg",
            Self::Pdf => "pdf",
        }
    }

    /// Whether it holds figures and no tables.
    pub fn is_graphic(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf)
    }

    /// Tables in this format, unless it is one of pages or figures.
    pub(crate) fn render(self, tables: &[Table]) -> Result<String> {
        let each = |render: &dyn Fn(&Table) -> String| {
            Vec::from_iter(tables.iter().map(render)).join("\n")
        };
        Ok(match self {
            Self::Text => each(&|table| terminal::render(table, false)),
            Self::ColouredText => each(&|table| terminal::render(table, true)),
            Self::Markdown => each(&markdown::render),
            Self::Csv => data::csv(tables)?,
            Self::Json => data::json(tables)?,
            Self::Latex => latex::render(tables),
            Self::Html | Self::Svg | Self::Pdf => {
                bail!("each figure is a file of its own, so they need a folder")
            }
        })
    }
}
