//! Suites: a built-in name, a YAML file, an instance file or a folder.

mod borrowed;
mod data_folder;
mod entries;
mod folder;
mod fuzz_key;
mod optima;
mod parameters;
mod problems;
mod scalar;
mod solvers;
mod spec;
mod sweep;
mod thresholds;
mod variants;
mod yaml;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use cutbench_instances::{ReadOptions, read_text};

use crate::{Plan, Registry, RunLimits, Seeds, unknown_name};
pub use fuzz_key::FuzzKey;
pub(crate) use parameters::Domain;
pub use scalar::parse_delimiter;
use spec::SuiteSpec;
pub use thresholds::Thresholds;
use yaml::MAX_SUITE_BYTES;
pub use yaml::YamlFile;

/// The work limit where neither the suite nor the user sets any limit.
const DEFAULT_WORK: u64 = 100_000_000;

/// What the user adds to a suite, or changes in it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SuiteOptions {
    /// Variants in place of the suite's.
    pub variants: Vec<String>,
    /// Each limit that is set here replaces the suite's.
    pub limits: RunLimits,
    /// Drops the suite's work limit.
    pub no_work_limit: bool,
    /// The first seed, in place of 0.
    pub seed: Option<u64>,
    /// The number of seeds, in place of the suite's.
    pub seeds: Option<u64>,
    /// How to read files whose entries don't say.
    pub read: ReadOptions,
    /// The folder that `{data}` in a path stands for.
    pub data: Option<PathBuf>,
    /// A table of known optima.
    pub optima: Option<PathBuf>,
    /// A suite file whose `solvers:` are added.
    pub solvers: Option<PathBuf>,
    /// A folder that keeps all that outside solvers print.
    pub logs: Option<PathBuf>,
    /// Keeps this many instances of each entry of the suite, evenly spaced.
    pub sample: Option<u64>,
}

/// A suite as it is written, before its instances are read or generated.
#[derive(Clone, Debug)]
pub struct Suite {
    name: String,
    spec: SuiteSpec,
    document: YamlFile,
    origin: Origin,
    /// A warning about how its file was read.
    note: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
enum Origin {
    BuiltIn,
    /// A YAML file, by its absolute path.
    File(PathBuf),
    /// An instance file or a folder.
    Instances(PathBuf),
}

impl Suite {
    /// Opens a built-in suite by name, or else a path. `./dense` is a path.
    pub fn open(argument: &str, options: &SuiteOptions) -> Result<Self> {
        let path = Path::new(argument);
        let built_in = cutbench_suites::SUITES.iter().find(|(name, _)| *name == argument);
        let is_yaml = |extension: &std::ffi::OsStr| {
            ["yaml", "yml"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        };
        if let Some((name, text)) = built_in {
            Self::parse(YamlFile::new(Path::new(&format!("{name}.yaml")), text), Origin::BuiltIn)
        } else if !path.exists() && (argument.contains('/') || path.extension().is_some()) {
            bail!("{argument}: no such file or folder")
        } else if !path.exists() {
            let names = cutbench_suites::SUITES.iter().map(|(name, _)| *name);
            bail!("{} (nor is it a file or folder)", unknown_name("suite", argument, names))
        } else if path.is_file() && path.extension().is_some_and(is_yaml) {
            Self::read(path, options)
        } else {
            Ok(Self::of_instances(path))
        }
    }

    /// The suite of an instance file, or of all those in a folder.
    pub fn of_instances(path: &Path) -> Self {
        let whole = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let name = if path.is_dir() { whole.file_name() } else { path.file_stem() };
        let name = name.map_or("instances".into(), |name| name.to_string_lossy().into_owned());
        let (spec, document) = Default::default();
        Self { name, spec, document, origin: Origin::Instances(path.to_owned()), note: None }
    }

    /// Opens these suites, or the default ones if there are none.
    pub fn open_all(arguments: &[String], options: &SuiteOptions) -> Result<Vec<Self>> {
        let mut names: Vec<&str> = arguments.iter().map(String::as_str).collect();
        if names.is_empty() {
            names.extend(cutbench_suites::DEFAULT);
        }
        let suites: Vec<Self> =
            names.iter().map(|name| Self::open(name, options)).collect::<Result<_>>()?;
        for (later, suite) in suites.iter().enumerate() {
            if let Some(earlier) = suites[..later].iter().position(|other| other.name == suite.name)
            {
                let (first, second) = (names[earlier], names[later]);
                bail!("{first} and {second} would both be recorded as suite `{}`", suite.name);
            }
        }
        Ok(suites)
    }

    pub(crate) fn read(path: &Path, options: &SuiteOptions) -> Result<Self> {
        let text = read_text(path, MAX_SUITE_BYTES, options.read.encoding)?;
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let file = folder.canonicalize()?.join(path.file_name().unwrap_or_default());
        let suite = Self::parse(YamlFile::new(path, &text.content), Origin::File(file))?;
        Ok(Self { note: text.note, ..suite })
    }

    fn parse(document: YamlFile, origin: Origin) -> Result<Self> {
        let spec: SuiteSpec = document.parse()?;
        let stem = || document.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let name = spec.name.clone().unwrap_or_else(stem).trim().to_owned();
        ensure!(!name.is_empty(), document.error_at_word("name", "name", "the name is empty"));
        Ok(Self { name, spec, document, origin, note: None })
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it says about itself.
    pub fn description(&self) -> &str {
        &self.spec.description
    }

    /// Its YAML file as an absolute path, unless it is built in or has none.
    pub fn file(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(file) => Some(file),
            Origin::BuiltIn | Origin::Instances(_) => None,
        }
    }

    /// Reads or generates its instances, and settles its variants and limits.
    pub fn plan(&self, registry: &Registry, options: &SuiteOptions) -> Result<Plan> {
        let variants = self.variants(registry, options)?;
        let mut notes = Vec::from_iter(self.note.clone());
        let problems = self.problems(registry, options, &mut notes)?;
        let mut plan = Plan::new(&self.name, problems, variants, self.limits(options));
        plan.seeds = self.seeds(options);
        plan.notes = notes.into_iter().chain(plan.solver_notes()).collect();
        plan.filtered = options.sample.is_some();
        Ok(plan)
    }

    /// Its seeds, with the user's in their place.
    pub fn seeds(&self, options: &SuiteOptions) -> Seeds {
        let count = options.seeds.or(self.spec.seeds.map(|count| count.0.0));
        Seeds::new(options.seed.unwrap_or(0), count.unwrap_or(1))
    }

    /// Its limits, with the user's in their place.
    pub fn limits(&self, options: &SuiteOptions) -> RunLimits {
        let (own, given) = (&self.spec.limits, options.limits);
        let seconds = given.seconds.or(own.time.map(|time| time.0.0));
        let work = own.work.map(|work| work.0.0).or(seconds.is_none().then_some(DEFAULT_WORK));
        RunLimits {
            work: given.work.or(work.filter(|_| !options.no_work_limit)),
            seconds,
            memory: given.memory.or(own.memory.map(|memory| memory.0.0)),
            proof_seconds: given.proof_seconds,
        }
    }
}
