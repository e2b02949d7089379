//! Tests on the public benchmark data, in the folder that CUTBENCH_DATA names.

use std::path::{Path, PathBuf};

use cutbench_instances::{Problem, ReadOptions, read_file};
use cutbench_solver::first_fit_decreasing;

use crate::{Desk, Ran, skip};

fn data() -> Option<PathBuf> {
    let folder = std::env::var_os("CUTBENCH_DATA").map(PathBuf::from);
    if folder.is_none() {
        skip("the benchmark data in CUTBENCH_DATA");
    }
    folder
}

fn problems(path: impl AsRef<Path>) -> Vec<Problem> {
    read_file(path.as_ref(), &ReadOptions::default()).unwrap().problems
}

#[test]
fn the_generated_sets_are_the_published_ones_and_first_fit_matches_the_study() {
    let Some(data) = data() else { return };
    let desk = Desk::new();
    for set in [1, 2] {
        desk.run(&format!("generate schwerin-{set} --out d")).exits(0);
        let originals = problems(data.join(format!("esicup/SCH_WAE{set}.BPP")));
        let table = std::fs::read_to_string(data.join(format!("esicup/SCH_WAE{set}.Z"))).unwrap();
        let ffd_column = table.lines().skip(1).filter_map(|row| row.split_whitespace().nth(2));
        let ffd: Vec<u64> = ffd_column.map(|bins| bins.parse().unwrap()).collect();
        assert_eq!((originals.len(), ffd.len()), (100, 100));
        for (place, original) in originals.iter().enumerate() {
            let file = format!("Schwerin{set}_BPP{}.txt", place + 1);
            let ours = problems(desk.path("d").join(&file)).remove(0).instance;
            assert_eq!(ours, original.instance);
            assert_eq!(
                ours,
                problems(data.join(format!("bpplib/schwerin-{set}/{file}")))[0].instance
            );
            assert_eq!(first_fit_decreasing(&ours).bins(), ffd[place], "{file}");
        }
    }
}

#[test]
fn the_original_formats_read_as_their_bpplib_copies() {
    let Some(data) = data() else { return };
    let decimal = problems(data.join("esicup/binpack5.txt")).remove(0);
    let whole = problems(data.join("bpplib/falkenauer-t/Falkenauer_t60_00.txt")).remove(0);
    assert_eq!((decimal.instance, decimal.places), (whole.instance, 1));
    let mut command = Desk::new().cutbench("run -v mbv --work-limit 0 --no-record --format json");
    command.current_dir(&data).arg("esicup");
    assert_eq!(Ran::from(command).exits(0).says("SCH_WAE1.Z: not an instance").json().len(), 310);
}

#[test]
fn no_variant_disagrees_with_the_published_optima() {
    let Some(data) = data() else { return };
    let desk = Desk::new();
    let variants = "-v mbv,mt,mk,mt+mk,modern,bp";
    let mut command =
        desk.cutbench(&format!("run classic {variants} --work-limit 300k --jobs 2 --data"));
    command.arg(data.join("bpplib"));
    Ran::from(command).exits(0);
    let cases = desk.records().remove(0).cases;
    assert_eq!(cases.iter().filter(|case| case.optimum.is_some()).count(), 6 * 1615);
    assert!(cases.iter().filter(|case| case.is_solved()).count() > 3 * 1615);
}

#[test]
fn bpplib_is_found_as_its_archives_unpack_and_its_optima_are_built_in() {
    let desk = Desk::new();
    let folders = "Falkenauer/Falkenauer U,Falkenauer_CSP/Falkenauer_U,Falkenauer_CSP/Falkenauer_T,\
                   Scholl/Scholl_1,Scholl/Scholl_2,Scholl/Scholl_3,Wäscher,Schwerin/Schwerin_2,\
                   Hard28,Irnich_BPP,Randomly_Generated";
    for (place, folder) in folders.split(',').enumerate() {
        desk.write(&format!("lib/{folder}/i{place}.txt"), crate::SIX_ITEMS);
    }
    desk.run("generate schwerin-1 --out lib/Schwerin/Schwerin_1").exits(0);
    let flags = "-v mbv --work-limit 0 --sample 1 --format json --no-record";
    let cases = desk.run(&format!("run classic gi random --data lib {flags}")).exits(0).json();
    let word = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let found = cases.iter().map(|c| word(&c["params"]["folder"]) + "/" + &word(&c["instance"]));
    assert_eq!(
        found.collect::<Vec<_>>().join(" "),
        "falkenauer-u/i0 falkenauer-t/i2 scholl-1/i3 scholl-2/i4 scholl-3/i5 waescher/i6 \
         schwerin-1/Schwerin1_BPP1 schwerin-2/i7 hard28/i8 gi/i9 random/i10"
    );
    assert_eq!(desk.run(&format!("run lib/Schwerin {flags}")).json()[0]["optimum"], 18);
    desk.run("run ai --data lib").exits(2).says("no instance whose name starts with `201_2500_DI`");
}

#[test]
fn the_built_in_optima_are_the_published_ones() {
    let Some(data) = data() else { return };
    let flags = "-v mbv --work-limit 0 --format json --no-record --sample 3 --data .";
    let mut command = Desk::new().cutbench(&format!("run ai ani gi sstriples {flags}"));
    command.current_dir(&data).args(["--optima", "bpplib/optima.tsv"]);
    let cases = Ran::from(command).exits(0).json();
    assert_eq!(cases.iter().filter(|case| case["optimum"].is_u64()).count(), 3 * 14);
}

#[test]
fn a_name_in_a_table_of_optima_that_matches_nothing_is_told() {
    let desk = Desk::new();
    desk.write("d/a.txt", crate::SIX_ITEMS).write("d/b.txt", crate::SIX_ITEMS);
    desk.write("o.csv", "set,instance,optimum\nd,a,2\nelse,c,2\nd,b,2\n");
    let run = "run d -v mk --optima o.csv --sample 1 --no-record";
    assert!(!desk.run(run).exits(0).err.contains("o.csv"));
    desk.write("o.csv", "set,instance,optimum\nd,a,2\nelse,c,2\nd,bb,2\n");
    desk.run(run).exits(0).says("o.csv:4: `bb` matches no instance of d\n");
}
