//! A cutting plan: a packing in which each piece has its part's name.

use std::collections::{BTreeMap, VecDeque};

use cutbench_solver::Packing;

use crate::{Part, Problem};

/// Bars that are cut alike. Lengths are the instance's; [`Problem::in_file_units`] converts them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bars<'a> {
    /// How many there are.
    pub count: u64,
    /// What is cut from each, longest first.
    pub pieces: Vec<Pieces<'a>>,
    /// The room that is left in each.
    pub free: u64,
}

/// Equal pieces of one bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pieces<'a> {
    /// The name of their part, which may be empty.
    pub name: &'a str,
    /// The length of each.
    pub length: u64,
    /// How many there are.
    pub copies: u64,
}

impl<'a> Bars<'a> {
    /// The bins of a packing, without names. Equal bins are joined, and the longest pieces lead.
    pub fn of(packing: &Packing, capacity: u64) -> Vec<Self> {
        let mut counts: BTreeMap<Vec<(u64, u64)>, u64> = BTreeMap::new();
        for pattern in packing.patterns() {
            let mut items: Vec<_> =
                pattern.items.iter().map(|kind| (kind.length, kind.demand)).collect();
            items.sort_unstable_by(|a, b| b.cmp(a));
            *counts.entry(items).or_default() += pattern.count;
        }
        let bars = |(items, count): (Vec<(u64, u64)>, u64)| {
            let take = |room: u64, (length, copies): &(u64, u64)| {
                room.saturating_sub(length.saturating_mul(*copies))
            };
            let free = items.iter().fold(capacity, take);
            let pieces =
                items.into_iter().map(|(length, copies)| Pieces { name: "", length, copies });
            Self { count, pieces: pieces.collect(), free }
        };
        counts.into_iter().rev().map(bars).collect()
    }
}

/// For each length, the parts that still lack pieces, in the order of the list.
struct Wanted<'a>(BTreeMap<u64, VecDeque<(&'a str, u64)>>);

impl<'a> Wanted<'a> {
    /// How many bars in a row can give these pieces to one part.
    fn run(&self, pieces: &Pieces) -> u64 {
        let first = self.0.get(&pieces.length).and_then(VecDeque::front);
        first.and_then(|(_, lacking)| lacking.checked_div(pieces.copies)).unwrap_or(u64::MAX)
    }

    /// Names these pieces of `bars` bars. Only a single bar may share them among parts.
    fn take(&mut self, mut pieces: Pieces<'a>, bars: u64, named: &mut Vec<Pieces<'a>>) {
        let parts = self.0.entry(pieces.length).or_default();
        while let Some((name, lacking)) = parts.front_mut().filter(|_| pieces.copies > 0) {
            let copies = pieces.copies.min(*lacking);
            named.push(Pieces { name, copies, ..pieces });
            pieces.copies -= copies;
            *lacking = lacking.saturating_sub(copies * bars);
            if *lacking == 0 {
                parts.pop_front();
            }
        }
        named.extend((pieces.copies > 0).then_some(pieces));
    }
}

impl Problem {
    /// The bars of a valid packing. Parts of equal length get their pieces in the list's order.
    pub fn cutting_plan(&self, packing: &Packing) -> Vec<Bars<'_>> {
        named_bars(&self.parts, packing, self.instance.capacity())
    }
}

/// The bars of a valid packing, with the names of these parts.
pub(crate) fn named_bars<'a>(parts: &'a [Part], packing: &Packing, capacity: u64) -> Vec<Bars<'a>> {
    let unnamed = Bars::of(packing, capacity);
    if parts.is_empty() {
        return unnamed;
    }
    let mut wanted = Wanted(BTreeMap::new());
    for part in parts.iter().filter(|part| part.quantity > 0) {
        let parts = wanted.0.entry(part.length).or_default();
        match parts.back_mut() {
            Some((name, lacking)) if *name == part.name => *lacking += part.quantity,
            _ => parts.push_back((&part.name, part.quantity)),
        }
    }
    let mut plan = Vec::new();
    for Bars { count: mut left, pieces, free } in unnamed {
        while left > 0 {
            let count = pieces.iter().map(|equal| wanted.run(equal)).fold(left, u64::min).max(1);
            let mut named = Vec::new();
            pieces.iter().for_each(|&equal| wanted.take(equal, count, &mut named));
            plan.push(Bars { count, pieces: named, free });
            left -= count;
        }
    }
    plan
}
