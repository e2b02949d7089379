//! Numbers as programs print them, and where one really starts and ends.

use std::ops::Range;
use std::sync::LazyLock;

use cutbench_instances::Decimal;
use regex::Regex;

/// What may stand between groups of three digits, besides the point of `1.200.000`.
const GROUP_MARKS: [char; 8] = [',', '_', '\'', '’', '\u{a0}', '\u{2009}', '\u{202f}', ' '];
const MULTIPLES: [(char, &str); 4] = [('k', "e3"), ('K', "e3"), ('M', "e6"), ('G', "e9")];

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is valid")
}

/// Digits, and all that may join them into one number but for a plain space.
static JOINED: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"[0-9]+(?:(?:[.,_'’\xa0\u2009\u202f]|[eE][+-]?)[0-9]+)*"));
/// Numbers with a space between each two.
static ROW: LazyLock<Regex> = LazyLock::new(|| pattern(r"[0-9][0-9.]*(?: [0-9][0-9.]*)+"));
/// No list of numbers looks like this: it has a padded field, or is grouped as in India.
static NO_LIST: LazyLock<Regex> =
    LazyLock::new(|| pattern(r",0[0-9]|^[0-9]{1,2}(?:,[0-9]{2})+,[0-9]{3}$"));

/// A count, which may be printed as `1,234,567`, `1.2e+06`, `1.2M` or `17.9999999`.
pub(super) fn count(text: &str) -> Option<Decimal> {
    let in_full =
        |&(letter, power): &(char, &str)| Some(ungrouped(text.strip_suffix(letter)?)? + power);
    let text = MULTIPLES.iter().find_map(in_full).or_else(|| ungrouped(text))?;
    let nearly = || {
        let real = text.parse::<f64>().ok().filter(|real| (0.0..1e19).contains(real))?;
        ((real - real.round()).abs() <= 1e-6).then_some(real.round() as u64)
    };
    text.parse().ok().or_else(nearly).map(|count| Decimal::new(count, 0))
}

pub(super) fn real(text: &str) -> Option<f64> {
    ungrouped(text)?.parse().ok()
}

/// The text without the marks between its groups of digits, unless they stand in wrong places.
fn ungrouped(text: &str) -> Option<String> {
    // A group such as `([\d,.]+)` also takes in the punctuation after a number.
    let text = text.trim_end_matches([',', '.']);
    let marks: &[char] = if text.matches('.').count() > 1 { &['.'] } else { &GROUP_MARKS };
    let groups: Vec<&str> = text.split(marks).collect();
    let [first, middle @ .., last] = &groups[..] else { return Some(text.to_owned()) };
    let digits = |group: &str| group.bytes().take_while(u8::is_ascii_digit).count();
    let first = first.trim_start_matches(['-', '+']);
    let starts_well = matches!(first.parse::<u16>(), Ok(1..=999)) && !first.starts_with('0');
    let has_threes = middle.iter().all(|g| g.len() == 3 && digits(g) == 3) && digits(last) == 3;
    (starts_well && has_threes).then(|| groups.concat())
}

/// The place in a line of the number of which a pattern's group took all or a part.
pub(super) struct Extent {
    pub span: Range<usize>,
    /// Whether this is one number beyond doubt, and not several side by side.
    pub is_sure: bool,
}

/// A count may end in a multiple such as `k`, and any other number may start with a sign.
pub(super) fn extent(line: &str, group: &Range<usize>, is_count: bool) -> Extent {
    let mut span = group.clone();
    for run in JOINED.find_iter(line).filter(|run| overlap(&run.range(), group)) {
        span = span.start.min(run.start())..span.end.max(run.end());
    }
    for mark in [',', '_'] {
        if is_list(line, &span, mark) {
            let start = line[span.start..group.start].rfind(mark).map(|at| span.start + at + 1);
            let end = line[group.end..span.end].find(mark).map(|at| group.end + at);
            span = start.unwrap_or(span.start)..end.unwrap_or(span.end);
        }
    }
    let text = &line[span.clone()];
    let field_follows = line[span.end..].strip_prefix(',').is_some_and(starts_word);
    let mut is_sure = real(text).is_some() && !(text.contains(',') && field_follows);
    let is_around = |row: &regex::Match| row.start() <= span.start && span.end <= row.end();
    if let Some(row) = ROW.find_iter(line).find(is_around)
        && real(row.as_str()).is_some()
    {
        (span, is_sure) = (row.range(), row.as_str().contains(" 0"));
    }
    let prefixes: &[char] = if is_count { &['.'] } else { &['.', '-'] };
    let stands_free =
        |before: &str| before.is_empty() || before.ends_with([' ', '\t', '=', ':', '(']);
    span.start -= usize::from(line[..span.start].strip_suffix(prefixes).is_some_and(stands_free));
    let after_multiple = line[span.end..].strip_prefix(MULTIPLES.map(|(letter, _)| letter));
    span.end += usize::from(is_count && after_multiple.is_some_and(|rest| !starts_word(rest)));
    Extent { span, is_sure }
}

/// Whether the mark separates fields here, as in `a,18,345` and `run_1_200`.
fn is_list(line: &str, span: &Range<usize>, mark: char) -> bool {
    let text = &line[span.clone()];
    let is_odd = real(text).is_none() && !NO_LIST.is_match(text);
    line[..span.start].ends_with(mark) || is_odd && (mark == '_' || text.matches(mark).count() > 1)
}

fn starts_word(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric)
}

pub(super) fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}
