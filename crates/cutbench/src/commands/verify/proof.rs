//! `verify --proof`, and the export for VeriPB.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use cutbench_harness::internal::{PROOF_SECONDS, check_proof, export_proof, within_seconds};
use cutbench_harness::{Answer, Proof, Verified, parse_time};
use cutbench_instances::{InputError, Problem, content_hash, read_text};
use cutbench_report::number::counted;
use cutbench_solver::Solver;
use cutbench_verify::{Fault, MAX_PROOF_BYTES};
use serde::Serialize;

use crate::built_in::prover_for_veripb;
use crate::files::{names_folder, write_file};
use crate::output::{tell, warn};
use crate::proofs::file_in;

#[derive(Args)]
pub struct ProofFlags {
    /// Check that no packing has fewer bins, by the file or folder that `solve --proof` wrote
    #[arg(long, value_name = "PATH")]
    proof: Option<PathBuf>,
    /// The time for checking each proof [default: 5m]
    #[arg(long, value_name = "TIME", value_parser = parse_time, requires = "proof")]
    proof_time_limit: Option<f64>,
    /// Also write the proof for VeriPB, as STEM.opb and STEM.pbp, or in this folder
    #[arg(long, value_name = "STEM", requires = "proof")]
    veripb: Option<PathBuf>,
}

/// What the check of a proof found.
#[derive(Default, Serialize)]
pub struct Checked {
    /// The bins that it shows to be needed, if it is valid.
    bound: Option<u64>,
    steps: Option<u64>,
    work: u64,
    /// Why it does not certify the answer.
    pub problem: Option<String>,
}

impl ProofFlags {
    /// Checks the answer's proof, if there is one and the packing is valid, and lets that settle
    /// why the answer is optimal. A proof that cannot be read is an error.
    pub fn check(
        &self,
        problem: &Problem,
        answer: &Answer,
        is_one_of_many: bool,
        verified: &mut Verified,
    ) -> Result<Option<Checked>> {
        let (Some(path), Some(bins), None) = (&self.proof, verified.bins, &verified.failure) else {
            return Ok(None);
        };
        let (name, hash) =
            (answer.instance().unwrap_or(&problem.name), content_hash(&problem.instance));
        let path = if names_folder(path) { file_in(path, name, &hash) } else { path.clone() };
        let text = read_text(&path, MAX_PROOF_BYTES, None)?.content;
        let request = within_seconds(self.proof_time_limit.unwrap_or(PROOF_SECONDS));
        let mut budget = request.budget();
        let result = check_proof(&problem.instance, &text, &mut budget);
        let mut checked = Checked { work: budget.work(), ..Checked::default() };
        let claimed = verified.proof.map(|_| Proof::Search);
        let proven = match result {
            Ok(proven) => proven,
            Err(rejection) => {
                let error = InputError::new(&path, Some(rejection.line), rejection.cause);
                verified.proof = match rejection.fault {
                    Fault::Unreadable => bail!(error),
                    Fault::Invalid => claimed,
                    _ if claimed.is_some() => Some(Proof::Unchecked),
                    // Nothing says that this answer is optimal, so it is not an unchecked optimum.
                    _ => bail!(error),
                };
                return Ok(Some(Checked { problem: Some(error.to_string()), ..checked }));
            }
        };
        (checked.bound, checked.steps) = (Some(proven.bound), Some(proven.steps));
        if proven.bound != bins {
            let needed = counted(proven.bound, "bin");
            checked.problem = Some(format!("{} shows only the need for {needed}", path.display()));
            verified.proof = claimed;
            return Ok(Some(checked));
        }
        (verified.proof, verified.lower_bound) = (Some(Proof::Certified), bins);
        if let Some(stem) = &self.veripb {
            let stem = match is_one_of_many || names_folder(stem) {
                true => file_in(stem, name, &hash).with_extension(""),
                false => stem.clone(),
            };
            let has_pairs = text.lines().any(|line| line.trim_start().starts_with("pair"));
            let other =
                has_pairs.then(|| prover_for_veripb().prove(&problem.instance, bins, &request));
            if let Some(Some(_)) = other {
                warn(
                    "VeriPB cannot follow `pair` steps, so it gets another proof of the same bound",
                );
            }
            let text = other.flatten().unwrap_or(text);
            let export = export_proof(&problem.instance, &text, &mut request.budget());
            let export = export.map_err(|error| {
                let line = (error.line > 1).then_some(error.line);
                InputError::new(&path, line, format!("valid, but not exported: {}", error.cause))
            })?;
            let (model, proof) = (with_ending(&stem, ".opb"), with_ending(&stem, ".pbp"));
            write_file(&model, &export.model)?;
            write_file(&proof, &export.proof)?;
            tell(
                "exported",
                format!("check it with: veripb {} {}", model.display(), proof.display()),
            );
            if export.fixed_bins > 0 {
                warn(format!(
                    "VeriPB takes the {} that the proof fixes on trust; a proof from \
                     `solve -v bp-forced` fixes none",
                    counted(export.fixed_bins, "bin")
                ));
            }
        }
        Ok(Some(checked))
    }
}

fn with_ending(stem: &Path, ending: &str) -> PathBuf {
    let mut path = stem.as_os_str().to_owned();
    path.push(ending);
    path.into()
}
