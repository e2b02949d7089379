//! Small instances that are hard to get right.
//!
//! A wrong prune shows only where first fit is not optimal and few packings are, so most draws are
//! planted bins that first fit misses. Any of them may then be scaled to where numbers overflow.

mod borderline;
mod planted;
mod shapes;

use cutbench_solver::{MAX_CAPACITY, MAX_VOLUME};

use crate::dice::Dice;
use crate::layout::Layout;
use crate::moves::Move;
pub use borderline::borderline;
use planted::tight;

/// The largest instances to draw.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub items: u64,
    /// The most items in an instance that first fit does not settle.
    pub hard_items: u64,
    pub capacity: u64,
}

type Shape = fn(Sizes, &mut Dice) -> Layout;

const TINY: Shape = |sizes, dice| tight(2..=3, sizes, dice);
const SMALL: Shape = |sizes, dice| tight(3..=6, sizes, dice);
const MEDIUM: Shape = |sizes, dice| tight(6..=dice.pick(&[9, 12, 30]), sizes, dice);

/// The shapes in the order of drawing, so that a slow solver's few instances hold each of them.
const DECK: [Shape; 23] = [
    shapes::one_item,
    TINY,
    shapes::fractions,
    SMALL,
    shapes::degenerate,
    TINY,
    shapes::band,
    SMALL,
    shapes::settled,
    shapes::puzzle,
    shapes::demands,
    TINY,
    shapes::above_the_lp,
    SMALL,
    MEDIUM,
    TINY,
    shapes::fractions,
    SMALL,
    shapes::padded,
    shapes::puzzle,
    shapes::band,
    shapes::demands,
    MEDIUM,
];

/// The capacities around which a sum, a product or a float loses digits.
const EDGES: [u64; 11] = [
    1 << 16,
    1 << 24,
    1_000_000_000,
    1 << 31,
    1 << 31,
    1 << 32,
    1 << 32,
    1_000_000_000_000,
    1 << 53,
    1 << 56,
    MAX_CAPACITY,
];

/// The instance with this number.
pub fn draw(number: u64, sizes: Sizes, dice: &mut Dice) -> Layout {
    let sizes = Sizes { hard_items: sizes.hard_items.min(sizes.items), ..sizes };
    let fits = |layout: &Layout| {
        (1..=sizes.items).contains(&layout.items()) && layout.capacity <= sizes.capacity
    };
    let layout = Some(DECK[(number % DECK.len() as u64) as usize](sizes, dice)).filter(fits);
    let layout = layout.or_else(|| Some(TINY(sizes, dice)).filter(fits));
    let layout = layout.unwrap_or_else(|| shapes::degenerate(sizes, dice));
    if number % 3 == 1 { enlarged(&layout, sizes.capacity, dice) } else { layout }
}

/// The same shape at a large capacity, with some ties broken by a hair.
fn enlarged(layout: &Layout, most: u64, dice: &mut Dice) -> Layout {
    let most = most.min(MAX_VOLUME / layout.items());
    let edge = if dice.eighths(2) { most } else { dice.pick(&EDGES) };
    let capacity = match dice.index(4) {
        0 => edge,
        1 => (edge + dice.between(0, 2)).saturating_sub(1),
        _ => dice.between(edge / 2, edge + edge / 2),
    };
    let capacity = capacity.clamp(layout.capacity, most.max(layout.capacity));
    let unit = capacity / layout.capacity;
    let mut large = match dice.eighths(4) {
        true => layout.after(&Move::Scale(unit * layout.capacity)),
        false => layout.after(&Move::ScaleBins(capacity)),
    };
    let step = dice.pick(&[1, 1, 3, unit]);
    for _ in 0..dice.pick(&[0, 1, 3, 8]) {
        large = large.after(&large.any_shift(step, dice));
    }
    large
}

/// A small capacity, often one with halves, thirds and quarters.
fn small_capacity(sizes: Sizes, dice: &mut Dice) -> u64 {
    let capacity = match dice.index(8) {
        0..=1 => dice.between(7, 30),
        2..=3 => 6 * dice.between(2, 10),
        4 => dice.pick(&[60, 64, 100, 120, 128, 256, 1000]),
        5..=6 => dice.between(30, 200),
        _ => dice.between(200, 1500),
    };
    if capacity > sizes.capacity {
        dice.between(sizes.capacity / 2 + 1, sizes.capacity)
    } else {
        capacity
    }
}

#[cfg(test)]
mod tests {
    use cutbench_solver::{MAX_CAPACITY, first_fit_decreasing};

    use super::{Dice, Sizes, draw};

    #[test]
    fn draws_are_instances_within_the_sizes() {
        let limits = [(1, 1), (2, 3), (5, 10), (30, 1000), (30, 1 << 40), (100_000, MAX_CAPACITY)];
        for (items, capacity) in limits {
            let sizes = Sizes { items, hard_items: items, capacity };
            for number in 0..300 {
                let instance = draw(number, sizes, &mut Dice::new(&[number])).instance().unwrap();
                assert!(instance.items() <= items && instance.capacity() <= capacity);
            }
        }
    }

    #[test]
    fn first_fit_misses_the_packing_of_most_draws() {
        let sizes = Sizes { items: 1000, hard_items: 1000, capacity: MAX_CAPACITY };
        let missed = (0..460).filter(|&number| {
            let layout = draw(number, sizes, &mut Dice::new(&[number]));
            let instance = layout.instance().unwrap();
            layout.packs(&instance) && first_fit_decreasing(&instance).bins() > layout.count()
        });
        assert!(missed.count() > 230);
    }
}
