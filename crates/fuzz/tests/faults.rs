//! Cuts and solvers with one fault each, in this process.

use std::sync::atomic::{AtomicU64, Ordering};

use cutbench_branch_price::{BranchPrice, SWITCHES};
use cutbench_fuzz::internal::{Campaign, Event, Finding, Kind, Lab, Tally};
use cutbench_harness::Registry;
use cutbench_harness::internal::Allowance;
use cutbench_solver::{Budget, Column, Cut, CutSpec, Hook, Node};

#[derive(Clone, Copy)]
struct Bound(fn(&Node, &mut Budget) -> u64);

impl Cut for Bound {
    fn hooks(&self) -> &'static [Hook] {
        &[Hook::Bound]
    }

    fn bound(&mut self, node: &Node, budget: &mut Budget) -> u64 {
        self.0(node, budget)
    }
}

/// `maximal`, with its limit cut to 32 bits.
struct Narrow;

impl Cut for Narrow {
    fn hooks(&self) -> &'static [Hook] {
        &[Hook::Waste]
    }

    fn waste_below(&mut self, node: &Node, column: &Column, _: &mut Budget) -> u64 {
        let items = node.items();
        items.last_before(column.next).map_or(u64::MAX, |slot| items.length(slot) % (1 << 32))
    }
}

/// Of two equal items it keeps the later one, where the rule for cuts asks for the earlier.
struct Later;

impl Cut for Later {
    fn hooks(&self) -> &'static [Hook] {
        &[Hook::Drop]
    }

    fn drops(&mut self, node: &Node, column: &Column, _: &mut Budget) -> bool {
        let (items, [_, .., last]) = (node.items(), column.picks) else { return false };
        column.next == items.end()
            && items.length(items.first_from(last.slot + 1)) == items.length(last.slot)
    }
}

fn longer_than(node: &Node, twice: u64) -> u64 {
    node.items().iter().filter(|kind| 2 * kind.length > twice).map(|kind| kind.demand).sum()
}

static CALLS: AtomicU64 = AtomicU64::new(0);

const BOUNDS: [(&str, Bound); 6] = [
    ("halves", Bound(|node, _| longer_than(node, node.items().capacity()))),
    ("ties", Bound(|node, _| longer_than(node, node.items().capacity() - 1))),
    ("panics", Bound(|node, _| [0, 0][node.closed() as usize])),
    ("aborts", Bound(|node, _| if node.closed() > 1 { std::process::abort() } else { 0 })),
    (
        "drifts",
        Bound(|_, budget| {
            budget.spend(CALLS.fetch_add(1, Ordering::Relaxed) % 1000);
            0
        }),
    ),
    ("idle", Bound(|_, _| 0)),
];

fn built_in() -> Registry {
    let mut registry = Registry::default();
    let cuts = [cutbench_mbv::cuts(), cutbench_mukhacheva_kartak::cuts()].concat();
    cuts.into_iter().for_each(|cut| registry.add_cut(cut));
    registry.add_search("mk", "", cutbench_mukhacheva_kartak::VARIANT);
    registry.add_solver(("bp", ""), SWITCHES, true, |on| Box::new(BranchPrice::new(on)));
    registry
}

fn faults(name: &str, runs: Option<u64>) -> (Vec<Finding>, Tally) {
    let mut registry = built_in();
    registry.add_cut(CutSpec::new("narrow", "", |_| Narrow));
    registry.add_cut(CutSpec::new("later", "", |_| Later));
    for (name, bound) in BOUNDS {
        registry.add_cut(CutSpec::new(name, "", move |_| bound));
    }
    let lab = Lab::new(&registry, built_in(), "bp").unwrap();
    let subject = lab.subject(&registry.resolve(name, &[]).unwrap(), None, Default::default());
    let campaign = match runs {
        Some(runs) => Campaign::fuzz(subject, 1, Allowance::Cases(runs)),
        None => Campaign::fixed_pass(subject),
    };
    let mut found = Vec::new();
    let tally = campaign.run(2, &mut |event| {
        if let Event::Found(finding) = event {
            found.push(*finding);
        }
        Ok(())
    });
    (found, tally.unwrap())
}

#[track_caller]
fn only_fault(cut: &str, runs: Option<u64>, kind: Kind) -> Finding {
    let (mut found, _) = faults(&format!("mk+{cut}"), runs);
    let all: Vec<_> = found.iter().map(|finding| (finding.kind, finding.cuts.join(" "))).collect();
    assert_eq!(all, [(kind, cut.to_owned())]);
    assert!(found[0].instance.items() <= 10, "{:?}", found[0].instance);
    found.remove(0)
}

/// One test, since a campaign forks and no other thread may then be at work.
#[test]
fn each_fault_is_found_once_and_blamed_on_its_cut() {
    let (found, tally) = faults("mk+halves+idle", Some(150));
    assert!(found.is_empty() && tally.runs <= 150 && tally.audited > 0);
    assert!(tally.cuts["swap"].1 > 0 && tally.cuts["idle"].1 == 0);
    assert_eq!(faults("mk+halves+idle", Some(150)).1, tally);

    let ties = only_fault("ties", None, Kind::WrongClaim);
    assert!(ties.instance.lengths().any(|length| 2 * length == ties.instance.capacity()));
    assert_eq!(ties.refutation.map(|packing| packing.count()), ties.optimum);
    assert!(only_fault("narrow", None, Kind::WrongClaim).instance.capacity() > 1 << 32);
    assert!(only_fault("later", Some(150), Kind::UnsoundCut).misstep.is_some());
    assert!(only_fault("panics", Some(60), Kind::Crash).message.contains("faults.rs"));
    assert!(only_fault("aborts", Some(60), Kind::Crash).message.contains("SIGABRT"));
    only_fault("drifts", Some(60), Kind::Unrepeatable);

    let (both, _) = faults("mk+ties+narrow", Some(600));
    let mut blamed: Vec<String> = both.iter().map(|finding| finding.cuts.join(" ")).collect();
    blamed.sort();
    assert_eq!(blamed, ["narrow", "ties"]);
}
