//! The `.partial` file of a run in progress, from which `--resume` goes on.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

use super::store::is_journal;
use super::{Case, Header, Record, Store, write_line};

/// A written line survives the end of the process at once, and a power cut once it is synced.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

/// An open journal. Its lock tells other runs that it is not abandoned.
pub(crate) struct Journal {
    file: File,
    path: PathBuf,
    synced: Instant,
}

impl Journal {
    pub fn create(store: &Store, header: &Header) -> Result<Self> {
        let path = store.path_for(header).with_extension("partial");
        let create = || -> Result<File> {
            fs::create_dir_all(store.folder_for(header))?;
            let mut file = File::options().append(true).create_new(true).open(&path)?;
            // Some network file systems have no locks; the journal is still worth keeping.
            let _ = file.lock();
            write_line(&mut file, header)?;
            Ok(file)
        };
        let file = create().with_context(|| format!("cannot write {}", path.display()))?;
        Ok(Self { file, path, synced: Instant::now() })
    }

    /// Takes over the newest abandoned journal of this plan, with what it holds.
    pub fn resume(store: &Store, header: &Header) -> Result<Option<(Self, Record)>> {
        let mut in_use = None;
        for path in store.earlier(header, is_journal) {
            let context = || format!("cannot resume from {}", path.display());
            let file = File::options().read(true).append(true).open(&path).with_context(context)?;
            if matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)) {
                in_use = Some(path);
            } else if let Some(record) = whole_lines(&file, &path).with_context(context)? {
                return Ok(Some((Self { file, path, synced: Instant::now() }, record)));
            }
        }
        match in_use {
            Some(path) => bail!("another run is still writing {}", path.display()),
            None => Ok(None),
        }
    }

    pub fn append(&mut self, case: &Case) -> Result<()> {
        let mut written = write_line(&mut self.file, case);
        if written.is_ok() && self.synced.elapsed() >= SYNC_INTERVAL {
            written = self.file.sync_data();
            self.synced = Instant::now();
        }
        written.with_context(|| {
            format!("cannot write {}; once there is room, go on with --resume", self.path.display())
        })
    }

    /// Removes the journal, once the whole record is stored.
    pub fn discard(self) -> Result<()> {
        fs::remove_file(&self.path)
            .with_context(|| format!("cannot remove {}", self.path.display()))
    }
}

/// Cuts off a line that was being written when the run ended, and reads the rest.
fn whole_lines(mut file: &File, path: &Path) -> Result<Option<Record>> {
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    let Some(last) = bytes.iter().rposition(|&byte| byte == b'\n') else {
        fs::remove_file(path)?;
        return Ok(None);
    };
    let record = Record::parse(path, &String::from_utf8_lossy(&bytes[..=last]))?;
    file.set_len(last as u64 + 1)?;
    Ok(Some(record))
}
