//! Finds a set of instances in `--data`, however its archive spelt and nested the folder.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

/// Deep enough for `BPPLIB/Instances/Benchmarks/1_Falkenauer/Falkenauer/Falkenauer U`.
const MAX_DEPTH: usize = 6;

/// The folder in or at `data` with the first of these names that any folder has. `Falkenauer U`
/// counts as `falkenauer-u`, and so does `Falkenauer_U_CSP`, the same set in another format.
pub(super) fn find<'a>(data: &Path, names: impl IntoIterator<Item = &'a str>) -> Option<PathBuf> {
    let walk = WalkDir::new(data).follow_links(true).max_depth(MAX_DEPTH).sort_by_file_name();
    let is_plain_folder = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || (entry.file_type().is_dir() && !name.starts_with(['.', '_']))
    };
    let found = walk.into_iter().filter_entry(is_plain_folder).flatten();
    let mut folders: Vec<PathBuf> = found.map(walkdir::DirEntry::into_path).collect();
    folders.sort_by_key(|folder| folder.to_string_lossy().to_lowercase().matches("csp").count());
    let has_name = |folder: &Path, name: &str| {
        let whole = folder.canonicalize().ok().filter(|_| folder == data);
        let own = whole.as_deref().unwrap_or(folder).file_name();
        own.is_some_and(|own| bare(&own.to_string_lossy()) == bare(name))
    };
    names.into_iter().find_map(|name| folders.iter().find(|folder| has_name(folder, name)).cloned())
}

/// The ASCII letters and digits of a name in lower case, without the name of a file format.
fn bare(name: &str) -> String {
    let name = name.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
    name.trim_end_matches("csp").trim_end_matches("bpp").to_owned()
}
