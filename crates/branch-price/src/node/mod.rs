//! A subproblem: bins already fixed, the items left, the branching decisions and a warm start.

mod branching;
mod fixing;

use std::rc::Rc;

use cutbench_solver::{Instance, Packing};

/// The most item types for which an LP is set up. A dense basis of that size takes 128 MB.
pub const MAX_TYPES: usize = 4000;
/// The most cuts in a node. Each is a row of the LP, and weakens the bounds of pricing.
const MOST_CUTS: usize = 300;

/// Item indices in rising order, each with its copies.
pub type Pattern = Vec<(usize, u64)>;

/// Items that are interchangeable.
#[derive(Clone, Debug)]
pub struct Item {
    pub length: u64,
    pub demand: u64,
    /// What a proof calls it.
    pub number: usize,
    /// The lengths of the instance that it is glued from, longest first, with their copies.
    pub parts: Rc<[(u64, u64)]>,
    /// The items that it may not share a bin with, in rising order. It may be among them.
    pub conflicts: Vec<usize>,
    /// Its dual value in the last LP.
    pub dual: f64,
    /// Which of its helper columns were basic in the last LP.
    pub basic_helpers: [bool; 3],
}

/// A rounding cut. Give each item a weight. Over all bins, the quotients of their weights by a
/// divisor, each rounded down, add up to at most the quotient of the total weight, rounded down.
/// That holds for any weights and any packing, so a cut stays valid when items are glued or fixed.
#[derive(Clone, Debug)]
pub struct Cut {
    /// Items in rising order, with the weight of each copy.
    pub weights: Vec<(usize, u64)>,
    pub divisor: u64,
    pub dual: f64,
    /// The value of its slack in the last LP, if that was basic.
    pub slack: Option<f64>,
}

impl Cut {
    pub fn new(weights: Vec<(usize, u64)>, divisor: u64) -> Self {
        Self { weights, divisor, dual: 0.0, slack: Some(0.0) }
    }
}

/// A pattern in the master problem.
#[derive(Clone, Debug)]
pub struct Column {
    pub pattern: Pattern,
    /// Its value in the last LP, if it was basic.
    pub value: Option<f64>,
}

/// The packings that agree with some decisions and have no more bins than the aim.
#[derive(Clone, Debug)]
pub struct Node {
    /// The bins to do with, the fixed ones included. It is a question, and proves nothing.
    pub aim: u64,
    pub capacity: u64,
    /// Longest first, each with a demand above zero.
    pub items: Vec<Item>,
    pub cuts: Vec<Cut>,
    pub columns: Vec<Column>,
    /// Whether the LP may waste any room, and let an item take the place of a longer one.
    pub loose: bool,
    pub fixed_bins: u64,
    fixed: Vec<Rc<Packing>>,
    /// The number in a proof of the next new item.
    pub next_number: usize,
}

impl Node {
    /// The whole instance.
    pub fn root(instance: &Instance, aim: u64) -> Self {
        let capacity = instance.capacity();
        let items = instance.types().iter().zip(1..).map(|(kind, number)| Item {
            number,
            length: kind.length,
            demand: kind.demand,
            parts: Rc::new([(kind.length, 1)]),
            conflicts: Vec::new(),
            dual: kind.length as f64 / capacity as f64,
            basic_helpers: [false; 3],
        });
        let (cuts, columns, fixed) = Default::default();
        let (items, next_number) = (items.collect(), instance.types().len() + 1);
        Self { aim, capacity, items, cuts, columns, loose: true, fixed_bins: 0, fixed, next_number }
    }

    /// The same node with another aim. Its cuts and columns hold for any.
    pub fn with_aim(self, aim: u64) -> Self {
        Self { aim, ..self }
    }

    /// Drops the cuts and the warm start, so that the next LP ends in another solution.
    pub fn forget_solution(&mut self) {
        self.cuts.clear();
        self.columns.iter_mut().for_each(|column| column.value = None);
        for item in &mut self.items {
            item.dual = item.length as f64 / self.capacity as f64;
            item.basic_helpers = [false; 3];
        }
    }

    /// The total length of the items left.
    pub fn total_length(&self) -> u64 {
        self.items.iter().map(|item| item.length * item.demand).sum()
    }

    /// The bins that the aim leaves for the items.
    pub fn open_bins(&self) -> u64 {
        self.aim.saturating_sub(self.fixed_bins)
    }

    /// The room that stays empty in a packing at the aim, if there is enough.
    pub fn spare_room(&self) -> Option<u64> {
        (self.aim.checked_sub(self.fixed_bins)? * self.capacity).checked_sub(self.total_length())
    }

    /// The most copies of an item in one bin.
    pub fn most_copies(&self, index: usize) -> u64 {
        let item = &self.items[index];
        if self.conflict(index, index) { 1 } else { item.demand.min(self.capacity / item.length) }
    }

    pub fn conflict(&self, first: usize, second: usize) -> bool {
        self.items[first].conflicts.binary_search(&second).is_ok()
    }

    pub fn load(&self, pattern: &Pattern) -> u64 {
        pattern.iter().map(|&(index, copies)| self.items[index].length * copies).sum()
    }

    pub fn demands(&self) -> Vec<u64> {
        self.items.iter().map(|item| item.demand).collect()
    }

    /// Adds a cut if it is new and there is room for it, and says whether it did.
    pub fn add_cut(&mut self, cut: Cut) -> bool {
        let same = |other: &Cut| other.divisor == cut.divisor && other.weights == cut.weights;
        let wanted = self.cuts.len() < MOST_CUTS && !self.cuts.iter().any(same);
        self.cuts.extend(wanted.then_some(cut));
        wanted
    }

    /// The columns with a value above zero, and that value.
    pub fn support(&self) -> impl Iterator<Item = (&Pattern, f64)> {
        let basic = self.columns.iter().filter_map(|column| Some((&column.pattern, column.value?)));
        basic.filter(|&(_, value)| value > 1e-6)
    }

    /// A rough count of its bytes, and of the ticks that it takes to copy.
    pub fn size(&self) -> u64 {
        let entries = self.columns.iter().map(|column| 4 + column.pattern.len()).sum::<usize>()
            + self.items.iter().map(|item| 6 + item.conflicts.len()).sum::<usize>()
            + self.cuts.iter().map(|cut| 5 + cut.weights.len()).sum::<usize>();
        16 * (entries + self.fixed.len()) as u64
    }

    /// Sorts the items, and drops those that are used up and the columns that are no longer valid.
    pub fn tidy(&mut self) {
        let mut columns = std::mem::take(&mut self.columns);
        columns.retain(|column| self.allows(&column.pattern));
        let mut places = vec![None; self.items.len()];
        let mut items: Vec<_> =
            self.items.drain(..).enumerate().filter(|(_, item)| item.demand > 0).collect();
        items.sort_by_key(|(_, item)| std::cmp::Reverse(item.length));
        for (new, (old, item)) in items.into_iter().enumerate() {
            places[old] = Some(new);
            self.items.push(item);
        }
        let renumber = |list: &mut Pattern| {
            list.retain_mut(|(index, _)| places[*index].map(|new| *index = new).is_some());
            list.sort_unstable();
        };
        for item in &mut self.items {
            item.conflicts = item.conflicts.iter().filter_map(|&other| places[other]).collect();
            item.conflicts.sort_unstable();
        }
        columns.iter_mut().for_each(|column| renumber(&mut column.pattern));
        self.columns = columns;
        self.cuts.iter_mut().for_each(|cut| renumber(&mut cut.weights));
        self.cuts.retain(|cut| !cut.weights.is_empty());
    }

    /// Whether the node keeps the invariants on which its bounds and its branches rely.
    pub fn is_consistent(&self, instance: &Instance) -> bool {
        let rising = |list: &[(usize, u64)]| {
            list.is_sorted_by(|a, b| a.0 < b.0)
                && list.iter().all(|&(index, count)| index < self.items.len() && count > 0)
        };
        let sound_item = |(index, item): (usize, &Item)| {
            item.demand > 0
                && item.length <= self.capacity
                && item.length == item.parts.iter().map(|(length, copies)| length * copies).sum()
                && item.conflicts.is_sorted_by(|a, b| a < b)
                && item.conflicts.iter().all(|&other| self.conflict(other, index))
        };
        let sound_column = |Column { pattern, .. }: &Column| {
            rising(pattern) && self.allows(pattern) && self.load(pattern) <= self.capacity
        };
        let fixed = self.fixed.iter().flat_map(|bins| bins.patterns());
        let fixed_length: u64 = fixed
            .flat_map(|bins| bins.items.iter().map(|kind| bins.count * kind.length * kind.demand))
            .sum();
        self.items.is_sorted_by(|a, b| a.length >= b.length)
            && self.items.iter().enumerate().all(sound_item)
            && self.columns.iter().all(sound_column)
            && self.cuts.iter().all(|cut| cut.divisor > 1 && rising(&cut.weights))
            && self.fixed_bins == self.fixed.iter().map(|bins| bins.bins()).sum()
            && fixed_length + self.total_length() == instance.total_length()
    }

    /// Whether a pattern keeps to the demands and the conflicts.
    pub fn allows(&self, pattern: &Pattern) -> bool {
        !pattern.is_empty()
            && pattern.iter().all(|&(index, copies)| {
                let item = &self.items[index];
                let clash = |&other: &usize| copies_of(pattern, other) > u64::from(other == index);
                copies <= item.demand && !item.conflicts.iter().any(clash)
            })
    }
}

pub fn copies_of(pattern: &[(usize, u64)], item: usize) -> u64 {
    pattern.binary_search_by_key(&item, |entry| entry.0).map_or(0, |at| pattern[at].1)
}

pub fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
