//! The cuts of one search, sorted by hook, with their counters.

use crate::{Budget, Column, Cut, CutSpec, CutStats, Hook, Instance, Items, Node, Values};

/// Ticks for calling a cut, whatever it then does.
const CALL_TICKS: u64 = 2;
/// The most slots that the test of whether a column can be filled looks at.
const MAX_FILL_SLOTS: u64 = 32;

pub(super) struct ActiveCut {
    cut: Box<dyn Cut>,
    pub stats: CutStats,
}

impl ActiveCut {
    /// Calls the cut and charges it for the work.
    #[inline(always)]
    pub fn call<T>(
        &mut self,
        budget: &mut Budget,
        method: impl FnOnce(&mut dyn Cut, &mut Budget) -> T,
    ) -> T {
        let before = budget.work();
        budget.spend(CALL_TICKS);
        let answer = method(self.cut.as_mut(), budget);
        self.stats.work += budget.work() - before;
        answer
    }

    /// Counts a question and whether it pruned.
    #[inline(always)]
    pub fn count(&mut self, pruned: bool) -> bool {
        self.stats.asked += 1;
        self.stats.pruned += u64::from(pruned);
        pruned
    }
}

/// The tightest limit on a column's waste, and the member that set it.
#[derive(Clone, Copy)]
pub(super) struct WasteLimit {
    below: u64,
    member: usize,
}

impl WasteLimit {
    pub const NONE: Self = Self { below: u64::MAX, member: 0 };
}

/// All cuts by name, and for each hook the positions of its cuts in the order of asking.
pub(super) struct CutSet {
    pub members: Vec<ActiveCut>,
    pub fix: Vec<usize>,
    pub bound: Vec<usize>,
    pub failed: Vec<usize>,
    pub assist: Vec<usize>,
    pub continuous: Option<usize>,
    pub group: Option<usize>,
    waste: Vec<usize>,
    drop: Vec<usize>,
}

impl CutSet {
    pub fn new(instance: &Instance, specs: &[CutSpec], values: &Values, seed: u64) -> Self {
        let member = |spec: &CutSpec| ActiveCut {
            cut: spec.build_with(instance, values, seed),
            stats: CutStats::new(spec.name),
        };
        let members: Vec<ActiveCut> = specs.iter().map(member).collect();
        let at = |hook| {
            let mut found: Vec<usize> = (0..members.len()).collect();
            found.retain(|&index| members[index].cut.hooks().contains(&hook));
            found.sort_by_key(|&index| members[index].cut.rank());
            found
        };
        Self {
            fix: at(Hook::Fix),
            bound: at(Hook::Bound),
            failed: at(Hook::Failed),
            assist: at(Hook::Assist),
            continuous: at(Hook::Continuous).first().copied(),
            group: at(Hook::Group).first().copied(),
            waste: at(Hook::Waste),
            drop: at(Hook::Drop),
            members,
        }
    }

    /// Whether no cut has a say in how columns are built.
    pub fn is_plain(&self) -> bool {
        self.group.is_none() && self.waste.is_empty() && self.drop.is_empty()
    }

    /// Whether the cuts drop a half-built column. Tightens `limit` on the way.
    #[inline(always)]
    pub fn drops(
        &mut self,
        node: &Node,
        mut column: Column,
        limit: &mut WasteLimit,
        budget: &mut Budget,
    ) -> bool {
        column.waste_below = limit.below;
        for &index in &self.waste {
            let member = &mut self.members[index];
            member.stats.asked += 1;
            let below = member.call(budget, |cut, budget| cut.waste_below(node, &column, budget));
            if below < limit.below {
                *limit = WasteLimit { below, member: index };
                column.waste_below = below;
            }
        }
        if column.room >= limit.below {
            let (short, ticks) = falls_short(&node.items, &column);
            let stats = &mut self.members[limit.member].stats;
            budget.spend(ticks);
            stats.work += ticks;
            if short {
                stats.pruned += 1;
                return true;
            }
        }
        self.drop.iter().any(|&index| {
            let member = &mut self.members[index];
            let dropped = member.call(budget, |cut, budget| cut.drops(node, &column, budget));
            member.count(dropped)
        })
    }
}

/// Whether the column cannot be filled as far as its limit asks, and the ticks for finding out.
///
/// Takes the longest items until they would be enough. If there are too few, or as many of the
/// shortest would not fit, then no completion is full enough.
#[inline(always)]
fn falls_short(items: &Items, column: &Column) -> (bool, u64) {
    let mut slot = column.next;
    if column.waste_below == 0 || slot == items.end() {
        return (true, 1);
    }
    let mut missing = column.room - column.waste_below + 1;
    if items.length(slot) >= missing {
        return (false, 1);
    }
    let shortest = items.shortest().map_or(0, |slot| items.length(slot));
    let mut least_load = 0;
    for seen in 1..=MAX_FILL_SLOTS {
        let (length, left) = (items.length(slot), items.left(slot));
        let enough = length * left >= missing;
        least_load += shortest * if enough && left > 1 { missing.div_ceil(length) } else { left };
        if enough || least_load > column.room {
            return (least_load > column.room, 2 + 2 * seen);
        }
        missing -= length * left;
        slot = items.first_from(slot + 1);
        if slot == items.end() {
            return (true, 2 + 2 * seen);
        }
    }
    (false, 2 * MAX_FILL_SLOTS)
}
