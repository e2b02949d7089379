//! From a cut list to a plan that can be sawn.

use std::fs::File;

use serde_json::json;

use crate::{Desk, Ran};

const ORDER: &str = "Part,Length (mm),Qty,Material\nLeg,800,3,Oak\n\"=Rail, <top>\",1200,1,Steel\n";
const FLAGS: &str = "--capacity 2.4m --kerf 3mm";

fn with_order() -> Desk {
    let desk = Desk::new();
    desk.write("order.csv", ORDER);
    desk
}

#[test]
fn each_material_is_drawn_with_its_part_names() {
    let desk = with_order();
    let drawn = desk.run(&format!("solve order.csv {FLAGS} --svg plan.svg")).exits(0);
    let drawn = drawn.says("order/Oak, bp: 2 bins").says("order/Steel, bp: 1 bin");
    drawn.says("Capacity 2400 mm, kerf 3").says(" 794  2×800 (Leg)\n");
    let svg = desk.read("plan.svg");
    assert!(svg.contains(">800 (Leg)</text>") && svg.contains("(=Rail, &lt;top&gt;)"), "{svg}");
}

#[test]
fn verify_takes_the_flags_of_solve() {
    let desk = with_order();
    let solved = desk.run(&format!("solve order.csv {FLAGS} --format json")).exits(0);
    let oak = &solved.json()[0];
    assert_eq!(
        [&oak["material"], &oak["unit"], &oak["kerf"]],
        [&json!("Oak"), &json!("mm"), &json!(3)]
    );
    assert_eq!(oak["packing"][0]["lengths"][0], 800);
    let legs = json!([{"name": "Leg", "length": 800, "quantity": 2}]);
    assert_eq!(oak["plan"][0], json!({"count": 1, "parts": legs, "offcut": 794}));
    desk.write("plan.json", &solved.out);
    desk.run(&format!("verify order.csv plan.json {FLAGS}")).exits(0).says("2 bins, certified");
    desk.write("tight.json", &desk.run("solve order.csv --capacity 2.4m --format json").out);
    desk.run("verify order.csv tight.json --capacity 2.4m").exits(0);
    desk.run(&format!("verify order.csv tight.json {FLAGS}")).exits(3);
}

#[test]
fn the_plan_as_csv_reads_back_as_the_same_list() {
    let desk = with_order();
    let plan = desk.run(&format!("solve order.csv {FLAGS} --format csv")).exits(0).out;
    let expected = [
        "instance,variant,material,bar,part,length,unit,start,end,offcut",
        "order/Oak,bp,Oak,1,Leg,800,mm,0,800,",
        "order/Oak,bp,Oak,1,Leg,800,mm,803,1603,794",
        "order/Oak,bp,Oak,2,Leg,800,mm,0,800,1597",
        "order/Steel,bp,Steel,1,\"'=Rail, <top>\",1200,mm,0,1200,1197",
    ];
    assert_eq!(plan.lines().collect::<Vec<_>>(), expected);
    desk.write("plan.csv", &plan);
    let hashes = |file: &str| {
        let cases = desk.run(&format!("solve {file} {FLAGS} --format json")).exits(0).json();
        cases.iter().map(|case| case["hash"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(hashes("plan.csv"), hashes("order.csv"));
}

#[test]
fn a_dash_is_standard_input() {
    let desk = with_order();
    let mut command = desk.cutbench("solve - --capacity 2400 --material oak");
    command.stdin(File::open(desk.path("order.csv")).unwrap());
    Ran::from(command).exits(0).says("stdin, bp: 1 bin");
}

#[test]
fn a_suite_has_a_key_for_each_flag() {
    let desk = Desk::new();
    desk.write("list.csv", "A;B;C;D\n31 1/2;3;x;p\n10;1;x;q\n").write(
        "shop.yaml",
        "variants: [mk]\ninstances:\n  - {path: list.csv, capacity: 8ft, kerf: 1in, \
         length_column: A, quantity_column: 2, material_column: [C, D], material: x p}\n",
    );
    let cases = desk.run("run shop.yaml --no-record --format json").exits(0).json();
    assert_eq!((cases.len(), &cases[0]["items"], &cases[0]["bins"]), (1, &json!(3), &json!(2)));
}

#[test]
fn several_stock_lengths_are_refused() {
    for flags in ["--capacity 2400,3000", "--capacity 2400 --capacity 3000"] {
        with_order()
            .run(&format!("solve order.csv {flags}"))
            .exits(2)
            .says("several stock lengths");
    }
}

#[test]
fn an_archive_does_not_stop_its_folder_and_a_padded_name_is_found() {
    let desk = Desk::new();
    desk.write("set/all.txt", "PK\u{3}\u{4}").write("set/one.bpp", "'BPP      1'\n1\n10\n5 2\n");
    let solved = desk.run("solve set --instance 'BPP 1'").exits(0).says("1 bin");
    solved.says("all.txt: this is a zip archive; unpack it first (passed over)");
}

#[test]
fn analyze_starts_with_the_prediction_that_was_asked_for() {
    let desk = Desk::new();
    desk.write("loose.txt", "4\n10\n6\n6\n2\n1\n");
    let text = desk.run("analyze loose.txt -v mk").exits(0).says("Bins").out;
    assert!(text.lines().nth(1).unwrap().starts_with("  mk "), "{text}");
}

#[test]
fn a_plan_that_lacks_a_material_does_not_pass() {
    let desk = Desk::new();
    desk.write("order.csv", "Length,Material\n700,Oak\n500,Steel\n");
    let plan = desk.run("solve order.csv --capacity 2400 --format json").out;
    desk.write("plan.json", plan.lines().next().unwrap());
    let verify = "verify order.csv plan.json --capacity 2400";
    desk.run(verify).exits(2).says("no answer for order/Steel");
    desk.run(&format!("{verify} --material Oak")).exits(0);
}

#[test]
fn a_suite_gives_the_delimiter_and_a_list_is_never_overwritten() {
    let desk = Desk::new();
    desk.write("order.csv", "4,700\n");
    desk.write("suite.yaml", "instances: [{path: order.csv, capacity: 8, delimiter: ','}]");
    desk.run("run suite.yaml -v mk").exits(0);
    assert_eq!(desk.records().pop().unwrap().cases[0].bins, Some(350));
    desk.run("solve order.csv --capacity 8 --proof order.csv").exits(2).says("overwrite");
}

#[test]
fn a_doubt_travels_with_the_plan_in_every_format() {
    let desk = Desk::new();
    desk.write("a.csv", "Name,Length,Many\nSHS 50x50x4,1180,2\nL 40x40x4,860,5\n");
    let solve = |flags: &str| desk.run(&format!("solve a.csv --capacity 6000 {flags}")).exits(0);
    let doubts = ["--quantity-column Many makes 7 pieces", "`SHS 50x50x4` and `L 40x40x4`"];
    let warnings = solve("--format json").json()[0]["warnings"].to_string();
    for text in [warnings, solve("").out, solve("--format csv").err] {
        assert!(doubts.iter().all(|doubt| text.matches(doubt).count() == 1), "{text}");
    }
    let settled = solve("--quantity-column Many --material-column Name --format json").json();
    assert!(settled.iter().all(|case| case.get("warnings").is_none()), "{settled:?}");
}

#[test]
fn the_plan_ends_with_the_totals_of_each_material() {
    let plan = with_order().run(&format!("solve order.csv {FLAGS}")).exits(0).out;
    let totals = "Total for order/Oak: 2 bars, 3 pieces, 2400 of 4800 mm used, 50.0% wasted\n\
                  Total for order/Steel: 1 bar, 1 piece, 1200 of 2400 mm used, 50.0% wasted\n";
    assert!(plan.ends_with(totals), "{plan}");
    let cases = with_order().run(&format!("solve order.csv {FLAGS} --format json")).json();
    let totals = json!({
        "bars": 2, "pieces": 3, "length_used": 2400, "length_of_bars": 4800, "share_wasted": 0.5
    });
    assert_eq!(cases[0]["totals"], totals);
}
