//! The files that commands write.

use std::fs;
use std::io::ErrorKind;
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

/// A file that is there already is replaced only once the new one is whole.
pub fn write_file(path: &Path, content: &(impl AsRef<[u8]> + ?Sized)) -> Result<()> {
    let write = || {
        fs::create_dir_all(path.parent().unwrap_or(Path::new("")))?;
        // A link stays a link, and a device or a pipe is written to as it is.
        let Some(old) =
            path.canonicalize().ok().filter(|old| old.is_file() && !path.starts_with("/dev"))
        else {
            return fs::write(path, content);
        };
        let mut draft = old.clone().into_os_string();
        draft.push(format!(".{}.partial", std::process::id()));
        let permissions = fs::OpenOptions::new().write(true).open(&old)?.metadata()?.permissions();
        match fs::write(&draft, content) {
            // The folder takes no new file.
            Err(error) if error.kind() == ErrorKind::PermissionDenied => fs::write(old, content),
            written => (written.and_then(|()| fs::set_permissions(&draft, permissions)))
                .and_then(|()| fs::rename(&draft, old))
                .inspect_err(|_| drop(fs::remove_file(&draft))),
        }
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
