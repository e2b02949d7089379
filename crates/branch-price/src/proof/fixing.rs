//! Finds the bins that a proof can fix: those that dominate every other bin of one of their items.

use cutbench_solver::{Budget, Instance};

use super::steps::Step;
use crate::node::Node;
use crate::patterns::dominance::forced_bins;

/// The most ticks for all of it.
const TICKS: u64 = 1 << 31;
/// An item is passed over if more sets than this fit beside it.
const MOST_SETS: usize = 3000;

/// What is left to pack.
pub struct Rest<'a> {
    instance: &'a Instance,
    pub left: Vec<u64>,
    pub bins: u64,
    /// The room that stays empty, unless the items do not fit at all.
    spare: Option<u64>,
}

impl<'a> Rest<'a> {
    pub fn new(instance: &'a Instance, bins: u64) -> Self {
        let left = instance.types().iter().map(|kind| kind.demand).collect();
        let spare = (bins * instance.capacity()).checked_sub(instance.total_length());
        Self { instance, left, bins, spare }
    }

    /// Fixes bins while there are any to fix, and returns the steps.
    pub fn fix_bins(&mut self, budget: &mut Budget) -> Vec<Step> {
        let mut steps = Vec::new();
        for forced in forced_bins(&Node::root(self.instance, self.bins), TICKS / 2, budget) {
            steps.push(self.fix(forced.members()));
        }
        // Those bins are exactly full. Others are found where few sets fit beside an item.
        let mut fruitless = 0;
        for item in (0..self.left.len()).cycle() {
            if fruitless == self.left.len() || budget.work() >= TICKS || budget.exhausted() {
                break;
            }
            let step = self.best_bin(item, budget).map(|items| self.fix(items));
            fruitless = if step.is_some() { 0 } else { fruitless + 1 };
            steps.extend(step);
        }
        steps
    }

    fn length(&self, item: usize) -> u64 {
        self.instance.types()[item].length
    }

    fn load(&self, items: &[usize]) -> u64 {
        items.iter().map(|&item| self.length(item)).sum()
    }

    /// Fixes as many bins of these items as there are. Fewer items give them no new rival.
    fn fix(&mut self, items: Vec<usize>) -> Step {
        let copies = |item: usize| items.iter().filter(|&&other| other == item).count() as u64;
        let count =
            items.iter().map(|&item| self.left[item] / copies(item)).fold(self.bins, u64::min);
        items.iter().for_each(|&item| self.left[item] -= count);
        let waste = count * (self.instance.capacity() - self.load(&items));
        self.spare = self.spare.and_then(|spare| spare.checked_sub(waste));
        self.bins -= count;
        Step::Fix(count, items)
    }

    /// The item and the partners that dominate all else beside it, if there are such.
    fn best_bin(&mut self, item: usize, budget: &mut Budget) -> Option<Vec<usize>> {
        let spare = self.spare.filter(|_| self.left[item] > 0 && self.bins > 0)?;
        let room = self.instance.capacity() - self.length(item);
        self.left[item] -= 1;
        let sets = self.sets_within(room, budget);
        self.left[item] += 1;
        let mut sets = sets?;
        sets.retain(|set| room - self.load(set) <= spare);
        let fullest = sets.iter().map(|set| self.load(set)).max()?;
        let mut partners = sets.iter().filter(|set| set.len() <= 2 && self.load(set) == fullest);
        let partners =
            partners.find(|partners| sets.iter().all(|set| self.yields(set, partners)))?;
        Some([&[item], &partners[..]].concat())
    }

    /// Whether a set, longest first and no longer than the partners, can change places with them.
    fn yields(&self, set: &[usize], partners: &[usize]) -> bool {
        let length = |place: usize| partners.get(place).map_or(0, |&item| self.length(item));
        set.iter().any(|item| partners.contains(item))
            || self.load(set) <= length(0)
            || self.length(set[0]) <= length(0) && self.load(&set[1..]) <= length(1)
    }

    /// Every set of the items left that fits in the room, or just one item that fills it exactly.
    fn sets_within(&self, room: u64, budget: &mut Budget) -> Option<Vec<Vec<usize>>> {
        let types = self.instance.types();
        let first_within = |room: u64| types.partition_point(|kind| kind.length > room);
        let longest = first_within(room);
        if longest < types.len() && self.length(longest) == room && self.left[longest] > 0 {
            return Some(vec![vec![longest]]);
        }
        let (mut sets, mut next) = (vec![Vec::new()], 0);
        while let Some(set) = sets.get(next).cloned() {
            let from = first_within(room - self.load(&set)).max(set.last().copied().unwrap_or(0));
            budget.spend(20 + set.len() as u64);
            for item in from..types.len() {
                budget.spend(2 + set.len() as u64);
                if set.iter().filter(|&&other| other == item).count() < self.left[item] as usize {
                    budget.spend(40);
                    sets.push([&set[..], &[item]].concat());
                    (sets.len() <= MOST_SETS).then_some(())?;
                }
            }
            next += 1;
        }
        Some(sets)
    }
}
