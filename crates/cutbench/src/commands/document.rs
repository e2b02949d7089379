//! What `report`, `compare` and `ablate` share: the flags for a document, and writing it.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum};
use cutbench_report::internal::Catalog;
use cutbench_report::{Document, Format, Options};

use crate::execute::Context;
use crate::files::{names_folder, write_file};
use crate::output::{is_in_colour, print, tell, warn};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    #[value(alias = "txt", alias = "text")]
    Table,
    #[value(alias = "md")]
    Markdown,
    Csv,
    Json,
    #[value(alias = "tex")]
    Latex,
    #[value(alias = "htm")]
    Html,
    Svg,
    Pdf,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct DocumentFlags {
    /// The format; svg and pdf are the figures alone [default: by the ending of --out, else table]
    #[arg(long, value_enum)]
    format: Option<FormatName>,
    /// A file, or a folder (one that exists, or ends in /) for a file per table or figure
    #[arg(long, value_name = "PATH")]
    pub out: Option<PathBuf>,
    /// Only this table, with all its rows, or `all`; repeat it for more
    #[arg(long = "table", value_name = "NAME", value_delimiter = ',')]
    tables: Vec<String>,
    /// Only these columns, by their keys in CSV; `sets` also offers nodes, work and gap
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    columns: Vec<String>,
    /// Only the figures with these parts in their names, such as cactus.work
    #[arg(long = "figure", value_name = "NAME", value_delimiter = ',')]
    figures: Vec<String>,
    /// Group instances by a parameter such as m, v1, folder or ffd; by a feature: items-per-bin,
    /// shortest, longest, length-range, equal-lengths, spare-room, ffd-gap, l1-gap or l2-gap; or by
    /// `features`, which is each of those in turn
    #[arg(long, value_name = "PARAMETER", value_delimiter = ',', visible_alias = "by")]
    group_by: Vec<String>,
    /// The measure where only one fits: nodes, work, time, memory, or a number that a solver prints
    /// [default: work, or time if a time limit stopped a run or a solver reports no work]
    #[arg(long, value_name = "NAME")]
    metric: Option<String>,
}

impl DocumentFlags {
    fn format(&self) -> Format {
        let by_ending = || self.out.as_deref().and_then(format_by_ending);
        match self.format.or_else(by_ending).unwrap_or(FormatName::Table) {
            FormatName::Table if self.out.is_none() && is_in_colour() => Format::ColouredText,
            FormatName::Table => Format::Text,
            FormatName::Markdown => Format::Markdown,
            FormatName::Csv => Format::Csv,
            FormatName::Json => Format::Json,
            FormatName::Latex => Format::Latex,
            FormatName::Html => Format::Html,
            FormatName::Svg => Format::Svg,
            FormatName::Pdf => Format::Pdf,
        }
    }

    /// Refuses a file whose ending would promise something else than it holds.
    fn check_ending(&self) -> Result<()> {
        const FOREIGN: [&str; 9] =
            ["png", "jpg", "jpeg", "gif", "eps", "ps", "xlsx", "docx", "ods"];
        let Some(path) = self.out.as_deref().filter(|path| !names_folder(path)) else {
            return Ok(());
        };
        let Some(ending) = path.extension().map(|e| e.to_string_lossy().to_lowercase()) else {
            return Ok(());
        };
        let file = path.display();
        match (format_by_ending(path), self.format) {
            (Some(FormatName::Table), _) if !self.format().is_graphic() => {}
            (Some(named), Some(asked)) if named != asked => {
                let proper = self.format().extension();
                bail!("{file}: a file in this --format ends in .{proper}, not .{ending}");
            }
            (None, asked) if asked.is_none() || FOREIGN.contains(&ending.as_str()) => bail!(
                "{file}: cannot write a .{ending} file; the endings are .txt, .md, .csv, .json, \
                 .tex, .html, .svg and .pdf, and a folder ends in /"
            ),
            _ => {}
        }
        Ok(())
    }

    pub fn options(&self) -> Result<Options> {
        self.check_ending()?;
        let mut options = Options::default();
        options.format = self.format();
        options.is_split = self.out.as_ref().is_some_and(|path| self.is_folder(path));
        options.tables.clone_from(&self.tables);
        options.columns.clone_from(&self.columns);
        options.figures.clone_from(&self.figures);
        let file = self.out.as_deref().filter(|_| !options.is_split);
        options.label = file.and_then(Path::file_stem).map(|stem| stem.to_string_lossy().into());
        options.group_by.clone_from(&self.group_by);
        self.metric.iter().for_each(|name| options.set_metric(name));
        let has_folder = !options.format.is_graphic() || self.out.is_some();
        ensure!(has_folder, "each figure is a file of its own: name a folder with --out");
        let has_figures = options.format.is_graphic() || options.format == Format::Html;
        ensure!(has_figures || self.figures.is_empty(), "--figure needs --format pdf, svg or html");
        Ok(options)
    }

    /// Whether any flag but `--out` is given.
    pub fn chooses_content(&self) -> bool {
        let lists = [&self.tables, &self.columns, &self.figures, &self.group_by];
        self.format.is_some() || self.metric.is_some() || lists.iter().any(|list| !list.is_empty())
    }

    /// Whether `--out` asks for a file per table, figure or page.
    pub fn is_folder(&self, path: &Path) -> bool {
        match self.format() {
            Format::Svg | Format::Pdf | Format::Html if format_by_ending(path).is_none() => true,
            _ => names_folder(path),
        }
    }

    pub fn write(&self, document: &Document) -> Result<()> {
        document.warnings().iter().chain(&document.font_warnings()).for_each(warn);
        match &self.out {
            None => return print(document.render()?.trim_end_matches('\n')),
            Some(file) if !self.is_folder(file) => write_file(file, &document.to_bytes()?)?,
            Some(folder) => {
                let files = document.binary_files()?;
                ensure!(!files.is_empty(), "these records and flags give nothing to write");
                files.iter().try_for_each(|(name, text)| write_file(&folder.join(name), text))?;
            }
        }
        self.out.iter().for_each(|path| tell("wrote", path.display()));
        Ok(())
    }
}

fn format_by_ending(path: &Path) -> Option<FormatName> {
    FormatName::from_str(path.extension()?.to_str()?, true).ok()
}

pub fn catalog(context: &Context) -> Catalog<'_> {
    Catalog::new(&context.results, &|warning| warn(warning))
}
