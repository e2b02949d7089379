//! Fleszar and Hindi's minimum bin slack heuristic with perturbation (2002).
//!
//! Each step draws an item from a bin with much room and builds the fullest new bin around it that
//! a short enumeration finds, preferring items from emptier bins. Room so gathers in ever fewer
//! bins until one is empty. It suits instances that need nearly every bin to be full.

use std::cmp::Reverse;

use cutbench_solver::{Budget, Cut, Hook, Random, Setup, Standing};

use crate::parameters::SLACK_LOOKS;
use crate::workbench::{Bin, Workbench};

pub struct Slack {
    random: Random,
    looks_per_item: usize,
    walk: Option<Walk>,
}

impl Slack {
    pub fn new(setup: &Setup) -> Self {
        Self {
            random: setup.random(),
            looks_per_item: setup.values.whole(&SLACK_LOOKS) as usize,
            walk: None,
        }
    }
}

impl Cut for Slack {
    fn hooks(&self) -> &'static [Hook] {
        &[Hook::Assist]
    }

    fn assist(&mut self, standing: &mut Standing, budget: &mut Budget) {
        let walk =
            self.walk.get_or_insert_with(|| Walk::new(standing, self.random.clone(), budget));
        while !walk.bench.bins.is_empty() && !standing.turn_is_over(budget) {
            walk.step(self.looks_per_item, budget);
            if walk.bench.count() < standing.bins() {
                walk.bench.offer(standing, budget);
            }
        }
    }
}

/// An item and where it lies.
#[derive(Clone, Copy)]
struct Placed {
    length: u64,
    bin: u32,
    position: u32,
}

struct Walk {
    capacity: u64,
    shortest: u64,
    bench: Workbench,
    /// Emptied bins, kept for their memory.
    unused: Vec<Bin>,
    ranking: Vec<(Reverse<u64>, usize)>,
    /// All items in order of preference. `trial` and `best` hold rising indices of them.
    order: Vec<Placed>,
    trial: Vec<usize>,
    best: Vec<usize>,
    random: Random,
}

impl Walk {
    fn new(standing: &Standing, random: Random, budget: &mut Budget) -> Self {
        Self {
            capacity: standing.instance().capacity(),
            shortest: standing.instance().types().last().map_or(0, |kind| kind.length),
            bench: Workbench::new(standing, budget),
            unused: Vec::new(),
            ranking: Vec::new(),
            order: Vec::new(),
            trial: Vec::new(),
            best: Vec::new(),
            random,
        }
    }

    fn step(&mut self, looks_per_item: usize, budget: &mut Budget) {
        self.order_items(budget);
        let seed = self.draw_seed();
        self.fill_around(seed, looks_per_item, budget);
        let mut new = self.unused.pop().unwrap_or_else(|| Bin::empty(self.capacity));
        let bins = &mut self.bench.bins;
        // From the back, so that taking an item out moves none that is still to be taken.
        for &index in self.best.iter().rev() {
            let Placed { bin, position, .. } = self.order[index];
            bins[bin as usize].pass_one(position as usize, &mut new);
        }
        self.unused.extend(bins.extract_if(.., |bin| bin.items.is_empty()));
        bins.push(new);
    }

    /// Lists the items of the emptiest bins first, and breaks all ties at random.
    fn order_items(&mut self, budget: &mut Budget) {
        let bins = &mut self.bench.bins;
        self.random.shuffle(bins);
        let ranks = bins.iter().enumerate().map(|(index, bin)| (Reverse(bin.room), index));
        self.ranking.clear();
        self.ranking.extend(ranks.clone().filter(|rank| rank.0.0 > 0));
        self.ranking.sort_unstable();
        budget.spend(60 + 8 * self.ranking.len() as u64);
        self.ranking.extend(ranks.filter(|rank| rank.0.0 == 0));
        self.order.clear();
        for &(_, bin) in &self.ranking {
            let items = &mut bins[bin].items;
            self.random.shuffle(items);
            let bin = bin as u32;
            let placed = items.iter().zip(0..);
            self.order.extend(placed.map(|(item, position)| Placed {
                length: item.length,
                bin,
                position,
            }));
        }
        budget.spend(4 * self.order.len() as u64);
    }

    /// Draws an item, with a chance in proportion to the room in its bin.
    fn draw_seed(&mut self) -> usize {
        let bins = &self.bench.bins;
        let total = bins.iter().map(|bin| bin.room * bin.items.len() as u64).sum();
        let (draw, mut sum) = (self.random.below(total), 0);
        let drawn = self.order.iter().position(|item| {
            sum += bins[item.bin as usize].room;
            sum > draw
        });
        drawn.unwrap_or(0)
    }

    /// Sets `best` to the fullest bin with the seed that the enumeration finds.
    fn fill_around(&mut self, seed: usize, looks_per_item: usize, budget: &mut Budget) {
        let order = &mut self.order;
        let mut room = self.capacity - order[seed].length;
        order[seed].length = u64::MAX;
        self.trial.clear();
        self.best.clear();
        let (mut least_room, mut next, mut looks) = (room, 0, 0);
        while least_room > 0 && looks < looks_per_item * order.len() {
            let rest = if room < self.shortest { &[] } else { &order[next..] };
            let found = rest.iter().position(|item| item.length <= room);
            looks += 2 + found.unwrap_or(rest.len());
            budget.spend(3);
            if let Some(offset) = found {
                room -= rest[offset].length;
                self.trial.push(next + offset);
                next += offset + 1;
                continue;
            } else if room < least_room {
                least_room = room;
                self.best.clone_from(&self.trial);
            }
            let Some(last) = self.trial.pop() else { break };
            room += order[last].length;
            next = last + 1;
        }
        budget.spend(looks as u64 / 3);
        self.best.insert(self.best.partition_point(|&index| index < seed), seed);
    }
}
