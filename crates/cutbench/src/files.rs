//! The files that commands write.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

pub fn names_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// Whether writing to `output` would replace the file `input`.
pub fn overwrites(output: &Path, input: &Path) -> bool {
    let whole = |path: &Path| path.canonicalize().ok();
    output.is_file() && whole(output).is_some_and(|output| whole(input) == Some(output))
}

pub fn write_file(path: &Path, content: &(impl AsRef<[u8]> + ?Sized)) -> Result<()> {
    let folder = path.parent().unwrap_or(Path::new(""));
    (fs::create_dir_all(folder).and_then(|()| fs::write(path, content)))
        .with_context(|| format!("cannot write {}", path.display()))
}
