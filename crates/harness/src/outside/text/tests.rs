use super::*;

fn patterns(pairs: &[(&str, &str)]) -> Result<Patterns, (String, String)> {
    Patterns::new(&pairs.iter().map(|&(key, text)| (key.into(), text.into())).collect())
}

fn instance() -> Instance {
    Instance::new(2000, [(1200, 1), (500, 1), (300, 2)]).unwrap()
}

/// What one pattern reads from a line, beside a pattern for the bins.
fn number(key: &str, pattern: &str, line: &str) -> Result<f64, String> {
    let patterns = patterns(&[("bins", r"Z ?= ?(\d+)"), (key, pattern)]).unwrap();
    let printed = patterns.read(&format!("Z=2\n{line}\n"), &instance())?;
    let nodes = printed.answer.counters().0.map(|nodes| nodes as f64);
    nodes.or(printed.numbers.get(key).copied()).ok_or("no match".into())
}

#[test]
fn a_count_is_read_whole_wherever_the_group_cuts_it() {
    let groupings = ["1,200,000", "1.200.000", "1_200_000", "1'200'000", "1 200 000"];
    let others = ["1\u{202f}200\u{202f}000", "1.2e+06", "12E5", "1200000.0", "1199999.9999999"];
    for printed in groupings.iter().chain(&others).chain(&["\x1b[1;32m1,200\x1b(B\x1b[m,000"]) {
        for pattern in [r"(\d+) nodes", r"took (\d+)", r".*(\d+) nodes", r"took ([\d,.]+).*done"] {
            let read = number("nodes", pattern, &format!("took {printed} nodes, done"));
            assert_eq!(read, Ok(1.2e6), "{pattern} on {printed}");
        }
    }
    assert_eq!(number("nodes", r"nodes: (\d+)", "nodes: 1.2M"), Ok(1.2e6));
    assert_eq!(number("nodes", r"nodes: (\d+),", "nodes: 1,200, time: 3"), Ok(1200.0));
}

#[test]
fn any_other_number_keeps_its_sign_and_its_exponent() {
    for (printed, value) in [("-2.5e-03", -0.0025), (".5", 0.5), ("1,234.5", 1234.5)] {
        assert_eq!(number("gap", r"(\d+)%", &format!("gap: {printed}%")), Ok(value));
    }
    assert_eq!(number("peak", r"peak (\d+)", "peak 12M"), Ok(12.0));
}

#[test]
fn fields_side_by_side_stay_apart() {
    for (pattern, line) in [
        (r"^\d+,(\d+)$", "18,345"),
        (r"^a,\d*,?(\d+)$", "a,18,345"),
        (r"^(\d+),", "345,120,0.25"),
        (r"^(\d+) ", "345 120 0.25"),
        (r"(\d+) nodes", "Z = 2 345 nodes"),
        (r"_(\d+)$", "run_12_345"),
        (r"(\d+)\.\d+ nodes", "345.5 nodes"),
        (r"(\d+) nodes", "searching...345 nodes"),
        (r"\x1b\[1m(\d+)", "\x1b[1m345\x1b[0m"),
    ] {
        assert_eq!(number("nodes", pattern, line), Ok(345.0), "{pattern} on {line}");
    }
    assert_eq!(number("minutes", r"(\d+)m", "\x1b[32mdone"), Err("no match".into()));
}

#[test]
fn what_may_be_one_number_or_two_is_refused() {
    for printed in ["1 200", "12,34,567", "0,25", "1.2.3", "1.200", "17.5"] {
        let cause = number("nodes", r"(\d+) nodes", &format!("{printed} nodes")).unwrap_err();
        assert!(cause.contains(&format!("`{printed}`")), "{cause}");
    }
    assert!(number("nodes", r"nodes=(\d+)", "nodes=1,200,time=3").is_err());
    assert_eq!(number("nodes", r"([\d ]+) nodes", "1 200 nodes"), Ok(1200.0));
}

#[test]
fn the_last_number_counts_and_a_limit_overrules_the_word_optimal() {
    let keys = [("optimal", "^Optimal"), ("limit", "time is up"), ("bins", r"Z=(\d+)|(\d+) bins$")];
    let read = |stdout| {
        let answer = patterns(&keys).unwrap().read(stdout, &instance()).map(|found| found.answer);
        answer.map(|answer| (answer.status.unwrap(), answer.bins.and_then(|n| n.0.scaled(0))))
    };
    assert_eq!(read("Z=9 Z=8\rOptimal: 7 bins\r\n"), Ok((Status::Optimal, Some(7))));
    assert_eq!(read("time is up\nOptimal Z=9 Z=8"), Ok((Status::Limit, Some(8))));
    assert_eq!(read("time is up"), Ok((Status::Limit, None)));
    assert!(read("Optimal").is_err() && read("usage: solver FILE").is_err());
}

#[test]
fn a_packing_ends_at_its_mark_or_once_it_holds_every_item() {
    let sizes = |starts: Option<&str>, stdout: &str| {
        let mut keys = vec![("bin", r"\d:(.*)")];
        keys.extend(starts.map(|starts| ("packing_starts", starts)));
        let packings = patterns(&keys).unwrap().packings(&Output::new(stdout), &instance());
        packings.into_iter().map(|packing| packing.unwrap().len()).collect::<Vec<_>>()
    };
    assert_eq!(sizes(None, "1: 1,200\n2: 500\n3: 300,300\n4:\n1: 1,200, 500\n2: 300 300"), [4, 2]);
    assert_eq!(sizes(None, "1: 1200\n2: 500 300\n1: 1200 500\n2: 300 300"), [4]);
    assert_eq!(sizes(Some("^1:"), "1: 1200\n2: 500\n3: 300\n1: 1200 500\n2: 300 300"), [0, 3, 2]);
}

#[test]
fn a_pattern_that_cannot_work_is_refused() {
    for (key, text, cause) in [
        ("bins", "Z = (", "unclosed group"),
        ("bins", r"Z = \d+", "needs a group"),
        ("optimel", "Optimal", "did you mean `optimal`"),
        ("optimal", "", "matches any output"),
        ("nodes", r"(\d+)", "needs a pattern for `bins`"),
        ("packing_starts", "^new", "needs a pattern for `bin`"),
    ] {
        assert!(patterns(&[(key, text)]).unwrap_err().1.contains(cause), "{key}: {text}");
    }
}
