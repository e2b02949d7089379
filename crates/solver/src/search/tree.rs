//! The levels of the search: entering a node, bounding it and leaving it.

use super::cut_set::{CutSet, WasteLimit};
use crate::node::RepeatedColumn;
use crate::{Bins, Budget, Instance, Items, Node, Outcome, Packing, Request};

/// Ticks for entering a node and leaving it again.
const NODE_TICKS: u64 = 16;

/// The result of asking a node for its next child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A child passed all cuts and is now the current node.
    Descended,
    /// A child packs everything in fewer bins than the incumbent. The current node is unchanged.
    Packed,
    /// The node has no more children.
    Exhausted,
    /// A limit was reached.
    Stopped,
}

/// A node on the current path, and the column at which its enumeration stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Level {
    /// Where the column's picks start in the path.
    pub start: usize,
    /// The column's free room.
    pub room: u64,
    /// The number of runs in the path before cuts fixed bins at this node.
    pub runs: usize,
    /// How many copies of the column the latest child closed.
    repeat: u64,
    /// No packing below this node has fewer bins.
    bound: u64,
    id: u64,
}

pub(super) struct Tree {
    pub node: Node,
    pub level: Level,
    pub parents: Vec<Level>,
    /// For each pick of the path, the limit that held before it was added.
    pub limits: Vec<WasteLimit>,
    pub cut_set: CutSet,
    pub budget: Budget,
    pub nodes: u64,
    pub lower_bound: u64,
    /// The work at which the heuristics get their next turn.
    pub pause_at: u64,
    /// Whether a better packing replaces the incumbent. A cursor keeps its incumbent.
    pub improves: bool,
    /// The incumbent, if the tree found it.
    pub best: Bins,
    /// The incumbent, if a heuristic found it.
    pub offered: Option<Packing>,
    fixed: Bins,
    entered: u64,
}

impl Tree {
    pub fn new(instance: &Instance, cut_set: CutSet, incumbent: u64, mut budget: Budget) -> Self {
        let items = Items::new(instance, cut_set.group.is_some());
        budget.spend(500 + 40 * cut_set.members.len() as u64 + 10 * items.end() as u64);
        let (path, unpacked_length) = (Bins::default(), instance.total_length());
        Self {
            node: Node { items, path, closed: 0, unpacked_length, incumbent, id: 0 },
            level: Level::default(),
            parents: Vec::new(),
            limits: Vec::new(),
            cut_set,
            budget,
            nodes: 0,
            lower_bound: instance.continuous_bound(),
            pause_at: u64::MAX,
            improves: true,
            best: Bins::default(),
            offered: None,
            fixed: Bins::default(),
            entered: 0,
        }
    }

    /// Applies the cuts to the root. False if that settles the instance.
    pub fn open_root(&mut self) -> bool {
        let open = self.examine() == Step::Descended;
        let rest = self.node.unpacked_length.div_ceil(self.node.items.capacity());
        let bound = if open { self.level.bound.max(self.node.closed + rest) } else { u64::MAX };
        self.lower_bound = self.lower_bound.max(bound).min(self.node.incumbent);
        self.lower_bound < self.node.incumbent
    }

    /// Searches on. True if it paused for the heuristics, false if it is finished or out of budget.
    pub fn explore(&mut self, request: &Request) -> bool {
        request.report(self.node.incumbent, self.lower_bound);
        while self.lower_bound < self.node.incumbent {
            match self.next_child() {
                Step::Descended => {}
                Step::Packed => request.report(self.node.incumbent, self.lower_bound),
                Step::Stopped => return !self.budget.exhausted(),
                Step::Exhausted if self.parents.is_empty() => {
                    self.lower_bound = self.node.incumbent;
                }
                Step::Exhausted => {
                    for &index in &self.cut_set.failed {
                        let member = &mut self.cut_set.members[index];
                        member.call(&mut self.budget, |cut, budget| cut.failed(&self.node, budget));
                    }
                    self.leave();
                }
            }
        }
        false
    }

    /// Moves to the current node's next child. After `Exhausted` it would start over.
    #[inline]
    pub fn next_child(&mut self) -> Step {
        loop {
            if self.level.bound >= self.node.incumbent || self.overspent() {
                self.rewind();
                return Step::Exhausted;
            } else if self.budget.exhausted() || self.budget.work() >= self.pause_at {
                return Step::Stopped;
            } else if self.level.repeat > 1 {
                self.level.repeat -= 1;
                self.nodes += 1;
            } else {
                match self.next_column() {
                    Ok(()) => self.level.repeat = self.longest_run(),
                    Err(Step::Exhausted) => {
                        self.rewind();
                        return Step::Exhausted;
                    }
                    Err(step) => return step,
                }
            }
            self.enter();
            let step = self.examine();
            if step != Step::Descended {
                self.leave();
            }
            if step != Step::Exhausted {
                return step;
            }
        }
    }

    /// Whether the continuous bound is on and prunes the current node.
    #[inline]
    fn overspent(&mut self) -> bool {
        match self.cut_set.continuous {
            Some(index) if self.node.spare() < 0 => self.cut_set.members[index].count(true),
            _ => false,
        }
    }

    /// How many copies of the new column to close at once: with grouping, all that can be of use.
    #[inline]
    fn longest_run(&mut self) -> u64 {
        let Some(index) = self.cut_set.group else { return 1 };
        let (items, picks) = (&self.node.items, &self.node.path.picks[self.level.start..]);
        let member = &mut self.cut_set.members[index];
        member.count(picks.iter().any(|pick| items.left(pick.slot) > 0));
        member.stats.work += picks.len() as u64;
        self.budget.spend(picks.len() as u64);
        if picks.iter().any(|pick| items.left(pick.slot) < pick.copies) {
            return 1;
        }
        let more = picks.iter().map(|pick| items.left(pick.slot) / pick.copies).min();
        let affordable =
            self.cut_set.continuous.and((self.node.spare() as u64).checked_div(self.level.room));
        (1 + more.unwrap_or(0)).min(self.node.cutoff()).min(affordable.unwrap_or(u64::MAX))
    }

    /// Closes the level's column `repeat` times and starts a level below it.
    #[inline]
    fn enter(&mut self) {
        if cfg!(debug_assertions) && self.is_due_for_assertions(self.entered) {
            self.assert_invariants();
        }
        let Level { start, room, repeat, bound, .. } = self.level;
        let node = &mut self.node;
        if repeat > 1 {
            for pick in &node.path.picks[start..] {
                node.items.take(pick.slot, (repeat - 1) * pick.copies);
            }
        }
        node.path.runs.push(RepeatedColumn {
            picks: start..node.path.picks.len(),
            count: repeat,
            is_column: true,
        });
        node.closed += repeat;
        node.unpacked_length -= repeat * (node.items.capacity() - room);
        self.entered += 1;
        node.id = self.entered;
        self.parents.push(self.level);
        let (start, runs) = (node.path.picks.len(), node.path.runs.len());
        self.level = Level { start, runs, bound, id: node.id, ..Level::default() };
        self.budget.spend(NODE_TICKS);
    }

    /// Lets the cuts fix bins at a new node and bound it. `Exhausted` if it is pruned.
    #[inline]
    fn examine(&mut self) -> Step {
        for position in 0..self.cut_set.fix.len() {
            if self.node.unpacked_length > 0 {
                self.fix(self.cut_set.fix[position]);
            }
        }
        self.level.bound = self.level.bound.max(self.node.closed);
        if self.level.bound >= self.node.incumbent || self.overspent() {
            return Step::Exhausted;
        }
        if self.node.unpacked_length == 0 {
            self.record();
            return Step::Packed;
        }
        for &index in &self.cut_set.bound {
            if self.budget.exhausted() {
                break;
            }
            let member = &mut self.cut_set.members[index];
            let bins = member.call(&mut self.budget, |cut, budget| cut.bound(&self.node, budget));
            self.level.bound = self.level.bound.max(self.node.closed.saturating_add(bins));
            if member.count(self.level.bound >= self.node.incumbent) {
                return Step::Exhausted;
            }
        }
        Step::Descended
    }

    fn fix(&mut self, index: usize) {
        let (node, member) = (&mut self.node, &mut self.cut_set.members[index]);
        self.fixed.clear();
        member.call(&mut self.budget, |cut, budget| cut.fix(node, &mut self.fixed, budget));
        member.count(!self.fixed.runs.is_empty());
        for (count, picks) in self.fixed.iter() {
            for pick in picks {
                node.items.take(pick.slot, count * pick.copies);
                node.unpacked_length -= count * pick.copies * node.items.length(pick.slot);
            }
            node.closed += count;
            node.path.push(count, picks);
        }
        self.budget.spend(6 * self.fixed.picks.len() as u64);
        self.level.start = node.path.picks.len();
    }

    #[cold]
    fn record(&mut self) {
        debug_assert!(self.node.closed < self.node.incumbent, "a new incumbent is a better one");
        debug_assert!(self.node.items.shortest().is_none(), "a packing leaves no item out");
        if self.improves {
            self.node.incumbent = self.node.closed;
            self.best.picks.clone_from(&self.node.path.picks);
            self.best.runs.clone_from(&self.node.path.runs);
            self.offered = None;
            self.budget.spend(self.best.picks.len() as u64);
        }
    }

    /// Gives back the level's column, so that its enumeration starts over.
    #[inline]
    pub fn rewind(&mut self) {
        for pick in self.node.path.picks.drain(self.level.start..) {
            self.node.items.put_back(pick.slot, pick.copies);
        }
        self.level.repeat = 0;
    }

    /// Returns from a rewound level to its parent, if it has one.
    #[inline]
    pub fn leave(&mut self) {
        let Some(parent) = self.parents.pop() else { return };
        let node = &mut self.node;
        debug_assert_eq!(node.path.picks.len(), self.level.start, "a level is left rewound");
        for run in node.path.runs.drain(self.level.runs..).rev() {
            for pick in node.path.picks.drain(run.picks.start..) {
                node.items.put_back(pick.slot, run.count * pick.copies);
                node.unpacked_length += run.count * pick.copies * node.items.length(pick.slot);
            }
            node.closed -= run.count;
        }
        if parent.repeat > 1 {
            for pick in &node.path.picks[parent.start..] {
                node.items.put_back(pick.slot, (parent.repeat - 1) * pick.copies);
            }
        }
        node.path.runs.pop();
        node.closed -= parent.repeat;
        node.unpacked_length += parent.repeat * (node.items.capacity() - parent.room);
        node.id = parent.id;
        self.level = parent;
    }

    /// Bins given as slots, in lengths.
    pub fn packing(&self, bins: &Bins) -> Packing {
        let mut packing = Packing::default();
        for (count, picks) in bins.iter() {
            let lengths = picks.iter().map(|pick| (self.node.items.length(pick.slot), pick.copies));
            packing.push(count, lengths);
        }
        packing
    }

    /// Completes the outcome that holds the first packing.
    pub fn report(mut self, mut outcome: Outcome) -> Outcome {
        if self.node.incumbent < outcome.packing.bins() {
            outcome.packing = self.offered.take().unwrap_or_else(|| self.packing(&self.best));
        }
        outcome.lower_bound = self.lower_bound;
        outcome.nodes = self.nodes;
        outcome.work = self.budget.work();
        outcome.cuts = self.cut_set.members.into_iter().map(|member| member.stats).collect();
        outcome
    }
}
