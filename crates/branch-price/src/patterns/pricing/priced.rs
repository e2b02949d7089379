//! The result of a pricing pass, and the pass that meets in the middle.

use std::collections::BTreeMap;

use cutbench_solver::Budget;

use crate::node::{Node, Pattern, copies_of};
use crate::patterns::halves::Halves;

/// What one pass found.
pub struct Priced {
    /// Patterns worth more than the threshold. If there are none, none exists.
    pub patterns: Vec<Pattern>,
    /// No pattern is worth more than this.
    pub most: i64,
    /// The ticks spent on the patterns after the first.
    pub work_after_first: u64,
    /// The searches that gave up empty-handed after the first pattern.
    pub(super) misses: usize,
}

impl Priced {
    /// The same pass over the halves of the node's patterns: the best one for each longest item.
    pub fn of_halves(
        node: &Node,
        halves: &Halves,
        (values, penalties): (&[i64], &[i64]),
        threshold: i64,
        budget: &mut Budget,
    ) -> Option<Self> {
        let (mut best, mut most) = (BTreeMap::new(), threshold);
        halves.join(values, threshold + 1, u64::MAX, budget, |pattern, value, budget| {
            budget.spend(((1 + node.cuts.len()) * 10 * pattern.len()) as u64);
            let charges = node.cuts.iter().zip(penalties).map(|(cut, penalty)| {
                let weights = pattern.iter().map(|&(item, n)| n * copies_of(&cut.weights, item));
                penalty * (weights.sum::<u64>() / cut.divisor) as i64
            });
            let worth = value - charges.sum::<i64>();
            let (to_beat, kept) = best.entry(pattern[0].0).or_insert((threshold, None));
            if worth > *to_beat && node.allows(pattern) {
                (*to_beat, *kept, most) = (worth, Some(pattern.clone()), most.max(worth));
            }
            *to_beat + 1
        })?;
        let patterns = best.into_values().filter_map(|entry| entry.1).collect();
        Some(Self { patterns, most, work_after_first: 0, misses: 0 })
    }
}
