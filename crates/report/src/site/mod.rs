//! The static site. It opens from disk and fetches nothing.

mod cases;
mod cuts;
mod findings;
mod history;
mod overview;
mod steps;

use std::cell::RefCell;
use std::slice::from_ref;

use anyhow::Result;
use cutbench_harness::Record;
use cutbench_harness::history::History;
use maud::{Markup, html};

use crate::ablation::Study;
use crate::chart::Palette;
use crate::choice::{Pool, Selection};
use crate::classes::telling_parameters;
use crate::document::{Format, Options};
use crate::figures::{Gallery, performance};
use crate::matrix::ResultMatrix;
use crate::number::counted;
use crate::page::{Link, Placement, SCRIPT, STYLE, charts, page};
use crate::report::{Contents, failures};
use crate::table::{Table, html, plain};
use crate::tables::summary::Detail;
use crate::tables::{ablation, cells, groups, seeds, summary, sweeps};
use crate::text::slug;
use history::Histories;

/// Rows of one table beyond which a page would grow slow.
const MOST_ROWS: usize = 2000;

type Save<'s> = &'s mut dyn FnMut(&str, &str) -> Result<()>;

struct Site<'a, 's> {
    contents: &'a Contents<'a>,
    links: Vec<Link>,
    save: Save<'s>,
    palette: Palette,
    /// The file stem of the page that is being written, and its tables so far under their own.
    stem: String,
    tables: RefCell<Vec<(String, Table)>>,
}

/// Gives `save` the relative path and text of each file of the site about these records. The
/// history page follows [`History::line`] or, if that is empty, the order of the first records.
pub fn site(records: &[&Record], history: &History, options: &Options, save: Save) -> Result<()> {
    site_of(&Selection::new(records, &[], &options.variants), history, options, save).map(drop)
}

/// The same for chosen columns. It returns the warnings about them.
pub fn site_of(
    selection: &Selection,
    history: &History,
    options: &Options,
    save: Save,
) -> Result<Vec<String>> {
    let whole: Histories = &|visit| {
        visit(history);
        Ok(())
    };
    write(selection, whole, options, save)
}

/// The same for what counts in a pool, with its history up to the revision `ancestry`, if any.
pub fn site_of_pool(
    pool: &Pool,
    ancestry: Option<&str>,
    options: &Options,
    save: Save,
) -> Result<Vec<String>> {
    let by_suite: Histories = &|visit| {
        pool.by_suite().try_for_each(|part| part.history(ancestry).map(|history| visit(&history)))
    };
    write(&pool.selection(&options.variants), by_suite, options, save)
}

fn write(
    selection: &Selection,
    histories: Histories,
    options: &Options,
    save: Save,
) -> Result<Vec<String>> {
    let contents = &Contents::new(selection, options)?;
    let studies: Vec<Study> = contents.ablations.iter().filter_map(Study::new).collect();
    let studies: Vec<&Study> = studies.iter().collect();
    let by_variant = || studies.chunk_by(|a, b| a.full.name == b.full.name);
    let mut links = vec![Link::new("Overview", "index.html")];
    let stems = stems(&contents.runs);
    let suites = || contents.runs.iter().zip(&stems);
    links.extend(suites().map(|(run, stem)| Link::new(run.suite(), &format!("suite-{stem}.html"))));
    links.extend(by_variant().map(|studies| ablation_link(studies[0])));
    links.push(Link::new("History", "history.html"));

    let (palette, (stem, tables)) = (selection.palette.clone(), Default::default());
    let mut site = Site { contents, links, save, palette, stem, tables };
    // First, so that a revision that git does not know leaves no half of a site.
    site.history(histories)?;
    (site.save)("style.css", STYLE)?;
    (site.save)("site.js", SCRIPT)?;
    site.overview()?;
    suites().try_for_each(|(matrix, stem)| site.suite(matrix, stem))?;
    by_variant().try_for_each(|studies| site.ablation(studies))?;
    Ok(contents.warnings.clone())
}

/// A part of the file names for each suite. Runs that share no instance may share a suite's name.
fn stems(runs: &[ResultMatrix]) -> Vec<String> {
    let stem = |(place, run): (usize, &ResultMatrix)| match runs[..place]
        .iter()
        .filter(|other| other.suite() == run.suite())
        .count()
    {
        0 => slug(run.suite()),
        earlier => format!("{}.{}", slug(run.suite()), earlier + 1),
    };
    runs.iter().enumerate().map(stem).collect()
}

fn address(kind: &str, name: &str) -> String {
    format!("{kind}-{}.html", slug(name))
}

fn ablation_link(study: &Study) -> Link {
    Link::new(&format!("Cuts of {}", study.full.name), &address("ablation", study.full.name))
}

impl<'a> Site<'a, '_> {
    fn page(&mut self, link: &Link, body: Markup) -> Result<()> {
        for (stem, mut table) in self.tables.take() {
            (self.save)(&format!("tables/{stem}.csv"), &Format::Csv.render(from_ref(&table))?)?;
            table.align_times();
            table.float.label = format!("tab:{stem}");
            (self.save)(&format!("tables/{stem}.tex"), &Format::Latex.render(from_ref(&table))?)?;
        }
        (self.save)(&link.address, &page(link, &self.links, body))
    }

    /// A table with links to its CSV and LaTeX, which are written with the page.
    fn table(&self, mut table: Table) -> Markup {
        if table.rows.is_empty() {
            return html! {};
        }
        table.shown_rows = table.shown_rows.min(MOST_ROWS);
        let has_page = |suite: &str| self.contents.runs.iter().any(|run| run.suite() == suite);
        let link = |suite: &str| has_page(suite).then(|| address("suite", suite));
        let mut tables = self.tables.borrow_mut();
        let mut stem = format!("{}.{}", self.stem, table.file_stem());
        if tables.iter().any(|(taken, _)| *taken == stem) {
            stem += &format!(".{}", tables.len());
        }
        let shown = html::render(&table, &link, Some(&format!("tables/{stem}")));
        tables.push((stem, Table { shown_rows: usize::MAX, ..table }));
        shown
    }

    /// A table that stays folded until it is asked for.
    fn folded(&self, summary: &str, table: Table) -> Markup {
        html! { @if !table.rows.is_empty() { details { summary { (plain(summary)) } (self.table(table)) } } }
    }

    fn charts(&mut self, galleries: &[Gallery], placement: Placement) -> Result<Markup> {
        for figure in galleries.iter().flat_map(|gallery| &gallery.figures) {
            (self.save)(&format!("figures/{}", figure.file), &figure.svg.to_string())?;
        }
        Ok(charts(galleries, placement))
    }

    fn overview(&mut self) -> Result<()> {
        let Contents { runs, ablations, options, .. } = self.contents;
        self.stem = "overview".into();
        let cactus = |run: &ResultMatrix| {
            let mut gallery = performance::cactus(run, self.contents.metric(from_ref(run)));
            gallery.figures.truncate(1);
            gallery
        };
        let galleries: Vec<Gallery> = runs.iter().map(cactus).collect();
        let body = html! {
            @if !runs.is_empty() { (overview::introduction(runs, options)) }
            (self.table(failures(runs.iter().chain(ablations))))
            (self.table(summary::headline(runs)))
            @if !options.published.is_empty() { (self.table(self.contents.sets_table(runs))) }
            @if !runs.is_empty() { (overview::key(runs, options)) }
            (overview::suites(runs, options))
            @if !runs.is_empty() {
                h2 { "Effort against instances solved" }
                p.prose { "Each curve shows how many instances a solver solves if each may cost so much." }
            }
            (charts(&galleries, Placement::Files))
            (self.folded("Nodes, work and time on each suite", summary::summary(runs, Detail::Full, self.contents.metric(runs))))
            @if runs.is_empty() { p { "These records are all of ablations: see the pages of the cuts." } }
        };
        self.page(&self.links[0].clone(), body)
    }

    fn suite(&mut self, matrix: &ResultMatrix<'a>, stem: &str) -> Result<()> {
        let (suite, one) = (matrix.suite(), from_ref(matrix));
        self.stem = format!("suite-{stem}");
        let charts = self.charts(&self.contents.galleries(matrix), Placement::Files)?;
        let mut keys: Vec<Vec<String>> =
            telling_parameters(matrix).into_iter().map(|k| vec![k]).collect();
        let options = self.contents.options;
        let asked = &options.group_by;
        if !asked.is_empty() && !keys.contains(asked) {
            keys.insert(0, asked.clone());
        }
        let metric = self.contents.metric(one);
        let all_cases = Link::new(&format!("Cases of {suite}"), &format!("cases-{stem}.html"));
        let cases = counted(matrix.variants.iter().map(|e| e.cases.len()).sum::<usize>(), "case");
        let body = html! {
            p.lead {
                @if let Some(summary) = options.suite_summaries.get(suite) { (plain(summary)) ". " }
                (counted(matrix.instances().len(), "instance")) ", "
                (counted(matrix.variants.len(), "variant")) ". "
                a href=(all_cases.address) { "Sort and filter the " (cases) } "."
            }
            (self.table(failures(one)))
            (self.table(summary::summary(one, Detail::Full, metric)))
            (self.table(seeds::seeds(one, metric)))
            (self.table(sweeps::parameters(one, metric)))
            @if options.sets_request().set_names(one).len() > 1 { (self.table(self.contents.sets_table(one))) }
            (charts)
            (self.table(groups::hardness(one)))
            h2 { "In detail" }
            (self.folded("Variants in pairs, with tests", self.contents.pairs_table(one, true)))
            @for keys in &keys {
                (self.folded(&format!("By {}", keys.join(" and ")), Table { part: keys.join("-"), ..groups::by_parameters(one, keys, metric) }))
            }
            (self.folded("Pruning per cut", summary::cuts(one)))
            (self.folded("Each class of the grid", groups::classes(one)))
        };
        self.page(&Link::new(suite, &format!("suite-{stem}.html")), body)?;
        let data = format!("cases-{stem}.js");
        (self.save)(&data, &cases::script(matrix, options)?)?;
        let origin = cells::origin(&[matrix]);
        self.page(&all_cases, cases::body(matrix, &data, &origin))
    }

    fn ablation(&mut self, studies: &[&Study]) -> Result<()> {
        let contents = self.contents;
        let metric = contents.metric(&contents.ablations);
        let charts = self.charts(
            &Vec::from_iter(studies.iter().map(|s| contents.ablation_gallery(s))),
            Placement::Files,
        )?;
        self.stem = "cuts".into();
        let classes = ablation::classes(studies, &contents.options.group_by, metric);
        let body = html! {
            (cuts::introduction(studies, metric, contents.options))
            (self.table(Table { part: studies[0].full.name.into(), ..failures(studies.iter().map(|study| study.matrix)) }))
            (self.table(ablation::cuts(studies, metric)))
            (charts)
            (self.folded("The classes as a table", classes))
        };
        self.page(&ablation_link(studies[0]), body)
    }
}
