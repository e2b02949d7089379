//! Other people's figures, read from CSV, to stand beside ours in the table of sets.

use std::path::Path;

use anyhow::Result;
use cutbench_instances::internal::numbers;
use cutbench_instances::{DecimalMark, InputError, read_text};
use unicode_normalization::UnicodeNormalization;

const MAX_BYTES: u64 = 16 << 20;
const REQUIRED: [&str; 5] = ["set", "solver", "solved", "seconds", "source"];

/// What a publication reports for one solver on one set of instances.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Published {
    /// The set.
    pub set: String,
    /// The solver.
    pub solver: String,
    /// The instances that it solved.
    pub solved: Option<u64>,
    /// The instances that it ran, if the file says so.
    pub instances: Option<u64>,
    /// Its mean time on its authors' machine.
    pub seconds: Option<f64>,
    /// Where the figures are from.
    pub source: String,
}

impl Published {
    /// Reads a table with the columns `set`, `solver`, `solved`, `seconds` and `source`, and
    /// perhaps `instances`. Lines that start with `#` are comments.
    pub fn read(path: &Path) -> Result<Vec<Self>> {
        let text = read_text(path, MAX_BYTES, None)?.content;
        Ok(parse(&text).map_err(|(line, cause)| InputError::new(path, Some(line), cause))?)
    }

    /// Whether it is of the set with this name, so that `Falkenauer U` is `falkenauer-u`.
    pub(crate) fn is_of(&self, set: &str) -> bool {
        comparable(&self.set) == comparable(set)
    }
}

/// A name without case, accents of German, or what separates its words. A separator between two
/// digits stays, since `1.5` is not `15`.
fn comparable(name: &str) -> String {
    let name = String::from_iter(name.nfkc()).to_lowercase();
    let name = name.replace('ä', "ae").replace('ö', "oe").replace('ü', "ue");
    let mut joined = String::new();
    for word in name.split(|c: char| !c.is_alphanumeric()) {
        if joined.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            joined.push('-');
        }
        joined += word;
    }
    joined
}

/// An error is a line and a cause.
fn parse(text: &str) -> Result<Vec<Published>, (usize, String)> {
    let names = |fields: &[String]| Vec::from_iter(fields.iter().map(|name| name.to_lowercase()));
    let with_header = |delimiter| {
        let mut rows = rows(text, delimiter);
        let header =
            rows.iter().position(|(_, fields)| names(fields).contains(&"solver".into()))?;
        Some((delimiter, rows.split_off(header)))
    };
    let no_header = || (1, format!("found no header with the columns {}", REQUIRED.join(", ")));
    let (delimiter, rows) = b",;\t".iter().copied().find_map(with_header).ok_or_else(no_header)?;
    let (header_line, header) = (rows[0].0, names(&rows[0].1));
    for name in REQUIRED {
        match header.iter().filter(|known| *known == name).count() {
            0 => return Err((header_line, format!("the column `{name}` is missing"))),
            1 => {}
            _ => return Err((header_line, format!("the column `{name}` stands twice"))),
        }
    }
    let mark = decimal_mark(&header, &rows[1..], delimiter)?;
    let mut figures: Vec<Published> = Vec::new();
    for (line, fields) in &rows[1..] {
        let mut figure = row(&header, fields, mark).map_err(|cause| (*line, cause))?;
        // One solver stays one column, however its name is capitalised or encoded.
        let folded = |name: &str| String::from_iter(name.nfkc()).to_lowercase();
        if let Some(known) = figures.iter().find(|f| folded(&f.solver) == folded(&figure.solver)) {
            figure.solver.clone_from(&known.solver);
        }
        let Published { set, solver, .. } = &figure;
        if figures.iter().any(|known| known.solver == *solver && known.is_of(set)) {
            return Err((*line, format!("a second row for `{solver}` on `{set}`")));
        }
        figures.push(figure);
    }
    match figures.is_empty() {
        true => Err((header_line, "no row follows the header".into())),
        false => Ok(figures),
    }
}

/// The rows that hold anything, each with its line.
fn rows(text: &str, delimiter: u8) -> Vec<(usize, Vec<String>)> {
    let mut rows = Vec::new();
    let mut lines = (1..).zip(text.lines());
    while let Some((number, line)) = lines.next() {
        if line.trim_start().starts_with('#') || line.starts_with("```") {
            continue;
        }
        let mut row = line.replace(", \"", ",\"");
        while row.matches('"').count() % 2 == 1
            && let Some((_, more)) = lines.next()
        {
            row.extend(["\n", more]);
        }
        let mut builder = csv::ReaderBuilder::new();
        let reader = builder.delimiter(delimiter).has_headers(false).from_reader(row.as_bytes());
        let fields = reader.into_records().next().and_then(Result::ok).unwrap_or_default();
        let fields = Vec::from_iter(fields.iter().map(tidy));
        if fields.iter().any(|field| !field.is_empty()) {
            rows.push((number, fields));
        }
    }
    rows
}

/// A field with one encoding of each accent, single spaces and no invisible characters.
fn tidy(field: &str) -> String {
    let is_unseen = |c: &char| matches!(c, '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}');
    let field = String::from_iter(field.chars().filter(|c| !is_unseen(c)).nfc());
    Vec::from_iter(field.split_whitespace()).join(" ")
}

/// The mark of the times, by the rule for cut lists. Where semicolons part the fields, a point
/// may group thousands.
fn decimal_mark(
    header: &[String],
    rows: &[(usize, Vec<String>)],
    delimiter: u8,
) -> Result<DecimalMark, (usize, String)> {
    let place = header.iter().position(|name| name == "seconds").unwrap_or_default();
    let times = rows.iter().filter_map(|(line, fields)| Some((*line, fields.get(place)?.as_str())));
    numbers::find_mark(times, |_| delimiter == b';').map_err(|fault| {
        // A cut list has a flag for this, and this file has none.
        let cause = match fault.cause.split_once(": pass --decimal") {
            Some((start, _)) => format!(
                "{start}: write it with four decimals, or with no mark between its thousands"
            ),
            None => fault.cause,
        };
        (fault.line, cause)
    })
}

fn row(header: &[String], fields: &[String], mark: DecimalMark) -> Result<Published, String> {
    if fields.iter().skip(header.len()).any(|field| !field.is_empty()) {
        return Err("more fields than the header has; put a source with commas in quotes".into());
    }
    let field = |name: &str| {
        let place = header.iter().position(|known| known == name);
        place.and_then(|place| fields.get(place)).map_or("", String::as_str)
    };
    let text = |name: &str| match field(name) {
        "" => Err(format!("the {name} is missing")),
        text => Ok(text.to_owned()),
    };
    let given = |name: &str| {
        Some(field(name)).filter(|text| !["", "-", "–", "—", "n/a", "NA", "NaN"].contains(text))
    };
    let count = |name: &str| {
        let fault = |text: &str| format!("`{name}` must be a whole number, not `{text}`");
        given(name).map(|text| whole(text, mark).ok_or_else(|| fault(text))).transpose()
    };
    let time = |text: &str| {
        let exact = numbers::parse(text, mark).map_or(text.to_owned(), |number| number.to_string());
        let seconds = exact.parse().ok().filter(|s: &f64| s.is_finite() && s.is_sign_positive());
        seconds.ok_or_else(|| format!("`seconds` must be a number such as 1.5, not `{text}`"))
    };
    let (solved, instances) = (count("solved")?, count("instances")?);
    if let Some((solved, instances)) = solved.zip(instances).filter(|(some, all)| some > all) {
        return Err(format!("{solved} are solved, of only {instances} instances"));
    }
    let seconds = given("seconds").map(time).transpose()?;
    let (set, solver, source) = (text("set")?, text("solver")?, text("source")?);
    Ok(Published { set, solver, solved, instances, seconds, source })
}

/// A count, perhaps as `1,615`, `1.615` or `80.0`.
fn whole(text: &str, mark: DecimalMark) -> Option<u64> {
    let read = |mark| numbers::parse(text, mark).ok()?.scaled(0);
    // In a count, a comma before three digits groups thousands whatever the file's mark.
    let first = if text.contains(',') { DecimalMark::Point } else { mark };
    [first, mark, DecimalMark::Point]
        .into_iter()
        .find_map(read)
        .filter(|&count| count <= u32::MAX.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spreadsheet_s_export_reads_like_the_plain_file() {
        let plain = "set,solver,solved,seconds,source\nhard28,X,\"1,615\",1.5,\"A, B\"\n";
        let export =
            "sep=;\n# A note\n\nSource;Set;Solver;Solved;Seconds;\nA, B;hard28;X;1615;1,5;\n;;\n";
        assert_eq!(parse(plain), parse(export));
        let figure = &parse(plain).unwrap()[0];
        assert_eq!(
            (figure.solved, figure.seconds, &*figure.source),
            (Some(1615), Some(1.5), "A, B")
        );
    }

    #[test]
    fn times_are_read_as_in_a_cut_list() {
        let times = |times: &[&str]| {
            let rows = times.iter().enumerate().map(|(set, time)| format!("{set};X;1;{time};A\n"));
            let figures =
                parse(&format!("set;solver;solved;seconds;source\n{}", String::from_iter(rows)));
            figures.map(|figures| Vec::from_iter(figures.iter().filter_map(|f| f.seconds)))
        };
        assert_eq!(times(&["1.250", "0,75", "1 250,5"]), Ok(vec![1250.0, 0.75, 1250.5]));
        assert_eq!(times(&["1.250", "0.75", "1,250.5"]), Ok(vec![1.25, 0.75, 1250.5]));
        assert!(times(&["1.250"]).is_err_and(|(line, cause)| line == 2 && cause.contains("four")));
        assert!(times(&["1.5", "0,75"]).is_err_and(|(line, _)| line == 3));
    }

    #[test]
    fn two_encodings_of_a_name_are_one_solver() {
        let rows = "a,Andr\u{e9},1,2,A\nb,ANDRE\u{301},1,2,A\nc,An\u{ad}dré,1,2,A\n";
        let figures = parse(&format!("set,solver,solved,seconds,source\n{rows}")).unwrap();
        assert!(figures.iter().all(|figure| figure.solver == "Andr\u{e9}"), "{figures:?}");
        assert_eq!(comparable("Wa\u{308}scher"), comparable("waescher"));
    }

    #[test]
    fn a_fault_names_its_line() {
        for (row, cause) in [
            ("a,X,1,2,A, B", "more fields"),
            ("a,X,1.5,2,A", "whole number"),
            ("a,X,1,-2,A", "such as 1.5"),
            ("a,X,1,nan,A", "such as 1.5"),
            ("a,X,1,2", "source is missing"),
            ("Set 1,x,1,2,A", "second row"),
        ] {
            let text = format!("set,solver,solved,seconds,source\nset-1,X,,,A\n\n{row}\n");
            let (line, found) = parse(&text).unwrap_err();
            assert!(line == 4 && found.contains(cause), "{row}: {line}, {found}");
        }
    }

    #[test]
    fn names_of_sets_match_however_they_are_spelt() {
        assert_eq!(comparable("Wäscher"), comparable("waescher"));
        assert_eq!(comparable("Scholl_1"), comparable("scholl 1"));
        assert_ne!(comparable("v = 1.5"), comparable("v = 15"));
    }
}
