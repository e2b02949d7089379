//! From a cover to a packing.

use cutbench_solver::Packing;

use super::pool::Pool;
use crate::dive::shuffled_dive;
use crate::node::{Node, Pattern};
use crate::run::Run;
use crate::tree::Tree;

/// The nodes of each search for the rest of a packing.
const NODES: u64 = 20;

/// Makes a packing that meets the lower bound from a cover, and says whether that worked.
///
/// Items that the cover leaves over go to the tree, together with the bins that were chosen last,
/// since those are the least sure. The number of open bins doubles, up to half of all.
pub fn finish(run: &mut Run, node: &Node, pool: &Pool, cover: &[u32]) -> bool {
    let chosen = pool.bins_of(cover);
    let (bins, left) = pack(node, chosen.iter().map(|&pattern| (pattern, 1)));
    if left.iter().all(|&left| left == 0) {
        debug_assert!(bins.bins() <= pool.bins);
        return run.offer(node.complete(&[&bins]));
    }
    let (before, mut open) = (run.best.bins(), 2 * (pool.bins - bins.bins()).max(1));
    while 2 * open <= pool.bins && !run.over() {
        let kept = &chosen[..(pool.bins - open) as usize];
        let (bins, left) = pack(node, kept.iter().map(|&pattern| (pattern, 1)));
        run.budget.spend(node.size());
        let mut rest = node.fix(bins, &left);
        Tree::new(&rest, Some(shuffled_dive)).resume(run, &mut rest, NODES);
        open *= 2;
    }
    run.best.bins() < before
}

/// So many bins of each pattern, and the demands that they leave.
pub fn pack<'a>(
    node: &Node,
    bins: impl Iterator<Item = (&'a Pattern, u64)>,
) -> (Packing, Vec<u64>) {
    let (mut packing, mut left) = (Packing::default(), node.demands());
    for (pattern, count) in bins {
        pattern.iter().for_each(|&(item, copies)| left[item] -= count * copies);
        node.unglue(pattern, count, &mut packing);
    }
    (packing, left)
}
