//! What the site tells a visitor.

mod visitor;

use crate::Desk;
use crate::records::{Draft, solved, stopped};

#[test]
fn the_overview_compares_those_that_ran_together_and_each_keeps_its_colour() {
    let desk = Desk::new();
    let first = Draft::new("one", 1).variant("mbv", [solved(8000), stopped()]);
    first.variant("mt", [4000, 9].map(solved)).variant("mk", [solved(2000), stopped()]).save(&desk);
    Draft::new("two", 2).variant("bp", [solved(5)]).variant("mk", [solved(7)]).save(&desk);
    desk.run("report --format html --out site").exits(0);
    let page = desk.read("site/index.html");
    let first = "Of the 2 instances of one, mt solves all; mbv and mk solve 1. On the 1 that they all \
                 solve, the mean work as a multiple of mbv's is 0.50 for mt and 0.25 for mk.";
    assert!(
        page.find(first).is_some_and(|at| page[at..].contains("of two, mk and bp solve all")),
        "{page}"
    );
    let colour = |figure: &str| {
        let svg = desk.read(&format!("site/figures/{figure}.svg"));
        svg[..svg.find(">mk").unwrap()].rsplit("stroke=\"").next().unwrap()[..7].to_owned()
    };
    assert_eq!(colour("one.cactus.work"), colour("two.profile.nodes"));
    assert!(desk.read("site/tables/overview.headline.csv").contains("one,2,1,2,1"));
    assert!(desk.read("site/tables/suite-two.summary.tex").contains("\\toprule"));
}

#[test]
fn the_page_of_cuts_says_what_each_does_and_which_matters_most() {
    let desk = Desk::new();
    desk.run("ablate dense -v mk --work-limit 300k").exits(0);
    desk.run("report --format html --out site").exits(0);
    let (page, cuts) = (desk.read("site/ablation-mk.html"), cutbench_mukhacheva_kartak::cuts());
    assert!(page.contains("<b>swap</b> matters most"), "{page}");
    assert!(page.contains(cuts.iter().find(|cut| cut.name == "swap").unwrap().summary), "{page}");
}
