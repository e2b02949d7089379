//! A search with cuts, and with strong branching on the number of bins that hold a set.
//!
//! As everywhere, the LP only steers: whole numbers drop a pattern or close a branch, in steps that
//! a proof can state.

mod branch;
mod rows;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use branch::{Branch, Catalogue};
use cutbench_solver::Packing;
use rows::holds;

use crate::node::{Column, Node, Pattern};
use crate::pool::Listing;
use crate::proof::steps::{Prices, Step, Transcript};
use crate::relaxation::cuts::{IDLE_SLACK, SEPARATORS};
use crate::state::SolveState;

/// The rounds of cuts at the root, and in other branches.
const ROUNDS: [u32; 2] = [20, 2];
/// The sets whose two branches are solved before one is chosen.
const TRIALS: usize = 6;
/// Only this many of a pattern's longest items are paired, so that the list stays short.
const PAIRED: usize = 8;
/// A value this close to a whole number is one.
const WHOLE: f64 = 1e-3;
/// The most patterns in all open branches together: about 200 MB.
const MOST_OPEN: usize = 1 << 23;

/// How a turn of the search ended.
pub enum Counted {
    /// No choice of the patterns meets the demands.
    Refuted,
    Found(Packing),
    Paused,
    /// The LP failed, or the search would pass the cap on memory.
    GivenUp,
}

pub struct CountTree {
    catalogue: Catalogue,
    open: Vec<Branch>,
    /// Whether the LP of the first branch has been solved. Those of the others always are.
    has_started: bool,
    /// Shows the separators a branch's solution.
    scratch: Node,
    /// How often a split on each set closed a branch at once.
    closed_by: BTreeMap<Pattern, u32>,
    pub transcript: Transcript,
}

impl CountTree {
    /// The search over a complete pool.
    pub fn of_pool(listing: &Listing, mut transcript: Transcript) -> Self {
        let Listing { node, filter, graph, .. } = listing;
        transcript.write(node, || Step::Keep(filter.most, Prices::of_items(filter.values.clone())));
        let patterns = graph.pool.columns.iter().map(|column| column.pattern.clone()).collect();
        Self::new(Catalogue { node: node.clone(), patterns, is_complete: true }, transcript)
    }

    /// The search over all patterns of a node without conflicts, with pricing in place of a list.
    pub fn by_pricing(node: Node, transcript: Transcript) -> Self {
        let patterns = node.columns.iter().map(|column| column.pattern.clone()).collect();
        Self::new(Catalogue { node, patterns, is_complete: false }, transcript)
    }

    fn new(catalogue: Catalogue, transcript: Transcript) -> Self {
        let (open, scratch) = (vec![Branch::root(&catalogue)], catalogue.node.clone());
        let closed_by = BTreeMap::new();
        Self { catalogue, open, has_started: false, scratch, closed_by, transcript }
    }

    pub fn aim(&self) -> u64 {
        self.catalogue.node.aim
    }

    /// Searches on until the turn is over.
    pub fn resume(&mut self, run: &mut SolveState) -> Counted {
        while let Some(mut branch) = self.open.pop() {
            let visited = (!run.turn_is_over()).then(|| self.visit(run, &mut branch)).flatten();
            match visited {
                Some(Some(packing)) => return Counted::Found(packing),
                Some(None) => {}
                None => {
                    self.open.push(branch);
                    return if run.turn_is_over() { Counted::Paused } else { Counted::GivenUp };
                }
            }
        }
        Counted::Refuted
    }

    /// Closes or splits a branch, or finds a packing in it. If it returns nothing, the branch has
    /// been tightened at most, and can be visited again.
    fn visit(&mut self, run: &mut SolveState, branch: &mut Branch) -> Option<Option<Packing>> {
        run.nodes += 1;
        if !self.has_started {
            branch.solve(run, &mut self.catalogue)?;
            self.has_started = true;
        }
        self.tighten(run, branch)?;
        let is_closed = branch.is_closed();
        branch.steps.drain(..).for_each(|step| self.transcript.write(&self.scratch, || step));
        if is_closed {
            return Some(None);
        } else if self.open.len() * branch.left.len() > MOST_OPEN {
            return None;
        }
        let mut best: Option<(f64, Step, [Branch; 2])> = None;
        for (set, most) in self.candidates(run, branch) {
            let sides =
                [true, false].map(|more| branch.split(run, &self.catalogue, &set, most, more));
            let [more, fewer] = sides.map(|side| self.solved(run, side));
            let sides = [more?, fewer?];
            let closes = sides.iter().any(Branch::is_closed);
            *self.closed_by.entry(set.clone()).or_default() += u32::from(closes);
            let score = sides.iter().map(|side| self.progress(branch, side)).product();
            if closes || best.as_ref().is_none_or(|best| score > best.0) {
                best = Some((score, Step::Count(most, set), sides));
            }
            if closes {
                break;
            }
        }
        let Some((_, step, sides)) = best else { return self.packing(branch).map(Some) };
        self.transcript.write(&self.scratch, || step);
        self.open.extend(sides);
        Some(None)
    }

    fn solved(&mut self, run: &mut SolveState, mut branch: Branch) -> Option<Branch> {
        branch.solve(run, &mut self.catalogue).map(|()| branch)
    }

    /// Drops patterns and adds cuts, for some rounds.
    fn tighten(&mut self, run: &mut SolveState, branch: &mut Branch) -> Option<()> {
        for _ in 0..ROUNDS[branch.depth().min(1)] {
            if branch.is_closed() {
                break;
            }
            branch.cuts.retain(|cut| cut.slack.is_none_or(|slack| slack < IDLE_SLACK));
            let column = |(index, value): (usize, f64)| Column {
                pattern: self.catalogue.patterns[index].clone(),
                value: Some(value),
            };
            self.scratch.columns = branch.support().map(column).collect();
            self.scratch.cuts.clone_from(&branch.cuts);
            let found = SEPARATORS.into_iter().any(|(switch, separate)| {
                run.attempt(switch, |run| separate(run, &mut self.scratch))
            });
            branch.narrow(run, &self.catalogue);
            if !found {
                break;
            }
            let mut with_cuts = branch.clone();
            std::mem::swap(&mut with_cuts.cuts, &mut self.scratch.cuts);
            *branch = self.solved(run, with_cuts)?;
        }
        Some(())
    }

    /// The share of the gap that a side closes, and a little for the patterns that it drops.
    fn progress(&self, branch: &Branch, side: &Branch) -> f64 {
        let gap = (self.catalogue.node.open_bins() as f64 - branch.objective).max(1e-6);
        let dropped = 1.0 - side.left.len() as f64 / branch.left.len() as f64;
        (side.objective - branch.objective).max(0.0) / gap + 0.1 * dropped + 1e-6
    }

    /// Sets that a fractional number of bins hold, each with that number rounded down.
    fn candidates(&self, run: &mut SolveState, branch: &Branch) -> Vec<(Pattern, u64)> {
        let Catalogue { node, patterns, .. } = &self.catalogue;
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
    fn packing(&self, branch: &Branch) -> Option<Packing> {
        let counts = branch
            .support()
            .map(|(index, value)| (self.catalogue.patterns[index].clone(), value.round() as u64));
        let counts: Vec<_> = counts.filter(|entry| entry.1 > 0).collect();
        let mut packed = vec![0; self.catalogue.node.items.len()];
        for (pattern, count) in &counts {
            pattern.iter().for_each(|&(item, each)| packed[item] += count * each);
        }
        let fits =
            counts.iter().map(|entry| entry.1).sum::<u64>() <= self.catalogue.node.open_bins();
        let node = &self.catalogue.node;
        (fits && packed == node.demands()).then_some(())?;
        let (bins, _) = node.take_bins(counts.iter().map(|(pattern, count)| (pattern, *count)));
        Some(node.complete(&[&bins]))
    }
}
