//! A suite's variants and outside solvers.

use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::{Suite, SuiteOptions, spec};
use crate::{OutsideSolver, Registry, Variant, unknown_name};

const DEFAULT_VARIANTS: [&str; 3] = ["mbv", "mt", "mk"];

impl Suite {
    /// Its variants, or the user's in their place.
    pub fn variants(&self, registry: &Registry, options: &SuiteOptions) -> Result<Vec<Variant>> {
        let mut outside = self.outside_solvers(registry)?;
        if let Some(file) = &options.solvers {
            outside.extend(Self::read(file, options)?.outside_solvers(registry)?);
        }
        let in_suite = |(written, name): (&String, &String)| {
            let located = |cause| self.document.error_at_word("variants", written, cause);
            Ok(registry.resolve(name, &outside).map_err(located)?)
        };
        let given = |name: &str| registry.resolve(name, &outside).map_err(|cause| anyhow!(cause));
        let listed = self
            .spec
            .variants
            .iter()
            .flat_map(|entry| entry.names.iter().map(|name| (&entry.written, name)));
        let own: Vec<Variant> = listed.map(in_suite).collect::<Result<_>>()?;
        let mut variants = if !options.variants.is_empty() {
            options.variants.iter().map(|name| given(name)).collect::<Result<_>>()?
        } else if !own.is_empty() {
            own
        } else if !outside.is_empty() {
            outside.iter().map(|solver| given(solver.name())).collect::<Result<_>>()?
        } else {
            DEFAULT_VARIANTS.into_iter().map(given).collect::<Result<_>>()?
        };
        let mut seen = std::collections::HashSet::new();
        variants.retain(|variant| seen.insert(variant.name().to_owned()));
        Ok(variants)
    }

    pub(crate) fn outside_solvers(&self, registry: &Registry) -> Result<Vec<Arc<OutsideSolver>>> {
        let convert = |(name, spec): (&String, &spec::SolverSpec)| {
            let refuse = |cause: &str| {
                self.document.error_at_word("solvers", name, format!("solver `{name}`: {cause}"))
            };
            let is_taken = registry.variant_names().any(|taken| taken == name);
            ensure!(!is_taken, refuse("a built-in variant has this name"));
            let is_empty =
                spec.command.is_empty() || spec.build.as_ref().is_some_and(Vec::is_empty);
            ensure!(!is_empty, refuse("a command must name a program"));
            if let Some(cause) = spec.command.iter().find_map(|word| misspelt_placeholder(word)) {
                bail!(refuse(&cause));
            }
            Ok(Arc::new(OutsideSolver {
                name: name.clone(),
                file: self.file().context("a built-in suite can have no solvers")?.to_owned(),
                command: spec.command.clone(),
                build: spec.build.clone(),
                grace: spec.grace.map_or(1.0, |grace| grace.0.0),
                times_itself: spec.times_itself,
                repeatable: spec.repeatable.unwrap_or(true),
                stamps: None,
            }))
        };
        self.spec.solvers.iter().map(convert).collect()
    }
}

/// Braces are common in commands, so only a near miss of a placeholder is an error.
fn misspelt_placeholder(word: &str) -> Option<String> {
    let known = ["instance", "time_limit", "work_limit"];
    let names = word.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let mut near = names.filter(|name| {
        !known.contains(name)
            && known.iter().any(|k| name.len() < 20 && strsim::levenshtein(k, name) <= 2)
    });
    near.next().map(|name| unknown_name("placeholder", name, known))
}
