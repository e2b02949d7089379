//! The one rule for which of two records stands for a result.

use super::Header;

/// Of two records that could serve, the greater rank counts. The fields decide in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank<'h> {
    /// Whether it is no shard, sample or choice of instances.
    pub has_all_instances: bool,
    /// Whether it was run for its own sake, and not to take a variant apart.
    pub is_no_ablation: bool,
    started: &'h str,
    run: &'h str,
}

impl Header {
    /// Where the record stands among others that hold the same result.
    #[doc(hidden)]
    pub fn rank(&self) -> Rank<'_> {
        Rank {
            has_all_instances: self.shard.is_none() && !self.filtered,
            is_no_ablation: self.ablation.is_none(),
            started: &self.started,
            run: &self.run,
        }
    }
}
