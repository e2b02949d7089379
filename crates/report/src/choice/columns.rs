//! The columns of one suite: what they are called, and which can stand side by side.

use std::collections::{BTreeSet, HashSet};

use cutbench_harness::{Header, Record};

/// One variant of one record.
pub(super) struct Column<'a> {
    pub record: &'a Record,
    pub variant: &'a str,
    pub label: String,
    pub look: usize,
}

pub(super) fn hashes(record: &Record) -> HashSet<&str> {
    record.cases.iter().map(|case| case.hash.as_str()).collect()
}

/// Labels the columns of a variant that occurs more than once by their commits, or else their runs.
pub(super) fn tell_apart(columns: &mut [Column]) {
    let marks: [fn(&Header) -> String; 3] = [
        |header| header.source.label(),
        |header| format!("run {}", header.run.rsplit('-').next().unwrap_or_default()),
        |header| format!("run {}", header.run),
    ];
    for variant in BTreeSet::from_iter(columns.iter().map(|column| column.variant)) {
        let mut twins: Vec<_> = columns.iter_mut().filter(|c| c.variant == variant).collect();
        if twins.len() > 1 {
            let marked = |mark: fn(&Header) -> String| {
                Vec::from_iter(twins.iter().map(|column| mark(&column.record.header)))
            };
            let is_telling = |marks: &Vec<String>| BTreeSet::from_iter(marks).len() == marks.len();
            let numbers = || (1..=twins.len()).map(|number| number.to_string()).collect();
            let marks = marks.into_iter().map(marked).find(is_telling).unwrap_or_else(numbers);
            for (column, mark) in twins.iter_mut().zip(marks) {
                column.label = format!("{variant} ({mark})");
            }
        }
    }
}

/// Groups of columns that have instances in common, so that none is left without any.
pub(super) fn with_shared_instances(columns: Vec<Column>) -> Vec<Vec<Column>> {
    if columns.windows(2).all(|pair| std::ptr::eq(pair[0].record, pair[1].record)) {
        return vec![columns];
    }
    let mut groups: Vec<(HashSet<&str>, Vec<Column>)> = Vec::new();
    for column in columns {
        let own = hashes(column.record);
        match groups.iter_mut().find(|(shared, _)| !shared.is_disjoint(&own)) {
            Some((shared, group)) => {
                shared.retain(|hash| own.contains(hash));
                group.push(column);
            }
            None => groups.push((own, vec![column])),
        }
    }
    groups.into_iter().map(|(_, group)| group).collect()
}
