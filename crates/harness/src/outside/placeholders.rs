//! The `{name}` in the words of a command.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::OutsideSolver;
use crate::unknown_name;

/// The placeholders of every solver. Its parameters add to them.
pub(crate) const PLACEHOLDERS: [&str; 4] = ["instance", "time_limit", "work_limit", "seed"];

/// The first group is the `$` of what may be a shell's variable.
static BRACED: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(\$?)\{([\w.-]+)\}").expect("the pattern is valid"));

/// The names in braces in a word.
pub(super) fn names(word: &str) -> impl Iterator<Item = &str> {
    BRACED.captures_iter(word).map(|found| found.extract::<2>().1[1])
}

/// Replaces each name that has a value, in one pass, so that braces in a value stay as they are.
pub(super) fn fill(word: &str, value: impl Fn(&str) -> Option<String>) -> String {
    let replace = |found: &Captures| match value(&found[2]) {
        Some(value) => format!("{}{value}", &found[1]),
        None => found[0].to_owned(),
    };
    BRACED.replace_all(word, replace).into_owned()
}

impl OutsideSolver {
    fn all_words(&self) -> impl Iterator<Item = &String> {
        let of_cuts = self.cuts.values().flat_map(|cut| cut.with.iter().chain(&cut.without));
        self.command.iter().chain(of_cuts)
    }

    fn placeholders(&self) -> impl Iterator<Item = &str> + Clone {
        PLACEHOLDERS.into_iter().chain(self.params.keys().map(String::as_str))
    }

    /// The names in braces that are neither placeholders nor a shell's variables.
    fn strangers(&self) -> impl Iterator<Item = &str> {
        let braced = self.all_words().flat_map(|word| BRACED.captures_iter(word));
        let names = braced.filter(|found| found[1].is_empty()).map(|f| f.extract::<2>().1[1]);
        names.filter(|name| !self.placeholders().any(|known| known == *name))
    }

    /// Braces are common in commands, so only a near miss of a long placeholder is an error.
    pub(crate) fn misspelt_placeholder(&self) -> Option<String> {
        let is_near = |name: &&str| {
            let near = |known: &&str| known.len() > 4 && strsim::levenshtein(known, name) <= 2;
            name.len() < 20 && PLACEHOLDERS.iter().any(near)
        };
        self.strangers().find(is_near).map(|name| unknown_name("placeholder", name, PLACEHOLDERS))
    }

    /// What in its definition may not do what its author thinks, each with the word to blame.
    pub(crate) fn doubts(&self) -> Vec<(String, String)> {
        let mut doubts = Vec::new();
        for name in self.strangers().filter(|name| name.starts_with(char::is_alphabetic)) {
            let cause = unknown_name("placeholder", name, self.placeholders());
            doubts.push((name.into(), format!("`{{{name}}}` is passed on as it stands: {cause}")));
        }
        let in_build = self.build.iter().flatten().flat_map(|word| names(word));
        for name in in_build.filter(|name| self.placeholders().any(|known| known == *name)) {
            let cause =
                format!("`{{{name}}}` is not filled in under `build`, which runs only once");
            doubts.push(("build".into(), cause));
        }
        let is_used = |name: &str| self.all_words().any(|word| names(word).any(|n| n == name));
        for name in self.params.keys().filter(|name| !is_used(name)) {
            let cause = format!("no argument holds `{{{name}}}`, so the parameter has no effect");
            doubts.push((name.clone(), cause));
        }
        doubts
    }
}

#[cfg(test)]
mod tests {
    use super::fill;

    #[test]
    fn a_value_is_not_searched_for_placeholders() {
        let value = |name: &str| (name == "a").then(|| "{a}$1".to_owned());
        assert_eq!(fill("-x={a},{{a}},{b},{ a }", value), "-x={a}$1,{{a}$1},{b},{ a }");
    }
}
