//! What a branch supposes of a packing, and the rules that narrow, split or close it.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Fault::{Invalid, OutOfBudget, TooLarge};
use super::prices::Prices;
use super::search::Searcher;
use super::syntax::{List, Step};
use super::{Result, spend};
use crate::{Meter, Order, Refusal, certified_bound_within};

/// The longest room beside an item for which `fix` keeps a bit for each sum: 128 MiB.
const MAX_ROOM: u64 = 1 << 30;

/// The items of one bin, with their copies.
pub type Bin = Rc<[(usize, u64)]>;

#[derive(Clone, Copy)]
pub struct Item {
    pub length: u64,
    pub demand: u64,
}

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
        match step {
            Step::Certificate(most, values) => self.certify(*most, values, meter).map(|()| vec![]),
            Step::Fix(times, items) => self.fix((*times).into(), items, meter).map(|()| vec![self]),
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
                Invalid.unless(self.listed.is_none(), "`pair` cannot follow `keep`")?;
                let together = self.clone().glue(first, second, glued)?;
                self.conflicts.extend([(first, second), (second, first)]);
                Ok(vec![together, self])
            }
            Step::Count(most, set) => {
                Invalid.unless(self.listed.is_some(), "`count` must follow a `keep`")?;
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
        let is_free = self.conflicts.is_empty() && self.listed.is_none();
        Invalid.unless(is_free, "`fix` cannot follow a conflict or a `keep`")?;
        let load = items.iter().map(|&index| Ok(self.item(index)?.length)).sum::<Result<u64>>()?;
        Invalid.unless(load == self.capacity, "these items do not fill a bin exactly")?;
        Invalid.unless((1..=self.bins).contains(&times), "there are not so many bins to fix")?;
        if let &[item, first, second] = items {
            let mut others = self.clone();
            others.remove(&[item], 1)?;
            (others.items[first].demand, others.items[second].demand) = (0, 0);
            let room = self.capacity - self.items[item].length;
            let is_forced = !can_fill(&others.items, room, self.spare(), meter)?;
            Invalid.unless(is_forced, "the first item can do without both of the others")?;
        }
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

/// Whether some of the items, or none, fill the room but for at most `spare`.
fn can_fill(items: &[Item], room: u64, spare: i128, meter: Meter) -> Result<bool> {
    TooLarge.unless(room <= MAX_ROOM, "the room beside the first item is above 2^30")?;
    let mut sums = vec![0u64; room as usize / 64 + 1];
    sums[0] = 1;
    for item in items {
        for copies in lots(item.demand.min(room / item.length)) {
            let shift = (copies * item.length) as usize;
            let (words, bits) = (shift / 64, shift % 64);
            for word in (1..sums.len() - words).rev() {
                sums[word + words] |= sums[word] << bits | sums[word - 1] >> 1 >> (63 - bits);
            }
            sums[words] |= sums[0] << bits;
            spend(meter, sums.len())?;
        }
    }
    let least = (i128::from(room) - spare).clamp(0, i128::from(room) + 1) as usize;
    Ok((least..=room as usize).any(|sum| sums[sum / 64] >> (sum % 64) & 1 == 1))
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
