//! Reads an instance file, or all those in a folder.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use cutbench_instances::{InputError, Problem, ReadOptions, read_file};
use walkdir::{DirEntry, WalkDir};

/// Files in a folder that are no instances are noted and passed over. Damaged ones are errors.
pub(super) fn read(
    path: &Path,
    options: &ReadOptions,
    sample: Option<u64>,
    notes: &mut Vec<String>,
) -> Result<Vec<Problem>> {
    if !path.is_dir() {
        return Ok(spaced(read_one(path, options, notes)?, sample));
    }
    let is_hidden = |entry: &DirEntry| {
        entry.depth() > 0 && entry.file_name().to_string_lossy().starts_with('.')
    };
    let mut problems = Vec::new();
    let walk = WalkDir::new(path).follow_links(true).sort_by_file_name();
    for entry in walk.into_iter().filter_entry(|entry| !is_hidden(entry)) {
        let entry = entry.with_context(|| format!("cannot read the folder {}", path.display()))?;
        if !entry.file_type().is_file() {
            continue;
        }
        match read_one(entry.path(), options, notes) {
            Ok(found) => problems.extend(found),
            Err(error) if error.foreign => {
                notes.push(format!("{}: {} (passed over)", entry.path().display(), error.cause));
            }
            Err(error) => bail!(error),
        }
    }
    ensure!(!problems.is_empty(), "{}: the folder holds no instances", path.display());
    Ok(spaced(problems, sample))
}

fn read_one(
    path: &Path,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Problem>, InputError> {
    let reading = read_file(path, options)?;
    notes.extend(reading.notes);
    let whole = std::path::absolute(path).unwrap_or_default();
    let folder = whole.parent().and_then(|folder| folder.canonicalize().ok()).unwrap_or_default();
    let folder = folder.file_name().unwrap_or_default().to_string_lossy();
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let stem = if path == Path::new("-") { "stdin".into() } else { stem };
    let describe = |problem: Problem| {
        let items = problem.instance.items();
        let capacity = problem.in_file_units(problem.instance.capacity());
        let problem =
            problem.with_param("m", items).with_param("L", capacity).with_param("folder", &folder);
        if problem.name == stem { problem } else { problem.with_param("file", &stem) }
    };
    Ok(reading.problems.into_iter().map(describe).collect())
}

/// At most `sample` of them, evenly spaced from the first.
pub(super) fn spaced(problems: Vec<Problem>, sample: Option<u64>) -> Vec<Problem> {
    let all = problems.len();
    let wanted = sample.map_or(all, |sample| all.min(sample as usize));
    let is_kept = |place: usize| place * wanted % all < wanted;
    problems.into_iter().enumerate().filter(|(place, _)| is_kept(*place)).map(|p| p.1).collect()
}
