use crate::{Desk, Ran, SIX_ITEMS, counters};

const SMALL_RUN: &str = "run triplets dense --work-limit 20000 -v mbv -v mk -v bp";

#[test]
fn a_run_outside_git_is_recorded_under_the_binarys_commit() {
    let desk = Desk::new();
    let ran = desk.run(SMALL_RUN).exits(0);
    assert!(ran.out.lines().all(|line| line.chars().count() <= 100), "{}", ran.out);
    let records = desk.records();
    assert_eq!(records.iter().map(|r| &*r.header.suite).collect::<Vec<_>>(), ["triplets", "dense"]);
    let header = &records[0].header;
    assert_eq!(header.source, cutbench_harness::Stamp(cutbench::stamp!()).build().source);
    assert!(header.build.compiler.starts_with("rustc"));
    assert_eq!(header.limits.work, Some(20_000));
    assert!(records[0].cases[1].cuts.iter().any(|cut| cut.name == "reserve" && cut.pruned > 0));
}

#[test]
fn parallel_runs_share_a_folder_and_agree_whatever_their_jobs() {
    let desk = Desk::new();
    let run = |jobs| Ran::from(desk.cutbench(&format!("{SMALL_RUN} --jobs {jobs}"))).exits(0);
    std::thread::scope(|scope| _ = [1, 4].map(|jobs| scope.spawn(move || run(jobs))));
    let records: Vec<_> =
        desk.records().into_iter().filter(|r| r.header.suite == "dense").collect();
    assert_eq!(records.len(), 2);
    assert_eq!(counters(&records[0]), counters(&records[1]));
}

#[test]
fn merged_shards_equal_an_unsplit_run() {
    let desk = Desk::new();
    for shard in ["3/3", "1/3"] {
        desk.run(&format!("{SMALL_RUN} --shard {shard}")).exits(0);
    }
    desk.run("merge").exits(2).says("missing shard 2/3");
    assert!(desk.records().is_empty());
    desk.run(&format!("{SMALL_RUN} --shard 2/3 --results elsewhere")).exits(0);
    desk.run("merge results elsewhere").exits(0).says("triplets");
    desk.run("merge").exits(2).says("no unmerged shards");
    desk.run(SMALL_RUN).exits(0);
    let triplets: Vec<_> =
        desk.records().into_iter().filter(|r| r.header.suite == "triplets").collect();
    assert_eq!(counters(&triplets[0]), counters(&triplets[1]));
}

#[test]
fn a_contradicted_optimum_is_exit_code_3_and_no_win() {
    let desk = Desk::new();
    desk.write("six.txt", SIX_ITEMS).write("known.tsv", "instance\toptimum\nsix\t1\n");
    let ran = desk.run("run six.txt --optima known.tsv").exits(3).says("known optimum is 1");
    assert!(ran.out.contains("WRONG") && !ran.out.contains("1/1"), "{}", ran.out);
}

#[test]
fn a_suites_name_cannot_lead_out_of_the_results_folder() {
    let desk = Desk::new();
    desk.write("six.txt", SIX_ITEMS)
        .write("s.yaml", "name: \"../../../\\e[2J\"\ninstances: [path: six.txt]");
    assert!(!desk.run("run s.yaml").exits(0).out.contains('\u{1b}'));
    assert_eq!(desk.records()[0].header.suite, "../../../\u{1b}[2J");
}

#[test]
fn compressed_records_read_as_plain_ones_do() {
    let desk = Desk::new();
    let run = "run triplets --sample 1 -v mk --work-limit 9k";
    desk.run(&format!("{run} --compress")).exits(0).says(".jsonl.gz");
    desk.run(&format!("{run} --resume")).exits(0).says("5 of 5 cases done");
    let packed = desk.records().remove(0);
    let path = packed.path.clone().unwrap();
    assert!(desk.command("gunzip", "--keep").arg(&path).status().unwrap().success());
    let [plain] = &desk.records()[..] else { panic!("the record counts twice") };
    assert_eq!((&plain.header, &plain.cases), (&packed.header, &packed.cases));
    let bytes = std::fs::read(&path).unwrap();
    std::fs::write(&path, &bytes[..bytes.len() - 6]).unwrap();
    let error = cutbench_harness::Record::read(&path).unwrap_err().to_string();
    assert!(error.contains(".jsonl.gz:") && error.contains("cannot be unpacked"), "{error}");
}
