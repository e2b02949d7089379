//! Other people's tables and answers, very large demands, and the lines of errors in suites.

use crate::Desk;

const TWO_BINS: &str = "6\n100\n44\n44\n32\n32\n24\n24\n";

#[test]
fn tables_of_optima_need_no_header() {
    let desk = Desk::new();
    desk.write("a.txt", TWO_BINS);
    for (table, code, optimum) in [
        ("=opt=   a   2\n=unkn= b\n", 0, Some(2)),
        ("a\t2\t2\n", 0, Some(2)),
        ("\"a\",\"2\",\"2\"\n", 0, Some(2)),
        ("a\t1\t3\n", 0, None),
        ("=best= a 3\n", 0, None),
        ("=opt= a.txt 3\n", 3, Some(3)),
        ("=best= a 1\n", 3, None),
    ] {
        desk.write("known", table);
        let ran = desk.run("run a.txt --optima known -v mk --no-record --format json").exits(code);
        assert_eq!(ran.json()[0]["optimum"].as_u64(), optimum, "{table}");
    }
    desk.write("known", "a 2 2\nb 3 2\n");
    desk.run("run a.txt --optima known").exits(2).says("known:2: the lower bound 3 is above");
}

#[test]
fn an_optimum_in_the_head_is_held_against_the_answer() {
    let desk = Desk::new();
    desk.write("a.txt", "2\n10\n//Optimal Solution\n2\n6\n4\n");
    desk.run("solve a.txt").exits(3);
}

#[test]
fn a_certificate_may_write_whole_numbers_with_decimals() {
    let desk = Desk::new();
    let answer = r#"{"status": "optimal", "packing": [[44.0, 32, 24], [44, 32, 24]], "certificate":
        {"values": [{"length": 44.0, "value": 1.0}], "bin_value": 1e0}}"#;
    desk.write("a.txt", TWO_BINS).write("weak.json", answer);
    desk.run("verify a.txt weak.json").exits(3).says("invalid certificate");
    let values = r#"44.0}, {"length": 32, "value": 32.0}, {"length": 24, "value": 24.0}"#;
    desk.write("good.json", &answer.replace("1.0}", values).replace("1e0", "100.0"));
    desk.run("verify a.txt good.json").exits(0).says("certified");
    desk.write("half.json", &answer.replace("1.0}", "1.5}"));
    desk.run("verify a.txt half.json").exits(2).says("whole numbers");
}

#[test]
fn a_billion_items_are_solved_by_their_lengths_or_refused() {
    let desk = Desk::new();
    desk.write("a.txt", "2\n500000000\n2 500000000\n1 500000000\n");
    let solved = desk.run("solve a.txt -v mk --format json").exits(0);
    assert_eq!(solved.json()[0]["packing"][0]["copies"][0], 250_000_000);
    desk.write("a.json", &solved.out);
    desk.run("verify a.txt a.json").exits(0).says("3 bins");
    desk.write(
        "s.yaml",
        "instances: [{path: a.txt}]\nsolvers: {own: {command: [cat, '{instance}']}}",
    );
    for command in
        ["solve a.txt -v mt", "solve a.txt -v mk --format csv", "analyze a.txt", "run s.yaml"]
    {
        desk.run(command).exits(2).says("a has 1000000000 items").says("up to 10000000");
    }
}

#[test]
fn an_error_in_a_suite_names_the_line_that_the_parser_saw() {
    let desk = Desk::new();
    desk.write("a.txt", TWO_BINS);
    for (suite, line) in [
        ("instances:\n  - path: a.txt # was path: b.txt\n  - sample: 1\n    path: lost.txt\n", 4),
        ("name: 'path: x'\ninstances:\n  - {path: a.txt, params: {path: y}}\n  - path: lost\n", 4),
        ("instances:\n  - sample: 1\n  - path: a.txt\n", 2),
        (
            "instances: [{path: a.txt}] # variants: nope\nvariants:\n  - mk # not nope\n  - nope\n",
            4,
        ),
    ] {
        desk.write("s.yaml", suite);
        desk.run("run s.yaml --no-record").exits(2).says(&format!("s.yaml:{line}: "));
    }
}
