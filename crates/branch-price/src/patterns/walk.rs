//! A walk over every pattern that wastes little and is worth much: depth first where a table can
//! lead it, and by halves where none can.

use cutbench_solver::{Budget, ItemType};

use super::halves::{HALVES, Halves};
use super::pricing::{Knapsack, MOST_CELLS, Table};
use crate::node::{Node, Pattern};
use crate::state::SolveState;

/// The cells of a table that one tick fills.
const CELLS_PER_TICK: u64 = 6;
/// From so many items to a bin, meeting in the middle pays.
const MANY_ITEMS: u64 = 4;

/// The patterns, maximal or not, of a node without conflicts. Its cuts play no part.
pub struct Walk<'a> {
    pub node: &'a Node,
    /// The most room that a pattern may leave.
    pub spare: u64,
    /// Those of all copies that fit in a bin must add up to less than 2^60 in size.
    pub values: &'a [i64],
    /// The least worth of a pattern, which must not be below -2^60.
    pub least: i64,
    /// No pattern that is worth enough has more items.
    pub most_items: u64,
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
        match self.halves(run) {
            Some(halves) => self.join(run, &halves, visitor),
            None => self.depth_first(run, visitor),
        }
    }

    /// The halves, if a table would blur the spare room and they can be listed in time.
    fn halves(&self, run: &mut SolveState) -> Option<Halves> {
        let cells = (CELLS_PER_TICK * self.table_ticks).min(MOST_CELLS as u64);
        let grid = self.node.capacity / (1 + cells / (1 + self.node.items.len() as u64));
        (grid > self.spare).then_some(())?;
        let ticks = self.deadline.saturating_sub(run.budget.work()) / 3 * 2;
        halves_of(run, self.node, self.spare, self.most_items, ticks)
    }

    fn join(&self, run: &mut SolveState, halves: &Halves, to: &mut impl Visitor) -> Option<()> {
        let (_, hope) = to.extra(&Pattern::new(), self.node.capacity, &mut run.budget);
        let mut leasts = vec![self.least; self.values.len()];
        let visit = |pattern: &Pattern, value: i64, budget: &mut Budget| {
            let (extra, _) = to.extra(pattern, 0, budget);
            let least = &mut leasts[pattern[0].0];
            if value + extra >= *least {
                *least = to.visit(pattern, value + extra).max(*least);
            }
            *least - hope
        };
        halves.join(self.values, self.least - hope, self.deadline, &mut run.budget, visit)
    }

    fn depth_first(&self, run: &mut SolveState, visitor: &mut impl Visitor) -> Option<()> {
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

/// The halves of the node's patterns, if its bins hold enough items for them to beat a depth-first
/// search, and `ticks` list them.
pub fn halves_of(
    run: &mut SolveState,
    node: &Node,
    waste: u64,
    most_items: u64,
    ticks: u64,
) -> Option<Halves> {
    let types = node.items.iter().map(|item| ItemType { length: item.length, demand: item.demand });
    let types: Vec<ItemType> = types.collect();
    let items: u64 = types.iter().map(|kind| kind.demand).sum();
    let mut halves = None;
    if most_items >= MANY_ITEMS && items >= MANY_ITEMS * node.open_bins() {
        let fill = node.capacity.saturating_sub(waste)..=node.capacity;
        run.attempt(HALVES, |run| {
            halves = Halves::list(&types, fill, most_items, ticks, &mut run.budget);
            halves.is_some()
        });
    }
    halves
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
