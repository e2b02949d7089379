//! Finds every bin of a branch that is worth at least some amount.
//!
//! The search is depth first, from long items to short ones, and exact. A knapsack table tells it
//! which parts of a bin cannot reach the amount. The table leaves out conflicts and penalties, and
//! may round lengths down. Each of these can only raise its entries, so no bin is missed.
//! Where the table is too coarse to lead the search, the bins are listed by halves.

use std::cmp::Reverse;

use super::branch::{Bin, Branch};
use super::prices::{MAX_WORTH, Prices};
use super::rejection::Fault::{Invalid, OutOfBudget, TooLarge};
use super::rejection::{Result, spend};
use super::table::Table;
use crate::Meter;
use crate::halves::{Stop, full_bins};

/// The sizes of the tables that are tried in turn. The last takes 512 MiB.
const TABLE_CELLS: [u64; 5] = [1 << 14, 1 << 17, 1 << 20, 1 << 23, 1 << 26];
/// The most entries in a list of bins, and the most different items in one bin.
const MAX_LISTED: usize = 1 << 23;
const MAX_DEPTH: usize = 2000;

/// Keeps the table's memory, and its size, from step to step.
#[derive(Default)]
pub struct Searcher {
    table: Table,
    size: usize,
}

impl Searcher {
    /// Checks that no bin is worth more than `most`, and returns those worth at least `least`.
    pub fn list(
        &mut self,
        branch: &Branch,
        prices: &mut Prices,
        most: i128,
        least: i128,
        meter: Meter,
    ) -> Result<Vec<Bin>> {
        let narrow = |worth: i128| worth.clamp((-MAX_WORTH).into(), MAX_WORTH.into()) as i64;
        let (least, most) = (narrow(least.min(most + 1)), narrow(most));
        let sift = |listed: &[Bin], prices: &mut Prices, meter: Meter| {
            let mut kept = Vec::new();
            for bin in listed {
                spend(meter, bin.iter().map(|&(index, _)| prices.ticks(index)).sum())?;
                let worth =
                    not_above(most, prices.worth(bin) + prices.bonus(branch, bin, 0).0, bin)?;
                kept.extend((worth >= least).then(|| bin.clone()));
            }
            Ok(kept)
        };
        if let Some(listed) = &branch.listed {
            return sift(listed, prices, meter);
        }
        let Ok(spare) = u64::try_from(branch.spare().min(branch.capacity.into())) else {
            return Ok(Vec::new());
        };
        let mut order: Vec<usize> = (0..branch.items.len()).collect();
        order.retain(|&index| branch.items[index].demand > 0);
        order.sort_by_key(|&index| Reverse(branch.items[index].length));
        loop {
            self.table.build(branch, &order, prices, spare, TABLE_CELLS[self.size], meter)?;
            let is_final = self.table.shift == 0 || self.size + 1 == TABLE_CELLS.len();
            let patience = if is_final { u64::MAX } else { TABLE_CELLS[self.size] };
            let (table, order, barred) = (&self.table, &order[..], vec![0; branch.items.len()]);
            let (bin, found, entries) = Default::default();
            #[rustfmt::skip]
            let mut search = Search {
                branch, prices, table, order, meter, spare, most, least, patience,
                barred, bin, found, entries,
            };
            search.extend(0, branch.capacity, 0)?;
            if search.patience > 0 {
                return Ok(search.found);
            }
            let loads = 4 * TABLE_CELLS[self.size] as usize;
            if let Some(possible) = possible_bins(branch, order, spare, loads, meter)? {
                return sift(&possible, prices, meter);
            }
            self.size += 1;
        }
    }
}

/// Every possible bin, unless that takes more than so many loads.
fn possible_bins(
    branch: &Branch,
    order: &[usize],
    spare: u64,
    loads: usize,
    meter: Meter,
) -> Result<Option<Vec<Bin>>> {
    let items = order.iter().map(|&index| (branch.items[index].length, branch.most_copies(index)));
    let fill = branch.capacity - spare..=branch.capacity;
    let mut bins = match full_bins(&Vec::from_iter(items), fill, loads, meter) {
        Ok(bins) => bins,
        Err(Stop::TooMany) => return Ok(None),
        Err(Stop::Meter) => return Err(OutOfBudget.because("the check ran out of its budget")),
    };
    bins.iter_mut().flatten().for_each(|entry| entry.0 = order[entry.0]);
    // An item in conflict with itself has come with one copy at most.
    let clash = |a: usize, b: usize| a != b && branch.conflicts.contains(&(a, b));
    bins.retain(|bin| !bin.iter().any(|a| bin.iter().any(|b| clash(a.0, b.0))));
    Ok(Some(bins.into_iter().map(Bin::from).collect()))
}

fn not_above(most: i64, worth: i64, bin: &[(usize, u64)]) -> Result<i64> {
    if worth <= most {
        return Ok(worth);
    }
    let items: Vec<_> = bin.iter().map(|(item, copies)| format!("{}:{copies}", item + 1)).collect();
    Err(Invalid.because(format!("the bin [{}] is worth {worth}, above {most}", items.join(" "))))
}

struct Search<'a> {
    branch: &'a Branch,
    prices: &'a mut Prices,
    table: &'a Table,
    order: &'a [usize],
    meter: Meter<'a>,
    spare: u64,
    most: i64,
    least: i64,
    /// The search is given up, and counts for nothing, when this reaches zero.
    patience: u64,
    /// For each item, how many of its rivals are in the bin.
    barred: Vec<usize>,
    bin: Vec<(usize, u64)>,
    found: Vec<Bin>,
    entries: usize,
}

impl Search<'_> {
    /// Visits the bin, and those made of it and of items from the place `from` on.
    fn extend(&mut self, from: usize, room: u64, worth: i64) -> Result<()> {
        let (branch, is_full) = (self.branch, room <= self.spare);
        let (bonus, best_bonus) = self.prices.bonus(branch, &self.bin, room);
        if is_full && not_above(self.most, worth + bonus, &self.bin)? >= self.least {
            self.found.push(self.bin[..].into());
            self.entries += self.bin.len() + 1;
        }
        let is_small = self.entries <= MAX_LISTED && self.bin.len() <= MAX_DEPTH;
        TooLarge.unless(is_small, "the step has too many bins, or too many items in one")?;
        // Where no bin is to be listed, a full one with no bonus to earn gains only by values.
        let needs_value = is_full && self.least > self.most && bonus == best_bonus;
        let too_long = self.order[from..].partition_point(|&i| branch.items[i].length > room);
        for (place, &index) in self.order.iter().enumerate().skip(from + too_long) {
            if !self.bin.is_empty()
                && worth + best_bonus + self.table.most(place, room) < self.least
            {
                break;
            }
            let is_idle = needs_value && self.prices.values[index] <= 0;
            let length = branch.items[index].length;
            let most = if is_idle || self.barred[index] > 0 { 0 } else { self.copies(index, room) };
            self.tick(1)?;
            for copies in 1..=most {
                let room = room - copies * length;
                let rest = worth + best_bonus + self.table.most(place + 1, room);
                self.tick(1)?;
                if self.patience == 0 {
                    return Ok(());
                } else if rest + self.prices.values[index] * copies as i64 >= self.least {
                    self.descend(place, copies, room, worth)?;
                }
            }
        }
        Ok(())
    }

    fn copies(&self, index: usize, room: u64) -> u64 {
        let item = self.branch.items[index];
        if item.demand == 1 { 1 } else { self.branch.most_copies(index).min(room / item.length) }
    }

    fn descend(&mut self, place: usize, copies: u64, room: u64, worth: i64) -> Result<()> {
        let (branch, index) = (self.branch, self.order[place]);
        self.tick(8 * self.prices.ticks(index))?;
        let worth = worth + self.prices.put(index, copies);
        self.bin.push((index, copies));
        branch.rivals(index).for_each(|rival| self.barred[rival] += 1);
        self.extend(place + 1, room, worth)?;
        branch.rivals(index).for_each(|rival| self.barred[rival] -= 1);
        self.bin.pop();
        self.prices.take_out(index, copies);
        Ok(())
    }

    fn tick(&mut self, ticks: usize) -> Result<()> {
        self.patience = self.patience.saturating_sub(ticks as u64);
        spend(self.meter, ticks)
    }
}
