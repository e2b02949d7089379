//! Runs some of a record's variants as its commit had them.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use cutbench_gate::{Binary, Cache};
use cutbench_harness::{
    Case, Plan, Record, RunLimits, Store, Suite, SuiteOptions, Variant, VariantInfo,
};
use cutbench_instances::{Problem, to_bpp};

use super::places::{Places, is_yaml};
use super::{Library, Settings};
use crate::execute::execute;
use crate::files::write_file;
use crate::flags::{SuiteFlags, WorkLimit};
use crate::gating::run_arguments;
use crate::made_from::is_built_in;
use crate::output::tell;

/// A clock never steers our own searches, so a slower machine can be given time to finish them.
const TIME_ALLOWANCE: f64 = 10.0;
const OR_PRESENT: &str = "--present runs the programs that are here now";

/// Variants that are all outside solvers or all built in, on some instances.
pub(super) struct Job<'j> {
    pub record: &'j Record,
    pub variants: Vec<&'j VariantInfo>,
    /// A recorded case of each instance, of which there is at least one.
    pub cases: Vec<&'j Case>,
    pub settings: &'j Settings<'j>,
    pub places: &'j Places,
}

pub(super) struct Done {
    pub cases: Vec<Case>,
    /// What they ran with.
    pub program: String,
    /// Why some instances were not run.
    pub missing: Option<String>,
}

impl Job<'_> {
    pub fn run(&self, library: &mut Library) -> Result<Done> {
        let (problems, missing) = library.instances(self);
        let suite = self.record.header.suite_argument();
        let is_outside = self.variants[0].command.is_some();
        // The program of another commit may still know a built-in suite that has since changed.
        let may_know_more = is_built_in(suite) && !is_outside && !self.lacks_data(suite);
        if let Some(cause) = missing.as_ref().filter(|_| problems.is_empty() && !may_know_more) {
            return Err(anyhow!("{cause}"));
        }
        let (plan, program) = if is_outside {
            self.outside_plan(problems)?
        } else {
            match self.own_program().map_err(|cause| anyhow!("{cause:#}; {OR_PRESENT}"))? {
                (None, program) => {
                    let registry = &self.settings.context.registry;
                    let resolve = |info: &&VariantInfo| {
                        registry.resolve(&info.name, &[]).map_err(anyhow::Error::msg)
                    };
                    (
                        self.plan(
                            problems,
                            self.variants.iter().map(resolve).collect::<Result<_>>()?,
                        ),
                        program,
                    )
                }
                (Some(binary), program) => {
                    let own_suite = Some(suite).filter(|_| missing.is_some() && may_know_more);
                    let cases = self.run_binary(&binary, &problems, own_suite)?;
                    let is_run = |due: &&Case| cases.iter().any(|case| case.hash == due.hash);
                    let missing = missing.filter(|_| !self.cases.iter().all(is_run));
                    return Ok(Done { cases, program, missing });
                }
            }
        };
        Ok(Done { cases: self.run_plan(&plan)?, program, missing })
    }

    fn lacks_data(&self, suite: &str) -> bool {
        let needs_it = |(name, text): &(&str, &str)| *name == suite && text.contains("{data}");
        self.settings.data.is_none() && cutbench_suites::SUITES.iter().any(needs_it)
    }

    /// The program of the record's commit, or none if the running one will do; and words for it.
    fn own_program(&self) -> Result<(Option<Binary>, String)> {
        let (then, now) = (&self.record.header.build, &self.settings.context.build);
        if (&then.source, &then.version) == (&now.source, &now.version) {
            return Ok((None, "its commit".into()));
        } else if self.settings.present {
            return Ok((None, "present program".into()));
        }
        let (project, commit) =
            self.places.project(&then.source).context("the program that made it is needed")?;
        if project.counts_alike(&commit, now) {
            return Ok((None, "same solvers".into()));
        }
        tell(commit.short(), "building, unless the cache has it");
        Ok((Some(project.into_own_source()?.binary(&commit, now)?), "its commit".into()))
    }

    fn outside_plan(&self, problems: Vec<Problem>) -> Result<(Plan, String)> {
        let (header, context) = (&self.record.header, self.settings.context);
        if self.settings.present {
            return Ok((
                self.plan(problems, self.solvers(self.places, &self.variants)?),
                "present solver".into(),
            ));
        }
        // The state of a checkout is that of all the run's solvers together.
        let all =
            Vec::from_iter(header.variants.iter().filter(|variant| variant.command.is_some()));
        let state = |all| self.plan(Vec::new(), all).source(&context.build, Some(&context.results));
        if self.solvers(self.places, &all).and_then(state).is_ok_and(|now| now == header.source) {
            return Ok((
                self.plan(problems, self.solvers(self.places, &self.variants)?),
                "its commit".into(),
            ));
        }
        let (project, commit) = self
            .places
            .project(&header.source)
            .map_err(|cause| anyhow!("{cause:#}; {OR_PRESENT}"))?;
        let solvers = self.solvers(&Places(vec![project.files_at(&commit)?]), &self.variants)?;
        let plan = project.plan_at(
            &commit,
            &self.plan(problems, solvers),
            &context.registry,
            &context.build,
        )?;
        Ok((plan, "its commit".into()))
    }

    /// These outside solvers, from the suite files that the record names or else from any that
    /// gives them the recorded commands.
    fn solvers(&self, places: &Places, wanted: &[&VariantInfo]) -> Result<Vec<Variant>> {
        let made_from = self.record.header.made_from.as_ref();
        let stored =
            made_from.into_iter().flat_map(|made| [&made.suite].into_iter().chain(&made.solvers));
        let given =
            self.settings.solvers.filter(|_| std::ptr::eq(places, self.places)).map(Path::to_owned);
        let named =
            Vec::from_iter(given.into_iter().chain(stored.flat_map(|path| places.at(path))));
        let find = |info: &&VariantInfo| {
            let mut options = SuiteOptions::default();
            options.variants = vec![info.name.clone()];
            let resolve = |file: &PathBuf| {
                let suite = Suite::open(file.to_str().filter(|_| is_yaml(file))?, &options).ok()?;
                suite.variants(&self.settings.context.registry, &options).ok()?.pop()
            };
            let is_it = |found: &Variant| found.info().command == info.command;
            let mut named = named.iter().filter_map(resolve);
            let found = named.find(|found| self.settings.present || is_it(found));
            found.or_else(|| places.search().filter_map(|file| resolve(&file)).find(is_it)).with_context(|| {
                let (name, command) = (&info.name, info.command.iter().flatten().cloned());
                let command = Vec::from_iter(command).join(" ");
                format!("found no suite file that defines the solver `{name}` as `{command}`; --solvers names one")
            })
        };
        wanted.iter().map(find).collect()
    }

    fn limits(&self) -> RunLimits {
        let mut limits = self.record.header.limits;
        // An outside solver is told its time limit, and may plan by it.
        if self.variants[0].command.is_none() {
            limits.seconds = limits.seconds.map(|seconds| seconds * TIME_ALLOWANCE);
        }
        limits
    }

    fn plan(&self, problems: Vec<Problem>, variants: Vec<Variant>) -> Plan {
        let mut plan = Plan::new(&self.record.header.suite, problems, variants, self.limits());
        plan.seeds = self.record.header.seeds;
        plan
    }

    /// The folder in the cache where this job's results are kept, for `--resume`.
    fn folder(&self) -> Result<PathBuf> {
        let (header, mut hasher) = (&self.record.header, DefaultHasher::new());
        (&header.run, &header.plan, self.settings.present).hash(&mut hasher);
        self.variants.iter().for_each(|variant| variant.name.hash(&mut hasher));
        self.cases.iter().for_each(|case| case.hash.hash(&mut hasher));
        Cache::open()?.rerun(&format!("{:016x}", hasher.finish()), self.settings.resume)
    }

    fn run_plan(&self, plan: &Plan) -> Result<Vec<Case>> {
        let mut options = self.settings.context.run_options();
        options.store = Some(Store::new(self.folder()?).compressing(true));
        options.resume = self.settings.resume;
        Ok(execute(plan, &options, None)?.cases)
    }

    /// Runs another commit's program on these instances, or on those of its own `suite`.
    fn run_binary(
        &self,
        binary: &Binary,
        problems: &[Problem],
        suite: Option<&str>,
    ) -> Result<Vec<Case>> {
        let (folder, header, limits) = (self.folder()?, &self.record.header, self.limits());
        let mut flags = SuiteFlags::default();
        if let Some(suite) = suite {
            flags.suites = vec![suite.to_owned()];
            flags.data = self.settings.data.map(Path::to_owned);
            flags.cases.instances = self.cases.iter().map(|case| case.instance.clone()).collect();
        } else {
            let instances = folder.join("instances");
            for (place, problem) in problems.iter().enumerate() {
                write_file(&instances.join(format!("{place}.txt")), &to_bpp(&problem.instance))?;
            }
            flags.suites = vec![instances.to_string_lossy().into_owned()];
        }
        flags.cases.variants = self.variants.iter().map(|variant| variant.name.clone()).collect();
        (flags.cases.work_limit, flags.cases.time_limit) =
            (Some(WorkLimit(limits.work)), limits.seconds);
        flags.cases.proof_time_limit = limits.proof_seconds;
        // Older programs know no seeds.
        flags.cases.seed = Some(header.seeds.first).filter(|&first| first > 0);
        flags.cases.seeds = Some(header.seeds.count).filter(|&count| count > 1);
        let mut arguments = run_arguments(self.settings.context, &flags);
        arguments.extend(self.settings.resume.then(|| "--resume".into()));
        let ran = binary.record(&arguments, &folder);
        // A case that ends in an error fails the run, but is recorded like any other.
        match Store::new(&folder).load().records.pop() {
            Some(record) => Ok(record.cases),
            None => Err(ran.err().unwrap_or_else(|| anyhow!("its program left no record"))),
        }
    }
}
