//! The search for a packing with as many bins as the lower bound: depth first, on pairs of items.
//!
//! It is complete whatever the LP does. Each branch removes an item or adds a conflict, and a node
//! with no pair left to branch on has only one packing.

use cutbench_solver::Packing;

use crate::branching::{Lengths, choose_pair};
use crate::generation::{Goal, Relaxed, relax, relax_again};
use crate::master::MAX_TYPES;
use crate::node::Node;
use crate::parameters::DIVE_SHARE;
use crate::rounding::round;
use crate::run::SolveState;
use crate::switches::Switch;
use crate::{lattice, subset_row};

/// The most bytes in the open nodes of one search.
const OPEN_BYTES: u64 = 512 << 20;
/// A cut with this much slack is dropped.
const IDLE_SLACK: f64 = 0.1;

/// Adds cuts to a node, and says whether it found any.
type Separator = fn(&mut SolveState, &mut Node) -> bool;
const SEPARATORS: [(Switch, Separator); 2] =
    [(Switch::SubsetRow, subset_row::separate), (Switch::Lattice, lattice::separate)];

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Searched {
    /// No packing of the node meets the lower bound.
    Refuted,
    /// It found such a packing, or ran out of nodes or budget.
    Stopped,
    /// It would pass the cap on memory.
    TooLarge,
}

/// Solves a node's LP and strengthens it with up to `rounds` rounds of cuts.
pub fn tighten(run: &mut SolveState, node: &mut Node, mut rounds: u32) -> Relaxed {
    let mut relaxed = relax(run, node, Goal::Reach);
    while relaxed == Relaxed::Open {
        round(run, node);
        node.cuts.retain(|cut| cut.slack.is_none_or(|slack| slack < IDLE_SLACK));
        let cut_off = |(switch, separate): (Switch, Separator)| {
            let mut added = false;
            run.attempt(switch, |run| {
                added = !run.over() && separate(run, node);
                if added {
                    relaxed = relax_again(run, node, Goal::Reach);
                }
                relaxed == Relaxed::Refuted
            });
            added
        };
        if rounds == 0 || !SEPARATORS.into_iter().any(cut_off) {
            break;
        }
        rounds -= 1;
    }
    relaxed
}

/// Looks for a packing below a solved node, and says whether the best one improved.
pub type Dive = fn(&mut SolveState, &Node) -> bool;

/// A search that can stop and go on later, for the same lower bound.
pub struct Tree {
    /// Each open node with the pair that made it, and its size. Together they hold every packing of
    /// the root that meets the lower bound, up to exchanges of equal items.
    open: Vec<(Node, Option<Lengths>, u64)>,
    bytes: u64,
    dive: Option<Dive>,
    /// The work of its turns, and the part of that in dives.
    work: u64,
    dive_work: u64,
}

impl Tree {
    pub fn new(root: &Node, dive: Option<Dive>) -> Self {
        Self { open: vec![(root.clone(), None, 0)], bytes: 0, dive, work: 0, dive_work: 0 }
    }

    /// Searches at most `nodes` more nodes, and narrows `root` to the deepest node that holds all
    /// that is still open.
    pub fn resume(&mut self, run: &mut SolveState, root: &mut Node, nodes: u64) -> Searched {
        let aim = run.lower_bound;
        for _ in 0..nodes {
            if run.over() {
                break;
            }
            let Some((node, origin, size)) = self.open.pop() else { break };
            debug_assert!(!node.loose, "a loose LP may put an item where a conflict bars it");
            if self.bytes > OPEN_BYTES || node.items.len() > MAX_TYPES + MAX_TYPES / 8 {
                return Searched::TooLarge;
            }
            self.bytes -= size;
            self.visit(run, root, node, origin);
            debug_assert_eq!(run.lower_bound, aim, "closed nodes hold only for one aim");
        }
        debug_assert_eq!(self.bytes, self.open.iter().map(|entry| entry.2).sum::<u64>());
        if self.open.is_empty() && !run.over() { Searched::Refuted } else { Searched::Stopped }
    }

    /// Closes a node or opens its children, unless the run is over.
    fn visit(
        &mut self,
        run: &mut SolveState,
        root: &mut Node,
        mut node: Node,
        origin: Option<Lengths>,
    ) {
        let start = run.budget.work();
        let relaxed = tighten(run, &mut node, 1);
        let solved = run.budget.work();
        self.work += solved - start;
        if relaxed == Relaxed::Refuted {
            origin.into_iter().for_each(|pair| *run.closed_by.entry(pair).or_default() += 1);
            return;
        } else if run.over() {
            return;
        } else if self.open.is_empty() {
            root.clone_from(&node);
        }
        let due = (self.dive_work as f64) < self.work as f64 * run.values.real(&DIVE_SHARE);
        if let Some(dive) = self.dive.filter(|_| due) {
            run.attempt(Switch::Diving, |run| dive(run, &node));
            self.dive_work += run.budget.work() - solved;
        }
        let chosen = choose_pair(run, &node);
        self.work += run.budget.work() - solved;
        let Some((first, second)) = chosen else {
            run.offer(one_item_to_a_bin(&node));
            return;
        };
        let pair = Some((node.items[first].length, node.items[second].length));
        let together = node.glue(first, second);
        for child in [node.separate(first, second), together] {
            let size = child.size();
            self.bytes += size;
            self.open.push((child, pair, size));
        }
    }
}

/// Searches below `root` for at most `nodes` nodes, without dives.
pub fn search(run: &mut SolveState, root: &mut Node, nodes: u64) -> Searched {
    Tree::new(root, None).resume(run, root, nodes)
}

fn one_item_to_a_bin(node: &Node) -> Packing {
    let mut bins = Packing::default();
    for (index, item) in node.items.iter().enumerate() {
        node.unglue(&vec![(index, 1)], item.demand, &mut bins);
    }
    node.complete(&[&bins])
}
