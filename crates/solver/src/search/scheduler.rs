//! Shares the work equally between the tree and each cut that assists it.

use super::tree::Tree;
use crate::{Instance, Packing, Standing};

/// The ticks in the first turns. Later ones grow with the work done, so there are few of them.
const FIRST_TURN: u64 = 20_000;
/// With more different lengths nobody assists: preparing for it could overrun a time limit.
const MAX_TYPES: usize = 100_000;

pub(super) struct Scheduler {
    /// Absent if no cut assists.
    standing: Option<Standing>,
    /// The bins that were fixed at the root.
    fixed: Packing,
    /// The ticks granted to each assistant so far, and what each has used.
    granted: u64,
    used: Vec<u64>,
}

impl Scheduler {
    /// Prepares for the tree, which must stand at its root.
    pub fn new(tree: &mut Tree, instance: &Instance) -> Self {
        let used = vec![0; tree.cut_set.assist.len()];
        let mut scheduler = Self { standing: None, fixed: Packing::default(), granted: 0, used };
        if !scheduler.used.is_empty()
            && instance.types().len() <= MAX_TYPES
            && !tree.budget.exhausted()
        {
            let items = &tree.node.items;
            let demands = items.iter().map(|kind| (kind.length, kind.demand));
            let rest = Instance::new(items.capacity(), demands).expect("part of a valid instance");
            scheduler.standing = Some(Standing::within(rest, &mut tree.budget));
            tree.budget.spend(300 + 25 * tree.node.items.end() as u64);
            scheduler.fixed = tree.packing(&tree.node.path);
        }
        scheduler
    }

    /// Gives each assistant a turn, and tells the tree when to pause for the next.
    pub fn assist(&mut self, tree: &mut Tree) {
        let Some(standing) = &mut self.standing else { return };
        let fixed = self.fixed.bins();
        let turn = FIRST_TURN.max(self.granted / 4);
        self.granted += turn;
        standing.bins = standing.bins.min(tree.node.incumbent - fixed);
        standing.prove(tree.lower_bound - fixed);
        for (&index, used) in tree.cut_set.assist.iter().zip(&mut self.used) {
            let (before, gap) = (tree.budget.work(), (standing.bins, standing.lower_bound));
            standing.turn_ends = before + self.granted.saturating_sub(*used);
            if !standing.turn_is_over(&mut tree.budget) {
                let member = &mut tree.cut_set.members[index];
                member.call(&mut tree.budget, |cut, budget| cut.assist(standing, budget));
                member.count(gap != (standing.bins, standing.lower_bound));
                *used += tree.budget.work() - before;
            }
        }
        if fixed + standing.bins < tree.node.incumbent {
            tree.node.incumbent = fixed + standing.bins;
            let mut packing = self.fixed.clone();
            for pattern in standing.packing.patterns() {
                let items = pattern.items.iter().map(|kind| (kind.length, kind.demand));
                packing.push(pattern.count, items);
            }
            tree.offered = Some(packing);
        }
        tree.lower_bound = fixed + standing.lower_bound;
        tree.pause_at = tree.budget.work() + turn;
    }
}
