//! Decides which format a text is in.

use std::path::Path;

use cutbench_cut_list as list;
use cutbench_input::ReadOptions;
use cutbench_input::internal::error::{Fault, quote};
use cutbench_input::internal::file_kind::describe_text;
use cutbench_input::internal::lengths::ONE_STOCK_LENGTH;
use cutbench_input::internal::lines::{Line, Lines};
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::numbers::looks_numeric;
use cutbench_input::internal::source::{MAX_ROW_BYTES, row_too_long};

use super::bare::{Counted, Swapped, all_have, counted};
use super::heads::{self, First};
use super::plain;
use crate::{Decimal, Problem};

pub(super) const INSTANCE: &[&str] = &["txt", "bpp", "bpa", "csp", "dat", "vbp", "csv", "tsv"];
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
        return list::parse(name, &text.into(), layout, options, notes);
    }
    let mut own_notes = Notes::default();
    let widths = || Lines::new(text).take(2).map(|line| line.fields().count());
    let named = heads::starts_named(text).filter(|_| !is_table).or(is_esicup.then_some(true));
    let problems = if starts_with_count {
        let read =
            |first, notes: &mut Notes| plain::parse_counted(name, text, first, options, notes);
        match counted(read, text, is_table, options, &mut own_notes)? {
            Counted::Instances(problems) => problems,
            Counted::List(doubt) => {
                doubt.into_iter().for_each(|doubt| notes.doubt(first.number, doubt));
                return list::parse_bare(name, &text.into(), options, notes);
            }
        }
    } else if let Some(is_sure) = named {
        let read = |first, notes: &mut Notes| plain::parse_named(text, first, options, notes);
        let problems = read(First::Count, &mut own_notes).or_else(|fault| {
            let swapped = Swapped::read(read, text).filter(|swapped| swapped.is_sure);
            swapped.map(|swapped| swapped.take(&mut own_notes)).ok_or(fault)
        });
        match problems {
            Ok(problems) => problems,
            Err(fault) if is_sure || is_esicup => return Err(fault),
            Err(_) if list::starts_bare(first.text, options) && options.capacity.is_some() => {
                return list::parse_bare(name, &text.into(), options, notes);
            }
            Err(_) => return Err(unrecognised(path, text, first, options)),
        }
    } else if !is_table
        && looks_numeric(first.text)
        && widths().eq([3, 1])
        && let Ok(problems) = plain::parse_with_best(name, text, options, &mut own_notes)
    {
        problems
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
        && !has_extension(path, &["bpp", "bpa", "csp", "vbp"]);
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
