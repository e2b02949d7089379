//! Finds rows of totals, by their labels and by their sums.

use cutbench_input::internal::error::Fault;
use cutbench_input::internal::notes::Notes;

use crate::columns::Columns;
use crate::counts::is_count;
use crate::records::Record;
use crate::words::{AVERAGE, GRAND, LENGTH, SUBTOTAL, TOTAL, words};

/// How surely a row's text calls it a total.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Label {
    None,
    /// Alone, which a part of the middle size may be called too.
    Average,
    /// Among other words, as in `Total oak` and in `Total station bracket`.
    Partial,
    /// Alone, which a customer's name could still be.
    Total,
    Subtotal,
}

impl Label {
    pub fn of(record: &Record, columns: &Columns) -> Self {
        let is_named = columns.name.is_some_and(|column| !record.text(column).is_empty());
        let of_column = |(column, cell): (usize, &str)| {
            let has_words = cell.contains(|c: char| c.is_alphabetic() || !c.is_ascii());
            if !has_words || is_named && columns.remarks.contains(&column) {
                return Self::None;
            }
            let is_beside_name = is_named && column > 0 && Some(column) != columns.name;
            match Self::of_cell(cell) {
                Self::Partial | Self::Average if is_beside_name => Self::None,
                Self::Total if is_beside_name => Self::Partial,
                label => label,
            }
        };
        record.cells().enumerate().map(of_column).max().unwrap_or(Self::None)
    }

    fn of_cell(cell: &str) -> Self {
        let words = words(cell);
        let is_prefix = |word: &str| ["sub", "sous", "ara"].contains(&word);
        let is_total = |word: &String| TOTAL.has(word) || SUBTOTAL.has(word) && !is_prefix(word);
        let may_join = |word: &String| {
            is_total(word) || is_prefix(word) || GRAND.has(word) || LENGTH.has(word)
        };
        match (words.iter().any(is_total), words.iter().all(may_join)) {
            _ if words == ["i", "alt"] => Self::Total,
            _ if AVERAGE.names(&words, |word| LENGTH.has(word)) => Self::Average,
            (false, _) => Self::None,
            (true, _) if SUBTOTAL.has_any(&words[..1]) => Self::Subtotal,
            (true, true) => Self::Total,
            (true, false) => Self::Partial,
        }
    }
}

/// What a row says that bears on whether it is a total. A number is `None` if it is not there.
#[derive(Clone, Copy)]
pub(crate) struct Figures {
    pub line: usize,
    pub label: Label,
    pub is_named: bool,
    pub length: Option<f64>,
    pub quantity: Option<u64>,
    /// The number in the column of total lengths.
    pub total_length: Option<f64>,
    /// Whether it is labelled as a total, and says nothing of what it is the total of.
    pub is_about_all: bool,
}

/// Whether a row has no words but those for a total, and so is about the rows around it.
pub(crate) fn is_about_all(record: &Record, columns: &Columns) -> bool {
    record.cells().enumerate().all(|(column, cell)| match Label::of_cell(cell) {
        Label::Partial | Label::Total | Label::Subtotal => {
            let is_total = |word: &str| TOTAL.has(word) || SUBTOTAL.has(word) || GRAND.has(word);
            words(cell).iter().all(|word| is_total(word) || is_count(word) || word == "of")
        }
        _ => {
            cell.is_empty()
                || cell.starts_with(char::is_numeric) && !columns.materials.contains(&column)
        }
    })
}

#[derive(Clone, Copy, Default)]
struct Sums {
    rows: usize,
    named_rows: usize,
    lengths: f64,
    all_pieces: f64,
    quantity: u64,
}

impl Sums {
    fn plus(self, row: &Figures) -> Self {
        let (length, quantity) = (row.length.unwrap_or(0.0), row.quantity.unwrap_or(1));
        Self {
            rows: self.rows + 1,
            named_rows: self.named_rows + usize::from(row.is_named),
            lengths: self.lengths + length,
            all_pieces: self.all_pieces + length * quantity as f64,
            quantity: self.quantity.saturating_add(quantity),
        }
    }

    fn has_length_of(&self, row: &Figures) -> bool {
        let is_close = |sum: f64| row.length.is_some_and(|l| (l - sum).abs() < 1e-9 * sum);
        is_close(self.lengths) || is_close(self.all_pieces)
    }

    /// A sheet shows a mean rounded, and may take it over the rows or over the pieces.
    fn has_mean_of(&self, row: &Figures) -> bool {
        let means = [self.lengths / self.rows as f64, self.all_pieces / self.quantity as f64];
        let is_close = |mean: &f64| row.length.is_some_and(|l| (l - mean).abs() < 0.005 * mean);
        self.rows > 1 && means.iter().any(is_close)
    }

    /// A sheet may count the rows in place of the pieces, or leave the quantity out.
    fn has_both_of(&self, row: &Figures) -> bool {
        let counts = |quantity| [self.quantity, self.rows as u64].contains(&quantity);
        self.has_length_of(row) && row.quantity.is_none_or(counts)
    }

    /// One row's quantity equals another's too often to mean anything.
    fn has_quantity_of(&self, row: &Figures) -> bool {
        self.rows > 1 && row.quantity == Some(self.quantity)
    }
}

/// Says of each row whether it is a total. `has_quantities` is whether the list has such a column.
pub(crate) fn find(
    rows: &[Figures],
    has_quantities: bool,
    notes: &mut Notes,
) -> Result<Vec<bool>, Fault> {
    let is_unlabelled = |row: &&Figures| row.label == Label::None;
    let whole_list = rows.iter().filter(is_unlabelled).fold(Sums::default(), Sums::plus);
    let last_part = rows.iter().rposition(|row| row.label < Label::Total && row.length.is_some());
    let (mut group, mut so_far) = (Sums::default(), Sums::default());
    let mut totals = Vec::with_capacity(rows.len());
    for (place, row) in rows.iter().enumerate() {
        // A total may also stand above the rows that it adds up.
        let adds_up = |is_sum: fn(&Sums, &Figures) -> bool| {
            let below = rows[place + 1..].iter().take_while(is_unlabelled);
            let sums = [group, so_far, whole_list, below.fold(Sums::default(), Sums::plus)];
            sums.iter().any(|sums| is_sum(sums, row))
        };
        let is_total = match row.label {
            Label::None => is_unlabelled_total(row, [group, so_far], has_quantities, notes),
            Label::Subtotal => true,
            Label::Average => {
                row.length.is_none() || [group, so_far].iter().any(|sums| sums.has_mean_of(row))
            }
            _ if row.length.is_none() || adds_up(Sums::has_both_of) => true,
            Label::Total if adds_up(Sums::has_length_of) || adds_up(Sums::has_quantity_of) => true,
            Label::Total if last_part < Some(place) => true,
            Label::Total => {
                let cause =
                    "this may be a row of totals or of items; remove it, or rename its label";
                return Err(Fault::at(row.line, cause));
            }
            Label::Partial => {
                let note =
                    "this row speaks of a total but adds up no others, so it is cut as parts";
                notes.add_for_row(row.line, note, || note.into());
                false
            }
        };
        if is_total {
            let is_mean = row.label == Label::Average;
            notes.passed_over(row.line, if is_mean { "a row of means" } else { "a row of totals" });
            group = Sums::default();
        } else {
            (group, so_far) = (group.plus(row), so_far.plus(row));
        }
        totals.push(is_total);
    }
    Ok(totals)
}

/// A row that adds up those above it is a total if it also lacks something that they have.
fn is_unlabelled_total(
    row: &Figures,
    above: [Sums; 2],
    has_quantities: bool,
    notes: &mut Notes,
) -> bool {
    let adds_up = |sums: &&Sums| {
        sums.rows > 1
            && (row.length.is_some() || row.quantity.is_some())
            && (row.length.is_none() || sums.has_length_of(row))
            && (row.quantity.is_none() || sums.has_quantity_of(row))
    };
    let Some(sums) = above.iter().find(adds_up) else { return false };
    let lacks_number = row.length.is_none() || has_quantities && row.quantity.is_none();
    let lacks_name = sums.named_rows == sums.rows;
    if !row.is_named && (lacks_number || lacks_name && has_quantities) {
        return true;
    }
    if has_quantities || lacks_name {
        let note = "this row equals the sum of those above it, but is cut as parts; remove it if \
                    it is a total";
        notes.add_for_row(row.line, note, || note.into());
    }
    false
}
