//! Branching on a pair of items, after Ryan and Foster, extended to demands as by da Silva and
//! Schouery.
//!
//! Either some bin holds both items, and then one copy of each can be glued into a new item; or no
//! bin does, and then all their copies conflict.

use crate::node::{Column, Item, Node, copies_of};
use crate::parameters::{BRANCH_NOISE, HISTORY_WEIGHT};
use crate::rounding::fraction;
use crate::run::SolveState;
use crate::switches::Switch;

/// The lengths of two items, which name the pair across nodes.
pub type Lengths = (u64, u64);

/// Only this many of a pattern's longest items are paired, so that the list stays short.
const PAIRED: usize = 12;
/// A pair scores its longer length, as a share of the capacity, plus these multiples of the
/// shorter and of its distance from a whole value. No one choice suits all instances, so the
/// restarts take turns.
const STYLES: [(f64, f64); 2] = [(1.0, 0.05), (0.3, 0.5)];

/// The pair to branch on, unless no two items may share a bin.
pub fn choose_pair(run: &mut SolveState, node: &Node) -> Option<(usize, usize)> {
    pair_of_solution(run, node).or_else(|| {
        let count = node.items.len();
        let mut pairs =
            (0..count).flat_map(|first| (first..count).map(move |second| (first, second)));
        pairs.find(|&(first, second)| {
            run.budget.spend(1);
            node.may_share(first, second)
        })
    })
}

/// The best pair among those in the patterns of the LP solution.
fn pair_of_solution(run: &mut SolveState, node: &Node) -> Option<(usize, usize)> {
    let mut pairs: Vec<((usize, usize), f64)> = Vec::new();
    for (pattern, value) in node.support() {
        let longest = &pattern[..pattern.len().min(PAIRED)];
        for (at, &(first, copies)) in longest.iter().enumerate() {
            pairs.extend((copies > 1).then_some(((first, first), value * (copies / 2) as f64)));
            for &(second, others) in &longest[at + 1..] {
                pairs.push(((first, second), value * copies.min(others) as f64));
            }
        }
    }
    run.budget.spend(40 * pairs.len() as u64);
    pairs.sort_by_key(|entry| entry.0);
    let remembers = run.on(Switch::History);
    let (shorter, evenness) = STYLES[run.restarts % STYLES.len()];
    let history = run.values.real(&HISTORY_WEIGHT);
    // Without chance, a restart would tend to repeat the last start.
    let noise = run.values.real(&BRANCH_NOISE);
    let scored = pairs.chunk_by(|a, b| a.0 == b.0).map(|group| {
        let (first, second) = group[0].0;
        let together = fraction(group.iter().map(|entry| entry.1).sum());
        let balance = together.min(1.0 - together);
        let lengths = (node.items[first].length, node.items[second].length);
        let closed = if remembers { run.closed_by.get(&lengths).copied().unwrap_or(0) } else { 0 };
        let size = (lengths.0 as f64 + shorter * lengths.1 as f64) / node.capacity as f64;
        let luck = if run.restarts > 0 { noise * run.random.unit() } else { 0.0 };
        let score = size + evenness * balance + history * (closed as f64).sqrt() + luck;
        (if balance > 1e-4 { score } else { size - 2.0 }, closed > 0, (first, second))
    });
    let (_, known, pair) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    debug_assert!(node.may_share(pair.0, pair.1), "a column breaks a decision");
    run.count(Switch::History, known, 0);
    Some(pair)
}

impl Node {
    /// Whether a bin may hold both items. Only such a pair makes two smaller subproblems.
    fn may_share(&self, first: usize, second: usize) -> bool {
        self.items[first].length + self.items[second].length <= self.capacity
            && !self.conflict(first, second)
            && (first != second || self.items[first].demand > 1)
    }

    /// The subproblem in which no bin holds both items.
    pub fn separate(mut self, first: usize, second: usize) -> Self {
        for (one, other) in [(first, second), (second, first)] {
            insert(&mut self.items[one].conflicts, other);
        }
        self.tidy();
        debug_assert!(self.conflict(first, second) && self.conflict(second, first));
        self
    }

    /// The subproblem in which some bin holds both items.
    pub fn glue(&self, first: usize, second: usize) -> Self {
        debug_assert!(self.may_share(first, second));
        let mut child = self.clone();
        let (a, b) = (&self.items[first], &self.items[second]);
        let mut conflicts = a.conflicts.clone();
        b.conflicts.iter().for_each(|&other| insert(&mut conflicts, other));
        let solitary = conflicts.contains(&first) || conflicts.contains(&second);
        let mut parts = sum(a.parts.iter().chain(b.parts.iter()).copied().collect());
        parts.reverse();
        // Gluing the same pair again raises a demand, so that the LP does not grow.
        let twin = self.items.iter().enumerate().position(|(index, item)| {
            *item.parts == *parts
                && item.conflicts == conflicts
                && self.conflict(index, index) == solitary
        });
        let glued = twin.unwrap_or(self.items.len());
        if twin.is_none() {
            conflicts.iter().for_each(|&other| child.items[other].conflicts.push(glued));
            conflicts.extend(solitary.then_some(glued));
            let (length, dual, parts) = (a.length + b.length, a.dual + b.dual, parts.into());
            child.items.push(Item {
                length,
                demand: 0,
                parts,
                conflicts,
                dual,
                basic_helpers: [false; 3],
            });
            for cut in &mut child.cuts {
                let weight = copies_of(&cut.weights, first) + copies_of(&cut.weights, second);
                cut.weights.extend((weight > 0).then_some((glued, weight)));
            }
        }
        child.items[glued].demand += 1;
        child.items[first].demand -= 1;
        child.items[second].demand -= 1;
        for column in &self.columns {
            let needed = 1 + u64::from(first == second);
            if [first, second].iter().all(|&item| copies_of(&column.pattern, item) >= needed) {
                let mut pattern = column.pattern.clone();
                for (index, copies) in &mut pattern {
                    *copies -= u64::from(*index == first) + u64::from(*index == second);
                }
                pattern.push((glued, 1));
                child.columns.push(Column { pattern: sum(pattern), value: column.value });
            }
        }
        child.tidy();
        let copies = |node: &Self| node.items.iter().map(|item| item.demand).sum::<u64>();
        debug_assert_eq!(copies(&child) + 1, copies(self), "gluing makes one item of two");
        debug_assert_eq!(child.total_length(), self.total_length());
        child
    }
}

/// Sorts by key, adds up the counts of equal keys and drops zeros.
fn sum<Key: Ord>(mut counts: Vec<(Key, u64)>) -> Vec<(Key, u64)> {
    counts.sort_unstable();
    counts.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
        next.0 == kept.0
    });
    counts.retain(|entry| entry.1 > 0);
    counts
}

fn insert(set: &mut Vec<usize>, item: usize) {
    if let Err(at) = set.binary_search(&item) {
        set.insert(at, item);
    }
}
