//! Belief propagation on the graph of items and columns: how likely is each column to be in a
//! cover, and how many covers are there?
//!
//! Each copy of an item must be in exactly one column. The copies of a length are alike, so a
//! column stands for all its `ways` to choose them, which share their messages. Several states go
//! through together, one in each vector lane, on the columns that are live in any of them.

use super::lanes::{LANES, Lanes};
use crate::kernel::{Isa, kernel};
use crate::pool::residual::{Graph, Residual, ones};

/// The most items in a column.
pub const MOST_SLOTS: usize = 24;
/// Messages stay between these, so that they come back from any contradiction.
const LEAST: f32 = 1e-10;
const MOST: f32 = 1e10;
/// Less than this share of a sum is lost to rounding.
const RESOLUTION: f32 = 1e-5;
/// The sums of messages are added up afresh after this many sweeps.
const FRESH_SWEEPS: u64 = 8;

/// What belief propagation ended with for one state. Its children start from there.
#[derive(Clone)]
pub struct Beliefs {
    /// For each live column in order, the chance of each of its ways.
    chances: Vec<f32>,
    /// For each item, the sum of the messages to one of its copies.
    sums: Vec<f32>,
}

impl Beliefs {
    /// A start that knows nothing.
    pub fn flat(residual: &Residual) -> Self {
        let chances = ones(&residual.live).map(|_| 0.1).collect();
        Self { chances, sums: vec![1.0; residual.left.len()] }
    }
}

/// An item in each lane.
#[derive(Clone, Copy, Default)]
struct ItemLanes {
    /// The messages to all its copies.
    total: Lanes,
    /// One over its copies.
    share: Lanes,
}

/// A column in each lane.
#[derive(Clone, Copy, Default)]
struct ColumnLanes {
    /// Zero where it is dead.
    ways: Lanes,
    chance: Lanes,
}

/// The working space for a batch of states, and then its results.
#[derive(Default)]
pub struct Batch {
    /// The columns that are live in some lane: number, count of slots and weight.
    shapes: Vec<(u32, u32, f32)>,
    columns: Vec<ColumnLanes>,
    /// For each column of the pool, its place here.
    places: Vec<u32>,
    /// For each copy in each column, its item and the column's message to it.
    slots: Vec<u32>,
    messages: Vec<Lanes>,
    items: Vec<ItemLanes>,
    copies: Vec<Lanes>,
    sums: Vec<Lanes>,
    /// For each item, the chance that two covers drawn at random put it in the same column.
    certainties: Vec<Lanes>,
    log_covers: Lanes,
}

/// A state to be judged, its parent's live columns and the beliefs about those.
pub type Start<'a> = (&'a Residual, &'a [u64], &'a Beliefs);

impl Batch {
    /// Runs `sweeps` sweeps on up to `LANES` states, and returns the ticks that it took. A cover
    /// counts with the product of its columns' `weights`.
    pub fn propagate(
        &mut self,
        isa: Isa,
        (graph, weights): (&Graph, &[f32]),
        starts: &[Start],
        (sweeps, damping): (u64, f32),
    ) -> u64 {
        self.lay_out(graph, weights, starts);
        for (lane, &(residual, parent_live, beliefs)) in starts.iter().enumerate() {
            for (column, &chance) in ones(parent_live).zip(&beliefs.chances) {
                if residual.is_live(column) {
                    let lanes = &mut self.columns[self.places[column as usize] as usize];
                    (lanes.ways.0[lane], lanes.chance.0[lane]) = (1.0, chance);
                }
            }
            let items = self.copies.iter_mut().zip(&mut self.sums);
            for ((copies, sum), (&left, &old)) in items.zip(residual.left.iter().zip(&beliefs.sums))
            {
                (copies.0[lane], sum.0[lane]) = (left as f32, old);
            }
        }
        run(isa, self, sweeps, damping);
        (self.slots.len() as u64 * (3 * sweeps + 30) + 60 * self.items.len() as u64) + 500
    }

    fn lay_out(&mut self, graph: &Graph, weights: &[f32], starts: &[Start]) {
        debug_assert!((1..=LANES).contains(&starts.len()));
        let words = 0..starts[0].0.live.len();
        let anywhere = |word| starts.iter().fold(0, |any, start| any | start.0.live[word]);
        let live: Vec<u64> = words.map(anywhere).collect();
        self.places.resize(weights.len(), 0);
        self.shapes.clear();
        self.slots.clear();
        for column in ones(&live) {
            let before = self.slots.len();
            for &(item, copies) in graph.entries(column) {
                self.slots.push(item);
                (1..copies).for_each(|_| self.slots.push(item));
            }
            self.places[column as usize] = self.shapes.len() as u32;
            self.shapes.push((
                column,
                (self.slots.len() - before) as u32,
                weights[column as usize],
            ));
        }
        let items = graph.pool.demands.len();
        self.messages.resize(self.slots.len(), Lanes::default());
        self.items.resize(items, ItemLanes::default());
        refill(&mut self.columns, self.shapes.len(), ColumnLanes::default());
        refill(&mut self.copies, items, Lanes::default());
        refill(&mut self.sums, items, Lanes::all(1.0));
        refill(&mut self.certainties, items, Lanes::default());
    }

    /// The Bethe estimate of the logarithm of the number of covers, with all copies told apart.
    pub fn log_covers(&self, lane: usize) -> f32 {
        self.log_covers.0[lane]
    }

    /// For each item, how sure its column is, from zero to one.
    pub fn certainties(&self, lane: usize) -> impl Iterator<Item = f32> {
        self.certainties.iter().map(move |lanes| lanes.0[lane])
    }

    /// The expected number of bins of a live column.
    pub fn bins(&self, lane: usize, column: u32) -> f32 {
        let lanes = &self.columns[self.places[column as usize] as usize];
        lanes.ways.0[lane] * lanes.chance.0[lane]
    }

    pub fn beliefs(&self, lane: usize, residual: &Residual) -> Beliefs {
        let count = residual.live.iter().map(|word| word.count_ones() as usize).sum();
        let mut chances = Vec::with_capacity(count);
        let places = ones(&residual.live).map(|column| self.places[column as usize] as usize);
        chances.extend(places.map(|place| self.columns[place].chance.0[lane]));
        Beliefs { chances, sums: self.sums.iter().map(|sum| sum.0[lane]).collect() }
    }

    /// Counts the ways of each column, and makes the messages that agree with the beliefs.
    #[inline(always)]
    fn start(&mut self) {
        let one = Lanes::all(1.0);
        for (item, copies) in self.items.iter_mut().zip(&self.copies) {
            item.share = one / copies.at_least(one);
        }
        let mut slots = self.slots.iter().zip(&mut self.messages);
        for (&(_, count, _), column) in self.shapes.iter().zip(&mut self.columns) {
            let (mut previous, mut rank) = (u32::MAX, 0.0);
            for (&item, message) in slots.by_ref().take(count as usize) {
                let mut choices = self.copies[item as usize];
                rank = if item == previous { rank + 1.0 } else { 0.0 };
                if item == previous {
                    choices = (choices - Lanes::all(rank)) / Lanes::all(rank + 1.0);
                }
                column.ways = (column.ways * choices).within(0.0, MOST);
                *message = (column.chance * self.sums[item as usize]).within(LEAST, MOST);
                previous = item;
            }
        }
    }

    #[inline(always)]
    fn add_up(&mut self) {
        self.items.iter_mut().for_each(|item| item.total = Lanes::default());
        let mut slots = self.slots.iter().zip(&self.messages);
        for (&(_, count, _), column) in self.shapes.iter().zip(&self.columns) {
            for (&item, &message) in slots.by_ref().take(count as usize) {
                let item = &mut self.items[item as usize];
                item.total = item.total + column.ways * message;
            }
        }
    }

    /// Updates the columns one after the other, which settles faster than all at once.
    #[inline(always)]
    fn sweep(&mut self, damping: f32) {
        let (mut slots, mut messages) = (&self.slots[..], &mut self.messages[..]);
        let items = &mut self.items[..];
        for (&(_, count, weight), column) in self.shapes.iter().zip(&self.columns) {
            let (own, sent);
            (own, slots) = slots.split_at(count as usize);
            (sent, messages) = messages.split_at_mut(count as usize);
            let numbers = (column.ways, weight, damping);
            // Short columns get unrolled code.
            match count {
                2 => update::<2>(&own[..2], &mut sent[..2], items, numbers),
                3 => update::<3>(&own[..3], &mut sent[..3], items, numbers),
                4 => update::<4>(&own[..4], &mut sent[..4], items, numbers),
                _ => update::<MOST_SLOTS>(own, sent, items, numbers),
            }
        }
    }

    /// The chances, the certainties and the Bethe estimate.
    #[inline(always)]
    fn conclude(&mut self) {
        let (one, mut log_covers) = (Lanes::all(1.0), Lanes::default());
        for ((item, sum), &copies) in self.items.iter_mut().zip(&mut self.sums).zip(&self.copies) {
            *sum = (item.total * item.share).within(LEAST, MOST * MOST);
            log_covers = log_covers + copies * sum.ln();
            // From here on, this turns a message into its share of the sum.
            item.total = one / *sum;
        }
        let mut slots = self.slots.iter().zip(&self.messages);
        for (&(_, count, weight), column) in self.shapes.iter().zip(&mut self.columns) {
            let (mut without, mut with) = (one, Lanes::all(weight));
            for (&index, &message) in slots.by_ref().take(count as usize) {
                let item = &self.items[index as usize];
                let share = message * item.total;
                without = without * (one - share).at_least(Lanes::all(RESOLUTION));
                with = with * item.total;
                let (chance, sure) = (share * column.ways * item.share, index as usize);
                self.certainties[sure] = self.certainties[sure] + chance * chance;
            }
            let both = (without + with).within(f32::MIN_POSITIVE, f32::MAX);
            column.chance = (with / both).within(LEAST, 1.0);
            log_covers = log_covers + column.ways * both.ln();
        }
        self.log_covers = log_covers;
    }
}

/// Renews the messages of a column of at most `N` slots.
#[inline(always)]
fn update<const N: usize>(
    slots: &[u32],
    messages: &mut [Lanes],
    items: &mut [ItemLanes],
    (ways, weight, damping): (Lanes, f32, f32),
) {
    // For each slot, the messages from the other columns.
    let (mut rivals, mut product) = ([Lanes::default(); N], Lanes::all(1.0));
    for slot in 0..slots.len() {
        let (item, message) = (&items[slots[slot] as usize], messages[slot]);
        let floor = message * Lanes::all(RESOLUTION);
        rivals[slot] = (item.total * item.share - message).at_least(floor);
        product = product * rivals[slot];
    }
    let odds = Lanes::all(weight * (1.0 - damping)) / product;
    for slot in 0..slots.len() {
        let (item, message) = (&mut items[slots[slot] as usize], messages[slot]);
        messages[slot] = (odds * rivals[slot] + message * Lanes::all(damping)).within(LEAST, MOST);
        item.total = item.total + ways * (messages[slot] - message);
    }
}

fn refill<T: Clone>(list: &mut Vec<T>, count: usize, value: T) {
    list.clear();
    list.resize(count, value);
}

kernel! {
    fn run(batch: &mut Batch, sweeps: u64, damping: f32) {
        batch.start();
        for sweep in 0..sweeps {
            if sweep % FRESH_SWEEPS == 0 {
                batch.add_up();
            }
            batch.sweep(damping);
        }
        batch.add_up();
        batch.conclude();
    }
}
