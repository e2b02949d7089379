//! A suite's instances, with their known optima.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use cutbench_instances::Problem;

use super::optima::Optima;
use super::spec::EntrySpec;
use super::{Origin, Suite, SuiteOptions, data_folder, entries, folder};
use crate::Registry;

impl Suite {
    /// Reads or generates its instances. Warnings for the user are added to `notes`.
    pub fn problems(
        &self,
        registry: &Registry,
        options: &SuiteOptions,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Problem>> {
        // Each entry's instances, and how many of them to keep.
        let mut groups = Vec::new();
        if let Origin::Instances(path) = &self.origin {
            groups.push((folder::read(path, &options.read, None, notes)?, options.sample));
        } else if self.spec.instances.is_empty() {
            bail!(self.document.error_at_entry(0, "the suite has no `instances`"));
        }
        for (place, entry) in self.spec.instances.iter().enumerate() {
            let sample = options.sample.or(entry.sample.map(|sample| sample.0.0));
            let empty = || self.document.error_at_entry(place, "`sample` must be at least 1");
            ensure!(sample != Some(0), empty());
            groups.push((self.entry_problems(place, entry, registry, options, notes)?, sample));
        }
        // Before sampling, so that a table's name counts as unknown only if the suite lacks it.
        let mut all: Vec<&mut Problem> = groups.iter_mut().flat_map(|(all, _)| all).collect();
        self.add_optima(&mut all, options, notes)?;
        let kept = groups.into_iter().flat_map(|(all, sample)| folder::spaced(all, sample));
        let mut problems: Vec<Problem> = kept.collect();
        entries::make_names_unique(&mut problems);
        Ok(problems)
    }

    fn add_optima(
        &self,
        problems: &mut [&mut Problem],
        options: &SuiteOptions,
        notes: &mut Vec<String>,
    ) -> Result<()> {
        Optima::published().apply(problems)?;
        if self.origin == Origin::BuiltIn {
            Optima::generated().apply(problems)?;
        }
        let own_table = self.spec.optima.as_ref().map(|table| self.locate(table, options));
        // A folder of the user's may or may not come with a table, and it serves other suites too.
        let is_shared = self.spec.optima.as_ref().is_some_and(|table| table.starts_with("{data}"));
        let own_table = own_table.transpose().map_err(|cause| anyhow!(cause))?;
        let own_table = own_table.iter().filter(|table| !is_shared || table.exists());
        for path in own_table.chain(&options.optima) {
            let table = Optima::read(path)?;
            notes.extend(match table.apply(problems)? {
                0 if is_shared && Some(path) != options.optima.as_ref() => None,
                0 => Some(format!("{}: names no instance of {}", path.display(), self.name)),
                _ => table.unknown_names(problems, &self.name),
            });
        }
        Ok(())
    }

    /// A path in the suite, as a path from the working folder.
    fn locate(&self, path: &str, options: &SuiteOptions) -> Result<PathBuf, String> {
        let Some(rest) = path.strip_prefix("{data}") else {
            return Ok(self.document.path.parent().unwrap_or(Path::new("")).join(path));
        };
        let needs_data =
            || format!("suite {} needs --data, the folder of its instances", self.name);
        Ok(options.data.as_ref().ok_or_else(needs_data)?.join(rest.trim_start_matches('/')))
    }

    fn entry_problems(
        &self,
        place: usize,
        entry: &EntrySpec,
        registry: &Registry,
        options: &SuiteOptions,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Problem>> {
        let located = |cause: String| self.document.error_at_entry(place, cause);
        let mut problems = match (&entry.path, &entry.generate) {
            (Some(path), None) => {
                let (path, set) = self.find_entry(path, entry, options).map_err(located)?;
                let read = entries::read_options(entry, &options.read);
                let mut problems = folder::read(&path, &read, None, notes)?;
                for (problem, set) in problems.iter_mut().zip(set.iter().cycle()) {
                    problem.params.insert("folder".into(), set.clone());
                }
                problems
            }
            (None, Some(_)) if entry.capacity.is_some() => {
                bail!(located("`capacity` belongs inside `generate`".into()))
            }
            (None, Some(_)) if entry.kerf.is_some() || options.read.kerf.is_some() => {
                bail!(located("a kerf is for files, and not for generated instances".into()))
            }
            (None, Some(spec)) => entries::generate(spec, registry).map_err(located)?,
            _ => {
                bail!(located("each entry of `instances` needs either `path` or `generate`".into()))
            }
        };
        if let Some(prefix) = &entry.prefix {
            problems.retain(|problem| problem.name.starts_with(prefix));
            let none = || located(format!("found no instance whose name starts with `{prefix}`"));
            ensure!(!problems.is_empty(), none());
        }
        for problem in &mut problems {
            problem.params.extend(entry.params.clone());
            let stated = entry.optimum.map(|optimum| optimum.0.0);
            if let Some((known, _)) = problem.optimum.zip(stated).filter(|(a, b)| a != b) {
                bail!(located(format!("the optimum of {} is known to be {known}", problem.name)));
            }
            problem.optimum = problem.optimum.or(stated);
        }
        Ok(problems)
    }

    /// The file or folder of an entry. If it lies in `--data` under another name than the suite
    /// gives it, then also the suite's name for it.
    fn find_entry(
        &self,
        written: &str,
        entry: &EntrySpec,
        options: &SuiteOptions,
    ) -> Result<(PathBuf, Option<String>), String> {
        let path = self.locate(written, options)?;
        if written.is_empty() {
            return Err("the path is empty".into());
        } else if path.exists() {
            return Ok((path, None));
        }
        let missing = format!("{}: no such file or folder", path.display());
        let set = written.strip_prefix("{data}/").filter(|set| !set.contains(['/', '.']));
        let (Some(set), Some(data)) = (set, &options.data) else { return Err(missing) };
        let names = std::iter::once(set).chain(entry.aliases.iter().map(String::as_str));
        let found = data_folder::find(data, names);
        let found = found.or(entry.prefix.as_ref().map(|_| data.clone()));
        let found = found.ok_or(missing + ", nor one of a like name; is its archive unpacked?")?;
        Ok((found, Some(set.to_owned())))
    }
}
