//! Meeting in the middle (Horowitz and Sahni, 1974), for bins of many items with many digits.
//!
//! No table can tell which of those sets fill a bin, and a depth-first search tries nearly all. So
//! the loads of the long lengths and of the short ones are listed apart, in rising order, and
//! joined. The lists grow from the two ends, the smaller first. A load is dropped if no number of
//! the other items can bring it to the wanted fill, so no pattern is lost.

use std::ops::RangeInclusive;

use cutbench_solver::{Budget, ItemType};

use crate::node::Pattern;
use crate::state::Switch;

pub const HALVES: Switch = Switch {
    name: "halves",
    summary: "List and price patterns of many items by meeting in the middle.",
};

/// The most loads in both lists, and the most links. With the buffers they take under 450 MB.
const MOST_LOADS: usize = 10 << 20;
const MOST_LINKS: usize = 16 << 20;
/// With more copies that can go into one bin, the lists would never be short.
const MOST_COPIES: u64 = 2000;
/// The ticks for each load that a merge or a join reads.
const LOAD_TICKS: u64 = 4;

#[derive(Clone, Copy, Default)]
struct Load {
    length: u64,
    /// Its last item, as a place among the links.
    link: u32,
    items: u32,
}

/// The loads that the items of some lengths make.
struct Side {
    loads: Vec<Load>,
    /// An earlier link, and the item that is added to it. The first stands for the empty load.
    links: Vec<(u32, u32)>,
}

/// Every pattern with a length in a range and no more than some items, as pairs of loads.
pub struct Halves {
    long: Side,
    short: Side,
    fill: RangeInclusive<u64>,
    most_items: u32,
}

impl Halves {
    /// Lists the loads of these types, which come longest first. Returns nothing if that would take
    /// more than about `ticks`, or too much memory.
    pub fn list(
        types: &[ItemType],
        fill: RangeInclusive<u64>,
        most_items: u64,
        ticks: u64,
        budget: &mut Budget,
    ) -> Option<Self> {
        let copies = |kind: &ItemType| kind.demand.min(fill.end() / kind.length).min(most_items);
        let total: u64 = types.iter().map(copies).sum();
        (total <= MOST_COPIES).then_some(())?;
        let each = |(index, kind)| std::iter::repeat_n(index, copies(kind) as usize);
        let items: Vec<usize> = types.iter().enumerate().flat_map(each).collect();
        let lengths: Vec<u64> = items.iter().map(|&index| types[index].length).collect();
        let side = || Side { loads: vec![Load::default()], links: vec![(0, 0)] };
        let most_items = most_items.min(total) as u32;
        let mut halves = Self { long: side(), short: side(), fill, most_items };
        let (deadline, mut buffer) = (budget.work().saturating_add(ticks), Vec::new());
        // The items between these places are in neither list yet.
        let (mut start, mut end) = (0, items.len());
        while start < end {
            let is_long = halves.long.loads.len() <= halves.short.loads.len();
            let index = items[if is_long { start } else { end - 1 }];
            let mut first_link = 0;
            for _ in 0..items[start..end].iter().filter(|&&other| other == index).count() {
                (start, end) = if is_long { (start + 1, end) } else { (start, end - 1) };
                let others = if is_long { &lengths[start..] } else { &lengths[..end] };
                let reach = Reach::new(others, &halves.fill, most_items);
                let side = if is_long { &mut halves.long } else { &mut halves.short };
                budget.spend(100 + 2 * LOAD_TICKS * side.loads.len() as u64);
                first_link =
                    side.add(index, types[index].length, first_link, reach, &mut buffer)?;
            }
            let loads = halves.long.loads.len() + halves.short.loads.len();
            let links = halves.long.links.len() + halves.short.links.len();
            // Lists seldom shrink, so each item to come costs about as much as the last.
            let to_come = LOAD_TICKS * loads as u64 * (end - start) as u64;
            let fits = loads <= MOST_LOADS && links <= MOST_LINKS;
            (fits && budget.work() + to_come <= deadline && !budget.exhausted()).then_some(())?;
        }
        Some(halves)
    }

    /// Shows `visit` the patterns whose items' `values` add up to `least` or more, with that sum.
    /// It returns the least sum that it still wants with the same longest item. Returns nothing if
    /// the work reaches the deadline first.
    pub fn join(
        &self,
        values: &[i64],
        least: i64,
        deadline: u64,
        budget: &mut Budget,
        mut visit: impl FnMut(&Pattern, i64, &mut Budget) -> i64,
    ) -> Option<()> {
        let (long, short) = (&self.long, &self.short);
        budget.spend(LOAD_TICKS * (long.links.len() + short.links.len()) as u64);
        let sum = |sum, item: u32| sum + values[item as usize];
        let (long_sums, short_sums) = (long.fold(0, sum), short.fold(0, sum));
        let longest = long.fold(u32::MAX, u32::min);
        let mut best_so_far = i64::MIN;
        let best_up_to = Vec::from_iter(short.loads.iter().map(|load| {
            best_so_far = best_so_far.max(short_sums[load.link as usize]);
            best_so_far
        }));
        let mut leasts = vec![least; values.len()];
        let (mut fitting, mut pattern) = (short.loads.len(), Pattern::new());
        for head in &long.loads {
            while fitting > 0 && head.length + short.loads[fitting - 1].length > *self.fill.end() {
                fitting -= 1;
            }
            let tails = short.loads[..fitting].iter().zip(&best_up_to[..fitting]).rev();
            let lacking = self.fill.start().saturating_sub(head.length);
            for (tail, &best) in tails.take_while(|(tail, _)| tail.length >= lacking) {
                budget.spend(LOAD_TICKS);
                (budget.work() < deadline && !budget.exhausted()).then_some(())?;
                let link = head.link as usize;
                let least = leasts.get(longest[link] as usize).copied().unwrap_or(least);
                let sum = long_sums[link] + short_sums[tail.link as usize];
                if long_sums[link] + best < least {
                    break;
                } else if sum >= least && (1..=self.most_items).contains(&(head.items + tail.items))
                {
                    pattern.clear();
                    long.spell(head, &mut pattern);
                    pattern.reverse();
                    short.spell(tail, &mut pattern);
                    budget.spend(10 * pattern.len() as u64);
                    let least = &mut leasts[pattern[0].0];
                    if sum >= *least {
                        *least = visit(&pattern, sum, budget).max(*least);
                    }
                }
            }
        }
        Some(())
    }
}

impl Side {
    /// Adds a copy of an item to each load whose link is `first_link` or later. Returns the first
    /// new link, since the next copy goes only where this one went, or nothing without memory.
    fn add(
        &mut self,
        item: usize,
        length: u64,
        first_link: u32,
        mut reach: Reach,
        merged: &mut Vec<Load>,
    ) -> Option<u32> {
        let Self { loads, links } = self;
        let (next_link, mut old) = (links.len() as u32, 0);
        let fitting = loads.partition_point(|load| load.length + length <= *reach.fill.end());
        merged.clear();
        merged.try_reserve_exact(loads.len() + fitting).ok()?;
        links.try_reserve(fitting).ok()?;
        for base in &loads[..fitting] {
            if base.link < first_link || base.items == reach.most_items {
                continue;
            }
            let (length, items) = (base.length + length, base.items + 1);
            while let Some(load) = loads.get(old).filter(|load| load.length <= length) {
                merged.extend(reach.completes(load.length, load.items).then_some(*load));
                old += 1;
            }
            if reach.completes(length, items) {
                merged.push(Load { length, link: links.len() as u32, items });
                links.push((base.link, item as u32));
            }
        }
        merged.extend(loads[old..].iter().filter(|load| reach.completes(load.length, load.items)));
        std::mem::swap(loads, merged);
        Some(next_link)
    }

    /// For each link, the fold of its load's items.
    fn fold<T: Copy>(&self, empty: T, add: impl Fn(T, u32) -> T) -> Vec<T> {
        let mut folds = Vec::with_capacity(self.links.len());
        folds.push(empty);
        for &(earlier, item) in &self.links[1..] {
            folds.push(add(folds[earlier as usize], item));
        }
        folds
    }

    /// Appends a load's items, from the last that was added to the first.
    fn spell(&self, load: &Load, pattern: &mut Pattern) {
        let mut link = load.link;
        while link > 0 {
            let (earlier, item) = self.links[link as usize];
            match pattern.last_mut() {
                Some(last) if last.0 == item as usize => last.1 += 1,
                _ => pattern.push((item as usize, 1)),
            }
            link = earlier;
        }
    }
}

/// Which loads the other items can complete. It must be asked in rising order of length.
struct Reach {
    /// For each number of those items, their least and their greatest length.
    spans: Vec<(u64, u64)>,
    /// The fewest that can complete the latest load.
    needed: usize,
    fill: RangeInclusive<u64>,
    most_items: u32,
}

impl Reach {
    fn new(lengths: &[u64], fill: &RangeInclusive<u64>, most_items: u32) -> Self {
        let mut spans = vec![(0, 0)];
        for (short, long) in lengths.iter().rev().zip(lengths).take(most_items as usize) {
            let (least, most) = spans[spans.len() - 1];
            if least + short > *fill.end() {
                break;
            }
            spans.push((least + short, (most + long).min(*fill.end())));
        }
        Self { needed: spans.len(), spans, fill: fill.clone(), most_items }
    }

    #[inline]
    fn completes(&mut self, length: u64, items: u32) -> bool {
        while self.needed > 0 && length + self.spans[self.needed - 1].1 >= *self.fill.start() {
            self.needed -= 1;
        }
        let fits = |span: &(u64, u64)| length + span.0 <= *self.fill.end();
        self.spans.get(self.needed).is_some_and(fits)
            & (items + self.needed as u32 <= self.most_items)
    }
}

#[cfg(test)]
mod tests {
    use cutbench_solver::{Budget, Instance, Limits, Random};

    use super::{Halves, Pattern};

    #[test]
    fn the_join_shows_each_pattern_that_passes_once() {
        let (mut random, mut shown) = (Random::new(1), 0);
        for _ in 0..600 {
            let capacity = [40, 1000, 1 << 50][random.below(3) as usize];
            let (low, span) = (1 + random.below(capacity / 6), 1 + random.below(capacity / 3));
            let mut kind = |_| (low + random.below(span), 1 + random.below(5) / 2);
            let instance = Instance::new(capacity, (0..8).map(&mut kind)).unwrap();
            let types = instance.types();
            let values = Vec::from_iter(types.iter().map(|_| random.below(20) as i64 - 5));
            let fill = capacity - random.below(capacity / 4) * random.below(2)..=capacity;
            let (most_items, least) = (2 + random.below(8), random.below(40) as i64 - 20);

            let mut wanted = vec![Pattern::new()];
            for (index, kind) in types.iter().enumerate() {
                for pattern in wanted.clone() {
                    wanted
                        .extend((1..=kind.demand).map(|n| [&pattern[..], &[(index, n)]].concat()));
                }
            }
            let worth = |at: &Pattern| at.iter().map(|e| values[e.0] * e.1 as i64).sum::<i64>();
            wanted.retain(|at| {
                fill.contains(&at.iter().map(|e| types[e.0].length * e.1).sum())
                    && at.iter().map(|e| e.1).sum::<u64>() <= most_items
                    && worth(at) >= least
            });

            let (budget, mut found) = (&mut Budget::start(&Limits::default()), Vec::new());
            let halves = Halves::list(types, fill.clone(), most_items, u64::MAX, budget).unwrap();
            let visit = |pattern: &Pattern, value, _: &mut Budget| {
                assert_eq!(value, worth(pattern));
                found.push(pattern.clone());
                least
            };
            halves.join(&values, least, u64::MAX, budget, visit).unwrap();
            found.sort();
            wanted.sort();
            assert_eq!(found, wanted, "{instance:?} {fill:?} {most_items}");
            shown += found.len();
        }
        assert!(shown > 5000, "only {shown} patterns passed");
    }
}
