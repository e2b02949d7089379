//! A paper file, which lists every table, figure and quoted number of a paper.

mod behind;
mod entry;
mod macros;
mod spec;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, anyhow, bail, ensure};
use cutbench_harness::internal::YamlFile;
use cutbench_harness::{Record, Suite, SuiteOptions, unknown_name};
use cutbench_instances::read_text;

use crate::chart::Palette;
use crate::choice::{Catalog, Pool};
use crate::document::Format;
use crate::table::Table;
pub use behind::{Part, Values};
use entry::Item;
use spec::{Entry, Names, PaperSpec, is_blank};

const MAX_BYTES: u64 = 1 << 20;
const USUAL_FORMATS: &[Format] = &[Format::Latex, Format::Pdf, Format::Csv];
const MACROS: &str = "macros";

/// A paper file that has been read and checked.
#[derive(Debug)]
pub struct Paper {
    file: YamlFile,
    /// Where the file lies, and its paths start.
    folder: PathBuf,
    spec: PaperSpec,
}

impl Paper {
    /// Whether a word on the command line names a paper file: a YAML file that is no suite.
    pub fn is_named_by(word: &str) -> bool {
        let is_yaml = [".yaml", ".yml"].iter().any(|end| word.to_lowercase().ends_with(end));
        let text = is_yaml.then(|| read_text(Path::new(word), MAX_BYTES, None).ok()).flatten();
        let text = text.map(|text| text.content).unwrap_or_default();
        let lists_instances = text.lines().any(|line| line.starts_with("instances"));
        let opens = || Suite::open(word, &SuiteOptions::default()).is_ok();
        let is_suite = lists_instances || text.contains("instances") && opens();
        is_yaml && !is_suite
    }

    /// Reads a paper file.
    pub fn read(path: &Path) -> Result<Self> {
        let file = YamlFile::new(path, &read_text(path, MAX_BYTES, None)?.content);
        // Only this form of parsing refuses a key that stands twice in a map.
        file.parse::<serde_yaml::Value>()?;
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        let paper = Self { spec: file.parse()?, file, folder };
        let items = paper.items();
        let is_empty = paper.file.error_at_word("tables", "tables", "it lists no table or figure");
        ensure!(!items.is_empty(), is_empty);
        if let Some(name) = blank_name(&paper.spec.names) {
            bail!(paper.file.error_at_word("names", name, no_name(name)));
        }
        let (mut names, mut labels) = (HashSet::from([MACROS.to_owned()]), HashSet::new());
        for item in &items {
            let mut check = || {
                item.check()?;
                blank_name(&item.entry.names).map_or(Ok(()), |name| Err(anyhow!(no_name(name))))?;
                ensure!(names.insert(item.entry.name.to_lowercase()), "that name is taken");
                ensure!(labels.insert(item.label()), "the label `{}` is taken", item.label());
                Ok(())
            };
            check().map_err(|cause| paper.error_at(item, &cause))?;
        }
        Ok(paper)
    }

    /// The results folder that it names.
    pub fn results(&self) -> Option<PathBuf> {
        self.spec.results.as_ref().map(|results| self.folder.join(results))
    }

    /// The folder for its files.
    pub fn out(&self) -> PathBuf {
        self.folder.join(self.spec.out.as_deref().unwrap_or(Path::new("generated")))
    }

    /// The files of published figures that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        let files = self.spec.tables.iter().flat_map(|entry| &entry.published.0);
        files.map(|file| self.folder.join(file))
    }

    /// The name and bytes of each of its files, made from the records in `results`. A damaged
    /// record is an error, since another would take its place and change the paper.
    pub fn files(&self, results: &Path, warn: &dyn Fn(&str)) -> Result<Vec<(String, Vec<u8>)>> {
        let (mut files, mut tables, mut told) = (Vec::new(), BTreeMap::new(), HashSet::new());
        let mut palette = Palette::default();
        self.visit(self.items(), (results, &|_| {}), &mut |item, pool| {
            let made = item.make(pool, &self.folder, &mut palette)?;
            files.extend(made.files);
            tables.extend(made.table.map(|table| (item.entry.name.as_str(), table)));
            made.warnings.iter().filter(|&w| told.insert(w.clone())).for_each(|w| warn(w));
            Ok(())
        })?;
        if !self.spec.macros.is_empty() {
            files.push((format!("{MACROS}.tex"), self.macros(&tables)?.into()));
        }
        files.sort();
        Ok(files)
    }

    /// Gives `each` every item with its records, which `amend` may change as they are read.
    fn visit<'p>(
        &self,
        mut items: Vec<Item<'p>>,
        (results, amend): (&Path, &dyn Fn(&mut Record)),
        each: &mut dyn FnMut(&Item<'p>, &Pool) -> Result<()>,
    ) -> Result<()> {
        let damage = RefCell::new(None);
        let warn = &|cause: &str| _ = damage.borrow_mut().get_or_insert(cause.to_owned());
        let catalog = Catalog { results, base: &self.folder, warn, amend };
        // Damage comes first, since it may be the cause of any other fault.
        let blame = |item: &Item, cause: Option<Error>| {
            let damage =
                damage.take().map(|damage| anyhow!("{damage}; restore or remove that file"));
            damage.or(cause).map(|cause| self.error_at(item, &cause))
        };
        // Entries with the same records read them once, and only one such set is held at a time.
        let source = |item: &Item<'_>| (item.entry.records.0.clone(), item.entry.from.clone());
        items.sort_by_key(source);
        for alike in items.chunk_by(|a, b| source(a) == source(b)) {
            let (records, from) = source(&alike[0]);
            let pool = Pool::open(catalog, &records, from.as_deref());
            for item in alike {
                let cause = match &pool {
                    Ok(pool) => each(item, pool).err(),
                    Err(cause) => Some(anyhow!("{cause:#}")),
                };
                blame(item, cause).map_or(Ok(()), Err)?;
            }
        }
        Ok(())
    }

    fn items<'p>(&'p self) -> Vec<Item<'p>> {
        let item = |entry: &'p Entry, kind: &'p Option<String>, is_figure| {
            let formats = entry.formats.as_ref().or(self.spec.formats.as_ref());
            Item {
                entry,
                kind: kind.as_deref().unwrap_or(&entry.name),
                is_figure,
                names: self.spec.names.clone().into_iter().chain(entry.names.clone()).collect(),
                formats: formats.map_or(USUAL_FORMATS, |formats| &formats.0),
            }
        };
        let tables = self.spec.tables.iter().map(|entry| item(entry, &entry.table, false));
        let figures = self.spec.figures.iter().map(|entry| item(entry, &entry.figure, true));
        tables.chain(figures).collect()
    }

    fn macros(&self, tables: &BTreeMap<&str, Table>) -> Result<String> {
        let define = |(name, spec): (&String, _)| {
            self.quote(tables, name, |table| macros::definition(name, spec, table))
        };
        Ok(macros::file(&self.spec.macros.iter().map(define).collect::<Result<Vec<_>>>()?))
    }

    /// What `read` makes of a macro's table. An error names the macro's line.
    fn quote(
        &self,
        tables: &BTreeMap<&str, Table>,
        name: &str,
        read: impl Fn(&Table) -> Result<String>,
    ) -> Result<String> {
        let table = &self.spec.macros[name].table;
        let unknown = || unknown_name("table", table, tables.keys().copied());
        let text = tables.get(table.as_str()).with_context(unknown).and_then(read);
        Ok(text.map_err(|cause| {
            self.file.error_at_word(MACROS, name, format!("macro `{name}`: {cause:#}"))
        })?)
    }

    fn error_at(&self, item: &Item, cause: &Error) -> Error {
        let (key, kind) = if item.is_figure { ("figures", "figure") } else { ("tables", "table") };
        let name = &item.entry.name;
        let cause = format!("{kind} `{name}`: {cause:#}");
        // An entry's name may be a word of an earlier entry too, such as a suite.
        let named = self.file.error_at_word(key, &format!("name: {name}"), cause.clone());
        anyhow!(match named.line {
            Some(1) =>
                self.file.error_at_word(key, if name.is_empty() { key } else { name }, cause),
            _ => named,
        })
    }
}

fn blank_name(names: &Names) -> Option<&String> {
    names.iter().find(|(_, shown)| is_blank(shown)).map(|(name, _)| name)
}

fn no_name(name: &str) -> String {
    format!("`names` gives `{name}` an empty name; write one, or leave `{name}` out")
}
