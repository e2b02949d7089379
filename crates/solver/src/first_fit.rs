//! First fit decreasing, one bin at a time.
//!
//! Filling each bin greedily from the longest item down gives the same bins as placing each item
//! in the first bin with room. A bin is repeated while the demands allow, so the time follows the
//! number of different lengths.

use std::time::Duration;

use crate::{Budget, Instance, ItemType, Limits, Packing};

/// Ticks for placing the items of one length in a bin.
const PICK_TICKS: u64 = 25;
/// Different bins between two looks at the clock.
const CLOCK_INTERVAL: usize = 4096;
/// About what next fit takes for each length, which must be left before a time limit.
const NEXT_FIT_TIME: Duration = Duration::from_nanos(40);

/// The packing of first fit decreasing.
pub fn first_fit_decreasing(instance: &Instance) -> Packing {
    first_fit_in_time(instance, &mut Budget::start(&Limits::default()))
}

/// First fit decreasing, whatever the limit on work. If time runs out, next fit packs the rest.
pub fn first_fit_in_time(instance: &Instance, budget: &mut Budget) -> Packing {
    let types = instance.types();
    let mut left: Vec<u64> = types.iter().map(|kind| kind.demand).collect();
    // A union-find forest: following `next` from a type leads to the first one with items left.
    let mut next: Vec<usize> = (0..=types.len()).collect();
    let mut packing = Packing::default();
    let mut bin: Vec<(usize, u64)> = Vec::new();
    let mut unfinished = types.len() as u32;
    loop {
        bin.clear();
        let mut room = instance.capacity();
        let mut index = first_left(&mut next, 0);
        while index < types.len() {
            let copies = left[index].min(room / types[index].length);
            bin.push((index, copies));
            room -= copies * types[index].length;
            let fitting = types.partition_point(|kind| kind.length > room);
            index = first_left(&mut next, fitting.max(index + 1));
        }
        let Some(count) = bin.iter().map(|&(index, copies)| left[index] / copies).min() else {
            return packing;
        };
        for &(index, copies) in &bin {
            left[index] -= count * copies;
            if left[index] == 0 {
                next[index] = index + 1;
                unfinished -= 1;
            }
        }
        packing.push(count, bin.iter().map(|&(index, copies)| (types[index].length, copies)));
        budget.spend(PICK_TICKS * bin.len() as u64);
        if packing.patterns().len().is_multiple_of(CLOCK_INTERVAL)
            && budget.ends_within(NEXT_FIT_TIME * unfinished)
        {
            next_fit(instance.capacity(), types, &left, &mut packing);
            return packing;
        }
    }
}

fn next_fit(capacity: u64, types: &[ItemType], left: &[u64], packing: &mut Packing) {
    let mut bin = Vec::new();
    let mut room = capacity;
    for (&ItemType { length, .. }, &demand) in types.iter().zip(left) {
        let mut demand = demand;
        while demand > 0 {
            if length > room {
                packing.push(1, bin.drain(..));
                room = capacity;
                // Bins of this length alone, but for the last, which stays open.
                let copies = capacity / length;
                let full = (demand - 1) / copies;
                packing.push(full, [(length, copies)]);
                demand -= full * copies;
            }
            let copies = demand.min(room / length);
            bin.push((length, copies));
            room -= copies * length;
            demand -= copies;
        }
    }
    packing.push(u64::from(!bin.is_empty()), bin);
}

fn first_left(next: &mut [usize], mut index: usize) -> usize {
    while next[index] != index {
        next[index] = next[next[index]];
        index = next[index];
    }
    index
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn next_fit_packs_what_is_left() {
        let instance = Instance::new(10, [(6, 5), (4, 3), (1, 3)]).unwrap();
        let (mut packing, mut expected) = (Packing::default(), Packing::default());
        next_fit(10, instance.types(), &[2, 3, 3], &mut packing);
        for bin in [&[(6, 1)][..], &[(6, 1), (4, 1)], &[(4, 2), (1, 2)], &[(1, 1)]] {
            expected.push(1, bin.iter().copied());
        }
        assert_eq!(packing, expected);
        let mut packing = Packing::default();
        next_fit(10, instance.types(), &[0, 1_000_000_001, 0], &mut packing);
        assert_eq!((packing.bins(), packing.patterns().len()), (500_000_001, 2));
    }
}
