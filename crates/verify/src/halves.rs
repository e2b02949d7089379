//! Lists every bin whose length lies in a narrow range, by meeting in the middle.
//!
//! The items are parted into long and short ones. Every bin is a load of the one kind and a load of
//! the other, so sorting both kinds by length finds them all. A load is left out only if it is too
//! long, or if no number of the items outside its part can bring it into the range.

use std::ops::RangeInclusive;

use crate::Meter;

/// The most loads in one part: 128 MiB, and as much again while the part grows.
const MAX_LOADS: usize = 1 << 23;
/// The most bins that are listed, and the most copies of all items together.
const MAX_BINS: usize = 1 << 19;
const MAX_COPIES: u64 = 4096;

/// Why there is no list.
pub enum Stop {
    TooMany,
    Meter,
}

#[derive(Default)]
struct Part {
    /// The places of its items.
    members: Vec<usize>,
    /// A length, and a number whose digits are the copies of the members.
    loads: Vec<(u64, u64)>,
    /// What one copy of the next member adds to that number.
    digit: u64,
}

/// The bins of `items`, which are lengths with their most copies and come longest first. Each bin
/// has the places of its items in rising order, with their copies. A part may have `most_loads`.
pub fn full_bins(
    items: &[(u64, u64)],
    fill: RangeInclusive<u64>,
    most_loads: usize,
    meter: Meter,
) -> Result<Vec<Vec<(usize, u64)>>, Stop> {
    let copies = items.iter().fold(0u64, |sum, item| sum.saturating_add(item.1));
    if copies > MAX_COPIES || *fill.end() >= 1 << 62 {
        return Err(Stop::TooMany);
    }
    let [mut long, mut short] =
        [(); 2].map(|()| Part { loads: vec![(0, 0)], digit: 1, ..Part::default() });
    let mut unplaced = 0..items.len();
    while !unplaced.is_empty() {
        let part = if long.loads.len() <= short.loads.len() {
            unplaced.start += 1;
            long.add(items, unplaced.start - 1, &items[unplaced.start..], &fill)?
        } else {
            unplaced.end -= 1;
            short.add(items, unplaced.end, &items[..unplaced.end], &fill)?
        };
        if part.loads.len() > most_loads.min(MAX_LOADS) {
            return Err(Stop::TooMany);
        } else if meter(16 * part.loads.len() as u64 + copies) {
            return Err(Stop::Meter);
        }
    }
    long.loads.sort_unstable();
    short.loads.sort_unstable();
    let (mut bins, mut fitting) = (Vec::new(), &short.loads[..]);
    for &(length, number) in &long.loads {
        while let [shorter @ .., last] = fitting
            && length + last.0 > *fill.end()
        {
            fitting = shorter;
        }
        for other in fitting.iter().rev().take_while(|other| length + other.0 >= *fill.start()) {
            let mut bin =
                Vec::from_iter(long.spell(items, number).chain(short.spell(items, other.1)));
            bin.sort_unstable();
            bins.push(bin);
            if bins.len() > most_loads.min(MAX_BINS) {
                return Err(Stop::TooMany);
            } else if meter(4 * items.len() as u64) {
                return Err(Stop::Meter);
            }
        }
    }
    Ok(bins)
}

impl Part {
    /// Takes in an item. `others` are all those that it still lacks.
    fn add(
        &mut self,
        items: &[(u64, u64)],
        place: usize,
        others: &[(u64, u64)],
        fill: &RangeInclusive<u64>,
    ) -> Result<&Self, Stop> {
        let each = others.iter().flat_map(|&(length, copies)| (0..copies).map(move |_| length));
        // The least and the most length of no others, of one, of two, and so on.
        let (least, most) = (running_sums(each.clone().rev()), running_sums(each));
        let can_be_filled = |length: u64| {
            let fewest = most.partition_point(|&more| length.saturating_add(more) < *fill.start());
            least.get(fewest).is_some_and(|&more| length.saturating_add(more) <= *fill.end())
        };
        let (length, copies) = items[place];
        let next_digit = self.digit.checked_mul(copies + 1).ok_or(Stop::TooMany)?;
        let mut loads = Vec::new();
        for count in 0..=copies {
            loads.try_reserve_exact(self.loads.len()).map_err(|_| Stop::TooMany)?;
            let (more, digits) = (count.saturating_mul(length), count * self.digit);
            let longer =
                self.loads.iter().map(|load| (load.0.saturating_add(more), load.1 + digits));
            loads.extend(longer.filter(|load| can_be_filled(load.0)));
            (loads.len() <= MAX_LOADS).then_some(()).ok_or(Stop::TooMany)?;
        }
        self.members.push(place);
        (self.loads, self.digit) = (loads, next_digit);
        Ok(self)
    }

    fn spell(&self, items: &[(u64, u64)], mut number: u64) -> impl Iterator<Item = (usize, u64)> {
        self.members.iter().filter_map(move |&place| {
            let copies = number % (items[place].1 + 1);
            number /= items[place].1 + 1;
            (copies > 0).then_some((place, copies))
        })
    }
}

fn running_sums(lengths: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut sums = vec![0u64];
    lengths.for_each(|length| sums.push(sums[sums.len() - 1].saturating_add(length)));
    sums
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;

    proptest::proptest! {
        #![proptest_config(proptest::test_runner::Config {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..Default::default()
        })]

        #[test]
        fn it_lists_what_trying_every_bin_does(
            mut items in vec((1..40u64, 0..4u64), 1..7),
            capacity in 20..100u64,
            spare in 0..12u64,
        ) {
            items.sort_by(|a, b| b.cmp(a));
            let mut wanted = vec![(Vec::new(), 0)];
            for (place, &(length, copies)) in items.iter().enumerate() {
                for (bin, load) in wanted.clone() {
                    let with = |n| ([&bin[..], &[(place, n)]].concat(), load + n * length);
                    wanted.extend((1..=copies).map(with));
                }
            }
            let fill = capacity - spare..=capacity;
            wanted.retain(|bin| fill.contains(&bin.1));
            wanted.sort();
            let mut found = super::full_bins(&items, fill, 9999, &mut |_| false).ok().unwrap();
            found.sort();
            assert_eq!(found, Vec::from_iter(wanted.into_iter().map(|bin| bin.0)));
        }
    }
}
