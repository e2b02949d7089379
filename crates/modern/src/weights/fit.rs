//! Fits item weights so that all items weigh much and no bin weighs more than [`FULL`].
//!
//! This is Hildreth's method of projections (1957) with a moving centre, in whole numbers. Each
//! weight is pulled up in proportion to its demand. Each known bin pushes the weights of its items
//! down just hard enough not to be overweight. Nothing here needs to be exact, since the knapsack
//! measures what the weights prove.

use cutbench_solver::{Budget, Standing};

/// The weight that a bin should not pass.
pub const FULL: i64 = Standing::BIN_WEIGHT as i64;
/// The pull on a length of average demand, per round.
const PULL: i64 = FULL / 100;
/// Bins that do not push are forgotten beyond this many bins per type.
const BINS_PER_TYPE: usize = 6;
/// The cap on the entries of all known bins: 4 MiB.
const MAX_ENTRIES: usize = 1 << 19;

/// A bin whose weight is watched.
struct Watched {
    entries: usize,
    /// The sum of the squares of its copies.
    norm: i64,
    /// How far it has pushed down the weight of each of its items.
    push: i64,
}

pub struct Fit {
    weights: Vec<i64>,
    centre: Vec<i64>,
    /// Twice the length's share of a bin, which keeps every bin's weight within an `i32`.
    ceilings: Vec<i64>,
    /// For each type, how hard the next shorter one pushes it up so as not to outweigh it.
    order_pushes: Vec<i64>,
    bins: Vec<Watched>,
    /// Type and copies, for one bin after another.
    entries: Vec<(u32, u32)>,
}

impl Fit {
    /// Starts with the standing's weights, held there by the best packing's bins.
    pub fn new(standing: &Standing) -> Self {
        let types = standing.instance().types();
        let weights: Vec<i64> = standing.weights().iter().map(|&weight| weight.into()).collect();
        let capacity = i128::from(standing.instance().capacity());
        let twice_share = |length| (i128::from(length) * i128::from(2 * FULL) / capacity) as i64;
        let mut fit = Self {
            centre: weights.clone(),
            ceilings: types.iter().map(|kind| FULL.min(twice_share(kind.length))).collect(),
            order_pushes: vec![0; types.len()],
            weights,
            bins: Vec::new(),
            entries: Vec::new(),
        };
        let pull = PULL * types.len() as i64 / standing.instance().items() as i64 + 1;
        for pattern in standing.packing().patterns() {
            let kind = |length| types.partition_point(|kind| kind.length > length);
            let bin = pattern.items.iter().map(|item| (kind(item.length), item.demand as u32));
            fit.watch(&bin.collect::<Vec<_>>(), pull * pattern.count as i64);
        }
        fit
    }

    /// Adds a bin of types and copies, equal types next to each other.
    pub fn watch(&mut self, bin: &[(usize, u32)], push: i64) {
        if self.entries.len() + bin.len() > MAX_ENTRIES {
            return;
        }
        let mut watched = Watched { entries: 0, norm: 0, push };
        for same in bin.chunk_by(|a, b| a.0 == b.0) {
            let copies: u32 = same.iter().map(|entry| entry.1).sum();
            self.entries.push((same[0].0 as u32, copies));
            watched.entries += 1;
            watched.norm += i64::from(copies).pow(2);
        }
        self.bins.push(watched);
    }

    /// Moves the weights on, and writes them to `weights` within their limits.
    pub fn advance(&mut self, sweeps: u64, weights: &mut Vec<i32>, budget: &mut Budget) {
        for (weight, centre) in self.weights.iter_mut().zip(&mut self.centre) {
            let reached = (*weight).clamp(0, FULL);
            (*weight, *centre) = (*weight + reached - *centre, reached);
        }
        for _ in 0..sweeps {
            self.sweep();
            budget.spend((2 * self.bins.len() + self.entries.len() + self.weights.len()) as u64);
        }
        self.forget_idle_bins();
        let limited = self.weights.iter().zip(&self.ceilings);
        weights.clear();
        weights.extend(limited.map(|(&weight, &ceiling)| weight.clamp(0, ceiling) as i32));
    }

    fn sweep(&mut self) {
        let mut rest = &self.entries[..];
        for bin in &mut self.bins {
            let entries;
            (entries, rest) = rest.split_at(bin.entries);
            let weigh = |&(kind, copies): &(u32, u32)| {
                self.weights[kind as usize].clamp(0, 4 * FULL) * i64::from(copies)
            };
            let excess = entries.iter().map(weigh).sum::<i64>() - FULL;
            if excess > 0 || bin.push > 0 {
                let change = (excess / bin.norm).max(-bin.push);
                bin.push += change;
                for &(kind, copies) in entries {
                    self.weights[kind as usize] -= change * i64::from(copies);
                }
            }
        }
        for kind in 1..self.weights.len() {
            let excess = self.weights[kind] - self.weights[kind - 1];
            let change = (excess / 2).max(-self.order_pushes[kind]);
            self.order_pushes[kind] += change;
            self.weights[kind] -= change;
            self.weights[kind - 1] += change;
        }
    }

    /// Drops the oldest of the bins that do not push, keeping a few for each type.
    fn forget_idle_bins(&mut self) {
        let mut surplus = self.bins.len().saturating_sub(BINS_PER_TYPE * self.weights.len());
        let (mut read, mut write) = (0, 0);
        self.bins.retain(|bin| {
            let keep = bin.push > 0 || surplus == 0;
            if keep {
                self.entries.copy_within(read..read + bin.entries, write);
                write += bin.entries;
            } else {
                surplus -= 1;
            }
            read += bin.entries;
            keep
        });
        self.entries.truncate(write);
    }
}
