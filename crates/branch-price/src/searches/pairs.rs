//! The search for a packing that meets a node's aim: depth first, on pairs of items.
//!
//! It is complete whatever the LP does. Each branch removes an item or adds a conflict, and a node
//! with no pair left to branch on has only one packing.

use cutbench_solver::Packing;

use super::choice::{Lengths, choose_pair};
use crate::node::{MAX_TYPES, Node};
use crate::proof::steps::{Prices, Step, Transcript};
use crate::relaxation::cuts::tighten;
use crate::relaxation::duals::WholeDuals;
use crate::relaxation::generation::Relaxed;
use crate::state::SolveState;

/// The most bytes in the open nodes of one search.
const OPEN_BYTES: u64 = 256 << 20;

/// What became of a node.
pub enum Visited {
    /// It was closed, or its LP needs another turn.
    Other,
    /// It was split. If that ended the turn, this is the node with its LP solution.
    Split(Option<Box<Node>>),
    /// It was the last: no packing of the root meets the aim.
    Refuted,
    /// The search would pass the cap on memory.
    TooLarge,
}

pub struct PairTree {
    /// The deepest node that holds all that is still open.
    pub root: Node,
    /// Each open node with the pair that made it, and its size. Together they hold every packing of
    /// the root that meets the aim, up to exchanges of equal items.
    open: Vec<(Node, Option<Lengths>, u64)>,
    bytes: u64,
    /// The rounds of cuts in the first node of each start.
    root_rounds: u64,
    /// Its steps, and how much of them leads to the root.
    pub transcript: Transcript,
    settled: usize,
}

impl PairTree {
    pub fn new(mut root: Node, root_rounds: u64, transcript: Transcript) -> Self {
        // A loose LP may put an item where a conflict bars it.
        root.loose = false;
        let (open, settled) = (vec![(root.clone(), None, 0)], transcript.len());
        Self { root, open, bytes: 0, root_rounds, transcript, settled }
    }

    /// Starts afresh from the root.
    pub fn restart(&mut self) {
        (self.open, self.bytes) = (vec![(self.root.clone(), None, 0)], 0);
        self.transcript.truncate(self.settled);
    }

    /// Closes the next node or opens its children. If the run is over, the node stays open.
    pub fn visit(&mut self, run: &mut SolveState) -> Visited {
        let Some((mut node, origin, size)) = self.open.pop() else { return Visited::Refuted };
        self.bytes -= size;
        if self.bytes > OPEN_BYTES || node.items.len() > MAX_TYPES + MAX_TYPES / 8 {
            self.push(node, origin);
            return Visited::TooLarge;
        }
        let relaxed = tighten(run, &mut node, if origin.is_none() { self.root_rounds } else { 1 });
        if let Relaxed::Refuted(duals) = relaxed {
            origin.into_iter().for_each(|pair| *run.board.closed_by.entry(pair).or_default() += 1);
            return self.close(&node, || prices(&node, duals));
        } else if matches!(relaxed, Relaxed::Paused) || run.over() {
            self.push(node, origin);
            return Visited::Other;
        } else if self.open.is_empty() {
            self.root.clone_from(&node);
            self.settled = self.transcript.len();
        }
        let Some((first, second)) = choose_pair(run, &node) else {
            let packing = one_item_to_a_bin(&node);
            if packing.bins() > node.aim {
                return self.close(&node, || Prices::of_items(vec![1; node.items.len()]));
            }
            run.offer(packing);
            self.push(node, origin);
            return Visited::Other;
        };
        let pair = Some((node.items[first].length, node.items[second].length));
        let (together, glued) = node.glue(first, second);
        self.transcript.write(&node, || Step::Pair(first, second, glued));
        let solved = run.turn_is_over().then(|| Box::new(node.clone()));
        self.push(node.separate(first, second), pair);
        self.push(together, pair);
        Visited::Split(solved)
    }

    fn push(&mut self, node: Node, origin: Option<Lengths>) {
        let size = node.size();
        self.bytes += size;
        self.open.push((node, origin, size));
    }

    fn close(&mut self, node: &Node, prices: impl FnOnce() -> Prices) -> Visited {
        self.transcript.write(node, || Step::Bound(prices()));
        if self.open.is_empty() { Visited::Refuted } else { Visited::Other }
    }
}

/// The prices with which a node was refuted. Without duals, its total length did that.
fn prices(node: &Node, duals: Option<WholeDuals>) -> Prices {
    let Some(duals) = duals else { return Prices::default() };
    let cuts = duals.penalties.iter().copied().zip(node.cuts.iter().cloned()).collect();
    Prices { cuts, ..Prices::of_items(duals.values) }
}

fn one_item_to_a_bin(node: &Node) -> Packing {
    let mut bins = Packing::default();
    for (index, item) in node.items.iter().enumerate() {
        node.unglue(&vec![(index, 1)], item.demand, &mut bins);
    }
    node.complete(&[&bins])
}
