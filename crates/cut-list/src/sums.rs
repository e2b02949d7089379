//! Holds the rows of a list against its rows of totals, which show a row that was lost or misread.

use cutbench_input::internal::error::Fault;
use cutbench_input::internal::notes::Notes;

use crate::counts::is_total;
use crate::layout::{Layout, split};
use crate::totals::{Figures, Label};
use crate::words::{COUNTED, words};

/// A total may add up the rows since any of this many totals above it.
const MOST_LEVELS: usize = 200;
/// A total may be in another unit than the rows.
const SCALES: [f64; 6] = [1.0, 1e-3, 1e-2, 1e3, 12.0, 1.0 / 12.0];

/// The sums from the top of the list.
#[derive(Clone, Copy, Default)]
struct Sums {
    rows: f64,
    pieces: f64,
    lengths: f64,
    all_pieces: f64,
    total_lengths: f64,
}

impl Sums {
    fn plus(self, row: &Figures) -> Self {
        let (length, quantity) = (row.length.unwrap_or(0.0), row.quantity.unwrap_or(1) as f64);
        Self {
            rows: self.rows + 1.0,
            pieces: self.pieces + quantity,
            lengths: self.lengths + length,
            all_pieces: self.all_pieces + length * quantity,
            total_lengths: self.total_lengths + row.total_length.unwrap_or(0.0),
        }
    }

    fn since(self, start: Self) -> Self {
        Self {
            rows: self.rows - start.rows,
            pieces: self.pieces - start.pieces,
            lengths: self.lengths - start.lengths,
            all_pieces: self.all_pieces - start.all_pieces,
            total_lengths: self.total_lengths - start.total_lengths,
        }
    }

    /// Whether a row's figures are these sums. Lengths may be above them by the share `allowance`.
    fn are_those_of(&self, row: &Figures, allowance: f64) -> bool {
        let is_sum = |stated: f64, sums: [f64; 2]| {
            let ratios =
                sums.into_iter().flat_map(|sum| SCALES.map(|scale| stated / (sum * scale)));
            ratios.into_iter().any(|ratio| (0.99..=1.01 + allowance).contains(&ratio))
        };
        let is_count = |stated: f64| [self.pieces, self.rows].contains(&stated);
        let is_length = |stated: f64| is_sum(stated, [self.lengths, self.all_pieces]);
        match (row.quantity.map(|quantity| quantity as f64), row.total_length, row.length) {
            // A lone figure may stand in whichever column comes last.
            (Some(stated), None, None) => {
                is_count(stated) || stated > self.pieces && is_length(stated)
            }
            (Some(stated), ..) => is_count(stated),
            (None, Some(stated), _) => {
                is_sum(stated, [self.total_lengths, self.all_pieces]) || is_count(stated)
            }
            (None, None, Some(stated)) => is_length(stated) || is_count(stated),
            (None, None, None) => true,
        }
    }
}

/// The first row of totals that adds up no run of rows. What a subtotal covers is less sure, and
/// so is a length that may allow for waste, so those are only doubted.
pub(crate) fn contradiction(rows: &[Figures], totals: &[bool], notes: &mut Notes) -> Option<Fault> {
    let (mut so_far, mut marks) = (Sums::default(), Vec::new());
    for (row, &is_total) in rows.iter().zip(totals) {
        match is_total {
            true => marks.push((row, so_far)),
            false => so_far = so_far.plus(row),
        }
    }
    let mut is_doubted = false;
    for (place, &(row, here)) in marks.iter().enumerate().filter(|(_, mark)| mark.0.is_about_all) {
        let adds_up = |allowance: f64| {
            let above = marks[..place].iter().rev().take(MOST_LEVELS).map(|it| here.since(it.1));
            let below = marks[place + 1..].iter().take(MOST_LEVELS).map(|it| it.1.since(here));
            let mut runs = [here, so_far, so_far.since(here)].into_iter().chain(above).chain(below);
            runs.any(|sums| sums.are_those_of(row, allowance))
        };
        if adds_up(0.0) {
            continue;
        }
        let start = marks[..place].last().map_or(Sums::default(), |mark| mark.1);
        let read = [here.since(start), so_far].into_iter().find(|sums| sums.rows > 0.0)?;
        let cause = match row.quantity {
            Some(stated) => {
                format!("this total is {stated} pieces, but the rows make {}", read.pieces)
            }
            None => {
                format!("this total is not the length of the {} pieces that were read", read.pieces)
            }
        };
        if row.label != Label::Subtotal && !adds_up(0.15) {
            return Some(Fault::at(
                row.line,
                format!("the list contradicts this reading: {cause}"),
            ));
        } else if !std::mem::replace(&mut is_doubted, true) {
            notes.doubt(row.line, cause);
        }
    }
    None
}

/// The same for a line such as `Total pieces,16` above the header.
pub(crate) fn above_header(
    text: &str,
    layout: &Layout,
    rows: &[Figures],
    totals: &[bool],
) -> Option<Fault> {
    let parts = rows.iter().zip(totals).filter_map(|(row, is_total)| (!is_total).then_some(row));
    let read = parts.fold(Sums::default(), Sums::plus);
    // A number of bars may be that of the stock.
    let is_label = |cell: &String| is_total(&words(cell)) && !COUNTED.has_any(&words(cell));
    (1..layout.header_line).zip(text.lines()).find_map(|(line, text)| {
        let cells = split(text, layout.delimiter);
        let mut after = cells.iter().skip_while(|cell| !is_label(cell)).skip(1);
        let stated = f64::from(after.find(|cell| !cell.is_empty())?.parse::<u32>().ok()?);
        let cause = format!(
            "the list contradicts this reading: this total is {stated} pieces, but the rows make {}",
            read.pieces
        );
        (stated != read.pieces && stated != read.rows).then(|| Fault::at(line, cause))
    })
}
