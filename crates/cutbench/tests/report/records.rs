//! Records written to order, so that each test knows what must come of them.

use serde_json::{Value, json};

use crate::Desk;

pub const WORK_LIMIT: u64 = 1_000_000;
/// Everything that some format treats specially.
pub const HOSTILE: &str =
    "=a|b%c_d<img src=x onerror=alert(1)></script>&\\e{$#^~}[*x*](y)`\"',--Ж日é\u{1b}[31m\nz";

/// A record in the making. Each variant's cases are of instances `i0`, `i1` and so on.
#[derive(Clone)]
pub struct Draft {
    pub header: Value,
    pub cases: Vec<Value>,
}

/// A case solved with this much work, a hundredth as many nodes, and a microsecond a tick.
pub fn solved(work: u64) -> Value {
    json!({"work": work, "nodes": work / 100, "seconds": work as f64 * 1e-6})
}

/// A case that the work limit stopped after few nodes and little time.
pub fn stopped() -> Value {
    let cuts = [json!({"name": "l1", "asked": 4, "pruned": 1, "work": 10})];
    json!({"status": "limit", "bins": 11, "nodes": 1, "work": WORK_LIMIT + 7, "seconds": 1e-4, "cuts": cuts})
}

/// A case that ended at once with the status `wrong` or `error`.
pub fn failed(status: &str, message: &str) -> Value {
    let kind = if status == "wrong" { "invalid" } else { "crash" };
    let failure = json!({"kind": kind, "message": message});
    json!({"status": status, "bins": null, "nodes": null, "work": null, "seconds": 1e-6, "failure": failure})
}

pub fn with(mut value: Value, changes: Value) -> Value {
    value.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    value
}

impl Draft {
    /// A run called `run-SECOND`, which started in that second.
    pub fn new(suite: &str, second: u32) -> Self {
        let source = json!({"commit": "c0ffee".repeat(7)[..40], "modified": false});
        let build = json!({"version": "0", "compiler": "", "profile": "release", "target": "", "flags": ""});
        let header = json!({
            "format": 1, "run": format!("run-{second:02}"), "suite": suite, "jobs": 1, "plan": "",
            "started": format!("2026-01-01T00:00:{second:02}.000000Z"),
            "build": with(build, source.clone()), "limits": {"work": WORK_LIMIT}, "variants": [],
            "machine": {"fingerprint": "one", "cpu": "Abacus", "cores": 2, "memory_gib": 1, "system": ""},
        });
        Self { header: with(header, source), cases: Vec::new() }
    }

    pub fn variant(mut self, name: &str, cases: impl IntoIterator<Item = Value>) -> Self {
        let info = json!({"name": name, "cuts": [], "repeatable": true});
        self.header["variants"].as_array_mut().unwrap().push(info);
        for (index, changes) in cases.into_iter().enumerate() {
            let case = json!({
                "instance": format!("i{index}"), "variant": name, "status": "optimal", "bins": 10,
                "lower_bound": 10, "cpu_seconds": 0.0, "index": index, "hash": format!("h{index}"),
                "items": 30, "ffd": 11, "params": {"m": "30"}, "cuts": [],
            });
            self.cases.push(with(case, changes));
        }
        self
    }

    /// A randomised variant, with the runs of each instance by seed.
    pub fn seeded(mut self, name: &str, instances: impl IntoIterator<Item = Vec<Value>>) -> Self {
        let mut cases = Vec::new();
        for (index, runs) in instances.into_iter().enumerate() {
            self.header["seeds"] = json!({"first": 0, "count": runs.len()});
            let (instance, hash) = (format!("i{index}"), format!("h{index}"));
            let facts =
                |seed| json!({"instance": instance, "hash": hash, "index": index, "seed": seed});
            cases.extend(runs.into_iter().enumerate().map(|(seed, run)| with(run, facts(seed))));
        }
        let mut draft = self.variant(name, cases);
        let variants = draft.header["variants"].as_array_mut().unwrap();
        variants.last_mut().unwrap()["randomised"] = true.into();
        draft
    }

    pub fn header(self, changes: Value) -> Self {
        Self { header: with(self.header, changes), ..self }
    }

    /// Stores it in the desk's results, and returns its path.
    pub fn save(&self, desk: &Desk) -> String {
        let header = with(self.header.clone(), json!({"cases": self.cases.len()}));
        let suite = cutbench_report::slug(header["suite"].as_str().unwrap());
        let path = format!("results/runs/{suite}-{}.jsonl", header["run"].as_str().unwrap());
        let lines = [&header].into_iter().chain(&self.cases).map(|line| format!("{line}\n"));
        desk.write(&path, &lines.collect::<String>());
        path
    }
}

/// A desk with a record in which every name and message is [`HOSTILE`].
pub fn hostile_desk() -> Desk {
    let desk = Desk::new();
    let cut = json!({"name": HOSTILE, "asked": 2, "pruned": 1, "work": 5});
    let names = json!({"instance": HOSTILE, "params": {"folder": HOSTILE}, "cuts": [cut]});
    let mut draft = Draft::new(HOSTILE, 1)
        .variant(HOSTILE, [with(solved(10), names.clone()), solved(70)])
        .variant("[b", [with(failed("error", HOSTILE), names), solved(50)]);
    draft.header["machine"]["cpu"] = HOSTILE.into();
    draft.save(&desk);
    desk
}
