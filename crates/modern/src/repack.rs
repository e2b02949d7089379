//! A local search for a packing with one bin less.
//!
//! As in Buljubašić and Vasquez's consistent neighbourhood search (2016), all bins stay feasible
//! and the other items wait in a pool, which has to shrink until it fits in one bin. Prices take
//! the place of their tabu list. Each length has one, at first its weight in the standing. A bin trades up
//! to three of its items for any from the pool if that raises the price of its contents. When no
//! bin can, the lengths in the pool get dearer, so the awkward items are packed and the handy ones
//! come free.

use std::ops::Range;

use cutbench_solver::{Budget, Cut, Hook, Random, Setup, Standing};

use crate::parameters::{REPACK_BUNDLES, REPACK_EPOCH};
use crate::workbench::{Bin, Workbench};

/// A rise is up to a price divided by two to the power of one of these.
const RISE_SHIFTS: Range<u64> = 4..14;
/// The most items of the pool, and of a bin, that one trade considers.
const MAX_TRADED: usize = 12;
/// Three items are given away only from a bin with at most this many.
const SMALL_BIN: usize = 6;

#[derive(Clone, Copy)]
struct Tuning {
    /// After this many rises, prices fall halfway back and a new size of rise is drawn.
    rises_per_epoch: u64,
    /// No more items of the pool are considered once they make this many bundles.
    max_bundles: usize,
}

pub struct Repack {
    random: Random,
    tuning: Tuning,
    market: Option<Market>,
}

impl Repack {
    pub fn new(setup: &Setup) -> Self {
        let tuning = Tuning {
            rises_per_epoch: setup.values.whole(&REPACK_EPOCH),
            max_bundles: setup.values.whole(&REPACK_BUNDLES) as usize,
        };
        Self { random: setup.random(), tuning, market: None }
    }
}

impl Cut for Repack {
    fn hooks(&self) -> &'static [Hook] {
        &[Hook::Assist]
    }

    fn assist(&mut self, standing: &mut Standing, budget: &mut Budget) {
        let market = self
            .market
            .get_or_insert_with(|| Market::new(standing, self.tuning, self.random.clone(), budget));
        market.rebase(standing.weights(), budget);
        while !standing.turn_is_over(budget) {
            if !market.shrink(standing.bins() - 2, budget) {
                return;
            }
            if market.sweep(budget) {
                let last = std::mem::replace(&mut market.pool, Bin::empty(market.capacity));
                market.bench.bins.push(last);
                market.bench.offer(standing, budget);
            }
        }
    }
}

/// Some items of the pool, as bits for their positions.
#[derive(Clone, Copy, Default)]
struct Bundle {
    length: u64,
    price: u64,
    positions: u64,
}

struct Market {
    capacity: u64,
    bench: Workbench,
    pool: Bin,
    /// For each type, the price that it falls back to and its price now.
    base: Vec<u64>,
    prices: Vec<u64>,
    /// The bundles that are dearer than all shorter ones, shortest first.
    bundles: Vec<Bundle>,
    merged: Vec<Bundle>,
    random: Random,
    tuning: Tuning,
    rises: u64,
    rise_shift: u64,
}

impl Market {
    fn new(standing: &Standing, tuning: Tuning, random: Random, budget: &mut Budget) -> Self {
        let capacity = standing.instance().capacity();
        let base = vec![0; standing.weights().len()];
        Self {
            capacity,
            bench: Workbench::new(standing, budget),
            pool: Bin::empty(capacity),
            prices: base.clone(),
            base,
            bundles: Vec::new(),
            merged: Vec::new(),
            random,
            tuning,
            rises: 0,
            rise_shift: RISE_SHIFTS.start,
        }
    }

    /// Moves the prices along with the weights, which another cut may have improved.
    fn rebase(&mut self, weights: &[u32], budget: &mut Budget) {
        for ((price, base), &weight) in self.prices.iter_mut().zip(&mut self.base).zip(weights) {
            (*price, *base) = (*price - *base + u64::from(weight), weight.into());
        }
        budget.spend(weights.len() as u64);
    }

    /// Empties the emptiest bins into the pool until `bins` are left. False if there are too few.
    fn shrink(&mut self, bins: u64, budget: &mut Budget) -> bool {
        while self.bench.count() > bins {
            let all = &mut self.bench.bins;
            let Some(emptiest) = (0..all.len()).max_by_key(|&index| all[index].room) else {
                return false;
            };
            budget.spend(all.len() as u64);
            let mut bin = all.swap_remove(emptiest);
            while !bin.items.is_empty() {
                bin.pass_one(0, &mut self.pool);
            }
        }
        true
    }

    fn pool_fits(&self) -> bool {
        self.pool.room as i64 >= 0
    }

    /// Lets each bin trade once, and raises prices if none does. True as soon as the pool fits.
    fn sweep(&mut self, budget: &mut Budget) -> bool {
        self.list_bundles(budget);
        let count = self.bench.bins.len();
        let first = self.random.below(count as u64) as usize;
        let mut traded = false;
        for index in (first..count).chain(0..first) {
            if self.pool_fits() {
                break;
            } else if self.trade(index, budget) {
                traded = true;
                self.list_bundles(budget);
            }
        }
        if !traded {
            self.raise_prices(budget);
        }
        self.pool_fits()
    }

    /// Merges in the pool's items one at a time (Nemhauser and Ullmann's lists).
    fn list_bundles(&mut self, budget: &mut Budget) {
        bring_forward(&mut self.pool, &mut self.random);
        self.bundles.clear();
        self.bundles.push(Bundle::default());
        for (position, item) in self.pool.items.iter().enumerate().take(MAX_TRADED) {
            let fitting =
                self.bundles.iter().take_while(|old| old.length + item.length <= self.capacity);
            let mut without = self.bundles.iter().copied().peekable();
            self.merged.clear();
            let mut keep = |bundle: Bundle| {
                if self.merged.last().is_none_or(|last| last.price < bundle.price) {
                    self.merged.push(bundle);
                }
            };
            for old in fitting {
                let length = old.length + item.length;
                while let Some(shorter) = without.next_if(|other| other.length <= length) {
                    keep(shorter);
                }
                let price = old.price + self.prices[item.kind];
                keep(Bundle { length, price, positions: old.positions | 1 << position });
            }
            without.for_each(keep);
            budget.spend(12 + 5 * self.bundles.len() as u64);
            std::mem::swap(&mut self.bundles, &mut self.merged);
            if self.bundles.len() > self.tuning.max_bundles {
                break;
            }
        }
    }

    /// Makes the bin's best trade, if any gains.
    fn trade(&mut self, index: usize, budget: &mut Budget) -> bool {
        let bin = &mut self.bench.bins[index];
        if bin.items.len() > MAX_TRADED {
            bring_forward(bin, &mut self.random);
        }
        let items = &bin.items[..bin.items.len().min(MAX_TRADED)];
        let with = |given: Bundle, position: usize| Bundle {
            length: given.length + items[position].length,
            price: given.price + self.prices[items[position].kind],
            positions: given.positions | 1 << position,
        };
        let (mut gain, mut best, mut tried) = (0, (0, 0), 0);
        let mut consider = |given: Bundle| {
            let room = bin.room + given.length;
            let got = self.bundles[self.bundles.partition_point(|got| got.length <= room) - 1];
            tried += 1;
            if got.price > given.price + gain {
                (gain, best) = (got.price - given.price, (given.positions, got.positions));
            }
        };
        consider(Bundle::default());
        for first in 0..items.len() {
            let one = with(Bundle::default(), first);
            consider(one);
            for second in 0..first {
                let two = with(one, second);
                consider(two);
                if items.len() <= SMALL_BIN {
                    (0..second).for_each(|third| consider(with(two, third)));
                }
            }
        }
        budget.spend(6 + tried * (2 + u64::from(self.bundles.len().ilog2())));
        // Items that come in are appended, so they do not disturb the positions of those that go.
        self.pool.pass(best.1, bin);
        bin.pass(best.0, &mut self.pool);
        gain > 0
    }

    fn raise_prices(&mut self, budget: &mut Budget) {
        for item in &self.pool.items {
            let most = self.base[item.kind] >> self.rise_shift;
            self.prices[item.kind] += 1 + self.random.below(most);
        }
        budget.spend(10 + 2 * self.pool.items.len() as u64);
        self.rises += 1;
        if self.rises.is_multiple_of(self.tuning.rises_per_epoch) {
            for (price, &base) in self.prices.iter_mut().zip(&self.base) {
                *price = base.midpoint(*price);
            }
            budget.spend(self.prices.len() as u64);
            self.rise_shift =
                RISE_SHIFTS.start + self.random.below(RISE_SHIFTS.end - RISE_SHIFTS.start);
        }
    }
}

/// Puts a random choice of the items, in random order, where a trade will consider them.
fn bring_forward(bin: &mut Bin, random: &mut Random) {
    let count = bin.items.len();
    for position in 0..count.min(MAX_TRADED) {
        bin.items.swap(position, position + random.below((count - position) as u64) as usize);
    }
}
