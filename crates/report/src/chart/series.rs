//! Series of points, and the looks that tell them apart.

use std::collections::HashSet;

use super::svg::{Dashes, Svg};
use crate::escape::xml;

/// Okabe and Ito's colours for the colour-blind. Dashes and markers repeat them for print.
pub(crate) const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000", "#e69f00", "#56b4e9"];
const DASHES: [&str; 6] = ["", "7 3", "2 2.5", "9 3 2 3", "12 3", "4 4"];
/// A circle, a triangle, a square, a diamond and a triangle on its tip, each around the pen.
const MARKERS: [&str; 5] = [
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
    "m0-4l3.6 6.4h-7.2z",
    "m-2.7-2.7h5.4v5.4h-5.4z",
    "m0-4l4 4l-4 4l-4-4z",
    "m0 4l3.6-6.4h-7.2z",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Line,
    Steps,
    Points,
    MarkedLine,
}

/// Points under one name in the legend. An empty name stays out of the legend.
#[derive(Clone, Debug)]
pub struct Series {
    pub(super) name: String,
    pub(super) points: Vec<(f64, f64)>,
    pub(super) look: Option<usize>,
    kind: Kind,
    is_hollow: bool,
    tips: Vec<String>,
}

impl Series {
    fn new(kind: Kind, name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let points = points.into_iter().filter(|(x, y)| !x.is_nan() && !y.is_nan()).collect();
        Self { name: name.to_owned(), points, look: None, kind, is_hollow: false, tips: Vec::new() }
    }

    /// A line through the points.
    pub fn line(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(Kind::Line, name, points)
    }

    /// A line with a marker on each point.
    pub fn marked_line(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(Kind::MarkedLine, name, points)
    }

    /// A staircase that keeps each point's height until the next point.
    pub fn steps(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(Kind::Steps, name, points)
    }

    /// Markers alone.
    pub fn points(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(Kind::Points, name, points)
    }

    /// Takes the colour, dashes and marker of the series at this place, not those of its own.
    pub fn look(mut self, place: usize) -> Self {
        self.look = Some(place);
        self
    }

    /// Draws the markers in outline, as for runs that were stopped.
    pub fn hollow(mut self) -> Self {
        self.is_hollow = true;
        self
    }

    /// Gives each point a text that a browser shows under the pointer.
    pub(crate) fn tips(mut self, tips: Vec<String>) -> Self {
        self.tips = tips;
        self
    }

    /// Draws the series at these coordinates. Points that the eye can't part are drawn once.
    pub(super) fn draw(&self, svg: &mut Svg, pixels: &[(f64, f64)]) {
        if self.kind != Kind::Points {
            self.stroke(svg, pixels);
        }
        if matches!(self.kind, Kind::Points | Kind::MarkedLine) {
            self.mark(svg, pixels);
        }
        for ((x, y), tip) in pixels.iter().zip(&self.tips) {
            svg.add(format_args!(
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="7" fill-opacity="0"><title>{}</title></circle>"#,
                xml(tip)
            ));
        }
    }

    /// Draws its sample for the legend.
    pub(super) fn swatch(&self, svg: &mut Svg, (x, y): (f64, f64)) {
        if self.kind != Kind::Points {
            self.stroke(svg, &[(x, y), (x + 26.0, y)]);
        }
        if matches!(self.kind, Kind::Points | Kind::MarkedLine) {
            self.mark(svg, &[(x + 13.0, y)]);
        }
    }

    fn pick<'a>(&self, choices: &[&'a str]) -> &'a str {
        choices[self.look.unwrap_or(0) % choices.len()]
    }

    fn stroke(&self, svg: &mut Svg, pixels: &[(f64, f64)]) {
        let Some(&(mut pen)) = pixels.first() else { return };
        let mut path = format!("M{:.1} {:.1}", pen.0, pen.1);
        let is_near = |a: (f64, f64), b: (f64, f64)| (a.0 - b.0).abs() + (a.1 - b.1).abs() < 1.0;
        for (place, &(x, y)) in pixels.iter().enumerate().skip(1) {
            if is_near(pen, (x, y)) && place + 1 < pixels.len() {
                continue;
            }
            path += &match self.kind {
                Kind::Steps => format!("H{x:.1}V{y:.1}"),
                _ => format!("L{x:.1} {y:.1}"),
            };
            pen = (x, y);
        }
        let (colour, dashes) = (self.pick(&COLOURS), Dashes(self.pick(&DASHES)));
        svg.add(format_args!(
            r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="2"{dashes}/>"#
        ));
    }

    fn mark(&self, svg: &mut Svg, pixels: &[(f64, f64)]) {
        let cell = if pixels.len() > 500 { 3.0 } else { 0.5 };
        let mut taken = HashSet::new();
        let (colour, marker) = (self.pick(&COLOURS), self.pick(&MARKERS));
        let path: String = (pixels.iter())
            .filter(|(x, y)| taken.insert(((x / cell) as i32, (y / cell) as i32)))
            .map(|(x, y)| format!("M{x:.1} {y:.1}{marker}"))
            .collect();
        let fill = if self.is_hollow { "none" } else { colour };
        svg.add(format_args!(
            r#"<path d="{path}" fill="{fill}" fill-opacity=".6" stroke="{colour}"/>"#
        ));
    }
}
