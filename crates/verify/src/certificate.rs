//! Checks a lower bound's certificate with a knapsack in whole numbers.
//!
//! If no bin holds more than `bin_value`, then `n` bins hold at most `n * bin_value`, and the
//! items' total value needs at least `ceil(total / bin_value)` bins.

use crate::{Meter, Order};

/// The most states in the knapsack's list: about 1 GiB with the list being built.
const MAX_STATES: usize = 1 << 24;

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
    #[error("checking it takes more than {MAX_STATES} states")]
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
    let mut total = 0u128;
    let mut lots = Vec::new();
    for (length, value) in values {
        let position = order.position(length).filter(|&position| !seen[position]);
        let position = position.ok_or(Refusal::StrayValue(length))?;
        seen[position] = true;
        let demand = order.demands[position].1;
        total = total.saturating_add(demand.saturating_mul(value.into()));
        // Lots of 1, 2, 4... copies add up to any number of copies that fits.
        let mut left = demand.min((order.capacity / length.max(1)).into()) as u64;
        let mut copies = 1;
        while left > 0 && value > 0 {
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
    no_bin_holds_more(order.capacity, lots, bin_value, meter)?;
    Ok(u64::try_from(total.div_ceil(bin_value.max(1).into())).unwrap_or(u64::MAX))
}

#[derive(Clone, Copy)]
struct Load {
    length: u64,
    value: u64,
}

/// Keeps the loads that no shorter load matches in value and that could still pass `most`.
fn no_bin_holds_more(
    capacity: u64,
    mut lots: Vec<Load>,
    most: u64,
    meter: Meter,
) -> Result<(), Refusal> {
    let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
    lots.sort_by(|a, b| product(b.value, a.length).cmp(&product(a.value, b.length)));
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
        if loads.len() > MAX_STATES {
            return Err(Refusal::TooLarge);
        } else if meter(4 * loads.len() as u64 + 1) {
            return Err(Refusal::OutOfBudget);
        }
    }
    Ok(())
}
