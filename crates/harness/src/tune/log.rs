//! The file from which an interrupted search goes on.
//!
//! A search is a function of its seed and of its runs' results. So the file holds only those, and
//! going on means starting again with the results at hand.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use cutbench_instances::{InputError, content_hash};
use serde::{Deserialize, Serialize};

use crate::plan::digest;
use crate::{Case, Plan, RunLimits, RunOptions};

const ENDING: &str = "tuning";

/// Runs on one instance that were made together.
#[derive(Serialize, Deserialize)]
pub(super) struct Batch {
    /// The time that the search had taken at their end.
    pub seconds: f64,
    pub limits: RunLimits,
    pub cases: Vec<Case>,
}

pub(super) struct Log {
    file: File,
    path: PathBuf,
    /// What is still to be replayed, with the number of each line.
    earlier: VecDeque<(usize, Batch)>,
}

impl Log {
    /// The log for this plan and these other inputs of the search, if anything is stored.
    pub fn open(
        plan: &Plan,
        options: &RunOptions,
        inputs: &impl Serialize,
    ) -> Result<Option<Self>> {
        let Some(store) = &options.store else { return Ok(None) };
        let hashes = Vec::from_iter(plan.problems.iter().map(|p| content_hash(&p.instance)));
        let header = plan.header(&options.build, plan.source(&options.build, None)?, &hashes);
        let (folder, start) = (store.root().join("tune"), digest(&(header.plan, inputs)));
        let is_earlier = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            options.resume && name.starts_with(&start) && name.ends_with(ENDING)
        };
        let files = fs::read_dir(&folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let newest = files.filter(is_earlier).max();
        let path =
            newest.unwrap_or_else(|| folder.join(format!("{start}-{}.{ENDING}", options.run)));
        let open = || File::options().read(true).append(true).create(true).open(&path);
        let file = fs::create_dir_all(&folder).and_then(|()| open());
        let file = file.with_context(|| format!("cannot write {}", path.display()))?;
        if matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)) {
            bail!("another search is still writing {}", path.display());
        }
        Ok(Some(Self { earlier: read(&file, &path)?, file, path }))
    }

    /// The runs that are still to be replayed.
    pub fn cases(&self) -> usize {
        self.earlier.iter().map(|(_, batch)| batch.cases.len()).sum()
    }

    /// The next earlier batch, which must be of these variants on this instance.
    pub fn replay(&mut self, instance: &str, variants: &[&str]) -> Result<Option<Batch>> {
        let Some((line, batch)) = self.earlier.pop_front() else { return Ok(None) };
        let found = batch.cases.iter().map(|case| (case.instance.as_str(), case.variant.as_str()));
        let fits = found.eq(variants.iter().map(|&variant| (instance, variant)));
        ensure!(fits, damaged(&self.path, line, "these are not the runs that come next"));
        Ok(Some(batch))
    }

    pub fn append(&mut self, batch: &Batch) -> Result<()> {
        let line = serde_json::to_string(batch)? + "\n";
        self.file.write_all(line.as_bytes()).with_context(|| {
            format!("cannot write {}; once there is room, go on with --resume", self.path.display())
        })
    }

    pub fn discard(self) -> Result<()> {
        fs::remove_file(&self.path)
            .with_context(|| format!("cannot remove {}", self.path.display()))?;
        // This fails, as it should, if the folder holds other searches.
        let _ = self.path.parent().map(fs::remove_dir);
        Ok(())
    }
}

fn damaged(path: &Path, line: usize, cause: impl std::fmt::Display) -> InputError {
    InputError::new(path, Some(line), format!("cannot resume: {cause}; leave out --resume"))
}

/// Cuts off a line that was being written when the search ended, and reads the rest.
fn read(mut file: &File, path: &Path) -> Result<VecDeque<(usize, Batch)>> {
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    let end = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
    file.set_len(end as u64)?;
    let parse = |(line, text)| match serde_json::from_str(text) {
        Ok(batch) => Ok((line, batch)),
        Err(_) => Err(anyhow!(damaged(path, line, "this line is damaged"))),
    };
    (1..).zip(String::from_utf8_lossy(&bytes[..end]).lines()).map(parse).collect()
}
