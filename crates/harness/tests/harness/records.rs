use std::fs;
use std::path::Path;

use anyhow::ensure;
use cutbench_harness::{
    Build, FailureKind, Plan, Progress, Record, RunOptions, Shard, Stamp, Status, Stop, Store,
    merge_shards, run,
};

use crate::{HONEST, STOPPED, plan, problem, run_plan};

fn five_instances() -> Plan {
    plan(["a", "b", "c", "d", "e"].map(problem).into(), &[HONEST, STOPPED])
}

fn recording(folder: &Path) -> RunOptions {
    let mut options = RunOptions::new(Build::default());
    options.store = Some(Store::new(folder));
    options
}

fn results(record: &Record) -> Vec<(&str, &str, Status)> {
    record.cases.iter().map(|case| (&*case.instance, &*case.variant, case.status)).collect()
}

/// Reads a fixture, and checks that every field of it is still there when it is written again.
fn opened_whole(format: u32) -> Record {
    let name = format!("tests/fixtures/record-format-{format}.jsonl");
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
    let record = Record::read(&path).unwrap();
    let mut written = Vec::new();
    record.write(&mut written).unwrap();
    let lines = |text: &str| -> Vec<serde_json::Map<_, _>> {
        text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    };
    let stored = lines(&fs::read_to_string(path).unwrap());
    let written = lines(&String::from_utf8(written).unwrap());
    assert_eq!((record.header.format, written.len()), (format, stored.len()));
    for (stored, written) in stored.iter().zip(&written) {
        for (field, value) in stored {
            assert_eq!(written.get(field), Some(value), "{field}");
        }
    }
    record
}

#[test]
fn a_record_of_format_1_opens_whole() {
    let record = opened_whole(1);
    assert_eq!(record.cases.len(), 4);
    assert_eq!(record.cases[1].failure.as_ref().unwrap().kind, FailureKind::Crash);
}

#[test]
fn a_record_of_format_2_opens_whole() {
    let record = opened_whole(2);
    let runs: Vec<_> = record.cases.iter().map(|case| (&*case.variant, case.seed)).collect();
    assert_eq!(runs, [("mbv", 3), ("bp", 3), ("bp", 4)]);
    assert_eq!(record.cases[0].stopped, Some(Stop::Work));
}

#[test]
fn a_damaged_record_is_named_and_hides_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let store = || run(&five_instances(), &recording(folder.path()), &mut |_| Ok(())).unwrap();
    let sound = store();
    type Damage = fn(&str) -> String;
    let damages: [(Damage, &str); 4] = [
        (|text| text[..text.len() - 20].into(), ":11: damaged"),
        (|text| text.lines().take(4).collect::<Vec<_>>().join("\n"), "10 cases announced, but 3"),
        (|text| text.replace("\"format\":1", "\"format\":9"), ":1: record format 9"),
        (|_| String::new(), ":1: damaged"),
    ];
    for (damage, cause) in damages {
        let path = store().path.unwrap();
        fs::write(&path, damage(&fs::read_to_string(&path).unwrap())).unwrap();
        let loaded = Store::new(folder.path()).load();
        assert_eq!(loaded.records, std::slice::from_ref(&sound));
        let is_named =
            |message: &String| message.contains(path.to_str().unwrap()) && message.contains(cause);
        assert!(loaded.damaged.iter().any(is_named), "{:?}", loaded.damaged);
    }
}

#[test]
fn resuming_runs_only_what_is_missing() {
    let folder = tempfile::tempdir().unwrap();
    let count_runs = |plan: &Plan, stop_after: usize| {
        let mut options = recording(folder.path());
        options.resume = true;
        let mut ran = 0;
        let record = run(plan, &options, &mut |progress| {
            ran += usize::from(matches!(progress, Progress::Ran));
            ensure!(ran < stop_after, "interrupted");
            Ok(())
        });
        (ran, record.ok())
    };
    assert_eq!(count_runs(&five_instances(), 3), (3, None));
    assert!(Store::new(folder.path()).load().records.is_empty());
    let mut other = five_instances();
    other.limits.work = Some(7);
    assert_eq!(count_runs(&other, 99).0, 10, "other limits are another plan");
    let (ran, record) = count_runs(&five_instances(), 99);
    assert_eq!(ran, 7);
    assert_eq!(results(record.as_ref().unwrap()), results(&run_plan(&five_instances())));
    assert_eq!(count_runs(&five_instances(), 99), (0, record));
}

fn shard(index: usize, count: usize) -> Record {
    let mut plan = five_instances();
    plan.shard = Some(Shard { index, count });
    run_plan(&plan)
}

#[test]
fn shards_merge_into_the_whole_run_even_if_some_are_empty() {
    for count in [1, 3, 7] {
        let merged =
            merge_shards((1..=count).rev().map(|index| shard(index, count)).collect()).unwrap();
        assert_eq!(results(&merged[0]), results(&run_plan(&five_instances())));
    }
}

#[test]
fn merging_refuses_gaps_overlaps_and_mixtures() {
    let mut later = shard(2, 2);
    later.header.source = Stamp("commit=abc;changes=").build().source;
    for (parts, cause) in [
        (vec![shard(1, 3), shard(3, 3)], "missing shard 2/3"),
        (vec![shard(1, 2), shard(2, 2), shard(1, 2)], "overlap"),
        (vec![shard(1, 2), later], "mixed commits"),
        (vec![shard(1, 2), shard(2, 3)], "mixed numbers"),
        (vec![run_plan(&five_instances())], "not a shard"),
    ] {
        let error = merge_shards(parts).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
