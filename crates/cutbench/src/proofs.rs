//! Where proofs are kept, and word of the cases that got none.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use cutbench_harness::internal::PROOF_SECONDS;
use cutbench_harness::{Case, Plan, Record, Status};
use cutbench_report::slug;

use crate::files::{names_folder, write_file};
use crate::output::warn;

/// The cases without a checked proof that are told one by one; the record holds them all.
const PROBLEMS_TOLD: usize = 10;

/// The file in a folder of proofs for an instance with this name and content hash.
pub fn file_in(folder: &Path, instance: &str, hash: &str) -> PathBuf {
    folder.join(format!("{}.{}.proof", slug(instance), &hash[..hash.len().min(8)]))
}

/// The first failure to write a proof. It waits until the answers are printed.
#[derive(Clone, Default)]
pub struct Unwritten(Arc<Mutex<Option<anyhow::Error>>>);

impl Unwritten {
    pub fn check(&self) -> anyhow::Result<()> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take().map_or(Ok(()), Err)
    }
}

/// Has the plan prove its optima, and write the proofs to this file or folder.
pub fn keep(plan: &mut Plan, path: &Path, unwritten: Unwritten) {
    plan.limits.proof_seconds.get_or_insert(PROOF_SECONDS);
    let (path, is_folder) = (path.to_owned(), plan.problems.len() > 1 || names_folder(path));
    plan.keep_proof = Some(Arc::new(move |case, text| {
        // Several cases of one instance share a file, and may end at the same time.
        let mut failure = unwritten.0.lock().unwrap_or_else(PoisonError::into_inner);
        let file =
            if is_folder { file_in(&path, &case.instance, &case.hash) } else { path.clone() };
        *failure = failure.take().or(write_file(&file, text).err());
        Ok(())
    }));
}

/// Warns of each case for which a proof was asked and not confirmed.
pub fn tell_problems(record: &Record) {
    if record.header.limits.proof_seconds.is_none() {
        return;
    }
    let problem = |case: &Case| {
        let problem = match &case.proof_cost {
            Some(cost) => cost.problem.as_deref()?,
            None if case.status == Status::Limit => "it is not solved, so it has no proof",
            None if case.unverified => "it shows no packing, so no proof is written",
            None => return None,
        };
        Some(format!("{} on {}: {problem}", case.variant, case.instance))
    };
    let mut problems = record.cases.iter().filter_map(problem);
    problems.by_ref().take(PROBLEMS_TOLD).for_each(warn);
    if let more @ 1.. = problems.count() {
        warn(format!("{more} more cases in {} have no checked proof", record.header.suite));
    }
}
