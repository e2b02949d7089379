//! Prices give each bin a worth, and the bins of a packing a least total worth.

use super::branch::{Bin, Branch};
use super::rejection::Fault::{Invalid, TooLarge};
use super::rejection::Result;
use super::syntax::Terms;

/// No worth of a bin, or of a part of one, reaches this in size.
pub const MAX_WORTH: i64 = 1 << 61;

struct Cut {
    penalty: i64,
    divisor: u64,
    /// The weight of the items in the bin that is being built.
    weight: u64,
}

pub struct Prices {
    pub values: Vec<i64>,
    /// The bins of every packing of the branch are worth at least this together.
    pub total: i128,
    cuts: Vec<Cut>,
    /// For each item, its cuts and its weight in them.
    weights: Vec<Vec<(usize, u64)>>,
    /// What a bin gains, or loses, by holding each of these sets.
    bonuses: Vec<(Bin, i64)>,
    set_entries: usize,
}

impl Prices {
    pub fn new(branch: &Branch, terms: &Terms) -> Result<Self> {
        let (count, mut size) = (branch.items.len(), 0u128);
        let mut admit = |price: u64, most_uses: u64| {
            size = size.saturating_add(u128::from(price) * u128::from(most_uses.max(1)));
            TooLarge.unless(size < MAX_WORTH as u128, "the prices add up to 2^61 or more")
        };
        let (values, weights) = (vec![0; count], vec![Vec::new(); count]);
        let (total, cuts, bonuses, set_entries) = Default::default();
        let mut prices = Self { values, total, cuts, weights, bonuses, set_entries };
        for &(index, value) in &terms.values {
            let demand = branch.item(index)?.demand;
            admit(value.unsigned_abs(), branch.most_copies(index))?;
            prices.values[index] = value;
            prices.total += i128::from(value) * i128::from(demand);
        }
        for (place, cut) in terms.cuts.iter().enumerate() {
            let (divisor, mut weight_of_all) = (u64::from(cut.divisor), 0);
            for &(index, weight) in &cut.weights {
                weight_of_all += u64::from(weight) * branch.item(index)?.demand;
                prices.weights[index].push((place, weight.into()));
            }
            admit(cut.penalty, weight_of_all / divisor)?;
            prices.cuts.push(Cut { penalty: cut.penalty as i64, divisor, weight: 0 });
            prices.total -= i128::from(cut.penalty) * i128::from(weight_of_all / divisor);
        }
        for &(depth, multiplier) in &terms.counts {
            let unknown = || Invalid.because(format!("there is no `count` at depth {}", depth + 1));
            let count = branch.counts.get(depth).ok_or_else(unknown)?;
            admit(multiplier, 1)?;
            let bonus = if count.at_least { multiplier as i64 } else { -(multiplier as i64) };
            prices.bonuses.push((count.set.clone(), bonus));
            prices.set_entries += 1 + count.set.len();
            prices.total += i128::from(bonus) * i128::from(count.bins);
        }
        Ok(prices)
    }

    /// Puts copies of an item in the bin that is being built. Returns what that adds to its worth.
    pub fn put(&mut self, index: usize, copies: u64) -> i64 {
        let mut gain = self.values[index] * copies as i64;
        for &(place, weight) in &self.weights[index] {
            let cut = &mut self.cuts[place];
            let before = cut.weight / cut.divisor;
            cut.weight += weight * copies;
            gain -= cut.penalty * (cut.weight / cut.divisor - before) as i64;
        }
        gain
    }

    /// Takes them out again.
    pub fn take_out(&mut self, index: usize, copies: u64) {
        for &(place, weight) in &self.weights[index] {
            self.cuts[place].weight -= weight * copies;
        }
    }

    /// The ticks that an item costs in `put` and `bonus`.
    pub fn ticks(&self, index: usize) -> usize {
        1 + self.weights[index].len() + self.set_entries
    }

    /// What a bin gets from the counts, and the most that it can get if items no longer than its
    /// last are added to it within `room`.
    pub fn bonus(&self, branch: &Branch, bin: &[(usize, u64)], room: u64) -> (i64, i64) {
        let length = |index: usize| branch.items[index].length;
        let longest = bin.last().map_or(room, |&(index, _)| length(index));
        let (mut earned, mut possible) = (0, 0);
        for (set, bonus) in &self.bonuses {
            let lacking = set.iter().filter(|&&(index, wanted)| copies(bin, index) < wanted);
            let mut lengths = lacking.map(|&(index, _)| length(index));
            if lengths.clone().next().is_none() {
                earned += bonus;
            } else if lengths
                .try_fold(room, |r, l| r.checked_sub(l).filter(|_| l <= longest))
                .is_some()
            {
                possible += bonus.max(&0);
            }
        }
        (earned, earned + possible)
    }

    /// The worth of a bin, without its bonus.
    pub fn worth(&mut self, bin: &[(usize, u64)]) -> i64 {
        let worth = bin.iter().map(|&(index, copies)| self.put(index, copies)).sum();
        bin.iter().for_each(|&(index, copies)| self.take_out(index, copies));
        worth
    }
}

pub fn copies(bin: &[(usize, u64)], item: usize) -> u64 {
    bin.iter().find(|entry| entry.0 == item).map_or(0, |entry| entry.1)
}
