//! The layouts of other people's benchmark files.

use cutbench_instances::{InputError, ReadOptions, Reading, parse, to_bpp};

use crate::{assert_refused, lists, with_capacity};

/// Lines are parted by `|`.
fn read(text: &str) -> Result<Reading, InputError> {
    parse("case.txt".as_ref(), &text.replace('|', "\n"), &ReadOptions::default())
}

#[test]
fn instances_may_have_bare_names() {
    let reading = read("First|2|10|6 2|4 2||7p18|1 10|4|Third|10 1 1|5");
    assert_eq!(lists(&reading), "10: 6×2 4×2; 10: 4×1; 10: 5×1");
    assert_eq!(reading.unwrap().problems[1].name, "7p18");
    assert_refused(read("First|1|10|6 2|4 2|Second|1|10|4 5"), 5, "wrong count");
    assert!(read("First|3|10|6 2|4 2|Second|1|10|4 5").is_err());
    assert_refused(read("demo|10 3 2|5|6"), 2, "3 items announced, but only 2");
}

#[test]
fn a_number_of_bins_in_the_head_is_no_item() {
    for (text, optimum, upper_bound) in [
        ("demo|10 2 48|6|5", None, Some(48)),
        ("10 2 2|6|5", None, Some(2)),
        ("//Number of items|2|//Bin Capacity|10|//Optimal Solution|2|//Weight|6|5", Some(2), None),
        ("2|10|3 # best known|6|5", None, Some(3)),
        ("2|10|//Known Best Solution|-1|6|5", None, None),
        ("2|10|# optimum 2|6|5", None, None),
    ] {
        assert_eq!(lists(&read(text)), "10: 6×1 5×1", "{text}");
        let problem = &read(text).unwrap().problems[0];
        assert_eq!((problem.optimum, problem.upper_bound), (optimum, upper_bound), "{text}");
    }
    let damaged = "3\n10\n//Optimal Solution\n2\n6\n5\n";
    assert_refused(parse("a.txt".as_ref(), damaged, &with_capacity("99")), 1, "but only 2");
    assert_refused(read("3|10|2|6|5|4"), 6, "if the 2 on line 3 is the optimum");
}

#[test]
fn a_capacity_before_the_count_is_read_only_if_no_damage_explains_it() {
    for text in ["100 2|60 2|40 1", "100 3|60|60|40", "Name|100|2|60 2|40 1"] {
        assert_eq!(lists(&read(text)), "100: 60×2 40×1", "{text}");
        assert!(read(text).unwrap().problems[0].doubts(None)[0].contains("before the count"));
    }
    assert_refused(read("100|3|60|60|40"), 3, "the capacity seems to come before the count");
    // Two of five items are lost.
    assert_refused(read("5 3|2|2|1"), 1, "wrong count");
}

#[test]
fn a_hint_never_drops_parts() {
    for text in ["40\t40\t31.5\n52\t52\t27.25", "40 40 31.5\n52 52 27.25"] {
        let error = parse("a.txt".as_ref(), text, &with_capacity("125")).unwrap_err().cause;
        assert!(error.contains("one length on each line") && !error.contains("--"), "{error}");
    }
    assert!(read("data;|param width := 100 ;").unwrap_err().cause.contains("AMPL"));
}

#[test]
fn a_billion_items_are_read_and_written_by_their_lengths() {
    let text = "2\n512\n300 500000000\n212 500000000\n";
    assert_eq!(to_bpp(&read(text).unwrap().problems[0].instance), text);
}
