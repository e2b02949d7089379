//! The commands. Each returns its exit code; an error is exit code 2.

mod ablate;
mod accept;
mod analyze;
mod backfill;
mod bisect;
pub mod case_json;
mod check;
mod compare;
mod document;
mod faults;
mod fixed_pass;
mod fuzz;
pub mod generate;
mod history;
mod hunt;
mod init;
mod instance_files;
mod list;
mod merge;
mod report;
mod reproduce;
mod run;
pub mod solve;
mod theory;
mod tune;
mod verify;

use std::path::PathBuf;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use cutbench_harness::{Build, Registry};

use crate::execute::Context;
use crate::exit::Exit;

const EXIT_CODES: &str = "Exit codes: 0 done, 1 a regression, 2 bad usage or input, or something \
                          could not be measured,\n3 a wrong answer.";

/// Benchmark harness and regression suite for exact one-dimensional bin packing
#[derive(Parser)]
#[command(name = "cutbench", version, after_help = EXIT_CODES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// The folder of records and baselines [default: results, at the top of a git checkout]
    #[arg(long, global = true, value_name = "DIR")]
    results: Option<PathBuf>,
    /// How many cases to run at once
    #[arg(long, short, global = true, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=4096))]
    jobs: u16,
    /// Store new records compressed, as .jsonl.gz
    #[arg(long, global = true)]
    compress: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Solve instance files and show the packings
    Solve(solve::Solve),
    /// Run variants on suites, verify and record the answers, and print the comparison
    Run(run::Run),
    /// Join the shards of a run into one record
    Merge(merge::Merge),

    /// The gate: compare with the accepted baseline, and with --base also time against a commit
    Check(check::Check),
    /// Make the present counters the baseline
    Accept(accept::Accept),
    /// Show the records along the git history
    History(history::History),
    /// Build and record the commits of a range that have no records yet
    Backfill(backfill::Backfill),
    /// Print the first commit that gives a wrong answer or a worse search
    Bisect(bisect::Bisect),
    /// Compare two variants, two commits or two runs, case by case and with tests
    Compare(compare::Compare),
    /// Run a variant with each cut left out and each cut alone, and show which cuts pay
    Ablate(ablate::Ablate),
    /// Search for the best cuts and parameter values, and test the winner on held-out instances
    Tune(tune::Tune),
    /// Make tables, figures and a site from the records
    Report(report::Report),
    /// Run the cases behind a paper file or records again, and confirm their answers and counters
    Reproduce(reproduce::Reproduce),

    /// Look for wrong answers, crashes and hangs on small instances, and shrink them
    Fuzz(fuzz::Fuzz),
    /// Shrink a known failure to an instance that can be worked by hand
    Shrink(fuzz::Shrink),
    /// Search for the instances on which a variant needs the most effort
    Hunt(hunt::Hunt),

    /// Write instances of a family or a suite as BPP files
    Generate(generate::Generate),
    /// Check an answer's packing, and its certificate if it has one
    Verify(verify::Verify),
    /// Show the hardest shape Φ and the bounds S and F, and draw the figures of Kartak and Kartak (2011)
    Theory(theory::Theory),
    /// Show an instance's bounds, density and optimal matrices, and predict a search's effort
    Analyze(analyze::Analyze),

    /// Write a suite and a CI workflow for a solver of your own
    Init(init::Init),
    /// List the variants, cuts, parameters, suites and families
    List(list::List),
    /// Print a script for completing commands in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

pub fn dispatch(registry: Registry, build: Build) -> Result<Exit> {
    registry.check_names().map_err(anyhow::Error::msg)?;
    let Arguments { command, results, jobs, compress } = Arguments::parse();
    let results_named = results.is_some();
    let results = results.unwrap_or_else(crate::gating::default_results);
    let context = &Context { registry, build, results, results_named, jobs: jobs.into(), compress };
    match command {
        Command::Solve(command) => command.run(context),
        Command::Run(command) => command.run(context),
        Command::Merge(command) => command.run(context),

        Command::Check(command) => command.run(context),
        Command::Accept(command) => command.run(context),
        Command::History(command) => command.run(context),
        Command::Backfill(command) => command.run(context),
        Command::Bisect(command) => command.run(context),
        Command::Compare(command) => command.run(context),
        Command::Ablate(command) => command.run(context),
        Command::Tune(command) => command.run(context),
        Command::Report(command) => command.run(context),
        Command::Reproduce(command) => command.run(context),

        Command::Fuzz(command) => command.run(context),
        Command::Shrink(command) => command.run(context),
        Command::Hunt(command) => command.run(context),

        Command::Generate(command) => command.run(context),
        Command::Verify(command) => command.run(),
        Command::Theory(command) => command.run(context),
        Command::Analyze(command) => command.run(context),

        Command::Init(command) => command.run(context),
        Command::List(command) => command.run(context),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "cutbench", &mut script);
            crate::output::print(String::from_utf8_lossy(&script)).map(|()| Exit::Done)
        }
    }
}
