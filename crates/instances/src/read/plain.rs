//! The benchmark formats: BPP, CSP, OR-Library, ESICUP and VPSolver's `.vbp`.

use cutbench_input::ReadOptions;
use cutbench_input::internal::error::{Fault, quote};
use cutbench_input::internal::lines::{Line, Lines};
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::numbers::{Numbers, find_mark, looks_numeric};
use cutbench_input::internal::rows::{Rows, Stock, too_many_rows};
use cutbench_solver::MAX_ITEMS;

use crate::{Decimal, DecimalMark, Length, Problem};

/// Parses a file that starts with a count: BPP, CSP, OR-Library or `.vbp`.
pub(super) fn parse_counted(
    name: &str,
    text: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let mut parser = Parser::new(text, options, notes)?;
    if let Some(dimensions) = vbp_dimensions(text) {
        return parser.vbp(name, dimensions);
    }
    let start: Vec<Line> = parser.lines.clone().take(3).collect();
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

pub(super) fn parse_esicup(
    text: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let mut parser = Parser::new(text, options, notes)?;
    let mut problems = Vec::new();
    while let Some(line) = parser.advance() {
        let name = (line.text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')))
            .ok_or_else(|| expected(line, "a name between single quotes"))?;
        let (count, rows) = parser.head("lengths")?;
        problems.push(parser.body(name.trim(), &count, rows, true)?);
        if !parser.peek(0).is_some_and(|next| next.text.starts_with('\'')) {
            parser.expect_end(&count)?;
        }
    }
    Ok(problems)
}

/// A number of things that a line announces.
struct Count {
    line: usize,
    value: u64,
    things: &'static str,
}

impl Count {
    fn too_few(&self, found: usize, end: usize) -> Fault {
        let Self { line, value, things } = self;
        let cause =
            format!("wrong count: {value} {things} announced, but only {found} up to line {end}");
        Fault::at(*line, cause)
    }

    fn too_many(&self, extra: Line) -> Fault {
        let Self { line, value, things } = self;
        let found = quote(extra.text);
        let cause =
            format!("wrong count: line {line} announces {value} {things}, but {found} follows");
        Fault::at(extra.number, cause)
    }
}

struct Parser<'a> {
    lines: Lines<'a>,
    last_line: usize,
    numbers: Numbers<'a>,
    kerf: Length,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, options: &ReadOptions, notes: &'a mut Notes) -> Result<Self, Fault> {
        let lines = Lines::new(text);
        let mark = match options.decimal {
            Some(mark) => mark,
            None if !text.contains(',') => DecimalMark::Point,
            None => {
                let numeric = lines.clone().filter(|line| looks_numeric(line.text));
                let numbers = numeric.flat_map(|line| line.fields().map(move |f| (line.number, f)));
                find_mark(numbers, |_| false)?
            }
        };
        let kerf = options.kerf.unwrap_or(Decimal::new(0, 0).into());
        if let Some(unit) = kerf.unit {
            notes.add(1, format!("lengths with no unit are taken in {}", unit.in_words()));
        }
        Ok(Self { lines, last_line: 1, numbers: Numbers { mark, notes }, kerf })
    }

    fn peek(&self, ahead: usize) -> Option<Line<'a>> {
        self.lines.clone().nth(ahead)
    }

    fn advance(&mut self) -> Option<Line<'a>> {
        self.lines.next().inspect(|line| self.last_line = line.number)
    }

    fn fields<const N: usize>(&mut self, what: &str) -> Result<(usize, [&'a str; N]), Fault> {
        let line = self.advance();
        let line =
            line.ok_or_else(|| Fault::at(self.last_line, format!("the file ends before {what}")))?;
        Ok((line.number, split(line, what)?))
    }

    fn count(&mut self, things: &'static str) -> Result<Count, Fault> {
        let (line, [text]) = self.fields(&format!("the number of {things}"))?;
        self.parse_count(line, text, things)
    }

    fn parse_count(
        &mut self,
        line: usize,
        text: &str,
        things: &'static str,
    ) -> Result<Count, Fault> {
        match self.numbers.whole(line, "count", text)? {
            value @ ..=MAX_ITEMS => Ok(Count { line, value, things }),
            _ => Err(too_many_rows(line)),
        }
    }

    fn no_rows(&mut self, line: usize, capacity: &str) -> Result<Rows, Fault> {
        let capacity = self.numbers.positive(line, "capacity", capacity)?;
        Rows::new(line, Stock { capacity, kerf: self.kerf.value, unit: self.kerf.unit })
    }

    fn expect_end(&mut self, count: &Count) -> Result<(), Fault> {
        self.advance().map_or(Ok(()), |extra| Err(count.too_many(extra)))
    }

    /// The count and the capacity, on one line or on two.
    fn head(&mut self, things: &'static str) -> Result<(Count, Rows), Fault> {
        if self.peek(0).is_some_and(|line| line.fields().count() == 2) {
            let (line, [count, capacity]) = self.fields("the count and the capacity")?;
            return Ok((self.parse_count(line, count, things)?, self.no_rows(line, capacity)?));
        }
        let count = self.count(things)?;
        let (line, [capacity]) = self.fields("the capacity")?;
        Ok((count, self.no_rows(line, capacity)?))
    }

    /// One instance in BPP or CSP format, or several in a row that all have one layout.
    fn unnamed(&mut self, name: &str) -> Result<Vec<Problem>, Fault> {
        let fields = |line: Option<Line>| line.map_or(0, |line| line.fields().count());
        let head_fields = fields(self.peek(0));
        let with_demands = fields(self.peek(if head_fields == 2 { 1 } else { 2 })) == 2;
        let things = if with_demands { "lengths" } else { "items" };
        let (mut count, rows) = self.head(things)?;
        let mut problems = vec![self.body(name, &count, rows, with_demands)?];
        while let Some(next) = self.peek(0) {
            // Where rows and heads look alike, surplus rows could pass for another instance.
            let looks_like_row = head_fields == 1 + usize::from(with_demands);
            let is_doubtful = looks_like_row && next.number == self.last_line + 1;
            let head = self.head(things).ok().filter(|_| fields(Some(next)) == head_fields);
            let (next_count, rows) = head.ok_or_else(|| count.too_many(next))?;
            let problem = self.body(name, &next_count, rows, with_demands);
            let problem =
                problem.map_err(|f| if is_doubtful { count.too_many(next) } else { f })?;
            let is_surplus = |last| is_doubtful && could_be_rows(last, &next_count, &problem);
            if next_count.value == 0 || problems.last().is_some_and(is_surplus) {
                return Err(count.too_many(next));
            }
            problems.push(problem);
            count = next_count;
        }
        if let all @ 2.. = problems.len() {
            for (place, problem) in (1..).zip(&mut problems) {
                problem.name = format!("{name}_{place}");
            }
            let note = format!("read as {all} instances, named {name}_1 to {name}_{all}");
            self.numbers.notes.add(1, note);
        }
        Ok(problems)
    }

    fn vbp(&mut self, name: &str, dimensions: usize) -> Result<Vec<Problem>, Fault> {
        let (line, [_]) = self.fields("the number of dimensions")?;
        if dimensions != 1 {
            let cause = format!(
                "this is a .vbp instance with {dimensions} dimensions, and only one dimension is \
                 supported"
            );
            return Err(Fault::foreign(line, cause));
        }
        let (line, [capacity]) = self.fields("the capacity")?;
        let (rows, count) = (self.no_rows(line, capacity)?, self.count("lengths")?);
        let problem = self.body(name, &count, rows, true)?;
        self.expect_end(&count).map(|()| vec![problem])
    }

    fn body(
        &mut self,
        name: &str,
        count: &Count,
        mut rows: Rows,
        with_demands: bool,
    ) -> Result<Problem, Fault> {
        while (rows.count() as u64) < count.value {
            let end = self.last_line;
            let line = self.advance().filter(|line| !line.text.starts_with('\''));
            let line = line.ok_or_else(|| count.too_few(rows.count(), end))?;
            self.row(line, with_demands, &mut rows)?;
        }
        rows.finish(name)
    }

    fn row(&mut self, line: Line, with_demands: bool, rows: &mut Rows) -> Result<(), Fault> {
        let (length, demand) = if with_demands {
            let [length, demand] = split(line, "a length and its demand")?;
            (length, self.numbers.whole(line.number, "demand", demand)?)
        } else {
            (split::<1>(line, "one length")?[0], 1)
        };
        rows.push(line.number, self.numbers.positive(line.number, "length", length)?, demand)
    }

    fn or_library(&mut self) -> Result<Vec<Problem>, Fault> {
        let instances = self.count("instances")?;
        let mut problems = Vec::new();
        while (problems.len() as u64) < instances.value {
            let name = self.advance();
            let name = name.ok_or_else(|| instances.too_few(problems.len(), self.last_line))?;
            let (line, [capacity, items, best]) = self.fields("`capacity count best`")?;
            let mut rows = self.no_rows(line, capacity)?;
            let items = self.parse_count(line, items, "items")?;
            let best = self.numbers.whole(line, "best number of bins", best)?;
            while (rows.count() as u64) < items.value {
                let end = self.last_line;
                let line = if self.at_or_library_name() { None } else { self.advance() };
                self.row(line.ok_or_else(|| items.too_few(rows.count(), end))?, false, &mut rows)?;
            }
            if !self.at_or_library_name() {
                self.expect_end(&items)?;
            }
            // With a kerf, more bins may be needed than the file's authors found.
            let upper_bound = (best > 0 && self.kerf.value.fixed() == 0).then_some(best);
            let mut problem = rows.finish(name.text)?;
            problem.upper_bound = upper_bound;
            problems.push(problem);
        }
        self.expect_end(&instances)?;
        Ok(problems)
    }

    /// A name may look like a length, but only a name comes before three numbers.
    fn at_or_library_name(&self) -> bool {
        let after = self.peek(1);
        after.is_some_and(|line| line.fields().count() == 3 && looks_numeric(line.text))
    }
}

/// Whether an instance's count and capacity could be two more lengths of the one before it.
fn could_be_rows(before: &Problem, count: &Count, problem: &Problem) -> bool {
    let capacity = |problem: &Problem| problem.in_file_units(problem.instance.capacity()).fixed();
    Decimal::new(count.value, 0).fixed() <= capacity(before) && capacity(problem) < capacity(before)
}

fn split<'a, const N: usize>(line: Line<'a>, what: &str) -> Result<[&'a str; N], Fault> {
    let mut fields = line.fields();
    let found: [&str; N] = std::array::from_fn(|_| fields.next().unwrap_or_default());
    if found.contains(&"") || fields.next().is_some() {
        return Err(expected(line, what));
    }
    Ok(found)
}

fn expected(line: Line, what: &str) -> Fault {
    Fault::at(line.number, format!("expected {what}, but found {}", quote(line.text)))
}
