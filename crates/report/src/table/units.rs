//! Times in one unit and with the same decimals, as a printed table has them.

use super::{Cell, Table, Value};

const TIME: &str = "Time";

/// Decimals that give two digits of the shorter of these times.
pub(crate) fn decimal_places(mut times: Vec<f64>) -> usize {
    times.sort_by(f64::total_cmp);
    let short = times.get(times.len() / 4).copied().unwrap_or(1.0);
    2 + [0.1, 0.01, 0.001].iter().filter(|&&step| short < step).count()
}

/// A value with this many decimals, which is shown as zero only if it is.
pub(crate) fn fixed(value: f64, places: usize) -> String {
    let least = 0.1f64.powi(places as i32);
    match value > 0.0 && value < least / 2.0 {
        true => format!("<{least:.places$}"),
        false => format!("{value:.places$}"),
    }
}

/// The seconds of a cell that shows them with a unit, and any marks that stand before them.
fn shown_time(cell: &Cell) -> Option<(&str, f64)> {
    let Value::Real(seconds) = cell.value else { return None };
    let number = cell.text.strip_suffix('s')?.trim_end_matches(['m', 'µ']);
    Some((number.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.'), seconds))
}

impl Table {
    /// Moves the unit of times from the cells, where it varies, into the headings.
    pub fn align_times(&mut self) {
        let times = |place: usize| {
            let cells = self.rows.iter().filter_map(move |row| row.get(place));
            cells.filter_map(shown_time).map(|(_, seconds)| seconds)
        };
        let is_of_times = |&place: &usize| {
            let column = &self.columns[place];
            (column.title == TIME || column.group == TIME) && times(place).next().is_some()
        };
        let places = Vec::from_iter((0..self.columns.len()).filter(is_of_times));
        let all = Vec::from_iter(places.iter().flat_map(|&place| times(place)));
        let (unit, factor) = if all.iter().all(|&s| s < 1.0) { ("ms", 1e3) } else { ("s", 1.0) };
        let decimals = decimal_places(all.iter().map(|seconds| factor * seconds).collect());
        for place in places {
            let column = &mut self.columns[place];
            let heading = if column.title == TIME { &mut column.title } else { &mut column.group };
            *heading = format!("{TIME} ({unit})");
            for cell in self.rows.iter_mut().filter_map(|row| row.get_mut(place)) {
                if let Some((marks, seconds)) = shown_time(cell) {
                    cell.text = format!("{marks}{}", fixed(factor * seconds, decimals));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::seconds;

    #[test]
    fn times_share_a_unit_and_keep_their_marks() {
        let mut table = Table::new("", "", "", "");
        for (time, is_censored) in [(Some(0.000567), false), (Some(0.0359), true), (None, false)] {
            let cell = Cell::real(time, seconds).censored_if(is_censored);
            table.row().number(("", TIME), "seconds", cell);
        }
        table.align_times();
        assert_eq!(table.columns[0].title, "Time (ms)");
        assert_eq!([0, 1, 2].map(|row| &table.cell(row, 0).text), ["0.57", "†35.90", "–"]);
    }
}
