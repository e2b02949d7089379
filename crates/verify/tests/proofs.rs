//! Proofs as input, and the model that VeriPB takes on trust.

use cutbench_verify::{Fault, Order, check_proof, export_for_veripb};

/// The example of `docs/proof-format.md`.
fn example() -> (Order, &'static str) {
    // Read as the test runs, so that an edit to the page rebuilds nothing.
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/proof-format.md");
    let page = std::fs::read_to_string(page).unwrap().leak();
    let text = page.split("```").find_map(|block| block.strip_prefix("text\n")).unwrap();
    (Order::new(30, [(15, 3), (10, 5), (6, 9)]), text)
}

fn refusal(order: &Order, text: &str) -> (Fault, String) {
    let rejection = check_proof(order, text, &mut |_| false).unwrap_err();
    (rejection.fault, rejection.to_string())
}

#[test]
fn the_example_is_valid_with_either_line_ending() {
    let (order, text) = example();
    for text in [text.into(), text.replace('\n', "\r\n")] {
        assert_eq!(check_proof(&order, &text, &mut |_| false).map(|proven| proven.bound), Ok(6));
    }
}

#[test]
fn a_proof_that_is_cut_off_anywhere_is_unreadable() {
    let (order, text) = example();
    for end in 0..text.trim_end().len() {
        assert_eq!(refusal(&order, &text[..end]).0, Fault::Unreadable, "{end}");
    }
}

#[test]
fn each_refusal_names_its_line_and_cause() {
    use Fault::{Invalid, TooLarge, Unreadable};
    let (order, _) = example();
    for (steps, fault, words) in [
        ("", Invalid, "line 4: the proof ends, but a branch is open"),
        ("guess 1", Unreadable, "line 3: \"guess\" is not a rule"),
        ("bound 1:1.5", Unreadable, "found \"1.5\""),
        ("bound 2:1 1:1", Unreadable, "must rise"),
        ("bound 0:1", Unreadable, "count from 1"),
        ("bound ; cut 1 0 1:1", Unreadable, "divisor"),
        ("pair 1 1 4 4", Unreadable, "too many words"),
        ("bound 4:1", Invalid, "there is no item 4"),
        ("bound 1:1 ; counts 1:1", Invalid, "no `count` at depth 1"),
        ("bound 1:15 2:10 3:6", Invalid, "the bin [1:2] is worth 30, above 29"),
        ("bound 1:9223372036854775807", TooLarge, "2^61"),
        ("certificate 30 1:15 2:10 3:6", Invalid, "fit in the bins"),
        ("fix 1 2 1", Invalid, "does not dominate"),
        ("count 0 1:1\npair 1 2 4", Invalid, "line 4: `pair` cannot follow"),
        ("pair 1 2 1", Invalid, "another length"),
    ] {
        let (found, message) =
            refusal(&order, &format!("cutbench-proof 1\nneeds 6\n{steps}\nend\n"));
        assert!(found == fault && message.contains(words), "{steps}: {found:?} {message}");
    }
    assert!(refusal(&order, "cutbench-proof 2\nneeds 6\nend").1.contains("only version 1"));
    let packed =
        refusal(&Order::new(10, [(10, 1)]), "cutbench-proof 1\nneeds 2\nfix 1 1\nbound\nend");
    assert_eq!(packed, (Invalid, "line 4: no item is left, so there is a packing".into()));
}

#[test]
fn the_checker_follows_the_page_in_its_corners() {
    for (capacity, demands, needs, steps) in [
        // A new item conflicts with itself only if it has another conflict.
        (10, &[(6, 4), (2, 2)][..], 4, "pair 2 2 3\nfix 1 1 3\nbound 1:1\nbound 1:1"),
        // With negative spare room no bin is possible, so any is dominant.
        (8, &[(5, 2), (4, 2)], 3, "fix 2 2\nbound"),
        // Items of one length have values of their own.
        (10, &[(6, 4), (4, 1), (2, 2)], 4, "pair 3 3 4\ncertificate 2 1:2 2:0 4:0\nbound 1:1"),
    ] {
        let text = format!("cutbench-proof 1\nneeds {needs}\n{steps}\nend");
        let checked = check_proof(&Order::new(capacity, demands.to_vec()), &text, &mut |_| false);
        assert_eq!(checked.map(|proven| proven.bound), Ok(needs), "{steps}");
    }
}

#[test]
fn blank_lines_and_comments_count_towards_the_budget() {
    for filler in ["\n", "#\n"] {
        let text = format!("cutbench-proof 1\nneeds 6\n{}end", filler.repeat(100_000));
        let mut work = 0;
        let checked = check_proof(&example().0, &text, &mut |ticks| {
            work += ticks;
            work > 10_000
        });
        assert!(checked.is_err_and(|stop| stop.fault == Fault::OutOfBudget && stop.line < 1000));
    }
}

#[test]
fn endless_splits_and_a_spent_budget_stop_the_check() {
    let (order, text) = example();
    let endless = format!("cutbench-proof 1\nneeds 6\n{}end", "count 0 1:1\n".repeat(100_000));
    assert_eq!(refusal(&order, &endless).0, Fault::TooLarge);
    for (words, times, cause) in
        [(";cut 0 1 1:1", 10_001, "10,000 cuts"), (" 1", 1 << 24, "32 MiB")]
    {
        let long = format!("cutbench-proof 1\nneeds 6\nbound{}\nend", words.repeat(times));
        let (fault, message) = refusal(&order, &long);
        assert!(fault == Fault::TooLarge && message.contains(cause), "{message}");
    }
    assert_eq!(check_proof(&order, text, &mut |_| true).unwrap_err().fault, Fault::OutOfBudget);
}

struct Arc {
    tail: String,
    head: String,
    items: Vec<(usize, i64)>,
}

/// The arcs of a path from `node` that takes exactly these copies and ends a bin.
fn path(arcs: &[Arc], node: &str, left: &[i64]) -> Option<Vec<usize>> {
    if node.starts_with(&format!("{}/", left.len())) && left.iter().all(|&copies| copies == 0) {
        return Some(Vec::new());
    }
    arcs.iter().enumerate().filter(|(_, arc)| arc.tail == node).find_map(|(index, arc)| {
        let mut left = left.to_vec();
        arc.items.iter().for_each(|&(item, copies)| left[item - 1] -= copies);
        let fits = left.iter().all(|&copies| copies >= 0);
        Some([vec![index], fits.then(|| path(arcs, &arc.head, &left))??].concat())
    })
}

/// The constraints are linear, so what holds for each bin alone holds for a packing.
#[test]
fn every_bin_is_a_path_that_counts_once_with_its_items_and_keeps_the_flow() {
    let (order, text) = example();
    let mut cases = vec![(order, text.to_owned(), 30, vec![(15, 3), (10, 5), (6, 9)], 1)];
    // Four items above half a bin do not fit in three, however much room is to spare.
    let demands = vec![(17, 2), (16, 2), (5, 1), (3, 2), (2, 2)];
    for steps in ["bound 1:1 2:1", "count 0 2:1 4:1\nbound 1:1 2:1\nkeep 1 1:1 2:1\nbound"] {
        let text = format!("cutbench-proof 1\nneeds 4\n{steps}\nend");
        cases.push((Order::new(31, demands.clone()), text, 31, demands.clone(), 12));
    }
    for (order, text, capacity, demands, spare) in cases {
        let model = export_for_veripb(&order, &text, &mut |_| false).unwrap().model;
        let arc = |line: &str| {
            let words: Vec<&str> = line.strip_prefix("* a")?.split(' ').collect();
            let item = |word: &&str| {
                word.split_once(':').map(|(i, n)| (i.parse().unwrap(), n.parse().unwrap()))
            };
            let items = words[3..].iter().filter_map(item).collect();
            Some(Arc { tail: words[1].into(), head: words[2].into(), items })
        };
        let arcs: Vec<Arc> = model.lines().filter_map(arc).collect();
        let mut bins = vec![(Vec::new(), 0)];
        for &(length, demand) in &demands {
            let longer = |(bin, load): (Vec<i64>, u64)| {
                (0..=demand).map(move |n| ([&bin[..], &[n as i64]].concat(), load + n * length))
            };
            bins = bins.into_iter().flat_map(longer).collect();
        }
        bins.retain(|(_, load)| (capacity - spare..=capacity).contains(load));
        assert!(bins.len() >= 3);
        for (bin, _) in bins {
            let used = path(&arcs, "start", &bin).unwrap_or_else(|| panic!("no path for {bin:?}"));
            let used: Vec<String> = used.iter().map(|index| format!("a{index}_0")).collect();
            for (row, line) in model.lines().filter(|line| !line.starts_with('*')).enumerate() {
                let words: Vec<&str> = line.split(' ').collect();
                let terms =
                    words.chunks(2).filter(|term| used.iter().any(|name| term.ends_with(&[name])));
                let sum: i64 = terms.map(|term| term[0].parse::<i64>().unwrap()).sum();
                match row.checked_sub(1).map(|item| bin.get(item)) {
                    None => assert_eq!(sum, 1),
                    Some(Some(&copies)) => assert_eq!(sum, copies),
                    Some(None) => assert!(sum == 0 || sum > 0 && line.contains(">= 0"), "{line}"),
                }
            }
        }
    }
}
