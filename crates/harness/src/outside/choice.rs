//! The variants of an outside solver, such as `mine-bound:depth=8`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::Deserialize;

use super::placeholders::{fill, names};
use super::{Order, OutsideSolver};
use crate::registry::Engine;
use crate::{Registry, Variant, VariantInfo, VariantName, unknown_name};

/// A cut of an outside solver: the arguments that turn it on or off.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default, expecting = "a cut such as `{without: [--no-bound]}`")]
pub(crate) struct OutsideCut {
    pub with: Vec<String>,
    pub without: Vec<String>,
    /// Whether it is on unless the name says otherwise, which it is if this is not given.
    pub default: Option<bool>,
}

/// What a variant's name chooses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choice {
    pub name: String,
    cuts: BTreeSet<String>,
    /// Only the parameters that the name sets.
    params: BTreeMap<String, String>,
}

impl OutsideSolver {
    /// The variant of this solver with this name.
    pub(crate) fn choose(&self, name: &str) -> Result<Self, String> {
        let parsed = VariantName::parse(name, &self.name, |word| self.cuts.contains_key(word))?;
        let unknown = |kind: &str, key: &str, word: &str, known: Vec<&String>| match known[..] {
            [] => format!("in `{name}`: the suite gives the solver `{}` no `{key}:`", self.name),
            _ => {
                let cause = unknown_name(kind, word, known.iter().map(|known| known.as_str()));
                format!("in `{name}`: {cause}")
            }
        };
        let by_default = self.cuts.iter().filter(|(_, cut)| cut.default != Some(false));
        let mut cuts: BTreeSet<String> = by_default.map(|(cut, _)| cut.clone()).collect();
        for (is_added, cut) in parsed.cuts {
            if !self.cuts.contains_key(cut) {
                return Err(unknown("cut", "cuts", cut, self.cuts.keys().collect()));
            } else if is_added {
                cuts.insert(cut.to_owned());
            } else if !cuts.remove(cut) {
                return Err(format!("in `{name}`: `{cut}` is not on, so it can't be removed"));
            }
        }
        let mut params = BTreeMap::new();
        for (key, value) in parsed.params {
            let Some(default) = self.params.get(key) else {
                return Err(unknown("parameter", "params", key, self.params.keys().collect()));
            };
            // In `mine:depth=8-bonud`, the misspelt cut would be passed on as a part of the value.
            let is_number = |text: &str| text.parse::<f64>().is_ok();
            if let Some((before, word)) = value.rsplit_once(['+', '-'])
                && [default.as_str(), before].into_iter().all(is_number)
                && word.starts_with(char::is_alphabetic)
            {
                return Err(unknown("cut", "cuts", word, self.cuts.keys().collect()));
            }
            if let Some(domain) = self.domains.get(key).filter(|all| all.read(value).is_none()) {
                return Err(format!("in `{name}`: `{key}` takes {domain}"));
            }
            params.insert(key.to_owned(), value.to_owned());
        }
        Ok(Self { choice: Choice { name: name.to_owned(), cuts, params }, ..self.clone() })
    }

    /// The command and the arguments of its cuts, with no placeholder filled in.
    fn words(&self) -> impl Iterator<Item = &String> {
        let of_cuts = self.cuts.iter().flat_map(|(name, cut)| {
            if self.choice.cuts.contains(name) { &cut.with } else { &cut.without }
        });
        self.command.iter().chain(of_cuts)
    }

    /// The words to run, with the parameters and these values of one case filled in.
    pub(super) fn arguments(&self, of_case: &[(&str, String)]) -> Vec<String> {
        let value = |name: &str| {
            let given = of_case.iter().find(|(key, _)| *key == name).map(|(_, value)| value);
            given.or(self.choice.params.get(name)).or(self.params.get(name)).cloned()
        };
        self.words().map(|word| fill(word, value)).collect()
    }

    pub(crate) fn info(&self) -> VariantInfo {
        let takes_seed = self.words().any(|word| names(word).any(|name| name == "seed"));
        VariantInfo {
            name: self.choice.name.clone(),
            cuts: self.choice.cuts.iter().cloned().collect(),
            command: Some(self.arguments(&[])),
            repeatable: self.repeatable,
            randomised: takes_seed || self.order == Order::Shuffled,
            params: self.choice.params.clone(),
        }
    }
}

impl Registry {
    /// The variant for a name that may also begin with the outside solver of `relative`.
    pub fn resolve_beside(&self, relative: &Variant, name: &str) -> Result<Variant, String> {
        match &relative.engine {
            Engine::Outside(solver) => self.resolve(name, &[Arc::clone(solver)]),
            Engine::InProcess(_) => self.resolve(name, &[]),
        }
    }
}
