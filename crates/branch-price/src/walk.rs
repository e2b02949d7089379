//! A depth-first walk over every pattern that wastes little and is worth much.

use cutbench_solver::Budget;

use crate::node::{Node, Pattern};
use crate::pricing::{Knapsack, Table};
use crate::run::SolveState;

/// The patterns, maximal or not, of a node without conflicts. Its cuts play no part.
pub struct Walk<'a> {
    pub node: &'a Node,
    /// The most room that a pattern may leave.
    pub spare: u64,
    /// Those of all copies that fit in a bin must add up to less than 2^60 in size.
    pub values: &'a [i64],
    /// The least worth of a pattern, which must not be below -2^60.
    pub least: i64,
    /// About the most work for the table that bounds the rest of a pattern.
    pub table_ticks: u64,
    /// The walk gives up when the run's work reaches this.
    pub deadline: u64,
}

/// What a walk does with the patterns.
pub trait Visitor {
    /// Takes a pattern and its worth. Returns the least worth of those that it still wants with
    /// the same longest item.
    fn visit(&mut self, pattern: &Pattern, worth: i64) -> i64;

    /// What a pattern that leaves `room` is worth beyond its items' values, and the most that this
    /// can become as shorter items join it.
    fn extra(&mut self, _pattern: &Pattern, _room: u64, _budget: &mut Budget) -> (i64, i64) {
        (0, 0)
    }
}

impl<Visit: FnMut(&Pattern, i64) -> i64> Visitor for Visit {
    fn visit(&mut self, pattern: &Pattern, worth: i64) -> i64 {
        self(pattern, worth)
    }
}

impl Walk<'_> {
    /// Shows the visitor the patterns. Returns nothing if it gives up.
    pub fn visit(&self, run: &mut SolveState, visitor: &mut impl Visitor) -> Option<()> {
        // Below the capacity, the table keeps the worthless items too, each in the node's place.
        let waste = self.spare.min(self.node.capacity - 1);
        let knapsack = Knapsack::new(self.node, waste, self.values, &vec![0; self.node.cuts.len()]);
        let table = run.pricer.table_within(&knapsack, self.table_ticks, &mut run.budget)?;
        let budget = &mut run.budget;
        let mut path = Path { walk: self, table, budget, visitor, pattern: Vec::new(), least: 0 };
        let (_, hope) = path.visitor.extra(&path.pattern, self.node.capacity, path.budget);
        (0..self.node.items.len()).try_for_each(|longest| {
            path.least = self.least;
            path.add(longest, self.node.capacity, 0, hope)
        })
    }
}

struct Path<'a, V> {
    walk: &'a Walk<'a>,
    table: &'a Table,
    budget: &'a mut Budget,
    visitor: &'a mut V,
    pattern: Pattern,
    least: i64,
}

impl<V: Visitor> Path<'_, V> {
    /// Visits the patterns that go on with this item. `hope` bounds their extra worth.
    fn add(&mut self, index: usize, mut room: u64, mut value: i64, hope: i64) -> Option<()> {
        let walk = self.walk;
        let (item, mut copies) = (&walk.node.items[index], 0);
        while copies < item.demand && item.length <= room {
            (room, value, copies) = (room - item.length, value + walk.values[index], copies + 1);
            self.budget.spend(4);
            if value + hope + self.table.bound(index + 1, room) >= self.least {
                self.pattern.push((index, copies));
                self.extend(index + 1, room, value)?;
                self.pattern.pop();
            }
        }
        Some(())
    }

    /// Visits the pattern, and those that add items `from..` to it.
    fn extend(&mut self, from: usize, room: u64, value: i64) -> Option<()> {
        self.budget.spend(20);
        let (extra, hope) = self.visitor.extra(&self.pattern, room, self.budget);
        if self.budget.work() >= self.walk.deadline || self.budget.exhausted() {
            return None;
        } else if room <= self.walk.spare && value + extra >= self.least {
            self.least = self.least.max(self.visitor.visit(&self.pattern, value + extra));
        }
        let items = &self.walk.node.items;
        for index in from + items[from..].partition_point(|item| item.length > room)..items.len() {
            if value + hope + self.table.bound(index, room) < self.least {
                break;
            }
            self.add(index, room, value, hope)?;
        }
        Some(())
    }
}
