//! Suites, the runner and the records.
//!
//! Data flows one way: a [`Suite`] gives a [`Plan`], the runner turns its cases into answers, the
//! judge verifies them, and a [`Record`] keeps them. This crate knows no solver by name.

mod ablation;
mod allowance;
mod answer;
mod features;
mod filing;
pub mod history;
mod in_process;
mod judge;
mod machine;
mod memory;
mod outside;
mod plan;
mod proof_budget;
mod proofs;
mod quantity;
mod record;
mod registry;
mod runner;
mod seeds;
mod selection;
mod single;
mod slurm;
mod source;
pub mod statistics;
mod suggest;
mod suite;
pub mod summary;
mod tune;
mod variant_name;

pub use answer::{Answer, CertificateJson, PatternJson, Verified, verify_answer};
pub use outside::{OutsideSolver, supervise_if_asked};
pub use plan::{Plan, Shard};
pub use quantity::{RunLimits, parse_count, parse_memory, parse_time};
pub use record::{
    Ablation, Build, Case, CutCounters, FORMAT, Failure, FailureKind, Header, Loaded, Machine,
    MadeFrom, Proof, ProofCost, Record, Source, Status, Stop, Store, VariantInfo, merge_shards,
};
pub use registry::{Registry, Variant};
pub use runner::{Finished, Progress, RunOptions, run};
pub use seeds::{Seeds, stream};
pub use source::{Stamp, open_repository};
pub use suggest::unknown_name;
pub use suite::{Suite, SuiteOptions, Thresholds};

pub(crate) use variant_name::VariantName;

/// For the crates of cutbench alone. Nothing here is promised to last.
#[doc(hidden)]
pub mod internal {
    pub use crate::ablation::{add_pairs, keep_runs_of, plan_ablations};
    pub use crate::allowance::Allowance;
    pub use crate::features::{Feature, Shape};
    pub use crate::memory::{CountingAllocator, measure_resident_memory, skip_resident_memory};
    pub use crate::outside::{crash_by, usual_build};
    pub use crate::proof_budget::{PROOF_SECONDS, within_seconds};
    pub use crate::proofs::{Prover, check_proof, export_proof};
    pub use crate::record::is_record_name;
    pub use crate::seeds::{parse_seed, parse_seed_count};
    pub use crate::selection::select_across;
    pub use crate::single::{Replay, map_cuts, replay, run_once, with_grace};
    pub use crate::slurm::{SlurmEvent, SlurmRun};
    pub use crate::source::changed_files;
    pub use crate::statistics::censored::CensoredLine;
    pub use crate::suite::{FuzzKey, YamlFile, parse_delimiter};
    pub use crate::summary::shifted::ShiftedScale;
    pub use crate::tune::{Objective, TuneEvent, Tuned, Tuning, pooled};
    pub use crate::variant_name::VariantName;
}
