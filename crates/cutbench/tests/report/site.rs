//! The site in a real browser.

use serde_json::json;

use crate::browser::Browser;
use crate::records::{Draft, HOSTILE, hostile_desk, solved, stopped};
use crate::{Desk, has};

const PHONE: u32 = 360;
const GRID: &str = "\
name: small
variants: [mbv, mk]
limits: {work: 20000}
instances:
  - generate: {family: schwerin-waescher, capacity: 1000, items: [20, 200], min: 0.15, max: [0.3, 0.7], count: 15}
";

#[test]
fn every_page_works_from_disk_at_phone_width() {
    let desk = hostile_desk();
    desk.write("small.yaml", GRID).run("run small.yaml").exits(0);
    desk.run("ablate small.yaml -v mk --sample 8").exits(0);
    desk.run("report --format html").exits(0).says("index.html");
    let site = desk.path("results/site");
    for chart in [
        "cactus.work",
        "profile.time",
        "scatter.mbv.mk",
        "ffd",
        "heat.mk",
        "pruning.mk",
        "ablation.mk",
    ] {
        assert!(site.join(format!("figures/small.{chart}.svg")).exists(), "{chart}");
    }
    if !has("chromium") {
        return;
    }
    let mut browser = Browser::start();
    let (mut pages, mut visited) = (vec!["index.html".to_owned()], 0);
    while let Some(page) = pages.get(visited).cloned() {
        browser.open(&site.join(&page), PHONE);
        let found = browser.evaluate(
            "$$('details').forEach((fold) => (fold.open = true));
             ({ overflow: document.documentElement.scrollWidth > innerWidth,
                broken: $$('img').filter((image) => !image.naturalWidth).map((image) => image.src),
                planted: $$('[onerror]').length,
                links: $$('a').map((link) => link.getAttribute('href')) })",
        );
        let faults = [&found["overflow"], &found["broken"], &found["planted"]];
        assert_eq!(faults, [&json!(false), &json!([]), &json!(0)], "{page}");
        for link in found["links"].as_array().unwrap().iter().filter_map(|link| link.as_str()) {
            assert!(site.join(link.split('#').next().unwrap()).exists(), "{page} links to {link}");
            if link.ends_with(".html") && !pages.iter().any(|known| known == link) {
                pages.push(link.to_owned());
            }
        }
        visited += 1;
    }
    assert_eq!(pages.len(), 7, "{pages:?}");

    browser.open(&site.join("suite-small.html"), 1280);
    let shown = "set('[data-chart=cactus] select', 'Time');
                 $$('[data-chart=cactus] img').filter((i) => i.checkVisibility()).map((i) => i.getAttribute('src'))";
    assert_eq!(browser.evaluate(shown), json!(["figures/small.cactus.time.svg"]));
    browser.open(&site.join(format!("cases-{}.html", cutbench_report::slug(HOSTILE))), 1280);
    assert_eq!(browser.evaluate("$('#cases td').textContent"), HOSTILE);
    browser.open(&site.join("cases-small.html"), 1280);
    sort_and_filter(&mut browser);
    assert_eq!(browser.faults, [""; 0]);
}

fn sort_and_filter(browser: &mut Browser) {
    let mut count_after =
        |action: &str| browser.evaluate(&format!("{action}; $('#shown').textContent"));
    assert_eq!(count_after(""), "1–100 of 120");
    assert_eq!(count_after("$('#next').click()"), "101–120 of 120");
    assert_eq!(count_after("set('#search', 'm=20')"), "1–60 of 60");
    assert_eq!(count_after("set('#variant', 'mk')"), "1–30 of 30");
    assert_eq!(count_after("set('#status', 'wrong')"), "No case matches");
    count_after("set('#status', 'optimal')");
    for is_descending in [false, true] {
        let work = browser.evaluate(
            "$$('th button')[6].click();
             $$('#cases tbody tr').map((row) => Number(row.cells[6].textContent.replaceAll(',', '')))",
        );
        let work: Vec<u64> = serde_json::from_value(work).unwrap();
        assert!(work.first() != work.last());
        assert!(work.is_sorted_by(|a, b| if is_descending { a >= b } else { a <= b }), "{work:?}");
    }
}

#[test]
fn the_overview_tells_a_stranger_what_was_run_and_what_came_of_it() {
    let desk = Desk::new();
    let name = "a-solver-whose-name-is-too-long-for-a-phone";
    (Draft::new("triplets", 1).variant("mt", [solved(5), stopped(), stopped()]))
        .variant(name, [solved(5), solved(9), stopped()])
        .save(&desk);
    Draft::new("other", 2).variant("mt", [stopped()]).save(&desk);
    desk.run("report --format html").exits(0);
    let page = desk.read("results/site/index.html");
    let findings = format!(
        "Of the 3 instances that every solver ran, {name} solves 2; mt solves 1. \
         Some stay open for every solver: 1 in triplets."
    );
    for wanted in [&findings, "Martello and Toth", "A tick is", "three pieces", "not run"] {
        assert!(page.contains(wanted), "no {wanted} in {page}");
    }
    if has("chromium") {
        let mut browser = Browser::start();
        let hint = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))
                      .then(() => $('.hint').checkVisibility())";
        for (width, is_hinted) in [(PHONE, true), (1280, false)] {
            browser.open(&desk.path("results/site/index.html"), width);
            assert_eq!(browser.evaluate(hint), is_hinted);
        }
    }
}

#[test]
fn the_history_joins_no_times_of_different_machines() {
    let desk = Desk::new();
    for (second, machine) in [(1, "one"), (2, "one"), (3, "two")] {
        let mut draft = Draft::new("s", second).variant("a", [solved(10_000 << second)]);
        draft.header["machine"]["fingerprint"] = machine.into();
        draft.header(json!({"commit": second.to_string().repeat(40)})).save(&desk);
    }
    desk.run("report --format html --out site").exits(0);
    let lines = |metric| {
        desk.read(&format!("site/figures/s.history.{metric}.svg")).matches("stroke-width").count()
    };
    assert_eq!((lines("work"), lines("time")), (2, 1));
    assert!(desk.read("site/history.html").contains("(×2.00) 80.0k"));
}
