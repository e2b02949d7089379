//! Horizontal bars of shares.

use super::COLOURS;
use super::svg::{Chart, END, GRID, MIDDLE, Svg, clipped};
use crate::number::percent;
use crate::table::{Cell, Table};

const LEFT: f64 = 110.0;
const BAR: f64 = 11.0;
/// One dark and one light, so that they differ in print.
const FILLS: [&str; 2] = [COLOURS[0], COLOURS[5]];

/// Two shares for each named row.
pub(crate) fn bars(title: &str, legend: [&str; 2], rows: &[(&str, [f64; 2])]) -> Svg {
    let rows = rows.iter().map(|&(name, shares)| (name.to_owned(), shares)).collect();
    Svg::of(Bars { legend: legend.map(String::from), rows }, title, "")
}

#[derive(Debug)]
struct Bars {
    legend: [String; 2],
    rows: Vec<(String, [f64; 2])>,
}

impl Chart for Bars {
    fn draw(&self, svg: &mut Svg) {
        let (rows, full) = (&self.rows, svg.width - LEFT - 48.0);
        let (top, step) = (svg.height + 10.0, 2.0 * BAR + 10.0);
        let bottom = top + step * rows.len() as f64;
        for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
            let x = LEFT + share * full;
            svg.line((x, top), (x, bottom), GRID, "");
            svg.text((x, bottom + 16.0), &percent(share), MIDDLE);
        }
        for (place, (name, shares)) in rows.iter().enumerate() {
            let y = top + step * place as f64 + 4.0;
            svg.text((LEFT - 8.0, y + BAR + 5.0), &clipped(name, 12), END);
            for ((share, fill), y) in shares.iter().zip(FILLS).zip([y, y + BAR + 1.0]) {
                let length = share.clamp(0.0, 1.0) * full;
                svg.rectangle([LEFT, y, length, BAR], fill, "");
                svg.text(
                    (LEFT + length + 4.0, y + BAR - 1.5),
                    &percent(*share),
                    r#"font-size="11""#,
                );
            }
        }
        svg.upright_text((17.0, (top + bottom) / 2.0), "Cut");
        svg.text((LEFT + full / 2.0, bottom + 35.0), "Share", MIDDLE);
        svg.height = bottom + 42.0;
        svg.legend(&self.legend.each_ref().map(String::as_str), |svg, place, (x, y)| {
            svg.rectangle([x, y - BAR / 2.0, 26.0, BAR], FILLS[place], "");
        });
    }

    fn data(&self) -> Table {
        let mut table = Table::new("", "", "", "");
        for (name, shares) in &self.rows {
            let mut row = table.row();
            row.field("cut", Cell::text(name));
            for (key, &share) in self.legend.iter().zip(shares) {
                row.field(key, Cell::real(Some(share), percent));
            }
        }
        table
    }
}
