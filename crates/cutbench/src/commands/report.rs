//! `cutbench report`

use anyhow::Result;
use clap::Args;
use cutbench_report::internal::{Pool, site_of};
use cutbench_report::{Document, Format};

use super::document::{DocumentFlags, catalog, write_file};
use crate::execute::Context;
use crate::output::{tell, warn};

const TABLES: &str = "\
Tables: summary, seeds, parameters, groups, ffd, pairs, ablation, ablation-classes and failures;
on request, headline, cuts, ffd-classes, instances and cases.";

#[derive(Args)]
#[command(after_help = TABLES)]
pub struct Report {
    /// Suites to report on, or record files [default: the newest result of each variant]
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
    /// Order the site's history by this revision's ancestry in git, not by when it was measured
    #[arg(long, value_name = "REV")]
    ancestry: Option<String>,
    #[command(flatten)]
    document: DocumentFlags,
}

impl Report {
    pub fn run(self, context: &Context) -> Result<u8> {
        let mut options = self.document.options()?;
        options.variants.clone_from(&self.variants);
        options.baseline.clone_from(&self.baseline);
        let folder = self.document.out.clone().unwrap_or_else(|| context.results.join("site/"));
        let is_site = options.format == Format::Html && self.document.is_folder(&folder);
        let mut pool = Pool::open(catalog(context), &self.suites, self.from.as_deref())?;
        pool.read_superseded(&self.variants, is_site);
        pool.read(&self.variants)?;
        let selection = pool.selection(&self.variants);
        if is_site {
            let history = pool.history(self.ancestry.as_deref())?;
            let mut save = |name: &str, text: &str| write_file(&folder.join(name), text);
            site_of(&selection, &history, &options, &mut save)?.iter().for_each(warn);
            tell("wrote", folder.join("index.html").display());
        } else {
            self.document.write(&Document::of_selection(&selection, &options)?)?;
        }
        Ok(0)
    }
}
