//! `cutbench history`

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use cutbench_gate::render::change;
use cutbench_harness::history::{self, Entry, Git, Point, Series};
use cutbench_harness::summary::Metric;
use cutbench_harness::{Record, Status, Suite, SuiteOptions, unknown_name};
use cutbench_report::number::{count, mean_count, seconds};
use serde_json::{Value, json};

use crate::execute::Context;
use crate::exit::Exit;
use crate::flags::Format;
use crate::output::{plain, print, print_json, table, warn};

const SUBJECT_WIDTH: usize = 24;
/// The last two are shown only where there are several seeds.
const HEADER: [&str; 9] =
    ["commit", "date", "subject", "solved", "nodes", "work", "time", "seeds", "spread"];
const LEGEND: &str = "\
The oldest commit comes first. Figures are shifted geometric means over all instances and seeds, in
which a stopped run counts with what it had spent. ▲ and ▼ mark a change since the nearest recorded
ancestor: over 2% in nodes or work, or 30% in time, and for a randomised variant more than luck
explains. Times are set against each other only within one setting, the letter after them. They
come from separate runs, so confirm a change in time with `check --base`.";
const SEEDS_LEGEND: &str = "\
The spread is the factor by which a seed's work typically departs from its instance's mean.";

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
        let suite_folder = self.select(&mut records)?;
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
                ": other commits (rebased away, or on other branches)",
                &history.elsewhere,
            ),
            ("uncommitted", ": modified trees", &uncommitted),
        ])
    }

    /// Keeps the records of the wanted suites, and gives the folder of one that was named by file.
    fn select(&self, records: &mut Vec<Record>) -> Result<Option<PathBuf>> {
        let (mut names, mut folder) = (Vec::new(), None);
        let mut known: Vec<&str> = records.iter().map(|r| r.header.suite.as_str()).collect();
        known.sort_unstable();
        known.dedup();
        for argument in &self.suites {
            let mut name = argument.clone();
            if !known.contains(&name.as_str()) && Path::new(argument).exists() {
                let suite = Suite::open(argument, &SuiteOptions::default())?;
                folder = folder.or(suite.file().and_then(Path::parent).map(Path::to_owned));
                name = suite.name().to_owned();
            }
            ensure!(known.contains(&name.as_str()), unknown_name("recorded suite", &name, known));
            names.push(name);
        }
        records.retain(|record| names.is_empty() || names.contains(&record.header.suite));
        for variant in &self.variants {
            let all = records.iter().flat_map(|record| &record.header.variants);
            let known: std::collections::BTreeSet<&str> = all.map(|v| v.name.as_str()).collect();
            ensure!(
                known.contains(variant.as_str()),
                unknown_name("recorded variant", variant, known)
            );
        }
        Ok(folder)
    }

    fn show(&self, sections: &[Section]) -> Result<Exit> {
        let (mut settings, mut has_seeds) = (Vec::new(), false);
        for &(place, remark, entries) in sections {
            let is_wanted = |series: &Series| {
                self.variants.is_empty() || self.variants.iter().any(|v| v == series.variant)
            };
            for series in Series::all(entries).into_iter().filter(is_wanted) {
                let older =
                    series.points.len().saturating_sub(self.max_count.unwrap_or(usize::MAX));
                let mut points = series.points[older..].iter();
                if self.format == Format::Json {
                    points.try_for_each(|point| {
                        print_json(&object(place, entries, &series, point))
                    })?;
                    continue;
                }
                let seed_columns =
                    if points.clone().any(|point| point.seeds() > 1) { 2 } else { 0 };
                has_seeds |= seed_columns > 0;
                let header = HEADER[..HEADER.len() - 2 + seed_columns].iter().map(|&h| h.into());
                let rows = points.map(|point| {
                    let mut row = row(&entries[point.entry], point, &mut settings);
                    row.extend(seed_cells(point).into_iter().take(seed_columns));
                    row
                });
                let rows = std::iter::once(header.collect()).chain(rows);
                let title = plain(&format!("{}, {}{remark}", series.suite, series.variant));
                print(format!("{title}\n{}\n", table(rows, 3)))?;
            }
        }
        if self.format == Format::Table {
            ensure!(!settings.is_empty(), "only runs of chosen instances are recorded");
            for (place, setting) in settings.iter().enumerate() {
                print(plain(&format!("{}: {setting}", letter(place))))?;
            }
            print(LEGEND)?;
            has_seeds.then_some(SEEDS_LEGEND).into_iter().try_for_each(print)?;
        }
        Ok(Exit::Done)
    }
}

fn letter(place: usize) -> String {
    ('a'..='z').nth(place).map_or_else(|| format!("({place})"), String::from)
}

fn row(entry: &Entry, point: &Point, settings: &mut Vec<String>) -> Vec<String> {
    let header = point.header;
    let (machine, profile) = (&header.machine, &header.build.profile);
    let setting = format!(
        "{} ({}), {profile} build, jobs {}, {}",
        machine.cpu, machine.fingerprint, header.jobs, header.limits
    );
    let place = settings.iter().position(|known| *known == setting).unwrap_or_else(|| {
        settings.push(setting);
        settings.len() - 1
    });
    let figure = |(at, metric): (usize, Metric)| {
        let Some(mean) = point.means[at] else { return "-".to_owned() };
        let mark = point.steps[at].filter(|step| step.marked).map_or(String::new(), |step| {
            format!("{}{} ", if step.ratio > 1.0 { "▲" } else { "▼" }, change(step.ratio))
        });
        match metric {
            Metric::Seconds => format!("{mark}{} {}", seconds(mean), letter(place)),
            _ => mark + &count(mean),
        }
    };
    let unverified = if is_unverified(point) { " unverified" } else { "" };
    let solved = match [Status::Wrong, Status::Error].map(|status| point.count(status)) {
        [0, 0] => format!("{}/{}{unverified}", mean_count(point.mean_solved()), point.instances()),
        [0, errors] => format!("{errors} ERROR"),
        [wrong, _] => format!("{wrong} WRONG"),
    };
    let subject = entry.commit.subject.chars().take(SUBJECT_WIDTH).collect();
    let names = [header.source.label(), entry.commit.date.clone(), subject, solved];
    names.into_iter().chain(Metric::ALL.into_iter().enumerate().map(figure)).collect()
}

fn seed_cells(point: &Point) -> [String; 2] {
    let spread = point.spread(Metric::Work).map_or("-".into(), |spread| format!("×{spread:.2}"));
    [point.seeds().to_string(), spread]
}

fn is_unverified(point: &Point) -> bool {
    point.cases.iter().any(|case| case.unverified)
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
        "work_spread": point.spread(Metric::Work), "unverified": is_unverified(point),
        "nodes": nodes, "work": work, "seconds": time,
        "steps": {"nodes": nodes_step, "work": work_step, "seconds": time_step},
    })
}
