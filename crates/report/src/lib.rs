//! Tables, charts and the site, made from records alone: the same records give the same bytes.
//!
//! Records become a matrix of results for each suite, matrices become tables and figures, and
//! a [`Document`] or the [`site`] renders those. Nothing here runs a solver.

mod ablation;
pub mod chart;
mod choice;
mod classes;
mod comparison;
mod document;
mod escape;
mod figures;
mod grouping;
mod growth;
mod matrix;
mod measure_choice;
mod metric;
pub mod number;
mod packing;
mod page;
mod pair;
mod paper;
mod provenance;
mod published;
mod report;
mod site;
mod sweep;
mod table;
mod tables;
mod text;
mod timeline;
mod tuning;

pub use choice::newest;
pub use comparison::Side;
pub use document::{Document, Format, Options};
pub use packing::Drawing;
pub use paper::Paper;
pub use published::Published;
pub use report::run_summary;
pub use site::site;
pub use text::slug;

/// What the other crates of cutbench share with this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::choice::{Catalog, Kind, Pool, Selection, as_path, keep_suites, split_kind};
    pub use crate::packing::data::{PlanCsv, PlanJson};
    pub use crate::paper::{Part, Values};
    pub use crate::site::{site_of, site_of_pool};
    pub use crate::table::bare::{markdown_table, text_table};
    pub use crate::tables::history::history_text;
    pub use crate::tuning::{Gain, objective};

    /// Users' text as text in each format.
    pub mod escape {
        pub use crate::escape::{latex, markdown, plain, spreadsheet, xml};
    }
}
