//! `cutbench init`

use std::fs;
use std::path::PathBuf;

use anyhow::{Context as _, Result, ensure};
use clap::Args;
use cutbench_harness::internal::usual_build;
use cutbench_harness::{Case, FailureKind, Stamp, Suite, SuiteOptions};
use cutbench_report::number::counted;

use crate::execute::{Context, execute};
use crate::exit::Exit;
use crate::output::{print, tell, warn};

const SUITE_FILE: &str = "cutbench.yaml";
const WORKFLOW_FILE: &str = ".github/workflows/cutbench.yml";
const SUITE: &str = include_str!("../../templates/suite.yaml");
const WORKFLOW: &str = include_str!("../../templates/workflow.yml");
const EXAMPLE_SOLVER: &str = include_str!("../../templates/example_solver.py");
const EXAMPLE_COMMAND: &str = r#"[python3, example_solver.py, "{instance}"]"#;
const EXAMPLE_BUILD: &str = "# build: [make]        ";

#[derive(Args)]
pub struct Init {
    /// The top folder of your solver's repository
    #[arg(default_value = ".")]
    folder: PathBuf,
    /// The git address from which the workflow installs cutbench [default: where this one was
    /// cloned from]
    #[arg(long, value_name = "URL")]
    install_from: Option<String>,
    /// Your solver's command, such as: -- ./solver {instance} [default: an example solver]
    #[arg(last = true, value_name = "COMMAND")]
    command: Vec<String>,
}

impl Init {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let address = self.install_from.as_deref().or(option_env!("CUTBENCH_ORIGIN"));
        let mut files = vec![(SUITE_FILE, self.suite()?), (WORKFLOW_FILE, workflow(address)?)];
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
        if address.is_none() {
            warn(format!("fill in CUTBENCH_GIT in {WORKFLOW_FILE}: the git address of cutbench"));
        }
        let advice = match self.try_once(context) {
            Ok(Case { failure: Some(failure), .. }) => Some(remedy(failure.kind)),
            Ok(case) => {
                tell("tried", what_was_read(&case));
                None
            }
            Err(error) => {
                warn(format!("{error:#}"));
                Some("Mend `command:` or `build:` in cutbench.yaml.")
            }
        };
        if let Some(advice) = advice {
            print(format!("\nThe solver does not work with cutbench yet. {advice}"))?;
        }
        print(format!(
            "\nNext: `cutbench run {SUITE_FILE}`, then `cutbench accept {SUITE_FILE}` and commit."
        ))?;
        Ok(Exit::Done)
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

    /// Builds the solver and runs it on the suite's first instance.
    fn try_once(&self, context: &Context) -> Result<Case> {
        let mut options = SuiteOptions::default();
        options.variants.push("mine".into());
        let suite = Suite::open(&self.folder.join(SUITE_FILE).to_string_lossy(), &options)?;
        let mut plan = suite.plan(&context.registry, &options)?;
        plan.notes.iter().for_each(warn);
        plan.problems.truncate(1);
        execute(&plan, &context.run_options(), None)?.cases.pop().context("no case was run")
    }
}

/// The workflow installs this very cutbench, since the baseline holds the counters of its `mk`.
fn workflow(address: Option<&str>) -> Result<String> {
    let build = Stamp(cutbench_stamp::stamp!()).build();
    let pin = match build.source.commit {
        Some(commit) => format!("--rev={commit}"),
        None => format!("--version={}", build.version),
    };
    let address = serde_json::to_string(address.unwrap_or_default())?;
    Ok(WORKFLOW.replace("@PIN@", &pin).replace("\"@ADDRESS@\"", &address))
}

fn what_was_read(case: &Case) -> String {
    let packing = case.bins.map_or("no packing".into(), |bins| counted(bins, "bin"));
    let read = format!("mine on {}: {packing}, {}", case.instance, case.status.as_str());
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
