//! Seeded fuzzing: nothing panics, and what is accepted writes out and reads back the same.

use std::fmt::Write;

use cutbench_instances::{InputError, Length, Problem, ReadOptions, Reading, parse, to_bpp};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::workbooks::{sheet, workbook};
use crate::{read, with_capacity};

const HEADERS: [&str; 6] = [
    "length",
    "Length (in),Qty",
    "Part,Length,Qty",
    "Länge;Einheit;Anzahl",
    "length\tmaterial\tenabled",
    "X,Stock length,n",
];
#[rustfmt::skip]
const CELLS: [&str; 36] = [
    "1", "2", "3", "12", "850", "0", "", "0.5", "1,5", "1.200", "1e2", "23 1/2", "5' 4\"", "½",
    "7 mm", "~ 1 m", "m", "ft", "Oak", "é", "Total", "Subtotal", "yes", "no", "\"", "\"a\nb\"",
    "#", "-", "0.30000000000000004", "18446744073709551615", "18446744073709551615 m",
    "0.000000000000000001", "1/256 ft", "1e-99", "4x", "Stock",
];

fn any_options() -> impl Strategy<Value = ReadOptions> {
    let capacities = select(&["900", "8ft", "2.4m", "18446744073709551615m"][..]);
    let kerfs = prop::option::of(select(&["0", "3", "1/8in"][..]));
    (prop::option::weighted(0.8, capacities), kerfs).prop_map(|(capacity, kerf)| {
        let mut options = capacity.map(with_capacity).unwrap_or_default();
        options.kerf = kerf.map(|kerf| kerf.parse().unwrap());
        options
    })
}

/// A table whose cells are mostly numbers, so that many are accepted.
fn any_table() -> impl Strategy<Value = String> {
    let cell = prop_oneof![3 => select(&CELLS[..5]), 1 => select(&CELLS[..])];
    (select(&HEADERS[..]), prop::collection::vec(cell, 1..12)).prop_map(|(header, cells)| {
        let sign = header.chars().find(|c| ",;\t".contains(*c)).unwrap_or(',');
        let rows = cells.chunks(header.split(sign).count()).map(|row| row.join(&sign.to_string()));
        rows.fold(format!("{header}\n"), |text, row| text + &row + "\n")
    })
}

/// The problem as a plain cut list, and the options that read it.
fn as_cut_list(problem: &Problem) -> (String, ReadOptions) {
    let length = |value| Length { value, unit: problem.unit };
    let mut text = "length,quantity\n".to_owned();
    for kind in problem.instance.types() {
        writeln!(text, "{},{}", length(problem.in_file_units(kind.length)), kind.demand).unwrap();
    }
    let mut options = ReadOptions::default();
    options.set_capacity(length(problem.in_file_units(problem.instance.capacity())));
    options.kerf = problem.kerf_width().map(length);
    (text, options)
}

fn check(result: Result<Reading, InputError>, lines: usize) {
    let problems = match result {
        Ok(reading) => reading.problems,
        Err(error) => return assert!((1..=lines).contains(&error.line.unwrap_or(1)), "{error}"),
    };
    for problem in problems.iter().filter(|problem| problem.instance.items() > 0) {
        let again = parse("x".as_ref(), &to_bpp(&problem.instance), &ReadOptions::default());
        assert_eq!(again.unwrap().problems[0].instance, problem.instance);
        let (text, options) = as_cut_list(problem);
        let again = &parse("x.csv".as_ref(), &text, &options).unwrap().problems[0];
        assert_eq!((as_cut_list(again).0, again.kerf_width()), (text, problem.kerf_width()));
        let named: u64 = problem.parts.iter().map(|part| part.quantity).sum();
        assert!(problem.parts.is_empty() || named == problem.instance.items());
    }
}

fn seeded(cases: u32) -> ProptestConfig {
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1), None);
    ProptestConfig { cases, rng_seed, failure_persistence, ..Default::default() }
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn any_text(
        text in "(([0-9]{1,3}|[0-9]{19}|length|qty|mm|[-.,;'\"#eé/½= \t]){0,4}\n){1,7}",
        name in select(&["x.txt", "x.csv"][..]),
        options in any_options(),
    ) {
        check(parse(name.as_ref(), &text, &options), text.lines().count());
    }

    #[test]
    fn any_file_of_small_numbers(text in "([1-3]( [1-3])?\n){2,9}", options in any_options()) {
        check(parse("x.txt".as_ref(), &text, &options), text.lines().count());
    }

    #[test]
    fn any_cut_list(text in any_table(), options in any_options()) {
        check(parse("x.csv".as_ref(), &text, &options), text.lines().count());
    }

    #[test]
    fn any_length_prints_as_it_parses(text in "([0-9]{1,2}|[0-9]{19}|mm|ft|[-.'\"/½ ]){1,7}") {
        if let Ok(length) = text.parse::<Length>() {
            prop_assert_eq!(length.to_string().parse(), Ok(length));
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_damaged_workbook(
        (place, insert) in (any::<Index>(), "[0-9]{0,11}|[A-Z]{1,9}|[<>\"/:-]"),
        flip in prop::option::weighted(0.3, (any::<Index>(), any::<u8>())),
    ) {
        let merged = r#"<mergeCells><mergeCell ref="B2:B3"/></mergeCells>"#;
        let mut xml = sheet(&["Material|Length", "Oak|700.5", "|500"], merged);
        xml.insert_str(place.index(xml.len()), &insert);
        let mut bytes = workbook(&[("Cuts", &xml)]);
        if let Some((place, byte)) = flip {
            *place.get_mut(&mut bytes) = byte;
        }
        check(read("x.xlsx", bytes, &with_capacity("900")), usize::MAX);
    }
}
