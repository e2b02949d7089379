//! `cutbench init`

mod probe;
mod workflow;

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context as _, Result, ensure};
use clap::Args;
use cutbench_harness::internal::usual_build;
use cutbench_harness::{Case, FailureKind, Plan, Status, Suite, SuiteOptions, parse_time};
use cutbench_report::number::{counted, seconds};

use crate::execute::{Context, execute};
use crate::exit::Exit;
use crate::gating::OWN_SUITE;
use crate::output::{print, tell, warn};

const SUITE: &str = include_str!("../../templates/suite.yaml");
const EXAMPLE_SOLVER: &str = include_str!("../../templates/example_solver.py");
const EXAMPLE_COMMAND: &str = r#"[python3, example_solver.py, "{instance}"]"#;
const EXAMPLE_BUILD: &str = "# build: [make]        ";
/// The comments in the suite between which its fitted instances stand.
const MARKS: [&str; 2] = ["# `cutbench init --refit`", "# to here."];

#[derive(Args)]
pub struct Init {
    /// The top folder of your solver's repository
    #[arg(default_value = ".")]
    folder: PathBuf,
    /// The git address from which the workflow installs cutbench [default: where this one was
    /// cloned from]
    #[arg(long, value_name = "URL")]
    install_from: Option<String>,
    /// Only choose the instances of an existing cutbench.yaml anew, for its first solver
    #[arg(long, conflicts_with_all = ["install_from", "command"])]
    refit: bool,
    /// How long to try the solver on instances of rising size
    #[arg(long, value_name = "TIME", default_value = "40s", value_parser = parse_time)]
    budget: f64,
    /// Your solver's command, such as: -- ./solver {instance} [default: an example solver]
    #[arg(last = true, value_name = "COMMAND")]
    command: Vec<String>,
}

impl Init {
    pub fn run(self, context: &Context) -> Result<Exit> {
        if self.refit {
            replace_instances(&self.read_suite()?, &[])?;
        } else {
            self.write_files()?;
        }
        let advice = match self.try_once(context) {
            Ok((_, Case { failure: Some(failure), .. })) => remedy(failure.kind),
            Ok((plan, case)) => {
                tell("tried", what_was_read(&case));
                self.fit(context, &plan, case.seconds)?;
                print("\nNext: `cutbench accept`, and commit these files with the baseline.")?;
                return Ok(Exit::Done);
            }
            Err(error) => {
                warn(format!("{error:#}"));
                "Mend `command:` or `build:` in cutbench.yaml."
            }
        };
        print(format!("\nThe solver does not work with cutbench yet. {advice}"))?;
        print("\nNext: `cutbench init --refit` to choose instances on which it searches.")?;
        Ok(if self.refit { Exit::Error } else { Exit::Done })
    }

    fn write_files(&self) -> Result<()> {
        let (workflow, doubts) = workflow::workflow(self.install_from.as_deref())?;
        let mut files = vec![(OWN_SUITE, self.suite()?), (workflow::FILE, workflow)];
        if self.command.is_empty() {
            files.push(("example_solver.py", EXAMPLE_SOLVER.into()));
        }
        let files: Vec<_> =
            files.into_iter().map(|(name, text)| (self.folder.join(name), text)).collect();
        for (path, _) in &files {
            ensure!(!path.exists(), "{} exists already; nothing was written", path.display());
        }
        for (path, text) in files {
            let written = path
                .parent()
                .map_or(Ok(()), fs::create_dir_all)
                .and_then(|()| fs::write(&path, text));
            written.with_context(|| format!("cannot write {}", path.display()))?;
            print(format!("wrote {}", path.display()))?;
        }
        doubts.iter().for_each(warn);
        Ok(())
    }

    fn read_suite(&self) -> Result<String> {
        let path = self.folder.join(OWN_SUITE);
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
    }

    fn suite(&self) -> Result<String> {
        let mut command = self.command.clone();
        if command.is_empty() {
            return Ok(SUITE.into());
        } else if !command.iter().any(|word| word.contains("{instance}")) {
            command.push("{instance}".into());
        }
        // JSON is YAML, and keeps any word as text.
        let build = match usual_build(&self.folder, &command) {
            Some(build) => format!("build: {}", serde_json::to_string(&build)?),
            None => EXAMPLE_BUILD.into(),
        };
        let suite = SUITE.replace(EXAMPLE_BUILD, &build);
        Ok(suite.replacen(EXAMPLE_COMMAND, &serde_json::to_string(&command)?, 1))
    }

    /// Builds the suite's first outside solver, and runs it on an instance that is very small.
    fn try_once(&self, context: &Context) -> Result<(Plan, Case)> {
        let options = SuiteOptions::default();
        let suite = Suite::open(&self.folder.join(OWN_SUITE).to_string_lossy(), &options)?;
        let mut variants = suite.variants(&context.registry, &options)?.into_iter();
        let solver = variants.find(|variant| variant.info().command.is_some());
        let solver = solver.with_context(|| format!("{OWN_SUITE} runs no outside solver"))?;
        let problems = vec![probe::smallest(&context.registry)?];
        let plan = Plan::new(suite.name(), problems, vec![solver], suite.limits(&options));
        plan.solver_notes().iter().for_each(warn);
        let case = execute(&plan, &context.run_options(), None)?.cases.pop();
        Ok((plan, case.context("no case was run")?))
    }

    /// Writes the instances on which the solver searches into the suite.
    fn fit(&self, context: &Context, plan: &Plan, start: f64) -> Result<()> {
        let (solver, budget) = (&plan.variants[0], Duration::from_secs_f64(self.budget));
        tell("trying", format!("families at rising sizes, for up to {}", seconds(self.budget)));
        let tried = probe::climb((&context.registry, solver), plan.limits, start, budget)?;
        for (status, fate) in [(Status::Wrong, "stays in"), (Status::Error, "is left out of")] {
            let failed = tried.iter().map(|one| &one.case).find(|case| case.status == status);
            if let Some(Case { instance, failure: Some(failure), .. }) = failed {
                warn(format!(
                    "it fails on {instance}, which {fate} the suite: {}",
                    failure.message
                ));
            }
        }
        let chosen = probe::choose(&tried, solver.info().randomised);
        let sizes = || chosen.iter().map(|one| one.case.items);
        let Some((least, most)) = sizes().min().zip(sizes().max()) else {
            warn("it proved no optimum in time, so the suite keeps the instances that it had");
            return Ok(());
        };
        let path = self.folder.join(OWN_SUITE);
        let text = replace_instances(&self.read_suite()?, &probe::entries(&chosen))?;
        fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
        print(format!(
            "chose {} of {}, with {least} to {most} items, which take it {}",
            chosen.len(),
            counted(tried.len(), "instance"),
            seconds(chosen.iter().map(|one| one.case.seconds).sum())
        ))
    }
}

/// The suite's text with these entries between its marks.
fn replace_instances(suite: &str, entries: &[String]) -> Result<String> {
    let lines = Vec::from_iter(suite.split_inclusive('\n'));
    let places = MARKS.map(|mark| lines.iter().position(|line| line.trim().starts_with(mark)));
    let (first, last) = places[0].zip(places[1]).filter(|(a, b)| a < b).with_context(|| {
        let [first, last] = MARKS;
        format!(
            "{OWN_SUITE} does not say which lines to rewrite; under `instances:`, indented \
             as its entries are, put\n  {first}\n  {last}"
        )
    })?;
    let (mark, text) = (lines[first], lines[first].trim());
    let fitted = String::from_iter(entries.iter().map(|entry| mark.replacen(text, entry, 1)));
    Ok(lines[..=first].concat() + &fitted + &lines[last..].concat())
}

fn what_was_read(case: &Case) -> String {
    let packing = case.bins.map_or("no packing".into(), |bins| counted(bins, "bin"));
    let read =
        format!("{} on {}: {packing}, {}", case.variant, case.instance, case.status.as_str());
    match case.nodes.or(case.work) {
        Some(_) => read,
        None => read + "; with no `nodes` or `work`, the gate can judge only its answers and time",
    }
}

fn remedy(failure: FailureKind) -> &'static str {
    match failure {
        FailureKind::Output => {
            "If it prints text, set `parse:` in cutbench.yaml. If it reads standard input, set \
             `stdin:` there."
        }
        FailureKind::Crash => "Check `command:`, `stdin:` and `exit_codes:` in cutbench.yaml.",
        FailureKind::Timeout | FailureKind::Memory => "Check `limits:` in cutbench.yaml.",
        _ => "Its answer is wrong. Note that a packing lists the items' lengths, not their places.",
    }
}
