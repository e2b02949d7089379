//! The entries under a suite's `solvers:`.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Deserializer};

use super::parameters::ParameterSpec;
use super::scalar::{Count, OneOrMany, Parsed, Time, present, unique_keys};
use super::{Suite, SuiteOptions};
use crate::outside::{Choice, Order, OutsideCut, PLACEHOLDERS, Patterns};
use crate::{OutsideSolver, Registry};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SolverSpec {
    command: Vec<String>,
    build: Option<Vec<String>>,
    #[serde(default, deserialize_with = "unique_keys")]
    params: BTreeMap<String, ParameterSpec>,
    #[serde(default, deserialize_with = "unique_keys")]
    cuts: BTreeMap<String, OutsideCut>,
    #[serde(default)]
    order: Order,
    #[serde(default, deserialize_with = "present")]
    stdin: Option<Stdin>,
    #[serde(default, deserialize_with = "patterns")]
    parse: Option<BTreeMap<String, String>>,
    #[serde(default)]
    exit_codes: OneOrMany<Count>,
    grace: Option<Parsed<Time>>,
    #[serde(default)]
    times_itself: bool,
    repeatable: Option<bool>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Stdin {
    Instance,
}

fn patterns<'de, D: Deserializer<'de>>(
    input: D,
) -> Result<Option<BTreeMap<String, String>>, D::Error> {
    unique_keys(input).map(Some)
}

impl SolverSpec {
    /// A word to blame, and what is wrong.
    fn fault(&self) -> Option<(&str, String)> {
        let is_word = |name: &str| {
            name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        if self.command.is_empty() {
            Some(("command", "a command must name a program".into()))
        } else if self.build.as_ref().is_some_and(Vec::is_empty) {
            Some(("build", "a command must name a program".into()))
        } else if let Some(name) = self.params.keys().chain(self.cuts.keys()).find(|n| !is_word(n))
        {
            Some((
                name,
                format!("`{name}` must start with a letter, and hold only letters, digits and `_`"),
            ))
        } else if let Some(name) = PLACEHOLDERS.iter().find(|&&name| self.params.contains_key(name))
        {
            Some(("params", format!("cutbench fills in `{{{name}}}`, so it can't be a parameter")))
        } else if let Some((name, _)) = self.cuts.iter().find(|(_, cut)| cut.with == cut.without) {
            Some((
                name,
                format!("the cut `{name}` needs the arguments that turn it off, under `without`"),
            ))
        } else {
            let code = self.exit_codes.0.iter().map(|code| code.0).find(|&code| code > 255)?;
            Some(("exit_codes", format!("{code} is no exit code; they go from 0 to 255")))
        }
    }
}

impl Suite {
    pub(super) fn own_solvers(&self, registry: &Registry) -> Result<Vec<Arc<OutsideSolver>>> {
        let convert = |(name, spec): (&String, &SolverSpec)| {
            let refuse = |word: &str, cause: &str| {
                self.document.error_at_word(name, word, format!("solver `{name}`: {cause}"))
            };
            if registry.variant_names().any(|taken| taken == name) {
                bail!(refuse(name, "a built-in variant has this name"));
            } else if let Some((word, cause)) = spec.fault() {
                bail!(refuse(word, &cause));
            }
            let (mut params, mut domains) = (BTreeMap::new(), BTreeMap::new());
            for (key, entry) in &spec.params {
                let default = entry.default_in(&self.document, name, key);
                if default.is_empty() {
                    bail!(refuse(key, &format!("the parameter `{key}` needs a default")));
                }
                params.insert(key.clone(), default);
                domains.extend(entry.domain().map(|domain| (key.clone(), domain)));
            }
            let patterns = spec.parse.as_ref().map(Patterns::new).transpose();
            let solver = OutsideSolver {
                name: name.clone(),
                file: self.file().context("a built-in suite can have no solvers")?.to_owned(),
                command: spec.command.clone(),
                build: spec.build.clone(),
                params,
                domains,
                cuts: spec.cuts.clone(),
                choice: Choice::default(),
                order: spec.order,
                reads_stdin: spec.stdin.is_some(),
                patterns: patterns.map_err(|(key, cause)| refuse(&key, &cause))?,
                exit_codes: spec.exit_codes.0.iter().map(|code| code.0 as u8).collect(),
                grace: spec.grace.map_or(1.0, |grace| grace.0.0),
                times_itself: spec.times_itself,
                repeatable: spec.repeatable.unwrap_or(true),
                notes: Vec::new(),
                logs: None,
                stamps: None,
                may_be_stale: false,
            };
            if let Some(cause) = solver.misspelt_placeholder() {
                bail!(refuse("command", &cause));
            }
            let notes = solver.doubts().into_iter().map(|(word, cause)| refuse(&word, &cause));
            let notes = notes.map(|note| note.to_string()).collect();
            Ok(Arc::new(OutsideSolver { notes, ..solver }))
        };
        self.spec.solvers.own.iter().map(convert).collect()
    }

    /// Its own outside solvers, and those that the user lends it.
    pub(super) fn all_solvers(
        &self,
        registry: &Registry,
        options: &SuiteOptions,
    ) -> Result<Vec<Arc<OutsideSolver>>> {
        let mut solvers = self.outside_solvers(registry)?;
        if let Some(file) = &options.solvers {
            solvers.extend(Self::read(file, options)?.outside_solvers(registry)?);
        }
        solvers.iter_mut().for_each(|solver| Arc::make_mut(solver).logs.clone_from(&options.logs));
        Ok(solvers)
    }
}
