//! The static site. It opens from disk and fetches nothing.

mod cases;

use std::slice::from_ref;

use anyhow::Result;
use cutbench_harness::Record;
use cutbench_harness::history::{History, Series};
use maud::{Markup, html};

use crate::ablation::Study;
use crate::choice::Selection;
use crate::classes::telling_parameters;
use crate::document::Options;
use crate::figures::{Gallery, history::trends, performance};
use crate::lineup::Lineup;
use crate::number::counted;
use crate::page::{Link, Placement, SCRIPT, STYLE, charts, page};
use crate::provenance;
use crate::report::{Contents, failures};
use crate::table::{Table, html, plain};
use crate::tables::summary::Detail;
use crate::tables::{ablation, groups, history, seeds, summary, sweeps};
use crate::text::slug;

/// Rows of one table beyond which a page would grow slow.
const MOST_ROWS: usize = 2000;

type Save<'s> = &'s mut dyn FnMut(&str, &str) -> Result<()>;

struct Site<'a, 's> {
    contents: &'a Contents<'a>,
    links: Vec<Link>,
    save: Save<'s>,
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
    let contents = &Contents::new(selection, options)?;
    let studies: Vec<Study> = contents.ablations.iter().filter_map(Study::new).collect();
    let studies: Vec<&Study> = studies.iter().collect();
    let by_variant = || studies.chunk_by(|a, b| a.full.name == b.full.name);
    let mut links = vec![Link::new("Overview", "index.html")];
    links.extend(
        contents.runs.iter().map(|run| Link::new(run.suite(), &address("suite", run.suite()))),
    );
    links.extend(by_variant().map(|studies| ablation_link(studies[0])));
    links.push(Link::new("History", "history.html"));

    let mut site = Site { contents, links, save };
    (site.save)("style.css", STYLE)?;
    (site.save)("site.js", SCRIPT)?;
    site.overview()?;
    contents.runs.iter().try_for_each(|lineup| site.suite(lineup))?;
    by_variant().try_for_each(|studies| site.ablation(studies))?;
    site.history(history)?;
    Ok(contents.warnings.clone())
}

fn address(kind: &str, name: &str) -> String {
    format!("{kind}-{}.html", slug(name))
}

fn ablation_link(study: &Study) -> Link {
    Link::new(&format!("Cuts of {}", study.full.name), &address("ablation", study.full.name))
}

impl<'a> Site<'a, '_> {
    fn page(&mut self, link: &Link, body: Markup) -> Result<()> {
        (self.save)(&link.address, &page(link, &self.links, body))
    }

    fn table(&self, mut table: Table) -> Markup {
        table.shown_rows = table.shown_rows.min(MOST_ROWS);
        let has_page = |suite: &str| self.contents.runs.iter().any(|run| run.suite() == suite);
        let link = |suite: &str| has_page(suite).then(|| address("suite", suite));
        html! { @if !table.rows.is_empty() { (html::render(&table, &link)) } }
    }

    /// A table that stays folded until it is asked for.
    fn folded(&self, summary: &str, table: Table) -> Markup {
        html! { @if !table.rows.is_empty() { details { summary { (plain(summary)) } (self.table(table)) } } }
    }

    fn charts(&mut self, galleries: &[Gallery]) -> Result<Markup> {
        for figure in galleries.iter().flat_map(|gallery| &gallery.figures) {
            (self.save)(&format!("figures/{}", figure.file), &figure.svg.to_string())?;
        }
        Ok(charts(galleries, Placement::Files))
    }

    fn overview(&mut self) -> Result<()> {
        let Contents { runs, ablations, .. } = self.contents;
        let cactus = |run: &Lineup| {
            let mut gallery = performance::cactus(run, self.contents.metric(from_ref(run)));
            gallery.figures.truncate(1);
            gallery
        };
        let galleries: Vec<Gallery> = runs.iter().map(cactus).collect();
        let body = html! {
            (self.table(failures(runs.iter().chain(ablations))))
            (self.table(summary::headline(runs)))
            (charts(&galleries, Placement::Files))
            (self.table(summary::summary(runs, Detail::Full, self.contents.metric(runs))))
            @if runs.is_empty() { p { "These records are all of ablations: see the pages of the cuts." } }
        };
        self.page(&self.links[0].clone(), body)
    }

    fn suite(&mut self, lineup: &Lineup<'a>) -> Result<()> {
        let (suite, one) = (lineup.suite(), from_ref(lineup));
        let charts = self.charts(&self.contents.galleries(lineup))?;
        let mut keys: Vec<Vec<String>> =
            telling_parameters(lineup).into_iter().map(|k| vec![k]).collect();
        let asked = &self.contents.options.group_by;
        if !asked.is_empty() && !keys.contains(asked) {
            keys.insert(0, asked.clone());
        }
        let metric = self.contents.metric(one);
        let all_cases = Link::new(&format!("Cases of {suite}"), &address("cases", suite));
        let cases = counted(lineup.instances().len() * lineup.entrants.len(), "case");
        let body = html! {
            p.lead {
                (counted(lineup.instances().len(), "instance")) ", "
                (counted(lineup.entrants.len(), "variant")) ". "
                a href=(all_cases.address) { "Sort and filter the " (cases) } "."
            }
            (self.table(failures(one)))
            (self.table(summary::summary(one, Detail::Full, metric)))
            (self.table(seeds::seeds(one, metric)))
            (self.table(sweeps::parameters(one, metric)))
            (charts)
            (self.table(groups::hardness(one)))
            h2 { "In detail" }
            (self.folded("Variants in pairs, with tests", self.contents.pairs_table(one, true)))
            @for keys in &keys {
                (self.folded(&format!("By {}", keys.join(" and ")), groups::by_parameters(one, keys, metric)))
            }
            (self.folded("Pruning per cut", summary::cuts(one)))
            (self.folded("Each class of the grid", groups::classes(one)))
        };
        self.page(&Link::new(suite, &address("suite", suite)), body)?;
        let data = format!("cases-{}.js", slug(suite));
        (self.save)(&data, &cases::script(lineup)?)?;
        let origin = provenance::caption([&lineup.record.header]);
        self.page(&all_cases, cases::body(lineup, &data, &origin))
    }

    fn ablation(&mut self, studies: &[&Study]) -> Result<()> {
        let contents = self.contents;
        let metric = contents.metric(&contents.ablations);
        let charts =
            self.charts(&Vec::from_iter(studies.iter().map(|s| contents.ablation_gallery(s))))?;
        let classes = ablation::classes(studies, &contents.options.group_by, metric);
        let body = html! {
            (self.table(failures(studies.iter().map(|study| study.lineup))))
            (self.table(ablation::cuts(studies, metric)))
            (charts)
            (self.folded("The classes as a table", classes))
        };
        self.page(&ablation_link(studies[0]), body)
    }

    fn history(&mut self, history: &History) -> Result<()> {
        let (mut entries, mut others) = (history.line.clone(), history.uncommitted.clone());
        let order = if entries.is_empty() {
            entries.clone_from(&history.elsewhere);
            for (place, entry) in entries.iter_mut().enumerate() {
                entry.previous = place.checked_sub(1);
            }
            "Commits stand in the order in which they were first measured."
        } else {
            others.extend(history.elsewhere.iter().flat_map(|entry| &entry.records));
            "Commits stand in the order of their ancestry."
        };
        others.retain(|record| record.header.is_whole());
        others.sort_by_key(|record| &record.header.started);
        let wanted = &self.contents.options.variants;
        let mut series = Series::all(&entries);
        series
            .retain(|series| wanted.is_empty() || wanted.iter().any(|name| name == series.variant));
        // In the order of their runs, variants have the colours that they have on the other pages.
        series.sort_by_key(|series| {
            let variants =
                series.points.last().into_iter().flat_map(|point| &point.header.variants);
            (series.suite, variants.take_while(|variant| variant.name != series.variant).count())
        });
        let by_suite = || series.chunk_by(|a, b| a.suite == b.suite);
        let charts =
            self.charts(&Vec::from_iter(by_suite().map(|series| trends(&entries, series))))?;
        let body = html! {
            p.lead { @if series.is_empty() { "No run of a commit is recorded yet." } @else { (order) } }
            (charts)
            @for series in by_suite() {
                (self.folded(&format!("{} by commit", series[0].suite), history::commits(&entries, series)))
            }
            (self.table(history::other_runs(&others)))
        };
        self.page(&Link::new("History", "history.html"), body)
    }
}
