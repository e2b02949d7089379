//! What the charts show. How they are drawn is the business of [`crate::chart`].

pub(crate) mod distribution;
pub(crate) mod growth;
pub(crate) mod history;
pub(crate) mod maps;
pub(crate) mod performance;
pub(crate) mod sweeps;

use crate::chart::Svg;
use crate::text::slug;

/// A chart that is also a file of its own.
pub(crate) struct Figure {
    pub file: String,
    /// What sets it apart from the others of its gallery.
    pub choice: String,
    pub svg: Svg,
}

impl Figure {
    /// The file is named after `parts`.
    fn new(parts: &[&str], choice: impl Into<String>, svg: Svg) -> Self {
        let parts: Vec<String> = parts.iter().map(|part| slug(part)).collect();
        Self { file: parts.join(".") + ".svg", choice: choice.into(), svg }
    }
}

/// Charts of one kind, of which a page shows one at a time.
pub(crate) struct Gallery {
    pub kind: &'static str,
    pub figures: Vec<Figure>,
}

impl Gallery {
    fn new(kind: &'static str, figures: impl IntoIterator<Item = Figure>) -> Self {
        Self { kind, figures: figures.into_iter().collect() }
    }
}
