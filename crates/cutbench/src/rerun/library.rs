//! Finds a record's instances by their content.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use cutbench_harness::{Case, Suite, SuiteOptions};
use cutbench_instances::{Problem, content_hash};
use cutbench_report::number::counted;

use super::places::{Places, is_yaml};
use super::program::Job;
use crate::made_from::{is_built_in, read_options};

/// The instances that have been read or generated so far, by their hashes.
#[derive(Default)]
pub struct Library {
    problems: HashMap<String, Problem>,
    /// Each suite that has been read with some flags, and what was wrong with it.
    tried: HashMap<(PathBuf, Vec<String>), Option<String>>,
}

impl Library {
    /// The job's instances that can be found, and what is known of those that cannot.
    pub(super) fn instances(&mut self, job: &Job) -> (Vec<Problem>, Option<String>) {
        let mut causes = Vec::new();
        self.look_in(job.places, job, &mut causes);
        // A suite may have been changed or removed since.
        if self.lacks_any(job)
            && let Ok((project, commit)) = job.places.project(&job.record.header.source)
            && let Ok(copy) = project.files_at(&commit)
        {
            self.look_in(&Places(vec![copy]), job, &mut causes);
        }
        if let Some(data) = job.settings.data {
            self.look_in(&Places(vec![data.to_owned()]), job, &mut causes);
            self.read([Path::new(".").join(data)].into_iter(), job, &mut causes);
        }
        let recorded = |case: &&Case| {
            let mut problem = self.problems.get(&case.hash)?.clone();
            (problem.name, problem.optimum) =
                (case.instance.clone(), problem.optimum.or(case.optimum));
            Some(problem)
        };
        let missing =
            Vec::from_iter(job.cases.iter().filter(|case| !self.problems.contains_key(&case.hash)));
        let cause = missing.iter().min_by_key(|case| case.index).map(|first| {
            let suite = job.record.header.suite_argument();
            let advice = "--data names a folder that holds them, or their suite file";
            format!(
                "cannot find {} of the suite {suite}, such as {} (content {}): {}",
                counted(missing.len(), "instance"),
                first.instance,
                first.hash,
                causes.first().map_or(advice, String::as_str)
            )
        });
        (job.cases.iter().filter_map(recorded).collect(), cause)
    }

    fn lacks_any(&self, job: &Job) -> bool {
        job.cases.iter().any(|case| !self.problems.contains_key(&case.hash))
    }

    /// Tries the suite that the record names, and then all that have its name.
    fn look_in(&mut self, places: &Places, job: &Job, causes: &mut Vec<String>) {
        let header = &job.record.header;
        let word = header.suite_argument();
        let built_in = is_built_in(word).then(|| PathBuf::from(word));
        let is_named = |path: &PathBuf| match is_yaml(path) {
            true => Suite::open(&path.to_string_lossy(), &SuiteOptions::default())
                .is_ok_and(|s| s.name() == header.suite),
            false => [path.file_name(), path.file_stem()].contains(&Some(header.suite.as_ref())),
        };
        let stored = places.at(word).filter(|_| word.contains('/'));
        self.read(
            built_in.into_iter().chain(stored).chain(places.search().filter(is_named)),
            job,
            causes,
        );
    }

    /// Reads suites until none of the job's instances is missing.
    fn read(
        &mut self,
        mut suites: impl Iterator<Item = PathBuf>,
        job: &Job,
        causes: &mut Vec<String>,
    ) {
        let spellings = match &job.record.header.made_from {
            Some(made) => vec![made.flags.clone()],
            // Of the flags for reading a cut list, older records still tell the capacity.
            None => {
                let capacity =
                    job.cases[0].params.get("L").map(|size| vec![format!("--capacity={size}")]);
                [Vec::new()].into_iter().chain(capacity).collect()
            }
        };
        while self.lacks_any(job)
            && let Some(suite) = suites.next()
        {
            for flags in &spellings {
                let key = (suite.clone(), flags.clone());
                if !self.tried.contains_key(&key) {
                    let cause =
                        self.add(&suite, flags, job).err().map(|cause| format!("{cause:#}"));
                    self.tried.insert(key.clone(), cause);
                }
                match &self.tried[&key] {
                    Some(cause) => causes.push(cause.clone()),
                    None => break,
                }
            }
        }
    }

    fn add(&mut self, suite: &Path, flags: &[String], job: &Job) -> Result<()> {
        let mut options = SuiteOptions::default();
        (options.read, options.data) =
            (read_options(flags)?, job.settings.data.map(Path::to_owned));
        // All of them, whichever sample the suite or the run took.
        options.sample = Some(u64::MAX);
        let suite = Suite::open(&suite.to_string_lossy(), &options)?;
        for problem in suite.problems(&job.settings.context.registry, &options, &mut Vec::new())? {
            self.problems.entry(content_hash(&problem.instance)).or_insert(problem);
        }
        Ok(())
    }
}
