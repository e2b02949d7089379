//! Reads the heads and the rows that the benchmark formats are made of.

use std::collections::HashMap;

use cutbench_input::ReadOptions;
use cutbench_input::internal::error::{Fault, quote};
use cutbench_input::internal::lines::{Line, Lines};
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::numbers::{Numbers, find_mark, looks_numeric};
use cutbench_input::internal::rows::{Rows, Stock, too_many_rows};
use cutbench_solver::MAX_ITEMS;

use super::heads::{First, Stated, labelled_lines};
use crate::{Decimal, DecimalMark, Length, Problem};

/// A number of things that a line announces.
pub(super) struct Count {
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

pub(super) struct Parser<'a> {
    lines: Lines<'a>,
    last_line: usize,
    numbers: Numbers<'a>,
    kerf: Length,
    first: First,
    labelled: HashMap<usize, Stated>,
}

impl<'a> Parser<'a> {
    pub fn new(
        text: &'a str,
        first: First,
        options: &ReadOptions,
        notes: &'a mut Notes,
    ) -> Result<Self, Fault> {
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
        Ok(Self {
            lines,
            last_line: 1,
            numbers: Numbers { mark, notes },
            kerf,
            first,
            labelled: labelled_lines(text),
        })
    }

    pub fn peek(&self, ahead: usize) -> Option<Line<'a>> {
        self.lines.clone().nth(ahead)
    }

    pub fn advance(&mut self) -> Option<Line<'a>> {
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

    pub fn expect_end(&mut self, count: &Count) -> Result<(), Fault> {
        self.advance().map_or(Ok(()), |extra| Err(count.too_many(extra)))
    }

    /// The count and the capacity, on one line or on two.
    pub fn head(&mut self, things: &'static str) -> Result<(Count, Rows), Fault> {
        if self.peek(0).is_some_and(|line| line.fields().count() == 2) {
            let (line, [a, b]) = self.fields("the count and the capacity")?;
            let (count, capacity) = if self.first == First::Count { (a, b) } else { (b, a) };
            return Ok((self.parse_count(line, count, things)?, self.no_rows(line, capacity)?));
        } else if self.first == First::Capacity {
            let (line, [capacity]) = self.fields("the capacity")?;
            return Ok((self.count(things)?, self.no_rows(line, capacity)?));
        }
        let count = self.count(things)?;
        let (line, [capacity]) = self.fields("the capacity")?;
        Ok((count, self.no_rows(line, capacity)?))
    }

    /// Whether the first row below the coming head has two numbers.
    pub fn has_demands(&self) -> bool {
        let is_pair = |line: Line| line.fields().count() == 2;
        let head_lines = if self.peek(0).is_some_and(is_pair) { 1 } else { 2 };
        let mut rows = self.lines.clone().skip(head_lines);
        rows.find(|line| !self.labelled.contains_key(&line.number)).is_some_and(is_pair)
    }

    /// One instance in BPP or CSP format, or several in a row that all have one layout.
    pub fn unnamed(&mut self, name: &str) -> Result<Vec<Problem>, Fault> {
        let fields = |line: Option<Line>| line.map_or(0, |line| line.fields().count());
        let head_fields = fields(self.peek(0));
        let with_demands = self.has_demands();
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

    pub fn vbp(&mut self, name: &str, dimensions: usize) -> Result<Vec<Problem>, Fault> {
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

    pub fn body(
        &mut self,
        name: &str,
        count: &Count,
        mut rows: Rows,
        with_demands: bool,
    ) -> Result<Problem, Fault> {
        let stated = self.peek(0).and_then(|line| self.labelled.get(&line.number).copied());
        let mut bins = 0;
        if stated.is_some() {
            let (line, [text]) = self.fields("the number of bins")?;
            bins =
                if text == "-1" { 0 } else { self.numbers.whole(line, "number of bins", text)? };
        }
        while (rows.count() as u64) < count.value {
            let end = self.last_line;
            let line = self.advance().filter(|line| !line.text.starts_with('\''));
            let line = line.ok_or_else(|| count.too_few(rows.count(), end))?;
            self.row(line, with_demands, &mut rows)?;
        }
        Ok(self.with_stated(rows.finish(name)?, stated.unwrap_or(Stated::BestKnown), bins))
    }

    /// Zero is no claim. With a kerf, more bins may be needed than the file's authors found.
    fn with_stated(&self, mut problem: Problem, stated: Stated, bins: u64) -> Problem {
        let bins = (bins > 0 && self.kerf.value.fixed() == 0).then_some(bins);
        match stated {
            Stated::Optimum => problem.optimum = bins,
            Stated::BestKnown => problem.upper_bound = bins,
        }
        problem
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

    pub fn or_library(&mut self) -> Result<Vec<Problem>, Fault> {
        let instances = self.count("instances")?;
        let mut problems = Vec::new();
        while (problems.len() as u64) < instances.value {
            let name = self.advance();
            let name = name.ok_or_else(|| instances.too_few(problems.len(), self.last_line))?;
            problems.push(self.with_best(name.text)?);
        }
        self.expect_end(&instances)?;
        Ok(problems)
    }

    /// An instance whose head is `capacity count best`.
    pub fn with_best(&mut self, name: &str) -> Result<Problem, Fault> {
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
        Ok(self.with_stated(rows.finish(name)?, Stated::BestKnown, best))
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

pub(super) fn expected(line: Line, what: &str) -> Fault {
    Fault::at(line.number, format!("expected {what}, but found {}", quote(line.text)))
}
