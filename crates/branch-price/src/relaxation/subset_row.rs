//! Separation of subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger) on up to three items.
//!
//! If a set of items has an odd total demand, some bin holds an odd number of them. The cut is
//! violated exactly when the patterns that do so have a total value below one.

use cutbench_solver::{Budget, Parameter};

use crate::node::{Cut, Node};
use crate::state::{SolveState, Switch};

pub const SUBSET_ROW: Switch =
    Switch { name: "subsetrow", summary: "Add subset-row cuts on up to three items." };
pub const CUTS_PER_ROUND: Parameter =
    Parameter::whole("cuts_per_round", 20, 1..=300, "Most subset-row cuts from one round");

/// How many cuts of one round may share an item.
const SHARES: u32 = 2;
/// A cut is worth adding if its odd patterns have a value below this.
const LIMIT: f64 = 0.9;
/// An item is tried with this many others, those that it meets most.
const NEIGHBOURS: usize = 30;

/// Adds the most violated cuts to the node, and says whether there were any.
pub fn separate(run: &mut SolveState, node: &mut Node) -> bool {
    let mut found = violated(node, &mut run.budget);
    found.sort_unstable();
    found.dedup();
    let mut uses = vec![0; node.items.len()];
    let before = node.cuts.len();
    let most = before + run.values.whole(&CUTS_PER_ROUND) as usize;
    for (_, set) in found {
        debug_assert!(set.is_sorted_by(|a, b| a < b), "a cut lists each item once, in order");
        debug_assert!(set.iter().map(|&item| node.items[item].demand).sum::<u64>() % 2 == 1);
        let wanted = node.cuts.len() < most && set.iter().all(|&item| uses[item] < SHARES);
        if wanted && node.add_cut(Cut::new(set.iter().map(|&item| (item, 1)).collect(), 2)) {
            set.iter().for_each(|&item| uses[item] += 1);
        }
    }
    node.cuts.len() > before
}

/// The LP solution, reduced to which items each pattern holds in odd number.
struct Parities {
    /// For each pattern, those items and its value.
    patterns: Vec<(Vec<usize>, f64)>,
    /// For each item, those patterns, and the sum of their values.
    holders: Vec<Vec<usize>>,
    odd: Vec<f64>,
}

impl Parities {
    fn new(node: &Node) -> Self {
        let count = node.items.len();
        let (mut patterns, mut holders, mut odd) =
            (Vec::new(), vec![Vec::new(); count], vec![0.0; count]);
        for (pattern, value) in node.support() {
            let items: Vec<usize> =
                pattern.iter().filter(|entry| entry.1 % 2 == 1).map(|entry| entry.0).collect();
            for &item in &items {
                holders[item].push(patterns.len());
                odd[item] += value;
            }
            patterns.push((items, value));
        }
        Self { patterns, holders, odd }
    }

    /// The items that are odd with this one most, and the value of those patterns.
    /// `shared` is scratch space, all zeros before and after.
    fn neighbours(
        &self,
        item: usize,
        shared: &mut [f64],
        budget: &mut Budget,
    ) -> Vec<(usize, f64)> {
        let mut others = Vec::new();
        for (items, value) in self.holders[item].iter().map(|&holder| &self.patterns[holder]) {
            budget.spend(10 * items.len() as u64);
            for &other in items.iter().filter(|&&other| other != item) {
                others.extend((shared[other] == 0.0).then_some(other));
                shared[other] += value;
            }
        }
        let mut list: Vec<_> =
            others.into_iter().map(|other| (other, std::mem::take(&mut shared[other]))).collect();
        list.sort_by(|a, b| b.1.total_cmp(&a.1));
        list[..list.len().min(NEIGHBOURS)].to_vec()
    }

    /// The value of the patterns that hold an odd number of the items of a set.
    fn odd_value(&self, set: &[usize], budget: &mut Budget) -> f64 {
        let mut all: Vec<usize> =
            set.iter().flat_map(|&item| self.holders[item].iter().copied()).collect();
        budget.spend(50 + 10 * all.len() as u64);
        all.sort_unstable();
        let groups = all.chunk_by(|a, b| a == b).filter(|group| group.len() % 2 == 1);
        groups.map(|group| self.patterns[group[0]].1).sum()
    }
}

/// Sets of items, each after the value of its odd patterns in millionths.
fn violated(node: &Node, budget: &mut Budget) -> Vec<(u64, Vec<usize>)> {
    let (parities, count) = (Parities::new(node), node.items.len());
    let (odd, mut shared) = (&parities.odd, vec![0.0; count]);
    let lists = (0..count)
        .map(|item| (!budget.exhausted()).then(|| parities.neighbours(item, &mut shared, budget)));
    let Some(neighbours) = lists.collect::<Option<Vec<_>>>() else { return Vec::new() };
    let mut found = Vec::new();
    let mut consider = |set: &[usize], budget: &mut Budget| {
        if set.iter().map(|&item| node.items[item].demand).sum::<u64>() % 2 == 1 {
            let (value, mut set) = (parities.odd_value(set, budget), set.to_vec());
            set.sort_unstable();
            found.extend((value < LIMIT).then_some(((value * 1e6 + 0.5) as u64, set)));
        }
    };
    for first in 0..count {
        if budget.exhausted() {
            break;
        } else if odd[first] < LIMIT && node.items[first].demand > 1 {
            consider(&[first], budget);
        }
        neighbours[first].iter().for_each(|&(other, value)| shared[other] = value);
        // Inclusion and exclusion over pairs rules out most sets cheaply.
        for &(middle, left) in &neighbours[first] {
            let pair = odd[first] + odd[middle] - 2.0 * left;
            if pair < LIMIT {
                consider(&[first, middle], budget);
            }
            budget.spend(2 * neighbours[middle].len() as u64);
            for &(last, right) in neighbours[middle].iter().filter(|entry| entry.0 > first) {
                if pair + odd[last] - 2.0 * (right + shared[last]) < LIMIT {
                    consider(&[first, middle, last], budget);
                }
            }
        }
        neighbours[first].iter().for_each(|&(other, _)| shared[other] = 0.0);
    }
    debug_assert!(shared.iter().all(|&value| value == 0.0));
    found
}
