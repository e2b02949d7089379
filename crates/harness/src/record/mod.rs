//! Records: what a run stores. These types are the file format, apart from the working types.

mod case;
mod consistency;
mod file;
mod header;
mod journal;
mod merge;
mod rank;
mod store;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use cutbench_instances::InputError;

pub use case::{Case, CutCounters, Failure, FailureKind, Proof, ProofCost, Status, Stop};
pub use file::is_record_name;
pub use header::{Ablation, Build, Header, Machine, MadeFrom, Source, VariantInfo};
pub(crate) use journal::Journal;
pub use merge::merge_shards;
pub use store::{Loaded, Store};

/// The format of a record with one seed, which has one case for each instance and variant.
pub const FORMAT: u32 = 1;
/// The format of a record with several seeds, which a reader of format 1 would take for repeats.
pub(crate) const FORMAT_WITH_SEEDS: u32 = 2;

/// One run of one suite: a header line, then a line of JSON for each case.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// What was run, from which commit and where.
    pub header: Header,
    /// The cases, by instance, then by variant and then by seed, in the suite's order.
    pub cases: Vec<Case>,
    /// The file, if it has one.
    pub path: Option<PathBuf>,
}

impl Record {
    /// Reads a record, plain or compressed. One that is cut off, contradicts itself or is otherwise
    /// damaged is an error that names the line.
    pub fn read(path: &Path) -> Result<Self> {
        let text = file::text(path)?;
        let record = Self::parse(path, &text)?;
        let (found, announced) = (record.cases.len(), record.header.cases);
        let cause = format!("damaged record: {announced} cases announced, but {found} found");
        ensure!(found == announced, InputError::new(path, Some(found + 1), cause));
        if let Some((place, cause)) = consistency::first_contradiction(&record) {
            let line = numbered_lines(&text).nth(place + 1).map(|(number, _)| number);
            let cause = format!("damaged record: it contradicts itself: {cause}");
            bail!(InputError::new(path, line, cause));
        }
        Ok(record)
    }

    /// Reads only the first line, unless it takes the whole file to make sense of that.
    fn read_header(path: &Path) -> Result<Self> {
        let quickly = file::first_line(path).and_then(|line| Self::parse(path, &line).ok());
        quickly.map_or_else(|| Self::read(path), Ok)
    }

    fn parse(path: &Path, text: &str) -> Result<Self> {
        let mut lines = numbered_lines(text);
        let (number, first) = lines.next().unwrap_or((1, ""));
        let header = parse_header(path, number, first)?;
        let case = |(number, line)| {
            let mut case: Case = parse_line(path, number, line)?;
            let variant = header.variants.iter().find(|variant| variant.name == case.variant);
            let cause = "damaged record: this case's variant is not in the header";
            let variant = variant.ok_or_else(|| InputError::new(path, Some(number), cause))?;
            case.settle_stop(&header.limits, variant);
            Ok(case)
        };
        let cases = lines.map(case).collect::<Result<_>>()?;
        Ok(Self { header, cases, path: Some(path.to_owned()) })
    }

    /// Writes the record as text.
    pub fn write(&self, out: &mut impl Write) -> std::io::Result<()> {
        write_line(out, &self.header)?;
        self.cases.iter().try_for_each(|case| write_line(out, case))
    }

    /// The exit code that its cases call for: 3 for a wrong answer, 2 for an error, else 0.
    pub fn exit_code(&self) -> u8 {
        self.cases.iter().map(|case| case.status.exit_code()).max().unwrap_or(0)
    }
}

fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty())
}

fn parse_header(path: &Path, number: usize, line: &str) -> Result<Header> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        format: u32,
    }
    let Versioned { format } = parse_line(path, number, line)?;
    if ![FORMAT, FORMAT_WITH_SEEDS].contains(&format) {
        let cause = format!("record format {format} is unknown; upgrade cutbench to read it");
        bail!(InputError::new(path, Some(number), cause));
    }
    parse_line(path, number, line)
}

fn parse_line<T: serde::de::DeserializeOwned>(path: &Path, number: usize, line: &str) -> Result<T> {
    serde_json::from_str(line).map_err(|error| {
        let cause = error.to_string().replace(" at line 1 column", " at column");
        anyhow!(InputError::new(path, Some(number), format!("damaged record: {cause}")))
    })
}

fn write_line(out: &mut impl Write, value: &impl serde::Serialize) -> std::io::Result<()> {
    let mut line = serde_json::to_vec(value)?;
    line.push(b'\n');
    out.write_all(&line)
}
