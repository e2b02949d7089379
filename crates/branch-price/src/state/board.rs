//! What methods leave for each other. They read and write it only in their own turns.

use std::collections::BTreeMap;
use std::rc::Rc;

use cutbench_solver::Packing;

use crate::node::Node;
use crate::patterns::dominance::Forced;
use crate::pool::{Filter, Listing};

#[derive(Default)]
pub struct Board {
    /// The greedy packings, whose bins are the root LP's first columns.
    pub greedy: Vec<Packing>,
    /// The root, once its LP is solved.
    pub root: Option<Node>,
    /// For each length, the share of a bin that an item costs in the LP on a grid.
    pub grid_prices: Option<Vec<f64>>,
    /// How often branching on each pair of lengths closed a node at once.
    pub closed_by: BTreeMap<(u64, u64), u64>,
    /// How often the tree has started afresh.
    pub restarts: usize,
    pub at_aim: AimBoard,
}

/// What holds for the present aim alone. It is wiped when the aim rises.
#[derive(Default)]
pub struct AimBoard {
    /// Bins that some packing has if there is any, once they have been looked for.
    pub forced: Option<Vec<Forced>>,
    /// Whether the dive from the root has ended.
    pub has_dived: bool,
    /// A node that the tree has just solved, for a dive to start from.
    pub latest: Option<Node>,
    /// The node whose patterns are listed, and the values that choose among them.
    pub filter: Option<Rc<(Node, Filter)>>,
    pub complete: Option<Rc<Listing>>,
    /// A search takes it away when it has nothing more to try in it.
    pub partial: Option<Rc<Listing>>,
}
