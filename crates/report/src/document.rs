//! A set of tables and figures.

mod format;

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};
use cutbench_harness::summary::Metric;
use cutbench_harness::unknown_name;

use crate::chart::{COLUMN_WIDTH, missing_glyphs, pdf};
use crate::figures::{Figure, Gallery};
use crate::page::single_page;
use crate::published::Published;
use crate::table::{Table, data, keep_columns};
use crate::text::slug;
pub use format::Format;

/// What a document holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The format, which decides what is worth working out.
    pub format: Format,
    /// Whether each table is to be a file of its own.
    pub is_split: bool,
    /// The tables by name, or `all`. None gives the usual ones.
    pub tables: Vec<String>,
    /// Only the tables' columns with these keys, unless there are none.
    pub columns: Vec<String>,
    /// Only the figures whose names have all the dotted parts of one of these, unless there are none.
    pub figures: Vec<String>,
    /// A name for LaTeX's labels, which keeps them apart from those of other documents.
    pub label: Option<String>,
    /// Only these rows of the table of sets, in this order, unless there are none.
    pub sets: Vec<String>,
    /// Other people's figures for the table of sets.
    pub published: Vec<Published>,
    /// A line on each variant, by name, for the site.
    pub variant_summaries: BTreeMap<String, String>,
    /// A line on each suite, by name, for the site.
    pub suite_summaries: BTreeMap<String, String>,
    /// A line on each cut, for the site: by `VARIANT CUT`, or else by the cut's name alone.
    pub cut_summaries: BTreeMap<String, String>,
    /// The variants that the site's overview speaks of first.
    pub main_variants: Vec<String>,
    /// The suites whose commands on the site need `--data`.
    pub suites_with_data: BTreeSet<String>,
    /// Only these variants, unless there are none.
    pub variants: Vec<String>,
    /// The variant that the others are tested against, if not the first.
    pub baseline: Option<String>,
    /// Parameters to group instances by.
    pub group_by: Vec<String>,
    /// The metric where only one fits. The default is work, or time if a solver reports none.
    pub metric: Option<Metric>,
    /// The name of a number that solvers print, to take the place of that metric.
    pub own_number: Option<String>,
}

impl Options {
    /// Sets the metric by its name. Any other word is taken for a number that solvers print.
    pub fn set_metric(&mut self, name: &str) {
        (self.metric, self.own_number) = match name {
            "nodes" => (Some(Metric::Nodes), None),
            "work" => (Some(Metric::Work), None),
            "time" | "seconds" => (Some(Metric::Seconds), None),
            own => (None, Some(own.to_owned())),
        };
    }

    pub(crate) fn check_tables(&self, offers: &[LazyTable]) -> Result<()> {
        let ids = || offers.iter().map(|offer| offer.id).chain(["all"]);
        if let Some(unknown) = self.tables.iter().find(|id| !ids().any(|known| known == *id)) {
            bail!(unknown_name("table", unknown, ids()));
        }
        Ok(())
    }
}

/// A kind of table that a document can hold.
pub(crate) struct LazyTable<'o> {
    pub id: &'static str,
    pub is_usual: bool,
    pub build: &'o dyn Fn() -> Vec<Table>,
}

/// Tables and figures, ready to be written.
pub struct Document {
    pub(crate) title: String,
    pub(crate) tables: Vec<Table>,
    pub(crate) galleries: Vec<Gallery>,
    pub(crate) warnings: Vec<String>,
    pub(crate) has_wrong_answer: bool,
    format: Format,
}

impl Document {
    /// Builds what the options ask for. Failures are always shown, except in CSV, whose usual
    /// table is the first alone and counts them itself.
    pub(crate) fn new(
        title: String,
        offers: &[LazyTable],
        galleries: impl FnOnce() -> Vec<Gallery>,
        options: &Options,
    ) -> Result<Self> {
        let (format, wanted) = (options.format, &options.tables);
        options.check_tables(offers)?;
        let mut tables: Vec<Table> = Vec::new();
        for offer in offers.iter().filter(|_| !format.is_graphic()) {
            let is_named = wanted.iter().any(|id| id == offer.id);
            let is_asked = is_named || wanted.iter().any(|id| id == "all");
            let is_usual = offer.is_usual && wanted.is_empty();
            let is_unasked = match format {
                Format::Csv if options.is_split => is_usual,
                Format::Csv if options.group_by.is_empty() => is_usual && tables.is_empty(),
                Format::Csv => is_usual && ["groups", "ablation-classes"].contains(&offer.id),
                _ => is_usual || offer.id == "failures",
            };
            if !is_asked && !is_unasked {
                continue;
            }
            let before = tables.len();
            for mut table in (offer.build)().into_iter().filter(|table| !table.rows.is_empty()) {
                table.shown_rows = if is_asked { usize::MAX } else { table.shown_rows };
                tables.push(table);
            }
            let is_missing = is_named && tables.len() == before && offer.id != "failures";
            ensure!(
                !is_missing,
                "these records and flags give no rows for the table `{}`",
                offer.id
            );
        }
        if !format.is_graphic() {
            keep_columns(&mut tables, &options.columns)?;
        }
        if format == Format::Latex {
            tables.iter_mut().for_each(Table::align_times);
        }
        if let Some(label) = options.label.as_deref().map(slug) {
            let is_alone = tables.len() == 1;
            for table in &mut tables {
                let own = if is_alone { String::new() } else { format!("-{}", table.file_stem()) };
                table.float.label = format!("tab:{label}{own}");
            }
        }
        let has_figures = format == Format::Html || format.is_graphic();
        let mut galleries = if has_figures { galleries() } else { Vec::new() };
        keep_figures(&mut galleries, &options.figures)?;
        Ok(Self { title, tables, galleries, warnings: Vec::new(), has_wrong_answer: false, format })
    }

    /// What a reader should know beyond the tables, whose captions say it too.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A warning for each set of characters that its figures cannot show in their format.
    pub fn font_warnings(&self) -> Vec<String> {
        let figures = self.figures().filter(|_| self.format == Format::Pdf);
        BTreeSet::from_iter(figures.filter_map(|figure| missing_glyphs(&figure.svg)))
            .into_iter()
            .collect()
    }

    /// Whether any case in it is a wrong answer.
    pub fn has_wrong_answer(&self) -> bool {
        self.has_wrong_answer
    }

    /// The whole document as one text.
    pub fn render(&self) -> Result<String> {
        match self.format {
            Format::Html => Ok(single_page(&self.title, &self.tables, &self.galleries)),
            Format::Svg => Ok(self.only_figure()?.svg.to_string()),
            format => format.render(&self.tables),
        }
    }

    /// The whole document as one file.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        match self.format {
            Format::Pdf => pdf(&self.only_figure()?.svg, COLUMN_WIDTH),
            _ => self.render().map(String::into_bytes),
        }
    }

    /// The name and text of a file for each table or figure.
    pub fn files(&self) -> Result<Vec<(String, String)>> {
        let of_table = |table: &Table| {
            let name = format!("{}.{}", table.file_stem(), self.format.extension());
            Ok((name, self.format.render(std::slice::from_ref(table))?))
        };
        match self.format {
            Format::Html => Ok(vec![("index.html".into(), self.render()?)]),
            Format::Svg => {
                Ok(self.figures().map(|f| (f.file.clone(), f.svg.to_string())).collect())
            }
            Format::Pdf => bail!("a PDF file is no text"),
            _ => self.tables.iter().map(of_table).collect(),
        }
    }

    /// The name and bytes of a file for each table or figure, in any format.
    pub fn binary_files(&self) -> Result<Vec<(String, Vec<u8>)>> {
        if self.format != Format::Pdf {
            return Ok(self.files()?.into_iter().map(|(name, text)| (name, text.into())).collect());
        }
        let mut files = Vec::new();
        for figure in self.figures() {
            files.push((format!("{}.pdf", name_of(figure)), pdf(&figure.svg, COLUMN_WIDTH)?));
            let values = data::csv(figure.svg.data().as_slice())?;
            files.push((format!("{}.csv", name_of(figure)), values.into()));
        }
        Ok(files)
    }

    pub(crate) fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.galleries.iter().flat_map(|gallery| &gallery.figures)
    }

    fn only_figure(&self) -> Result<&Figure> {
        match Vec::from_iter(self.figures())[..] {
            [figure] => Ok(figure),
            [] => bail!("these records and flags give no figure"),
            ref figures @ [first, ..] => bail!(
                "a file holds one figure, and there are {}: name a folder, as in --out figures/, \
                 or choose one, as in --figure {}",
                figures.len(),
                name_of(first)
            ),
        }
    }
}

/// A figure's name, such as `dense.cactus.work`.
pub(crate) fn name_of(figure: &Figure) -> &str {
    figure.file.strip_suffix(".svg").unwrap_or(&figure.file)
}

pub(crate) fn keep_figures(galleries: &mut Vec<Gallery>, patterns: &[String]) -> Result<()> {
    let fits = |figure: &Figure, pattern: &str| {
        let has =
            |part: &str| name_of(figure).split('.').any(|own| own == part || own == slug(part));
        pattern.split('.').all(has)
    };
    let all = || galleries.iter().flat_map(|gallery| &gallery.figures);
    if let Some(pattern) = patterns.iter().find(|pattern| !all().any(|f| fits(f, pattern))) {
        bail!(unknown_name("figure", pattern, all().map(name_of)));
    }
    for gallery in galleries.iter_mut().filter(|_| !patterns.is_empty()) {
        gallery.figures.retain(|figure| patterns.iter().any(|pattern| fits(figure, pattern)));
    }
    galleries.retain(|gallery| !gallery.figures.is_empty());
    Ok(())
}
