//! `cutbench list`

use anyhow::Result;
use clap::{Args, ValueEnum};
use cutbench_harness::{Registry, Suite, SuiteOptions};
use cutbench_solver::Parameter;
use serde::Serialize;

use crate::execute::Context;
use crate::exit::Exit;
use crate::flags::Format;
use crate::output::{print, print_json};

const WIDTH: usize = 100;

#[derive(Args)]
pub struct List {
    /// Only this kind
    #[arg(value_enum)]
    kind: Option<Kind>,
    /// Text, or one JSON object
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    Variants,
    Cuts,
    Parameters,
    Suites,
    Families,
}

#[derive(Default, Serialize)]
struct Entry<'a> {
    name: &'a str,
    summary: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cuts: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    variants: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    parameters: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    default: Option<serde_json::Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    variant: Option<String>,
    #[serde(flatten)]
    range: Option<Range>,
}

#[derive(Serialize)]
struct Range {
    min: f64,
    max: f64,
    whole: bool,
}

impl List {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let registry = &context.registry;
        let sections = [
            (Kind::Variants, "variants", variants(registry)),
            (Kind::Cuts, "cuts", cuts(registry)),
            (Kind::Parameters, "parameters", parameters(registry)),
            (Kind::Suites, "suites", suites()?),
            (Kind::Families, "families", families(registry)),
        ];
        let wanted =
            sections.iter().filter(|(kind, ..)| self.kind.is_none_or(|only| only == *kind));
        if self.format == Format::Json {
            let object: std::collections::BTreeMap<_, _> =
                wanted.map(|(_, title, all)| (title, all)).collect();
            return print_json(&object).map(|()| Exit::Done);
        }
        let section = |(_, title, entries): &(Kind, &str, Vec<Entry>)| {
            format!("{title}\n{}", entries.iter().map(Entry::text).collect::<Vec<_>>().join("\n"))
        };
        print(wanted.map(section).collect::<Vec<_>>().join("\n\n")).map(|()| Exit::Done)
    }
}

impl Entry<'_> {
    fn text(&self) -> String {
        let details = match (&self.variant, &self.range, &self.default) {
            (Some(variant), Some(Range { min, max, .. }), Some(default)) => {
                let default = default.as_f64().unwrap_or_default();
                format!("{variant}; default {default}, from {min} to {max}")
            }
            (.., Some(serde_json::Value::Bool(true))) => "default".into(),
            _ => {
                [&self.cuts, &self.variants, &self.parameters].map(|list| list.join(", ")).concat()
            }
        };
        let text = if details.is_empty() {
            self.summary.clone()
        } else {
            format!("{} ({details})", self.summary)
        };
        let mut lines = vec![format!("  {:18}", self.name)];
        for word in text.split(' ') {
            match lines.last_mut().filter(|line| line.chars().count() + word.len() < WIDTH) {
                Some(line) => *line = format!("{line} {word}"),
                None => lines.push(format!("{:20} {word}", "")),
            }
        }
        lines.join("\n")
    }
}

fn variants(registry: &Registry) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    for (name, summary, cuts) in registry.describe() {
        let cuts = cuts.iter().map(|cut| cut.0).collect();
        entries.push(Entry { name, summary: summary.into(), cuts, ..Entry::default() });
    }
    entries
}

fn cuts(registry: &Registry) -> Vec<Entry<'_>> {
    let described = registry.describe();
    let mut all: Vec<(&str, &str)> =
        registry.cuts().iter().map(|cut| (cut.name, cut.summary)).collect();
    for part in described.iter().flat_map(|(.., parts)| parts) {
        if !all.contains(part) {
            all.push(*part);
        }
    }
    let users =
        |cut| described.iter().filter(|(.., parts)| parts.contains(&cut)).map(|v| v.0).collect();
    (all.into_iter())
        .map(|cut| Entry {
            name: cut.0,
            summary: cut.1.into(),
            variants: users(cut),
            ..Entry::default()
        })
        .collect()
}

fn parameters(registry: &Registry) -> Vec<Entry<'_>> {
    let entry = |variant: &String, parameter: &Parameter| Entry {
        name: parameter.name,
        summary: parameter.help.into(),
        default: Some(parameter.default.into()),
        variant: Some(variant.clone()),
        range: Some(Range { min: parameter.min, max: parameter.max, whole: parameter.is_whole }),
        ..Entry::default()
    };
    let tables = registry.parameters();
    tables.iter().flat_map(|(variant, table)| table.iter().map(|row| entry(variant, row))).collect()
}

fn suites() -> Result<Vec<Entry<'static>>> {
    let entry = |&(name, _): &(&'static str, &str)| {
        let summary = Suite::open(name, &SuiteOptions::default())?.description().to_owned();
        let default = Some(cutbench_suites::DEFAULT.contains(&name).into());
        Ok(Entry { name, summary, default, ..Entry::default() })
    };
    cutbench_suites::SUITES.iter().map(entry).collect()
}

fn families(registry: &Registry) -> Vec<Entry<'_>> {
    let entry = |family: &cutbench_instances::generate::Family| Entry {
        name: family.name,
        summary: family.summary.into(),
        parameters: family.parameters.to_vec(),
        ..Entry::default()
    };
    registry.families().iter().map(entry).collect()
}
