//! `compare`, `ablate`, `report` and the drawings of `solve`, used as a user would.

mod ablating;
mod browser;
mod choosing;
mod comparing;
mod drawing;
mod experiments;
mod figures;
mod formats;
mod grouping;
mod misleading;
mod paper;
mod paper_sets;
mod records;
mod reproducing;
mod seeds;
mod site;
mod site_view;
#[path = "../support/mod.rs"]
mod support;
mod tuning;
mod verdicts;

use serde_json::Value;
use support::{Desk, Ran};

impl Ran {
    /// The rows of a table in a JSON document.
    #[track_caller]
    fn table(&self, id: &str) -> Vec<Value> {
        let document: Value = serde_json::from_str(&self.out).expect(&self.err);
        let tables = document["tables"].as_array().unwrap();
        let table = tables.iter().find(|table| table["id"] == id).expect(id);
        table["rows"].as_array().unwrap().clone()
    }

    /// The row of a table that has this text under this key.
    #[track_caller]
    fn row(&self, id: &str, key: &str, text: &str) -> Value {
        self.table(id).into_iter().find(|row| row[key] == text).expect(text)
    }
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    let number = found.as_f64().unwrap_or(f64::NAN);
    assert!((number / expected - 1.0).abs() < 1e-6, "{found} is not {expected}");
}

/// Whether a program can be started. If not, the test says that it skips.
fn has(program: &str) -> bool {
    let found = std::process::Command::new(program).arg("--version").output().is_ok();
    if !found {
        support::skip(program);
    }
    found
}
