//! The benchmark formats: BPP, CSP, OR-Library, ESICUP, SCIP's `.bpa` and VPSolver's `.vbp`.

use cutbench_input::internal::error::Fault;
use cutbench_input::internal::lines::{Line, Lines};
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::numbers::looks_numeric;

use super::heads::First;
use super::parser::{Parser, expected};
use crate::{Problem, ReadOptions};

/// Parses a file that starts with a count: BPP, CSP, OR-Library or `.vbp`.
pub(super) fn parse_counted(
    name: &str,
    text: &str,
    first: First,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let mut parser = Parser::new(text, first, options, notes)?;
    if first == First::Capacity {
        return parser.unnamed(name);
    } else if let Some(dimensions) = vbp_dimensions(text) {
        return parser.vbp(name, dimensions);
    }
    let start: Vec<Line> = Lines::new(text).take(3).collect();
    let is_or_library = match start[..] {
        [_, second, third] if looks_numeric(second.text) => third.fields().count() == 3,
        [_, _, third] => third.fields().count() >= 3,
        _ => false,
    } && parser.peek(3).is_none_or(|line| line.fields().count() == 1);
    if is_or_library { parser.or_library() } else { parser.unnamed(name) }
}

/// A `.vbp` file has the number of dimensions, a capacity for each, and a count. Then each row has
/// a length for each dimension, and a demand.
pub(super) fn vbp_dimensions(text: &str) -> Option<usize> {
    let start: Vec<Line> = Lines::new(text).take(4).collect();
    let dimensions: usize = start.first()?.text.parse().ok()?;
    let shape = start[1..].iter().map(|line| line.fields().count());
    let is_vbp = shape.eq([dimensions, 1, dimensions.saturating_add(1)]);
    (is_vbp && start.iter().all(|line| looks_numeric(line.text))).then_some(dimensions)
}

/// Parses instances that each start with a name. If the first is between quotes, all must be.
pub(super) fn parse_named(
    text: &str,
    first: First,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let mut parser = Parser::new(text, first, options, notes)?;
    let is_quoted = parser.peek(0).is_some_and(|line| line.text.starts_with('\''));
    let is_name = |line: Line| {
        if is_quoted { line.text.starts_with('\'') } else { !looks_numeric(line.text) }
    };
    let mut problems = Vec::new();
    while let Some(line) = parser.advance() {
        let name = match is_quoted {
            true => line.text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')),
            false => Some(line.text),
        };
        let name = name.ok_or_else(|| expected(line, "a name between single quotes"))?.trim();
        if parser.peek(0).is_some_and(|head| head.fields().count() == 3) {
            problems.push(parser.with_best(name)?);
            continue;
        }
        let with_demands = is_quoted || parser.has_demands();
        let (count, rows) = parser.head(if with_demands { "lengths" } else { "items" })?;
        problems.push(parser.body(name, &count, rows, with_demands)?);
        if !parser.peek(0).is_some_and(is_name) {
            parser.expect_end(&count)?;
        }
    }
    Ok(problems)
}

/// Parses one instance of OR-Library that has lost its name.
pub(super) fn parse_with_best(
    name: &str,
    text: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let mut parser = Parser::new(text, First::Count, options, notes)?;
    let problem = parser.with_best(name)?;
    parser.advance().map_or(Ok(vec![problem]), |extra| Err(expected(extra, "the end of the file")))
}
