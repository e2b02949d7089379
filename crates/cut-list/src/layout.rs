//! Finds a cut list's separator and its header.

use cutbench_input::ReadOptions;
use cutbench_input::internal::error::{Fault, listed, quote, quote_all};
use cutbench_input::internal::lengths::looks_like_length;
use cutbench_input::internal::lines::{Lines, starts_comment};
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::numbers::{ambiguous, groups_thousands, looks_numeric};
use cutbench_input::{DecimalMark, Unit};

use crate::columns::{Columns, choose};
use crate::words::comparable;

/// Stands for the separator of a list with one column.
const NO_DELIMITER: u8 = 0x1f;
const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b'|'];
const HEADER_SEARCH_LINES: usize = 100;
const MAX_HEADER_BYTES: usize = 1 << 16;

#[derive(Clone, Debug)]
pub struct Layout {
    pub(crate) delimiter: u8,
    /// Data starts after this many lines.
    pub(crate) header_line: usize,
    /// A name for each column, which without a header is its number.
    pub(crate) header: Vec<String>,
    pub(crate) columns: Columns,
}

impl Layout {
    /// A column's name, or its number where the name does not tell it from the others.
    pub(crate) fn name_of(&self, column: usize) -> String {
        let name = &self.header[column];
        match self.header.iter().filter(|other| *other == name).count() {
            _ if name.is_empty() => format!("column {}", column + 1),
            1 => quote(name),
            _ => format!("{} in column {}", quote(name), column + 1),
        }
    }

    /// What names a column, or the product of two, on a command line.
    pub(crate) fn argument_for(&self, columns: &[usize]) -> String {
        let word = |&column: &usize| {
            let name = &self.header[column];
            let is_alike = |other: &&String| comparable(other) == comparable(name);
            let is_usable = self.header.iter().filter(is_alike).count() == 1
                && (1..=40).contains(&name.chars().count())
                && !name.contains(|c: char| c.is_control() || "'*".contains(c))
                && !name.starts_with('-');
            if is_usable { name.clone() } else { (column + 1).to_string() }
        };
        let text = Vec::from_iter(columns.iter().map(word)).join("*");
        if text.chars().all(char::is_alphanumeric) { text } else { format!("'{text}'") }
    }

    pub(crate) fn names_of(&self, columns: &[usize]) -> String {
        listed(columns.iter().map(|&column| self.name_of(column)))
    }
}

pub(crate) fn reader<R: std::io::Read>(input: R, delimiter: u8) -> csv::Reader<R> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(input)
}

pub(crate) fn split(line: &str, delimiter: u8) -> Vec<String> {
    // Setting up a reader costs far more than a line does.
    if !line.contains('"') && delimiter.is_ascii() {
        let line = line.trim_start_matches('\u{feff}');
        return line.split(char::from(delimiter)).map(|cell| cell.trim().to_owned()).collect();
    }
    let record = reader(line.as_bytes(), delimiter).into_records().next().and_then(Result::ok);
    record.unwrap_or_default().iter().map(|cell| cell.trim().to_owned()).collect()
}

fn width(cells: &[String]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

/// The separators that a line may have.
fn delimiters(line: &str, options: &ReadOptions) -> Vec<u8> {
    let used = DELIMITERS.into_iter().filter(|&sign| line.contains(char::from(sign)));
    options.delimiter.map_or_else(|| used.chain([NO_DELIMITER]).collect(), |chosen| vec![chosen])
}

/// The layout if `line`, which ends on line `number` of the text, is the header.
fn header_layout(text: &str, number: usize, line: &str, options: &ReadOptions) -> Option<Layout> {
    let below = text.lines().skip(number).take(HEADER_SEARCH_LINES);
    let mut below = below.filter(|line| line.contains(char::is_numeric));
    let sample = below.next().filter(|line| line.len() <= MAX_HEADER_BYTES).unwrap_or_default();
    delimiters(line, options).into_iter().find_map(|delimiter| {
        let header = split(line, delimiter);
        let columns = choose(&header, &split(sample, delimiter), options)?;
        // `Stock length,6000` describes the list; `# lengths` is a comment unless it has columns.
        let is_header =
            !header[columns.length].is_empty() && (!starts_comment(line) || width(&header) > 1);
        is_header.then_some(Layout { delimiter, header_line: number, header, columns })
    })
}

/// The last header above the first row of data, so that a title such as `Cuts` is not taken for it.
pub fn find_header(text: &str, options: &ReadOptions) -> Option<Layout> {
    let mut found: Option<Layout> = None;
    for (index, line) in text.lines().enumerate().take(HEADER_SEARCH_LINES) {
        if found.as_ref().is_some_and(|layout| layout.header_line > index) {
            continue;
        }
        let is_data = |layout: &Layout| {
            let cells = split(line, layout.delimiter);
            cells.get(layout.columns.length).is_some_and(|cell| looks_like_length(cell))
        };
        if line.len() > MAX_HEADER_BYTES || found.as_ref().is_some_and(is_data) {
            break;
        }
        let is_header = |layout: &Layout| {
            !layout.header.iter().any(|cell| looks_like_length(cell))
                && found.as_ref().is_none_or(|earlier| {
                    let is_poorer =
                        earlier.columns.quantity.is_some() && layout.columns.quantity.is_none();
                    !is_poorer && !is_row_of_units(layout)
                })
        };
        // A spreadsheet's cell with a line break, as in "Length\n(mm)".
        let rest = (line.matches('"').count() % 2 == 1).then(|| text.lines().nth(index + 1));
        let rest = rest.flatten().filter(|rest| rest.len() <= MAX_HEADER_BYTES);
        let wrapped = rest
            .and_then(|rest| header_layout(text, index + 2, &format!("{line} {rest}"), options));
        let unwrapped = || header_layout(text, index + 1, line, options).filter(is_header);
        found = wrapped.filter(is_header).or_else(unwrapped).or(found);
    }
    found
}

/// With columns named by number, any row of words would do as a header.
fn is_row_of_units(layout: &Layout) -> bool {
    Unit::named(layout.header[layout.columns.length].trim_matches(['(', ')', '[', ']'])).is_some()
}

/// Why no header was found, with the columns of the widest line that could be one.
pub fn no_lengths(text: &str, options: &ReadOptions) -> String {
    let lines = text.lines().take(HEADER_SEARCH_LINES).filter(|l| l.len() <= MAX_HEADER_BYTES);
    let rows = lines.flat_map(|line| delimiters(line, options).into_iter().map(|d| split(line, d)));
    let names = rows
        .map(|row| row.into_iter().filter(|cell| !cell.is_empty()).collect::<Vec<_>>())
        .filter(|row| !row.is_empty() && !row.iter().any(|cell| looks_like_length(cell)))
        .min_by_key(|row| std::cmp::Reverse(row.len()));
    let among = names.map_or(String::new(), |names| format!(" among {}", quote_all(names)));
    match &options.length_column {
        Some(wanted) => format!("found no column {}{among}", quote(wanted)),
        None => format!(
            "found no column of lengths{among}; --length-column names it, or gives its number"
        ),
    }
}

/// Whether a list with no header could start with this line.
pub fn starts_bare(line: &str, options: &ReadOptions) -> bool {
    let number = options.length_column.as_ref().and_then(|name| name.parse::<usize>().ok());
    let column = number.unwrap_or(1).saturating_sub(1);
    let has_length =
        |delimiter| split(line, delimiter).get(column).is_some_and(|cell| looks_like_length(cell));
    looks_numeric(line) || delimiters(line, options).into_iter().any(has_length)
}

/// Whether spaces part a length from its quantity on every line, and do not just group thousands.
pub(crate) fn is_spaced(text: &str) -> bool {
    let is_pair = |text: &str| {
        let is_number = |field: &str| looks_numeric(field) && !field.contains([';', '|', '"']);
        text.split_whitespace().count() == 2
            && text.split_whitespace().all(|field| is_number(field) && !field.ends_with(','))
            && text.is_ascii()
    };
    let is_grouped =
        |text: &str| groups_thousands(text.split(['.', ',']).next().unwrap_or(""), ' ');
    Lines::new(text).all(|line| is_pair(line.text))
        && !Lines::new(text).all(|line| is_grouped(line.text))
}

/// A list with no header is read as lengths, then quantities, unless the user numbers its columns.
pub(crate) fn without_header(
    text: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Layout, Fault> {
    let lines = Lines::new(text);
    let used = |sign: &u8| lines.clone().any(|line| line.text.contains(char::from(*sign)));
    let mut delimiter = options.delimiter.or(DELIMITERS.into_iter().find(used));
    if options.delimiter.is_none() && delimiter == Some(b',') {
        let grouped = lines.clone().find(|line| groups_thousands(line.text, ','));
        match (options.decimal, grouped) {
            (Some(DecimalMark::Comma), _) | (Some(DecimalMark::Point), Some(_)) => delimiter = None,
            (None, Some(line)) => {
                let or_columns = ", or --delimiter , to read a length and a quantity";
                return Err(ambiguous(line.number, line.text, or_columns));
            }
            (_, None) => {}
        }
    }
    let delimiter = delimiter.unwrap_or(NO_DELIMITER);
    let first = lines.clone().next().ok_or_else(|| Fault::at(1, "the file holds no data"))?;
    let width = width(&split(first.text, delimiter)).max(1);
    let mut options = options.clone();
    if options.length_column.is_none() {
        let numbers = first.text.split(|c: char| c.is_whitespace() || c == char::from(delimiter));
        let numbers = Vec::from_iter(numbers.filter(|field| !field.is_empty()));
        let is_grouped = groups_thousands(first.text.split(['.', ',']).next().unwrap_or(""), ' ');
        let is_row = width > 2 || width == 1 && numbers.len() > 2 && !is_grouped;
        if is_row && numbers.iter().all(|field| looks_numeric(field)) {
            let cause = format!(
                "{} has {} numbers; if they are all lengths, put one length on each line, and \
                 otherwise add a header that names the columns",
                quote(first.text),
                numbers.len()
            );
            return Err(Fault::at(first.number, cause));
        } else if width > 2 {
            let cause = format!(
                "{} has {width} columns; add a header to name them, or give their numbers with \
                 --length-column and --quantity-column",
                quote(first.text)
            );
            return Err(Fault::at(first.number, cause));
        }
        options.length_column = Some("1".into());
        options.quantity_column.get_or_insert(if width == 2 { "2" } else { "none" }.into());
        let has_quantities = options.quantity_column.as_deref() != Some("none");
        let columns = if has_quantities { "lengths, then quantities" } else { "lengths" };
        notes.add(first.number, format!("no header, so read as {columns}"));
    }
    let header: Vec<String> = (1..=width).map(|number| number.to_string()).collect();
    let columns = choose(&header, &[], &options);
    let columns = columns.ok_or_else(|| Fault::at(first.number, no_lengths("", &options)))?;
    Ok(Layout { delimiter, header_line: 0, header, columns })
}
