//! Joins the shards of a run into one record.

use anyhow::{Result, bail, ensure};

use super::{Case, Header, Machine, Record};
use crate::filing::cross_check;
use crate::plan::new_run_name;

/// Joins shards into a record for each suite. Gaps, overlaps and mixed runs are errors.
pub fn merge_shards(mut shards: Vec<Record>) -> Result<Vec<Record>> {
    for shard in &shards {
        ensure!(shard.header.shard.is_some(), "{} is a whole run, not a shard", name(shard));
    }
    shards.sort_by_key(|shard| (shard.header.suite.clone(), shard.header.shard.map(|s| s.index)));
    let run = new_run_name();
    let suites = shards.chunk_by(|a, b| a.header.suite == b.header.suite);
    suites.map(|parts| merge_suite(parts, &run)).collect()
}

fn name(record: &Record) -> String {
    record
        .path
        .as_ref()
        .map_or_else(|| record.header.run.clone(), |path| path.display().to_string())
}

fn merge_suite(parts: &[Record], run: &str) -> Result<Record> {
    let first = &parts[0];
    for part in parts {
        check_same_run(first, part)?;
    }
    let shard =
        |part: &Record| part.header.shard.map_or((1, 1), |shard| (shard.index, shard.count));
    let count = shard(first).1;
    if let Some([a, b]) = parts.windows(2).find(|pair| shard(&pair[0]) == shard(&pair[1])) {
        bail!("overlap: both {} and {} are shard {}/{count}", name(a), name(b), shard(a).0);
    }
    let missing: Vec<String> = (1..=count)
        .filter(|&index| parts.binary_search_by_key(&(index, count), shard).is_err())
        .take(20)
        .map(|index| format!("{index}/{count}"))
        .collect();
    let suite = &first.header.suite;
    ensure!(missing.is_empty(), "gap: suite {suite} is missing shard {}", missing.join(", "));

    let mut cases: Vec<_> = parts.iter().flat_map(|part| part.cases.iter().cloned()).collect();
    // Each shard may have named the variants in an order of its own.
    let column = |case: &Case| first.header.variants.iter().position(|v| v.name == case.variant);
    cases.sort_by_key(|case| (case.index, column(case)));
    cross_check(&mut cases);
    let headers = || parts.iter().map(|part| &part.header);
    let header = Header {
        run: run.to_owned(),
        started: headers().map(|header| header.started.clone()).max().unwrap_or_default(),
        machine: Machine::joined(headers().map(|header| &header.machine)),
        shard: None,
        merged: headers().map(|header| header.run.clone()).collect(),
        cases: cases.len(),
        ..first.header.clone()
    };
    Ok(Record { header, cases, path: None })
}

fn check_same_run(first: &Record, other: &Record) -> Result<()> {
    let (a, b) = (&first.header, &other.header);
    let count = |header: &Header| header.shard.map(|shard| shard.count);
    let difference = if a.source != b.source && a.source.label() == b.source.label() {
        "mixed changes to the source".to_owned()
    } else if a.source != b.source {
        format!("mixed commits ({} and {})", a.source.label(), b.source.label())
    } else if a.build.source != b.build.source {
        format!(
            "mixed commits of cutbench ({} and {})",
            a.build.source.label(),
            b.build.source.label()
        )
    } else if a.limits != b.limits {
        format!("mixed limits ({}; {})", a.limits, b.limits)
    } else if a.seeds != b.seeds {
        "mixed seeds".to_owned()
    } else if a.variants.len() != b.variants.len()
        || a.variants.iter().any(|v| !b.variants.contains(v))
    {
        "mixed variants".to_owned()
    } else if a.plan != b.plan {
        "mixed instances or build profiles".to_owned()
    } else if count(a) != count(b) {
        "mixed numbers of shards".to_owned()
    } else {
        return Ok(());
    };
    bail!("{difference}: {} and {} are not parts of one run", name(first), name(other))
}
