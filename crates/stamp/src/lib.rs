//! Stamps a binary with the commit that it was built from, so that a stale binary is never filed
//! under a newer commit.
//!
//! Call [`emit`] from the build script of the binary's crate, and read the result with [`stamp!`].

mod checkout;
mod origin;

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use checkout::{RESULTS, changed_files, digest, git_line, git_paths};

/// For the crates of cutbench alone. Nothing here is promised to last.
#[doc(hidden)]
pub mod internal {
    pub use crate::checkout::{changed_files, digest, git_line, git_paths};
}

/// The stamp that [`emit`] left for this crate, as a string of `key=value` pairs.
#[macro_export]
macro_rules! stamp {
    () => {
        env!("CUTBENCH_STAMP")
    };
}

/// Tells cargo the stamp, and which changes call for a new one.
pub fn emit() {
    let variable = |name: &str| env::var(name).unwrap_or_default();
    let folder = PathBuf::from(variable("CARGO_MANIFEST_DIR"));
    println!("cargo::rerun-if-changed=Cargo.toml");
    println!("cargo::rerun-if-env-changed=CUTBENCH_COMMIT");
    // A commit's files can be built outside a checkout, by a builder that knows the commit.
    let given = Some(variable("CUTBENCH_COMMIT")).filter(|commit| !commit.is_empty());
    let (commit, changes) = (given.map(|commit| (commit, String::new())))
        .or_else(|| from_package(&folder))
        .or_else(|| from_checkout(&folder))
        .unwrap_or_default();
    let compiler = Command::new(variable("RUSTC")).arg("--version").output();
    let compiler = compiler.map(|done| done.stdout).unwrap_or_default();
    println!(
        "cargo::rustc-env=CUTBENCH_STAMP=commit={commit};changes={changes};compiler={};\
         profile={};target={};flags={}",
        String::from_utf8_lossy(&compiler).trim(),
        variable("PROFILE"),
        variable("TARGET"),
        variable("CARGO_ENCODED_RUSTFLAGS").replace(['\x1f', ';', '\n'], " "),
    );
    if is_tracked(&folder).is_ok() {
        let origin = origin::origin(&folder, &commit);
        if let Some(address) = origin.address {
            println!("cargo::rustc-env=CUTBENCH_ORIGIN={address}");
        }
        if origin.is_pushed {
            println!("cargo::rustc-env=CUTBENCH_PUSHED=1");
        }
    }
}

/// `cargo package` notes the commit in the package.
fn from_package(folder: &Path) -> Option<(String, String)> {
    let info = std::fs::read_to_string(folder.join(".cargo_vcs_info.json")).ok()?;
    let commit = info.split("\"sha1\"").nth(1)?.split('"').nth(1)?;
    let changes = if info.contains("\"dirty\": true") { "unknown" } else { "" };
    Some((commit.to_owned(), changes.to_owned()))
}

/// A copy that merely lies within some other repository has no commit.
fn is_tracked(folder: &Path) -> std::io::Result<()> {
    git_line(folder, &["ls-files", "--error-unmatch", "Cargo.toml"]).map(drop)
}

/// The commit, and a digest of the changes to it if there are any.
fn from_checkout(folder: &Path) -> Option<(String, String)> {
    if let Err(refusal) = is_tracked(folder) {
        if let Some(advice) = refusal.to_string().lines().find(|l| l.contains("safe.directory")) {
            let advice = advice.trim();
            println!("cargo::warning=records will name no commit until you run `{advice}`");
            // A file that does not exist makes cargo ask again at the next build.
            println!("cargo::rerun-if-changed=.git/trusted");
        }
        return None;
    }
    let top = PathBuf::from(git_line(folder, &["rev-parse", "--show-toplevel"]).ok()?);
    watch(&top);
    let commit = git_line(&top, &["rev-parse", "HEAD"]).ok()?;
    // Of the untracked files only source counts: notes and saved output are no part of a build.
    let mut changed = changed_files(&top, &|path| path.extension() == Some("rs".as_ref())).ok()?;
    changed.retain(|path| can_enter_build(path));
    Some((commit, if changed.is_empty() { String::new() } else { digest(&top, &changed) }))
}

/// Records and pages of Markdown make no program differ from its commit, and call for no rebuild.
fn can_enter_build(path: &Path) -> bool {
    !path.starts_with(RESULTS) && path.extension() != Some("md".as_ref())
}

/// Watches the tracked files and HEAD. Whole folders would hold build output and records.
fn watch(top: &Path) {
    let tracked = git_paths(top, &["ls-files", "-z", "-t"]).unwrap_or_default();
    for entry in &tracked {
        let entry = entry.to_string_lossy();
        // The tag `S` marks what a sparse checkout leaves out, which cargo would take for changed.
        let path = entry.split_once(' ').filter(|&(tag, _)| tag != "S").map(|(_, path)| path);
        if let Some(path) = path.filter(|path| can_enter_build(Path::new(path))) {
            println!("cargo::rerun-if-changed={}", top.join(path).display());
        }
    }
    for name in ["HEAD", "logs/HEAD", "refs/heads", "packed-refs", "reftable"] {
        let path = top.join(git_line(top, &["rev-parse", "--git-path", name]).unwrap_or_default());
        if path != top && path.exists() {
            println!("cargo::rerun-if-changed={}", path.display());
        }
    }
}
