//! Full or nearly full bins, cut into pieces.

use std::ops::RangeInclusive;

use cutbench_solver::first_fit_decreasing;

use super::{Sizes, small_capacity};
use crate::dice::Dice;
use crate::layout::{Bins, Layout};

/// The draws in one style, and the styles, after which a layout that first fit matches will do.
const DRAWS: usize = 6;
const STYLES: usize = 8;

/// How bins are cut. The chances are in eighths.
pub struct Style {
    pub capacity: u64,
    /// The fewest and the most pieces in a bin.
    pub pieces: (u64, u64),
    /// The chance that a piece has an earlier one's length.
    pub repeats: u64,
    /// The chance that it is a half, a third or so of the capacity, or just beside one.
    pub fractions: u64,
    /// The chance that a bin has room left, and the most of it.
    pub waste: (u64, u64),
    /// The most bins that are cut alike.
    pub copies: u64,
}

impl Style {
    pub fn any(sizes: Sizes, dice: &mut Dice) -> Self {
        let capacity = small_capacity(sizes, dice);
        let wastes = [(0, 0), (0, 0), (0, 0), (3, 1), (4, capacity / 16), (6, capacity / 5)];
        Self {
            capacity,
            pieces: dice.pick(&[(2, 3), (2, 3), (3, 3), (2, 4), (2, 4), (1, 4), (3, 5), (3, 7)]),
            repeats: dice.pick(&[0, 2, 5]),
            fractions: dice.pick(&[0, 1, 3]),
            waste: dice.pick(&wastes),
            copies: dice.pick(&[1, 1, 1, 3]),
        }
    }

    /// So many different bins, or as many as `items` allow.
    pub fn plant(&self, bins: u64, mut items: u64, dice: &mut Dice) -> Layout {
        let mut layout = Layout { capacity: self.capacity, bins: Vec::new() };
        let mut earlier = Vec::new();
        for _ in 0..bins {
            let waste = if dice.eighths(self.waste.0) { dice.between(0, self.waste.1) } else { 0 };
            let lengths = self.cut(self.capacity.saturating_sub(waste).max(1), &earlier, dice);
            let count = dice.spread(1, self.copies).min(items / lengths.len() as u64);
            if count > 0 {
                items -= count * lengths.len() as u64;
                earlier.extend_from_slice(&lengths);
                layout.bins.push(Bins { count, lengths });
            }
        }
        layout
    }

    fn cut(&self, mut room: u64, earlier: &[u64], dice: &mut Dice) -> Vec<u64> {
        let mut lengths = Vec::with_capacity(8);
        let mut pieces = dice.between(self.pieces.0, self.pieces.1);
        while pieces > 1 {
            let length = if dice.eighths(self.fractions) {
                (self.capacity / dice.pick(&[2, 2, 3, 3, 4, 5]) + dice.pick(&[1, 1, 1, 2, 0]))
                    .max(1)
                    - 1
            } else if !earlier.is_empty() && dice.eighths(self.repeats) {
                dice.pick(earlier)
            } else if !lengths.is_empty() && dice.eighths(self.repeats / 2) {
                dice.pick(&lengths)
            } else {
                let (even, least_part) = (room / pieces, dice.pick(&[2, 2, 2, 8]));
                dice.between(even / least_part, even + even / 2)
            };
            if (1..room).contains(&length) {
                lengths.push(length);
                room -= length;
            }
            pieces -= 1;
        }
        lengths.push(room);
        lengths
    }
}

/// Planted bins that first fit decreasing does not match.
pub fn tight(bins: RangeInclusive<u64>, sizes: Sizes, dice: &mut Dice) -> Layout {
    tight_in(|dice| Style::any(sizes, dice), bins, sizes, dice)
}

/// The same in styles of the caller's.
pub fn tight_in(
    style: impl Fn(&mut Dice) -> Style,
    bins: RangeInclusive<u64>,
    sizes: Sizes,
    dice: &mut Dice,
) -> Layout {
    let mut layout = Layout { capacity: 1, bins: Vec::new() };
    for _ in 0..STYLES {
        let (style, bins) = (style(dice), dice.between(*bins.start(), *bins.end()));
        for _ in 0..DRAWS {
            layout = style.plant(bins, sizes.hard_items, dice);
            let first_fit = layout.instance().map(|items| first_fit_decreasing(&items).bins());
            if first_fit > Some(layout.count()) {
                return layout;
            }
        }
    }
    layout
}
