//! Few items on which one comparison or one rounding decides the answer.
//!
//! A solver that shows only its final answer is caught only where its slip changes that answer. So
//! each motif is crossed with each size of number, and the usual greedy packings are made to fail.

use cutbench_solver::{MAX_CAPACITY, MAX_VOLUME, first_fit_decreasing};

use super::planted::{Style, tight_in};
use super::{Sizes, shapes};
use crate::dice::Dice;
use crate::layout::{Bins, Layout};
use crate::moves::Move;

/// The draws after which a layout that a greedy packing matches will do.
const DRAWS: usize = 12;

#[derive(Clone, Copy)]
enum Motif {
    /// One that needs no search.
    Plain(fn(Sizes, &mut Dice) -> Layout),
    /// One that greedy packings are to miss.
    Hard(fn(Sizes, &mut Dice) -> Layout),
}
use Motif::{Hard, Plain};

/// Their number has no factor in common with that of [`SCALES`], so that all pairs come up.
const MOTIFS: [Motif; 17] = [
    Plain(shapes::one_item),
    Hard(exact_fits),
    Hard(|sizes, dice| crowded(1, sizes, dice)),
    Plain(shapes::degenerate),
    Hard(triplets),
    Hard(|sizes, dice| crowded(2, sizes, dice)),
    Hard(with_simple_bins),
    Hard(ties),
    Plain(equal_parts),
    Hard(little_room),
    Hard(triplets),
    Hard(|sizes, dice| crowded(1, sizes, dice)),
    Hard(exact_fits),
    Plain(shapes::band),
    Hard(ties),
    Hard(with_simple_bins),
    Hard(little_room),
];

#[derive(Clone, Copy)]
enum Scale {
    Small,
    /// Each number is within a type's range, but a sum is not.
    Below,
    /// The capacity is the first that a type cannot hold, or next to it.
    At,
    /// The lengths themselves are far past a type's range.
    Top,
}
use Scale::{At, Below, Small, Top};

const SCALES: [Scale; 7] = [Small, Top, Small, Below, Small, Top, At];

/// Where 32-bit integers end, and where floats begin to skip whole numbers.
const RANGES: [u64; 5] = [1 << 31, 1 << 53, 1 << 32, 1 << 24, 1 << 31];

/// The instance with this number, if the sizes allow one.
pub fn borderline(number: u64, sizes: Sizes, dice: &mut Dice) -> Option<Layout> {
    let sizes = Sizes { hard_items: sizes.hard_items.min(sizes.items), ..sizes };
    let scale = SCALES[number as usize % SCALES.len()];
    let (Plain(shape) | Hard(shape)) = MOTIFS[number as usize % MOTIFS.len()];
    let is_plain = matches!(MOTIFS[number as usize % MOTIFS.len()], Plain(_));
    let mut layout = None;
    for _ in 0..DRAWS {
        let small = shape(sizes, dice);
        if !(1..=sizes.items).contains(&small.items()) || small.capacity > sizes.capacity {
            continue;
        }
        let scaled = layout.insert(scaled(small, scale, sizes.capacity, dice));
        if is_plain || beats_greedy(scaled) {
            break;
        }
    }
    // Now and then the bins just fail to fit, for a solver that is too lax.
    layout.map(|layout| if dice.eighths(1) { overfilled(&layout, dice) } else { layout })
}

/// Whether it has fewer bins than first fit and best fit, longest item first.
fn beats_greedy(layout: &Layout) -> bool {
    let Some(instance) = layout.instance() else { return false };
    let mut rooms: Vec<u64> = Vec::new();
    for length in instance.lengths() {
        match rooms.iter_mut().filter(|room| **room >= length).min() {
            Some(room) => *room -= length,
            None => rooms.push(layout.capacity - length),
        }
    }
    layout.count() < first_fit_decreasing(&instance).bins().min(rooms.len() as u64)
}

fn scaled(layout: Layout, scale: Scale, most: u64, dice: &mut Dice) -> Layout {
    let most = most.min(MAX_CAPACITY).min(MAX_VOLUME / layout.items());
    let ranges: Vec<u64> = RANGES.into_iter().filter(|&range| range <= most).collect();
    let range = if ranges.is_empty() { most } else { dice.pick(&ranges) };
    let capacity = match scale {
        Small => return layout,
        Below => rounding_badly(range / 4 * 3, range - 1, layout.count(), dice),
        At => (range + dice.between(0, 2)).saturating_sub(1).min(most),
        Top => rounding_badly(most / 2, most, layout.count(), dice),
    };
    if capacity <= layout.capacity {
        return layout;
    }
    let mut large = layout.singly().after(&Move::ScaleBins(capacity));
    // Lengths that were equal, and sums that were, now differ by less than a float can tell.
    for _ in 0..dice.pick(&[0, 2, 2 * layout.count()]) {
        large = large.after(&large.any_shift(dice.pick(&[1, 3]), dice));
    }
    large
}

/// A capacity of which some multiples up to `bins`, divided by it in floats, give no whole number.
/// Mostly they give too much, which rounds up to a bound that is too high.
fn rounding_badly(low: u64, high: u64, bins: u64, dice: &mut Dice) -> u64 {
    let errors = |capacity: &u64| {
        let of = |times: u64| {
            let (total, one) = (times * capacity, *capacity);
            u64::from(total as f32 / one as f32 > times as f32)
                + u64::from(total as f64 / one as f64 > times as f64)
        };
        (1..=bins).map(of).sum::<u64>()
    };
    // A multiple of twelve keeps halves, thirds and quarters exact.
    let unit = if high >= 24 { dice.pick(&[1, 12, 12]) } else { 1 };
    let draws = (0..dice.pick(&[1, 64, 64, 64])).map(|_| dice.between(low, high) / unit * unit);
    draws.max_by_key(errors).unwrap_or(high)
}

fn overfilled(layout: &Layout, dice: &mut Dice) -> Layout {
    let layout = layout.singly();
    let places: Vec<_> = layout.places().collect();
    let (from, to) = (dice.pick(&places), dice.pick(&places));
    layout.after(&Move::Shift(from, to, 1.min(layout.length(from) - 1)))
}

/// Full bins, at a capacity so small that many lengths and sums differ by one.
fn snug(sizes: Sizes, dice: &mut Dice) -> Style {
    let capacity = dice.spread(12, 140).min(sizes.capacity);
    Style { capacity, pieces: (2, 4), repeats: 0, fractions: 0, waste: (0, 0), copies: 1 }
}

fn exact_fits(sizes: Sizes, dice: &mut Dice) -> Layout {
    let fractions = dice.pick(&[0, 3]);
    tight_in(|dice| Style { fractions, ..snug(sizes, dice) }, 2..=4, sizes, dice)
}

fn ties(sizes: Sizes, dice: &mut Dice) -> Layout {
    let style = |dice: &mut Dice| Style { repeats: 6, copies: 3, ..snug(sizes, dice) };
    tight_in(style, 2..=4, sizes, dice)
}

fn little_room(sizes: Sizes, dice: &mut Dice) -> Layout {
    let waste = (5, dice.pick(&[1, 2, 4]));
    tight_in(|dice| Style { waste, repeats: 2, ..snug(sizes, dice) }, 3..=5, sizes, dice)
}

/// As many full bins as the items allow, with few ways to fill them.
fn triplets(sizes: Sizes, dice: &mut Dice) -> Layout {
    let capacity = dice.between(60, 400).min(sizes.capacity);
    let bin = |_| {
        let first = dice.between(capacity / 3, capacity / 2);
        let second = dice.between(capacity / 4, (capacity - first) / 2);
        let mut lengths = vec![first, second, capacity - first - second];
        lengths.retain(|&length| length > 0);
        Bins { count: 1, lengths }
    };
    Layout { capacity, bins: (0..(sizes.hard_items / 3).min(5)).map(bin).collect() }
}

/// So many lengths that fill a bin and differ by one at most.
fn parts(capacity: u64, count: u64) -> Vec<u64> {
    (0..count).map(|part| (capacity + part) / count).filter(|&length| length > 0).collect()
}

/// Each bin holds as many long items as it can, but for one that is cut into one more equal part.
/// So a bound that counts long items is tight, and is too high if it counts those parts too.
fn crowded(long: u64, sizes: Sizes, dice: &mut Dice) -> Layout {
    let items = sizes.hard_items.saturating_sub(3 * long + 1);
    let style =
        |dice: &mut Dice| Style { capacity: dice.spread(7, 40), repeats: 3, ..snug(sizes, dice) };
    let mut layout = tight_in(style, 2..=2, Sizes { hard_items: items, ..sizes }, dice);
    let length = layout.capacity + (long + 1) * dice.between(1, 2) + dice.pick(&[0, 0, 0, 1]);
    layout.capacity += long * length;
    layout.bins.iter_mut().for_each(|bins| bins.lengths.extend((0..long).map(|_| length)));
    layout.bins.push(Bins { count: 1, lengths: parts(layout.capacity, long + 1) });
    layout
}

/// A tight core beside the bins that reductions take out first.
fn with_simple_bins(sizes: Sizes, dice: &mut Dice) -> Layout {
    let core = Sizes { hard_items: sizes.hard_items.saturating_sub(3).min(9), ..sizes };
    let mut layout = exact_fits(core, dice);
    let capacity = layout.capacity;
    for _ in 0..4 {
        let short = dice.spread(1, capacity / 2);
        let mut lengths = match dice.index(5) {
            0 | 1 => vec![capacity],
            2 => parts(capacity, dice.between(2, 3)),
            3 => vec![capacity - short, short],
            _ => vec![capacity - 1],
        };
        lengths.retain(|&length| length > 0);
        if !lengths.is_empty() && layout.items() + lengths.len() as u64 <= sizes.hard_items {
            layout.bins.push(Bins { count: 1, lengths });
        }
    }
    layout
}

/// Nothing but wholes, halves, thirds or quarters, perhaps with one over.
fn equal_parts(sizes: Sizes, dice: &mut Dice) -> Layout {
    let (capacity, count) = ((12 * dice.between(1, 10)).min(sizes.capacity), dice.between(1, 4));
    let lengths = parts(capacity, count);
    let over = dice.eighths(3).then(|| Bins { count: 1, lengths: lengths[..1].to_vec() });
    let full = Bins { count: dice.between(1, 3), lengths };
    Layout { capacity, bins: std::iter::once(full).chain(over).collect() }
}

#[cfg(test)]
mod tests {
    use cutbench_solver::{Instance, MAX_CAPACITY};

    use super::{Dice, Layout, Sizes, beats_greedy, borderline};

    fn first(count: u64, items: u64, capacity: u64) -> Vec<Layout> {
        let sizes = Sizes { items, hard_items: items.min(15), capacity };
        (0..count).filter_map(|at| borderline(at, sizes, &mut Dice::new(&[0, at]))).collect()
    }

    #[test]
    fn they_are_instances_within_the_sizes() {
        for (items, capacity) in [(1, 1), (2, 3), (9, 12), (30, 1 << 31), (70, MAX_CAPACITY)] {
            for layout in first(119, items, capacity) {
                let instance = layout.instance().unwrap();
                assert!(instance.items() <= items && instance.capacity() <= capacity);
            }
        }
    }

    #[test]
    fn the_first_forty_refute_the_usual_wrong_bounds_where_greedy_packings_fail() {
        let hard: Vec<_> = first(40, 30, MAX_CAPACITY).into_iter().filter(beats_greedy).collect();
        fn from(part: u64, all: &Instance) -> u64 {
            all.lengths().filter(|length| part * length >= all.capacity()).count() as u64
        }
        let bounds: [fn(&Instance) -> u64; 5] = [
            |all| from(2, all),
            |all| from(3, all).div_ceil(2),
            |all| all.total_length() / all.capacity() + 1,
            |all| (all.total_length() as f32 / all.capacity() as f32).ceil() as u64,
            |all| (all.total_length() as f64 / all.capacity() as f64).ceil() as u64,
        ];
        for (at, bound) in bounds.iter().enumerate() {
            let refutes = |layout: &Layout| {
                layout
                    .instance()
                    .is_some_and(|all| layout.packs(&all) && bound(&all) > layout.count())
            };
            assert!(hard.iter().any(refutes), "bound {at}");
        }
    }
}
