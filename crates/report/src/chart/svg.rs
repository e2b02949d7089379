//! The drawing surface.

use std::fmt::{self, Display, Write};
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::escape::xml;
use crate::table::Table;
pub(crate) use crate::text::clipped;
use crate::text::wrap;

/// Narrow enough for a phone without shrinking the text much.
pub(crate) const WIDTH: f64 = 460.0;
pub(crate) const INK: &str = "#1f2328";
pub(crate) const MUTED: &str = "#59636e";
pub(crate) const GRID: &str = "#e4e7eb";
/// A generous mean width of a character, for layout without font metrics.
pub(crate) const CHARACTER: f64 = 7.0;

pub(crate) const MIDDLE: &str = r#"text-anchor="middle""#;
pub(crate) const END: &str = r#"text-anchor="end""#;

/// What a picture is drawn from.
pub(super) trait Chart: fmt::Debug + Send + Sync + RefUnwindSafe {
    /// Draws all but the title and the note, below what the picture holds.
    fn draw(&self, svg: &mut Svg);
    /// The width that it needs if it is offered this much.
    fn width(&self, offered: f64) -> f64 {
        offered
    }
    /// The values that it shows.
    fn data(&self) -> Table;
}

/// A finished picture. It displays as the text of an SVG file.
#[derive(Clone, Debug)]
pub struct Svg {
    title: String,
    pub(crate) width: f64,
    pub(crate) height: f64,
    body: String,
    note: String,
    chart: Option<Arc<dyn Chart>>,
}

impl Svg {
    /// Panels from left to right in one picture.
    pub fn side_by_side(title: &str, panels: impl IntoIterator<Item = Self>) -> Self {
        let mut whole = Self::blank(title, 0.0);
        for panel in panels {
            let left = whole.width;
            whole.add(format_args!(r#"<g transform="translate({left})">{}</g>"#, panel.body));
            whole.width += panel.width;
            whole.height = whole.height.max(panel.height);
        }
        whole
    }

    pub(crate) fn title(&self) -> &str {
        &self.title
    }

    /// Whether shrinking it to the usual width would make its text too small.
    pub(crate) fn is_wide(&self) -> bool {
        self.width > 1.15 * WIDTH
    }

    fn blank(title: &str, width: f64) -> Self {
        let (body, note, chart) = Default::default();
        Self { title: title.to_owned(), width, height: 0.0, body, note, chart }
    }

    /// A chart between its title and its note.
    pub(super) fn of(chart: impl Chart + 'static, title: &str, note: &str) -> Self {
        let mut svg = Self::titled(title, chart.width(WIDTH));
        chart.draw(&mut svg);
        svg.note(note);
        Self { chart: Some(Arc::new(chart)), note: note.to_owned(), ..svg }
    }

    /// The chart alone, laid out anew for this width.
    pub(super) fn bare(&self, width: f64) -> Self {
        let Some(chart) = &self.chart else { return self.clone() };
        let mut svg = Self::blank(&self.title, chart.width(width));
        chart.draw(&mut svg);
        svg
    }

    /// All the text that it shows, as XML writes it.
    pub(super) fn labels(&self) -> String {
        let texts = self.body.lines().filter_map(|line| line.strip_suffix("</text>"));
        texts.filter_map(|text| Some(text.split_once('>')?.1)).collect()
    }

    /// How to read it.
    pub(crate) fn explanation(&self) -> &str {
        &self.note
    }

    /// The values that it shows, if it is one chart.
    pub(crate) fn data(&self) -> Option<Table> {
        self.chart.as_ref().map(|chart| chart.data())
    }

    /// A picture that holds only its heading. It grows downwards from `height`.
    pub(crate) fn titled(title: &str, width: f64) -> Self {
        let mut svg = Self::blank(title, width);
        svg.height = 6.0;
        svg.lines(title, 15.0, r#"font-weight="bold""#);
        svg
    }

    /// Adds small print at the bottom.
    pub(crate) fn note(&mut self, text: &str) {
        self.lines(text, 12.0, &format!(r#"fill="{MUTED}""#));
    }

    fn lines(&mut self, text: &str, size: f64, style: &str) {
        for line in wrap(text, ((self.width - 20.0) / (0.52 * size)) as usize) {
            self.height += size + 4.0;
            self.text((10.0, self.height - 2.0), &line, &format!(r#"font-size="{size}" {style}"#));
        }
    }

    pub(crate) fn add(&mut self, element: fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.body, "{element}");
    }

    pub(crate) fn text(&mut self, (x, y): (f64, f64), text: &str, style: &str) {
        self.add(format_args!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{}</text>"#, xml(text)));
    }

    /// Text that reads upwards, centred on a point.
    pub(crate) fn upright_text(&mut self, (x, y): (f64, f64), text: &str) {
        self.text((-y, x), text, &format!(r#"transform="rotate(-90)" {MIDDLE}"#));
    }

    pub(crate) fn line(&mut self, from: (f64, f64), to: (f64, f64), colour: &str, dashes: &str) {
        let path = format!("M{:.1} {:.1}L{:.1} {:.1}", from.0, from.1, to.0, to.1);
        self.add(format_args!(r#"<path d="{path}" stroke="{colour}"{}/>"#, Dashes(dashes)));
    }

    /// A filled rectangle, with a tooltip unless that is empty.
    pub(crate) fn rectangle(&mut self, [x, y, width, height]: [f64; 4], fill: &str, tip: &str) {
        let place = format!(r#"x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#);
        match tip {
            "" => self.add(format_args!(r#"<rect {place} fill="{fill}"/>"#)),
            _ => self.add(format_args!(
                r#"<rect {place} fill="{fill}"><title>{}</title></rect>"#,
                xml(tip)
            )),
        }
    }

    /// Adds a legend at the bottom. `swatch` draws entry `i`'s sample, 26 wide, from a point.
    pub(crate) fn legend(&mut self, names: &[&str], swatch: impl Fn(&mut Self, usize, (f64, f64))) {
        let mut x = f64::INFINITY;
        for (place, name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            let name = clipped(name, ((self.width - 56.0) / CHARACTER) as usize);
            let width = 44.0 + CHARACTER * name.chars().count() as f64;
            if x + width > self.width {
                (x, self.height) = (12.0, self.height + 20.0);
            }
            swatch(self, place, (x, self.height - 9.0));
            self.text((x + 31.0, self.height - 4.5), &name, "");
            x += width;
        }
    }
}

impl Display for Svg {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (width, height) = (self.width.ceil(), self.height.ceil() + 8.0);
        write!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" fill=\"{INK}\" font-size=\"13\" \
             font-family=\"Helvetica, Arial, sans-serif\">\n<title>{}</title>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
            xml(&self.title),
            self.body
        )
    }
}

/// The attribute for a dash pattern, or nothing for a solid line.
pub(crate) struct Dashes<'a>(pub &'a str);

impl Display for Dashes<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.0.is_empty() { Ok(()) } else { write!(out, r#" stroke-dasharray="{}""#, self.0) }
    }
}
