//! The lines of a file that hold data.

/// A line without its comment and the space around it.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub fn fields(self) -> std::str::SplitWhitespace<'a> {
        self.text.split_whitespace()
    }
}

/// Passes over blank lines and comments.
#[derive(Clone)]
pub struct Lines<'a>(std::iter::Enumerate<std::str::Lines<'a>>);

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(text.lines().enumerate())
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        self.0.find_map(|(index, line)| {
            // Files joined with `cat` keep their byte-order marks.
            let text = without_comment(line.trim_start_matches('\u{feff}').trim());
            (!text.is_empty()).then_some(Line { number: index + 1, text })
        })
    }
}

pub fn starts_comment(text: &str) -> bool {
    text.starts_with(['#', '%']) || text.starts_with("//") || text.starts_with("```")
}

/// A comment starts a line or follows a space, and never lies within a quoted name.
pub fn without_comment(line: &str) -> &str {
    if starts_comment(line) {
        return "";
    }
    let name_end = line.strip_prefix('\'').and_then(|rest| rest.find('\'')).unwrap_or(0);
    line.match_indices([' ', '\t'])
        .find(|&(at, _)| at > name_end && starts_comment(&line[at + 1..]))
        .map_or(line, |(at, _)| line[..at].trim_end())
}
