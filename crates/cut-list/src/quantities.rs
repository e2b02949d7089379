//! Columns that could hold the quantities, by their values.

use crate::counts::is_bore;
use crate::entries::Entry;
use crate::grid::Grid;
use crate::layout::Layout;
use crate::names::{name_words, unit_in_name};
use crate::sheet::UNCOMPUTED;
use crate::words::{COUNT, IDENTIFIER, LABEL, MEASURE, NAME, NUMBERING, REMARK, TOTAL};

/// The most columns that are tried as factors of a product, or named in a warning.
const MOST_CANDIDATES: usize = 12;

/// The columns with no meaning yet that hold whole numbers, not all of them one.
pub(crate) fn whole_columns(grid: &Grid, layout: &Layout) -> Vec<usize> {
    let columns = &layout.columns;
    // `No.` names the rows of most lists, and counts the bars of a schedule.
    let is_number = |&name: &usize| COUNT.names(&name_words(&layout.header[name]), |_| false);
    let is_whole = |&column: &usize| {
        let (mut whole, mut blank, mut has_many) = (0, 0, false);
        for row in grid.rows() {
            match (grid.count(row, column), grid.text(row, column)) {
                (Some(count), _) => (whole, has_many) = (whole + 1, has_many || count > 1),
                (None, "" | "-" | "–") => blank += 1,
                // One row may say `as needed`.
                (None, _) if 10 * (row - whole - blank + 1) <= grid.lines.len() => {}
                (None, _) => return false,
            }
        }
        has_many && 3 * whole >= blank
    };
    let open = columns.spare.iter().copied().chain(columns.name.filter(is_number));
    open.filter(is_whole).take(MOST_CANDIDATES).collect()
}

/// Whether neither its name nor its numbers show a column of whole numbers to be something else.
pub(crate) fn could_count(grid: &Grid, layout: &Layout, column: usize) -> bool {
    let (name, words) = (&layout.header[column], name_words(&layout.header[column]));
    let counts = Vec::from_iter(grid.rows().filter_map(|row| grid.count(row, column)));
    let least = counts.iter().copied().min().unwrap_or(0);
    let is_measure = MEASURE.occurs_in(&words)
        || is_bore(name, grid.rows().next().map(|row| grid.text(row, column)))
        || counts.len() > 1 && counts.iter().all(|angle| [0, 45, 90, 135].contains(angle))
        || words.last().is_some_and(|word| word != "in") && unit_in_name(name).is_some()
        || name.contains(['%', '€', '$', '£', '₽', '²', '³'])
        || ["(°", "[°", "kg", "кг", "(in)"].iter().any(|sign| name.to_lowercase().contains(sign))
        // The legs of a bent bar.
        || matches!(&words[..], [letter] if letter.len() == 1) && least >= 40;
    let has = |word: &str| words.iter().any(|own| own == word);
    let is_numbering = words.len() > 1 && COUNT.has(&words[words.len() - 1]) && !has("nos");
    let is_label = (LABEL.has_any(&words)
        || NUMBERING.occurs_in(&words)
        || NAME.has_any(&words)
        || is_numbering)
        && !(has("of") || TOTAL.has_any(&words));
    let is_code = least >= 1000 && counts.iter().any(|count| count % 10 != 0);
    let may_number = column == 0 || IDENTIFIER.has_any(&words);
    !(is_measure || is_label || is_code || REMARK.has_any(&words) || runs(&counts, may_number))
}

/// Whether they number the rows, perhaps with gaps, or afresh for each group.
fn runs(numbers: &[u64], is_expected: bool) -> bool {
    let steps = || numbers.windows(2).map(|pair| (pair[1].checked_sub(pair[0]), pair[1]));
    let all_by = |size: u64| numbers.len() > 1 && steps().all(|(step, _)| step == Some(size));
    let by_one = steps().filter(|(step, _)| *step == Some(1)).count();
    let goes_on = steps().all(|(step, to)| step.is_some_and(|step| step > 0) || to == 1);
    all_by(1) && (numbers[0] <= 1 || numbers.len() > 2 || is_expected)
        || all_by(10) && is_expected
        || goes_on
            && numbers.iter().any(|&number| number > 2)
            && by_one >= if is_expected { 2 } else { 3 }
            && 2 * by_one >= numbers.len() - 1
}

/// Says what other columns would make of a list in which each row counts as one piece, or in which
/// a number of members may multiply the quantities.
pub(crate) fn doubt(grid: &Grid, layout: &Layout, rows: &[Entry]) -> Option<String> {
    let columns = &layout.columns;
    let count =
        |entry: &Entry, column| grid.count(grid.row_at(entry.line)?, column).map(u128::from);
    let pieces = |column: usize| -> u128 {
        let each = |entry: &Entry| if Some(column) == columns.members { entry.quantity } else { 1 };
        let of_row = |entry| count(entry, column).unwrap_or(1) * u128::from(each(entry));
        rows.iter().map(of_row).fold(0, u128::saturating_add)
    };
    let read: u128 = rows.iter().map(|row| u128::from(row.quantity)).sum();
    let is_settled = !columns.is_quantity_vague || columns.members.is_some();
    if let Some(quantity) = columns.quantity.filter(|_| is_settled) {
        let members = columns.members.filter(|&members| pieces(members) != read)?;
        let (own, other) = (layout.name_of(quantity), layout.name_of(members));
        let (flag, all) = (layout.argument_for(&[members, quantity]), pieces(members));
        return Some(format!(
            "{own} makes {read} pieces; if it counts those of one of {other}, --quantity-column \
             {flag} makes {all} pieces"
        ));
    }
    let mut candidates = whole_columns(grid, layout);
    candidates.retain(|&column| could_count(grid, layout, column));
    // Of members, pieces in each and pieces in all, only the last is worth naming.
    let is_product = |&all: &usize| {
        let others = || candidates.iter().copied().filter(move |&other| other != all);
        let mut pairs =
            others().flat_map(|a| others().filter(move |&b| a < b).map(move |b| (a, b)));
        pairs.any(|(a, b)| {
            let product = |row| Some(count(row, a)? * count(row, b)?);
            rows.iter().all(|row| product(row) == count(row, all))
        })
    };
    if let Some(all) = candidates.iter().copied().find(is_product) {
        candidates = vec![all];
    }
    let offer = |&column: &usize| {
        let (name, flag) = (layout.name_of(column), layout.argument_for(&[column]));
        let all = pieces(column);
        format!("; if {name} holds the quantities, --quantity-column {flag} makes {all} pieces")
    };
    let is_uncomputed = |&&column: &&usize| {
        let words = name_words(&layout.header[column]);
        !(MEASURE.occurs_in(&words) || LABEL.has_any(&words) || NAME.has_any(&words))
            && grid.rows().any(|row| grid.text(row, column) == UNCOMPUTED)
    };
    let unknown = columns.unused.iter().find(is_uncomputed).map(|&column| {
        let name = layout.name_of(column);
        format!("; {name} may hold the quantities, but its formulas have no saved values")
    });
    let offers: String = candidates.iter().map(offer).chain(unknown).collect();
    let reading = match columns.quantity {
        Some(quantity) => format!("{} is taken as the quantity", layout.name_of(quantity)),
        None => ONE_ITEM_A_ROW.into(),
    };
    (!offers.is_empty()).then(|| format!("{reading}, which makes {read}{offers}"))
}

pub(crate) const ONE_ITEM_A_ROW: &str =
    "no column is named like `quantity`, so each row is one item";
