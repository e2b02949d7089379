//! Checks a lower bound's certificate with a knapsack in whole numbers.
//!
//! If no bin holds more than `bin_value`, then `n` bins hold at most `n * bin_value`, and the
//! items' total value needs at least `ceil(total / bin_value)` bins.

use crate::halves::{Stop, full_bins};
use crate::{Meter, Order};

/// The most states in the knapsack's list: about 1 GiB with the list being built.
const MAX_STATES: usize = 1 << 24;
/// With more states than this, meeting in the middle is tried first.
const FEW_STATES: usize = 1 << 18;

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// A value is for a length that the instance lacks, or for a length that has one already.
    #[error("the length {0} has two values, or is not in the instance")]
    StrayValue(u64),
    /// A bin can hold more than the certificate says.
    #[error("one bin can hold the value {found}, above the certificate's {claimed}")]
    BinHoldsMore {
        /// A value that fits in one bin.
        found: u128,
        /// The certificate's most.
        claimed: u64,
    },
    /// The knapsack is beyond the checker's memory. The certificate may still be true.
    #[error("checking it takes more than {MAX_STATES} states, or more memory than there is")]
    TooLarge,
    /// The meter stopped the check. The certificate may still be true.
    #[error("the check ran out of its budget")]
    OutOfBudget,
}

/// The number of bins that `(length, value)` pairs prove necessary. Other lengths have value 0.
pub fn certified_bound(
    order: &Order,
    values: impl IntoIterator<Item = (u64, u64)>,
    bin_value: u64,
) -> Result<u64, Refusal> {
    certified_bound_within(order, values, bin_value, &mut |_| false)
}

/// The same, unless the meter stops the check.
pub fn certified_bound_within(
    order: &Order,
    values: impl IntoIterator<Item = (u64, u64)>,
    bin_value: u64,
    meter: Meter,
) -> Result<u64, Refusal> {
    let mut seen = vec![false; order.demands.len()];
    let mut items = Vec::new();
    for (length, value) in values {
        let position = order.position(length).filter(|&position| !seen[position]);
        let position = position.ok_or(Refusal::StrayValue(length))?;
        seen[position] = true;
        items.push(Valued { length, demand: order.demands[position].1, value });
    }
    bins_needed(order.capacity, items, bin_value, meter)
}

/// An item with its value. Two may have the same length.
#[derive(Clone, Copy)]
pub(crate) struct Valued {
    pub length: u64,
    pub demand: u128,
    pub value: u64,
}

impl Valued {
    fn most_copies(self, capacity: u64) -> u64 {
        self.demand.min((capacity / self.length.max(1)).into()) as u64
    }
}

/// The number of bins that the items need, if no bin holds more than `bin_value` of them.
pub(crate) fn bins_needed(
    capacity: u64,
    mut items: Vec<Valued>,
    bin_value: u64,
    meter: Meter,
) -> Result<u64, Refusal> {
    items.retain(|item| item.value > 0);
    let mut total = 0u128;
    let mut lots = Vec::new();
    for item @ &Valued { length, demand, value } in &items {
        total = total.saturating_add(demand.saturating_mul(value.into()));
        // Lots of 1, 2, 4... copies add up to any number of copies that fits.
        let mut left = item.most_copies(capacity);
        let mut copies = 1;
        while left > 0 {
            let lot_value = u128::from(copies) * u128::from(value);
            let lot_value = u64::try_from(lot_value)
                .ok()
                .filter(|&value| value <= bin_value)
                .ok_or(Refusal::BinHoldsMore { found: lot_value, claimed: bin_value })?;
            lots.push(Load { length: copies * length, value: lot_value });
            left -= copies;
            copies = left.min(copies.saturating_mul(2));
        }
    }
    lots.sort_by(|a, b| product(b.value, a.length).cmp(&product(a.value, b.length)));
    let mut checked = no_bin_holds_more(capacity, &lots, bin_value, FEW_STATES, meter);
    if checked == Err(Refusal::TooLarge) {
        checked = no_full_bin_holds_more(capacity, items, lots[0], bin_value, meter);
    }
    if checked == Err(Refusal::TooLarge) {
        checked = no_bin_holds_more(capacity, &lots, bin_value, MAX_STATES, meter);
    }
    checked?;
    Ok(u64::try_from(total.div_ceil(bin_value.max(1).into())).unwrap_or(u64::MAX))
}

#[derive(Clone, Copy)]
struct Load {
    length: u64,
    value: u64,
}

fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// Lists the bins that are long enough to pass `most`, if all were as dense in value as this lot.
fn no_full_bin_holds_more(
    capacity: u64,
    mut items: Vec<Valued>,
    densest: Load,
    most: u64,
    meter: Meter,
) -> Result<(), Refusal> {
    let harmless = (product(most, densest.length) / u128::from(densest.value)).min(capacity.into());
    items.sort_by_key(|item| std::cmp::Reverse(item.length));
    let stock = Vec::from_iter(items.iter().map(|item| (item.length, item.most_copies(capacity))));
    // A length of zero makes every bin a candidate.
    let least = if densest.length == 0 { 0 } else { (harmless as u64).saturating_add(1) };
    let bins =
        full_bins(&stock, least..=capacity, usize::MAX, meter).map_err(|stop| match stop {
            Stop::TooMany => Refusal::TooLarge,
            Stop::Meter => Refusal::OutOfBudget,
        })?;
    let value = |bin: &Vec<(usize, u64)>| -> u128 {
        bin.iter().map(|&(place, copies)| product(items[place].value, copies)).sum()
    };
    let found = bins.iter().map(value).find(|&value| value > most.into());
    found.map_or(Ok(()), |found| Err(Refusal::BinHoldsMore { found, claimed: most }))
}

/// Takes the lots by falling value per length. Keeps the loads that no shorter load matches in
/// value and that could still pass `most`.
fn no_bin_holds_more(
    capacity: u64,
    lots: &[Load],
    most: u64,
    most_states: usize,
    meter: Meter,
) -> Result<(), Refusal> {
    let mut loads = vec![Load { length: 0, value: 0 }];
    let mut merged: Vec<Load> = Vec::new();
    for lot in lots {
        // No later lot has more value per length than this one.
        let could_pass = |load: &Load| {
            product(capacity - load.length, lot.value) > product(most - load.value, lot.length)
        };
        let fitting = loads.partition_point(|load| load.length <= capacity - lot.length);
        if let Some(best) = loads[..fitting].last().filter(|best| best.value > most - lot.value) {
            let found = u128::from(best.value) + u128::from(lot.value);
            return Err(Refusal::BinHoldsMore { found, claimed: most });
        }
        merged.clear();
        merged.try_reserve_exact(loads.len() + fitting).map_err(|_| Refusal::TooLarge)?;
        let mut best_value = None;
        let mut keep = |load: Load| {
            if Some(load.value) > best_value {
                best_value = Some(load.value);
                merged.extend(Some(load).filter(could_pass));
            }
        };
        let mut without = loads.iter().copied().peekable();
        for load in &loads[..fitting] {
            let with = Load { length: load.length + lot.length, value: load.value + lot.value };
            let comes_first = |old: &Load| (old.length, with.value) <= (with.length, old.value);
            while let Some(old) = without.next_if(comes_first) {
                keep(old);
            }
            keep(with);
        }
        without.for_each(keep);
        std::mem::swap(&mut loads, &mut merged);
        if loads.len() > most_states {
            return Err(Refusal::TooLarge);
        } else if meter(4 * loads.len() as u64 + 1) {
            return Err(Refusal::OutOfBudget);
        }
    }
    Ok(())
}
