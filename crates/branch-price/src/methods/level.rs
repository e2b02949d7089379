//! A sequential heuristic for large demands, after Haessler: find a pattern that wastes next to
//! nothing, use it many times, and go on with what is left.
//!
//! Its usual weakness is an end with a few lengths that fit badly. Here items are drawn by their
//! remaining demand and no pattern takes more than half of any, so all lengths last to the end.
//! A pattern is a random head and the longest of many random tails that fits beside it.

use cutbench_solver::{ItemType, Packing};

use super::common::{has_full_bins, has_large_demands, pack_rest, part_of, side_bid};
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::state::{SolveState, Switch};

const LEVEL: Switch = Switch {
    name: "level",
    summary: "Meet large demands pattern by pattern, so that all lengths last to the end.",
};

pub const METHOD: MethodSpec = MethodSpec {
    title: "sequential patterns",
    switch: Some(LEVEL),
    switches: &[LEVEL],
    start: |run| {
        has_large_demands(&run.instance).then(|| Box::new(Levelling { effort: 1, spent: 0 }) as _)
    },
    ..MethodSpec::USUAL
};

/// The mean demand at which the rest goes to the whole solver.
const LAST_DEMAND: u64 = 3;
/// The size of the sample of items from which one round draws.
const SAMPLE: u64 = 4096;
/// The tails of one round, and the most heads for one pattern, in the first turn.
const TAILS: u64 = 4096;
const HEADS: u64 = 2048;
/// The patterns of one round.
const PATTERNS: usize = 64;
/// A pattern is good enough if it wastes at most one part in this many of a bin's share.
const THRIFT: u64 = 8;
/// Full bins are easier to find among short items, which would leave the long ones to the end. So
/// heads lean towards long items, and the more so as the mean length of the rest drifts upwards.
const LEAN: f64 = 0.5;
const LEAN_PER_DRIFT: f64 = 40.0;
const MOST_LEAN: f64 = 6.0;
/// With more items to a bin, heads cost too much and the greedy packing wastes little anyway.
const MOST_ITEMS_PER_BIN: u64 = 100;
/// Beyond this effort the tails would take too much memory.
const MOST_EFFORT: u64 = 256;

struct Levelling {
    /// The multiple of the first turn's tails and heads.
    effort: u64,
    spent: u64,
}

/// Two or three items, as indices of types.
struct Tail {
    length: u64,
    items: [u32; 3],
    count: usize,
}

struct Order {
    capacity: u64,
    left: Vec<ItemType>,
    items: u64,
    /// The room that the bins yet to be closed may waste, and their number.
    spare: u64,
    bins: u64,
    /// Each item of a head is the longest of one draw and this many more, on average.
    lean: f64,
    packing: Packing,
}

impl Method for Levelling {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        let suits = has_full_bins(run) && run.instance.items() <= MOST_ITEMS_PER_BIN * run.aim();
        (suits && self.effort <= MOST_EFFORT).then(|| side_bid(run, 3, self.spent).sooner())
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let (instance, bins, ticks) = (run.instance.clone(), run.aim(), run.ticks_left());
        let (capacity, items, start) = (instance.capacity(), instance.items(), run.budget.work());
        let (left, spare) = (instance.types().to_vec(), run.spare_room());
        let mut order =
            Order { capacity, left, items, spare, bins, lean: 0.0, packing: Packing::default() };
        while order.items > LAST_DEMAND * instance.types().len() as u64 && order.bins > 0 {
            let before = order.items;
            let drift = (items as f64 / bins as f64) / (order.items as f64 / order.bins as f64);
            order.lean = (LEAN + LEAN_PER_DRIFT * (drift - 1.0)).clamp(0.0, MOST_LEAN);
            order.round(run, self.effort);
            if run.over() {
                return false;
            } else if order.items == before || order.spare == 0 && spare > 0 {
                break;
            }
        }
        let rest = part_of(run, order.left.iter().map(|kind| (kind.length, kind.demand)));
        pack_rest(run, &order.packing, rest, ticks.max((run.budget.work() - start) / 4));
        self.effort *= 2;
        self.spent += run.budget.work() - start;
        false
    }
}

impl Order {
    fn round(&mut self, run: &mut SolveState, effort: u64) {
        let sample = self.sample(run);
        let draw = |run: &mut SolveState| sample[run.random.below(sample.len() as u64) as usize];
        let tail = |_| {
            let (items, count) =
                ([(); 3].map(|()| draw(run)), 2 + run.random.below(3).min(1) as usize);
            Tail { length: items[..count].iter().map(|&at| self.length(at)).sum(), items, count }
        };
        let mut tails: Vec<Tail> = (0..TAILS * effort).map(tail).collect();
        tails.sort_unstable_by_key(|tail| (tail.length, tail.items));
        let lengths: Vec<u64> = tails.iter().map(|tail| tail.length).collect();
        run.budget.spend(40 * tails.len() as u64);
        let long_tail = lengths[lengths.len() * 3 / 4];

        let mut bin = Vec::new();
        for _ in 0..PATTERNS {
            let enough = self.spare / (THRIFT * self.bins.max(1));
            let (mut least_room, mut best) = (self.capacity, Vec::new());
            for _ in 0..HEADS * effort {
                let mut room = self.capacity;
                bin.clear();
                while room > long_tail || bin.is_empty() {
                    let rivals = (self.lean + run.random.unit()) as u32;
                    let item = (0..rivals).fold(draw(run), |item, _| item.min(draw(run)));
                    let Some(rest) = room.checked_sub(self.length(item)) else { break };
                    room = rest;
                    bin.push(item);
                }
                if let Some(at) = lengths.partition_point(|&length| length <= room).checked_sub(1) {
                    room -= lengths[at];
                    bin.extend(&tails[at].items[..tails[at].count]);
                }
                run.budget.spend(20 + 4 * bin.len() as u64);
                if room < least_room && self.stock(&mut bin) > 0 {
                    (least_room, best) = (room, bin.clone());
                }
                if least_room <= enough || run.budget.exhausted() {
                    break;
                }
            }
            if !best.is_empty() {
                self.close(best, least_room);
            }
        }
    }

    /// Types by their remaining demands to the power of 1.5. In mere proportion, nothing would bring a
    /// length back that has fallen behind.
    fn sample(&self, run: &mut SolveState) -> Vec<u32> {
        let weight = |kind: &ItemType| kind.demand as f64 * (kind.demand as f64).sqrt();
        let step = self.left.iter().map(weight).sum::<f64>() / SAMPLE as f64;
        let (mut sample, mut due) = (Vec::new(), run.random.unit());
        for (index, kind) in (0..).zip(&self.left) {
            due += weight(kind) / step;
            sample.extend(std::iter::repeat_n(index, due as usize));
            due -= (due as usize) as f64;
        }
        run.budget.spend(SAMPLE + 10 * self.left.len() as u64);
        sample
    }

    fn length(&self, item: u32) -> u64 {
        self.left[item as usize].length
    }

    /// Sorts the bin, and returns how many like it the demands allow.
    fn stock(&self, bin: &mut [u32]) -> u64 {
        bin.sort_unstable();
        let groups = bin.chunk_by(|a, b| a == b);
        groups.map(|same| self.left[same[0] as usize].demand / same.len() as u64).min().unwrap_or(0)
    }

    fn close(&mut self, mut bin: Vec<u32>, room: u64) {
        let count = self.stock(&mut bin).div_ceil(2);
        let lengths: Vec<_> = bin.iter().map(|&item| (self.length(item), 1)).collect();
        self.packing.push(count, lengths);
        bin.iter().for_each(|&item| self.left[item as usize].demand -= count);
        self.items -= count * bin.len() as u64;
        self.spare = self.spare.saturating_sub(count * room);
        self.bins = self.bins.saturating_sub(count);
    }
}
