//! The command line of cutbench, as a library: register a cut or a solver of your own with
//! [`Cli`], and your program has every command.

mod built_in;
mod commands;
mod execute;
mod exit;
mod files;
mod flags;
mod gating;
mod made_from;
mod output;
mod proofs;
mod rerun;
mod slurm;
mod summary_table;
mod watch;

use std::process::ExitCode;

use cutbench_harness::{Registry, Stamp, supervise_if_asked};
use solver::{CutSpec, Solver, SolverSpec};

pub use cutbench_solver as solver;
pub use cutbench_stamp::stamp;

/// What the Python module shares with the command line. Nothing here is promised to last.
#[doc(hidden)]
pub mod internal {
    pub use crate::built_in::registry;
    pub use crate::commands::case_json::CaseJson;
    pub use crate::commands::generate::RecipeFlags;
    pub use crate::commands::solve::{solve_options, verdict};
    pub use crate::flags::CaseFlags;
}

/// The whole command line, with the built-in variants and any of your own.
pub struct Cli {
    registry: Registry,
    stamp: Stamp,
}

impl Cli {
    /// `stamp` is [`stamp!`], for which your build script must call `cutbench_stamp::emit()`.
    /// With an empty one, records name no commit.
    pub fn new(stamp: &'static str) -> Self {
        Self { registry: built_in::registry(), stamp: Stamp(stamp) }
    }

    /// Adds a cut, which any variant of the search can then take as `+name`.
    pub fn cut(mut self, cut: CutSpec) -> Self {
        self.registry.add_cut(cut);
        self
    }

    /// Adds a name for the search with these cuts.
    pub fn variant(
        mut self,
        name: &'static str,
        summary: &'static str,
        cuts: &[&'static str],
    ) -> Self {
        self.registry.add_search(name, summary, cuts);
        self
    }

    /// Adds a solver of your own as a variant. The gate expects its counters to repeat.
    pub fn solver(
        mut self,
        name: &'static str,
        summary: &'static str,
        solver: impl Solver + Clone + 'static,
    ) -> Self {
        self.registry.add_solver((name, summary), &[], true, move |_| Box::new(solver.clone()));
        self
    }

    /// Adds a solver of your own with switches, which `ablate` measures, and parameters.
    pub fn solver_spec(mut self, spec: SolverSpec) -> Self {
        self.registry.add_solver_spec(spec);
        self
    }

    /// Runs the command in this process's arguments. Call it before `main` does anything else.
    pub fn main(self) -> ExitCode {
        supervise_if_asked();
        cutbench_harness::internal::measure_resident_memory();
        let result = commands::dispatch(self.registry, self.stamp.build());
        let exit = result.unwrap_or_else(|error| {
            output::tell("error", format!("{error:#}"));
            exit::Exit::Error
        });
        ExitCode::from(exit as u8)
    }
}
