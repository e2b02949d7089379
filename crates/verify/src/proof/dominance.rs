//! Whether one or two partners dominate every other way to fill the room beside an item.

use std::ops::RangeInclusive;

use super::branch::{Item, lots};
use super::rejection::Fault::TooLarge;
use super::rejection::{Result, reserve, spend};
use crate::Meter;

/// The most words in a set of sums: under 1 GiB with the set being built.
const MAX_WORDS: usize = 1 << 23;

/// Whether each set of the items with a length in `fills` can change places with the partners.
pub fn dominates(
    items: &[Item],
    partners: &[usize],
    fills: RangeInclusive<u64>,
    meter: Meter,
) -> Result<bool> {
    let length = |place: usize| partners.get(place).map_or(0, |&index| items[index].length);
    let (long, short) = (length(0).max(length(1)), length(0).min(length(1)));
    let (least, room) = fills.into_inner();
    if long == room {
        return Ok(true);
    }
    let mut others: Vec<Item> = (items.iter().enumerate())
        .filter(|(index, item)| !partners.contains(index) && item.demand > 0 && item.length <= room)
        .map(|(_, item)| *item)
        .collect();
    others.sort_by_key(|item| item.length);
    let mut sums = Sums { words: vec![(0, 1)], room };
    for Item { length, demand } in others {
        // A set with this as its longest item must fit in the long partner, or have this item fit
        // there and the rest in the short one.
        sums.add(length, demand - 1, meter)?;
        let too_much = if length <= long { long.max(length + short) + 1 } else { 0 };
        if sums.has(too_much.max(least).saturating_sub(length), room - length) {
            return Ok(false);
        }
        sums.add(length, 1, meter)?;
    }
    // A set that holds one partner must leave room for the other.
    for (place, &index) in partners.iter().enumerate().filter(|_| long + short < room) {
        if !partners[..place].contains(&index) {
            sums.add(items[index].length, items[index].demand, meter)?;
        }
    }
    Ok(!sums.has(least.max(long + short + 1), room))
}

/// The sums up to `room` that some items have. Sum `64 * w + b` is bit `b` of word `w`, and only
/// the words with a sum are kept, in rising order.
struct Sums {
    words: Vec<(u64, u64)>,
    room: u64,
}

impl Sums {
    fn add(&mut self, length: u64, copies: u64, meter: Meter) -> Result<()> {
        for shift in lots(copies.min(self.room / length)).map(|lot| lot * length) {
            let fitting = self.words.partition_point(|word| 64 * word.0 <= self.room - shift);
            let mut old = self.words.iter().copied().peekable();
            let mut merged: Vec<(u64, u64)> = Vec::new();
            reserve(&mut merged, self.words.len() + 2 * fitting)?;
            let mut put = |(word, bits): (u64, u64)| match merged.last_mut() {
                Some(last) if last.0 == word => last.1 |= bits,
                _ => merged.extend((bits != 0).then_some((word, bits))),
            };
            for &(word, bits) in &self.words[..fitting] {
                let (word, bits) = (word + shift / 64, u128::from(bits) << (shift % 64));
                for new in [(word, bits as u64), (word + 1, (bits >> 64) as u64)] {
                    while let Some(before) = old.next_if(|old| old.0 <= new.0) {
                        put(before);
                    }
                    put(new);
                }
            }
            old.for_each(put);
            self.words = merged;
            TooLarge.unless(self.words.len() <= MAX_WORDS, "the items have too many sums")?;
            spend(meter, 4 * self.words.len())?;
        }
        Ok(())
    }

    /// Whether there is a sum from `low` to `high`.
    fn has(&self, low: u64, high: u64) -> bool {
        let from = self.words.partition_point(|word| word.0 < low / 64);
        let all = |&(word, bits): &(u64, u64)| {
            (0..64).filter(move |bit| bits >> bit & 1 == 1).map(move |bit| 64 * word + bit)
        };
        self.words[from..].iter().flat_map(all).find(|&sum| sum >= low).is_some_and(|s| s <= high)
    }
}
