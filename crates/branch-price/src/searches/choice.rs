//! The choice of the pair of items to branch on.

use cutbench_solver::Parameter;

use crate::node::Node;
use crate::relaxation::rounding::fraction;
use crate::state::{SolveState, Switch};

pub const HISTORY: Switch = Switch {
    name: "history",
    summary: "Branch first on pairs that have closed nodes, and restart the tree.",
};
pub const HISTORY_WEIGHT: Parameter = Parameter::real(
    "history_weight",
    0.15,
    0.0..=100.0,
    "Weight of the root of the number of nodes that a pair has closed",
);
pub const BRANCH_NOISE: Parameter = Parameter::real(
    "branch_noise",
    0.2,
    0.0..=100.0,
    "How far chance moves a pair's score after a restart",
);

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
    let remembers = run.on(HISTORY);
    let (shorter, evenness) = STYLES[run.board.restarts % STYLES.len()];
    let history = run.values.real(&HISTORY_WEIGHT);
    // Without chance, a restart would tend to repeat the last start.
    let noise = run.values.real(&BRANCH_NOISE);
    let scored = pairs.chunk_by(|a, b| a.0 == b.0).map(|group| {
        let (first, second) = group[0].0;
        let together = fraction(group.iter().map(|entry| entry.1).sum());
        let balance = together.min(1.0 - together);
        let lengths = (node.items[first].length, node.items[second].length);
        let closed =
            if remembers { run.board.closed_by.get(&lengths).copied().unwrap_or(0) } else { 0 };
        let size = (lengths.0 as f64 + shorter * lengths.1 as f64) / node.capacity as f64;
        let luck = if run.board.restarts > 0 { noise * run.random.unit() } else { 0.0 };
        let score = size + evenness * balance + history * (closed as f64).sqrt() + luck;
        (if balance > 1e-4 { score } else { size - 2.0 }, closed > 0, (first, second))
    });
    let (_, known, pair) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    debug_assert!(node.may_share(pair.0, pair.1), "a column breaks a decision");
    run.count(HISTORY, known, 0);
    Some(pair)
}
