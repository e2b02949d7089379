//! Units, fractions, floating-point noise and the kerf.

use cutbench_instances::{Length, ReadOptions};

use crate::{assert_list, assert_refused, lists, read, with_capacity};

#[test]
fn lengths_are_read_as_people_write_them() {
    for (text, exact) in [
        ("700mm", "700 mm"),
        ("1.2 Metres", "1.2 m"),
        ("23 1/2", "23.5"),
        ("23-1/64\"", "23.015625 in"),
        ("23½″", "23.5 in"),
        ("3/4 in.", "0.75 in"),
        ("8'", "8 ft"),
        ("5'4", "64 in"),
        ("5'-4 1/2\"", "64.5 in"),
        ("5’ ¾”", "60.75 in"),
        ("5 ft. 4.25 in", "64.25 in"),
        ("5' 4''", "64 in"),
        ("1 m 20 cm", "120 cm"),
    ] {
        assert_eq!(text.parse::<Length>().map(|length| length.to_string()), Ok(exact.into()));
    }
    for text in
        ["5' 14\"", "4\" 5'", "1 m 2 in", "90/45", "23 3/2", "1/0", "1/2/2026", "5-4", "-1/2"]
    {
        assert!(text.parse::<Length>().is_err(), "{text}");
    }
    assert!("33 1/3".parse::<Length>().unwrap_err().contains("no exact decimal form"));
    for text in ["2400,3000", "6m 3m", "2400/3000", "96;120"] {
        assert!(Length::parse_capacity(text).unwrap_err().contains("several stock"), "{text}");
    }
}

#[test]
fn a_list_is_solved_in_its_finest_unit_that_is_exact() {
    for (text, capacity, expected, note) in [
        ("Length,Unit\n1.2,m\n800,mm\n", "2.4m", "2400: 1200×1 800×1 mm", ""),
        ("Länge in m\n1,2\n", "2400mm", "2.4: 1.2×1 m", ""),
        ("Length;Qty\n[cm];\n120;1\n", "2400mm", "240: 120×1 cm", "a row of units"),
        ("Length (mm)\n1.2 m\n800\n", "2400mm", "2400: 1200×1 800×1 mm", ""),
        (
            "Length;Qty\n1.200 mm;2 Stk.\n~ 500,5 mm;1\n",
            "2400",
            "2400: 1200×2 500.5×1 mm",
            "approx",
        ),
        ("Length,Qty\n2',1\n\"5' 4\"\"\",1\n23 1/2\",1\n", "8ft", "96: 64×1 24×1 23.5×1 in", ""),
        ("length_ft\n2\n", "100in", "100: 24×1 in", ""),
        ("Length (\"),Qty\n24,1\n", "2400mm", "2400: 609.6×1 mm", ""),
        ("Length\n23 1/2\n12\n", "8ft", "96: 23.5×1 12×1 in", "taken in inches"),
        ("Length\n23 1/2\n", "96", "96: 23.5×1", ""),
        ("Length\n700\n", "2400mm", "2400: 700×1 mm", "taken in mm"),
        ("700 mm\n0.5 m\n", "2400mm", "2400: 700×1 500×1 mm", "no header"),
    ] {
        assert_list(text, &with_capacity(capacity), expected, note);
    }
}

#[test]
fn a_unit_that_is_in_doubt_is_asked_for() {
    for (text, capacity, line, cause) in [
        ("Length,Unit\n1.2,m\n800,mm\n", "2400", 1, "capacity needs a unit"),
        ("Length (m)\n1.2\n", "2400", 1, "capacity needs a unit"),
        ("Length\n1.2 m\n", "2400", 1, "capacity needs a unit"),
        ("Length\n1.2 m\n800\n", "2400mm", 3, "800 has no unit"),
        ("Length\n23 1/2\n", "2400mm", 2, "has no unit"),
        ("Length (mm),Unit\n1200,m\n", "6m", 2, "is in mm, but `Unit` says `m`"),
        ("Length,Unit\n1,m\n2,ell\n", "6m", 3, "no known unit"),
        ("Length\n700\n", "6m", 2, "in m it is longer than the capacity 6 m"),
    ] {
        assert_refused(read("list.csv", text, &with_capacity(capacity)), line, cause);
    }
}

#[test]
fn floating_point_noise_is_rounded() {
    for (noisy, meant) in [
        ("1219.1999999999998", "1219.2"),
        ("0.30000000000000004", "0.3"),
        ("1219.19999999999", "1219.2"),
        ("1.219199999999999818e+03", "1219.2"),
        ("3124.5968749999997", "3124.596875"),
        ("304.79998779296875", "304.8"),
        ("999.9999999999999", "1000"),
    ] {
        let (text, expected) = (format!("length\n{noisy}\n"), format!("6096: {meant}×1"));
        assert_list(&text, &with_capacity("6096"), &expected, &format!("to {meant}, as floating"));
    }
    let script =
        read("case.txt", "1\n1\n0.30000000000000004 2.9999999999999996\n", &Default::default());
    assert_eq!(lists(&script), "1: 0.3×3");
}

#[test]
fn real_digits_are_never_rounded() {
    for real in [
        "0.8000000001",
        "0.80000000000001",
        "0.333333333333333",
        "0.1234567890123456",
        "0.500000000000000001",
    ] {
        assert_list(&format!("length\n{real}\n"), &with_capacity("1"), &format!("1: {real}×1"), "");
    }
    let large = "1\n1000000000000000000\n999999999999999999\n";
    assert!(
        lists(&read("case.txt", large, &Default::default())).ends_with(" 999999999999999999×1")
    );
}

fn with_kerf(capacity: &str, kerf: &str) -> ReadOptions {
    let mut options = with_capacity(capacity);
    options.kerf = Some(kerf.parse().unwrap());
    options
}

#[test]
fn the_last_piece_of_a_bar_needs_no_kerf() {
    let fit_one_bar = |text: &str, capacity, kerf| {
        let problems = read("list.csv", text, &with_kerf(capacity, kerf)).unwrap().problems;
        problems[0].instance.total_length() <= problems[0].instance.capacity()
    };
    assert!(fit_one_bar("length\n2400\n", "2400", "3"));
    assert!(fit_one_bar("length,qty\n800,3\n", "2406", "3"));
    assert!(!fit_one_bar("length,qty\n800,3\n", "2405.9", "3"));
    assert!(fit_one_bar("length (mm),qty\n800,3\n", "2.40635m", "1/8in"));
    assert!(!fit_one_bar("length (mm),qty\n800,3\n", "2.40634m", "1/8in"));
    assert_refused(read("list.csv", "length\n1\n", &with_kerf("2.4m", "3")), 1, "kerf 3 m is no");
}

#[test]
fn a_kerf_voids_what_a_file_says_is_enough() {
    let problem = &read("set", "1\na\n10 2 1\n5\n5\n", &with_kerf("10", "1")).unwrap().problems[0];
    assert_eq!((problem.upper_bound, problem.instance.continuous_bound()), (None, 2));
}
