//! The nodes from which the searches for one aim start.

use crate::methods::dive::DIVING;
use crate::methods::forced::FORCED;
use crate::node::{MAX_TYPES, Node};
use crate::proof::steps::{Step, Transcript};
use crate::state::SolveState;

/// The searches over a pool take one bin a step, so they leave larger packings to the others.
const MOST_BINS: u64 = 2000;
const MOST_DEMAND: u64 = 1 << 16;

/// Whether the spare room is below the mean step from one length to the next. Few sets then fill a
/// bin well enough, so the waste alone says much, and the LP little.
pub fn is_tight(run: &SolveState) -> bool {
    let types = run.instance.types().len();
    types <= MAX_TYPES && run.spare_room() < run.instance.capacity().div_ceil(types as u64)
}

/// Whether the root LP and the dive from it have ended, and left a gap.
pub fn has_dived(run: &SolveState) -> bool {
    run.board.root.is_some() && (run.board.at_aim.has_dived || !run.on(DIVING))
}

/// Whether the forced bins are known, or will not be looked for.
pub fn has_forced(run: &SolveState) -> bool {
    run.board.at_aim.forced.is_some() || !run.on(FORCED)
}

/// Whether both hold, so that the tree can start.
pub fn is_searching(run: &SolveState) -> bool {
    has_dived(run) && has_forced(run)
}

/// The root at the aim, with its LP solution if there is one yet.
fn whole_root(run: &mut SolveState) -> Node {
    let mut root = run.board.root.clone().unwrap_or_else(|| run.bare_root());
    (root.aim, root.loose) = (run.aim(), false);
    run.budget.spend(root.size() / 4);
    root
}

/// The same without its forced bins.
pub fn reduced_root(run: &mut SolveState) -> Node {
    let root = whole_root(run);
    let Some(forced) = run.board.at_aim.forced.as_ref().filter(|bins| !bins.is_empty()) else {
        return root;
    };
    let (fixed, left) = root.take_bins(forced.iter().map(|bin| (&bin.pattern, bin.count)));
    root.fix(fixed, &left)
}

/// The node to make pools for, unless it is too large for their searches.
pub fn pool_root(run: &mut SolveState) -> Option<Node> {
    // A forced bin can push items into longer patterns, which partial pools lack. So the pools
    // start from the root, unless much of it is forced.
    let reduced = reduced_root(run);
    let much = 10 * reduced.items.len() <= 9 * run.instance.types().len();
    let node = if much || reduced.fixed_bins == 0 { reduced } else { whole_root(run) };
    let is_small = node.items.iter().all(|item| item.demand <= MOST_DEMAND);
    (is_small && node.open_bins() <= MOST_BINS).then_some(node)
}

/// The steps that lead from the instance to one of these nodes, if the run writes its steps down.
pub fn transcript(run: &SolveState, node: &Node) -> Transcript {
    Transcript(run.numbering.as_ref().map(|numbering| {
        let mut text = String::new();
        for forced in run.board.at_aim.forced.iter().flatten().filter(|_| node.fixed_bins > 0) {
            Step::Fix(forced.count, forced.members()).write(&numbering.items, &mut text);
        }
        text
    }))
}
