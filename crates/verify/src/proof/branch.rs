//! What a branch supposes of a packing.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::rejection::Fault::{Invalid, TooLarge};
use super::rejection::Result;
use crate::Order;

#[derive(Clone, Copy)]
pub struct Item {
    pub length: u64,
    pub demand: u64,
}

/// The items of one bin, with their copies.
pub type Bin = Rc<[(usize, u64)]>;

/// One side of a `count` split: at most, or at least, so many bins hold the set.
#[derive(Clone)]
pub struct Count {
    pub set: Bin,
    pub at_least: bool,
    pub bins: u64,
}

/// The packings of `items` in exactly `bins` bins, of which some may be empty.
#[derive(Clone)]
pub struct Branch {
    pub capacity: u64,
    pub bins: u64,
    pub items: Vec<Item>,
    /// The pairs of items that share no bin, each in both orders.
    pub conflicts: BTreeSet<(usize, usize)>,
    /// After a `keep`, every bin that such a packing can have.
    pub listed: Option<Vec<Bin>>,
    pub counts: Vec<Count>,
}

impl Branch {
    /// All packings of the order, with its lengths in lowest terms.
    pub fn root(order: &Order, bins: u32) -> Result<Self> {
        let demands = order.demands.iter().rev().filter(|(_, demand)| *demand > 0);
        let count: u128 = demands.clone().map(|(_, demand)| demand).sum();
        let fit = demands.clone().all(|(length, _)| (1..=order.capacity).contains(length));
        let in_range = fit && count < 1 << 32 && order.capacity < 1 << 62;
        TooLarge.unless(in_range, "the instance is beyond the checker's range")?;
        let unit = demands.clone().fold(0, |unit, &(length, _)| gcd(length, unit)).max(1);
        let item = |&(length, demand)| Item { length: length / unit, demand: demand as u64 };
        let (capacity, items) = (order.capacity / unit, demands.map(item).collect());
        let (conflicts, listed, counts) = Default::default();
        Ok(Self { capacity, bins: bins.into(), items, conflicts, listed, counts })
    }

    /// The room that the packing leaves empty in all. If it is negative, there is no packing.
    pub fn spare(&self) -> i128 {
        let volume = |item: &Item| i128::from(item.length) * i128::from(item.demand);
        i128::from(self.bins) * i128::from(self.capacity)
            - self.items.iter().map(volume).sum::<i128>()
    }

    pub fn item(&self, index: usize) -> Result<Item> {
        let unknown = || Invalid.because(format!("there is no item {}", index + 1));
        self.items.get(index).copied().ok_or_else(unknown)
    }

    /// The most copies of an item in one bin.
    pub fn most_copies(&self, index: usize) -> u64 {
        let Item { length, demand } = self.items[index];
        let alone = self.conflicts.contains(&(index, index));
        demand.min(if alone { 1 } else { self.capacity / length })
    }

    /// The items that may not share a bin with this one.
    pub fn rivals(&self, index: usize) -> impl Iterator<Item = usize> {
        self.conflicts.range((index, 0)..(index + 1, 0)).map(|&(_, rival)| rival)
    }

    pub fn size(&self) -> usize {
        let listed = self.listed.iter().flatten().map(|bin| bin.len() + 1).sum::<usize>();
        let counted = self.counts.iter().map(|count| count.set.len() + 2).sum::<usize>();
        8 + self.items.len() + self.conflicts.len() + listed + counted
    }
}

/// Lots of 1, 2, 4... copies, of which some add up to any number up to `copies`.
pub fn lots(mut copies: u64) -> impl Iterator<Item = u64> {
    (0..64).map_while(move |power| {
        let lot = copies.min(1 << power);
        copies -= lot;
        (lot > 0).then_some(lot)
    })
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
