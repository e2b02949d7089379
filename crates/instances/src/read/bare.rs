//! Files of bare numbers, which may be instances with a head or lists of lengths without one.

use cutbench_input::internal::error::Fault;
use cutbench_input::internal::lengths::looks_like_length;
use cutbench_input::internal::lines::{Line, Lines};
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::numbers::{groups_thousands, looks_numeric};

use super::heads::{self, First};
use crate::{Decimal, Problem, ReadOptions};

const CAPACITY_FIRST: &str = "the capacity seems to come before the count";

pub(super) enum Counted {
    Instances(Vec<Problem>),
    /// A list of lengths, perhaps with a reason to doubt that.
    List(Option<String>),
}

/// A file as it reads with each capacity before its count.
pub(super) struct Swapped {
    problems: Vec<Problem>,
    notes: Notes,
    /// No lost or added line could explain why the usual order fails.
    pub is_sure: bool,
}

impl Swapped {
    pub fn read(
        read: impl Fn(First, &mut Notes) -> Result<Vec<Problem>, Fault>,
        text: &str,
    ) -> Option<Self> {
        let mut head = Lines::new(text).filter(|line| looks_numeric(line.text)).peekable();
        let line = head.peek()?.number;
        let count = head.flat_map(Line::fields).nth(1)?.parse().ok()?;
        let mut notes = Notes::default();
        let problems = read(First::Capacity, &mut notes).ok()?;
        let first = problems.first().filter(|problem| problem.instance.items() > 0)?;
        let capacity = first.in_file_units(first.instance.capacity());
        notes.doubt(line, format!("{CAPACITY_FIRST}, so {capacity} is taken as the capacity"));
        Some(Self { is_sure: heads::rules_out_usual_order(&problems, count), problems, notes })
    }

    pub fn take(self, notes: &mut Notes) -> Vec<Problem> {
        *notes = self.notes;
        self.problems
    }
}

/// Settles what a file that starts with a number is. `read` parses it as one with a head.
pub(super) fn counted(
    read: impl Fn(First, &mut Notes) -> Result<Vec<Problem>, Fault>,
    text: &str,
    is_table: bool,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Counted, Fault> {
    let (usual, capacity) = (read(First::Count, notes), options.capacity);
    let Some(first) = Lines::new(text).next().filter(|_| !heads::states_bins(text)) else {
        return usual.map(Counted::Instances);
    };
    let could_be_list = is_table || could_be_list(text, first);
    let mut doubt = None;
    if let (Err(fault), false) = (&usual, is_table) {
        let with = |advice: String| Fault::at(fault.line, format!("{} ({advice})", fault.cause));
        if let Some(swapped) = Swapped::read(&read, text) {
            let is_readable = swapped.is_sure && (!could_be_list || first.fields().count() == 2);
            match capacity.filter(|_| could_be_list) {
                Some(given) if all_have(&swapped.problems, given) => {
                    doubt = Some(format!(
                        "{CAPACITY_FIRST}, but both are cut as parts; if they are a head, swap them"
                    ));
                }
                Some(_) => {}
                None if is_readable => return Ok(Counted::Instances(swapped.take(notes))),
                None => {
                    return Err(with(format!(
                        "{CAPACITY_FIRST}; if so, and no line is lost, swap the two"
                    )));
                }
            }
        } else if let Some(line) = heads::unlabelled_optimum(text)
            && capacity.is_none_or(|given| has_head(text, 1, given))
        {
            return Err(with(format!(
                "if the {} on line {} is the optimum, put `//Optimal Solution` above it",
                line.text, line.number
            )));
        }
    }
    let problems = match could_be_list {
        true => unless_bare_list(usual, text, first, is_table, capacity)?,
        false => Some(usual?),
    };
    Ok(problems.map_or(Counted::List(doubt), Counted::Instances))
}

fn could_be_list(text: &str, first: Line) -> bool {
    let is_like_first =
        |line: Line| line.fields().count() == first.fields().count() || !looks_numeric(line.text);
    // `1 200` may be one length, and then it says nothing of the other lines.
    (groups_thousands(first.text, ' ') || Lines::new(text).all(is_like_first))
        && plain_numbers(text)
}

/// Of a file that could be either, the instances, or `None` if it is a list of lengths.
fn unless_bare_list(
    counted: Result<Vec<Problem>, Fault>,
    text: &str,
    first: Line,
    is_table: bool,
    capacity: Option<Decimal>,
) -> Result<Option<Vec<Problem>>, Fault> {
    let (first_line, width) = (first.number, first.fields().count());
    let advised = |fault: Fault, advice: &str| Fault {
        cause: format!("{} ({advice})", fault.cause),
        ..fault
    };
    match (counted, capacity) {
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

pub(super) fn all_have(problems: &[Problem], capacity: Decimal) -> bool {
    problems.iter().all(|problem| problem.in_file_units(problem.instance.capacity()) == capacity)
}
