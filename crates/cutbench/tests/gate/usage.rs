//! Memory and a solver's own numbers.

use serde_json::json;

use crate::project::{Project, SUITE};

const CHECK: &str = "check suite.yaml";
const FILE: &str = "results/baseline/mine.tsv";

/// Makes the solver hold this many MB on the instance of three items.
fn hold(project: &Project, megabytes: u32) {
    let fill = format!("dd if=/dev/zero of=/dev/null bs={megabytes}000000 count=1 2>/dev/null");
    let answer = r#"cat "built/$items.json""#;
    project.write("solve.sh", &format!("read items < \"$1\"; [ $items != 3 ] || {fill}; {answer}"));
}

#[test]
fn memory_may_not_grow_above_the_floor() {
    let project = Project::accepted();
    hold(&project, 60);
    let done = project.run(CHECK).ends(1, "More memory").ends(1, "i3: memory ");
    assert!(!done.out.contains("i2: memory"), "{}", done.out);
    project.write("suite.yaml", &format!("{SUITE}gate: {{memory_floor: 100MB}}"));
    project.run(CHECK).ends(0, "PASSED");
    project.write("suite.yaml", SUITE);
    project.run("accept suite.yaml").ends(0, "commit this file");
    project.run("accept suite.yaml").ends(0, "as before");
    hold(&project, 69);
    project.run(CHECK).ends(0, "PASSED");
    project.write("suite.yaml", &format!("{SUITE}gate: {{memory_increase: 5%}}"));
    project.run(CHECK).ends(1, "allowed: +5.0%");
    project.write(FILE, &crate::baseline::in_format_1(&project.read(FILE)));
    project.run(CHECK).ends(0, "A baseline lacks memory");
}

#[test]
fn a_built_in_variant_has_the_memory_of_its_own_case() {
    let project = Project::empty();
    let lengths: String = (0..20_000).map(|item| format!("{}\n", 600_000 + item)).collect();
    project.write("data/a-large.txt", &format!("20000\n1000000\n{lengths}"));
    project.instance("b-small", 3, 10);
    let peaks = |jobs: u8| {
        let done = project.run(&format!("run data -v mbv --format json --jobs {jobs}")).ends(0, "");
        Vec::from_iter(done.json().iter().map(|case| case["peak_memory"].as_u64().unwrap()))
    };
    let (alone, together) = (peaks(1), peaks(2));
    assert!(alone == together && alone[0] > 20_000 * 8 && alone[1] < 20_000, "{alone:?}");
}

#[test]
fn a_number_with_a_threshold_may_neither_rise_nor_vanish() {
    let project = Project::accepted();
    let gated = |name: &str| format!("{SUITE}gate: {{numbers: {{{name}: 10%}}}}");
    project.answer_all(json!({"columns": 200, "lp_seconds": 0.5}));
    project.write("suite.yaml", &gated("colums"));
    project.run(CHECK).ends(2, "never reported; these are: columns, lp_seconds");
    project.run("accept suite.yaml").ends(2, "no baseline was written");
    project.write("suite.yaml", &gated("columns"));
    project.run(CHECK).ends(0, "A baseline lacks `columns`");
    project.run("accept suite.yaml").ends(0, "");
    assert!(project.read(FILE).ends_with("\tcolumns=200\n"));
    for (columns, code, said) in
        [(220, 0, "PASSED"), (221, 1, "mean `columns` +10.5%"), (-1, 2, "is negative")]
    {
        project.answer_all(json!({"columns": columns, "lp_seconds": 50}));
        project.run(CHECK).ends(code, said);
    }
    project.answer_all(json!({"columns": 100}));
    project.answer(3, json!({"columns": 400}));
    project.run(CHECK).ends(1, "i3: `columns` 200 → 400");
    project.answer(3, json!({}));
    project.run(CHECK).ends(2, "i3: it no longer reports `columns`");
}

#[test]
fn over_seeds_a_number_is_allowed_its_luck_and_no_counter_may_go_missing() {
    let project = Project::accepted();
    let suite = SUITE.replace("'{instance}'", "'{instance}', '{seed}'");
    project.write("suite.yaml", &format!("{suite}gate: {{numbers: {{columns: 2%}}}}"));
    let solver = |changes: &str| {
        let answer = r#"{"status": "optimal", "nodes": %s, "columns": %s,
            "packing": [{"count": %s, "lengths": [6]}]}"#;
        let draw = "draw=$(($2 / stream % 1000)) nodes=$((9000 + draw)); [ $draw -ge $mute ] || nodes=null";
        let print = format!("printf '{answer}' $nodes $((columns + draw)) $items");
        let start = "read items < \"$1\"; stream=1 columns=1000 mute=0";
        project.write("solve.sh", &format!("{start}; {changes}; {draw}; {print}"));
    };
    solver(":");
    project.run("accept suite.yaml --seeds 12").ends(0, "");
    for (changes, code, said) in [
        ("stream=7", 0, "PASSED"),
        ("stream=7 columns=2000", 1, "mean `columns` +"),
        ("stream=7 mute=300", 2, "with seed"),
    ] {
        solver(changes);
        project.run(CHECK).ends(code, said);
    }
}
