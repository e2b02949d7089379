//! `cutbench report`

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::Args;
use cutbench_harness::{Suite, SuiteOptions};
use cutbench_report::internal::{Pool, site_of_pool};
use cutbench_report::number::counted;
use cutbench_report::{Document, Format, Options, Paper, Published};

use super::document::{DocumentFlags, catalog};
use crate::execute::Context;
use crate::exit::Exit;
use crate::files::{overwrites, write_file};
use crate::output::{tell, warn};

const TABLES: &str = "\
Tables: summary, seeds, parameters, groups, ffd, pairs, ablation, ablation-classes,
ablation-matrix, ablation-pairs and failures;
on request, sets, headline, growth, cuts, ffd-classes, instances and cases.";

#[derive(Args)]
#[command(after_help = TABLES)]
pub struct Report {
    /// Suites to report on, record files, or one paper file [default: the newest result of each variant]
    #[arg(value_name = "SUITE")]
    suites: Vec<String>,
    /// Only the records of this commit, run, file or folder
    #[arg(long, value_name = "SOURCE")]
    from: Option<String>,
    /// Only this variant; repeat it for more
    #[arg(long = "variant", short = 'v', value_name = "V", value_delimiter = ',')]
    variants: Vec<String>,
    /// The variant that the others are tested against [default: each suite's first]
    #[arg(long, value_name = "V")]
    baseline: Option<String>,
    /// Keep the site's history to this revision and its ancestors [default: all that git knows]
    #[arg(long, value_name = "REV")]
    ancestry: Option<String>,
    /// Other people's figures for the table `sets`, with the columns set, solver, solved, seconds and source
    #[arg(long, value_name = "FILE.csv")]
    published: Vec<PathBuf>,
    #[command(flatten)]
    document: DocumentFlags,
}

impl Report {
    pub fn run(self, context: &Context) -> Result<Exit> {
        if let Some(paper) = self.suites.iter().find(|word| Paper::is_named_by(word)) {
            self.write_paper(&Paper::read(Path::new(paper))?, context)?;
            return Ok(Exit::Done);
        }
        let mut options = self.document.options()?;
        for file in &self.published {
            options.published.extend(Published::read(file)?);
        }
        let has_sets = options.tables.iter().any(|table| table == "sets" || table == "all");
        let has_place = has_sets || options.tables.is_empty() && !options.format.is_graphic();
        ensure!(has_place || self.published.is_empty(), "--published goes with --table sets");
        options.variants.clone_from(&self.variants);
        options.baseline.clone_from(&self.baseline);
        let folder = self.document.out.clone().unwrap_or_else(|| context.results.join("site/"));
        let is_site = options.format == Format::Html && self.document.is_folder(&folder);
        let pool = Pool::open(catalog(context), &self.suites, self.from.as_deref())?;
        if is_site {
            add_summaries(&mut options, context);
            let mut save = |name: &str, text: &str| write_file(&folder.join(name), text);
            site_of_pool(&pool, self.ancestry.as_deref(), &options, &mut save)?
                .iter()
                .for_each(warn);
            tell("wrote", folder.join("index.html").display());
        } else {
            let selection = pool.selection(&self.variants);
            pool.tell_damage();
            self.document.write(&Document::of_selection(&selection, &options)?)?;
        }
        Ok(Exit::Done)
    }

    fn write_paper(&self, paper: &Paper, context: &Context) -> Result<()> {
        let Self { suites, from, variants, baseline, ancestry, published, document } = self;
        let has_choice = [from, baseline, ancestry].iter().any(|flag| flag.is_some());
        let has_more = suites.len() + variants.len() + published.len() > 1;
        ensure!(
            !has_choice && !has_more && !document.chooses_content(),
            "a paper file says what to report, so only --out and --results go with it"
        );
        let files = paper.files(&results_of(paper, context), &|text| warn(text))?;
        let folder = document.out.clone().unwrap_or_else(|| paper.out());
        for input in paper.inputs() {
            if files.iter().any(|(name, _)| overwrites(&folder.join(name), &input)) {
                bail!("{} would be overwritten; give that entry another name", input.display());
            }
        }
        files.iter().try_for_each(|(name, bytes)| write_file(&folder.join(name), bytes))?;
        tell("wrote", format!("{} in {}", counted(files.len(), "file"), folder.display()));
        Ok(())
    }
}

/// The folder of a paper's records: the one that the user names, or else its own.
pub(super) fn results_of(paper: &Paper, context: &Context) -> PathBuf {
    paper.results().filter(|_| !context.results_named).unwrap_or_else(|| context.results.clone())
}

/// Records do not say what a variant, a cut or a suite is, so the site is told of those that are built in.
fn add_summaries(options: &mut Options, context: &Context) {
    for (name, summary, cuts) in context.registry.describe() {
        options.variant_summaries.insert(name.into(), summary.into());
        let cuts = cuts.into_iter().map(|(cut, summary)| (format!("{name} {cut}"), summary.into()));
        options.cut_summaries.extend(cuts);
    }
    let cuts = context.registry.cuts().iter();
    options.cut_summaries.extend(cuts.map(|cut| (cut.name.into(), cut.summary.into())));
    // Those of a suite that names none.
    let usual =
        Suite::of_instances(Path::new("")).variants(&context.registry, &SuiteOptions::default());
    options.main_variants = usual.iter().flatten().map(|variant| variant.name().into()).collect();
    for (name, text) in cutbench_suites::SUITES {
        options.suites_with_data.extend(text.contains("{data}").then(|| (*name).to_owned()));
        if let Ok(suite) = Suite::open(name, &SuiteOptions::default()) {
            options.suite_summaries.insert(suite.name().into(), suite.description().into());
        }
    }
}
