//! Diving: fix patterns of the LP solution, generate columns for what is left, and repeat.
//! Where that gets stuck, a short tree search takes over from the last few steps.

use cutbench_solver::Packing;

use crate::generation::{Goal, Relaxed, relax};
use crate::node::{Node, Pattern};
use crate::parameters::{DIVE_BATCH, DIVE_FAILURES, DIVE_NODES, DIVE_NOISE};
use crate::rounding::{fraction, round, whole_bins};
use crate::run::SolveState;
use crate::tree::search;

/// The most steps, and bytes, that are kept to back up to.
const PATH_STEPS: usize = 30;
const PATH_BYTES: u64 = 100 << 20;

/// Dives from a solved node for a packing that meets the lower bound. Says whether the best
/// packing improved.
pub fn dive(run: &mut SolveState, start: &Node, shuffled: bool) -> bool {
    let (target, before) = (run.lower_bound, run.best.bins());
    let mut path = vec![start.clone()];
    if shuffled {
        // With large demands, taking all whole bins may lose the optimum: leave a way back.
        let (bins, left) = whole_bins(start, 1 + run.restarts as u64);
        if 2 * bins.bins() > target - start.fixed_bins {
            path.extend(step(run, start, bins, &left));
        }
    }
    let noise = if shuffled { run.values.real(&DIVE_NOISE) } else { 0.0 };
    descend(run, &mut path, noise);
    let end = run.nodes + run.values.whole(&DIVE_NODES);
    let mut searched_bins = 0;
    for mut node in path.drain(1..).rev() {
        if run.over() || run.nodes >= end {
            break;
        } else if target - node.fixed_bins > searched_bins + searched_bins / 3 {
            searched_bins = target - node.fixed_bins;
            node.loose = false;
            search(run, &mut node, end - run.nodes);
        }
    }
    run.best.bins() < before
}

/// The dive that the tree makes from its nodes.
pub fn shuffled_dive(run: &mut SolveState, start: &Node) -> bool {
    dive(run, start, true)
}

fn descend(run: &mut SolveState, path: &mut Vec<Node>, noise: f64) {
    let mut failed: Vec<Pattern> = Vec::new();
    let (mut share, mut failures) = (run.values.real(&DIVE_BATCH), 0);
    let most_failures = run.values.whole(&DIVE_FAILURES);
    // Whether to round nothing up as long as there are whole bins.
    let mut careful = path.len() == 1;
    while let Some(node) = path.last().filter(|_| !run.over() && failures < most_failures) {
        let (mut bins, mut left) = whole_bins(node, 0);
        let whole = bins.bins();
        let mut rounded = Vec::new();
        if whole == 0 || !careful {
            let open = (run.lower_bound - node.fixed_bins).saturating_sub(whole);
            let batch = (share * open as f64) as usize;
            for (value, pattern) in candidates(run, node, noise, &failed) {
                let stocked = pattern.iter().all(|&(item, copies)| left[item] >= copies);
                if rounded.is_empty() || rounded.len() < batch && value > 0.5 && stocked {
                    node.pack(pattern, 1, &mut left, &mut bins);
                    rounded.push(pattern.clone());
                }
            }
        }
        let only_whole = bins.bins() == whole;
        if bins.bins() == 0 {
            return;
        } else if let Some(child) = step(run, node, bins, &left) {
            failed.clear();
            careful = false;
            if path.len() > PATH_STEPS.min((PATH_BYTES / (1 + child.size())) as usize).max(1) {
                path.remove(1);
            }
            path.push(child);
        } else if only_whole {
            return;
        } else {
            (share, careful) = (share / 3.0, true);
            if rounded.len() == 1 {
                failures += 1;
                failed.append(&mut rounded);
            }
        }
    }
}

/// Fixes `bins`, and returns the child if its LP still meets the lower bound.
fn step(run: &mut SolveState, node: &Node, bins: Packing, left: &[u64]) -> Option<Node> {
    let mut child = node.fix(bins, left);
    let open = relax(run, &mut child, Goal::Reach) == Relaxed::Open;
    if open || run.best.bins() > run.lower_bound + 1 {
        round(run, &child);
    }
    open.then_some(child)
}

/// The patterns with a fractional value, and that fraction, roughly from large to small.
fn candidates<'a>(
    run: &mut SolveState,
    node: &'a Node,
    noise: f64,
    failed: &[Pattern],
) -> Vec<(f64, &'a Pattern)> {
    let fractions = node.support().map(|(pattern, value)| (fraction(value), pattern));
    let usable =
        fractions.filter(|(fraction, pattern)| *fraction > 0.0 && !failed.contains(pattern));
    let mut ranked: Vec<_> =
        usable.map(|entry| (entry.0 + noise * run.random.unit(), entry)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().map(|(_, entry)| entry).collect()
}
