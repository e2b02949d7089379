//! What a visitor does with the site: reads the history, shares a link, goes back, uses a phone.

use serde_json::{Value, json};

use crate::browser::Browser;
use crate::records::{Draft, solved, with};
use crate::{Desk, Ran, has};

const SUITE: &str = "\
name: small
variants: [mbv, mt, mk]
limits: {work: 20000}
instances:
  - generate: {family: schwerin-waescher, items: [20, 200], min: 0.15, max: [0.3, 0.7], count: 10}
    params: {lab: North Side}
";
const VIEW: &str = "[$('#search').value, $('#variant').value, $('[aria-sort]')?.textContent ?? '',
                     $('#shown').textContent, $('#cases tbody').textContent]";
const FRAME: &str = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))";

/// Four commits whose work falls, and on the last rises. They were measured out of order, and the
/// first ran fewer instances.
fn history(desk: &Desk) {
    let git = |words: &str| {
        let mut command =
            desk.command("git", &format!("-c user.name=T -c user.email=t@example.invalid {words}"));
        command
            .env_remove("GIT_DIR")
            .env_remove("GIT_INDEX_FILE")
            .env("GIT_CONFIG_GLOBAL", "/dev/null");
        Ran::from(command).exits(0).out.trim().to_owned()
    };
    git("init -q");
    let commits =
        [("start", 3, 900, 1), ("widen", 4, 900, 2), ("prune", 1, 100, 2), ("slip", 2, 150, 2)];
    for (subject, second, work, instances) in commits {
        git(&format!("commit -q --allow-empty -m {subject}"));
        let cases = [1000 * work, 50_000].map(|work| with(solved(work), json!({"seconds": 1.0})));
        let draft = Draft::new("s", second).variant("a", cases.into_iter().take(instances));
        draft.header(json!({"commit": git("rev-parse HEAD")})).save(desk);
    }
    git("checkout -q HEAD~2");
}

fn go_back(browser: &mut Browser) -> Value {
    browser.evaluate(&format!(
        "new Promise((done) => {{ addEventListener('hashchange', done); history.back(); }}).then(() => {VIEW})"
    ))
}

#[test]
fn a_visitor_can_read_the_history_share_a_view_and_go_back() {
    let desk = Desk::new();
    history(&desk);
    desk.write("small.yaml", SUITE).run("run small.yaml").exits(0);
    desk.run("report --format html --out site").exits(0);
    assert_eq!(desk.read("site/figures/s.history.work.svg").matches("stroke-width").count(), 2);
    if !has("chromium") {
        return;
    }
    let mut browser = Browser::start();
    browser.open(&desk.path("site/history.html"), 1280);
    let steps =
        browser.evaluate("$$('#steps li').map((step) => step.innerText.replace(/\\s+/g, ' '))");
    let steps: [String; 2] = serde_json::from_value(steps).unwrap();
    assert!(
        steps[0].contains("×0.33 the work of a on s prune") && steps[0].contains("i0 900k → 100k"),
        "{steps:?}"
    );
    assert!(
        steps[1].contains("×1.23 the work of a on s slip") && !steps[1].contains("i1"),
        "{steps:?}"
    );
    let tips = "$$('circle').slice(0, 4).map((point) => {
                  point.dispatchEvent(new Event('click', { bubbles: true }));
                  return $('.tip').textContent.split(/[ .]/)[2];
                })";
    assert_eq!(browser.evaluate(tips), json!(["start", "widen", "prune", "slip"]));

    browser.open(&desk.path("site/cases-small.html"), 1280);
    share_and_go_back(&mut browser, &desk);
    browser.open(&desk.path("site/cases-small.html"), 360);
    let together = "[0, 5].map((at) => $('#cases tbody tr').cells[at].getBoundingClientRect().right <= innerWidth)";
    assert_eq!(browser.evaluate(together), json!([true, true]));
    let commands = browser
        .evaluate("$('#cases td button').click(); $$('pre').map((line) => line.textContent)");
    let [write, run]: [String; 2] = serde_json::from_value(commands).unwrap();
    let name = desk.records()[4].cases[0].instance.clone();
    assert_eq!(write, format!("cutbench generate ./small.yaml --out=instances --instance={name}"));
    let again = desk
        .run(&format!("{} --format json", run.strip_prefix("cutbench ").unwrap()))
        .exits(0)
        .json();
    assert_eq!(json!([again.len(), again[0]["work"]]), json!([1, desk.records()[4].cases[0].work]));

    let downloads = "const made = [];
        URL.createObjectURL = (file) => (made.push(file.text()), '#');
        HTMLAnchorElement.prototype.click = () => {};
        set('#search', 'm = 200'), $('#csv').click(), $('#latex').click(), Promise.all(made)";
    let [csv, latex]: [String; 2] = serde_json::from_value(browser.evaluate(downloads)).unwrap();
    assert_eq!(csv::Reader::from_reader(csv.as_bytes()).records().flatten().count(), 60);
    assert_eq!(
        latex.lines().filter(|row| row.starts_with(r"sw{\ttfamily\char95}m200")).count(),
        60
    );

    browser.open(&desk.path("site/suite-small.html"), 360);
    let covered = format!(
        "{FRAME}.then(() => [25, 70, 111, 160, 9999].map((left) => {{
           const area = $('.pinned');
           area.scrollLeft = left;
           const edge = area.querySelector('.pin').getBoundingClientRect().right;
           const cut = [...area.querySelectorAll('td.number')].map((cell) => cell.getBoundingClientRect())
             .filter((cell) => cell.left < edge - 2 && cell.right > edge + 2);
           return area.scrollLeft > 0 || left < 100 ? cut.length : -1;
         }}))"
    );
    assert_eq!(browser.evaluate(&covered), json!([0, 0, 0, 0, 0]));
    let dark = json!({"features": [{"name": "prefers-color-scheme", "value": "dark"}]});
    browser.call("Emulation.setEmulatedMedia", dark);
    assert_eq!(
        browser.evaluate("getComputedStyle(document.body).backgroundColor"),
        "rgb(26, 26, 26)"
    );
    assert_eq!(browser.faults, [""; 0]);
}

fn share_and_go_back(browser: &mut Browser, desk: &Desk) {
    let start = browser.evaluate(VIEW);
    let searched =
        browser.evaluate(&format!("set('#search', 'M = 20, lab = north side v2=0.30'); {VIEW}"));
    assert_eq!(searched[3], "1–30 of 30");
    let chosen = browser.evaluate(&format!("set('#variant', 'mk'); {VIEW}"));
    let sorted = browser.evaluate(&format!("$$('th button')[6].click(); {VIEW}"));
    assert_eq!([&sorted[2], &sorted[3]], ["Work", "1–10 of 10"]);
    let link = browser.evaluate("location.hash");
    assert_eq!([(); 3].map(|()| go_back(browser)), [chosen, searched, start]);
    browser.open(&desk.path("site/index.html"), 1280);
    browser.open(&desk.path(&format!("site/cases-small.html{}", link.as_str().unwrap())), 1280);
    assert_eq!(browser.evaluate(VIEW), sorted);
    browser.open(&desk.path("site/index.html"), 1280);
    browser.go_back();
    assert_eq!(browser.evaluate(VIEW), sorted);
    browser.open(&desk.path("site/index.html"), 1280);
}
