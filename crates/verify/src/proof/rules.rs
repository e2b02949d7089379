//! The rules that narrow, split or close a branch.

use std::collections::BTreeSet;

use super::branch::{Bin, Branch, Count, Item};
use super::dominance::dominates;
use super::prices::Prices;
use super::rejection::Fault::{Invalid, OutOfBudget, TooLarge};
use super::rejection::Result;
use super::search::Searcher;
use super::syntax::{List, Step};
use crate::certificate::{Valued, bins_needed};
use crate::{Meter, Refusal};

impl Branch {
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
        let valued = |&(index, value)| {
            let Item { length, demand } = self.item(index)?;
            Ok(Valued { length, demand: demand.into(), value })
        };
        let items = values.iter().map(valued).collect::<Result<Vec<_>>>()?;
        let bound = bins_needed(self.capacity, items, most, meter).map_err(|refusal| {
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
        // Without spare room no bin is possible, so there is none to dominate.
        let is_best = self.spare() < 0 || dominates(&rest.items, partners, least..=room, meter)?;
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
