//! One table or figure of a paper: from its entry in the file to its own files.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use cutbench_harness::summary::Metric;

use super::spec::{Entry, Names, Width, is_blank};
use crate::chart::{COLUMN_WIDTH, Palette, Svg, missing_glyphs, pdf};
use crate::choice::Pool;
use crate::document::{Document, Format, Options, keep_figures, name_of};
use crate::escape;
use crate::figures::Gallery;
use crate::figures::history::{Curve, trends};
use crate::published::Published;
use crate::table::latex::MISSING_GLYPH;
use crate::table::{Float, Table, keep_columns};
use crate::tables::history::{as_factor, commits};
use crate::text::{replace_words, slug};
use crate::timeline::Timeline;

/// Both columns of a journal's page, in millimetres.
const PAGE_WIDTH: f64 = 174.0;
const HISTORY: &str = "history";

/// An entry with all that it inherits from its file.
pub(super) struct Item<'p> {
    pub entry: &'p Entry,
    /// What `--table` or `--figure` would take.
    pub kind: &'p str,
    pub is_figure: bool,
    pub names: Names,
    pub formats: &'p [Format],
}

/// What an entry comes to.
#[derive(Default)]
pub(super) struct Made {
    pub files: Vec<(String, Vec<u8>)>,
    /// Its table under the names of the records, for macros to quote.
    pub table: Option<Table>,
    pub warnings: Vec<String>,
}

impl Item<'_> {
    /// Refuses keys that would have no effect, and names that a file or a label cannot have.
    pub fn check(&self) -> Result<()> {
        let (entry, is_figure) = (self.entry, self.is_figure);
        let is_plain = |text: &str, more: &str| {
            text.starts_with(|c: char| c.is_ascii_alphanumeric())
                && text.chars().all(|c| c.is_ascii_alphanumeric() || more.contains(c))
        };
        ensure!(
            is_plain(&entry.name, "-_"),
            "it needs a `name` of the letters A to Z, digits, - and _"
        );
        let label = entry.label.as_deref().unwrap_or(&entry.name);
        ensure!(is_plain(label, "-_:./"), "a label has only letters, digits and - _ : . /");
        let mut captions = [&entry.caption, &entry.latex_caption].into_iter().flatten();
        ensure!(!captions.any(|text| is_blank(text)), "its caption is empty");
        let is_sets = !is_figure && self.kind == "sets";
        let misplaced = [
            ("table", "tables", is_figure && entry.table.is_some()),
            ("columns", "tables", is_figure && !entry.columns.0.is_empty()),
            ("figure", "figures", !is_figure && entry.figure.is_some()),
            ("width", "figures", !is_figure && entry.width.is_some()),
            ("sets", "the table `sets`", !is_sets && !entry.sets.0.is_empty()),
            ("published", "the table `sets`", !is_sets && !entry.published.0.is_empty()),
            ("ancestry", "a history", !self.is_history() && entry.ancestry.is_some()),
        ];
        if let Some((key, place, _)) = misplaced.iter().find(|fault| fault.2) {
            bail!("the key `{key}` is only for {place}");
        }
        Ok(())
    }

    pub fn is_history(&self) -> bool {
        self.kind.split('.').any(|part| part == HISTORY)
    }

    pub fn label(&self) -> String {
        let prefix = if self.is_figure { "fig" } else { "tab" };
        self.entry.label.clone().unwrap_or_else(|| format!("{prefix}:{}", self.entry.name))
    }

    fn float(&self) -> Float {
        let caption = self.entry.latex_caption.as_ref().map(|latex| latex.trim().to_owned());
        Float { label: self.label(), caption, is_wide: self.entry.wide }
    }

    fn shown(&self, name: &str) -> String {
        self.names.get(name).map_or(name, String::as_str).to_owned()
    }

    /// `folder` is where the paper file lies.
    pub fn make(&self, pool: &Pool, folder: &Path, palette: &mut Palette) -> Result<Made> {
        let variants = &self.entry.variants.0;
        if self.is_history() {
            return self.history(pool, palette);
        }
        let mut selection = pool.selection(variants);
        let mut options = self.options(folder)?;
        selection.sort_as_asked();
        if self.is_figure {
            selection.paint(palette);
            selection.rename(&self.names);
            options.baseline = options.baseline.map(|name| self.shown(&name));
        }
        let Document { mut tables, galleries, mut warnings, .. } =
            Document::of_selection(&selection, &options)?;
        tables.retain(|table| table.id == self.kind);
        if !self.is_figure {
            warnings.extend(self.miscased_names(&selection.known()));
        }
        // A suite may be called by an ordinary word, so notes take only the names of variants.
        let mut names = self.names.clone();
        names.retain(|name, _| selection.known().contains(name.as_str()));
        tables.iter_mut().for_each(|table| table.notes = replace_words(&table.notes, &names));
        let mut made = match self.is_figure {
            true => self.figure(galleries, None)?,
            false => self.table(tables)?,
        };
        warnings.append(&mut made.warnings);
        Ok(Made { warnings, ..made })
    }

    /// Any word may be renamed, so only one that nearly names a variant is known to be a slip.
    fn miscased_names(&self, variants: &BTreeSet<&str>) -> Vec<String> {
        let slip = |name: &String| {
            let meant = variants.iter().find(|variant| variant.eq_ignore_ascii_case(name))?;
            let text = format!("`names` has `{name}`, but the variant is called `{meant}`");
            (!self.names.contains_key(*meant)).then_some(text)
        };
        self.names.keys().filter_map(slip).collect()
    }

    fn options(&self, folder: &Path) -> Result<Options> {
        let entry = self.entry;
        let mut options = Options {
            format: if self.is_figure { Format::Pdf } else { Format::Csv },
            tables: Vec::from_iter((!self.is_figure).then(|| self.kind.to_owned())),
            columns: entry.columns.0.clone(),
            sets: entry.sets.0.clone(),
            variants: entry.variants.0.clone(),
            baseline: entry.baseline.clone(),
            group_by: entry.group_by.0.clone(),
            ..Options::default()
        };
        if let Some(name) = &entry.metric {
            options.set_metric(name);
        }
        for file in &entry.published.0 {
            options.published.extend(Published::read(&folder.join(file))?);
        }
        Ok(options)
    }

    fn history(&self, pool: &Pool, palette: &mut Palette) -> Result<Made> {
        let history = pool.history(self.entry.ancestry.as_deref())?;
        let timeline = Timeline::new(&history, &self.entry.variants.0);
        let [series] = Vec::from_iter(timeline.by_suite())[..] else {
            bail!("a history needs `records` of one suite, run on at least one unmodified commit");
        };
        let mut tables = vec![commits(&timeline.entries, series, &as_factor)];
        if !self.is_figure {
            keep_columns(&mut tables, &self.entry.columns.0)?;
            return self.table(tables);
        }
        let names = Vec::from_iter(series.iter().map(|one| self.shown(one.variant)));
        let curves = series.iter().zip(&names);
        let curves =
            curves.map(|(trend, name)| Curve { trend, name, look: palette.look(trend.variant) });
        self.figure(vec![trends(&timeline.entries, &Vec::from_iter(curves))], tables.pop())
    }

    fn table(&self, tables: Vec<Table>) -> Result<Made> {
        let [table] = &tables[..] else {
            let count = tables.len();
            bail!("this gives {count} tables, and an entry holds one; narrow it with `variants`");
        };
        let mut shown = table.clone();
        shown.align_times();
        shown.rename(&self.names);
        shown.float = self.float();
        if let Some(caption) = &self.entry.caption {
            (shown.title, shown.has_own_title) = (caption.trim().to_owned(), true);
        }
        if let Some(notes) = &self.entry.notes {
            (shown.notes, shown.details, shown.origin) = (notes.clone(), "".into(), "".into());
        }
        let mut files = Vec::new();
        for &format in self.formats.iter().filter(|format| !format.is_graphic()) {
            let is_data = matches!(format, Format::Csv | Format::Json);
            let text = format.render(std::slice::from_ref(if is_data { table } else { &shown }))?;
            files.push((self.file(format), text.into()));
        }
        Ok(Made { files, table: Some(table.clone()), ..Made::default() })
    }

    fn file(&self, format: Format) -> String {
        format!("{}.{}", self.entry.name, format.extension())
    }

    /// The one figure that the entry names. Of a chart that comes in each metric, the first counts.
    fn choose(&self, mut galleries: Vec<Gallery>) -> Result<Svg> {
        let keeps_names = self.kind.contains("ablation");
        let part = |part: &str| if keeps_names { part.to_owned() } else { slug(&self.shown(part)) };
        let is_variant = |name: &str| galleries.iter().all(|gallery| gallery.kind != name);
        let parts = self.kind.split('.').map(|p| if is_variant(p) { part(p) } else { p.into() });
        let metric = self.entry.metric.as_deref().filter(|_| self.is_history());
        let metric = metric.map(|name| if name == "seconds" { "time" } else { name }.to_owned());
        let pattern = Vec::from_iter(parts.chain(metric)).join(".");
        keep_figures(&mut galleries, &[pattern])?;
        let figures = Vec::from_iter(galleries.iter().flat_map(|gallery| &gallery.figures));
        let is_metric =
            |word: &str| Metric::ALL.iter().any(|m| crate::metric::MetricText::word(*m) == word);
        match figures[..] {
            [only] => Ok(only.svg.clone()),
            [first, ..]
                if galleries.len() == 1 && name_of(first).rsplit('.').take(1).all(is_metric) =>
            {
                Ok(first.svg.clone())
            }
            _ => {
                let names = Vec::from_iter(figures.iter().map(|figure| name_of(figure))).join(", ");
                bail!("`{}` fits several figures; narrow it down to one of {names}", self.kind)
            }
        }
    }

    fn figure(&self, galleries: Vec<Gallery>, data: Option<Table>) -> Result<Made> {
        let svg = self.choose(galleries)?;
        let usual = if self.entry.wide { PAGE_WIDTH } else { COLUMN_WIDTH };
        let width = self.entry.width.map_or(usual, |Width(width)| width);
        let has = |format| self.formats.contains(&format);
        let (mut files, mut warnings) = (Vec::new(), Vec::new());
        if has(Format::Pdf) || has(Format::Latex) {
            let name = &self.entry.name;
            warnings.extend(missing_glyphs(&svg).map(|cause| format!("figure `{name}`: {cause}")));
            files.push((self.file(Format::Pdf), pdf(&svg, width)?));
        }
        if has(Format::Latex) {
            files.push((self.file(Format::Latex), self.figure_float(&svg).into()));
        }
        if has(Format::Svg) {
            files.push((self.file(Format::Svg), svg.to_string().into()));
        }
        if has(Format::Csv) {
            let values = Format::Csv.render(data.or_else(|| svg.data()).as_slice())?;
            files.push((self.file(Format::Csv), values.into()));
        }
        Ok(Made { files, warnings, ..Made::default() })
    }

    /// The PDF is looked for beside this file, wherever the paper has that.
    fn figure_float(&self, svg: &Svg) -> String {
        let (float, file) = (self.float(), self.file(Format::Pdf));
        let title = self.entry.caption.clone();
        let title = title.unwrap_or_else(|| replace_words(svg.title(), &self.names));
        let notes = escape::latex(self.entry.notes.as_deref().unwrap_or(svg.explanation()));
        let caption = format!("{} {notes}", float.caption(title.trim()));
        let (environment, label) = (float.environment("figure"), &float.label);
        format!(
            r"% \input this file in a document that loads graphicx.
{MISSING_GLYPH}\providecommand{{\CurrentFilePath}}{{}}
\ifdefined\pdfsuppresswarningpagegroup\pdfsuppresswarningpagegroup=1 \fi
\begin{{{environment}}}[tbp]
\centering
\edef\cutbenchfile{{\if\relax\CurrentFilePath\relax\else\CurrentFilePath/\fi {file}}}
\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{\includegraphics{{\cutbenchfile}}}}
\caption{{{}}}
\label{{{label}}}
\end{{{environment}}}
",
            caption.trim_end()
        )
    }
}
