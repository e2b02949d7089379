//! `cutbench compare`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use cutbench_harness::internal::keep_runs_of;
use cutbench_harness::{Record, unknown_name};
use cutbench_report::internal::{Kind, as_path, keep_suites, split_kind};
use cutbench_report::{Document, Side};

use super::document::{DocumentFlags, catalog};
use crate::execute::Context;
use crate::exit::Exit;
use crate::output::shell_words;

const SIDES: &str = "\
A side is a variant, a git revision, a run's name (or its start or end), a record file, or a folder
of records. HASH-modified names the runs of a changed tree. Where a word could mean two things, put
variant:, commit:, run: or file: before it.
Tables: pairs, seeds, groups, cases and failures; on request, instances.";

#[derive(Args)]
#[command(after_help = SIDES)]
pub struct Compare {
    /// The baseline: a variant, a commit, a run or a record file
    a: String,
    /// What is set against it
    b: String,
    /// Only these suites [default: all that both sides have]
    #[arg(value_name = "SUITE")]
    suites: Vec<String>,
    /// For commits and runs: only this variant; repeat it for more
    #[arg(long = "variant", short = 'v', value_name = "V", value_delimiter = ',')]
    variants: Vec<String>,
    /// For variants: only the records of this commit, run, file or folder
    #[arg(long, value_name = "SOURCE")]
    from: Option<String>,
    #[command(flatten)]
    document: DocumentFlags,
}

fn path_of(word: &str) -> Option<PathBuf> {
    as_path(word, Path::new(""))
}

impl Compare {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let mut options = self.document.options()?;
        options.variants.clone_from(&self.variants);
        let words = [self.a.as_str(), self.b.as_str()];
        let mut stored = match &self.from {
            Some(source) => catalog(context).find_records(source)?,
            None if words.iter().all(|word| path_of(word).is_some()) => Vec::new(),
            None => catalog(context).stored_headers()?,
        };
        let (shared, sides);
        let [a, b] = if let Some(names) = self.variant_names(&stored, context)? {
            keep_suites(&mut stored, &self.suites)?;
            keep_runs_of(&mut stored, names, !self.suites.is_empty());
            shared = Vec::from_iter(stored.iter().filter_map(|r| catalog(context).with_cases(r)));
            names.map(|name| Side::of_variant(name, shared.iter().collect()))
        } else {
            sides = [self.side(&self.a, &stored, context)?, self.side(&self.b, &stored, context)?];
            sides
                .each_ref()
                .map(|(label, records)| Side::of_records(label, records.iter().collect()))
        };
        let document = Document::comparison(&a, &b, &options)?;
        self.document.write(&document)?;
        Ok(if document.has_wrong_answer() { Exit::WrongAnswer } else { Exit::Done })
    }

    /// The label and the records of a side that is no variant.
    fn side(
        &self,
        word: &str,
        stored: &[Record],
        context: &Context,
    ) -> Result<(String, Vec<Record>)> {
        let catalog = catalog(context);
        let at_path = path_of(word).map(|path| catalog.records_at(&path)).transpose()?;
        let (label, mut records) = match at_path {
            Some(records) if records.len() == 1 => {
                (format!("run {}", records[0].header.run), records)
            }
            Some(records) => (split_kind(word).1.to_owned(), records),
            None => {
                let (label, records) = catalog.select(word, stored)?;
                (label, records.into_iter().filter_map(|r| catalog.with_cases(r)).collect())
            }
        };
        // The many variants of an ablation are no part of what a commit is compared by.
        if records.iter().any(|record| record.header.ablation.is_none()) {
            records.retain(|record| record.header.ablation.is_none());
        }
        keep_suites(&mut records, &self.suites)?;
        Ok((label, records))
    }

    /// Both names if the sides are variants, as they are whenever both could be.
    fn variant_names(&self, stored: &[Record], context: &Context) -> Result<Option<[&str; 2]>> {
        let variants = stored.iter().flat_map(|record| &record.header.variants);
        let recorded: BTreeSet<&str> = variants.map(|variant| variant.name.as_str()).collect();
        let sides = [&self.a, &self.b].map(|word| split_kind(word));
        let names = sides.map(|(_, name)| name);
        let is_recorded =
            |(kind, name)| matches!(kind, Kind::Any | Kind::Variant) && recorded.contains(name);
        if sides.into_iter().all(is_recorded) {
            return Ok(Some(names));
        }
        let is_known =
            |name: &str| recorded.contains(name) || context.registry.resolve(name, &[]).is_ok();
        let must_be_variant = |word: &String| match split_kind(word) {
            (Kind::Any, name) => is_known(name) && catalog(context).select(word, stored).is_err(),
            (kind, _) => kind == Kind::Variant,
        };
        if !must_be_variant(&self.a) && !must_be_variant(&self.b) {
            return Ok(None);
        }
        if let Some(name) = names.into_iter().find(|name| !is_known(name)) {
            let cause = unknown_name("variant", name, recorded.iter().copied());
            bail!("a variant can be compared only with another: {cause}");
        }
        let suites = self.suites.iter().map(String::as_str);
        let flags = names.into_iter().flat_map(|name| ["--variant", name]);
        let command = shell_words(["cutbench", "run"].into_iter().chain(suites).chain(flags))?;
        bail!(
            "the records do not hold both {} and {}; `{command}` measures them",
            names[0],
            names[1]
        )
    }
}
