//! The shapes of instance that are drawn beside the planted ones.

use cutbench_instances::generate::{Recipe, families};
use cutbench_solver::Instance;

use super::planted::{Style, tight, tight_in};
use super::{Sizes, small_capacity};
use crate::dice::Dice;
use crate::layout::{Bins, Layout};
use crate::moves::Move;

fn by_first_fit(capacity: u64, demands: &[(u64, u64)]) -> Layout {
    let within = demands.iter().map(|&(length, demand)| (length.clamp(1, capacity), demand));
    Layout::first_fit(&Instance::new(capacity, within).expect("the numbers are small"))
}

fn has_gap(layout: &Layout) -> bool {
    layout.instance().is_some_and(|instance| instance.continuous_bound() < layout.count())
}

/// The first of a few draws that first fit and the continuous bound leave open, or the last.
fn open(mut draw: impl FnMut() -> Layout) -> Layout {
    (0..8).map(|_| draw()).find(has_gap).unwrap_or_else(draw)
}

pub fn one_item(sizes: Sizes, dice: &mut Dice) -> Layout {
    let capacity = small_capacity(sizes, dice);
    let any = dice.between(1, capacity);
    by_first_fit(capacity, &[(dice.pick(&[any, any, capacity, 1]), 1)])
}

/// A few items of the most extreme lengths.
pub fn degenerate(sizes: Sizes, dice: &mut Dice) -> Layout {
    let capacity = if dice.eighths(2) { dice.between(1, 4) } else { small_capacity(sizes, dice) };
    let capacity = capacity.min(sizes.capacity);
    let any = dice.between(1, capacity);
    let choices = [capacity, capacity, capacity - 1, 1, capacity / 2, any, capacity - any];
    let items = dice.between(2, 6).min(sizes.items);
    let lengths: Vec<_> = (0..items).map(|_| (dice.pick(&choices), 1)).collect();
    by_first_fit(capacity, &lengths)
}

/// Halves, thirds and quarters, and the lengths just beside them.
pub fn fractions(sizes: Sizes, dice: &mut Dice) -> Layout {
    let style = |dice: &mut Dice| Style {
        capacity: (12 * dice.spread(1, 10)).min(sizes.capacity),
        fractions: 5,
        ..Style::any(sizes, dice)
    };
    tight_in(style, 3..=5, sizes, dice)
}

/// Lengths from one range, whose optimum often lies above the continuous bound.
pub fn band(sizes: Sizes, dice: &mut Dice) -> Layout {
    let capacity = small_capacity(sizes, dice);
    let (low, high) = dice.pick(&[(20, 50), (25, 50), (15, 40), (20, 70), (30, 60), (10, 100)]);
    let items = (4 + dice.spread(1, 26)).min(sizes.hard_items);
    open(|| {
        let length = |_| (dice.between(capacity * low / 100, capacity * high / 100), 1);
        by_first_fit(capacity, &(0..items).map(length).collect::<Vec<_>>())
    })
}

/// As many items as are allowed, up to a few hundred, which first fit packs into full bins.
pub fn settled(sizes: Sizes, dice: &mut Dice) -> Layout {
    let items = sizes.items.min(dice.pick(&[40, 70, 300]));
    let mut style = Style { pieces: (2, 2), waste: (0, 0), ..Style::any(sizes, dice) };
    if dice.eighths(2) {
        // All in one bin, or each in its own.
        style.capacity = style.capacity.max(items).min(sizes.capacity);
        let length = dice.pick(&[style.capacity / items, style.capacity]);
        return by_first_fit(style.capacity, &[(length, items)]);
    }
    style.plant(items, items, dice)
}

/// Few lengths with large demands.
pub fn demands(sizes: Sizes, dice: &mut Dice) -> Layout {
    let most = dice.pick(&[4, 12, 12, 40, 100, 100, 200, 400, 400, 3000]);
    let most = if dice.index(128) == 0 { 100_000 } else { most };
    if dice.eighths(3) {
        let style = |dice: &mut Dice| Style { copies: most, repeats: 6, ..Style::any(sizes, dice) };
        return tight_in(style, 1..=3, sizes, dice);
    }
    let capacities = [small_capacity(sizes, dice), (60 * dice.spread(1, 4)).min(sizes.capacity)];
    let (capacity, kinds) = (dice.pick(&capacities), dice.pick(&[1, 2, 2, 2, 3, 4]));
    let most = most.min(sizes.hard_items / kinds).max(1);
    open(|| {
        let kind = |_| {
            let (any, part) = (dice.between(capacity / 10, capacity * 3 / 5), dice.between(2, 6));
            (dice.pick(&[any, any, capacity / part]), dice.between(1, most))
        };
        by_first_fit(capacity, &(0..kinds).map(kind).collect::<Vec<_>>())
    })
}

/// A tight core behind enough long items to fill the first word of a bit set.
pub fn padded(sizes: Sizes, dice: &mut Dice) -> Layout {
    let core = tight(3..=6, sizes, dice);
    let factor = dice.pick(&[1, 16, 200]).min(sizes.capacity / core.capacity);
    let mut layout = core.after(&Move::Scale(core.capacity * factor));
    let shortest = layout.places().map(|place| layout.length(place)).min().unwrap_or(1);
    let (fillers, has_partners) = (dice.pick(&[26, 58, 64, 64, 126]), dice.eighths(2));
    let room_left = sizes.hard_items.saturating_sub(layout.items()) >> u32::from(has_partners);
    for filler in 0..room_left.min(fillers) {
        let room = filler % shortest.min(layout.capacity.div_ceil(2));
        let mut lengths = vec![layout.capacity - room];
        lengths.extend(Some(room).filter(|&room| has_partners && room > 0));
        layout.bins.push(Bins { count: 1, lengths });
    }
    layout
}

/// Instances that need a bin more than their LP value rounded up: capacity, then lengths. The first
/// two do so where a pattern may hold more copies of a length than are demanded.
const ABOVE_THE_LP: [(u64, &[u64]); 3] = [
    (30, &[15, 10, 10, 6, 6, 6, 6]),
    (132, &[44, 44, 33, 33, 33, 12, 12, 12, 12, 12, 12]),
    (81, &[62, 40, 37, 32, 29, 16, 9, 6, 6, 4]),
];

/// One of those, or a near neighbour, whose packing may just exist.
pub fn above_the_lp(sizes: Sizes, dice: &mut Dice) -> Layout {
    if dice.eighths(1)
        && let Some(layout) = half_planted(sizes, dice)
    {
        return layout;
    }
    let (capacity, lengths) = dice.pick(&ABOVE_THE_LP);
    let demands: Vec<_> = lengths.iter().map(|&length| (length, 1)).collect();
    let mut layout = by_first_fit(capacity, &demands);
    layout = layout.after(&Move::Scale(capacity * dice.pick(&[1, 1, 2, 5])));
    if dice.eighths(5) {
        layout = layout.varied(dice);
    }
    let style = Style { capacity: layout.capacity, waste: (0, 0), ..Style::any(sizes, dice) };
    let more = sizes.hard_items.saturating_sub(layout.items());
    layout.bins.extend(style.plant(dice.pick(&[0, 0, 1, 3]), more, dice).bins);
    layout
}

/// Triplets that the LP packs without waste, whether or not a true packing can.
fn half_planted(sizes: Sizes, dice: &mut Dice) -> Option<Layout> {
    let mut recipe = Recipe::default();
    recipe.items = Some(3 * dice.between(5, 14)).filter(|&items| items <= sizes.hard_items);
    (recipe.capacity, recipe.seed) = (Some(dice.spread(200, 3000)), Some(dice.between(1, 1 << 30)));
    let family = families().into_iter().find(|family| family.name == "half-planted")?;
    Some(Layout::first_fit(&family.generate(&recipe).ok()?.pop()?.instance))
}

/// Bins of like pieces, which heuristics seldom put together again.
pub fn puzzle(sizes: Sizes, dice: &mut Dice) -> Layout {
    let (pieces, capacity) =
        (dice.pick(&[3, 3, 3, 4, 5]), dice.spread(100, 4000).min(sizes.capacity));
    let count = dice.between(4, 42 / pieces).min(sizes.hard_items / pieces);
    let waste = dice.pick(&[0, 0, 1, capacity / 100]);
    let mut layout = Layout { capacity, bins: Vec::new() };
    for _ in 0..count {
        let (low, high) =
            (capacity / (pieces + 1) + 1, capacity / pieces + capacity / pieces / pieces / 2);
        let mut lengths: Vec<u64> = (1..pieces).map(|_| dice.between(low, high)).collect();
        let load = lengths.iter().sum::<u64>() + dice.between(0, waste);
        lengths.push(capacity.saturating_sub(load).max(1));
        layout.bins.push(Bins { count: 1, lengths });
    }
    layout
}
