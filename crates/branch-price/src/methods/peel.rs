//! Filling one bin after another to the brim, for bins of many items and little spare room.
//!
//! Each bin takes the longest item left and others from a random sample, which grows until meeting
//! in the middle finds a fit. No bin takes more than its share of the items, so enough short ones
//! last to the end. There a fit becomes rare, and the whole portfolio packs the last few bins again.

use std::ops::RangeInclusive;

use cutbench_solver::{Budget, ItemType, Packing};

use super::common::{Part, has_full_bins, has_large_demands, part_of};
use crate::node::{MAX_TYPES, Pattern};
use crate::patterns::halves::Halves;
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::state::{SolveState, Switch};

const PEEL: Switch = Switch {
    name: "peel",
    summary: "Fill bins of many items to the brim one by one, and solve the last few together.",
};

pub const METHOD: MethodSpec = MethodSpec {
    title: "bins filled one by one",
    switch: Some(PEEL),
    switches: &[PEEL],
    is_for_one_aim: true,
    start: |run| applies(run).then(|| Box::<Peel>::default() as _),
    ..MethodSpec::USUAL
};

/// It applies if the bins may waste less than one part in so many.
const THRIFT: u64 = 2000;
/// Most instances are solved before it starts.
const WAIT: u64 = 2_000_000;
const PATIENCE: u64 = 200_000_000;
/// The ticks for one bin in the first try. They double once each part has had a try.
const FIRST_TICKS: u64 = 100_000;
const MOST_DOUBLINGS: usize = 12;
/// The tries take turns in asking first for bins with these parts of their share of the items. Few
/// leave the short items to the end, where they help, unless all that is left is then much alike.
const PARTS: [f64; 2] = [1.0, 0.6];

fn applies(run: &SolveState) -> bool {
    let is_thrifty = run.spare_room() / run.aim() <= run.instance.capacity() / THRIFT;
    let is_small = run.instance.types().len() <= MAX_TYPES && !has_large_demands(&run.instance);
    is_thrifty && is_small && has_full_bins(run)
}

/// The present try.
#[derive(Default)]
struct Peel {
    tries: usize,
    /// The ticks for finding one bin.
    ticks: u64,
    /// The bins so far, and the demands that they leave.
    bins: Vec<Pattern>,
    left: Vec<u64>,
    /// Once no more bins are found: the solve of what is left, and the ticks that it may yet take.
    rest: Option<(Part, u64)>,
}

impl Method for Peel {
    fn bid(&self, _: &SolveState) -> Option<Bid> {
        Some(Bid { wait: WAIT, patience: PATIENCE, ..Bid::share(1.0) })
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        while !run.turn_is_over() {
            if self.left.is_empty() {
                self.ticks = FIRST_TICKS << (self.tries / PARTS.len()).min(MOST_DOUBLINGS);
                self.left = run.instance.types().iter().map(|kind| kind.demand).collect();
                (self.tries, self.bins) = (self.tries + 1, Vec::new());
            } else if let Some((rest, ticks)) = self.rest.take() {
                self.solve_rest(run, rest, ticks);
            } else if let Some(bin) = self.next_bin(run) {
                bin.iter().for_each(|&(item, copies)| self.left[item] -= copies);
                self.bins.push(bin);
            } else {
                self.reopen(run, 4 * self.ticks * (1 + self.bins.len() as u64));
            }
        }
        false
    }
}

impl Peel {
    /// Puts the last bins back, and starts to solve what is left. Where that would be most of the
    /// instance, the try ends.
    fn reopen(&mut self, run: &mut SolveState, ticks: u64) {
        let open = run.aim() - self.bins.len() as u64;
        let kept =
            self.bins.len().saturating_sub(if open == 1 { 0 } else { 1 + open as usize / 4 });
        for (item, copies) in self.bins.drain(kept..).flatten() {
            self.left[item] += copies;
        }
        let open = run.aim() - kept as u64;
        if 4 * open > 3 * run.aim() {
            return self.left.clear();
        }
        let lengths = run.instance.types().iter().map(|kind| kind.length);
        let rest = part_of(run, lengths.zip(self.left.iter().copied()));
        let mut rest = Part::new(run, rest, open..=open);
        rest.run.stats.retain(|stats| stats.name != PEEL.name);
        self.rest = Some((rest, ticks));
    }

    fn solve_rest(&mut self, run: &mut SolveState, mut rest: Part, ticks: u64) {
        let start = run.budget.work();
        let goes_on = rest.resume(run, ticks.min(run.ticks_left()));
        if self.bins.len() as u64 + rest.run.best.bins() < run.best.bins() {
            let (mut packing, types) = (Packing::default(), run.instance.types());
            for bin in &self.bins {
                packing.push(1, bin.iter().map(|&(item, copies)| (types[item].length, copies)));
            }
            rest.offer_after(run, &packing);
        }
        match ticks.checked_sub(run.budget.work() - start + 1) {
            Some(ticks) if goes_on => self.rest = Some((rest, ticks)),
            Some(ticks) => self.reopen(run, ticks),
            None => self.left.clear(),
        }
    }

    /// A bin for the longest item left that wastes no more than its share of the spare room.
    fn next_bin(&self, run: &mut SolveState) -> Option<Pattern> {
        let (instance, open) = (run.instance.clone(), run.aim() - self.bins.len() as u64);
        let (types, capacity) = (instance.types(), instance.capacity());
        let longest = self.left.iter().position(|&left| left > 0).filter(|_| open > 1)?;
        let length: u64 = types.iter().zip(&self.left).map(|(kind, left)| kind.length * left).sum();
        let room = capacity - types[longest].length;
        let fill = room.saturating_sub((open * capacity - length) / open)..=room;
        if *fill.start() == 0 {
            return Some(vec![(longest, 1)]);
        }
        let mut others: Vec<(usize, ItemType)> = Vec::new();
        for (item, kind) in types.iter().enumerate().skip(longest) {
            let (length, demand) = (kind.length, self.left[item] - u64::from(item == longest));
            others.extend(
                (demand > 0 && length <= room).then_some((item, ItemType { length, demand })),
            );
        }
        cutbench_solver::Random::new(run.random.bits()).shuffle(&mut others);
        run.budget.spend(10 * types.len() as u64);
        let share = self.left.iter().sum::<u64>().div_ceil(open).max(2);
        let fewest = (share as f64 * PARTS[self.tries % PARTS.len()]) as u64;
        let fit = (fewest.max(2)..=share).find_map(|items| {
            sampled_fit(&others, &fill, items - 1, self.ticks, &mut run.budget)
        })?;
        Some(std::iter::once((longest, 1)).chain(fit).collect())
    }
}

/// Up to `most_items` items with a length in `fill`, from as few of the first `others` as hold such
/// a fit, unless that takes more than `ticks`.
fn sampled_fit(
    others: &[(usize, ItemType)],
    fill: &RangeInclusive<u64>,
    most_items: u64,
    ticks: u64,
    budget: &mut Budget,
) -> Option<Pattern> {
    let (deadline, mut size) = (budget.work() + ticks, most_items as usize + 2);
    loop {
        let mut sample = others[..size.min(others.len())].to_vec();
        sample.sort_unstable();
        let kinds: Vec<ItemType> = sample.iter().map(|entry| entry.1).collect();
        let ticks = deadline.saturating_sub(budget.work());
        let halves = Halves::list(&kinds, fill.clone(), most_items, ticks, budget)?;
        let mut found = None;
        halves.join(&vec![0; kinds.len()], 0, u64::MAX, budget, |fit, _, _| {
            found = Some(fit.iter().map(|&(place, copies)| (sample[place].0, copies)).collect());
            i64::MAX
        })?;
        if found.is_some() || size >= others.len() {
            return found;
        }
        size += 1 + size / 6;
    }
}
