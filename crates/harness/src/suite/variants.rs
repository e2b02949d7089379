//! A suite's variants.

use anyhow::{Result, anyhow};

use super::{Suite, SuiteOptions};
use crate::{Registry, Variant};

/// A suite that names no variants gets this many, in the order in which they were registered.
const DEFAULT_VARIANTS: usize = 3;

impl Suite {
    /// Its variants, or the user's in their place.
    pub fn variants(&self, registry: &Registry, options: &SuiteOptions) -> Result<Vec<Variant>> {
        let outside = self.all_solvers(registry, options)?;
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
            registry.variant_names().take(DEFAULT_VARIANTS).map(given).collect::<Result<_>>()?
        };
        let mut seen = std::collections::HashSet::new();
        variants.retain(|variant| seen.insert(variant.name().to_owned()));
        Ok(variants)
    }
}
