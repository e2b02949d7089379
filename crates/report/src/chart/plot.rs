//! Lines and points between two axes.

use super::axis::Scale;
use super::svg::{CHARACTER, Chart, END, GRID, INK, MIDDLE, MUTED, Svg};
use super::{Axis, Series};
use crate::table::{Cell, Table};

const LEFT: f64 = 64.0;
/// The room on the left that the ticks' labels must leave to the label of their axis.
const AXIS_LABEL: f64 = 28.0;
const RIGHT_MARGIN: f64 = 22.0;
const HEIGHTS: (f64, f64) = (230.0, 300.0);

/// A line or scatter chart with a title, labelled axes and a legend.
#[derive(Clone, Debug)]
pub struct Plot {
    title: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
    marks: Vec<(f64, String)>,
    bands: Vec<(f64, f64, String)>,
    has_diagonal: bool,
    note: String,
}

impl Plot {
    /// A chart with nothing in it yet.
    pub fn new(title: &str, x: Axis, y: Axis) -> Self {
        let (series, marks, bands, note) = Default::default();
        Self { title: title.to_owned(), x, y, series, marks, bands, has_diagonal: false, note }
    }

    /// Adds a series, which gets the next colour, dashes and marker.
    pub fn series(mut self, mut series: Series) -> Self {
        series.look.get_or_insert(self.series.len());
        self.series.push(series);
        self
    }

    /// Adds a labelled vertical line.
    pub fn mark(mut self, x: f64, label: &str) -> Self {
        self.marks.push((x, label.to_owned()));
        self
    }

    /// Shades a labelled range of the horizontal axis.
    pub fn band(mut self, from: f64, to: f64, label: &str) -> Self {
        self.bands.push((from.min(to), from.max(to), label.to_owned()));
        self
    }

    /// Gives both axes one range, and draws the line on which they are equal.
    pub fn diagonal(mut self) -> Self {
        self.has_diagonal = true;
        self
    }

    /// Adds small print below the legend.
    pub fn note(mut self, text: &str) -> Self {
        self.note = text.to_owned();
        self
    }

    /// Draws it.
    pub fn to_svg(&self) -> Svg {
        Svg::of(self.clone(), &self.title, &self.note)
    }

    fn scales(&self, right: f64, top: f64, bottom: f64) -> (Scale, Scale) {
        let points = || self.series.iter().flat_map(|series| series.points.iter().copied());
        let mirrored = || points().filter(|_| self.has_diagonal);
        let xs = (points().map(|point| point.0).chain(mirrored().map(|point| point.1)))
            .chain(self.marks.iter().map(|mark| mark.0))
            .chain(self.bands.iter().flat_map(|band| [band.0, band.1]));
        let ys = points().map(|point| point.1).chain(mirrored().map(|point| point.0));
        let y = self.y.fit(ys, (bottom, top));
        let longest = y.ticks.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0);
        let left = LEFT.max(AXIS_LABEL + CHARACTER * longest as f64);
        (self.x.fit(xs, (left, right)), y)
    }

    fn draw_axes(&self, svg: &mut Svg, x: &Scale, y: &Scale) {
        let ((bottom, top), (left, right)) = (y.pixels, x.pixels);
        for (value, label) in &x.ticks {
            svg.line((x.at(*value), top), (x.at(*value), bottom), GRID, "");
            svg.text((x.at(*value), bottom + 18.0), label, MIDDLE);
        }
        for (value, label) in &y.ticks {
            svg.line((left, y.at(*value)), (right, y.at(*value)), GRID, "");
            svg.text((left - 7.0, y.at(*value) + 4.5), label, END);
        }
        svg.line((left, top), (left, bottom), MUTED, "");
        svg.line((left, bottom), (right, bottom), MUTED, "");
        svg.text(((left + right) / 2.0, bottom + 37.0), &self.x.label, MIDDLE);
        svg.upright_text((17.0, (top + bottom) / 2.0), &self.y.label);
    }
}

impl Chart for Plot {
    fn draw(&self, svg: &mut Svg) {
        let top = svg.height + 14.0;
        let bottom = top + (0.55 * svg.width).clamp(HEIGHTS.0, HEIGHTS.1);
        let (x, y) = self.scales(svg.width - RIGHT_MARGIN, top, bottom);
        for (from, to, label) in &self.bands {
            let (left, right) = (x.at(*from), x.at(*to));
            svg.rectangle([left, top, right - left, bottom - top], "#f1ead6", "");
            svg.text(((left + right) / 2.0, bottom - 6.0), label, MIDDLE);
        }
        self.draw_axes(svg, &x, &y);
        if self.has_diagonal {
            svg.line((x.at(x.low), y.at(x.low)), (x.at(x.high), y.at(x.high)), MUTED, "4 3");
        }
        for (place, (value, label)) in self.marks.iter().enumerate() {
            let (at, row) = (x.at(*value), top + 14.0 + 15.0 * (place % 4) as f64);
            svg.line((at, top), (at, bottom), INK, "4 3");
            match at + 5.0 + CHARACTER * label.chars().count() as f64 > x.pixels.1 {
                true => svg.text((at - 5.0, row), label, END),
                false => svg.text((at + 5.0, row), label, ""),
            }
        }
        for series in &self.series {
            let pixels: Vec<_> = series.points.iter().map(|p| (x.at(p.0), y.at(p.1))).collect();
            series.draw(svg, &pixels);
        }
        svg.height = bottom + 46.0;
        let names: Vec<&str> = self.series.iter().map(|series| series.name.as_str()).collect();
        svg.legend(&names, |svg, place, at| self.series[place].swatch(svg, at));
    }

    fn data(&self) -> Table {
        let mut table = Table::new("", "", "", "");
        let y_key = match self.x.label == self.y.label {
            true => format!("{} (vertical)", self.y.label),
            false => self.y.label.clone(),
        };
        let exact = |value: f64| Cell::real(Some(value), |_| String::new());
        // A series without a name only joins or repeats the points of others.
        let has_names = self.series.iter().any(|series| !series.name.is_empty());
        for series in self.series.iter().filter(|series| !series.name.is_empty() || !has_names) {
            for &(x, y) in &series.points {
                (table.row().field("series", Cell::text(&series.name)))
                    .field(&self.x.label, self.x.name_of(x).map_or_else(|| exact(x), Cell::text))
                    .field(&y_key, exact(y));
            }
        }
        table
    }
}
