//! Which cases are timed.

use cutbench_harness::{Case, Record};

/// An outside solver's case above this is too long for many pairs, unless it has just become so.
pub(super) const SHORT_SECONDS: f64 = 0.5;

/// A variant's cases in the order in which they are tried, each with its record's place.
///
/// The suites take turns, and each starts with its longest searches, in which starting up counts
/// least. Work beyond `slice` is never run, so it makes no search longer. An outside solver's long
/// cases come first, from the shortest up: a slowdown may be what made them long.
pub(super) fn candidates<'a>(
    records: &[&'a Record],
    variant: &str,
    slice: u64,
) -> Vec<(usize, &'a Case)> {
    let mut ranked = Vec::new();
    for (place, record) in records.iter().enumerate() {
        let Some(info) = record.header.variants.iter().find(|v| v.name == variant) else {
            continue;
        };
        let is_outside = info.command.is_some();
        let ends_alike = |case: &Case| match is_outside || !info.repeatable {
            true => case.is_solved() || case.is_repeatable(&record.header),
            false => true,
        };
        let length = |case: &Case| match is_outside {
            true => case.seconds.min(SHORT_SECONDS),
            false => case.work.unwrap_or(0).min(slice) as f64,
        };
        let mut cases: Vec<&Case> = record
            .cases
            .iter()
            .filter(|case| case.variant == variant && case.seed == record.header.seeds.first)
            .filter(|case| ends_alike(case))
            .collect();
        // Hashes spread equal lengths over the suite, and in the same way every time.
        let excess =
            |case: &Case| if is_outside { (case.seconds / SHORT_SECONDS) as u64 } else { 0 };
        cases.sort_by_key(|case| (excess(case), &case.hash));
        cases.sort_by(|a, b| length(b).total_cmp(&length(a)));
        cases.dedup_by_key(|case| &case.hash);
        let with_rank = cases.into_iter().enumerate();
        ranked.extend(with_rank.map(|(rank, case)| (length(case), rank, place, case)));
    }
    // A suite whose searches are all tiny gets its turns last.
    let longest = ranked.iter().map(|&(length, ..)| length).fold(f64::MIN, f64::max);
    let is_tiny = |length: f64| length < longest / 10.0;
    ranked.sort_by_key(|&(length, rank, place, _)| (is_tiny(length), rank, place));
    // An outside solver's tiny cases mostly time its start, and would outvote those that count.
    let mut infos = records.iter().flat_map(|record| &record.header.variants);
    if infos.any(|info| info.name == variant && info.command.is_some()) {
        ranked.retain(|&(length, ..)| !is_tiny(length));
    }
    ranked.into_iter().map(|(_, _, place, case)| (place, case)).collect()
}
