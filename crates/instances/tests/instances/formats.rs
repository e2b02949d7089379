use cutbench_instances::{ReadOptions, content_hash};

use crate::{assert_refused, contents, lists, read, with_capacity};

fn only(bytes: impl AsRef<[u8]>) -> String {
    let reading = read("case.TXT", bytes, &ReadOptions::default()).unwrap();
    assert_eq!(reading.problems.len(), 1);
    contents(&reading.problems[0])
}

#[test]
fn all_formats_give_the_same_instance() {
    for text in [
        "3\n10\n4\n6\n4\n",
        "2\n10\n6\t1\n4 2\n",
        "1\n a name \n 10 3 2\n4\n6\n4",
        "1\n17\n10 3 2\n4\n6\n4",
        "3 10\n4\n6\n4\n",
        "2\t10\n6 1\n4 2\n",
        "1\n10\n2\n6 1\n4 2\n",
        "'a # name'\n 2\n 10\n 6 1\n 4 2\n",
    ] {
        assert_eq!(only(text), "10: 6×1 4×2", "{text:?}");
    }
}

#[test]
fn collections_keep_their_names_and_best_is_only_an_upper_bound() {
    let options = ReadOptions::default();
    let problems =
        read("x", "2\nu_0\n10 1 4\n5\nu_1\n2.5 2 1\n1.25\n1\n", &options).unwrap().problems;
    assert_eq!(
        (&*problems[0].name, problems[0].upper_bound, problems[0].optimum),
        ("u_0", Some(4), None)
    );
    assert_eq!(contents(&problems[1]), "2.5: 1.25×1 1×1");
    let problems =
        read("x", "'BPP   1'\n1\n9\n3 3\n'B 2'\n1\n8\n2 1\n", &options).unwrap().problems;
    assert_eq!(problems.iter().map(|p| &*p.name).collect::<Vec<_>>(), ["BPP   1", "B 2"]);
}

#[test]
fn decimals_are_exact() {
    let problem =
        &read("x", "3\n0.3\n0.1\n.10\n1e-1\n", &ReadOptions::default()).unwrap().problems[0];
    assert_eq!((problem.instance.capacity(), problem.instance.total_length()), (3, 3));
    assert_eq!(only("2\n100\n36,6\n7\n"), "100: 36.6×1 7×1");
}

#[test]
fn the_way_a_file_was_saved_makes_no_difference() {
    let text = "3\n10\n4\n6\n4\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let saved: [Vec<u8>; 9] = [
        format!("\u{feff}{text}").into(),
        utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \u{a0}\r\n\r\n").into(),
        format!("{text}\u{1a}").into(),
        format!("# 7 items, weight\n// length\n{}", text.replace('\n', " # size\n")).into(),
        [b"# W\xe4scher\n", text.as_bytes()].concat(),
    ];
    for bytes in saved {
        assert_eq!(only(&bytes), "10: 6×1 4×2", "{bytes:?}");
    }
}

#[test]
fn a_stray_byte_in_utf8_spoils_no_other_letter() {
    let bytes = [b"'Zo\xeb ", "Größe é'\n1\n9\n3 3\n".as_bytes()].concat();
    let reading = read("x", bytes, &ReadOptions::default()).unwrap();
    assert_eq!((&*reading.problems[0].name, reading.notes.len()), ("Zoë Größe é", 1));
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, line, cause) in [
        ("3\n10\n4\n6\n", 1, "3 items announced, but only 2"),
        ("1\n10\n4\n\n6\n", 5, "wrong count"),
        ("4\n10\n4 2\n6 2\n", 1, "4 lengths announced, but only 2"),
        ("2\n10\n4\n11\n", 4, "longer than the capacity"),
        ("2\n10\n-4\n1\n", 3, "negative"),
        ("2\n10\n0\n1\n", 3, "above zero"),
        ("2\n10\n4\nNaN\n", 4, "not a number"),
        ("2\nten\n4\n1\n", 2, "bad capacity"),
        ("x2\n10\n4\n1\n", 1, "expected a count"),
        ("2\n10\n4\n1 1\n", 4, "expected one length"),
        ("1\n10\n4 1.5\n", 3, "not a whole number"),
        ("1\n99999999999999999999\n4\n", 2, "overflow"),
        ("2\n1000000\n4\n0.0000000000001\n", 4, "overflow"),
        ("1\n1000000000000000000\n4 5\n", 3, "overflow"),
        ("1\n10\n4 18446744073709551615\n", 3, "more than 2000000000 items"),
        ("99999999999\n10\n4\n", 1, "more than 10000000 items"),
        ("2\n6000\n1,200\n700\n", 3, "--decimal"),
        ("2\na\n10 2 1\n4\nb\n10 1 1\n4\n", 3, "2 items announced, but only 1"),
        ("2\na\n10 1 1\n4\n5\nb\n10 1 1\n4\n", 5, "wrong count"),
        ("2\na\n10 1 1\n4\n", 1, "2 instances announced"),
        ("'a'\n2\n10\n4 1\n'b'\n1\n10\n4 1\n", 2, "2 lengths announced"),
        ("4 10\n6\n6\n4\n", 1, "4 items announced, but only 3"),
        ("1 10\n6 1\n4 2\n", 3, "wrong count"),
        ("1\n10\n3\n6 1\n4 2\n", 3, "3 lengths announced"),
        ("1\n10\n6 1\n2\n10\n7 2\n", 4, "2 lengths announced"),
        // The surplus lengths 1, 8 and 7 would also do as an instance.
        ("2\n10\n9\n9\n1\n8\n7\n", 5, "wrong count"),
        ("5\n4\n3\n6\n2\n", 4, "needs --capacity"),
        ("", 1, "no data"),
    ] {
        assert_refused(read("case.txt", text, &ReadOptions::default()), line, cause);
    }
}

#[test]
fn files_of_other_kinds_are_told_from_damaged_instances() {
    for (name, bytes) in [
        ("README", &b"2016\nThese are instances.\n"[..]),
        ("notes.txt", b"Taken from a library.\nSee the paper.\n"),
        ("SCH.Z", b"Name   FFD   MTP\nBPP   1   19   19\n"),
        ("optima.tsv", b"set\tinstance\toptimum\na\tb\t3\n"),
        ("sets.zip", b"PK\x03\x04\x00\x00\x00\x08\x00\x00\x00\x00"),
    ] {
        assert!(read(name, bytes, &ReadOptions::default()).unwrap_err().foreign, "{name}");
    }
    for (name, bytes) in [
        ("zeroed.txt", &[0; 64][..]),
        ("cut-off", b"3\n10\n4\n\0\0\0\0"),
        ("license_plates.txt", b"3\n10\n4\n"),
        ("pointer.txt", b"version https://git-lfs.example/spec/v1\nsize 12\n"),
    ] {
        assert!(!read(name, bytes, &ReadOptions::default()).unwrap_err().foreign, "{name}");
    }
}

#[test]
fn the_hash_follows_the_content_alone() {
    let hash = |text| {
        content_hash(&read("x", text, &ReadOptions::default()).unwrap().problems[0].instance)
    };
    assert_eq!(hash("3\n10\n4\n6\n4\n"), hash("'other'\n2\n10.0\n4 2\n6 1\n"));
    assert_ne!(hash("3\n10\n4\n6\n4\n"), hash("3\n11\n4\n6\n4\n"));
    // Records and baselines hold these, so they may never change.
    assert_eq!(hash("3\n10\n4\n6\n4\n"), "faf13714a8fe9110");
}

#[test]
fn several_unnamed_instances_are_numbered() {
    for text in ["1\n10\n6 2\n1\n9\n7 1\n", "2\n10\n6\n6\n\n1\n9\n7\n", "2 10\n6\n6\n1 9\n7\n"] {
        let reading = read("set.dat", text, &ReadOptions::default());
        assert_eq!(lists(&reading), "10: 6×2; 9: 7×1", "{text:?}");
        assert_eq!(reading.unwrap().problems[1].name, "set_2");
    }
}

#[test]
fn a_bare_list_needs_a_capacity_and_no_extension() {
    let options = with_capacity("10");
    for name in ["list.txt", "list.bpp", "list"] {
        assert_eq!(lists(&read(name, "5\n4\n3\n6\n3\n", &options)), "10: 6×1 5×1 4×1 3×2");
        assert_eq!(lists(&read(name, "5 1\n4  2\n", &options)), "10: 5×1 4×2");
        assert_eq!(lists(&read(name, "10\n10\n4\n", &options)), "10: 10×2 4×1");
    }
    assert_eq!(
        lists(&read("x", "1 200\n1 200\n800\n", &with_capacity("2400"))),
        "2400: 1200×2 800×1"
    );
    assert_refused(read("list.txt", "5\n4\n3\n11\n", &options), 4, "longer than the capacity 10");
}

#[test]
fn a_capacity_does_not_turn_a_damaged_instance_into_a_list() {
    let thirty = format!("31\n100\n{}", "40\n".repeat(30));
    for (text, capacity) in [
        ("3\n10\n4\n6\n", "10"),
        ("3 10\n4 1\n6 1\n", "10"),
        ("3 10\n4\n6\n", "99"),
        ("3\n10\n4 100\n6 100\n", "9000"),
        (&thirty, "2400"),
    ] {
        assert_refused(read("case.txt", text, &with_capacity(capacity)), 1, "wrong count");
    }
}

#[test]
fn a_file_of_another_kind_is_told_what_it_is() {
    let mut tar = [b"binpack1.txt".as_slice(), &[0; 1012]].concat();
    let sum: u32 = tar.iter().map(|&byte| u32::from(byte)).sum::<u32>() + 8 * 32;
    tar[148..156].copy_from_slice(format!("{sum:06o}\0 ").as_bytes());
    let long_json = format!("[{}1]", "1,".repeat(2_000_000));
    for (name, bytes, kind) in [
        ("binpack1.txt", &tar[..], "tar archive; unpack it"),
        ("set.txt", b"\x1f\x8b\x08\0\0\0\0\0", "gzip archive; unpack it"),
        ("set.dat", b"PK\x03\x04\x14\0\0\0", "zip archive; unpack it"),
        ("list.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as plain .xlsx"),
        ("job.txt", b"{\n  \"length\": 40,\n  \"quantity\": 3\n}\n", "JSON"),
        ("job.csv", long_json.as_bytes(), "JSON"),
        ("job.dat", b"% a job\nn = 2;\nitem_length = [6,\n 4];\n", "MiniZinc"),
        ("two.vbp", b"2\n10 10\n1\n6 4 2\n", "2 dimensions"),
    ] {
        let error = read(name, bytes, &ReadOptions::default()).unwrap_err();
        assert!(error.foreign && error.cause.contains(kind), "{error}");
    }
}

#[test]
fn a_row_has_a_limit() {
    let options = with_capacity("10");
    for row in ["1,".repeat(600_000), "1,".repeat(3_000_000), "\"\n\",".repeat(300_000)] {
        let text = format!("length,qty\n5,1\n{row}");
        assert_refused(read("list.csv", text, &options), 3, "limit of 1 MiB");
    }
}
