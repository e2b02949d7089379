//! A verdict for CI servers: a test for each layer of each suite and variant.

use std::collections::BTreeMap;

use cutbench_report::internal::escape::xml as text;

use super::blocks::{cut_lines, describe, layer_name, speed_result};
use crate::verdict::Conclusion;
use crate::{Finding, Outcome, Verdict};

#[derive(Default)]
struct Test<'a> {
    failures: Vec<&'a Finding>,
    cuts: Vec<String>,
    skipped: Option<&'static str>,
}

impl Test<'_> {
    /// The element that says how it ended, unless it passed.
    fn element(&self) -> Option<&'static str> {
        match self.failures.first().map(|finding| finding.kind.outcome()) {
            Some(Outcome::Unmeasured) => Some("error"),
            Some(_) => Some("failure"),
            None => self.skipped.map(|_| "skipped"),
        }
    }

    fn body(&self) -> String {
        let Some(element) = self.element() else { return String::new() };
        let first = self.failures.first();
        let message = first.map_or(self.skipped.unwrap_or_default().into(), |f| describe(f));
        let lines = (self.failures.iter().map(|finding| describe(finding)))
            .chain(self.cuts.iter().cloned())
            .chain(first.and_then(|finding| finding.reproduce.clone()));
        let lines: Vec<String> = lines.map(|line| text(&line)).collect();
        format!("<{element} message=\"{}\">{}</{element}>", text(&message), lines.join("\n"))
    }
}

/// The verdict as JUnit XML.
pub fn junit(verdict: &Verdict) -> String {
    let mut tests: BTreeMap<(u8, Option<&str>, Option<&str>), Test> = BTreeMap::new();
    for group in &verdict.groups {
        let key = |layer| (layer, Some(group.suite.as_str()), Some(group.variant.as_str()));
        let skipped = (group.compared == 0).then_some("no case could be compared");
        tests.insert(key(1), Test::default());
        tests.insert(key(2), Test { cuts: cut_lines(group).collect(), skipped, ..Test::default() });
    }
    for speed in &verdict.speed {
        let skipped = (speed.conclusion != Conclusion::Pass).then(|| speed_result(speed));
        tests.insert((3, None, Some(&speed.variant)), Test { skipped, ..Test::default() });
    }
    for finding in verdict.failures() {
        let key = (finding.kind.layer(), finding.suite.as_deref(), finding.variant.as_deref());
        tests.entry(key).or_default().failures.push(finding);
    }
    let count = |element| tests.values().filter(|test| test.element() == Some(element)).count();
    let [failures, errors, skipped] = ["failure", "error", "skipped"].map(count);
    let totals = format!(
        r#"name="cutbench" tests="{}" failures="{failures}" errors="{errors}""#,
        tests.len()
    );
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    // Jenkins's schema allows `skipped` on the inner element only.
    xml += &format!("<testsuites {totals}>\n  <testsuite {totals} skipped=\"{skipped}\">\n");
    for ((layer, suite, variant), test) in &tests {
        let class = format!("layer-{layer}-{}", layer_name(*layer));
        let names: Vec<&str> = [*suite, *variant].into_iter().flatten().collect();
        let name = if names.is_empty() { "all".into() } else { text(&names.join(", ")) };
        let body = test.body();
        xml += &format!("    <testcase classname=\"{class}\" name=\"{name}\">{body}</testcase>\n");
    }
    xml + "  </testsuite>\n</testsuites>"
}
