//! Branch-and-price on pairs of items, with restarts.

use cutbench_solver::Parameter;

use super::common::{is_searching, reduced_root, transcript};
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::relaxation::lattice::{LATTICE, LATTICE_TYPES};
use crate::relaxation::subset_row::{CUTS_PER_ROUND, SUBSET_ROW};
use crate::searches::choice::{BRANCH_NOISE, HISTORY, HISTORY_WEIGHT};
use crate::searches::pairs::{PairTree, Visited};
use crate::state::SolveState;

const ROOT_ROUNDS: Parameter =
    Parameter::whole("root_rounds", 10, 0..=1000, "Rounds of cutting planes at the root");
const TREE_NODES: Parameter =
    Parameter::whole("tree_nodes", 30, 1..=1_000_000, "Nodes of the tree's first start");
const RESTART_CYCLE: Parameter = Parameter::whole(
    "restart_cycle",
    7,
    1..=1000,
    "Restarts after which the tree first forgets its history",
);
pub const TREE_DELAY: Parameter =
    Parameter::whole("tree_delay", 0, 0..=1 << 40, "Work that other searches get before the tree");
pub const COVER_RAMP: Parameter = Parameter::whole(
    "cover_ramp",
    300_000_000,
    0..=1_000_000_000_000,
    "Fruitless work after which the tree and its dives get half of their shares",
);

pub const METHOD: MethodSpec = MethodSpec {
    title: "tree",
    switches: &[SUBSET_ROW, LATTICE, HISTORY],
    parameters: &[
        ROOT_ROUNDS,
        CUTS_PER_ROUND,
        LATTICE_TYPES,
        TREE_NODES,
        RESTART_CYCLE,
        HISTORY_WEIGHT,
        BRANCH_NOISE,
        TREE_DELAY,
        COVER_RAMP,
    ],
    is_for_one_aim: true,
    serves_proofs: true,
    start: |run| Some(Box::new(Tree::new(run))),
    ..MethodSpec::USUAL
};

struct Tree {
    search: Option<PairTree>,
    is_too_large: bool,
    /// The nodes that this start has had, and may have. The next gets a quarter more.
    visited: u64,
    nodes: u64,
    /// The history and the warm start can lead every restart into the same barren subtree, so at
    /// the end of a cycle both are forgotten and the starts are short again. Each cycle is longer.
    cycle: u64,
    starts: u64,
}

impl Tree {
    fn new(run: &SolveState) -> Self {
        let (nodes, cycle) = (run.values.whole(&TREE_NODES), run.values.whole(&RESTART_CYCLE));
        Self { search: None, is_too_large: false, visited: 0, nodes, cycle, starts: 0 }
    }

    fn restart(&mut self, run: &mut SolveState, search: &mut PairTree) {
        self.nodes = self.nodes.saturating_add((self.nodes / 4).max(1));
        (self.visited, self.starts) = (0, self.starts + 1);
        run.board.restarts += 1;
        if self.starts == self.cycle {
            (self.nodes, self.starts) = (run.values.whole(&TREE_NODES), 0);
            self.cycle += 1;
            run.board.closed_by.clear();
            search.root.forget_solution();
        }
        search.restart();
    }
}

impl Method for Tree {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        (is_searching(run) && !self.is_too_large).then(|| {
            let (wait, patience) = (run.values.whole(&TREE_DELAY), run.values.whole(&COVER_RAMP));
            Bid { wait, patience, ..Bid::share(1.0) }
        })
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let mut search = self.search.take().unwrap_or_else(|| {
            let root = reduced_root(run);
            let steps = transcript(run, &root);
            PairTree::new(root, run.values.whole(&ROOT_ROUNDS), steps)
        });
        loop {
            match search.visit(run) {
                Visited::Other => {}
                Visited::Split(solved) => run.board.at_aim.latest = solved.map(|node| *node),
                Visited::Refuted => {
                    run.refute(search.root.aim, search.transcript.0);
                    return true;
                }
                Visited::TooLarge => {
                    self.is_too_large = true;
                    return false;
                }
            }
            self.visited += 1;
            if self.visited >= self.nodes && run.on(HISTORY) {
                self.restart(run, &mut search);
            }
            if run.turn_is_over() {
                self.search = Some(search);
                return false;
            }
        }
    }
}
