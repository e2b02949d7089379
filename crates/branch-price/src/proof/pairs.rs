//! The general way to a proof: branch-and-price on pairs of items, with each closed node's duals
//! written down. It lists no patterns, so it serves any instance.

use std::rc::Rc;

use crate::branching::choose_pair;
use crate::generation::Relaxed;
use crate::node::Node;
use crate::refutation::steps::{Prices, Step};
use crate::run::SolveState;
use crate::tree::tighten;

/// The rounds of cuts in the first node of each start.
const ROOT_ROUNDS: u32 = 10;
/// The nodes before the first restart. Each restart allows half as many again.
const FIRST_RESTART: u64 = 30;
/// The most bytes in the open nodes.
const OPEN_BYTES: u64 = 512 << 20;

#[derive(Clone)]
struct Branch {
    node: Node,
    /// The number in the proof of each of the node's items, and the next free one.
    numbers: Vec<usize>,
    next_number: usize,
}

impl Branch {
    /// The branch of a node that was made from this one's. A new item gets the next number.
    fn child(&self, node: Node) -> Self {
        let number = |parts: &Rc<_>| {
            let place = self.node.items.iter().position(|item| Rc::ptr_eq(&item.parts, parts));
            place.map_or(self.next_number, |place| self.numbers[place])
        };
        let numbers: Vec<usize> = node.items.iter().map(|item| number(&item.parts)).collect();
        let next_number = self.next_number + usize::from(numbers.contains(&self.next_number));
        Self { node, numbers, next_number }
    }

    /// The number of the item that has one copy more in `child`.
    fn grown(&self, child: &Self) -> Option<usize> {
        let demand = |branch: &Self, number: usize| {
            let place = branch.numbers.iter().position(|&other| other == number);
            place.map_or(0, |place| branch.node.items[place].demand)
        };
        child.numbers.iter().copied().find(|&number| demand(child, number) > demand(self, number))
    }
}

/// A search that can be taken up again.
pub struct Pairs {
    /// The steps that are final, and the one branch that they leave open.
    pub text: String,
    root: Branch,
    nodes: u64,
}

impl Pairs {
    /// `numbers` has the number in the proof of each item, and `items` says how many are taken.
    pub fn new(node: Node, numbers: Vec<usize>, items: usize) -> Self {
        let root = Branch { node, numbers, next_number: items + 1 };
        Self { text: String::new(), root, nodes: FIRST_RESTART }
    }

    /// Searches until the first restart after `ticks`. Says whether no packing meets the run's
    /// lower bound, or nothing if the search cannot go on.
    pub fn search(&mut self, run: &mut SolveState, ticks: u64) -> Option<bool> {
        let deadline = run.budget.work().saturating_add(ticks);
        while !self.start(run)? {
            if run.budget.work() >= deadline {
                return Some(false);
            }
        }
        Some(true)
    }

    fn start(&mut self, run: &mut SolveState) -> Option<bool> {
        let (mut open, mut text) = (vec![(self.root.clone(), None)], String::new());
        for visited in 0..self.nodes {
            let Some((mut branch, origin)) = open.pop() else { break };
            let rounds = if visited == 0 { ROOT_ROUNDS } else { 1 };
            if tighten(run, &mut branch.node, rounds) == Relaxed::Refuted {
                origin.into_iter().for_each(|pair| *run.closed_by.entry(pair).or_default() += 1);
                Step::Bound(refutation(run, &branch.node)).write(&branch.numbers, &mut text);
                continue;
            } else if run.over() || open.len() as u64 * branch.node.size() > OPEN_BYTES {
                return None;
            } else if open.is_empty() {
                self.text += &std::mem::take(&mut text);
                self.root = branch.clone();
            }
            let node = &branch.node;
            let Some((first, second)) = choose_pair(run, node) else {
                // Each item needs a bin of its own.
                (node.demands().iter().sum::<u64>() > run.lower_bound).then_some(())?;
                let ones = Prices::of_items(vec![1; node.items.len()]);
                Step::Bound(ones).write(&branch.numbers, &mut text);
                continue;
            };
            let together = branch.child(node.glue(first, second));
            let apart = branch.child(node.clone().separate(first, second));
            Step::Pair(first, second, branch.grown(&together)?).write(&branch.numbers, &mut text);
            let pair = Some((node.items[first].length, node.items[second].length));
            open.extend([(apart, pair), (together, pair)]);
        }
        if open.is_empty() {
            self.text += &text;
        }
        self.nodes += self.nodes / 2;
        run.restarts += 1;
        Some(open.is_empty())
    }
}

/// The prices with which the node was just refuted.
fn refutation(run: &mut SolveState, node: &Node) -> Prices {
    let Some(duals) = run.refuted_with.take() else { return Prices::default() };
    let cuts = duals.penalties.iter().copied().zip(node.cuts.iter().cloned()).collect();
    Prices { cuts, ..Prices::of_items(duals.values) }
}
