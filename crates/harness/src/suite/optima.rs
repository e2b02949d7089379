//! Tables of known optima: a header, then an `optimum` for each `instance` name or content `hash`.
//! SCIP's `.solu` files and BPPLib.jl's tables of bounds have no header.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use cutbench_instances::{InputError, MAX_FILE_BYTES, Problem, content_hash, read_text};

use crate::parse_count;

struct Row {
    line: usize,
    set: String,
    optimum: u64,
    /// If not, it is only the best packing known.
    is_proven: bool,
}

/// A table of optima.
pub(super) struct Optima {
    path: PathBuf,
    by_hash: bool,
    rows: HashMap<String, Vec<Row>>,
}

impl Optima {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(path, &read_text(path, MAX_FILE_BYTES, None)?.content)
    }

    /// The built-in table for the generated suites.
    pub fn generated() -> &'static Self {
        static TABLE: LazyLock<Optima> =
            LazyLock::new(|| Optima::built_in("optima.tsv", cutbench_suites::OPTIMA));
        &TABLE
    }

    /// The built-in table for BPPLIB.
    pub fn published() -> &'static Self {
        static TABLE: LazyLock<Optima> = LazyLock::new(|| {
            Optima::built_in("published-optima.tsv", cutbench_suites::PUBLISHED_OPTIMA)
        });
        &TABLE
    }

    fn built_in(name: &str, text: &str) -> Self {
        Self::parse(Path::new(name), text).expect("the tests read the built-in tables")
    }

    fn parse(path: &Path, text: &str) -> Result<Self, InputError> {
        parse(path, text).map(|(by_hash, rows)| Self { path: path.to_owned(), by_hash, rows })
    }

    fn key(&self, problem: &Problem) -> String {
        if self.by_hash { content_hash(&problem.instance) } else { problem.name.clone() }
    }

    /// Sets the optimum of each problem that the table names, and returns how many those are.
    pub fn apply(&self, problems: &mut [&mut Problem]) -> Result<usize, InputError> {
        let mut matched = 0;
        // The optimum that goes with a name is that of the instance without a kerf.
        for problem in problems.iter_mut().filter(|problem| self.by_hash || problem.kerf == 0) {
            let key = self.key(problem);
            let Some(named) = self.rows.get(&key) else { continue };
            // Sets may share names; then the `set` column tells them apart.
            let in_set = |row: &&Row| sets_of(problem).any(|set| *set == row.set);
            let agree = named.iter().all(|row| row.optimum == named[0].optimum);
            let refuse = |row: &Row, cause| InputError::new(&self.path, Some(row.line), cause);
            let several = || {
                refuse(&named[0], format!("`{key}` has several optima, and no `set` of its own"))
            };
            let row =
                if agree { &named[0] } else { named.iter().find(in_set).ok_or_else(several)? };
            if !row.is_proven {
                problem.upper_bound = problem.upper_bound.into_iter().chain([row.optimum]).min();
            } else if let Some(known) =
                problem.optimum.replace(row.optimum).filter(|&known| known != row.optimum)
            {
                return Err(refuse(
                    row,
                    format!("the optimum of {} is known to be {known}", problem.name),
                ));
            }
            matched += 1;
        }
        Ok(matched)
    }

    /// A warning of the names that match no instance, since a misspelt one checks nothing. It
    /// leaves out the rows of other sets, and a table of many rows that is used for one instance.
    pub fn unknown_names(&self, problems: &[&mut Problem], suite: &str) -> Option<String> {
        let keys: HashSet<String> = problems.iter().map(|problem| self.key(problem)).collect();
        let sets: HashSet<&String> = problems.iter().flat_map(|problem| sets_of(problem)).collect();
        let rows =
            || self.rows.iter().flat_map(|(key, rows)| rows.iter().map(move |row| (key, row)));
        let by_set = rows().any(|(_, row)| sets.contains(&row.set));
        let is_unknown = |(key, row): &(&String, &Row)| {
            !keys.contains(*key) && (!by_set || sets.contains(&row.set))
        };
        let unknown: Vec<_> = rows().filter(is_unknown).collect();
        let (key, row) = unknown.iter().min_by_key(|(_, row)| row.line)?;
        let more = match unknown.len() - 1 {
            0 => String::new(),
            _ if problems.len() == 1 => return None,
            more => format!(", nor do {more} more"),
        };
        let cause = format!("`{key}` matches no instance of {suite}{more}");
        Some(InputError::new(&self.path, Some(row.line), cause).to_string())
    }
}

fn sets_of(problem: &Problem) -> impl Iterator<Item = &String> {
    ["folder", "file"].into_iter().filter_map(|key| problem.params.get(key))
}

/// Whether the keys are hashes, and the rows for each key.
fn parse(path: &Path, text: &str) -> Result<(bool, HashMap<String, Vec<Row>>), InputError> {
    let refuse = |line, cause: String| InputError::new(path, Some(line), cause);
    let is_data = |line: &str| line.contains(char::is_alphanumeric) && !line.starts_with('#');
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| is_data(line));
    let no_header = || {
        let cause = "found no header with `instance` (or `hash`) and `optimum`, nor rows of a name \
                     with its lower and upper bound";
        refuse(1, cause.into())
    };
    let mut rows: HashMap<String, Vec<Row>> = HashMap::new();
    let all = lines.clone();
    let Some(header) = lines.by_ref().find_map(|(_, line)| Header::parse(line)) else {
        let is_title = |&(_, line): &(usize, &str)| {
            let words = line.to_lowercase().replace([',', ';'], " ");
            let names = Vec::from_iter(words.split_whitespace().skip(1));
            matches!(names[..], ["lb", "ub"] | ["lower", "upper"] | ["lower_bound", "upper_bound"])
        };
        for (place, (line, text)) in all.skip_while(is_title).enumerate() {
            let read = bounds(text).map_err(|cause| match place == 0 && !text.starts_with('=') {
                true => no_header(),
                false => refuse(line, cause),
            });
            if let Some((name, optimum, is_proven)) = read? {
                let row = Row { line, set: String::new(), optimum, is_proven };
                rows.entry(without_extension(name).to_owned()).or_default().push(row);
            }
        }
        return if text.contains(char::is_alphanumeric) {
            Ok((false, rows))
        } else {
            Err(no_header())
        };
    };
    for (line, text) in lines {
        let cells = split(text, header.delimiter);
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        if !["-", "?", ""].contains(&cell(header.optimum)) || cells.len() <= header.optimum {
            let optimum = parse_count(cell(header.optimum));
            let optimum = optimum.map_err(|cause| refuse(line, format!("bad optimum: {cause}")))?;
            let set = header.set.map_or("", cell).to_owned();
            let key = without_extension(cell(header.key));
            rows.entry(key.to_owned()).or_default().push(Row {
                line,
                set,
                optimum,
                is_proven: true,
            });
        }
    }
    Ok((header.by_hash, rows))
}

fn without_extension(name: &str) -> &str {
    [".txt", ".bpa"].into_iter().find_map(|end| name.strip_suffix(end)).unwrap_or(name)
}

/// A name, its bins and whether they are proven, from `=opt= NAME 9`, `=best= NAME 9` or
/// `NAME LOWER UPPER`. A row that gives no packing is `None`.
fn bounds(line: &str) -> Result<Option<(&str, u64, bool)>, String> {
    let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"');
    fn last_of(text: &str, is_gap: fn(char) -> bool) -> Option<(&str, &str)> {
        text.trim_matches(is_gap)
            .rsplit_once(is_gap)
            .map(|(rest, last)| (rest.trim_matches(is_gap), last))
    }
    let count =
        |text: &str| parse_count(text).map_err(|cause| format!("bad number of bins: {cause}"));
    let expected =
        || "expected `=opt= NAME BINS`, or a name with its lower and upper bound".to_owned();
    if let Some((tag, rest)) = line.trim().strip_prefix('=').and_then(|rest| rest.split_once('=')) {
        if ["unkn", "feas", "bestdual"].contains(&tag) {
            return Ok(None);
        }
        let (name, bins) = last_of(rest, is_gap)
            .filter(|_| ["opt", "best"].contains(&tag))
            .ok_or_else(expected)?;
        return Ok(Some((name, count(bins)?, tag == "opt")));
    }
    let (rest, upper) = last_of(line, is_gap).ok_or_else(expected)?;
    let row = last_of(rest, is_gap).filter(|(name, _)| !name.contains(['\t', ',', ';']));
    let (name, lower) = row.ok_or_else(expected)?;
    if ["-", "?", "inf"].contains(&&*upper.to_lowercase()) {
        return count(lower).map(|_| None);
    }
    match (count(lower)?, count(upper)?) {
        (lower, upper) if lower > upper => {
            Err(format!("the lower bound {lower} is above the upper bound {upper}"))
        }
        (lower, upper) => Ok(Some((name, upper, lower == upper))),
    }
}

struct Header {
    delimiter: u8,
    by_hash: bool,
    key: usize,
    set: Option<usize>,
    optimum: usize,
}

impl Header {
    fn parse(line: &str) -> Option<Self> {
        [b'\t', b';', b','].into_iter().find_map(|delimiter| {
            let cells = split(&line.to_lowercase(), delimiter);
            let column =
                |names: &[&str]| cells.iter().position(|cell| names.contains(&cell.as_str()));
            let (hash, set) = (column(&["hash"]), column(&["set"]));
            let (key, optimum) =
                (hash.or(column(&["instance", "name"]))?, column(&["optimum", "opt"])?);
            Some(Self { delimiter, by_hash: hash.is_some(), key, set, optimum })
        })
    }
}

fn split(line: &str, delimiter: u8) -> Vec<String> {
    if !line.contains('"') {
        return line.split(char::from(delimiter)).map(|cell| cell.trim().to_owned()).collect();
    }
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.delimiter(delimiter).has_headers(false).from_reader(line.as_bytes());
    let record = reader.into_records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|cell| cell.trim().to_owned()).collect()
}
