//! What holds each time that the search closes a column. Debug builds assert it.
//!
//! These are facts about the search's own bookkeeping. Whether a cut is sound is for `fuzz`.

use super::tree::Tree;

/// The first nodes of a search of few slots are all checked.
const EARLY_NODES: u64 = 64;
const FEW_SLOTS: usize = 256;

impl Tree {
    /// A check reads every slot, so later nodes get one ever more seldom.
    #[inline]
    pub(super) fn is_due_for_assertions(&self, entered: u64) -> bool {
        entered.is_power_of_two() || entered < EARLY_NODES && self.node.items.end() <= FEW_SLOTS
    }

    #[cold]
    pub(super) fn assert_invariants(&self) {
        let (node, items) = (&self.node, &self.node.items);
        let column = &node.path.picks[self.level.start..];
        let load: u64 = column.iter().map(|pick| pick.copies * items.length(pick.slot)).sum();
        let outside: u64 = items.iter().map(|kind| kind.length * kind.demand).sum();
        let closed: u64 = node.path.iter().map(|(count, _)| count).sum();
        assert!(column[0].slot <= items.first_from(0), "a column holds the longest item");
        assert!(column.is_sorted_by(|a, b| a.slot < b.slot), "its picks come longest first");
        assert_eq!(load + self.level.room, items.capacity(), "its room is what they leave");
        assert_eq!(load + outside, node.unpacked_length, "no item is lost or doubled");
        assert_eq!(closed, node.closed, "the path holds the closed bins");
        assert!(closed < node.incumbent, "only a node that could beat the incumbent has children");
        assert!(
            self.parents.last().is_none_or(|parent| parent.start < self.level.start),
            "each level has a column of its own"
        );
    }
}
