//! What a branch supposes of a packing, and the rules that narrow, split or close it.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Fault::{Invalid, OutOfBudget, TooLarge};
use super::dominance::dominates;
use super::prices::Prices;
use super::search::Searcher;
use super::syntax::{List, Step};
use super::{Item, Result};
use crate::{Meter, Order, Refusal, certified_bound_within};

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

    /// Takes a step. If this branch has a packing, then so has one of those returned.
    pub fn take(mut self, step: &Step, searcher: &mut Searcher, meter: Meter) -> Result<Vec<Self>> {
        let has_items = self.items.iter().any(|item| item.demand > 0);
        Invalid.unless(has_items, "no item is left, so there is a packing")?;
        // A list and a count speak of these items, so they forbid the steps that change them.
        let is_plain = self.listed.is_none() && self.counts.is_empty();
        match step {
            Step::Certificate(most, values) => self.certify(*most, values, meter).map(|()| vec![]),
            Step::Fix(times, items) => {
                let is_free = is_plain && self.conflicts.is_empty();
                Invalid.unless(is_free, "`fix` cannot follow a conflict, a `keep` or a `count`")?;
                self.fix((*times).into(), items, meter).map(|()| vec![self])
            }
            Step::Bound(terms) => {
                let mut prices = Prices::new(&self, terms)?;
                let most = (prices.total - 1).div_euclid(self.bins.max(1).into());
                searcher.list(&self, &mut prices, most, most + 1, meter).map(|_| vec![])
            }
            Step::Keep(most, terms) => {
                let (mut prices, most) = (Prices::new(&self, terms)?, i128::from(*most));
                let least = prices.total - (i128::from(self.bins) - 1) * most;
                self.listed = Some(searcher.list(&self, &mut prices, most, least, meter)?);
                Ok(vec![self])
            }
            &Step::Pair(first, second, glued) => {
                Invalid.unless(is_plain, "`pair` cannot follow a `keep` or a `count`")?;
                let together = self.clone().glue(first, second, glued)?;
                self.conflicts.extend([(first, second), (second, first)]);
                Ok(vec![together, self])
            }
            Step::Count(most, set) => {
                set.iter().try_for_each(|&(index, _)| self.item(index).map(drop))?;
                let set: Bin = set.iter().map(|&(item, copies)| (item, copies.into())).collect();
                let (bins, mut more) = (u64::from(*most), self.clone());
                self.counts.push(Count { set: set.clone(), at_least: false, bins });
                more.counts.push(Count { set, at_least: true, bins: bins + 1 });
                Ok(vec![self, more])
            }
        }
    }

    fn certify(&self, most: u64, values: &List<u64>, meter: Meter) -> Result<()> {
        let left = Order::new(self.capacity, self.items.iter().map(|i| (i.length, i.demand)));
        let by_length = |&(index, value)| Ok((self.item(index)?.length, value));
        let values = values.iter().map(by_length).collect::<Result<Vec<_>>>()?;
        let bound = certified_bound_within(&left, values, most, meter).map_err(|refusal| {
            let fault = match refusal {
                Refusal::TooLarge => TooLarge,
                Refusal::OutOfBudget => OutOfBudget,
                _ => Invalid,
            };
            fault.because(refusal.to_string())
        })?;
        Invalid.unless(bound > self.bins, "the items' values fit in the bins")
    }

    fn remove(&mut self, items: &[usize], times: u64) -> Result<()> {
        for &index in items {
            let left = self.item(index)?.demand.checked_sub(times);
            let too_few = || Invalid.because(format!("item {} has too few copies", index + 1));
            self.items[index].demand = left.ok_or_else(too_few)?;
        }
        Ok(())
    }

    fn fix(&mut self, times: u64, items: &[usize], meter: Meter) -> Result<()> {
        let mut rest = self.clone();
        rest.remove(items, 1)?;
        let Some((&item, partners)) = items.split_first() else {
            return Err(Invalid.because("`fix` names no item"));
        };
        let load: u64 = items.iter().map(|&index| self.items[index].length).sum();
        Invalid.unless(load <= self.capacity, "these items do not fit in one bin")?;
        Invalid.unless((1..=self.bins).contains(&times), "there are not so many bins to fix")?;
        partners.iter().for_each(|&partner| rest.items[partner].demand += 1);
        let room = self.capacity - self.items[item].length;
        let least = (i128::from(room) - self.spare()).clamp(0, room.into()) as u64;
        let is_best = dominates(&rest.items, partners, least..=room, meter)?;
        Invalid.unless(is_best, "the first item has a bin that this one does not dominate")?;
        self.bins -= times;
        self.remove(items, times)
    }

    fn glue(mut self, first: usize, second: usize, glued: usize) -> Result<Self> {
        self.remove(&[first, second], 1)?;
        let length = self.items[first].length + self.items[second].length;
        Invalid.unless(length <= self.capacity, "the two items do not fit in one bin")?;
        if glued == self.items.len() {
            self.items.push(Item { length, demand: 0 });
        }
        Invalid.unless(self.item(glued)?.length == length, "the third item has another length")?;
        // The glued item keeps only the conflicts that hold for the old copies and for the new one.
        let had: BTreeSet<usize> = self.rivals(glued).collect();
        let mut rivals: BTreeSet<usize> = self.rivals(first).chain(self.rivals(second)).collect();
        if self.items[glued].demand > 0 {
            rivals.retain(|rival| had.contains(rival));
        } else if !rivals.is_empty() {
            rivals.insert(glued);
        }
        self.conflicts.retain(|&(one, other)| one != glued && other != glued);
        self.conflicts.extend(rivals.iter().flat_map(|&rival| [(glued, rival), (rival, glued)]));
        self.items[glued].demand += 1;
        Ok(self)
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
