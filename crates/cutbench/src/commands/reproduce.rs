//! `cutbench reproduce`

mod show;

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use clap::Args;
use cutbench_harness::{Record, unknown_name};
use cutbench_report::Paper;
use cutbench_report::internal::{Catalog, Pool, as_path};

use super::report::results_of;
use crate::execute::Context;
use crate::exit::Exit;
use crate::flags::Format;
use crate::output::warn;
use crate::rerun::{Library, Outcome, Rerun, Settings, findings};

const EXIT_CODES: &str = "Exit codes: 0 all answers and counters are confirmed, 1 one differs, 2 \
                          something could not be run,\n3 a wrong answer. Times never fail it.";

#[derive(Args)]
#[command(after_help = EXIT_CODES)]
pub struct Reproduce {
    /// One paper file; or record files, folders of them, or suites for their newest records
    #[arg(value_name = "PAPER.yaml | RECORD", required = true)]
    sources: Vec<String>,
    /// The folder of instances that are not in the checkout, such as BPPLIB's
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Only N instances of each record, evenly spaced
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    sample: Option<u64>,
    /// Only this variant; repeat it for more
    #[arg(long = "variant", short = 'v', value_name = "V", value_delimiter = ',')]
    variants: Vec<String>,
    /// The suite file of outside solvers that lie in another repository
    #[arg(long, value_name = "FILE")]
    solvers: Option<PathBuf>,
    /// Keep the cases that an interrupted `reproduce` with the same flags has run
    #[arg(long)]
    resume: bool,
    /// Build no other commit: ask whether the present programs still give the recorded results
    #[arg(long)]
    present: bool,
    /// Tables, or one JSON object for each record, faulty case and part of the paper
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// The files of records, each with the variants of it that count.
type Records = BTreeMap<PathBuf, Vec<String>>;

impl Reproduce {
    pub fn run(self, context: &Context) -> Result<Exit> {
        for path in self.data.iter().chain(&self.solvers) {
            ensure!(path.exists(), "{}: no such file or folder", path.display());
        }
        let Some(file) = self.sources.iter().find(|word| Paper::is_named_by(word)).map(Path::new)
        else {
            let (records, code) = self.named_records(context)?;
            let reruns = self.rerun(&records, None, context)?;
            show::all(&reruns, &[], self.format)?;
            return Ok(exit_code(&reruns).max(code));
        };
        ensure!(self.sources.len() == 1, "a paper file says which records count, so give it alone");
        let paper = Paper::read(file)?;
        let results = results_of(&paper, context);
        // A fault in the paper should not wait for the end of a long run.
        let recorded = paper.values(&results, &|_| {}, &|_| true)?;
        recorded
            .values()
            .find_map(|value| value.as_ref().err())
            .map_or(Ok(()), |cause| Err(anyhow!("{cause}")))?;
        let reruns = self.rerun(&paper.records(&results)?, file.parent(), context)?;
        show::all(&reruns, &findings(&paper, &results, recorded, &reruns)?, self.format)?;
        Ok(exit_code(&reruns))
    }

    /// The records that the words name, and the exit code that damaged ones among them call for.
    fn named_records(&self, context: &Context) -> Result<(Records, Exit)> {
        let code = Cell::new(Exit::Done);
        let tell_damage = |cause: &str| {
            warn(cause);
            code.set(Exit::Error);
        };
        let catalog = Catalog::new(&context.results, &tell_damage);
        let (mut records, mut suites) = (Records::new(), Vec::new());
        let whole = |record: &Record| {
            let variants = record.header.variants.iter().map(|variant| variant.name.clone());
            (record.path.clone().unwrap_or_default(), variants.collect())
        };
        for word in &self.sources {
            match as_path(word, Path::new("")) {
                Some(path) => records.extend(catalog.records_at(&path)?.iter().map(whole)),
                None => suites.push(word.clone()),
            }
        }
        if !suites.is_empty() {
            let pool = Pool::open(catalog, &suites, None)?;
            let selection = pool.selection(&self.variants);
            records.extend(selection.records().filter(|r| r.header.ablation.is_some()).map(whole));
            for (record, variant) in selection.runs() {
                records.entry(whole(record).0).or_default().push(variant.to_owned());
            }
        }
        Ok((records, code.get()))
    }

    fn rerun(
        &self,
        records: &Records,
        folder: Option<&Path>,
        context: &Context,
    ) -> Result<Vec<Rerun>> {
        let known = BTreeSet::from_iter(records.values().flatten().map(String::as_str));
        for name in &self.variants {
            ensure!(known.contains(name.as_str()), unknown_name("recorded variant", name, known));
        }
        ensure!(!records.is_empty(), "no sound record is left to run again");
        let Self { sample, resume, present, .. } = *self;
        let (data, solvers) = (self.data.as_deref(), self.solvers.as_deref());
        let settings = Settings { context, folder, data, solvers, sample, resume, present };
        let mut library = Library::default();
        let rerun = |(path, count): (&PathBuf, &Vec<String>)| {
            let due = if self.variants.is_empty() { count } else { &self.variants };
            Ok(Rerun::of(&Record::read(path)?, [count, due], &settings, &mut library))
        };
        records.iter().map(rerun).collect()
    }
}

fn exit_code(reruns: &[Rerun]) -> Exit {
    let occurs = |&outcome: &Outcome| reruns.iter().any(|rerun| rerun.count(outcome) > 0);
    Outcome::ALL.into_iter().filter(occurs).map(Outcome::exit).max().unwrap_or_default()
}
