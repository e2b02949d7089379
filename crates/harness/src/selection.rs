//! `--instance`: names, content hashes and patterns.

use anyhow::{Result, ensure};
use cutbench_instances::{Problem, content_hash};
use regex::Regex;

use crate::{Plan, unknown_name};

/// A misspelt name is set against the instances' names only if there are this few.
const MOST_SUGGESTED: usize = 20;

impl Plan {
    /// Keeps only the instances with these names or content hashes. A word that names none is a
    /// pattern, with `*` and `?`. No words keep all.
    pub fn select(&mut self, wanted: &[String]) -> Result<()> {
        select_across(vec![self], wanted)
    }
}

/// The same for several plans, in some of which each word must find an instance.
pub fn select_across(plans: Vec<&mut Plan>, wanted: &[String]) -> Result<()> {
    if wanted.is_empty() {
        return Ok(());
    }
    let problems = Vec::from_iter(plans.iter().flat_map(|plan| &plan.problems));
    let hashes = Vec::from_iter(problems.iter().map(|problem| content_hash(&problem.instance)));
    let mut is_kept = vec![false; problems.len()];
    for word in wanted {
        let is_named = |&at: &usize| hashes[at] == *word || problems[at].is_called(word);
        let mut found = Vec::from_iter((0..problems.len()).filter(is_named));
        if found.is_empty() {
            let pattern = regex::escape(word).replace(r"\*", ".*").replace(r"\?", ".");
            let pattern = Regex::new(&format!("(?s)^{pattern}$"))?;
            found.extend((0..problems.len()).filter(|&at| pattern.is_match(&problems[at].name)));
        }
        let suites = || Vec::from_iter(plans.iter().map(|plan| plan.suite.as_str())).join(", ");
        ensure!(!found.is_empty(), "suite {}: {}", suites(), not_found(word, &problems));
        found.into_iter().for_each(|at| is_kept[at] = true);
    }
    let mut is_kept = is_kept.into_iter();
    for plan in plans {
        let before = plan.problems.len();
        plan.problems.retain(|_| is_kept.next() == Some(true));
        plan.filtered |= plan.problems.len() < before;
    }
    Ok(())
}

fn not_found(word: &str, problems: &[&Problem]) -> String {
    let names = problems.iter().map(|problem| problem.name.as_str());
    if let Some(first) = problems.first().filter(|_| word.contains(['*', '?'])) {
        return format!("no instance matches `{word}`; the first is called `{}`", first.name);
    }
    let near = names.filter(|_| problems.len() <= MOST_SUGGESTED);
    unknown_name("instance", word, near).trim_end_matches("; known: ").to_owned()
}
