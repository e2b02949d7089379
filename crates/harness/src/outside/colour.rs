//! The escape sequences with which programs colour their output and move the cursor.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

/// A control sequence, a title or a link, or a short escape, as ECMA-48 lays them out.
static ESCAPE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)|[ -/]*[0-~])")
        .expect("the pattern is valid")
});

/// The text as a terminal would show it.
pub(super) fn without_colour(text: &str) -> Cow<'_, str> {
    match text.contains('\x1b') {
        true => ESCAPE.replace_all(text, ""),
        false => text.into(),
    }
}

/// Whether this place in a line lies within an escape sequence.
pub(super) fn is_in_escape(line: &str, place: usize) -> bool {
    ESCAPE.find_iter(line).any(|escape| escape.range().contains(&place))
}
