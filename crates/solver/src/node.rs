//! What a cut sees of the search: the node, and the column that is being built.

use std::ops::Range;

use crate::Items;

/// Some copies of the items in one slot of [`Items`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pick {
    /// The slot.
    pub slot: usize,
    /// How many of its items; at least one.
    pub copies: u64,
}

/// A list of bins in two flat vectors, which allocates nothing once it has grown.
#[derive(Clone, Debug, Default)]
pub struct Bins {
    pub(crate) picks: Vec<Pick>,
    pub(crate) runs: Vec<RepeatedColumn>,
}

/// `count` bins with the same picks.
#[derive(Clone, Debug)]
pub(crate) struct RepeatedColumn {
    pub picks: Range<usize>,
    pub count: u64,
    /// Whether the search chose it, as opposed to a cut fixing it.
    pub is_column: bool,
}

impl Bins {
    /// Adds `count` bins that each hold `picks`. Picks of no copies and a count of zero are ignored.
    pub fn push(&mut self, count: u64, picks: &[Pick]) {
        if count > 0 {
            let start = self.picks.len();
            self.picks.extend(picks.iter().filter(|pick| pick.copies > 0));
            self.runs.push(RepeatedColumn {
                picks: start..self.picks.len(),
                count,
                is_column: false,
            });
        }
    }

    /// Each run of equal bins: their number, and what one of them holds.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (u64, &[Pick])> {
        self.runs.iter().map(|run| (run.count, &self.picks[run.picks.clone()]))
    }

    pub(crate) fn clear(&mut self) {
        self.picks.clear();
        self.runs.clear();
    }
}

/// A partial packing: some closed bins, and the items outside them.
#[derive(Debug)]
pub struct Node {
    pub(crate) items: Items,
    /// The closed bins. The picks of the open column follow theirs.
    pub(crate) path: Bins,
    pub(crate) closed: u64,
    pub(crate) unpacked_length: u64,
    pub(crate) incumbent: u64,
    pub(crate) id: u64,
}

impl Node {
    /// The items that are neither in a closed bin nor in the column that is being built.
    #[inline]
    pub fn items(&self) -> &Items {
        &self.items
    }

    /// The number of closed bins.
    #[inline]
    pub fn closed(&self) -> u64 {
        self.closed
    }

    /// The columns that the search has closed, first to last, without the bins that cuts fixed.
    /// A run of equal columns comes once.
    pub fn columns(&self) -> impl DoubleEndedIterator<Item = &[Pick]> {
        let columns = self.path.runs.iter().filter(|run| run.is_column);
        columns.map(|run| &self.path.picks[run.picks.clone()])
    }

    /// The total length outside the closed bins.
    #[inline]
    pub fn unpacked_length(&self) -> u64 {
        self.unpacked_length
    }

    /// The bound that prunes this node: the incumbent's bins less the closed ones.
    #[inline]
    pub fn cutoff(&self) -> u64 {
        self.incumbent.saturating_sub(self.closed)
    }

    /// The room that the bins yet to be closed may waste in a packing that beats the incumbent.
    /// It is negative if there is no such packing.
    #[inline]
    pub fn spare(&self) -> i64 {
        let bins = self.incumbent as i64 - 1 - self.closed as i64;
        bins * self.items.capacity() as i64 - self.unpacked_length as i64
    }

    /// Whether this is the root, where a bound below the cutoff is of use too.
    #[inline]
    pub fn is_root(&self) -> bool {
        self.id == 0
    }

    /// A number that no other node of this search has, for cuts that keep a table per node.
    #[inline]
    pub fn id(&self) -> u64 {
        self.id
    }
}

/// A half-built column. It stands for every column that adds only items from slot `next` on,
/// and is complete when `next` is [`Items::end`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Column<'a> {
    /// What it holds, longest first. The first pick has the node's longest item.
    pub picks: &'a [Pick],
    /// The capacity less its load.
    pub room: u64,
    /// The slot that the search would add next: the first that is still allowed and fits.
    pub next: usize,
    /// Whether the last pick is new. If not, the cuts have seen these picks with an earlier `next`.
    pub grew: bool,
    /// The least of the answers of [`Cut::waste_below`](crate::Cut::waste_below) so far.
    pub waste_below: u64,
}
