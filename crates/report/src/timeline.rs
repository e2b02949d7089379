//! A history as the site and a paper show it.

use cutbench_harness::Record;
use cutbench_harness::history::{Entry, History, Series};

pub(crate) struct Timeline<'a> {
    pub entries: Vec<Entry<'a>>,
    /// By suite, and then in the order of the variants' runs.
    pub series: Vec<Series<'a>>,
    /// Whole runs that have no place among the entries, oldest first.
    pub others: Vec<&'a Record>,
    /// Whether git gave the order, and not the time of measuring.
    pub follows_ancestry: bool,
}

impl<'a> Timeline<'a> {
    /// Of the `wanted` variants, or of all if there are none.
    pub fn new(history: &History<'a>, wanted: &[String]) -> Self {
        let (mut entries, mut others) = (history.line.clone(), history.uncommitted.clone());
        let follows_ancestry = !entries.is_empty();
        if follows_ancestry {
            others.extend(history.elsewhere.iter().flat_map(|entry| &entry.records));
        } else {
            entries.clone_from(&history.elsewhere);
            for (place, entry) in entries.iter_mut().enumerate() {
                entry.previous = place.checked_sub(1);
            }
        }
        others.retain(|record| record.header.is_whole());
        others.sort_by_key(|record| &record.header.started);
        let mut series = Series::all(&entries);
        series.retain(|one| wanted.is_empty() || wanted.iter().any(|name| name == one.variant));
        series.sort_by_key(|one| {
            let variants = one.points.last().into_iter().flat_map(|point| &point.header.variants);
            (one.suite, variants.take_while(|variant| variant.name != one.variant).count())
        });
        Self { entries, series, others, follows_ancestry }
    }

    pub fn by_suite(&self) -> impl Iterator<Item = &[Series<'a>]> {
        self.series.chunk_by(|a, b| a.suite == b.suite)
    }
}
