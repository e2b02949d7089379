//! The search over a pool: cuts, and strong branching on the number of bins that hold a set.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::branch::{Branch, Pool};
use super::rows::holds;
use super::steps::Step;
use crate::node::{Column, Node, Pattern};
use crate::run::SolveState;
use crate::{lattice, subset_row};

/// The rounds of cuts at the root, and in other branches.
const ROUNDS: [u32; 2] = [20, 2];
/// A cut with this much slack is dropped.
const IDLE_SLACK: f64 = 0.1;
/// The sets whose two branches are solved before one is chosen.
const TRIALS: usize = 6;
/// Only this many of a pattern's longest items are paired, so that the list stays short.
const PAIRED: usize = 8;
/// A value this close to a whole number is one.
const WHOLE: f64 = 1e-3;
/// The most patterns in all open branches together: about 400 MB.
const MOST_OPEN: usize = 1 << 24;

/// How a search over a pool ended.
#[derive(Debug, PartialEq, Eq)]
pub enum Cover {
    /// No choice of the patterns meets the demands.
    Refuted,
    /// These patterns, each so many times, do.
    Found(Vec<(Pattern, u64)>),
    /// The ticks or the budget ran out, or the LP failed.
    Unknown,
}

/// Decides whether at most `bins` of the patterns meet the node's demands exactly. The node has
/// no conflicts. `write` gets the steps of the refutation, in the order of a proof.
pub fn refute_pool(
    run: &mut SolveState,
    node: &Node,
    patterns: &[Pattern],
    bins: u64,
    ticks: u64,
    write: &mut dyn FnMut(&Step),
) -> Cover {
    let deadline = run.budget.work().saturating_add(ticks);
    search(
        run,
        Pool { node, patterns: patterns.to_vec(), is_complete: true, bins, deadline },
        write,
    )
}

/// The same search over all patterns, with pricing in place of a list.
pub fn refute_by_pricing(
    run: &mut SolveState,
    node: &Node,
    bins: u64,
    ticks: u64,
    write: &mut dyn FnMut(&Step),
) -> Cover {
    let deadline = run.budget.work().saturating_add(ticks);
    let patterns = node.columns.iter().map(|column| column.pattern.clone()).collect();
    search(run, Pool { node, patterns, is_complete: false, bins, deadline }, write)
}

fn search(run: &mut SolveState, pool: Pool, write: &mut dyn FnMut(&Step)) -> Cover {
    let mut tree = Tree { scratch: pool.node.clone(), pool, closed_by: BTreeMap::new() };
    tree.search(run, write).unwrap_or(Cover::Unknown)
}

struct Tree<'a> {
    pool: Pool<'a>,
    /// Shows the separators a branch's solution.
    scratch: Node,
    /// How often a split on each set closed a branch at once.
    closed_by: BTreeMap<Pattern, u32>,
}

impl Tree<'_> {
    fn search(&mut self, run: &mut SolveState, write: &mut dyn FnMut(&Step)) -> Option<Cover> {
        let mut open = vec![self.solved(run, Branch::root(&self.pool))?];
        while let Some(mut branch) = open.pop() {
            run.nodes += 1;
            branch = self.tightened(run, branch)?;
            let is_closed = branch.is_closed();
            branch.steps.drain(..).for_each(|step| write(&step));
            if is_closed {
                continue;
            } else if open.len() * branch.left.len() > MOST_OPEN {
                return None;
            }
            let mut best: Option<(f64, Step, [Branch; 2])> = None;
            for (set, most) in self.candidates(run, &branch) {
                let sides =
                    [true, false].map(|more| branch.split(run, &self.pool, &set, most, more));
                let [more, fewer] = sides.map(|side| self.solved(run, side));
                let sides = [more?, fewer?];
                let closes = sides.iter().any(Branch::is_closed);
                *self.closed_by.entry(set.clone()).or_default() += u32::from(closes);
                let score = sides.iter().map(|side| self.progress(&branch, side)).product();
                if closes || best.as_ref().is_none_or(|best| score > best.0) {
                    best = Some((score, Step::Count(most, set), sides));
                }
                if closes {
                    break;
                }
            }
            let Some((_, step, sides)) = best else { return self.cover(&branch) };
            write(&step);
            open.extend(sides);
        }
        Some(Cover::Refuted)
    }

    fn solved(&mut self, run: &mut SolveState, mut branch: Branch) -> Option<Branch> {
        branch.solve(run, &mut self.pool).map(|()| branch)
    }

    /// Drops patterns and adds cuts, for some rounds.
    fn tightened(&mut self, run: &mut SolveState, mut branch: Branch) -> Option<Branch> {
        for _ in 0..ROUNDS[branch.depth().min(1)] {
            if branch.is_closed() {
                break;
            }
            branch.cuts.retain(|cut| cut.slack.is_none_or(|slack| slack < IDLE_SLACK));
            let column = |(index, value): (usize, f64)| Column {
                pattern: self.pool.patterns[index].clone(),
                value: Some(value),
            };
            self.scratch.columns = branch.support().map(column).collect();
            self.scratch.cuts.clone_from(&branch.cuts);
            let scratch = &mut self.scratch;
            let found = subset_row::separate(run, scratch) || lattice::separate(run, scratch);
            branch.narrow(run, &self.pool);
            if !found {
                break;
            }
            std::mem::swap(&mut branch.cuts, &mut self.scratch.cuts);
            branch = self.solved(run, branch)?;
        }
        Some(branch)
    }

    /// The share of the gap that a side closes, and a little for the patterns that it drops.
    fn progress(&self, branch: &Branch, side: &Branch) -> f64 {
        let gap = (self.pool.bins as f64 - branch.objective).max(1e-6);
        let dropped = 1.0 - side.left.len() as f64 / branch.left.len() as f64;
        (side.objective - branch.objective).max(0.0) / gap + 0.1 * dropped + 1e-6
    }

    /// Sets that a fractional number of bins hold, each with that number rounded down.
    fn candidates(&self, run: &mut SolveState, branch: &Branch) -> Vec<(Pattern, u64)> {
        let Pool { node, patterns, .. } = &self.pool;
        let balance = |value: f64| (value - value.round()).abs();
        let holders = |set: &Pattern| -> f64 {
            branch.support().filter(|entry| holds(&patterns[entry.0], set)).map(|e| e.1).sum()
        };
        let mut together: BTreeMap<Pattern, f64> = BTreeMap::new();
        for (index, value) in branch.support() {
            let longest = &patterns[index][..patterns[index].len().min(PAIRED)];
            run.budget.spend(100 * (longest.len() * longest.len()) as u64);
            for (at, &(first, copies)) in longest.iter().enumerate() {
                for &(second, _) in &longest[at + 1..] {
                    *together.entry(vec![(first, 1), (second, 1)]).or_default() += value;
                }
                if copies > 1 {
                    together.entry(vec![(first, copies)]).or_insert_with_key(holders);
                }
            }
        }
        together.retain(|_, value| balance(*value) > WHOLE);
        if together.is_empty() {
            // Any other pattern that holds the fullest fractional one has a whole value.
            let fractional = branch.support().filter(|entry| balance(entry.1) > WHOLE);
            let fullest = fractional.map(|entry| &patterns[entry.0]).max_by_key(|p| node.load(p));
            together.extend(fullest.map(|set| (set.clone(), holders(set))));
        }
        let mut sets: Vec<_> = together.into_iter().collect();
        sets.sort_by_cached_key(|(set, value)| {
            let closed = f64::from(self.closed_by.get(set).copied().unwrap_or(0));
            let size = node.load(set) as f64 / node.capacity as f64;
            Reverse((1e6 * (size + balance(*value) + 0.3 * closed.sqrt())) as u64)
        });
        sets.into_iter().take(TRIALS).map(|(set, value)| (set, value as u64)).collect()
    }

    /// The LP's solution, if it is a packing.
    fn cover(&self, branch: &Branch) -> Option<Cover> {
        let counts = branch
            .support()
            .map(|(index, value)| (self.pool.patterns[index].clone(), value.round() as u64));
        let counts: Vec<_> = counts.filter(|entry| entry.1 > 0).collect();
        let mut packed = vec![0; self.pool.node.items.len()];
        for (pattern, count) in &counts {
            pattern.iter().for_each(|&(item, each)| packed[item] += count * each);
        }
        let fits = counts.iter().map(|entry| entry.1).sum::<u64>() <= self.pool.bins;
        (fits && packed == self.pool.node.demands()).then_some(Cover::Found(counts))
    }
}
