//! Charts as vector PDF for a paper.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use anyhow::{Result, anyhow};
use svg2pdf::usvg::fontdb::{Database, Source};
use svg2pdf::usvg::{Options, Tree};
use svg2pdf::{ConversionOptions, PageOptions};

use super::Svg;

/// One column of a journal with two, in millimetres.
pub(crate) const COLUMN_WIDTH: f64 = 84.0;
/// Text of the usual size, 13 units, comes out at 8 points.
const UNITS_PER_INCH: f64 = 72.0 * 13.0 / 8.0;
const VERSION: &[u8] = b"%PDF-1.5";
const MILLIMETRES_PER_INCH: f64 = 25.4;

/// One font that is built in, so that the bytes do not depend on those of the machine.
static FONTS: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_font_source(Source::Binary(Arc::new(dejavu::sans_condensed::regular())));
    let family = fonts.faces().find_map(|face| Some(face.families.first()?.0.clone()));
    fonts.set_sans_serif_family(family.unwrap_or_default());
    Arc::new(fonts)
});

/// The chart on a page of this many millimetres' width. Its title and note are left to a caption.
pub(crate) fn pdf(svg: &Svg, width: f64) -> Result<Vec<u8>> {
    let inches = width / MILLIMETRES_PER_INCH;
    let bare = svg.bare(inches * UNITS_PER_INCH);
    let options = Options { fontdb: FONTS.clone(), ..Options::default() };
    let tree = Tree::from_str(&bare.to_string(), &options)?;
    let page = PageOptions { dpi: tree.size().width() / inches as f32 };
    let mut bytes = svg2pdf::to_pdf(&tree, ConversionOptions::default(), page)
        .map_err(|error| anyhow!("cannot make a PDF of `{}`: {error}", svg.title()))?;
    // It uses nothing newer, and pdflatex warns of any later version.
    bytes[..VERSION.len()].copy_from_slice(VERSION);
    Ok(with_sorted_resources(&bytes))
}

/// A warning of the characters in a chart that would be empty boxes in its PDF, if there are any.
pub(crate) fn missing_glyphs(svg: &Svg) -> Option<String> {
    let font = ttf_parser::Face::parse(dejavu::sans_condensed::regular(), 0).ok()?;
    let text = svg.bare(svg.width).labels();
    let is_missing = |&c: &char| !c.is_whitespace() && font.glyph_index(c).is_none();
    let missing = String::from_iter(BTreeSet::from_iter(text.chars().filter(is_missing)));
    let advice = "give other `names` in a paper file, or use SVG";
    (!missing.is_empty()).then(|| {
        format!(
            "the font of PDF figures has no glyph for {missing}, so boxes stand there; {advice}"
        )
    })
}

/// svg2pdf lists a page's resources in hash order, one a line, as in `/g0 7 0 R`. Sorting those
/// lines moves no object, so the file's offsets still hold.
fn with_sorted_resources(bytes: &[u8]) -> Vec<u8> {
    let is_resource = |line: &[u8]| match line.trim_ascii() {
        [b'/', b'a'..=b'z', .., b'R' | b']'] => line.starts_with(b"    ") && line.is_ascii(),
        _ => false,
    };
    let mut lines = Vec::from_iter(bytes.split_inclusive(|&byte| byte == b'\n'));
    lines.chunk_by_mut(|a, b| is_resource(a) && is_resource(b)).for_each(<[_]>::sort);
    lines.concat()
}
