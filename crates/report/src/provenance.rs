//! Where figures come from, for captions and for the data formats.

use cutbench_harness::Header;

use crate::number::{count, counted};
use crate::table::{Cell, Row};
use crate::text::{distinct, listed};

pub(crate) fn source(header: &Header) -> String {
    match header.source.commit {
        Some(_) => format!("commit {}", header.source.label()),
        None => "no commit".into(),
    }
}

pub(crate) fn machine(header: &Header) -> String {
    let mut text = format!("{}, {}", header.machine.cpu, counted(header.machine.cores, "core"));
    if header.jobs > 1 {
        text += &format!(", {} jobs at once", header.jobs);
    }
    if header.build.profile == "debug" {
        text += ", debug build (times mean little)";
    }
    text
}

pub(crate) fn limits(header: &Header) -> String {
    let text = header.limits.to_string();
    let Some(work) = header.limits.work else { return text };
    text.replacen(&work.to_string(), &format!("{} ticks", exact_and_short(work)), 1)
}

/// 10000000 reads better as 10M, as long as no digit is lost.
fn exact_and_short(work: u64) -> String {
    let (digits, short) = (work.to_string(), count(work as f64));
    if work < 1000 || digits.trim_end_matches('0').len() > 3 {
        return digits;
    }
    let (number, unit) = short.split_at(short.len() - 1);
    let number = if number.contains('.') { number.trim_end_matches('0') } else { number };
    format!("{}{unit}", number.trim_end_matches('.'))
}

/// The commit, the machine and the limits of these records. What differs is told by suite.
pub(crate) fn caption<'a>(headers: impl IntoIterator<Item = &'a Header>) -> String {
    let headers: Vec<&Header> = headers.into_iter().collect();
    let facet = |describe: fn(&Header) -> String, identity: fn(&Header) -> &str| {
        let mut kinds: Vec<((String, &str), Vec<&str>)> = Vec::new();
        for header in &headers {
            let kind = (describe(header), identity(header));
            match kinds.iter_mut().find(|(known, _)| *known == kind) {
                Some((_, suites)) if suites.contains(&header.suite.as_str()) => {}
                Some((_, suites)) => suites.push(&header.suite),
                None => kinds.push((kind, vec![&header.suite])),
            }
        }
        // Where a suite's columns differ, the notes on joined records say which is which.
        let places = Vec::from_iter(kinds.iter().flat_map(|(_, suites)| suites));
        let is_by_suite =
            kinds.len() > 1 && distinct(places.iter().map(|s| **s)).len() == places.len();
        let told = kinds.iter().map(|((text, _), suites)| match is_by_suite {
            true => format!("{text} for {}", suites.join(", ")),
            false => text.clone(),
        });
        capitalised(&told.collect::<Vec<_>>().join("; ")) + "."
    };
    let machines = facet(machine, |header| &header.machine.fingerprint);
    let mut text = [facet(source, |_| ""), machines, facet(limits, |_| "")].join(" ");
    let sampled = listed(headers.iter().filter(|h| h.filtered).map(|h| h.suite.as_str()));
    if !sampled.is_empty() {
        text += &format!(" Only chosen instances of {sampled} were run.");
    }
    text
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// The same as fields, since CSV has no caption.
pub(crate) fn add_fields(row: &mut Row, prefix: &str, header: &Header) {
    let commit = header.source.commit.as_ref().map(|_| header.source.label());
    let fields = [
        ("commit", commit.map_or_else(Cell::empty, Cell::text)),
        ("run", Cell::text(&header.run)),
        ("machine", Cell::text(machine(header))),
        ("work_limit", Cell::whole(header.limits.work)),
        ("time_limit", Cell::real(header.limits.seconds, count)),
    ];
    for (key, cell) in fields {
        row.field(&format!("{prefix}{key}"), cell);
    }
}
