//! One pattern under `parse:`, and what it finds in a solver's output.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use regex::{Captures, Regex};

use super::super::colour::{is_in_escape, without_colour};
use super::numbers::{self, Extent};

/// What a solver printed.
pub(super) struct Output<'a> {
    raw: &'a str,
    plain: std::borrow::Cow<'a, str>,
}

impl<'a> Output<'a> {
    pub fn new(text: &'a str) -> Self {
        let raw = text.trim_start_matches('\u{feff}');
        Self { raw, plain: without_colour(raw) }
    }
}

/// A match: its line with that line's number, and the place of its group.
pub(super) struct Found<'a> {
    pub number: usize,
    line: &'a str,
    group: Range<usize>,
}

impl<'a> Found<'a> {
    pub fn text(&self) -> &'a str {
        &self.line[self.group.clone()]
    }
}

#[derive(Debug)]
pub(super) struct Pattern {
    pub regex: Regex,
    /// Whether it has matched the standard output, and the standard error, of any case.
    has_matched: [AtomicBool; 2],
}

impl Pattern {
    pub fn new(regex: Regex) -> Self {
        Self { regex, has_matched: Default::default() }
    }

    /// Notes which of a case's standard output and standard error it matches.
    pub fn note(&self, streams: &[Output; 2]) {
        for (has_matched, output) in self.has_matched.iter().zip(streams) {
            if self.has_matched[0].load(Ordering::Relaxed) {
                return;
            }
            has_matched.fetch_or(!self.find(output).is_empty(), Ordering::Relaxed);
        }
    }

    pub fn has_matched(&self) -> [bool; 2] {
        self.has_matched.each_ref().map(|flag| flag.load(Ordering::Relaxed))
    }

    /// Colour is left out, unless the pattern matches only with it.
    pub fn find<'a>(&self, output: &'a Output) -> Vec<Found<'a>> {
        let within = |text: &'a str| {
            let lines = text.split(['\n', '\r']).enumerate();
            let in_line =
                |(number, line)| self.groups(line).map(move |group| Found { number, line, group });
            lines.flat_map(in_line).collect::<Vec<_>>()
        };
        let mut all = within(&output.plain);
        if all.is_empty() && output.raw.len() != output.plain.len() {
            all = within(output.raw);
            all.retain(|found| {
                found.group.is_empty() || !is_in_escape(found.line, found.group.start)
            });
        }
        all
    }

    fn groups(&self, line: &str) -> impl Iterator<Item = Range<usize>> {
        self.regex.captures_iter(line).map(|found| group(&found))
    }

    /// The whole of the number that a match took, as `1,200` where `(\d+) nodes` took `200`.
    /// An error holds text that may be one number or several.
    pub fn number<'a, 'p>(
        &self,
        found: &Found<'a>,
        is_count: bool,
        all: impl Iterator<Item = &'p Self>,
    ) -> Result<&'a str, &'a str> {
        let (line, taken) = (found.line, found.text());
        let Extent { span, is_sure } = numbers::extent(line, &found.group, is_count);
        if span == found.group {
            return Ok(taken);
        }
        // A pattern that no longer matches without the rest has spelt it out, and so means the part.
        let shortened = [&line[..span.start], taken, &line[span.end..]].concat();
        let ignores_rest =
            self.groups(&shortened).any(|g| g == (span.start..span.start + taken.len()));
        let is_other_field = |other: Range<usize>| {
            numbers::overlap(&other, &span) && !numbers::overlap(&other, &found.group)
        };
        let mut others = all.filter(|other| !std::ptr::eq(*other, self));
        if !ignores_rest || others.any(|other| other.groups(line).any(is_other_field)) {
            Ok(taken)
        } else if is_sure {
            Ok(&line[span])
        } else {
            Err(&line[span])
        }
    }
}

/// The first group that took part in a match, so that a pattern may have alternatives.
fn group(found: &Captures) -> Range<usize> {
    found.iter().skip(1).flatten().next().map_or(0..0, |group| {
        let start = group.end() - group.as_str().trim_start().len();
        start..start + group.as_str().trim().len()
    })
}
