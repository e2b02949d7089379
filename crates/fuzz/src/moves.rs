//! The ways in which fuzzing, shrinking and hunting change an instance.

use std::ops::Range;

use crate::dice::Dice;
use crate::layout::{Bins, Layout};

pub const KINDS_OF_CHANGE: usize = 8;

/// An entry of [`Layout::bins`], and a position in its lengths.
pub type Place = (usize, usize);

#[derive(Clone, Debug)]
pub enum Move {
    /// Removes whole bins, which keeps a tight packing tight.
    DropBins(Range<usize>),
    /// Leaves so many of some equal bins.
    Thin(usize, u64),
    DropItem(Place),
    /// Adds the second item to the first.
    Merge(Place, Place),
    /// Cuts so much off an item, as a new item of the same bin.
    Split(Place, u64),
    Resize(Place, u64),
    /// Gives all items of one length another.
    ResizeAll(u64, u64),
    /// Moves an amount from the first item to the second.
    Shift(Place, Place, u64),
    /// Gives each length so many thousandths of its distance from the first number.
    Stretch(u64, u64),
    /// Scales to a capacity and rounds each length down, so that equal lengths stay equal.
    Scale(u64),
    /// Scales to a capacity and rounds the marks between lengths, so that full bins stay full.
    ScaleBins(u64),
}

impl Layout {
    /// The layout after a move. Items of no length and empty bins vanish, and none passes the
    /// capacity.
    pub(crate) fn after(&self, step: &Move) -> Self {
        let mut next = self.clone();
        let scaled = |length: u64, capacity: u64| {
            (u128::from(length) * u128::from(capacity) / u128::from(self.capacity)) as u64
        };
        match *step {
            Move::DropBins(ref range) => drop(next.bins.drain(range.clone())),
            Move::Thin(bins, count) => next.bins[bins].count = count,
            Move::DropItem(place) => *next.length_mut(place) = 0,
            Move::Merge(kept, gone) => return self.after(&Move::Shift(gone, kept, u64::MAX)),
            Move::Split(place, amount) => {
                let amount = amount.min(self.length(place));
                *next.length_mut(place) -= amount;
                next.bins[place.0].lengths.push(amount);
            }
            Move::Resize(place, length) => *next.length_mut(place) = length,
            Move::ResizeAll(old, new) => {
                next.lengths_mut().filter(|length| **length == old).for_each(|l| *l = new);
            }
            Move::Shift(from, to, amount) => {
                let amount = amount.min(self.length(from));
                *next.length_mut(from) -= amount;
                *next.length_mut(to) += amount;
            }
            Move::Stretch(centre, thousandths) => {
                for length in next.lengths_mut() {
                    let distance = (*length as i128 - centre as i128) * thousandths as i128 / 1000;
                    *length = (centre as i128 + distance).max(1) as u64;
                }
            }
            Move::Scale(capacity) => {
                next.capacity = capacity;
                next.lengths_mut().for_each(|length| *length = scaled(*length, capacity));
            }
            Move::ScaleBins(capacity) => {
                next.capacity = capacity;
                for bins in &mut next.bins {
                    let mut load = 0;
                    for length in &mut bins.lengths {
                        let start = scaled(load, capacity);
                        load += *length;
                        *length = scaled(load, capacity) - start;
                    }
                }
            }
        }
        let capacity = next.capacity;
        next.bins.retain_mut(|Bins { count, lengths }| {
            lengths.retain_mut(|length| {
                *length = capacity.min(*length);
                *length > 0
            });
            *count > 0 && !lengths.is_empty()
        });
        next
    }

    pub(crate) fn length(&self, (bins, position): Place) -> u64 {
        self.bins[bins].lengths[position]
    }

    fn length_mut(&mut self, (bins, position): Place) -> &mut u64 {
        &mut self.bins[bins].lengths[position]
    }

    fn lengths_mut(&mut self) -> impl Iterator<Item = &mut u64> {
        self.bins.iter_mut().flat_map(|bins| &mut bins.lengths)
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = Place> + Clone {
        let bins = self.bins.iter().enumerate();
        bins.flat_map(|(at, bins)| (0..bins.lengths.len()).map(move |position| (at, position)))
    }

    fn any_place(&self, dice: &mut Dice) -> Place {
        let bins = dice.index(self.bins.len());
        self.place_beside((bins, 0), dice)
    }

    fn place_beside(&self, (bins, _): Place, dice: &mut Dice) -> Place {
        (bins, dice.index(self.bins[bins].lengths.len()))
    }

    /// A move of up to `most` between two items of one bin, after which the bins still fit.
    pub(crate) fn any_shift(&self, most: u64, dice: &mut Dice) -> Move {
        let from = self.any_place(dice);
        let amount = dice.spread(1, most).min(self.length(from) - 1);
        Move::Shift(from, self.place_beside(from, dice), amount)
    }

    /// A move that keeps the number of items, of one of the [`KINDS_OF_CHANGE`].
    pub(crate) fn change(&self, kind: usize, dice: &mut Dice) -> Move {
        let (place, other) = (self.any_place(dice), self.any_place(dice));
        let (length, amount) = (self.length(place), dice.spread(1, self.capacity / 8));
        let nudged =
            if dice.eighths(4) { length + amount } else { length.saturating_sub(amount).max(1) };
        let by = dice.spread(4, 200);
        let stretch = dice.pick(&[1000 - by, 1000 + by]);
        match kind {
            0 => self.any_shift(self.capacity / 4, dice),
            1 => Move::Shift(place, other, amount.min(length - 1)),
            2 => Move::Resize(place, nudged),
            3 => Move::ResizeAll(length, nudged),
            4 => Move::Resize(place, self.length(other)),
            // The first item ends just beside a third one.
            5 => match (self.length(self.any_place(dice)) + dice.between(0, 6)).max(4) - 3 {
                aim if aim < length => Move::Shift(place, other, length - aim),
                aim => Move::Shift(other, place, (aim - length).min(self.length(other) - 1)),
            },
            6 => Move::Stretch(
                self.instance().map_or(0, |all| all.total_length() / all.items()),
                stretch,
            ),
            _ => Move::Stretch(dice.pick(&[0, length]), stretch),
        }
    }

    /// A move that takes items away.
    pub(crate) fn any_loss(&self, dice: &mut Dice) -> Move {
        let place = self.any_place(dice);
        match dice.index(4) {
            0 => Move::Thin(place.0, self.bins[place.0].count - 1),
            1 => Move::DropItem(place),
            _ => Move::Merge(place, self.place_beside(place, dice)),
        }
    }

    /// A move that adds an item.
    pub(crate) fn any_split(&self, dice: &mut Dice) -> Move {
        let place = self.any_place(dice);
        Move::Split(place, dice.between(1, self.length(place) / 2))
    }

    /// The layout after a few changes.
    pub(crate) fn varied(&self, dice: &mut Dice) -> Self {
        let mut layout = self.clone();
        for _ in 0..dice.spread(1, 4) {
            let kind = dice.pick(&[0, 0, 1, 1, 2, 2, 3, 4, 5, 7]);
            layout = layout.after(&layout.change(kind, dice));
        }
        layout
    }
}
