//! Charts as SVG that stands alone: no scripts, no style sheets and no fonts to fetch.
//!
//! ```
//! use cutbench_report::chart::{Axis, Plot, Series};
//!
//! let svg = Plot::new("Growth", Axis::linear("Items"), Axis::log("Nodes"))
//!     .series(Series::line("mbv", [(10.0, 40.0), (20.0, 9e4)]))
//!     .mark(15.0, "predicted")
//!     .to_svg();
//! assert!(svg.to_string().starts_with("<svg"));
//! ```

mod axis;
mod bars;
mod heat;
mod palette;
mod pdf;
mod plot;
mod series;
pub(crate) mod svg;

pub(crate) use crate::text::{clipped, wrap};
pub use axis::Axis;
pub use plot::Plot;
pub use series::Series;
pub use svg::Svg;
pub(crate) use {
    bars::bars,
    heat::{HeatMap, Tile, blend},
    palette::Palette,
    pdf::{COLUMN_WIDTH, missing_glyphs, pdf},
    series::COLOURS,
};
