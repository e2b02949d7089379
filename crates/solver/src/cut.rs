//! The trait through which rules plug into the search.

use crate::{Bins, Budget, Column, Node, Standing};

/// A place where the search consults a cut. A cut costs nothing at the places it does not name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hook {
    /// Calls [`Cut::fix`].
    Fix,
    /// Calls [`Cut::bound`].
    Bound,
    /// Calls [`Cut::waste_below`].
    Waste,
    /// Calls [`Cut::drops`].
    Drop,
    /// Calls [`Cut::failed`].
    Failed,
    /// Calls [`Cut::assist`].
    Assist,
    /// Makes the search test each column against the continuous bound, which takes no call.
    Continuous,
    /// Makes the search keep equal lengths in one slot, and equal columns in one level.
    Group,
}

/// A rule that makes the search smaller. One value serves one search.
///
/// # Staying exact together
///
/// A cut may discard a column only if, whenever a packing with that column beats the incumbent,
/// so does a packing with a *lexicographically greater* column in its place, or in the place of
/// an earlier column. All cuts then spare the same packing, and any set of them is exact.
///
/// # Work
///
/// A method spends ticks from the budget for what it does, about one for each nanosecond or two.
/// If it can run long it polls [`Budget::exhausted`] and returns early with an answer that is
/// still true. Nothing but its arguments may steer it: no clock, float or hash order.
#[allow(unused_variables)]
pub trait Cut {
    /// Which of the methods below the search is to call.
    fn hooks(&self) -> &'static [Hook];

    /// Cuts at the same hook are asked by rising rank, then by name. Give dear ones a high rank.
    fn rank(&self) -> u32 {
        0
    }

    /// On entering a node: adds to `fixed` bins that some optimal packing of its items has.
    fn fix(&mut self, node: &Node, fixed: &mut Bins, budget: &mut Budget) {}

    /// After that: a number of bins that the node's items need. [`Node::cutoff`] or more prunes.
    fn bound(&mut self, node: &Node, budget: &mut Budget) -> u64 {
        0
    }

    /// At each step of building a column: a number that its free room must end up below.
    /// The search drops the column once the items left cannot fill it that far, so at once for
    /// zero. It remembers the answer for as long as these picks stay.
    fn waste_below(&mut self, node: &Node, column: &Column, budget: &mut Budget) -> u64 {
        u64::MAX
    }

    /// After that: whether to drop the column with all its completions.
    fn drops(&mut self, node: &Node, column: &Column, budget: &mut Budget) -> bool {
        false
    }

    /// On leaving a node for good: its items are now known to need [`Node::cutoff`] bins or more.
    fn failed(&mut self, node: &Node, budget: &mut Budget) {}

    /// At the root, and then in turns with the tree: looks for a better packing or bound until
    /// [`Standing::turn_is_over`]. Not called on instances with over 100,000 different lengths.
    fn assist(&mut self, standing: &mut Standing, budget: &mut Budget) {}
}
