//! From the patterns of a grid's LP to bins of real items.
//!
//! For each bin, all places but one take a random item near their grid point, and the last takes
//! the longest item that fits. The best of several such tries wastes far less than a cell.

use std::ops::Range;

use cutbench_solver::{Instance, Items, Packing, Pattern};

use super::lp::GridSolution;
use crate::state::SolveState;

/// How to realise a grid's solution.
pub struct Effort {
    /// The share of the LP's bins to build.
    pub share: f64,
    /// Tries for each bin.
    pub tries: u64,
    /// A bin is kept if its value falls short of a whole bin's by at most this share.
    pub tolerance: f64,
}

struct Builder<'a> {
    items: Items,
    values: &'a [u64],
    /// The number of items before each slot.
    before: Vec<u64>,
    /// Slots, once for each copy.
    trial: Vec<usize>,
    best: Vec<usize>,
}

/// Adds bins to `packing`, and returns the items that are left, unless the budget ends first.
pub fn realise(
    run: &mut SolveState,
    instance: &Instance,
    solution: &GridSolution,
    effort: &Effort,
    packing: &mut Packing,
) -> Option<Instance> {
    let mut before = vec![0];
    instance.types().iter().for_each(|kind| before.push(before[before.len() - 1] + kind.demand));
    let (items, values) = (Items::new(instance, true), &solution.certificate.values);
    let mut builder = Builder { items, values, before, trial: Vec::new(), best: Vec::new() };
    run.budget.spend(60 * instance.types().len() as u64);
    let least = (solution.certificate.bin_value as f64 * (1.0 - effort.tolerance)) as u64;
    // Fractions of bins carry over from one pattern to the next.
    let mut owed = run.random.unit();
    for pattern in solution.packing.patterns() {
        owed += pattern.count as f64 * effort.share / solution.parts;
        if owed < 1.0 {
            continue;
        }
        let places = builder.places(pattern, solution.cells);
        while owed >= 1.0 {
            let value = builder.best_bin(run, &places, effort.tries);
            let count = builder.copies_in_stock().min(owed as u64).max(1);
            if value >= least && !builder.best.is_empty() {
                packing
                    .push(count, builder.best.iter().map(|&slot| (builder.items.length(slot), 1)));
                builder.best.iter().for_each(|&slot| builder.items.take(slot, count));
                owed -= count as f64;
            } else {
                // A pattern that keeps failing is given up in a few dozen tries, however often it is due.
                owed -= (count as f64).max(owed / 8.0);
            }
            if run.budget.exhausted() {
                return None;
            }
        }
    }
    let left = builder.items.iter().map(|kind| (kind.length, kind.demand));
    Instance::new(instance.capacity(), left).ok()
}

impl Builder<'_> {
    /// For each place of the pattern, the slots within half a cell of its point.
    fn places(&self, pattern: &Pattern, cells: u64) -> Vec<Range<usize>> {
        let capacity = self.items.capacity();
        let slot = |half_cells: u64| {
            let length = u128::from(half_cells) * u128::from(capacity) / u128::from(2 * cells);
            self.items.boundary(capacity.min(length as u64))
        };
        let places = pattern.items.iter().flat_map(|point| {
            let slots = slot(2 * point.length + 1)..slot(2 * point.length - 1);
            std::iter::repeat_n(slots, point.demand as usize)
        });
        places.collect()
    }

    /// Sets `best` to the most valuable of several bins, the fullest among equals.
    fn best_bin(&mut self, run: &mut SolveState, places: &[Range<usize>], tries: u64) -> u64 {
        let mut best = (0, 0);
        self.best.clear();
        for _ in 0..tries {
            let open = run.random.below(places.len() as u64) as usize;
            let mut room = self.items.capacity();
            for (_, slots) in places.iter().enumerate().filter(|&(place, _)| place != open) {
                let ranks = &self.before[slots.start..=slots.end];
                let rank = ranks[0] + run.random.below(ranks[ranks.len() - 1] - ranks[0]);
                let slot = slots.start + ranks.partition_point(|&before| before <= rank) - 1;
                // A point at the short end of the lengths may have only longer items near it.
                let slot = self.items.shortest().map_or(slot, |shortest| slot.min(shortest));
                self.add(slot, &mut room);
            }
            // One item for the open place, and one more if the pattern leaves room.
            self.add(0, &mut room);
            self.add(0, &mut room);
            let value = self.trial.iter().map(|&slot| self.values[slot]).sum();
            self.trial.iter().for_each(|&slot| self.items.put_back(slot, 1));
            if (value, self.items.capacity() - room) > best {
                best = (value, self.items.capacity() - room);
                std::mem::swap(&mut self.best, &mut self.trial);
            }
            self.trial.clear();
        }
        self.best.sort_unstable();
        run.budget.spend(100 + tries * 30 * (1 + places.len() as u64));
        best.0
    }

    /// Adds the longest item from `slot` on that fits, if there is one.
    fn add(&mut self, slot: usize, room: &mut u64) {
        let slot = self.items.first_fitting(*room, slot);
        if slot < self.items.end() {
            self.items.take(slot, 1);
            self.trial.push(slot);
            *room -= self.items.length(slot);
        }
    }

    /// How many bins like `best` the items allow.
    fn copies_in_stock(&self) -> u64 {
        let groups = self.best.chunk_by(|a, b| a == b);
        groups.map(|same| self.items.left(same[0]) / same.len() as u64).min().unwrap_or(u64::MAX)
    }
}
