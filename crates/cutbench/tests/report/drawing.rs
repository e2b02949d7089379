//! The packings that `solve` draws.

use crate::Desk;

#[test]
fn a_packing_is_drawn_to_scale_in_the_files_units() {
    let desk = Desk::new();
    desk.write("a<b.txt", "5\n10\n5\n2.5\n9\n9\n2.5\n");
    let drawn = desk.run("solve a<b.txt --svg one.svg").exits(0);
    let bar = |parts: &[(&str, usize)]| String::from_iter(parts.iter().map(|(c, n)| c.repeat(*n)));
    let drawn = drawn.says(&format!("2  {}     1  9\n", bar(&[("█", 36), ("·", 4)])));
    drawn.says(&format!("1  {}     0  5 2×2.5\n", bar(&[("█", 20), ("▒", 10), ("█", 10)])));
    let svg = desk.read("one.svg");
    assert!(svg.contains("a&lt;b, bp: 3 bins"), "{svg}");
    assert_eq!(svg.matches("<title>2.5</title>").count(), 2);
    desk.run("solve a<b.txt -v mk,mt --svg many --format json").exits(0);
    assert_eq!(std::fs::read_dir(desk.path("many")).unwrap().count(), 2);
}

#[test]
fn millions_of_items_make_a_small_drawing() {
    let desk = Desk::new();
    let long: String = (0..300).map(|i| format!("{},1\n", 600_000 + i)).collect();
    desk.write("big.csv", &format!("length,demand\n1,3000000\n1000000,1000000\n{long}"));
    let solve = "solve big.csv --capacity 1000000 -v mk --work-limit 100k --svg big.svg";
    let text = desk.run(solve).exits(0).says("and 101 more bins in 101 patterns").out;
    assert!(
        text.lines().count() < 210 && text.lines().skip(1).all(|line| line.chars().count() <= 100)
    );
    assert!(desk.read("big.svg").len() < 200_000);
    assert_eq!(desk.run(&format!("{solve} --all")).out.lines().count(), 3 + 301);
}
