//! The same plan with its outside solvers changed: taken from another commit, built, or wrapped.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};

use super::OutsideSolver;
use super::supervisor::program_path;
use crate::registry::Engine;
use crate::{Build, Plan, Registry, Source, Suite, SuiteOptions, Variant};

impl Plan {
    /// This plan for `commit`, whose files lie in `copy`; `top` is the top of the checkout.
    /// Finished builds are noted in `stamps`.
    ///
    /// The solvers are as that commit's suite file defines them, and variants that it lacks are left
    /// out. If it has no such file, they are defined as they are now.
    pub fn in_copy(
        &self,
        registry: &Registry,
        commit: &str,
        [top, copy, stamps]: [&Path; 3],
    ) -> Result<Self> {
        // An absolute path into the checkout would run today's code under the old commit's name.
        let redirect = |word: &mut String| {
            let (top, copy) = (top.to_string_lossy(), copy.to_string_lossy());
            let mut pieces = word.split(top.trim_end_matches('/'));
            let start = pieces.next().unwrap_or_default().to_owned();
            *word = pieces.fold(start, |done, rest| {
                let is_other_name =
                    rest.starts_with(|c: char| c.is_alphanumeric() || "-_.".contains(c));
                done + if is_other_name { &top } else { &copy }.trim_end_matches('/') + rest
            });
        };
        let mut plan = self.with_solvers(|solver| {
            let inside =
                [copy, top].into_iter().find_map(|above| solver.file.strip_prefix(above).ok());
            let inside = inside.with_context(|| {
                format!("{} lies outside {}", solver.file.display(), top.display())
            })?;
            let file = copy.join(inside);
            let mut then = if file.exists() {
                let all =
                    Suite::read(&file, &SuiteOptions::default())?.outside_solvers(registry)?;
                let old = all.iter().find(|old| old.name == solver.name);
                old.and_then(|old| old.choose(&solver.choice.name).ok())
            } else {
                std::fs::create_dir_all(file.parent().unwrap_or(copy))?;
                Some(OutsideSolver { file, ..solver.clone() })
            };
            if let Some(then) = &mut then {
                let cuts =
                    then.cuts.values_mut().flat_map(|c| c.with.iter_mut().chain(&mut c.without));
                let commands = then.command.iter_mut().chain(then.build.iter_mut().flatten());
                commands.chain(cuts).chain(then.params.values_mut()).for_each(redirect);
                (then.stamps, then.may_be_stale) = (Some(stamps.to_owned()), true);
            }
            Ok(then)
        })?;
        plan.pinned = Some(Source { commit: Some(commit.to_owned()), ..Source::default() });
        Ok(plan)
    }

    /// Builds the outside solvers, and gives a plan that can run many times without doing so again.
    pub fn built(&self, build: &Build, results: Option<&Path>) -> Result<Self> {
        let source = self.source(build, results)?;
        let plan = self.with_solvers(|solver| {
            solver.prepare(&source)?;
            Ok(Some(OutsideSolver { build: None, may_be_stale: true, ..solver.clone() }))
        })?;
        Ok(Self { pinned: Some(source), ..plan })
    }

    /// Warnings about how its outside solvers are defined.
    pub fn solver_notes(&self) -> BTreeSet<String> {
        self.outside_solvers().flat_map(|solver| solver.notes.clone()).collect()
    }

    /// Lets outside solvers run although their programs are older than their source.
    pub fn allow_stale_programs(&mut self) {
        for variant in &mut self.variants {
            if let Engine::Outside(solver) = &mut variant.engine {
                Arc::make_mut(solver).may_be_stale = true;
            }
        }
    }

    /// This plan with each outside solver started by another program, such as a profiler.
    pub fn wrapped(&self, wrapper: &[String]) -> Result<Self> {
        self.with_solvers(|solver| {
            let program = program_path(solver.folder(), &solver.command[0]);
            let command = [wrapper, &[program.to_string_lossy().into()], &solver.command[1..]];
            Ok(Some(OutsideSolver { command: command.concat(), ..solver.clone() }))
        })
    }

    fn with_solvers(
        &self,
        change: impl Fn(&OutsideSolver) -> Result<Option<OutsideSolver>>,
    ) -> Result<Self> {
        let mut variants = Vec::new();
        for variant in &self.variants {
            variants.extend(match &variant.engine {
                Engine::InProcess(_) => Some(variant.clone()),
                Engine::Outside(solver) => change(solver)?.map(Arc::new).map(Variant::outside),
            });
        }
        Ok(Self { variants, ..self.clone() })
    }
}
