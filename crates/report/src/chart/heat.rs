//! Heat maps. Each tile carries its value as text, so none depends on its colour alone.

use super::svg::{CHARACTER, Chart, END, INK, MIDDLE, Svg, clipped};
use crate::table::{Cell, Table};

type Rgb = [u8; 3];

const LONGEST_LABEL: usize = 26;

#[derive(Clone, Debug)]
pub(crate) struct Tile {
    pub text: String,
    pub colour: Rgb,
    pub tip: String,
}

pub(crate) struct HeatMap<'a> {
    pub title: String,
    /// The label of the horizontal axis, and of each column.
    pub columns: (&'a str, Vec<String>),
    /// The label of the vertical axis, and of each row.
    pub rows: (&'a str, Vec<String>),
    /// Each with its row and column.
    pub tiles: Vec<(usize, usize, Tile)>,
    pub legend: Vec<(&'a str, Rgb)>,
    pub note: String,
}

/// The colour this share of the way from one to another.
pub(crate) fn blend(from: Rgb, to: Rgb, share: f64) -> Rgb {
    let mix = |a: u8, b: u8| f64::from(a) + share.clamp(0.0, 1.0) * (f64::from(b) - f64::from(a));
    [0, 1, 2].map(|channel| mix(from[channel], to[channel]).round() as u8)
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl HeatMap<'_> {
    pub fn to_svg(&self) -> Svg {
        let owned = |(label, names): &(&str, Vec<String>)| ((*label).to_owned(), names.clone());
        let legend = self.legend.iter().map(|&(name, colour)| (name.to_owned(), colour)).collect();
        let (columns, rows) = (owned(&self.columns), owned(&self.rows));
        Svg::of(
            Tiling { columns, rows, tiles: self.tiles.clone(), legend },
            &self.title,
            &self.note,
        )
    }
}

/// A [`HeatMap`] that owns its labels.
#[derive(Debug)]
struct Tiling {
    columns: (String, Vec<String>),
    rows: (String, Vec<String>),
    tiles: Vec<(usize, usize, Tile)>,
    legend: Vec<(String, Rgb)>,
}

/// The width of the longest label.
fn longest(labels: &[String]) -> f64 {
    let most = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
    most.min(LONGEST_LABEL) as f64 * (CHARACTER - 0.8)
}

impl Tiling {
    /// Where the tiles start, and the width of each.
    fn layout(&self, offered: f64) -> (f64, f64) {
        let left = 36.0 + longest(&self.rows.1);
        let characters = self.tiles.iter().map(|tile| tile.2.text.chars().count()).max();
        let least = 5.0 + CHARACTER * characters.unwrap_or(0).clamp(2, 8) as f64;
        (left, ((offered - 10.0 - left) / self.columns.1.len() as f64).clamp(least, 80.0))
    }
}

impl Chart for Tiling {
    fn width(&self, offered: f64) -> f64 {
        let (left, width) = self.layout(offered);
        offered.max(left + width * self.columns.1.len() as f64 + 10.0)
    }

    fn draw(&self, svg: &mut Svg) {
        let (columns, rows) = (&self.columns.1, &self.rows.1);
        let (left, width) = self.layout(svg.width);
        let height = if rows.len() > 20 { 15.0 } else { 22.0 };
        let right = left + width * columns.len() as f64;
        let is_slanted = longest(columns) > width - 3.0;
        svg.text(((left + right) / 2.0, svg.height + 20.0), &self.columns.0, MIDDLE);
        let top = svg.height + 42.0 + if is_slanted { longest(columns) - 8.0 } else { 0.0 };
        for (place, label) in columns.iter().enumerate() {
            let (x, label) = (left + width * (place as f64 + 0.5), clipped(label, LONGEST_LABEL));
            match is_slanted {
                true => svg.text(
                    (5.0 - top, x + 4.0),
                    &label,
                    r#"transform="rotate(-90)" font-size="12""#,
                ),
                false => svg.text((x, top - 5.0), &label, &format!(r#"{MIDDLE} font-size="12""#)),
            }
        }
        let baseline = |row: usize| top + height * (row as f64 + 0.5) + 3.5;
        for (row, label) in rows.iter().enumerate() {
            let style = format!(r#"{END} font-size="12""#);
            svg.text((left - 5.0, baseline(row)), &clipped(label, LONGEST_LABEL), &style);
        }
        for (row, column, tile) in &self.tiles {
            let (x, y) = (left + width * *column as f64, top + height * *row as f64);
            svg.rectangle([x, y, width - 1.0, height - 1.0], &hex(tile.colour), &tile.tip);
            let [red, green, blue] = tile.colour.map(u32::from);
            let ink = if 3 * red + 6 * green + blue < 1250 { "#fff" } else { INK };
            let style = format!(r#"{MIDDLE} font-size="11" fill="{ink}" pointer-events="none""#);
            svg.text((x + width / 2.0 - 0.5, baseline(*row)), &tile.text, &style);
        }
        let bottom = top + height * rows.len() as f64;
        svg.upright_text((17.0, (top + bottom) / 2.0), &self.rows.0);
        svg.height = bottom + 6.0;
        let names: Vec<&str> = self.legend.iter().map(|entry| entry.0.as_str()).collect();
        svg.legend(&names, |svg, place, (x, y)| {
            svg.rectangle([x, y - 6.0, 26.0, 12.0], &hex(self.legend[place].1), "");
        });
    }

    fn data(&self) -> Table {
        let mut table = Table::new("", "", "", "");
        for (row, column, tile) in &self.tiles {
            // A sign after the value qualifies it, and would keep a program from reading a number.
            let value = tile.text.trim_end_matches(['?', '+', '*']);
            (table.row().field(&self.rows.0, Cell::text(&self.rows.1[*row])))
                .field(&self.columns.0, Cell::text(&self.columns.1[*column]))
                .field("value", Cell::text(value))
                .field("mark", Cell::text(&tile.text[value.len()..]))
                .field("detail", Cell::text(&tile.tip));
        }
        table
    }
}
