//! Decides which format a text is in.

use std::path::Path;

use cutbench_cut_list as list;
use cutbench_input::ReadOptions;
use cutbench_input::internal::error::{Fault, quote};
use cutbench_input::internal::file_kind::describe_text;
use cutbench_input::internal::lengths::{ONE_STOCK_LENGTH, looks_like_length};
use cutbench_input::internal::lines::{Line, Lines};
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::numbers::{groups_thousands, looks_numeric};
use cutbench_input::internal::source::{MAX_ROW_BYTES, row_too_long};

use super::plain;
use crate::{Decimal, Problem};

pub(super) const INSTANCE: &[&str] = &["txt", "bpp", "csp", "dat", "vbp", "csv", "tsv"];
const TABLE: &[&str] = &["csv", "tsv", "tab"];

pub(super) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|e| found.eq_ignore_ascii_case(e)))
}

pub(super) fn parse_any(
    path: &Path,
    name: &str,
    text: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let foreign = !has_extension(path, INSTANCE);
    if let Some(kind) = describe_text(text) {
        return Err(Fault::foreign(1, kind));
    } else if let Some(index) = text.lines().position(|line| line.len() > MAX_ROW_BYTES) {
        return Err(Fault { foreign, ..row_too_long(index + 1) });
    } else if has_extension(path, &["mvp"]) {
        return Err(Fault::foreign(1, format!("this is an .mvp file, and {ONE_STOCK_LENGTH}")));
    }
    let Some(first) = Lines::new(text).next() else {
        return Err(Fault { foreign, ..Fault::at(1, "the file holds no data") });
    };
    let is_table = has_extension(path, TABLE);
    let is_esicup = first.text.starts_with('\'');
    let head_fields = first.fields().count();
    let starts_with_count = (head_fields == 1 || head_fields == 2 && !is_table)
        && first.fields().all(|field| field.parse::<Decimal>().is_ok());
    // A title such as `2026` may stand above a header.
    let may_have_header = is_table || !(is_esicup || starts_with_count && head_fields == 1);
    if let Some(layout) = may_have_header.then(|| list::find_header(text, options)).flatten() {
        return list::parse(name, &text.into(), &layout, options, notes);
    }
    let mut own_notes = Notes::default();
    let problems = if is_esicup {
        plain::parse_esicup(text, options, &mut own_notes)?
    } else if starts_with_count {
        let counted = plain::parse_counted(name, text, options, &mut own_notes);
        match unless_bare_list(counted, text, is_table, options.capacity)? {
            Some(problems) => problems,
            None => return list::parse_bare(name, &text.into(), options, notes),
        }
    } else if list::starts_bare(first.text, options) && (is_table || options.capacity.is_some()) {
        return list::parse_bare(name, &text.into(), options, notes);
    } else {
        return Err(unrecognised(path, text, first, options));
    };
    *notes = own_notes;
    if options.capacity.is_some_and(|capacity| !all_have(&problems, capacity)) {
        notes.add(first.number, "the file has its own capacity; --capacity is unused");
    }
    Ok(problems)
}

/// Settles what a file of bare numbers is, given how it reads with a count and a capacity at its
/// head. `None` means that it is a list of lengths.
fn unless_bare_list(
    counted: Result<Vec<Problem>, Fault>,
    text: &str,
    is_table: bool,
    capacity: Option<Decimal>,
) -> Result<Option<Vec<Problem>>, Fault> {
    let mut lines = Lines::new(text);
    let Some(first) = lines.next() else { return counted.map(Some) };
    let (first_line, width) = (first.number, first.fields().count());
    // `1 200` may be one length, and then it says nothing of the other lines.
    let is_even = groups_thousands(first.text, ' ')
        || lines.all(|line| line.fields().count() == width || !looks_numeric(line.text));
    let could_be_list = is_table || is_even && plain_numbers(text);
    let advised = |fault: Fault, advice: &str| Fault {
        cause: format!("{} ({advice})", fault.cause),
        ..fault
    };
    match (counted, capacity) {
        (counted, _) if !could_be_list => counted.map(Some),
        (Ok(read), Some(capacity))
            if !all_have(&read, capacity) && (is_table || width == 2 || read.len() > 1) =>
        {
            let cause = "this reads both as a BPP file and as a list of lengths; \
                         drop --capacity, or put the header `length` above the list";
            Err(Fault::at(first_line, cause))
        }
        (Ok(read), _) => Ok(Some(read)),
        (Err(fault), None) if is_table || width == 1 && !has_right_count(text) => {
            Err(advised(fault, "if this is a bare list of lengths, it needs --capacity"))
        }
        (Err(fault), None) => Err(fault),
        (Err(fault), Some(capacity)) if !is_table && has_head(text, width, capacity) => {
            Err(advised(fault, "if this is a bare list, put the header `length` above it"))
        }
        (Err(_), Some(_)) => Ok(None),
    }
}

/// The names in an OR-Library file are what no list has.
fn plain_numbers(text: &str) -> bool {
    Lines::new(text).take(3).all(|line| looks_like_length(line.text))
}

fn has_right_count(text: &str) -> bool {
    let mut lines = Lines::new(text);
    lines.next().is_some_and(|first| first.text.parse() == Ok(lines.count().saturating_sub(1)))
}

/// Whether the first two numbers look like a count and a capacity, though the count is wrong.
fn has_head(text: &str, width: usize, capacity: Decimal) -> bool {
    let number = |field: &str| field.parse().ok().map(Decimal::roughly);
    let mut lines = Lines::new(text);
    let head = lines.by_ref().take(3 - width).flat_map(Line::fields).filter_map(number);
    let [count, second] = head.collect::<Vec<_>>()[..] else { return false };
    let lengths = lines.map(|line| line.fields().next().and_then(number).unwrap_or(0.0));
    let (rows, longest) = lengths.fold((0.0, 0.0), |(rows, most), l| (rows + 1.0, l.max(most)));
    let is_near = (count - rows).abs() <= (count / 10.0).max(2.0);
    // A sorted list may start with two pieces that each fill a bar.
    let is_capacity = second == capacity.roughly() && (count != second || is_near);
    let stands_out = second > 1.1 * longest && rows >= 10.0 && is_near;
    count.fract() == 0.0 && (is_capacity || stands_out)
}

fn all_have(problems: &[Problem], capacity: Decimal) -> bool {
    problems.iter().all(|problem| problem.in_file_units(problem.instance.capacity()) == capacity)
}

/// Tells a damaged instance, which is mostly numbers, from a file of another kind.
fn unrecognised(path: &Path, text: &str, first: Line, options: &ReadOptions) -> Fault {
    let Line { number: line, text: first } = first;
    if first.starts_with("version https://git-lfs") {
        return Fault::at(line, "this is a Git LFS pointer; `git lfs pull` fetches the file");
    }
    let sample = || Lines::new(text).take(200);
    let numeric = sample().filter(|line| looks_numeric(line.text)).count();
    let is_table = has_extension(path, TABLE);
    let is_meant_as_list =
        is_table && options.capacity.is_some() && !first.to_lowercase().contains("opt");
    let foreign = 2 * numeric < sample().count()
        && !is_meant_as_list
        && !has_extension(path, &["bpp", "csp", "vbp"]);
    let has_columns = options.capacity.is_some() && first.contains([',', ';', '\t', '|']);
    let cause = if is_table || has_columns || options.length_column.is_some() {
        list::no_lengths(text, options)
    } else if foreign {
        "not an instance in BPP, CSP, OR-Library, ESICUP, .vbp or cut-list format".to_owned()
    } else {
        format!(
            "expected a count, a quoted name or a header with `length`, but found {}",
            quote(first)
        )
    };
    Fault { foreign, ..Fault::at(line, cause) }
}
