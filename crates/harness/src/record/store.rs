//! The results folder: `runs/COMMIT/` holds records and `shards/` holds parts of runs.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::GzEncoder;
use walkdir::WalkDir;

use super::{Header, Record, Source, file};

/// A results folder. Several runs may share it, since each writes only files of its own.
#[derive(Clone, Debug)]
pub struct Store {
    root: PathBuf,
    compresses: bool,
}

/// The records that could be read, and what was wrong with the others.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Loaded {
    /// The sound records, oldest first.
    pub records: Vec<Record>,
    /// A message for each damaged file, naming it.
    pub damaged: Vec<String>,
}

impl Loaded {
    /// Reads these files, and the `.jsonl` and `.jsonl.gz` files within these folders.
    pub fn from_paths(paths: &[PathBuf]) -> Self {
        Self::read_with(paths, Record::read)
    }

    fn read_with(paths: &[PathBuf], read: fn(&Path) -> Result<Record>) -> Self {
        let mut loaded = Self::default();
        for file in paths.iter().flat_map(|path| files(path, is_record)) {
            match file.and_then(|path| read(&path)) {
                Ok(record) => loaded.records.push(record),
                Err(error) => loaded.damaged.push(format!("{error:#}")),
            }
        }
        loaded.records.sort_by(|a, b| a.header.started.cmp(&b.header.started));
        loaded
    }
}

/// `gzip --keep` leaves a record twice, and it must count once.
fn is_record(path: &Path) -> bool {
    let plain = path.with_extension("");
    file::is_record_name(path) && !(file::is_record_name(&plain) && plain.exists())
}

pub(super) fn is_journal(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "partial")
}

fn files(
    root: &Path,
    is_wanted: fn(&Path) -> bool,
) -> impl Iterator<Item = Result<PathBuf>> + use<> {
    WalkDir::new(root).sort_by_file_name().into_iter().filter_map(move |entry| match entry {
        Ok(entry) if entry.path().is_dir() => None,
        Ok(entry) if entry.depth() == 0 => Some(Ok(entry.into_path())),
        Ok(entry) => is_wanted(entry.path()).then(|| Ok(entry.into_path())),
        Err(error) => Some(Err(error.into())),
    })
}

impl Store {
    /// The store in this folder, which need not exist yet.
    pub fn new(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into(), compresses: false }
    }

    /// This store, which writes new records as `.jsonl.gz` if `compresses`. It reads both kinds.
    pub fn compressing(self, compresses: bool) -> Self {
        Self { compresses, ..self }
    }

    /// The folder.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The folder of shards that wait for `merge`.
    pub fn shards(&self) -> PathBuf {
        self.root.join("shards")
    }

    /// Reads every record of a whole run. A damaged one hides no other.
    pub fn load(&self) -> Loaded {
        self.load_with(Record::read)
    }

    /// The same records without their cases, which [`Record::read`] gives for those that matter.
    pub fn load_headers(&self) -> Loaded {
        self.load_with(Record::read_header)
    }

    fn load_with(&self, read: fn(&Path) -> Result<Record>) -> Loaded {
        let runs = Some(self.root.join("runs")).filter(|runs| runs.exists());
        let mut loaded = Loaded::read_with(runs.as_slice(), read);
        loaded.records.retain(|record| record.header.shard.is_none());
        loaded
    }

    /// The files of the records of a commit, sorted.
    pub fn files_of(&self, commit: &str) -> Vec<PathBuf> {
        let source = Source { commit: Some(commit.to_owned()), ..Source::default() };
        let folder = self.folder_for(&Header { source, ..Header::default() });
        files(&folder, is_record).flatten().collect()
    }

    /// For each file of a shard: its index, its cases so far, and whether it is finished.
    pub fn shard_progress(&self) -> Vec<(usize, usize, bool)> {
        self.shard_files().map(|((index, _), (cases, is_whole))| (index, cases, is_whole)).collect()
    }

    /// The same for each shard and suite, from the copy that has come furthest.
    pub(crate) fn furthest_shards(&self) -> BTreeMap<(usize, String), (usize, bool)> {
        let mut furthest = BTreeMap::new();
        for (shard, progress) in self.shard_files() {
            let best = furthest.entry(shard).or_insert(progress);
            *best = progress.max(*best);
        }
        furthest
    }

    fn shard_files(&self) -> impl Iterator<Item = ((usize, String), (usize, bool))> {
        let count = |path: PathBuf| {
            let mut lines = file::open(&path).ok()?.0.lines().map_while(Result::ok);
            let header: Header = serde_json::from_str(&lines.next()?).ok()?;
            let progress =
                if is_journal(&path) { (lines.count(), false) } else { (header.cases, true) };
            Some(((header.shard?.index, header.suite), progress))
        };
        files(&self.shards(), |path| is_record(path) || is_journal(path))
            .flatten()
            .filter_map(count)
    }

    /// Stores a record under a new name, whole or not at all, and notes the path in it.
    pub fn save(&self, record: &mut Record) -> Result<()> {
        let ending = if self.compresses { "jsonl.gz" } else { "jsonl" };
        let path = self.path_for(&record.header).with_extension(ending);
        let folder = self.folder_for(&record.header);
        let write = || -> Result<()> {
            fs::create_dir_all(&folder)?;
            // Not `tempfile()`: its files are for their owner's eyes only.
            let mut builder = tempfile::Builder::new();
            let draft = builder.suffix(".draft").make_in(&folder, |p| fs::File::create_new(p))?;
            let mut out = BufWriter::new(draft);
            if self.compresses {
                let mut packed = GzEncoder::new(&mut out, Compression::best());
                record.write(&mut packed)?;
                packed.finish()?;
            } else {
                record.write(&mut out)?;
            }
            out.flush()?;
            let draft = out.into_inner().map_err(|error| error.into_error())?;
            draft.as_file().sync_all()?;
            draft.persist_noclobber(&path)?;
            Ok(fs::File::open(&folder)?.sync_all()?)
        };
        write().with_context(|| format!("cannot write {}", path.display()))?;
        record.path = Some(path);
        Ok(())
    }

    pub(super) fn folder_for(&self, header: &Header) -> PathBuf {
        match header.shard {
            Some(_) => self.shards(),
            None => self.root.join("runs").join(header.source.label()),
        }
    }

    /// The run's name holds random digits, so that no two branches or machines choose one path.
    pub(super) fn path_for(&self, header: &Header) -> PathBuf {
        self.folder_for(header).join(format!("{}{}.jsonl", name_start(header), slug(&header.run)))
    }

    /// The files of this kind from earlier runs of the same plan and shard, newest first.
    pub(super) fn earlier(&self, header: &Header, is_wanted: fn(&Path) -> bool) -> Vec<PathBuf> {
        let start = name_start(header);
        let same_plan = |path: &PathBuf| {
            path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(&start))
        };
        let mut paths: Vec<PathBuf> =
            files(&self.folder_for(header), is_wanted).flatten().filter(same_plan).collect();
        paths.reverse();
        paths
    }

    /// The newest whole record of the same plan and shard.
    pub(crate) fn finished(&self, header: &Header) -> Option<Record> {
        self.earlier(header, is_record).iter().find_map(|path| Record::read(path).ok())
    }
}

fn name_start(header: &Header) -> String {
    let shard = header.shard.map(|shard| format!("{}of{}-", shard.index, shard.count));
    format!("{}-{}-{}", slug(&header.suite), slug(&header.plan), shard.unwrap_or_default())
}

/// Users' names as a part of a file name that every file system takes.
fn slug(name: &str) -> String {
    let safe = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
    name.chars().take(48).map(safe).collect()
}
