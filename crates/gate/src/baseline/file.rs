//! A baseline's file: a line with the format, a line of column names, then the cases, sorted.

use std::collections::HashMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cutbench_instances::{InputError, read_text};

use super::Baseline;
use super::line::{COLUMNS, Line, escape, escape_name, unescape};

const TITLE: &str = "# cutbench baseline, format ";
/// From format 3 on, the title's second field names the suite's file after this word.
const ORIGIN: &str = "of ";
/// The number of columns in each format.
const WIDTHS: [usize; 3] = [11, 12, COLUMNS.len()];
const MAX_BYTES: u64 = 4 << 30;

impl Baseline {
    /// The file of a suite's baseline within a results folder.
    pub fn path(results: &Path, suite: &str) -> PathBuf {
        let name = escape(suite, |c| !c.is_alphanumeric() && !"-_.".contains(c));
        results.join("baseline").join(format!("{name}.tsv"))
    }

    /// Reads a baseline, unless there is no such file.
    pub fn read(path: &Path) -> Result<Option<Self>> {
        if !path.exists() {
            return Ok(None);
        }
        let text = read_text(path, MAX_BYTES, None)?.content;
        let located = |(line, cause)| InputError::new(path, Some(line), cause);
        Ok(Some(Self::parse(&text).map_err(located)?))
    }

    fn parse(text: &str) -> Result<Self, (usize, String)> {
        let is_marker = |line: &str| ["<<<<<<<", ">>>>>>>"].iter().any(|m| line.starts_with(m));
        if let Some(place) = text.lines().position(|line| is_marker(line) && !line.contains('\t')) {
            let cause =
                "a merge conflict is unresolved; keep either side, then run `cutbench accept`";
            return Err((place + 1, cause.into()));
        }
        let mut rows = (1..).zip(text.lines().map(fields)).filter(|(_, row)| !row.is_empty());
        let (number, title) = rows.next().unwrap_or((1, Vec::new()));
        let width = match title.first().and_then(|title| title.strip_prefix(TITLE)) {
            Some("1") => WIDTHS[0],
            Some("2") => WIDTHS[1],
            Some("3") => WIDTHS[2],
            Some(format) => {
                let cause = format!("baseline format {format} is unknown; upgrade cutbench");
                return Err((number, cause));
            }
            None => return Err((number, format!("a baseline starts with `{TITLE}1`, 2 or 3"))),
        };
        let origin = title.get(1).and_then(|field| field.strip_prefix(ORIGIN));
        let origin = origin.map(unescape).transpose().map_err(|cause| (number, cause))?;
        let (number, columns) = rows.next().unwrap_or((number + 1, Vec::new()));
        if columns != COLUMNS[..width] {
            return Err((
                number,
                format!("the columns must be {}, between tabs", COLUMNS[..width].join(", ")),
            ));
        }
        let mut lines = Vec::new();
        let mut seen = HashMap::new();
        for (number, row) in rows {
            let line = Line::parse(&row, width).map_err(|cause| (number, cause))?;
            if let Some(first) = seen.insert(line.key().map(str::to_owned), number) {
                return Err((number, format!("line {first} holds the same case")));
            }
            lines.push(line);
        }
        Ok(Self { lines, origin })
    }

    /// In the oldest format that holds it, so that a file changes only when its cases do.
    fn to_text(&self) -> String {
        let least = if self.origin.is_some() { 3 } else { 1 };
        let format = self.lines.iter().map(Line::format).fold(least, usize::max);
        let origin = self.origin.as_deref().map(|path| format!("\t{ORIGIN}{}", escape_name(path)));
        let width = WIDTHS[format - 1];
        let head =
            [format!("{TITLE}{format}{}", origin.unwrap_or_default()), COLUMNS[..width].join("\t")];
        let lines = head.into_iter().chain(self.lines.iter().map(|line| line.to_text(width)));
        lines.map(|line| line + "\n").collect()
    }

    /// Writes the baseline whole or not at all.
    pub fn write(&self, path: &Path) -> Result<()> {
        let write = || -> Result<()> {
            let folder = path.parent().context("it has no folder")?;
            fs::create_dir_all(folder)?;
            let mut draft =
                tempfile::Builder::new().make_in(folder, |p| fs::File::create_new(p))?;
            draft.write_all(self.to_text().as_bytes())?;
            draft.as_file().sync_all()?;
            draft.persist(path)?;
            Ok(())
        };
        write().with_context(|| format!("cannot write {}", path.display()))
    }
}

/// A line's fields, without the padding, quotes and empty columns that editors add.
fn fields(line: &str) -> Vec<&str> {
    let line = line.trim_end();
    let fields = line.split('\t').map(|field| field.trim().trim_matches('"'));
    if line.is_empty() { Vec::new() } else { fields.collect() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::baseline::End;

    const FIXTURE: &str = include_str!("../../fixtures/baseline-1.tsv");
    const WITH_SEEDS: &str = include_str!("../../fixtures/baseline-2.tsv");
    const WITH_USAGE: &str = include_str!("../../fixtures/baseline-3.tsv");

    #[test]
    fn format_1_is_read_and_written_back() {
        let baseline = Baseline::parse(FIXTURE).unwrap();
        let [solved, stopped, timed] = &baseline.lines[..] else { panic!("three lines") };
        assert_eq!((solved.nodes, solved.cuts[1].pruned), (Some(3574), 41));
        assert_eq!((stopped.end, stopped.instance.as_str()), (End::Limit, "50% a\tb"));
        assert_eq!((timed.end, timed.by_flags, timed.work), (End::Clock, true, None));
        assert_eq!(baseline.to_text(), FIXTURE);
    }

    #[test]
    fn format_2_is_read_and_written_back() {
        let baseline = Baseline::parse(WITH_SEEDS).unwrap();
        let [randomised, timed, unverified] = &baseline.lines[..] else { panic!("three lines") };
        let (many, few) = (randomised.over_seeds(), timed.over_seeds());
        assert_eq!((many.seeds, many.solved, many.work.unwrap().deviation), (32, 30, 1.4));
        assert_eq!((few.first, few.seeds, few.counted, few.work), (5, 8, 6, None));
        assert_eq!((unverified.bins, unverified.unverified), (Some(20), true));
        assert_eq!(baseline.to_text(), WITH_SEEDS);
    }

    #[test]
    fn format_3_is_read_and_written_back() {
        let baseline = Baseline::parse(WITH_USAGE).unwrap();
        let [outside, own] = [0, 1].map(|place| &baseline.lines[place].usage);
        assert_eq!(baseline.origin.as_deref(), Some("my% suites/a.yaml"));
        assert_eq!((outside.memory.unwrap().all.mean, own.memory.unwrap().first), (7.25, 1.0));
        let [columns, gap] = ["columns", "root gap"].map(|name| outside.numbers[name]);
        assert_eq!((columns.first, columns.all.deviation, gap.all.mean), (120.0, 20.25, 0.5));
        assert_eq!(baseline.to_text(), WITH_USAGE);
    }

    #[test]
    fn damage_is_named_with_its_line() {
        let last = FIXTURE.lines().last().unwrap();
        for (text, line, cause) in [
            (String::new(), 1, "starts with"),
            (FIXTURE.replace("format 1", "format 4"), 1, "upgrade"),
            (WITH_USAGE.replace("7.25", "7,25"), 3, "`memory`"),
            (WITH_USAGE.replace("=0.5", "=NaN"), 3, "`numbers`"),
            (WITH_USAGE.replace("root%20gap", "columns"), 3, "an earlier number"),
            (FIXTURE.replace("format 1", "format 2"), 2, "columns"),
            (WITH_SEEDS.replace("solved=30", "solved=33"), 3, "`seeds`"),
            (WITH_SEEDS.replace("57.2*1.8", "57,2*1,8"), 3, "`seeds`"),
            (WITH_SEEDS.replace("57.2*1.8", "NaN*0"), 3, "`seeds`"),
            (WITH_SEEDS.replace("5..12", "12..5"), 4, "`seeds`"),
            (WITH_SEEDS.replace("counted", "conted"), 4, "`seeds`"),
            (FIXTURE.replace("nodes\twork", "work\tnodes"), 2, "columns"),
            (FIXTURE.replace("3574", "3,574"), 3, "`nodes`"),
            (FIXTURE.replace("\tlimit\t", "\t"), 4, "has 10"),
            (format!("{FIXTURE}{last}\n"), 6, "line 5"),
            (format!("{FIXTURE}<<<<<<< HEAD\n"), 6, "merge conflict"),
        ] {
            let error = Baseline::parse(&text).unwrap_err();
            assert!(error.0 == line && error.1.contains(cause), "{error:?}");
        }
    }

    #[test]
    fn each_suite_has_a_file_of_its_own_within_the_folder() {
        let path = |suite| Baseline::path(Path::new("r"), suite);
        assert_eq!(path("../a b"), Path::new("r/baseline/..%2Fa%20b.tsv"));
        assert_ne!(path("a b"), path("a%20b"));
    }
}
