//! `cutbench history`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use cutbench_gate::render::change;
use cutbench_harness::history::{self, Entry, Git, Point, Series};
use cutbench_harness::summary::Metric;
use cutbench_harness::{Record, Status, Suite, SuiteOptions, unknown_name};
use cutbench_report::internal::{history_text, keep_suites};
use serde_json::{Value, json};

use crate::execute::Context;
use crate::exit::Exit;
use crate::flags::Format;
use crate::output::{print, print_json, warn};

#[derive(Args)]
pub struct History {
    /// Recorded suites, by name or by file [default: all]
    #[arg(value_name = "SUITE")]
    suites: Vec<String>,
    /// Only this variant; repeat it for more
    #[arg(long = "variant", short = 'v', value_name = "V", value_delimiter = ',')]
    variants: Vec<String>,
    /// The commit whose ancestry to follow [default: HEAD]
    #[arg(long, value_name = "REV")]
    rev: Option<String>,
    /// Only the newest N rows of each table
    #[arg(long, short = 'n', value_name = "N")]
    max_count: Option<usize>,
    /// Tables, or one JSON object for each commit, suite and variant
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// Entries of one kind: the word for them in JSON, and what their tables add to the title.
type Section<'a> = (&'static str, &'static str, &'a [Entry<'a>]);

impl History {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let mut records = context.records().records;
        let results = context.results.display();
        ensure!(!records.is_empty(), "{results} holds no records; `run` and `backfill` make them");
        keep_suites(&mut records, &self.suites)?;
        self.check_variants(&records)?;
        let suite_folder = self.suite_folder();
        let places = [suite_folder.as_deref(), Some(Path::new(".")), Some(&context.results)];
        let mut repositories = places.into_iter().flatten().map(Git::around);
        let git = repositories.find_map(Result::transpose).transpose()?;
        let tip = self.rev.as_deref().unwrap_or("HEAD");
        let git = git.filter(|git| self.rev.is_some() || git.resolve(tip).is_ok());
        ensure!(git.is_some() || self.rev.is_none(), "--rev needs a git repository");
        let history = history::History::new(git.as_ref(), tip, &records)?;
        match git.as_ref().map(Git::fetch_advice) {
            None => {
                warn("there is no git history here, so commits are in the order of their records")
            }
            Some(Some(advice)) if !history.elsewhere.is_empty() => warn(advice),
            Some(_) => {}
        }
        let uncommitted = history.uncommitted_entries();
        self.show(&[
            ("ancestor", "", &history.line),
            (
                "elsewhere",
                " (other commits: rebased away, or on other branches)",
                &history.elsewhere,
            ),
            ("uncommitted", " (modified trees)", &uncommitted),
        ])
    }

    /// The folder of the first suite that is named by its file.
    fn suite_folder(&self) -> Option<PathBuf> {
        self.suites.iter().find_map(|word| {
            Some(Suite::open(word, &SuiteOptions::default()).ok()?.file()?.parent()?.to_owned())
        })
    }

    fn check_variants(&self, records: &[Record]) -> Result<()> {
        let all = records.iter().flat_map(|record| &record.header.variants);
        let known: BTreeSet<&str> = all.map(|variant| variant.name.as_str()).collect();
        for name in &self.variants {
            ensure!(known.contains(name.as_str()), unknown_name("recorded variant", name, known));
        }
        Ok(())
    }

    fn show(&self, sections: &[Section]) -> Result<Exit> {
        let mark = |ratio: f64| format!("{}{}", if ratio > 1.0 { "▲" } else { "▼" }, change(ratio));
        let mut is_empty = true;
        for &(place, remark, entries) in sections {
            let mut all = Series::all(entries);
            all.retain(|one| {
                self.variants.is_empty() || self.variants.iter().any(|v| v == one.variant)
            });
            is_empty &= all.is_empty();
            let older = |one: &Series| {
                one.points.len().saturating_sub(self.max_count.unwrap_or(usize::MAX))
            };
            if self.format == Format::Json {
                for series in &all {
                    let mut points = series.points[older(series)..].iter();
                    points
                        .try_for_each(|point| print_json(&object(place, entries, series, point)))?;
                }
                continue;
            }
            all.iter_mut().for_each(|series| drop(series.points.drain(..older(series))));
            all.retain(|series| !series.points.is_empty());
            for series in all.chunk_by(|a, b| a.suite == b.suite) {
                print(history_text(
                    &format!("{}{remark}", series[0].suite),
                    entries,
                    series,
                    &mark,
                ))?;
            }
        }
        ensure!(
            !is_empty || self.format == Format::Json,
            "only runs of chosen instances are recorded"
        );
        Ok(Exit::Done)
    }
}

fn object(place: &str, entries: &[Entry], series: &Series, point: &Point) -> Value {
    let (commit, header) = (&entries[point.entry].commit, point.header);
    let [nodes, work, time] = point.means;
    let [nodes_step, work_step, time_step] = point.steps.map(|step| {
        let step = step?;
        let from = &entries[series.points[step.from].entry].commit.id;
        Some(json!({"from": from, "ratio": step.ratio, "marked": step.marked}))
    });
    json!({
        "commit": header.source.commit, "date": commit.date, "subject": commit.subject,
        "place": place, "run": header.run, "suite": series.suite, "variant": series.variant,
        "machine": header.machine.fingerprint, "limits": header.limits,
        "cases": point.cases.len(), "solved": point.count(Status::Optimal),
        "wrong": point.count(Status::Wrong), "errors": point.count(Status::Error),
        "instances": point.instances(), "seeds": point.seeds(), "mean_solved": point.mean_solved(),
        "work_spread": point.spread(Metric::Work), "unverified": point.cases.iter().any(|case| case.unverified),
        "nodes": nodes, "work": work, "seconds": time,
        "steps": {"nodes": nodes_step, "work": work_step, "seconds": time_step},
    })
}
